"""Looks words up in `vocabulary.toml`."""

import re
import tomllib
from functools import lru_cache
from pathlib import Path

from reportgen.base.labels import fold

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _phrases(text: str) -> tuple[str, ...]:
    return tuple(" ".join(phrase.split()) for phrase in text.split(","))


def _section(name: str) -> dict[str, tuple[str, ...]]:
    return {meaning: _phrases(text) for meaning, text in _DATA[name].items()}


LABELS: dict[str, dict[str, str]] = {
    dimension: {phrase: label for label, text in labels.items() for phrase in _phrases(text)}
    for dimension, labels in _DATA["labels"].items()
}
CATEGORIES, HEADINGS = _section("categories"), _section("headings")
VALUES, WORDS = _section("values"), _section("words")
MARKS: dict[str, str] = {mark: kind for kind, marks in _DATA["marks"].items() for mark in marks}
MONTH_NAMES = tuple(names.split()[0].title() for names in WORDS["months"])
MONTHS = {
    spelling: number
    for number, names in enumerate(WORDS["months"], 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
    if spelling != "jui"  # juin or juillet
}

_ANNOTATION = re.compile(r"\[[^\]]*\]|\((?:note )?[a-z0-9]\)|[*†‡¹²³⁴⁵]+$|(?<=\D)\d\)$", re.I)


def unannotated(text: str) -> str:
    """Text without footnote marks such as [note 3] or (p)."""
    return _ANNOTATION.sub("", text).strip() or text


@lru_cache(maxsize=1 << 16)
def words(text: str) -> str:
    """The folded words of a text, separated by single spaces."""
    return " ".join(re.findall(r"[^\W_]+", fold(unannotated(text))))


def mentions(text: str, phrases: tuple[str, ...]) -> str | None:
    """The first of the phrases that stands in the text as whole words."""
    padded = f" {words(text)} "
    return next((phrase for phrase in phrases if f" {phrase} " in padded), None)


def says(text: str, kind: str) -> bool:
    return mentions(text, WORDS[kind]) is not None


def opens_a_note(text: str) -> bool:
    return any(f"{words(text)} ".startswith(f"{word} ") for word in WORDS["footnote"])


def is_not_a_count(text: str) -> bool:
    return "%" in text or "‰" in text or says(text, "not_counts")


@lru_cache(maxsize=1 << 14)
def heading(text: str) -> str | None:
    """What a column of labels holds, going by its heading."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    found = (name for name, phrases in HEADINGS.items() if mentions(spaced, phrases))
    return next(found, None)


def is_only_a_heading(text: str) -> bool:
    """Whether the text names a dimension and says nothing else."""
    name = heading(text)
    if name is None:
        return False
    rest = f" {words(text)} ".replace(f" {mentions(text, HEADINGS[name])} ", " ")
    return all(
        word in WORDS["filler"] or word in WORDS["mother"] or (len(word) == 1 and name == "age")
        for word in rest.split()
    )


def values_named(text: str) -> list[str]:
    """The kinds of value that a text names, the most specific first."""
    rest, named = f" {words(text)} ", []
    for name, phrases in VALUES.items():
        for phrase in phrases:
            if f" {phrase} " in rest:
                rest = rest.replace(f" {phrase} ", " ")
                named.append(name)
    # Capital L is person-years; small l is survivors.
    return list(dict.fromkeys("nLx" if n == "lx" and "Lx" in text else n for n in named))


_IN_THOUSANDS = re.compile(r"[('] ?000s?\b|(\(|\bx|×|\bin) ?1[ ,.]?000\b|\(miles\)")


def scale(text: str) -> int:
    """1,000 or a million where the text says that figures are in those units."""
    plain = re.sub(r"\b(per|pour|por|je) (1 000|\w+)|\d+ 000\b", "", words(text))
    if says(plain, "thousands") or _IN_THOUSANDS.search(fold(text)):
        return 1000
    return 1_000_000 if says(plain, "millions") else 1
