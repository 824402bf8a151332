"""Tables and figures that run across the periods."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.language import round_steps
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures.rates import births, mean_age
from reportgen.calculate.results import QuantityOf
from reportgen.report.footnotes import marked
from reportgen.report.model import (
    MARKS_HEAD,
    NOT_AVAILABLE,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Point,
    Table,
    Text,
    Trace,
    span,
)
from reportgen.report.parts import drawable
from reportgen.story.cells import Cell
from reportgen.story.facts import Facts
from reportgen.story.figures import Dated

LEAST_POINTS = 3  # a sentence says all that two do
# Of an axis, as a share of the highest figure. A closer view would make a small change look large.
_LEAST_HEIGHT, _MOST_HEIGHT = 0.25, 0.6
_THINNEST = 0.04  # of a chart's height


class TimeColumn(NamedTuple):
    head: Text
    cells: dict[Period, Cell]


def column(head: Text, figures: Iterable[Dated]) -> TimeColumn:
    return TimeColumn(head, {own.period: own.cell for own in figures})


def beside(facts: Facts, head: Text, step: QuantityOf, figures: Sequence[Dated]) -> TimeColumn:
    """A step that is no measure, in the periods of these figures."""
    known = facts.results.known(step)
    found = {own.period: known[own.period] for own in figures if own.period in known}
    return TimeColumn(head, {p: Cell(batch.quantity, unit) for p, (batch, unit) in found.items()})


def head_of(measure: Measure) -> Key:
    """A measure's name, short enough for a narrow column."""
    short = {births: Key("label.births"), mean_age: Key("column.mean_age")}
    return Key("label.name", of=short.get(measure.registered, measure.key))


def with_marks(head: Text, figures: Sequence[Dated], limits: bool = False) -> Iterator[TimeColumn]:
    """A measure's column, a mark where any figure rests on few births, and perhaps its limits."""
    yield column(head, figures)
    if any(own.unreliable for own in figures):
        yield TimeColumn(MARKS_HEAD.text, {own.period: own.mark for own in figures if own.mark})
    for end, code in enumerate(("column.lower_limit", "column.upper_limit") if limits else ()):
        yield TimeColumn(Key(code), {own.period: own.limits[end] for own in figures if own.limits})


def table(title: Key, columns: Sequence[TimeColumn], *notes: Key, latest: int = 0) -> Table | None:
    """None unless there are two periods to show. `latest` keeps only so many."""
    columns = [own for own in columns if own.cells]
    every = {period for own in columns for period in own.cells}
    periods = sorted(every, key=lambda period: (period.end, -period.start))[-latest:]
    if len(periods) < 2:
        return None
    rows: list[list[Content]] = []
    for period in periods:
        cells = [own.cells.get(period) for own in columns]
        name = marked(period.label, filter(None, cells))
        rows.append([name, *(cell or NOT_AVAILABLE for cell in cells)])
    heads = [ColumnHead(Key("label.period"), words=True), *(ColumnHead(c.head) for c in columns)]
    return Table(title, heads, rows, span([own.label for own in periods]), notes=notes)


def points(facts: Facts, figures: Sequence[Dated], limits: bool = False) -> list[Point]:
    """From the first to the last, with a gap for a period that has counts but no figure."""
    found = {own.period: own for own in figures}
    if not found:
        return []
    first, last = min(found), max(found)
    gaps = [
        period
        for period in facts.results.periods
        if first < period < last
        and period.years == last.years
        and not (last.start - period.start) % last.years
    ]
    return [
        Point(p.label, p.midpoint, own.cell, own.limits if limits else None, own.unreliable)
        if (own := found.get(p))
        else Point(p.label, p.midpoint, None)
        for p in sorted({*found, *gaps})
    ]


def level(label: Text, cell: Cell, across: Sequence[Point]) -> Trace:
    """A line of reference across the same points."""
    return Trace(label, [Point(point.label, point.x, cell) for point in across], "reference")


def figure(
    message: Key | None, title: Key, lines: Sequence[Trace], unit: Key, closely: bool = False
) -> Figure | None:
    """None if it has too few periods. With no message, it is for the workbook alone.

    `closely` is for a change that is beyond chance: its axis need not start at zero.
    """
    own = {point.x: point.label for trace in lines if trace.is_a_line for point in trace.known()}
    if len(own) < LEAST_POINTS:
        return None
    periods, across = span([own[x] for x in sorted(own)]), Key("label.period")
    floor = _floor(lines) if closely else 0
    lines = [_without_hidden_limits(trace, floor) for trace in lines]
    notes = [Key("footnote.not_from_zero")] if floor else []
    made = Figure(
        message or title, title, "lines", lines, unit, across, periods, notes, True, floor
    )
    return drawable(made if message else replace(made, destination=Destination.WORKBOOK))


def _without_hidden_limits(trace: Trace, floor: float) -> Trace:
    """The line itself would cover the intervals of a large population."""
    known = trace.known()
    height = max((cell.number for cell in known.values()), default=floor) - floor
    limits = (point.limits for point in known if point.limits)
    if any(upper.number - lower.number > _THINNEST * height for lower, upper in limits):
        return trace
    return trace._replace(points=[point._replace(limits=None) for point in trace.points])


def _floor(lines: Sequence[Trace]) -> float:
    """A round number well below the figures, or zero if that is not far off."""
    points = [point for trace in lines for point in trace.known()]
    cells = [
        own for point in points for own in (point.cell, *(point.limits or ())) if own and own.known
    ]
    low, high = (pick(cell.number for cell in cells) for pick in (min, max))
    height = max(1.25 * (high - low), _LEAST_HEIGHT * high)
    if height >= _MOST_HEIGHT * high:
        return 0
    step = next(round_steps(height / 6))
    return round(math.floor((high - height) / step) * step, 10)
