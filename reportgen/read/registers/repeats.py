"""Finds the births that one file has twice. Twins are no repeats."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from reportgen.base.arrays import Hashes, Ints, Mask, having, stirred
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, warning
from reportgen.base.labels import AGE, SEX, WEIGHT, fold
from reportgen.read.decisions import Step
from reportgen.read.glossary import ALIKE, ONLY, REPEATED, REPLACED, WITHDRAWN
from reportgen.read.registers import roles
from reportgen.read.registers.extract import LEAVE_OUT, Extract, Reason
from reportgen.read.registers.identity import (
    AGREEING,
    ALL,
    ENOUGH,
    FIRST,
    LATER,
    agree,
    among,
    details,
    prints,
    times_before,
)
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

MANY, MANY_ROWS = 0.01, 10  # repeats, from which they are a question
_SORTED_AT_ONCE = 2_000_000
_VERSIONS = 4  # of one record, at most
_MIXED = 0.15  # of pairs; a third of twins are of both sexes
_TWINS = 0.05  # of births, at most


class _Repeats(NamedTuple):
    code: str  # of the finding
    rows: Ints  # all that are involved
    times: int
    spare: Ints  # those that the kept row repeats in its details too
    sure: bool  # that they are no twins
    differ: bool = False  # so that it matters which is kept


def without_repeats(extract: Extract) -> Step[None]:
    """An answer about ids says nothing of two children with one name."""
    yield from _without_the_withdrawn(extract)
    searches = (
        (REPEATED, _same_id),
        (REPLACED, _cited),
        (ALIKE, _same_names),
        (ALIKE, _all_twice),
        (ALIKE, _beyond_chance),
    )
    seen = np.zeros(0, np.int64)
    for label, search in searches:
        told = fold(extract.told(label))
        if extract.births or told == ALL or not (found := search(extract)):
            continue
        if told in (LATER, FIRST):
            extract.set_aside(extract.marking(found.spare), Reason("repeated"))
            if not (found := search(extract)):
                continue
        if np.isin(found.rows, seen).mean() > 0.5:
            continue
        seen = np.union1d(seen, found.rows)
        many = found.sure and len(found.spare) >= max(MANY_ROWS, MANY * extract.records.size)
        rows, level = extract.records.rows(found.rows[:6]).tolist(), error if many else warning
        said = level(found.code, extract.place, count=found.times, rows=rows, asked=many)
        yield said if told else said.offering(*_choices(extract, found, label))
    yield from _lone_twins(extract)


def _without_the_withdrawn(extract: Extract) -> Iterator[Finding]:
    """A log of changes cancels a record in a later row. A duplicate is marked in just that way."""
    kinds = [reason.kind in (words.CANCELLED, "excluded") for reason in extract.reasons]
    told = fold(extract.told(WITHDRAWN))
    if (ids := extract.records.ids) is None or not any(kinds) or told == words.COUNTS:
        return
    gone = np.flatnonzero(having(extract.ledger, kinds) & (ids > 0))
    rows = np.flatnonzero(among(ids, ids[gone]) & extract.counted)
    if not len(rows):
        return
    every = np.union1d(rows, gone)
    last = pd.Series(every, every).groupby(ids[every]).transform("last")[rows].to_numpy()
    withdrawn = extract.marking(rows[~extract.counted[last] & agree(extract, rows, extract, last)])
    if told == LEAVE_OUT:
        extract.set_aside(withdrawn, Reason(words.CANCELLED))
    elif withdrawn.any():
        said = warning("withdrawn-later", extract.place, **extract.some(withdrawn))
        yield said.offering(*extract.leave_or_count(WITHDRAWN))


def _choices(extract: Extract, found: _Repeats, label: str) -> list[Choice]:
    def told(means: str) -> LabelRow:
        return LabelRow("", label, means, extract.scope)

    ways = [LATER, FIRST][: 1 + found.differ] if len(found.spare) else []
    if (born := extract.dates.get(roles.BORN)) and found.differ:
        days = born.days[born.codes[:ENOUGH]]
        ways = (
            ways[::-1] if np.median(days[: len(days) // 2]) > np.median(days) else ways
        )  # newest first
    once = [
        choice("count-once", told(way), count=len(found.spare), way=way * found.differ)
        for way in ways
    ]
    mothers = [
        choice("only", use.told(ONLY, text), label=text)
        for use, cells in extract.written.items()
        for text in cells.texts[:10]
        if vocab.words(text) in vocab.WORDS["mother"] and 0.4 < use.column.share(text.__eq__) < 0.7
    ]  # of a row for each parent
    return [*mothers, *once, choice("all-different", told(ALL))]


def _lone_twins(extract: Extract) -> Iterator[Finding]:
    """A maternity book may have a row for each delivery."""
    if len(rows := np.flatnonzero(_twins(extract) & extract.counted)) >= MANY_ROWS:
        keys = prints(
            extract, [name for name in details(extract) if name in (roles.BORN, AGE)], rows
        )
        if (np.unique(keys, return_counts=True)[1] == 1).sum() > 0.8 * len(rows):
            yield warning("lone-twins", extract.place, count=len(rows))


def _repeated(extract: Extract, keys: Hashes | None) -> Ints:
    """The rows that count and share their key with another."""
    if keys is None:
        return np.zeros(0, np.int64)
    counted, parts, twice = extract.counted, 1 + len(keys) // _SORTED_AT_ONCE, []
    for part in range(parts):
        ordered = keys[counted & (keys.view(np.uint8)[::8] % parts == part)]
        ordered.sort()
        twice.append(ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] > 0)])
    found = np.concatenate(twice)
    return np.flatnonzero(among(keys, found) & counted) if len(found) else found.view(np.int64)


def _pairs(extract: Extract, rows: Ints, keys: Hashes, label: str = REPEATED) -> tuple[Ints, Ints]:
    """Each row that has another with its key, and the one of those that is kept."""
    grouped = pd.Series(rows).groupby(keys, sort=False)
    last = grouped.transform("first" if fold(extract.told(label)) == FIRST else "last").to_numpy()
    again, twins = rows != last, _twins(extract)
    # Where twins repeat far more often than others do, it is the registry's way with them.
    rates = [own[rows[again]].sum() / max(own.sum(), 1) for own in (twins, ~twins)]
    again &= ~twins[rows] | (rates[0] < 0.2 + 1.2 * rates[1])
    return rows[again], last[again]


def _twins(extract: Extract) -> Mask:
    if not (use := extract.use(roles.PLURALITY, roles.REMARKS)):
        return np.zeros(extract.records.size, bool)
    said = extract.said(use)
    named = [vocab.mentions(text, words.WORDS["multiple"]) for text in said.texts]
    if use.role == roles.REMARKS:
        return said.where([bool(word and not word.isdecimal()) for word in named])
    ticked = (text.isalpha() and len(text) > 1 and words.answer(text) for text in said.texts)
    return said.where([bool(a or b) for a, b in zip(named, ticked, strict=True)])


def _same_id(extract: Extract) -> _Repeats | None:
    ids, names = extract.records.ids, extract.records.names
    if ids is None or not len(rows := _repeated(extract, ids)):
        return None
    spare, last = _pairs(extract, rows, ids[rows])
    if (
        len(spare) > max(5, 0.1 * len(ids))
        and agree(extract, spare, extract, last).mean() <= AGREEING
    ):
        # The numbers start again each year or in each office, so all else must be alike too.
        spare, last = _pairs(
            extract, rows, ids[rows] + prints(extract, details(extract), rows, True)
        )
    if not len(spare):
        return None
    unlike = _of_both_sexes(extract, spare, last)
    same = agree(extract, spare, extract, last)
    if names is not None:
        same &= ~unlike | (names[spare] == names[last])
    sure = bool(same.any() and unlike[same].mean() < _MIXED)
    sure |= same.sum() > _TWINS * len(ids)
    if sure and roles.BORN in extract.dates:  # then any other detail may have been amended
        same |= prints(extract, [roles.BORN], spare) == prints(extract, [roles.BORN], last)
    differ = _differ(extract, spare[same], last[same])
    return _Repeats("repeated-id", np.union1d(spare, last), len(spare), spare[same], sure, differ)


def _cited(extract: Extract) -> _Repeats | None:
    """A record may give the id of one that it replaces. Twins give each other's."""
    if (ids := extract.records.ids) is None:
        return None
    for parts in extract.records.cited.values():
        citing, keys = (np.concatenate(own) for own in zip(*parts, strict=True))
        if not (cited := among(ids, keys) & (ids > 0)).any():
            continue
        rows = np.union1d(np.flatnonzero(cited), citing)
        roots, earlier = ids[rows], dict(zip(ids[citing].tolist(), keys.tolist(), strict=True))
        for _ in range(_VERSIONS):
            roots = np.array([earlier.get(own, own) for own in roots.tolist()], np.uint64)
        known = extract.counted[rows] & among(roots, ids[rows]) & (ids[rows] > 0)
        spare, last = _pairs(extract, rows[known], roots[known], REPLACED)
        alike = len(spare) and agree(extract, spare, extract, last).mean() > AGREEING
        if alike and _of_both_sexes(extract, spare, last).mean() < _MIXED:
            every, differ = np.union1d(spare, last), _differ(extract, spare, last)
            return _Repeats("replaced-records", every, len(spare), spare, True, differ)
    return None


