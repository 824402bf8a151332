"""Many cells as spans of one run of bytes, so that a million cells are not a million objects."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Hashes, Ints, Mask, stirred
from reportgen.read.files.cells import as_text
from reportgen.read.files.grid import Grid
from reportgen.read.files.typography import is_plain, plain_text

_FIRST_BYTES = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_LONGEST = 256  # bytes that tell two cells apart
_ALL = ~np.uint64(0)
CAPITALS = np.uint64(0xDFDFDFDFDFDFDFDF)  # the bits that a letter shares with its capital


class Spans(NamedTuple):
    data: NDArray[np.uint8]  # UTF-8
    rows: Ints  # each row's position among all those of its block
    starts: Ints  # by column and row
    lengths: Ints
    size: int  # the rows of the block, the odd ones too
    odd: Sequence[tuple[int, list[str]]] = ()  # rows whose cells fit no columns
    mended: Sequence[int] = ()  # rows that had too few or too many

    def texts(self, column: int | slice, rows: Ints | int) -> list[str]:
        spans = zip(
            self.starts[column, rows].tolist(), self.lengths[column, rows].tolist(), strict=True
        )
        data = self.data.data
        return [_cleaned(str(data[at : at + size], "utf-8", "replace")) for at, size in spans]

    def cells(self, row: int) -> list[str]:
        return self.texts(slice(None), row)

    def openings(self, column: int) -> Hashes:
        """The first eight bytes of each cell."""
        return self._hashed(self.starts[column], np.minimum(self.lengths[column], 8), _ALL)

    def endings(self, column: int) -> Hashes:
        """The last four bytes of each cell."""
        size = np.minimum(self.lengths[column], 4)
        return self._hashed(self.starts[column] + self.lengths[column] - size, size, _ALL)

    def lettered(self, column: int) -> Mask:
        """The cells that end in a figure and then a letter."""
        ends = self.starts[column] + self.lengths[column]
        found: Mask = ((self.data[ends - 1] | 32) - ord("a") < 26) & (
            self.data[ends - 2] - ord("0") < 10
        )
        found &= self.lengths[column] > 1
        return found

    def keys(self, column: int) -> Hashes:
        """Equal for equal cells, and 0 for an empty one."""
        return self._hashed(self.starts[column], self.lengths[column], _ALL)

    def loose_keys(self, column: int, rows: Ints | slice = slice(None), less: int = 0) -> Hashes:
        """The same whatever the case, the spaces around a cell, and the zeros before a number."""
        starts = self.starts[column, rows].copy()
        ends = starts + self.lengths[column, rows] - less  # bytes
        while (lead := (self.data[starts] | 16 == ord("0")) & (starts < ends)).any():
            starts += lead  # a space and a zero differ in that one bit
        while (trail := (self.data[ends - 1] == ord(" ")) & (starts < ends)).any():
            ends -= trail
        return self._hashed(starts, ends - starts, CAPITALS)

    def _hashed(self, starts: Ints, lengths: Ints, bits: np.uint64) -> Hashes:
        words: Hashes = np.ndarray((len(self.data) - 7,), "<u8", self.data, strides=(1,))
        masks = _FIRST_BYTES & bits
        keys = words[starts] & masks.take(lengths, mode="clip")
        for skipped in range(8, min(int(lengths.max(initial=0)), _LONGEST), 8):
            word = words[starts + skipped] & masks.take(lengths - skipped, mode="clip")
            keys ^= stirred(word * np.uint64(skipped + 1))
        return keys

    def end_at_hours(self, column: int) -> None:
        """With their minutes and seconds, a column's dates would nearly all differ."""
        colons = np.append(np.flatnonzero(self.data == ord(":")), len(self.data))
        first = colons[np.searchsorted(colons, self.starts[column])]
        np.minimum(self.lengths[column], first + 1 - self.starts[column], out=self.lengths[column])


def _cleaned(text: str) -> str:
    if is_plain(text.replace("-", "")):
        return text
    text = plain_text(text.replace('""', '"'))
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text


def openings_of(texts: Iterable[str]) -> Hashes:
    return np.array([text.encode()[:8] for text in texts], "S8").view("<u8")


def with_room(text: bytes) -> NDArray[np.uint8]:
    """Eight bytes are read at a time, and may run past the last cell."""
    return np.frombuffer(text + bytes(_LONGEST + 8), np.uint8)


def spans_of(grid: Grid, first: int) -> Spans:
    """A grid's rows from this one on, with its columns where the file has them."""
    written = [as_text(value).encode() for value in grid.values]
    sizes = np.array([len(text) for text in written], np.int64)
    codes = np.zeros((int(grid.columns[-1]), len(grid.rows) - first), np.int32)
    codes[grid.columns - 1] = grid.codes[first:].T
    for top, left, bottom, _ in grid.look.merged:  # twins may share their mother's cells
        start, stop = np.searchsorted(grid.rows[first:], [top, bottom + 1])
        if left <= len(codes) and start < stop and grid.rows[first + start] == top:
            codes[left - 1, start:stop] = codes[left - 1, start]
    rows = grid.rows[first:] - (grid.rows[first - 1] if first else 0) - 1
    starts = sizes.cumsum() - sizes
    return Spans(with_room(b"".join(written)), rows, starts[codes], sizes[codes], len(rows))
