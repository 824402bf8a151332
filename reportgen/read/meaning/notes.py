"""The notes, captions and remarks around a table that may change what its figures mean.

A note is passed over only if it is of a kind that changes nothing, or if all its words are plain.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache

import numpy as np

from reportgen.base.findings import LabelRow, choice, warning
from reportgen.base.forms import FORMS, SHORT_FORMS
from reportgen.base.labels import AGE, REGION, SEX, STATUS, UNKNOWN, WITHIN_YEAR, YEAR, fold, tidy
from reportgen.base.places import Range
from reportgen.read.decisions import Step
from reportgen.read.files.cells import Kind as CellKind
from reportgen.read.files.grid import Grid
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.layout.blocks import Block, Caption
from reportgen.read.meaning.captions import Context, Kind, is_about_issue, scale_in_note
from reportgen.read.meaning.lines import REMARKS
from reportgen.read.meaning.senses import ReadLine
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_named
from reportgen.read.words.labels import ANY, FREE, meaning, phrase
from reportgen.read.words.months import ANY_MONTH, take_run
from reportgen.read.words.periods import take_ending
from reportgen.read.words.unread import unread

_SENTENCE = re.compile(r"(?<=[^\W\d]{4})(?:\.| ?;) +|(?<=\d{4})[.;] +|(?<=\))[.;] +")
_DAY = re.compile(
    rf"(?:\b(?:{ANY_MONTH})\b\W*(?:de |\d\d?\W+)?|\d[./]\d\d?[./])(\d{{4}})\b|(\d{{4}})-\d\d-"
)
_KEY = re.compile(r"\w{1,2} ?[:=] ?(.+?)\.?")
_MONTH_OF_A_YEAR = re.compile(rf"\b({ANY_MONTH})\b\W{{1,2}}(?:de )?\d{{4}}")
_ADDS = ("including", "included_in")
_TAKES = ("excluding", "lacking")
_OUR_OWN = {f"Note: {form.purpose}" for form in (*FORMS.values(), *SHORT_FORMS.values())}
_MOST_ROWS = 500  # a longer table is a database's
_LONGEST_STANDING_NOTE = 120
_MOST_REMARKS = 50


def unread_notes(
    block: Block, value: str, read: Sequence[ReadLine], context: Context, seen: Collection[str]
) -> list[Caption]:
    """`seen` are the words of the table's own labels and of the country's name."""
    if value not in ("births", "population"):
        return []
    dated = [context.labels, *(sense.labels for own in read for sense in own.senses)]
    years = {y for own in dated if YEAR in own for y in re.findall(r"\d{4}", str(own[YEAR]))}
    exported = _is_exported(block)
    yearly = not (context.part or context.ends or any(own.dimension in WITHIN_YEAR for own in read))

    def matters(text: str, kind: Kind) -> bool:
        if kind == Kind.CAPTION:
            unrecognised = value == "births" and (
                _has_unknown_words(text, seen) or (yearly and _has_a_month(text))
            )
            return unrecognised or _changes_the_scope(text) or _is_an_unknown_unit(text)
        if kind != Kind.NOTE or text in _OUR_OWN:
            return False
        if value == "births" and _made_within(text, years):
            return True
        if exported:
            return value == "births" and _standing_note_matters(text)
        return _note_matters(text, value, years)

    found = [Caption((text,), place) for text, place, kind in context.said if matters(text, kind)]
    return found + [own for own in _remarks(block, read) if _note_matters(own.text, value, years)]


def name_notes_apart(grid: Grid) -> Step[None]:
    """A sheet of notes may correct the tables on the others, or say what they lack."""
    if (grid.kinds[:, 1:] == CellKind.NUMBER).any():
        return
    notes = [
        text
        for text in (str(grid.values[code]) for code in np.unique(grid.codes[:_MOST_ROWS]))
        if vocab.says(text, "erratum") or _briefly_changes_the_scope(text)
    ]
    if notes:
        stand = choice("figures-stand", LabelRow("", "", IGNORE, every_year(grid.place)))
        yield warning("unread-notes", grid.place, notes=sorted(notes, key=len)[::-1]).offering(
            stand
        )


def _remarks(block: Block, read: Sequence[ReadLine]) -> Iterator[Caption]:
    """What stands in a column of remarks, and the comments on the table's cells."""
    for line in (own.line for own in read if own.line.holds == REMARKS):
        if vocab.says(line.heading, "remarks") and len(line.texts) <= _MOST_REMARKS:
            yield from (Caption((text,), line.first_cell(i)) for i, text in enumerate(line.texts))
    places = (block.place, *(caption.place for caption in block.captions))
    reach = list(filter(None, (Range.parse(place.cells) for place in places)))
    for row, column, text in block.grid.look.comments[:_MOST_REMARKS]:
        if any(cells.overlaps(Range(row, column, row, column)) for cells in reach):
            yield Caption((tidy(text),), block.grid.place.at(row, column))


def _is_exported(block: Block) -> bool:
    """A database prints the same notes, and the settings of the query, under every table."""
    settings = sum(":" in note.text for note in block.notes)
    return len(block.body) > _MOST_ROWS or settings > max(len(block.notes) / 2, 5)