def _of_both_sexes(extract: Extract, rows: Ints, others: Ints) -> Mask:
    sex = [name for name in details(extract) if name == SEX]
    unlike: Mask = prints(extract, sex, rows) != prints(extract, sex, others)
    return unlike


def _differ(extract: Extract, rows: Ints, others: Ints) -> bool:
    names = details(extract)
    return bool((prints(extract, names, rows) != prints(extract, names, others)).any())


def _names_a_parent(extract: Extract) -> bool:
    """Then a record is known by its names and date, though another detail was corrected."""
    return any(
        u.role == roles.PERSONAL and u.column.ideas.has("mother", "father") for u in extract.uses
    )


def _same_names(extract: Extract) -> _Repeats | None:
    if not len(rows := _repeated(extract, extract.records.names)):
        return None
    # Without the child's own name, twins of one sex are alike in all.
    named, size = roles.names_the_child(extract.uses), extract.records.size
    loosely = named and (extract.records.ids is None or _names_a_parent(extract))
    alike = [name for name in details(extract) if name != roles.REGISTERED]
    alike = [name for name in alike if name == roles.BORN or not loosely]
    spare, last = _pairs(extract, rows, prints(extract, alike, rows, named=True), ALIKE)
    same = agree(extract, spare, extract, last)
    spare, last = spare[same], last[same]
    if not len(spare) or not (
        named or (len(spare) > _TWINS * size and extract.records.ids is None)
    ):
        return None
    sure, differ = named or len(spare) > 4 * _TWINS * size, _differ(extract, spare, last)
    return _Repeats("repeated-rows", np.union1d(spare, last), len(spare), spare, sure, differ)


