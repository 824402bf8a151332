"""Keeps out of messages and reports any label that could be a name in the wrong column."""

import difflib

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.bands import BANDS
from reportgen.base.findings import warning
from reportgen.base.labels import CORE, UNKNOWN
from reportgen.read.decisions import Step
from reportgen.read.registers.extract import Extract
from reportgen.read.registers.roles import PERSONAL
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

RARE = 5  # rows, under which a label may have slipped in from another column
LONGEST_LABEL = 60


def may_be_shown(text: str, rows: int, extract: Extract, role: str = "") -> bool:
    """Whether a label that is not known, and that so many rows have, is surely nobody's name."""
    if len(text) <= 2 or (text.isdecimal() and len(text) < 5):
        return True
    if _is_a_name(text, extract):
        return False
    own = vocab.words(text)
    misspelt = difflib.get_close_matches(own, vocab.LABELS.get(role, ()), 1, 0.8)
    ordinary = all(map(vocab.is_a_word, own.split())) or own in words.ROW_WORDS
    return rows >= RARE or bool(misspelt) or ordinary


def _is_a_name(text: str, extract: Extract) -> bool:
    people = (use.column for use in extract.uses if use.role == PERSONAL)
    listed = any(text in own.sample and own.variety > 0.05 for own in people)
    return listed or len(text) > LONGEST_LABEL


def _slipped_rows(extract: Extract) -> Mask:
    """Those with a word that is not known for an age, a sex or a status."""
    found = np.zeros(extract.records.size, bool)
    for field in extract.fields.values():
        found |= field.where([len(field.unread.get(i, "")) > 3 for i in range(len(field.labels))])
    found[extract.records.mended] = True
    return found


def without_slipped_labels(extract: Extract) -> Step[None]:
    """A rare category is dropped if it is among the names, or is only in rows that have slipped."""
    slipped = _slipped_rows(extract)
    for name, field in extract.fields.items():
        if not field.use or name in CORE:
            continue
        texts = [str(label) for label in field.labels]
        worded = np.array(
            [len(own) > 3 and own != UNKNOWN and not own.isdecimal() for own in texts]
        )
        named = np.array(
            [own and _is_a_name(text, extract) for own, text in zip(worded, texts, strict=True)]
        )
        if not named.any() and (name in BANDS or not slipped.any()):
            continue
        counts = field.counts()
        only_there = (field.counts(slipped) == counts) & (2 * slipped.sum() < len(slipped))
        odd = worded & (counts > 0) & (counts < RARE) & (named | only_there)
        if (rows := field.where(odd.tolist()) & extract.counted).any():
            place, heading = extract.cell(field.use, rows), field.use.column.heading
            yield warning("slipped-labels", place, heading=heading, **extract.some(rows))
        labels = [UNKNOWN if gone else own for gone, own in zip(odd, field.labels, strict=True)]
        extract.fields[name] = field._replace(labels=labels)
