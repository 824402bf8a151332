"""A figure as the columns of a sheet and the series of a native chart."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.language import round_steps
from reportgen.base.places import column_letters
from reportgen.write import theme
from reportgen.write.plots import NAMED_MOST, Marks, Plot, apart

SHEET = "Sheet1"
DRAWN_HEIGHT = 0.84  # of a chart over time, between its axis and its top
_LINE_OF_TEXT, _LETTER, _WIDTH = 0.15, 0.06, 6.5  # inches
_LETTERS_ON_AN_AXIS = 56


class Column(NamedTuple):
    position: int
    head: str
    values: Sequence[str | float | None]

    @property
    def top(self) -> str:
        return f"{SHEET}!${column_letters(self.position + 1)}$1"

    @property
    def cells(self) -> str:
        letter = column_letters(self.position + 1)
        return f"{SHEET}!${letter}$2:${letter}${len(self.values) + 1}"


class Label(NamedTuple):
    """It shows the series' own name and figure, and so follows an edit."""

    position: str  # as DrawingML names them
    colour: str
    place: int | None = None  # of the one point that has it
    with_name: bool = False
    with_value: bool = True
    drop: float = 0  # as a share of the chart's height, to keep clear of another


class Series(NamedTuple):
    trace: Marks
    column: Column
    limits: tuple[Column, ...]  # how far the lower and the upper lie from each figure
    label: Label | None
    marker: str
    unreliable: list[int]
    number_format: str


class Chart:
    """A dot plot becomes bars, which Word can draw and edit, with a last bar for its level."""

    def __init__(self, plot: Plot) -> None:
        self.plot, self.traces = plot, [*plot.traces]
        if plot.kind == "dots" and (level := plot.traces[-1]).role == "reference":
            alone = {
                "x": [math.inf],
                "labels": [level.label],
                "y": level.y[:1],
                "unreliable": [False],
            }
            self.traces[-1] = level._replace(**alone)  # type: ignore[arg-type]
        listed = sorted({x for trace in self.traces for x in trace.x})
        self.x = _evenly(listed) if plot.over_time else listed
        self.is_sideways = plot.kind == "dots" and len(plot.traces[0].x) <= NAMED_MOST
        self.has_key = len(self.traces) > 1 and not plot.over_time and plot.kind != "dots"
        # An empty cell is either a gap or a year between, and a chart treats them all alike.
        self.has_gaps = len(self.x) == len(self.traces[0].x)

    @property
    def height(self) -> float:
        """In inches."""
        return 0.7 + 0.2 * len(self.x) if self.is_sideways else self.plot.height

    @cached_property
    def places(self) -> Column:
        drawn = (trace for trace in reversed(self.traces) if trace.role != "marks")
        names = {x: name for own in drawn for x, name in zip(own.x, own.labels, strict=True)}
        for x in self.plot.provisional:
            names[x] = str(Key("label.marked", case="p", name=names[x]))
        return Column(
            0, self.plot.across, [names[x] if x in names else str(int(x)) for x in self.x]
        )

    @cached_property
    def series(self) -> list[Series]:
        return [self._series(trace, position) for position, trace in enumerate(self.traces, 1)]

    @property
    def columns(self) -> list[Column]:
        return [self.places, *(own.column for own in self.series), *self.series[0].limits]

    @property
    def labels_every(self) -> int:
        letters = max(len(str(name)) for name in self.places.values) * len(self.x)
        room = _LETTERS_ON_AN_AXIS if self.plot.over_time else 1.5 * _LETTERS_ON_AN_AXIS
        return 1 if self.is_sideways else math.ceil(letters / room)

    @property
    def room_for_lines(self) -> float:
        """As a share of the width."""
        longest = max(len(trace.with_last) for trace in self.traces if trace.role != "marks")
        return round(0.86 - longest * _LETTER / _WIDTH, 3)

    @cached_property
    def step(self) -> float:
        """Between its gridlines. They start from the floor, and so must divide it."""
        floor = self.plot.floor
        steps = [*islice(round_steps((self._highest - floor) / 8 or 1), 2)]
        return next((own for own in steps if round(floor / own, 6).is_integer()), steps[0])

    @property
    def ceiling(self) -> float | None:
        """Left to the program, but for a chart with intervals, which LibreOffice would cut off."""
        top = math.ceil(self._highest / self.step) * self.step
        return round(top, 6) if self.series[0].limits else None

    @property
    def axis_format(self) -> str:
        return _number_format(max(0, -math.floor(math.log10(self.step))))

    @cached_property
    def _highest(self) -> float:
        return max(y for own in self.traces for y in (*own.y, *own.upper) if not math.isnan(y))

    def _column(self, position: int, head: object, trace: Marks, values: list[float]) -> Column:
        found = {x: y for x, y in zip(trace.x, values, strict=True) if not math.isnan(y)}
        return Column(position, str(head), [found.get(x) for x in self.x])

    def _series(self, trace: Marks, position: int) -> Series:
        column, limits = self._column(position, trace.label, trace, trace.y), []
        if position == 1 and trace.lower:
            ends = {Key("column.to_lower"): trace.lower, Key("column.to_upper"): trace.upper}
            for place, (head, own) in enumerate(ends.items(), len(self.traces) + 1):
                gaps = [abs(limit - y) for limit, y in zip(own, trace.y, strict=True)]
                limits.append(self._column(place, head, trace, gaps))
        is_broken = None in column.values and trace.role != "reference"
        return Series(
            trace,
            column,
            tuple(limits),
            self._label(trace),
            marker="diamond" if trace.role == "marks" else "circle" if is_broken else "none",
            unreliable=[
                self.x.index(x) for x, few in zip(trace.x, trace.unreliable, strict=True) if few
            ],
            number_format=_number_format(trace.decimals),
        )

    def _label(self, trace: Marks) -> Label | None:
        plot, ink = self.plot, theme.legible(trace.colour)
        if plot.kind == "columns":
            return Label("outEnd", theme.INK)
        if plot.kind != "lines":
            return Label("inBase", theme.INK) if self.is_sideways else None
        if not plot.over_time:
            top = self.x.index(trace.x[trace.highest])
            label = Label("b", ink, top, drop=0.04) if plot.is_topped else Label("t", ink, top)
            return label if trace is self.traces[0] else None
        last = self.x.index(trace.x[trace.last])
        if trace.role == "marks":
            return Label("b", ink, last, with_name=True, with_value=False)
        return Label("r", ink, last, with_name=True, drop=self._drops[self.traces.index(trace)])

    @cached_property
    def _drops(self) -> dict[int, float]:
        """The top of the axis is taken to be a tenth above the figures."""
        floor, named = self.plot.floor, [i for i, t in enumerate(self.traces) if t.role != "marks"]
        scale = DRAWN_HEIGHT / (1.1 * (self._highest - floor) or 1)
        wanted = [(self.traces[i].y[self.traces[i].last] - floor) * scale for i in named]
        given = apart(wanted, [_LINE_OF_TEXT / self.height] * len(wanted))
        return {i: round(a - b, 3) for i, a, b in zip(named, wanted, given, strict=True)}


def _number_format(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}".rstrip(".")


def _evenly(places: list[float]) -> list[float]:
    """With the years between, since an axis of categories takes no account of time."""
    gaps = [b - a for a, b in pairwise(places)]
    if not all(gap == round(gap) for gap in gaps):
        return places
    step = math.gcd(*map(round, gaps))
    return [places[0] + years for years in range(0, round(sum(gaps)) + 1, step)]
