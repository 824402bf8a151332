"""Finds the headings of what may be a register, and samples the columns under them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.base.arrays import Codes, Floats
from reportgen.base.labels import AGE, SEX
from reportgen.base.places import Place, column_letters
from reportgen.read.files.cells import as_text, numeral
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid
from reportgen.read.files.lines import Start
from reportgen.read.glossary import column_key
from reportgen.read.registers.amounts import number_in
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import is_a_date
from reportgen.read.words.labels import meaning

SAMPLE_ROWS = 1000
_TITLE_ROWS = 30
NOTHING = ("NULL", "null", "\\N", "N/A", "n/a", "NA", "nan", "None", "-")
_PEOPLE = ("mother", "father", "child", "bystander")


@dataclass(frozen=True, eq=False)
class Column:
    number: int  # in the file, from 0
    heading: str  # no other column has it
    written: tuple[str, ...]  # the labels table may know it by these too
    described: str  # the heading, with whose column it is where only its neighbours say
    place: Place
    grid: Grid
    codes: Codes  # of its first rows

    @property
    def ideas(self) -> words.Heading:
        return words.heading(self.described)

    @property
    def texts(self) -> list[str]:
        return [as_text(self.grid.values[code]) for code in self.codes.tolist()]

    @cached_property
    def numbers(self) -> Floats:
        """NaN where a row has none."""
        found = {text: number_in(text) for text in self.sample}
        return np.array([found.get(text) for text in self.texts], float)

    @property
    def median(self) -> float:
        known = self.numbers[~np.isnan(self.numbers)]
        return float(np.median(known)) if 2 * len(known) > self.sample.total() else np.nan

    @cached_property
    def sample(self) -> Counter[str]:
        """The labels in its first rows, without the empty ones."""
        found = Counter(self.texts)
        for text in ("", *self.written, *vocab.DITTOS, *NOTHING):
            found.pop(text, None)
        return found

    def share(self, test: Callable[[str], object]) -> float:
        """Of its filled cells, those that pass. The commonest labels stand for all."""
        common = self.sample.most_common(100)
        return sum(n for text, n in common if test(text)) / max(sum(n for _, n in common), 1)

    @cached_property
    def is_numeric(self) -> bool:
        return self.share(numeral) > 0.5

    @cached_property
    def has_dates(self) -> bool:
        return self.share(is_a_date) > 0.5

    @cached_property
    def has_sexes(self) -> bool:
        return 1 < len(self.sample) < 9 and self.share(lambda t: meaning(t).dimension == SEX) > 0.8

    @property
    def is_sparse(self) -> bool:
        return 2 * self.sample.total() < len(self.codes)

    @property
    def is_serial(self) -> bool:
        return len(self.codes) > 2 and bool((np.diff(self.numbers) == 1).mean() > 0.6)

    @property
    def variety(self) -> float:
        """1 if no two of its cells are alike."""
        return len(self.sample) / max(self.sample.total(), 1)


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet or a text file, as columns under headings."""

    grid: Grid  # of a text file, only the start
    first: int  # the grid's first row below the headings
    columns: Sequence[Column]
    titles: Sequence[str]
    text: tuple[TextFile, Start] | None = None

    @property
    def place(self) -> Place:
        return self.grid.place

    @property
    def sampled(self) -> int:
        return min(len(self.grid.rows) - self.first, SAMPLE_ROWS)


def under_headings(grid: Grid, is_told: Callable[[str], object], surely: bool) -> Sheet | None:
    """None where there are neither headings that a register could have, nor a column of dates."""
    rows = [grid.texts(row) for row in range(min(len(grid.rows), _TITLE_ROWS + 10))]
    worded = [_is_worded(row) for row in rows]
    widest = max((sum(map(bool, row)) for row in rows), default=0)
    scores = [
        sum(bool(is_told(text) or words.matches(text)) for text in filter(None, row))
        if worded[i] and i + 1 < len(rows)
        else 0
        for i, row in enumerate(rows[:_TITLE_ROWS])
    ]
    full = [i for i, row in enumerate(rows) if sum(map(bool, row)) >= 0.7 * widest]
    dated = [i for i in full if any(is_a_date(t) and not t.isdecimal() for t in rows[i])]
    if max(scores, default=0) > 1:
        best = scores.index(max(scores))
    elif surely or len(dated) > 4 or max(scores, default=0):
        best = next((i for i in full if worded[i] and i < min(dated, default=_TITLE_ROWS)), -1)
    else:
        return None
    if best < 0:
        return _sheet(grid, dated[0], [], rows[: dated[0]]) if dated else None
    start, stop = best, best + 1
    if stop + 1 < len(rows) and worded[stop] and _are_groups(rows[best], rows[stop]):
        stop += 1
    for top in range(start - 1, max(stop - 4, -1), -1):  # up to three rows in all
        if all(worded[top:start]) and _are_groups(rows[top], _below(rows[top + 1 : stop])):
            start = top
    return _sheet(grid, stop, rows[start:stop], rows[:start]) if stop < len(rows) else None


