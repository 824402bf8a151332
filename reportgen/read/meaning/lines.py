"""A line of labels is a column beside the figures, or a header row above them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reportgen.base import limits
from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import InputError, LabelRow, choice, error
from reportgen.base.labels import AGE, TOTAL, YEAR
from reportgen.base.places import Place
from reportgen.read.files.cells import Kind, as_text, has_share
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.layout.blocks import Block, Caption
from reportgen.read.layout.columns import Column, Use, those
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import NOT_OURS, VALUE, dimension_name, phrase
from reportgen.read.words.months import parse_part
from reportgen.read.words.unread import unread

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
        codes, used = pd.factorize(self.codes[which])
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
    codes, distinct = pd.factorize(cells)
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


@dataclass(frozen=True, eq=False)
class Header:
    lines: Sequence[Line]
    captions: Sequence[Caption]  # the headings that stand over all the figures


def read_header(block: Block, labels: Sequence[Column], figures: Sequence[Column]) -> Header:
    grid = block.grid
    stacks = [_without_share(block, column) for column in figures]
    depth = len(stacks[0])
    columns = grid.columns[[column.index for column in figures]]
    # The heading that names each column's categories at each level, as "Sex" does above "Male".
    naming = [[_corner(labels, level, depth) for level in range(depth)] for _ in figures]
    lines, captions = [], _corner_captions(block, labels)
    for level in range(depth):
        row = block.header[min(level, len(block.header) - 1)] if block.header else block.body[0]
        for text in filter(None, dict.fromkeys(stack[level] for stack in stacks)):
            under = [i for i, stack in enumerate(stacks) if stack[level] == text]
            if not all(any(stacks[i][level + 1 :]) for i in under):
                continue
            shared = all(s[level] in (text, "") or not any(s[level + 1 :]) for s in stacks)
            shared = (
                shared
                and not naming[under[0]][level]
                and _is_a_caption(text, everywhere=len(under) == len(stacks))
            )
            if shared:
                captions.append(
                    Caption((text,), grid.span([row], [figures[i].index for i in under]))
                )
            if shared or _names_categories(text):
                for i in under:
                    stacks[i][level] = ""
                    if _names_categories(text) or (shared and not vocab.values_named(text)):
                        naming[i][level + 1 :] = [own or text for own in naming[i][level + 1 :]]
        rows = np.full(len(figures), grid.rows[row])
        empty = Line(
            (),
            rows,
            rows,
            columns,
            grid.place,
            across=True,
            last_row=int(grid.rows[block.body[-1]]),
        )
        for heading in dict.fromkeys(names[level] for names in naming):
            own = [
                s[level] if n[level] == heading else "" for s, n in zip(stacks, naming, strict=True)
            ]
            if any(own):
                line = empty.saying([Written(text) for text in own])
                lines.append(replace(line, heading=heading, holds=vocab.heading(heading)))
    return Header(lines, captions)


def _without_share(block: Block, column: Column) -> list[str]:
    """ "n (%)" over "410 (7.6)" heads counts."""
    cells = [block.grid.text(row, column.index) for row in block.body[:5]]
    if not any(map(has_share, cells)):
        return list(column.headings)
    return [
        text.partition("(")[0].strip() or "n"
        if "(" in text and vocab.is_not_a_count(text.partition("(")[2])
        else text
        for text in column.headings
    ]


def _corner(labels: Sequence[Column], level: int, depth: int) -> str:
    """What the cells left of a header row call its labels: "Gender", or "Age \\ Year"."""
    for column in reversed(labels):
        if len(column.headings) != depth:
            continue
        text = column.headings[level]
        runs_on = text[:1].isupper() and column.own_heading[:1].islower()
        if text != column.own_heading and not runs_on:
            if vocab.is_only_a_heading(re.sub(r"\d", "", text)):
                return text
        across = column.own_heading.replace("\\", "/").split("/")[1:]
        if level == depth - 1 and across:
            fathers = column.holds == AGE and vocab.says(across[-1], "father")
            if fathers or vocab.heading(across[-1]) not in (None, column.holds):
                return across[-1].strip()
    return ""


def _corner_captions(block: Block, labels: Sequence[Column]) -> list[Caption]:
    """A title, a year or what is counted may stand over the labels."""
    return [
        Caption((text,), block.grid.at(row, column.index))
        for column in labels
        for row, text in zip(block.header, column.headings, strict=True)
        if text
        and (text != column.own_heading or not column.holds)
        and (
            {VALUE, YEAR} & set(phrase(text).labels)
            or (text != column.own_heading and vocab.says(text, "by"))
        )
        and not (
            text == column.own_heading
            and vocab.names_a_breakdown(text)
            and not vocab.says(text, "by")
        )
    ]


def _names_categories(text: str) -> bool:
    found = phrase(text)
    if found.labels or vocab.heading(text) in ("version", "ignore", "region", "place", "country"):
        return vocab.is_only_a_heading(text) and not found.labels
    return bool(vocab.heading(text) or vocab.names_a_breakdown(text)) and not unread(
        text, is_title=True
    )


def _is_a_caption(text: str, everywhere: bool) -> bool:
    found = phrase(text)
    if found.value == NOT_OURS:
        return everywhere and bool(vocab.values_named(text)) and vocab.says(text, "by")
    if not everywhere and (
        found.labels or unread(text, is_title=False) or vocab.says(text, "live")
    ):
        return False
    return bool(found.rest) or (
        not found.labels and vocab.scale(text) == 1 and not vocab.says(text, "versions")
    )


def free_name(heading: str) -> str | None:
    """The name of a breakdown with this heading, unless the heading says nothing."""
    said = heading and vocab.words(heading) not in vocab.WORDS["corner"][:5]
    return dimension_name(heading) if said and not vocab.values_named(heading) else None
