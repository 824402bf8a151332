"""Judges a column of dates as a whole."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Codes, Ints, factorize
from reportgen.base.findings import Choice, choice, error, refusal, warning
from reportgen.base.labels import YEAR, fold
from reportgen.read.decisions import Step
from reportgen.read.files.cells import FIRST_MIDNIGHT
from reportgen.read.glossary import ORDER, Glossary
from reportgen.read.registers.amounts import number_in
from reportgen.read.registers.date_forms import ISO, Readings, in_full, packed, written_out
from reportgen.read.registers.records import Cells
from reportgen.read.registers.roles import BORN, REGISTERED, Use
from reportgen.read.words.dates import DAY_FIRST, MONTH_FIRST, TIME, YEAR_FIRST
from reportgen.read.words.periods import parse_year
from reportgen.read.words.vocabulary import MONTHS

ORDERS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
ZONE, EPOCH, SWAPPED = "time zone", "epoch", "swapped"
_EPOCHS = {"1900": date(1899, 12, 30), "1904": date(1904, 1, 1), "1960": date(1960, 1, 1)}
_PLACEHOLDERS = (18991230, 18991231, 19000101, 19000100)
_SERIAL = re.compile(r"[1-6]\d{4}")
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
    cells = own.cells
    if use.role not in (BORN, REGISTERED):
        cells, days = yield from _without_a_default(own, days)
    thirteenth = sum(len(parts) == 3 and parts[1] == "13" for parts in own.parts)
    return _checked(
        use,
        Dates(own.cells.codes, days, [bool(text) and "9999" not in text for text in cells.texts]),
        0 if order == MONTH_FIRST else thirteenth,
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
    either = own.days[:, :2].all(axis=1)
    mixed = not own.year_may_lead and bool(own.days[~either, :2].any(axis=0).all())
    asked = error("date-order", use.column.place, heading=use.column.heading, mixed=mixed)
    yield asked.offering(*choices)
    return orders[0]


def _unswapped(own: Readings, days: Ints, told: str) -> Step[Ints]:
    """A spreadsheet set for the other order turns 03/04 into the wrong date, and leaves 23/04 as text."""
    cells = np.array([bool(ISO.match(text)) for text in own.cells.texts]) & (days > 0)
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
        fraction = ".5" if zone[3] and zone[3].strip(".:0") else ""
        hours = math.ceil(float(f"{zone[1]}{zone[2]}{fraction}"))
        times = [TIME.search(fold(text)) for text in own.cells.texts]
        shifts = [(int(time[1]) + hours) // 24 if time else 0 for time in times]
        return np.array([_later(day, by) for day, by in zip(days.tolist(), shifts, strict=True)])
    use, texts = own.use, [fold(written_out(text)) for text in own.use.column.sample]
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


def _without_a_default(own: Readings, days: Ints) -> Step[tuple[Cells, Ints]]:
    """A system may put one date, such as 1 January 1970, for every parent's that is not known."""
    counts = own.cells.counts() * (days > 0) * ~np.isin(days, _PLACEHOLDERS)
    most, second = np.sort([0, *counts])[:-3:-1]
    if most < max(10, 5 * second) or 2 * most > counts.sum():
        return own.cells, days
    yield warning(
        "default-date", own.use.column.place, heading=own.use.column.heading, count=int(most)
    )
    texts = [
        "" if count == most else text for text, count in zip(own.cells.texts, counts, strict=True)
    ]
    return Cells(own.cells.codes, texts), days * (counts < most)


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
            joint = (
                joint + np.array([n if n <= most else 0 for n in numbers], np.int32)[cells.codes]
            )
    codes, distinct = factorize(joint)
    split = [(own // 10000, own // 100 % 100, own % 100) for own in distinct.tolist()]
    days = np.array([packed(y, m, d) or packed(y, m, 0) or packed(y, 0, 0) for y, m, d in split])
    dates = Dates(codes.astype(np.min_scalar_type(len(days))), days, [y > 0 for y, *_ in split])
    return _checked(use, dates, sum(month == 13 for _, month, _ in split))


def _number_of(text: str) -> int:
    return MONTHS.get(fold(text).strip(".")) or int(number_in(text) or 0)


def _year_in(text: str) -> int:
    if text.isdecimal():
        return 0 if text == "99" else in_full(text.zfill(2), recent=False)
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
