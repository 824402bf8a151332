"""Age-specific and total fertility, and adolescents."""

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import GIRLS_10_14, WOMEN_15_19
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.growth import replacement_tfr
from reportgen.calculate.measures.rates import adolescent_rate, mean_age
from reportgen.calculate.measures.workshop import asfr, tfr
from reportgen.calculate.reliability import reliability
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import adjusted_if
from reportgen.report import by_age, indicators, trends, worksheet
from reportgen.report.cells import Cell, across_ages, extremes
from reportgen.report.claims import Change
from reportgen.report.comparisons import Comparison, comparisons
from reportgen.report.facts import Fact, Facts, Standing
from reportgen.report.model import (
    WORKINGS_SHEET,
    WORKSHEET,
    Destination,
    Figure,
    Point,
    Subheading,
    Table,
    Text,
    Trace,
)
from reportgen.report.parts import Citation, Parts, cite, on_sheet, paragraph, see
from reportgen.report.sentences import (
    as_registered,
    ask_why,
    case_of,
    changes,
    few_births,
    marks,
    named,
    only_chance,
    stating,
)
from reportgen.report.topics import elsewhere

LISTED = ((asfr, tfr), mean_age, adolescent_rate)
LOW_MORTALITY_REPLACEMENT = 2.1  # children per woman
_REPLACEMENT = Key("label.replacement")


def write(facts: Facts) -> Parts:
    if period := facts.period_of(asfr):
        fact, others = facts.best(tfr), comparisons(facts.now)
        yield from _level(facts, period, fact)
        if fact:
            yield from _trend(facts, fact, others)
        yield from _age_pattern(facts, period)
        yield from _adolescents(facts)
        if fact:
            yield from elsewhere.write(facts, fact, others)
    yield from indicators.calculations(facts, LISTED)


def _level(facts: Facts, period: Period, fact: Fact | None) -> Parts:
    table, steps = worksheet.table(facts, tfr), worksheet.steps(facts, tfr)
    leading_to_it = Key("sentence.steps_before", tables=cite(*steps))
    if fact and fact.period == period:
        yield paragraph(
            Key("sentence.tfr_is"),
            stating("sentence.tfr", fact),
            against_replacement(facts, fact),
            few_births(fact),
            only_chance(fact),
            Key("sentence.tfr_calculation", tables=cite(table)),
            leading_to_it,
            as_registered(fact),
        )
    else:
        without = Key("sentence.no_tfr", period=named(period), tables=cite(table))
        yield paragraph(without, leading_to_it)
    yield from (on_sheet(WORKINGS_SHEET, steps), on_sheet(WORKSHEET, [table]))


def against_replacement(facts: Facts, fact: Fact) -> Key | None:
    """The TFR against the country's own replacement level, or else against the usual one."""
    own = facts.of(replacement_tfr)
    if own and own.period == fact.period:
        if own.cell.displayed == fact.cell.displayed:
            return None
        said, level = Key("sentence.own_replacement", level=own.cell), own.cell.number
    else:
        level = LOW_MORTALITY_REPLACEMENT
        said = Key("sentence.usual_replacement", level=level)
    standing = fact.against(level)
    return None if standing is Standing.UNTESTED else said.given(case=standing)


def _trend(facts: Facts, fact: Fact, others: list[Comparison]) -> Parts:
    lines = trends.traces(facts, tfr, Key("label.name", of=tfr.key))
    marks = [Point(c.label, c.period.midpoint, Cell(c.tfr)) for c in others if c.ours and c.tfr]
    if marks and fact.period.label:
        lines.append(Trace(Key("label.censuses_and_surveys"), marks, "marks"))
    lines.append(_replacement(facts, lines))
    if figure := trends.figure(tfr.key, lines, Key("label.axis_unit", of=tfr.key)):
        latest = [stating("sentence.tfr_stood", fact), *changes(fact)] if fact.before else []
        yield paragraph(Key("sentence.tfr_trend", tables=cite(figure)), *latest)
        yield from (figure, ask_why(fact))


def _replacement(facts: Facts, lines: list[Trace]) -> Trace:
    if len(yearly := facts.points(replacement_tfr)) > 1:
        return Trace(_REPLACEMENT, yearly, "reference")
    points = {point.x: point for line in reversed(lines) for point in line.points}
    across = [points[x] for x in sorted(points)]
    if own := facts.of(replacement_tfr):
        return trends.level(_REPLACEMENT, own.cell, across)
    key, source = Key("step.usual_replacement"), Key("source.convention")
    usual = facts.now.constant(key, [LOW_MORTALITY_REPLACEMENT], source, 1)
    return trends.level(Key("label.usual_replacement"), Cell(usual), across)


