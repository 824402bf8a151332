"""What a label, or a heading made of several labels, means."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from reportgen.base.ages import ALL_AGES
from reportgen.base.labels import AGE, FEMALE, SEX, STATUS, TOTAL, YEAR, Label
from reportgen.read import vocabulary as vocab
from reportgen.read.age_labels import parse_age, spoiled_age
from reportgen.read.year_labels import parse_year, take_years

VALUE = "value"  # a dimension while reading: which kind of value a cell holds
NOT_OURS = "other"  # the kind of value that rates, percentages and other events have
ANY, FREE = "any", "free"  # a total or unknown of whatever dimension; text that is not known
OPEN_ENDED = "open"


class Meaning(NamedTuple):
    dimension: str
    label: Label


@lru_cache(maxsize=1 << 16)
def meaning(text: str, expected: str | None = None) -> Meaning:
    """A label's meaning. Bare numbers, initials and spoiled ages need `expected` to say so."""
    key = vocab.words(text)
    free = expected not in (None, YEAR, AGE, SEX, STATUS)
    general = vocab.LABELS[ANY].get(key)
    if general and (len(key) > 2 or not free or text == "_T"):
        return Meaning(ANY, general)
    if expected == AGE and (age := spoiled_age(text) or parse_age(text)):
        return Meaning(AGE, TOTAL if age == ALL_AGES else age)
    if year := parse_year(text):
        return Meaning(YEAR, year)
    if not re.fullmatch(r"[\d.,]+", text) and (age := parse_age(text)):
        return Meaning(AGE, age)
    for dimension in (AGE, SEX, STATUS):
        label = vocab.LABELS[dimension].get(key)
        if label and (len(key) > 1 or not free):
            return Meaning(dimension, label)
    for dimension, categories in vocab.CATEGORIES.items():
        if key in categories:
            return Meaning(dimension, text)
    if key in vocab.MONTHS and (len(key) > 4 or expected in (None, "month")):
        return Meaning("month", text)
    return Meaning(FREE, text)


@dataclass
class Phrase:
    """The labels in a heading such as "Female births 2018", and the words left over."""

    labels: dict[str, Label] = field(default_factory=dict)
    rest: str = ""
    women: bool = False  # "women" is a population, unless the table is of births by sex


_AGE_IN_TEXT = re.compile(r"(?:under |< ?)\d+|\d+ ?(?:-|to|a| ) ?\d+|\d+ ?(?:\+|and over|plus)")
_LONGEST_FIRST = sorted(
    (
        (phrase, dimension, label)
        for dimension in (SEX, STATUS, AGE)
        for phrase, label in vocab.LABELS[dimension].items()
        if len(phrase) > 1 and phrase != "marital"
    ),
    key=lambda entry: -len(entry[0]),
)


def phrase(text: str) -> Phrase:
    found = Phrase(women=vocab.says(text, "women"))
    whole = meaning(text)
    if whole.dimension == FREE and text.count(";") > 1:  # "Population ; Male ; 0 ;"
        parts = [
            phrase(f"{p} years" if p.strip().isdecimal() and int(p) < 130 else p)
            for p in text.split(";")
        ]
        labels = {name: label for part in parts for name, label in part.labels.items()}
        return Phrase(labels, " ".join(part.rest for part in parts).strip())
    if whole.dimension != FREE:
        found.labels[whole.dimension] = whole.label
        return found
    years, rest = take_years(vocab.unannotated(text))
    if len(years) == 1:
        found.labels[YEAR] = years[0]
    ages = [age for part in _AGE_IN_TEXT.findall(rest) if (age := parse_age(part))]
    if len(ages) == 1:
        found.labels[AGE] = ages[0]
        rest = _AGE_IN_TEXT.sub(" ", rest)
    rest = re.sub(r" single (years?|ages?) ", " ", f" {vocab.words(rest)} ")
    if named := vocab.values_named(text):
        found.labels[VALUE] = named[0]
        for name in vocab.VALUES["lx" if named[0] == "nLx" and " lx " in rest else named[0]]:
            rest = rest.replace(f" {name} ", " ")
    if vocab.is_not_a_count(rest + "%" * ("%" in text)) and _is_a_count(named):
        found.labels[VALUE] = NOT_OURS
    rest = _take_categories(rest, found.labels)
    spare = (*vocab.WORDS["filler"], *vocab.WORDS["thousands"], *vocab.WORDS["millions"])
    found.rest = " ".join(word for word in rest.split() if word not in spare)
    return found


def _is_a_count(named: list[str]) -> bool:
    return not named or named[0] in ("births", "population", "deaths", "children_ever_born")


def _take_categories(rest: str, labels: dict[str, Label]) -> str:
    for text, dimension, label in _LONGEST_FIRST:
        if f" {text} " in rest:
            rest = rest.replace(f" {text} ", " ")
            mothers = (
                label == FEMALE and text in vocab.WORDS["women"] and labels.get(VALUE) == "births"
            )
            if not mothers and labels.setdefault(dimension, label) != label:
                labels[dimension] = TOTAL  # "males and females"
    for text, label in vocab.LABELS[ANY].items():
        if label != TOTAL and len(text) > 3 and f" {text} " in rest:
            named = vocab.heading(rest)
            labels[named if named in (AGE, SEX, STATUS) else ANY] = label
            rest = re.sub(rf" {text} |marital status", " ", rest)
    for dimension, categories in vocab.CATEGORIES.items():
        present = [name for name in categories if f" {name} " in rest]
        if len(present) == 1:
            labels[dimension] = present[0].title()
            rest = rest.replace(f" {present[0]} ", " ")
    return rest


def is_split_label(upper: str, lower: str) -> bool:
    """Whether two header cells are one label, as "Under" above "20" is."""
    whole = upper and lower and meaning(f"{upper} {lower}").dimension in (AGE, ANY)
    complete = meaning(upper).dimension == AGE and not upper.endswith("-")
    return bool(whole) and not complete and not vocab.heading(upper) and not upper.isdecimal()


def is_footnote(text: str) -> bool:
    return (
        len(text) > 60
        or bool(re.match(r"[*©_=(\[#]|-{3}|\d\)|\d\.? \D{12}", text))
        or ":" in text
        or vocab.opens_a_note(text)
    )


def dimension_name(heading: str) -> str:
    """A breakdown's name, from the heading of its column."""
    return "_".join(vocab.words(heading).split())[:60] or "category"
