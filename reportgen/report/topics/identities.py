"""The workbook's live checks: equations that hold whatever the counts are."""

from collections.abc import Callable, Iterator
from operator import ge, lt

from reportgen.base.keys import Key
from reportgen.calculate.delays import FINAL_FROM
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import yearly_births_by_age, years
from reportgen.calculate.inputs.marriage import marital_ages
from reportgen.calculate.measures.growth import lotka
from reportgen.calculate.measures.marriage import asmfr, weighted_mean
from reportgen.calculate.measures.princeton import from_its_parts, princeton_if, princeton_ig
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr, grr, nrr
from reportgen.formula.expression import Expr, Number, Pick, Quantity, When, Word, apply, total
from reportgen.formula.words import describe
from reportgen.report.model import CALCULATION_HEAD, ColumnHead, Content, Destination, Table
from reportgen.report.parts import Parts
from reportgen.report.topics.registration import shares_in_hand
from reportgen.story.cells import Cell
from reportgen.story.facts import Facts

TOLERANCE = 0.000001
HOLDS, FAILS = Word(1, Key("word.holds")), Word(0, Key("word.fails"))
_ONE, _OTHER, _RESULT = Key("step.one_side"), Key("step.other_side"), Key("step.result")


def _check(left: Expr, right: Expr, holds: Callable[[Quantity, Quantity], Expr]) -> Quantity:
    """Its operands are the two sides."""
    one, other = Quantity(_ONE, left, 4), Quantity(_OTHER, right, 4)
    return Quantity(_RESULT, When(holds(one, other), HOLDS, FAILS))


def _agreement(left: Expr, right: Expr) -> Quantity:
    return _check(left, right, lambda a, b: apply("abs", a - b) < TOLERANCE * (1 + b))


def write(facts: Facts) -> Parts:
    rows: list[list[Content]] = []
    steps: set[Quantity] = set()
    for name, result in (*_identities(facts), *_standing(facts)):
        if not result.lacks:
            one, other = result.operands
            words = Key("label.against", one=describe(one.expr), other=describe(other.expr))
            rows.append([name, Cell(one), Cell(other), Cell(result), words])
            steps |= {one, other, result}
    heads = [
        ColumnHead(Key("column.check"), words=True),
        ColumnHead(_ONE),
        ColumnHead(_OTHER),
        ColumnHead(_RESULT),
        CALCULATION_HEAD,
    ]
    if rows:
        yield Table(
            Key("table.checks"),
            heads,
            rows,
            destination=Destination.WORKBOOK,
            notes=[Key("footnote.if_a_check_fails")],
            calculates=frozenset(steps),
        )


def _identities(facts: Facts) -> Iterator[tuple[Key, Quantity]]:
    b = facts.basis_of(asfr)
    in_rates = total(yearly_births_by_age(b, fertility_ages(b)))
    in_period = in_rates if years(b) == 1 else in_rates * years(b)
    if not asfr(b).lacks:
        yield Key("check.births"), _agreement(in_period, births(b))
    b = facts.basis_of(nrr)
    yield Key("check.survival"), _check(nrr(b), grr(b), lambda net, gross: net < gross + TOLERANCE)
    b = facts.basis_of(asmfr)
    both = _agreement(total(weighted_mean(b).both), total(asfr(b, marital_ages(b))))
    yield Key("check.weighted_mean"), both
    b = facts.basis_of(princeton_ig)
    yield Key("check.princeton"), _agreement(from_its_parts(b), princeton_if(b))
    yield Key("check.lotka"), _agreement(lotka(facts.basis_of(nrr))[1], Number(1))


def _standing(facts: Facts) -> Iterator[tuple[Key, Quantity]]:
    """The marks (p) are typed, and so is the choice of "Too early". This tells if they go stale."""
    for period, share in shares_in_hand(facts).items():
        case, holds = ("provisional", lt) if share.number < FINAL_FROM else ("final", ge)
        in_hand = Pick(share.quantity, share.unit)
        yield (
            Key("check.standing", case=case, period=period),
            _check(in_hand, Number(FINAL_FROM), holds),
        )
