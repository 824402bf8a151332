"""The population after its last count, by Hamilton and Perry's cohort method."""

from typing import NamedTuple

from reportgen.base.ages import Age, Axis
from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.people import total_tally, women_as_given, women_tally
from reportgen.calculate.tally import Tally, Younger, where
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import (
    ByPeriod,
    Expr,
    Note,
    Number,
    Quantity,
    at,
    row_by_row,
)

BETWEEN_COUNTS = (4, 15)  # years; closer counts show mostly their errors, and further ones the past
METHODS = ("note.women_projected", "note.one_count", "note.women_scaled", "note.total_projected")
BY_COHORTS, ONE_COUNT, _SCALED, _TOTAL = METHODS
_WOMEN, _POPULATION = Key("step.women"), Key("step.population")


class _Counts(NamedTuple):
    last: Period
    earlier: Period | None


def _counts(given: Tally) -> _Counts:
    """`given` is the last count, standing for periods after it."""
    last, (least, most) = given.common(lambda tables: tables[0].period), BETWEEN_COUNTS
    years = given.basis.sources.years(given.question)
    fitting = [year for year in years if least <= round(last.moment - year.moment, 6) <= most]
    return _Counts(last, max(fitting, key=lambda year: year.moment, default=None))


@shared
def _years_since(b: Basis, count: Period) -> Quantity:
    rows = tuple(Number(period.moment) - count.moment for period in b.periods)
    years = ByPeriod(b.scope, None, rows, Key("formula.years_since"))
    return Quantity(Key("step.years_since", year=count), years, 2)


@shared
def _years_between(b: Basis, earlier: Period, last: Period) -> Quantity:
    rows = (Number(last.moment) - earlier.moment,) * len(b.periods)
    years = ByPeriod(b.scope, None, rows, Key("formula.years_between"))
    return Quantity(Key("step.years_between", first=earlier, last=last), years, 2)


def _at_the_same_pace(b: Basis, start: Expr, ratio: Expr, earlier: Period, last: Period) -> Expr:
    return ratio ** (_years_since(b, last) / _years_between(b, earlier, last)) * start


def _note(code: str, **arguments: object) -> tuple[Note, ...]:
    return (Note(Key(code, **arguments), caveat=True, estimates=True),)


@shared
def total_population(b: Basis) -> Quantity:
    given = total_tally(b)
    if not given.is_of_last_count:
        return given.all_ages(_POPULATION)
    last, earlier = _counts(given)
    notes = (
        _note(_TOTAL, first=earlier, last=last)
        if earlier
        else _note(ONE_COUNT, case="total", year=last)
    )
    return Quantity(Key("step.projected", of=_POPULATION), _total(b, last, earlier), notes=notes)


def _total(b: Basis, last: Period, earlier: Period | None) -> Expr:
    """The total as it would be if it grew on as it did between the counts."""

    def counted(count: Period) -> Quantity:
        given = total_tally(b.as_of(count))
        return given.all_ages(Key("step.in_year", what=_POPULATION, year=count))

    if not earlier:
        return counted(last)
    return _at_the_same_pace(b, counted(last), counted(last) / counted(earlier), earlier, last)


@shared
def projected_women(b: Basis, ages: Axis) -> Quantity:
    last, earlier = _counts(women_tally(b))
    key = Key("step.projected", of=_WOMEN)
    if (own := _counted(b, last, ages)).lacks:
        return own
    if earlier and not all(women_tally(b.as_of(earlier)).lists_cohort(age, 0) for age in ages):
        earlier = None
    factor = _to_the_official_total(b, last, earlier)
    if earlier:
        by_cohorts = _by_cohorts(b, ages, earlier, last)
        notes = _note(BY_COHORTS, first=earlier, last=last)
        if not factor:
            return Quantity(key, by_cohorts, notes=notes)
        unscaled = Quantity(Key("step.women_by_cohorts"), by_cohorts)
        return Quantity(key, unscaled * factor, notes=(*notes, *_note("note.held_to_total")))
    if factor:
        return Quantity(key, own * factor, notes=_note(_SCALED, year=last))
    moved = _cohorts(b, last, ages, _shifts(b, ages, last, None))
    return Quantity(key, moved, notes=_note(ONE_COUNT, case="women", year=last))


def _counted(b: Basis, count: Period, ages: Axis) -> Quantity:
    key = Key("step.in_year", what=Key("step.counted_women"), year=count)
    return women_as_given(b.as_of(count), key, lambda of, key: of.by_age(key, ages))


def _cohorts(b: Basis, count: Period, ages: Axis, younger: Younger) -> Quantity:
    key = Key("step.coming_cohort", year=count)
    found = women_as_given(b.as_of(count), key, lambda of, key: of.cohorts(key, ages, younger))
    note = Note(Key("note.cohort_not_listed", year=count), caveat=True, estimates=True)
    return found.noting(*where(b, [not all(own) for own in younger], note))


def _shifts(b: Basis, ages: Axis, last: Period, earlier: Period | None) -> Younger:
    """How much younger each group was at the last count; 0 where its cohort cannot be followed."""

    def can_be_followed(age: Age, years: float) -> bool:
        if not women_tally(b.as_of(last)).lists_cohort(age, years):
            return False
        if not earlier:
            return True
        between = last.moment - earlier.moment
        # A group that was not yet born at the earlier count takes the ratio of the first that was.
        lender = next((own for own in ages if age <= own and own.start >= between), None)
        return bool(lender and women_tally(b.as_of(earlier)).lists_cohort(lender, between))

    return tuple(
        tuple(years if can_be_followed(age, years) else 0 for age in ages)
        for years in (period.moment - last.moment for period in b.periods)
    )


def _by_cohorts(b: Basis, ages: Axis, earlier: Period, last: Period) -> Expr:
    """A group whose cohort cannot be followed is set against itself, and so keeps its own rate."""
    between, younger = last.moment - earlier.moment, _shifts(b, ages, last, earlier)
    followed = b.same(tuple(map(bool, own)) for own in younger)
    unborn = [own and age.start < between for age, own in zip(ages, followed, strict=True)]
    then = tuple(
        between if own and not new else 0 for own, new in zip(followed, unborn, strict=True)
    )
    before = women_as_given(
        b.as_of(earlier),
        Key("step.same_cohort", year=earlier),
        lambda of, key: of.cohorts(key, ages, (then,) * len(b.periods)),
    )
    change = guard(before.equals(0), 1, _counted(b, last, ages) / before)
    ratio = ratios = Quantity(Key("step.cohort_ratio"), change, 4)
    if any(unborn):
        lender = sum(age.start < between for age in ages)
        rows = row_by_row(
            ages,
            lambda i: at(ratios, lender if unborn[i] else i),
            Key("formula.next_ratio", ratios=ratios),
        )
        ratio = Quantity(Key("step.as_used", of=ratios.key), rows, 4)
    return _at_the_same_pace(b, _cohorts(b, last, ages, younger), ratio, earlier, last)


@shared
def _to_the_official_total(b: Basis, last: Period, earlier: Period | None) -> Quantity | None:
    """What the women are multiplied by, where there is a total of a later date than theirs."""
    official = total_tally(b)
    is_later = official and official.common(lambda tables: tables[-1].period.moment > last.moment)
    if not is_later or (expected := _total(b, last, earlier)).lacks:
        return None
    if earlier:
        expected = Quantity(Key("step.total_at_the_same_pace"), expected)
    return Quantity(Key("step.to_official_total"), total_population(b) / expected, 4)
