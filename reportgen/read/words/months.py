"""Months, quarters and other parts of a year, alone or in a longer text."""

import re
from functools import lru_cache
from typing import NamedTuple

from reportgen.base.labels import MONTH, QUARTER, fold
from reportgen.base.periods import Period, calendar_year, year_ending
from reportgen.read.words.vocabulary import MONTH_NAMES, MONTHS, unannotated

YEAR = r"(?:1[7-9]|2[01])\d\d"
ANY_MONTH = "|".join(sorted(MONTHS, key=len, reverse=True))
_ORDINALS = (
    "first|1st|1er|premier|primer|primero|primeiro|erstes|1o|1|i",
    "second|2nd|2e|2eme|deuxieme|segundo|zweites|2o|2|ii",
    "third|3rd|3e|3eme|troisieme|tercer|tercero|terceiro|drittes|3o|3|iii",
    "fourth|4th|4e|4eme|quatrieme|cuarto|quarto|viertes|4o|4|iv",
)
_NTH = "|".join(_ORDINALS)
_QUARTER = "quarter|qtr|trimestre|trim|quartal|vierteljahr|vj"
_HALF = "half(?: year| of the year)?|semester|semestre|halbjahr|hj|six months|6 months"
_TO = r" ?(?:-|to|through|until|and|a|au|ate|al|bis|/) ?"
_DAY = r"(?:\d\d?(?:st|nd|rd|th|er|o|\.)? (?:de )?)?"
_END = rf"\.?(?: \d\d?(?:st|th)?\b,?)?(?:[ ,-]+(?:de )?({YEAR}))?"
_RANGE = re.compile(rf"\b{_DAY}({ANY_MONTH}){_END}{_TO}{_DAY}({ANY_MONTH})\b{_END}")
_QUARTERS = re.compile(
    rf"(?<![a-z])(?:q|(?:{_QUARTER})\.? ?)([1-4])(?:{_TO}q?([1-4]))?(?!\.?\d)"
    rf"|\b({_NTH})\.?o? ?(?:{_QUARTER}|q)\b|\b({ANY_MONTH}) (?:{_QUARTER})\b"
)
_HALVES = re.compile(rf"(?<![a-z])h([12])\b|\b({_NTH})\.?o? ?(?:{_HALF})\b")
_THIRDS = re.compile(rf"\b({_NTH})\.? ?[cq]ua[dt]rimestre\b")
_FIRST_MONTHS = re.compile(r"\bfirst (\w+) (months|quarters)\b")
_COUNTS = "one two three four five six seven eight nine ten eleven"


class Part(NamedTuple):
    """A run of months, which may pass the end of the year in which it starts."""

    first: int
    months: int
    year: int | None = None

    @property
    def covered(self) -> frozenset[int]:
        return frozenset((self.first + i - 1) % 12 + 1 for i in range(self.months))

    @property
    def period(self) -> Period:
        """The year that it is, or else the calendar year in which it starts."""
        assert self.year is not None
        if self.months < 12 or self.first == 1:
            return calendar_year(self.year)
        return year_ending(self.year + 1, self.first - 1)

    @property
    def is_quarter(self) -> bool:
        return self.months == 3 and self.first % 3 == 1

    @property
    def name(self) -> str:
        if self.is_quarter:
            return f"Q{self.first // 3 + 1}"
        first, last = MONTH_NAMES[self.first - 1], MONTH_NAMES[(self.first + self.months - 2) % 12]
        return first if self.months == 1 else f"{first}-{last}"


def _ordinal(word: str) -> int:
    return next(n for n, own in enumerate(_ORDINALS, 1) if word in own.split("|"))


def take_run(plain: str) -> tuple[Part | None, str]:
    """A run of several months that folded text names, and the text without it."""
    if match := _RANGE.search(plain):
        first, last = MONTHS[match[1]], MONTHS[match[3]]
        year = int(match[2]) if match[2] else int(match[4]) - (last < first) if match[4] else None
        part = Part(first, (last - first) % 12 + 1, year)
        if match[2] and match[4] and int(match[4]) - int(match[2]) > (last < first):
            return None, plain  # several years
    elif match := _FIRST_MONTHS.search(plain):
        counts = _COUNTS.split()
        count = counts.index(match[1]) + 1 if match[1] in counts else 0
        count = int(match[1]) if match[1].isdecimal() else count
        part = Part(1, min(count * (3 if match[2] == "quarters" else 1), 12) or 1)
    elif match := _QUARTERS.search(plain):
        first = (MONTHS[match[4]] + 2) // 3 if match[4] else _ordinal(match[1] or match[3])
        part = Part(3 * first - 2, 3 * (max(int(match[2] or first), first) - first + 1))
    elif (match := _HALVES.search(plain)) and _ordinal(match[1] or match[2]) < 3:
        part = Part(6 * _ordinal(match[1] or match[2]) - 5, 6)
    elif (match := _THIRDS.search(plain)) and _ordinal(match[1]) < 4:
        part = Part(4 * _ordinal(match[1]) - 3, 4)
    else:
        return None, plain
    return part, plain.replace(match[0], " ", 1)


@lru_cache(maxsize=1 << 14)
def parse_part(text: str, dimension: str | None = None) -> Part | None:
    """A label that is a part of a year and no more. Bare numbers need `dimension` to say so."""
    plain = re.sub(r"(?<=\d) ?[pre]$", "", fold(unannotated(text)))
    if len(plain) > 60:
        return None
    if dimension == MONTH and (match := re.fullmatch(r"m?(0?[1-9]|1[0-2])", plain)):
        return Part(int(match[1]), 1)
    if dimension == QUARTER and re.fullmatch(f"0?(?:{_NTH})", plain):
        return Part(3 * _ordinal(plain.lstrip("0")) - 2, 3)
    if match := re.fullmatch(rf"({YEAR})(?:[-/.]|[- ]?m)(0[1-9]|1[0-2])|({YEAR}) ?m([1-9])", plain):
        return Part(int(match[2] or match[4]), 1, int(match[1] or match[3]))
    if match := re.fullmatch(rf"(0?[1-9]|1[0-2])[-/]({YEAR})", plain):
        return Part(int(match[1]), 1, int(match[2]))
    if match := re.fullmatch(rf"({ANY_MONTH})\.?(?:[-/ ]|[- ]')(\d\d)", plain):
        year = int(match[2])  # as Excel shows a month: Jan-21
        return Part(MONTHS[match[1]], 1, year + (2000 if year < 50 else 1900))
    if dimension in (MONTH, QUARTER, "year"):  # elsewhere, T1 and S1 are the numbers of tables
        plain = re.sub(r"(?<![a-z])s(?=[12]\b)", "h", re.sub(r"(?<![a-z])t(?=[1-4]\b)", "q", plain))
    part, rest = take_run(re.sub(rf"(?<=\d{{4}})(?=[a-z])|(?<=[a-z])(?={YEAR})", " ", plain))
    years = re.findall(YEAR, rest)
    rest = re.sub(rf"{YEAR}|\b(?:of|de|del|total)\b|[\W_]", " ", rest).strip()
    if part is None and rest in MONTHS and (years or len(rest) > 4 or dimension in (None, MONTH)):
        part, rest = Part(MONTHS[rest], 1), ""
    if part is None or rest or len(years) > 1:
        return None
    return part._replace(year=int(years[0])) if years else part