def _age_pattern(facts: Facts, period: Period) -> Parts:
    figure = _curves(facts, period)
    table = _with_limits(facts, asfr, Key("table.rates_with_intervals"), Destination.ANNEX)
    yield Subheading(Key("section.age_pattern"))
    yield paragraph(
        peak_age(facts, see(figure)) or Key("sentence.rate_at_each_age", tables=cite(figure)),
        _mean_age(facts, period),
        Key("sentence.rates_with_intervals", tables=cite(table)),
    )
    yield from (figure, table)


def peak_age(facts: Facts, shown_in: Citation | None) -> Key | None:
    """None unless every age group has a rate, and some stand out. Uncited, it has its marks."""
    if facts.period_of(asfr) != facts.period:
        return None
    measure = facts.best_form(asfr)
    cells = across_ages(measure(facts.now))
    ends = extremes(cells) if all(cell.known for cell in cells.values()) else None
    if not ends or not ends.has_clear_top(among=len(cells)):
        return None
    years = sum(age.width for age in ends.highest)
    said = Key("sentence.peak_age", case=case_of(measure), count=years, ages=ends.highest)
    return said.given(value=ends.high, see=shown_in or marks(ends.high))


def _mean_age(facts: Facts, period: Period) -> Key | None:
    if not (fact := facts.of(mean_age)) or fact.period != period:
        return None
    if not (then := fact.first or fact.before):
        return stating("sentence.mean_age", fact)
    code = "sentence.same_mean_age" if then.change is Change.EQUAL else "sentence.other_mean_age"
    return stating(code, fact, then=then.period, earlier=then.cell)


def _curves(facts: Facts, period: Period) -> Figure | None:
    measure = facts.best_form(asfr)
    known = facts.results.known(measure)
    earlier = [then for then in known if then.end <= period.start]
    midway = [earlier[len(earlier) // 2]] if len(earlier) > 3 else []

    def curve(shown: Period) -> Trace:
        name: Text = shown.label or Key("label.name", of=asfr.key)
        if (mean := _in_period(facts, mean_age, shown, period)) is not None:
            name = Key("label.with_mean_age", name=name, value=mean)
        rates = _in_period(facts, measure, shown, period)
        assert rates
        points = by_age.curve(rates.quantity, rates.unit)
        return Trace(name, points, "main" if shown == period else "other")

    lines = [curve(shown) for shown in (period, *midway, *earlier[:1])]
    periods = Key("label.selected_periods") if earlier else period.label
    return by_age.figure(Key("figure.rates_by_age", case=case_of(measure)), lines, periods)


def _in_period(facts: Facts, measure: Measure, period: Period, in_full: Period) -> Cell | None:
    """A period that is worked `in_full` needs no second calculation among the others."""
    if not (found := facts.results.known(measure).get(period)):
        return None
    batch, unit = found
    own = measure(facts.results.in_full(period)) if period == in_full else None
    return Cell(own) if own else Cell(batch.quantity, unit)


def _with_limits(facts: Facts, measure: Measure, title: Key, destination: Destination) -> Table:
    b = facts.basis_of(measure)
    measure = facts.best_form(measure)
    columns = [by_age.column(Key("column.rate"), measure(b))]
    if limits := interval(b, measure):
        columns.append(by_age.column(Key("column.lower_limit"), limits.lower))
        columns.append(by_age.column(Key("column.upper_limit"), limits.upper))
        if is_ever_above_zero(marks := reliability(b, limits.observed)):
            columns.append(by_age.column(Key("column.note"), marks))
    title = adjusted_if(measure.adjusting, title)
    return by_age.table(b, title, columns, [Key("footnote.per_1000_women")], destination)


def _adolescents(facts: Facts) -> Parts:
    if not (fact := facts.best(adolescent_rate, WOMEN_15_19)):
        return
    table = _with_limits(facts, adolescent_rate, Key("table.adolescent_rates"), Destination.BODY)
    lines = trends.traces(facts, adolescent_rate, str(WOMEN_15_19), WOMEN_15_19)
    figure = trends.figure(Key("figure.adolescent_rate"), lines, by_age.PER_1000_WOMEN)
    yield Subheading(Key("section.adolescents"))
    yield paragraph(
        stating("sentence.adolescents", fact, see=see(table, figure)),
        *changes(fact),
        few_births(fact, "sentence.few_adolescent_births"),
        _girls_10_14(facts, fact.period),
        Key("sentence.development_goal"),
    )
    yield from (table, figure)


def _girls_10_14(facts: Facts, period: Period) -> Key | None:
    if not (fact := facts.best(adolescent_rate, GIRLS_10_14)) or fact.period != period:
        return None
    return stating("sentence.few_girls_10_14" if fact.unreliable else "sentence.girls_10_14", fact)
