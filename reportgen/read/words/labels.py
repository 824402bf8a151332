"""What a label, or a heading made of several labels, means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from reportgen.base.ages import ALL_AGES
from reportgen.base.labels import (
    AGE,
    MARRIED,
    MONTH,
    SEX,
    STATUS,
    TOTAL,
    UNKNOWN,
    UNMARRIED,
    WITHIN_YEAR,
    YEAR,
    Label,
    fold,
)
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import parse_age, spoiled_age
from reportgen.read.words.months import parse_part, take_run
from reportgen.read.words.periods import OF_A_BASE, parse_year, take_years

VALUE = "value"  # a dimension while reading: which kind of value a cell holds
NOT_OURS = "other"  # the kind of value that rates, percentages and other events have
ANY, FREE = "any", "free"  # a total or unknown of whatever dimension; text that is not known
OPEN_ENDED = "open"

# "4.25 a 29", "1 - Male" and "F: Female" have a code before the label.
_CODE = re.compile(
    r"\d{1,3} ?[.)] ?|\d{1,3} [-\u2013] (?=\D)|\d{1,3}[-_](?=\D)|\d{1,3} |\w+: |[a-z][.)] "
)
_EVERY_HEADING = tuple(phrase for phrases in vocab.HEADINGS.values() for phrase in phrases)
_UNKNOWN_WORDS = [
    text for text, label in vocab.LABELS[ANY].items() if label == UNKNOWN and len(text) > 3
]


class Meaning(NamedTuple):
    dimension: str
    label: Label


@lru_cache(maxsize=1 << 16)
def meaning(text: str, expected: str | None = None) -> Meaning:
    """A label's meaning. Bare numbers, initials and spoiled ages need `expected` to say so."""
    found = _whole_label(text, expected)
    code = _CODE.match(text) if found.dimension == FREE else None
    if code and not re.fullmatch(r"[\d.,]*|0\d .*", rest := text[code.end() :]):
        coded = _whole_label(rest, expected)
        return coded if coded.dimension != FREE else found
    return found


def _whole_label(text: str, expected: str | None) -> Meaning:
    key = vocab.words(text)
    free = expected not in (None, YEAR, AGE, SEX, STATUS)
    general = vocab.LABELS[ANY].get(key) or _general(text)
    if expected in WITHIN_YEAR and key in vocab.HEADINGS[YEAR]:
        return Meaning(ANY, TOTAL)
    if key in vocab.WORDS["empty"] and text.startswith("("):
        return Meaning(ANY, UNKNOWN)
    if general and (len(key) > 2 or not free or text in ("_T", "_U")):
        return Meaning(ANY, general)
    if expected == AGE and (age := spoiled_age(text) or parse_age(text)):
        return Meaning(AGE, TOTAL if age == ALL_AGES else age)
    if vocab.A_THOUSAND.fullmatch(text):
        return Meaning(FREE, text)
    if year := parse_year(text):
        return Meaning(YEAR, year)
    if vocab.says(key, "other_years") and parse_year(
        vocab.without(key, vocab.WORDS["other_years"])
    ):
        return Meaning(YEAR, UNKNOWN)
    if not re.fullmatch(r"[\d.,]+", text) and key not in vocab.NUMBERS and (age := parse_age(text)):
        return Meaning(AGE, age)
    for dimension in (AGE, SEX, STATUS):
        label = vocab.LABELS[dimension].get(key)
        if label and (len(key) > 1 or not free):
            return Meaning(dimension, label)
    for dimension, categories in vocab.CATEGORIES.items():
        if key in categories:
            return Meaning(dimension, text)
    part = parse_part(text, expected if expected != YEAR else None)
    if part and (expected in (None, YEAR, *WITHIN_YEAR) or len(key) > 4):
        return Meaning(MONTH, text)
    return Meaning(FREE, text)


def _general(text: str) -> str | None:
    """ "All islands", "Total, month of birth" and "Unknown province" name their dimension too."""
    key = vocab.words(vocab.spaced(text))
    kind = vocab.after(key, "every")
    if kind and not vocab.says(kind, "other") and not vocab.values_named(kind):
        # "All Saints" is a place. The other languages have an article that no name has.
        if not key.startswith("all ") or _only_names_a_dimension(kind):
            return TOTAL
    for label, phrases in ((TOTAL, ("total",)), (UNKNOWN, _UNKNOWN_WORDS)):
        rest = vocab.without(key, phrases)
        if rest != key and (_only_names_a_dimension(rest) or re.fullmatch(r"\d", rest)):
            return (
                label if vocab.heading(rest) not in (AGE, SEX, STATUS) or label == TOTAL else None
            )
    return None


