"""Delimited text line by line, so that a stray quotation mark spoils no line but its own.

A CSV library lets one such mark swallow all the lines up to the next, and hides how many cells a
line had. Here the regular lines of a block are cut by NumPy, and only the others by Python.
"""

import codecs
import csv
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from reportgen.base import limits
from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import refusal
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid, make_grid
from reportgen.read.files.spans import Spans, with_room

BLOCK = 1 << 21  # bytes
_LINES_IN_A_CELL = 50
_QUOTE, _NEWLINE, _RETURN = b'"\n\r'

T = TypeVar("T")
# Given the ways in which a line with too few or too many cells could be meant, picks one or none.
Mender = Callable[[Iterator[list[str]]], list[str] | None]


class Start(NamedTuple):
    """The first rows of a file."""

    grid: Grid
    width: int  # the usual number of cells
    lines: Sequence[int]  # how many lines there are up to the end of each row


def start_of(file: TextFile, rows: int) -> Start:
    block = next(_blocks(file, 0), b"")
    lines = block.decode(errors="replace").split("\n", 2 * rows)[:-1]
    widths = Counter(len(_cells(line, file, 0)) for line in lines[:200] if file.separator in line)
    width = max(widths, key=lambda own: (widths[own], own), default=1)
    found: list[list[str]] = []
    ends = [0]
    while ends[-1] < len(lines) and len(found) < rows:
        cells, used = _row(lines, ends[-1], file, width)
        if len(cells) > limits.COLUMNS:
            raise refusal("many-columns", file.place, row=len(ends), most=limits.COLUMNS)
        # A row that has slipped is no sample of what its columns hold.
        slipped = any(cells[width:]) and any(cell[:1].isdigit() for cell in cells)
        found.append([] if slipped else cells)
        ends.append(ends[-1] + used)
    return Start(make_grid(file.place, enumerate(found, 1)), width, ends)


def _strictly(text: str, file: TextFile) -> list[str] | None:
    try:
        options = {"delimiter": file.separator, "skipinitialspace": file.padded, "strict": True}
        return next(csv.reader([text], **options), [])  # type: ignore[arg-type]
    except csv.Error:
        return None


def _cells(line: str, file: TextFile, width: int) -> list[str]:
    line = line.rstrip("\r")
    plain = line.split(file.separator)
    if '"' not in line:
        return plain
    quoted = _strictly(line, file)
    if quoted is not None and (len(quoted) == width or len(plain) != width):
        return quoted
    return ['"' if cell.strip() == '"' else cell.strip(' "') for cell in plain]


def _row(lines: Sequence[str], first: int, file: TextFile, width: int) -> tuple[list[str], int]:
    """A row's cells and its number of lines. A cell may have line breaks, but holds no whole row."""
    if lines[first].count('"') % 2:
        whole = quotes = 0
        for used, line in enumerate(lines[first : first + _LINES_IN_A_CELL], 1):
            whole += line.count(file.separator) >= width - 1
            quotes += line.count('"')
            if whole > 1:
                break
            if quotes % 2 == 0:
                cells = _strictly("\n".join(lines[first : first + used]).rstrip("\r"), file)
                if cells is not None and len(cells) <= width:
                    return cells, used
    return _cells(lines[first], file, width), 1


def _blocks(file: TextFile, width: int) -> Iterator[bytes]:
    """Whole lines in UTF-8. A block ends after a whole row, where it has one."""
    decoder = codecs.getincrementaldecoder(file.encoding)(errors="replace")
    rest, separator = b"", file.separator.encode()
    with file.path.open("rb") as stream:
        if file.encoding == "utf-8-sig" and stream.read(3) != codecs.BOM_UTF8:
            stream.seek(0)
        while more := stream.read(BLOCK):
            text = rest + (more if file.encoding == "utf-8-sig" else decoder.decode(more).encode())
            if b"\n" not in text:
                text = text.replace(b"\r", b"\n")
            end = cut = text.rfind(b"\n") + 1
            if not end and len(text) > 2 * BLOCK:
                raise refusal("many-columns", file.place, row=1, most=limits.COLUMNS)
            for _ in range(_LINES_IN_A_CELL):
                start = text.rfind(b"\n", 0, max(end - 1, 0)) + 1
                line = text[start:end]
                if line.count(b'"') % 2 == 0 and line.count(separator) >= width - 1:
                    cut = end
                    break
                end = start
            cut = len(text) if len(more) < BLOCK else cut
            if cut:
                yield text[:cut] if text[cut - 1] == _NEWLINE else text + b"\n"
            rest = text[cut:]
    if rest:
        yield rest + b"\n"


