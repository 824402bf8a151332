"""Ages, weights, weeks and birth orders as a register has them, put into their groups."""

import re

from reportgen.base.ages import OPEN, Age
from reportgen.base.bands import BANDS, FULL_TERM, span_of
from reportgen.base.labels import AGE, GESTATION, UNKNOWN, WEIGHT, Label, fold
from reportgen.read.words.labels import ANY, meaning
from reportgen.read.words.register_words import WORDS

POSSIBLE_AGES = Age(10, 65)
UNIT = "unit"  # the label by which a column's unit is told
GRAMS_IN = {"pounds": 453.59237, "ounces": 28.349523125}
_NOT_STATED = (99, 999)
_NUMBER = re.compile(r"(\d{1,6}(?:[.,]\d+)?(?:[eE]\+?0?[0-3])?) ?(?:[^\W\d]|\.){0,9}(?: ?\(.*\))?")
_RANGE = re.compile(
    r"\d\D{0,9}(-| to | a )\D{0,12}\d|^[<>]|\+\D*$|\b(under|less|over|more|m[eao]\w*s|plus)\b"
)
_KILOS_AND_GRAMS = re.compile(r"(\d) ?kgs? ?(\d{1,3}) ?(?:gr?s?)?", re.I)
_GROUPED = re.compile(r"(\d) (\d{3})")
_POUNDS_AND_OUNCES = re.compile(
    r"(\d\d?) ?(?:lbs?\.?|pounds?|#),? ?(?:(\d\d?(?:\.\d)?) ?(?:oz\.?|ounces?)?)?", re.I
)
_WEEKS_AND_DAYS = re.compile(
    r"(\d\d) ?(?:[+/]|[ws][a-z]* ?\+?) ?(?:[0-6] ?(?:[dj][a-z]*)?|40|52)", re.I
)


def number_in(text: str) -> float | None:
    """Of a cell such as "25", "3,25" or "39 wks"."""
    if text.isdecimal() and len(text) < 16:
        return float(text)
    found = _NUMBER.fullmatch(_GROUPED.sub(r"\1\2", text))
    return float(found[1].replace(",", ".")) if found else None


def mothers_age(text: str) -> Label | None:
    """In completed years, or a group of them. None if it is not possible."""
    number = number_in(text)
    found = meaning(text if number is None else str(int(number)), AGE)
    if not text or found == (ANY, UNKNOWN) or number in _NOT_STATED:
        return UNKNOWN
    age = found.label
    possible = (
        isinstance(age, Age) and age.overlap(POSSIBLE_AGES) and (age.end < 70 or age.end == OPEN)
    )
    return age if possible else None


def band(text: str, name: str, unit: str = "") -> str | None:
    """The band of a figure, or of a narrower range. A wider range is its own. None if it is neither."""
    bands = BANDS[name]
    number = (
        _grams(text, unit)
        if name == WEIGHT
        else _weeks(text)
        if name == GESTATION
        else number_in(text)
    )
    if number is not None:
        return bands.of(number)
    if name == GESTATION and (own := fold(text).replace("-", " ")) in (
        *WORDS["term"],
        *WORDS["preterm"],
    ):
        return bands.of(FULL_TERM) if own in WORDS["term"] else f"Under {FULL_TERM}"
    if not _RANGE.search(fold(text)) or not (span := span_of(text)):
        return None
    ends = {bands.of(min(max(end, bands.least), bands.most)) for end in (span[0], span[1] - 1)}
    return ends.pop() if len(ends) == 1 and span[1] > bands.least else text


def _grams(text: str, unit: str) -> float | None:
    if not text.isdecimal() and (both := _POUNDS_AND_OUNCES.fullmatch(text)):
        return int(both[1]) * GRAMS_IN["pounds"] + float(both[2] or 0) * GRAMS_IN["ounces"]
    if not text.isdecimal() and (both := _KILOS_AND_GRAMS.fullmatch(text)):
        return int(both[1]) * 1000 + int(both[2].ljust(3, "0"))
    if (number := number_in(text)) is None:
        return None
    return round(number * GRAMS_IN.get(unit, 1000 if number < 10 else 1))


def _weeks(text: str) -> float | None:
    both = _WEEKS_AND_DAYS.fullmatch(text)
    number = int(both[1]) if both else number_in(text)
    return number // 7 if number and 140 <= number < 322 else number  # days


def birth_order(text: str, earlier: bool) -> str:
    """`earlier` says that the figure leaves this birth out."""
    found = re.fullmatch(r"(\d{1,3})( ?\+)?", text)
    if not found:
        return text
    order = int(found[1]) + earlier
    return f"{order}{'+' if found[2] else ''}" if 0 < order <= 30 else UNKNOWN