def _is_worded(row: Sequence[str]) -> bool:
    """Whether a row could be headings. A record has a figure, a date or a sex."""
    figures = sum(bool(numeral(text) or is_a_date(text)) for text in row if text[:1].isdigit())
    unsplit = any(max(map(text.count, ";|\t,")) > 3 for text in row if any(map(str.isdigit, text)))
    return not figures and not unsplit and ("M" in row) == ("F" in row)


def _below(rows: Sequence[Sequence[str]]) -> list[str]:
    """Each column's lowest heading."""
    return [next(filter(None, reversed(own)), "") for own in zip(*rows, strict=True)]


def _are_groups(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """As "Mother" is, above "Name" and "Age"."""
    own = [words.heading(text) for text in upper if text]
    known = [h for h in own if h.ideas and not h.unknown]
    spread = len({*filter(None, upper)}) < sum(
        a != "" or b != "" for a, b in zip(upper, lower, strict=True)
    )
    named = any(
        h.has(*_PEOPLE, "date", "sex", "age") and (len(own) > 1 or len(h.ideas) == 1) for h in known
    )
    below = sum(
        bool(words.heading(text).ideas or text in ("M", "F") or meaning(text).dimension == AGE)
        for text in filter(None, lower)
    )
    return spread and named and 2 * len(known) >= len(own) and below > 1


def _sheet(
    grid: Grid, first: int, heads: Sequence[Sequence[str]], above: Sequence[Sequence[str]]
) -> Sheet:
    lower = _below(heads) if heads else [""] * len(grid.columns)
    tiers = [_spread(grid, first - len(heads) + i, own, lower) for i, own in enumerate(heads[:-1])]
    headings = [
        " ".join(dict.fromkeys(filter(None, own))) for own in zip(*tiers, lower, strict=True)
    ]
    prefix = _prefix(headings)
    times = Counter(map(column_key, headings))
    alike = Counter(own[:2] for own in map(words.heading, headings) if own.has("date", "age"))
    columns, owner = [], ""
    for i, (number, text) in enumerate(zip(grid.columns.tolist(), headings, strict=True)):
        letters, again = f"column {column_letters(number)}", times[column_key(text)] > 1
        heading = f"{text}, {letters}" if text and again else text or letters
        twice = text and (again or alike[words.heading(text)[:2]] > 1)
        whose = [person for person in _PEOPLE if words.heading(text).has(person)]
        owner = whose[0].replace("bystander", "informant") if whose else owner
        columns.append(
            Column(
                number - 1,
                heading,
                tuple(dict.fromkeys(filter(None, [heading, text, lower[i]]))),
                f"{owner} {text}" if twice and not whose else text.removeprefix(prefix),
                grid.at(max(first - 1, 0), i),
                grid,
                grid.codes[first : first + SAMPLE_ROWS, i],
            )
        )
    return Sheet(grid, first, columns, [" ".join(filter(None, row)) for row in above])


def _prefix(headings: Sequence[str]) -> str:
    """That of a form or a table, as in "BN - Sex", which says nothing of the column."""
    starts = Counter(found[0] for text in headings if (found := re.match(r"[^\W_]+[\W_]+", text)))
    unknown = (own for own, n in starts.most_common(3) if n > 2 and not words.heading(own).ideas)
    losses = [text for text in headings if words.is_stillbirth(text)]
    harmless = (
        own for own in unknown if all(words.is_stillbirth(t.removeprefix(own)) for t in losses)
    )
    return next((own for own in harmless if words.heading(own).unknown), "")


def _spread(grid: Grid, row: int, upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Each group's name over its columns: those merged with it, or else those up to the next."""
    number = int(grid.rows[row])
    merged = [own for own in grid.look.merged if own.top == number and own.right > own.left]
    spread, group = [], ""
    for column, text, below in zip(grid.columns.tolist(), upper, lower, strict=True):
        inside = not merged or any(own.left < column <= own.right for own in merged)
        spread.append(text or (group if inside else ""))
        group = spread[-1] if below else ""
    return spread