@dataclass(frozen=True)
class Body:
    """The rows below a file's headings."""

    file: TextFile
    skipped: int  # lines
    width: int
    mend: Mender

    def blocks(self, then: Callable[[Spans], T]) -> Iterator[T]:
        """Each block is cut up, and `then` is done to it, while the one before is being used."""
        coming: deque[Future[T]] = deque()
        skipped = self.skipped
        with ThreadPoolExecutor(2) as pool:
            for block in _blocks(self.file, self.width):
                if skipped:
                    block, skipped = block.split(b"\n", skipped)[-1], 0
                coming.append(pool.submit(lambda text: then(self._cut(text)), block))
                if len(coming) > 2:
                    yield coming.popleft().result()
            while coming:
                yield coming.popleft().result()

    def _cut(self, block: bytes) -> Spans:
        data = np.frombuffer(block, np.uint8)
        marks = np.flatnonzero((data == ord(self.file.separator)) | (data == _NEWLINE))
        last = np.flatnonzero(data[marks] == _NEWLINE)  # each line's last mark
        line_ends = marks[last]
        regular = np.ones(len(last), bool)
        if b'"' in block:
            marks, regular = self._outside_quotes(data, marks, line_ends)
            last = np.searchsorted(marks, line_ends)
        regular &= np.diff(last, prepend=-1) == self.width
        if not regular.all():
            return self._with_odd_lines(block, marks, last, regular)
        starts = np.concatenate([[0], marks[:-1] + 1])[: len(marks)]
        shape = (-1, self.width)
        return _spans(block, np.arange(len(last)), starts.reshape(shape), marks.reshape(shape))

    def _outside_quotes(
        self, data: NDArray[np.uint8], marks: Ints, line_ends: Ints
    ) -> tuple[Ints, Mask]:
        """The marks that end a cell, and the lines whose quotation marks all enclose cells."""
        quotes = np.flatnonzero(data == _QUOTE)
        counts = np.diff(np.searchsorted(quotes, line_ends), prepend=0)
        regular = counts % 2 == 0
        opening, closing = quotes[np.repeat(regular, counts)].reshape(-1, 2).T
        beside = np.zeros(256, bool)
        beside[[ord(self.file.separator), _QUOTE, _NEWLINE, _RETURN]] = True
        beside[ord(" ")] = self.file.padded
        stray = ~beside[data[opening - 1]] | ~beside[data[closing + 1]]
        regular[np.searchsorted(line_ends, opening[stray])] = False
        edges = np.zeros(len(data), bool)
        edges[opening] = edges[closing] = True
        return marks[~np.logical_xor.accumulate(edges)[marks]], regular

    def _with_odd_lines(self, block: bytes, marks: Ints, last: Ints, regular: Mask) -> Spans:
        lines = block.decode(errors="replace").split("\n")[:-1]
        begins_row = np.ones(len(lines), bool)
        mended: dict[int, list[str]] = {}
        odd: dict[int, list[str]] = {}
        uneven: list[int] = []
        for first in np.flatnonzero(~regular).tolist():
            if begins_row[first]:
                cells, used = _row(lines, first, self.file, self.width)
                fitted, used = self._fitted(cells, used, lines[first + used : first + used + 1])
                begins_row[first + 1 : first + used] = False
                (odd if fitted is None else mended)[first] = fitted or cells
                if len(cells) != self.width:
                    uneven.append(first)
        plain = np.flatnonzero(regular & begins_row)
        at = last[plain, None] + np.arange(1 - self.width, 1)
        added = [cell.encode() for cells in mended.values() for cell in cells]
        sizes = np.array([len(cell) for cell in added], np.int64).reshape(-1, self.width)
        ends = len(block) + sizes.cumsum().reshape(sizes.shape)
        order = np.argsort(firsts := np.array([*plain.tolist(), *mended], np.int64))
        row_of = begins_row.cumsum() - 1
        spans = _spans(
            block + b"".join(added),
            row_of[firsts[order]],
            np.vstack([np.concatenate([[0], marks + 1])[at], ends - sizes])[order],
            np.vstack([marks[at], ends])[order],
        )
        others = [(int(row_of[first]), cells) for first, cells in odd.items()]
        return spans._replace(
            size=int(begins_row.sum()), odd=others, mended=row_of[uneven].tolist()
        )

    def _fitted(
        self, cells: list[str], used: int, following: list[str]
    ) -> tuple[list[str] | None, int]:
        """A row with the right number of cells, if it can be told where the fault is."""
        width, extra = self.width, len(cells) - self.width
        if not extra or not any(map(str.strip, cells)):
            return cells if not extra else [""] * width, used
        if extra > 0:
            spare = [] if any(map(str.strip, cells[width:])) else [cells[:width]]
            joined = (
                [*cells[:k], ", ".join(cells[k : k + extra + 1]), *cells[k + extra + 1 :]]
                for k in range(width)
            )
            return self.mend(iter(spare)) or self.mend(joined), used
        rest = _cells(following[0], self.file, width) if following else []
        if len(rest) == 1 - extra < width:  # a line break in a cell that has no quotation marks
            if whole := self.mend(iter([[*cells[:-1], f"{cells[-1]} {rest[0]}", *rest[1:]]])):
                return whole, used + 1
        padded = ([*cells[:k], *[""] * -extra, *cells[k:]] for k in range(len(cells), -1, -1))
        return self.mend(padded), used


def _spans(block: bytes, rows: Ints, starts: Ints, ends: Ints) -> Spans:
    """Without the carriage returns, and the quotation marks around cells."""
    data = with_room(block)
    starts, ends = starts.T.copy(), ends.T.copy()
    ends[-1] -= (data[ends[-1] - 1] == _RETURN) & (ends[-1] > starts[-1])
    if b'"' in block:
        quoted = (data[starts] == _QUOTE) & (data[ends - 1] == _QUOTE) & (ends - starts > 1)
        starts += quoted
        ends -= quoted
    return Spans(data, rows, starts, ends - starts, len(rows))
