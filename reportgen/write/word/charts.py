"""Native charts, each with a workbook of its figures that Word opens for Edit Data."""

import math
import zipfile
from collections.abc import Callable
from datetime import datetime
from io import BytesIO
from itertools import pairwise
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from xlsxwriter import Workbook

from reportgen.base.keys import Key
from reportgen.base.places import column_letters
from reportgen.write import native, theme
from reportgen.write.archive import undated
from reportgen.write.plots import NAMED_MOST, Marks, Plot

_SHEET = "Sheet1"
_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_TEXT = {"name": theme.OFFICE_FONT, "size": 9, "color": theme.GREY, "bold": False}
_MOST_TICKS = 14
_EMU = 914_400  # to an inch

Column = list[str | float | None]  # its heading, and then a value for each place


def chart_run(document: Part, plot: Plot, number: int, width: int, made: datetime) -> str:
    """Adds the chart's parts to the document, and returns the run that shows it."""
    package, data = document.package, _Data.of(plot)
    figures = _workbook(data, made)
    with zipfile.ZipFile(
        BytesIO(_workbook(data, made, lambda book: _chart(book, plot, data)))
    ) as own:
        xml = own.read("xl/charts/chart1.xml").decode()
    start, end = xml.index("<c:printSettings>"), xml.index("</c:chartSpace>")
    link = '<c:externalData r:id="rId1"><c:autoUpdate val="0"/></c:externalData>'
    xml = xml[:start] + link + xml[end:]
    chart = Part(
        PackURI(f"/word/charts/chart{number}.xml"), CONTENT_TYPE.DML_CHART, xml.encode(), package
    )
    embedded = Part(
        PackURI(f"/word/embeddings/chart{number}.xlsx"), _WORKBOOK, undated(figures), package
    )
    chart.relate_to(embedded, RELATIONSHIP_TYPE.PACKAGE)
    relation = document.relate_to(chart, RELATIONSHIP_TYPE.CHART)
    return (
        f"<w:r><w:drawing><wp:inline {nsdecls('wp', 'a', 'c', 'r')}>"
        f'<wp:extent cx="{width}" cy="{round(_height(plot, data) * _EMU)}"/>'
        f'<wp:docPr id="{1000 + number}" name="Chart {number}" descr={quoteattr(plot.description)}/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
        f'<c:chart r:id="{relation}"/></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>'
    )


class _Data(NamedTuple):
    """The names of the places, each trace's figures, and then how far the limits lie from them."""

    places: list[float]
    columns: list[Column]
    traces: list[Marks]

    @classmethod
    def of(cls, plot: Plot) -> "_Data":
        traces = [own for own in plot.traces if plot.kind != "dots" or own.role != "reference"]
        names = {
            x: name for own in reversed(traces) for x, name in zip(own.x, own.labels, strict=True)
        }
        places = _evenly(sorted(names)) if plot.over_time else sorted(names)
        lines = {x for own in traces if own.role != "marks" for x in own.x}
        labels: Column = [plot.across]
        for x in places:
            name = names[x] if x in lines else str(math.floor(x))
            labels.append(
                str(Key("label.marked", case="p", name=name)) if x in plot.provisional else name
            )

        def column(head: str, trace: Marks, values: list[float]) -> Column:
            found = {x: y for x, y in zip(trace.x, values, strict=True) if not math.isnan(y)}
            return [head, *map(found.get, places)]

        columns = [labels, *(column(own.label, own, own.y) for own in traces)]
        if (first := traces[0]).lower:
            for code, limits in (
                ("column.to_lower", first.lower),
                ("column.to_upper", first.upper),
            ):
                gaps = [abs(limit - y) for limit, y in zip(limits, first.y, strict=True)]
                columns.append(column(str(Key(code)), first, gaps))
        return cls(places, columns, traces)

    def cells(self, column: int) -> list[str | int]:
        return [_SHEET, 1, column, len(self.places), column]


def _evenly(places: list[float]) -> list[float]:
    """With the years between, since an axis of categories takes no account of time."""
    gaps = [b - a for a, b in pairwise(places)]
    if not all(abs(gap - round(gap)) < 1e-6 for gap in gaps):
        return places
    step = math.gcd(*map(round, gaps))
    return [
        a + years
        for a, gap in zip(places, [*gaps, step], strict=True)
        for years in range(0, round(gap), step)
    ]


def _height(plot: Plot, data: _Data) -> float:
    """In inches."""
    if plot.kind == "dots" and len(data.places) <= NAMED_MOST:
        return 0.7 + 0.19 * len(data.places)
    return 3.0 if len(plot.traces) > 4 else 2.45


