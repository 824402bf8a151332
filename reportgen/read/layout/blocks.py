"""Finds the blocks of a grid, each with its captions, header rows, body and notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reportgen.base.places import Place
from reportgen.read.files.grid import Grid
from reportgen.read.layout.panels import side_by_side
from reportgen.read.layout.scanning import Rows, Scanner
from reportgen.read.words import vocabulary as vocab


class Caption(NamedTuple):
    """A row of text above or below a table."""

    cells: tuple[str, ...]
    place: Place

    @property
    def text(self) -> str:
        return " ".join(self.cells)


@dataclass(frozen=True, eq=False)
class Block:
    grid: Grid
    columns: Sequence[int]
    header: Sequence[int]
    body: Sequence[int]
    captions: Sequence[Caption]  # the text between the block before and this one
    notes: Sequence[Caption]
    title: Sequence[Caption] = ()  # the captions of earlier blocks that reach this one too

    @property
    def place(self) -> Place:
        return self.grid.span([(self.header or self.body)[0], self.body[-1]], self.columns)


def find_blocks(grid: Grid) -> list[Block]:
    blocks: list[Block] = []
    for block in _blocks(grid, range(len(grid.rows)), range(len(grid.columns))):
        blocks.append(replace(block, title=_title(block, blocks[-1]) if blocks else ()))
    closing = blocks[-1].notes if blocks else ()
    return [replace(block, notes=[*dict.fromkeys([*block.notes, *closing])]) for block in blocks]


def _blocks(grid: Grid, rows: range, columns: Sequence[int]) -> Iterator[Block]:
    """Tables may stand side by side all down a sheet, or only in one part of it."""
    for panel in side_by_side(grid, rows, columns):
        found = Scanner(grid, rows, panel).scan()
        for own in found:
            reach = range([*own.captions, *own.header, *own.body][0], own.body[-1] + 1)
            if len(found) > 1 and len(side_by_side(grid, reach, panel)) > 1:
                yield from _blocks(grid, reach, panel)
            else:
                yield _block(grid, panel, own)


def _block(grid: Grid, panel: Sequence[int], rows: Rows) -> Block:
    def caption(row: int) -> Caption:
        columns = [column for column in panel if grid.codes[row, column]]
        return Caption(tuple(grid.texts(row, columns)), grid.span([row], columns))

    own = np.array([*rows.header, *rows.body])
    columns = [column for column in panel if grid.codes[own, column].any()]
    captions, notes = [*map(caption, rows.captions)], [*map(caption, rows.notes)]
    return Block(grid, columns, rows.header, rows.body, captions, notes)


def _title(block: Block, before: Block) -> list[Caption]:
    """A title reaches down to the next title. A caption such as "Males" reaches only the next caption."""
    titled = _is_titled(block.captions)
    earlier = [*before.title, *before.captions]
    if block.captions and before.captions and not _is_titled(before.captions[-1:]):
        if before.title or len(before.captions) > 1 or not titled:
            earlier.pop()
    return [caption for caption in earlier if not (titled and _is_titled([caption]))][:20]


def _is_titled(captions: Sequence[Caption]) -> bool:
    return any(vocab.values_named(caption.text) for caption in captions)
