"""Growth, Coale's indices, census ratios, children ever born and the proximate determinants."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.calculate.measures.growth import generation_length, intrinsic_rate, momentum
from reportgen.calculate.measures.marriage import weighted_mean
from reportgen.calculate.measures.parity import completed_fertility, mean_parity, pf_ratio, tfr_pf
from reportgen.calculate.measures.princeton import (
    princeton_if,
    princeton_ig,
    princeton_ih,
    princeton_im,
)
from reportgen.calculate.measures.proximate import (
    TOTAL_FECUNDITY,
    bongaarts_ca,
    bongaarts_cc,
    bongaarts_ci,
    bongaarts_cm,
    from_total_fecundity,
)
from reportgen.calculate.measures.rates import cwr, saabr
from reportgen.calculate.measures.workshop import nrr, tfr
from reportgen.formula.expression import Quantity, total
from reportgen.report import by_age, indicators
from reportgen.report.model import Destination
from reportgen.report.parts import Calculation, Parts, cite, paragraph
from reportgen.report.sentences import figure_in, said, stating
from reportgen.story.cells import Cell, extremes
from reportgen.story.facts import Facts, Standing

MANY_OUTSIDE_MARRIAGE = 10  # per cent of fertility, from which Bongaarts's Cm misleads
_INDICES = (bongaarts_cm, bongaarts_cc, bongaarts_ca, bongaarts_ci)
LISTED = (
    *(generation_length, intrinsic_rate, momentum, cwr, saabr),
    *(princeton_if, princeton_ig, princeton_ih, princeton_im),
    *((mean_parity, completed_fertility), (pf_ratio, tfr_pf), *_INDICES),
)


def write(facts: Facts) -> Parts:
    results = indicators.results_table(facts, Key("section.topic", case="other_measures"), LISTED)
    yield paragraph(Key("sentence.other_measures", tables=cite(results)))
    yield results
    yield paragraph(*_growth(facts))
    yield paragraph(
        stating("sentence.cwr", facts.of(cwr)), stating("sentence.saabr", facts.of(saabr))
    )
    yield paragraph(
        stating("sentence.princeton_if", facts.of(princeton_if)),
        stating("sentence.princeton_ig", facts.of(princeton_ig)),
        stating("sentence.princeton_im", facts.of(princeton_im)),
    )
    yield from _children_ever_born(facts)
    yield from _determinants(facts)
    yield from indicators.calculations(facts, LISTED)


def _growth(facts: Facts) -> Iterator[Key | None]:
    yield stating("sentence.generation_length", facts.of(generation_length))
    if rate := facts.of(intrinsic_rate):
        case = "adjusted" if rate.cell.quantity.adjusted else "registered"
        yield stating("sentence.intrinsic_rate", rate, case=case)
        net = facts.stated(nrr)
        is_alike = net and net.measure.adjusting == rate.cell.quantity.adjusted
        found = net.against(1) if net and is_alike else Standing.UNTESTED
        if found is not Standing.UNTESTED and (
            rate.cell.displayed or found in (Standing.AT, Standing.NEAR)
        ):
            yield Key("sentence.in_the_end", case=found)
    if size := facts.of(momentum):
        shown = size.cell.displayed
        case = "growing" if shown > 1 else "shrinking" if shown < 1 else "level"
        yield stating("sentence.momentum", size, case=case)


def _children_ever_born(facts: Facts) -> Parts:
    if not (period := facts.period_of(mean_parity)):
        return
    b = facts.results.in_full(period)
    columns = [by_age.column(m.key, m(b)) for m in (mean_parity, pf_ratio) if not m(b).lacks]
    table = by_age.table(b, Key("table.children_ever_born"), columns)
    yield paragraph(
        Key("sentence.children_ever_born", tables=cite(table)),
        stating("sentence.completed_fertility", facts.of(completed_fertility)),
        *_corrected(facts),
    )
    yield table


def _corrected(facts: Facts) -> Iterator[Key]:
    """P/F is another way to allow for missed births, so it is set against the report's own TFR."""
    if corrected := facts.of(tfr_pf):
        yield said("sentence.tfr_pf", corrected)
        for own in facts.every(facts.form(tfr)):
            if own.period == corrected.period:
                case = "adjusted" if own.measure.adjusting else "registered"
                yield Key("sentence.against_pf", case=case, own=figure_in(own))
        yield Key("sentence.pf_assumes")


def _determinants(facts: Facts) -> Parts:
    indices = {index: fact for index in _INDICES if (fact := facts.of(index))}
    if not indices:
        return
    in_turn, outside = None, _outside_marriage(facts)
    if not outside and (period := facts.period_of(from_total_fecundity)):
        children = from_total_fecundity(facts.results.in_full(period))
        in_turn = Calculation((children,), Destination.ANNEX)
    ranked = {own: fact.cell for own, fact in indices.items() if own != bongaarts_cm or not outside}
    lowest = ends.lowest if len(ranked) > 1 and (ends := extremes(ranked)) else ()
    yield paragraph(
        Key("sentence.determinants"),
        *(
            said("sentence.lowest_index", indices[own]).given(case=own.name)
            for own in lowest[:1]
            if len(lowest) == 1
        ),
        outside and Key("sentence.cm_misleads", value=outside),
        Key("sentence.in_turn", fecundity=TOTAL_FECUNDITY, tables=cite(in_turn)),
    )
    yield from (Calculation((own.cell.quantity,), Destination.ANNEX) for own in indices.values())
    yield in_turn


def _outside_marriage(facts: Facts) -> Cell | None:
    """The share of fertility, if it is too large for an index that takes it to be nothing."""
    parts = weighted_mean(facts.basis_of(bongaarts_cm))
    if not facts.of(bongaarts_cm) or parts.both.lacks:
        return None
    share = Cell(Quantity(parts.others.key, total(parts.others) / total(parts.both) * 100))
    return share if share.number >= MANY_OUTSIDE_MARRIAGE else None
