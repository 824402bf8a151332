"""Reads the rows of headings over the figures as lines of labels, and as captions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.base.labels import AGE, YEAR
from reportgen.read.files.cells import has_share
from reportgen.read.layout.blocks import Block, Caption
from reportgen.read.layout.columns import Column
from reportgen.read.meaning.lines import Line
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import NOT_OURS, VALUE, phrase
from reportgen.read.words.unread import unread


@dataclass(frozen=True, eq=False)
class Header:
    lines: Sequence[Line]
    captions: Sequence[Caption]  # the headings that stand over all the figures


def read_header(block: Block, labels: Sequence[Column], figures: Sequence[Column]) -> Header:
    grid = block.grid
    stacks = [_without_share(block, column) for column in figures]
    depth = len(stacks[0])
    columns = grid.columns[[column.index for column in figures]]
    # The heading that names each column's categories at each level, as "Sex" does above "Male".
    naming = [[_corner(labels, level, depth) for level in range(depth)] for _ in figures]
    lines, captions = [], _corner_captions(block, labels)
    for level in range(depth):
        row = block.header[min(level, len(block.header) - 1)] if block.header else block.body[0]
        for text in filter(None, dict.fromkeys(stack[level] for stack in stacks)):
            under = [i for i, stack in enumerate(stacks) if stack[level] == text]
            if not all(any(stacks[i][level + 1 :]) for i in under):
                continue
            shared = all(s[level] in (text, "") or not any(s[level + 1 :]) for s in stacks)
            shared = (
                shared
                and not naming[under[0]][level]
                and _is_a_caption(text, everywhere=len(under) == len(stacks))
            )
            if shared:
                captions.append(
                    Caption((text,), grid.span([row], [figures[i].index for i in under]))
                )
            if shared or _names_categories(text):
                for i in under:
                    stacks[i][level] = ""
                    if _names_categories(text) or (shared and not vocab.values_named(text)):
                        naming[i][level + 1 :] = [own or text for own in naming[i][level + 1 :]]
        rows = np.full(len(figures), grid.rows[row])
        empty = Line(
            (),
            rows,
            rows,
            columns,
            grid.place,
            across=True,
            last_row=int(grid.rows[block.body[-1]]),
        )
        for heading in dict.fromkeys(names[level] for names in naming):
            own = [
                s[level] if n[level] == heading else "" for s, n in zip(stacks, naming, strict=True)
            ]
            if any(own):
                line = empty.saying([Written(text) for text in own])
                lines.append(replace(line, heading=heading, holds=vocab.heading(heading)))
    return Header(lines, captions)


def _without_share(block: Block, column: Column) -> list[str]:
    """ "n (%)" over "410 (7.6)" heads counts."""
    cells = [block.grid.text(row, column.index) for row in block.body[:5]]
    if not any(map(has_share, cells)):
        return list(column.headings)
    return [
        text.partition("(")[0].strip() or "n"
        if "(" in text and vocab.is_not_a_count(text.partition("(")[2])
        else text
        for text in column.headings
    ]


def _corner(labels: Sequence[Column], level: int, depth: int) -> str:
    """What the cells left of a header row call its labels: "Gender", or "Age \\ Year"."""
    for column in reversed(labels):
        if len(column.headings) != depth:
            continue
        text = column.headings[level]
        runs_on = text[:1].isupper() and column.own_heading[:1].islower()
        if text != column.own_heading and not runs_on:
            if vocab.is_only_a_heading(re.sub(r"\d", "", text)):
                return text
        across = column.own_heading.replace("\\", "/").split("/")[1:]
        if level == depth - 1 and across:
            fathers = column.holds == AGE and vocab.says(across[-1], "father")
            if fathers or vocab.heading(across[-1]) not in (None, column.holds):
                return across[-1].strip()
    return ""


def _corner_captions(block: Block, labels: Sequence[Column]) -> list[Caption]:
    """A title, a year or what is counted may stand over the labels."""
    return [
        Caption((text,), block.grid.at(row, column.index))
        for column in labels
        for row, text in zip(block.header, column.headings, strict=True)
        if text
        and (text != column.own_heading or not column.holds)
        and (
            {VALUE, YEAR} & set(phrase(text).labels)
            or (text != column.own_heading and vocab.says(text, "by"))
        )
        and not (
            text == column.own_heading
            and vocab.names_a_breakdown(text)
            and not vocab.says(text, "by")
        )
    ]


def _names_categories(text: str) -> bool:
    found = phrase(text)
    if found.labels or vocab.heading(text) in ("version", "ignore", "region", "place", "country"):
        return vocab.is_only_a_heading(text) and not found.labels
    return bool(vocab.heading(text) or vocab.names_a_breakdown(text)) and not unread(
        text, is_title=True
    )


def _is_a_caption(text: str, everywhere: bool) -> bool:
    found = phrase(text)
    if found.value == NOT_OURS:
        return everywhere and bool(vocab.values_named(text)) and vocab.says(text, "by")
    if not everywhere and (
        found.labels or unread(text, is_title=False) or vocab.says(text, "live")
    ):
        return False
    return bool(found.rest) or (
        not found.labels and vocab.scale(text) == 1 and not vocab.says(text, "versions")
    )
