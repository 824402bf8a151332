"""What the sentences are told about a measure: its level, its interval and its changes."""

from dataclasses import dataclass

from reportgen.base.ages import Age
from reportgen.base.periods import Period
from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.intervals import UNRELIABLE_BELOW, interval
from reportgen.calculate.measures.births import births, yearly_births
from reportgen.calculate.results import Results, Step
from reportgen.calculate.significance import change
from reportgen.formula.expression import Quantity
from reportgen.report.model import Cell, Point


@dataclass(frozen=True)
class Earlier:
    period: Period
    cell: Cell
    verdict: Cell | None
    direction: str  # higher, lower, unclear, equal, or untested


@dataclass(frozen=True)
class Fact:
    measure: Measure
    period: Period
    cell: Cell
    limits: tuple[Cell, Cell] | None
    observed: Cell | None
    before: Earlier | None
    first: Earlier | None
    registered: Cell | None  # if this figure is adjusted

    @property
    def has_interval(self) -> bool:
        return self.limits is not None and all(limit.known for limit in self.limits)

    @property
    def unreliable(self) -> bool:
        return self.observed is not None and self.observed.number < UNRELIABLE_BELOW

    def against(self, low: float, high: float | None = None) -> str:
        """Where its interval lies: above, below, or near a level or a range."""
        if not self.limits or not self.has_interval:
            return "untested"
        lower, upper = (limit.number for limit in self.limits)
        return "above" if lower > (high or low) else "below" if upper < low else "near"


def age_index(quantity: Quantity, age: Age | None) -> int | None:
    if age is None:
        return 0
    return quantity.axis.index(age) if quantity.axis and age in quantity.axis else None


def twin(measure: Measure) -> Measure | None:
    return MEASURES.get(f"{measure.name}_adjusted")


class Facts:
    def __init__(self, results: Results) -> None:
        self.results = results
        self._facts: dict[tuple[Measure, Age | None], Fact | None] = {}

    def period_of(self, step: Step) -> Period | None:
        """The period reported on or, for what only a census gives, the latest before it."""
        reported = self.results.reported
        return next((p for p in reversed(self.results.known(step)) if p.end <= reported.end), None)

    def points(self, step: Step, age: Age | None = None) -> list[Point]:
        """A figure for each period up to the one reported on, from its first to its last."""
        results, found = self.results, {}
        for period, (batch, unit) in results.known(step).items():
            index = age_index(batch.quantity, age)
            if (
                index is not None
                and period.end <= results.reported.end
                and period in (results.birth_periods or results.periods)
            ):
                limits = interval(batch.basis, step) if isinstance(step, Measure) else None
                pair = limits and (Cell(limits.lower, unit, index), Cell(limits.upper, unit, index))
                found[period] = Point(
                    period.label, period.midpoint, Cell(batch.quantity, unit, index), pair
                )
        if not found:
            return []
        # A year's figure and a pooled one do not belong on the same line.
        length = list(found)[-1].years
        periods = [
            p for p in results.periods if p.years == length and min(found) <= p <= max(found)
        ]
        return [found.get(p, Point(p.label, p.midpoint, None)) for p in periods]

    def of(self, measure: Measure, age: Age | None = None) -> Fact | None:
        if (measure, age) not in self._facts:
            self._facts[measure, age] = self._make(measure, age)
        return self._facts[measure, age]

    def best(self, measure: Measure, age: Age | None = None) -> Fact | None:
        """Adjusted for completeness, where that is known for the same period."""
        plain, other = self.of(measure, age), twin(measure)
        adjusted = self.of(other, age) if other else None
        return adjusted if plain and adjusted and adjusted.period == plain.period else plain

    def _make(self, measure: Measure, age: Age | None) -> Fact | None:
        if (period := self.period_of(measure)) is None:
            return None
        b = self.results.in_full(period)
        index = age_index(measure(b), age)
        if index is None or not Cell(measure(b), 0, index).known:
            return None
        limits = interval(b, measure)
        earlier = [
            p
            for p, (batch, unit) in self.results.known(measure).items()
            if p.end <= period.start
            and p.years == period.years
            and (i := age_index(batch.quantity, age)) is not None
            and Cell(batch.quantity, unit, i).known
        ]
        plain = MEASURES[measure.name.removesuffix("_adjusted")]
        return Fact(
            measure,
            period,
            Cell(measure(b), 0, index),
            limits and (Cell(limits.lower, 0, index), Cell(limits.upper, 0, index)),
            limits and Cell(limits.observed, 0, index),
            self._earlier(measure, age, period, earlier[-1]) if earlier else None,
            self._earlier(measure, age, period, earlier[0]) if len(earlier) > 1 else None,
            Cell(plain(b), 0, index) if measure.adjusting else None,
        )

    def _earlier(self, measure: Measure, age: Age | None, period: Period, then: Period) -> Earlier:
        b, (batch, unit) = self.results.in_full(period), self.results.known(measure)[then]
        ages = age_index(measure(b), age) or 0, age_index(batch.quantity, age) or 0
        cell = Cell(batch.quantity, unit, ages[1])
        tested = yearly_births[measure.adjusting] if measure.define is births.define else measure
        test = change(tested, b, batch.basis, unit, ages)
        verdict = Cell(test.verdict(f"Change since {then}", "No clear change")) if test else None
        direction = (
            {1: "higher", -1: "lower", 0: "unclear"}[int(verdict.number)]
            if verdict and verdict.known
            else "untested"
        )
        return Earlier(
            then,
            cell,
            verdict,
            "equal" if str(cell) == str(Cell(measure(b), 0, ages[0])) else direction,
        )
