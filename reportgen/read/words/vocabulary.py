"""Looks words up in `vocabulary.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from pathlib import Path

from reportgen.base.labels import CORE, fold

_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def split_phrases(text: str) -> tuple[str, ...]:
    return tuple(" ".join(phrase.split()) for phrase in text.split(","))


def _section(name: str) -> dict[str, tuple[str, ...]]:
    return {meaning: split_phrases(text) for meaning, text in _DATA[name].items()}


LABELS: dict[str, dict[str, str]] = {
    dimension: {phrase: label for label, text in labels.items() for phrase in split_phrases(text)}
    for dimension, labels in _DATA["labels"].items()
}
CATEGORIES, HEADINGS = _section("categories"), _section("headings")
VALUES, WORDS, COUNTRIES = _section("values"), _section("words"), _section("countries")
NUMBERS = {word: int(number) for number, own in _section("numbers").items() for word in own}
MARKS: dict[str, str] = {mark: kind for kind, marks in _DATA["marks"].items() for mark in marks}
DITTOS = frozenset(_DATA["dittos"]["marks"])
MONTH_NAMES = tuple(names.split()[0].title() for names in WORDS["months"])
MONTHS = {
    spelling: number
    for number, names in enumerate(WORDS["months"], 1)
    for name in names.split()
    for spelling in (name, name[:3], name[:4])
    if spelling != "jui"  # juin or juillet
}

_EVERY_WORD = frozenset(
    word
    for section in (LABELS, CATEGORIES, HEADINGS, VALUES, WORDS)
    for phrases in section.values()
    for phrase in phrases
    for word in phrase.split()
)
_LONGEST = 7  # words in a phrase
_ANNOTATION = re.compile(
    r"\[[^\]]*\]|\((?:note )?[a-z0-9](?:, ?[a-z0-9])*\)|⁽.{1,3}⁾|[*†‡⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉᵖʳ]+|(?<=\D)\d[)/]$",
    re.I,
)
_JOINED = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-zA-Z]{3})(?=\d)")


def unannotated(text: str) -> str:
    """Text without footnote marks such as [note 3] or (p)."""
    return _ANNOTATION.sub("", text).strip() or text


@lru_cache(maxsize=1 << 16)
def words(text: str) -> str:
    """The folded words of a text, separated by single spaces."""
    return " ".join(re.findall(r"[^\W_]+", fold(unannotated(text))))


def spaced(text: str) -> str:
    """Text with the words of "LiveBirths" or "Total1" parted."""
    return _JOINED.sub(" ", text)


@lru_cache(maxsize=1 << 12)
def _runs(text: str) -> frozenset[str]:
    """Every run of the text's words that is short enough to be a phrase."""
    own = words(text).split()
    spans = ((a, b) for a in range(len(own)) for b in range(a + 1, min(a + _LONGEST, len(own)) + 1))
    return frozenset(" ".join(own[a:b]) for a, b in spans)


def mentions(text: str, phrases: Collection[str]) -> str | None:
    """The first of the phrases that stands in the text as whole words."""
    found = _runs(text).intersection(phrases)
    return next(phrase for phrase in phrases if phrase in found) if found else None


def says(text: str, kind: str) -> bool:
    return not _runs(text).isdisjoint(WORDS[kind])


def after(text: str, kind: str) -> str | None:
    """The other words, if the text opens with a phrase of this kind."""
    own = f"{words(text)} "
    found = _runs(text).intersection(WORDS[kind])
    opening = max((p for p in found if own.startswith(f"{p} ")), key=len, default=None)
    return None if opening is None else own[len(opening) :].strip()


def without(text: str, phrases: Iterable[str]) -> str:
    """The words of a text, less these phrases."""
    rest = f" {words(text)} "
    for phrase in sorted(_runs(text).intersection(phrases), key=lambda own: (-len(own), own)):
        rest = re.sub(rf"(?<= ){phrase} ", "", rest)
    return rest.strip()


def is_a_word(text: str) -> bool:
    """Whether the vocabulary has this one word, alone or in a phrase."""
    return fold(text) in _EVERY_WORD


def opens_a_note(text: str) -> bool:
    return after(text, "footnote") is not None


def is_not_a_count(text: str) -> bool:
    return has_a_rates_sign(text) or says(text, "not_counts")


