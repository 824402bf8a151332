"""The course of one measure over time, as facts that are ranked by how much news they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile
from typing import NamedTuple

from reportgen.base.periods import Period
from reportgen.calculate.intervals import Z
from reportgen.calculate.results import Results
from reportgen.story.claims import LITTLE, Change, Verdict
from reportgen.story.figures import Dated, score

SWING = 0.05  # of the higher figure: the least rise or fall on each side of a turn
SWING_ERRORS = 3  # more than a test asks, since a turn is picked for being extreme
LONG = 5  # years, from which a stall or a "lowest since" is worth telling
LEAST_RUN = 3  # years
# Times as much news as a change of the same size since the series began.
_SINCE_A_TURN, _IN_A_YEAR = 3, 2
_MOST = 0.6  # of a change
_LARGEST = 0.6  # a greater change is no more news


class Turn(NamedTuple):
    figure: Dated
    is_peak: bool


class Record(NamedTuple):
    now: Dated
    is_highest: bool
    since: Period  # the last to match it or, if it is the record, the first of the series
    is_of_the_series: bool


class Run(NamedTuple):
    now: Dated
    is_rising: bool
    years: int


News = Change | Record | Run


@dataclass(frozen=True, eq=False)
class Course:
    results: Results
    now: Dated
    earlier: Sequence[Dated]  # none of which overlap
    baseline: Period | None  # the report's, which the course of its leading measure sets

    @cached_property
    def last(self) -> Change | None:
        """Since the period before."""
        return self.since(self.earlier[-1]) if self.earlier else None

    @property
    def figures(self) -> list[Dated]:
        return [*self.earlier, self.now]

    def since(self, then: Dated) -> Change:
        return Change(self.results, self.now, then)

    @cached_property
    def comparable(self) -> list[Dated]:
        """The latest figures, as far back as registration was equally complete."""
        back = takewhile(lambda own: self.since(own).is_comparable, reversed(self.earlier))
        return [*reversed([*back]), self.now]

    @cached_property
    def _final(self) -> list[Dated]:
        return [*takewhile(lambda own: not own.cell.provisional, self.comparable)]

    @cached_property
    def turns(self) -> list[Turn]:
        """The peaks and troughs among the final figures."""
        found: list[Turn] = []
        is_rising: bool | None = None
        low = high = self.comparable[0]
        for own in self._final:
            low = own if own.number < low.number else low
            high = own if own.number > high.number else high
            if is_rising is not True and _swings(low, own):
                found += [Turn(low, False)] if is_rising is False else []
                is_rising, high = True, own
            elif is_rising is not False and _swings(own, high):
                found += [Turn(high, True)] if is_rising else []
                is_rising, low = False, own
        return found

    @cached_property
    def since_turn(self) -> Change | None:
        """Since the last turn, if nothing has passed it and it is not just the period before."""
        if not self.turns or (turn := self.turns[-1]).figure == self.earlier[-1]:
            return None
        sign = 1 if turn.is_peak else -1
        later = (own for own in self.comparable if own.period > turn.figure.period)
        if any(sign * (own.number - turn.figure.number) > 0 for own in later):
            return None
        change = self._latest_claim(turn.figure)
        return change if change.differs else None

    @cached_property
    def since_start(self) -> Change | None:
        """Since the baseline, or else since the first figure that can be compared."""
        starts = self.comparable[:-2]
        start = next((own for own in starts if own.period == self.baseline), None)
        return self._latest_claim(start or starts[0]) if starts else None

    @cached_property
    def overall(self) -> Change | None:
        """The longer view. Where there is no baseline yet, it is the one that is most news."""
        changes = filter(None, (self.since_start, None if self.baseline else self.since_turn))
        return max(changes, key=self.weight, default=None)

    @cached_property
    def since_first(self) -> Change | None:
        """Since the series began, if no other change is told from there."""
        first = self.comparable[0]
        told = [own.then for own in (self.overall, self.last, self.lead_up) if own]
        if first in told or first == self.now or len(self.comparable) <= len(self.earlier):
            return None
        return change if (change := self.since(first)).differs else None

    @property
    def turned_back(self) -> Change | None:
        """A rise or a fall since the last turn, which the longer view alone would hide."""
        turn, overall = self.since_turn, self.overall
        return turn if turn and overall and turn.verdict is not overall.verdict else None

    def turn_at(self, figure: Dated) -> Turn | None:
        return next((turn for turn in self.turns if turn.figure == figure), None)

    @cached_property
    def lead_up(self) -> Change | None:
        """The rise or fall that led to the turn from which the longer view is told."""
        if not self.since_turn or self.since_turn != self.overall:
            return None
        start = self.turns[-2].figure if self.turns[1:] else self.comparable[0]
        change = Change(self.results, self.turns[-1].figure, start)
        return change if change.verdict is _towards(self.turns[-1]) else None

    @cached_property
    def leap(self) -> Change | None:
        """A single earlier year with most of the longer view's change, and of its ups and downs."""
        if not (overall := self.overall) or not overall.differs:
            return None
        first, last = map(self.comparable.index, (overall.then, overall.now))
        pairs = pairwise(self.comparable[first : last + 1])
        moves = {Change(self.results, now, then): now.number - then.number for then, now in pairs}
        step = max(moves, key=lambda own: abs(moves[own]))
        if len(moves) < LONG - 1 or step.now == overall.now or not step.is_of_one_year:
            return None
        has_most = _MOST <= moves[step] / sum(moves.values()) < 1
        stands_out = abs(moves[step]) > sum(map(abs, moves.values())) / 2
        is_sure = abs(score(step.now, step.then)) > SWING_ERRORS and step.verdict is overall.verdict
        return step if has_most and stands_out and is_sure else None

    def _latest_claim(self, then: Dated) -> Change:
        """Provisional figures cannot show a fall, so one may end at the last that is final."""
        change = self.since(then)
        if change.differs or not self._final or self._final[-1].period <= then.period:
            return change
        to_final = Change(self.results, self._final[-1], then)
        # Even a final year may lack a few of its births, so this must be more than a small change.
        is_clear = _swings(*sorted((to_final.now, then), key=lambda own: own.number))
        return to_final if to_final.differs and is_clear else change

    @cached_property
    def stall(self) -> Dated | None:
        """The figure since which a long rise or fall has come almost to a stop."""
        overall, now = self.overall, self.now
        if not overall or not overall.differs or self._final != self.comparable:
            return None
        level = [*takewhile(lambda own: _is_level(own, now), reversed(self.comparable))]
        start, first = level[-1], overall.then
        years = now.period.start - start.period.start
        if len(level) < 3 or years < LONG or start.period <= first.period:
            return None
        pace = abs(start.number - first.number) / (start.period.start - first.period.start)
        has_slowed = abs(now.number - start.number) / years < pace / 4
        return start if has_slowed and abs(score(start, first)) > SWING_ERRORS else None

    @cached_property
    def record(self) -> Record | None:
        """Only at the end of a rise or fall that is beyond chance."""
        *before, now = self.comparable
        if len(before) < 3 or self._final != self.comparable or self.stall or now.unreliable:
            return None
        moves = {change.verdict for change in (self.overall, self.last) if change}
        is_highest = now.cell.displayed > before[-1].cell.displayed
        if (Verdict.HIGHER if is_highest else Verdict.LOWER) not in moves:
            return None
        sign = 1 if is_highest else -1
        matched = [own for own in before if sign * (own.cell.displayed - now.cell.displayed) >= 0]
        if not matched:
            is_all = len(before) == len(self.earlier)
            return Record(now, is_highest, before[0].period, True) if is_all else None
        stretch = self.comparable[before.index(matched[-1]) :]
        is_long = len(stretch) > 3 and now.period.start - matched[-1].period.start >= LONG
        is_unbroken = all(a.period.end == b.period.start for a, b in pairwise(stretch))
        return (
            Record(now, is_highest, matched[-1].period, False) if is_long and is_unbroken else None
        )

    @cached_property
    def run(self) -> Run | None:
        """Years in a row with a rise, or with a fall, each of them beyond chance."""
        return self._run(self.comparable, 1, LEAST_RUN)

    @cached_property
    def ended_run(self) -> Run | None:
        """One that the last year's change has reversed."""
        is_a_year = self.last and self.last.is_of_one_year
        return self._run(self.comparable[:-1], -1, LEAST_RUN - 1) if is_a_year else None

    def _run(self, figures: list[Dated], way: int, least: int) -> Run | None:
        """`way` is 1 for one that goes as the last change did, and -1 for the opposite."""
        if not self.last or not self.last.differs or self._final != self.comparable:
            return None
        sign = way if self.last.verdict is Verdict.HIGHER else -way

        def goes_on(step: tuple[Dated, Dated]) -> bool:
            later, then = step
            is_a_year = Change(self.results, later, then).is_of_one_year
            looks_so = later.cell.displayed != then.cell.displayed
            return is_a_year and looks_so and sign * score(later, then) > Z

        years = len([*takewhile(goes_on, pairwise(reversed(figures)))])
        return Run(self.now, sign > 0, years) if years >= least else None

    @cached_property
    def main(self) -> Change | None:
        """The one that is most news of the two changes that are always told."""
        return max(filter(None, (self.overall, self.last)), key=self.weight, default=None)

    @property
    def longer_views(self) -> list[Change]:
        return [*filter(None, (self.overall, self.since_turn, self.since_first))]

    @cached_property
    def further(self) -> list[News]:
        """The rest that is beyond chance, with the longer views first."""
        every = (*self.longer_views, self.record, self.run, self.lead_up, self.last)
        found = [own for own in dict.fromkeys(every) if own and own != self.main]
        return [own for own in found if not isinstance(own, Change) or own.differs]

    def weight(self, change: Change) -> float:
        """How much news it is: from 0, if it is not beyond chance, to 1."""
        if not change.differs:
            return 0
        recent = (
            _SINCE_A_TURN
            if change == self.since_turn
            else _IN_A_YEAR
            if change.is_of_one_year
            else 1
        )
        doubt = 2 if change.rests_on else 1
        return min(change.size * recent / _LARGEST, 1) / doubt

    @property
    def has_moved(self) -> bool:
        return any(own.differs for own in (*self.longer_views, self.last) if own)

    @property
    def newsworthiness(self) -> float:
        return self.weight(self.main) if self.main else 0


def _towards(turn: Turn) -> Verdict:
    return Verdict.HIGHER if turn.is_peak else Verdict.LOWER


def _swings(low: Dated, high: Dated) -> bool:
    return high.number - low.number >= SWING * high.number and score(high, low) > SWING_ERRORS


def _is_level(one: Dated, now: Dated) -> bool:
    return abs(one.number - now.number) <= LITTLE * now.number  # so zero is level with itself
