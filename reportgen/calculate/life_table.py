"""The female life table, from nLx, lx, nqx, nmx, or deaths and population."""

from typing import NamedTuple

import numpy as np

from reportgen.base.ages import ALL_AGES, OPEN, Age, Axis, between, holes
from reportgen.base.labels import FEMALE, SEX
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.preparation import lacking, people_spreading, women, women_tally, yearly
from reportgen.calculate.sources import Question
from reportgen.calculate.tally import Tally, note_where, tally, years_with
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import (
    ByAge,
    Expr,
    IsKnown,
    Note,
    Operand,
    Quantity,
    When,
    apply,
    at,
    product,
    total,
)

KINDS = ("nLx", "lx", "nqx", "nmx", "deaths")  # the first that a year has is used
RADIX = 100_000
_WHAT = "a female life table"
_WHOLE_TABLE = f"{_WHAT} from birth to an open age group (nLx, nmx or deaths)"
_UNUSABLE = "the ages that the life table skips (rates and probabilities must start at age 0)"
_YEARS_LIVED = "Years lived in the age group (nLx)"
_SURVIVAL = "Years lived per girl born"


class LifeTable(NamedTuple):
    years_lived: Quantity
    radix: Operand
    complete: bool  # it runs from birth to an open group
    notes: tuple[Note, ...]


def chosen_tables(b: Basis) -> list[tuple[str, Period]]:
    """For each period, the kind and year of its life table: its own, or else the nearest."""
    women_asked = Question("population", FEMALE, by_age=True, breakdown=b.breakdown)
    offered = [
        (kind, year)
        for kind in KINDS
        for year in years_with(b, kind, FEMALE, by_age=True)
        if kind != "deaths" or b.sources.at_midpoint(women_asked, year)
    ]

    def nearest(period: Period) -> tuple[str, Period]:
        kind, year = min(offered, key=lambda o: (abs(o[1].midpoint - period.midpoint), o[1].start))
        pooled = kind == "deaths" and b.sources.summed(women_asked._replace(value=kind), period)
        return kind, period if pooled and b.sources.at_midpoint(women_asked, period) else year

    return [nearest(period) for period in b.periods] if offered else []


@declared
def life_table(b: Basis, up_to: int) -> LifeTable | None:
    """The table as far as an age. A basis shown in full gets all of it."""
    if not (chosen := chosen_tables(b)):
        return None
    kind = b.same(kind for kind, _ in chosen)
    then = b.during(year for _, year in chosen)
    given = tally(then, kind, _WHAT, FEMALE, by_age=True)
    groups = b.same(plan.parts[0][0].groups for plan in given.plans)
    if kind == "deaths":
        groups = between(
            given.cuts(ALL_AGES) & women_tally(then).cuts(ALL_AGES) & {c for g in groups for c in g}
        )
    axis = tuple(g for g in groups if g.start < up_to + (kind == "lx"))
    if not axis or holes(axis, Age(axis[0].start, axis[-1].end)):
        return None
    notes = _notes(b, chosen, given)
    if kind == "nLx":
        return _from_years_lived(then, given, axis, notes)
    if kind == "lx":
        return _from_survivors(given, axis, notes)
    return _from_mortality(then, kind, given, axis, notes) if axis[0].start == 0 else None


def _notes(b: Basis, chosen: list[tuple[str, Period]], given: Tally) -> tuple[Note, ...]:
    notes: list[Note] = []
    for year in dict.fromkeys(year for _, year in chosen if year.label):
        others = [
            used == year and used.label != own.label
            for (_, used), own in zip(chosen, b.periods, strict=True)
        ]
        notes += note_where(b, others, f"The life table is that of {year}.", caveat=True)
    if not given.plans[0].parts[0][0].view.has(SEX):
        notes.append(
            Note("The life table names no sex, and is taken to be the female one.", caveat=True)
        )
    if b.whole:
        notes.append(Note("The life table is the whole population's.", caveat=True))
    return tuple(notes)


def _from_years_lived(b: Basis, given: Tally, axis: Axis, notes: tuple[Note, ...]) -> LifeTable:
    lived = given.by_age(_YEARS_LIVED, axis, decimals=_decimals(given, axis))
    survivors = tally(b, "lx", _WHAT, FEMALE, by_age=True)
    if axis[0].start == 0 and survivors.lists(axis[0]):
        radix = survivors.aged("Radix (l0)", axis[0])
    else:
        radix = Quantity("Radix (l0)", apply("power of ten", at(lived, 0) / axis[0].width))
    return LifeTable(lived, radix, axis[0].start == 0 and axis[-1].end == OPEN, notes)


def _decimals(given: Tally, axis: Axis) -> int:
    """A table with a radix of 1 needs them; one of 100,000 does not."""
    return 4 if np.nanmax(evaluate(given.by_age("", axis[:1])).numbers, initial=0) < 100 else 0


def _from_survivors(given: Tally, axis: Axis, notes: tuple[Note, ...]) -> LifeTable | None:
    decimals = _decimals(given, axis)
    alive = given.by_age("Survivors (lx)", axis, decimals=decimals)
    radix = Quantity(
        "Radix (l0)", at(alive, 0) if axis[0].start == 0 else apply("power of ten", at(alive, 0))
    )
    if len(axis) == 1:
        return None

    def lived(i: int) -> Expr:
        last = i == len(axis) - 1
        return (
            apply("not applicable")
            if last
            else axis[i].width * (at(alive, i) + at(alive, i + 1)) / 2
        )

    words = "years in the group × ({0} + next {0}) / 2"
    return LifeTable(
        Quantity(_YEARS_LIVED, ByAge(axis, lived, words, alive), decimals), radix, False, notes
    )


