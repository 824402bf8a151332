"""Whether a year's births were spread over its months as its days are."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.base.labels import Label
from reportgen.read.words.vocabulary import MONTHS, words
from reportgen.story.cells import Cell
from reportgen.story.figures import in_errors, leaders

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
    if sorted(filter(None, numbers.values())) != [*_DAYS]:
        return None
    a_day = sum(cell.number for cell in counts.values()) / sum(days.values())
    even = {month: a_day * own for month, own in days.items()}
    scores = {month: in_errors(counts[month].number - own, own) for month, own in even.items()}
    daily = {month: counts[month].number / own for month, own in days.items()}

    def standing_out(sign: int) -> tuple[Label, ...]:
        """In their births, and in their births a day."""
        ends = leaders(counts, lowest=sign < 0)
        rest = max(sign * own for month, own in daily.items() if month not in ends)
        are_clear = all(sign * scores[own] > _ERRORS and sign * daily[own] > rest for own in ends)
        return ends if are_clear else ()

    is_open = any(cell.provisional for cell in counts.values())  # the last months fill last
    *_, last = counts
    tails_off = scores[last] < -_ERRORS and counts[last].number < _TAIL * even[last]
    return Season(
        counts,
        most=standing_out(1),
        fewest=() if is_open or tails_off else standing_out(-1),
        is_even=all(abs(own) <= _ERRORS for own in scores.values()),
        tails_off=tails_off,
    )
