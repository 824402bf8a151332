"""The parts of the short template that guide the clerk, and are no data."""

import math
from dataclasses import replace

import numpy as np

from reportgen.base.findings import warning
from reportgen.base.forms import ALL_AGES, EXAMPLE_YEAR, RUNNING_TOTAL
from reportgen.read.decisions import Step
from reportgen.read.files.grid import Grid

_TOP = 6  # rows, among which the guides and the headings stand
_LABELS = 2  # columns: the year and the sex


def without_guides(grid: Grid) -> Step[Grid]:
    """Without the line to follow, and the column that adds up."""
    marks = [code for code, own in enumerate(grid.values) if own in (EXAMPLE_YEAR, RUNNING_TOTAL)]
    if not marks:
        return grid
    rows, columns = np.ones(len(grid.rows), bool), np.ones(len(grid.columns), bool)
    for row, column in np.argwhere(np.isin(grid.codes[:_TOP], marks)).tolist():
        if grid.text(row, column) == EXAMPLE_YEAR:
            rows[row] = False
        else:
            columns[column] = False
            yield from _typed_over(grid, row, column)
    rows &= grid.codes[:, columns].any(axis=1)
    kept = np.ix_(rows, columns)
    return replace(
        grid,
        codes=grid.codes[kept],
        indents=grid.indents[kept],
        rows=grid.rows[rows],
        columns=grid.columns[columns],
    )


def _typed_over(grid: Grid, top: int, column: int) -> Step[None]:
    """A total that is not its row's sum was typed in place of the formula, and would be lost."""
    numbers = np.array([own if isinstance(own, float) else 0.0 for own in grid.values])[grid.codes]
    parts = [i for i in range(_LABELS, column) if grid.text(top, i) != ALL_AGES]
    for row in range(top + 1, len(grid.rows)):
        total = float(numbers[row, column])
        if total and not math.isclose(total, numbers[row, parts].sum()):
            yield warning(
                "typed-over-total", grid.at(row, column), total=total, heading=RUNNING_TOTAL
            )
