"""Whether women are having their children later or earlier: shifts in the mean age."""

from typing import Literal, NamedTuple

from reportgen.base.ages import Age
from reportgen.calculate.intervals import Z
from reportgen.calculate.measures.rates import mean_age
from reportgen.calculate.measures.workshop import asfr
from reportgen.story.claims import Verdict
from reportgen.story.course import SWING_ERRORS
from reportgen.story.facts import Facts
from reportgen.story.figures import Dated, by_age, in_errors

LEAST_SHIFT = 0.3  # years


class Shift(NamedTuple):
    now: Dated
    then: Dated
    kind: Literal["baseline", "first", "extreme"] = "baseline"  # why it is told from there

    @property
    def years(self) -> float:
        return self.now.number - self.then.number

    @property
    def verdict(self) -> Verdict:
        return Verdict.HIGHER if self.years > 0 else Verdict.LOWER


def shifts(facts: Facts) -> list[Shift]:
    """The latest first: since the baseline, and since an extreme that tells another story."""
    fact = facts.of(mean_age)
    if not fact or fact.cell.provisional:  # late births need not be of the same ages
        return []
    earlier = [own for own in facts.course(fact).earlier if not own.cell.provisional]
    if not (earlier := [own for own in earlier if not own.unreliable]) or fact.unreliable:
        return []
    start = next((own for own in earlier if own.period == facts.baseline), earlier[-1])
    found = [own for own in [Shift(fact, start)] if _is_beyond_chance(own, Z)]
    picked = (pick(earlier, key=lambda own: own.cell.displayed) for pick in (min, max))
    first = facts.course(fact).earlier[0]
    ends = (Shift(fact, own, "first" if own == first else "extreme") for own in picked)
    usual = found[0].years if found else 0
    others = [
        own for own in ends if _is_beyond_chance(own, SWING_ERRORS) and usual / own.years < 0.5
    ]
    found += sorted(others, key=lambda own: own.then.period)[-1:]
    return sorted(found, key=lambda own: own.then.period, reverse=True)


def _is_beyond_chance(shift: Shift, errors: float) -> bool:
    variance = sum(_variance(by_age(asfr, own.basis, own.unit)) for own in (shift.now, shift.then))
    return abs(shift.years) >= LEAST_SHIFT and abs(in_errors(shift.years, variance)) > errors


def _variance(rates: dict[Age, Dated]) -> float:
    """Of the mean age, by the delta method."""
    whole = sum(own.number * age.width for age, own in rates.items())
    mean = sum(own.number * age.width * age.midpoint for age, own in rates.items()) / whole
    terms = (((age.midpoint - mean) * age.width) ** 2 * own.variance for age, own in rates.items())
    return sum(terms) / whole**2
