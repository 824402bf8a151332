"""Excel's workbooks before 2007."""

import io
from dataclasses import replace
from typing import Any

from reportgen.base.findings import InputError
from reportgen.base.places import Place, Range
from reportgen.read.files.cells import Broken, Value, cell_value
from reportgen.read.files.formats import Format, excel_format
from reportgen.read.files.grid import Grid, Look, make_grid
from reportgen.read.files.values_only import open_values, value_rows

_SUPERSCRIPT = 1  # a font's escapement


def read_xls(content: bytes, place: Place) -> list[Grid]:
    try:
        return _with_formats(content, place)
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - other programs than Excel write what xlrd rejects
        if "encrypted" in str(error):
            raise
        book = open_values(io.BytesIO(content))
        return [
            _values_alone(book, about, replace(place, sheet=about.name))
            for about in book.sheets_metadata
        ]


def _values_alone(book: Any, about: Any, place: Place) -> Grid:  # noqa: ANN401
    sheet = book.get_sheet_by_name(about.name)
    merged = [
        Range(t + 1, a + 1, b + 1, z + 1) for (t, a), (b, z) in sheet.merged_cell_ranges or []
    ]
    look = Look(tuple(merged), hidden="Hidden" in str(about.visible))
    return replace(make_grid(place, value_rows(sheet, place)), look=look)


def _with_formats(content: bytes, place: Place) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        ragged_rows=True,
        logfile=io.StringIO(),  # or its remarks go into the CSV on standard output
    )
    formats = [_format(book, style) for style in book.xf_list]
    return [_read_sheet(sheet, formats, replace(place, sheet=sheet.name)) for sheet in book]


def _format(book: Any, style: Any) -> Format:  # noqa: ANN401
    number = book.format_map.get(style.format_key)
    code = (number.format_str if number else None) or ""
    font = style.font_index
    struck = font < len(book.font_list) and bool(book.font_list[font].struck_out)
    return excel_format(code, style.alignment.indent_level, _is_raised(book, font), struck)


def _is_raised(book: Any, font: int) -> bool:  # noqa: ANN401
    return font < len(book.font_list) and book.font_list[font].escapement == _SUPERSCRIPT


def _read_sheet(sheet: Any, formats: list[Format], place: Place) -> Grid:  # noqa: ANN401
    import xlrd

    shortened: set[int] = set()

    def shown(row: int, column: int) -> Value:
        cell = sheet.cell(row, column)
        style = formats[cell.xf_index] if cell.xf_index < len(formats) else Format()
        if style.shortened:
            shortened.add(column + 1)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(cell.value, ""))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_000_000:
            return cell_value(xlrd.xldate_as_datetime(cell.value, sheet.book.datemode))
        if runs := sheet.rich_text_runlist_map.get((row, column)):
            return style._replace(raised=False).shown(_unraised(sheet.book, cell.value, runs))
        return style.shown(cell_value(cell.value))

    rows = (
        (row + 1, [shown(row, column) for column in range(sheet.row_len(row))])
        for row in range(sheet.nrows)
    )
    grid = make_grid(place, rows)
    look = Look(
        tuple(Range(top + 1, left + 1, end, right) for top, end, left, right in sheet.merged_cells),
        bool(sheet.visibility),
        frozenset(row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden),
        frozenset(column + 1 for column, about in sheet.colinfo_map.items() if about.hidden),
        frozenset(shortened),
        tuple((row + 1, col + 1, note.text) for (row, col), note in sheet.cell_note_map.items()),
        from_1904=bool(sheet.book.datemode),
    )
    return replace(grid, look=look)


def _unraised(book: Any, text: str, runs: list[tuple[int, int]]) -> str:  # noqa: ANN401
    """`runs` give where each font starts."""
    ends = [start for start, _ in runs[1:]] + [len(text)]
    kept = [
        text[start:end]
        for (start, font), end in zip(runs, ends, strict=True)
        if not _is_raised(book, font)
    ]
    return text[: runs[0][0]] + "".join(kept)
