"""Parts tables that stand side by side."""

from collections.abc import Sequence

import numpy as np

from reportgen.read.files.cells import Kind
from reportgen.read.files.grid import Grid
from reportgen.read.words import vocabulary as vocab

_SAMPLE = 200  # cells that are enough to tell what a column holds


def side_by_side(grid: Grid, rows: range, columns: Sequence[int]) -> list[list[int]]:
    """After figures, a table starts with labels of its own: past a gap, or under the first's heading."""
    kinds = grid.kinds[rows.start : rows.stop]
    has_figures = (kinds == Kind.NUMBER).any(axis=0)
    panels: list[list[int]] = []
    for column in (column for column in columns if kinds[:, column].any()):
        panel = panels[-1] if panels else []
        if panel and has_figures[panel[-1]]:
            apart = grid.columns[column] - grid.columns[panel[-1]] > 1
            if (apart and _has_labels(grid, rows, column)) or _starts_again(
                grid, rows, panel, column
            ):
                panel = []
        if panel:
            panel.append(column)
        else:
            panels.append([column])
    return panels


def _filled(grid: Grid, rows: range, column: int) -> list[int]:
    at = np.flatnonzero(grid.codes[rows.start : rows.stop, column])[:_SAMPLE] + rows.start
    return list(at.tolist())


def _has_labels(grid: Grid, rows: range, column: int) -> bool:
    filled = _filled(grid, rows, column)
    kinds = grid.kinds[filled, column].tolist()
    if kinds.count(Kind.TEXT) > 0.6 * len(filled) or len(filled) == 1:
        return True
    first = kinds.index(Kind.NUMBER) if Kind.NUMBER in kinds else 0
    return first > 0 and vocab.is_only_a_heading(grid.text(filled[first - 1], column))


def _starts_again(grid: Grid, rows: range, panel: list[int], column: int) -> bool:
    """Whether the first column's heading returns, over other labels or under another title.

    A wide table may also print the same labels again on each page, and is then still one table.
    """
    filled = _filled(grid, rows, column)
    headed = [
        row
        for row in filled[:10]
        if (name := vocab.heading(grid.text(row, column)))
        and name == vocab.heading(grid.text(row, panel[0]))
        and vocab.is_only_a_heading(grid.text(row, column))
        and vocab.words(grid.text(row, column)) not in vocab.WORDS["in_the_month"]
    ]
    if not headed or len(panel) < 2 or column + 1 == len(grid.columns):
        return False
    below = [row for row in filled if row > headed[0]]
    repeated = np.array_equal(grid.codes[below, column], grid.codes[below, panel[0]])
    return bool(below) and (filled[0] < headed[0] or not repeated)
