"""The words of a title or a heading that the vocabulary does not account for.

They may narrow what is counted, as "to foreign mothers" does. Where they stand shows how likely
that is: the names of places, publishers and breakdowns narrow nothing.
"""

import re
from collections.abc import Collection, Iterator
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from reportgen.base.labels import ADDITIVE, fold
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_named
from reportgen.read.words.months import take_run

_LONGEST = 5  # words in a phrase
_CLAUSE = re.compile(r"[;:()\[\]|*]|\.(?:\s|$)| [-\u2013\u2014] ")
_MEASURE = re.compile(
    r"(?:(?:under|below|over|less than|before|after|menos de|moins de|unter|[<>]=?) ?)\d[\d,. ]*"
    r"(?:g|gr|grams?|grammes?|gramm|gramos|gramas|kgs?|lbs?|weeks?|semanas|semaines|wochen|days?)\b"
    r"|\bwithin \w+ (?:days?|weeks?|months?|years?)\b",
    re.I,
)
_LINKS = ("to", "among", "with", "from", "avec", "con", "com", "mit")
_COMPOUND = re.compile(r"\w(?:geburten|geborenen?)\b")


class Unread(NamedTuple):
    words: str
    narrows: bool  # or else it only might


class _Is(Enum):
    KNOWN = auto()
    NOUN = auto()  # what is counted
    MOTHERS = auto()
    NARROWING = auto()
    BY = auto()
    INCLUDING = auto()
    EXCLUDING = auto()
    COMMA = auto()
    UNKNOWN = auto()


class _Word(NamedTuple):
    text: str
    kind: _Is


@cache
def _lexicon() -> dict[str, _Is]:
    spare = "filler harmless versions not_counts breakdowns additive father "
    spare += "yearly_average financial results live stillbirth registration occurrence children"
    known = [
        *(
            phrase
            for kind in (*spare.split(), *vocab.UNITS.values())
            for phrase in vocab.WORDS[kind]
        ),
        *(phrase for phrases in vocab.LABELS.values() for phrase in phrases),
        *(
            p
            for own in (vocab.HEADINGS, vocab.VALUES, vocab.CATEGORIES)
            for ps in own.values()
            for p in ps
        ),
        *vocab.MONTHS,
    ]
    kinds = {
        _Is.KNOWN: known,
        _Is.NOUN: [phrase for value in ADDITIVE for phrase in vocab.VALUES[value]],
        _Is.MOTHERS: [*vocab.WORDS["mother"], *vocab.WORDS["women"]],
        _Is.NARROWING: vocab.WORDS["narrowing"],
        _Is.BY: vocab.WORDS["by"],
        _Is.INCLUDING: vocab.WORDS["including"],
        _Is.EXCLUDING: vocab.WORDS["excluding"],
    }
    return {phrase: kind for kind, phrases in kinds.items() for phrase in phrases}


def _opens_a_narrowing(pair: list[str]) -> bool:
    return len(pair) == 2 and _lexicon().get(" ".join(pair)) == _Is.NARROWING


def _words(clause: str) -> Iterator[_Word]:
    """The longest known phrase is taken at each point."""
    texts = re.findall(r"[^\W_]+|,", clause)
    folded = [fold(text) for text in texts]
    start = 0
    while start < len(texts):
        end, kind = start + 1, _Is.UNKNOWN
        for stop in range(min(start + _LONGEST, len(texts)), start, -1):
            phrase = " ".join(folded[start:stop])
            # In "registered on time", a known phrase must not take the start of one that narrows.
            cuts = stop > start + 1 and _opens_a_narrowing(folded[stop - 1 : stop + 1])
            if phrase in _lexicon() and not cuts:
                end, kind = stop, _lexicon()[phrase]
                break
        if texts[start] == ",":
            kind = _Is.COMMA
        elif kind == _Is.UNKNOWN and (len(texts[start]) < 3 or re.search(r"\d", texts[start])):
            kind = _Is.KNOWN
        yield _Word(" ".join(texts[start:end]), kind)
        start = end


