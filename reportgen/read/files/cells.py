"""What one cell holds."""

import datetime as dt
import re
from dataclasses import dataclass
from enum import IntEnum

from reportgen.base.labels import fold
from reportgen.read.words.vocabulary import MARKS, unannotated

# A letter after a figure is a flag or a footnote. "k" and "m" could be units, and "y" an age.
_NUMERAL = re.compile(
    r"([-+\u2212]?(?:\d[\d.,' \u2019]*|[.,]\d+)(?:[eE][-+]?\d{1,3})?) ?(%|[a-gpr][)/]?|[bpre]{2})?",
    re.A,
)
_SPACED = re.compile(r"[-+\u2212]?\d{1,3}(?:[ '\u2019]\d{3})+(?:[.,]\d+)?")
_MILLIONS = re.compile(r"['\u2019](?=\d{3},\d{3}$)")  # as in 29'219,298
_SHARE = re.compile(r"(?<=\d) ?\( ?(?:100|<? ?\d\d?)(?:[.,]\d+)? ?%? ?\)$")
FIRST_MIDNIGHT = 10  # the hour in UTC from which it may be midnight, and tomorrow, somewhere
ERROR = re.compile("#.*[!?A#]")


@dataclass(frozen=True)
class Broken:
    """A cell whose value cannot be known: an error such as #REF!, or else a bare formula."""

    error: str = ""


Value = str | float | Broken
STRUCK = Broken("(struck out)")


class Kind(IntEnum):
    EMPTY = 0
    TEXT = 1
    NUMBER = 2
    MARK = 3  # stands where a number would: a dash, "..", an error


def cell_value(cell: object) -> Value:
    """A cell of a sheet or a DataFrame as text or a number."""
    if cell is None:
        return ""
    if isinstance(cell, dt.datetime) and cell.hour >= FIRST_MIDNIGHT and not cell.minute % 15:
        return f"{cell:%Y-%m-%d %H:%M}"
    if isinstance(cell, dt.date):
        return f"{cell:%Y-%m-%d}"
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return float(cell)
    return str(cell)


def as_text(value: Value) -> str:
    if isinstance(value, Broken):
        return value.error or "#?"
    if isinstance(value, str):
        return value
    return str(int(value)) if value.is_integer() else repr(value)


def kind_of(value: Value) -> Kind:
    if not isinstance(value, str):
        return Kind.MARK if isinstance(value, Broken) else Kind.NUMBER
    if not value:
        return Kind.EMPTY
    if (value.isascii() and value.isdigit()) or numeral(value):
        return Kind.NUMBER
    return Kind.MARK if fold(value) in MARKS or ERROR.fullmatch(value) else Kind.TEXT


def has_share(text: str) -> bool:
    """Whether a count is followed by its percentage, as in "410 (7.6)"."""
    return bool(_SHARE.search(text))


def numeral(text: str) -> str | None:
    """The digits and separators of a number written as text, without its annotations."""
    match = _NUMERAL.fullmatch(text) or _NUMERAL.fullmatch(
        unannotated(_SHARE.sub("", text)).removeprefix("'")
    )
    if not match or re.fullmatch(r"\d\d?\.\d\d?\.\d{4}", match[1]):
        return None
    digits = _MILLIONS.sub(",", match[1].strip())
    if re.search("[ '\u2019]", digits) and not _SPACED.fullmatch(digits):
        return None
    return re.sub("[ '\u2019]", "", digits).replace("\u2212", "-")