def _from_mortality(
    b: Basis, kind: str, given: Tally, axis: Axis, notes: tuple[Note, ...]
) -> LifeTable:
    if kind == "deaths":
        deaths = given.by_age("Female deaths", axis)
        if factor := people_spreading(b, given, "Deaths"):
            deaths = Quantity("Female deaths, unknown ages spread", deaths * factor, 1)
        deaths = yearly(b, deaths)
        measured = Quantity("Death rate (nmx)", deaths / women(b, axis), 5)
    else:
        measured = given.by_age(
            "Death rate (nmx)" if kind == "nmx" else "Probability of dying (nqx)", axis, decimals=5
        )
    lived_by_dead = Quantity("Years lived by those who die (nax)", _separation(measured, axis), 3)

    def dying(i: int) -> Operand:
        m, n = at(measured, i), axis[i].width
        return (
            1
            if axis[i].end == OPEN
            else apply("min", 1, n * m / (1 + (n - at(lived_by_dead, i)) * m))
        )

    words = "n × {0} / (1 + (n − {1}) × {0})"
    q = (
        measured
        if kind == "nqx"
        else Quantity(
            "Probability of dying (nqx)", ByAge(axis, dying, words, measured, lived_by_dead), 5
        )
    )
    p = Quantity("Probability of surviving (npx)", 1 - q, 5)
    alive = Quantity(
        "Survivors (lx)",
        ByAge(
            axis, lambda i: RADIX * product(p, 0, i), "100,000 × product of {0} at younger ages", p
        ),
    )

    def lived(i: int) -> Expr:
        if axis[i].end == OPEN:
            return apply("not applicable") if kind == "nqx" else at(alive, i) / at(measured, i)
        return at(alive, i) * (axis[i].width * at(p, i) + at(lived_by_dead, i) * at(q, i))

    words = "{0} × (n × {1} + {2} × {3})" + "; {0} / {4} in the open group" * (
        axis[-1].end == OPEN and kind != "nqx"
    )
    years = Quantity(_YEARS_LIVED, ByAge(axis, lived, words, alive, p, lived_by_dead, q, measured))
    return LifeTable(years, RADIX, axis[-1].end == OPEN and kind != "nqx", notes)


def _separation(mortality: Quantity, axis: Axis) -> Expr:
    """Half the group's years, but Coale and Demeny's values for girls at 0 and 1-4."""
    infant = at(mortality, 0)

    def row(i: int) -> Operand:
        if axis[i] == Age(0, 1):
            return When(infant < 0.107, 0.053 + 2.8 * infant, 0.35)
        if axis[i] == Age(1, 5):
            return When(infant < 0.107, 1.522 - 1.518 * infant, 1.361)
        return apply("not applicable") if axis[i].end == OPEN else axis[i].width / 2

    return ByAge(
        axis, row, "n / 2, where n is the years in the group; from {0} in infancy", mortality
    )


@declared
def survival(b: Basis, axis: Axis) -> Quantity:
    """L: the years that a newborn girl can expect to live in each age group."""
    b = b.registered
    table = life_table(b, OPEN if b.scope.in_full else axis[-1].end)
    own = (
        _regrouped(table, axis)
        if table
        else lacking(_SURVIVAL, _UNUSABLE if chosen_tables(b) else _WHAT)
    )
    return _or_the_whole(own, survival(b.nationwide, axis) if b.breakdown else None)


@declared
def life_expectancy(b: Basis) -> Quantity:
    b, label = b.registered, "Female life expectancy at birth"
    table = life_table(b, OPEN)
    if table and table.complete:
        own = Quantity(label, total(table.years_lived) / table.radix, 1, "years", "e0", table.notes)
    else:
        own = lacking(
            label,
            _WHOLE_TABLE if table else _WHAT,
        )
    return _or_the_whole(own, life_expectancy(b.nationwide) if b.breakdown else None)


def _or_the_whole(own: Quantity, whole: Quantity | None) -> Quantity:
    if whole is None or whole.lacks:
        return own
    if own.lacks:
        return whole
    borrowed = np.isnan(evaluate(own).numbers.sum(axis=1))
    whole.notes = tuple(
        note._replace(units=borrowed if note.units is None else borrowed & note.units)
        for note in whole.notes
    )
    return (
        Quantity(f"{own.label}, as used", When(IsKnown(own), own, whole), own.decimals)
        if borrowed.any()
        else own
    )


def _regrouped(table: LifeTable, axis: Axis) -> Quantity:
    lived, groups = table.years_lived, table.years_lived.axis or ()
    usable = [g for g in groups if g.end != OPEN]
    if lived.lacks or holes(usable, Age(axis[0].start, axis[-1].end)):
        ages = f"that covers ages {axis[0].start}-{axis[-1].end - 1}"
        return lacking(_SURVIVAL, f"{_WHAT} {ages}" if axis[0].start else _WHOLE_TABLE)

    def row(i: int) -> Expr:
        inside = [j for j, group in enumerate(groups) if axis[i].holds(group)]
        cut = [
            at(lived, j) * g.overlap(axis[i]) / g.width
            for j, g in enumerate(groups)
            if g.overlap(axis[i]) and j not in inside
        ]
        first, *others = [total(lived, inside[0], inside[-1] + 1), *cut] if inside else cut
        return sum(others, first)

    notes = table.notes
    if any(g.overlap(a) and not a.holds(g) for g in groups for a in axis):
        notes += (Note("Years lived are shared evenly within the life table's age groups."),)
    if groups != axis:
        lived = Quantity(_YEARS_LIVED, ByAge(axis, row, "from the life table"), lived.decimals)
    return Quantity(_SURVIVAL, lived / table.radix, 4, notes=notes)