def _workbook(data: _Data, made: datetime, chart: Callable[[Any], Any] | None = None) -> bytes:
    book = Workbook(file := BytesIO(), {"in_memory": True})
    book.set_properties({"created": made})
    sheet = book.add_worksheet(_SHEET)
    sheet.set_column(0, len(data.columns), 16)
    for column, values in enumerate(data.columns):
        for row, value in enumerate(values):
            if value is not None:
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                write(row, column, value)
    if chart:
        sheet.insert_chart(0, 0, chart(book))
    book.close()
    return file.getvalue()


def _chart(book: Any, plot: Plot, data: _Data) -> Any:  # noqa: ANN401
    is_named = plot.kind == "dots" and len(data.places) <= NAMED_MOST
    kind = "line" if plot.kind == "lines" else "bar" if is_named else "column"
    is_stacked = plot.kind == "stacks"
    chart = book.add_chart({"type": kind} | ({"subtype": "stacked"} if is_stacked else {}))
    for column, trace in enumerate(data.traces, 1):
        chart.add_series(_series(plot, data, trace, column))
    highest = max(y for trace in data.traces for y in trace.y if not math.isnan(y))
    values = native.value_axis(plot.unit, highest) | {"name_font": _TEXT, "num_font": _TEXT}
    places = {
        "num_font": _TEXT | {"rotation": 360},
        "name_font": _TEXT,
        "line": {"color": theme.GREY},
    }
    places |= {"major_tick_mark": "none", "text_axis": True}
    if plot.over_time:
        widest = max(len(str(name)) for name in data.columns[0][1:])
        places["interval_unit"] = math.ceil(len(data.places) * widest / 4 / _MOST_TICKS)
    elif is_named:
        places |= {"reverse": True, "interval_unit": 1}
        values |= {"label_position": "high"}
    else:
        places |= {"name": plot.across, "label_position": "none" if plot.kind == "dots" else None}
    chart.set_x_axis(values if is_named else places)
    chart.set_y_axis(places if is_named else values)
    chart.set_title({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    has_key = len(data.traces) > 1 and not plot.over_time and plot.kind != "dots"
    chart.set_legend({"position": "right", "font": _TEXT} if has_key else {"none": True})
    if plot.over_time:  # room on the right for the names of the lines
        chart.set_plotarea({"layout": {"x": 0.11, "y": 0.04, "width": 0.69, "height": 0.83}})
    has_own_gaps = any(math.isnan(y) for trace in data.traces for y in trace.y)
    chart.show_blanks_as(
        "gap" if has_own_gaps and len(data.places) == len(data.traces[0].x) else "span"
    )
    return chart


def _series(plot: Plot, data: _Data, trace: Marks, column: int) -> native.Options:
    values = data.columns[column][1:]
    series = native.look(plot.kind, trace.role, trace.colour, has_gaps=None in values)
    series |= {
        "name": [_SHEET, 0, column],
        "categories": data.cells(0),
        "values": data.cells(column),
    }
    series["values_data"] = values
    ink = theme.legible(trace.colour)
    labels = {"value": True, "num_format": f"#,##0.{'0' * trace.decimals}".rstrip(".")}
    labels["font"] = _TEXT | {"color": ink}
    if plot.kind == "lines":
        known = [i for i, value in enumerate(values) if value is not None]
        chosen = known[-1] if plot.over_time else max(known, key=lambda i: values[i] or 0)
        labels["custom"] = [None if i == chosen else {"delete": True} for i in range(len(values))]
        is_at_the_end = plot.over_time and trace.role != "marks"
        labels |= {"position": "right" if is_at_the_end else "above", "series_name": plot.over_time}
        if plot.over_time or column == 1:
            series["data_labels"] = labels | {"separator": " ", "value": trace.role != "marks"}
    elif plot.kind == "dots":
        series["overlap"] = 100
        if len(data.places) <= NAMED_MOST:
            series["data_labels"] = labels | {
                "position": "inside_base",
                "font": _TEXT | {"color": "#ffffff"},
            }
    elif plot.kind == "columns":
        series["data_labels"] = labels | {"position": "outside_end"}
    if column == 1 and trace.lower:
        series |= _limits(plot, data, trace)
    return series


def _limits(plot: Plot, data: _Data, trace: Marks) -> native.Options:
    """As error bars. On a line they are wide and pale, like the shading in the PDF."""
    is_a_line, below = plot.kind == "lines", len(data.columns) - 2
    line = {"color": theme.INK, "width": 0.75}
    if is_a_line:
        line = {"color": trace.colour, "width": min(6, 300 / len(data.places)), "transparency": 75}
    bars = {"type": "custom", "end_style": 0, "line": line}
    for side, column in (("minus", below), ("plus", below + 1)):
        letter = column_letters(column + 1)
        bars[f"{side}_values"] = f"={_SHEET}!${letter}$2:${letter}${len(data.places) + 1}"
        bars[f"{side}_data"] = data.columns[column][1:]
    is_across = plot.kind == "dots" and len(data.places) <= NAMED_MOST
    return {"x_error_bars" if is_across else "y_error_bars": bars}
