"""Tells a block's columns of labels from its columns of figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from reportgen.base.labels import AGE, CORE, MONTH, PLACES, TABLE_OF, TOTAL, WITHIN_YEAR, YEAR, fold
from reportgen.read.files.cells import Kind, as_text
from reportgen.read.glossary import EXCLUDE, IGNORE, Glossary
from reportgen.read.layout.blocks import Block
from reportgen.read.tabulation import joint_codes
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import are_day_numbers
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, dimension_name, meaning, phrase
from reportgen.read.words.periods import years_in_full

_TWO_FIGURES = re.compile(r"\d[\d,.]* / \d[\d,.]*")
_SAMPLE = 1000  # rows that are enough to tell what a column holds
_CODE_LIKE = re.compile(r"[A-Z_]{1,12}|[\w.:()$-]*\d[\w.:()$-]*|[a-z]*[A-Z]\w*[A-Z]\w*")


class Use(Enum):
    LABELS = auto()
    FIGURES = auto()
    REMARKS = auto()  # notes, flags and sources
    CODES = auto()  # of the labels in another column
    REPEAT = auto()  # of another column, or the numbers of the rows
    EMPTY = auto()
    IGNORED = auto()  # as the labels table says


@dataclass(frozen=True)
class Column:
    index: int
    headings: tuple[str, ...]  # one for each header row
    use: Use
    holds: str | None = None  # for labels: the dimension that the heading names
    told: bool = False
    codes_of: int | None = None

    @property
    def heading(self) -> str:
        return " ".join(dict.fromkeys(filter(None, self.headings)))

    @property
    def own_heading(self) -> str:
        return next((text for text in reversed(self.headings) if text), "")


class _Cells(NamedTuple):
    """A sample of a column."""

    numbers: list[str]
    texts: list[str]
    marks: list[str]


def those(columns: Sequence[Column], *uses: Use) -> list[Column]:
    return [column for column in columns if column.use in uses]


def lay_out(block: Block, glossary: Glossary) -> list[Column]:
    grid, rows = block.grid, list(block.body[:: 1 + len(block.body) // _SAMPLE])
    rows = [row for row in rows if np.count_nonzero(grid.codes[row, block.columns]) > 1] or rows
    in_body = np.asarray(block.body)
    columns: list[Column] = []
    for index in block.columns:
        column = Column(index, tuple(grid.text(row, index) for row in block.header), Use.FIGURES)
        if told := _as_told(column, glossary):
            column = told
        elif not grid.codes[in_body, index].any() and not phrase(column.own_heading).labels:
            column = replace(column, use=Use.EMPTY)
        elif _is_under_the_last_heading(block, columns, index):
            column = replace(column, use=Use.LABELS)
        elif _repeats_labels(block, rows, columns, index):
            column = replace(column, use=Use.REPEAT)
        else:
            column = _by_its_cells(column, _sample(block, rows, index), columns, block)
        columns.append(column)
    return _without_codes(block, _with_numbered_labels(block, columns))


def _sample(block: Block, rows: list[int], index: int) -> _Cells:
    texts = [block.grid.text(row, index) for row in rows]
    cells = list(zip(texts, block.grid.kinds[rows, index].tolist(), strict=True))
    kinds = (Kind.NUMBER, Kind.TEXT, Kind.MARK)
    return _Cells(*([text for text, own in cells if own == kind] for kind in kinds))


def _as_told(column: Column, glossary: Glossary) -> Column | None:
    means = glossary.column(column.own_heading) or glossary.column(column.heading)
    if not means:
        return None
    if fold(means) in (IGNORE, EXCLUDE):
        return replace(column, use=Use.IGNORED, told=True)
    if means in TABLE_OF or not (phrase(means).rest or vocab.heading(means)):
        return replace(column, headings=(*[""] * (len(column.headings) - 1), means), told=True)
    exact = vocab.is_only_a_heading(means) and vocab.heading(means)
    return replace(column, use=Use.LABELS, holds=exact or dimension_name(means), told=True)


def _is_under_the_last_heading(block: Block, before: list[Column], index: int) -> bool:
    """A heading of labels that is merged over two columns has codes or more labels in the second."""
    if not block.header or not before or before[-1].use != Use.LABELS or not before[-1].holds:
        return False
    grid = block.grid
    row, left, own = grid.rows[block.header[-1]], *grid.columns[[before[-1].index, index]]
    return any(
        s.left == left and own <= s.right and s.top <= row <= s.bottom
        for s in grid.look.merged[:200]
    )


def _repeats_labels(block: Block, rows: list[int], before: list[Column], index: int) -> bool:
    """Wide tables print their labels again on each page."""
    if not those(before, Use.FIGURES):
        return False
    codes = block.grid.codes[rows]
    heading = " ".join(block.grid.text(row, index) for row in block.header)
    labels = (block.grid.kinds[rows, index] == Kind.TEXT).any() or vocab.is_only_a_heading(heading)
    return bool(labels) and any(
        (codes[:, c.index] == codes[:, index]).mean() > 0.8 for c in those(before, Use.LABELS)
    )


def _by_its_cells(column: Column, cells: _Cells, before: list[Column], block: Block) -> Column:
    own = column.own_heading
    holds = _down_the_side(own, cells) or vocab.heading(own) or vocab.heading(column.heading)
    if own == "x" and not those(before, Use.FIGURES):
        return replace(column, use=Use.LABELS, holds=AGE)
    last = column.index == block.columns[-1]
    return replace(
        column, use=_use(own, holds, cells, before, last, bool(block.header)), holds=holds
    )


def _down_the_side(corner: str, cells: _Cells) -> str | None:
    """A corner such as "Mother \\ Father" names the rows first, and the columns second."""
    down, parted, _ = corner.replace(" / ", "\\").partition("\\")
    ages = parted and sum(meaning(t).dimension == AGE for t in cells.texts) > len(cells.texts) / 2
    if ages and vocab.says(down, "father"):
        return "father_age"
    return AGE if ages and vocab.says(down, "mother") else vocab.heading(down)


def _use(
    own: str, holds: str | None, cells: _Cells, before: list[Column], last: bool, headed: bool
) -> Use:
    found = phrase(own)
    after_labels, after_figures = (bool(those(before, use)) for use in (Use.LABELS, Use.FIGURES))
    names_values = bool(own) and not found.rest and bool(found.labels or not holds)
    numbers, texts, marks = cells
    if after_figures and found.value == NOT_OURS and not holds:
        return Use.FIGURES
    if numbers and (vocab.words(own) in ("freq", "frequency") or vocab.after(own, "pivot")):
        return Use.FIGURES
    if holds in ("ignore", "id") and not (
        numbers and (found.value or (holds == "id" and last and not after_figures))
    ):
        return Use.REMARKS
    if after_figures and not numbers and not names_values and holds is None:
        if all(len(text) < 3 for text in (*texts, *marks)):
            return Use.REMARKS  # flags beside the figures
    if after_labels and len(texts) > 2 and all(map(_TWO_FIGURES.fullmatch, texts)):
        return Use.REMARKS
    one_word = len(texts) > 2 and len(set(texts)) == 1 and not numbers
    if one_word and vocab.heading(texts[0]) == holds == YEAR and not re.search(r"\d", texts[0]):
        return Use.REPEAT  # "Year" in every row, beside the years
    if len(texts) > len(numbers):
        labelled = sum(meaning(text).dimension != FREE for text in texts) > len(texts) / 2
        leading = not after_figures and not after_labels and not last
        if not names_values or labelled or leading:
            return Use.LABELS
        # A long table may head its labels "Value" or "Persons"; its figures come further right.
        return Use.FIGURES if numbers or found.value or (last and not after_figures) else Use.LABELS
    if _says_code(own) and not last:
        return Use.LABELS
    if holds and not names_values and found.value is None:
        # "In the province", after the provinces and their figures, heads more figures.
        varied = holds in PLACES and len(set(numbers)) > 0.8 * len(numbers)
        again = after_figures and holds not in CORE
        again = again and (varied or any(c.holds == holds for c in before))
        exact = vocab.is_only_a_heading(own) and not again
        dated = holds == YEAR and vocab.mentions(own, ("date",)) and are_day_numbers(numbers)
        if (dated or _fits(holds, numbers)) and (exact or not after_figures):
            wide = holds not in (YEAR, AGE) and not exact
            return (
                Use.FIGURES
                if (wide and after_labels) or (last and not after_figures)
                else Use.LABELS
            )
    if not after_figures and not last and (not names_values or _is_a_corner(own)):
        if _fits(YEAR, numbers) and (not own or not after_labels):
            return Use.LABELS
        totalled = any(meaning(text) == (ANY, TOTAL) for text in texts)
        if totalled or (not after_labels and vocab.names_a_breakdown(own)):
            return Use.LABELS
        if not after_labels and (_is_a_corner(own) or (not own and headed)):
            return Use.LABELS
        if not own and not after_labels and numbers[:3] == ["0", "1", "2"]:
            return Use.LABELS if texts or _fits(AGE, numbers[80:]) else Use.REPEAT
    return Use.FIGURES


def _is_a_corner(heading: str) -> bool:
    return vocab.words(heading) in vocab.WORDS["corner"]


def _fits(dimension: str, numbers: list[str]) -> bool:
    if dimension in WITHIN_YEAR:
        return all(
            re.fullmatch(r"\d\d?|(19|20)\d\d\W?\d{0,4}|\d\d?\W\d{4}|\d{5}", n) for n in numbers
        )
    if dimension not in (YEAR, AGE):
        return True
    fitting = (YEAR, MONTH) if dimension == YEAR else (AGE,)
    found = [meaning(text, dimension).dimension in fitting for text in years_in_full(numbers)]
    coded = dimension == YEAR and all(re.fullmatch(r"(19|20)\d\d(0\d|1[0-2])", n) for n in numbers)
    return sum(found) > len(numbers) / 2 or (coded and bool(numbers))


def _with_numbered_labels(block: Block, columns: list[Column]) -> list[Column]:
    """In a long table, numbers under an unknown heading are labels if the rows need them."""
    figures = those(columns, Use.FIGURES)
    unknown = [c for c in figures if phrase(c.heading).rest and phrase(c.heading).value is None]
    named = [c for c in figures if c not in unknown and phrase(c.heading).value != "other"]
    if len(named) != 1 or set(phrase(named[0].heading).labels) - {"value", "any"}:
        return columns
    codes, found = block.grid.codes[block.body], list(columns)
    for column in (c for c in unknown if c.index < named[0].index):
        labels = those(found, Use.LABELS)
        rows = joint_codes([codes[:, c.index].astype(np.int64) for c in labels], len(codes))
        among_labels = any(c.index > column.index for c in labels)
        repeating = len(np.unique(codes[:, column.index])) < len(codes) / 2
        if rows.max() + 1 < len(codes) or (among_labels and repeating):
            found[found.index(column)] = replace(column, use=Use.LABELS)
    return found


def _without_codes(block: Block, columns: list[Column]) -> list[Column]:
    """Where codes have their labels beside them, the labels are read."""
    codes = block.grid.codes[block.body]
    found = {column.index: column for column in columns}
    for index in [column.index for column in those(columns, Use.LABELS) if not column.told]:
        column = found[index]
        others = [c for c in those([*found.values()], Use.LABELS) if c.index != index]
        own = codes[:, index]
        repeats = any(
            o.index < index
            and column.holds in (None, o.holds)
            and (codes[:, o.index] == own)[own > 0].mean() > 0.9
            for o in others
            if own.any()
        )
        if repeats or (others and not column.heading and _counts_rows(block, column)):
            found[index] = replace(column, use=Use.REPEAT)
            continue
        if any(_gives_levels(block, column, other) for other in others):
            found[index] = replace(column, use=Use.REMARKS)
            continue
        near = sorted(others, key=lambda other: (abs(other.index - index), -other.index))
        if label := next((o for o in near if _codes(block, column, o)), None):
            found[index] = replace(column, use=Use.CODES, codes_of=label.index)
            found[label.index] = replace(label, holds=label.holds or column.holds)
    return list(found.values())


def _gives_levels(block: Block, column: Column, places: Column) -> bool:
    """Whether a column only says of each place that it is a county or a district."""
    if vocab.words(column.heading) not in vocab.WORDS["levels"]:
        return False
    codes = block.grid.codes[block.body][:, [column.index, places.index]]
    levels, names = (np.unique(own) for own in codes.T)
    texts = [as_text(block.grid.values[code]) for code in levels[:20].tolist()]
    kinds = sum(vocab.heading(text) in PLACES or bool(_CODE_LIKE.fullmatch(text)) for text in texts)
    of_each = len(levels) < len(names) == len(np.unique(codes, axis=0))
    return of_each and len(levels) > 1 and kinds > len(levels) / 2


def _codes(block: Block, column: Column, labels: Column) -> bool:
    """Whether one column holds the codes of another's labels."""
    said = [_says_code(c.heading) for c in (column, labels)]
    if said[1] or not (said[0] or abs(labels.index - column.index) == 1):
        return False
    if not said[0] and column.holds not in (None, labels.holds):
        if column.holds in CORE or (
            labels.holds and {column.holds, labels.holds} - {"place", "country", "region"}
        ):
            return False
    own, theirs = (block.grid.codes[block.body, c.index].astype(np.int64) for c in (column, labels))
    if np.count_nonzero(theirs) < np.count_nonzero(own) / 2:
        return False
    own, theirs = own[theirs > 0], theirs[theirs > 0]
    pairs, names = len(np.unique(theirs << 32 | own)), np.unique(theirs)
    if said[0] or pairs != len(names):
        return pairs == len(names)
    values = block.grid.values
    coded = [
        all(
            isinstance(v := values[code], float) or _CODE_LIKE.fullmatch(str(v))
            for code in found
            if code
        )
        for found in (np.unique(own), names)
    ]
    related = labels.holds and (column.holds == labels.holds or labels.index > column.index)
    alike = len(names) > 1 or related or fold(column.heading)[:3] == fold(labels.heading)[:3]
    return pairs == len(np.unique(own)) and coded == [True, False] and bool(alike)


def _says_code(heading: str) -> bool:
    return vocab.says(vocab.without(vocab.spaced(heading), vocab.HEADINGS["multiplier"]), "code")


def _counts_rows(block: Block, column: Column) -> bool:
    texts = [block.grid.text(row, column.index) for row in block.body[:_SAMPLE]]
    return texts[0] in ("0", "1") and texts == [str(int(texts[0]) + i) for i in range(len(texts))]
