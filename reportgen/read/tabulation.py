"""What reading gives: numbers of one kind, each with its labels and its cell."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats, Ints, Mask
from reportgen.base.findings import Place
from reportgen.base.labels import Label


class State(IntEnum):
    ABSENT = 0  # no cell has these labels
    GIVEN = 1
    BLANK = 2
    MISSING = 3  # marked as not available
    DASH = 4  # zero or missing: the totals decide
    FILLED = 5  # worked out from a total
    SUMMED = 6


class Coded(NamedTuple):
    """A label for each number, as an index into the labels."""

    codes: Ints
    labels: list[Label]  # two may be equal: "Married" and "Remarried" are added together

    def take(self, which: Mask | Ints) -> "Coded":
        codes = self.codes[which]
        used = np.bincount(codes, minlength=len(self.labels)) > 0
        labels = [label for label, kept in zip(self.labels, used, strict=True) if kept]
        return Coded((used.cumsum() - 1)[codes], labels)

    def where(self, *labels: Label) -> Mask:
        return np.array([label in labels for label in self.labels], bool)[self.codes]


def constant(label: Label, size: int) -> Coded:
    return Coded(np.zeros(size, np.int64), [label])


@dataclass
class Tabulation:
    value: str  # births, population, nLx...
    place: Place
    dimensions: dict[str, Coded]
    numbers: Floats
    states: NDArray[np.int8]
    rows: Ints  # each number's cell; 0 for a register's counts
    columns: Ints
    long: bool = False  # one column of figures
    register: bool = False
    names: tuple[str, ...] = ()  # caption, sheet and file: one may name a region
    left_out: list[str] = field(default_factory=list)

    def cell(self, index: int) -> Place:
        row, column = int(self.rows[index]), int(self.columns[index])
        return self.place.at(row, column) if row else self.place

    def keep(self, which: Mask) -> None:
        self.dimensions = {name: coded.take(which) for name, coded in self.dimensions.items()}
        self.numbers, self.states = self.numbers[which], self.states[which]
        self.rows, self.columns = self.rows[which], self.columns[which]
