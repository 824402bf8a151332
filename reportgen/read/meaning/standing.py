"""Which figures their table calls provisional births, or an estimated population."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.base.arrays import Ints, Mask
from reportgen.base.labels import Label, fold
from reportgen.base.periods import Period
from reportgen.read.meaning.captions import Context, Kind
from reportgen.read.meaning.footnotes import MOST_LABELS, marked_notes
from reportgen.read.meaning.lines import Line
from reportgen.read.tabulation import Coded
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.periods import take_years

# For each kind of value: the words that say so, those that deny it, and the marks on a year.
_WORDS = {
    "births": ("provisional", "final", "p|pr|prov|prel"),
    "population": ("estimated", "census", "e|est|proj"),
}


def qualified(
    value: str, lines: Sequence[tuple[Line, Ints]], years: Coded | None, context: Context
) -> Mask | None:
    """Each line comes with its label for each figure. None if no figure is so called."""
    if value not in _WORDS or not lines:
        return None
    kind, denial, marks = _WORDS[value]
    notes = [said.text for said in context.said if said.kind == Kind.NOTE]
    found = np.zeros(len(lines[0][1]), bool)
    for said in context.said:
        # A note that names neither a year nor what is counted may be only a key to the marks.
        is_of_all = said.kind != Kind.NOTE or value in vocab.values_named(said.text)
        for named in _years_meant(said.text, kind, denial):
            if named and years:
                found |= years.where(*(own for own in years.labels if _is_among(own, named)))
            elif is_of_all and not named:
                found |= ~years.where(*_years_denied(said.text, denial, years)) if years else True
    denied = np.zeros(len(found), bool)
    for line, codes in (pair for pair in lines if len(pair[0].texts) <= MOST_LABELS):
        texts = [*map(" ".join, zip(line.texts, marked_notes(line.texts, notes), strict=True))]
        says = [vocab.says(text, kind) or _has_mark(text, marks) for text in texts]
        found |= np.array(says)[codes]
        denied |= (np.array([vocab.says(text, denial) for text in texts]) & ~np.array(says))[codes]
    return found & ~denied if found.any() else None


def _years_meant(text: str, kind: str, denial: str) -> Iterator[list[Period]]:
    """For each clause that says so, the years that it names: none, if it speaks of them all."""
    for clause in re.split(r"[;.](?: |$)", vocab.spaced(text)):
        if vocab.says(clause, kind):
            yield [] if vocab.says(clause, denial) else take_years(clause)[0]


def _is_among(year: Label, named: Sequence[Period]) -> bool:
    return isinstance(year, Period) and any(own.names(year) for own in named)


def _years_denied(text: str, denial: str, years: Coded) -> list[Label]:
    """In "Estimates from the 2021 census", the figures of 2021 are the census's."""
    words = "|".join(vocab.WORDS[denial])
    found = re.findall(rf"(\d{{4}}) (?:{words})|(?:{words})(?: of| de)? (\d{{4}})", fold(text))
    return [year for year in years.labels if any(str(year) in pair for pair in found)]


def _has_mark(text: str, marks: str) -> bool:
    plain = unicodedata.normalize("NFKC", text).casefold()
    return bool(re.search(rf"\d{{4}}(?:[-/]\d+)? ?[(\[]?(?:{marks})\b", plain))
