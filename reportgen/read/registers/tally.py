"""Tabulates birth registers, a chunk at a time, by year of occurrence."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
import pandas as pd

from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import refusal
from reportgen.base.labels import (
    AGE,
    CORE,
    FEMALE,
    MALE,
    SEX,
    STATUS,
    UNKNOWN,
    YEAR,
    fold,
    listed,
)
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.glossary import Glossary
from reportgen.read.registers.audit import Audit
from reportgen.read.registers.date_order import date_orders
from reportgen.read.registers.files import (
    BORN,
    FEW_CATEGORIES,
    FIELDS,
    MOTHER_BORN,
    REGISTERED,
    SELECTOR,
    Chunk,
    RegisterFile,
)
from reportgen.read.registers.rows import Codebook, RowReader
from reportgen.read.tabulation import Coded, State, Tabulation
from reportgen.read.words import vocabulary as vocab

Progress = Callable[[int], None]
_BITS = 14  # for each label's code in a key
_PIECES = 12  # chunks' tallies that are held before they are added up


class Register:
    """All the register's files, which are added together."""

    def __init__(self, files: Sequence[RegisterFile], late_after: int, glossary: Glossary) -> None:
        self.files, self.late_after, self.glossary = files, late_after, glossary
        roles = dict.fromkeys(role for file in files for role in file.roles)
        self.breakdowns = [
            role for role in roles if role not in FIELDS and not role.startswith(SELECTOR)
        ]
        self.books = {SEX: Codebook((FEMALE, MALE))} if SEX in roles else {}
        self.pieces: dict[str, list[pd.Series[int]]] = {}
        names = listed([file.place.file for file in files], 3)
        self.place = files[0].place if len(files) == 1 else Place(names)
        self.audit = Audit(self.place)

    def tabulate(self, progress: Progress) -> Step[list[Tabulation]]:
        for file in self.files:
            yield from _columns(file)
        orders = date_orders(self.files, self.glossary)
        for file in self.files:
            reader = RowReader(file, self.books, orders, self.glossary)
            for chunk in file.chunks(list(file.roles)):
                self._count(chunk, reader)
                progress(self.audit.read)
            yield from reader.findings
            if told := tuple(sorted(reader.told_by)):
                yield Decision(
                    file.place,
                    Role.LABELS,
                    "selection",
                    Ground.TOLD,
                    tuple(row.label for row in told),
                    told_by=told,
                )
        yield from self.audit.findings()
        if not self.audit.used:
            raise refusal("empty-register", self.place)
        guessed = {name for file in self.files for name in file.guessed}
        free = [n for n in guessed if len(self.books[n].labels) > FEW_CATEGORIES + 1]
        for file, name in product(self.files, sorted(free)):
            if name in file.roles:
                yield left_out(file.column(file.roles[name]), "free-text", file.heading(name))
        return [self._tabulation(name) for name in self.pieces if name not in free]

    def _count(self, chunk: Chunk, reader: RowReader) -> None:
        used = np.zeros(len(chunk.rows), bool)
        for codes, texts in chunk.columns.values():
            used |= np.array([bool(text) for text in texts])[codes]
        self.audit.read += int(used.sum())

        def report(kind: str, rows: Mask) -> None:
            self.audit.remark(reader.file.place, kind, chunk.rows[rows & used])

        selected = reader.selected(chunk)
        report("excluded", ~selected)
        used &= selected
        born, born_day = reader.dates(chunk, BORN) if BORN in chunk.columns else (None, None)
        found = {YEAR: reader.years(chunk, born)}
        report("unreadable-date", found[YEAR] == 0)
        used &= found[YEAR] > 0
        still = reader.stillborn(chunk, used)
        report("stillbirth", still)
        used &= ~still
        self.audit.used += int(used.sum())
        if AGE in chunk.columns or MOTHER_BORN in chunk.columns:
            found[AGE] = reader.ages(chunk, born, report)
        for role in (SEX, STATUS, *self.breakdowns):
            if role in chunk.columns:
                found[role] = reader.categories(chunk, role, used)
        if born is not None and born_day is not None:
            self.books.setdefault("month", Codebook(vocab.MONTH_NAMES))
            found["month"] = born // 100 % 100
            self.audit.count_months(born[used])
            if REGISTERED in chunk.columns:
                found["timeliness"], registered = reader.registration(
                    chunk, born, born_day, self.late_after, report
                )
                found["registration_year"] = reader.numbered(
                    "registration_year", registered // 10000, str
                )
                self.audit.count_lags(born[used], registered[used])
        if chunk.ids is not None:
            self.audit.count_ids(reader.file.place, chunk.rows, chunk.ids, used)
        self._add(found, used)

    def _add(self, found: dict[str, Ints], used: Mask) -> None:
        """Year, age and sex with each other dimension in turn: not the product of them all."""
        none = np.zeros(len(used), np.int64)
        base = (found[YEAR] << _BITS | found.get(AGE, none)) << _BITS | found.get(SEX, none)
        dated = [
            n
            for n, role in [
                ("month", BORN),
                ("timeliness", REGISTERED),
                ("registration_year", REGISTERED),
            ]
            if any(role in f.roles and BORN in f.roles for f in self.files)
        ]
        for name in dict.fromkeys((STATUS, *self.breakdowns, *dated)):
            pieces = self.pieces.setdefault(name, [])
            pieces.append(
                pd.Series((base << _BITS | found.get(name, none))[used]).value_counts(sort=False)
            )
            if len(pieces) > _PIECES:
                self._tally(name)

    def _tally(self, name: str) -> "pd.Series[int]":
        self.pieces[name] = [pd.concat(self.pieces[name]).groupby(level=0).sum()]
        return self.pieces[name][0]

    def _tabulation(self, name: str) -> Tabulation:
        tally = self._tally(name)
        keys, dimensions = tally.index.to_numpy(), {}
        for shift, dimension in enumerate((name, SEX, AGE, YEAR)):
            if book := self.books.get(dimension):
                coded = Coded(keys >> shift * _BITS & (1 << _BITS) - 1, book.labels)
                if dimension not in (*CORE, "month", "timeliness"):
                    coded = _in_order(coded)
                dimensions[dimension] = coded.take(np.arange(len(keys)))
        zeros = np.zeros(len(keys), np.int64)
        states = np.full(len(keys), State.GIVEN, np.int8)
        return Tabulation(
            "births",
            self.place,
            dimensions,
            np.asarray(tally, float),
            states,
            zeros,
            zeros,
            register=True,
        )


def _columns(file: RegisterFile) -> Step[None]:
    yield Decision(file.place, Role.FIGURES, "births")
    for role, column in file.roles.items():
        if not role.startswith(SELECTOR):
            yield Decision(file.column(column), Role.LABELS, role, texts=(file.heading(role),))
    for column in file.left_out:
        yield left_out(file.column(column), "free-text", file.sample.text(file.header, column))


def _in_order(coded: Coded) -> Coded:
    """Categories sorted, so that the order of the rows does not show."""
    texts = [str(label) for label in coded.labels]
    order = sorted(
        range(len(texts)),
        key=lambda i: (
            texts[i] == UNKNOWN,
            fold(texts[i]).zfill(12) if texts[i].isdigit() else fold(texts[i]),
        ),
    )
    return Coded(np.argsort(order)[coded.codes], [coded.labels[i] for i in order])
