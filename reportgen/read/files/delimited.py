"""Delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.base import limits
from reportgen.base.findings import refusal
from reportgen.base.places import Place
from reportgen.read.files.grid import Grid, grid_of_columns, make_grid

if TYPE_CHECKING:
    from pandas import DataFrame

_LONGEST_LINE = 1 << 20
_LOOKED_AT = 1001  # rows, before the rest are left to pandas


@dataclass(frozen=True)
class TextFile:
    path: Path
    place: Place
    encoding: str
    separator: str
    padded: bool  # spaces stand before the quotation marks, and so are no indent
    packed: bool  # Eurostat packs the labels into the first column: "unit,age,geo\\TIME"

    def start(self, rows: int | None) -> Grid:
        return self._located(make_grid(self.place, islice(self._rows(), rows)))

    def grid(self) -> Grid:
        """All of a long file. Where its rows are regular, pandas reads it much faster."""
        from pandas.errors import ParserWarning

        width = max(1, *(len(row) for _, row in islice(self._rows(), _LOOKED_AT)))
        if not self.packed and next(self._rows(), (0, []))[1]:
            with suppress(ValueError, ParserWarning), warnings.catch_warnings():
                warnings.simplefilter("error", ParserWarning)
                return self._located(grid_of_columns(self.place, self._frame(width)))
        return self.start(None)

    def _frame(self, width: int) -> "DataFrame":
        """Every cell as the text that it is, with no row dropped."""
        from pandas import read_csv

        return read_csv(
            self.path,
            sep=self.separator,
            encoding="utf-8" if self.encoding == "utf-8-sig" else self.encoding,
            compression=None,
            header=None,
            names=range(width),
            index_col=False,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=self.padded,
            dtype=object,
            nrows=limits.CELLS // width + 1,
        )

    def _located(self, grid: Grid) -> Grid:
        return replace(grid, separator=self.separator, folder=self.path.parent)

    def is_longer_than(self, rows: int) -> bool:
        return any(islice(self._rows(), rows, rows + 1))

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        number = 0
        with self.path.open(encoding=self.encoding, newline="") as file:
            lines = iter(partial(file.readline, _LONGEST_LINE), "")
            try:
                rows = csv.reader(lines, delimiter=self.separator, skipinitialspace=self.padded)
                for number, row in enumerate(rows, 1):
                    if len(row) > limits.COLUMNS:
                        raise refusal("many-columns", self.place, row=number, most=limits.COLUMNS)
                    if row and "\n" in row[-1] and _swallowed_rows(row[-1], self.separator):
                        raise refusal("open-quote", self.place, row=number)
                    if number == 1 and row[:1] and row[0].lower().startswith("sep="):
                        row = []
                    if self.packed and row:
                        row[:1] = row[0].partition("\\")[0].split(",")
                    yield number, row
            except (csv.Error, UnicodeError):
                raise refusal("bad-text", self.place, row=number + 1) from None


def _swallowed_rows(cell: str, separator: str) -> bool:
    lines = cell.strip().splitlines()[1:]
    return len(lines) > 1 and all(re.search(rf"{re.escape(separator)}\d+$", line) for line in lines)


def delimited(path: Path, place: Place, encoding: str, sample: str) -> TextFile:
    packed = bool(re.match(r"(\w+,)+\w+\\\w+\t", sample))
    separator = "\t" if packed else _separator(sample)
    padded = bool(
        re.search(rf'(^|{re.escape(separator)}) +"[^"{re.escape(separator)}\r\n]', sample, re.M)
    )
    return TextFile(path, place, encoding, separator, padded, packed)


def encoding_of(path: Path, start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for name, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > 0.6 * len(zeros) > 0:
            return name
    for name in ("utf-8-sig", "cp1252"):
        decoder = codecs.getincrementaldecoder(name)()
        try:
            with path.open("rb") as file:
                while chunk := file.read(1 << 20):
                    if not chunk.isascii() or decoder.getstate()[0]:
                        decoder.decode(chunk)
            decoder.decode(b"", final=True)
        except UnicodeError:
            continue
        return name
    return "latin-1"


def _separator(sample: str) -> str:
    if declared := re.match(r'"?sep=(.)', sample, re.I):
        return declared[1]

    def regularity(separator: str) -> tuple[int, int]:
        """How many lines have the usual number of cells, and that number."""
        try:
            rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
            widths = Counter(len(row) for row in islice(rows, 300) if len(row) > 1)
        except csv.Error:
            return 0, 0
        return max(((lines, width) for width, lines in widths.items()), default=(0, 0))

    # Unless it does clearly better, the comma is a decimal mark.
    best = max("\t;|", key=lambda own: regularity(own)[0])
    (lines, width), (with_commas, narrower) = regularity(best), regularity(",")
    return best if lines >= max(with_commas * (0.8 if width > narrower else 1), 1) else ","
