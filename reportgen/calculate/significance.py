"""Tests of a change between periods, and of each category against the rest."""

from typing import NamedTuple

from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Measure, Rate, Ratio
from reportgen.calculate.intervals import EXACT_BELOW, interval, variance_of_sum
from reportgen.formula.expression import (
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


class Side(NamedTuple):
    """One of two figures to be compared, with what a test needs to know about it."""

    value: Expr
    variance: Expr
    observed: Expr
    exposure: Expr | None  # None for a share, which has no exact test here


class Test(NamedTuple):
    difference: Quantity
    p: Quantity

    def verdict(self, label: str, unclear: str) -> Quantity:
        direction = When(self.difference < 0, Word(-1, "Lower"), Word(1, "Higher"))
        return Quantity(label, When(self.p < LEVEL, direction, Word(0, unclear)))


@declared
def side(b: Basis, measure: Measure, age: int = 0) -> tuple[Quantity, ...] | None:
    """A measure's `Side`, as named quantities."""
    value, chance, limits = measure(b), measure.chance(b), interval(b, measure)
    if chance is None or limits is None:
        return None
    if isinstance(chance, Ratio):
        return (
            Quantity("Boys' share", chance.boys / limits.observed, 4),
            limits.variance,
            limits.observed,
        )
    found = [value, limits.variance, limits.observed, chance.exposure]
    if value.axis:
        return tuple(
            Quantity(f"{q.label} at {value.axis[age]}", at(q, age), q.decimals) for q in found
        )
    if chance.exposure.axis:
        found[3] = Quantity("Years lived at all ages", total(chance.exposure), 1)
    return tuple(found)


def _side(parts: list[Expr]) -> Side:
    return Side(parts[0], parts[1], parts[2], parts[3] if len(parts) > 3 else None)


def _test(name: str, own: Side, other: Side, decimals: int) -> Test:
    difference = Quantity(f"Difference in the {name}", own.value - other.value, decimals)
    score = Quantity(
        f"Difference in the {name}, in standard errors",
        difference / sqrt(own.variance + other.variance),
        2,
        short="Score",
    )
    normal = 2 * apply("normal", 0 - apply("abs", score))
    exact = apply("not applicable")
    if own.exposure and other.exposure:
        n = Quantity("Births on both sides", own.observed + other.observed)
        chance = Quantity(
            "Share of them expected on this side",
            own.exposure / (own.exposure + other.exposure),
            4,
            short="Share expected",
        )
        tails = apply(
            "min",
            apply("binomial", own.observed, n, chance),
            apply("binomial", other.observed, n, 1 - chance),
        )
        exact = apply("min", 1, 2 * tails)
    few = apply("min", own.observed, other.observed) < EXACT_BELOW
    return Test(difference, Quantity(f"p-value for the {name}", When(few, exact, normal), 3))


def change(
    measure: Measure, now: Basis, then: Basis, unit: int, ages: tuple[int, int]
) -> Test | None:
    """From one unit of an earlier basis to the period shown. `ages` pick a group, on each side."""
    own, other = side(now, measure, ages[0]), side(then, measure, ages[1])
    if not own or not other or then.scope.unit(unit)[0].end > now.periods[0].start:
        return None
    name = "boys' share" if len(own) == 3 else measure.short or measure.label.lower()
    return _test(name, _side([*own]), _side([Pick(q, unit) for q in other]), own[0].decimals)


@declared
def _rest(b: Basis, of: Quantity) -> Quantity:
    everyone = Quantity(f"{of.label}, all together", OverUnits("SUM", of), of.decimals)
    return Quantity(f"{of.label}, the rest", everyone - of, of.decimals)


@declared
def against_the_rest(b: Basis, measure: Measure) -> Test | None:
    """For a basis of one period. The p-values have Holm's correction."""
    chance, own, name = measure.chance(b), side(b, measure), measure.short or measure.label.lower()
    if not own or len(b.scope) < 2:
        return None
    if isinstance(chance, Ratio):
        boys, girls = (_rest(b, count) for count in chance)
        rest = Side(boys / (boys + girls), boys * girls / (boys + girls) ** 3, boys + girls, None)
    elif isinstance(chance, Rate):
        observed, exposure = _rest(b, chance.observed), _rest(b, chance.exposure)
        rate = chance.per * observed / exposure
        if observed.axis:
            value = Quantity(f"{name} of the rest", total(rate), measure.decimals)
            rest = Side(
                value,
                variance_of_sum(observed, rate, f"{name} of the rest"),
                total(observed),
                total(exposure),
            )
        else:
            value = Quantity(f"{name} of the rest", rate, measure.decimals)
            rest = Side(value, observed * (chance.per / exposure) ** 2, observed, exposure)
    else:
        return None
    test = _test(
        "boys' share" if isinstance(chance, Ratio) else name, _side([*own]), rest, own[0].decimals
    )
    # Two categories make one comparison, which needs no correction.
    return test if len(b.scope) == 2 else test._replace(p=_holm(test.p, len(b.scope)))


def _holm(p: Quantity, tests: int) -> Quantity:
    usable = Quantity("p-value to rank", When(IsKnown(p), apply("max", p, SMALLEST_P), 1), 6)
    rank = Quantity("Rank", OverUnits("RANK", usable))
    scaled = Quantity("p-value times the tests that remain", usable * (tests + 1 - rank), 6)
    return Quantity(
        "p-value, with Holm's correction",
        When(IsKnown(p), apply("min", 1, OverUnits("MAX", scaled, rank)), p),
        3,
    )
