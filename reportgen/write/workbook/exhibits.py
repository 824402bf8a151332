"""Lays out tables and native charts. Their figures are written once everything has an address."""

from typing import Any, NamedTuple

from reportgen.base.keys import Key
from reportgen.formula.spreadsheet import formula
from reportgen.report.cells import Cell
from reportgen.report.model import ColumnHead, Figure, Table
from reportgen.write import theme
from reportgen.write.workbook.addresses import Directory, Home
from reportgen.write.workbook.sheets import FIGURE_WIDTH, LABEL_WIDTH, Sheet

_CHART_ROWS = 17
_NAMED_MOST = 40


class _Slot(NamedTuple):
    sheet: Sheet
    row: int
    column: int
    cell: Cell
    looks: tuple[str, ...]


def _indent(column: int) -> str:
    return "indent" if column else ""


class Exhibits:
    def __init__(self, book: Any, directory: Directory) -> None:  # noqa: ANN401
        self.book, self.directory = book, directory
        self.slots: list[_Slot] = []

    def _start(self, sheet: Sheet, exhibit: Table | Figure, heads: list[ColumnHead]) -> None:
        sheet.starts.append(sheet.row)
        sheet.line(f"{exhibit.name}. {exhibit.caption}", "caption")
        narrowest = FIGURE_WIDTH if len(heads) < 12 else 11
        for column, head in enumerate(heads):
            text = "\n".join(map(str, filter(None, [head.text, head.meaning])))
            sheet.text(
                sheet.row, column, text, "heading", _indent(column) if head.words else "right"
            )
            sheet.widen(column, min(max(narrowest, len(str(head.meaning)) / 5), 24))
        sheet.row += 1

    def table(self, sheet: Sheet, table: Table) -> None:
        first, last = len(self.slots), len(table.heads) - 1
        self._start(sheet, table, list(table.heads))
        for i, row in enumerate(table.rows, 1):
            looks = ("strong", "rule") if table.totalled and i == len(table.rows) else ()
            for column, content in enumerate(row):
                if isinstance(content, Cell):
                    self.slots.append(_Slot(sheet, sheet.row, column, content, (*looks, "top")))
                elif not table.heads[column].words:
                    sheet.text(sheet.row, column, content, *looks, "right", "top")
                elif column == last:
                    sheet.text(sheet.row, column, content, *looks, "top", "indent")
                    sheet.reach(len(str(content)) + 2, column)
                else:
                    sheet.text(sheet.row, column, content, *looks, "text", _indent(column))
                    sheet.widen(column, min(len(str(content)) + 2, 42))
            sheet.row += 1
        self._lines(sheet, table, last)
        for slot in self.slots[first:]:
            if slot.cell.quantity in table.calculates and slot.cell[1:] == (0, 0):
                scope = slot.cell.quantity.scope
                self.directory.homes.setdefault(
                    slot.cell.quantity,
                    Home(sheet, slot.row, slot.column, scope is None or scope.in_full),
                )
        notes = [*table.notes]
        if len(self.slots) > first and not table.calculates:
            notes.append(Key("footnote.references"))
        sheet.line(" ".join(map(str, notes)), "note")
        sheet.row += 1

    def _lines(self, sheet: Sheet, table: Table, last: int) -> None:
        """Each total stands in the last column, with its meaning to the left of it."""
        for i, line in enumerate(table.lines):
            looks = ("strong" if line.strong else "", "" if i else "rule")
            fits = len(str(line.text)) < LABEL_WIDTH + FIGURE_WIDTH * (last - 1)
            if fits:
                sheet.text(sheet.row, last - 1, line.text, *looks, "right")
            else:
                sheet.text(sheet.row, 0, line.text, *looks, "text")
            self.slots.append(_Slot(sheet, sheet.row, last, line.cell, looks))
            sheet.row += 1

    def figure(self, sheet: Sheet, figure: Figure) -> None:
        named = {p.x: p.label for trace in reversed(figure.traces) for p in trace.points}
        labels = {x: named[x] for x in sorted(named)}
        self._start(
            sheet,
            figure,
            [ColumnHead(figure.across, words=True), *(ColumnHead(t.label) for t in figure.traces)],
        )
        rows = {x: sheet.row + i for i, x in enumerate(labels)}
        for x, label in labels.items():
            sheet.text(rows[x], 0, label, "text")
        for column, trace in enumerate(figure.traces, 1):
            # A chart would draw the text of a gap as zero, so its cell is left empty.
            self.slots += [
                _Slot(sheet, rows[p.x], column, p.cell, ())
                for p in trace.points
                if p.cell and p.cell.known
            ]
        chart = self._chart(sheet, figure, sheet.row, sheet.row + len(rows) - 1, list(labels))
        sheet.row += len(rows) + 1
        if len(rows) > 20:
            sheet.starts.append(sheet.row)
        sheet.cells.insert_chart(
            sheet.row, 0, chart, {"description": str(figure.description), "object_position": 2}
        )
        sheet.reach(110)
        sheet.row += _CHART_ROWS + 1

    def _chart(self, sheet: Sheet, figure: Figure, top: int, bottom: int, xs: list[float]) -> Any:  # noqa: ANN401
        lines, accent = figure.kind == "lines", sheet.styles.accent
        chart = self.book.add_chart(
            {"type": "line"} if lines else {"type": "column", "subtype": "stacked"}
        )
        for column, trace in enumerate(figure.traces, 1):
            if trace.role == "reference" and not lines:
                continue
            colour = accent if trace.role == "main" else theme.OTHERS[column % 2]
            numbers = {p.x: p.cell.number for p in trace.points if p.cell and p.cell.known}
            series: dict[str, object] = {
                "name": [sheet.name, top - 1, column],
                "categories": [sheet.name, top, 0, bottom, 0],
                "values": [sheet.name, top, column, bottom, column],
                "values_data": [numbers.get(x, "") for x in xs],
            }
            if not lines:
                series |= {"fill": {"color": colour}, "gap": 50}
            elif trace.role == "marks":
                series |= {
                    "line": {"none": True},
                    "marker": {
                        "type": "diamond",
                        "size": 7,
                        "fill": {"color": theme.INK},
                        "border": {"color": theme.INK},
                    },
                }
            else:
                dash = {"main": "solid", "reference": "round_dot"}.get(trace.role, "dash")
                series["line"] = {
                    "color": colour,
                    "width": 2.25 if trace.role == "main" else 1.25,
                    "dash_type": dash,
                }
            chart.add_series(series)
        chart.set_title({"name": str(figure.caption), "name_font": {"size": 11}})
        chart.set_x_axis(
            {
                "name": str(figure.across),
                "name_font": {"bold": False},
                "label_position": "none" if len(xs) > _NAMED_MOST and not lines else "next_to",
            }
        )
        chart.set_y_axis(
            {
                "name": str(figure.unit),
                "name_font": {"bold": False},
                "num_format": "General",
                "line": {"none": True},
                "min": 0 if figure.from_zero or not lines else None,
                "major_gridlines": {"visible": True, "line": {"color": theme.RULE}},
            }
        )
        chart.set_legend({"position": "bottom"} if len(chart.series) > 1 else {"none": True})
        chart.set_size({"width": 680, "height": _CHART_ROWS * 20 - 10})
        if any(trace.role == "marks" for trace in figure.traces) or not figure.over_time:
            chart.show_blanks_as("span" if lines else "gap")
        return chart

    def write_figures(self) -> None:
        directory = self.directory
        for sheet, row, column, cell, looks in self.slots:
            quantity, unit, age = cell
            directory.here, home = sheet, directory.home(quantity)
            if home.sheet is sheet and home.at(unit, age) == (row, column):
                text = formula(quantity, unit, age, directory)
            else:
                text = "=" + directory.figures(quantity, unit, age, age + 1, fixed=False).address
            sheet.cells.write_formula(
                row,
                column,
                text,
                sheet.styles.get(*looks, decimals=quantity.decimals),
                cell.content,
            )
