"""What the topics may ask of the results: a measure's level, its interval and its changes."""

from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.reliability import UNRELIABLE_BELOW, observed
from reportgen.calculate.results import QuantityOf, Results
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import Quantity
from reportgen.report.cells import Cell
from reportgen.report.claims import Dated, Earlier, compare
from reportgen.report.model import Point


class Standing(StrEnum):
    """Where a figure's interval lies against a level."""

    ABOVE = auto()
    BELOW = auto()
    NEAR = auto()
    UNTESTED = auto()


@dataclass(frozen=True)
class Fact:
    """A measure in its latest period."""

    measure: Measure
    period: Period
    cell: Cell
    limits: tuple[Cell, Cell] | None  # the lower, then the upper
    observed: Cell | None  # the births that it rests on
    registered: Cell | None  # if this figure is adjusted
    in_hand: float  # the share of its births that it has, where the rest are still to come
    age: Age | None
    results: Results

    @cached_property
    def before(self) -> Earlier | None:
        """The period before."""
        return self._against(self._earlier[-1]) if self._earlier else None

    @cached_property
    def first(self) -> Earlier | None:
        """The earliest, if that is another."""
        return self._against(self._earlier[0]) if self._earlier[1:] else None

    @cached_property
    def _earlier(self) -> list[Dated]:
        return [
            Dated(then, figure)
            for then, (batch, unit) in self.results.known(self.measure).items()
            if then.end <= self.period.start
            and then.years == self.period.years
            and self.period not in self.results.counts.only_in_part
            and (i := _position(batch.quantity, self.age)) is not None
            and (figure := Cell(batch.quantity, unit, i)).known
        ]

    def _against(self, then: Dated) -> Earlier:
        return compare(self.results, self.measure, Dated(self.period, self.cell), then)

    @property
    def interval(self) -> tuple[Cell, Cell] | None:
        """Its limits, if both have a figure."""
        return self.limits if all(limit.known for limit in self.limits or ()) else None

    @property
    def unreliable(self) -> bool:
        return self.observed is not None and self.observed.number < UNRELIABLE_BELOW

    def against(self, low: float, high: float | None = None) -> Standing:
        """Against a level, or against a range."""
        if not self.interval:
            return Standing.UNTESTED
        lower, upper = self.interval
        if lower.number > (high or low):
            return Standing.ABOVE
        if upper.number / self.in_hand < low:
            return Standing.BELOW
        return Standing.NEAR if self.in_hand == 1 else Standing.UNTESTED


class Facts:
    """The same question always gets the same answer, so topics can be written in any order."""

    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        self.period = results.reported
        self.now = results.in_full(self.period)
        self._answers: dict[tuple[Measure, Age | None], Fact | None] = {}

    def period_of(self, step: QuantityOf) -> Period | None:
        """The period reported on or, for what only a census gives, the latest before it."""
        if not (now := step(self.now)).lacks and not np.isnan(evaluate(now).numbers).all():
            return self.period  # without calculating it for every other
        return next(
            (p for p in reversed(self.results.known(step)) if p.end <= self.period.end), None
        )

    def basis_of(self, step: QuantityOf) -> Basis:
        """That period in full, or the one reported on if no period has a figure."""
        return self.results.in_full(self.period_of(step) or self.period)

    def of(self, measure: Measure, age: Age | None = None) -> Fact | None:
        if (measure, age) not in self._answers:
            self._answers[measure, age] = self._fact(measure, age)
        return self._answers[measure, age]

    def best(self, measure: Measure, age: Age | None = None) -> Fact | None:
        return self.of(self.best_form(measure), age) or self.of(measure, age)

    def best_form(self, measure: Measure) -> Measure:
        """Adjusted for completeness, where that is known for the same period."""
        adjusted = measure.adjusted
        is_alike = adjusted and self.period_of(adjusted) == self.period_of(measure)
        return adjusted if adjusted and is_alike else measure

    def points(self, step: QuantityOf, age: Age | None = None) -> list[Point]:
        """A figure for each period up to the one reported on, from its first to its last."""
        results, found = self.results, {}
        for period, (batch, unit) in results.known(step).items():
            index = _position(batch.quantity, age)
            is_wanted = period in (results.birth_periods or results.periods)
            if index is not None and is_wanted and period.end <= self.period.end:
                limits = interval(batch.basis, step) if isinstance(step, Measure) else None
                pair = limits and (Cell(limits.lower, unit, index), Cell(limits.upper, unit, index))
                cell = Cell(batch.quantity, unit, index)
                found[period] = Point(period.label, period.midpoint, cell, pair)
        if not found:
            return []
        # A year's figure and a pooled one do not belong on the same line.
        length = list(found)[-1].years
        periods = [
            p for p in results.periods if p.years == length and min(found) <= p <= max(found)
        ]
        return [found.get(p, Point(p.label, p.midpoint, None)) for p in periods]

    def _fact(self, measure: Measure, age: Age | None) -> Fact | None:
        if (period := self.period_of(measure)) is None:
            return None
        b = self.results.in_full(period)
        index = _position(measure(b), age)
        if index is None or not (cell := Cell(measure(b), 0, index)).known:
            return None
        limits, counted = interval(b, measure), observed(b, measure)
        return Fact(
            measure,
            period,
            cell,
            limits=limits and (Cell(limits.lower, 0, index), Cell(limits.upper, 0, index)),
            observed=Cell(counted, 0, index if counted.axis else 0) if counted else None,
            registered=Cell(measure.registered(b), 0, index) if measure.adjusting else None,
            in_hand=self._in_hand(measure, period),
            age=age,
            results=self.results,
        )

    def _in_hand(self, measure: Measure, period: Period) -> float:
        """The least share in hand among the period's years, if the figure falls short by it."""
        delays = self.results.sources.delays
        if not delays or measure.adjusting or measure == sex_ratio:
            return 1
        return min((s for y, s in delays.provisional.items() if period.names(y)), default=100) / 100


def _position(quantity: Quantity, age: Age | None) -> int | None:
    if age is None:
        return 0
    return quantity.axis.index(age) if quantity.axis and age in quantity.axis else None
