"""Native charts, each with the table of its figures."""

from collections.abc import Sequence
from typing import Any

from reportgen.base.keys import Key
from reportgen.report.model import ColumnHead, Exhibit, Figure, Point, Trace
from reportgen.story.cells import Cell
from reportgen.write import theme
from reportgen.write.plots import NAMED_MOST, colours_of
from reportgen.write.workbook.addresses import address, between
from reportgen.write.workbook.sheets import Sheet
from reportgen.write.workbook.tables import Placed, Tables, heading

_CHART_ROWS = 16
_OF_THE_DRAFT_ALONE = ("footnote.intervals", "footnote.some_unreliable", "footnote.not_from_zero")
_TIED_TO = 10  # decimals, so that no program takes equal figures for unequal


class Charts:
    def __init__(self, book: Any, tables: Tables) -> None:  # noqa: ANN401
        self.book, self.tables = book, tables

    def lay_out(self, figure: Figure, after: Exhibit | None) -> None:
        """`after` is what stands above it, whose cells it draws if they are all that it needs."""
        placed = self.tables.start(figure)
        sheet, top = placed.sheet, placed.sheet.row
        sheet.row += _CHART_ROWS
        above = after and self._drawn_from(self.tables.placed[after], figure)
        if above:
            series = above
        elif figure.kind == "dots":
            series = self._ranked(placed, figure)
        else:
            series = self._listed(placed, figure)
        kind = Key("label.kind_of_figure", case="lines" if figure.kind == "lines" else "columns")
        description = Key("workbook.chart", kind=kind, caption=figure.caption)
        options = {"description": str(description), "object_position": 2}
        sheet.cells.insert_chart(top, 0, self._chart(sheet, figure, series), options)
        sheet.reach(90)
        self.tables.link_columns(placed)
        placed.bottom = sheet.row - 1
        notes = (note for note in figure.notes if note.code not in _OF_THE_DRAFT_ALONE)
        sheet.line("" if above else " ".join(map(str, notes)), "note")
        sheet.row += 1

    def _drawn_from(self, table: Placed, figure: Figure) -> list[dict[str, object]] | None:
        """A chart would draw the text of a gap as zero, so one with a gap needs cells of its own."""
        trace, *others = figure.traces
        places = {slot.cell: (slot.row, slot.column) for slot in table.slots}
        cells = [cell for cell in trace.known().values() if cell in places]
        if others or figure.kind == "dots" or len(cells) < len(trace.points):
            return None
        top, column = places[cells[0]]
        if [places[cell] for cell in cells] != [(top + i, column) for i in range(len(cells))]:
            return None
        series = _series(table.sheet, figure, trace, top, 0, column, cells)
        return [series | {"name": str(trace.label)}]

    def _listed(self, placed: Placed, figure: Figure) -> list[dict[str, object]]:
        sheet, traces = placed.sheet, figure.traces
        heading(
            sheet, [ColumnHead(figure.across, words=True), *(ColumnHead(t.label) for t in traces)]
        )
        top = sheet.row
        named = {point.x: point.label for trace in reversed(traces) for point in trace.points}
        known = [{point.x: cell for point, cell in trace.known().items()} for trace in traces]
        for x in sorted(named):
            is_provisional = figure.over_time and x in known[0] and known[0][x].provisional
            name = Key("label.marked", case="p", name=named[x]) if is_provisional else named[x]
            sheet.text(sheet.row, 0, name, "text")
            for column, cells in enumerate(known, 1):
                if x in cells:  # the cell of a gap is left empty
                    placed.put(column, cells[x], "top")
            sheet.row += 1
        return [
            _series(sheet, figure, trace, top, 0, column, [cells.get(x) for x in sorted(named)])
            for column, (trace, cells) in enumerate(zip(traces, known, strict=True), 1)
        ]

    def _ranked(self, placed: Placed, figure: Figure) -> list[dict[str, object]]:
        """Formulas put them in order, so that it follows an edit."""
        sheet, own = placed.sheet, [trace for trace in figure.traces if trace.role != "reference"]
        known: dict[Point, Cell] = {p: cell for trace in own for p, cell in trace.known().items()}
        points = sorted(known, key=lambda point: str(point.label))
        name = (
            Key("label.name", of=known[points[-1]].quantity.key) if len(own) == 1 else figure.unit
        )
        heads = (name, Key("column.to_rank"), Key("column.rank"))
        heading(
            sheet,
            [
                ColumnHead(figure.across, words=True),
                *map(ColumnHead, heads),
                ColumnHead(Key("column.place")),
                ColumnHead(figure.across, words=True),
                ColumnHead(name),
            ],
        )
        top, bottom = sheet.row, sheet.row + len(points) - 1
        names, rates, keys, ranks = (
            between((top, column), (bottom, column), True) for column in range(4)
        )
        rounded = {point: round(known[point].number, _TIED_TO) for point in points}
        ranked = sorted(points, key=lambda point: -rounded[point])
        places = {point: rank for rank, point in enumerate(ranked, 1)}
        for point, nth in zip(points, ranked, strict=True):
            row, decimals = sheet.row, known[point].quantity.decimals
            key, earlier = address(row, 2), f"{address(top - 1, 2, True)}:{address(row - 1, 2)}"
            place = f"MATCH({address(row, 4)},{ranks},0)"
            sheet.text(row, 0, point.label, "text")
            placed.put(1, known[point], "top")
            to_rank = f"=ROUND({address(row, 1)},{_TIED_TO})"
            sheet.formula(row, 2, to_rank, rounded[point], "top", decimals=4)
            rank = f"=RANK({key},{keys})+COUNTIF({earlier},{key})"
            sheet.formula(row, 3, rank, places[point], "top", decimals=0)
            so_far = f"=ROWS({address(top, 3, True)}:{address(row, 3)})"
            sheet.formula(row, 4, so_far, places[nth], "top", decimals=0)
            sheet.formula(row, 5, f"=INDEX({names},{place})", str(nth.label), "text", "indent")
            sheet.wrap(row, 5, str(nth.label))
            sheet.formula(
                row, 6, f"=INDEX({rates},{place})", known[nth].number, "top", decimals=decimals
            )
            sheet.row += 1
        return [_series(sheet, figure, Trace(name, ()), top, 5, 6, [known[p] for p in ranked])]

    def _chart(self, sheet: Sheet, figure: Figure, series: list[dict[str, object]]) -> Any:  # noqa: ANN401
        lines = figure.kind == "lines"
        stacked = {"subtype": "stacked"} if figure.kind == "stacks" else {}
        chart = self.book.add_chart({"type": "line" if lines else "column"} | stacked)
        for own in series:
            chart.add_series(own)
        highest = max(cell.number for own in figure.traces for cell in own.known().values())
        is_crowded = not lines and len(figure.traces[0].points) > NAMED_MOST
        chart.set_title({"name": str(figure.caption), "name_font": {"size": 11}})
        chart.set_x_axis(
            {
                "name": str(figure.across),
                "name_font": {"bold": False},
                "label_position": "none" if is_crowded else "next_to",
            }
        )
        chart.set_y_axis(
            {
                "name": str(figure.unit),
                "name_font": {"bold": False},
                "num_format": "#,##0" if highest >= 1000 else "General",
                "line": {"none": True},
                "min": 0,
                "major_gridlines": {"visible": True, "line": {"color": theme.RULE}},
            }
        )
        chart.set_legend({"position": "bottom"} if len(series) > 1 else {"none": True})
        chart.set_size({"width": 620, "height": _CHART_ROWS * 20 - 10})
        chart.show_blanks_as("span" if _has_strays(figure) else "gap")
        return chart


