"""Judges a column of dates as a whole. A date is the number yyyymmdd, with 00 for what is not known."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from reportgen.base.arrays import Codes, Ints
from reportgen.base.findings import Choice, choice, error, refusal, warning
from reportgen.base.labels import YEAR, fold
from reportgen.read.decisions import Step
from reportgen.read.files.cells import FIRST_MIDNIGHT
from reportgen.read.glossary import ORDER, Glossary
from reportgen.read.registers.amounts import number_in
from reportgen.read.registers.records import Cells
from reportgen.read.registers.roles import BORN, REGISTERED, Use
from reportgen.read.words.dates import DAY_FIRST, MONTH_FIRST, TIME, YEAR_FIRST
from reportgen.read.words.periods import parse_year
from reportgen.read.words.vocabulary import MONTHS

ORDERS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
ZONE, EPOCH, SWAPPED = "time zone", "epoch", "swapped"
_EPOCHS = {"1900": date(1899, 12, 30), "1904": date(1904, 1, 1), "1960": date(1960, 1, 1)}
_PLACEHOLDERS = (18991230, 18991231, 19000101, 19000100)
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_SERIAL = re.compile(r"[1-6]?\d{4}")
_IN_UTC = re.compile(r"(z|utc|gmt|[+-]00(:?00)?)$")
_EARLIEST = 1850


class Dates(NamedTuple):
    codes: Codes
    days: Ints  # by code; 0 where there is no date
    written: Sequence[bool]  # by code, whether the cell holds anything


def day_numbers(days: Ints) -> Codes:
    """Each date's number among all days, or 0 unless it is known to the day."""
    months = ((days // 10000 - 1970) * 12 + days // 100 % 100 - 1).astype("datetime64[M]")
    numbers = months.astype("datetime64[D]").astype(np.int64) + days % 100 + 10**6
    return np.where(days % 100 > 0, numbers, 0).astype(np.int32)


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
        short = [own for own in self.parts if len(own) == 3 and len(own[0]) == len(own[2]) == 2]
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


def _in_full(year: str, recent: bool) -> int:
    """`recent` says that a year of two digits cannot be one long ago."""
    if len(year) != 2:
        return int(year[:5])
    if 2000 + int(year) <= date.today().year:
        return 2000 + int(year)
    return 0 if recent and int(year) < 50 else 1900 + int(year)


def _parts(text: str, widths: Collection[int]) -> list[str]:
    """`widths` are those of the column's dates that are bare digits, which may have lost a zero."""
    plain = TIME.sub("", fold(text))
    if not (bare := re.fullmatch(r"(\d+)(\.\d+)?", plain)):
        found = re.findall(r"\d+|[a-z]{3,}", plain)
        return [part for part in found if part.isdigit() or part in MONTHS]
    digits = bare[1]
    if len(digits) in (5, 6) and 6 in widths:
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
    year, named = _in_full(parts[-1], recent), [part in MONTHS for part in parts]
    if len(parts) == 2:
        return (packed(year, numbers[0], 0) * (named[0] or len(parts[1]) == 4),) * 3
    day, month = packed(year, numbers[1], numbers[0]), packed(year, numbers[0], numbers[1])
    if any(named):
        return (month if named[0] else day,) * 3
    short = len(parts[0]) == 2 and len(parts[2]) < 3
    return day, month, packed(_in_full(parts[0], recent), *numbers[1:]) if short else 0


def _as_a_timestamp(text: str) -> str:
    """Seconds or milliseconds since 1970 are a time in UTC."""
    if len(text) in (10, 13) and text.isdecimal():
        return f"{datetime.fromtimestamp(int(text[:10]), UTC):%Y-%m-%d %H:%M}Z"
    return text


def read(use: Use, cells: Cells) -> Readings:
    texts = [_as_a_timestamp(text) for text in cells.texts]
    widths = {len(text) for text in texts if text.isdecimal()}
    monthly = widths == {6} and all(re.fullmatch(r"(19|20)\d\d(0\d|1[012])|\D*", t) for t in texts)
    parts = [
        iso.groups()
        if (iso := _ISO.fullmatch(t))
        else [t[:4], t[4:]]
        if monthly and t.isdecimal()
        else _parts(t, widths)
        for t in texts
    ]
    days = np.array([_days(own, use.role in (BORN, REGISTERED)) for own in parts], np.int64)
    return Readings(use, Cells(cells.codes, texts), days, parts)


def judged(
    own: Readings, others: Collection[str], named: Collection[int], glossary: Glossary
) -> Step[Dates]:
    """`others` are the orders that other columns show, and `named` the years in the file's name."""
    use = own.use

    def told(about: str) -> str:
        return fold(glossary.label(about, *use.column.written, use.role) or "")

    order = told(ORDER) if told(ORDER) in ORDERS else (yield from _order(own, others))
    days = own.days[:, ORDERS.index(order)]
    # A date that fits only the other order is still of its year.
    years = np.where(own.days > 0, own.days // 10000, own.days.max(axis=1, keepdims=True) // 10000)
    spare = own.days[:, :2].max(axis=1) if order != YEAR_FIRST else 0
    days = np.where(
        days > 0, days, np.where(np.ptp(years, axis=1) == 0, own.days.max(axis=1), spare)
    )
    days = yield from _unswapped(own, days, told(SWAPPED))
    days = yield from _with_day_numbers(own, days, told(EPOCH), named)
    days = yield from _in_local_time(own, days, told(ZONE))
    thirteenth = sum(len(parts) == 3 and parts[1] == "13" for parts in own.parts)
    return _checked(
        use,
        Dates(own.cells.codes, days, [*map(bool, own.cells.texts)]),
        thirteenth * (order != MONTH_FIRST),
    )


def _order(own: Readings, others: Collection[str]) -> Step[str]:
    use, hint = own.use, re.search(r"\b(dd|jj|mm)\W(mm|dd)\W", fold(own.use.column.heading))
    if shown := own.order():
        return shown
    if not own.year_may_lead:
        contradict = (own.days[:, 0] > 0).tolist() != (own.days[:, 1] > 0).tolist()
        if not own.order_matters:
            return DAY_FIRST
        if hint and not contradict:
            return MONTH_FIRST if hint[1] == "mm" else DAY_FIRST
        if len(others) == 1 and YEAR_FIRST not in others and not contradict:
            return next(iter(others))
        if any(text.count(".") == 2 for text in own.cells.texts):
            return DAY_FIRST
    orders = (YEAR_FIRST, *ORDERS[:2]) if own.year_may_lead else ORDERS[:2]
    choices = [
        choice("date-order", use.told(order, ORDER, alone=bool(others)), order=order)
        for order in orders
    ]
    yield error("date-order", use.column.place, heading=use.column.heading).offering(*choices)
    return orders[0]


def _unswapped(own: Readings, days: Ints, told: str) -> Step[Ints]:
    """A spreadsheet set for the other order turns 03/04 into the wrong date, and leaves 23/04 as text."""
    cells = np.array([bool(_ISO.match(text)) for text in own.cells.texts]) & (days > 0)
    typed = ~cells & own.days.any(axis=1)
    month, day = days // 100 % 100, days % 100
    could = cells.sum() >= 8 and typed.any() and day[cells].max() <= 12 < day[typed].min()
    if not told and could:
        choices = [choice("swapped", own.use.told(a, SWAPPED), answer=a) for a in ("yes", "no")]
        heading = own.use.column.heading
        yield warning("dates-swapped", own.use.column.place, heading=heading).offering(*choices)
    if told == "no" or not could:
        return days
    return np.where(cells, days // 10000 * 10000 + day * 100 + month, days)


def _with_day_numbers(own: Readings, days: Ints, told: str, named: Collection[int]) -> Step[Ints]:
    """Dates that have lost their format count from the workbook's first day, or from another's."""
    bare = [
        i
        for i, parts in enumerate(own.parts)
        if len(parts) == 1 and not days[i] and _SERIAL.fullmatch(parts[0])
    ]
    bare = [i for i in bare if len(own.parts[i][0]) == 5]
    if not bare:
        return days
    by_epoch = {
        name: np.array([int(f"{start + timedelta(int(own.parts[i][0])):%Y%m%d}") for i in bare])
        for name, start in _EPOCHS.items()
    }
    usual = "1904" if own.use.column.grid.look.from_1904 else "1900"
    years = {*(days[days > 0] // 10000).tolist()} or set(named)

    def fit(name: str) -> float:
        return float(np.isin(by_epoch[name] // 10000, list(years)).mean())

    best = max((usual, *_EPOCHS), key=fit)
    long_ago = own.use.role in (BORN, REGISTERED) and not years and by_epoch[usual].max() < 19750000
    if told not in _EPOCHS and (long_ago or fit(best) > fit(usual) + 0.5):
        choices: list[Choice] = [
            choice(
                "epoch", own.use.told(name, EPOCH), epoch=name, last=by_epoch[name].max() // 10000
            )
            for name in dict.fromkeys(["1960" if long_ago else best, usual])
        ]
        yield error("epoch", own.use.column.place, heading=own.use.column.heading).offering(
            *choices
        )
    days = days.copy()
    days[bare] = by_epoch.get(told, by_epoch[usual])
    return days


def _in_local_time(own: Readings, days: Ints, told: str) -> Step[Ints]:
    """East of Greenwich, a day's first moment in UTC falls on the day before."""
    if zone := re.fullmatch(r"(?:utc|gmt)? ?([-+]?)(\d\d?)([.:]\d+)?", told):
        hours = math.ceil(float(f"{zone[1]}{zone[2]}.{5 * bool(zone[3] and zone[3].strip('.:0'))}"))
        times = [TIME.search(fold(text)) for text in own.cells.texts]
        shifts = [(int(time[1]) + hours) // 24 if time else 0 for time in times]
        return np.array([_later(day, by) for day, by in zip(days.tolist(), shifts, strict=True)])
    use, texts = own.use, [fold(_as_a_timestamp(text)) for text in own.use.column.sample]
    clock = Counter(
        (int(t[1]), t[2])
        for t in map(TIME.search, texts)
        if t and "m" not in t[0].removesuffix("gmt")
    )
    if not clock or any(re.search(r":\d\d(\.\d+)? ?[+-](?!00)\d\d", text) for text in texts):
        return days
    in_utc, (first, minutes), last = any(map(_IN_UTC.search, texts)), min(clock), max(clock)[0]
    constant = clock.total() > 4 and len(clock) <= 2 and last - first <= 1
    stay = choice("as-written", use.told("0", ZONE))
    if constant and first >= FIRST_MIDNIGHT and minutes in ("00", "15", "30", "45"):
        shift = choice("next-day", use.told(str(24 - first), ZONE))
        said = {"heading": use.column.heading, "time": f"{first}:{minutes}"}
        if first == 12 and not in_utc:
            yield warning("midnight", use.column.place, **said).offering(stay, shift)
        else:
            yield error("midnight", use.column.place, **said).offering(shift, stay)
    elif in_utc and not constant and use.role == BORN:
        yield warning("in-utc", use.column.place, heading=use.column.heading).offering(stay)
    return days


def _later(day: int, by: int) -> int:
    if not by or not day % 100:
        return day
    return int(f"{date(day // 10000, day // 100 % 100, day % 100) + timedelta(by):%Y%m%d}")


def from_parts(use: Use, *parts: Cells | None) -> Dates:
    """From the columns of the year, the month and the day, as far as there are such."""
    joint: Codes = np.zeros(1, np.int32)
    for most, cells in zip((2700, 13, 32), parts, strict=True):
        joint = joint * 100
        if cells:
            numbers = [_year_in(text) if most > 32 else _number_of(text) for text in cells.texts]
            joint = joint + np.array([n * (n <= most) for n in numbers], np.int32)[cells.codes]
    codes, distinct = pd.factorize(joint)
    split = [(own // 10000, own // 100 % 100, own % 100) for own in distinct.tolist()]
    days = np.array([packed(y, m, d) or packed(y, m, 0) or packed(y, 0, 0) for y, m, d in split])
    dates = Dates(codes.astype(np.min_scalar_type(len(days))), days, [y > 0 for y, *_ in split])
    return _checked(use, dates, sum(month == 13 for _, month, _ in split))


def _number_of(text: str) -> int:
    return MONTHS.get(fold(text).strip(".")) or int(number_in(text) or 0)


def _year_in(text: str) -> int:
    if text.isdecimal():
        return 0 if text == "99" else _in_full(text.zfill(2), recent=False)
    return int(year.start) if (year := parse_year(text)) else 0


def _checked(use: Use, dates: Dates, thirteenth: int) -> Dates:
    """Without dates that cannot be. `thirteenth` counts those in a 13th month, as Ethiopia has."""
    years, placeholders = dates.days // 10000, np.isin(dates.days, _PLACEHOLDERS)
    impossible = (years > 0) & ((years < _EARLIEST) | (years > date.today().year + 1))
    no_31st = thirteenth > 1 and len(years) > 60 and not (dates.days % 100 == 31).any()
    if use.role in (BORN, YEAR) and (no_31st or 2 * impossible.sum() > np.count_nonzero(years)):
        usual = int(np.median(years[years > 0]))
        raise refusal("other-calendar", use.column.place, heading=use.column.heading, year=usual)
    days = np.where(impossible | placeholders, 0, dates.days)
    return Dates(dates.codes, days, (np.array(dates.written) & ~placeholders).tolist())
