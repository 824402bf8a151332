"""Tables and figures that run across the periods."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.base.ages import Age
from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.rates import births, mean_age
from reportgen.calculate.reliability import FEW, reliability
from reportgen.formula.expression import adjusted_if
from reportgen.report.cells import Cell
from reportgen.report.facts import Facts
from reportgen.report.footnotes import marked
from reportgen.report.model import (
    NOT_AVAILABLE,
    ColumnHead,
    Content,
    Figure,
    Point,
    Table,
    Text,
    Trace,
    span,
)
from reportgen.report.parts import drawable


class TimeColumn(NamedTuple):
    head: Text
    cells: dict[Text, Cell]  # by the label of the period


def column(head: Text, points: Sequence[Point]) -> TimeColumn:
    return TimeColumn(head, {point.label: point.cell for point in points if point.cell})


def head_of(measure: Measure) -> Key:
    """A measure's name, short enough for a narrow column."""
    short = {births: Key("label.births"), mean_age: Key("column.mean_age")}
    key = short.get(measure.registered, measure.key)
    return Key("label.name", of=adjusted_if(measure.adjusting, key))


def with_limits(
    facts: Facts, measure: Measure, head: Key, age: Age | None = None
) -> Iterator[TimeColumn]:
    """A measure's column, its limits, and a mark where any figure rests on few births."""
    points = facts.points(measure, age)
    yield (values := column(head, points))
    yield TimeColumn(Key("column.lower_limit"), {p.label: p.limits[0] for p in points if p.limits})
    yield TimeColumn(Key("column.upper_limit"), {p.label: p.limits[1] for p in points if p.limits})
    marks: dict[Text, Cell] = {}
    for period, (batch, unit) in facts.results.known(measure).items():
        if (cell := values.cells.get(period.label)) and (limits := interval(batch.basis, measure)):
            marks[period.label] = Cell(reliability(batch.basis, limits.observed), unit, cell.age)
    if any(mark.word is FEW for mark in marks.values()):
        yield TimeColumn(Key("column.note"), marks)


def table(
    facts: Facts, title: Key, columns: Sequence[TimeColumn], *notes: Key, latest: int = 0
) -> Table | None:
    """None unless there are two periods to show. `latest` keeps only so many."""
    columns = [own for own in columns if own.cells]
    labels = [period.label for period in facts.results.periods]
    periods = [label for label in labels if any(label in own.cells for own in columns)][-latest:]
    if len(periods) < 2:
        return None
    rows: list[list[Content]] = []
    for period in periods:
        cells = [own.cells.get(period) for own in columns]
        name = marked(period, filter(None, cells))
        rows.append([name, *(cell or NOT_AVAILABLE for cell in cells)])
    heads = [ColumnHead(Key("label.period"), words=True), *(ColumnHead(c.head) for c in columns)]
    return Table(title, heads, rows, span(periods), notes=notes)


def traces(facts: Facts, measure: Measure, label: Text, age: Age | None = None) -> list[Trace]:
    """The measure over time; where it is also adjusted, that leads."""
    registered = facts.points(measure, age)
    adjusted = facts.points(measure.adjusted, age) if measure.adjusted else []
    if not adjusted:
        return [Trace(label, registered)]
    return [
        Trace(Key("column.adjusted"), adjusted),
        Trace(Key("column.registered"), without_limits(registered), "other"),
    ]


def without_limits(points: Sequence[Point]) -> list[Point]:
    return [point._replace(limits=None) for point in points]


def level(label: Key, cell: Cell, points: Sequence[Point]) -> Trace:
    """A line of reference across the same points."""
    return Trace(label, [Point(point.label, point.x, cell) for point in points], "reference")


def figure(title: Key, lines: Sequence[Trace], unit: Key, from_zero: bool = True) -> Figure | None:
    own = {p.x: p.label for trace in lines if trace.role in ("main", "other") for p in trace.points}
    if not own:
        return None
    notes = []
    if any(point.limits and point.limits[0].known for trace in lines for point in trace.points):
        notes.append(Key("footnote.shading"))
    if not from_zero:
        notes.append(Key("footnote.not_from_zero"))
    periods, across = span([own[x] for x in sorted(own)]), Key("label.period")
    return drawable(
        Figure(title, "lines", lines, unit, across, periods, notes, from_zero, over_time=True)
    )