def _only_names_a_dimension(text: str) -> bool:
    names = (*_EVERY_HEADING, *vocab.WORDS["breakdowns"], *vocab.WORDS["additive"])
    rest = vocab.without(text, names)
    return rest != text and not vocab.without(rest, (*vocab.WORDS["filler"], "birth"))


@dataclass(frozen=True)
class Phrase:
    """The labels in a heading such as "Female births 2018", and the words left over."""

    labels: Mapping[str, Label]
    rest: str = ""
    women: bool = False  # "women" is a population, unless the table is of births by sex
    wording: str = ""  # all but the labels: it tells "Final births" from "Provisional births"

    @property
    def value(self) -> Label | None:
        return self.labels.get(VALUE)


_AGE_IN_TEXT = re.compile(
    r"(?:under|below|younger than|less than|menor(?:es)? de|menos de|moins de|unter|<)(?: age| the age of)? ?\d+"
    r"(?![.,]?\d| ?(?:kg|g\b|gr|lb|week|wk|sem|woche))"
    r"|(?<![\d.])\d+ ?(?:-|to|a| ) ?\d+(?![\d.])"
    r"|\d+(?: years| ans| anos)? ?(?:\+|(?:and|or) (?:over|older|above|more|under|younger)|plus|[eo][tu] plus|(?:y )?mas|(?:ou )?mais)"
)
_NOT = "(?:not|non|no|nao|nicht)(?: miteinander| currently| legally)?"
_LONGEST_FIRST = sorted(
    (
        (phrase, dimension, label)
        for dimension in (SEX, STATUS, AGE)
        for phrase, label in vocab.LABELS[dimension].items()
        if len(phrase) > 1 and phrase != "marital" and label != OPEN_ENDED
    ),
    key=lambda entry: -len(entry[0]),
)
_CATEGORY_WORDS = {
    *(text for text, _, _ in _LONGEST_FIRST),
    *_UNKNOWN_WORDS,
    *(text for texts in vocab.CATEGORIES.values() for text in texts),
}
_SPARE_KINDS = (
    "filler",
    "versions",
    "yearly_average",
    "live",
    "in_the_month",
    *vocab.UNITS.values(),
)
_SPARE = ("1000", *(word for kind in _SPARE_KINDS for word in vocab.WORDS[kind]))


@lru_cache(maxsize=1 << 14)
def phrase(text: str) -> Phrase:
    whole, women = meaning(text), vocab.says(text, "women")
    if whole.dimension != FREE:
        return Phrase({whole.dimension: whole.label}, women=women)
    if text.count(";") > 1:  # "Population ; Male ; 0 ;"
        parts = [
            phrase(f"{p} years" if p.strip().isdecimal() and int(p) < 130 else p.strip())
            for p in text.split(";")
        ]
        joined = {name: label for part in parts for name, label in part.labels.items()}
        return Phrase(joined, " ".join(filter(None, (part.rest for part in parts))))
    named = vocab.values_named(text)
    counted = vocab.after(text, "pivot")
    if counted and not named and (vocab.heading(counted) or phrase(counted).rest):
        return Phrase({}, wording=vocab.words(text))  # "Count of ID" counts rows, whatever ID is
    labels, rest = _take_time_and_age(text)
    rest = re.sub(r" single (years?|ages?) ", " ", f" {vocab.words(rest)} ")
    if named:
        labels[VALUE] = named[0]
    if "population" in named or vocab.says(rest, "census"):
        rest = rest.replace(" de facto ", " defacto ")  # a way of counting, and no union
    counting = vocab.without(rest, vocab.WORDS["yearly_average"]) if "population" in named else rest
    if _is_a_count(named) and (vocab.is_not_a_count(counting) or vocab.has_a_rates_sign(text)):
        labels[VALUE] = NOT_OURS
    if "/" in text and {"births", "deaths"} <= set(named):
        labels[VALUE] = NOT_OURS
    wording = _take_categories(rest, labels).strip()
    own = [word for name in named[:1] for word in vocab.VALUES[name]]
    own += vocab.VALUES["lx"] if "nLx" in named else ["defacto", "sum"]
    own += vocab.WORDS["of_which"] if SEX in labels else ()
    rest = re.sub(r"\b\d\b", "", vocab.without(wording, (*own, *_SPARE))) if labels else ""
    alive = vocab.WORDS["of_which"] if vocab.says(wording, "live") else ()
    rest = rest if labels else vocab.without(wording, (*_SPARE, *alive))
    return Phrase(labels, rest.strip(), women, wording.replace("defacto", "de facto"))


