"""Gives each column of figures all the headings that stand over it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.read.layout.blocks import Block
from reportgen.read.layout.columns import Column
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import is_split_label, phrase

Stack = list[str]  # a column's headings, from the top


def with_all_headings(block: Block, figures: Sequence[Column]) -> list[Column]:
    stacks = [_joined(list(column.headings)) for column in figures]
    if _hang_on_neighbours(stacks):
        stacks = _from_neighbours(stacks)
    else:
        for level in reversed(range(len(block.header))):
            for stack, text in zip(stacks, _spread(block, figures, stacks, level), strict=True):
                stack[level] = text
    return [replace(c, headings=tuple(stack)) for c, stack in zip(figures, stacks, strict=True)]


def _joined(stack: Stack) -> Stack:
    """A heading that is split over rows, as "Never" above "married" is, stands in the lowest."""
    for upper, lower in reversed(list(pairwise(range(len(stack))))):
        below = next((i for i in range(lower, len(stack)) if stack[i]), None)
        if below is None or (below != lower and not stack[upper]):
            continue
        runs_on = stack[upper].endswith("-") or vocab.words(stack[upper]).endswith(
            (" of", " to", " by", " de")
        )
        if is_split_label(stack[upper], stack[below]) or (runs_on and below == lower):
            stack[upper], stack[below] = "", f"{stack[upper]} {stack[below]}"
    return stack


def _spread(block: Block, figures: Sequence[Column], stacks: list[Stack], level: int) -> list[str]:
    """A heading that was written once reaches over all the columns under it."""
    grid, row = block.grid, block.header[level]
    texts = [stack[level] for stack in stacks]
    starts = {int(number): index for index, number in enumerate(grid.columns)}
    spans = [s for s in grid.look.merged if s.top == grid.rows[row] and s.right > s.left]
    if spans := [span for span in spans if span.left <= grid.columns[figures[-1].index]]:
        for i, column in enumerate(figures):
            for span in spans:
                if span.left < grid.columns[column.index] <= span.right and span.left in starts:
                    texts[i] = grid.text(row, starts[span.left])
        return texts
    lower = [tuple(stack[level + 1 :]) for stack in stacks]
    if groups := _over_repeats(lower, texts):
        return groups
    for i in range(1, len(texts)):
        if not texts[i] and any(lower[i - 1]) and any(lower[i]):
            texts[i] = texts[i - 1]
    return texts


def _over_repeats(lower: list[tuple[str, ...]], upper: list[str]) -> list[str] | None:
    """Upper headings by group, where the lower ones repeat: they may be centred over the group."""
    size = len(set(lower))
    if size < 2 or lower != lower[:size] * (len(lower) // size):
        return None
    groups = [list(filter(None, upper[i : i + size])) for i in range(0, len(upper), size)]
    if len(groups) < 2 or any(len(group) != 1 for group in groups):
        return None
    return [group[0] for group in groups for _ in range(size)]


def _text(stack: Stack) -> str:
    return " ".join(filter(None, stack))


def _hang_on_neighbours(stacks: list[Stack]) -> bool:
    """Whether the headings run as in "Married, Male, Female, Widowed, Male, Female"."""
    texts = [_text(stack) for stack in stacks]
    times = Counter(texts)
    repeated = [text for text in times if times[text] > 1]
    heads = [stack for stack in stacks if times[_text(stack)] == 1]
    if not repeated or {times[text] for text in repeated} != {len(heads)} or not all(repeated):
        return False
    if not all(phrase(text).labels and not phrase(text).rest for text in repeated):
        return False
    # A head that is "2020" over "Total" is no head: its upper heading is to be spread.
    lowest = [next(filter(None, reversed(stack)), "") for stack in heads]
    return len(set(lowest)) == len(lowest)


def _from_neighbours(stacks: list[Stack]) -> list[Stack]:
    texts = [_text(stack) for stack in stacks]
    heads = [i for i, text in enumerate(texts) if texts.count(text) == 1]
    found = []
    for i, text in enumerate(texts):
        before = [head for head in heads if head <= i]
        head = before[-1] if heads[0] == 0 else next((h for h in heads if h >= i), heads[-1])
        found.append([texts[head], "" if head == i else text])
    return found
