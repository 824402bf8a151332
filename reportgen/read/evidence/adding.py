"""Adds only what adds up. Categories that the vocabulary does not know must show that they do."""

from collections.abc import Sequence

import numpy as np

from reportgen.base.findings import LabelRow, choice, error, warning
from reportgen.base.labels import ADDITIVE, TOTAL, UNKNOWN, YEAR, Label
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.evidence.grouping import (
    Group,
    by_category,
    gather,
    joined,
    kept,
    latest_total,
    near_copies,
    numbers_of,
    ratio_to_others,
)
from reportgen.read.glossary import ONLY, Glossary, every_year
from reportgen.read.meaning.breakdowns import says_a_part
from reportgen.read.tabulation import Adds, Coded, Tabulation, joint_codes
from reportgen.read.words import vocabulary as vocab

AGREES = 0.01  # the share by which categories may miss a total that confirms them


def check_adding(tables: Sequence[Tabulation], glossary: Glossary) -> Step[list[Tabulation]]:
    groups = gather(tables)
    found: list[Tabulation] = []
    for group in groups:
        others = [other for other in groups if other is not group]
        for name in list(group[0].dimensions) if group[0].value in ADDITIVE else ():
            coded = joined(group, name)
            if coded.adds != Adds.SURELY:
                group = yield from _weigh(
                    group, name, coded, others, glossary.within(group[0].place)
                )
        found += group
    return found


def _weigh(
    group: list[Tabulation], name: str, coded: Coded, others: Sequence[Group], glossary: Glossary
) -> Step[list[Tabulation]]:
    labels = [label for label in coded.labels if label not in (TOTAL, *coded.overlapping)]
    place = coded.place or group[0].place

    def decided(ground: Ground) -> Decision:
        return Decision(place, Role.LABELS, name, ground, (coded.column,))

    if any(glossary.label(str(label), coded.column, name) for label in labels[:1000]):
        yield decided(Ground.TOLD)
        return group
    if _never_together(group, coded):
        yield left_out(place, "remarks", coded.column)
        if coded.adds == Adds.PERHAPS:  # words over a year's column may say that it is no count
            words = [str(label) for label in labels]
            rows = [LabelRow("", own, TOTAL, every_year(group[0].place)) for own in words]
            doubt = warning("unread-words", place, words=words, value=group[0].value)
            yield doubt.offering(choice("all", *rows, **latest_total(group)))
        return [table.lacking(name) for table in group]
    figures = by_category(group, name, [*labels, TOTAL])
    parts, total = figures[:-1], figures[-1]
    if total.any():
        if np.abs(parts.sum(axis=0) - total)[total > 0].sum() <= AGREES * total.sum():
            yield decided(Ground.CHECKED)
        elif coded.adds == Adds.PERHAPS:
            yield left_out(place, "not-parts", *map(str, labels), ground=Ground.CHECKED)
            if unknown := [own for own in labels if not says_a_part(str(own))]:
                yield warning("not-parts", place, labels=unknown)
            return [table.lacking(name) for table in kept(group, coded.where(TOTAL))]
        else:
            yield decided(Ground.KNOWN)  # the total stands, and the difference is reported
        return group
    ratio = ratio_to_others(group, [other for other in others if name not in other[0].dimensions])
    if (
        (coded.overlapping and coded.adds == Adds.PROBABLY)
        or (ratio is not None and abs(ratio - 1) <= AGREES)
        or len(labels) < 2
        or _listed_elsewhere(labels, name, others)
    ):
        yield decided(Ground.CHECKED)
        return group
    table = every_year(group[0].place)
    adding = choice(
        "add", LabelRow(name, str(labels[-1]), str(labels[-1]), table), **latest_total(group)
    )
    offered = [*(own for own in coded.labels if own in coded.overlapping), *labels]
    alone = [
        choice(
            "only",
            *(LabelRow(coded.column, text, ONLY, table) for text in _texts(group, name, label)),
            label=label,
            **latest_total(kept(group, coded.where(label))),
        )
        for label in sorted(offered[:12], key=lambda label: not vocab.says(str(label), "final"))
        if label != UNKNOWN
    ]
    stated = parts[[label != UNKNOWN for label in labels]]
    why = (
        "copies"
        if near_copies(stated)
        else "rates"
        if _mixes_rates(group, coded)
        else "unknown"
        if coded.adds == Adds.PERHAPS or ratio
        else None
    )
    arguments = {"heading": coded.column, "labels": labels, "value": group[0].value}
    if why is None:
        yield decided(Ground.ASSUMED)
        yield warning("assumed-to-add", place, **arguments).offering(adding, *alone)
        return group
    yield decided(Ground.IN_DOUBT)
    choices = (
        [adding, *alone] if why == "unknown" else [*alone, adding] if why == "copies" else alone
    )
    yield error("add-or-choose", place, **arguments, why=why).offering(*choices)
    return group


def _texts(group: Group, name: str, label: Label) -> list[str]:
    """Each way in which a label is written."""
    own = [table.dimensions[name] for table in group]
    return list(
        dict.fromkeys(
            w.text or str(label)
            for c in own
            for w, other in zip(c.written, c.labels, strict=True)
            if other == label
        )
    )


def _never_together(group: Group, coded: Coded) -> bool:
    """Whether each year has but one of the labels, which then only says where its figures are from."""
    years = joined(group, YEAR).codes
    return len(coded.labels) > 1 and bool(
        joint_codes([years, coded.codes], len(years)).max() + 1 == len(np.unique(years))
    )


def _listed_elsewhere(labels: Sequence[Label], name: str, others: Sequence[Group]) -> bool:
    """Whether another table has them under a heading that is known."""
    known = (joined(other, name) for other in others if name in other[0].dimensions)
    return any(own.adds == Adds.SURELY and set(labels) <= set(own.labels) for own in known)


def _mixes_rates(group: Group, coded: Coded) -> bool:
    """Whether some categories have only whole numbers, and others only small ones with decimals."""
    numbers = np.nan_to_num(numbers_of(group))
    decimals = np.bincount(coded.codes, numbers % 1 > 0) > 0
    large = np.bincount(coded.codes, numbers > 1000) > 0
    filled = np.bincount(coded.codes, numbers) > 0
    return bool((decimals & ~large).any() and (filled & ~decimals).any() and filled.sum() <= 30)
