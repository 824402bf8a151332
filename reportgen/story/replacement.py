"""Where the TFR stands against the level at which generations replace themselves."""

from itertools import takewhile
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.measures.growth import replacement_tfr
from reportgen.calculate.measures.workshop import nrr
from reportgen.story.cells import Cell
from reportgen.story.facts import Fact, Facts, Standing
from reportgen.story.figures import Dated

USUAL = 2.1  # children per woman, where mortality is low
_ABOUT = 0.05  # on each side of it


class Replacement(NamedTuple):
    level: Cell
    is_own: bool  # from the country's life table, for the same period
    standing: Standing
    since: Period | None  # from when it has been on this side, if it was once clearly on the other


def replacement(facts: Facts, fact: Fact) -> Replacement:
    own = facts.of(replacement_tfr)
    if is_own := bool(own and own.period.end == fact.period.end):
        assert own
        level, margin = own.cell, 0.005
    else:
        key, source = Key("step.usual_replacement"), Key("source.convention")
        level, margin = Cell(facts.now.constant(key, [USUAL], source, 1)), _ABOUT
    low, high = round(level.displayed - margin, 3), round(level.displayed + margin, 3)
    standing = fact.against(low, high)
    if (
        is_own
        and (net := facts.stated(nrr))
        and net.period == fact.period
        and _contradicts(standing, net)
    ):
        standing = Standing.UNTESTED
    return Replacement(level, is_own, standing, _crossed(facts, fact, standing, low, high))


def _contradicts(standing: Standing, net: Fact) -> bool:
    """The level takes the usual share of girls, and the NRR the share that were born."""
    return {standing, net.against(1)} == {Standing.ABOVE, Standing.BELOW}


def _crossed(
    facts: Facts, fact: Fact, standing: Standing, low: float, high: float
) -> Period | None:
    is_in_series = fact == facts.of(fact.measure)
    if (
        standing not in (Standing.ABOVE, Standing.BELOW)
        or fact.cell.provisional
        or not is_in_series
    ):
        return None
    figures = facts.course(fact).comparable

    def is_on_this_side(own: Dated) -> bool:
        return own.number > high if standing is Standing.ABOVE else own.number < low

    def is_clearly_across(own: Dated) -> bool:
        if not own.interval or own.cell.provisional:
            return False
        lower, upper = own.interval
        return upper.number < low if standing is Standing.ABOVE else lower.number > high

    stretch = [*takewhile(is_on_this_side, reversed(figures))]
    # A crossing in the latest period is itself a change, and must be beyond chance.
    was_across = any(map(is_clearly_across, figures if stretch[1:] else figures[-2:]))
    return stretch[-1].period if stretch and was_across else None
