"""Puts the workbook together."""

from collections.abc import Iterable, Sequence
from io import BytesIO

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from reportgen.base.keys import Key
from reportgen.base.resources import VERSION
from reportgen.formula.spreadsheet import MISSING_MARK, NOT_APPLICABLE_MARK
from reportgen.report.model import CHECKS_SHEET, Report, SheetRole, Table, Text
from reportgen.write.workbook.addresses import Directory
from reportgen.write.workbook.counts import CountSheet, write_constants
from reportgen.write.workbook.exhibits import Exhibits
from reportgen.write.workbook.sheets import Sheet, Styles

CONTENTS, NOTES = Key("sheet.contents"), Key("sheet.notes")
COUNTS, CONSTANTS = Key("sheet.counts"), Key("sheet.constants")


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
    names = [CONTENTS, *(sheet.key for sheet in report.sheets), NOTES, COUNTS, CONSTANTS]
    sheets = {name: Sheet(book, name, styles, report.settings.paper) for name in names}
    directory = Directory(sheets[CONTENTS])
    exhibits = Exhibits(book, directory)
    for exhibit, name in report.exhibits.items():
        if isinstance(exhibit, Table):
            exhibits.table(sheets[name.key], exhibit)
        else:
            exhibits.figure(sheets[name.key], exhibit)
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
    _findings(sheets[CHECKS_SHEET.key], report)
    _notes(sheets[NOTES], report)
    _contents(sheets, report)
    for sheet in sheets.values():
        sheet.finish()
    book.close()
    return made.getvalue()


def _text_table(sheet: Sheet, widths: dict[Key, int], rows: Iterable[Sequence[Text]]) -> None:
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
    sheet.line(Key("workbook.findings"), "caption")
    widths = {
        Key("column.finding"): 60,
        Key("column.level"): 15,
        Key("column.where"): 30,
        Key("column.remedy"): 40,
    }
    rows = [
        (own.what, Key("label.level", case=own.level), own.where, own.remedy)
        for own in report.findings
    ]
    _text_table(sheet, widths, rows or [(Key("workbook.no_findings"),)])


def _notes(sheet: Sheet, report: Report) -> None:
    rows: list[tuple[Text, Text]] = [
        (MISSING_MARK, Key("workbook.not_available")),
        (NOT_APPLICABLE_MARK, Key("workbook.not_applicable")),
        (Key("word.few_births"), Key("workbook.unreliable")),
        *((note.lead, note.text) for note in report.notes),
    ]
    _text_table(sheet, {Key("column.subject"): 36, Key("column.note"): 95}, rows)


def _contents(sheets: dict[Key, Sheet], report: Report) -> None:
    contents, others = sheets[CONTENTS], [key for key in sheets if key != CONTENTS]
    contents.text(0, 0, report.full_title, "title")
    contents.reach(int(len(report.full_title) * 1.5))
    contents.line(Key("workbook.internal"), "strong")
    contents.line(Key("workbook.typed_in_blue"), "note")
    contents.row += 1
    top = contents.row + 1
    widths = {Key("column.sheet"): 32, Key("column.holds"): 90}
    _text_table(contents, widths, [("", _what_it_holds(key, report)) for key in others])
    for row, name in enumerate((sheets[key].name for key in others), top):
        link = contents.styles.get("link", "top")
        contents.cells.write_url(row, 0, f"internal:'{name}'!A1", link, name)


def _what_it_holds(key: Key, report: Report) -> Text:
    if key.has("definition"):
        return f"{key:definition}"
    titles = dict.fromkeys(
        exhibit.title
        for exhibit, sheet in report.exhibits.items()
        if sheet.key == key and (sheet.role is SheetRole.TRENDS or exhibit.is_in_body)
    )
    return "; ".join(map(str, titles)) or Key("workbook.calculation_tables")
