"""A line of labels is a column beside the figures, or a header row above them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.base import limits
from reportgen.base.arrays import Ints, Mask, factorize
from reportgen.base.findings import InputError, LabelRow, choice, error
from reportgen.base.labels import TOTAL, YEAR
from reportgen.base.places import Place
from reportgen.read.files.cells import Kind, as_text
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.layout.blocks import Block
from reportgen.read.layout.columns import Column, Use, those
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import dimension_name, phrase
from reportgen.read.words.months import parse_part

REMARKS = "remarks"  # what a line holds whose labels tell figures apart only where they clash


@dataclass(frozen=True, eq=False)
class Line:
    written: Sequence[Written]  # its distinct labels
    codes: Ints  # for each row of the body, or each column of figures
    rows: Ints  # of each one's cell, as numbered in the file
    columns: Ints
    sheet: Place
    heading: str = ""
    holds: str | None = None  # the dimension that its heading names
    told: bool = False
    across: bool = False
    last_row: int = 0  # of the figures under a header row

    @cached_property
    def texts(self) -> list[str]:
        return [written.text for written in self.written]

    @property
    def place(self) -> Place:
        return self.cells(np.ones(len(self.codes), bool))

    def cells(self, which: Mask) -> Place:
        rows, columns = self.rows[which], self.columns[which]
        first = self.sheet.at(int(rows.min()), int(columns.min()))
        return first.to(self.sheet.at(int(rows.max()), int(columns.max())))

    def reach(self, which: Mask) -> Place:
        """Some of its cells, and for headings the figures under them."""
        if not self.across:
            return self.cells(which)
        columns = self.columns[which]
        first = self.sheet.at(int(self.rows[0]), int(columns.min()))
        return first.to(self.sheet.at(self.last_row, int(columns.max())))

    def first_cell(self, label: int) -> Place:
        at = int(np.argmax(self.codes == label))
        return self.sheet.at(int(self.rows[at]), int(self.columns[at]))

    def where(self, texts: Sequence[str] | set[str]) -> Mask:
        wanted = set(texts)
        return np.array([text in wanted for text in self.texts], bool)[self.codes]

    def kept(self, which: Mask) -> "Line":
        codes, used = factorize(self.codes[which])
        written = [self.written[i] for i in used.tolist()]
        cells = {"rows": self.rows[which], "columns": self.columns[which]}
        return replace(self, written=written, codes=codes, **cells)  # type: ignore[arg-type]

    def saying(self, labels: Sequence[Written]) -> "Line":
        """The same cells, with another label for each."""
        distinct: dict[Written, int] = {}
        codes = np.array([distinct.setdefault(label, len(distinct)) for label in labels], np.int64)
        return replace(self, written=list(distinct), codes=codes)


@dataclass(frozen=True, eq=False)
class Body:
    """The rows under a block's header."""

    lines: Sequence[Line]  # of labels, and then of remarks
    indents: Sequence[Ints]  # for each line of labels
    valued: Mask  # the rows that have figures
    alone: Mask  # those with nothing else, but for one label
    after_gap: Mask


def with_years_carried(line: Line) -> Line:
    """In "Nov 2022, Dec, Jan 2023, Feb", each month is of the last year that was written."""
    parts = [parse_part(text) for text in line.texts] if len(line.texts) < 200 else []
    if len({part.year is None for part in parts if part}) < 2:
        return line
    labels, year, month, length = [], None, 0, 0
    for code in line.codes.tolist():
        own, part = line.written[code], parts[code]
        if part and part.year:
            year = part.year
        elif part and year:
            year += part.first <= month and part.months == length  # and is no subtotal
            own = own._replace(text=f"{own.text} {year}")
        if part and (part.year or part.months == length):
            month, length = part.first, part.months
        labels.append(own)
    return line.saying(labels)


def without_years_in_totals(body: Body) -> tuple[Body, list[Line]]:
    """Where each run of rows ends in one such as "Total 2020", those years are a line of their own."""
    line = body.lines[0] if body.lines and len(body.lines[0].texts) < 500 else None
    totals = {
        i: str(own.labels[YEAR])
        for i, text in enumerate(line.texts if line else ())
        if YEAR in (own := phrase(text)).labels and vocab.says(text, "sum") and not own.rest
    }
    codes = line.codes[body.valued].tolist() if line else []
    if not line or len(totals) < 2 or codes[0] in totals or codes[-1] not in totals:
        return body, []
    if any(YEAR in phrase(t).labels for i, t in enumerate(line.texts) if i not in totals):
        return body, []
    years, year = [], ""
    for code in reversed(line.codes.tolist()):
        years.append(Written(year := totals.get(code, year)))
    plain = [Written(TOTAL) if code in totals else line.written[code] for code in line.codes]
    dated = replace(line.saying(years[::-1]), heading="", holds=YEAR, told=False)
    return replace(body, lines=[line.saying(plain), *body.lines[1:]]), [dated]


