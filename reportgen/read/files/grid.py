"""Any sheet or text file as a grid of cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from reportgen.base import limits
from reportgen.base.arrays import Ints, factorize
from reportgen.base.findings import refusal
from reportgen.base.places import Place, Range, column_letters
from reportgen.read.files.cells import Value, as_text, kind_of
from reportgen.read.files.typography import indent_of, is_plain, plain_text
from reportgen.read.words.vocabulary import DITTOS

if TYPE_CHECKING:
    from pandas import DataFrame

Rows = Iterable[tuple[int, Sequence[Value]]]  # each with its number in the file
_TIMED = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")


@dataclass(frozen=True)
class Look:
    """How a sheet is shown. Rows and columns are numbered as in the file."""

    merged: tuple[Range, ...] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    shortened_columns: frozenset[int] = frozenset()  # shown in thousands, but stored in full
    comments: tuple[tuple[int, int, str], ...] = ()  # each after its row and its column
    struck_rows: frozenset[int] = frozenset()  # have a line through several cells
    from_1904: bool = False  # its dates are stored as days since then
    coloured_rows: frozenset[int] = frozenset()  # have several cells that are filled, or in red


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as codes into a list of distinct values. Empty rows and columns are squeezed out."""

    place: Place
    codes: NDArray[np.int32]
    values: Sequence[Value]
    indents: NDArray[np.int8]  # in spaces
    rows: Ints  # each row's number in the file
    columns: Ints
    separator: str = ""  # of a text file
    folder: Path = Path()
    look: Look = Look()

    def __post_init__(self) -> None:
        self.codes.flags.writeable = False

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

    def span(self, rows: Sequence[int] | Ints, columns: Sequence[int] | Ints) -> Place:
        return self.at(rows[0], columns[0]).to(self.at(rows[-1], columns[-1]))

    def follows_gap(self, row: int) -> bool:
        return row == 0 or bool(self.rows[row] - self.rows[row - 1] > 1)


def without_dittos(grid: Grid) -> Grid:
    """Each ditto mark as the cell that it repeats."""
    dittos = np.array([value in DITTOS for value in grid.values])[grid.codes]
    if not dittos.any():
        return grid
    own = np.where((grid.codes > 0) & ~dittos, np.arange(len(grid.rows))[:, None], 0)
    above = np.take_along_axis(grid.codes, np.maximum.accumulate(own), axis=0)
    return replace(grid, codes=np.where(dittos, above, grid.codes))


def without_times(grid: Grid) -> Grid:
    """Only a register has a use for the time of day."""
    values = [v[:10] if isinstance(v, str) and _TIMED.fullmatch(v) else v for v in grid.values]
    return replace(grid, values=values)


class _Distinct:
    """Numbers the distinct cells as they are written, and then as they are once cleaned."""

    def __init__(self) -> None:
        self._written: dict[Value, int] = {"": 0}

    def number(self, cells: NDArray[np.object_]) -> NDArray[np.int32]:
        codes, distinct = factorize(cells)
        known = self._written
        return np.array([known.setdefault(v, len(known)) for v in distinct.tolist()], np.int32)[
            codes
        ]

    def cleaned(self) -> tuple[list[Value], NDArray[np.int32], NDArray[np.int8]]:
        """The values, and the code and the indent of each cell as it is written."""
        values: dict[Value, int] = {}
        codes = np.zeros(len(self._written), np.int32)
        indents = np.zeros(len(self._written), np.int8)
        for i, value in enumerate(self._written):
            if isinstance(value, str) and not is_plain(value):
                indents[i], value = indent_of(value), plain_text(value)
            codes[i] = values.setdefault(value, len(values))
        return list(values), codes, indents


def make_grid(place: Place, rows: Rows) -> Grid:
    """A grid from numbered rows of any lengths."""
    distinct, stream = _Distinct(), iter(rows)
    numbers: list[int] = []
    lengths: list[int] = []
    flat, cells = [np.zeros(0, np.int32)], 0
    while batch := list(islice(stream, 500)):
        numbers += [number for number, _ in batch]
        lengths += [len(row) for _, row in batch]
        refuse_if_large(place, cells := cells + sum(lengths[-len(batch) :]))
        flat.append(distinct.number(np.fromiter(chain.from_iterable(r for _, r in batch), object)))
    written = np.concatenate(flat)
    values, codes, indents = distinct.cleaned()
    filled = np.flatnonzero(codes[written])
    ends = np.cumsum(lengths, dtype=np.int64)
    row_of = np.searchsorted(ends, filled, side="right")
    column_of = filled - (ends - lengths)[row_of].astype(np.int64)
    used_rows, used_columns = np.bincount(row_of) > 0, np.bincount(column_of) > 0
    refuse_if_large(place, int(used_rows.sum()) * int(used_columns.sum()))
    matrix = np.zeros((used_rows.sum(), used_columns.sum()), np.int32)
    at = (used_rows.cumsum() - 1)[row_of], (used_columns.cumsum() - 1)[column_of]
    matrix[at] = written[filled]
    kept = np.array(numbers, np.int64)[np.flatnonzero(used_rows)]
    columns = np.flatnonzero(used_columns) + 1
    return Grid(place, codes[matrix], values, indents[matrix], kept, columns)


def grid_of_columns(place: Place, frame: "DataFrame") -> Grid:
    """The same from a rectangle of text, which is several times faster."""
    refuse_if_large(place, frame.size)
    distinct = _Distinct()
    for number, (_, column) in enumerate(frame.items(), 1):
        start = column.iloc[: 20 * limits.CATEGORIES].unique()
        if sum(text[:1].isalpha() for text in start) > 10 * limits.CATEGORIES:
            name = column_letters(number)
            raise refusal("many-categories", place, column=name, most=limits.CATEGORIES)
    matrix = np.column_stack([distinct.number(column.to_numpy()) for _, column in frame.items()])
    values, codes, indents = distinct.cleaned()
    rows, columns = (np.flatnonzero(codes[matrix].any(axis=axis)) for axis in (1, 0))
    matrix = matrix[rows][:, columns]
    return Grid(place, codes[matrix], values, indents[matrix], rows + 1, columns + 1)


def refuse_if_large(place: Place, cells: int) -> None:
    if cells > limits.CELLS:
        raise refusal("many-cells", place, most=limits.CELLS)
