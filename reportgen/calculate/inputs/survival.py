"""What the measures take from the life table. A category without its own takes the whole's."""

from dataclasses import replace

import numpy as np

from reportgen.base.ages import OPEN, Age, Axis, holes
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.life_table import (
    NEEDED,
    YEARS_LIVED,
    LifeTable,
    chosen_tables,
    life_table,
)
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import (
    Expr,
    IsKnown,
    Note,
    Quantity,
    Role,
    When,
    at,
    lacking,
    row_by_row,
    total,
)

_PER_GIRL, _WHOLE_TABLE = Key("step.years_lived_per_girl"), Key("need.whole_life_table")


@shared
def years_lived_per_girl(b: Basis, ages: Axis) -> Quantity:
    """L: the years that a newborn girl can expect to live in each age group."""
    b = b.registered
    if table := life_table(b, OPEN if b.scope.in_full else ages[-1].end):
        own = _per_girl_born(table, ages)
    else:
        own = lacking(_PER_GIRL, Key("need.skipped_ages") if chosen_tables(b) else NEEDED)
    return _or_the_whole(own, years_lived_per_girl(b.nationwide, ages)) if b.breakdown else own


@shared
def life_expectancy(b: Basis) -> Quantity:
    b, key = b.registered, Key("step.life_expectancy")
    table = life_table(b, OPEN)
    if table and table.expectancy:
        own = table.expectancy
    elif table and table.radix and table.complete:
        own = Quantity(key, total(table.years_lived) / table.radix, 1, Role.MEASURE, table.notes)
    else:
        own = lacking(key, _WHOLE_TABLE if table else NEEDED)
    return _or_the_whole(own, life_expectancy(b.nationwide)) if b.breakdown else own


def _or_the_whole(own: Quantity, whole: Quantity) -> Quantity:
    if whole.lacks:
        return own
    if own.lacks:
        return whole
    borrowed = np.isnan(evaluate(own).numbers.sum(axis=1))
    if not borrowed.any():
        return own
    notes = tuple(
        note._replace(units=borrowed if note.units is None else borrowed & note.units)
        for note in whole.notes
    )
    either = When(IsKnown(own), own, replace(whole, notes=notes))
    return Quantity(Key("step.as_used", of=own.key), either, own.decimals)


def _per_girl_born(table: LifeTable, ages: Axis) -> Quantity:
    lived, groups = table.years_lived, table.years_lived.axis or ()
    span = Age(ages[0].start, ages[-1].end)
    if lived.lacks and table.expectancy:
        return lived
    if lived.lacks or holes([group for group in groups if group.end != OPEN], span):
        return lacking(
            _PER_GIRL, Key("need.life_table_at", ages=span) if span.start else _WHOLE_TABLE
        )

    def regrouped(i: int) -> Expr:
        inside = [j for j, group in enumerate(groups) if ages[i].holds(group)]
        cut = [
            at(table.years_lived, j) * group.overlap(ages[i]) / group.width
            for j, group in enumerate(groups)
            if group.overlap(ages[i]) and j not in inside
        ]
        first, *others = (
            [total(table.years_lived, inside[0], inside[-1] + 1), *cut] if inside else cut
        )
        return sum(others, first)

    notes = table.notes
    if any(group.overlap(own) and not own.holds(group) for group in groups for own in ages):
        notes += (Note(Key("note.years_shared_evenly")),)
    rows = row_by_row(ages, regrouped, Key("formula.from_life_table"))
    if table.radix is None:
        return Quantity(_PER_GIRL, rows, 4, notes=notes)
    if groups != ages:
        lived = Quantity(YEARS_LIVED, rows, lived.decimals)
    return Quantity(_PER_GIRL, lived / table.radix, 4, notes=notes)
