"""Chooses among the columns that could have one role."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.findings import error
from reportgen.base.labels import (
    AGE,
    SEX,
    STATUS,
    WEIGHT,
    name_key,
)
from reportgen.read.decisions import Ground, Step
from reportgen.read.glossary import IGNORE
from reportgen.read.registers import roles
from reportgen.read.registers.layout import Column
from reportgen.read.registers.roles import BORN, MOTHER_BORN, SOME_DATE, UNSURE, Use, with_role
from reportgen.read.registers.whose_dates import may_be_her_own

_OWNERS = {SEX: "child", AGE: "mother", BORN: "child"}


def settled(role: str, uses: Sequence[Use], regions: Collection[str]) -> Step[list[Use]]:
    """The columns with this role: one keeps it, and the others become what they can."""
    rivals = sorted((use for use in uses if use.role == role), key=lambda use: use.rank)
    alike = role in roles.IN_TURNS and len({use.column.ideas.ideas for use in rivals}) == 1
    filled = np.count_nonzero([use.column.codes for use in rivals], axis=0)
    if (role == AGE or alike) and filled.max() <= 1:
        return rivals  # each row has it in one of them
    if role == roles.ID:
        winner = _id(rivals, with_role(uses, BORN))
    elif role in roles.BREAKDOWNS:
        winner = _place(rivals, regions)
    else:
        winner = yield from _one(rivals)
    return [winner if use.column is winner.column else _runner_up(use, winner) for use in rivals]


def _rank_if_sure(use: Use) -> int:
    return use.rank - UNSURE if UNSURE <= use.rank < 2 * UNSURE else use.rank


def _place(rivals: Sequence[Use], regions: Collection[str]) -> Use:
    """A province and its districts are no rivals: that which the tables list is the region."""
    first = min(rivals, key=_rank_if_sure)
    fit = [u for u in rivals if u.rank == first.rank or _follows(u.column, first.column)]
    if first.ground == Ground.TOLD or first.name == first.column.heading.lower():
        return first
    listed = (u for u in fit if u.column.share(lambda text: name_key(text) in regions) > 0.5)
    same = (u for u in fit if not u.column.is_numeric and _are_alike(u.column, first.column))
    return next(listed, None) or next(same, first)


def _one(rivals: Sequence[Use]) -> Step[Use]:
    """Of equals that agree, that with words for its codes, or else with most detail."""
    first, role = rivals[0], rivals[0].role
    if role == SEX and (twin := _of_a_twin(rivals)):
        yield error("row-of-twins", twin.column.place)
        return replace(first, ground=Ground.IN_DOUBT)
    if role == WEIGHT and all(use.column.ideas.has("pounds", "ounces") for use in rivals):
        return next((use for use in rivals if use.column.ideas.has("pounds")), first)
    if role == SEX and first.ground != Ground.TOLD:  # the patient is always a woman
        rivals = [use for use in rivals if len(use.column.sample) > 1] or rivals
    equals = [use for use in rivals if _is_as_likely(use, rivals[0])]
    worded = [use for use in equals if role in (SEX, STATUS) and not use.column.is_numeric]
    best = max(worded or equals, key=lambda use: len(use.column.sample))
    if role in (roles.DIED, roles.SAMPLE_WEIGHT) or all(_says_the_same(u, best) for u in equals):
        return best
    places, headings = [u.column.place for u in equals], [u.column.heading for u in equals]
    asked = error(
        "which-column", places, role=role, headings=headings, told=first.ground == Ground.TOLD
    )
    yield asked.offering(*(use.being(role) for use in equals if use.ground != Ground.TOLD))
    return replace(equals[0], ground=Ground.IN_DOUBT)


def _is_as_likely(use: Use, first: Use) -> bool:
    if use.rank == first.rank or (
        use.role in (SEX, STATUS) and _are_alike(use.column, first.column)
    ):
        return True
    owner = _OWNERS.get(use.role, "")
    says_whose = use.column.ideas.has(owner) and not first.column.ideas.has(owner)
    # It would win, but for a word that is not known.
    nearly = UNSURE <= use.rank < UNSURE + min(first.rank, 10)
    return first.rank >= 0 and (says_whose or nearly)


def _of_a_twin(rivals: Sequence[Use]) -> Use | None:
    """A second column of sexes, which few rows have."""
    most = max(use.column.sample.total() for use in rivals)
    return next((use for use in rivals if 0 < 4 * use.column.sample.total() < most), None)


def _id(rivals: Sequence[Use], born: Use | None) -> Use:
    """Each reprint of a certificate has a number of its own, but the birth keeps one."""
    for use in (use for use in rivals if 0.5 < use.column.variety < 0.99):
        if not born or rivals[0].ground == Ground.TOLD:
            break
        pairs = set(zip(use.column.codes.tolist(), born.column.codes.tolist(), strict=True))
        if len(pairs) < 1.02 * len(use.column.sample):
            return use
    return max(
        (use for use in rivals if use.rank == rivals[0].rank), key=lambda use: use.column.variety
    )


def _follows(column: Column, leader: Column) -> bool:
    """Whether one column's label can be told from the other's."""
    if not column.sample or (column.codes == leader.codes).all():
        return True
    pairs = set(zip(leader.codes.tolist(), column.codes.tolist(), strict=True))
    return leader.variety < 0.5 and len(pairs) == len({own for own, _ in pairs})


def _says_the_same(use: Use, best: Use) -> bool:
    """An age may be another's in groups, but one that is always three years more is the father's."""
    own, leader = use.column, best.column
    coarser = use.role in (SEX, STATUS) or 2 * len(own.sample) <= len(leader.sample)
    return bool((own.codes == leader.codes).all()) or (coarser and _follows(own, leader))


def _are_alike(one: Column, other: Column) -> bool:
    return len(one.sample) == len(other.sample) and _follows(one, other)


def _runner_up(use: Use, winner: Use) -> Use:
    if use.role in roles.BREAKDOWNS:
        coded = use.column.is_numeric and not winner.column.is_numeric
        if not (coded and _are_alike(use.column, winner.column)):
            return replace(use, role=roles.OTHER, wanted=True)
    if use.role == WEIGHT and winner.column.ideas.has("pounds") and use.column.ideas.has("ounces"):
        return replace(use, role=roles.OUNCES)
    if use.role != BORN:
        return replace(use, role=IGNORE, why="rival")
    said_born = use.column.ideas.has("birth")
    if said_born and may_be_her_own(use.column, winner.column):
        return replace(use, role=MOTHER_BORN, rank=UNSURE - 1, ground=Ground.CHECKED)
    return replace(use, role=SOME_DATE)
