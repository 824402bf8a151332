"""Lays the tabulations of one table out as a view."""

import math

import numpy as np

from reportgen.base import limits
from reportgen.base.ages import OPEN, Age, between, five_year, holes
from reportgen.base.arrays import Ints
from reportgen.base.findings import refusal
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    CORE,
    FEMALE,
    MALE,
    MARRIED,
    SEX,
    STATUS,
    STATUSES,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
)
from reportgen.base.places import Place
from reportgen.read.evidence.grouping import Group, joined, numbers_of
from reportgen.read.tabulation import Tabulation, joint_codes
from reportgen.tabulate.view import View

REGISTER_AGES = Age(10, 55)  # a register with no row at these ages shows that there were none
_EVERY_CROSSING = 2_000_000  # cells, up to which it also lists the crossings that have no row


def arrange(group: Group, ages: Age, unstated: str = "") -> View:
    """`ages` are those at which births are expected. The dimension `unstated` gains an unknown."""
    first = group[0]
    names = [*CORE, *sorted(name for name in first.dimensions if name not in CORE)]
    labels, positions = {}, []
    for name in names:
        coded = joined(group, name)
        labels[name] = _axis(
            name, [*coded.labels, *([UNKNOWN] if name == unstated else [])], first, ages
        )
        _refuse_if_many(name, len(labels[name]), first.place)
        index = {label: i for i, label in enumerate(labels[name])}
        positions.append(np.array([index[label] for label in coded.labels], np.int64)[coded.codes])
    core = [len(labels[name]) for name in CORE]
    totals = [len(labels[name]) - 1 for name in names[len(CORE) :]]
    most = limits.COMBINATIONS // math.prod(core)
    if first.register and len(totals) > 1 and math.prod(totals) * math.prod(core) < _EVERY_CROSSING:
        sizes = [total + 1 for total in totals]
        combinations = np.indices(sizes).reshape(len(sizes), -1).T
        own = np.ravel_multi_index(positions[len(CORE) :], sizes)
    else:
        size = len(positions[0])
        combinations, own = _combinations(positions[len(CORE) :], totals, size, most, first.place)
    shape, at = (*core, len(combinations)), (*positions[: len(CORE)], own)
    view = View(
        first.value,
        labels,
        combinations,
        np.full(shape, np.nan),
        np.zeros(shape, np.int8),
        np.full(shape, -1, np.int32),
        group,
    )
    view.numbers[at], view.origins[at] = numbers_of(group), np.arange(len(own))
    view.states[at] = np.concatenate([table.states for table in group])
    return view


def _combinations(
    positions: list[Ints], totals: list[int], size: int, most: int, place: Place
) -> tuple[Ints, Ints]:
    """The breakdowns' combinations that occur and all their totals, in order; and each figure's."""
    codes = joint_codes(positions, size)
    firsts = np.unique(codes, return_index=True)[1]
    found = (
        np.array([own[firsts] for own in positions], np.int64).reshape(len(totals), len(firsts)).T
    )
    for breakdown, total in enumerate(totals):
        summed = found.copy()
        summed[:, breakdown] = total
        found = np.vstack([found, summed])
        found = found[np.unique(joint_codes(list(found.T), len(found)), return_index=True)[1]]
        if len(found) > most:
            break
    if len(found) > most:
        raise refusal("many-combinations", place, most=limits.COMBINATIONS)
    order = np.lexsort(found.T[::-1]) if totals else np.zeros(1, np.int64)
    return found[order], np.argsort(order)[codes]


def _axis(name: str, found: list[Label], table: Tabulation, ages: Age) -> list[Label]:
    present = list(dict.fromkeys(found))
    if name == YEAR:
        return [
            *sorted(
                present,
                key=lambda year: (
                    getattr(year, "start", 0),
                    getattr(year, "end", 0),
                    str(getattr(year, "counted", "")),
                ),
            )
        ]
    known = [label for label in present if label not in (TOTAL, UNKNOWN)]
    if name == AGE:
        groups = [label for label in known if isinstance(label, Age)]
        if table.value in ADDITIVE and (groups or table.register and UNKNOWN in present):
            groups += _unlisted_ages(groups, table, ages, TOTAL in present)
        known = [*sorted(set(groups))]
    elif name == SEX and present != [TOTAL]:
        known = [FEMALE, MALE]
    elif name == STATUS and present != [TOTAL]:
        known = [s for s in STATUSES if s in known or (s == MARRIED and table.register)]
    return [*known, UNKNOWN, TOTAL] if UNKNOWN in present else [*known, TOTAL]


def _unlisted_ages(groups: list[Age], table: Tabulation, ages: Age, total: bool) -> list[Age]:
    """Groups with no row, about which a total or a subtotal may yet tell."""
    extra: list[Age] = []
    for wide in (group for group in groups if group.start == 0 or group.end == OPEN):
        inside = [group for group in groups if group != wide and wide.holds(group)]
        ends = [hole for hole in holes(inside, wide) if hole.start == 0 or hole.end == OPEN]
        extra += ends if inside else []
    if table.value == "births":
        span = Age(min(ages.start, 15), max(ages.end, 45)) if total else expected_ages(ages)
        single = any(group.width == 1 for group in groups)
        for hole in holes(
            groups, Age(10, max(REGISTER_AGES.end, ages.end)) if table.register else span
        ):
            extra += between(range(hole.start, hole.end + 1)) if single else five_year(hole)
    return extra


def expected_ages(ages: Age) -> Age:
    """The ages that a table of births must list for its sum to be all the births."""
    return Age(15, min(max(ages.end, 45), 50))


def _refuse_if_many(name: str, count: int, place: Place) -> None:
    if name == YEAR and count > limits.YEARS:
        raise refusal("many-labels", place, dimension=name, most=limits.YEARS)
    if count > limits.CATEGORIES + 2:  # with the unknown and the total
        raise refusal("many-labels", place, dimension=name, most=limits.CATEGORIES)
