"""Tests of a change between periods, and of each category against the rest."""

from collections.abc import Callable
from functools import cache
from typing import Generic, NamedTuple, TypeVar

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import EXACT_BELOW, interval, variance_of_sum
from reportgen.calculate.variation import Rate, SexRatio, Share, variation
from reportgen.formula.expression import (
    INAPPLICABLE,
    Expr,
    IsKnown,
    OverUnits,
    Pick,
    Quantity,
    When,
    Word,
    apply,
    at,
    sqrt,
    total,
)

LEVEL = 0.05
SMALLEST_P = 0.000001  # below this, programs round differently and so would rank differently
HIGHER, LOWER = Word(1, Key("word.higher")), Word(-1, Key("word.lower"))
_BOYS_SHARE = Key("step.boys_share")

E = TypeVar("E", bound=Expr, covariant=True)
F = TypeVar("F", bound=Expr)


class Side(NamedTuple, Generic[E]):
    """One of two figures to be compared, with what a test needs to know about it."""

    value: E
    variance: E
    observed: E
    exposure: E | None  # None for a share or a sum of rates, which have no exact test

    def each(self, taken: Callable[[E], F]) -> "Side[F]":
        exposure = taken(self.exposure) if self.exposure else None
        return Side(taken(self.value), taken(self.variance), taken(self.observed), exposure)


class Test(NamedTuple):
    difference: Quantity
    p: Quantity

    def verdict(self, unclear: Key, higher: Word = HIGHER, lower: Word = LOWER) -> Expr:
        """A direction where the difference is beyond chance, and else the word `unclear`."""
        return When(self.p >= LEVEL, Word(0, unclear), When(self.difference < 0, lower, higher))


def change(
    measure: Measure, now: Basis, then: Basis, unit: int, ages: tuple[int, int]
) -> Test | None:
    """From one unit of an earlier basis to the period shown. `ages` pick a group, on each side."""
    own, other = _side(now, measure, ages[0]), _side(then, measure, ages[1])
    period, _ = then.scope.unit(unit)
    if not own or not other or period.end > now.periods[0].start:
        return None

    @cache
    def earlier(of: Quantity) -> Quantity:
        return Quantity(Key("step.earlier", what=of.key, year=period), Pick(of, unit), of.decimals)

    return _test(measure, own, other.each(earlier))


@shared
def against_the_rest(b: Basis, measure: Measure) -> Test | None:
    """For a basis of one period. The p-values have Holm's correction."""
    own = _side(b, measure, 0)
    if not own or len(b.scope) < 2 or not (rest := _side_of_the_rest(b, measure)):
        return None
    test = _test(measure, own, rest)
    # Two categories make one comparison, which needs no correction.
    return test if len(b.scope) == 2 else test._replace(p=_holm(test.p, len(b.scope)))


@shared
def _side(b: Basis, measure: Measure, age: int) -> Side[Quantity] | None:
    value, varies, limits = measure(b), variation(b, measure), interval(b, measure)
    if varies is None or limits is None:
        return None
    if isinstance(varies, SexRatio):
        share = Quantity(_BOYS_SHARE, varies.boys / limits.observed, 4)
        return Side(share, limits.variance, limits.observed, None)
    if isinstance(varies, Share):
        return Side(value, limits.variance, limits.observed, None)
    side = Side(value, limits.variance, limits.observed, varies.exposure)
    if ages := value.axis:
        return side.each(
            lambda q: Quantity(Key("step.at_age", of=q.key, ages=ages[age]), at(q, age), q.decimals)
        )
    if varies.exposure.axis:
        return side._replace(exposure=None)  # all births over all women may point the other way
    return side


def _side_of_the_rest(b: Basis, measure: Measure) -> Side[Expr] | None:
    varies, key = variation(b, measure), Key("step.rate_of_the_rest", of=measure.key)
    if isinstance(varies, SexRatio):
        boys, girls = _rest(b, varies.boys), _rest(b, varies.girls)
        return Side(boys / (boys + girls), boys * girls / (boys + girls) ** 3, boys + girls, None)
    if not isinstance(varies, Rate):
        return None
    observed, exposure = _rest(b, varies.observed), _rest(b, varies.exposure)
    rate = varies.per * observed / exposure
    variance = Rate(observed, exposure, varies.per).variance
    if observed.axis:
        value = Quantity(key, total(rate), measure.decimals)
        return Side(value, variance_of_sum(key, variance), total(observed), None)
    return Side(Quantity(key, rate, measure.decimals), variance, observed, exposure)


@shared
def _rest(b: Basis, of: Quantity) -> Quantity:
    everyone = Quantity(Key("step.all_together", of=of.key), OverUnits("SUM", of), of.decimals)
    return Quantity(Key("step.the_rest", of=of.key), everyone - of, of.decimals)


def _test(measure: Measure, own: Side[Quantity], other: Side[Expr]) -> Test:
    of = _BOYS_SHARE if own.value.key == _BOYS_SHARE else measure.key
    difference = Quantity(
        Key("step.difference", of=of), own.value - other.value, own.value.decimals
    )
    score = Quantity(Key("step.score", of=of), difference / sqrt(own.variance + other.variance), 2)
    normal = 2 * apply("normal", 0 - apply("abs", score))
    few = apply("min", own.observed, other.observed) < EXACT_BELOW
    p = Quantity(Key("step.p_value", of=of), When(few, _exact_p(own, other), normal), 3)
    return Test(difference, p)


def _exact_p(own: Side[Expr], other: Side[Expr]) -> Expr:
    """The binomial test of how the births fall on the two sides."""
    if not own.exposure or not other.exposure:
        return INAPPLICABLE
    n = Quantity(Key("step.births_on_both_sides"), own.observed + other.observed)
    expected = Quantity(
        Key("step.share_expected"), own.exposure / (own.exposure + other.exposure), 4
    )
    smaller_tail = apply(
        "min",
        apply("binomial", own.observed, n, expected),
        apply("binomial", other.observed, n, 1 - expected),
    )
    return apply("min", 1, 2 * smaller_tail)


def _holm(p: Quantity, tests: int) -> Quantity:
    usable = Quantity(Key("step.p_to_rank"), When(IsKnown(p), apply("max", p, SMALLEST_P), 1), 6)
    rank = Quantity(Key("step.rank"), OverUnits("RANK", usable))
    scaled = Quantity(Key("step.p_scaled"), usable * (tests + 1 - rank), 6)
    corrected = When(IsKnown(p), apply("min", 1, OverUnits("MAX", scaled, rank)), p)
    return Quantity(Key("step.p_corrected"), corrected, 3)
