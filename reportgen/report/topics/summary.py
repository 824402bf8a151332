"""The main points, and the table of the main indicators."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import WOMEN_15_19
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import adolescent_rate, births, gfr, mean_age
from reportgen.calculate.measures.workshop import cbr, grr, nrr, sex_ratio, tfr
from reportgen.report import indicators
from reportgen.report.model import Bullets, Paragraph
from reportgen.report.parts import MainPoint, Parts, cite, paragraph
from reportgen.report.sentences import said
from reportgen.story.facts import Fact, Facts
from reportgen.story.news import MAIN_POINTS

_USUAL = (births, sex_ratio, cbr, gfr, tfr, adolescent_rate, mean_age, grr, nrr)


def write(facts: Facts, points: Sequence[MainPoint]) -> Parts:
    if not (main := _main_facts(facts)):
        yield paragraph(Key("sentence.nothing_to_report"))
        return
    ranked = sorted(points, key=lambda point: -point.weight)
    told = [point.paragraph for point in ranked] or [_stated(fact) for fact in main]
    yield Bullets(tuple(told[:MAIN_POINTS]), are_led=True)
    table = replace(indicators.with_changes(facts, main), period=facts.period.label)
    is_estimated = any(fact.cell.estimated for fact in main)
    estimated = Key("sentence.some_estimated", tables=cite(table)) if is_estimated else None
    yield from (paragraph(*_standing(facts, main), estimated), table)


def _standing(facts: Facts, main: list[Fact]) -> Iterator[Key]:
    """What holds for all the report's figures, and so is said once."""
    if facts.period in facts.results.counts.only_in_part:
        yield Key("sentence.only_a_part", period=facts.period)
    if facts.births_from == "estimates":
        yield Key("sentence.all_modelled")
    if facts.has_few_births and facts.lead and facts.lead.measure.registered != births:
        yield Key("sentence.so_few")
    if facts.is_adjusted:
        yield Key("sentence.all_adjusted")
    if any(fact.cell.provisional for fact in main) and main[0].in_hand == 1:
        yield Key("sentence.all_provisional", period=facts.period)


def headlines(facts: Facts) -> tuple[Key, ...]:
    """For the terminal."""
    return tuple(_headline(fact) for fact in _main_facts(facts))


def _stated(fact: Fact) -> Paragraph:
    return Paragraph((Key("sentence.of", words=_headline(fact)),))


def _headline(fact: Fact) -> Key:
    code = "label.figure_with_unit" if fact.measure.key.has("unit") else "label.figure_alone"
    return said(code, fact).given(name=indicators.name_of(fact))


def _main_facts(facts: Facts) -> list[Fact]:
    """The usual ones or, where the counts give none of them, whatever they do give."""
    wanted = (own for own in _USUAL if own != sex_ratio or facts.births_from != "estimates")
    usual = [fact for measure in wanted if (fact := _current(facts, measure))]
    single = (m for m in MEASURES.values() if not m.adjusting and not m(facts.now).axis)
    return usual or [fact for measure in single if (fact := _current(facts, measure))]


def _current(facts: Facts, measure: Measure) -> Fact | None:
    """A fact of the period reported on, and of no earlier one."""
    fact = facts.stated(measure, WOMEN_15_19 if measure == adolescent_rate else None)
    return fact if fact and fact.period == facts.period else None
