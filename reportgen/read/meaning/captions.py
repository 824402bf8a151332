"""What a block's captions and notes, its sheet's name and its file's name say about it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from reportgen.base.labels import (
    AGE,
    CORE,
    MONTH,
    REGION,
    SEX,
    STATUS,
    TOTAL,
    YEAR,
    Label,
    fold,
)
from reportgen.base.periods import Period
from reportgen.base.places import Place
from reportgen.read.glossary import EXCLUDE, IGNORE, PREFER, Glossary, stem
from reportgen.read.layout.blocks import Block, Caption
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import NOT_OURS, meaning, phrase
from reportgen.read.words.months import ANY_MONTH, Part, parse_part, take_run
from reportgen.read.words.periods import OF_A_BASE, moment_in, take_ending, take_years
from reportgen.read.words.unread import unread

_OF_PEOPLE = re.compile(
    r"\b(persons|people|males|females|women) (by|aged) (single year of )?(age|sex|\d)|mid year estimates"
)
_NAMED_TABLES = {"standard": "standard_rate", "comparisons": "asfr"}
_ISSUED = re.compile(
    r"\b(released?|published|publication|updated?|modified|extracted|generated|exported|downloaded"
    r"|printed|accessed|stand|run date|[eé]dit[eé] le|imprim[eé]|impres+o|emitido|gedruckt|erstellt"
    r"|mise? [aà] jour|actuali[sz]\w+|atualiz\w+|aktualisiert)\b|©|https?:",
    re.I,
)
_AND_RATES = re.compile(
    r"\b(numbers?|nombre|numero|and|et|y|e|und)\b.*\b(rates?|taux|tasas?|taxas?|perc\w*|porcent\w*|pourcent\w*)"
)
_MONTH_AND_YEAR = re.compile(rf"(?<!\d )\b(?:{ANY_MONTH})\.? (?:de )?\d{{4}}\b")
_AND = "and|et|y|e|und"
_LONGEST_TITLE = 220


class Kind(Enum):
    TOLD = auto()
    CAPTION = auto()
    LABEL = auto()  # that every row has
    NAME = auto()  # of the sheet or the file
    NOTE = auto()


class Said(NamedTuple):
    text: str
    place: Place
    kind: Kind


@dataclass(frozen=True)
class Context:
    said: Sequence[Said]  # the nearest to the figures first
    value: str | None
    title: Said | None  # where the value is named
    labels: Mapping[str, Label]
    part: Part | None  # of a year, to which the figures are confined
    ends: int | None  # the month with which its years end
    financial: bool
    scale: int
    moment: float | None
    fathers: bool
    yearly_average: bool

    @property
    def texts(self) -> list[str]:
        return [said.text for said in self.said if said.kind != Kind.NOTE]

    @property
    def compares(self) -> bool:
        return any("comparison" in vocab.words(text) for text in self.texts)

    def breakdowns(self) -> list[str]:
        """The breakdowns that a title such as "Births by district" names, in its order."""
        found = []
        by = "|".join(vocab.WORDS["by"])
        for text in self.texts:
            for part in re.split(rf"\b(?:{by})\b", fold(take_years(text)[1]))[1:]:
                # A list ends with the item after "and": what follows is a place or a source.
                listed = re.match(rf"(?:[^;(]* (?:{_AND}) )?[^,;(]*", part)
                for words in map(vocab.words, re.split(rf"[,;(]| (?:{_AND}) ", part)):
                    name = vocab.heading(words)
                    own = re.split(" (?:in|of|for) ", words)[0]
                    if (
                        name is None
                        and phrase(own).rest
                        and listed
                        and own in vocab.words(listed[0])
                    ):
                        name = "_".join(own.split())
                    if name and name not in (
                        *CORE,
                        MONTH,
                        "birth_year",
                        "registration_year",
                        "version",
                    ):
                        found.append(REGION if name == "place" else name)
            for name in ("birth_order", "place_of_birth", "education", REGION):
                if vocab.mentions(text, vocab.HEADINGS[name]):
                    found.append(name)
        return list(dict.fromkeys(found))


def gather_said(
    block: Block, headings: Sequence[Caption], labels: Sequence[Caption], glossary: Glossary
) -> list[Said]:
    """`headings` stand over all the figures, and `labels` beside all of them."""
    sheet = block.grid.place
    told = [
        row.means
        for row in glossary.about(block.place)
        if fold(row.means) not in (IGNORE, EXCLUDE, PREFER)
    ]
    captions = [*headings, *reversed(block.captions), *reversed(block.title)]
    said = [
        *(Said(text, block.place, Kind.TOLD) for text in told),
        *(Said(c.text, c.place, Kind.LABEL) for c in labels),
        *(
            Said(c.text, c.place, Kind.NOTE if _is_a_note(c.text) else Kind.CAPTION)
            for c in captions
        ),
        Said(sheet.sheet, sheet, Kind.NAME),
        Said(stem(sheet.file), Place(sheet.file), Kind.NAME),
        *(Said(c.text, c.place, Kind.NOTE) for c in block.notes[:50]),
    ]
    whole = [own for own in said if own.kind == Kind.NAME and glossary.label(own.text) == TOTAL]
    return [own for own in said if own.text and own not in whole]


def is_about_issue(text: str) -> bool:
    """Whether a text's date is that of the file, and not of its figures."""
    return bool(_ISSUED.search(text))


