"""The completeness of registration: registered births as a percentage of those expected."""

from dataclasses import replace
from functools import reduce
from operator import add

from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, MALE, TOTAL, UNKNOWN, Label
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.delays import Outlook
from reportgen.calculate.sources import Question
from reportgen.calculate.tally import Tally, tally, years_with
from reportgen.formula.expression import Expr, Lack, Note, Quantity, lacking

MOST_REGIONS = 40  # whose expected births one formula can add up
STANDARD_SEX_RATIO = 105  # boys per 100 girls, by convention
BIRTHS, WHOLE_YEAR = Key("measure.births"), Key("need.whole_year")
ONLY_LATE = Key("note.only_late")
GIVEN_AS = ("completeness", "expected_births")
_COMPLETENESS, _EXPECTED = Key("step.completeness"), Key("step.expected_births")
_NEEDED = Key("need.completeness")
_ADJUSTED = Note(Key("note.adjusted"))


def _births_tally(b: Basis, sex: str) -> Tally:
    return tally(b, "births", Key("need.births"), sex)


def all_births(b: Basis, sex: str = TOTAL) -> Quantity:
    return _births_tally(b, sex).all_ages(_of(sex, BIRTHS))


def is_part_of_a_year(b: Basis) -> bool:
    return b.same(period in b.sources.counts.only_in_part for period in b.periods)


def standard_sex_ratio(b: Basis) -> Quantity:
    key, source = Key("step.standard_sex_ratio"), Key("source.convention")
    return b.constant(key, [STANDARD_SEX_RATIO], source, 0)


def years_estimated(b: Basis) -> list[Period]:
    """Those for which the input has completeness, for any place or sex, in order."""
    views = (view for value in GIVEN_AS for view in b.sources.counts.of(value))
    return sorted({year for view in views for year in view.years}, key=lambda y: (y.end, y.start))


def is_by_sex(b: Basis) -> bool:
    return not completeness(b, MALE).lacks and not completeness(b, FEMALE).lacks


def completeness(b: Basis, sex: str = TOTAL) -> Quantity:
    """What adjusted births are divided by."""
    return _completeness(b.registered, sex)


def as_given(b: Basis) -> Quantity:
    """The input's own estimate for the period, where that has births."""
    return all_births(b) if all_births(b).lacks else _estimate(b, TOTAL)


def outlook(b: Basis) -> Outlook | None:
    """How many of the births are still to be registered. It is known only for the whole."""
    delays = b.sources.delays
    if not delays or b.breakdown or not b.same(p in delays.registrations.years for p in b.periods):
        return None
    return b.once((outlook, b.periods), lambda: delays.outlook(b.scope, b.periods))


def _of(sex: str, key: Key) -> Key:
    return key if sex == TOTAL else Key("step.of_sex", case=sex, what=key)


@shared
def _completeness(b: Basis, sex: str) -> Quantity:
    key = _of(sex, _COMPLETENESS)
    if all_births(b).lacks or is_part_of_a_year(b):
        return lacking(key, WHOLE_YEAR if is_part_of_a_year(b) else Key("need.births"))
    if not (own := _estimate(b, sex)).lacks:
        return own
    late = outlook(b) if b.settings.adjust_late else None
    if b.settings.carry_completeness and (last := _last_estimate(b, sex)):
        return Quantity(key, last * late.share / 100 if late else last, 1)
    if late and sex == TOTAL:
        return Quantity(key, late.share, 1, notes=(_ADJUSTED, Note(ONLY_LATE, caveat=True)))
    return own


def _last_estimate(b: Basis, sex: str) -> Quantity | None:
    years = years_estimated(b)
    last = b.same(next((y for y in years[::-1] if y.end <= p.start), None) for p in b.periods)
    if not last or (found := _estimate(b.as_of(last), sex)).lacks:
        return None
    found = replace(found, key=Key("step.in_year", what=found.key, year=last))
    return found.noting(Note(Key("note.completeness_year", year=last), caveat=True))


@shared
def _estimate(b: Basis, sex: str) -> Quantity:
    """The completeness that the input gives for the period itself."""
    key, years = _of(sex, _COMPLETENESS), years_with(b, "completeness", sex)
    holding = [
        min((y for y in years if y.start <= p.start and p.end <= y.end), key=_length, default=None)
        for p in b.periods
    ]
    if b.same(map(bool, holding)):
        given = tally(b.during(filter(None, holding)), "completeness", _NEEDED, sex)
        return given.all_ages(key, 1).noting(_ADJUSTED)
    return Quantity(key, all_births(b, sex) / _expected(b, sex) * 100, 1, notes=(_ADJUSTED,))


def _length(year: Period) -> float:
    return year.years


def _expected(b: Basis, sex: str) -> Expr:
    if (given := tally(b, "expected_births", _NEEDED, sex)) or not _births_tally(b, sex):
        return given.all_ages(_of(sex, _EXPECTED))
    ways = [_year_by_year(b, sex)]
    ways += [_sex_by_sex(b), _category_by_category(b)] if sex == TOTAL else []
    needed = Key("need.completeness_of_all") if years_estimated(b) else _NEEDED
    return next((way for way in ways if not way.lacks), Lack(needed))


def _year_by_year(b: Basis, sex: str) -> Expr:
    """A pooled period's expected births: each year's are adjusted on their own."""
    births = _births_tally(b, sex)
    length = births.common(len)
    if length == 1:
        return Lack(_NEEDED)
    parts = []
    for i in range(length):
        year = b.during(plan.tables[i].period for plan in births.plans)
        name = year.periods[0] if len(b.periods) == 1 else Key("step.year_of_period", number=i + 1)
        count = _births_tally(year, sex).all_ages(_of(sex, Key("step.births_in", year=name)))
        given = completeness(year, sex)
        parts.append(
            count / replace(given, key=Key("step.in_year", what=given.key, year=name)) * 100
        )
    return Quantity(_of(sex, _EXPECTED), reduce(add, parts), 1)


def _sex_by_sex(b: Basis) -> Expr:
    """Births of unknown sex are adjusted as the known are on average."""
    for_girls, for_boys = _estimate(b, FEMALE), _estimate(b, MALE)
    if for_girls.lacks or for_boys.lacks:
        return Lack(_NEEDED)
    girls, boys = all_births(b, FEMALE), all_births(b, MALE)
    if girls.lacks or boys.lacks:
        ratio = standard_sex_ratio(b)
        mean = (100 * for_girls + ratio * for_boys) / (100 + ratio)
        return Quantity(_EXPECTED, all_births(b) / mean * 100, 1)
    known = Quantity(Key("step.expected_by_sex"), (girls / for_girls + boys / for_boys) * 100, 1)
    return Quantity(_EXPECTED, all_births(b) * known / (girls + boys), 1)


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
