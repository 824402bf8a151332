"""Age groups, in completed years."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

OPEN = 200  # the end of an open group such as 50+


class Age(NamedTuple):
    """The ages from `start` up to, but not including, `end`."""

    start: int
    end: int

    def __str__(self) -> str:
        if self.end == OPEN:
            return f"{self.start}+"
        if self.width == 1:
            return str(self.start)
        if self.start == 0 and self.end > 5:
            return f"<{self.end}"
        return f"{self.start}-{self.end - 1}"

    @property
    def width(self) -> int:
        return self.end - self.start

    @property
    def midpoint(self) -> float:
        return (self.start + self.end) / 2

    def holds(self, other: "Age") -> bool:
        return self.start <= other.start and other.end <= self.end

    def overlap(self, other: "Age") -> int:
        return max(0, min(self.end, other.end) - max(self.start, other.start))


Axis = tuple[Age, ...]

ALL_AGES = Age(0, OPEN)
CHILDBEARING = Age(15, 50)


def is_rare(age: object) -> bool:
    """Whether a small country may well have no births to mothers of this age."""
    return age == "unknown" or (isinstance(age, Age) and (age.end <= 15 or age.start >= 40))


def between(cuts: Iterable[int]) -> Axis:
    """The groups that lie between consecutive cuts."""
    return tuple(Age(a, b) for a, b in pairwise(sorted(set(cuts))))


def five_year(span: Age) -> Axis:
    """A span cut at every multiple of five."""
    return between([span.start, span.end, *(a for a in range(*span) if a % 5 == 0)])


def joined(groups: Iterable[Age]) -> Axis:
    """With those that follow one another as one."""
    found: list[Age] = []
    for group in sorted(groups):
        follows = found and found[-1].end == group.start
        found.append(Age(found.pop().start, group.end) if follows else group)
    return tuple(found)


def holes(groups: Iterable[Age], span: Age) -> Axis:
    """The parts of a span that none of the groups reaches."""
    found, reached = [], span.start
    for group in sorted(g for g in groups if g.overlap(span)):
        if group.start > reached:
            found.append(Age(reached, group.start))
        reached = max(reached, group.end)
    if reached < span.end:
        found.append(Age(reached, span.end))
    return tuple(found)


def finest(costs: dict[Age, float]) -> Axis:
    """The groups that cover most ages without overlapping, at least cost, in most pieces."""
    cuts = sorted({cut for group in costs for cut in group})
    best: dict[int, tuple[tuple[int, float, int], Axis]] = dict.fromkeys(cuts[:1], ((0, 0, 0), ()))
    ending: dict[int, list[Age]] = {}
    for group in sorted(costs):
        ending.setdefault(group.end, []).append(group)
    for previous, cut in pairwise(cuts):
        (uncovered, cost, pieces), path = best[previous]
        options = [((uncovered + cut - previous, cost, pieces), path)]
        for group in ending.get(cut, ()):
            (uncovered, cost, pieces), path = best[group.start]
            pieces -= 2 if cut % 5 == 0 else 1  # the usual five-year groups win a tie
            options.append(((uncovered, cost + costs[group], pieces), (*path, group)))
        best[cut] = min(options)
    return best[cuts[-1]][1] if cuts else ()
