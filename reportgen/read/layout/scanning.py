"""Goes down a panel, and tells its rows of captions, of headings and of figures apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.labels import AGE, MONTH, YEAR
from reportgen.read.files.cells import Kind
from reportgen.read.files.grid import Grid
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import spoiled_age
from reportgen.read.words.labels import ANY, FREE, is_footnote, is_split_label, meaning, phrase
from reportgen.read.words.periods import take_years, years_in_full

_TIME_OF_DAY = re.compile(r"\b\d\d:\d\d\b.*[a-z]{3}")


@dataclass
class Rows:
    """The rows of one block."""

    captions: list[int]
    header: list[int]
    body: list[int]
    notes: list[int] = field(default_factory=list)


class Scanner:
    def __init__(self, grid: Grid, rows: range, columns: Sequence[int]) -> None:
        self.grid, self.rows, self.columns = grid, rows, list(columns)
        self.kinds = grid.kinds[:, self.columns]
        self.filled = (self.kinds != Kind.EMPTY).sum(axis=1)

    def scan(self) -> list[Rows]:
        plainly_figures = (self.kinds >= Kind.NUMBER).any(axis=1) & (self.filled > 1)
        plain = (plainly_figures & ~self._may_be_headers()).tolist()
        found: list[Rows] = []
        pending: list[int] = []  # rows of text since the last row of figures
        rows = np.flatnonzero(self.filled[self.rows.start : self.rows.stop]) + self.rows.start
        metadata = self._metadata(rows[:20].tolist())
        for row in rows.tolist():
            block = found[-1] if found else None
            if plain[row] and block and not pending:
                block.body.append(row)
            elif row in metadata or (pending and self._numbers_the_columns(row)):
                continue
            elif not self._has_figures(row, pending, block):
                pending.append(row)
            else:
                self._start_or_continue(found, pending)
                found[-1].body.append(row)
                pending = []
        if found:
            tail = self._tail(pending, found[-1])
            found[-1].body += tail
            found[-1].notes += pending[len(tail) :]
        return found

    def _may_be_headers(self) -> Mask:
        """Rows of figures after a gap, or with a dimension's name in them."""
        codes = self.grid.codes[:, self.columns[0]]
        texts = np.unique(codes[self.kinds[:, 0] == Kind.TEXT])
        names = [code for code in texts if vocab.is_only_a_heading(str(self.grid.values[code]))]
        gaps = np.diff(self.grid.rows, prepend=0) > 1
        gaps[1:] |= self.filled[:-1] == 0
        footnotes = (self.filled == 2) & (self.kinds[:, 0] == Kind.NUMBER)
        footnotes &= (self.kinds == Kind.TEXT).any(axis=1)
        doubtful: Mask = gaps | footnotes | np.isin(codes, names)
        return doubtful

    def _cells(self, row: int) -> list[str]:
        return self.grid.texts(row, self.columns)

    def _follows_gap(self, row: int) -> bool:
        return self.grid.follows_gap(row) or not self.filled[row - 1]

    def _metadata(self, rows: list[int]) -> set[int]:
        found = {r for r in rows if vocab.words(self._cells(r)[0]) in vocab.WORDS["metadata"]}
        return found if len(found) > 1 else set()

    def _numbers_the_columns(self, row: int) -> bool:
        """A row such as (1), (2), (3) = (2) / (1), under the headings."""
        cells = [text.partition("=")[0].strip() for text in self._cells(row) if text]
        # A second panel counts on from the first.
        first = 1 if cells[0].strip("()-") == "1" else 1 + self.columns[0]
        counting = [str(first + n) for n in range(len(cells))]
        if len(cells) < 2 or [text.strip("()-") for text in cells] != counting:
            return False
        labels_below = self.kinds[row, 0] and Kind.TEXT in self.kinds[row + 1 : row + 2, 0]
        return not cells[0].isdecimal() or bool(labels_below)

    def _has_figures(self, row: int, pending: list[int], block: Rows | None) -> bool:
        cells, kinds = self._cells(row), self.kinds[row]
        if self.filled[row] == 1:  # a caption, unless it is a single figure under its heading
            column = int(np.flatnonzero(kinds)[0])
            if kinds[column] != Kind.NUMBER or meaning(cells[column]).dimension == YEAR:
                return False
            if pending:
                return bool(vocab.values_named(self._cells(pending[-1])[column]))
            return block is not None and column > 0 and not self._follows_gap(row)
        first, *others = filter(None, cells)
        if len(others) == 1 and self._follows_gap(row) and vocab.says(first, "edition"):
            return False  # the foot of a page, with its number
        if (
            len(others) < 3
            and any(map(_TIME_OF_DAY.search, cells))
            and block is None
            and not pending
        ):
            return False  # the head of a page, with its number
        if block and pending and len(first) < 3 and len(others[0]) > 80:
            return False  # a numbered footnote, which its commas have cut up
        if len(first) < 3 and len(others) == 1 and Kind.TEXT in kinds:
            sentence = others[0].count(" ") > 3 and meaning(others[0]).dimension == FREE
            if sentence or (block and pending and self.filled[block.body[-1]] > 4):
                return False  # a numbered footnote
        if not (kinds == Kind.NUMBER).any():
            # "x" heads the ages of a life table.
            return (kinds == Kind.MARK).any() and not any(map(vocab.values_named, cells[1:]))
        return not self._heads_columns(row, pending, block)

    def _heads_columns(self, row: int, pending: list[int], block: Rows | None) -> bool:
        """Whether a row's numbers are years, ages or codes that head the columns below."""
        cells = self._cells(row)
        at = np.flatnonzero(self.kinds[row] == Kind.NUMBER).tolist()
        numbers, left = [cells[i] for i in at], [text for text in cells[: at[0]] if text]
        if pending and not cells[0] and all(map(vocab.A_THOUSAND.fullmatch, numbers)):
            return True  # the unit
        repeated = self._cells(pending[-1])[: at[0]] if pending else []
        if left and left == repeated and _run_of_labels(numbers, False, False):
            return True  # the headings at the left are written again in each row
        if len(at) > 1:  # a span, or "Before 2020", may head the column before the years
            left = [text for text in left if text == cells[0] or not take_years(text)[0]]
        named = bool(left) and all(map(_is_a_corner, left))
        beside = [meaning(text).dimension for text in cells[1:] if text]
        ages_beside = beside.count(AGE) > 1
        upper = self._cells(pending[-1]) if pending else []
        if sum(is_split_label(a, b) for a, b in zip(upper, cells, strict=False)) > 1:
            return True
        if ages_beside and all(map(spoiled_age, numbers)) and (named or not left or len(left) > 1):
            return True
        totalled = meaning(cells[-1] or "?").dimension == ANY or ANY in beside[:1]
        if (block is None or pending) and (named or not left) and totalled and _count_up(numbers):
            return True
        if (self.kinds[row] == Kind.MARK).any() or not _run_of_labels(numbers, named, ages_beside):
            return False
        above = [r for r in pending if self.filled[r] > 1]
        over = self._cells(above[-1]) if above else [""] * len(cells)
        if vocab.heading(over[at[0]]) == YEAR and at[0] + 1 < len(over) and cells[0]:
            if any(text and vocab.heading(text) != YEAR for text in over[at[0] + 1 : at[-1] + 1]):
                return False  # a year and a count near 2,000
        if named or (ages_beside and not above and block is None):
            return True
        if not left:
            opens = at[0] > 0 and (block is None or bool(pending) or len(at) > 1)
            return opens or (block is None and not above and len(at) > 2)
        if any(meaning(text).dimension != FREE for text in left):
            return False
        if block is None:
            return not any(over[: at[0]]) or (len(numbers) > 2 and self._follows_gap(row))
        return bool(block.header) and cells[: at[0]] == self._cells(block.header[-1])[: at[0]]

    def _start_or_continue(self, found: list[Rows], pending: list[int]) -> None:
        block = found[-1] if found else None
        header = self._header(pending, block)
        if block and not header:
            block.body += pending
            return
        before = pending[: pending.index(header[0])] if header else pending
        after = pending[pending.index(header[-1]) + 1 :] if header else []
        if block:
            tail = self._tail(before, block)
            if not any(map(self._follows_gap, [*before, header[0]][len(tail) :][:1])):
                tail = []  # with no gap after them, they are the next block's captions
            block.body += tail
            block.notes += self._notes(before[len(tail) :], header[0])
            before = [row for row in before[len(tail) :] if row not in block.notes]
        # A table that was left empty keeps its own title.
        empty = [i for i, row in enumerate(before) if header and self._is_like(row, header[-1])]
        found.append(Rows(before[empty[-1] + 1 :] if empty else before, header, after))

    def _is_like(self, row: int, header: int) -> bool:
        own, other = self._cells(row)[1:], self._cells(header)[1:]
        return any(own) and own == other

    def _notes(self, rows: list[int], header: int) -> list[int]:
        """Of the text between two blocks, that which is about the first."""
        gaps = [row for row in (*rows, header) if self._follows_gap(row)]
        return [
            row
            for row in rows
            if vocab.opens_a_note(text := " ".join(self._cells(row)).strip())
            or (gaps and row < gaps[0] and is_footnote(text))
        ]

    def _header(self, pending: list[int], block: Rows | None) -> list[int]:
        rows = [row for row in pending if self._may_head(row, block)]
        if not rows:
            alone = pending and block is None
            return (
                pending[-1:]
                if alone and (not self.kinds[pending[-1], 0] or len(self.columns) == 1)
                else []
            )
        named = [r for r in rows if any(map(vocab.is_only_a_heading, filter(None, self._cells(r))))]
        widest = max(self.filled[rows])
        anchor = next((r for r in named if self.filled[r] == widest), rows[-1])
        first = last = pending.index(anchor)
        while first and self._stacked(pending[first - 1], pending[first]):
            first -= 1
        while last + 1 < len(pending) and self._goes_on(pending[last], pending[last + 1], rows):
            last += 1
        return pending[first : last + 1]

    def _goes_on(self, upper: int, lower: int, headers: list[int]) -> bool:
        if lower > headers[-1]:  # a lone cell is the end of a heading, or else opens a section
            column = int(np.argmax(self.kinds[lower] > 0))
            above, text = self._cells(upper)[column], self._cells(lower)[column]
            close = column > 0 and self.filled[lower] == 1 and not self._follows_gap(lower)
            return close and (is_split_label(above, text) or bool(above and text[0].islower()))
        return (not self.kinds[lower, 0] or lower in headers) and self._stacked(upper, lower)

    def _stacked(self, upper: int, lower: int) -> bool:
        """Whether two rows are parts of one header."""
        above, below = self._cells(upper), self._cells(lower)
        if self.filled[upper] == 1:
            text = max(above)
            corner = not below[0] and vocab.is_only_a_heading(text)
            unit = text.startswith("(") or ":" in text
            return (
                not unit
                and len(text) < 60
                and (not above[0] or corner)
                and not self._titles(upper, lower)
            )
        if is_footnote(above[0]):
            return False
        if not above[0] or not below[0] or above[0] == below[0]:
            return True
        # "Year | 2022" and a gap, above a pivot table, is a filter; "Geography | Canada" is a heading.
        close = not self._follows_gap(lower)
        both = vocab.is_only_a_heading(above[0]) and _heads_labels(below[0])
        split = _is_a_corner(f"{above[0]} {below[0]}")
        corners = _is_a_corner(below[0]) or (close and (both or split))
        return corners and (close or self.filled[upper] > 2)

    def _titles(self, upper: int, lower: int) -> bool:
        """Whether a lone cell is a title set towards the middle, and not a heading over columns."""
        text = max(self._cells(upper))
        return (
            self._follows_gap(lower) and bool(vocab.values_named(text)) and vocab.says(text, "by")
        )

    def _may_head(self, row: int, block: Rows | None) -> bool:
        """Whether a row of text is a header, and not a row with text or blanks for its counts."""
        if self.filled[row] < 2:
            return False
        first, *others = [text for text in self._cells(row) if text]
        if block is None or vocab.is_only_a_heading(first) or Kind.NUMBER in self.kinds[row]:
            return True
        if (self.kinds[block.body[-1]][self.kinds[row] != Kind.EMPTY] == Kind.TEXT).all():
            return False
        known = sum(not phrase(text).rest for text in others) > len(others) / 2
        return (
            known
            or (self._follows_gap(row - 1) or self._follows_gap(row))
            and (meaning(first).dimension == FREE and not is_footnote(first) and len(others) > 1)
        )

    def _tail(self, rows: list[int], block: Rows) -> list[int]:
        """The rows after the last figures that still belong to the table."""
        tail: list[int] = []
        for row in rows:
            first = next(text for text in self._cells(row) if text)
            apart = self._follows_gap(row) or row - 1 not in (block.body[-1], *tail[-1:])
            if is_footnote(first) or (apart and meaning(first).dimension != AGE):
                break
            tail.append(row)
        return tail


