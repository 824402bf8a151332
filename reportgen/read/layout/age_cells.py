"""Puts together an age group that is spread over cells, as in "15 | - | 20" or "from | to"."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from reportgen.base.labels import AGE
from reportgen.read.files.cells import Kind, as_text
from reportgen.read.files.grid import Grid
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import parse_age

_HEADINGS_WITHIN = 15  # rows
_SAMPLE = 40


def with_ages_joined(grid: Grid) -> Grid:
    for row, column in np.argwhere(grid.kinds[:_HEADINGS_WITHIN, :8] == Kind.TEXT).tolist():
        for width in (3, 2) if vocab.heading(grid.text(row, column)) == AGE else ():
            columns = list(range(column, column + width))
            if columns[-1] + 1 < len(grid.columns) and _are_bounds(grid, row, columns):
                return _joined(grid, row, columns)
    return grid


def _text(cells: list[str]) -> str:
    given = [text for text in cells if text]
    if cells[0].isdecimal() and len(given) == 1 and len(cells[0]) < 4:
        return f"{given[0]}+"
    return ("-" if all(map(str.isdecimal, given)) else " ").join(given)


def _are_bounds(grid: Grid, row: int, columns: list[int]) -> bool:
    """Each group must start where the last one ends, which counts beside ages would not."""
    if any(text and vocab.heading(text) != AGE for text in grid.texts(row, columns)):
        return False
    rows = range(row + 1, min(row + _SAMPLE, len(grid.rows)))
    cells = [grid.texts(own, columns) for own in rows if grid.codes[own, columns[-1]]]
    ages = [age for own in cells if (age := parse_age(_text(own))) and age.width > 1]
    following = sum(a.end - b.start in (0, 1) for a, b in pairwise(dict.fromkeys(ages)))
    numbered = sum(own[0].isdecimal() for own in cells)
    return following > 3 and min(len(ages), numbered) > 0.7 * len(cells)


def _joined(grid: Grid, top: int, columns: list[int]) -> Grid:
    """Down to the headings of the next table."""
    figures = np.flatnonzero((grid.kinds[top:, columns[-1] + 1 :] == Kind.NUMBER).any(axis=1))
    texts = np.flatnonzero((grid.kinds[top:, columns[-1] + 1 :] == Kind.TEXT).any(axis=1))
    later = np.setdiff1d(texts[texts > figures.min(initial=len(grid.rows))], figures)
    rows = slice(top, top + int(later.min(initial=len(grid.rows))))
    distinct, which = np.unique(grid.codes[rows, columns], axis=0, return_inverse=True)
    labels = [_text([as_text(grid.values[code]) for code in own]) for own in distinct.tolist()]
    numbered = {value: code for code, value in enumerate(grid.values)}
    own = np.array([numbered.setdefault(label, len(numbered)) for label in labels])
    codes = grid.codes.copy()
    codes[rows, columns] = 0
    codes[rows, columns[0]] = own[which.ravel()]
    return replace(grid, codes=codes, values=list(numbered))
