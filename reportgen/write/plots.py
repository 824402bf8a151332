"""A figure as plain numbers and words, from which any writer or process can draw it."""

import math
from typing import TYPE_CHECKING, NamedTuple

from reportgen.base.keys import Key
from reportgen.write import theme

if TYPE_CHECKING:
    from reportgen.report.model import Figure, Point, Trace

NAMED_MOST = 40  # categories in a dot plot that each get a label


class Marks(NamedTuple):
    """One trace: a line, a set of columns or a set of dots."""

    label: str
    role: str
    colour: str
    x: list[float]
    labels: list[str]
    y: list[float]
    shown: list[str]
    lower: list[float]
    upper: list[float]
    unreliable: list[bool]
    decimals: int
    with_last: str  # its label, with its last figure

    @property
    def last(self) -> int:
        """The position of its last figure."""
        return max(i for i, y in enumerate(self.y) if not math.isnan(y))


class Plot(NamedTuple):
    kind: str
    traces: list[Marks]
    unit: str
    across: str
    over_time: bool
    description: str
    provisional: list[float]  # the places in time whose figures are
    provisional_label: str


def colours_of(figure: "Figure", accent: str) -> list[str]:
    """Lines over time are named at their ends. Others have a key, and so differ in shade."""
    roles = [trace.role for trace in figure.traces]
    if figure.kind == "stacks":
        return [accent if role == "main" else theme.tint(accent, 0.35) for role in roles]
    return [
        theme.colour_of(role, accent, 0 if figure.over_time else roles[:i].count("other"))
        for i, role in enumerate(roles)
    ]


def plot_of(figure: "Figure", accent: str) -> Plot:
    pairs = zip(figure.traces, colours_of(figure, accent), strict=True)
    points = figure.traces[0].known() if figure.over_time else {}
    return Plot(
        figure.kind,
        [_marks(figure, trace, colour) for trace, colour in pairs],
        unit=str(figure.unit),
        across=str(figure.across),
        over_time=figure.over_time,
        description=str(figure.description),
        provisional=[point.x for point, cell in points.items() if cell.provisional],
        provisional_label=f"{Key('label.provisional'):capital}",
    )


def _marks(figure: "Figure", trace: "Trace", colour: str) -> Marks:
    points, last = trace.points, [*trace.known().values()][-1]
    limits = [point.limits for point in points] if any(point.limits for point in points) else []

    def name(point: "Point") -> str:
        is_marked = figure.kind == "dots" and point.unreliable
        return str(Key("label.marked", case="u", name=point.label) if is_marked else point.label)

    return Marks(
        str(trace.label),
        trace.role,
        colour,
        x=[point.x for point in points],
        labels=[*map(name, points)],
        y=[point.cell.number if point.cell else math.nan for point in points],
        shown=[str(point.cell or "") for point in points],
        lower=[pair[0].number if pair else math.nan for pair in limits],
        upper=[pair[1].number if pair else math.nan for pair in limits],
        unreliable=[point.unreliable for point in points],
        decimals=last.quantity.decimals,
        with_last=str(Key("label.last_value", name=trace.label, value=last)),
    )
