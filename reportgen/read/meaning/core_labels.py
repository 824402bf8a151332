"""Reads a line of ages, of periods, or of sexes or statuses, each label in the light of the others."""

import re
from collections.abc import Mapping, Sequence

from reportgen.base.ages import OPEN, Age
from reportgen.base.findings import InputError, LabelRow, choice, note, warning
from reportgen.base.labels import (
    AGE,
    FEMALE,
    MALE,
    MONTH,
    QUARTER,
    TOTAL,
    UNKNOWN,
    WEEK,
    YEAR,
    Label,
    fold,
)
from reportgen.base.periods import calendar_year
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.files.cells import numeral
from reportgen.read.glossary import ORDER, Glossary, every_year
from reportgen.read.meaning.doubts import which_order
from reportgen.read.meaning.lines import Line
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import (
    in_context,
    infants_year,
    share_their_bounds,
    spoiled_age,
)
from reportgen.read.words.dates import (
    DAY_FIRST,
    MONTH_FIRST,
    are_day_numbers,
    order_matters,
    orders_possible,
    readings,
)
from reportgen.read.words.labels import ANY, FREE, OPEN_ENDED, meaning
from reportgen.read.words.months import YEAR as A_YEAR
from reportgen.read.words.months import Part, parse_part
from reportgen.read.words.periods import parse_year, years_in_full

# For each label: None if it is not known, and empty if it only repeats what others give.
Labels = Mapping[str, Label]
DAY = "(day)"  # a dimension while reading: days are added up into months
_INITIAL = re.compile(r"([A-Za-z]{3,}_)?([A-Za-z])\.?(?:[_ ]?(\d\d?(?:[-_ ]\w+|\+)))?")
_INITIALS = {
    "fm": {"m": MALE, "f": FEMALE},
    "hm": {"h": MALE, "m": FEMALE},
    "mv": {"v": MALE, "m": FEMALE},
    "hv": {"v": MALE, "h": FEMALE},
    "him": {"h": MALE, "m": FEMALE, "i": UNKNOWN},
    "imv": {"v": MALE, "m": FEMALE, "i": UNKNOWN},
    "fg": {"g": MALE, "f": FEMALE},
    "imw": {"m": MALE, "w": FEMALE},
    "mw": {"m": MALE, "w": FEMALE},
    "mwz": {"m": MALE, "w": FEMALE},
}


def _plainly(text: str, main: str) -> Labels | None:
    found = meaning(text, main)
    if fold(text) in (".", "?", "n/a", "na", "nan", "null", "none", "missing") and main != YEAR:
        return {main: UNKNOWN}
    if found.dimension == FREE:
        return None
    return {main if found.dimension == ANY else found.dimension: found.label}


def read_categories(texts: Sequence[str], main: str) -> list[Labels | None]:
    return [_plainly(text, main) for text in texts]


def with_sexes_spelt_out(texts: Sequence[str]) -> list[str]:
    """What an initial means, alone or before an age, shows in the others: "M" beside "H" is female."""
    parts = [_INITIAL.fullmatch(text) if len(text) < 30 else None for text in texts]
    initials = {own[2].lower() for own in parts if own} - {"t"}
    spelt = _INITIALS.get("".join(sorted(initials | ({"h"} if "HM" in texts else set()))))
    if not spelt:
        return list(texts)

    def in_words(own: re.Match[str]) -> str:
        before, initial, after = own.groups("")
        return f"{before}{spelt.get(initial.lower(), TOTAL)} {after}".replace("_", " ").strip()

    return [in_words(own) if own else text for text, own in zip(texts, parts, strict=True)]


def read_ages(line: Line, texts: Sequence[str], table: Place) -> Step[list[Labels | None]]:
    found = [_plainly(text, AGE) for text in texts]
    ages = {i: age for i, own in enumerate(found) if own and isinstance(age := own.get(AGE), Age)}
    guesses = []
    settled = in_context(list(ages.values()), [texts[i] for i in ages])
    for i, age in zip(list(ages), settled, strict=True):
        if age != ages[i] or spoiled_age(texts[i]):
            guesses.append((texts[i], age))
        ages[i] = age
    if guesses:
        yield note("ages-read", table, texts=[t for t, _ in guesses], ages=[a for _, a in guesses])
    if share_their_bounds(list(ages.values())):
        ages = yield from _without_shared_bounds(line, texts, ages, table)
    last = max((age.end for age in ages.values() if age.end < OPEN), default=0)
    for i, text in enumerate(texts):
        if i in ages:
            found[i] = {AGE: ages[i]}
        elif found[i] == {AGE: OPEN_ENDED}:
            found[i] = {AGE: Age(last, OPEN)}
        elif found[i] is None and (year := infants_year(text)):
            found[i] = {} if year in ages.values() else {AGE: year}
    return found


