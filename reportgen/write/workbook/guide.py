"""The sheets of words that guide a reader: the contents and the notes."""

from collections.abc import Mapping

from reportgen.base.keys import Key
from reportgen.formula.spreadsheet import MISSING_MARK, NOT_APPLICABLE_MARK
from reportgen.report.model import ColumnHead, Exhibit, Report, SheetName, Text
from reportgen.write.workbook.sheets import Sheet
from reportgen.write.workbook.tables import Placed, heading


def list_sheets(contents: Sheet, sheets: Mapping[SheetName, Sheet]) -> None:
    for name, sheet in sheets.items():
        holds = f"{name.key:definition}"
        contents.link(contents.row, 0, sheet.name, sheet.area())
        contents.run_on(contents.row, 1, holds, "indent")
        contents.row += 1
    contents.row += 1


def list_exhibits(contents: Sheet, exhibits: Mapping[Exhibit, Placed]) -> None:
    contents.caption(Key("workbook.every_table"))
    last = contents
    for exhibit, placed in exhibits.items():
        if placed.sheet is contents:
            continue
        if placed.sheet is not last:
            contents.starts += [contents.row] if last is not contents else []
            last = placed.sheet
            contents.line(last.name, "strong")
        caption = f"{exhibit.name}. {exhibit.caption}"
        contents.link(contents.row, 0, caption, placed.area, "indent")
        contents.row += 1


def write_notes(sheet: Sheet, report: Report) -> None:
    rows: list[tuple[Text, Text]] = [
        (MISSING_MARK, Key("workbook.not_available")),
        (NOT_APPLICABLE_MARK, Key("workbook.not_applicable")),
        (Key("word.few_births"), Key("workbook.unreliable")),
        (Key("workbook.numbers"), Key("workbook.how_numbered")),
        (Key("workbook.edits"), Key("workbook.what_follows")),
        *((note.lead, note.text) for note in report.notes),
    ]
    heading(
        sheet, [ColumnHead(Key(code), words=True) for code in ("column.subject", "column.note")]
    )
    sheet.widen(0, 36)
    sheet.widen(1, 95)
    for subject, note in rows:
        sheet.text(sheet.row, 0, subject, "text")
        sheet.text(sheet.row, 1, note, "text", "indent")
        sheet.row += 1
