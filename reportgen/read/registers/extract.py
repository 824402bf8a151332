"""One sheet or file of a register: what each row says, and a ledger of the rows set aside."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Codes, Ints, Mask, having, slices, times_of
from reportgen.base.findings import Choice, LabelRow, choice
from reportgen.base.labels import Label, fold
from reportgen.base.places import Place
from reportgen.read.files.cells import STRUCK
from reportgen.read.glossary import BLANK, Glossary
from reportgen.read.registers.dates import Dates
from reportgen.read.registers.layout import Sheet
from reportgen.read.registers.records import Cells, Records
from reportgen.read.registers.roles import IN_TURNS, Use, with_role
from reportgen.read.registers.sifting import Line, line_of
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.register_words import COUNTS

FIRST_ROWS = 5  # that a message gives
DITTO = "ditto"  # says that an empty cell repeats the one above
LEAVE_OUT = "leave out"  # an answer about rows that no label marks


class Field(NamedTuple):
    """A label for each row. Two codes may have the same one."""

    codes: Codes
    labels: Sequence[Label]
    use: Use | None = None  # the column whose codes these are
    unread: Mapping[int, str] = {}  # the texts, by code, that are unknown only until they are told

    def counts(self, among: Mask | None = None) -> Ints:
        return times_of(self.codes, len(self.labels), among)

    def where(self, which: Sequence[bool]) -> Mask:
        return having(self.codes, which)


class Reason(NamedTuple):
    """Why rows do not count."""

    kind: str
    heading: str = ""
    labels: tuple[str, ...] = ()


@dataclass(eq=False)
class Extract:
    sheet: Sheet
    uses: Sequence[Use]
    records: Records
    glossary: Glossary
    kind: str  # what all its rows are, if they are no births
    dates: dict[str, Dates] = field(default_factory=dict)  # by role
    fields: dict[str, Field] = field(default_factory=dict)
    births: tuple[Codes, Ints] | None = None  # how many a row stands for, by its code
    reasons: list[Reason] = field(default_factory=lambda: [Reason("")])

    @property
    def place(self) -> Place:
        return self.sheet.place

    @property
    def scope(self) -> str:
        return self.uses[0].scope

    @cached_property
    def ledger(self) -> Codes:
        """Each row's position among the reasons, which is 0 if it counts."""
        return np.zeros(self.records.size, np.uint8)

    @property
    def counted(self) -> Mask:
        counted: Mask = self.ledger == 0
        return counted

    def marking(self, records: Sequence[int] | Ints) -> Mask:
        rows = np.zeros(self.records.size, bool)
        rows[records] = True
        return rows

    def under(self, say: Callable[[Line], str]) -> Cells:
        """For each row, what is said by the nearest line above it that says anything."""
        every = (*(line_of(0, [title]) for title in self.sheet.titles), *self.records.lines)
        lines = [line for line in every if say(line)]
        starts = [0, *(self.records.before(line.row) for line in lines), self.records.size]
        codes = np.arange(len(lines) + 1, dtype=np.min_scalar_type(len(lines)))
        return Cells(codes.repeat(np.diff(starts)), ["", *map(say, lines)])

    def set_aside(self, rows: Mask, reason: Reason) -> None:
        """A row keeps the first reason that it is given."""
        if rows.any():
            if reason not in self.reasons:
                self.reasons.append(reason)
            self.ledger[rows & self.counted] = min(self.reasons.index(reason), 255)

    def use(self, *roles: str) -> Use | None:
        return with_role([use for use in self.uses if use.column in self.records.cells], *roles)

    def told(self, label: str, use: Use | None = None) -> str:
        columns = (*use.column.written, use.name, use.role) if use else ()
        return self.glossary.label(label, *columns) or ""

    def leave_or_count(self, label: str) -> list[Choice]:
        """The two answers about rows that no column marks."""
        return [
            choice(code, LabelRow("", label, means, self.scope))
            for code, means in (("leave-rows", LEAVE_OUT), ("they-count", COUNTS))
        ]

    @cached_property
    def written(self) -> Mapping[Use, Cells]:
        """The columns that were read, with each ditto mark as the cell that it repeats."""
        found: dict[Use, Cells] = {}
        for use in (use for use in self.uses if use.column in self.records.cells):
            cells = self.records.cells[use.column]
            if use.role in IN_TURNS and (first := with_role([*found], use.role)):
                found[first] = found[first].filled_from(cells)
                continue
            marks = vocab.DITTOS | ({""} if fold(self.told(BLANK, use)) == DITTO else set())
            if (dittos := cells.where([text in marks for text in cells.texts])).any():
                above = np.maximum.accumulate(np.where(dittos, 0, np.arange(len(dittos))))
                cells = Cells(cells.codes[above], ["" if t in marks else t for t in cells.texts])
            found[use] = cells
        return found

    def said(self, use: Use) -> Cells:
        """A column in the labels table's words. A mark for a missing label is no text."""
        cells = self.written[use]
        texts = [_plain_number(text) for text in cells.texts]
        if self.glossary.rows:
            texts = [self._translated(text, use) for text in texts]
        return Cells(cells.codes, ["" if _is_a_mark(text) else text for text in texts])

    def _translated(self, text: str, use: Use) -> str:
        # A spreadsheet drops the zero of 01, in the register or in the labels table.
        bare = text.lstrip("0") or text[:1]
        spellings = (
            (text, bare, bare.zfill(2), bare.zfill(3)) if text.isdecimal() else (text or BLANK,)
        )
        said = next(filter(None, (self.told(own, use) for own in spellings)), text)
        return text if fold(said) == DITTO else said

    def first_rows(self, which: Mask) -> list[int]:
        found: list[int] = []
        for part in slices(len(which)):
            found += (np.flatnonzero(which[part])[: FIRST_ROWS - len(found)] + part.start).tolist()
        rows: list[int] = self.records.rows(np.array(found, np.int64)).tolist()
        return rows

    def some(self, which: Mask) -> dict[str, object]:
        """How many rows these are, and where the first of them lie, for a message."""
        return {"count": int(which.sum()), "rows": self.first_rows(which)}

    def cell(self, use: Use, which: Mask) -> Place:
        """The first of these rows, in a column."""
        return self.place.at(self.first_rows(which)[0], use.column.number + 1)


def _plain_number(text: str) -> str:
    """Some programs write every code as "2.0"."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def _is_a_mark(text: str) -> bool:
    if text[:1].isdigit():
        return False
    mark = fold(text) in vocab.MARKS and not (len(text) == 1 and text.isalpha())
    return mark or text in (STRUCK.error, "\\N") or text.startswith("#")


def plain_code(text: str) -> str:
    """What "01" and "1" have in common."""
    return text.lstrip("0") or "0" if text.isdecimal() else text
