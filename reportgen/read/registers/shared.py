"""Finds the records that two files share, so that no birth is counted twice."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Hashes, Ints, Mask, stirred
from reportgen.base.findings import Finding, LabelRow, choice, error, warning
from reportgen.base.labels import AGE, SEX, UNKNOWN, fold
from reportgen.read.decisions import Step
from reportgen.read.glossary import IGNORE, PREFER, SHARED, UNMATCHED, every_year, stem, this_table
from reportgen.read.registers.extract import LEAVE_OUT, Extract, Reason
from reportgen.read.registers.identity import (
    AGREEING,
    ALL,
    ENOUGH,
    LATER,
    agree,
    among,
    details,
    prints,
    times_before,
)
from reportgen.read.registers.roles import AREAS, BORN, PERSONAL, REGISTERED
from reportgen.read.words.register_words import COUNTS

Span = tuple[int, int]  # the first date and the last


class _Shared(NamedTuple):
    rows: Mask  # of the earlier file
    by_id: bool
    by_chance: int = 0  # how many of them, if too many for any to be set aside


def without_shared(extracts: Sequence[Extract]) -> Step[None]:
    """A record in a later file stands for that in an earlier one, even if it is now cancelled."""
    for earlier, later in combinations(sorted(extracts, key=_lateness), 2):
        if earlier.kind or (told := fold(later.told(SHARED))) == ALL or _are_apart(earlier, later):
            continue
        if not later.kind and _are_halves(earlier, later):
            yield _which_half(earlier, later)
        elif not (shared := _shared(earlier, later)):
            continue
        elif shared.by_chance:
            yield from () if later.kind else [_perhaps_shared(earlier, later, shared)]
        elif later.kind and (shared.by_id or told == LATER):
            earlier.set_aside(shared.rows, Reason(later.kind))
        elif (shared.rows & earlier.counted).any():
            yield from _kept_once(earlier, later, shared, told == LATER)


def _perhaps_shared(earlier: Extract, later: Extract, shared: _Shared) -> Finding:
    places, count = [earlier.place, later.place], int(shared.rows.sum())
    said = warning("perhaps-shared", places, count=count, chance=shared.by_chance)
    return said.offering(
        choice("all-different", LabelRow("", SHARED, ALL, this_table(later.place)))
    )


def _are_halves(one: Extract, other: Extract) -> bool:
    """As a database's tables of deliveries and of children are."""
    ours, theirs = ({AGE, SEX} & {*own.fields} for own in (one, other))
    return bool(ours - theirs and theirs - ours)


def _which_half(earlier: Extract, later: Extract) -> Finding:
    mothers, children = sorted(
        (earlier.place, later.place), key=lambda own: (own == later.place) == (SEX in later.fields)
    )
    leave = choice("leave-sheet", LabelRow("", "", IGNORE, every_year(mothers)), sheet=mothers)
    both = choice("all-different", LabelRow("", SHARED, ALL, this_table(later.place)))
    return error("two-halves", [mothers, children], mothers=mothers, children=children).offering(
        leave, both
    )


def _lateness(extract: Extract) -> tuple[object, ...]:
    """Lists of stillbirths and cancellations come last. With the same dates, the names decide."""
    preferred = any(fold(row.means) == PREFER for row in extract.glossary.about(extract.place))
    # Without its ending, so that "births (1).csv" comes after "births.csv".
    texts = map(fold, (stem(extract.place.file), extract.place.sheet))
    name = [[word.zfill(9) for word in re.findall(r"\d+|[^\W\d_]+", own)] for own in texts]
    ends = max(_span(extract, REGISTERED)[1], _span(extract, BORN)[1])
    return bool(extract.kind), preferred, ends, name


def _span_of(days: Ints) -> Span:
    return int(days[days > 0].min(initial=10**8)), int(days.max(initial=0))


def _span(extract: Extract, role: str) -> Span:
    return _span_of(extract.dates[role].days if role in extract.dates else np.zeros(0, np.int64))


def _within(extract: Extract, role: str, span: Span) -> Mask:
    codes, days, _ = extract.dates[role]
    inside: Mask = ((days >= span[0]) & (days <= span[1]) | (days == 0))[codes]
    return inside


def _are_apart(one: Extract, other: Extract) -> bool:
    (first, last), (start, end) = _span(one, BORN), _span(other, BORN)
    return BORN in details(one, other) and (last < start or end < first)


def _shared(earlier: Extract, later: Extract) -> _Shared | None:
    if (rows := _by_id(earlier, later)) is not None:
        return _Shared(rows, True)
    if later.kind and earlier.records.ids is not None and later.records.ids is not None:
        return None
    names = details(earlier, later)
    # Two systems may write their people and places differently. Two offices have one place each.
    fields = [own.fields[name] for own in (earlier, later) for name in AREAS if name in names]
    placed = fields and all(len({*own.labels} - {UNKNOWN}) > 1 for own in fields)
    ways = [names, [name for name in names if name not in AREAS]][: 1 + bool(placed)]
    named = bool(_people(earlier)) and _people(earlier) == _people(later)
    unsure = None
    for by_name, own in product((True, False)[not named :], ways):
        if (found := _by_details(earlier, later, own, by_name)) and not found.by_chance:
            return found
        unsure = unsure or found
    return unsure


