"""One cross-tabulation of one kind of value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from reportgen.base.ages import Age, Axis, finest
from reportgen.base.arrays import Floats, Ints, Mask
from reportgen.base.keys import listed
from reportgen.base.labels import AGE, CORE, TOTAL, UNKNOWN, YEAR, Label
from reportgen.base.periods import Period
from reportgen.base.places import Place
from reportgen.read.evidence.grouping import joined
from reportgen.read.tabulation import Tabulation

Position = tuple[int, ...]  # of a figure in a view


@dataclass(eq=False)
class View:
    """An array by year, age, sex, marital status, and combination of the breakdowns' labels.

    Every dimension but the year ends with its total, which is all that it has where the table is
    not split by it. The combinations are only those that occur, and their totals: districts within
    provinces take no more room than they have rows. A figure that is not known is NaN.
    """

    value: str
    labels: dict[str, list[Label]]
    combinations: Ints  # a row for each, with its label's position in each breakdown
    numbers: Floats
    states: NDArray[np.int8]
    origins: NDArray[np.int32]  # each figure's position among the tabulations' figures, or -1
    tabulations: Sequence[Tabulation]
    ages: list[Axis] = field(default_factory=list)  # for each year, the groups that apply to it
    # For each year and dimension, the labels that share the whole out among them.
    parts: list[dict[str, Sequence[Label]]] = field(default_factory=list)
    sums: list[set[str]] = field(default_factory=list)  # the dimensions whose parts are all there

    @cached_property
    def years(self) -> list[Period]:
        return [year for year in self.labels[YEAR] if isinstance(year, Period)]

    @cached_property
    def index(self) -> dict[str, dict[Label, int]]:
        return {d: {label: i for i, label in enumerate(ls)} for d, ls in self.labels.items()}

    @cached_property
    def breakdowns(self) -> list[str]:
        return [dimension for dimension in self.labels if dimension not in CORE]

    @cached_property
    def split(self) -> Mask:
        """For each combination and breakdown, whether it has a category and not the total."""
        split: Mask = self.combinations < self.combinations[-1]
        return split

    @property
    def dimensions(self) -> list[str]:
        return [d for d in self.labels if self.has(d)]

    @property
    def register(self) -> bool:
        return self.tabulations[0].register

    @property
    def places(self) -> list[Place]:
        return list(dict.fromkeys(tabulation.place for tabulation in self.tabulations))

    @cached_property
    def qualified(self) -> set[Period]:
        """The years whose births it calls provisional, or whose population an estimate."""
        return {
            year
            for table in self.tabulations
            if table.qualified is not None
            for year in joined([table], YEAR).take(table.qualified).labels
            if isinstance(year, Period)
        }

    @property
    def source(self) -> str:
        return listed(self.places, 3)

    def has(self, dimension: str) -> bool:
        if dimension == YEAR:
            return any(year.label for year in self.years)
        return len(self.labels.get(dimension, ())) > 1

    def categories(self, dimension: str) -> list[Label]:
        return [label for label in self.labels[dimension] if label not in (TOTAL, UNKNOWN)]

    def axis(self, dimension: str) -> int:
        return CORE.index(dimension) if dimension in CORE else len(CORE)

    def positions(self, dimension: str) -> Ints:
        """Along a dimension's axis, each entry's position among that dimension's labels."""
        if dimension in CORE:
            return np.arange(len(self.labels[dimension]))
        return self.combinations[:, self.breakdowns.index(dimension)]

    @cached_property
    def _alone(self) -> dict[str, list[int]]:
        return {
            name: np.flatnonzero(self.split.sum(axis=1) == self.split[:, i]).tolist()
            for i, name in enumerate(self.breakdowns)
        }

    def entries(self, dimension: str) -> Sequence[int]:
        """Where each of a dimension's labels lies on its axis, with any other breakdown at its total."""
        return range(len(self.labels[dimension])) if dimension in CORE else self._alone[dimension]

    def having(self, labels: Mapping[str, Sequence[Label]]) -> Ints:
        """The combinations of these labels, and of the total in the breakdowns that are not named."""
        fits = np.ones(len(self.combinations), bool)
        for name in self.breakdowns:
            wanted = [self.index[name][label] for label in labels.get(name, [TOTAL])]
            fits &= np.isin(self.positions(name), wanted)
        return np.flatnonzero(fits)

    def labels_at(self, at: Position) -> dict[str, Label]:
        positions = [*at[:-1], *self.combinations[at[-1]].tolist()]
        return {name: own[i] for (name, own), i in zip(self.labels.items(), positions, strict=True)}

    def cells(self, at: Position) -> list[Place]:
        """Where a figure was read, or its tables if it was not."""
        position = int(self.origins[at])
        for tabulation in self.tabulations if position >= 0 else ():
            if position < len(tabulation.numbers):
                return [tabulation.cell(position)]
            position -= len(tabulation.numbers)
        return self.places

    def listed_sum(self, year: int, only: Mapping[str, Sequence[Label]] | None = None) -> float:
        """The sum of a year's known parts, which need not be the whole."""
        parts = {**self.parts[year], **(only or {})}
        at = [[self.index[d][label] for label in parts.get(d, [TOTAL])] for d in CORE[1:]]
        return float(np.nansum(self.numbers[year][np.ix_(*at, self.having(parts).tolist())]))

    def partition(self, year: int, figures: Floats) -> Axis:
        """The finest age groups of a year without needless gaps. Age is the figures' last axis."""
        gaps = np.isnan(figures).reshape(-1, figures.shape[-1]).sum(axis=0).tolist()
        return _partition(tuple((age, gaps[self.index[AGE][age]]) for age in self.ages[year]))


@lru_cache(maxsize=1024)
def _partition(gaps: tuple[tuple[Age, int], ...]) -> Axis:
    return finest({age: float(count * age.width) for age, count in gaps})
