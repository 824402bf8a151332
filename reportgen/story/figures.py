"""A figure with what must be known before anything is said of it: its period and its chance."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from reportgen.base.ages import Age
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import Z, interval
from reportgen.calculate.measures.rates import births
from reportgen.calculate.reliability import UNRELIABLE_BELOW, observed, reliability
from reportgen.story.cells import Cell

Name = TypeVar("Name", bound=Hashable)


@dataclass(frozen=True)
class Dated:
    """One figure of a measure: for one unit of a basis and, if it is by age, one age group."""

    measure: Measure
    basis: Basis
    unit: int = 0
    index: int = 0  # among its age groups

    @cached_property
    def cell(self) -> Cell:
        return Cell(self.measure(self.basis), self.unit, self.index)

    @property
    def number(self) -> float:
        return self.cell.number

    @property
    def period(self) -> Period:
        return self.basis.scope.unit(self.unit)[0]

    @cached_property
    def limits(self) -> tuple[Cell, Cell] | None:
        """The lower, then the upper."""
        if not (own := interval(self.basis, self.measure)):
            return None
        return self.cell._replace(quantity=own.lower), self.cell._replace(quantity=own.upper)

    @property
    def interval(self) -> tuple[Cell, Cell] | None:
        """Its limits, if both have a figure."""
        return self.limits if all(limit.known for limit in self.limits or ()) else None

    @cached_property
    def observed(self) -> Cell | None:
        """The births that it rests on."""
        counted = observed(self.basis, self.measure)
        return Cell(counted, self.unit, self.index if counted.axis else 0) if counted else None

    @property
    def unreliable(self) -> bool:
        return self.observed is not None and self.observed.number < UNRELIABLE_BELOW

    @property
    def mark(self) -> Cell | None:
        """The cell that shows u where it is unreliable."""
        if not self.observed:
            return None
        return self.observed._replace(quantity=reliability(self.basis, self.observed.quantity))

    @cached_property
    def variance(self) -> float:
        """NaN for a measure that has no test."""
        if self.measure.registered == births:
            counted = Cell(births(self.basis), self.unit).number
            return self.number**2 / counted if counted else 0
        own = interval(self.basis, self.measure)
        return self.cell._replace(quantity=own.variance).number if own else math.nan


def by_age(measure: Measure, b: Basis, unit: int = 0) -> dict[Age, Dated]:
    return {age: Dated(measure, b, unit, i) for i, age in enumerate(measure(b).axis or ())}


def by_unit(measure: Measure, b: Basis) -> list[Dated]:
    """Those that are known."""
    figures = [] if measure(b).lacks else [Dated(measure, b, i) for i in range(len(b.scope))]
    return [own for own in figures if own.cell.known]


def score(one: Dated, other: Dated) -> float:
    """By how many standard errors the one is above the other."""
    return in_errors(one.number - other.number, one.variance + other.variance)


def in_errors(difference: float, variance: float) -> float:
    return difference / math.sqrt(variance) if variance > 0 else 0


def leaders(
    figures: Mapping[Name, Dated | Cell], most: int = 3, lowest: bool = False
) -> tuple[Name, ...]:
    """The fewest that stand above all the rest by more than chance, in the order given.

    A plain cell is a count. There are no leaders if one of them would rest on few births.
    """
    cells = {name: own.cell if isinstance(own, Dated) else own for name, own in figures.items()}
    if not all(cell.known for cell in cells.values()):
        return ()
    sign = -1 if lowest else 1
    ranked = sorted(cells, key=lambda name: -sign * cells[name].number)

    def variance(name: Name) -> float:
        own = figures[name]
        return own.variance if isinstance(own, Dated) else own.number

    def is_few(name: Name) -> bool:
        own = figures[name]
        return own.unreliable if isinstance(own, Dated) else own.number < UNRELIABLE_BELOW

    def is_ahead(one: Name, other: Name) -> bool:
        gap = sign * (cells[one].number - cells[other].number)
        looks_so = cells[one].displayed != cells[other].displayed
        return looks_so and in_errors(gap, variance(one) + variance(other)) > Z

    for size in range(1, min(most, len(ranked) // 2) + 1):
        top, rest = ranked[:size], ranked[size:]
        if all(is_ahead(one, other) for one in top for other in rest):
            return () if any(map(is_few, top)) else tuple(name for name in cells if name in top)
    return ()
