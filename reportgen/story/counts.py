"""Stories in counts that are no measure of their own: by marital status, and with late births."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.base.periods import Period
from reportgen.calculate.inputs.marriage import births_of_stated_status, births_outside_marriage
from reportgen.calculate.intervals import Z
from reportgen.calculate.measures.rates import births
from reportgen.formula.expression import Expr, Quantity, apply
from reportgen.story.cells import Cell
from reportgen.story.claims import Change
from reportgen.story.figures import Dated, in_errors

_NEARLY_ALL = 0.99  # of the births have a status, or else its counts cannot be compared


class OppositeWays(NamedTuple):
    """By how many births each moved."""

    married: Cell
    others: Cell


class Dip(NamedTuple):
    first: Period
    low: Period
    percent: Cell


def opposite_ways(share: Change) -> OppositeWays | None:
    """The births inside and outside marriage, if one rose and the other fell, beyond chance."""
    now, then = ends = [Dated(births, own.basis, own.unit) for own in (share.now, share.then)]
    if (
        not share.differs
        or now.cell.provisional
        or not Change(share.results, now, then).is_comparable
    ):
        return None
    stated, others = (
        [Cell(count(own.basis), own.unit) for own in ends]
        for count in (births_of_stated_status, births_outside_marriage)
    )
    if any(
        known.number < _NEARLY_ALL * own.number for known, own in zip(stated, ends, strict=True)
    ):
        return None
    married = [_whole(a.picked - b.picked) for a, b in zip(stated, others, strict=True)]
    scores = [in_errors(a.number - b.number, a.number + b.number) for a, b in (married, others)]
    sizes = (_whole(apply("abs", a.picked - b.picked)) for a, b in (married, others))
    return OppositeWays(*sizes) if min(scores) < -Z and max(scores) > Z else None


def dip(expected: Mapping[Period, Cell], in_hand: Mapping[Period, Cell]) -> Dip | None:
    """The lowest year is picked for being so. Its test tells only that it is worth a mention."""
    first, low = min(expected), min(expected, key=lambda year: expected[year].number)
    variance = sum(100 * expected[own].number / in_hand[own].number for own in (first, low))
    if not in_errors(expected[first].number - expected[low].number, variance) > Z:
        return None
    return Dip(first, low, _whole(100 - expected[low].picked / expected[first].picked * 100))


def _whole(number: Expr) -> Cell:
    return Cell(Quantity(births.key, number))