def unread(
    text: str, *, is_title: bool, labelled: bool = False, seen: Collection[str] = ()
) -> list[Unread]:
    """What may narrow a table, in a text that stands over it.

    In the title or heading that says what is counted, every unknown word is weighed; elsewhere,
    only those known to narrow. `labelled` says that the table has categories that a "by" may
    name, and `seen` are the words of its own labels and of the country's name.
    """
    plain = vocab.spaced(vocab.unannotated(text))
    if take_run(fold(plain))[0]:
        seen = {*seen, *vocab.words(plain).split()} - set(
            vocab.words(take_run(fold(plain))[1]).split()
        )
    cased = any(word.islower() and len(word) > 3 for word in re.findall(r"\w+", plain))
    found = [Unread(measure, True) for measure in _MEASURE.findall(plain)]
    for clause in _CLAUSE.split(plain):
        words = [
            word._replace(kind=_Is.KNOWN)
            if word.kind in (_Is.UNKNOWN, _Is.NARROWING) and set(fold(word.text).split()) <= {*seen}
            else word
            for word in _words(clause)
        ]
        found += _in_clause(words, is_title, labelled, cased or not is_title)
    return found


def _in_clause(words: list[_Word], is_title: bool, labelled: bool, cased: bool) -> Iterator[Unread]:
    kinds = [word.kind for word in words]
    for start, end in _runs(kinds):
        text = " ".join(word.text for word in words[start:end])
        opener = next(
            (k for k in kinds[start::-1] if k in (_Is.BY, _Is.INCLUDING, _Is.EXCLUDING)), None
        )
        before = fold(words[start - 1].text) if start else ""
        following = kinds[end] if end < len(kinds) else None
        if opener == _Is.INCLUDING or country_named(text):
            continue
        if opener == _Is.EXCLUDING:
            if is_title and not vocab.says(text, "elsewhere"):
                yield Unread(f"{words[kinds.index(opener)].text} {text}", False)
        elif following == _Is.MOTHERS and (is_title or _Is.NARROWING in kinds[start:end]):
            yield Unread(f"{text} {words[end].text}", True)
        elif opener == _Is.BY and labelled and not _ends_the_list(words, start, end):
            continue
        elif _Is.NARROWING in kinds[start:end]:
            others = any(
                w.kind == _Is.NARROWING and fold(w.text) != "only" for w in words[start:end]
            )
            # "Only" by itself follows a label that was read, or is a word in a sentence.
            if others or (end - start > 1 and following is None):
                yield Unread(text, True)
        elif not is_title:
            continue
        elif text[0].isupper():
            # A name is a place's or a publisher's, unless it describes the births themselves.
            after_noun = kinds[start - 1 : start] == [_Is.NOUN]
            describes = not cased and (after_noun or before in _LINKS)
            if following == _Is.NOUN or describes or _COMPOUND.search(text):
                yield Unread(text, False)
        else:
            attached = opener is None and _Is.COMMA not in kinds[:start]
            yield Unread(text, attached and _Is.NOUN in kinds)


def _runs(kinds: list[_Is]) -> Iterator[tuple[int, int]]:
    """Where each run of unknown or narrowing words starts and ends."""
    marks = "".join("x" if kind in (_Is.UNKNOWN, _Is.NARROWING) else " " for kind in kinds)
    return (match.span() for match in re.finditer("x+", marks))


def _ends_the_list(words: list[_Word], start: int, end: int) -> bool:
    """Whether words after "by" name no breakdown, as in "by island, hospital births only"."""
    before = fold(words[start - 1].text)
    describes = end < len(words) and words[end].kind == _Is.NOUN
    only = any(fold(word.text) == "only" for word in words[start : end + 2])
    return describes or only or before in ("for", "in", "among", "to", "at")
