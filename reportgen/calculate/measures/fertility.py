"""Age-specific rates, and what is summed from them."""

from reportgen.base.ages import ALL_AGES, Age, Axis
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Defined, Rate, measure
from reportgen.calculate.preparation import (
    BIRTHS,
    births_tally,
    exposure,
    fertility_axis,
    midpoints,
    prepared,
    recorded,
    spreading,
    spreading_factor,
    width,
    women,
    women_tally,
    yearly,
)
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Expr, Note, Quantity, total

RATE = "Fertility rate"
GIRLS_10_14, WOMEN_15_19 = Age(10, 15), Age(15, 20)


@declared
def rates(b: Basis, axis: Axis) -> Quantity:
    return Quantity(
        RATE,
        prepared(b, births_tally(b), axis) / women(b, axis) * 1000,
        1,
        "per 1,000 women",
        "ASFR",
    )


def chance(b: Basis, axis: Axis, per: Expr | float) -> Rate:
    given, plain = births_tally(b), b.registered
    return Rate(
        recorded(plain, given, axis, BIRTHS),
        exposure(b, women(b, axis), spreading(plain, given, axis, BIRTHS)),
        per,
    )


@declared
def _sum_of(b: Basis, rates: Quantity, label: str) -> Quantity:
    return Quantity(label, total(rates), rates.decimals)


def over_a_lifetime(b: Basis, rates: Quantity, name: str) -> Expr:
    """Yearly rates added up over every year of age."""
    n = width(b, rates.axis) if rates.axis else 1
    if isinstance(n, int):
        summed = _sum_of(b, rates, f"Sum of {name}")
        return summed if n == 1 else summed * n
    return _sum_of(b, _weighted(b, rates, n), f"Sum of {name} × years")


@declared
def _weighted(b: Basis, rates: Quantity, n: Quantity) -> Quantity:
    return Quantity("Rate × years", rates * n, rates.decimals)


@measure(
    "asfr",
    RATE,
    "per 1,000 women",
    1,
    "The age-specific fertility rate: births in a year to women of an age group, for every 1,000 women of that age.",
    "ASFR",
    adjustable=True,
)
def asfr(b: Basis) -> Defined:
    axis = fertility_axis(b)
    return Defined(rates(b, axis), chance(b, axis, 1000))


@measure(
    "tfr",
    "Total fertility rate",
    "children per woman",
    2,
    "The children that a woman would have if, at each age, she gave birth at the period's rate for that age.",
    "TFR",
    adjustable=True,
)
def tfr(b: Basis) -> Defined:
    axis = fertility_axis(b)
    return Defined(over_a_lifetime(b, asfr(b), "ASFRs") / 1000, chance(b, axis, width(b, axis)))


@measure(
    "mean_age",
    "Mean age at childbearing",
    "years",
    1,
    "The average of mothers' ages, weighted by the fertility rates, so that the number of women at each age plays no part.",
)
def mean_age(b: Basis) -> Defined:
    axis, rate = fertility_axis(b), asfr(b)
    n = width(b, axis)
    weight = rate if isinstance(n, int) else _weighted(b, rate, n)
    by_age = Quantity("Rate × age", weight * midpoints(b, axis), 1)
    mean = Quantity("Sum of rate × age", total(by_age), 1) / _sum_of(
        b, weight, "Sum of ASFRs" + " × years" * (weight is not rate)
    )
    if b.settings.births_from == "census":
        return Defined(
            mean - 0.5,
            notes=(
                Note(
                    "Mothers in a census are half a year older than at the birth, so the mean age is lowered by that much."
                ),
            ),
        )
    return Defined(mean)


@declared
def _adolescent_births(b: Basis) -> tuple[Quantity, Quantity, Quantity | None]:
    """The births as recorded and as spread, and the factor between them."""
    given = births_tally(b)
    split = bool(given) and 15 in given.cuts(Age(10, 20))
    younger = split and given.fact(lambda sources: all(s.groups[0].start < 15 for s in sources))
    if younger and women_tally(b).lists(GIRLS_10_14):
        count = given.in_groups(
            "Births to adolescents", (Age(0, 15), WOMEN_15_19), (GIRLS_10_14, WOMEN_15_19)
        )
    else:
        count = given.by_age("Births to adolescents", (WOMEN_15_19,), closing=True)
        if given and not split:
            count.notes = (
                Note(
                    "Births under 15 are not listed apart, and are in the rate at 15-19.",
                    caveat=True,
                ),
            )
    if given and 20 not in given.cuts(Age(10, 25)):
        count = given.aged(count.label, WOMEN_15_19)
    unknown = given.unknown_age("Births of unknown age")
    if not is_ever_above_zero(unknown):
        return count, count, None
    known = given.listed_in("Births of known age", ALL_AGES)
    factor = spreading_factor(unknown, known)
    return count, Quantity(f"{count.label}, unknown ages spread", count * factor, 1), factor


@measure(
    "adolescent_rate",
    "Adolescent birth rate",
    "per 1,000 women",
    1,
    "Births in a year for every 1,000 girls aged 10-14, and for every 1,000 women aged 15-19: indicator 3.7.2 of the Sustainable Development Goals. Unlike the ASFR, it keeps the two groups apart.",
    adjustable=True,
)
def adolescent_rate(b: Basis) -> Defined:
    count, spread, factor = _adolescent_births(b.registered)
    population = women(b, count.axis or (WOMEN_15_19,))
    return Defined(
        yearly(b, spread) / population * 1000, Rate(count, exposure(b, population, factor), 1000)
    )
