"""95% intervals. They describe chance alone, and rest on the births actually recorded."""

from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import Measure
from reportgen.calculate.variation import Rate, SexRatio, Share, WeightedSum, variation
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import (
    INAPPLICABLE,
    Expr,
    Quantity,
    Role,
    When,
    apply,
    sqrt,
    total,
)

Z = 1.959964  # the normal distribution's point with 2.5% above it
EXACT_BELOW = 10  # births


class Interval(NamedTuple):
    lower: Quantity
    upper: Quantity
    observed: Quantity
    variance: Quantity  # of the measure, or of the boys' share for the sex ratio


@shared
def interval(b: Basis, measure: Measure) -> Interval | None:
    value = measure(b)
    match None if value.lacks else variation(b, measure):
        case SexRatio() as ratio:
            return _wilson(b, value, ratio)
        case Share() as share:
            return _wilson_of_a_share(b, value, share)
        case WeightedSum(observed, _, terms):
            return _dobson(b, value, observed, guard(observed.equals(0), 0, terms**2 / observed))
        case Rate(observed) as rate if observed.axis and not value.axis:
            return _dobson(b, value, observed, rate.variance)
        case Rate() as rate:
            return _poisson(b, value, rate)
    return None


def _z(b: Basis) -> Quantity:
    return b.constant(Key("step.z"), [Z], Key("source.normal"), 6)


def _limits(value: Quantity, lower: Expr, upper: Expr) -> tuple[Quantity, Quantity]:
    return (
        Quantity(Key("step.lower_limit", of=value.key), lower, value.decimals, Role.LIMIT),
        Quantity(Key("step.upper_limit", of=value.key), upper, value.decimals, Role.LIMIT),
    )


@shared
def _count_limits(b: Basis, n: Quantity) -> tuple[Quantity, Quantity]:
    """The lower and upper limits of a count: exact for a few births, and Byar's from then on."""
    byar = n * (1 - 1 / (9 * n) - _z(b) / (3 * sqrt(n))) ** 3
    lower = When(n.equals(0), 0, When(n < EXACT_BELOW, apply("gamma", 0.025, n), byar))
    more = n + 1
    byar = more * (1 - 1 / (9 * more) + _z(b) / (3 * sqrt(more))) ** 3
    upper = When(n < EXACT_BELOW, apply("gamma", 0.975, more), byar)
    return Quantity(Key("step.fewest_births"), lower, 1), Quantity(
        Key("step.most_births_likely"), upper, 1
    )


def _poisson(b: Basis, value: Quantity, rate: Rate) -> Interval:
    lower, upper = (limit / rate.exposure * rate.per for limit in _count_limits(b, rate.observed))
    key = (
        Key("step.variance", of=value.key)
        if value.key.has("abbreviation")
        else Key("step.variance_of_rate")
    )
    variance = Quantity(key, rate.variance, 4)
    return Interval(*_limits(value, lower, upper), rate.observed, variance)


@shared
def _all_observed(b: Basis, observed: Quantity) -> Quantity:
    return Quantity(Key("step.births_observed"), total(observed))


def variance_of_sum(of: Key, by_age: Expr) -> Quantity:
    parts = Quantity(Key("step.part_of_variance", of=of), by_age, 8)
    return Quantity(Key("step.variance", of=of), total(parts), 8)


def _dobson(b: Basis, value: Quantity, observed: Quantity, variances: Expr) -> Interval:
    n, variance = _all_observed(b, observed), variance_of_sum(value.key, variances)
    lower, upper = (value + sqrt(variance / n) * (limit - n) for limit in _count_limits(b, n))
    limits = _limits(
        value,
        When(n < EXACT_BELOW, INAPPLICABLE, apply("max", 0, lower)),
        When(n < EXACT_BELOW, INAPPLICABLE, upper),
    )
    return Interval(*limits, n, variance)


def _wilson(b: Basis, value: Quantity, ratio: SexRatio) -> Interval:
    """Wilson's limits for the boys' share p, written so that 100 p / (1 - p) is exact at zero."""
    n, z = Quantity(Key("step.births_of_known_sex"), ratio.boys + ratio.girls), _z(b)
    half = Quantity(Key("step.half_width"), z * sqrt(ratio.boys * ratio.girls / n + z**2 / 4), 2)
    boys, girls = ratio.boys + z**2 / 2, ratio.girls + z**2 / 2
    lower = guard(ratio.boys.equals(0), 0 / n, (boys - half) / (girls + half) * 100)
    upper = guard(ratio.girls.equals(0), INAPPLICABLE, (boys + half) / (girls - half) * 100)
    variance = Quantity(Key("step.variance_of_share"), ratio.boys * ratio.girls / n**3, 8)
    return Interval(*_limits(value, lower, upper), n, variance)


def _wilson_of_a_share(b: Basis, value: Quantity, share: Share) -> Interval:
    (part, n), z = share, _z(b)
    half = Quantity(Key("step.half_width"), z * sqrt(part * (n - part) / n + z**2 / 4), 2)
    lower, upper = ((end + z**2 / 2) / (n + z**2) * 100 for end in (part - half, part + half))
    variance = Quantity(Key("step.variance", of=value.key), value * (100 - value) / n, 4)
    return Interval(*_limits(value, lower, upper), part, variance)
