"""Years, spans and the dates of population counts, as offices write them."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

from reportgen.base.labels import fold
from reportgen.base.periods import Period, calendar_year, year_ending
from reportgen.read.words.months import ANY_MONTH, YEAR
from reportgen.read.words.vocabulary import MONTHS, unannotated

_DAY_AND_MONTH = re.compile(
    rf"\b(\d\d?)(?:st|nd|rd|th|er|o|\.)?[- ]?(?:de |of )?({ANY_MONTH})\b|\b({ANY_MONTH})\.? (\d\d?)(?:st|th)?\b"
)
_IN_TEXT = re.compile(rf"(?<![\d.,-])\b{YEAR}(?: ?(?:[-/]|to|a) ?(?:{YEAR}|\d\d))?(?![\d-])")
OF_A_BASE = re.compile(
    r"\b(?:bas(?:is|e|ed)|boundaries|limites|gebietsstand|revision)\b[^,;()\d]*\d{4}"
)
_ENDING = re.compile(
    r"(?:(?:years?|12 months|twelve months) (?:ended|ending|end|to)(?: in| on)?|\bye|annual ?-"
    r"|(?:annee|exercice) (?:se )?termine\w*(?: en| le)?|ano (?:terminado|finalizado|findo)(?: en| el| em)?)"
    rf" ?(?:\d\d?(?:st|th)? (?:de )?)?({ANY_MONTH})\b(?: \d\d?\b)?|\b({ANY_MONTH}) years?\b"
)


@lru_cache(maxsize=1 << 14)
def parse_year(text: str) -> Period | None:
    plain = re.sub(r"^(year|cy|yr|y|x|ano|annee) ?(?=\d)|\[.*", "", fold(unannotated(text)))
    plain = re.sub(r"^fy ?(?=\d{4}[-/])", "", plain)
    # A word in brackets may say that the year is not whole, so only known ones are passed over.
    flag = r"[a-fpr]|pr|prov|prel|provisional|preliminary|final|rev|revised"
    flag += "|est|census|estimate|proj|projection|projected"
    note = rf"(?: ?(?:{flag})[./)]?| ?\((?:{flag}|\+?[a-z]|\d\d)\.?\)| \d(?:[ ,]+\d)*|\d[)/])?"
    if match := re.fullmatch(rf"({YEAR})(?:[.,]0+)?{note}", plain):
        return calendar_year(int(match[1]))
    month, rest = take_ending(plain)
    if month and re.fullmatch(YEAR, rest.strip(" ,-")):
        return year_ending(int(rest.strip(" ,-")), month)
    if match := re.fullmatch(rf"mid[- ]?({YEAR})", plain):
        return calendar_year(int(match[1]), int(match[1]) + 0.5)
    if match := re.fullmatch(rf"({YEAR}) ?([-/]|to|a) ?({YEAR}|\d\d){note}", plain):
        return _span(int(match[1]), match[2], match[3])
    return _dated(plain.removesuffix(" 00:00:00"))


def opening_year(text: str) -> Period | None:
    """The one calendar or financial year that a label is, or opens with: "2025 (Jan-Sep)"."""
    year = parse_year(text) or parse_year(re.split(r"[ (+]", text)[0])
    return year if year and year.years == 1 else None


def _span(first: int, joint: str, ending: str) -> Period | None:
    last = int(ending) if len(ending) == 4 else first + (int(ending) - first) % 100
    if last == first + 1 and (joint == "/" or len(ending) == 2):
        return year_ending(last, 6)
    if first < last <= first + (100 if len(ending) == 4 else 10):
        return Period(first, last + 1, f"{first}-{last}")
    return None


def _dated(plain: str) -> Period | None:
    if match := re.fullmatch(rf"({YEAR})[-/.](\d\d?)[-/.](\d\d?)", plain):
        year, month, day = map(int, match.groups())
    elif match := re.fullmatch(rf"(\d\d?)([-/.])(\d\d?)\2({YEAR})", plain):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if month > 12:
            day, month = month, day
        elif day <= 12 and day != month and match[2] != ".":
            if {day, month} != {1, 7}:
                return None  # day and month cannot be told apart
            day, month = 1, 7  # nobody counts a population on 7 January
    else:
        found = _DAY_AND_MONTH.search(plain)
        # A footnote's digit may be glued to the year.
        match = re.fullmatch(rf"[-, .]*(?:de )?({YEAR})\d?", _DAY_AND_MONTH.sub("", plain))
        if not found or not match:
            return None
        year, (month, day) = int(match[1]), _month_and_day(found)
    fraction = _fraction(month, day)
    return None if fraction is None else calendar_year(year, year + fraction)


def _month_and_day(match: re.Match[str]) -> tuple[int, int]:
    return MONTHS[match[2] or match[3]], int(match[1] or match[4])


def _fraction(month: int, day: int) -> float | None:
    if exact := {(6, 30): 0.5, (7, 1): 0.5, (12, 31): 1.0}.get((month, day)):
        return exact
    try:
        return (date(2000, month, day).timetuple().tm_yday - 1) / 366
    except ValueError:
        return None


def moment_in(text: str) -> float | None:
    """How far into the year the text says that a population was counted."""
    plain = fold(text)
    fractions = {_fraction(*_month_and_day(match)) for match in _DAY_AND_MONTH.finditer(plain)}
    for pattern, fraction in [
        (r"\bmid[- ]?(year|\d{4})|mitad de ano|milieu d", 0.5),
        (r"\bend[- ]of[- ](the )?year|\byear[- ]end\b|fin d'annee|jahresende|\b31\.12\.", 1.0),
        (
            r"\b(start|beginning)[- ]of[- ](the )?year|debut d'annee|jahresanfang|\b0?1\.0?1\.(?!\d\b)",
            0.0,
        ),
    ]:
        if re.search(pattern, plain):
            fractions.add(fraction)
    return fractions.pop() if len(fractions) == 1 else None


def take_ending(plain: str) -> tuple[int | None, str]:
    """The month with which folded text says that its years end, and the text without that."""
    match = _ENDING.search(plain)
    return (MONTHS[match[1] or match[2]], plain.replace(match[0], " ")) if match else (None, plain)


def take_years(text: str) -> tuple[list[Period], str]:
    """The years that a longer text names, and the text without them."""
    plain = re.sub(rf"\d\d?[./]\d\d?[./]({YEAR})", r"\1", fold(unannotated(text)))
    plain = re.sub(r"(?<=[a-z])[-.,]?(?=\d{4})|(?<=\d{4})-(?=[a-z])", " ", plain)
    years = [year for found in _IN_TEXT.findall(plain) if (year := parse_year(found))]
    return list(dict.fromkeys(years)), _DAY_AND_MONTH.sub(" ", _IN_TEXT.sub(" ", plain))


def years_in_full(texts: Sequence[str]) -> list[str]:
    """Among years, "13" after 2012 is 2013, and "20201" is 2020 with a footnote's digit."""
    stems = Counter(text[:4] for text in set(texts) if re.fullmatch(rf"{YEAR}\d?", text))
    years = [int(text) for text in texts if re.fullmatch(YEAR, text)]
    found: list[str] = []
    for text in texts:
        following = str(int(found[-1]) + 1) if found and re.fullmatch(YEAR, found[-1]) else ""
        marked = len(text) == 5 and stems[text[:4]] == 1
        if following and text.lstrip("'") == following[2:]:
            found.append(following)
        elif marked and any(abs(int(text[:4]) - year) <= 10 for year in years):
            found.append(text[:4])
        else:
            found.append(text)
    return found
