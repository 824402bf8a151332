"""The rows that the office chooses to count, and how many births each stands for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.findings import LabelRow, choice, error, refusal, warning
from reportgen.base.labels import fold
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.glossary import BLANK, EXCLUDE, HIDDEN, IGNORE, ONLY, label_key
from reportgen.read.registers import roles
from reportgen.read.registers.amounts import number_in
from reportgen.read.registers.extract import Extract, Reason, plain_code
from reportgen.read.registers.records import Cells
from reportgen.read.registers.statuses import word_in

CHOOSING = (ONLY, EXCLUDE, IGNORE)


class _Selectable(NamedTuple):
    names: Sequence[str]  # by which the labels table may know it
    heading: str
    private: bool  # its labels may not be quoted
    cells: Cells


def _selectable(extract: Extract) -> Iterator[_Selectable]:
    """Each column as it is written and as it is told, and all that is worked out from them."""
    for use, cells in extract.written.items():
        forms = [cells, extract.said(use)]
        if use.role not in roles.PARTS:
            forms.append(Cells(cells.codes, [word_in(text, use) or text for text in cells.texts]))
        names, private = (
            (*use.column.written, use.name, use.role),
            use.role in (roles.ID, roles.PERSONAL),
        )
        yield from (_Selectable(names, use.column.heading, private, own) for own in forms)
    for name, field in extract.fields.items():
        names = (*(field.use.column.written if field.use else ()), name)
        yield _Selectable(names, names[0], False, Cells(field.codes, [*map(str, field.labels)]))


def _rows_about(extract: Extract, names: Sequence[str]) -> list[LabelRow]:
    rows = extract.glossary.selecting(CHOOSING, *names)
    return [row for row in rows if (row.column or fold(row.means) != ONLY) and row.label != HIDDEN]


def as_selected(extracts: Sequence[Extract]) -> Step[None]:
    """A file that lacks the column by which the others are chosen is named."""
    if not any(
        row.label and fold(row.means) in CHOOSING for e in extracts for row in e.glossary.rows
    ):
        return
    columns = {extract: [*_selectable(extract)] for extract in extracts}
    names = {name for own in columns.values() for column in own for name in column.names}
    for extract, own in columns.items():
        told: dict[LabelRow, list[_Selectable]] = {}
        for column in own:
            for row in _rows_about(extract, column.names):
                told.setdefault(row, []).append(column)
        yield from _select(extract, told)
        for row in _rows_about(extract, [*names]):
            if row.column and row not in told:
                yield warning("cannot-select", extract.place, heading=row.column)


def _select(extract: Extract, told: dict[LabelRow, list[_Selectable]]) -> Step[None]:
    only: dict[str, tuple[tuple[str, ...], Mask]] = {}
    used = []
    for row, columns in told.items():
        key = label_key(plain_code(row.label))
        rows = np.zeros(extract.records.size, bool)
        for *_, cells in columns:
            rows |= cells.where(
                [label_key(plain_code(text or BLANK)) == key for text in cells.texts]
            )
        used += [row] if rows.any() else []
        heading = columns[0].heading if row.column else ""
        label = extract.glossary.label(row.label, *columns[0].names) or row.label
        shown = () if columns[0].private else (label,)
        if fold(row.means) == ONLY:
            labels, kept = only.get(heading, ((), rows))
            only[heading] = (*labels, *shown), kept | rows
        else:
            extract.set_aside(rows, Reason("excluded", heading, shown))
    for heading, (labels, kept) in only.items():
        extract.set_aside(~kept, Reason("not-only", heading, labels))
    if used:
        texts = tuple(dict.fromkeys(row.column or row.label for row in used))
        yield Decision(
            extract.place, Role.LABELS, "selection", Ground.TOLD, texts, told_by=tuple(used)
        )


def with_frequencies(extract: Extract) -> Step[None]:
    if not (use := extract.use(roles.FREQUENCY)):
        return
    said, place, heading = extract.said(use), use.column.place, use.column.heading
    numbers, counts = [*map(number_in, said.texts)], said.counts(extract.counted)
    if all(own in (1, None) or not count for own, count in zip(numbers, counts, strict=True)):
        return
    if any(number and number % 1 for number in numbers):
        raise refusal("sample-weights", place, heading=heading)
    births = np.array([number or 0 for number in numbers], np.int64)
    if use.ground != Ground.TOLD:
        choices = [
            choice(
                "stands-for", use.told(roles.FREQUENCY), total=int(births @ counts), value="births"
            ),
            choice("one-each", use.told(IGNORE), total=int(counts.sum()), value="births"),
        ]
        twins = _come_in_pairs(extract, said.where([own == 2 for own in numbers]))
        yield error("frequency", place, heading=heading).offering(*choices[:: -1 if twins else 1])
    elif (lacking := said.where([own is None for own in numbers]) & extract.counted).any():
        yield error(
            "no-frequency", extract.cell(use, lacking), heading=heading, count=int(lacking.sum())
        )
    extract.births = said.codes, births


def _come_in_pairs(extract: Extract, rows: Mask) -> bool:
    """As twins do, where each has a row that says 2."""
    if not (born := extract.dates.get(roles.BORN)) or not 0 < 10 * rows.sum() < len(rows):
        return False
    return bool(
        (np.unique(born.days[born.codes[rows]], return_counts=True)[1] % 2 == 0).mean() > 0.6
    )
