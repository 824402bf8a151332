"""The parts of the short template that guide the clerk, and are no data."""

from dataclasses import replace

import numpy as np

from reportgen.base.forms import EXAMPLE_YEAR, RUNNING_TOTAL
from reportgen.read.files.grid import Grid

_TOP = 6  # rows, among which the guides and the headings stand


def without_guides(grid: Grid) -> Grid:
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
    rows &= grid.codes[:, columns].any(axis=1)
    kept = np.ix_(rows, columns)
    return replace(
        grid,
        codes=grid.codes[kept],
        indents=grid.indents[kept],
        rows=grid.rows[rows],
        columns=grid.columns[columns],
    )
