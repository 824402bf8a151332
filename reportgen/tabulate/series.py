"""A slice of a view that a calculation reads: one sex and status, by year, category and age."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats
from reportgen.base.labels import AGE, SEX, STATUS, TOTAL, YEAR, Label
from reportgen.tabulate.view import View


@dataclass(frozen=True)
class Series:
    view: View
    sex: Label
    status: Label
    breakdown: str  # empty for the whole population; it may be sex or marital status
    category: str = ""  # if every unit takes the same one

    def position(self, year: int, category: int, age: int) -> tuple[int, ...]:
        """Where a figure lies in the view."""
        at = self._fixed | {YEAR: year, AGE: age, self.breakdown: category}
        return tuple(at[name] for name in self.view.labels)

    @cached_property
    def _fixed(self) -> dict[str, int]:
        chosen = {SEX: self.sex, STATUS: self.status}
        return {d: index[chosen.get(d, TOTAL)] for d, index in self.view.index.items() if d != YEAR}

    @cached_property
    def numbers(self) -> Floats:
        """By year, category and age."""
        free = (YEAR, AGE, self.breakdown)
        part = self.view.numbers[
            tuple(slice(None) if d in free else self._fixed[d] for d in self.view.labels)
        ]
        return part.transpose(0, 2, 1) if self.breakdown else part[:, None, :]

    def row(self, category: Label) -> int:
        """A category's row, or -1 if the view does not list it."""
        if not self.breakdown:
            return 0
        return self.view.index[self.breakdown].get(self.category or category, -1)

    def rows(self, categories: Sequence[Label]) -> NDArray[np.int64]:
        return np.array([self.row(category) for category in categories], np.int64)
