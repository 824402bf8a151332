"""Marriage and fertility."""

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.measures.marriage import (
    asmfr,
    gmfr,
    nonmarital_asfr,
    proportion_married,
    smam,
    tmfr,
    weighted_mean,
)
from reportgen.calculate.measures.princeton import princeton_ig, princeton_ih, princeton_im
from reportgen.report import by_age, indicators
from reportgen.report.facts import Facts
from reportgen.report.model import Trace
from reportgen.report.parts import Parts, cite, paragraph, see
from reportgen.report.sentences import stating
from reportgen.report.topics.methods import conventions

LISTED = (
    *(proportion_married, (asmfr, tmfr), gmfr, nonmarital_asfr, smam),
    *(princeton_ig, princeton_ih, princeton_im),
)


def write(facts: Facts) -> Parts:
    results = indicators.results_table(facts, Key("section.topic", case="marriage"), LISTED)
    yield paragraph(
        stating("sentence.gmfr", facts.of(gmfr), ages=facts.settings.gfr_ages),
        stating("sentence.smam", facts.of(smam)),
        stating("sentence.princeton_ig", facts.of(princeton_ig)),
        stating("sentence.princeton_im", facts.of(princeton_im)),
        Key("sentence.see", tables=cite(results)),
        *conventions(facts, (gmfr, proportion_married)),
    )
    yield results
    if period := facts.period_of(proportion_married):
        b = facts.results.in_full(period)
        yield from _proportions(b) if weighted_mean(b).both.lacks else _weighted_mean(facts, b)
    yield from indicators.calculations(facts, LISTED)


def _proportions(b: Basis) -> Parts:
    column = by_age.column(proportion_married.key, proportion_married(b), "(2)")
    table = by_age.table(b, Key("table.women_married"), [column])
    yield paragraph(Key("sentence.proportions_married", tables=cite(table)))
    yield table


def _weighted_mean(facts: Facts, b: Basis) -> Parts:
    parts = weighted_mean(b)
    meanings = {
        proportion_married(b): "(2)",
        asmfr(b): "(3)",
        nonmarital_asfr(b): "(4)",
        parts.both: "(5) = (2) × (3) + (1 − (2)) × (4)",
    }
    columns = [by_age.column(figures.key, figures, text) for figures, text in meanings.items()]
    table = by_age.table(b, Key("table.inside_and_outside"), columns, [Key("footnote.each_kind")])
    stacks = [
        Trace(Key("label.married_women"), by_age.curve(parts.married)),
        Trace(Key("label.other_women"), by_age.curve(parts.others), "other"),
    ]
    figure = by_age.figure(Key("figure.parts_of_the_rate"), stacks, table.period, stacked=True)
    exhibits = [indicators.on_its_basis(facts, own) for own in (table, figure) if own]
    yield paragraph(Key("sentence.weighted_mean", see=see(*exhibits)))
    yield from exhibits
