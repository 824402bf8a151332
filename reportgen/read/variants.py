"""Rows that are not more of the same count, and so must not be added to it."""

from collections.abc import Sequence

from reportgen.read import vocabulary as vocab
from reportgen.read.meanings import phrase

# Where a column has both, the rows of the first kind are ours.
_RIVALS = (("mother", "father"), ("live", "stillbirth"), ("occurrence", "registration"))


def _is(text: str, kind: str) -> bool:
    """Whether the label is of this kind, and says nothing more that could be a name."""
    longest_first = sorted((p for p in vocab.WORDS[kind] if len(p) > 1), key=len, reverse=True)
    found = vocab.mentions(text, tuple(longest_first))
    return found is not None and not phrase(vocab.words(text).replace(found, " ", 1)).rest


def unwanted(texts: Sequence[str], of_units: bool) -> set[str]:
    """The labels of one column that mark fathers, stillbirths, rates and their like."""
    for ours, other in _RIVALS:
        kept = {text for text in texts if _is(text, ours)}
        if rivals := {text for text in texts if _is(text, other)} - kept:
            totals = {text for text in texts if vocab.words(text) in vocab.LABELS["any"]}
            if kept or other == "stillbirth":
                return rivals | (totals if kept else set())
    rates = {text for text in texts if vocab.is_not_a_count(text)}
    counts = [text for text in texts if text not in rates and not phrase(text).rest]
    return rates if of_units or (counts and len(counts) + len(rates) == len(texts)) else set()
