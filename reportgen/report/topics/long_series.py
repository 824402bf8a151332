"""Every period's figures, for the last annex and the sheet of trends."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import WOMEN_15_19
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.measures.rates import adolescent_rate, births, gfr, mean_age
from reportgen.calculate.measures.workshop import asfr, cbr, grr, nrr, tfr
from reportgen.report import trends
from reportgen.report.facts import Facts
from reportgen.report.model import Destination, Table
from reportgen.report.parts import Parts
from reportgen.report.topics.births import RECENT, by_year
from reportgen.report.trends import TimeColumn

WIDEST_IN_DRAFT = 11  # columns


def write(facts: Facts) -> Parts:
    for table in filter(None, _tables(facts)):
        fits = len(table.heads) <= WIDEST_IN_DRAFT
        yield replace(table, destination=Destination.LONG_SERIES if fits else Destination.WORKBOOK)


def _tables(facts: Facts) -> Iterator[Table | None]:
    def alone(measure: Measure) -> TimeColumn:
        return trends.column(trends.head_of(measure), facts.points(measure))

    def with_limits(measure: Measure) -> Iterator[TimeColumn]:
        return trends.with_limits(facts, measure, trends.head_of(measure))

    per_1000 = Key("footnote.per_1000_women")
    if len(facts.points(births)) > RECENT:
        yield by_year(facts)

    columns = [*with_limits(cbr), *with_limits(gfr)]
    yield trends.table(facts, Key("table.crude_rates"), columns, Key("footnote.crude_rates"))

    columns = [*with_limits(tfr), alone(mean_age), alone(grr), alone(nrr)]
    yield trends.table(facts, Key("table.total_rates"), columns, Key("footnote.total_rates"))

    ages = {age for batch in facts.results.given(asfr) for age in batch.quantity.axis or ()}
    columns = [trends.column(str(age), facts.points(asfr, age)) for age in sorted(ages)]
    yield trends.table(facts, Key("table.rates_by_age"), columns, per_1000)

    columns = [*trends.with_limits(facts, adolescent_rate, Key("column.rate"), WOMEN_15_19)]
    yield trends.table(facts, Key("figure.adolescent_rate"), columns, per_1000)

    columns = [trends.column(Key("step.completeness"), facts.points(completeness))]
    columns += [alone(m.adjusted) for m in (births, cbr, gfr, tfr, grr, nrr) if m.adjusted]
    yield trends.table(facts, Key("table.adjusted"), columns)
