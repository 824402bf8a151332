"""The female life table, from nLx, lx, nqx, nmx, deaths and population, or life expectancy.

The method is that of Preston, Heuveline and Guillot, Demography, chapter 3.
"""

from typing import NamedTuple

import numpy as np

from reportgen.base.ages import ALL_AGES, OPEN, Age, Axis, between, holes
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, SEX
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs import model_life_table
from reportgen.calculate.inputs.births import averaged
from reportgen.calculate.inputs.people import people_spreading, women_tally
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.unknowns import spread
from reportgen.calculate.sources import Question
from reportgen.calculate.tally import Tally, tally, where, years_with
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import (
    INAPPLICABLE,
    Expr,
    Note,
    Operand,
    Quantity,
    When,
    apply,
    at,
    lacking,
    product,
    row_by_row,
)

KINDS = ("nLx", "lx", "nqx", "nmx", "deaths")  # the first that a year has is used
EXPECTANCY = "life_expectancy"  # it serves only where there is none of those
RADIX = 100_000
NEEDED = Key("need.life_table")
YEARS_LIVED = Key("step.years_lived_in_group")
_RADIX, _SURVIVORS = Key("step.radix"), Key("step.survivors")
_DEATH_RATE, _DYING = Key("step.death_rate"), Key("step.probability_of_dying")


class _Separation(NamedTuple):
    """The years lived by those who die in a group: a line in infant mortality, up to a ceiling."""

    intercept: float
    slope: float
    at_high_mortality: float


# Coale and Demeny's values for girls, as in table 3.3 of Preston, Heuveline and Guillot.
HIGH_INFANT_MORTALITY = 0.107
SEPARATION = {
    Age(0, 1): _Separation(0.053, 2.8, 0.35),
    Age(1, 5): _Separation(1.522, -1.518, 1.361),
}


class LifeTable(NamedTuple):
    years_lived: Quantity
    radix: Operand | None  # None if it is for one girl
    complete: bool  # it runs from birth to an open group
    notes: tuple[Note, ...] = ()
    expectancy: Quantity | None = None  # if that is what it was made from


def chosen_tables(b: Basis) -> list[tuple[str, Period]]:
    """For each period, the kind and year of its life table: its own, or else the nearest."""
    women_asked = Question("population", FEMALE, by_age=True, breakdown=b.breakdown)
    offered = [
        (kind, year)
        for kind in KINDS
        for year in years_with(b, kind, FEMALE, by_age=True)
        if kind != "deaths" or b.sources.at_midpoint(women_asked, year)
    ] or [(EXPECTANCY, year) for year in years_with(b, EXPECTANCY, FEMALE)]

    def nearest(period: Period) -> tuple[str, Period]:
        kind, year = min(offered, key=lambda o: (abs(o[1].midpoint - period.midpoint), o[1].start))
        pooled = kind == "deaths" and b.sources.summed(women_asked._replace(value=kind), period)
        return kind, period if pooled and b.sources.at_midpoint(women_asked, period) else year

    return [nearest(period) for period in b.periods] if offered else []


@shared
def life_table(b: Basis, up_to: int) -> LifeTable | None:
    """The table as far as an age. None if there is none, or it skips some ages."""
    if not (chosen := chosen_tables(b)):
        return None
    kind = b.same(kind for kind, _ in chosen)
    then = b.during(year for _, year in chosen)
    given = tally(then, kind, NEEDED, FEMALE, by_age=kind != EXPECTANCY)
    if kind == EXPECTANCY:
        return _from_expectancy(b, given)._replace(notes=_notes(b, chosen, given))
    groups = given.common(lambda tables: tables[0].groups)
    if kind == "deaths":
        edges = {cut for group in groups for cut in group}
        groups = between(given.cuts(ALL_AGES) & women_tally(then).cuts(ALL_AGES) & edges)
    end = up_to + 1 if kind == "lx" else up_to  # survivors are needed at a group's end too
    ages = tuple(group for group in groups if group.start < end)
    birth = None
    if kind == "lx" and len(ages) > 1 and ages[0].start == 0 and ages[1].start > 5:
        birth, ages = ages[0], ages[1:]  # childhood is one step, which gives only the radix
    if not ages or holes(ages, Age(ages[0].start, ages[-1].end)):
        return None
    if kind == "nLx":
        table: LifeTable | None = _from_years_lived(then, given, ages)
    elif kind == "lx":
        table = _from_survivors(given, ages, birth) if len(ages) > 1 else None
    else:
        table = _from_mortality(then, kind, given, ages) if ages[0].start == 0 else None
    return table and table._replace(notes=_notes(b, chosen, given))


def _notes(b: Basis, chosen: list[tuple[str, Period]], given: Tally) -> tuple[Note, ...]:
    notes: list[Note] = []
    case = EXPECTANCY if given.question.value == EXPECTANCY else "table"
    for year in dict.fromkeys(year for _, year in chosen if year.label):
        borrowed = [
            used == year and used.label != own.label
            for (_, used), own in zip(chosen, b.periods, strict=True)
        ]
        notes += where(
            b, borrowed, Note(Key("note.life_table_year", case=case, year=year), caveat=True)
        )
    if not given.plans[0].tables[0].view.has(SEX):
        notes.append(Note(Key("note.life_table_sex", case=case), caveat=True))
    if b.whole:
        notes.append(Note(Key("note.life_table_of_whole", case=case), caveat=True))
    return tuple(notes)


