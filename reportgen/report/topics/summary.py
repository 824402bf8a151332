"""The main indicators and highlights."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import WOMEN_15_19
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import adolescent_rate, births, gfr, mean_age
from reportgen.calculate.measures.workshop import cbr, grr, nrr, sex_ratio, tfr
from reportgen.report import indicators
from reportgen.report.facts import Fact, Facts
from reportgen.report.model import Bullets, Paragraph, Subheading, Text
from reportgen.report.parts import Parts, cite, paragraph
from reportgen.report.sentences import said, since, stating
from reportgen.report.topics.births import were_born
from reportgen.report.topics.fertility import against_replacement, peak_age

_RATES = (sex_ratio, cbr, gfr, tfr, adolescent_rate, mean_age, grr, nrr)


def write(facts: Facts) -> Parts:
    if not (main := _main_facts(facts)):
        yield paragraph(Key("sentence.nothing_to_report"))
        return
    period = facts.period.label
    table = indicators.table(facts, Key("table.main_indicators"), main, with_changes=True)
    table = replace(table, period=period)
    code = "sentence.summary" if period else "sentence.summary_undated"
    yield paragraph(
        Key(code, period=period, tables=cite(table)),
        *_standing(facts, main),
        Key("sentence.highlights_adjusted") if any(fact.registered for fact in main) else None,
    )
    yield table
    yield Subheading(Key("section.highlights"))
    yield Bullets(tuple(filter(None, _highlights(facts, main))))


def _standing(facts: Facts, main: list[Fact]) -> Iterator[Key]:
    """Which of the figures may yet change, and which rest on estimates."""
    if facts.period in facts.results.counts.only_in_part:
        yield Key("sentence.only_a_part", period=facts.period)
    if any(fact.cell.provisional for fact in main):
        yield Key("sentence.all_provisional", case="late" if main[0].in_hand < 1 else "marked")
    if estimated := dict.fromkeys(fact.measure.key for fact in main if fact.cell.estimated):
        yield Key("sentence.estimated", count=len(estimated), measures=tuple(estimated))


def headlines(facts: Facts) -> tuple[Key, ...]:
    return tuple(_headline(fact, indicators.name_of(fact)) for fact in _main_facts(facts))


def _headline(fact: Fact, name: Text) -> Key:
    code = "label.figure_with_unit" if fact.measure.key.has("unit") else "label.figure_alone"
    return said(code, fact).given(name=name)


def _main_facts(facts: Facts) -> list[Fact]:
    """The usual ones or, where the counts give none of them, whatever they do give."""
    stated = dict.fromkeys([births, *map(facts.best_form, (births, *_RATES))])
    usual = [fact for measure in stated if (fact := _current(facts, measure))]
    single = (measure for measure in MEASURES.values() if not measure(facts.now).axis)
    return usual or [fact for measure in single if (fact := _current(facts, measure))]


def _current(facts: Facts, measure: Measure, best: bool = False) -> Fact | None:
    """A fact of the period reported on, and of no earlier one."""
    age = WOMEN_15_19 if measure.registered == adolescent_rate else None
    fact = facts.best(measure, age) if best else facts.of(measure, age)
    return fact if fact and fact.period == facts.period else None


def _highlights(facts: Facts, main: list[Fact]) -> Iterator[Paragraph | None]:
    def best(measure: Measure) -> Fact | None:
        return _current(facts, measure, best=True)

    if born := best(births):
        yield paragraph(*were_born("sentence.births_recorded", born), since(born.before))
    if total := best(tfr):
        yield paragraph(
            stating("sentence.highlight_tfr", total),
            against_replacement(facts, total),
            since(total.first or total.before, "sentence.it_since"),
        )
    if peak := peak_age(facts, None):
        yield paragraph(peak, stating("sentence.mean_age", best(mean_age)))
    if young := best(adolescent_rate):
        said = stating("sentence.highlight_adolescents", young)
        yield paragraph(said, since(young.first or young.before))
    if crude := best(cbr) or best(gfr):
        yield paragraph(stating("sentence.highlight_rate", crude), since(crude.before))
    yield paragraph(stating("sentence.highlight_sex_ratio", _current(facts, sex_ratio)))
    if not born and not total:
        for fact in main:
            yield paragraph(Key("sentence.of", words=_headline(fact, fact.cell.quantity.title)))
