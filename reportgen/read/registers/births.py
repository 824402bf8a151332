"""The births of all a register's files, from which any tabulation can be made."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Floats, Ints, slices
from reportgen.base.bands import BANDS, span_of
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    CORE,
    FEMALE,
    MALE,
    MONTH,
    ORDER_GROUP,
    REGISTRATION_YEAR,
    SEX,
    STATUS,
    TIMELINESS,
    UNKNOWN,
    YEAR,
    Label,
    fold,
    name_key,
)
from reportgen.base.places import Place
from reportgen.read.registers.dating import ON_TIME, REGISTRATION_MONTH
from reportgen.read.registers.extract import Extract, Reason, plain_code
from reportgen.read.tabulation import Coded, State, Tabulation
from reportgen.read.words import vocabulary as vocab

_FIRST: dict[str, Sequence[str]] = {
    SEX: (FEMALE, MALE),
    MONTH: vocab.MONTH_NAMES,
    TIMELINESS: ON_TIME,
}
_DATED = (MONTH, TIMELINESS, REGISTRATION_YEAR)
_DENSE = 1 << 20  # combinations, beyond which only those that occur are counted


class SetAside(NamedTuple):
    reason: Reason
    rows: int
    by_year: Mapping[Label, int]


@dataclass(frozen=True, eq=False)
class Births:
    place: Place
    extracts: Sequence[Extract]

    @cached_property
    def names(self) -> list[str]:
        """Every dimension, in the order of the columns."""
        found = dict.fromkeys(name for extract in self.extracts for name in extract.fields)
        return sorted(found, key=lambda name: _DATED.index(name) if name in _DATED else -1)

    @property
    def breakdowns(self) -> list[str]:
        return [n for n in self.names if n not in (*CORE, ORDER_GROUP, REGISTRATION_MONTH)]

    @cached_property
    def aliases(self) -> dict[str, str]:
        """A breakdown may be asked for by its role, or by its column's heading."""
        found: dict[str, str] = {}
        for name, use in ((n, f.use) for e in self.extracts for n, f in e.fields.items() if f.use):
            for alias in use.aliases:
                found.setdefault(alias, name)
        return {alias: name for alias, name in found.items() if alias not in self.names}

    @cached_property
    def _books(self) -> dict[str, tuple[list[Label], list[Ints]]]:
        """For each dimension, its labels in order, and each file's codes among them."""
        books = {}
        for name in self.names:
            own = [e.fields[name].labels if name in e.fields else [UNKNOWN] for e in self.extracts]
            spellings: dict[object, Label] = {}
            keys = {label: _key(label) for labels in own for label in dict.fromkeys(labels)}
            for label in sorted(keys, key=_plainness):
                spellings.setdefault(keys[label], label)
            labels = sorted(spellings.values(), key=lambda label: _order(label, name))
            index = {keys[label]: i for i, label in enumerate(labels)}
            books[name] = (
                labels,
                [np.array([index[keys[label]] for label in ls], np.int64) for ls in own],
            )
        return books

    def _codes(self, name: str, extract: int, part: slice) -> Ints | np.int64:
        table, field = self._books[name][1][extract], self.extracts[extract].fields.get(name)
        return table.take(field.codes[part]) if field else table[0]

    def tallies(self, shared: Sequence[str], each: Sequence[Sequence[str]]) -> list[Tabulation]:
        """For each set of dimensions, the births by those and by the shared ones."""
        shared = [name for name in shared if name in self.names]
        each = [[*shared, *(name for name in own if name in self.names)] for own in each]
        sizes = [[len(self._books[name][0]) for name in own] for own in each]
        sums = [_Sum(math.prod(own)) for own in sizes]
        for i, extract in enumerate(self.extracts):
            for part in slices(extract.records.size):
                counted = extract.ledger[part] == 0
                births = counted * (
                    extract.births[1].take(extract.births[0][part]) if extract.births else 1.0
                )
                base = np.zeros(len(counted), np.int64)
                for name in shared:
                    base = base * len(self._books[name][0]) + self._codes(name, i, part)
                for names, total in zip(each, sums, strict=True):
                    keys = base
                    for name in names[len(shared) :]:
                        keys = keys * len(self._books[name][0])
                        keys += self._codes(name, i, part)
                    total.add(keys, births)
        return [self._tabulation(*own) for own in zip(each, sizes, sums, strict=True)]

    def _tabulation(self, names: Sequence[str], sizes: Sequence[int], total: "_Sum") -> Tabulation:
        keys, numbers = total.found()
        every, zeros = np.arange(len(keys)), np.zeros(len(keys), np.int64)
        dimensions = {
            name: Coded(codes, self._books[name][0]).take(every)
            for name, codes in zip(names, np.unravel_index(keys, sizes), strict=True)
        }
        states = np.full(len(keys), State.GIVEN, np.int8)
        return Tabulation(
            "births", self.place, dimensions, numbers, states, zeros, zeros, register=True
        )

    def tabulations(self) -> list[Tabulation]:
        """Year, age and sex with each other dimension in turn: not the product of them all."""
        return self.tallies((YEAR, AGE, SEX), [[name] for name in (STATUS, *self.breakdowns)])

    @property
    def rows(self) -> int:
        return sum(e.records.size + len(e.records.damaged) for e in self.extracts)

    @cached_property
    def set_aside(self) -> list[SetAside]:
        found: dict[Reason, Counter[Label]] = {}
        for extract in self.extracts:
            years = extract.fields[YEAR]
            for i, reason in enumerate(extract.reasons[1:], 1):
                by_year = found.setdefault(reason, Counter())
                counts = years.counts(extract.ledger == i).tolist()
                for year, count in zip(years.labels, counts, strict=True):
                    by_year[year] += count
            if extract.records.damaged:
                found.setdefault(Reason("damaged"), Counter())[UNKNOWN] += len(
                    extract.records.damaged
                )
        return [SetAside(reason, own.total(), own) for reason, own in found.items() if own.total()]


class _Sum:
    """Births by key: in one array where there are few keys, and otherwise by those that occur."""

    def __init__(self, size: int) -> None:
        self.dense = size <= _DENSE
        self.keys, self.sums = np.arange(size * self.dense), np.zeros(size * self.dense)

    def add(self, keys: Ints, births: Floats) -> None:
        if self.dense:
            self.sums += np.bincount(keys, births, len(self.sums))
        else:
            self.keys, at = np.unique(np.concatenate([self.keys, keys]), return_inverse=True)
            self.sums = np.bincount(at, np.concatenate([self.sums, births])).astype(float)

    def found(self) -> tuple[Ints, Floats]:
        return self.keys[self.sums > 0], self.sums[self.sums > 0]


def _plainness(label: Label) -> tuple[bool, int]:
    """Of a name's spellings, one with capitals, small letters and all its marks is preferred."""
    text = str(label)
    return text.isupper() or text.islower(), -len(text) - (not text.isascii())


def _key(label: Label) -> object:
    return name_key(plain_code(label)) if isinstance(label, str) else label


def _order(label: Label, name: str) -> tuple[object, ...]:
    """So that the order of the rows does not show."""
    if not isinstance(label, str):
        return 0, label.start, str(label)
    if label in _FIRST.get(name, ()):
        return 0, _FIRST[name].index(label), ""
    span = span_of(label) if name in (*BANDS, BIRTH_ORDER) or label.isdecimal() else None
    return (
        (1, int(label) if label.isdecimal() else span[0], label)
        if span
        else (2 + (label == UNKNOWN), 0, fold(label))
    )