def read_body(block: Block, columns: Sequence[Column]) -> Body:
    grid, labels = block.grid, those(columns, Use.LABELS)
    rows = np.asarray(block.body)
    cells, indents = grid.codes[rows], grid.indents[rows].astype(np.int64)
    if labels:  # a section's name may stand in any column
        lone = np.count_nonzero(cells[:, block.columns], axis=1) == 1
        lone &= grid.kinds[rows][:, block.columns].max(axis=1) == Kind.TEXT
        lone &= ~cells[:, [c.index for c in columns if c.use != Use.FIGURES]].any(axis=1)
        names = cells[lone][:, block.columns].max(axis=1, initial=0)
        cells[lone] = 0
        cells[lone, labels[0].index] = names
    valued = cells[:, [c.index for c in those(columns, Use.FIGURES)]].any(axis=1)
    filled = np.count_nonzero(cells[:, [c.index for c in labels]], axis=1)
    if labels:  # dashes with no label rule the table off
        valued &= ~np.isin(grid.kinds[rows][:, block.columns], (Kind.EMPTY, Kind.MARK)).all(axis=1)
    lines = []
    for column in (*labels, *those(columns, Use.REMARKS)):
        own = cells[:, column.index].astype(np.int64)
        if column.use == Use.LABELS and _has_inner_labels(column, columns):
            own = _filled_down(own, filled > 0)
        beside = next((c.index for c in columns if c.codes_of == column.index), None)
        lines.append(_column_line(block, column, own, None if beside is None else cells[:, beside]))
    gaps = np.diff(grid.rows[rows], prepend=0) > 1
    return Body(lines, [indents[:, c.index] for c in labels], valued, filled == 1, gaps)


def _has_inner_labels(column: Column, columns: Sequence[Column]) -> bool:
    return any(other.index > column.index for other in those(columns, Use.LABELS))


def _filled_down(codes: Ints, labelled: Mask) -> Ints:
    """A label written once reaches the rows below it, but not one that has no label at all."""
    written = codes[codes > 0]
    if (written[1:] == written[:-1]).any():
        return codes
    size, at = len(codes) // max(len(written), 1), np.flatnonzero(codes)
    if len(at) > 1 and at[0] and size * len(at) == len(codes) and (np.diff(at) == size).all():
        return np.where(labelled, np.repeat(written, size), 0)  # each in the middle of its rows
    above = np.maximum.accumulate(np.where(codes > 0, np.arange(len(codes)), 0))
    return np.where(labelled, codes[above], 0)


def _column_line(block: Block, column: Column, cells: Ints, beside: Ints | None) -> Line:
    grid = block.grid
    codes, distinct = factorize(cells)
    if len(distinct) > 2 * limits.CATEGORIES and column.use == Use.LABELS:
        leave = LabelRow(column.heading, "", IGNORE, every_year(block.place))
        found = error("many-categories", block.place, column=column.heading, most=limits.CATEGORIES)
        raise InputError([found.offering(choice("leave-column", leave, heading=column.heading))])
    own_codes = np.zeros(len(distinct), np.int64)
    if beside is not None:
        own_codes[codes[beside > 0]] = beside[beside > 0]
    written = [
        Written(as_text(grid.values[label]), as_text(grid.values[code]))
        for label, code in zip(distinct.tolist(), own_codes.tolist(), strict=True)
    ]
    rows = grid.rows[np.asarray(block.body)]
    columns = np.broadcast_to(grid.columns[column.index], len(rows))
    holds = REMARKS if column.use == Use.REMARKS else column.holds
    # Cells above the column's own heading name the header rows, or the whole table.
    own = column.own_heading
    heading = (
        own if vocab.heading(own) or vocab.words(own) in vocab.WORDS["corner"] else column.heading
    )
    return Line(written, codes, rows, columns, grid.place, heading, holds, column.told)


def free_name(heading: str) -> str | None:
    """The name of a breakdown with this heading, unless the heading says nothing."""
    said = heading and vocab.words(heading) not in vocab.WORDS["corner"][:5]
    return dimension_name(heading) if said and not vocab.values_named(heading) else None
