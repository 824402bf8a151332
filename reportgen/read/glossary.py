"""The user's `labels` and `settings` tables."""

from collections.abc import Iterator

import numpy as np

from reportgen.base.findings import Findings, Place
from reportgen.base.labels import fold, name_key
from reportgen.base.settings import MEANINGS, Entry
from reportgen.read.grid import Grid
from reportgen.read.vocabulary import words

IGNORE, SUBTOTAL = "ignore", "subtotal"


class Glossary:
    """What the `labels` table says that columns and labels mean. It outranks the vocabulary."""

    def __init__(self) -> None:
        self._means: dict[tuple[str, str], str] = {}
        self._subtotals: set[str] = set()

    def add(self, column: str, label: str, means: str, place: Place, findings: Findings) -> None:
        if not means or not (column or label):
            what = "A row of the labels table is incomplete."
            findings.error("labels", what, place, "Give a column or a label, and what it means.")
        elif fold(means) == SUBTOTAL:
            self._subtotals.add(name_key(label))
        elif self._means.setdefault(_key(column, label), means) != means:
            what = f'"{label or column}" is given two meanings.'
            findings.error("labels", what, place, "Keep one row.")

    def column(self, heading: str) -> str | None:
        return self._means.get(_key(heading, "")) if heading else None

    def ignores(self, name: str) -> bool:
        return fold(self.column(name) or "") == IGNORE

    def label(self, label: str, *columns: str) -> str | None:
        """The label's meaning in the first of these columns that has one, or in any column."""
        if not self._means or not label:
            return None
        found = (self._means.get(_key(column, label)) for column in (*columns, ""))
        return next(filter(None, found), None)

    def is_subtotal(self, label: str) -> bool:
        return name_key(label) in self._subtotals

    def column_of(self, label: str) -> str | None:
        """The column under which a label is listed."""
        return next((c for c, listed in self._means if c and listed == _key("", label)[1]), None)


def _key(column: str, label: str) -> tuple[str, str]:
    return "_".join(words(column).split()) or column, name_key(fold(label)) if label else ""


def labels_row(column: str, label: str, means: str) -> str:
    """The row that would settle a doubt, for a message."""
    cells = [f'"{cell}"' if "," in cell else cell for cell in (column, label, means)]
    return f"add this row to the labels table (column,label,means): {','.join(cells)}"


def take_instructions(grid: Grid, glossary: Glossary, findings: Findings) -> list[Entry]:
    """Reads any labels and settings tables on the grid, and clears them from it."""
    for (column, label, means), place in _take(grid, ("column", "label", "means")):
        glossary.add(column, label, means, place, findings)
    rows = [*_take(grid, ("setting", "value")), *_take(grid, ("settings", "value"))]
    if not rows and "settings" in words(grid.place.sheet or grid.place.file).split():
        rows = list(_headless_settings(grid))
    return [Entry(name, value, str(place), grid.folder) for (name, value), place in rows if name]


def _take(grid: Grid, headings: tuple[str, ...]) -> Iterator[tuple[list[str], Place]]:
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
        bottom = top + 1
        # Other tables may stand below, but an empty row alone does not end this one.
        while bottom < len(grid.rows) and not _starts_another(grid, bottom, columns):
            if any(cells := grid.texts(bottom, columns)):
                yield cells, grid.at(bottom, columns[-1])
            bottom += 1
        grid.codes[top:bottom, min(columns) : max(columns) + 2] = 0


def _starts_another(grid: Grid, row: int, columns: list[int]) -> bool:
    first, *others = grid.texts(row, columns)
    if not grid.follows_gap(row) or words(first).replace(" ", "_") in MEANINGS:
        return False
    return not any(others) or (len(columns) == 2 and int(np.count_nonzero(grid.codes[row])) > 3)


def _headless_settings(grid: Grid) -> Iterator[tuple[list[str], Place]]:
    if len(grid.columns) > 1:
        for row in np.flatnonzero(grid.codes[:, 1]).tolist():
            yield grid.texts(row, (0, 1)), grid.at(row, 1)
        grid.codes[:] = 0
