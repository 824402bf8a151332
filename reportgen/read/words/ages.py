"""Age groups as offices write them."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise

from reportgen.base.ages import OPEN, Age
from reportgen.base.labels import fold
from reportgen.read.words.vocabulary import MONTHS, NUMBERS, unannotated

OLDEST = 130
_NOISE = re.compile(
    r"-?\b(years? old|years? of age|years?|yrs?|ans?|anos?|jahren?|jahr|jahrige[rn]?|de edad"
    r"|de idade|aged?|ages|from|entre|von|de|revolus?|completos?|cumplidos)\b\.?"
    r"|^[a-z]\w{0,7}: |^[.\s']+|^y ?(?=\d|lt|ge|le|gt)|(?<=\d)(y|yrs?|a|ans|years)$|[()]"
)
_HALF_OPEN = re.compile(r"^\[(\d+) ?[;,-] ?(\d+) ?[\[)]")
_UNDER = r"<|lt|under|less than|below|younger than|menos|menor(?:es)?|moins|unter"
_MORE = r"over|above|older|more|up|upwards|plus|mas|mais|mehr|alter|\+"
_LESS = r"under|younger|less|below|menos|moins|junger"
_AND = r"(?:and|or|&|y|o|e|ou|et|und|oder)"
# Each pattern gives the group's first age and the age after its last.
_FORMS: list[tuple[str, Callable[..., tuple[int, int]]]] = [
    (r"(\d+)(?:[.,]0+)?", lambda a: (a, a + 1)),
    (rf"(\d+) ?(?:-|to|a|bis) ?(?:{_UNDER}) ?(\d+)", lambda a, b: (a, b)),
    (
        r"(\d+) ?(?:-+|to|t|a|ate|bis|through|y|et| ) ?(\d+)",
        lambda a, b: (a, b + 1 if b != 999 else OPEN),
    ),
    (r"(\d+) (?:and|e|und) (\d+)", lambda a, b: (a, b + 1 if b == a + 1 else a)),
    (r"(\d+) ?-", lambda a: (a, OPEN)),
    (rf"(?:{_UNDER}) ?(\d+)", lambda a: (0, a)),
    (r"(?:<=|le|up to|hasta|ate|bis) ?(\d+)", lambda a: (0, a + 1)),
    (rf"(\d+) ?{_AND} ?(?:{_LESS})", lambda a: (0, a + 1)),
    (rf"(\d+) ?{_AND}? ?(?:{_MORE})", lambda a: (a, OPEN)),
    (r"(?:>=|ge|ab) ?(\d+)", lambda a: (a, OPEN)),
    (r"(?:>|gt|over|above|older than|more than|mas|mais|plus) ?(\d+)", lambda a: (a + 1, OPEN)),
]
_NUMBER = "|".join(sorted(NUMBERS, key=len, reverse=True)).replace(" ", "[- ]")
_IN_WORDS = re.compile(rf"\b(?:{_NUMBER})(?:(?:[- ]|[- ](?:y|e|et)[- ]|und)?(?:{_NUMBER}))*\b")
_INFANT_UNITS = {
    12: "months?|mois|mes|meses|monate?n?|mths?",
    52: "weeks?|semaines?|semanas?|wochen?",
    365: "days?|jours?|dias?|tage?n?",
}
_SPOILED = (Age(10, 15), Age(5, 10), Age(1, 5))  # the groups that Excel takes for dates


@lru_cache(maxsize=1 << 14)
def parse_age(text: str) -> Age | None:
    if len(text) > 60 or re.match(r"year \d", fold(text)):
        return None
    text = _HALF_OPEN.sub(r"\1 to under \2", text)
    plain = " ".join(_NOISE.sub(" ", _IN_WORDS.sub(_in_digits, fold(unannotated(text)))).split())
    for pattern, group in _FORMS:
        if match := re.fullmatch(pattern, plain):
            start, end = group(*map(int, match.groups()))
            fits = start < end and start <= OLDEST and (end <= OLDEST + 1 or end == OPEN)
            return Age(start, end) if fits else None
    return None


def _in_digits(match: re.Match[str]) -> str:
    """ "Twenty-five" is 25, but "fifteen-nineteen" is two numbers."""
    numbers: list[int] = []
    for word in re.findall(_NUMBER, re.sub("(?<!h)und", " ", match[0])):
        number = NUMBERS[word.replace("-", " ")]
        last = numbers[-1] if numbers else None
        units = last is not None and last % 10 == 0 < last and number < (20 if last > 50 else 10)
        if last is not None and (units or ("und" in match[0] and last < 10 and 10 < number < 100)):
            numbers[-1] += number
        else:
            numbers.append(number)
    return "-".join(map(str, numbers))


def infants_year(text: str) -> Age | None:
    """The year of age within which a label in months, weeks or days lies."""
    for per_year, unit in _INFANT_UNITS.items():
        plain, found = re.subn(rf"(?<![a-z])(?:{unit})\b", "", fold(text))
        if found and (span := parse_age(plain.strip())):
            year = span.start // per_year
            return Age(year, year + 1) if span.end <= (year + 1) * per_year else None
    return None


def spoiled_age(text: str) -> Age | None:
    """The age group that Excel turned into this date, if it was one."""
    plain = fold(text).removesuffix(" 00:00:00")
    if re.fullmatch(r"[34]\d{4}", plain):
        plain = str(date(1899, 12, 30) + timedelta(int(plain)))
    parts = re.split(r"[-/. ]+", plain.strip("."))
    if len(parts) not in (2, 3) or (len(parts) == 2 and not any(p in MONTHS for p in parts)):
        return None
    if not all(part in MONTHS or re.fullmatch(r"\d{1,4}", part) for part in parts):
        return None
    numbers = [MONTHS.get(part) or int(part) for part in parts]
    if sorted(numbers) == [1, 10, 2014]:
        return _SPOILED[0]
    day_and_month = sorted([n for n in numbers if n < 100][:2])
    return next((age for age in _SPOILED if day_and_month == [age.start, age.end - 1]), None)


def in_context(ages: Sequence[Age], texts: Sequence[str]) -> list[Age]:
    """Ages read again in the light of their neighbours, in the order that they are listed."""
    settled = list(ages)
    bare = [age.width == 1 and text.isdigit() for age, text in zip(ages, texts, strict=True)]
    starts = sorted({age.start for age in ages})
    for i, age in enumerate(ages):
        if texts[i].endswith("-") and age.start == starts[0] < starts[-1]:
            settled[i] = Age(0, age.start + 1)  # "12-" before 13 means 12 and under
        elif age.end == OPEN and not re.search(r"\+|\d.*[a-z]{2}|>=|ge|ab ", fold(texts[i])):
            # "Over 50" after 45-49 means 50 and over.
            ends = {other.end for other in ages}
            if age.start - 1 in ends and age.start not in ends:
                settled[i] = Age(age.start - 1, OPEN)
    singles = [i for i, age in enumerate(ages) if age.width == 1]
    groups = [age for age in ages if age.width == 5]
    if len(groups) > 2 and all(bare[i] and ages[i].start % 5 == 0 for i in singles):
        for i in singles:  # a portal's codes for its open groups
            if 0 < ages[i].start == starts[0] and Age(starts[0], starts[0] + 5) in groups:
                settled[i] = Age(0, starts[0])
            elif ages[i].start == starts[-1] == max(groups).end:
                settled[i] = Age(starts[-1], OPEN)
    elif _are_lower_bounds(ages, starts):
        following = dict(pairwise(starts))
        last = starts[-1] + 5 if starts[-1] < 60 else OPEN
        settled = [
            age if age.end == OPEN else Age(age.start, following.get(age.start, last))
            for age in ages
        ]
    return settled


def share_their_bounds(ages: Sequence[Age]) -> bool:
    """Whether the groups are written as 15-20, 20-25, 25-30."""
    closed = {age for age in ages if age.end < OPEN and age.start > 0 and age.width > 1}
    starts = {age.start for age in closed}
    sharing = sum(age.end - 1 in starts for age in closed)
    return len(closed) > 2 and sharing >= max(len(closed) - 2, 2)


def _are_lower_bounds(ages: Sequence[Age], starts: list[int]) -> bool:
    fives = [start for start in starts if start > 1]
    if starts[:1] == [0] and fives[:1] not in ([10], [15]):  # childhood may be one group
        fives.insert(0, 0)
    return (
        len(fives) > 3
        and all(age.width == 1 or age.end == OPEN for age in ages)
        and all(b - a == 5 and a % 5 == 0 for a, b in pairwise(fives))
    )
