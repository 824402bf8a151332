"""Finds the user's labels and settings tables, which govern the reading of all the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reportgen.base.findings import LabelRow, error
from reportgen.base.labels import fold
from reportgen.base.places import Place
from reportgen.base.settings import MEANINGS, GivenSetting
from reportgen.read.decisions import Step
from reportgen.read.files.grid import Grid
from reportgen.read.glossary import SELECTING, Glossary, column_key, label_key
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
            (_label_row(grid.texts(row, columns)), grid.at(row, columns[2]))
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


def _label_row(cells: Sequence[str]) -> LabelRow:
    """Kept answers have an apostrophe before what a spreadsheet would take for a formula."""
    return LabelRow(*(c[1:] if c.startswith(("'=", "'+", "'-", "'@")) else c for c in cells))


def _entry(grid: Grid, row: int, columns: list[int]) -> GivenSetting:
    name, value = grid.texts(row, columns)
    return GivenSetting(name, value, grid.at(row, columns[1]), grid.folder)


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


def make_glossary(rows: Sequence[tuple[LabelRow, Place]]) -> Step[Glossary]:
    kept: dict[tuple[object, ...], LabelRow] = {}
    for row, place in rows:
        if not row.means or not (row.column or row.label or row.table):
            yield error("incomplete-label", place)
            continue
        # A label has one meaning, and may be selected too. A table may be told several things.
        several = fold(row.means) in SELECTING if row.label else not row.column
        key = column_key(row.column), label_key(row.label), row.table, several and fold(row.means)
        if fold(kept.setdefault(key, row).means) != fold(row.means):
            yield error("two-meanings", place, text=row.label or row.column)
    return Glossary(tuple(kept.values()))
