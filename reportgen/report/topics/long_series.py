"""Every period's figures, for the last annex and the sheet of trends."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import WOMEN_15_19
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.measures.rates import adolescent_rate, births, gfr, mean_age
from reportgen.calculate.measures.workshop import asfr, cbr, grr, nrr, tfr
from reportgen.formula.expression import adjusted_if
from reportgen.report import trends
from reportgen.report.facts import Facts
from reportgen.report.model import Destination, Table
from reportgen.report.parts import Parts
from reportgen.report.topics.births import RECENT, by_year
from reportgen.report.trends import TimeColumn

WIDEST_IN_DRAFT = 11  # columns


def write(facts: Facts) -> Parts:
    """On one basis, unless that would leave out some periods. The last table has the other."""
    stated = facts.best_form(births)
    covered = [trends.column("", facts.points(own)).cells.keys() for own in (stated, births)]
    is_adjusted = stated.adjusting and covered[0] == covered[1]
    for table in filter(None, _tables(facts, is_adjusted)):
        fits = len(table.heads) <= WIDEST_IN_DRAFT
        yield replace(table, destination=Destination.LONG_SERIES if fits else Destination.WORKBOOK)
    if born := by_year(facts):
        is_new = len(born.rows) > RECENT  # or else the body has it whole
        destination = Destination.LONG_SERIES if is_new else Destination.WORKBOOK
        yield replace(born, title=Key("table.whole_series", of=born.title), destination=destination)


def _tables(facts: Facts, is_adjusted: bool) -> Iterator[Table | None]:
    def form(measure: Measure, adjusted: bool = is_adjusted) -> Measure:
        return (adjusted and measure.adjusted) or measure

    def titled(key: Key) -> Key:
        return adjusted_if(is_adjusted, key)

    def alone(measure: Measure) -> TimeColumn:
        return trends.column(trends.head_of(measure), facts.points(measure))

    def with_limits(measure: Measure) -> Iterator[TimeColumn]:
        return trends.with_limits(facts, measure, trends.head_of(measure))

    columns = [*with_limits(form(tfr)), alone(mean_age), alone(form(grr)), alone(form(nrr))]
    yield trends.table(
        facts,
        titled(Key("table.total_rates")),
        columns,
        Key("footnote.total_rates"),
        *_years_without(facts),
    )

    rates, per_1000 = form(asfr), Key("footnote.per_1000_women")
    ages = {age for batch in facts.results.given(rates) for age in batch.quantity.axis or ()}
    columns = [trends.column(str(age), facts.points(rates, age)) for age in sorted(ages)]
    yield trends.table(facts, titled(Key("table.rates_by_age")), columns, per_1000)

    columns = [*with_limits(form(cbr)), *with_limits(form(gfr))]
    yield trends.table(
        facts, titled(Key("table.crude_rates")), columns, Key("footnote.crude_rates")
    )

    columns = [*trends.with_limits(facts, form(adolescent_rate), Key("column.rate"), WOMEN_15_19)]
    yield trends.table(facts, titled(Key("figure.adolescent_rate")), columns, per_1000)

    if complete := facts.points(completeness):
        columns = [trends.column(Key("step.completeness"), complete), alone(form(births, True))]
        for measure in (form(own, not is_adjusted) for own in (cbr, gfr, tfr, grr, nrr)):
            told = Key("step.as_registered", of=measure.key) if is_adjusted else None
            head = Key("label.name", of=told) if told else trends.head_of(measure)
            columns.append(trends.column(head, facts.points(measure)))
        yield trends.table(
            facts, Key("table.as_registered" if is_adjusted else "table.adjusted"), columns
        )


def _years_without(facts: Facts) -> Iterator[Key]:
    """Why some periods with births have no TFR."""
    shown = {point.label for point in facts.points(births)}
    for basis, quantity in facts.results.batches(tfr):
        if quantity.lacks and (periods := tuple(p for p in basis.periods if p.label in shown)):
            yield Key("footnote.years_without", periods=periods, lacks=quantity.lacks)
