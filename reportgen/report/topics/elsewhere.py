"""This report's fertility beside that of other countries and sources."""

from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.measures.workshop import asfr, tfr
from reportgen.report import by_age
from reportgen.report.comparisons import Comparison
from reportgen.report.footnotes import marked
from reportgen.report.model import (
    ColumnHead,
    Content,
    Destination,
    Figure,
    Point,
    Subheading,
    Table,
    Text,
    Trace,
    dated,
)
from reportgen.report.parts import Parts, cite, drawable, paragraph
from reportgen.report.sentences import figure_in
from reportgen.story import figures
from reportgen.story.cells import Cell, across_ages, extremes
from reportgen.story.facts import Fact, Facts, Standing

_MOST_CURVES = 3
_WORTH_A_CHART = 5  # countries, if they are in a table too


def write(facts: Facts, fact: Fact, others: list[Comparison]) -> Parts:
    country = facts.settings.country or Key("label.this_report")
    own = dated(country, fact.period.label)
    latest = {other.name: other for other in others if other.tfr and not other.ours}
    abroad = {other.label: Cell(other.tfr) for other in latest.values() if other.tfr}
    ranking = _ranking(own, fact, abroad)
    # The chart is enough unless some figures are of this country, which only the table names.
    is_all_in_the_chart = ranking and len(abroad) == sum(bool(other.tfr) for other in others)
    heading = Key("section.elsewhere")
    if ranking and not is_all_in_the_chart and len(abroad) < _WORTH_A_CHART:
        heading, ranking = ranking.message, replace(ranking, destination=Destination.WORKBOOK)
    table = _table(
        country, fact, others, Destination.ANNEX if is_all_in_the_chart else Destination.BODY
    )
    exhibits = ranking, table, _curves(facts, own, fact, others)
    if any(exhibits):
        yield Subheading(heading)
        yield paragraph(
            _own_source(facts, fact, others),
            _range(abroad),
            Key("sentence.methods_differ", tables=cite(*exhibits)),
        )
        yield from exhibits


def _own_source(facts: Facts, fact: Fact, others: list[Comparison]) -> Key | None:
    """The latest census or survey for whose period this report has a figure too."""
    series = {own.period.label: own for own in facts.every(fact.measure)}
    for other in reversed(others):
        if other.ours and other.tfr and (own := series.get(other.period.label)):
            words = Key("sentence.own_source", name=other.label, value=Cell(other.tfr))
            return words.given(own=figure_in(own))
    return None


def _range(abroad: dict[Text, Cell]) -> Key | None:
    if not (ends := extremes(abroad)) or not ends.differ:
        return None
    return Key("sentence.range_abroad", **ends._asdict())


def _table(
    country: Text, fact: Fact, others: list[Comparison], destination: Destination
) -> Table | None:
    rows: list[list[Content]] = [[c.name, c.period.label, Cell(c.tfr)] for c in others if c.tfr]
    if not rows:
        return None
    rows.append([marked(country, [fact.cell]), fact.period.label, fact.cell])
    heads = [
        ColumnHead(Key("column.country_or_source"), words=True),
        ColumnHead(Key("label.period"), words=True),
        ColumnHead(Key("label.name", of=tfr.key)),
    ]
    notes = [Key("footnote.other_sources"), *_adjusted(fact)]
    return Table(Key("table.other_sources"), heads, rows, "", destination, notes, totalled=True)


def _adjusted(fact: Fact) -> list[Key]:
    return [Key("footnote.own_is_adjusted")] if fact.measure.adjusting else []


def _ranking(own: Text, fact: Fact, abroad: dict[Text, Cell]) -> Figure | None:
    ranked = sorted([*abroad.items(), (own, fact.cell)], key=lambda pair: -pair[1].number)
    points = [Point(name, rank, rate) for rank, (name, rate) in enumerate(ranked)]
    dots = [
        Trace(own, [point for point in points if point.cell == fact.cell]),
        Trace(Key("label.others"), [point for point in points if point.cell != fact.cell], "other"),
    ]
    standings = [fact.against(cell.number) for cell in abroad.values()]
    sides = {*standings}
    case = (
        "beside"
        if sides - {Standing.ABOVE, Standing.BELOW}
        else "among"
        if len(sides) != 1
        else standings[0]
    )
    message = Key(
        "message.abroad", case=case, count=len(abroad), above=standings.count(Standing.ABOVE)
    )
    title, unit = Key("figure.tfr_by_country"), Key("label.axis_unit", of=tfr.key)
    return drawable(
        Figure(message, title, "dots", dots, unit, Key("column.country"), notes=_adjusted(fact))
    )


def _curves(facts: Facts, own: Text, fact: Fact, others: list[Comparison]) -> Figure | None:
    shown = [(other.label, other.asfr) for other in others if other.asfr][-_MOST_CURVES:]
    if not shown:
        return None
    measure, b = facts.form(asfr), facts.results.in_full(fact.period)
    top = figures.leaders(figures.by_age(measure, b), most=1)
    peaks = {ends.highest for _, rates in shown if (ends := extremes(across_ages(rates)))}
    case = "same" if peaks == {top} else "some" if top in peaks else "other"
    lines = [Trace(own, by_age.curve(measure(b)))]
    lines += [Trace(label, by_age.curve(rates), "other") for label, rates in shown]
    message = Key("message.peaks_abroad", case=case if top else "none", ages=top)
    return by_age.figure(message, Key("figure.rates_by_country"), lines)