def _standing_note_matters(text: str) -> bool:
    key, _, picked = (part.strip() for part in text.partition(":"))
    filters = vocab.heading(key) in (SEX, AGE, STATUS, REGION, "birth_order")
    if picked and len(key) < 40 and (filters or vocab.names_a_breakdown(key)):
        return meaning(picked).dimension != ANY and vocab.words(picked) not in ("true", "false")
    return _briefly_changes_the_scope(text)


def _briefly_changes_the_scope(text: str) -> bool:
    return len(text) <= _LONGEST_STANDING_NOTE and _changes_the_scope(text)


def _has_a_month(text: str) -> bool:
    """A period such as "January 2021 to July 2024" cuts a year short."""
    months = [vocab.MONTHS[own] for own in _MONTH_OF_A_YEAR.findall(fold(text))]
    return bool(months) and (months[0], months[-1]) not in ((1, 12), (12, 12))


def _is_an_unknown_unit(text: str) -> bool:
    key, _, unit = text.partition(":")
    known = vocab.scale(text) > 1 or not (phrase(unit).rest or re.search(r"\d\d", unit))
    return vocab.heading(key) in ("unit", "multiplier") and not known


def _has_unknown_words(text: str, seen: Collection[str]) -> bool:
    """The unknown words of the title itself are weighed elsewhere. Names narrow nothing."""
    if vocab.values_named(text) or vocab.says(text, "by") or not phrase(text).rest or "*" in text:
        return False
    return bool(unread(text, is_title=True, seen=seen))


def _note_matters(text: str, value: str, years: Collection[str]) -> bool:
    return any(
        _changes_the_scope(sentence)
        or not (_changes_nothing(sentence, value) or _is_plain(sentence, years))
        for sentence in _SENTENCE.split(text)
    )


def _changes_the_scope(text: str) -> bool:
    """Whether it puts in or leaves out anything but what a count of live births usually does."""
    takes = next((kind for kind in _TAKES if vocab.says(text, kind)), None)
    kind = takes or next((kind for kind in _ADDS if vocab.says(text, kind)), None)
    if kind is None:
        return vocab.says(text, "erratum")
    usual = (*vocab.WORDS["usual_scope"], *vocab.WORDS["elsewhere"])
    if takes or vocab.says(text, "negation"):
        usual += (*vocab.WORDS["stillbirth"], *vocab.WORDS["not_live"])
    if not takes:
        usual += (*_not_stated(), *vocab.HEADINGS["age"], *vocab.HEADINGS["sex"])
    verb = str(vocab.mentions(text, vocab.WORDS[kind]))
    before, _, after = f" {vocab.words(text)} ".partition(f" {verb} ")
    what = after if after.strip() and kind != "included_in" else before
    if not takes and country_named(what):
        return False
    rest = vocab.without(take_run(what)[1], (*usual, *_plain_words())).split()
    return not vocab.mentions(what, usual) or any(len(w) > 2 and w.isalpha() for w in rest)


def _changes_nothing(sentence: str, value: str) -> bool:
    """A source, a date of issue, the key to a symbol, or a word on rates, rounding or method."""
    first = sentence.split(" ")[0].lower()
    symbol = (first in vocab.MARKS or len(first) == 1) and len(sentence) < 60
    keys = map(_KEY.fullmatch, sentence.split(", "))
    return (
        (symbol and vocab.says(sentence, "no_figure"))
        or all(key and meaning(key[1]).dimension != FREE for key in keys)
        or vocab.after(sentence, "source") is not None
        or is_about_issue(sentence)
        or any(vocab.says(sentence, kind) for kind in (*_TAKES, *_ADDS))  # of the usual scope
        or vocab.says(sentence, "rates_or_rounding")
        or vocab.values_named(sentence) == ("life_expectancy",)
        or scale_in_note(sentence) > 1
        or (value == "population" and vocab.says(sentence, "method"))
    )


def _is_plain(sentence: str, years: Collection[str]) -> bool:
    """Whether it has no word that could matter, no figure, and no year but the table's own."""
    text = take_run(take_ending(fold(vocab.unannotated(sentence)))[1])[1]
    rest = vocab.without(text, _plain_words()).split()
    rest = [word for word in rest if len(word) > 2 and word not in years]
    return not rest or bool(country_named(" ".join(rest)))


def _made_within(text: str, years: Collection[str]) -> bool:
    """A table that was printed during its last year cannot hold all of that year's births."""
    day = _DAY.search(fold(text)) if years and is_about_issue(text) else None
    return bool(day and (day[1] or day[2]) == max(years))


@cache
def _not_stated() -> tuple[str, ...]:
    return tuple(text for text, label in vocab.LABELS[ANY].items() if label == UNKNOWN)


@cache
def _plain_words() -> frozenset[str]:
    kinds = "filler harmless versions prose by footnote occurrence registration residence live"
    words = {
        word for kind in (*kinds.split(), "in_notes", "financial") for word in vocab.WORDS[kind]
    }
    words |= {*vocab.VALUES["births"], *vocab.VALUES["population"]}
    return frozenset(words - {*vocab.WORDS["compass"], *vocab.WORDS["not_observed"], "average"})
