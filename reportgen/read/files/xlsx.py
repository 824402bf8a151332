"""Excel's workbooks since 2007, in their transitional and their strict form."""

import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from typing import Any, BinaryIO
from xml.etree.ElementTree import fromstring

from reportgen.base.places import Place, Range, column_number
from reportgen.read.files.cells import Broken, Value, cell_value
from reportgen.read.files.formats import excel_format
from reportgen.read.files.grid import Grid, Look, Rows, make_grid, refuse_if_large
from reportgen.read.files.values_only import open_values, value_rows

_LONG_SHEET = 4_000_000  # bytes of XML beyond which the faster reader is used
_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"'
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    _CELL + rb'(?:(?! t="str")[^>])*>\s*(?:<f[^>]*/>|<f[^<]*</f>)\s*(?:<v ?/>|<v></v>)?\s*</c>'
)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(?:row|col) [^>]*hidden="(?:1|true)"[^>]*>')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|>(?:<c [^>]*/>)*</row>)')
_FAR_RIGHT = re.compile(rb' r="[A-Z]{2,3}\d+"[^>]*(?<!/)>')
_RAISED = re.compile(rb'<((?:\w+:)?r)>(?:(?!</\1>).)*?val="superscript".*?</\1>', re.S)
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_STRINGS = "xl/sharedStrings.xml"


@dataclass
class _Survey:
    """What a sheet's XML shows that its values do not."""

    long: bool
    broken: dict[int, dict[int, Broken]] = field(default_factory=dict)
    merged: list[Range] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    comments: list[tuple[int, int, str]] = field(default_factory=list)
    raised: bool = False
    wide: bool = False


def read_xlsx(path: Path, archive: zipfile.ZipFile, place: Place) -> list[Grid]:
    import openpyxl

    names = archive.namelist()
    surveys = {name: _survey(archive, name, place) for name in names if _is_a_sheet(name)}
    awkward = (
        _STRICT.search(archive.read("_rels/.rels"))
        or any(survey.raised or (survey.long and survey.wide) for survey in surveys.values())
        or (_STRINGS in names and b"superscript" in archive.read(_STRINGS))
    )
    with _plain_copy(archive) if awkward else path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        sheets: list[Any] = book.worksheets
        return [
            _read_sheet(
                file, sheet, surveys[sheet._worksheet_path], replace(place, sheet=sheet.title)
            )
            for sheet in sheets
        ]


def _is_a_sheet(name: str) -> bool:
    return "sheet" in name.lower() and name.endswith(".xml")


def _plain_copy(archive: zipfile.ZipFile) -> BinaryIO:
    """The workbook in the transitional form, without raised text or rows that are only formats."""
    copy = BytesIO()
    with zipfile.ZipFile(copy, "w") as plain:
        for name in archive.namelist():
            part = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            part = _RAISED.sub(b"", part) if b"superscript" in part else part
            plain.writestr(name, _EMPTY_ROW.sub(b"", part) if _is_a_sheet(name) else part)
    return copy


def _survey(archive: zipfile.ZipFile, part: str, place: Place) -> _Survey:
    survey, rest, cells = _Survey(archive.getinfo(part).file_size > _LONG_SHEET), b"", 0
    with archive.open(part) as xml:
        while (chunk := xml.read(1 << 22)) or rest:
            text = rest + chunk
            cut = text.rfind(b"row>") if chunk else -1
            text, rest = (text[:cut], text[cut:]) if cut > 0 else (text, b"")
            _note_what_is_shown(text, survey)
            refuse_if_large(place, cells := cells + text.count(b"</c>"))
    survey.comments += _comments(archive, part)
    return survey


