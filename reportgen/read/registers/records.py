"""Reads a register's rows into columns of codes. No row is lost, and no name is kept."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reportgen.base import limits
from reportgen.base.arrays import GOLDEN, Codes, Hashes, Ints, Mask, having, stirred, times_of
from reportgen.read.decisions import Ground
from reportgen.read.files.lines import Body
from reportgen.read.files.spans import Spans, spans_of
from reportgen.read.glossary import IGNORE
from reportgen.read.registers import roles
from reportgen.read.registers.layout import Column, Sheet
from reportgen.read.registers.roles import Use, with_role
from reportgen.read.registers.sifting import Line, Sieve
from reportgen.read.words import vocabulary as vocab


class Cells(NamedTuple):
    """A column, as each row's position among its distinct texts."""

    codes: Codes
    texts: Sequence[str]

    def counts(self, among: Mask | None = None) -> Ints:
        return times_of(self.codes, len(self.texts), among)

    def where(self, which: Sequence[bool]) -> Mask:
        return having(self.codes, which)

    def empty(self) -> Mask:
        return self.where([not text for text in self.texts])

    def filled_from(self, other: "Cells") -> "Cells":
        texts = [*dict.fromkeys([*self.texts, *other.texts])]
        places = {text: i for i, text in enumerate(texts)}
        kind = np.min_scalar_type(len(texts))
        own, theirs = (np.array([places[t] for t in c.texts], kind)[c.codes] for c in (self, other))
        return Cells(np.where(self.empty(), theirs, own), texts)


class Cited(NamedTuple):
    """A column's few filled cells, as the ids of other records that they may be."""

    records: Ints
    ids: Hashes


@dataclass
class Records:
    size: int = 0
    cells: Mapping[Column, Cells] = field(default_factory=dict)  # but for any that proved free text
    ids: Hashes | None = None
    names: Hashes | None = None  # one for all that a row says of people
    cited: dict[Column, list[Cited]] = field(default_factory=dict)  # by columns that few rows fill
    marked: dict[str, list[int]] = field(default_factory=dict)  # records, by what stands for a name
    mended: list[int] = field(default_factory=list)  # records that had too few or too many cells
    lines: list[Line] = field(default_factory=list)
    damaged: list[int] = field(default_factory=list)  # rows whose cells fit no columns
    firsts: list[int] = field(default_factory=list)  # the record at which each unbroken run begins
    tops: list[int] = field(default_factory=list)  # and its row

    def rows(self, records: Ints) -> Ints:
        """Where these records are in the file."""
        run = np.searchsorted(self.firsts, records, "right") - 1
        return np.subtract(self.tops, self.firsts, dtype=np.int64)[run] + records

    def before(self, row: int) -> int:
        """How many records there are above a row that is none."""
        return [*self.firsts, self.size][int(np.searchsorted(self.tops, row))]


class _Coder:
    """Gives each distinct text of a column a code, in as few bytes as will do."""

    def __init__(self, use: Use) -> None:
        from pandas import Index  # slow to load, and only a register needs it

        self.column, self.most = use.column, _most_texts(use)
        self.keys, self.texts = Index(np.zeros(1, np.uint64)), [""]
        self.codes, self.kind = bytearray(), np.min_scalar_type(0)
        self.likely = np.zeros(1 << 16, np.int32)  # by a key's slot, which is faster than the index

    def add(self, spans: Spans, keys: Hashes, rows: Ints) -> None:
        if len(self.texts) > self.most:
            return
        slots = (keys * GOLDEN >> np.uint64(48)).view(np.int64)
        codes = self.likely.take(slots)
        if len(missed := np.flatnonzero(self.keys.to_numpy().take(codes) != keys)):
            codes[missed] = self._looked_up(spans, keys[missed], rows[missed])
            self.likely[slots[missed]] = codes[missed]
        self.codes += codes.astype(self.kind).data

    def _looked_up(self, spans: Spans, keys: Hashes, rows: Ints) -> Ints:
        from pandas import Index

        codes: Ints = self.keys.get_indexer(Index(keys, copy=False))
        if len(unseen := np.flatnonzero(codes < 0)):
            new, first, own = np.unique(keys[unseen], return_index=True, return_inverse=True)
            codes[unseen] = len(self.texts) + own
            self.texts += spans.texts(self.column.number, rows[unseen[first]])
            self.keys = Index(np.concatenate([self.keys.to_numpy(), new]))
            if (kind := np.min_scalar_type(len(self.texts))) != self.kind:
                self.codes = bytearray(np.frombuffer(self.codes, self.kind).astype(kind))
                self.kind = kind
        return codes


def _most_texts(use: Use) -> float:
    """An unknown column is given up as free text. One that is wanted is refused later."""
    if use.role == roles.OTHER and not use.wanted:
        return limits.CATEGORIES if vocab.says(use.column.heading, "breakdowns") else 300
    return np.inf


class _Block(NamedTuple):
    spans: Spans
    records: Ints  # their positions among its rows
    keys: list[Hashes]  # for each column that is read
    ids: Hashes
    names: Hashes
    cited: dict[Column, Cited]
    others: list[tuple[int, list[str]]]
    marked: list[tuple[str, int]]


