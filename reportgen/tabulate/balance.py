"""Sets parts against their printed totals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from reportgen.base.arrays import Floats, Mask
from reportgen.base.labels import CORE, UNKNOWN
from reportgen.read.tabulation import State
from reportgen.tabulate.relations import Sums

FAR_ABOVE = 1.05  # a part this many times its total is an error


@dataclass(frozen=True)
class Balance:
    """The axis that is summed comes first. Each answer has an entry for each part."""

    sums: Sums
    parts: Floats
    total: Floats  # NaN where none is printed, so that no comparison with it holds
    slack: Floats  # how far rounding may part a total from its parts

    @cached_property
    def _left(self) -> Floats:
        """What the known parts leave of each total."""
        left: Floats = self.total - self.sums.added(np.nan_to_num(self.parts))
        return left

    def agrees(self) -> Mask:
        return (np.abs(self._left) <= self.slack)[self.sums.owners]

    def far_above(self) -> Mask:
        return self.parts > (self.total * FAR_ABOVE + self.slack)[self.sums.owners]

    def belied(self, assumed_zero: Mask, states: NDArray[np.int8]) -> Mask:
        """The parts that were taken for zero, where the total needs more and has no other gap."""
        sums, relation = self.sums, self.sums.relation
        short = (self._left > self.slack) & (sums.added(np.isnan(self.parts)) == 0)
        belied: Mask = assumed_zero & short[sums.owners] & relation.whole
        if relation.dimension in CORE and relation.parts[-1] == UNKNOWN:
            # An unknown with no row takes what is left later, when all is added up.
            belied[-1] &= states[-1] != State.ABSENT
        return belied

    def with_gaps_filled(self, doubted: Mask) -> tuple[Mask, Floats]:
        """Which gaps are filled, and the parts then. A doubted part is a gap.

        A lone gap takes what is left. Several are all zero if nothing is.
        """
        sums, left = self.sums, self._left
        gaps = np.isnan(self.parts) | doubted
        lone = (sums.added(gaps) == 1) & (left >= -self.slack) & sums.relation.fills
        nothing_left = (np.abs(left) <= self.slack) & (np.abs(left) < 1e-6)
        filled = gaps & (lone | nothing_left)[sums.owners] & sums.relation.whole
        rest = np.maximum(left, 0).round(9)[sums.owners]
        return filled, np.where(filled, rest, np.where(gaps, np.nan, self.parts))
