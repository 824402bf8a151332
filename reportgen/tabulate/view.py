"""One cross-tabulation of one kind of value."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from reportgen.base.ages import Age, Axis, finest
from reportgen.base.arrays import Floats
from reportgen.base.findings import Place
from reportgen.base.labels import AGE, CORE, TOTAL, UNKNOWN, YEAR, Label, listed
from reportgen.base.periods import Period
from reportgen.read.tabulation import Tabulation


@dataclass(eq=False)
class View:
    """An array by year, age, sex, marital status and breakdowns.

    Every dimension but the year ends with its total, which is all that it has where the table is
    not split by it. A figure that is not known is NaN.
    """

    value: str
    labels: dict[str, list[Label]]
    numbers: Floats
    states: NDArray[np.int8]
    origins: NDArray[np.int32]  # each figure's position among the tabulations' figures, or -1
    tabulations: Sequence[Tabulation]
    ages: list[Axis] = field(default_factory=list)  # for each year, the groups that apply to it
    # For each year and dimension, the labels that share the whole out among them.
    parts: list[dict[str, list[Label]]] = field(default_factory=list)
    sums: list[set[str]] = field(default_factory=list)  # the dimensions whose parts are all there

    @cached_property
    def years(self) -> list[Period]:
        return [year for year in self.labels[YEAR] if isinstance(year, Period)]

    @cached_property
    def index(self) -> dict[str, dict[Label, int]]:
        return {d: {label: i for i, label in enumerate(ls)} for d, ls in self.labels.items()}

    @property
    def breakdowns(self) -> list[str]:
        return [dimension for dimension in self.labels if dimension not in CORE]

    @property
    def dimensions(self) -> list[str]:
        return [d for d in self.labels if self.has(d)]

    @property
    def register(self) -> bool:
        return self.tabulations[0].register

    @property
    def place(self) -> str:
        return listed(dict.fromkeys(tabulation.place for tabulation in self.tabulations), 3)

    def has(self, dimension: str) -> bool:
        if dimension == YEAR:
            return any(year.label for year in self.years)
        return len(self.labels.get(dimension, ())) > 1

    def categories(self, dimension: str) -> list[Label]:
        return [label for label in self.labels[dimension] if label not in (TOTAL, UNKNOWN)]

    def axis(self, dimension: str) -> int:
        return list(self.labels).index(dimension)

    def cell(self, at: tuple[int, ...]) -> Place | str:
        """Where a figure was read, or its table if it was not."""
        position = int(self.origins[at])
        for tabulation in self.tabulations if position >= 0 else ():
            if position < len(tabulation.numbers):
                return tabulation.cell(position)
            position -= len(tabulation.numbers)
        return self.place

    def describe(self, at: tuple[int, ...]) -> str:
        names = [str(labels[i]) for labels, i in zip(self.labels.values(), at, strict=True)]
        return ", ".join(name for name in names if name not in (TOTAL, "")) or "the total"

    def listed_sum(self, year: int, only: dict[str, list[Label]] | None = None) -> float:
        """The sum of a year's known parts, which need not be the whole."""
        parts = self.parts[year] | (only or {})
        at = [
            [self.index[d][label] for label in parts.get(d, [TOTAL])] for d in list(self.labels)[1:]
        ]
        return float(np.nansum(self.numbers[year][np.ix_(*at)]))

    def partition(self, year: int, figures: Floats) -> Axis:
        """The finest age groups of a year without needless gaps. Age is the figures' last axis."""
        gaps = np.isnan(figures).reshape(-1, figures.shape[-1]).sum(axis=0).tolist()
        return _partition(tuple((age, gaps[self.index[AGE][age]]) for age in self.ages[year]))


@lru_cache(maxsize=1024)
def _partition(gaps: tuple[tuple[Age, int], ...]) -> Axis:
    return finest({age: float(count * age.width) for age, count in gaps})
