"""Any sheet or text file as a grid of cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base import limits
from reportgen.base.arrays import Ints
from reportgen.base.findings import Place, column_letters, refusal
from reportgen.base.labels import fold, tidy
from reportgen.read.vocabulary import MARKS, unannotated

NUMERAL = re.compile(
    r"([-+\u2212]?(?:\d[\d.,' \u2019]*|[.,]\d+)(?:[eE][-+]?\d{1,3})?) ?(%|[bpre])?", re.A
)
_SPACED = re.compile(r"[-+\u2212]?\d{1,3}(?:[ '\u2019]\d{3})+(?:[.,]\d+)?")


@dataclass(frozen=True)
class Broken:
    """A cell whose value cannot be known, such as #REF!."""

    why: str


Value = str | float | Broken


class Kind(IntEnum):
    EMPTY = 0
    TEXT = 1
    NUMBER = 2
    MARK = 3  # stands where a number would: a dash, "..", an error


@dataclass
class Grid:
    """Cells as codes into a list of distinct values. Empty rows and columns are squeezed out."""

    place: Place
    codes: NDArray[np.int32]
    values: list[Value]
    rows: Ints  # each row's number in the file
    columns: Ints
    separator: str = ""  # of a text file
    folder: Path = Path()
    merged: list[tuple[int, int, int, int]] = field(
        default_factory=list
    )  # top, left, bottom, right

    @cached_property
    def kinds(self) -> NDArray[np.int8]:
        return np.array([kind_of(value) for value in self.values], np.int8)[self.codes]

    def text(self, row: int, column: int) -> str:
        return as_text(self.values[self.codes[row, column]])

    def texts(self, row: int, columns: Iterable[int] | None = None) -> list[str]:
        return [
            self.text(row, c) for c in (range(len(self.columns)) if columns is None else columns)
        ]

    def at(self, row: int, column: int) -> Place:
        return self.place.at(int(self.rows[row]), int(self.columns[column]))

    def follows_gap(self, row: int) -> bool:
        return row == 0 or bool(self.rows[row] - self.rows[row - 1] > 1)


def as_text(value: Value) -> str:
    if isinstance(value, Broken):
        return value.why
    if isinstance(value, str):
        return value
    return str(int(value)) if value.is_integer() else repr(value)


def kind_of(value: Value) -> Kind:
    if not isinstance(value, str):
        return Kind.MARK if isinstance(value, Broken) else Kind.NUMBER
    if not value:
        return Kind.EMPTY
    if (value.isascii() and value.isdigit()) or numeral(value):
        return Kind.NUMBER
    return Kind.MARK if fold(value) in MARKS or re.fullmatch("#.*[!?A#]", value) else Kind.TEXT


def numeral(text: str) -> str | None:
    """The digits and separators of a number written as text, without its annotations."""
    match = NUMERAL.fullmatch(text) or NUMERAL.fullmatch(unannotated(text).removeprefix("'"))
    if not match or re.fullmatch(r"\d\d?\.\d\d?\.\d{4}", match[1]):
        return None
    digits = match[1].strip()
    if re.search("[ '\u2019]", digits) and not _SPACED.fullmatch(digits):
        return None
    return re.sub("[ '\u2019]", "", digits).replace("\u2212", "-")


class _Distinct:
    """Gives each distinct cell one code, after cleaning it."""

    def __init__(self) -> None:
        self.cleaned: dict[Value, int] = {"": 0}
        self._raw: dict[Value, int] = {}

    def codes(self, cells: NDArray[np.object_]) -> NDArray[np.int32]:
        codes, distinct = pd.factorize(cells)
        for value in distinct.tolist():
            if value not in self._raw:
                self._raw[value] = self.cleaned.setdefault(_clean(value), len(self.cleaned))
        return np.array([self._raw[value] for value in distinct.tolist()], np.int32)[codes]


def make_grid(place: Place, rows: Iterable[tuple[int, Sequence[Value]]]) -> Grid:
    """A grid from numbered rows of any lengths."""
    distinct, stream = _Distinct(), iter(rows)
    numbers: list[int] = []
    lengths: list[int] = []
    flat, cells = [np.zeros(0, np.int32)], 0
    while batch := list(islice(stream, 500)):
        numbers += [number for number, _ in batch]
        lengths += [len(row) for _, row in batch]
        refuse_if_large(place, cells := cells + sum(lengths[-len(batch) :]))
        flat.append(distinct.codes(np.fromiter(chain.from_iterable(r for _, r in batch), object)))
    everything = np.concatenate(flat)
    filled = np.flatnonzero(everything)
    ends = np.cumsum(lengths, dtype=np.int64)
    row_of = np.searchsorted(ends, filled, side="right")
    column_of = filled - (ends - lengths)[row_of].astype(np.int64)
    used_rows, used_columns = np.bincount(row_of) > 0, np.bincount(column_of) > 0
    refuse_if_large(place, int(used_rows.sum()) * int(used_columns.sum()))
    matrix = np.zeros((used_rows.sum(), used_columns.sum()), np.int32)
    matrix[(used_rows.cumsum() - 1)[row_of], (used_columns.cumsum() - 1)[column_of]] = everything[
        filled
    ]
    kept = np.array(numbers, np.int64)[np.flatnonzero(used_rows)]
    return Grid(place, matrix, list(distinct.cleaned), kept, np.flatnonzero(used_columns) + 1)


def grid_of_columns(place: Place, frame: pd.DataFrame) -> Grid:
    """The same from a rectangle of text, which is several times faster."""
    refuse_if_large(place, frame.size)
    distinct = _Distinct()
    for number, (_, column) in enumerate(frame.items(), 1):
        start = column.iloc[: 20 * limits.CATEGORIES].unique()
        if sum(text[:1].isalpha() for text in start) > 10 * limits.CATEGORIES:
            what = f"Column {column_letters(number)} has far more than {limits.CATEGORIES:,} categories."
            raise refusal(what, place, "Group them, or remove the column.")
    matrix = np.column_stack([distinct.codes(column.to_numpy()) for _, column in frame.items()])
    rows, columns = (np.flatnonzero(matrix.any(axis=axis)) for axis in (1, 0))
    return Grid(place, matrix[rows][:, columns], list(distinct.cleaned), rows + 1, columns + 1)


def refuse_if_large(place: Place, cells: int) -> None:
    if cells > limits.CELLS:
        what = f"The table has more than {limits.CELLS:,} cells."
        raise refusal(what, place, "Split it by year, or save a register as CSV.")


def _clean(value: Value) -> Value:
    if not isinstance(value, str) or value.isalnum() and value.isascii():
        return value
    text = tidy(value)
    # Some exports protect text from Excel as ="15-19".
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text
