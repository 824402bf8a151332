"""Reproduction and growth."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.sexes import female_births
from reportgen.calculate.inputs.survival import years_lived_per_girl
from reportgen.calculate.measures.growth import (
    generation_length,
    intrinsic_rate,
    momentum,
    replacement_tfr,
)
from reportgen.calculate.measures.workshop import grr, nrr
from reportgen.report import indicators, trends
from reportgen.report.cells import Cell
from reportgen.report.facts import Fact, Facts, Standing
from reportgen.report.model import Destination, Figure, Table, Trace
from reportgen.report.parts import Calculation, Parts, cite, paragraph, see
from reportgen.report.sentences import case_of, stating

LISTED = ((grr, nrr), generation_length, replacement_tfr, intrinsic_rate, momentum)


def write(facts: Facts) -> Parts:
    results = indicators.results_table(facts, Key("section.topic", case="reproduction"), LISTED)
    if gross := facts.best(grr):
        b, net = facts.results.in_full(gross.period), facts.best(nrr)
        exhibits = Calculation((grr(b), nrr(b))), _trend(facts, gross, net)
        yield paragraph(
            stating("sentence.grr", gross),
            stating("sentence.nrr", net),
            _generations(net) if net else None,
            stating("sentence.see_calculation", gross, tables=cite(*exhibits)),
        )
        yield from (results, *_preparation(b), *exhibits)
        yield paragraph(*_growth(facts, net, results))
    else:
        yield results
    yield from indicators.calculations(facts, LISTED)


def _preparation(b: Basis) -> Iterator[Calculation]:
    """The female births and the life table, each in a table of its own."""
    ages = fertility_ages(b)
    if not (girls := female_births(b, ages).yearly).is_given:
        yield Calculation((girls,), Destination.ANNEX)
    if not (lived := years_lived_per_girl(b, ages)).lacks:
        life_table = tuple(step for step in lived.steps if step.axis != ages)
        is_derived = any(step.axis and not step.is_given for step in life_table)
        yield Calculation(life_table, Destination.ANNEX if is_derived else Destination.WORKBOOK)


def _generations(net: Fact) -> Key | None:
    standing = Standing.NEAR if net.cell.displayed == 1 else net.against(1)
    return None if standing is Standing.UNTESTED else Key("sentence.generations", case=standing)


def _trend(facts: Facts, gross: Fact, net: Fact | None) -> Figure | None:
    lead = net or gross
    lines = [Trace(Key("label.name", of=lead.measure.key), facts.points(lead.measure))]
    if net:
        one = facts.now.constant(Key("step.nrr_at_replacement"), [1], Key("source.definition"), 0)
        points = trends.without_limits(facts.points(gross.measure))
        lines.append(Trace(Key("label.name", of=grr.key), points, "other"))
        lines.append(trends.level(Key("label.replacement"), Cell(one), lines[0].points))
    title = Key("figure.reproduction", case=case_of(gross.measure))
    return trends.figure(title, lines, Key("label.axis_unit", of=grr.key))


def _growth(facts: Facts, net: Fact | None, results: Table | None) -> Iterator[Key | None]:
    yield stating("sentence.generation_length", facts.of(generation_length), see=see(results))
    if rate := facts.of(intrinsic_rate):
        case = "adjusted" if rate.cell.quantity.adjusted else "registered"
        yield stating("sentence.intrinsic_rate", rate, case=case)
        standing = net.against(1) if net else Standing.UNTESTED
        if standing is Standing.NEAR or (standing is not Standing.UNTESTED and rate.cell.displayed):
            yield Key("sentence.in_the_end", case=standing)
    yield stating("sentence.momentum", facts.of(momentum))
