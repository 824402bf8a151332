"""What the topics may ask of the results: a measure's level, its interval and its changes."""

from dataclasses import dataclass
from enum import StrEnum, auto

from reportgen.base.ages import Age
from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import UNRELIABLE_BELOW, interval
from reportgen.calculate.measures.rates import births
from reportgen.calculate.results import QuantityOf, Results
from reportgen.calculate.significance import HIGHER, LOWER, change
from reportgen.calculate.variation import births_a_year
from reportgen.formula.expression import Quantity
from reportgen.report.cells import Cell
from reportgen.report.model import Point


class Change(StrEnum):
    """How a figure compares with an earlier one. Only a test makes it higher or lower."""

    HIGHER = auto()
    LOWER = auto()
    UNCLEAR = auto()
    EQUAL = auto()  # as displayed
    UNTESTED = auto()


class Standing(StrEnum):
    """Where a figure's interval lies against a level."""

    ABOVE = auto()
    BELOW = auto()
    NEAR = auto()
    UNTESTED = auto()


@dataclass(frozen=True)
class Earlier:
    period: Period
    cell: Cell
    verdict: Cell | None
    change: Change

    @property
    def differs(self) -> bool:
        return self.change in (Change.HIGHER, Change.LOWER)


@dataclass(frozen=True)
class Fact:
    """A measure in its latest period."""

    measure: Measure
    period: Period
    cell: Cell
    limits: tuple[Cell, Cell] | None  # the lower, then the upper
    observed: Cell | None  # the births that it rests on
    before: Earlier | None  # the period before
    first: Earlier | None  # the earliest, if that is another
    registered: Cell | None  # if this figure is adjusted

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
        return Standing.BELOW if upper.number < low else Standing.NEAR


class Facts:
    """The same question always gets the same answer, so topics can be written in any order."""

    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        self.period = results.reported
        self.now = results.in_full(self.period)
        self._answers: dict[tuple[Measure, Age | None], Fact | None] = {}

    def period_of(self, step: QuantityOf) -> Period | None:
        """The period reported on or, for what only a census gives, the latest before it."""
        return next(
            (p for p in reversed(self.results.known(step)) if p.end <= self.period.end), None
        )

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
        limits = interval(b, measure)
        earlier = [
            (then, figure)
            for then, (batch, unit) in self.results.known(measure).items()
            if then.end <= period.start
            and then.years == period.years
            and (i := _position(batch.quantity, age)) is not None
            and (figure := Cell(batch.quantity, unit, i)).known
        ]
        return Fact(
            measure,
            period,
            cell,
            limits=limits and (Cell(limits.lower, 0, index), Cell(limits.upper, 0, index)),
            observed=limits and Cell(limits.observed, 0, index),
            before=self._earlier(measure, period, cell, *earlier[-1]) if earlier else None,
            first=self._earlier(measure, period, cell, *earlier[0]) if len(earlier) > 1 else None,
            registered=Cell(measure.registered(b), 0, index) if measure.adjusting else None,
        )

    def _earlier(
        self, measure: Measure, period: Period, cell: Cell, then: Period, earlier: Cell
    ) -> Earlier:
        batch, unit = self.results.known(measure)[then]
        yearly = births_a_year.adjusted if measure.adjusting else births_a_year
        tested = yearly if yearly and measure.registered == births else measure
        ages = cell.age, earlier.age
        test = change(tested, self.results.in_full(period), batch.basis, unit, ages)
        key, unclear = Key("step.change_since", period=then), Key("word.no_clear_change")
        verdict = Cell(test.verdict(key, unclear)) if test else None
        is_equal = cell.displayed == earlier.displayed
        return Earlier(then, earlier, verdict, Change.EQUAL if is_equal else _change(verdict))


def _change(verdict: Cell | None) -> Change:
    if not verdict or not verdict.word:
        return Change.UNTESTED
    return {HIGHER: Change.HIGHER, LOWER: Change.LOWER}.get(verdict.word, Change.UNCLEAR)


def _position(quantity: Quantity, age: Age | None) -> int | None:
    if age is None:
        return 0
    return quantity.axis.index(age) if quantity.axis and age in quantity.axis else None
