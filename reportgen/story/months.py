"""Whether a year's births were spread over its months as its days are."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.base.labels import Label
from reportgen.read.words.vocabulary import MONTHS, words
from reportgen.story.cells import Cell, extremes
from reportgen.story.figures import in_errors

_DAYS = dict(enumerate((31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31), 1))
_ERRORS = 2.87  # the 5% level, for twelve tests at once
_TAIL = 0.8  # of the births that its days would give


class Season(NamedTuple):
    """The months with the most and the fewest births, where length and chance explain neither."""

    births: dict[Label, Cell]  # of the twelve months
    most: tuple[Label, ...]
    fewest: tuple[Label, ...]
    is_even: bool  # no month stands out
    tails_off: bool  # as a year does whose last births are not yet registered


def season(births: Mapping[Label, Cell]) -> Season | None:
    """None unless all twelve months have a count."""
    numbers = {own: MONTHS.get(words(str(own))) for own, cell in births.items() if cell.known}
    days = {month: _DAYS[number] for month, number in numbers.items() if number}
    counts = {month: births[month] for month in days}
    if sorted(filter(None, numbers.values())) != [*_DAYS] or not (ends := extremes(counts)):
        return None
    a_day = sum(cell.number for cell in counts.values()) / sum(days.values())
    even = {month: a_day * own for month, own in days.items()}
    scores = {month: in_errors(counts[month].number - own, own) for month, own in even.items()}
    is_high = all(scores[month] > _ERRORS for month in ends.highest)
    is_low = all(scores[month] < -_ERRORS for month in ends.lowest)
    is_open = any(cell.provisional for cell in counts.values())  # the last months fill last
    *_, last = counts
    return Season(
        counts,
        most=ends.highest if is_high else (),
        fewest=ends.lowest if is_low and not is_open else (),
        is_even=all(abs(own) <= _ERRORS for own in scores.values()),
        tails_off=scores[last] < -_ERRORS and counts[last].number < _TAIL * even[last],
    )
