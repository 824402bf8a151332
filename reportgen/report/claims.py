"""What may be said of a change. A test shows it first, and registration must not explain it."""

from enum import StrEnum, auto
from typing import NamedTuple

import numpy as np

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.completeness import ONLY_LATE, completeness
from reportgen.calculate.inputs.projection import METHODS
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.results import Results
from reportgen.calculate.significance import HIGHER, LOWER, Test, change
from reportgen.calculate.variation import births_a_year
from reportgen.formula.expression import Expr, Pick, Quantity, When, Word, apply
from reportgen.report.cells import Cell

ALIKE_WITHIN = 2.0001  # points of completeness: 2, and a margin for binary arithmetic
_UNCLEAR = Key("word.no_clear_change")
_TOO_EARLY, _NOT_COMPARABLE = Word(2, Key("word.too_early")), Word(3, Key("word.not_comparable"))


class Change(StrEnum):
    """How a figure compares with an earlier one. Only a test makes it higher or lower."""

    HIGHER = auto()
    LOWER = auto()
    UNCLEAR = auto()
    EQUAL = auto()  # as displayed
    UNTESTED = auto()
    TOO_EARLY = auto()  # the lower of the two is provisional
    NOT_COMPARABLE = auto()  # registration was not equally complete


_CHANGES = {
    HIGHER: Change.HIGHER,
    LOWER: Change.LOWER,
    _TOO_EARLY: Change.TOO_EARLY,
    _NOT_COMPARABLE: Change.NOT_COMPARABLE,
}


class Earlier(NamedTuple):
    period: Period
    cell: Cell
    verdict: Cell | None
    change: Change
    rests_on: str  # "completeness" or "projection", if a change may be only of their making

    @property
    def differs(self) -> bool:
        return self.change in (Change.HIGHER, Change.LOWER)


class Dated(NamedTuple):
    period: Period
    cell: Cell


def compare(results: Results, measure: Measure, now: Dated, then: Dated) -> Earlier:
    verdict = None
    if test := _test(results, measure, now, then):
        higher = _TOO_EARLY if then.cell.provisional and not now.cell.provisional else HIGHER
        said = test.verdict(_UNCLEAR, higher, _TOO_EARLY if now.cell.provisional else LOWER)
        if measure != sex_ratio:
            said = _if_comparable(results, measure, now, then, said)
        key = Key("step.test_of_change", of=measure.key, period=then.period)
        verdict = Cell(Quantity(key, said))
    found = _change(verdict)
    if now.cell.displayed == then.cell.displayed and found is not Change.NOT_COMPARABLE:
        found = Change.EQUAL
    earlier = Earlier(*then, verdict, found, rests_on="")
    if earlier.differs and measure.adjusting:
        plain = _test(results, measure.registered, now, then)
        shown = plain and Cell(Quantity(_UNCLEAR, plain.verdict(_UNCLEAR)))
        if _change(shown) is not found:
            return earlier._replace(rests_on="completeness")
    is_projected = any(note.key.code in METHODS for note in now.cell.quantity.notes_for())
    return earlier._replace(rests_on="projection") if earlier.differs and is_projected else earlier


def _test(results: Results, measure: Measure, now: Dated, then: Dated) -> Test | None:
    batch, unit = results.known(measure)[then.period]
    yearly = births_a_year.adjusted if measure.adjusting else births_a_year
    tested = yearly if yearly and measure.registered == births else measure
    ages = now.cell.age, then.cell.age
    return change(tested, results.in_full(now.period), batch.basis, unit, ages)


def _change(verdict: Cell | None) -> Change:
    if not verdict or not verdict.word:
        return Change.UNTESTED
    return _CHANGES.get(verdict.word, Change.UNCLEAR)


def _if_comparable(
    results: Results, measure: Measure, now: Dated, then: Dated, verdict: Expr
) -> Expr:
    if measure.adjusting:
        are_alike = _is_only_for_lateness(now.cell) == _is_only_for_lateness(then.cell)
        return verdict if are_alike else _NOT_COMPARABLE
    known = results.known(completeness)
    if now.period in known and then.period in known:
        batch, unit = known[then.period]
        gap = apply("abs", completeness(results.in_full(now.period)) - Pick(batch.quantity, unit))
        return When(gap >= ALIKE_WITHIN, _NOT_COMPARABLE, verdict)
    figures = [Cell(batch.quantity, unit).number for batch, unit in known.values()]
    figures += _estimates_given(results)
    return _NOT_COMPARABLE if figures and np.ptp(figures) > ALIKE_WITHIN else verdict


def _is_only_for_lateness(cell: Cell) -> bool:
    return any(note.key == ONLY_LATE for note in cell.quantity.notes_for([cell.unit]))


def _estimates_given(results: Results) -> list[float]:
    """For the whole population, in any year, even one that has no births."""
    views = results.counts.of("completeness")
    return [own for view in views for own in view.numbers[:, -1, -1, -1, -1] if not np.isnan(own)]
