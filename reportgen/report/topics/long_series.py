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
from reportgen.report.model import MARKS_HEAD, Destination, Table
from reportgen.report.parts import Parts
from reportgen.report.sentences import has_an_interval
from reportgen.report.topics.births import RECENT, by_year
from reportgen.story.facts import Facts

WIDEST_IN_DRAFT = 11  # columns
_MAIN = (tfr, mean_age, grr, nrr, cbr, gfr, births)


def write(facts: Facts) -> Parts:
    """On the report's basis. The other has one table, in the draft if it has more periods."""
    stated, other = facts.is_adjusted, not facts.is_adjusted
    has_more = stated and len(facts.every(births)) > len(facts.every(_form(births, stated)))
    in_draft = [_main(facts, stated), _by_age(facts, stated)]
    in_workbook = [*_with_limits(facts, stated)]
    if facts.results.known(completeness):
        (in_draft if has_more else in_workbook).append(_main(facts, other))
    for table in filter(None, in_draft):
        fits = sum(head != MARKS_HEAD for head in table.heads) <= WIDEST_IN_DRAFT
        yield replace(table, destination=Destination.LONG_SERIES if fits else Destination.WORKBOOK)
    for table in filter(None, in_workbook):
        yield replace(table, destination=Destination.WORKBOOK)


def _form(measure: Measure, is_adjusted: bool) -> Measure:
    return (is_adjusted and measure.adjusted) or measure


def _main(facts: Facts, is_adjusted: bool) -> Table | None:
    """The other basis has the completeness too, which leads from the one to the other."""
    is_other = is_adjusted != facts.is_adjusted
    measures = [own for own in _MAIN if own.adjustable or not is_other]
    series = {own: found for own in measures if (found := facts.every(_form(own, is_adjusted)))}
    if is_adjusted and mean_age in series:
        periods = {own.period for own in series.get(births, ())}
        series[mean_age] = [own for own in series[mean_age] if own.period in periods]
    columns: list[trends.TimeColumn] = []
    for measure, figures in series.items():
        has_limits = measure == tfr and not is_other and any(map(has_an_interval, figures))
        columns += trends.with_marks(trends.head_of(measure), figures, has_limits)
    if is_other:
        head = Key("step.completeness")
        columns.append(trends.beside(facts, head, completeness, facts.every(births)))
    notes = [Key("footnote.unit_of", of=own.key) for own in series if own.key.has("abbreviation")]
    title = adjusted_if(is_adjusted, Key("table.main_measures"))
    if facts.is_adjusted and not is_adjusted:
        title = Key("step.as_registered", of=title)
    is_worth_it = {*series} - {births} or len(series.get(births, ())) > RECENT or is_other
    return trends.table(title, columns, *notes, *_remarks(facts)) if is_worth_it else None


def _by_age(facts: Facts, is_adjusted: bool) -> Table | None:
    rates = _form(asfr, is_adjusted)
    ages = {age for batch in facts.results.given(rates) for age in batch.quantity.axis or ()}
    columns = [
        own for age in sorted(ages) for own in trends.with_marks(str(age), facts.every(rates, age))
    ]
    title = adjusted_if(is_adjusted, Key("table.rates_by_age"))
    return trends.table(title, columns, Key("footnote.per_1000_women"))


def _with_limits(facts: Facts, is_adjusted: bool) -> Iterator[Table | None]:
    for measure, age in ((cbr, None), (gfr, None), (adolescent_rate, WOMEN_15_19)):
        figures = facts.every(_form(measure, is_adjusted), age)
        title = Key("label.at_age", of=measure.key, age=age) if age else measure.key
        columns = [*trends.with_marks(Key("column.rate"), figures, limits=True)]
        unit = Key("footnote.unit_of", of=measure.key)
        yield trends.table(adjusted_if(is_adjusted, title), columns, unit)
    if born := by_year(facts, facts.every(births)):
        yield replace(born, title=Key("table.whole_series", of=born.title))


def _remarks(facts: Facts) -> Iterator[Key]:
    """Why some periods with births have no TFR, and whether periods overlap."""
    shown = [own.period for own in facts.every(births)]
    for basis, quantity in facts.results.batches(tfr) if facts.every(tfr) else ():
        if quantity.lacks and (periods := tuple(p for p in basis.periods if p in shown)):
            yield Key("footnote.years_without", periods=periods, lacks=quantity.lacks)
    if len(facts.series(births)) < len(shown):
        yield Key("footnote.overlapping_periods")
