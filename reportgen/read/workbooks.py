"""Excel and OpenDocument workbooks as grids."""

import datetime as dt
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Any

from reportgen.base import limits
from reportgen.base.findings import InputError, Place, refusal
from reportgen.read.grid import Broken, Grid, Value, make_grid, refuse_if_large

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LONG_SHEET = 4_000_000  # bytes of XML beyond which the faster reader is used
_CELL = rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"'
_ERROR = re.compile(_CELL + rb'[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)')
_UNCALCULATED = re.compile(
    _CELL + rb'(?:(?! t="str")[^>])*>\s*(?:<f[^>]*/>|<f[^<]*</f>)\s*(?:<v ?/>|<v></v>)?\s*</c>'
)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|>(?:<c [^>]*/>)*</row>)')
_FAR_RIGHT = re.compile(rb' r="[A-Z]{2,3}\d+"[^>]*(?<!/)>')
Rows = Iterator[tuple[int, Sequence[Value]]]


def read_workbook(path: Path, place: Place) -> list[Grid]:
    try:
        grids = _read_zipped(path, place) if zipfile.is_zipfile(path) else _read_old(path, place)
    except (InputError, PermissionError, KeyboardInterrupt):
        raise
    except BaseException as error:  # noqa: BLE001 - a damaged file can raise anything, even a Rust panic
        if "password" in str(error).lower():
            raise _locked(place) from None
        remedy = "Open it in a spreadsheet and save it again as .xlsx."
        raise refusal(
            "The workbook is damaged, or its sheets are too large to read.", place, remedy
        ) from None
    for grid in grids:
        grid.folder = path.parent
    return grids


def _locked(place: Place) -> InputError:
    remedy = "Save a copy without the password and give that."
    return refusal("The workbook is protected by a password.", place, remedy)


def _read_old(path: Path, place: Place) -> list[Grid]:
    _refuse_if_heavy(path.stat().st_size, place)
    if "EncryptedPackage".encode("utf-16-le") in path.read_bytes():
        raise _locked(place)
    return _read_fast(path, place)


def _refuse_if_heavy(size: int, place: Place) -> None:
    if size > limits.UNPACKED_BYTES:
        what = f"The workbook unpacks to more than {limits.UNPACKED_BYTES // 10**6:,} MB."
        raise refusal(what, place, "Save the sheets that are needed as CSV.")


def _read_fast(path: Path, place: Place) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    grids = []
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        grids.append(make_grid(Place(place.file, name), _fast_rows(sheet, Place(place.file, name))))
        merged = sheet.merged_cell_ranges or []
        grids[-1].merged = [(t + 1, a + 1, b + 1, z + 1) for (t, a), (b, z) in merged]
    return grids


def _fast_rows(sheet: Any, place: Place) -> Rows:  # noqa: ANN401
    refuse_if_large(place, sheet.height * sheet.width)
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        yield number, [cell if type(cell) in (str, float) else cell_value(cell) for cell in row]


def _read_zipped(path: Path, place: Place) -> list[Grid]:
    with zipfile.ZipFile(path) as archive:
        _refuse_if_heavy(sum(part.file_size for part in archive.infolist()), place)
        if "content.xml" in archive.namelist():
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise _locked(place)
            return _read_fast(path, place)

        import openpyxl

        with path.open("rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            return [_read_sheet(path, place, archive, sheet) for sheet in book.worksheets]


@dataclass
class _Survey:
    """What a sheet's XML shows that its values do not."""

    broken: dict[int, dict[int, Broken]] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    wide: bool = False
    cells: int = 0


def _survey(archive: zipfile.ZipFile, part: str, place: Place) -> _Survey:
    survey, rest = _Survey(), b""
    with archive.open(part) as xml:
        while (chunk := xml.read(1 << 22)) or rest:
            text = rest + chunk
            cut = text.rfind(b"row>") if chunk else -1
            text, rest = (text[:cut], text[cut:]) if cut > 0 else (text, b"")
            found = _ERROR.findall(text) if b't="e"' in text else []
            if b"<f" in text:
                why = b"a formula that was never calculated"
                found += [(*cell, why) for cell in _UNCALCULATED.findall(text)]
            for letters, row, why in found:
                survey.broken.setdefault(int(row), {})[_column(letters)] = Broken(why.decode())
            for left, top, right, bottom in _MERGED.findall(text):
                survey.merged.append((int(top), _column(left), int(bottom), _column(right)))
            survey.wide = survey.wide or bool(_FAR_RIGHT.search(text))
            survey.cells += text.count(b"</c>")
            refuse_if_large(place, survey.cells)
    return survey


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters)))


def _read_sheet(path: Path, place: Place, archive: zipfile.ZipFile, sheet: Any) -> Grid:  # noqa: ANN401
    place, part = Place(place.file, sheet.title), sheet._worksheet_path
    survey = _survey(archive, part, place)
    # The fast reader holds the whole rectangle, which one far cell would make enormous.
    if archive.getinfo(part).file_size > _LONG_SHEET and not survey.wide:
        from python_calamine import CalamineWorkbook

        with path.open("rb") as file:
            rows = _fast_rows(
                CalamineWorkbook.from_filelike(file).get_sheet_by_name(sheet.title), place
            )
    else:
        if archive.getinfo(part).file_size > _LONG_SHEET:
            filled = _EMPTY_ROW.sub(b"", archive.read(part))
            sheet._get_source = lambda: BytesIO(filled)
        sheet.reset_dimensions()
        rows = ((n, [_shown(c) for c in row]) for n, row in enumerate(sheet.iter_rows(), 1) if row)
    grid = make_grid(place, _with_broken(rows, survey.broken))
    grid.merged = survey.merged
    return grid


def _with_broken(rows: Rows, broken: dict[int, dict[int, Broken]]) -> Rows:
    for number, row in rows:
        if cells := broken.get(number):
            padded = [*row, *[""] * (max(cells) - len(row))]
            yield number, [cells.get(column, cell) for column, cell in enumerate(padded, 1)]
        else:
            yield number, row


def _shown(cell: Any) -> Value:  # noqa: ANN401
    value = cell_value(cell.value)
    if isinstance(value, float) and "%" in cell.number_format:
        return f"{value * 100:.10f}%"
    return value


def cell_value(cell: object) -> Value:
    """A cell of a sheet or a DataFrame as text or a number."""
    if cell is None:
        return ""
    if isinstance(cell, dt.date):
        return f"{cell:%Y-%m-%d}"
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return float(cell)
    return str(cell)
