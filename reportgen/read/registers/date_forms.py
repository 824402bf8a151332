"""Reads a column's dates in every order. A date is the number yyyymmdd, with 00 for what is not known."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Ints
from reportgen.base.labels import fold
from reportgen.read.registers.records import Cells
from reportgen.read.registers.roles import BORN, REGISTERED, Use
from reportgen.read.words.dates import DAY_FIRST, MONTH_FIRST, TIME, YEAR_FIRST
from reportgen.read.words.vocabulary import MONTHS

ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_A_MONTH = re.compile(r"(19|20)\d\d(0\d|1[012])")


class Readings(NamedTuple):
    """A column's distinct texts, read in each order."""

    use: Use
    cells: Cells
    days: Ints  # by text and order
    parts: Sequence[Sequence[str]]

    @property
    def is_numbered(self) -> bool:
        """Whether its dates need an order at all."""
        return bool(np.ptp(self.days, axis=1).any())

    @property
    def order_matters(self) -> bool:
        return bool(((self.days[:, 0] != self.days[:, 1]) & self.days[:, :2].all(axis=1)).any())

    def order(self) -> str | None:
        """That which the dates show: none if they contradict each other, or fit more than one."""
        day, month, year = np.count_nonzero(self.days, axis=0).tolist()
        if year > max(day, month):
            return YEAR_FIRST
        only_day = int(((self.days[:, 0] > 0) & (self.days[:, 1] == 0)).sum())
        only_month = only_day - day + month
        if self.year_may_lead or only_day == only_month:
            return None
        if min(only_day, only_month) > max(1, 0.05 * (only_day + only_month)):
            return None
        return DAY_FIRST if only_day > only_month else MONTH_FIRST

    @property
    def year_may_lead(self) -> bool:
        """Years vary less than days do."""
        day, month, year = np.count_nonzero(self.days, axis=0).tolist()
        short = [
            p for p in self.parts if len(p) == 3 and len(p[0]) == len(p[2]) == 2 and p[1].isdigit()
        ]
        return year >= max(day, month) and len({p[0] for p in short}) < len({p[2] for p in short})


def packed(year: int, month: int, day: int) -> int:
    if not 1300 < year < 2700:
        return 0
    if month in (0, 99) or day in (0, 99):
        return year * 10000 + month % 99 * 100 if month % 99 <= 12 and day % 99 <= 31 else 0
    try:
        date(year, month, day)
    except ValueError:
        return 0
    return year * 10000 + month * 100 + day


def in_full(year: str, recent: bool) -> int:
    """`recent` says that a year of two digits cannot be one long ago."""
    if len(year) != 2:
        return int(year[:5])
    if 2000 + int(year) <= date.today().year:
        return 2000 + int(year)
    return 0 if recent and int(year) < 50 else 1900 + int(year)


def _parts(text: str, short: bool) -> list[str]:
    """`short` says that the column's bare digits are like 310322, and no spreadsheet's days."""
    plain = TIME.sub("", fold(text))
    if not (bare := re.fullmatch(r"(\d+)(\.\d+)?", plain)):
        found = re.findall(r"\d+|[a-z]{3,}", plain)
        return [part for part in found if part.isdigit() or part in MONTHS]
    digits = bare[1]
    if len(digits) in (5, 6) and short:
        return re.findall("..", digits.zfill(6))
    return [digits.zfill(8) if len(digits) == 7 else digits]


def _days(parts: Sequence[str], recent: bool) -> tuple[int, int, int]:
    """The date if the day comes first, if the month does, and if the year does."""
    numbers = [MONTHS.get(part) or int(part[:8]) for part in parts]
    if len(parts) == 1 and len(eight := parts[0]) == 8 and eight.isdigit():
        day, month, _ = _days([eight[:2], eight[2:4], eight[4:]], recent)
        return day, month, packed(int(eight[:4]), int(eight[4:6]), int(eight[6:]))
    if not 0 < len(parts) <= 3 or not (parts[0].isdigit() or parts[-1].isdigit()):
        return 0, 0, 0
    if len(parts[0]) == 4 and parts[0].isdigit():
        return (packed(*[*numbers, 0, 0][:3]),) * 3
    if not parts[-1].isdigit() or len(parts) == 1:
        return 0, 0, 0
    year, named = in_full(parts[-1], recent), [part in MONTHS for part in parts]
    if len(parts) == 2:
        a_month = named[0] or len(parts[1]) == 4
        return (packed(year, numbers[0], 0) if a_month else 0,) * 3
    day, month = packed(year, numbers[1], numbers[0]), packed(year, numbers[0], numbers[1])
    if any(named):
        return (month if named[0] else day,) * 3
    short = len(parts[0]) == 2 and len(parts[2]) < 3
    return day, month, packed(in_full(parts[0], recent), *numbers[1:]) if short else 0


def written_out(text: str) -> str:
    """Seconds or milliseconds since 1970 are a time in UTC."""
    if len(text) in (10, 13) and text.isdecimal():
        return f"{datetime.fromtimestamp(int(text[:10]), UTC):%Y-%m-%d %H:%M}Z"
    return text


def read(use: Use, cells: Cells) -> Readings:
    texts = [written_out(text) for text in cells.texts]
    widths = Counter(len(text) for text in texts if text.isdecimal())
    if widths.keys() == {6} and all(_A_MONTH.fullmatch(t) for t in texts if t.isdecimal()):
        texts = [f"{text[:4]}-{text[4:]}" if text.isdecimal() else text for text in texts]
    short = widths[6] > widths[5] / 2
    parts = [iso.groups() if (iso := ISO.fullmatch(t)) else _parts(t, short) for t in texts]
    days = np.array([_days(own, use.role in (BORN, REGISTERED)) for own in parts], np.int64)
    return Readings(use, Cells(cells.codes, texts), days, parts)
