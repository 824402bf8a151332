"""The input workbook for a clerk to fill in."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.writer.excel import ExcelWriter

from reportgen.base.forms import EXAMPLE_YEAR, FORMS, RUNNING_TOTAL, SHORT_FORMS, Form
from reportgen.base.settings import COLOURS, MEANINGS
from reportgen.write import theme
from reportgen.write.archive import undated
from reportgen.write.mapping import MappingRow

FORMAT_VERSION = 2
EMPTY_ROWS = 26
_CHOICES = {
    "Sex": "Female,Male,Not stated,Both sexes",
    "Marital status": "Married,Never married,Consensual union,Widowed,Divorced,Separated,Unmarried,Not stated",
    "paper": "A4,Letter",
    "age-width": "5,1",
    "population-date": "mid-year,start,end",
    "births-from": "registration,census",
    "small-counts": "protect,exact",
    "count-by": "occurrence,registration",
    **dict.fromkeys(("all-births-marital", "unions-as-married", "project"), "yes,no"),
    **dict.fromkeys(("adjust-late", "carry-completeness"), "yes,no"),
}


_LAST_STEP = (
    "Save the file, and drop it on the page of reportgen. Or run reportgen build, with its name."
)
_STEPS = (
    "Fill in the sheets Births and Population. Type numbers in the shaded cells, and 0 where there were none.",
    "An empty cell means not known. Sheets, and the column Not stated, may be left wholly empty.",
    "If your age groups differ, change the headings, and delete the columns that you do not need.",
    "Put the country's name in Settings. The sheets with grey tabs are optional.",
    _LAST_STEP,
)
_SHORT_STEPS = (
    "In Settings, put the country's name.",
    "In Births, give each year a row for girls and a row for boys. Type 0 where there were none.",
    "In Population, give the last two censuses. Year may be the census day, as in 2021-11-30.",
    "In Life expectancy, give the latest figure for females.",
    "Type in the shaded cells, as the grey line above the headings shows. An empty cell means not known.",
    f"Compare each row's figure under {RUNNING_TOTAL} with the total in your source.",
    "If your oldest group is 75+, say, type that over the heading 75-79, and delete the age columns after it.",
    _LAST_STEP,
)
_BASIC = (
    "country",
    "office",
    "year",
    "project",
    "provisional",
    "pool",
    "sex_ratio",
    "population_date",
)
_STYLES = "xl/styles.xml"
_ACCENT = COLOURS["blue"][1:]
_EDGE = Side("thin", theme.RULE[1:])
_GUIDE = Font(name=theme.OFFICE_FONT, size=11, italic=True, color=theme.GREY[1:])


def input_workbook(
    rows: Mapping[str, Sequence[Sequence[object]]] | None = None,
    settings: Mapping[str, str] | None = None,
    remark: str = "",
    short: bool = False,
) -> bytes:
    """Empty, unless rows for its sheets are given."""
    book = Workbook()
    _instructions(book.worksheets[0], remark, _SHORT_STEPS if short else _STEPS)
    for name, form in (SHORT_FORMS if short else FORMS).items():
        _form(book.create_sheet(name), form, (rows or {}).get(name, []))
    if short:
        _settings(book.create_sheet("Settings", 1), {"project": "yes", **(settings or {})}, _BASIC)
    else:
        _settings(book.create_sheet("Settings", 3), settings or {}, MEANINGS)
    return saved(_laid_out(book), f"reportgen input, format {FORMAT_VERSION}")


def mapping_workbook(rows: Sequence[MappingRow]) -> bytes:
    """A labels table for one register, and the settings."""
    book = Workbook()
    sheet: Any = book.worksheets[0]
    sheet.title = "Labels"
    headings = [*FORMS["Labels"].labels, "What to do"]
    _start(sheet, "The register's columns and codes", headings, [26, 22, 26, 34, 62])
    _note(
        sheet,
        "Correct the column Means, above all where it is yellow; ignore leaves a column out. Then give this file as input, with the register.",
    )
    for number, (row, remark, to_check) in enumerate(rows, 5):
        _entry(sheet.cell(number, 3), None, text=True)
        if to_check:
            sheet.cell(number, 3).fill = PatternFill("solid", fgColor="FFF2B3")
        for column, text in enumerate((*row, remark), 1):
            cell = sheet.cell(number, column, text or None)
            cell.data_type, cell.number_format = (
                "s",
                "@",
            )  # a label that opens with "=" is no formula
            cell.font = Font(name=theme.OFFICE_FONT, size=11, bold=not row.label and column < 4)
            cell.alignment = Alignment(indent=1 if column == 4 else 0)
    sheet.freeze_panes = "A5"
    _settings(book.create_sheet("Settings"), {}, MEANINGS)
    return saved(_laid_out(book), f"reportgen input, format {FORMAT_VERSION}")


def _laid_out(book: Workbook) -> Workbook:
    for sheet in book:
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    return book


def _note(sheet: Any, text: str) -> None:  # noqa: ANN401
    sheet["A2"] = f"Note: {text}"
    sheet["A2"].font = Font(name=theme.OFFICE_FONT, size=10, color=theme.GREY[1:])


def saved(book: Workbook, title: str) -> bytes:
    about = book.properties
    about.title, about.creator = title, "reportgen"
    about.created = about.modified = datetime(2026, 1, 1)
    # Workbook.save would stamp it with the time.
    ExcelWriter(book, ZipFile(made := BytesIO(), "w", ZIP_DEFLATED)).save()
    with ZipFile(made) as archive:
        styles = re.sub(rb"(?<=<font>).*?(?=</font>)", _in_order, archive.read(_STYLES))
    return undated(made.getvalue(), {_STYLES: styles})


def _in_order(font: re.Match[bytes]) -> bytes:
    """openpyxl writes a font's parts in an order that the standard does not allow."""
    order = b"b i sz color name family scheme".split()
    parts = re.findall(rb"(<(\w+)[^>]*/>)", font[0])
    return b"".join(part for part, _ in sorted(parts, key=lambda own: order.index(own[1])))


