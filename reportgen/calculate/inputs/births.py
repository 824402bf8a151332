"""From births as recorded to the numerator of a rate.

Each step is a column of the workings, and is there only where it changes something.
"""

from typing import NamedTuple

from reportgen.base.ages import ALL_AGES, CHILDBEARING, OPEN, Age, Axis, between
from reportgen.base.keys import Key
from reportgen.base.labels import TOTAL
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.completeness import (
    BIRTHS,
    WHOLE_YEAR,
    all_births,
    completeness,
    is_part_of_a_year,
)
from reportgen.calculate.inputs.people import women_tally
from reportgen.calculate.inputs.unknowns import spread, spreading_factor
from reportgen.calculate.tally import Tally, tally
from reportgen.formula.expression import Expr, Note, Quantity, at, lacking, row_by_row, total

GIRLS_10_14, WOMEN_15_19 = Age(10, 15), Age(15, 20)
_FACTOR, _UNKNOWN_AGE = Key("step.spreading_factor"), Key("step.births_of_unknown_age")


def births_tally(b: Basis, sex: str = TOTAL) -> Tally:
    return tally(b, "births", Key("need.births_by_age"), sex, by_age=True)


def years(b: Basis) -> float:
    """The length of the periods."""
    return b.same(round(period.years, 6) for period in b.periods)


def registered_births(b: Basis) -> Quantity:
    years(b)  # periods of different lengths are not compared, so they are kept apart
    return all_births(b)


def yearly_births(b: Basis) -> Quantity:
    """A year's births to mothers of all ages."""
    return yearly(b, registered_births(b))


def yearly_births_by_age(b: Basis, ages: Axis) -> Quantity:
    """A year's births in each age group, with every birth in one of them."""
    return prepared(b, births_tally(b), ages, BIRTHS)


def recorded_by_age(b: Basis, ages: Axis) -> Quantity:
    """The births of known age, as they were counted."""
    return recorded(b.registered, births_tally(b), ages, BIRTHS)


def prepared(b: Basis, births: Tally, ages: Axis, key: Key) -> Quantity:
    """Some births by age, through every step: recorded, spread, made a year's and adjusted."""
    return yearly(b, with_ages_spread(b.registered, births, ages, key))


@shared
def recorded(b: Basis, births: Tally, ages: Axis, key: Key) -> Quantity:
    """Births by age, with those outside the range in the first or last group."""
    inside = births.by_age(key, ages, closing=True)
    first, last = ages[0].start, ages[-1].end
    younger = births.listed_in(Key("step.mother_under", of=key, age=first), Age(0, first))
    older = births.listed_in(Key("step.mother_from", of=key, age=last), Age(last, OPEN))
    ends = [(0, younger), (len(ages) - 1, older)]
    outside = [(row, count) for row, count in ends if b.needs_a_step_for(count)]
    if inside.lacks or not outside:
        return inside

    def joined(i: int) -> Expr:
        return sum((count for row, count in outside if row == i), at(inside, i))

    return Quantity(
        Key("step.outer_ages_added", of=key),
        row_by_row(ages, joined, Key("formula.outer_ages", inside=inside)),
        notes=(Note(Key("note.outer_ages")),),
    )


@shared
def spreading(b: Basis, births: Tally, ages: Axis, key: Key) -> Quantity | None:
    """The factor for births of unknown age, if there are any."""
    unknown = births.unknown_age(_UNKNOWN_AGE)
    if not b.needs_a_step_for(unknown):
        return None
    known = total(recorded(b, births, ages, key))
    return spreading_factor(_FACTOR, unknown, known, Note(Key("note.births_spread")))


@shared
def with_ages_spread(b: Basis, births: Tally, ages: Axis, key: Key) -> Quantity:
    return spread(recorded(b, births, ages, key), spreading(b, births, ages, key))


@shared
def yearly(b: Basis, events: Quantity) -> Quantity:
    """A period's births as a year's, adjusted for completeness if the basis asks for it."""
    if b.adjusting:
        return adjusted(b, yearly(b.registered, events))
    return lacking(events.key, WHOLE_YEAR) if is_part_of_a_year(b) else averaged(b, events)


@shared
def adjusted(b: Basis, events: Quantity) -> Quantity:
    """A count of all the births stays whole, as the report states it."""
    decimals = 0 if events is registered_births(b) else 1
    return Quantity(events.key.root, events / completeness(b) * 100, decimals, adjusts=True)


def averaged(b: Basis, events: Quantity) -> Quantity:
    if years(b) == 1:
        return events
    key = Key("step.yearly_average", of=events.key.root)
    return Quantity(key, events / years(b), 1, notes=(Note(Key("note.pooled")),))


def births_as_tabled(b: Basis, width: int = 0) -> Quantity:
    """Births in the table's own age groups, merged to the narrowest width that is asked for."""
    given = births_tally(b)
    if not given:
        return lacking(BIRTHS, given.needed)
    first, last = given.common(
        lambda tables: (
            min(t.groups[0].start for t in tables),
            max(t.groups[-1].end for t in tables),
        )
    )
    youngest = min(b.settings.ages.start, CHILDBEARING.start)
    oldest = max(b.settings.ages.end, CHILDBEARING.end)
    inner = {
        cut
        for cut in given.cuts(ALL_AGES, width or b.settings.age_width)
        if max(first, youngest - 1) < cut < min(last, oldest + 1)
    }
    ends = {0 if first < youngest else first, OPEN if last > oldest else last}
    return given.in_groups(BIRTHS, between(inner | ends))


class AdolescentBirths(NamedTuple):
    recorded: Quantity
    factor: Quantity | None  # for births of unknown age
    spread: Quantity

    @property
    def ages(self) -> Axis:
        return self.recorded.axis or (WOMEN_15_19,)


def adolescent_births(b: Basis) -> AdolescentBirths:
    """Births at 15-19, and at 10-14 where both they and the girls are listed apart."""
    return _adolescent_births(b.registered)


@shared
def _adolescent_births(b: Basis) -> AdolescentBirths:
    given = births_tally(b)
    count, unknown = _recorded_to_adolescents(b, given), given.unknown_age(_UNKNOWN_AGE)
    factor = None
    if b.needs_a_step_for(unknown):
        known = given.listed_in(Key("step.births_of_known_age"), ALL_AGES)
        factor = spreading_factor(_FACTOR, unknown, known)
    return AdolescentBirths(count, factor, spread(count, factor))


def _recorded_to_adolescents(b: Basis, given: Tally) -> Quantity:
    key = Key("step.adolescent_births")
    if not given or 20 not in given.cuts(Age(10, 25)):
        return given.aged(key, WOMEN_15_19) if given else lacking(key, given.needed)
    older = given.by_age(key, (WOMEN_15_19,), closing=True)
    if 15 not in given.cuts(Age(10, 20)):
        return older.noting(Note(Key("note.under_15_not_apart"), caveat=True))
    lists_younger = given.common(lambda tables: all(t.groups[0].start < 15 for t in tables))
    if lists_younger and women_tally(b).lists(GIRLS_10_14):
        return given.in_groups(key, (Age(0, 15), WOMEN_15_19), (GIRLS_10_14, WOMEN_15_19))
    return older
