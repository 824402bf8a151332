"""This report's fertility beside that of other countries and sources."""

from reportgen.base.keys import Key
from reportgen.calculate.measures.workshop import asfr, tfr
from reportgen.report import by_age
from reportgen.report.cells import Cell, extremes
from reportgen.report.comparisons import Comparison
from reportgen.report.facts import Fact, Facts
from reportgen.report.model import (
    ColumnHead,
    Content,
    Figure,
    Point,
    Subheading,
    Table,
    Text,
    Trace,
    dated,
)
from reportgen.report.parts import Parts, cite, drawable, paragraph

_MOST_CURVES = 3


def write(facts: Facts, fact: Fact, others: list[Comparison]) -> Parts:
    country = facts.settings.country or Key("label.this_report")
    own = dated(country, fact.period.label)
    latest = {other.name: other for other in others if other.tfr and not other.ours}
    abroad = {other.label: Cell(other.tfr) for other in latest.values() if other.tfr}
    exhibits = (
        _table(country, fact, others),
        _ranking(own, fact.cell, abroad),
        _curves(facts, own, fact, others),
    )
    if any(exhibits):
        yield Subheading(Key("section.elsewhere"))
        yield paragraph(
            Key("sentence.set_beside", tables=cite(*exhibits)),
            _range(abroad),
            Key("sentence.methods_differ"),
        )
        yield from exhibits


def _range(abroad: dict[Text, Cell]) -> Key | None:
    if not (ends := extremes(abroad)) or not ends.differ:
        return None
    return Key("sentence.range_abroad", **ends._asdict())


def _table(country: Text, fact: Fact, others: list[Comparison]) -> Table | None:
    rows: list[list[Content]] = [[c.name, c.period.label, Cell(c.tfr)] for c in others if c.tfr]
    if not rows:
        return None
    rows.append([country, fact.period.label, fact.cell])
    heads = [
        ColumnHead(Key("column.country_or_source"), words=True),
        ColumnHead(Key("label.period"), words=True),
        ColumnHead(Key("label.name", of=tfr.key)),
    ]
    notes = [Key("footnote.other_sources")]
    if fact.registered:
        notes.append(Key("footnote.own_is_adjusted"))
    return Table(Key("table.other_sources"), heads, rows, notes=notes, totalled=True)


def _ranking(own: Text, cell: Cell, abroad: dict[Text, Cell]) -> Figure | None:
    ranked = sorted([*abroad.items(), (own, cell)], key=lambda pair: -pair[1].number)
    points = [Point(name, rank, rate) for rank, (name, rate) in enumerate(ranked)]
    dots = [
        Trace(Key("label.others"), [point for point in points if point.cell != cell], "other"),
        Trace(own, [point for point in points if point.cell == cell]),
    ]
    title, unit = Key("figure.tfr_by_country"), Key("label.axis_unit", of=tfr.key)
    return drawable(Figure(title, "dots", dots, unit, Key("column.country")))


def _curves(facts: Facts, own: Text, fact: Fact, others: list[Comparison]) -> Figure | None:
    theirs = [Trace(c.label, by_age.curve(c.asfr), "other") for c in others if c.asfr]
    if not theirs:
        return None
    rates = facts.best_form(asfr)(facts.results.in_full(fact.period))
    lines = [Trace(own, by_age.curve(rates)), *theirs[-_MOST_CURVES:]]
    return by_age.figure(Key("figure.rates_by_country"), lines)
