"""Finds the rows that no status marks, but that show no living child: referrals, blank forms."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.findings import Finding, choice, error, warning
from reportgen.base.labels import AGE, ATTENDANT, GESTATION, SEX, SITE, UNKNOWN, WEIGHT, fold
from reportgen.read.glossary import EXCLUDE, NO_CHILD
from reportgen.read.registers import roles
from reportgen.read.registers.amounts import number_in
from reportgen.read.registers.extract import LEAVE_OUT, Extract, Reason
from reportgen.read.registers.identity import among
from reportgen.read.registers.privacy import may_be_shown
from reportgen.read.words.register_words import COUNTS, STILLBIRTH

_FEW, _RARE = 3, 0.003  # rows, and their share, under which they are slips of the pen
_MOST_LABELS = 100
_EARLIEST, _VIABLE = 4, 22  # weeks; a lower figure may be a code
_TELLING = (roles.OTHER, SITE, ATTENDANT, roles.PLURALITY, *roles.STATUSES)
_NO_SCORE = re.compile(r"0+(\W+0+)*")


def without_the_childless(extract: Extract) -> Iterator[Finding]:
    if (told := fold(extract.told(NO_CHILD))) == COUNTS:
        return
    rows = _without_a_sex(extract)
    if WEIGHT in extract.fields:
        rows &= _lacking(extract, WEIGHT)
    if told == LEAVE_OUT:
        extract.set_aside(rows, Reason("childless"))
    elif _FEW <= rows.sum() < 0.9 * extract.counted.sum():
        yield from _ask_about(extract, rows)
    yield from _without_signs_of_life(extract)
    yield from _too_early(extract)


def _without_a_sex(extract: Extract) -> Mask:
    """A code for "not known" says that there was a child, and an empty cell does not."""
    if not (sexes := extract.fields.get(SEX)):
        return np.zeros(extract.records.size, bool)
    if not sexes.use:
        return _lacking(extract, SEX) & extract.counted
    return extract.said(sexes.use).empty() & extract.counted


def _lacking(extract: Extract, name: str) -> Mask:
    field = extract.fields[name]
    return field.where([label == UNKNOWN for label in field.labels])


def _ask_about(extract: Extract, rows: Mask) -> Iterator[Finding]:
    leave, keep = extract.leave_or_count(NO_CHILD)
    if marked := [own for own in _labels_of(extract, rows) if own[1]]:
        use, labels = max(marked, key=lambda own: own[1].total())
        out = sorted(labels)
        by_label = choice("rows-out", *(use.told(EXCLUDE, text) for text in out), out=out)
        said = {"heading": use.column.heading, "labels": out, "count": labels.total()}
        yield error("labels-of-no-child", use.column.place, **said).offering(by_label, keep)
    elif _are_the_mothers(extract, rows):
        yield error("rows-of-mothers", extract.place, **extract.some(rows)).offering(leave, keep)
    else:
        weighed = WEIGHT in extract.fields
        bare = rows if weighed or AGE not in extract.fields else rows & _lacking(extract, AGE)
        if bare.sum() >= max(_FEW, _RARE * len(rows)) and (weighed or 2 * bare.sum() > rows.sum()):
            said = {"weighed": weighed, **extract.some(rows)}
            yield warning("no-child", extract.place, **said).offering(leave, keep)


def _labels_of(extract: Extract, rows: Mask) -> Iterator[tuple[roles.Use, Counter[str]]]:
    """For each column, the labels that only these rows have, beyond chance."""
    share = rows.sum() / extract.counted.sum()
    for use, written in extract.written.items():
        if use.role not in _TELLING or use.column.is_numeric or len(written.texts) > _MOST_LABELS:
            continue
        cells = extract.said(use)
        counts = zip(cells.texts, cells.counts(rows), cells.counts(extract.counted), strict=True)
        labels = {
            text: int(every)
            for text, own, every in counts
            if text and own >= max(_FEW, 0.9 * every) and share**own < 1e-3
            if may_be_shown(text, own, extract)
        }
        yield use, Counter(labels)


def _are_the_mothers(extract: Extract, rows: Mask) -> bool:
    """Some systems give the delivery a row, and each child another with the same id."""
    if (ids := extract.records.ids) is None:
        return False
    return bool(among(ids[rows], ids[extract.counted & ~rows & (ids > 0)]).mean() > 0.5)


def _without_signs_of_life(extract: Extract) -> Iterator[Finding]:
    """In a book with no outcome, the last Apgar score may be all that tells a stillbirth."""
    scores = [use for use in extract.written if "apgar" in fold(use.column.heading)]
    if not scores or extract.use(roles.OUTCOME):
        return
    use, cells = scores[-1], extract.written[scores[-1]]
    noughts = [t for t in cells.texts if _NO_SCORE.fullmatch(t) and not extract.told(t, use)]
    rows = cells.where([text in noughts for text in cells.texts]) & extract.counted
    if rows.sum() >= max(_FEW, _RARE * len(rows)):
        leave = choice("leave-rows", *(use.told(STILLBIRTH, text) for text in noughts))
        keep = extract.leave_or_count(NO_CHILD)[1]
        said = warning("no-signs-of-life", extract.cell(use, rows), **extract.some(rows))
        yield said.offering(leave, keep)


def _too_early(extract: Extract) -> Iterator[Finding]:
    """A ward's book may list the miscarriages too."""
    if (
        not (use := extract.use(GESTATION))
        or extract.use(roles.OUTCOME)
        or not use.column.median > 30
    ):
        return
    cells = extract.said(use)
    early = [text for text in cells.texts if _EARLIEST <= (number_in(text) or 0) < _VIABLE]
    rows = cells.where([text in early for text in cells.texts]) & extract.counted
    if rows.sum() >= max(_FEW, _RARE * len(rows)):
        leave = choice("leave-rows", *(use.told(EXCLUDE, text) for text in sorted(early)))
        said = warning("too-early", extract.cell(use, rows), weeks=_VIABLE, **extract.some(rows))
        yield said.offering(leave, extract.leave_or_count(NO_CHILD)[1])
