"""Whether a year's births were spread over its months as its days are."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.base.labels import Label
from reportgen.read.words.vocabulary import MONTH_NAMES
from reportgen.story.cells import Cell, extremes
from reportgen.story.figures import in_errors

_DAYS: dict[Label, float] = dict(
    zip(MONTH_NAMES, (31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31), strict=True)
)
_TAIL = 0.8  # of the births that its days would give
_ERRORS = 2.87  # the 5% level, for twelve tests at once


class Season(NamedTuple):
    """The months with the most and the fewest births, where length and chance explain neither."""

    most: tuple[Label, ...]
    fewest: tuple[Label, ...]
    is_even: bool  # no month stands out
    tails_off: bool  # as a year does whose last births are not yet registered


def season(births: Mapping[Label, Cell]) -> Season | None:
    """None unless all twelve months have a count."""
    counts = {month: cell for month, cell in births.items() if month in _DAYS and cell.known}
    if len(counts) < len(_DAYS) or not (ends := extremes(counts)):
        return None
    a_day = sum(cell.number for cell in counts.values()) / sum(_DAYS.values())
    scores: dict[Label, float] = {
        month: in_errors(cell.number - a_day * _DAYS[month], a_day * _DAYS[month])
        for month, cell in counts.items()
    }
    last = [*counts][-1]
    is_open = any(cell.provisional for cell in counts.values())  # the last months fill last
    return Season(
        most=ends.highest if all(scores[own] > _ERRORS for own in ends.highest) else (),
        fewest=ends.lowest
        if not is_open and all(scores[own] < -_ERRORS for own in ends.lowest)
        else (),
        is_even=all(abs(own) <= _ERRORS for own in scores.values()),
        tails_off=scores[last] < -_ERRORS and counts[last].number < _TAIL * a_day * _DAYS[last],
    )