def _take_time_and_age(text: str) -> tuple[dict[str, Label], str]:
    labels: dict[str, Label] = {}
    part, rest = take_run(fold(vocab.spaced(vocab.unannotated(text))))
    bases = " ".join(OF_A_BASE.findall(rest))
    years, rest = take_years(OF_A_BASE.sub(" ", rest))
    rest = f"{rest} {bases}" if bases else rest
    if part and part.year:
        years = [part.period]
    if len(years) == 1:
        labels[YEAR] = years[0]
    elif years:
        rest += "".join(f" {year}" for year in years)
    if part and part.months < 12:
        labels[MONTH] = part.name
    ages = [
        age
        for found in _AGE_IN_TEXT.finditer(rest)
        if (age := parse_age(found[0])) and not _is_a_number_of(rest[found.end() :])
    ]
    if len(ages) == 1:
        labels[AGE] = ages[0]
        rest = re.sub(rf"(?:{_AGE_IN_TEXT.pattern})(?: ?(?:ans|anos|jahren?|yrs)\b)?", " ", rest)
    return labels, rest


def _is_a_number_of(following: str) -> bool:
    """As in "7 or more visits"."""
    word = re.match(r" ([a-z]{4,})", following)
    return bool(word and (not vocab.is_a_word(word[1]) or vocab.says(word[1], "offspring")))


def _is_a_count(named: tuple[str, ...]) -> bool:
    return not named or named[0] in ("births", "population", "deaths", "children_ever_born")


def _take_categories(rest: str, labels: dict[str, Label]) -> str:
    """Moves sexes, statuses and the like from the words into the labels."""
    named: dict[str, set[str]] = {}
    if not vocab.mentions(rest, _CATEGORY_WORDS):
        return rest
    for text, dimension, label in _LONGEST_FIRST:
        if f" {text} " in rest:
            if dimension == STATUS and (denied := re.search(f" {_NOT} {text} ", rest)):
                if label != MARRIED:
                    continue
                text, label = denied[0].strip(), UNMARRIED
            rest = rest.replace(f" {text} ", " ")
            mothers = text in vocab.WORDS["women"] and labels.get(VALUE) == "births"
            by_sex = re.search(r"\b(to|of|de|des|von)\b", rest) is None and text != "women"
            if (mothers and not by_sex) or (dimension == AGE and AGE in labels):
                continue
            if label != TOTAL:
                named.setdefault(dimension, set()).add(label)
            own = named.get(dimension, set())
            labels[dimension] = min(own) if len(own) == 1 else TOTAL  # as in "males and females"
    for text in _UNKNOWN_WORDS:
        if f" {text} " in rest:
            whose = vocab.heading(rest)
            labels[whose if whose in (AGE, SEX, STATUS) else ANY] = UNKNOWN
            rest = f" {vocab.without(rest, (text, *vocab.HEADINGS.get(whose or '', ())))} "
    for dimension, categories in vocab.CATEGORIES.items():
        present = [name for name in categories if f" {name} " in rest]
        if len(present) == 1:
            labels[dimension] = present[0].title()
            rest = rest.replace(f" {present[0]} ", " ")
    return rest


def is_split_label(upper: str, lower: str) -> bool:
    """Whether two header cells are one label, as "Under" above "20" is."""
    if not upper or not lower or upper.isdecimal() or vocab.is_only_a_heading(upper):
        return False
    if meaning(upper).dimension == AGE and not upper.endswith("-"):
        return False
    joined = f"{upper} {lower}"
    if not lower[0].isalpha():
        return meaning(joined).dimension == AGE
    if meaning(joined).dimension in (AGE, ANY, STATUS, SEX):
        return True
    return meaning(lower).dimension == FREE and bool(phrase(lower).rest) and not phrase(joined).rest


def is_footnote(text: str) -> bool:
    return (
        len(text) > 60
        or bool(re.match(r"[*†‡©_=(\[#⁰¹²³⁴-⁹]|-{3}|\d[)/]|[a-z][)/] |[\da-z]\.? \D{12}", text))
        or (vocab.says(text, "prose") and text.count(" ") > 3)
        or ":" in text[:-1]
        or vocab.opens_a_note(text)
    )


def dimension_name(heading: str) -> str:
    """A breakdown's name, from the heading of its column."""
    return "_".join(vocab.words(heading).split())[:60] or "category"


def as_it_reads(heading: str) -> str:
    """A heading inside a sentence: "PlaceType" is "place type". A short abbreviation stays."""
    parted = vocab.spaced(vocab.unannotated(heading)).replace("_", " ").split()
    is_shouted = heading.isupper() and len(heading) > 5
    return " ".join(
        own.lower() if is_shouted or own.istitle() or own[1:].islower() else own for own in parted
    )[:60]
