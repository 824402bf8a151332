"""Step 1: finds the blocks of a grid, each with its captions, header rows and body."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.findings import Place
from reportgen.base.labels import AGE, YEAR
from reportgen.read import vocabulary as vocab
from reportgen.read.age_labels import spoiled_age
from reportgen.read.grid import Grid, Kind
from reportgen.read.meanings import FREE, is_footnote, is_split_label, meaning, phrase


@dataclass
class Block:
    grid: Grid
    columns: list[int]
    captions: list[str]  # the text between the block before and this one
    header: list[int]
    body: list[int] = field(default_factory=list)
    title: list[str] = field(default_factory=list)  # the captions of the sheet's first block

    @property
    def place(self) -> Place:
        first, last = [*self.header, *self.body][0], self.body[-1]
        return self.grid.at(first, self.columns[0]).to(self.grid.at(last, self.columns[-1]))


def find_blocks(grid: Grid) -> list[Block]:
    blocks = [block for columns in _panels(grid) for block in _Panel(grid, columns).blocks()]
    for block in blocks:
        block.title = blocks[0].captions
        rows = [*block.header, *block.body]
        block.columns = [c for c in block.columns if grid.codes[rows, c].any()]
    return blocks


def _panels(grid: Grid) -> Iterator[list[int]]:
    """Tables side by side: after an empty column, another starts with labels of its own."""
    in_figures = grid.kinds[(grid.kinds == Kind.NUMBER).any(axis=1)]
    panel: list[int] = []
    for column in range(len(grid.columns)):
        apart = panel and grid.columns[column] - grid.columns[panel[-1]] > 1
        if apart and (in_figures[:, panel[-1]] == Kind.NUMBER).any() and _has_labels(grid, column):
            yield panel
            panel = []
        panel.append(column)
    if panel:
        yield panel


def _has_labels(grid: Grid, column: int) -> bool:
    rows = np.flatnonzero(grid.codes[:, column])[:200]
    if (grid.kinds[rows, column] == Kind.TEXT).sum() > 0.6 * len(rows):
        return True
    texts = [grid.text(row, column) for row in rows]
    figures = [i for i, row in enumerate(rows) if grid.kinds[row, column] == Kind.NUMBER]
    above = texts[figures[0] - 1] if figures and figures[0] else ""
    return len(rows) == 1 or vocab.is_only_a_heading(above)


class _Panel:
    def __init__(self, grid: Grid, columns: list[int]) -> None:
        self.grid, self.columns = grid, columns
        self.kinds = grid.kinds[:, columns]
        self.filled = (self.kinds != Kind.EMPTY).sum(axis=1)

    def blocks(self) -> list[Block]:
        figures = ((self.kinds >= Kind.NUMBER).any(axis=1) & (self.filled > 1)).tolist()
        found: list[Block] = []
        pending: list[int] = []  # rows of text since the last row of figures
        doubtful = self._doubtful().tolist()
        for row in np.flatnonzero(self.filled).tolist():
            block = found[-1] if found else None
            if figures[row] and block and not pending and not doubtful[row]:
                block.body.append(row)
            elif pending and self._numbers_the_columns(row):
                continue
            elif not self._has_figures(row, pending, block):
                pending.append(row)
            else:
                self._start_or_continue(found, pending)
                found[-1].body.append(row)
                pending = []
        if found:
            found[-1].body += self._tail(pending, found[-1], closed=True)
        return found

    def _doubtful(self) -> Mask:
        """Rows of figures that may be headers: after a gap, or with a dimension's name in them."""
        codes = self.grid.codes[:, self.columns]
        texts = np.unique(codes[:, 0][self.kinds[:, 0] == Kind.TEXT])
        names = [code for code in texts if vocab.is_only_a_heading(str(self.grid.values[code]))]
        gaps = np.diff(self.grid.rows, prepend=0) > 1
        gaps |= (
            (self.filled == 2)
            & (self.kinds[:, 0] == Kind.NUMBER)
            & (self.kinds == Kind.TEXT).any(axis=1)
        )
        doubtful: Mask = gaps | np.isin(codes[:, 0], names)
        return doubtful

    def _cells(self, row: int) -> list[str]:
        return self.grid.texts(row, self.columns)

    def _numbers_the_columns(self, row: int) -> bool:
        """A row such as (1), (2), (3) = (2) / (1), under the headings."""
        cells = [text.partition("=")[0].strip() for text in self._cells(row) if text]
        if len(cells) < 2 or [text.strip("()") for text in cells] != [
            str(n + 1) for n in range(len(cells))
        ]:
            return False
        labels_below = self.kinds[row, 0] and Kind.TEXT in self.kinds[row + 1 : row + 2, 0]
        return cells[0] == "(1)" or bool(labels_below)

    def _has_figures(self, row: int, pending: list[int], block: Block | None) -> bool:
        cells, kinds = self._cells(row), self.kinds[row]
        if self.filled[row] == 1:  # a caption, unless it is a single figure under its heading
            column = int(np.flatnonzero(kinds)[0])
            below = bool(pending) and vocab.values_named(self._cells(pending[-1])[column])
            return (
                bool(below) and kinds[column] == Kind.NUMBER and meaning(cells[column])[0] != YEAR
            )
        first, *others = filter(None, cells)
        if (
            len(first) < 3
            and len(others) == 1
            and others[0].count(" ") > 3
            and meaning(others[0])[0] == FREE
        ):
            return False  # a numbered footnote
        narrow = block and self.filled[block.body[-1]] > 4 and pending
        if narrow and len(first) < 3 and len(others) == 1 and Kind.TEXT in kinds:
            return False  # a row of a table of footnotes
        if not (kinds == Kind.NUMBER).any():
            # "x" heads the ages of a life table.
            return (kinds == Kind.MARK).any() and not any(map(vocab.values_named, cells[1:]))
        return not self._heads_columns(row, pending, block)

    def _heads_columns(self, row: int, pending: list[int], block: Block | None) -> bool:
        """Whether a row's numbers are years or ages that head the columns below."""
        cells = self._cells(row)
        at = np.flatnonzero(self.kinds[row] == Kind.NUMBER).tolist()
        numbers, left = [cells[i] for i in at], [text for text in cells[: at[0]] if text]
        named = bool(left) and all(map(vocab.is_only_a_heading, left))
        ages_beside = sum(meaning(text).dimension == AGE for text in cells[1:] if text) > 1
        upper = self._cells(pending[-1]) if pending else []
        if sum(is_split_label(a, b) for a, b in zip(upper, cells, strict=False)) > 1:
            return True
        if ages_beside and all(map(spoiled_age, numbers)) and (named or not left or len(left) > 1):
            return True
        if (self.kinds[row] == Kind.MARK).any() or not _run_of_labels(numbers, named, ages_beside):
            return False
        above = [r for r in pending if self.filled[r] > 1]
        over = self._cells(above[-1]) if above else [""] * len(cells)
        if vocab.heading(over[at[0]]) == YEAR and at[0] + 1 < len(over):
            if any(text and vocab.heading(text) != YEAR for text in over[at[0] + 1 : at[-1] + 1]):
                return False  # a year and a count near 2,000
        if named or (ages_beside and not above and block is None):
            return True
        if not left:
            first = block is None and not above
            return (at[0] > 0 and (block is None or bool(pending) or len(at) > 1)) or (
                first and len(at) > 2
            )
        if any(meaning(text).dimension != FREE for text in left):
            return False
        if block is None:
            return not any(over[: at[0]])
        return bool(block.header) and cells[: at[0]] == self._cells(block.header[-1])[: at[0]]

    def _start_or_continue(self, found: list[Block], pending: list[int]) -> None:
        block = found[-1] if found else None
        header = self._header(pending, block)
        if block and not header:
            block.body += pending
            return
        before = pending[: pending.index(header[0])] if header else pending
        after = pending[pending.index(header[-1]) + 1 :] if header else []
        if block:
            tail = self._tail(before, block, closed=self.grid.follows_gap(header[0]))
            block.body += tail
            before = before[len(tail) :]
        captions = [" ".join(filter(None, self._cells(row))) for row in before]
        if block:  # the notes under the block before say nothing about this one
            captions = [text for text in captions if not vocab.opens_a_note(text)]
        found.append(Block(self.grid, self.columns, captions, header, after))

    def _header(self, pending: list[int], block: Block | None) -> list[int]:
        rows = [row for row in pending if self._may_head(row, block)]
        if not rows:
            lone = [row for row in pending[-1:] if block is None and not self.kinds[row, 0]]
            return lone or [row for row in pending[-1:] if block is None and len(self.columns) == 1]
        named = [r for r in rows if any(map(vocab.is_only_a_heading, filter(None, self._cells(r))))]
        widest = max(self.filled[rows])
        anchor = next((r for r in named if self.filled[r] == widest), rows[-1])
        first = last = pending.index(anchor)
        while first and self._stacked(pending[first - 1], pending[first]):
            first -= 1
        while last < pending.index(rows[-1]):
            lower = pending[last + 1]
            if (self.kinds[lower, 0] and lower not in rows) or not self._stacked(
                pending[last], lower
            ):
                break
            last += 1
        return pending[first : last + 1]

    def _stacked(self, upper: int, lower: int) -> bool:
        """Whether two rows are parts of one header."""
        above, below = self._cells(upper), self._cells(lower)
        if self.filled[upper] == 1:
            text = max(above)
            return len(text) < 60 and (
                not above[0] or (not below[0] and vocab.is_only_a_heading(text))
            )
        if is_footnote(above[0]):
            return False
        return (
            not above[0]
            or not below[0]
            or above[0] == below[0]
            or vocab.is_only_a_heading(below[0])
        )

    def _may_head(self, row: int, block: Block | None) -> bool:
        """Whether a row of text is a header, and not a row with text or blanks for its counts."""
        if self.filled[row] < 2:
            return False
        first, *others = [text for text in self._cells(row) if text]
        if block is None or vocab.is_only_a_heading(first) or Kind.NUMBER in self.kinds[row]:
            return True
        if (self.kinds[block.body[-1]][self.kinds[row] != Kind.EMPTY] == Kind.TEXT).all():
            return False
        return sum(not phrase(text).rest for text in others) > len(others) / 2

    def _tail(self, rows: list[int], block: Block, closed: bool) -> list[int]:
        """The rows after the last figures that still belong to the table."""
        tail: list[int] = []
        for row in rows:
            first = next(text for text in self._cells(row) if text)
            apart = self.grid.follows_gap(row) or row - 1 not in (block.body[-1], *tail[-1:])
            if is_footnote(first) or (apart and meaning(first).dimension != AGE):
                return tail
            tail.append(row)
        return tail if closed else []


def _run_of_labels(numbers: list[str], named: bool, ages_beside: bool) -> bool:
    years = [meaning(text) for text in numbers]
    if all(year.dimension == YEAR for year in years):
        distinct = sorted({int(str(year.label)[:4]) for year in years})
        return named or all(b - a <= 12 for a, b in pairwise(distinct))
    if not all(text.isdecimal() and int(text[:4]) <= 120 for text in numbers):
        return False
    steps = {b - a for a, b in pairwise(map(int, numbers))}
    return ages_beside or (steps in ({1}, {5}) and (named or len(numbers) > 4))
