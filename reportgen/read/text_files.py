"""Delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from reportgen.base import limits
from reportgen.base.findings import Place, refusal
from reportgen.read.grid import Grid, grid_of_columns, make_grid

_SAMPLE = 1 << 18
_LONGEST_LINE = 1 << 20


@dataclass(frozen=True)
class TextFile:
    path: Path
    place: Place
    encoding: str
    separator: str
    packed: bool  # Eurostat packs the labels into the first column: "unit,age,geo\\TIME"

    def start(self, rows: int | None) -> Grid:
        return self._located(make_grid(self.place, islice(self._rows(), rows)))

    def grid(self) -> Grid:
        """All of a long file. Where its rows are regular, pandas reads it much faster."""
        width = max(1, *(len(row) for _, row in islice(self._rows(), 200)))
        if not self.packed:
            with suppress(ValueError, pd.errors.ParserWarning), warnings.catch_warnings():
                warnings.simplefilter("error", pd.errors.ParserWarning)
                frame = self.read_csv(width, nrows=limits.CELLS // width + 1)
                return self._located(grid_of_columns(self.place, frame))
        return self.start(None)

    def read_csv(self, width: int, **options: Any) -> Any:  # noqa: ANN401
        """Every cell as the text that it is, with no row dropped."""
        return pd.read_csv(
            self.path,
            sep=self.separator,
            encoding="utf-8" if self.encoding == "utf-8-sig" else self.encoding,
            compression=None,
            header=None,
            names=range(width),
            index_col=False,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            **{"dtype": object, **options},
        )

    def _located(self, grid: Grid) -> Grid:
        grid.separator, grid.folder = self.separator, self.path.parent
        return grid

    def is_longer_than(self, rows: int) -> bool:
        return any(islice(self._rows(), rows, rows + 1))

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        number = 0
        with self.path.open(encoding=self.encoding, newline="") as file:
            lines = iter(partial(file.readline, _LONGEST_LINE), "")
            try:
                rows = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
                for number, row in enumerate(rows, 1):
                    if len(row) > limits.COLUMNS:
                        raise csv.Error(f"more than {limits.COLUMNS:,} columns")
                    if row and "\n" in row[-1] and _swallowed_rows(row[-1], self.separator):
                        raise csv.Error("a quotation mark is never closed")
                    if self.packed and row:
                        row[:1] = row[0].partition("\\")[0].split(",")
                    yield number, row
            except (csv.Error, UnicodeError) as error:
                what = f"The text cannot be read near row {number + 1} ({error})."
                raise refusal(
                    what, self.place, "Mend that row, or save the file again as CSV."
                ) from None


def _swallowed_rows(cell: str, separator: str) -> bool:
    lines = cell.strip().splitlines()[1:]
    return len(lines) > 1 and all(re.search(rf"{re.escape(separator)}\d+$", line) for line in lines)


def open_text(path: Path, place: Place) -> TextFile:
    with path.open("rb") as file:
        start = file.read(_SAMPLE)
    encoding = _encoding(path, start)
    sample = start.decode(encoding, errors="ignore")
    if "\0" in sample or re.match(r"\s*<(!doctype|html|\?xml|table)", sample, re.I):
        what = "The file is neither a workbook nor delimited text."
        raise refusal(what, place, "Open it in a spreadsheet and save it as .xlsx or CSV.")
    packed = bool(re.match(r"(\w+,)+\w+\\\w+\t", sample))
    return TextFile(path, place, encoding, "\t" if packed else _separator(sample), packed)


def _encoding(path: Path, start: bytes) -> str:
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
                    decoder.decode(chunk)
            decoder.decode(b"", final=True)
        except UnicodeError:
            continue
        return name
    return "latin-1"


def _separator(sample: str) -> str:
    if declared := re.match(r'"?sep=(.)', sample, re.I):
        return declared[1]

    def regularity(separator: str) -> int:
        try:
            rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
            widths = Counter(len(row) for row in islice(rows, 300) if len(row) > 1)
        except csv.Error:
            return 0
        return max(widths.values(), default=0)

    # The comma comes last: in a tie it is a decimal mark.
    best = max("\t;|,", key=regularity)
    return best if regularity(best) else ","
