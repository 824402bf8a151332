"""The workbook's live checks: equations that hold whatever the counts are."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import yearly_births_by_age, years
from reportgen.calculate.inputs.marriage import marital_ages
from reportgen.calculate.measures.growth import lotka
from reportgen.calculate.measures.marriage import asmfr, weighted_mean
from reportgen.calculate.measures.princeton import from_its_parts, princeton_if, princeton_ig
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr, nrr
from reportgen.formula.expression import Expr, Number, Quantity, When, Word, apply, total
from reportgen.formula.words import describe
from reportgen.report.cells import Cell
from reportgen.report.facts import Facts
from reportgen.report.model import ColumnHead, Content, Destination, Table
from reportgen.report.parts import Parts

TOLERANCE = 0.000001
HOLDS, FAILS = Word(1, Key("word.holds")), Word(0, Key("word.fails"))
_ONE, _OTHER, _RESULT = Key("step.one_side"), Key("step.other_side"), Key("step.result")


def write(facts: Facts) -> Parts:
    rows: list[list[Content]] = []
    steps: set[Quantity] = set()
    for name, left, right in _identities(facts):
        if not left.lacks and not right.lacks:
            one, other = Quantity(_ONE, left, 6), Quantity(_OTHER, right, 6)
            agree = When(apply("abs", one - other) < TOLERANCE * (1 + other), HOLDS, FAILS)
            result = Quantity(_RESULT, agree)
            words = Key("label.against", one=describe(left), other=describe(right))
            rows.append([name, Cell(one), Cell(other), Cell(result), words])
            steps |= {one, other, result}
    heads = [
        ColumnHead(Key("column.check"), words=True),
        ColumnHead(_ONE, "(1)"),
        ColumnHead(_OTHER, "(2)"),
        ColumnHead(_RESULT, "(1) = (2)?"),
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


def _identities(facts: Facts) -> Iterator[tuple[Key, Expr, Expr]]:
    def basis(measure: Measure) -> Basis:
        return facts.results.in_full(facts.period_of(measure) or facts.period)

    b = basis(asfr)
    in_rates = total(yearly_births_by_age(b, fertility_ages(b))) * years(b)
    yield Key("check.births"), in_rates, births(b)
    b = basis(asmfr)
    yield Key("check.weighted_mean"), total(weighted_mean(b).both), total(asfr(b, marital_ages(b)))
    b = basis(princeton_ig)
    yield Key("check.princeton"), from_its_parts(b), princeton_if(b)
    yield Key("check.lotka"), lotka(basis(nrr))[1], Number(1)