def _start(sheet: Any, title: str, headings: Sequence[str], widths: Sequence[float]) -> None:  # noqa: ANN401
    sheet["A1"], sheet["A1"].font = (
        title,
        Font(name=theme.OFFICE_FONT, size=14, bold=True, color=_ACCENT),
    )
    for column, (text, width) in enumerate(zip(headings, widths, strict=True), 1):
        _heading(sheet, column, text, width)


def _heading(sheet: Any, column: int, text: str, width: float) -> Any:  # noqa: ANN401
    cell = sheet.cell(4, column, text)
    cell.font = Font(name=theme.OFFICE_FONT, size=11, bold=True, color="FFFFFF")
    cell.fill, cell.number_format = PatternFill("solid", fgColor=_ACCENT), "@"
    cell.alignment = Alignment(wrap_text=True)
    sheet.column_dimensions[get_column_letter(column)].width = width
    return cell


def _entry(cell: Any, value: object, text: bool) -> None:  # noqa: ANN401
    cell.value, cell.number_format = (
        value,
        "@" if text else "General",
    )  # or Excel makes 10-14 a date
    cell.fill, cell.border = (
        PatternFill("solid", fgColor="F4F8FB"),
        Border(_EDGE, _EDGE, _EDGE, _EDGE),
    )


def _validate(sheet: Any, cells: str, choices: str | None) -> None:  # noqa: ANN401
    if choices:
        rule = DataValidation(type="list", formula1=f'"{choices}"', error="Choose from the list.")
    else:
        rule = DataValidation(
            type="decimal",
            operator="greaterThanOrEqual",
            formula1="0",
            error="Type a number, 0 or more.",
        )
    rule.allow_blank = rule.showErrorMessage = True
    rule.add(cells)
    sheet.add_data_validation(rule)


def _form(sheet: Any, form: Form, rows: Sequence[Sequence[object]]) -> None:  # noqa: ANN401
    widths = [10 if text == "Year" else 20 for text in form.labels] + [
        max(9, min(len(text) + 2, 22)) for text in form.figures
    ]
    _start(sheet, form.title, [*form.labels, *form.figures], widths)
    _note(sheet, form.purpose)
    sheet.freeze_panes = sheet.cell(5, len(form.labels) + 1 if form.figures else 1)
    sheet.sheet_properties.tabColor = theme.RULE[1:] if form.optional else _ACCENT
    length = max(len(rows) + 4, EMPTY_ROWS // (1 + form.optional))
    for i in range(length):
        for column in range(len(widths)):
            value = rows[i][column] if i < len(rows) else None
            _entry(sheet.cell(5 + i, column + 1), value, column < len(form.labels))
    for column, text in enumerate([*form.labels, *form.figures], 1):
        letter = get_column_letter(column)
        if text in form.figures:
            sheet.cell(4, column).alignment = Alignment(horizontal="right", wrap_text=True)
        if text in _CHOICES or text in form.figures:
            _validate(sheet, f"{letter}5:{letter}2000", _CHOICES.get(text))
    if form.example:
        _example(sheet, form)
    if form.adds_up:
        _running_totals(sheet, form, length)


def _example(sheet: Any, form: Form) -> None:  # noqa: ANN401
    """It stands above the headings, so that it stays in sight and takes no row of the form."""
    for column, value in enumerate([EXAMPLE_YEAR, *form.example], 1):
        sheet.cell(3, column, value).font = _GUIDE


def _running_totals(sheet: Any, form: Form, length: int) -> None:  # noqa: ANN401
    first, column = len(form.labels) + 1, len(form.labels) + len(form.figures) + 1
    _heading(sheet, column, RUNNING_TOTAL, 12).alignment = Alignment(horizontal="right")
    start, end = get_column_letter(first), get_column_letter(first + form.adds_up - 1)
    for row in (3, *range(5, 5 + length)):
        cell = sheet.cell(row, column, f"=SUM({start}{row}:{end}{row})")
        cell.number_format = "#,##0;;"  # an empty row shows nothing
        cell.font = _GUIDE if row == 3 else Font(name=theme.OFFICE_FONT, size=11, bold=True)


def _settings(sheet: Any, values: Mapping[str, str], names: Iterable[str]) -> None:  # noqa: ANN401
    _start(sheet, "Settings", ["Setting", "Value", "What it means"], [20, 40, 110])
    sheet.sheet_properties.tabColor = _ACCENT
    for row, own in enumerate(names, 5):
        name, meaning = own.replace("_", "-"), MEANINGS[own]
        sheet.cell(row, 1, name)
        _entry(sheet.cell(row, 2), values.get(name), text=True)
        sheet.cell(row, 3, meaning)
        if name in _CHOICES:
            _validate(sheet, f"B{row}", _CHOICES[name])


def _instructions(sheet: Any, remark: str, steps: Sequence[str]) -> None:  # noqa: ANN401
    sheet.title = "Instructions"
    _start(sheet, "Input for the fertility report", ["What to do"], [110])
    sheet["A2"] = remark or None
    for row, step in enumerate(steps, 5):
        sheet.cell(row, 1, f"{row - 4}. {step}")
