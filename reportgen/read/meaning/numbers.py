"""Reads a table's figures, with one number style for the whole table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reportgen.base import limits
from reportgen.base.arrays import Floats, Ints, Mask, factorize
from reportgen.base.findings import Finding, LabelRow, choice, error, note, warning
from reportgen.base.labels import ADDITIVE, PERCENTAGES, fold
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.files.cells import ERROR, STRUCK, Broken, Kind, Value, as_text, numeral
from reportgen.read.files.grid import Grid
from reportgen.read.glossary import IGNORE, Glossary, every_year, these_cells
from reportgen.read.tabulation import State
from reportgen.read.words.vocabulary import MARKS, unannotated

_EITHER = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")  # 1.234 may be a thousand or one
_THREE_PLACES = re.compile(r"\d+([.,])\d{3}")
_STYLES = {
    ".": re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d{1,2}(,\d\d)+,\d{3}|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d{1,3}(\.\d{3})+|\d*)(,\d+)?([eE][-+]?\d+)?"),
}
_MOST_MERGES = 5000
_OTHER = {".": ",", ",": "."}


def read_numbers(
    grid: Grid,
    at: tuple[Ints, Ints],
    value: str,
    scaled: bool,
    glossary: Glossary,
) -> Step[tuple[Floats, NDArray[np.int8]]]:
    """Each cell's number and state. `at` gives their rows and columns in the grid."""

    def cell(index: int) -> Place:
        return grid.at(at[0][index], at[1][index])

    which, distinct = factorize(grid.codes[at])
    cells = [grid.values[code] for code in distinct.tolist()]
    digits = [_digits(c) for c in cells]
    mark, doubt = _decimal_mark(digits, value in ADDITIVE and not scaled, grid.separator, glossary)
    if doubt is not None:
        place = cell(int(np.argmax(which == doubt)))
        yield _separator_finding(digits[doubt] or "", place, settled=mark is not None)
    numbers, states = np.full(len(cells), np.nan), np.full(len(cells), State.GIVEN, np.int8)
    faults: dict[int, Finding] = {}
    for i, (content, own) in enumerate(zip(cells, digits, strict=True)):
        read = float(own) if own and own.isdigit() else _read(content, own, mark or ".", glossary)
        if isinstance(read, State):
            states[i] = read
        elif isinstance(read, Finding):
            faults[i] = read
        elif fault := _out_of_range(read, content, value):
            faults[i] = fault
        else:
            numbers[i] = read
    if STRUCK in cells:
        del faults[cells.index(STRUCK)]
        yield _struck_out(grid, at, which == cells.index(STRUCK))
    bad = np.flatnonzero(np.isin(which, list(faults)))
    for index in bad[: limits.ERRORS_SHOWN].tolist():
        yield _at(faults[int(which[index])], cell(index))
    if len(bad) > limits.ERRORS_SHOWN:
        place = cell(int(bad[limits.ERRORS_SHOWN]))
        yield error("more-bad-cells", place, count=len(bad) - limits.ERRORS_SHOWN)
    merged = yield from _merged_over_others(grid, at)
    return np.where(merged, np.nan, numbers[which]), np.where(
        merged, np.int8(State.MISSING), states[which]
    )


def _struck_out(grid: Grid, at: tuple[Ints, Ints], struck: Mask) -> Finding:
    """Asks about a column if all of it is struck out, and else about the first such row."""
    column = at[1] == at[1][struck][0]
    own = column if struck[column].all() and not column.all() else at[0] == at[0][struck][0]
    place = grid.span(np.sort(at[0][own]), np.sort(at[1][own]))
    leave = choice("leave-cells", LabelRow("", "", IGNORE, these_cells(place)), cells=place.cells)
    return error("struck-out", place).offering(leave)


def _merged_over_others(grid: Grid, at: tuple[Ints, Ints]) -> Step[Mask]:
    """The cells that share one figure, as two age groups may."""
    rows, columns = grid.rows[at[0]], grid.columns[at[1]]
    found, places = np.zeros(len(rows), bool), []
    for span in grid.look.merged[:_MOST_MERGES]:
        inside = (span.top <= rows) & (rows <= span.bottom)
        inside &= (span.left <= columns) & (columns <= span.right)
        if (
            inside.sum() > 1
            and (grid.kinds[at[0][inside], at[1][inside]] == Kind.NUMBER).sum() == 1
        ):
            found |= inside
            places.append(
                grid.place.at(span.top, span.left).to(grid.place.at(span.bottom, span.right))
            )
    if places:
        yield warning("merged-figure", places[0], more=len(places) - 1)
    return found


