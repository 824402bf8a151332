"""A slice of a view that a calculation reads: one sex and status, by year, category and age."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats, Ints
from reportgen.base.labels import CORE, SEX, STATUS, Label
from reportgen.tabulate.view import Position, View


@dataclass(frozen=True)
class Slice:
    view: View
    sex: Label
    status: Label
    breakdown: str  # empty for the whole population; it may be sex or marital status
    category: str = ""  # if every unit takes the same one
    among: tuple[tuple[str, Label], ...] = ()  # other dimensions that are not at their total

    def position(self, year: int, category: int, age: int) -> Position:
        """Where a figure lies in the view."""
        at = [year, age, *self._fixed]
        if self.breakdown:
            at[self.view.axis(self.breakdown)] = self._entries[category]
        return tuple(at)

    @cached_property
    def _combinations(self) -> Ints:
        view = self.view
        labels = {name: [label] for name, label in self.among}
        return view.having({**labels, self.breakdown: view.labels.get(self.breakdown, [])})

    @cached_property
    def _fixed(self) -> tuple[int, int, int]:
        index, own = self.view.index, {SEX: self.sex, STATUS: self.status, **dict(self.among)}
        combination = self._combinations[-1] if self.among else len(self.view.combinations) - 1
        return index[SEX][own[SEX]], index[STATUS][own[STATUS]], int(combination)

    @cached_property
    def _entries(self) -> Sequence[int]:
        """Where each category lies on its axis, or -1 if it does not occur among the others."""
        view = self.view
        if not self.among or self.breakdown in CORE:
            return view.entries(self.breakdown)
        entries = np.full(len(view.labels[self.breakdown]), -1)
        entries[view.positions(self.breakdown)[self._combinations]] = self._combinations
        return entries.tolist()  # type: ignore[no-any-return]

    @cached_property
    def numbers(self) -> Floats:
        """By year, category and age."""
        at: list[slice | int] = [slice(None), slice(None), *self._fixed]
        if not self.breakdown:
            return self.view.numbers[tuple(at)][:, None, :]
        at[self.view.axis(self.breakdown)] = slice(None)
        part = self.view.numbers[tuple(at)].transpose(0, 2, 1)
        return part if len(self._entries) == part.shape[1] else part[:, self._entries]

    def row(self, category: Label) -> int:
        """A category's row, or -1 if the view does not list it."""
        if not self.breakdown:
            return 0
        row = self.view.index[self.breakdown].get(self.category or category, -1)
        return row if self._entries[row] >= 0 else -1

    def rows(self, categories: Sequence[Label]) -> NDArray[np.int64]:
        return np.array([self.row(category) for category in categories], np.int64)
