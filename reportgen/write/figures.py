"""Draws the report's figures with matplotlib."""

import math
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

import matplotlib
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from reportgen.base.keys import Key
from reportgen.write import theme
from reportgen.write.plots import NAMED_MOST, Marks, Plot, apart

WIDTH = 6.5  # inches
_STYLE: dict[Any, Any] = {
    "font.family": theme.FAMILY,
    "font.size": 9,
    "text.parse_math": False,
    "text.color": theme.INK,
    "axes.edgecolor": theme.GREY,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.labelcolor": theme.GREY,
    "xtick.color": theme.GREY,
    "ytick.color": theme.GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.major.pad": 5,
    "grid.color": theme.GRID,
    "grid.linewidth": 0.6,
    "axes.facecolor": "none",
    "svg.fonttype": "none",
    "svg.hashsalt": "reportgen",
}
_XLINK = "{http://www.w3.org/1999/xlink}href"
_TICKS = MaxNLocator(7, steps=[1, 2, 5, 10])
# One style means one thing, in every chart.
_LINES: dict[str, dict[str, Any]] = {
    "main": {"linewidth": 1.9, "zorder": 4},
    "other": {"linewidth": 1.3},
    "registered": {"linewidth": 1.3, "linestyle": (0, (4, 2))},
    "reference": {"linewidth": 0.9, "linestyle": (0, (1, 1.6))},
    "marks": {"linestyle": "", "marker": "D", "markersize": 4.5, "zorder": 5},
}


@contextmanager
def house_style() -> Iterator[None]:
    if all(font.name != theme.FAMILY for font in font_manager.fontManager.ttflist):
        font_manager.fontManager.addfont(theme.FACES[400])
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the build reports these itself
        yield


def draw(plot: Plot) -> Canvas:
    """Call it, and the one below, inside `house_style`."""
    count = len({x for trace in plot.traces for x in trace.x})
    if plot.kind == "dots" and count <= NAMED_MOST:
        return _named_dots(plot, count)
    labelled = plot.over_time or plot.kind == "dots" or len(plot.traces) > 1
    largest = max(y for trace in plot.traces for y in trace.y if not math.isnan(y))
    left = max(0.45, 0.12 + 0.062 * len(f"{largest * 1.3:,.0f}"))
    canvas, axes = _axes(
        plot.height,
        left,
        1.3 if labelled else 0.1,
        0.24 if plot.over_time else 0.44,
    )
    ends = {"lines": _lines, "columns": _columns, "stacks": _columns, "dots": _many_dots}[
        plot.kind
    ](axes, plot)
    if plot.kind != "dots":
        top = plot.floor + (axes.dataLim.y1 - plot.floor) * (1.02 if plot.over_time else 1.08)
        axes.set_ylim(plot.floor, _TICKS.tick_values(plot.floor, top or 1)[-1])
    _number_axis(axes.yaxis, axes.get_ylim())
    canvas.text(0.002, 1 - 0.04 / canvas.get_figheight(), plot.unit, va="top", color=theme.GREY)
    if plot.kind != "dots":
        _label_points(axes, plot)
    _shade_the_provisional(axes, plot)
    if ends:
        _label_ends(axes, ends)
    return canvas


def scrap() -> str:
    with house_style():
        return as_svg(_axes(1, 0.5, 0.5, 0.3)[0], "")


def as_svg(canvas: Canvas, description: str) -> str:
    canvas.savefig(
        drawn := BytesIO(),
        format="svg",
        metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")),
    )
    svg = ElementTree.fromstring(drawn.getvalue())
    title = ElementTree.Element("title")
    title.text = description
    svg[:] = [title, *_flattened(svg)]
    svg.attrib |= {"xmlns": "http://www.w3.org/2000/svg", "role": "img"}
    return ElementTree.tostring(svg, "unicode")


def _flattened(parent: ElementTree.Element) -> Iterator[ElementTree.Element]:
    """Its elements as a page holds them: with no namespaces, style sheet or groups that do nothing.

    That leaves a third as many, and so makes the PDF quicker to draw.
    """
    parent.tag = parent.tag.rpartition("}")[2]
    for own in parent:
        own[:], own.tail = [*_flattened(own)], None
        if link := own.attrib.pop(_XLINK, None):
            own.set("href", link)
        # A strict content security policy allows attributes, and no styles.
        for rule in filter(str.strip, own.attrib.pop("style", "").split(";")):
            name, _, value = rule.partition(":")
            own.set(name.strip(), value.strip())
        if own.tag == "g" and not own.attrib.keys() - {"id"}:
            yield from own
        elif own.tag != "style":
            yield own


def _axes(height: float, left: float, right: float, bottom: float) -> tuple[Canvas, Axes]:
    canvas = Canvas((WIDTH, height), frameon=False)
    axes = canvas.add_axes(
        (left / WIDTH, bottom / height, 1 - (left + right) / WIDTH, 1 - (bottom + 0.3) / height)
    )
    axes.spines[["top", "right", "left"]].set_visible(False)
    return canvas, axes


