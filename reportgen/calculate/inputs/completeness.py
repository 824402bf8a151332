"""The completeness of registration: registered births as a percentage of those expected."""

from dataclasses import replace
from functools import reduce
from operator import add

from reportgen.base.keys import Key
from reportgen.base.labels import UNKNOWN, Label
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.sources import Question
from reportgen.calculate.tally import Tally, tally, within, years_with
from reportgen.formula.expression import Expr, Lack, Note, Quantity, lacking

MOST_REGIONS = 40  # whose expected births one formula can add up
BIRTHS = Key("measure.births")
_COMPLETENESS, _EXPECTED = Key("step.completeness"), Key("step.expected_births")
_NEEDED = Key("need.completeness")
_ADJUSTED = Note(Key("note.adjusted"))


def _all_births_tally(b: Basis) -> Tally:
    return tally(b, "births", Key("need.births"))


def all_births(b: Basis) -> Quantity:
    return _all_births_tally(b).all_ages(BIRTHS)


def is_ever_given(b: Basis) -> bool:
    """Whether the input has completeness for any period or place."""
    return any(map(b.sources.counts.of, ("completeness", "expected_births")))


def completeness(b: Basis) -> Quantity:
    return _completeness(b.registered)


@shared
def _completeness(b: Basis) -> Quantity:
    registered = all_births(b)
    if registered.lacks:
        return lacking(_COMPLETENESS, Key("need.births"))
    if b.same(_is_given_whole(b, period) for period in b.periods):
        given = tally(within(b, "completeness"), "completeness", _NEEDED)
        return given.all_ages(_COMPLETENESS, 1).noting(_ADJUSTED)
    return Quantity(_COMPLETENESS, registered / _expected(b) * 100, 1, notes=(_ADJUSTED,))


def _is_given_whole(b: Basis, period: Period) -> bool:
    return any(
        year.start <= period.start and period.end <= year.end
        for year in years_with(b, "completeness")
    )


def _expected(b: Basis) -> Expr:
    for way in (_as_given, _year_by_year, _category_by_category):
        if not (expected := way(b)).lacks:
            return expected
    return Lack(Key("need.completeness_of_all") if is_ever_given(b) else _NEEDED)


def _as_given(b: Basis) -> Expr:
    return tally(b, "expected_births", _NEEDED).all_ages(_EXPECTED)


def _year_by_year(b: Basis) -> Expr:
    """A pooled period's expected births: each year's are adjusted on their own."""
    births = _all_births_tally(b)
    length = births.common(len)
    if length == 1:
        return Lack(_NEEDED)
    parts = []
    for i in range(length):
        year = b.during(plan.tables[i].period for plan in births.plans)
        name = year.periods[0] if len(b.periods) == 1 else Key("step.year_of_period", number=i + 1)
        count = _all_births_tally(year).all_ages(Key("step.births_in", year=name))
        given = replace(completeness(year), key=Key("step.completeness_in", year=name))
        parts.append(count / given * 100)
    return Quantity(_EXPECTED, reduce(add, parts), 1)


def _category_by_category(b: Basis) -> Expr:
    """The whole's expected births, where completeness is given for every region but not for it."""
    counts = b.sources.counts
    for name in [] if b.breakdown else counts.breakdowns("completeness"):
        left_out = {UNKNOWN, *counts.subtotals.get(name, ())}
        categories = [c for c in counts.categories(name, "births") if c not in left_out]
        if not 0 < len(categories) <= MOST_REGIONS:
            continue
        pairs = [_of_category(b, name, category) for category in categories]
        known = Quantity(Key("step.births_in_areas"), reduce(add, (births for births, _ in pairs)))
        adjusted = reduce(add, (births / given for births, given in pairs)) * 100
        if not adjusted.lacks:
            expected = Quantity(Key("step.expected_in_areas"), adjusted, 1)
            return Quantity(_EXPECTED, all_births(b) * expected / known, 1)
    return Lack(_NEEDED)


def _of_category(b: Basis, breakdown: str, category: Label) -> tuple[Quantity, Quantity]:
    """One category's births and completeness."""
    births, given = (
        Tally.of(b, Question(value, breakdown=breakdown, category=str(category)), _NEEDED)
        for value in ("births", "completeness")
    )
    key = Key("step.completeness_of", category=category)
    is_one_figure = given and given.common(len) == 1  # percentages cannot be added over years
    return (
        births.all_ages(Key("step.births_of", category=category)),
        given.all_ages(key, 1) if is_one_figure else lacking(key, _NEEDED),
    )