def _by_id(earlier: Extract, later: Extract) -> Mask | None:
    ours, theirs = earlier.records.ids, later.records.ids
    if ours is None or theirs is None or not (shared := among(ours, theirs) & (ours > 0)).any():
        return None
    some = np.flatnonzero(shared)[:: max(1, int(shared.sum()) // ENOUGH)]
    partners = np.flatnonzero(among(theirs, ours[some]))
    ids, firsts = np.unique(theirs[partners], return_index=True)
    partners = partners[firsts][np.searchsorted(ids, ours[some])]
    return shared if agree(earlier, some, later, partners).mean() > AGREEING else None


def _people(extract: Extract) -> set[object]:
    return {use.column.ideas[:2] for use in extract.uses if use.role == PERSONAL}


def _matched(ours: Hashes, theirs: Hashes) -> Mask:
    """One for one, so that twins in both files are still two."""
    return among(*(keys + stirred(times_before(keys).view(np.uint64)) for keys in (ours, theirs)))


def _at_the_same_dates(own: Extract, other: Extract, roles: Sequence[str]) -> Ints:
    return np.flatnonzero(np.all([_within(own, r, _span(other, r)) for r in roles], axis=0))


def _by_details(
    earlier: Extract, later: Extract, names: Sequence[str], named: bool
) -> _Shared | None:
    """Births on one day to mothers of one age are common, so the matches must be beyond chance."""
    if not (dates := [name for name in names if name in earlier.dates]):
        return None
    ours, theirs = (
        _at_the_same_dates(earlier, later, dates),
        _at_the_same_dates(later, earlier, dates),
    )
    # Chance is what matches when the dates are dealt out afresh. A bare year takes the age along.
    dealt = names[: len(dates) + (not (earlier.dates[dates[0]].days % 10000).any())]
    start, rest = prints(earlier, dealt, ours), prints(earlier, names[len(dealt) :], ours, named)
    known = prints(later, names, theirs, named)
    if not (found := int((matched := _matched(start + rest, known)).sum())):
        return None
    chance = int(_matched(np.random.default_rng(0).permutation(start) + rest, known).sum())
    most = 2 * found > min(len(ours), len(theirs))
    copy = found == len(ours) == len(theirs) >= min(10, max(earlier.records.size, 3))
    beyond = found > max(2, chance + 5 * math.sqrt(chance))
    clear = beyond and (most or found > 20 * chance)
    sure = copy or clear or (named and (most or found > 2 * chance))
    if not sure and not (beyond and found > 2 * chance + 10):
        return None
    rows = np.zeros(earlier.records.size, bool)
    rows[ours[matched]] = True
    return _Shared(rows, False, 0 if sure else chance)


def _unmatched(earlier: Extract, later: Extract, shared: Mask) -> Mask:
    """Where the later file has most of a period's records, the rest were corrected or removed."""
    names = details(earlier, later)
    if not (role := next((own for own in (REGISTERED, BORN) if own in names), None)):
        return np.zeros(len(shared), bool)
    codes, days, _ = earlier.dates[role]
    (first, last), (start, end) = _span_of(days[codes[shared]]), _span(earlier, role)
    # The later file may begin or end in the middle of a day.
    covered = _within(earlier, role, (first + (first > start), last - (last < end)))
    rows: Mask = covered & ~shared & earlier.counted & (2 * shared.sum() > covered.sum())
    return rows


def _kept_once(earlier: Extract, later: Extract, shared: _Shared, told: bool) -> Iterator[Finding]:
    left, about_those = _unmatched(earlier, later, shared.rows), fold(earlier.told(UNMATCHED))
    count = 0 if about_those else int(left.sum())
    earlier.set_aside(shared.rows, Reason("shared"))
    if about_those == LEAVE_OUT:
        earlier.set_aside(left, Reason("unmatched"))
    keep = LabelRow("", SHARED, LATER)
    drop, stay = (LabelRow("", UNMATCHED, means) for means in (LEAVE_OUT, COUNTS))
    if told:
        if count:
            said = warning(
                "unmatched-records", earlier.place, later=later.place, **earlier.some(left)
            )
            yield said.offering(choice("they-count", stay), choice("leave-rows", drop))
        return
    choices = [choice("keep-later", keep, later=later.place)]
    if count:  # without ids, a corrected record matches none
        choices.insert(
            shared.by_id, choice("replace-earlier", keep, drop, later=later.place, count=count)
        )
    if is_a_tie := _lateness(earlier)[:3] == _lateness(later)[:3]:
        first = LabelRow("", "", PREFER, this_table(earlier.place))
        choices.append(choice("keep-later", keep, first, later=earlier.place))
    choices.append(choice("all-different", LabelRow("", SHARED, ALL, this_table(later.place))))
    places, count = [earlier.place, later.place], int(shared.rows.sum())
    yield error(
        "shared-records",
        places,
        count=count,
        by_id=shared.by_id,
        is_a_tie=is_a_tie,
        earlier=earlier.place,
        later=later.place,
    ).offering(*choices)
