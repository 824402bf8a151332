"""Reproduction and growth."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.calculate.measures.growth import (
    generation_length,
    intrinsic_rate,
    momentum,
    replacement_tfr,
)
from reportgen.calculate.measures.workshop import grr, nrr
from reportgen.report import indicators, trends, worksheet
from reportgen.report.cells import Cell
from reportgen.report.facts import Fact, Facts, Standing
from reportgen.report.model import WORKINGS_SHEET, WORKSHEET, Figure, Table, Trace, topic_sheet
from reportgen.report.parts import Parts, cite, on_sheet, paragraph, see
from reportgen.report.sentences import case_of, stating

LISTED = ((grr, nrr), generation_length, replacement_tfr, intrinsic_rate, momentum)


def write(facts: Facts) -> Parts:
    results = indicators.results_table(facts, Key("section.topic", case="reproduction"), LISTED)
    if gross := facts.best(grr):
        net = facts.best(nrr)
        shown = (grr, nrr) if net else (grr,)
        tables, figure = [worksheet.table(facts, own) for own in shown], _trend(facts, gross, net)
        steps = [step for own in shown for step in worksheet.steps(facts, own)]
        yield paragraph(
            stating("sentence.grr", gross),
            stating("sentence.nrr", net),
            _generations(net) if net else None,
            Key("sentence.see", tables=cite(*tables, figure)),
            Key("sentence.steps_before", tables=cite(*steps)),
        )
        yield from (results, on_sheet(WORKINGS_SHEET, steps), on_sheet(WORKSHEET, tables), figure)
        yield paragraph(*_growth(facts, net, results))
    else:
        yield results
    yield on_sheet(topic_sheet("other_measures"), indicators.calculations(facts, LISTED))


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
