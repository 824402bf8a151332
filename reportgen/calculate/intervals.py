"""95% intervals. They describe chance alone, and rest on the births actually recorded."""

from typing import NamedTuple

from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Measure, Rate, Ratio, WeightedSum
from reportgen.formula.expression import Expr, Quantity, When, Word, apply, sqrt, total

Z = 1.959964
EXACT_BELOW = 10  # births
UNRELIABLE_BELOW = 20


class Interval(NamedTuple):
    lower: Quantity
    upper: Quantity
    observed: Quantity
    variance: Quantity  # of the measure, or of the boys' share for the sex ratio


def z(b: Basis) -> Quantity:
    return b.constant(
        "Normal quantile for 95% limits", [Z], "The normal distribution", 6, short="z"
    )


@declared
def interval(b: Basis, measure: Measure) -> Interval | None:
    value, chance = measure(b), measure.chance(b)
    if chance is None or value.lacks:
        return None
    if isinstance(chance, Ratio):
        return _wilson(b, value, chance)
    if isinstance(chance, WeightedSum):
        return _dobson(b, value, chance.observed, chance.terms)
    if chance.observed.axis and not value.axis:
        return _dobson(b, value, chance.observed, chance.per * chance.observed / chance.exposure)
    return _poisson(b, value, chance)


def _limits(value: Quantity, lower: Expr, upper: Expr) -> tuple[Quantity, Quantity]:
    name = value.short or value.label
    return (
        Quantity(f"{name}, lower 95% limit", lower, value.decimals, value.unit),
        Quantity(f"{name}, upper 95% limit", upper, value.decimals, value.unit),
    )


@declared
def count_limits(b: Basis, o: Quantity) -> tuple[Quantity, Quantity]:
    """Exact for a few births, and Byar's from then on."""
    lower = When(
        o.equals(0),
        0,
        When(
            o < EXACT_BELOW,
            apply("gamma", 0.025, o),
            o * (1 - 1 / (9 * o) - z(b) / (3 * sqrt(o))) ** 3,
        ),
    )
    more = o + 1
    upper = When(
        o < EXACT_BELOW,
        apply("gamma", 0.975, more),
        more * (1 - 1 / (9 * more) + z(b) / (3 * sqrt(more))) ** 3,
    )
    return Quantity("Lower limit of the births", lower, 1), Quantity(
        "Upper limit of the births", upper, 1
    )


def _poisson(b: Basis, value: Quantity, rate: Rate) -> Interval:
    lower, upper = (limit / rate.exposure * rate.per for limit in count_limits(b, rate.observed))
    variance = Quantity(
        f"Variance of the {value.short or 'rate'}",
        rate.observed * (rate.per / rate.exposure) ** 2,
        4,
    )
    return Interval(*_limits(value, lower, upper), rate.observed, variance)


@declared
def all_observed(b: Basis, observed: Quantity) -> Quantity:
    return Quantity("Births observed", total(observed))


def variance_of_sum(observed: Quantity, terms: Expr, name: str) -> Quantity:
    parts = Quantity(
        f"Part of the variance of the {name}", When(observed.equals(0), 0, terms**2 / observed), 8
    )
    return Quantity(f"Variance of the {name}", total(parts), 8)


def _dobson(b: Basis, value: Quantity, observed: Quantity, terms: Expr) -> Interval:
    o, variance = all_observed(b, observed), variance_of_sum(observed, terms, value.short)
    lower, upper = (value + sqrt(variance / o) * (limit - o) for limit in count_limits(b, o))
    none = apply("not applicable")
    limits = _limits(
        value,
        When(o < EXACT_BELOW, none, apply("max", 0, lower)),
        When(o < EXACT_BELOW, none, upper),
    )
    return Interval(*limits, o, variance)


def _wilson(b: Basis, value: Quantity, ratio: Ratio) -> Interval:
    n = Quantity("Births of known sex", ratio.boys + ratio.girls)
    # Wilson's limits for the boys' share p, written so that 100 p / (1 - p) is exact at zero.
    spread = Quantity(
        "Wilson's half-width, in births",
        z(b) * sqrt(ratio.boys * ratio.girls / n + z(b) ** 2 / 4),
        2,
        short="Half-width",
    )
    boys, girls = (count + z(b) ** 2 / 2 for count in ratio)
    lower = When(ratio.boys.equals(0), 0 / n, (boys - spread) / (girls + spread) * 100)
    upper = When(
        ratio.girls.equals(0), apply("not applicable"), (boys + spread) / (girls - spread) * 100
    )
    variance = Quantity("Variance of the boys' share", ratio.boys * ratio.girls / n**3, 8)
    return Interval(*_limits(value, lower, upper), n, variance)


@declared
def reliability(b: Basis, observed: Quantity) -> Quantity:
    return Quantity("Few births", When(observed < UNRELIABLE_BELOW, Word(1, "u"), Word(0, "")))