def _without_shared_bounds(
    line: Line, texts: Sequence[str], ages: dict[int, Age], table: Place
) -> Step[dict[int, Age]]:
    """15-20 and 20-25 are nearly always 15-19 and 20-24."""
    closed = {
        i: age
        for i, age in ages.items()
        if age.end < OPEN and age.width > 1 and (age.start or re.match(r"0+ ?\D+\d", texts[i]))
    }
    lower = {i: Age(age.start, age.end - 1) for i, age in closed.items()}
    upper = {i: Age(age.start + (age.start > 0), age.end) for i, age in closed.items()}
    if vocab.says(line.heading, "up_to"):
        return ages | lower
    first = min(i for i in closed if closed[i].start > 0)
    choices = [
        choice(
            "means",
            *(
                LabelRow(
                    line.heading or AGE,
                    line.texts[i],
                    f"{age.start}-{age.end - 1}",
                    every_year(table),
                )
                for i, age in own.items()
            ),
            label=texts[first],
            meaning=str(own[first]),
        )
        for own in (lower, upper)
    ]
    yield warning("shared-bounds", line.place, text=texts[first], age=lower[first]).offering(
        *choices
    )
    return ages | lower


def read_periods(
    line: Line, texts: Sequence[str], main: str, table: Place, glossary: Glossary
) -> list[Labels | None]:
    """Months, quarters and days carry their own years."""
    if main == WEEK:
        meant = [meaning(text, WEEK) for text in texts]
        return [
            {WEEK: own.label if own.dimension == ANY else t}
            for t, own in zip(texts, meant, strict=True)
        ]
    texts = years_in_full(_with_whole_months(texts))
    parts = [parse_part(text, main) for text in texts]
    # "2011-12" is December among other months, and else a financial year.
    dated = [part.year for text, part in zip(texts, parts, strict=True) if part and part.year]
    monthly = len(set(dated)) < len(dated) or any(
        part and not parse_year(t) for t, part in zip(texts, parts, strict=True)
    )
    name = main if main != YEAR else QUARTER if all(p.is_quarter for p in parts if p) else MONTH
    days = _days(line, texts, table, glossary)
    found: list[Labels | None] = []
    for text, part, day in zip(texts, parts, days, strict=True):
        if part and (monthly or main != YEAR):
            found.append(_part_labels(text, part, name))
        elif day and (year := parse_year(day)):
            found.append({YEAR: year, DAY: day})
        elif financial := re.fullmatch(rf"fy ?({A_YEAR}|\d\d)", fold(text)):
            found.append(
                {
                    YEAR: calendar_year(
                        int(financial[1]) % 2000 + 2000
                        if len(financial[1]) == 2
                        else int(financial[1])
                    )
                }
            )
        else:
            found.append(_plainly(text, main))
    return found


def _with_whole_months(texts: Sequence[str]) -> list[str]:
    """202101 is January, and among months 2021.1 is October that has lost its zero."""
    packed = all(
        re.fullmatch(rf"{A_YEAR}(0[1-9]|1[0-2])", t) for t in texts if t.isdecimal() and len(t) != 4
    )
    dotted = any(re.fullmatch(rf"{A_YEAR}\.0[1-9]", text) for text in texts)
    return [
        f"{text[:4]}M{text[4:]}"
        if packed and len(text) == 6 and text.isdecimal()
        else f"{text}0"
        if dotted and re.fullmatch(rf"{A_YEAR}\.1", text)
        else text
        for text in texts
    ]


def _part_labels(text: str, part: Part, name: str) -> Labels:
    """A month keeps its spelling, unless its label has a year in it too."""
    if part.year is None:
        return {name: text} if part.months < 12 else {name: TOTAL}
    if part.months == 12:
        return {YEAR: part.period}
    return {YEAR: part.period, name: part.name}


def _days(line: Line, texts: Sequence[str], table: Place, glossary: Glossary) -> list[str | None]:
    """Each date as 2021-03-31. Whether the day comes first is decided for the whole line."""
    serials = are_day_numbers([text for text in texts if numeral(text)])
    dates = [text for text in texts if (serials or not numeral(text)) and any(readings(text))]
    possible = orders_possible(dates)
    told = fold(glossary.label(ORDER, line.heading, YEAR) or "")
    if told in (DAY_FIRST, MONTH_FIRST):
        possible = {told}
    elif len(possible) == 2 and len(dates) > 3:
        # Figures are for the first of each month, and not for the first days of each January.
        firsts = [
            order
            for i, order in enumerate((DAY_FIRST, MONTH_FIRST))
            if all(own and own.day == 1 for own in (readings(t)[i] for t in dates))
        ]
        possible = set(firsts) or possible
    if len(possible) != 1 and order_matters(dates):
        if all(map(parse_year, dates)):
            return [None] * len(texts)
        raise InputError([which_order(line.heading or YEAR, line.place)])
    month_first = possible == {MONTH_FIRST}
    listed = set(dates)
    return [
        str(day) if text in listed and (day := readings(text)[month_first]) else None
        for text in texts
    ]