def _number_axis(axis: Any, limits: tuple[float, float]) -> None:  # noqa: ANN401
    ticks = [tick for tick in _TICKS.tick_values(*limits) if limits[0] <= tick <= limits[1]]
    first, second, *_ = _TICKS.tick_values(*limits)
    decimals = max(0, -math.floor(math.log10(second - first) + 1e-9))
    axis.set_ticks(ticks)
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.{decimals}f}"))
    axis.grid(True, clip_on=False)


def _label_points(axes: Axes, plot: Plot) -> None:
    """Labels as many points as have room, always with the last."""
    own = [trace for trace in plot.traces if trace.role not in ("marks", "reference")]
    labels = {
        x: label
        for trace in (own if plot.over_time else own[:1])
        for x, label in zip(trace.x, trace.labels, strict=True)
    }
    left, right = axes.get_xlim()
    per_inch = (right - left) / (axes.get_position().width * WIDTH)
    ticks: list[float] = []
    for x in sorted(labels, reverse=True):
        if (
            not ticks
            or ticks[-1] - x >= (0.031 * len(labels[x] + labels[ticks[-1]]) + 0.09) * per_inch
        ):
            ticks.append(x)
    axes.set_xticks(ticks, [labels[x] for x in ticks])
    if not plot.over_time:
        axes.set_xlabel(plot.across)


def _shade_the_provisional(axes: Axes, plot: Plot) -> None:
    """Or else the births that are still to be registered would look like a fall."""
    if not plot.provisional:
        return
    left, right = axes.get_xlim()
    for x in plot.provisional:
        axes.axvspan(x - 0.5, x + 0.5, color="#f1f2f3", linewidth=0, zorder=0, antialiased=False)
    axes.set_xlim(left, right)
    end, above = min(max(plot.provisional) + 0.5, right), axes.get_xaxis_transform()
    axes.text(end, 1.02, plot.provisional_label, transform=above, ha="right", color=theme.GREY)


End = tuple[float, str, str]  # height, label, colour


def _key_corner(axes: Axes) -> tuple[float, float]:
    """The figure's right edge, a little above the axes."""
    box = axes.get_position()
    return (1 - box.x0) / box.width, 1.05


def _line(axes: Axes, trace: Marks) -> Line2D:
    style = _LINES[trace.role]
    has_gaps = any(map(math.isnan, trace.y)) or len(trace.x) == 1
    is_sparse = len(trace.x) <= 15 and any(b - a > 1 for a, b in pairwise(trace.x))
    if trace.role != "marks" and (has_gaps or (trace.role == "main" and is_sparse)):
        style = style | {"marker": "o", "markersize": 3}
    (line,) = axes.plot(trace.x, trace.y, color=trace.colour, clip_on=False, **style)
    if few := [(x, y) for x, y, own in zip(trace.x, trace.y, trace.unreliable, strict=True) if own]:
        hollow: dict[str, Any] = {
            "markersize": 3.5,
            "markerfacecolor": "white",
            "markeredgewidth": 0.8,
        }
        axes.plot(
            *zip(*few, strict=True), "s", color=trace.colour, clip_on=False, zorder=5, **hollow
        )
    if trace.lower:
        pale = theme.tint(trace.colour, 0.2)
        axes.fill_between(trace.x, trace.lower, trace.upper, color=pale, linewidth=0)
    return line


def _lines(axes: Axes, plot: Plot) -> list[End]:
    """Age curves all end near zero, and marks have no line, so a key tells those apart."""
    lines = [(trace, _line(axes, trace)) for trace in plot.traces]
    axes.margins(x=0.025, y=0.12)
    if plot.over_time:
        if keyed := [(trace.label, line) for trace, line in lines if trace.role == "marks"]:
            names, handles = zip(*keyed, strict=True)
            axes.legend(handles, names, frameon=False, handlelength=1, loc="lower left")
        named = (trace for trace in plot.traces if trace.role != "marks")
        return [(trace.y[trace.last], trace.with_last, trace.colour) for trace in named]
    first, top = plot.traces[0], plot.traces[0].highest
    axes.annotate(
        first.shown[top],
        (first.x[top], first.y[top]),
        (0, -13 if plot.is_topped else 4),
        textcoords="offset points",
        ha="center",
        color=first.colour,
    )
    if plot.traces[1:]:
        names = tuple(textwrap.fill(_shortened(trace.label, 60), 30) for trace in plot.traces)
        place: dict[str, Any] = {"loc": "upper right", "bbox_to_anchor": _key_corner(axes)}
        axes.legend([line for _, line in lines], names, frameon=False, **place)
    return []


