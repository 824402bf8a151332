"""Census ratios, children ever born and the proximate determinants."""

from reportgen.base.keys import Key
from reportgen.calculate.measures.parity import completed_fertility, mean_parity, pf_ratio, tfr_pf
from reportgen.calculate.measures.princeton import princeton_if
from reportgen.calculate.measures.proximate import (
    TOTAL_FECUNDITY,
    bongaarts_ca,
    bongaarts_cc,
    bongaarts_ci,
    bongaarts_cm,
    from_total_fecundity,
)
from reportgen.calculate.measures.rates import cwr, saabr
from reportgen.calculate.measures.workshop import tfr
from reportgen.report import by_age, indicators
from reportgen.report.cells import Cell, extremes
from reportgen.report.facts import Facts
from reportgen.report.model import Destination, Table
from reportgen.report.parts import Calculation, Parts, cite, paragraph, see
from reportgen.report.sentences import stating

_INDICES = (bongaarts_cm, bongaarts_cc, bongaarts_ca, bongaarts_ci)
LISTED = (
    cwr,
    saabr,
    princeton_if,
    (mean_parity, completed_fertility),
    (pf_ratio, tfr_pf),
    *_INDICES,
)


def write(facts: Facts) -> Parts:
    results = indicators.results_table(facts, Key("section.topic", case="other_measures"), LISTED)
    parts = (*_ratios(facts, results), *_children_ever_born(facts), *_determinants(facts, results))
    # The results follow the first paragraph, whichever of the three has one.
    yield from (*parts[:1], results, *parts[1:])
    yield from indicators.calculations(facts, LISTED)


def _ratios(facts: Facts, results: Table | None) -> Parts:
    sentences = (
        stating("sentence.cwr", facts.of(cwr)),
        stating("sentence.saabr", facts.of(saabr)),
        stating("sentence.princeton_if", facts.of(princeton_if)),
    )
    if any(sentences):
        yield paragraph(*sentences, Key("sentence.see", tables=cite(results)))


def _children_ever_born(facts: Facts) -> Parts:
    if not (period := facts.period_of(mean_parity)):
        return
    b = facts.results.in_full(period)
    columns = [by_age.column(m.key, m(b)) for m in (mean_parity, pf_ratio) if not m(b).lacks]
    table = by_age.table(b, Key("table.children_ever_born"), columns)
    has_tfr = not tfr(b).lacks and Cell(tfr(b)).known
    yield paragraph(
        Key("sentence.children_ever_born", tables=cite(table)),
        stating("sentence.completed_fertility", facts.of(completed_fertility)),
        stating("sentence.tfr_pf", facts.of(tfr_pf), recorded=Cell(tfr(b))) if has_tfr else None,
    )
    yield table


def _determinants(facts: Facts, results: Table | None) -> Parts:
    indices = {index.name: fact.cell for index in _INDICES if (fact := facts.of(index))}
    if not (ends := extremes(indices)):
        return
    in_turn = None
    if period := facts.period_of(from_total_fecundity):
        children = from_total_fecundity(facts.results.in_full(period))
        in_turn = Calculation((children,), Destination.ANNEX)
    has_lowest = len(indices) > 1 and len(ends.lowest) == 1
    yield paragraph(
        Key("sentence.determinants", see=see(results)),
        Key("sentence.lowest_index", case=ends.lowest[0], value=ends.low) if has_lowest else None,
        Key("sentence.in_turn", fecundity=TOTAL_FECUNDITY, tables=cite(in_turn)),
    )
    yield from (Calculation((cell.quantity,), Destination.ANNEX) for cell in indices.values())
    yield in_turn
