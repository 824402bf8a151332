"""What reading gives: numbers of one kind, each with its labels and its cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats, Ints, Mask, factorize
from reportgen.base.labels import Label
from reportgen.base.places import Place
from reportgen.read.layout.blocks import Caption
from reportgen.read.words.unread import Unread


class State(IntEnum):
    ABSENT = 0  # no cell has these labels
    GIVEN = 1
    BLANK = 2
    MISSING = 3  # marked as not available
    DASH = 4  # zero or missing: the totals decide
    FILLED = 5  # worked out from a total
    SUMMED = 6


class Adds(Enum):
    """What the words say of whether a dimension's categories add up."""

    SURELY = auto()
    PROBABLY = auto()
    PERHAPS = auto()


class Written(NamedTuple):
    """How a label stands in its table."""

    text: str = ""
    code: str = ""  # in a column beside it
    under: str = ""  # the label or the section's heading that it is indented under
    of_which: bool = False
    inside: bool = False  # another category, as a note says


@dataclass(frozen=True, eq=False)
class Coded:
    """A label for each number, as an index into the labels."""

    codes: Ints
    labels: Sequence[Label]  # two may be equal: "Married" and "Remarried" are added together
    written: Sequence[Written] = ()
    column: str = ""  # the heading by which the labels table knows them
    adds: Adds = Adds.SURELY
    place: Place | None = None
    overlapping: frozenset[Label] = frozenset()  # these are left out when the rest are added up

    def __post_init__(self) -> None:
        if not self.written:
            object.__setattr__(self, "written", [Written()] * len(self.labels))

    def take(self, which: Mask | Ints) -> "Coded":
        codes = self.codes[which]
        used = np.bincount(codes, minlength=len(self.labels)) > 0
        kept = np.flatnonzero(used).tolist()
        labels, written = [self.labels[i] for i in kept], [self.written[i] for i in kept]
        return replace(self, codes=(used.cumsum() - 1)[codes], labels=labels, written=written)

    def where(self, *labels: Label) -> Mask:
        wanted = set(labels)
        return np.array([label in wanted for label in self.labels], bool)[self.codes]

    def renamed(self, names: Mapping[Label, Label]) -> "Coded":
        return replace(self, labels=[names.get(label, label) for label in self.labels])

    def as_written(self, label: Label) -> Written:
        found = self.written[self.labels.index(label)]
        return found if found.text else found._replace(text=str(label))


def constant(label: Label, size: int) -> Coded:
    return Coded(np.zeros(size, np.int64), [label])


@dataclass(frozen=True, eq=False)
class Tabulation:
    value: str  # births, population, nLx...
    place: Place
    dimensions: Mapping[str, Coded]
    numbers: Floats
    states: NDArray[np.int8]
    rows: Ints  # each number's cell; 0 for a register's counts
    columns: Ints
    long: bool = False  # one column of figures
    register: bool = False
    names: tuple[str, ...] = ()  # caption, sheet and file: one may name a region
    # Labels that matter only if they tell two figures for the same thing apart, such as "Final".
    versions: Sequence[Coded] = ()
    unread: Sequence[Unread] = ()
    notes: Sequence[Caption] = ()  # that were not understood
    yearly_average: bool = False
    hidden: bool = False
    qualified: Mask | None = None  # births that it calls provisional, or people that it estimates

    def cell(self, index: int) -> Place:
        row, column = int(self.rows[index]), int(self.columns[index])
        return self.place.at(row, column) if row else self.place

    def cells(self, which: Mask) -> Place:
        """The rectangle around some of the figures."""
        rows, columns = self.rows[which], self.columns[which]
        if not len(rows) or self.register:
            return self.place
        first = self.place.at(int(rows.min()), int(columns.min()))
        return first.to(self.place.at(int(rows.max()), int(columns.max())))

    def kept(self, which: Mask) -> "Tabulation":
        if which.all():
            return self
        return replace(
            self,
            dimensions={name: coded.take(which) for name, coded in self.dimensions.items()},
            versions=[coded.take(which) for coded in self.versions],
            numbers=self.numbers[which],
            states=self.states[which],
            rows=self.rows[which],
            columns=self.columns[which],
            qualified=None if self.qualified is None else self.qualified[which],
        )

    def having(self, name: str, coded: Coded) -> "Tabulation":
        return replace(self, dimensions={**self.dimensions, name: coded})

    def lacking(self, name: str) -> "Tabulation":
        return replace(self, dimensions={n: c for n, c in self.dimensions.items() if n != name})


def joint_codes(columns: Sequence[Ints], size: int) -> Ints:
    """One code for each combination that occurs, in the order that they first do."""
    joint, distinct = np.zeros(size, np.int64), 1
    for codes in columns:
        width = int(codes.max(initial=0)) + 1
        if distinct * width > 1 << 62:
            joint = factorize(joint)[0]
            distinct = size
        joint, distinct = joint * width + codes, distinct * width
    return factorize(joint)[0]