def has_a_rates_sign(text: str) -> bool:
    """As "%" and "2015 = 100" are."""
    return bool(re.search(r"[%‰]|= ?100\b", text))


@lru_cache(maxsize=1 << 14)
def heading(text: str) -> str | None:
    """What a column of labels holds, going by its heading. "Age at marriage" is not the age."""
    plain = spaced(text)
    if after(plain, "pivot"):
        return None  # "Count of ID" heads no ids
    name = next((name for name, phrases in HEADINGS.items() if mentions(plain, phrases)), None)
    return None if name in CORE and says(without(plain, HEADINGS[name]), "others") else name


@lru_cache(maxsize=1 << 14)
def is_only_a_heading(text: str) -> bool:
    """Whether the text names a dimension and says nothing else."""
    name = heading(text)
    if name is None or name in ("indicator", "version", "dataset"):
        return False
    rest = without(spaced(text), (*HEADINGS[name], *WORDS["filler"]))
    spare = WORDS["harmless"] if name in CORE else ()
    return all(len(word) == 1 and name == "age" for word in without(rest, spare).split())


def names_a_breakdown(text: str) -> bool:
    """Whether a heading names categories that are known to add up, such as ethnic groups."""
    return mentions(spaced(text), (*WORDS["breakdowns"], *WORDS["additive"])) is not None


@lru_cache(maxsize=1 << 14)
def values_named(text: str) -> tuple[str, ...]:
    """The kinds of value that a text names, the most specific first."""
    rest, named = f" {words(spaced(text))} ", []
    for name, phrases in VALUES.items():
        for phrase in phrases:
            if f" {phrase} " in rest:
                rest = rest.replace(f" {phrase} ", " ")
                named.append(name)
    # Capital L is person-years; small l is survivors.
    return tuple(dict.fromkeys("nLx" if n == "lx" and "Lx" in text else n for n in named))


UNITS = {
    1000: "thousands",
    10**6: "millions",
    100: "hundreds",
    10: "tens",
    10**4: "ten thousands",
    10**5: "lakhs",
}
A_THOUSAND = re.compile("(?:1 ?|'|)000")
_POWER = re.compile(r"(?:^|[(x×:=] ?|\b[ie][nm] )10(\^[2-6]|[²³⁴⁵⁶])(?!\d)")
_A_NUMBER = re.compile(
    r"(?:^|\b(?:units?|unite|unidade?|einheit|[ie][nm]) )(10+)(?: (?:pers|pess|peop|einw|hab|inhab)\w*|(?<=[a-z] 100)$|(?<=[a-z] 1000)$)"
)
_TIMES = re.compile(r"\([x×] ?(100?)\)")
_IN_THOUSANDS = re.compile(
    r"\w \(k\)$|[('] ?000s?\b|(\(|\bx|×|\bin|\ben|\bem) ?1[ ,.]?000s?\b|\(miles\)"
)
# "Thousand" and "Million" are units only where no name follows, as one does in "Thousand Islands".
_IN_A_NAME = re.compile(r"\b(?:Thousand|Million|Mil) (?=[A-Z])(\w+)")


def scale(text: str) -> int:
    """1,000 or the like, where the text says that figures are in such units."""
    if A_THOUSAND.fullmatch(text):
        return 1000
    name = _IN_A_NAME.search(text)
    if name and not (values_named(name[1]) or says(name[1], "filler")):
        text = text.replace(name[0], " ")
    if times := _TIMES.search(text):
        return int(times[1])
    if power := _POWER.search(text):
        return int(10 ** int(unicodedata.normalize("NFKC", power[1]).lstrip("^")))
    plain = re.sub(r"\b(per|pour|por|je|nearest) (\d+ 000|\w+)", "", words(text))
    if (unit := _A_NUMBER.search(re.sub(r"(?<=\d) (?=000)", "", plain))) and int(unit[1]) in UNITS:
        return int(unit[1])
    if says(plain, UNITS[10_000]):
        return 10_000
    plain = re.sub(r"\d+ 000\b", "", plain)
    named = next((size for size, unit in UNITS.items() if says(plain, unit)), 1)
    return 1000 if _IN_THOUSANDS.search(fold(text)) else named
