"""Dates. The order of day and month is decided for a whole column."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache

from reportgen.base.labels import fold
from reportgen.read.words.vocabulary import MONTHS

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day first", "month first", "year first"
_NO_COLON = r"(?:(?<=[/.-]\d{4} \d\d)|(?<=\d{4}-\d\d-\d\d \d\d))(?=\d\d$)"  # 01/02/2021 0930
TIME = re.compile(rf"(?:,? |t|(?<=[a-z]\d{{4}}):)(\d\d?)(?::|h(?=\d\d)|{_NO_COLON})(\d\d)?.*$")


@lru_cache(maxsize=1 << 17)
def readings(text: str) -> tuple[date | None, date | None]:
    """The date if the day comes first, and if the month does."""
    plain = TIME.sub("", fold(text)).removesuffix(".0")
    if re.fullmatch(r"[1-6]\d{4}(\.\d+)?", plain):  # a spreadsheet's day number
        day = date(1899, 12, 30) + timedelta(int(plain[:5]))
        return day, day
    if re.fullmatch(r"\d{7,8}", plain):
        digits = plain.zfill(8)
        if packed := _date(digits[:4], digits[4:6], digits[6:]):
            return packed, packed
        parts = [digits[:2], digits[2:4], digits[4:]]
    else:
        parts = re.findall(r"\d+|[a-z]{3,}", plain)
        parts = [part for part in parts if part.isdigit() or part in MONTHS]
    if len(parts) != 3:
        return None, None
    first, second, third = parts
    if first.isdigit() and len(first) == 4:
        return (_date(first, second, third),) * 2
    if first in MONTHS:
        return (_date(third, first, second),) * 2
    if second in MONTHS or "." in plain:
        return (_date(third, second, first),) * 2
    return _date(third, second, first), _date(third, first, second)


def _date(year: str, month: str, day: str) -> date | None:
    try:
        full = int(year)
        if len(year) == 2:
            full += 2000 if full < 50 else 1900
        return (
            date(full, MONTHS.get(month) or int(month), int(day)) if 1850 <= full < 2100 else None
        )
    except (ValueError, OverflowError):
        return None


def is_written_as_a_date(text: str) -> bool:
    """Where nothing says that it is one, bare digits are a count."""
    return is_a_date(text) and not re.fullmatch(r"\d+(\.\d+)?", text)


def is_a_date(text: str) -> bool:
    """In any calendar, and perhaps as bare digits."""
    if len(text) > 60 or not any(map(str.isdigit, text)):
        return False
    plain = TIME.sub("", fold(text))
    parted = re.fullmatch(r"\d{1,4}([-/. ])\d\d?\1\d{1,4}|[12]\d{3}-[01]\d|\d\d?/[12]\d{3}", plain)
    return bool(
        parted or re.fullmatch(r"\d{5,8}(\.\d+)?|1\d{9}(\d{3})?", plain) or any(readings(text))
    )


def orders_possible(texts: Iterable[str]) -> set[str]:
    """One order if the dates settle it, both if they do not, and none if they contradict."""
    both = [readings(text) for text in texts]
    day = sum(a is not None and b is None for a, b in both)
    month = sum(a is None and b is not None for a, b in both)
    if not day and not month:
        return {DAY_FIRST, MONTH_FIRST}
    if min(day, month) > max(1, 0.05 * (day + month)) or day == month:
        return set()
    return {DAY_FIRST if day > month else MONTH_FIRST}


def order_matters(texts: Iterable[str]) -> bool:
    return any(a != b for a, b in map(readings, texts))


def are_day_numbers(texts: Sequence[str]) -> bool:
    """Whether these are a spreadsheet's dates that have lost their format, or are like 20210331."""
    return bool(texts) and all(
        re.fullmatch(r"[2-5]\d{4}|(19|20)\d\d[01]\d[0-3]\d", t) for t in texts
    )