def _has_strays(figure: Figure) -> bool:
    """Whether its lines are broken only by other traces' points, and by no gap of their own."""
    lines = [trace for trace in figure.traces if trace.role != "marks"]
    places = len({point.x for trace in figure.traces for point in trace.points})
    are_whole = all(len(trace.known()) == len(trace.points) for trace in lines)
    return are_whole and any(len(trace.points) < places for trace in lines)


def _series(
    sheet: Sheet,
    figure: Figure,
    trace: Trace,
    top: int,
    names: int,
    column: int,
    cells: Sequence[Cell | None],
) -> dict[str, object]:
    """`names` is the column of the points' labels."""
    bottom = top + len(cells) - 1
    colour = colours_of(figure, sheet.styles.accent, keyed=True)[
        figure.traces.index(trace) if trace.points else 0
    ]
    series: dict[str, object] = {
        "name": [sheet.name, top - 1, column],
        "categories": [sheet.name, top, names, bottom, names],
        "values": [sheet.name, top, column, bottom, column],
        "values_data": [cell.number if cell else None for cell in cells],
    }
    ink = {"color": colour}
    if figure.kind != "lines":
        return series | {"fill": ink, "gap": 50}
    if trace.role == "marks":
        marker = {"type": "diamond", "size": 7, "fill": ink, "border": ink}
        return series | {"line": {"none": True}, "marker": marker}
    dash = {"registered": "dash", "reference": "round_dot"}.get(trace.role, "solid")
    width = 2.25 if trace.role == "main" else 1.25
    if None in cells and trace.role != "reference":  # a point between two gaps makes no line
        series["marker"] = {"type": "circle", "size": 4, "fill": ink, "border": ink}
    return series | {"line": ink | {"width": width, "dash_type": dash}}
