"""Which labels of a view add up to which, in one year."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reportgen.base.ages import OPEN, Age, Axis, finest, holes
from reportgen.base.arrays import Ints, Mask
from reportgen.base.labels import (
    AGE,
    CORE,
    EVER_MARRIED,
    FEMALE,
    MALE,
    MARRIED,
    NEVER_MARRIED,
    SEX,
    STATUS,
    TOTAL,
    UNION,
    UNKNOWN,
    UNMARRIED,
    Label,
)
from reportgen.read.tabulation import joint_codes
from reportgen.tabulate.view import View

OLD_AGE = 100  # a population listed from birth to here is whole, even with no open group


@dataclass(frozen=True)
class Relation:
    dimension: str
    total: Label
    parts: tuple[Label, ...]
    whole: bool = True  # the parts are all that there are
    fills: bool = True  # one missing part is what the others leave


@dataclass(frozen=True, eq=False)
class Sums:
    """A relation as positions along one axis of a year: some totals, each with its run of parts."""

    relation: Relation
    axis: int
    totals: Ints
    parts: Ints
    owners: Ints  # for each part, its total's position among the totals

    def added(self, parts: NDArray[Any]) -> NDArray[Any]:
        """For each total, the sum of its parts. They lie along the first axis."""
        if len(self.totals) == 1:
            return np.asarray(parts.sum(axis=0, keepdims=True))
        starts = np.flatnonzero(np.diff(self.owners, prepend=-1))
        return np.add.reduceat(
            parts, starts, axis=0, dtype=np.int64 if parts.dtype == bool else None
        )


def placed(view: View, relation: Relation) -> Sums:
    """A relation among ages, sexes or statuses."""
    index = view.index[relation.dimension]
    parts = np.array([index[part] for part in relation.parts], np.int64)
    total = np.array([index[relation.total]])
    return Sums(relation, view.axis(relation.dimension) - 1, total, parts, np.zeros_like(parts))


def breakdown_sums(view: View, relations: Sequence[Relation]) -> list[Sums]:
    """The totals over each breakdown: first those over one, then those over two, and so on.

    Where a total can be reached in two ways, that which adds up printed totals comes first.
    """
    combinations, size = view.combinations, len(view.combinations)
    depths = (~view.split).sum(axis=1)
    given = view.states.any(axis=(0, 1, 2, 3))
    patterns = {own.tobytes() for own in np.unique(view.split[given], axis=0)}
    found = []
    for relation in relations:
        column = view.breakdowns.index(relation.dimension)
        rest = joint_codes(list(np.delete(combinations, column, axis=1).T), size)
        total_of = np.zeros(size, np.int64)
        total_of[rest[~view.split[:, column]]] = np.flatnonzero(~view.split[:, column])
        wanted = [view.index[relation.dimension][part] for part in relation.parts]
        parts = np.flatnonzero(np.isin(combinations[:, column], wanted))
        # Where one province lists no districts, the districts do not add up to the whole.
        lone = view.split[
            given & ~view.split[:, column] & ~np.isin(rest, rest[view.split[:, column]])
        ]
        lone[:, column] = True
        ragged = any(own.tobytes() in patterns for own in lone)
        printed = bool((given & ~view.split[:, column]).any())
        for depth in (1,) if ragged else range(1, len(view.breakdowns) + 1):
            own = parts[depths[parts] == depth - 1]
            own = own[np.argsort(total_of[rest[own]], kind="stable")]
            totals, owners = np.unique(total_of[rest[own]], return_inverse=True)
            if len(own):
                found.append(((depth, printed), Sums(relation, len(CORE) - 1, totals, own, owners)))
    return [sums for _, sums in sorted(found, key=lambda pair: pair[0])]


def labels_of(view: View, dimension: str, present: Mask) -> list[Label]:
    """The labels that have a cell. `present` has no axis for the year."""
    own = view.axis(dimension) - 1
    any_cell = present.any(axis=tuple(a for a in range(present.ndim) if a != own))
    return [
        view.labels[dimension][i] for i in np.unique(view.positions(dimension)[any_cell]).tolist()
    ]


def ages_of_year(view: View, listed: list[Label], anywhere: list[Label]) -> Axis:
    """The groups listed in a year, and others that fit in their gaps or close their open ends."""
    own = [label for label in listed if isinstance(label, Age)]
    spare = [g for g in view.labels[AGE] if isinstance(g, Age) and g not in own]
    fitting = []
    for group in spare if own or view.register else []:
        touched = [other for other in own if other.overlap(group)]
        open_end = group not in anywhere and (group.start == 0 or group.end == OPEN)
        if (
            not touched
            and view.value == "births"
            or open_end
            and touched
            and all(other.holds(group) for other in touched)
        ):
            fitting.append(group)
    return tuple(sorted([*own, *finest(dict.fromkeys(fitting, 0.0))]))


@lru_cache(maxsize=64)
def age_subtotals(groups: Axis) -> list[Relation]:
    found = []
    for wide in sorted((group for group in groups if group.width > 1), key=lambda g: g.width):
        parts = finest({group: 0.0 for group in groups if group != wide and wide.holds(group)})
        if parts and not holes(parts, wide):
            found.append(Relation(AGE, wide, parts))
    return found


def age_total(view: View, parts: Axis, expected: Age, anywhere: list[Label]) -> Relation:
    if view.value == "births":
        span = Age(min(parts[0].start, expected.start), max(parts[-1].end, expected.end))
        whole = (
            view.register
            or not holes(parts, expected)
            and not any(h.start < 45 and h.end > 15 for h in holes(parts, span))
        )
    else:
        whole = not holes(parts, Age(0, max(OLD_AGE, parts[-1].end)))
    unlisted = any(part not in anywhere and part.start > 0 and part.end < OPEN for part in parts)
    return Relation(AGE, TOTAL, (*parts, *_unknown(view, AGE)), whole, fills=not unlisted)


def sex_total(view: View) -> Relation:
    return Relation(SEX, TOTAL, (FEMALE, MALE, *_unknown(view, SEX)))


def status_relations(view: View, listed: list[Label]) -> list[Relation]:
    """The total comes last. `unmarried` and `ever married` are parts or subtotals, as it fits."""
    detailed = [s for s in listed if s not in (UNMARRIED, EVER_MARRIED, TOTAL, UNKNOWN)]
    found = []
    if MARRIED in listed and NEVER_MARRIED in listed:
        parts, whole = detailed, True
        if UNMARRIED in listed and len(detailed) == 2:
            parts = [MARRIED, UNMARRIED]
        elif EVER_MARRIED in listed and len(detailed) == 2:
            parts = [NEVER_MARRIED, EVER_MARRIED]
        elif UNMARRIED in listed:
            found.append(
                Relation(STATUS, UNMARRIED, tuple(s for s in detailed if s != MARRIED), fills=False)
            )
    elif MARRIED in listed and UNMARRIED in listed:
        parts, whole = [s for s in (MARRIED, UNION, UNMARRIED) if s in listed], True
    elif NEVER_MARRIED in listed and EVER_MARRIED in listed:
        parts, whole = [NEVER_MARRIED, EVER_MARRIED], True
    else:
        wider: list[Label] = [s for s in listed if s in (UNMARRIED, EVER_MARRIED)]
        parts, whole = detailed or wider[:1], view.register
    return [*found, Relation(STATUS, TOTAL, (*parts, *_unknown(view, STATUS)), whole)]


def breakdown_total(view: View, dimension: str, subtotals: set[Label], whole: bool) -> Relation:
    parts = tuple(label for label in view.labels[dimension][:-1] if label not in subtotals)
    return Relation(dimension, TOTAL, parts, whole)


def _unknown(view: View, dimension: str) -> list[Label]:
    return [UNKNOWN] if UNKNOWN in view.index[dimension] else []