@shared
def _from_expectancy(b: Basis, given: Tally) -> LifeTable:
    note = Note(Key("note.from_expectancy"), caveat=True, estimates=True)
    expectancy = given.all_ages(Key("step.life_expectancy"), 1)
    u = model_life_table.level(expectancy)
    lived = Quantity(YEARS_LIVED, model_life_table.years_lived(b, u), 4, notes=(note,))
    if not b.ever(~np.isnan(evaluate(u).numbers)):
        least, most = model_life_table.FITTED
        lived = lacking(YEARS_LIVED, Key("need.expectancy_between", least=least, most=most))
    return LifeTable(lived, None, False, expectancy=expectancy)


def _from_years_lived(b: Basis, given: Tally, ages: Axis) -> LifeTable:
    lived = given.by_age(YEARS_LIVED, ages, decimals=_decimals(given, ages))
    survivors = tally(b, "lx", NEEDED, FEMALE, by_age=True)
    if ages[0].start == 0 and survivors.lists(ages[0]):
        radix = survivors.aged(_RADIX, ages[0])
    else:
        radix = _implied_radix(b, at(lived, 0) / ages[0].width)
    return LifeTable(lived, radix, ages[0].start == 0 and ages[-1].end == OPEN)


def _implied_radix(b: Basis, alive: Expr) -> Quantity:
    """A constant wherever one serves, so that a slip in the first age group cannot move it tenfold."""
    implied = Quantity(_RADIX, apply("power of ten", alive))
    first, *others = np.unique(evaluate(implied).numbers).tolist()
    if others or np.isnan(first):
        return implied
    return b.constant(_RADIX, [first], Key("source.radix"), 0)


def _decimals(given: Tally, ages: Axis) -> int:
    """A table with a radix of 1 needs them; one of 100,000 does not."""
    first = evaluate(given.by_age(_SURVIVORS, ages[:1])).numbers
    return 4 if np.nanmax(first, initial=0) < 100 else 0


def _from_survivors(given: Tally, ages: Axis, birth: Age | None) -> LifeTable | None:
    decimals = _decimals(given, ages)
    alive = given.by_age(_SURVIVORS, ages, decimals=decimals)
    if birth:
        radix = given.aged(_RADIX, birth)
    else:
        first = at(alive, 0)
        radix = (
            Quantity(_RADIX, first) if ages[0].start == 0 else _implied_radix(given.basis, first)
        )
        is_restarted = evaluate(radix).numbers[:, 0] == evaluate(alive).numbers[:, 0]
        if ages[0].start and given.basis.ever(is_restarted):
            return None  # it starts afresh at that age, and so has lost the deaths of childhood

    def lived(i: int) -> Expr:
        if i == len(ages) - 1:
            return INAPPLICABLE
        return ages[i].width * (at(alive, i) + at(alive, i + 1)) / 2

    years = row_by_row(ages, lived, Key("formula.lived_from_survivors", alive=alive))
    return LifeTable(Quantity(YEARS_LIVED, years, decimals), radix, False)


def _mortality(b: Basis, kind: str, given: Tally, ages: Axis) -> Quantity:
    """Death rates, or probabilities of dying if those are what was given."""
    if kind != "deaths":
        return given.by_age(_DEATH_RATE if kind == "nmx" else _DYING, ages, decimals=5)
    deaths = given.by_age(Key("step.female_deaths"), ages)
    deaths = averaged(b, spread(deaths, people_spreading(b, given, "deaths")))
    return Quantity(_DEATH_RATE, deaths / women(b, ages), 5)


def _from_mortality(b: Basis, kind: str, given: Tally, ages: Axis) -> LifeTable:
    m = _mortality(b, kind, given, ages)
    a = _lived_by_those_who_die(m, ages)
    complete = ages[-1].end == OPEN and kind != "nqx"  # an open group needs a rate

    def dying(i: int) -> Operand:
        if ages[i].end == OPEN:
            return 1
        n = ages[i].width
        return apply("min", 1, n * at(m, i) / (1 + (n - at(a, i)) * at(m, i)))

    q = m
    if kind != "nqx":
        q = Quantity(_DYING, row_by_row(ages, dying, Key("formula.dying", m=m, a=a)), 5)
    p = Quantity(Key("step.probability_of_surviving"), 1 - q, 5)
    description = Key("formula.survivors", radix=RADIX, p=p)
    alive = Quantity(_SURVIVORS, row_by_row(ages, lambda i: RADIX * product(p, 0, i), description))

    def lived(i: int) -> Expr:
        if ages[i].end == OPEN:
            return at(alive, i) / at(m, i) if complete else INAPPLICABLE
        return at(alive, i) * (ages[i].width * at(p, i) + at(a, i) * at(q, i))

    case = "open" if complete else "closed"
    description = Key("formula.lived", case=case, alive=alive, p=p, a=a, q=q, m=m)
    return LifeTable(Quantity(YEARS_LIVED, row_by_row(ages, lived, description)), RADIX, complete)


def _lived_by_those_who_die(mortality: Quantity, ages: Axis) -> Quantity:
    """Half the group's years, except in infancy and early childhood."""
    infant = at(mortality, 0)

    def row(i: int) -> Operand:
        if ages[i] not in SEPARATION:
            return INAPPLICABLE if ages[i].end == OPEN else ages[i].width / 2
        intercept, slope, at_high_mortality = SEPARATION[ages[i]]
        line = intercept + slope * infant if slope > 0 else intercept - abs(slope) * infant
        return When(infant < HIGH_INFANT_MORTALITY, line, at_high_mortality)

    description = Key("formula.separation", mortality=mortality)
    return Quantity(Key("step.lived_by_those_who_die"), row_by_row(ages, row, description), 3)
