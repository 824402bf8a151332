"""OpenDocument spreadsheets. No library with a wheel shows their percentages or hidden rows."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from xml.etree.ElementTree import Element, iterparse

from reportgen.base import limits
from reportgen.base.places import Place, Range
from reportgen.read.files.cells import Broken, Value, cell_value
from reportgen.read.files.formats import Format
from reportgen.read.files.grid import Grid, Look, make_grid, refuse_if_large

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_MARGIN = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}margin-left"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_STEPS_PER_UNIT = {"cm": 4, "mm": 0.4, "in": 10, "pt": 0.14}  # of indent


@dataclass
class _Sheet:
    rows: list[tuple[int, list[Value]]] = field(default_factory=list)
    merged: list[Range] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    column_styles: list[str] = field(default_factory=list)
    comments: list[tuple[int, int, str]] = field(default_factory=list)
    height: int = 0
    cells: int = 0


def read_ods(archive: zipfile.ZipFile, place: Place) -> list[Grid]:
    grids, sheet = [], _Sheet()
    formats: dict[str, Format] = {}
    hidden_styles = set()
    with archive.open("content.xml") as xml:
        for _, element in iterparse(xml):
            if element.tag == f"{_STYLE}style":
                name = element.get(f"{_STYLE}name", "")
                formats[name] = _format(element)
                if any(part.get(f"{_TABLE}display") == "false" for part in element):
                    hidden_styles.add(name)
            elif element.tag == f"{_TABLE}table-column":
                _add_columns(sheet, element)
            elif element.tag == f"{_TABLE}table-row":
                _add_rows(sheet, element, formats, place)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                look = Look(
                    tuple(sheet.merged),
                    element.get(f"{_TABLE}style-name") in hidden_styles,
                    frozenset(sheet.hidden_rows),
                    frozenset(sheet.hidden_columns),
                    comments=tuple(sheet.comments),
                )
                grid = make_grid(replace(place, sheet=element.get(f"{_TABLE}name", "")), sheet.rows)
                grids.append(replace(grid, look=look))
                sheet = _Sheet()
    return grids


def _format(style: Element) -> Format:
    properties = {name: value for part in style for name, value in part.attrib.items()}
    position = properties.get(f"{_STYLE}text-position", "")
    margin = re.fullmatch(r"([\d.]+)(cm|mm|in|pt)", properties.get(_MARGIN, ""))
    indent = min(round(float(margin[1]) * _STEPS_PER_UNIT[margin[2]]), 50) if margin else 0
    struck = properties.get(f"{_STYLE}text-line-through-style", "none") != "none"
    return Format(indent=indent, raised=bool(re.match("super|[1-9]", position)), struck=struck)


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _add_columns(sheet: _Sheet, element: Element) -> None:
    start = len(sheet.column_styles)
    count = min(_count(element, "columns-repeated"), limits.COLUMNS - start)
    sheet.column_styles += [element.get(f"{_TABLE}default-cell-style-name", "")] * count
    if _is_hidden(element):
        sheet.hidden_columns.update(range(start + 1, start + count + 1))


def _add_rows(sheet: _Sheet, element: Element, formats: dict[str, Format], place: Place) -> None:
    cells: list[Value] = []
    top, width = sheet.height + 1, 0
    for cell in element:
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            sheet.merged.append(Range(top, width + 1, top + down - 1, width + across))
        for comment in cell.findall(f"{_OFFICE}annotation"):
            sheet.comments.append((top, width + 1, _text(comment, formats)))
        repeats = _count(cell, "columns-repeated")
        if (value := _value(cell, formats)) != "":
            refuse_if_large(place, width + repeats)
            of_column = sheet.column_styles[width] if width < len(sheet.column_styles) else ""
            style = formats.get(cell.get(f"{_TABLE}style-name", of_column), Format())
            cells += [""] * (width - len(cells)) + [style.shown(value)] * repeats
        width += repeats
    sheet.height += _count(element, "rows-repeated")
    if cells:
        numbers = range(top, sheet.height + 1)
        sheet.cells += len(cells) * len(numbers)
        refuse_if_large(place, sheet.cells)
        sheet.rows += [(number, cells) for number in numbers]
        if _is_hidden(element):
            sheet.hidden_rows.update(numbers)


def _value(cell: Element, formats: dict[str, Format]) -> Value:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "currency", "percentage") and cell.get(_CALC_TYPE) != "error":
        return Format(percent=kind == "percentage").shown(float(cell.attrib[f"{_OFFICE}value"]))
    if kind == "date":
        return cell_value(datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]))
    text = _text(cell, formats)
    return Broken(text) if cell.get(_CALC_TYPE) == "error" else text


def _text(element: Element, formats: dict[str, Format]) -> str:
    return " ".join("".join(_pieces(line, formats)) for line in element.findall(f"{_TEXT}p"))


def _pieces(element: Element, formats: dict[str, Format]) -> Iterator[str]:
    """The text of a paragraph, without what is raised."""
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        yield " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    elif not formats.get(element.get(f"{_TEXT}style-name", ""), Format()).raised:
        yield element.text or ""
        for child in element:
            yield from _pieces(child, formats)
            yield child.tail or ""