def _is_a_note(text: str) -> bool:
    prose = vocab.says(text, "prose") and len(text.split()) > 5
    return (
        prose
        or len(text) > _LONGEST_TITLE
        or vocab.opens_a_note(text)
        or (is_about_issue(re.sub(r"(?<=\d) \(.*?\)", "", text)) and not vocab.says(text, "by"))
    )


def read_context(said: Sequence[Said]) -> Context:
    title, value = _subject([own for own in said if own.kind != Kind.NOTE])
    # The title of the table beside it, or a file's name, may be about something else.
    said = [
        own
        if own is title or value is None or _value(own.text) in (value, None, NOT_OURS)
        else own._replace(text=" ".join(map(str, take_years(own.text)[0])))
        for own in said
    ]
    said = [own for own in said if own.text]
    read = [own for own in said if own.kind != Kind.NOTE]
    texts = [own.text for own in read]
    labels: dict[str, Label] = {}
    for own in reversed(read):
        labels |= _labels(own, value)
    runs = [part for own in said if (part := _part(own))]
    whole_years = [part for part in runs if part.months == 12]
    endings = [take_ending(fold(own.text))[0] for own in said if len(own.text) < _LONGEST_TITLE]
    if year := _year(read, whole_years):
        labels[YEAR] = year
    parents = [text for text in texts if vocab.says(text, "father") or vocab.says(text, "mother")]
    return Context(
        said,
        value,
        title,
        labels,
        part=next((part for part in runs if part.months < 12), None),
        ends=next(filter(None, [*endings, *(part.first - 1 or 12 for part in whole_years)]), None),
        financial=any(
            vocab.says(vocab.spaced(own.text), "financial") or re.search(r"\bFY\d", own.text)
            for own in said
            if len(own.text) < 120
        ),
        scale=max(
            ((scale_in_note if own.kind == Kind.NOTE else vocab.scale)(own.text) for own in said),
            default=1,
        ),
        moment=next((m for m in map(moment_in, texts) if m is not None), None),
        fathers=bool(parents) and not vocab.says(parents[0], "mother"),
        yearly_average=any(
            vocab.says(own.text, "yearly_average") for own in said if len(own.text) < _LONGEST_TITLE
        ),
    )


def _subject(said: Sequence[Said]) -> tuple[Said | None, str | None]:
    """The nearest text that says what is counted, and what it says."""
    named = next(((own, value) for own in said if (value := _value(own.text))), (None, None))
    for own in said:
        if own is named[0]:
            break
        found, words = phrase(own.text), vocab.words(own.text)
        people = _OF_PEOPLE.search(words) or (found.women and not found.rest)
        people = people and not vocab.says(words.partition(" by ")[0], "offspring")
        # Under a title of deaths, "Women" is their sex. No table of births calls its girls so.
        if people and (named[1] is None or (named[1] == "births" and "women" in words.split())):
            return own, "population"
    return named


def _value(text: str) -> str | None:
    text = re.sub(r"\d ?(%|per ?cent)(?= \w)", "", text)  # a "10% sample" is of counts
    counting = vocab.without(text, vocab.WORDS["yearly_average"])
    asides = "|".join(vocab.WORDS["excluding"])
    named = vocab.values_named(
        re.split(rf"\b(?:{asides})\b", text, flags=re.I)[0]
    ) or vocab.values_named(text)
    if not named:
        rates = vocab.is_not_a_count(counting) and not vocab.says(text, "number")
        return (
            NOT_OURS
            if rates and not unread(text, is_title=True)
            else _NAMED_TABLES.get(vocab.words(text))
        )
    # In "Births by population group", only the births are counted.
    before = re.split(rf"\b(?:{'|'.join(vocab.WORDS['by'])})\b", fold(text))[0]
    named = (
        tuple(name for name in named if name in vocab.values_named(before) or name == "nLx")
        or named
    )
    if named[0] == NOT_OURS:
        return NOT_OURS
    rates = named[0] in ("births", "population", "deaths") and (
        vocab.is_not_a_count(counting) or vocab.has_a_rates_sign(text)
    )
    if rates and not _AND_RATES.search(counting):
        return NOT_OURS
    return named[0] if len(named) == 1 else None


