"""What may be said of a change. A test shows it first, and registration must not explain it."""

from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cached_property

import numpy as np

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.completeness import ONLY_LATE, completeness
from reportgen.calculate.inputs.projection import METHODS
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.results import Results
from reportgen.calculate.significance import HIGHER, LOWER, Test, change
from reportgen.calculate.variation import births_a_year, outside_marriage
from reportgen.formula.expression import Expr, Pick, Quantity, Role, When, Word, apply
from reportgen.story.cells import Cell
from reportgen.story.figures import Dated

ALIKE_WITHIN = 2.0001  # points of completeness: 2, and a margin for binary arithmetic
LITTLE = 0.03  # of the earlier figure
_UNCLEAR = Key("word.no_clear_change")
_TOO_EARLY, _NOT_COMPARABLE = Word(2, Key("word.too_early")), Word(3, Key("word.not_comparable"))


class Verdict(StrEnum):
    """How a figure compares with an earlier one. Only a test makes it higher or lower."""

    HIGHER = auto()
    LOWER = auto()
    LITTLE = auto()  # small, and within chance or too small to show
    UNCLEAR = auto()  # within chance, though it may look large
    UNTESTED = auto()
    TOO_EARLY = auto()  # the lower of the two is provisional
    NOT_COMPARABLE = auto()  # registration was not equally complete


_VERDICTS = {
    HIGHER: Verdict.HIGHER,
    LOWER: Verdict.LOWER,
    _TOO_EARLY: Verdict.TOO_EARLY,
    _NOT_COMPARABLE: Verdict.NOT_COMPARABLE,
}


@dataclass(frozen=True)
class Change:
    results: Results
    now: Dated
    then: Dated

    @cached_property
    def test(self) -> Cell | None:
        """Its outcome in words, as a table shows it."""
        now, then = self.now.cell, self.then.cell
        if not (test := self._tested(self.now.measure)):
            return None
        higher = _TOO_EARLY if then.provisional and not now.provisional else HIGHER
        said = test.verdict(_UNCLEAR, higher, _TOO_EARLY if now.provisional else LOWER)
        key = Key("step.test_of_change", of=self.now.measure.key, period=self.then.period)
        return Cell(Quantity(key, self._if_comparable(said)))

    @cached_property
    def verdict(self) -> Verdict:
        found, now, then = _verdict(self.test), self.now.cell, self.then.cell
        if found is Verdict.NOT_COMPARABLE:
            return found
        is_final = not now.provisional and not then.provisional
        if now.displayed == then.displayed and found is not Verdict.UNCLEAR:
            return Verdict.LITTLE if is_final and self.size < LITTLE else Verdict.UNTESTED
        is_little = found is Verdict.UNCLEAR and is_final and self.size < LITTLE
        return Verdict.LITTLE if is_little else found

    @property
    def differs(self) -> bool:
        return self.verdict in (Verdict.HIGHER, Verdict.LOWER)

    @cached_property
    def is_comparable(self) -> bool:
        """The same as its test says, without the time that the test takes."""
        return Cell(Quantity(_UNCLEAR, self._if_comparable(HIGHER))).word is not _NOT_COMPARABLE

    @property
    def is_of_one_year(self) -> bool:
        return self.now.period.years == 1 and self.then.period.end == self.now.period.start

    @property
    def size(self) -> float:
        """As a share of the earlier figure, up or down."""
        gap = abs(self.now.number - self.then.number)
        return gap / self.then.number if self.then.number else np.inf if gap else 0

    @cached_property
    def difference(self) -> Cell:
        key = Key("step.difference", of=self.now.measure.key)
        gap = self.now.cell.picked - self.then.cell.picked
        return Cell(Quantity(key, gap, self.now.measure.decimals, Role.CHANGE))

    @cached_property
    def percent(self) -> Cell:
        """Its size, which has a decimal only where it is small."""
        size = apply("abs", self.difference.quantity) / self.then.cell.picked * 100
        return Cell(
            Quantity(self.difference.quantity.key, size, int(self.size < 0.02), Role.CHANGE)
        )

    @cached_property
    def rests_on(self) -> str:
        """ "completeness" or "projection", if the change may be only of their making."""
        if not self.differs:
            return ""
        if self.now.measure.adjusting:
            plain = self._tested(self.now.measure.registered)
            if (
                _verdict(plain and Cell(Quantity(_UNCLEAR, plain.verdict(_UNCLEAR))))
                != self.verdict
            ):
                return "completeness"
        notes = self.now.cell.quantity.notes_for([self.now.unit])
        return "projection" if any(note.key.code in METHODS for note in notes) else ""

    def _tested(self, measure: Measure) -> Test | None:
        yearly = births_a_year.adjusted if measure.adjusting else births_a_year
        tested = yearly if yearly and measure.registered == births else measure
        now, ages = self.results.in_full(self.now.period), (self.now.index, self.then.index)
        return change(tested, now, self.then.basis, self.then.unit, ages)

    def _if_comparable(self, verdict: Expr) -> Expr:
        results, now, then = self.results, self.now, self.then
        if now.measure in (sex_ratio, outside_marriage):  # completeness does not move a share
            return verdict
        if now.measure.adjusting:
            are_alike = _is_only_for_lateness(now.cell) == _is_only_for_lateness(then.cell)
            return verdict if are_alike else _NOT_COMPARABLE
        known = results.known(completeness)
        if now.period in known and then.period in known:
            batch, unit = known[then.period]
            gap = completeness(results.in_full(now.period)) - Pick(batch.quantity, unit)
            return When(apply("abs", gap) >= ALIKE_WITHIN, _NOT_COMPARABLE, verdict)
        figures = [Cell(batch.quantity, unit).number for batch, unit in known.values()]
        figures += _estimates_given(results)
        return _NOT_COMPARABLE if figures and np.ptp(figures) > ALIKE_WITHIN else verdict


def _verdict(test: Cell | None) -> Verdict:
    if not test or not test.word:
        return Verdict.UNTESTED
    return _VERDICTS.get(test.word, Verdict.UNCLEAR)


def _is_only_for_lateness(cell: Cell) -> bool:
    return any(note.key == ONLY_LATE for note in cell.quantity.notes_for([cell.unit]))


def _estimates_given(results: Results) -> list[float]:
    """For the whole population, in any year, even one that has no births."""
    views = results.counts.of("completeness")
    return [own for view in views for own in view.numbers[:, -1, -1, -1, -1] if not np.isnan(own)]
