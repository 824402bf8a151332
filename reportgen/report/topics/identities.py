"""The workbook's live checks: equations that hold whatever the counts are."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.delays import FINAL_FROM
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import yearly_births_by_age, years
from reportgen.calculate.inputs.marriage import marital_ages
from reportgen.calculate.measures.growth import lotka
from reportgen.calculate.measures.marriage import asmfr, weighted_mean
from reportgen.calculate.measures.princeton import from_its_parts, princeton_if, princeton_ig
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr, nrr
from reportgen.calculate.reliability import observed
from reportgen.formula.expression import Expr, Number, Pick, Quantity, When, Word, apply, total
from reportgen.formula.words import describe
from reportgen.report.cells import Cell
from reportgen.report.facts import Facts
from reportgen.report.model import ColumnHead, Content, Destination, Table
from reportgen.report.parts import Parts
from reportgen.report.topics.registration import shares_in_hand

TOLERANCE = 0.000001
HOLDS, FAILS = Word(1, Key("word.holds")), Word(0, Key("word.fails"))
_ONE, _OTHER, _RESULT = Key("step.one_side"), Key("step.other_side"), Key("step.result")


def _agreement(left: Expr, right: Expr) -> Quantity:
    """Its operands are the two sides."""
    one, other = Quantity(_ONE, left, 4), Quantity(_OTHER, right, 4)
    agree = When(apply("abs", one - other) < TOLERANCE * (1 + other), HOLDS, FAILS)
    return Quantity(_RESULT, agree)


def write(facts: Facts) -> Parts:
    rows: list[list[Content]] = []
    steps: set[Quantity] = set()
    for name, result in (*_births_in_the_rates(facts), *_identities(facts), *_standing(facts)):
        if not result.quantity.lacks:
            one, other = result.quantity.operands
            words = Key("label.against", one=describe(one.expr), other=describe(other.expr))
            rows.append([name, Cell(one, result.unit), Cell(other, result.unit), result, words])
            steps |= {one, other, result.quantity}
    heads = [
        ColumnHead(Key("column.check"), words=True),
        ColumnHead(_ONE),
        ColumnHead(_OTHER),
        ColumnHead(_RESULT),
        ColumnHead(Key("column.calculation"), words=True),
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


def _all_births_are_in(b: Basis) -> Quantity:
    observed(b, asfr)  # parts the periods as the ASFRs do, so that it checks their own cells
    return _agreement(total(yearly_births_by_age(b, fertility_ages(b))) * years(b), births(b))


def _births_in_the_rates(facts: Facts) -> Iterator[tuple[Key, Cell]]:
    """An edit can give a period births that none of its steps takes in, such as of unknown age."""
    latest = facts.period_of(asfr) or facts.period
    yield _births_check(latest), Cell(_all_births_are_in(facts.results.in_full(latest)))
    for period, (batch, unit) in reversed(facts.results.known(_all_births_are_in).items()):
        if period.end < latest.end and period in facts.results.known(asfr):
            yield _births_check(period), Cell(batch.quantity, unit)


def _births_check(period: Period) -> Key:
    return Key("check.births", period=period.label)


def _identities(facts: Facts) -> Iterator[tuple[Key, Cell]]:
    def basis(measure: Measure) -> Basis:
        return facts.results.in_full(facts.period_of(measure) or facts.period)

    b = basis(asmfr)
    both = _agreement(total(weighted_mean(b).both), total(asfr(b, marital_ages(b))))
    yield Key("check.weighted_mean"), Cell(both)
    b = basis(princeton_ig)
    yield Key("check.princeton"), Cell(_agreement(from_its_parts(b), princeton_if(b)))
    yield Key("check.lotka"), Cell(_agreement(lotka(basis(nrr))[1], Number(1)))


def _standing(facts: Facts) -> Iterator[tuple[Key, Cell]]:
    """The marks (p) are typed, and so is the choice of "Too early". This tells if they go stale."""
    for period, share in shares_in_hand(facts).items():
        one = Quantity(_ONE, Pick(share.quantity, share.unit), 1)
        other = Quantity(_OTHER, Number(FINAL_FROM), 1)
        is_provisional = share.number < FINAL_FROM
        test = one < other if is_provisional else one >= other
        name = Key(
            "check.standing", case="provisional" if is_provisional else "final", period=period
        )
        yield name, Cell(Quantity(_RESULT, When(test, HOLDS, FAILS)))