def _comments(archive: zipfile.ZipFile, sheet: str) -> Iterator[tuple[int, int, str]]:
    from openpyxl.packaging.relationship import get_dependents

    folder, _, name = sheet.rpartition("/")
    links = f"{folder}/_rels/{name}.rels"
    for link in get_dependents(archive, links) if links in archive.namelist() else ():
        if link.Type.endswith("/comments") and link.target in archive.namelist():
            for comment in fromstring(archive.read(link.target)).iterfind(".//{*}comment"):
                if cell := Range.parse(comment.get("ref", "")):
                    yield cell.top, cell.left, "".join(comment.itertext())


def _note_what_is_shown(text: bytes, survey: _Survey) -> None:
    broken = _ERROR.findall(text) if b't="e"' in text else []
    if b"<f" in text:
        broken += [(*cell, b"") for cell in _UNCALCULATED.findall(text)]
    for letters, row, error in broken:
        cells = survey.broken.setdefault(int(row), {})
        cells[column_number(letters.decode())] = Broken(error.decode())
    survey.merged += filter(None, (Range.parse(cells.decode()) for cells in _MERGED.findall(text)))
    for tag in _HIDDEN.findall(text) if b'hidden="1' in text or b'hidden="t' in text else []:
        numbers = {name: int(n) for name, n in re.findall(rb' (r|min|max)="(\d{1,7})"', tag)}
        if b"r" in numbers:
            survey.hidden_rows.add(numbers[b"r"])
        elif b"min" in numbers:
            survey.hidden_columns.update(range(numbers[b"min"], numbers[b"max"] + 1))
    survey.raised = survey.raised or b"superscript" in text
    survey.wide = survey.wide or bool(_FAR_RIGHT.search(text))


def _is_coloured(cell: Any) -> bool:  # noqa: ANN401
    fill, ink = cell.fill, cell.font.color
    if getattr(fill, "patternType", None) == "solid":
        white = fill.fgColor.value in (0, "FFFFFFFF", "00FFFFFF") and not fill.fgColor.tint
        if not white:
            return True
    return ink is not None and bool(re.fullmatch("..[9A-F].[0-4].[0-4].", str(ink.value)))


def _read_sheet(file: BinaryIO, sheet: Any, survey: _Survey, place: Place) -> Grid:  # noqa: ANN401
    shortened: set[int] = set()
    struck_cells: Counter[int] = Counter()
    coloured_cells: Counter[int] = Counter()

    def shown(cell: Any) -> Value:  # noqa: ANN401
        if cell.value is None:
            return ""
        raised, struck = cell.font.vertAlign == "superscript", bool(cell.font.strike)
        style = excel_format(cell.number_format, int(cell.alignment.indent), raised, struck)
        if struck:
            struck_cells[cell.row] += 1
        if _is_coloured(cell):
            coloured_cells[cell.row] += 1
        if style.shortened:
            shortened.add(cell.column)
        return style.shown(cell_value(cell.value))

    # The fast reader holds the whole rectangle, which one far cell would make enormous.
    if survey.long and not survey.wide:
        rows = value_rows(open_values(file).get_sheet_by_name(place.sheet), place)
    else:
        sheet.reset_dimensions()
        rows = ((n, [*map(shown, row)]) for n, row in enumerate(sheet.iter_rows(), 1) if row)
    grid = make_grid(place, _with_broken(rows, survey.broken))
    look = Look(
        tuple(survey.merged),
        sheet.sheet_state != "visible",
        frozenset(survey.hidden_rows),
        frozenset(survey.hidden_columns),
        frozenset(shortened),
        tuple(survey.comments),
        frozenset(row for row, cells in struck_cells.items() if cells > 1),
        sheet.parent.epoch.year == 1904,
        frozenset(row for row, cells in coloured_cells.items() if cells > 1),
    )
    return replace(grid, look=look)


def _with_broken(rows: Rows, broken: dict[int, dict[int, Broken]]) -> Rows:
    for number, row in rows:
        if cells := broken.get(number):
            padded = [*row, *[""] * (max(cells) - len(row))]
            yield number, [cells.get(column, cell) for column, cell in enumerate(padded, 1)]
        else:
            yield number, row