def _separator_finding(text: str, place: Place, settled: bool) -> Finding:
    sign = re.sub(r"[^.,]", "", text)
    if settled:
        return note("thousands-mark", place, text=text, sign=sign)
    choices = [
        choice("means", LabelRow("", sign, means, every_year(place)), label=text, meaning=number)
        for means, number in (
            ("thousands", text.replace(sign, "")),
            ("decimal", text.replace(sign, ".") + "0"),
        )
    ]
    return error("number-style", place, text=text, sign=sign).offering(*choices)


def _at(fault: Finding, place: Place) -> Finding:
    """Text that has no digit may be a mark for a gap, or for none."""
    text = str(dict(fault.arguments).get("text"))
    found = replace(fault, places=(place,))
    if fault.code != "text-for-number" or re.search(r"\d", text):
        return found
    rows = [LabelRow("", text, means, every_year(place)) for means in ("missing", "zero")]
    return found.offering(*(choice(f"mark-{row.means}", row, mark=text) for row in rows))


def _digits(content: Value) -> str | None:
    if not isinstance(content, str):
        return None
    return content if content.isascii() and content.isdigit() else numeral(content)


def _decimal_mark(
    digits: Sequence[str | None], counts: bool, separator: str, glossary: Glossary
) -> tuple[str | None, int | None]:
    """The decimal mark, if it can be told, and a figure that the choice was a guess for."""
    for sign in ".,":
        if said := fold(glossary.label(sign) or ""):
            return sign if said.startswith("decimal") else _OTHER[sign], None
    marked = [(i, text) for i, text in enumerate(digits) if text and not text.isdigit()]
    either = [(i, match[1]) for i, text in marked if (match := _EITHER.fullmatch(text))]
    only = {
        mark: sum(
            bool(style.fullmatch(t)) and not _STYLES[_OTHER[mark]].fullmatch(t) for _, t in marked
        )
        for mark, style in _STYLES.items()
    }
    long = [(i, match[1]) for i, text in marked if (match := _THREE_PLACES.fullmatch(text))]
    if counts and len(long) == len(marked) > len(either) > 0:
        return None, long[0][0]  # whole numbers, with another sign for their millions
    if not either:
        return max(only, key=only.__getitem__), None
    index, sign = either[0]
    if any(only.values()):
        return (None, index) if all(only.values()) else (max(only, key=only.__getitem__), None)
    unmarked = max((len(text) for text in digits if text and text.isdigit()), default=0)
    usual = "," if separator == ";" else "."  # the decimal mark that goes with the separator
    if len({s for _, s in either}) > 1:
        return None, index
    if sign == usual:
        return (sign, None) if unmarked > 3 or not counts else (None, index)
    if separator in (",", ";") or (counts and unmarked < 4):
        return usual, index
    return None, index


def _read(
    content: Value, digits: str | None, mark: str, glossary: Glossary
) -> float | State | Finding:
    if isinstance(content, float):
        return content
    if isinstance(content, Broken):
        return error("broken-cell", text=content.error)
    if ERROR.fullmatch(content):
        return error("broken-cell", text=content)
    if digits and _STYLES[mark].fullmatch(digits):
        return float(digits.replace(_OTHER[mark], "").replace(",", "."))
    if digits and _THREE_PLACES.fullmatch(digits) and glossary.label(_OTHER[mark]):
        return float(digits.replace(_OTHER[mark], ""))
    said = fold(glossary.label(content) or "")
    kind = "zero" if said in ("0", "zero") else said or MARKS.get(fold(content))
    if kind == "zero":
        return 0.0
    if not content:
        return State.BLANK
    if kind in ("missing", "dash"):
        return State.DASH if kind == "dash" else State.MISSING
    return error("odd-number" if digits else "text-for-number", text=content)


def _out_of_range(number: float, content: Value, value: str) -> Finding | None:
    percent = isinstance(content, str) and unannotated(content).endswith("%")
    why = None
    if number < 0:
        why = "negative"
    elif number > limits.LARGEST_COUNT:
        why = "huge"
    elif value in PERCENTAGES:
        # 0.45 for 45% is a likelier mistake than a prevalence under 1%, unless it has its sign.
        rare = value == "contraceptive_prevalence" and (percent or number == 0)
        if not (1 < number <= (150 if value == "completeness" else 100) or (rare and number <= 1)):
            why = "not-percent"
    elif percent and number:
        why = "percent"
    elif number > {"nqx": 1, "nmx": 5, "standard_rate": 2}.get(value, number):
        why = "per-thousand"
    if why is None:
        return None
    return error(
        "impossible-figure", text=as_text(content), value=value, why=why, most=limits.LARGEST_COUNT
    )
