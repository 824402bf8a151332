"""A control that says what a column or a code means, and the rows of the labels table that it gives."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.base.findings import LabelRow
from reportgen.base.labels import fold, tidy
from reportgen.base.places import Place
from reportgen.read.glossary import (
    EXCLUDE,
    IGNORE,
    SELECTING,
    Glossary,
    column_key,
    label_key,
    reaches,
    subject_of,
)
from reportgen.write.answers import Answers


@dataclass(frozen=True)
class Field:
    """Its name carries its row, so that only what was changed becomes an answer."""

    row: LabelRow  # as it stands
    options: Mapping[str, str] = field(default_factory=dict)  # with none, it takes any text
    selects: bool = False  # it leaves rows out, and gives no meaning
    at: str = ""  # tells it from another for the same row, as two tables with one heading have

    @property
    def name(self) -> str:
        return json.dumps([*self.row, self.selects, self.at])

    @property
    def id(self) -> str:
        return id_for("field", self.name)


@dataclass(frozen=True)
class Code:
    meaning: Field
    leaving: Field | None = None
    needs_a_meaning: bool = False


def id_for(kind: str, subject: object) -> str:
    """An element's id that is the same at every reading, whatever the user's text."""
    return f"{kind}-{hashlib.sha256(ascii(subject).encode()).hexdigest()[:12]}"


def one_of(row: LabelRow, options: Mapping[str, str], at: str = "") -> Field:
    """What stands is always among the options, so that saving never changes it unasked."""
    return Field(row, options if row.means in options else {row.means: row.means, **options}, at=at)


def leaving(row: LabelRow, glossary: Glossary, dimension: str, at: str = "") -> Field:
    told = glossary.selecting((EXCLUDE, IGNORE), row.column, dimension)
    is_left_out = any(label_key(own.label) == label_key(row.label) for own in told)
    return Field(row._replace(means=EXCLUDE if is_left_out else ""), selects=True, at=at)


def changes(sent: Iterable[tuple[str, str]], kept: Sequence[LabelRow]) -> tuple[Answers, Answers]:
    """The answers that a form gives, and those of the kept that it withdraws."""
    given, withdrawn = [], list[LabelRow]()
    for name, value in sent:
        *cells, selects, _ = json.loads(name)
        row = LabelRow(*map(str, cells))
        if tidy(value) != row.means:
            withdrawn += [own for own in kept if _is_replaced(own, row, selects)]
            given += [row._replace(means=tidy(value))] if tidy(value) else []
    once = {subject_of(row): row for row in given}
    return Answers(tuple(once.values())), Answers(tuple(withdrawn))


def _is_replaced(kept: LabelRow, row: LabelRow, selects: bool) -> bool:
    if not row.column:
        return kept == row
    same = column_key(kept.column), label_key(kept.label)
    if same != (column_key(row.column), label_key(row.label)):
        return False
    if row.label and (fold(kept.means) in SELECTING) != selects:
        return False
    # One for a single file would outrank the new answer, and one for all files is what it shows.
    return not kept.table or reaches(row.table, Place(*kept.table.split("!")[:2]))