def _labels(said: Said, value: str | None) -> dict[str, Label]:
    text = said.text
    if len(text) == 1 and said.kind == Kind.NAME:
        return {}  # a file named "m" is not of males
    asides = "|".join((*vocab.WORDS["including"], *vocab.WORDS["excluding"]))
    found = phrase(re.split(rf"\b(?:{asides})\b", text, flags=re.I)[0].strip() or "?")
    labels = {d: found.labels[d] for d in (SEX, STATUS, "urban_rural") if d in found.labels}
    if found.rest or vocab.says(text, "by") or vocab.words(text) == "de facto":
        # In a sentence, "single", "union" and "de facto" usually mean something else.
        loose = vocab.mentions(text, vocab.WORDS["loose"])
        people = (*vocab.WORDS["mother"], *vocab.WORDS["women"], "females")
        if loose and not any(f"{loose} {word}" in vocab.words(text) for word in people):
            labels.pop(STATUS, None)
    if value == "births" and found.women and vocab.words(text) not in vocab.WORDS["women"]:
        labels.pop(SEX, None)
    of_people = (
        vocab.says(text, "mother")
        or found.women
        or vocab.mentions(text, (*vocab.HEADINGS[AGE], "aged", "ans", "anos", "females", "under"))
    )
    alone = meaning(text).dimension == AGE and vocab.heading(text) in (None, AGE)
    if AGE in found.labels and (of_people or (said.kind != Kind.NAME and (found.value or alone))):
        labels[AGE] = found.labels[AGE]
    return {dimension: label for dimension, label in labels.items() if label != TOTAL}


def _part(said: Said) -> Part | None:
    """The months that a text confines the figures to."""
    plain = fold(vocab.spaced(said.text))
    if (
        is_about_issue(said.text)
        or len(plain) > _LONGEST_TITLE
        or (said.kind == Kind.NOTE and vocab.words(plain).startswith("source"))
    ):
        return None
    plain = take_ending(plain)[1]
    part, rest = take_run(plain)
    # A single month in a name or a note is more often the date of the file.
    if part is None and (said.kind != Kind.NOTE and said.place.sheet or said.kind == Kind.CAPTION):
        english = said.text.title() in [
            name[:3] for name in vocab.MONTH_NAMES
        ]  # "Out" is no October
        alone = (len(said.text) > 3 or english) and parse_part(said.text)
        month = (
            _MONTH_AND_YEAR.search(plain)
            if said.kind == Kind.CAPTION and "births" in vocab.values_named(plain)
            else None
        )
        stamp = month and re.search(r"\b(as (at|of)|au|al|until|to) $", plain[: month.start()])
        return alone or (parse_part(month[0]) if month and not stamp else None)
    years = take_years(rest)[0]
    if part and part.year is None and len(years) == 1 and years[0].label.isdigit():
        return part._replace(year=int(years[0].label) - (part.first + part.months > 13))
    return part


def _years_of_figures(text: str) -> list[Period]:
    """Not the year of a base or of boundaries, nor one in brackets after another."""
    plain = OF_A_BASE.sub(" ", fold(text))
    return take_years(re.sub(r"\(.*?\)", " ", plain))[0] or take_years(plain)[0]


def _year(said: Sequence[Said], whole_years: Sequence[Part]) -> Period | None:
    told = [year for own in said if own.kind == Kind.TOLD for year in take_years(own.text)[0]]
    run = next((part for part in whole_years if part.year), None)
    if run and not told:
        return run.period
    # A title's own year comes before that of the yearbook that it stands in.
    dated = [
        _years_of_figures(own.text)
        for own in said
        if not is_about_issue(own.text) or own.kind != Kind.NAME
    ]
    single = [years[0] for years in dated if len(years) == 1]
    titled = [
        years[0]
        for own in said
        if own.kind == Kind.CAPTION
        and vocab.values_named(own.text)
        and len(years := _years_of_figures(own.text)) == 1
    ]
    nearest = [year for year in single[:1] if year.years == 1]
    return next(
        iter([*told, *nearest, *titled, *(y for y in single if y.years == 1), *single]), None
    )


def scale_in_note(text: str) -> int:
    """A note gives the unit only if it is short, and not about rounding."""
    about_rounding = re.search("round|arrond|redond|gerundet", fold(text))
    return vocab.scale(text) if len(text) < 80 and not about_rounding else 1


def census_year(said: Sequence[Said]) -> tuple[Period, Said] | None:
    """The year of a census that a note names, for a population that has no other."""
    notes = [own for own in said if own.kind == Kind.NOTE and vocab.says(own.text, "census")]
    found = {year: own for own in notes for year in take_years(own.text)[0]}
    return next(iter(found.items())) if len(found) == 1 else None