def read_records(
    sheet: Sheet,
    uses: Sequence[Use],
    read: Sequence[Use],
    several: bool,
    progress: Callable[[int], None],
) -> Records:
    """`several` says that there are other files to compare it with."""
    number, people = with_role(uses, roles.ID), [use for use in uses if use.role == roles.PERSONAL]
    telling = several or not number or roles.names_the_child(uses)
    cutter = _Cutter(Sieve(sheet, uses), read, [number] if number else [], people * telling)
    found, coders, ids, names = Records(), [*map(_Coder, read)], bytearray(), bytearray()
    top = int(sheet.grid.rows[sheet.first - 1]) + 1 if sheet.first else 1
    for block in cutter.blocks(top):
        for coder, keys in zip(coders, block.keys, strict=True):
            coder.add(block.spans, keys, block.records)
        ids += block.ids.data
        names += block.names.data
        _account_for(block, top, cutter.sieve, found)
        top += block.spans.size
        progress(len(block.records))
    found.cells = {
        coder.column: Cells(np.frombuffer(coder.codes, coder.kind), coder.texts)
        for coder in coders
        if len(coder.texts) <= coder.most
    }
    found.ids, found.names = (
        np.frombuffer(own, np.uint64) if own else None for own in (ids, names)
    )
    return found


def _account_for(block: _Block, top: int, sieve: Sieve, found: Records) -> None:
    rows = block.spans.rows[block.records]
    breaks = np.flatnonzero(np.diff(rows, prepend=-2) != 1)
    found.firsts += (found.size + breaks).tolist()
    found.tops += (top + rows[breaks]).tolist()
    found.mended += (found.size + np.flatnonzero(np.isin(rows, block.spans.mended))).tolist()
    for column, own in block.cited.items():
        found.cited.setdefault(column, []).append(own._replace(records=found.size + own.records))
    for kind, record in block.marked:
        found.marked.setdefault(kind, []).append(found.size + record)
    for row, cells in sorted(block.others):
        if sieve.is_a_record(cells):
            found.damaged.append(top + row)
        elif any(cells):
            found.lines.append(sieve.line(top + row, cells))
    found.size += len(rows)


@dataclass(frozen=True)
class _Cutter:
    """What is done to a block before it joins the rest, and so can be done beside it."""

    sieve: Sieve
    read: Sequence[Use]
    ids: Sequence[Use]
    people: Sequence[Use]

    def blocks(self, top: int) -> Iterator[_Block]:
        sheet = self.sieve.sheet
        if not sheet.text:
            return iter([self._block(spans_of(sheet.grid, sheet.first))])
        file, start = sheet.text
        width = max(start.width, sheet.columns[-1].number + 1)
        return Body(file, start.lines[top - 1], width, self.sieve.likeliest).blocks(self._block)

    def _block(self, spans: Spans) -> _Block:
        is_record, others = np.ones(len(spans.rows), bool), list(spans.odd)
        for row in np.flatnonzero(self.sieve.unusual(spans)).tolist():
            if not self.sieve.is_a_record(cells := spans.cells(row)):
                is_record[row] = False
                others.append((int(spans.rows[row]), cells))
        records = np.flatnonzero(is_record)
        kept = slice(None) if is_record.all() else records
        for use in self.read:
            if use.role in roles.PARTS and use.column.share(lambda text: ":" in text):
                spans.end_at_hours(use.column.number)
        keys = [spans.keys(use.column.number)[kept] for use in self.read]
        ids, names = (
            _joint_keys(spans, own)[kept] if own else _NONE for own in (self.ids, self.people)
        )
        cited, marked = dict(self._cited(spans, records)), [*self.sieve.marked(spans, records)]
        return _Block(spans, records, keys, ids, names, cited, others, marked)

    def _cited(self, spans: Spans, records: Ints) -> Iterator[tuple[Column, Cited]]:
        for column in (use.column for use in self.ids):  # 52A may amend 52
            lettered = np.flatnonzero(spans.lettered(column.number)[records])
            if 0 < 8 * len(lettered) < len(records):
                keys = spans.loose_keys(column.number, records[lettered], less=1)
                yield column, Cited(lettered, stirred(keys))
        for use in self.sieve.uses if self.ids else ():
            if use.role in _MAY_CITE and use.column.is_sparse and use.ground != Ground.TOLD:
                number = use.column.number
                filled = np.flatnonzero(spans.lengths[number][records])
                if 0 < 3 * len(filled) < max(len(records), 1000):
                    keys = spans.loose_keys(number, records[filled])
                    yield use.column, Cited(filled, stirred(keys))


_NONE = np.zeros(0, np.uint64)
_MAY_CITE = (roles.OTHER, roles.REMARKS, roles.RECORD_STATUS, IGNORE)


def _joint_keys(spans: Spans, uses: Sequence[Use]) -> Hashes:
    """The same whatever the order of the columns."""
    keys: Hashes = np.sum([stirred(spans.loose_keys(use.column.number)) for use in uses], axis=0)
    return keys
