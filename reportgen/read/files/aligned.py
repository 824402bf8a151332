"""Text whose columns are lined up with spaces, as Stata and the fertility databases print it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.read.files.cells import Kind, Value, kind_of
from reportgen.read.files.grid import Rows

_RULE = re.compile(r"[-=_+|!:\s\u2500-\u257f]*")
_BAR = re.compile("[|\u2502]")
_FIELD = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"\S+")
_YEAR = re.compile(r"(19|20)\d\d")
_MARGIN = 8  # spaces, beyond which a line starts over the figures
_GROUPED = re.compile(r"(?<=\d),(?=\d)")


class _Field(NamedTuple):
    start: int
    end: int
    text: str


def is_aligned(sample: str) -> bool:
    """Whether more lines are columns parted by spaces than by any separator."""
    if re.search(r"^[ +]*-{3,}\+-{3,}", sample, re.M):
        return True
    lines = [line for line in sample.splitlines()[:300] if not _RULE.fullmatch(line)]
    spaced = sum(map(_ends_in_a_column, lines))
    delimited = sum(
        bool(re.search('[\t;|,"]', line)) for line in lines if not _ends_in_a_column(line)
    )
    return spaced > max(delimited, 1)


def _ends_in_a_column(line: str) -> bool:
    """A comma between digits is part of a figure, if a run of spaces parts the columns."""
    words = line.split()
    plain = _GROUPED.sub("", line) if re.search(r"\S {2,}\S+\s*$", line) else line
    return len(words) > 1 and _is_figure(words[-1]) and not re.search('[\t;|,"]', plain)


def _is_figure(text: str) -> bool:
    return kind_of(text) in (Kind.NUMBER, Kind.MARK)


def aligned_rows(text: str) -> Rows:
    lines = [
        "" if _RULE.fullmatch(line) else _BAR.sub("\0", line.expandtabs())
        for line in text.splitlines()
    ]
    lined_up = any(re.search(r"\S {2,}\S|\0", line) for line in lines)
    fields = [_fields(line, _FIELD if lined_up else _WORD) for line in lines]
    for part in _tables(fields):
        columns = _columns([fields[n] for n in part])
        for n in part:
            if lined_up and fields[n]:
                yield n + 1, _placed(fields[n], columns, lines[n])
            else:
                yield n + 1, lines[n].split() if len(fields[n]) == len(columns) else [lines[n]]


def _fields(line: str, pattern: re.Pattern[str]) -> list[_Field]:
    found = []
    for part in re.finditer("[^\0]+", line):
        for match in pattern.finditer(line, part.start(), part.end()):
            found.append(_Field(match.start(), match.end(), match[0]))
    return found


def _has_figures(fields: Sequence[_Field]) -> bool:
    if len(fields) < 2 or not _is_figure(fields[-1].text):
        return False
    return fields[0].start <= _MARGIN or not all(_YEAR.fullmatch(own.text) for own in fields)


def _tables(lines: Sequence[Sequence[_Field]]) -> Iterator[range]:
    """Each table has columns of its own. Another starts at the text before the next headings."""
    start, after_figures = 0, 0
    for n, fields in enumerate(lines):
        if _has_figures(fields):
            after_figures = n + 1
        elif len(fields) > 1 and after_figures > start:
            yield range(start, after_figures)
            start = after_figures
    yield range(start, len(lines))


def _columns(lines: Sequence[Sequence[_Field]]) -> list[tuple[int, int]]:
    """Where each column starts and ends, from the rows of figures that have the most cells."""
    rows = [fields for fields in lines if _has_figures(fields)]
    widths = Counter(map(len, rows))
    width = max(widths, key=lambda width: (widths[width] > len(rows) / 10, width), default=0)
    full = [fields for fields in rows if len(fields) == width]
    return [
        (min(row[i].start for row in full), max(row[i].end for row in full)) for i in range(width)
    ]


def _placed(fields: Sequence[_Field], columns: list[tuple[int, int]], line: str) -> list[Value]:
    """Each field in the column that it stands nearest to."""
    if len(fields) < len(columns) and not _has_figures(fields):
        words = _fields(line, _WORD)  # headings may be a single space apart
        if len(words) == len(columns) and len(fields) > 1:
            fields = words
    if len(fields) >= len(columns):
        indent = " " * (fields[0].start - columns[0][0]) if columns and "\0" not in line else ""
        return [indent + fields[0].text, *(field.text for field in fields[1:])]
    cells = [""] * len(columns)
    for field in fields:
        overlaps = [min(field.end, end) - max(field.start, start) for start, end in columns]
        title = len(fields) == 1 and "\0" not in line and field.start <= columns[0][1]
        at = 0 if title else overlaps.index(max(overlaps))
        cells[at] = f"{cells[at]} {field.text}".strip()
    return [*cells]
