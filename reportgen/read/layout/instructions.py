"""Finds the user's labels and settings tables, which govern the reading of all the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from reportgen.base.findings import LabelRow, error, warning
from reportgen.base.labels import fold
from reportgen.base.places import Place
from reportgen.base.settings import MEANINGS, GivenSetting, setting_named
from reportgen.read.decisions import Step
from reportgen.read.files.grid import Grid
from reportgen.read.files.opening import KEPT
from reportgen.read.glossary import Glossary, subject_of
from reportgen.read.words.vocabulary import words

_LABELS = ("column", "label", "means")


@dataclass(frozen=True)
class Instructions:
    labels: tuple[tuple[LabelRow, Place], ...]
    settings: tuple[GivenSetting, ...]
    rest: Grid  # without them


class _Found(NamedTuple):
    rows: range  # the first has the headings
    columns: list[int]


class _Said(NamedTuple):
    """A row of a labels table or of a settings table."""

    subject: object
    text: str
    value: str
    place: Place


def find_instructions(grid: Grid) -> Instructions:
    labels = list(_find(grid, _LABELS))
    settings = [*_find(grid, ("setting", "value")), *_find(grid, ("settings", "value"))]
    named = "settings" in words(grid.place.sheet or grid.place.file).split()
    if not settings and named and len(grid.columns) > 1:
        given = np.flatnonzero(grid.codes[:, 1]).tolist()
        entries = [_entry(grid, row, [0, 1]) for row in given if grid.codes[row, 0]]
        return Instructions((), tuple(entries), replace(grid, codes=np.zeros_like(grid.codes)))
    if not labels and not settings:
        return Instructions((), (), grid)
    rest = grid.codes.copy()
    for rows, columns in (*labels, *settings):
        rest[rows.start : rows.stop, min(columns) : _last_column(grid, rows.start, columns) + 1] = 0
    return Instructions(
        tuple(
            (LabelRow(*map(unguarded, grid.texts(row, columns))), grid.at(row, columns[2]))
            for rows, columns in labels
            for row in rows[1:]
            if any(grid.texts(row, columns))
        ),
        tuple(
            _entry(grid, row, columns)
            for rows, columns in settings
            for row in rows[1:]
            if grid.codes[row, columns[0]]
        ),
        replace(grid, codes=rest),
    )


def unguarded(cell: str) -> str:
    """Kept answers have an apostrophe before what a spreadsheet would take for a formula."""
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


def _entry(grid: Grid, row: int, columns: list[int]) -> GivenSetting:
    name, value = grid.texts(row, columns)
    return GivenSetting(name, unguarded(value), grid.at(row, columns[1]), grid.folder)


def _find(grid: Grid, headings: tuple[str, ...]) -> Iterator[_Found]:
    codes = [
        code
        for code, value in enumerate(grid.values)
        if isinstance(value, str) and value.casefold() == headings[0]
    ]
    for top, _ in np.argwhere(np.isin(grid.codes, codes)).tolist() if codes else []:
        found = [text.casefold() for text in grid.texts(top)]
        if not set(headings) <= set(found):
            continue
        columns = [found.index(name) for name in headings]
        if headings[0] != "column" and found[columns[0] + 1 : columns[0] + 2] == ["value"]:
            columns[1] = columns[0] + 1  # a table beside it may have a column "Value" too
        if headings == _LABELS and "table" in found:
            columns.append(found.index("table"))
        bottom = top + 1
        # Other tables may stand below, but an empty row alone does not end this one.
        while bottom < len(grid.rows) and not _starts_another(grid, bottom, columns):
            bottom += 1
        yield _Found(range(top, bottom), columns)


def _starts_another(grid: Grid, row: int, columns: list[int]) -> bool:
    first, *others = grid.texts(row, columns)
    after_gap = grid.follows_gap(row) or not grid.codes[row - 1, columns].any()
    if not after_gap or words(first).replace(" ", "_") in MEANINGS or not (first or any(others)):
        return False
    near = grid.codes[row, min(columns) : max(columns) + 3]
    return not any(others) or (len(columns) == 2 and int(np.count_nonzero(near)) > 3)


def _last_column(grid: Grid, top: int, columns: list[int]) -> int:
    """A column of remarks may follow, with no gap before it and no table's headings after it."""
    last = max(columns)
    beside = grid.columns[last + 1 : last + 3] - grid.columns[last]
    if not len(beside) or beside[0] > 1:
        return last
    another = len(beside) > 1 and beside[1] == 2 and grid.codes[top, last + 2]
    return last if another else last + 1


def labels_in_force(found: Sequence[Instructions]) -> Step[list[tuple[LabelRow, Place]]]:
    rows = [own for each in found for own in each.labels]
    said = [_Said(subject_of(row), row.label or row.column, row.means, at) for row, at in rows]
    return [*compress(rows, (yield from _standing(said)))]


def settings_in_force(found: Sequence[Instructions]) -> Step[list[GivenSetting]]:
    rows = [own for each in found for own in each.settings]
    said = [_Said(setting_named(own.name), own.name, own.value, own.place) for own in rows]
    return [*compress(rows, (yield from _standing(said)))]


def _standing(said: Sequence[_Said]) -> Step[list[bool]]:
    """A kept answer overrules the user's own tables, since giving it never changes those."""
    kept = {own.subject: own for own in said if own.value and own.place.file.endswith(KEPT)}
    stands = []
    for own in said:
        answer = own if own.place.file.endswith(KEPT) else kept.get(own.subject, own)
        stands.append(answer is own)
        if own.value and fold(own.value) != fold(answer.value):
            texts = {"text": own.text, "given": own.value, "kept": answer.value}
            yield warning("overruled", own.place, file=answer.place.file, **texts)
    return stands


def make_glossary(rows: Sequence[tuple[LabelRow, Place]]) -> Step[Glossary]:
    kept: dict[tuple[object, ...], LabelRow] = {}
    for row, place in rows:
        if not row.is_complete:
            yield error("incomplete-label", place)
            continue
        if fold(kept.setdefault(subject_of(row), row).means) != fold(row.means):
            yield error("two-meanings", place, text=row.label or row.column)
    return Glossary(tuple(kept.values()))
