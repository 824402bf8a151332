"""Enough of a table's cells to show it to a person, kept when its grid is let go."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.read.files.grid import Grid
from reportgen.read.layout.blocks import Block

_FIRST_ROWS, _LAST_ROWS, _COLUMNS = 55, 5, 40


@dataclass(frozen=True)
class Excerpt:
    block: Block  # on a grid of its own cells alone
    more_rows: int
    more_columns: int


def excerpt_of(block: Block) -> Excerpt:
    """The last rows are kept too, since a total often stands there."""
    body, grid = block.body, block.grid
    if len(body) > _FIRST_ROWS + _LAST_ROWS:
        body = [*body[:_FIRST_ROWS], *body[-_LAST_ROWS:]]
    rows, columns = [*block.header, *body], [*block.columns[:_COLUMNS]]
    cells = np.ix_(rows, columns)
    used = np.union1d([0], grid.codes[cells])  # the empty cell keeps the code 0
    own = Grid(
        grid.place,
        np.searchsorted(used, grid.codes[cells]).astype(np.int32),
        [grid.values[code] for code in used.tolist()],
        grid.indents[cells],
        grid.rows[rows],
        grid.columns[columns],
        look=grid.look,
    )
    top = len(block.header)
    cut = replace(
        block, grid=own, columns=range(len(columns)), header=range(top), body=range(top, len(rows))
    )
    return Excerpt(cut, len(block.body) - len(body), len(block.columns) - len(columns))
