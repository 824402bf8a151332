"""Step 6: reads a table's figures, with one number style for the whole table."""

import re
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base import limits
from reportgen.base.arrays import Floats, Ints
from reportgen.base.findings import Findings, Place
from reportgen.base.labels import ADDITIVE, PERCENTAGES, fold, in_words
from reportgen.read.glossary import Glossary, labels_row
from reportgen.read.grid import Broken, Grid, Value, as_text, numeral
from reportgen.read.tabulation import State
from reportgen.read.vocabulary import MARKS

_EITHER = re.compile(r"-?[1-9]\d{0,2}([.,])\d{3}")  # 1.234 may be a thousand or one
_STYLES = {
    ".": re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d{1,2}(,\d\d)+,\d{3}|\d*)(\.\d*)?([eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d{1,3}(\.\d{3})+|\d*)(,\d+)?([eE][-+]?\d+)?"),
}
_OTHER = {".": ",", ",": "."}


def read_numbers(
    grid: Grid,
    codes: Ints,
    value: str,
    scaled: bool,
    cell: Callable[[int], Place],
    glossary: Glossary,
    findings: Findings,
) -> tuple[Floats, NDArray[np.int8]]:
    """Each cell's number and state. `cell` gives the place of the nth, for messages."""
    which, distinct = pd.factorize(codes)
    cells = [grid.values[code] for code in distinct.tolist()]
    digits = [_digits(c) for c in cells]
    mark, doubt = _decimal_mark(digits, value in ADDITIVE and not scaled, grid.separator, glossary)
    if doubt is not None:
        place, text = cell(int(np.argmax(which == doubt))), as_text(cells[doubt])
        sign = re.sub(r"[^.,]", "", text)
        if mark is None:
            remedy = f"Save it without separators of thousands, or {labels_row('', sign, 'thousands')} (or decimal)."
            findings.error(
                "number style",
                f'In "{text}", "{sign}" may mark thousands or decimals.',
                place,
                remedy,
            )
        else:
            what = f'In figures such as "{text}", "{sign}" was read as marking thousands.'
            findings.note(
                "guess", what, place, f"If it marks decimals, {labels_row('', sign, 'decimal')}"
            )
    numbers, states = np.full(len(cells), np.nan), np.full(len(cells), State.GIVEN, np.int8)
    faults: dict[int, tuple[str, str]] = {}
    for i, (content, own) in enumerate(zip(cells, digits, strict=True)):
        read = float(own) if own and own.isdigit() else _read(content, own, mark or ".", glossary)
        if isinstance(read, State):
            states[i] = read
        elif isinstance(read, tuple):
            faults[i] = read
        elif fault := _out_of_range(read, content, value):
            faults[i] = fault
        else:
            numbers[i] = read
    bad = np.flatnonzero(np.isin(which, list(faults)))
    for index in bad[: limits.ERRORS_SHOWN].tolist():
        what, remedy = faults[int(which[index])]
        findings.error("bad count", what, cell(index), remedy)
    if len(bad) > limits.ERRORS_SHOWN:
        what = f"{len(bad) - limits.ERRORS_SHOWN:,} more cells, from here on, cannot be read."
        findings.error("bad count", what, cell(int(bad[limits.ERRORS_SHOWN])), "Mend them too.")
    return numbers[which], states[which]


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
) -> float | State | tuple[str, str]:
    if isinstance(content, float):
        return content
    if isinstance(content, Broken) or re.fullmatch("#.*[!?A#]", content):
        remedy = "Open the file in a spreadsheet, mend or calculate the cell, and save it."
        return f"The cell holds {as_text(content)}.", remedy
    if digits and _STYLES[mark].fullmatch(digits):
        return float(digits.replace(_OTHER[mark], "").replace(",", "."))
    said = fold(glossary.label(content) or "")
    kind = "zero" if said in ("0", "zero") else said or MARKS.get(fold(content))
    if kind == "zero":
        return 0.0
    if not content or kind in ("missing", "dash"):
        return State.BLANK if not content else State.DASH if kind == "dash" else State.MISSING
    if digits:
        return f'"{content}" is not written like the other figures.', "Use one number style."
    remedy = f"Type the number. If it is not available, {labels_row('', content[:40], 'missing')}"
    return f'"{content[:40]}" is text where a number should be.', remedy


def _out_of_range(number: float, content: Value, value: str) -> tuple[str, str] | None:
    if 0 <= number <= 1 and value in ADDITIVE and number.is_integer():
        return None
    shown = f"{as_text(content)[:40]} cannot be a figure for {in_words(value)}"
    percent = isinstance(content, str) and content.endswith("%")
    if number < 0:
        return (
            f"{shown}: it is negative.",
            "Correct it, or leave the cell empty if it is not known.",
        )
    if number > limits.LARGEST_COUNT:
        return f"{shown}: it is above {limits.LARGEST_COUNT:,.0f}.", "Correct it."
    if value in PERCENTAGES:
        least = 1 if value != "contraceptive_prevalence" else 0
        if not least < number <= (150 if value == "completeness" else 100) and (number or least):
            return f"{shown}.", "Give a percentage, such as 85 for 85%."
    elif percent:
        return f"{shown}: it is a percentage.", "Give the number itself."
    if number > {"nqx": 1, "nmx": 5, "standard_rate": 2}.get(value, number):
        return f"{shown}: it is too large.", "Give it per person, not per 1,000."
    return None