def _is_a_corner(text: str) -> bool:
    """Whether a text heads a column of labels, as "Age" and "Row Labels" do."""
    return vocab.is_only_a_heading(text) or vocab.words(text) in vocab.WORDS["corner"]


def _heads_labels(text: str) -> bool:
    return (
        meaning(text).dimension == FREE
        and vocab.heading(text) is not None
        and not vocab.says(text, "compass")
    )


def _count_up(numbers: list[str]) -> bool:
    """Whether the numbers are 1, 2, 3, as codes and birth orders are."""
    first = numbers[0] in ("0", "1") and len(numbers) > 1 and all(map(str.isdecimal, numbers))
    return first and all(b - a == 1 or b in (9, 99) for a, b in pairwise(map(int, numbers)))


def _run_of_labels(numbers: list[str], named: bool, ages_beside: bool) -> bool:
    periods = years_in_full(numbers)
    if all(meaning(text, YEAR).dimension in (YEAR, MONTH) for text in periods):
        distinct = sorted({int(text[:4]) for text in periods if text[:4].isdecimal()})
        return named or all(b - a <= 12 for a, b in pairwise(distinct))
    if not all(text.isdecimal() and int(text[:4]) <= 120 for text in numbers):
        return False
    steps = {b - a for a, b in pairwise(map(int, numbers))}
    return ages_beside or (steps in ({1}, {5}) and (named or len(numbers) > 4))
