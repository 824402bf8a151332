"""Tables and figures that run across the periods."""

from collections.abc import Sequence

from reportgen.base.ages import Age
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval, reliability
from reportgen.formula.spreadsheet import MISSING
from reportgen.report.draft import Draft
from reportgen.report.facts import twin
from reportgen.report.model import Cell, Entry, Figure, Heading, Point, Trace
from reportgen.report.workings import Sketch

Column = tuple[str, dict[str, Cell]]


def column(heading: str, points: Sequence[Point]) -> Column:
    return heading, {point.label: point.cell for point in points if point.cell}


def with_limits(d: Draft, measure: Measure, heading: str, age: Age | None = None) -> list[Column]:
    """A measure's column, its limits, and a mark where any figure rests on few births."""
    points = d.facts.points(measure, age)
    columns = [column(heading, points)]
    for i, name in enumerate(("Lower 95% limit", "Upper 95% limit")):
        columns.append((name, {point.label: point.limits[i] for point in points if point.limits}))
    marks = {}
    for period, (batch, unit) in d.results.known(measure).items():
        if (cell := columns[0][1].get(period.label)) and (limits := interval(batch.basis, measure)):
            marks[period.label] = Cell(reliability(batch.basis, limits.observed), unit, cell.age)
    return [*columns, *[("Note", marks)] * any(mark.number == 1 for mark in marks.values())]


def series_table(
    d: Draft, title: str, columns: Sequence[Column], unit: str = "", latest: int = 0
) -> Sketch | None:
    """None unless there are two periods to show."""
    columns = [(heading, cells) for heading, cells in columns if cells]
    periods = [p.label for p in d.results.periods if any(p.label in cells for _, cells in columns)][
        -latest:
    ]
    if len(periods) < 2:
        return None
    rows: list[list[Entry]] = []
    for period in periods:
        estimated = any(cells[period].estimated for _, cells in columns if period in cells)
        rows.append(
            [period + " (e)" * estimated, *(cells.get(period, MISSING) for _, cells in columns)]
        )
    headings = [Heading("Period", words=True), *(Heading(heading) for heading, _ in columns)]
    return Sketch(f"{title}, {periods[0]} to {periods[-1]}", headings, rows, notes=[unit])


def traces_of(d: Draft, measure: Measure, label: str, age: Age | None = None) -> list[Trace]:
    """The measure over time; where it is also adjusted, that leads."""
    plain, other = tuple(d.facts.points(measure, age)), twin(measure)
    adjusted = tuple(d.facts.points(other, age)) if other else ()
    if not adjusted:
        return [Trace(label, plain)]
    return [
        Trace("Adjusted", adjusted),
        Trace("Registered", tuple(p._replace(limits=None) for p in plain), "other"),
    ]


def level(label: str, cell: Cell, points: Sequence[Point]) -> Trace:
    """A line of reference across the same points."""
    return Trace(label, tuple(Point(point.label, point.x, cell) for point in points), "reference")


def trend(
    d: Draft, title: str, traces: Sequence[Trace], unit: str, from_zero: bool = True
) -> Figure | None:
    own = sorted({(p.x, p.label) for t in traces if t.role in ("main", "other") for p in t.points})
    if len(own) < 2 and not any(trace.role == "marks" for trace in traces) or not own:
        return None
    banded = any(
        point.limits and point.limits[0].known for trace in traces for point in trace.points
    )
    span = own[0][1] if len(own) == 1 else f"{own[0][1]} to {own[-1][1]}"
    note = "Shading shows the 95% interval." * banded + " The axis does not start at zero." * (
        not from_zero
    )
    return d.figure(f"{title}, {span}", "lines", traces, unit, "Period", note.strip(), from_zero)
