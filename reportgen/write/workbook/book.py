"""Puts the workbook together."""

from io import BytesIO
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from reportgen.base.resources import VERSION
from reportgen.report.model import Report, Table
from reportgen.write.workbook.addresses import Directory
from reportgen.write.workbook.counts import CountSheet, write_constants
from reportgen.write.workbook.exhibits import Exhibits
from reportgen.write.workbook.sheets import Sheet, Styles

NOTES, COUNTS, CONSTANTS = "Notes and methods", "Counts", "Constants"
_HOLDS = {
    "Checks": "Checks that follow the counts, and the findings about the input",
    "Intervals and tests": "The steps to each 95% interval and test",
    NOTES: "Definitions, conventions, settings and inputs",
    COUNTS: "Every count, with where it came from",
    CONSTANTS: "Standards and coefficients",
}


class _Worksheet(Worksheet):  # type: ignore[misc]
    def _prepare_formula(self, formula: str, expand_future_functions: bool = False) -> str:
        # XlsxWriter searches each formula for dozens of new functions. Ours have none.
        return formula.removeprefix("=")


def workbook(report: Report) -> bytes:
    book = Workbook(made := BytesIO(), {"in_memory": True})
    book.worksheet_class = _Worksheet
    book.set_properties(
        {
            "title": report.full_title,
            "author": report.settings.office,
            "created": report.made,
            "comments": f"reportgen report, version {VERSION}",
        }
    )
    styles = Styles(book, report.settings.colour)
    names = ["Contents", *report.sheets, NOTES, COUNTS, CONSTANTS]
    sheets = {name: Sheet(book, name, styles, report.settings.paper) for name in names}
    directory = Directory(sheets["Contents"])
    exhibits = Exhibits(book, directory)
    for exhibit in report.exhibits:
        if isinstance(exhibit, Table):
            exhibits.table(sheets[exhibit.sheet], exhibit)
        else:
            exhibits.figure(sheets[exhibit.sheet], exhibit)
    steps = list(
        dict.fromkeys(
            step
            for quantity in dict.fromkeys(slot.cell.quantity for slot in exhibits.slots)
            for step in quantity.steps
        )
    )
    write_constants(sheets[CONSTANTS], steps, directory)
    CountSheet(sheets[COUNTS], steps, directory).write()
    exhibits.write_figures()
    _findings(sheets["Checks"], report)
    _notes(sheets[NOTES], report)
    _contents(sheets, report)
    for sheet in sheets.values():
        sheet.finish()
    book.close()
    return made.getvalue()


def _text_table(sheet: Sheet, widths: dict[str, int], rows: list[Any]) -> None:
    for column, (heading, width) in enumerate(widths.items()):
        sheet.text(sheet.row, column, heading, "heading")
        sheet.widen(column, width)
    for row in rows:
        sheet.row += 1
        for column, text in enumerate(row):
            sheet.text(sheet.row, column, text, "text")
    sheet.row += 2


def _findings(sheet: Sheet, report: Report) -> None:
    sheet.starts.append(sheet.row)
    sheet.line("Findings about the input, as it was when this workbook was made", "caption")
    rows = [
        (finding.what, finding.level.title(), finding.where, finding.remedy)
        for finding in report.findings
    ]
    _text_table(
        sheet,
        {"Finding": 60, "Level": 15, "Where": 30, "What to do": 40},
        rows or [("No findings.",)],
    )


def _notes(sheet: Sheet, report: Report) -> None:
    marks = [
        ("[x]", "Not available: a count that the figure needs is missing."),
        ("[z]", "Not applicable, such as a rate with no women."),
        ("u", "Unreliable: it rests on few births."),
    ]
    _text_table(sheet, {"Subject": 36, "Note": 95}, [*marks, *report.notes])


def _contents(sheets: dict[str, Sheet], report: Report) -> None:
    contents, *others = sheets.values()
    contents.text(0, 0, report.full_title, "title")
    contents.reach(int(len(report.full_title) * 1.5))
    contents.line(
        "INTERNAL: this workbook holds every true count, however small. Review it before it is shared.",
        "strong",
    )
    contents.line(
        "Counts and constants are typed in blue on their own sheets. Every other number is a formula that leads back to them.",
        "note",
    )
    contents.row += 1
    top, rows = contents.row + 1, []
    for sheet in others:
        titles = [
            exhibit.title.rsplit(", ", 1)[0]
            for exhibit in report.exhibits
            if exhibit.sheet == sheet.title
            and (sheet.title == "Trends" or exhibit.number[0] not in "AW")
        ]
        holds = _HOLDS.get(sheet.title) or "; ".join(dict.fromkeys(titles))
        rows.append(
            (
                "",
                holds
                or (
                    "One row of formulas for each" + sheet.title.removeprefix("Workings by")
                    if sheet.title.startswith("Workings")
                    else "Calculation tables"
                ),
            )
        )
    _text_table(contents, {"Sheet": 32, "What it holds": 90}, rows)
    for row, sheet in enumerate(others, top):
        contents.cells.write_url(
            row, 0, f"internal:'{sheet.name}'!A1", contents.styles.get("link", "top"), sheet.name
        )
