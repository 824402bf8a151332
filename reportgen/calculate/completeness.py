"""The completeness of registration: registered births as a percentage of those expected."""

from functools import reduce
from operator import add

from reportgen.base.labels import TOTAL, UNKNOWN
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.sources import Plan, Question
from reportgen.calculate.tally import Tally, tally, within, years_with
from reportgen.formula.expression import Expr, Lack, Note, Quantity

MOST_REGIONS = 40  # whose expected births one formula can add up
LABEL = "Completeness (%)"
_WHAT = "the completeness of registration"
_ADJUSTED = Note(
    "Adjusted births are registered births divided by the completeness of registration."
)


def completeness(b: Basis) -> Quantity:
    return _completeness(b.registered)


@declared
def _completeness(b: Basis) -> Quantity:
    births = tally(b, "births", "births")
    registered = births.total("Number of births")
    if not births:
        return Quantity(LABEL, Lack("births"))
    if b.same(_is_given_whole(b, period) for period in b.periods):
        given = tally(within(b, "completeness"), "completeness", _WHAT).total(LABEL, 1)
        given.notes = (_ADJUSTED,)
        return given
    expected: Expr = tally(b, "expected_births", _WHAT).total("Expected births")
    if expected.lacks:
        expected = _year_by_year(b, births)
    if expected.lacks:
        expected = _category_by_category(b)
    if expected.lacks and (
        b.sources.counts.of("completeness") or b.sources.counts.of("expected_births")
    ):
        expected = Lack(f"{_WHAT} for all the births of this period")
    return Quantity(LABEL, registered / expected * 100, 1, notes=(_ADJUSTED,))


def _is_given_whole(b: Basis, period: Period) -> bool:
    return any(
        year.start <= period.start and period.end <= year.end
        for year in years_with(b, "completeness")
    )


def _year_by_year(b: Basis, births: Tally) -> Expr:
    """A pooled period's expected births: each year's are adjusted on their own."""
    length = b.same(len(plan.parts) for plan in births.plans)
    if length == 1:
        return Lack(_WHAT)
    parts = []
    for i in range(length):
        year = b.during(plan.parts[i][0].period for plan in births.plans)
        name = str(year.periods[0]) if len(b.periods) == 1 else f"year {i + 1} of the period"
        count = tally(year, "births", "births").total(f"Births in {name}")
        given = completeness(year)
        parts.append(count / Quantity(f"{LABEL} in {name}", given.expr, 1) * 100)
    return Quantity("Expected births", reduce(add, parts), 1)


def _category_by_category(b: Basis) -> Expr:
    """The whole's expected births, where completeness is given for every region but not for it."""
    counts = b.sources.counts
    for name in [] if b.breakdown else counts.breakdowns("completeness"):
        categories = [
            c
            for c in counts.categories(name, "births")
            if c != UNKNOWN and c not in counts.subtotals.get(name, ())
        ]
        pairs = [
            [_of_category(b, value, name, str(c)) for value in ("births", "completeness")]
            for c in categories
        ]
        if 0 < len(pairs) <= MOST_REGIONS and not any(q.lacks for pair in pairs for q in pair):
            known = Quantity(
                "Births in all the areas", reduce(add, (births for births, _ in pairs))
            )
            expected = Quantity(
                "Expected births in all the areas",
                reduce(add, (births / given for births, given in pairs)) * 100,
                1,
            )
            return Quantity(
                "Expected births",
                tally(b, "births", "births").total("Number of births") * expected / known,
                1,
            )
    return Lack(_WHAT)


def _of_category(b: Basis, value: str, breakdown: str, category: str) -> Quantity:
    question = Question(value, TOTAL, TOTAL, breakdown=breakdown, category=category)
    plans: list[Plan | None] = [b.sources.summed(question, period) for period in b.periods]
    b.same(plan is None or (value == "completeness" and len(plan.parts) > 1) for plan in plans)
    usable = tuple(plan for plan in plans if plan and (value == "births" or len(plan.parts) == 1))
    label = f"Births, {category}" if value == "births" else f"{LABEL}, {category}"
    return Tally(b, question, usable, _WHAT).total(label, int(value != "births"))
