"""Tells a register's records from its other lines, and mends those with a cell too few or too many."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import refusal
from reportgen.base.labels import AGE, REGION, SEX, YEAR, fold
from reportgen.read.files.cells import STRUCK
from reportgen.read.files.spans import CAPITALS, Spans, openings_of
from reportgen.read.registers import roles
from reportgen.read.registers.layout import NOTHING, Column, Sheet
from reportgen.read.registers.roles import Use, with_role
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import is_a_date
from reportgen.read.words.labels import meaning

STRUCK_OUT = "struck-out"
_COUNT = re.compile(r"(?<![\w/.:,-])(?:\d{1,3}(?:[,. ]\d{3})+|\d{1,9})(?![\w/:-]|[.,]\d)")
_CONTINUED = re.compile(
    r"\(.*|[-\u2013,]? *\b(cont\W?d|cont|continued|suite|continua\w*)\.? *$", re.I
)
_PAGE = re.compile(r"\b(page|pagina|p) \d+( (of|de|sur) \d+)?")
_A_FOOTER = re.compile(rf"total|({'|'.join(words.WORDS['footers'])})\b")
_FOUR_LETTERS = CAPITALS >> np.uint64(32)
_FOOTERS = openings_of([*words.WORDS["footers"], "page"]) & _FOUR_LETTERS
_DUMMIES = openings_of(words.WORDS["dummies"]) & _FOUR_LETTERS
_STRUCK = openings_of([STRUCK.error])[0]
_MARKS = openings_of(words.MARKS) & CAPITALS
_LAST_MARKS = openings_of(word[-4:] for word in words.MARKS) & CAPITALS
_AN_AREA = re.compile(
    r"((?:(?!(?:by|par|por|all) )[^\W\d][\w'-]* ){1,3})(\w+)", re.I
)  # North District
_A_MONTH = re.compile(
    r"(?:\w+ ?: ?|(?:month of|mois d[e']|mes de) ?)?([a-z]+)\W+(?:de )?(\d{4})\W*"
)


class Line(NamedTuple):
    """A row that is no record: a heading, a total or a remark."""

    row: int
    counts: tuple[int, ...] = ()  # its figures, if it speaks of a number of rows
    word: str = ""  # in it, by which some rows would not count
    area: str = ""  # that it names, as "District: North" does
    month: str = ""  # that is all it says, as in "July 2022"
    year: str = ""
    section: str | None = None  # the kind of the rows below, or "" if they are births


def line_of(row: int, cells: Sequence[str]) -> Line:
    text = _PAGE.sub("", fold(" ; ".join(filter(None, cells))[:300]))
    counts = [int(re.sub(r"\D", "", own)) for own in _COUNT.findall(text)]
    if not vocab.mentions(text, words.WORDS["rows"]):
        tallied = vocab.mentions(text, words.WORDS["tally"]) or text.startswith("t ;")
        counts = [own for own in counts if tallied and not 1900 < own < 2100]  # years
    section = words.kind_of_sheet(text) if not counts else None
    word = (
        ""
        if vocab.says(text, "excluding")
        else words.mentioned(text, (words.STILLBIRTH, words.CANCELLED))
    )
    dated = _A_MONTH.fullmatch(text)
    month, year = dated.groups() if dated and dated[1] in vocab.MONTHS else ("", "")
    area = _area_in(" ".join(filter(None, cells)))
    return Line(row, tuple(counts), word or "", area, month, year, section)


def _area_in(text: str) -> str:
    heading, colon, name = text.partition(":")
    if not colon and (bare := _AN_AREA.fullmatch(_CONTINUED.sub("", text).strip())):
        own = words.heading(bare[1])
        heading, name = (bare[2], bare[1]) if own.unknown and not own.ideas else ("", "")
    named = any(match.role == REGION and match.whole for match in words.matches(heading[:60]))
    name = _CONTINUED.sub("", name)
    return name.strip() if named and ":" not in name and len(name) < 40 else ""


@dataclass(frozen=True)
class Sieve:
    sheet: Sheet
    uses: Sequence[Use]

    @cached_property
    def _few_cells(self) -> int:
        body = self.sheet.grid.codes[self.sheet.first :][: self.sheet.sampled]
        usual = int(np.median(np.count_nonzero(body, axis=1)))
        return max(min(2, usual - 1), usual // 3)

    def unusual(self, spans: Spans) -> Mask:
        """A quick test for the rows that may be no records."""
        first = spans.openings(self.sheet.columns[0].number)
        written = [text for column in self.sheet.columns for text in column.written]
        headings = openings_of([*written, *self.sheet.titles])
        few = np.count_nonzero(spans.lengths, axis=0) <= self._few_cells
        found: Mask = few | np.isin(first, headings) | np.isin(first & _FOUR_LETTERS, _FOOTERS)
        found[:2] = True  # headings in a second language, or a rule under them
        return found

    def is_a_record(self, cells: Sequence[str]) -> bool:
        """If in doubt it is one, since a record with no date is warned of."""
        filled = [cell for cell in cells if cell.strip()]
        own = [
            (use, cells[use.column.number]) for use in self.uses if use.column.number < len(cells)
        ]
        known = any(
            use.role in (SEX, AGE) and meaning(t, use.role).dimension == use.role for use, t in own
        )
        born = next((text for use, text in own if use.role == roles.BORN and is_a_date(text)), "")
        if known and born and not born.isdecimal():
            return True
        if not filled or _A_FOOTER.match(fold(filled[0])) or filled[0].endswith(":"):
            return False
        if self._headings_in(cells) or self._tops_or_tails_a_page(" ".join(filled)):
            return False
        if len(filled) == 1:
            return born[:1].isdigit() and not born.isdecimal()
        summary = len(filled) == 2 < self._few_cells + 1 and not born and filled[1].isdecimal()
        if summary or (len(filled) < 4 and line_of(0, filled).counts):
            return False
        figures = any(letter.isdigit() for cell in filled for letter in cell)
        usual = figures or any(use.column.sample[text] > 1 for use, text in own)
        dated = with_role(self.uses, roles.BORN, YEAR)
        return known or (usual and (bool(dated) or len(filled) > self._few_cells))

    def _tops_or_tails_a_page(self, text: str) -> bool:
        titles = {vocab.words(re.sub(r"\d", "", title)) for title in self.sheet.titles} - {""}
        paged = re.search(r"\b(page|pagina) \d+( (of|de|sur) \d+|$)", fold(text))
        return bool(paged) or vocab.words(re.sub(r"\d", "", text)) in titles

    def _headings_in(self, cells: Sequence[str]) -> list[tuple[int, str]]:
        written = {fold(text) for column in self.sheet.columns for text in column.written}
        found = [(i, fold(cell)) for i, cell in enumerate(cells) if fold(cell) in written]
        return found if len(found) >= max(2, len(self.sheet.columns) / 2) else []

    def line(self, row: int, cells: Sequence[str]) -> Line:
        """Extracts that were joined end to end must have their columns in one order."""
        own = {column.number: {*map(fold, column.written)} for column in self.sheet.columns}
        if any(text not in own.get(i, ()) for i, text in self._headings_in(cells)):
            raise refusal("columns-move", self.sheet.place, row=row)
        return Line(row) if self._headings_in(cells) else line_of(row, cells)

    def marked(self, spans: Spans, records: Ints) -> Iterator[tuple[str, int]]:
        """The records that are struck out, or have "Void" in a name, each after its kind."""
        for number in (use.column.number for use in self.uses if not self.sheet.text):
            struck = np.flatnonzero(spans.openings(number)[records] == _STRUCK)
            yield from ((STRUCK_OUT, record) for record in struck.tolist())
        for number in (use.column.number for use in self.uses if use.role == roles.PERSONAL):
            openings = spans.openings(number)[records] & CAPITALS
            marks = np.isin(openings, _MARKS) | np.isin(openings & _FOUR_LETTERS, _DUMMIES)
            endings = spans.endings(number)[records]
            marks |= np.isin(endings & CAPITALS, _LAST_MARKS) | (
                endings >> np.uint64(24) == ord(")")
            )
            found = np.flatnonzero(marks)
            for record, name in zip(
                found.tolist(), spans.texts(number, records[found]), strict=True
            ):
                if kind := words.kind_of_name(name):
                    yield kind, record

    @cached_property
    def _telling(self) -> list[Column]:
        free = (roles.PERSONAL, roles.REMARKS)
        columns = [use.column for use in self.uses if use.role not in free]
        return [own for own in columns if own.variety < 0.5 or own.is_numeric or own.has_dates]

    def likeliest(self, ways: Iterator[list[str]]) -> list[str] | None:
        """The way in which each cell is of its column's kind, and fewest are new to it."""
        fitting: list[tuple[int, list[str]]] = []
        for cells in ways:
            texts = [(cells[column.number].strip(), column) for column in self._telling]
            if all(_is_of_its_kind(text, column) for text, column in texts):
                new = sum(own.sample[text] < 2 for text, own in texts if text and own.variety < 0.1)
                if not new:
                    return cells
                fitting.append((new, cells))
        return min(fitting, key=lambda own: own[0])[1] if fitting else None


def _is_of_its_kind(text: str, column: Column) -> bool:
    if not text or text in NOTHING or column.sample[text] > 1 or not column.sample:
        return True
    if column.has_dates and not column.is_numeric:
        return is_a_date(text)
    return text[0].isdigit() == (column.share(lambda own: own[0].isdigit()) > 0.5)