def _all_twice(extract: Extract) -> _Repeats | None:
    """With no ids or names, an extract that was pasted in twice has each record an even number of times."""
    records, born = extract.records, extract.dates.get(roles.BORN)
    if not born or records.ids is not None or records.names is not None:
        return None
    for step in dict.fromkeys((1 + records.size // ENOUGH, 1)):  # a few dates first
        rows = np.flatnonzero((born.days % step == 0)[born.codes] & extract.counted)
        keys, times = np.unique(own := prints(extract, details(extract), rows), return_counts=True)
        if len(keys) < 30 or (times % 2).any() or (np.median(times) > 2 and len(keys) < 200):
            return None
    spare = rows[2 * times_before(own) < times[np.searchsorted(keys, own)]]
    return _Repeats("repeated-rows", rows, len(spare), spare, sure=True)


def _beyond_chance(extract: Extract) -> _Repeats | None:
    """Far more rows are alike than twins explain, or than would be with their dates shuffled."""
    if not (born := extract.dates.get(roles.BORN)) or extract.records.names is not None:
        return None
    rest = [name for name in details(extract) if name not in (roles.BORN, roles.REGISTERED)]
    for step in dict.fromkeys((1 + extract.records.size // ENOUGH, 1)):  # a few dates first
        rows = np.flatnonzero((born.days % step == 0)[born.codes] & extract.counted)
        days, own = prints(extract, [roles.BORN], rows), prints(extract, rest, rows)
        if weights := extract.fields.get(WEIGHT):  # as written, and not in bands
            own += stirred(weights.codes[rows].astype(np.uint64))
        shuffled = np.random.default_rng(0).permutation(days)
        times, chance = (len(rows) - len(pd.unique(own + dated)) for dated in (days, shuffled))
        if times < 2 * chance + max(MANY_ROWS, (MANY if weights else _TWINS) * len(rows)):
            return None
    spare, last = _pairs(extract, rows, own + days, ALIKE)
    clear = chance < max(0.02 * times, 2)  # or else some of the spare rows are births
    sure = clear and times > _TWINS * len(rows)
    return _Repeats("repeated-rows", np.union1d(spare, last), times, spare[: clear * times], sure)
