"""Tables and figures that run across the ages of women."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from reportgen.base.ages import Age
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.formula.expression import Quantity
from reportgen.report.model import (
    MARKS_HEAD,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Point,
    Table,
    Text,
    Trace,
)
from reportgen.report.parts import drawable
from reportgen.story import figures
from reportgen.story.cells import Cell, across_ages

AGE_OF_WOMEN, PER_1000_WOMEN = Key("column.age_of_women"), Key("label.per_1000_women")


class AgeColumn(NamedTuple):
    head: ColumnHead
    cells: dict[Age, Cell]


def column(head: Key, of: Quantity, meaning: str = "") -> AgeColumn:
    return AgeColumn(ColumnHead(head, meaning), across_ages(of))


def marks(b: Basis, measure: Measure) -> list[AgeColumn]:
    """A column, if any figure rests on few births."""
    rates = figures.by_age(measure, b)
    if not any(own.unreliable for own in rates.values()):
        return []
    return [AgeColumn(MARKS_HEAD, {age: own.mark for age, own in rates.items() if own.mark})]


def table(
    b: Basis,
    title: Key,
    columns: Sequence[AgeColumn],
    notes: Sequence[Key] = (),
    destination: Destination = Destination.BODY,
) -> Table:
    """A row for each age group of the first column."""
    ages = ColumnHead(AGE_OF_WOMEN, "(1)" if columns[0].head.meaning else "", words=True)
    rows: list[list[Content]] = [
        [str(age), *(own.cells.get(age, "") for own in columns)] for age in columns[0].cells
    ]
    heads = [ages, *(own.head for own in columns)]
    return Table(title, heads, rows, b.periods[0].label, destination, notes)


def curve(rates: Quantity, unit: int = 0) -> list[Point]:
    return [Point(str(age), age.midpoint, cell) for age, cell in across_ages(rates, unit).items()]


def figure(
    message: Key, title: Key, lines: Sequence[Trace], period: Text = "", stacked: bool = False
) -> Figure | None:
    kind: Literal["stacks", "lines"] = "stacks" if stacked else "lines"
    return drawable(Figure(message, title, kind, lines, PER_1000_WOMEN, AGE_OF_WOMEN, period))
