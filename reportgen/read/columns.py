"""Step 2: tells a block's columns of labels from its columns of figures."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reportgen.base.labels import AGE, TABLE_OF, YEAR, fold
from reportgen.read import vocabulary as vocab
from reportgen.read.blocks import Block
from reportgen.read.glossary import IGNORE, Glossary
from reportgen.read.grid import Kind
from reportgen.read.meanings import FREE, VALUE, dimension_name, meaning, phrase

_SAMPLE = 1000  # rows that are enough to tell what a column holds


@dataclass
class Column:
    index: int
    headings: list[str]  # one for each header row
    holds: str | None = None  # for labels: the dimension that the heading names
    given: bool = False  # by the labels table

    @property
    def heading(self) -> str:
        return " ".join(dict.fromkeys(filter(None, self.headings)))


@dataclass
class Layout:
    labels: list[Column] = field(default_factory=list)
    figures: list[Column] = field(default_factory=list)
    left_out: list[Column] = field(default_factory=list)


def lay_out(block: Block, glossary: Glossary) -> Layout:
    layout = Layout()
    grid, rows = block.grid, block.body[:: 1 + len(block.body) // _SAMPLE]
    rows = [row for row in rows if np.count_nonzero(grid.codes[row, block.columns]) > 1] or rows
    for index in block.columns:
        column = Column(index, [grid.text(row, index) for row in block.header])
        cells = [(grid.text(r, index), grid.kinds[r, index]) for r in rows if grid.codes[r, index]]
        if layout.figures and _repeats_labels(block, rows, layout, index):
            continue
        getattr(layout, _role(column, cells, layout, block, glossary)).append(column)
    _drop_repeats(block, layout)
    _spread_headings(block, layout.figures)
    return layout


def _repeats_labels(block: Block, rows: list[int], layout: Layout, index: int) -> bool:
    """Wide tables print their labels again on each page."""
    codes = block.grid.codes[rows]
    texts = (block.grid.kinds[rows, index] == Kind.TEXT).any()
    return bool(texts) and any(
        (codes[:, c.index] == codes[:, index]).mean() > 0.8 for c in layout.labels
    )


def _role(
    column: Column, cells: list[tuple[str, int]], layout: Layout, block: Block, glossary: Glossary
) -> str:
    own = next((text for text in reversed(column.headings) if text), "")
    if means := glossary.column(own) or glossary.column(column.heading):
        if fold(means) == IGNORE:
            return "left_out"
        if means in TABLE_OF or not (phrase(means).rest or vocab.heading(means)):
            column.headings = [*[""] * (len(column.headings) - 1), means]
            return "figures"
        exact = vocab.is_only_a_heading(means) and vocab.heading(means)
        column.holds, column.given = exact or dimension_name(means), True
        return "labels"
    column.holds = vocab.heading(own) or vocab.heading(column.heading)
    found = phrase(own)
    names_values = bool(own) and not found.rest and bool(found.labels or not column.holds)
    numbers = [text for text, kind in cells if kind == Kind.NUMBER]
    texts = [text for text, kind in cells if kind == Kind.TEXT]
    if own == "x" and not layout.figures:
        column.holds = AGE
        return "labels"
    if vocab.words(own) in ("freq", "frequency") and numbers:
        return "figures"
    if column.holds in ("ignore", "id") or (not cells and not names_values and not layout.figures):
        return "left_out"
    if layout.figures and not numbers and not names_values and column.holds is None:
        if all(len(text) < 3 for text, _ in cells):
            return "left_out"  # flags beside the figures
    if len(texts) > len(numbers):
        labelled = sum(meaning(text).dimension != FREE for text in texts) > len(texts) / 2
        leading = not layout.figures and not layout.labels and column.index != block.columns[-1]
        if not names_values or labelled or leading:
            return "labels"
        # A long table may head its labels "Value" or "Persons"; its figures come further right.
        return "figures" if numbers or VALUE in found.labels or not layout.figures else "labels"
    if vocab.says(own, "code"):
        return "labels"
    if column.holds and not names_values and found.labels.get(VALUE) is None:
        if _fits(column.holds, numbers) and (vocab.is_only_a_heading(own) or not layout.figures):
            wide = column.holds not in (YEAR, AGE) and not vocab.is_only_a_heading(own)
            return "figures" if wide and layout.labels else "labels"
    if not layout.figures and not names_values and column.index != block.columns[-1]:
        if _fits(YEAR, numbers) and (not own or not layout.labels):
            return "labels"
        if not own and not layout.labels and numbers[:3] == ["0", "1", "2"]:
            return (
                "left_out"
                if len(numbers) == len(cells) and not _fits(AGE, numbers[80:])
                else "labels"
            )
        if not own and not layout.labels and block.header:
            return "labels"
    return "figures"


def _fits(dimension: str, numbers: list[str]) -> bool:
    if dimension in (YEAR, AGE):
        return (
            sum(meaning(text, dimension).dimension == dimension for text in numbers)
            > len(numbers) / 2
        )
    return True


def _drop_repeats(block: Block, layout: Layout) -> None:
    """Leaves out codes beside their labels, row numbers, and labels repeated in a wide table."""
    codes = block.grid.codes[block.body]
    plain = [column for column in layout.labels if not vocab.says(column.heading, "code")]
    for column in list(layout.labels):
        own = codes[:, column.index]
        others = [other for other in layout.labels if other is not column]
        repeat = any(
            o.index < column.index and (codes[:, o.index] == own)[own > 0].mean() > 0.9
            for o in others
            if own.any()
        )
        code = column not in plain and any(_determines(codes[:, o.index], own) for o in plain)
        numbered = not column.heading and others and _counts_rows(block, column)
        if (
            (repeat and not column.holds)
            or (repeat and column.holds in [o.holds for o in others])
            or code
            or numbered
        ):
            layout.labels.remove(column)
            layout.left_out.append(column)


def _determines(labels: NDArray[np.int32], codes: NDArray[np.int32]) -> bool:
    pairs = np.unique(labels.astype(np.int64) << 32 | codes)
    return len(pairs) == len(np.unique(labels))


def _counts_rows(block: Block, column: Column) -> bool:
    texts = [block.grid.text(row, column.index) for row in block.body[:_SAMPLE]]
    return texts[0] in ("0", "1") and texts == [str(int(texts[0]) + i) for i in range(len(texts))]


def _spread_headings(block: Block, figures: list[Column]) -> None:
    """Carries a heading that was written once over all the columns under it."""
    grid = block.grid
    for level, row in reversed(list(enumerate(block.header))):
        spans = [(a, z) for top, a, _, z in grid.merged if top == grid.rows[row] and z > a]
        lower = [tuple(column.headings[level + 1 :]) for column in figures]
        if spans:
            for column in figures:
                for left, right in spans:
                    if left < grid.columns[column.index] <= right and left in grid.columns:
                        column.headings[level] = grid.text(row, list(grid.columns).index(left))
        elif groups := _repeating(lower, [column.headings[level] for column in figures]):
            for column, text in zip(figures, groups, strict=True):
                column.headings[level] = text
        else:
            for before, column in pairwise(figures):
                spanning = any(before.headings[level + 1 :]) and any(column.headings[level + 1 :])
                if spanning and not column.headings[level]:
                    column.headings[level] = before.headings[level]


def _repeating(lower: list[tuple[str, ...]], upper: list[str]) -> list[str] | None:
    """Upper headings by group, where the lower ones repeat: they may be centred over the group."""
    size = len(set(lower))
    if size < 2 or lower != lower[:size] * (len(lower) // size):
        return None
    groups = [list(filter(None, upper[i : i + size])) for i in range(0, len(upper), size)]
    if len(groups) < 2 or any(len(group) != 1 for group in groups):
        return None
    return [group[0] for group in groups for _ in range(size)]
