"""What the labels table tells the reader. It outranks the vocabulary."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from reportgen.base.findings import Choice, Finding, LabelRow, choice
from reportgen.base.labels import fold, name_key
from reportgen.base.places import Place, Range
from reportgen.read.words.months import YEAR
from reportgen.read.words.vocabulary import words

IGNORE, EXCLUDE, ONLY, PREFER, SUBTOTAL = "ignore", "exclude", "only", "prefer", "subtotal"
SELECTING = (IGNORE, EXCLUDE, ONLY, PREFER, SUBTOTAL)  # these leave a label's meaning as it is
# Labels for what has no text of its own.
BLANK, HIDDEN, NO_ROW, ENDS, ORDER = "(blank)", "(hidden)", "(no row)", "ends", "order"
SHARED, UNMATCHED, REPEATED = "(shared)", "(unmatched)", "(repeated)"  # a register's records
OTHERS, UNDATED, SECTION, STATED_TOTAL = "(others)", "(undated)", "(section)", "(total)"
ALIKE, REPLACED, NO_CHILD, SHEET = "(alike)", "(replaced)", "(no child)", "(sheet)"
COLOURED, RARE, WITHDRAWN = "(coloured)", "(rare)", "(withdrawn)"
MONTHS, ALL_THERE = "(months)", "all"  # of a year that seems to lack some
INCLUDE, CUMULATIVE, REGISTER = "include", "cumulative", "register"
CONFIRMED = "confirmed"  # of an assumption, whose code is the label


def column_key(column: str) -> str:
    return "_".join(words(column).split()) or column


@lru_cache(maxsize=1 << 16)
def label_key(label: str) -> str:
    return name_key(fold(label)) if label else ""


@dataclass(frozen=True)
class Glossary:
    rows: tuple[LabelRow, ...] = ()

    def within(self, place: Place) -> "Glossary":
        """The rows that hold for a table."""
        if not any(row.table for row in self.rows):
            return self
        return Glossary(tuple(row for row in self.rows if reaches(row.table, place)))

    @cached_property
    def _means(self) -> dict[tuple[str, str], str]:
        """A row that is confined to a table outranks one that is not."""
        return {
            (column_key(row.column), label_key(row.label)): row.means
            for row in sorted(self.rows, key=lambda row: len(row.table))
            if not row.label or fold(row.means) not in SELECTING
        }

    def column(self, heading: str) -> str | None:
        return self._means.get((column_key(heading), "")) if heading else None

    def label(self, label: str, *columns: str) -> str | None:
        """The label's meaning in the first of these columns that has one, or in any column."""
        if not self._means or not label:
            return None
        keys = ((column_key(column), label_key(label)) for column in (*columns, ""))
        return next(filter(None, map(self._means.get, keys)), None)

    def column_of(self, label: str) -> str | None:
        """The column under which a label is listed."""
        return next((c for c, listed in self._means if c and listed == label_key(label)), None)

    def selecting(self, means: Sequence[str], *columns: str) -> list[LabelRow]:
        """The rows that say this of a label in one of these columns, or in any column."""
        keys = {"", *map(column_key, columns)}
        return [
            row
            for row in self.rows
            if row.label and fold(row.means) in means and column_key(row.column) in keys
        ]

    def settled(self, found: Finding) -> Finding:
        """An assumption that has been confirmed is only a note."""
        rows = [row for own in found.choices for row in own.labels if row.means == CONFIRMED]
        if rows and all(fold(self.label(row.label, row.column) or "") == CONFIRMED for row in rows):
            return replace(found, level="note", choices=())
        return found

    def about(self, place: Place) -> list[LabelRow]:
        """The rows about a table as a whole: by its sheet's or file's name, or by `table` alone."""
        names = {column_key(name) for name in (place.sheet, place.file, stem(place.file)) if name}
        return [
            row
            for row in self.within(place).rows
            if not row.label and (not row.column or column_key(row.column) in names)
        ]


def subject_of(row: LabelRow) -> tuple[object, ...]:
    """What a row settles. Two rows that settle the same thing must agree."""
    # A label has one meaning, and may be selected too. A table may be told several things.
    several = fold(row.means) in SELECTING if row.label else not row.column
    return column_key(row.column), label_key(row.label), row.table, several and fold(row.means)


def stem(file: str) -> str:
    return re.sub(r"\.\w{2,4}$", "", file)


def range_of(table: str) -> Range | None:
    """The cells to which a row is confined. A lone "T1" is a sheet's name."""
    cells = table.rpartition("!")[2]
    return Range.parse(cells) if ":" in cells else None


def reaches(table: str, place: Place) -> bool:
    """Whether the fourth column names this place, as in "births.xlsx!Sheet1!A1:C9"."""
    cells, own = range_of(table), Range.parse(place.cells)
    if cells and own and not cells.overlaps(own):
        return False
    name = table.rpartition("!")[0] if cells else table
    pattern = ".*".join(map(re.escape, fold(name).split("*")))
    files = (place.file, place.file.rpartition("/")[2], stem(place.file))
    names = (*files, place.sheet, *(f"{file}!{place.sheet}" for file in files))
    return not name or any(re.fullmatch(pattern, fold(own)) for own in names if own)


def this_table(place: Place, others: Iterable[Place] = ()) -> str:
    """The fourth column for one table: with its cells, if another stands on the same sheet."""
    shared = any(
        other.cells and other.whole_sheet == place.whole_sheet and other != place
        for other in others
    )
    return "!".join(filter(None, [place.file, place.sheet, _as_range(place) if shared else ""]))


def these_cells(place: Place) -> str:
    return "!".join(filter(None, [place.file, place.sheet, _as_range(place)]))


def _as_range(place: Place) -> str:
    return place.cells if ":" in place.cells or not place.cells else f"{place.cells}:{place.cells}"


def every_year(place: Place) -> str:
    """The fourth column for an answer about wording, which next year's file will have too."""
    return re.sub(rf"(?<!\d){YEAR}([-_]?[01]\d[-_]?[0-3]\d)?(?!\d)", "*", this_table(place))


def confirming(found: Finding, code: str, *subjects: object) -> Choice:
    """The answer that changes nothing, for an assumption whose other answers all do."""
    return choice(code, *(LabelRow(str(own), f"({found.code})", CONFIRMED) for own in subjects))


def as_a_breakdown(heading: str, table: Place) -> Choice:
    """The answer that a column's labels are categories, whatever they look like."""
    row = LabelRow(heading, "", f"kind of {heading}", every_year(table))
    return choice("a-breakdown", row, heading=heading)


def leaving_out(table: Place, others: Iterable[Place]) -> Choice:
    return choice("leave-table", LabelRow("", "", IGNORE, this_table(table, others)))
