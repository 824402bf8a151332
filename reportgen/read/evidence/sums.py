"""Finds the rows of a matrix that are sums of others, and how likely each match is by chance."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.base.arrays import Floats

TOO_SMALL = 50  # below this, one count is often the sum of its neighbours by chance
NEARLY = 0.02  # a total may hold a few that none of its parts has
_UNORDERED_MOST = 120  # categories among which any combination is looked for
_SECOND_FIGURE = 1e-4  # the chance that a match holds in another, independent figure too


@dataclass(frozen=True)
class Sum:
    top: int
    parts: tuple[int, ...]
    exact: bool  # but for rounding
    chance: float
    independent: bool  # it holds in several figures that are not in proportion


class Matrix:
    """A row for each category, and a column for each of its figures."""

    def __init__(self, figures: Floats, unit: float) -> None:
        """`unit` is what the figures were rounded to, or 0."""
        self.figures, self.unit = figures, unit
        self.totals: list[float] = figures.sum(axis=1).tolist()

    def match(self, top: int, parts: Sequence[int], nearly: float = 0.0) -> Sum | None:
        whole, rest = self.figures[top], self.figures[list(parts)]
        listed = whole > 0  # a total may be printed for only some of the years
        if not listed.any() or not parts:
            return None
        missed = np.abs(rest.sum(axis=0) - whole)[listed]
        slack = (
            np.minimum(self.unit * (len(parts) + 1) / 2, 0.01 * whole[listed])
            + 1e-9 * whole[listed]
        )
        exact = bool((missed <= slack).all())
        if not exact and (
            missed.sum() > nearly * whole.sum() or (missed > 3 * nearly * whole[listed] + 2).any()
        ):
            return None
        independent = exact and self._is_independent(rest[:, listed], whole[listed])
        sizes = [self.totals[row] for row in (top, *parts)]
        step = (
            math.gcd(*(round(size) for size in sizes)) if all(s.is_integer() for s in sizes) else 1
        )
        width = step if exact else step + 2 * max(float(missed.sum()), 0.005 * sizes[0])
        chance = min(1.0, width * len(parts) / sizes[0]) * (_SECOND_FIGURE if independent else 1)
        return Sum(top, tuple(parts), exact, chance, independent)

    def _is_independent(self, rows: Floats, whole: Floats) -> bool:
        """Rows in proportion to each other match in every figure once they match in one."""
        if len(whole) < 2 or len(rows) < 2:
            return False
        expected = np.outer(rows.sum(axis=1), whole / whole.sum())
        return bool((np.abs(rows - expected) > 1 + self.unit + 1e-3 * expected).any())

    def runs(self, order: Sequence[int], allowed: Callable[[int], float | None]) -> list[Sum]:
        """The rows that are the sum of those that follow them, at any depth.

        `allowed` gives the share by which a row may miss its parts, or None if it is no sum.
        """
        found: dict[int, Sum] = {}
        ends = list(range(1, len(order) + 1))  # the position after each row's own parts
        for at in reversed(range(len(order) - 1)):
            total, nearly = self.totals[order[at]], allowed(order[at])
            if nearly is None or total < (TOO_SMALL if nearly <= NEARLY else 1):
                continue
            walked = self._walk(order, ends, at, None)
            # A match below may have been chance, and be hiding the rows after it.
            for undone in (None, *(own for own in walked if own in found)):
                run = walked if undone is None else self._walk(order, ends, at, undone)
                share = nearly if len(run) > 1 and undone is None else 0.0
                missed = abs(sum(self.totals[order[own]] for own in run) - total)
                rounding = min(self.unit * len(run) * self.figures.shape[1], 0.01 * total)
                if missed > (share + 1e-9) * total + rounding:
                    continue
                if len(run) == 1 and self._among_equals(order, at):
                    continue
                if own := self.match(order[at], [order[i] for i in run], share):
                    if undone is not None:
                        del found[undone]
                        ends[undone] = undone + 1
                    found[at], ends[at] = own, ends[run[-1]]
                    break
        return list(found.values())

    def _walk(
        self, order: Sequence[int], ends: list[int], top: int, undone: int | None
    ) -> list[int]:
        """The positions after a row whose figures come nearest to its own."""
        left, at, run = self.totals[order[top]], top + 1, []
        while at < len(order) and left > 0 and self.totals[order[at]] < 2 * left:
            run.append(at)
            left -= self.totals[order[at]]
            at = at + 1 if at == undone else ends[at]
        return run

    def _among_equals(self, order: Sequence[int], at: int) -> bool:
        near = [self.totals[row] for row in order[max(at - 1, 0) : at + 3]]
        return near.count(self.totals[order[at]]) > 2

    def runs_elsewhere(self, top: int, rows: Sequence[int]) -> Iterator[Sum]:
        """The runs of these rows, wherever they lie, that each add up to the top."""
        starts, running, reached = {0.0: 0}, 0.0, 0
        for end, row in enumerate(rows, 1):
            running = round(running + self.totals[row], 6)
            starts.setdefault(running, end)
            start = starts.get(round(running - self.totals[top], 6))
            if (
                start is not None
                and reached <= start < end - 1
                and (own := self.match(top, rows[start:end]))
            ):
                reached = end
                yield own

    def unordered(self, rows: Sequence[int]) -> list[Sum]:
        """Sums of any rows, which only many figures can show."""
        if len(rows) > _UNORDERED_MOST or self.figures.shape[1] < 4:
            return []
        found: list[Sum] = []
        smaller: list[int] = []
        for row in sorted(rows, key=self.totals.__getitem__):
            parts = []
            if len(smaller) > 1 and self.totals[row] >= TOO_SMALL:
                weights = np.linalg.pinv(self.figures[smaller].T) @ self.figures[row]
                parts = [
                    other for other, weight in zip(smaller, weights, strict=True) if weight > 0.5
                ]
            own = self.match(row, parts) if len(parts) > 1 else None
            if own and own.independent:
                found.append(own)
            else:
                smaller.append(row)
        return found

    def equal_sets(self, rows: Sequence[int]) -> list[list[int]]:
        """The rows as runs that all have the same sum, if they part so."""
        whole = self.figures[list(rows)].sum(axis=0)
        running = np.cumsum([self.totals[row] for row in rows])
        for count in range(min(len(rows) // 2, 12), 1, -1):
            share = running[-1] / count
            slack = min(self.unit * len(rows) / 2, 0.002 * share) + 1e-9 * share
            cuts = [int(np.abs(running - share * n).argmin()) + 1 for n in range(1, count)]
            sets = [part.tolist() for part in np.split(np.array(rows), cuts)]
            if share < TOO_SMALL or min(map(len, sets)) < 2:
                continue
            if all(
                np.abs(self.figures[own].sum(axis=0) - whole / count).max() <= slack for own in sets
            ):
                sizes = [sorted(self.totals[row] for row in own) for own in sets]
                if (
                    all(own != sizes[0] for own in sizes[1:])
                    and len({size for own in sizes for size in own}) > 1
                ):
                    return sets
        return []

    def are_independent(self, sets: Sequence[Sequence[int]]) -> bool:
        return any(
            self._is_independent(self.figures[list(own)], self.figures[list(own)].sum(axis=0))
            for own in sets
        )
