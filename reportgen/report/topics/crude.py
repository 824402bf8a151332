"""The crude birth rate and the general fertility rate."""

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures.rates import gfr
from reportgen.calculate.measures.workshop import cbr
from reportgen.report import indicators, trends, worksheet
from reportgen.report.facts import Fact, Facts
from reportgen.report.model import WORKSHEET, Figure
from reportgen.report.parts import Parts, on_sheet, paragraph, see
from reportgen.report.sentences import as_registered, changes, few_births, only_chance, stating

LISTED = (cbr, gfr)


def write(facts: Facts) -> Parts:
    if fact := facts.best(cbr):
        table, figure = worksheet.table(facts, cbr), _trend(facts, cbr)
        yield paragraph(
            stating("sentence.cbr", fact),
            *_comments(fact),
            Key("sentence.cbr_depends", see=see(table, figure)),
        )
        yield from (on_sheet(WORKSHEET, [table]), figure)
    if fact := facts.best(gfr):
        exhibits = worksheet.table(facts, gfr), _trend(facts, gfr)
        yield paragraph(
            Key("sentence.gfr_is", ages=facts.settings.gfr_ages, see=see(*exhibits)),
            stating("sentence.gfr", fact),
            *_comments(fact),
        )
        yield from exhibits
    yield from indicators.calculations(facts, LISTED)


def _comments(fact: Fact) -> list[Key | None]:
    return [*changes(fact), few_births(fact), only_chance(fact), as_registered(fact)]


def _trend(facts: Facts, measure: Measure) -> Figure | None:
    lines = trends.traces(facts, measure, Key("label.name", of=measure.key))
    return trends.figure(measure.key, lines, Key("label.births_per", of=measure.key))