def _columns(axes: Axes, plot: Plot) -> list[End]:
    first = plot.traces[0]
    width = 0.72 * min(b - a for a, b in zip(first.x, [*first.x[1:], math.inf], strict=True))
    base, bars = [0.0] * len(first.x), []
    for trace in plot.traces:
        bars.append(axes.bar(trace.x, trace.y, width, base, color=trace.colour))
        base = [below + (0 if math.isnan(y) else y) for below, y in zip(base, trace.y, strict=True)]
    if len(bars) > 1:
        axes.legend(
            bars[::-1],
            [textwrap.fill(trace.label, 16) for trace in plot.traces[::-1]],
            frameon=False,
            loc="upper right",
            bbox_to_anchor=_key_corner(axes),
        )
    else:
        axes.bar_label(bars[0], first.shown, padding=2, fontsize=8)
    axes.update_datalim([(first.x[0] - width / 2, 0), (first.x[-1] + width / 2, 0)])  # if not drawn
    axes.margins(y=0.12)
    return []


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _named_dots(plot: Plot, count: int) -> Canvas:
    dots = [trace for trace in plot.traces if trace.role != "reference"]
    names = {x: _shortened(label, 42) for s in dots for x, label in zip(s.x, s.labels, strict=True)}
    left = 0.2 + max(
        sum(0.075 if c.isupper() or not c.isascii() else 0.058 for c in name)
        for name in names.values()
    )
    canvas, axes = _axes(0.8 + 0.185 * count, left, 0.55, 0.44)
    for trace in plot.traces:
        if trace.role == "reference":
            axes.axvline(trace.y[0], color=trace.colour, **_LINES["reference"])
            axes.text(
                trace.y[0],
                1.0,
                trace.with_last,
                transform=axes.get_xaxis_transform(),
                ha="center",
                va="bottom",
                color=theme.GREY,
            )
            continue
        colour = trace.colour
        if trace.lower:
            axes.hlines(
                trace.x, trace.lower, trace.upper, color=theme.tint(colour, 0.5), linewidth=1.6
            )
        axes.plot(trace.y, trace.x, "o", color=colour, markersize=4.5, clip_on=False)
        for x, shown in zip(trace.x, trace.shown, strict=True):
            axes.text(
                1 + 0.5 / (WIDTH - left - 0.55),
                x,
                shown,
                transform=axes.get_yaxis_transform(),
                ha="right",
                va="center",
            )
    axes.set_yticks(list(names), list(names.values()), color=theme.INK)
    axes.set_ylim(count - 0.4, -0.6)
    axes.set_xlim(max(0, axes.get_xlim()[0]), None)
    _number_axis(axes.xaxis, axes.get_xlim())
    axes.set_xlabel(plot.unit)
    return canvas


def _many_dots(axes: Axes, plot: Plot) -> list[End]:
    """Too many to name: all are drawn in rank order, and the ends are named."""
    dots = [trace for trace in plot.traces if trace.role != "reference"]
    for trace in dots:
        colour = trace.colour
        if trace.lower:
            axes.vlines(
                trace.x, trace.lower, trace.upper, color=theme.tint(colour, 0.3), linewidth=0.7
            )
        axes.plot(trace.x, trace.y, "o", color=colour, markersize=1.8)
    ranked = sorted(
        (x, y, f"{_shortened(label, 34)}: {shown}")
        for s in dots
        for x, y, label, shown in zip(s.x, s.y, s.labels, s.shown, strict=True)
    )
    axes.annotate(
        ranked[0][2],
        ranked[0][:2],
        (8, 0),
        textcoords="offset points",
        va="center",
        color=dots[0].colour,
    )
    axes.set_xticks([])
    axes.set_xlabel(str(Key("label.ranked", across=plot.across, count=len(ranked))))
    axes.margins(x=0.01)
    ends = [(ranked[-1][1], ranked[-1][2], dots[0].colour)]
    for trace in (trace for trace in plot.traces if trace.role == "reference"):
        axes.axhline(trace.y[0], color=trace.colour, **_LINES["reference"])
        ends.append((trace.y[0], trace.with_last, theme.GREY))
    return ends


def _label_ends(axes: Axes, ends: Sequence[End]) -> None:
    """Names each line at its right end, moved apart where they would collide."""
    low, high = axes.get_ylim()
    line = 0.15 / (axes.get_position().height * axes.figure.bbox.height / axes.figure.dpi)
    texts = [textwrap.fill(label, 19) for _, label, _ in ends]
    wanted = [(y - low) / (high - low) for y, _, _ in ends]
    middles = apart(wanted, [line * (text.count("\n") + 1) for text in texts])
    for middle, text, (*_, colour) in zip(middles, texts, ends, strict=True):
        ink = theme.legible(colour)
        axes.text(
            1.012, middle, text, transform=axes.transAxes, va="center", color=ink, linespacing=1
        )
