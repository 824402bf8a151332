"""A slice of a view that a calculation reads: one sex and status, by year, category and age."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats
from reportgen.base.labels import SEX, STATUS, Label
from reportgen.tabulate.view import Cell, View


@dataclass(frozen=True)
class Series:
    view: View
    sex: Label
    status: Label
    breakdown: str  # empty for the whole population; it may be sex or marital status
    category: str = ""  # if every unit takes the same one

    def position(self, year: int, category: int, age: int) -> Cell:
        """Where a figure lies in the view."""
        at = [year, age, *self._fixed]
        if self.breakdown:
            at[self.view.axis(self.breakdown)] = self.view.entries(self.breakdown)[category]
        return tuple(at)

    @cached_property
    def _fixed(self) -> tuple[int, int, int]:
        index = self.view.index
        return index[SEX][self.sex], index[STATUS][self.status], len(self.view.combinations) - 1

    @cached_property
    def numbers(self) -> Floats:
        """By year, category and age."""
        at: list[slice | int] = [slice(None), slice(None), *self._fixed]
        if not self.breakdown:
            return self.view.numbers[tuple(at)][:, None, :]
        at[self.view.axis(self.breakdown)] = slice(None)
        part = self.view.numbers[tuple(at)].transpose(0, 2, 1)
        entries = self.view.entries(self.breakdown)
        return part if len(entries) == part.shape[1] else part[:, entries]

    def row(self, category: Label) -> int:
        """A category's row, or -1 if the view does not list it."""
        if not self.breakdown:
            return 0
        return self.view.index[self.breakdown].get(self.category or category, -1)

    def rows(self, categories: Sequence[Label]) -> NDArray[np.int64]:
        return np.array([self.row(category) for category in categories], np.int64)
