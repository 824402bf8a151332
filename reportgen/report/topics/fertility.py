"""The birth rates and the TFR, and then the parts on age and on other countries."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.measures.rates import adolescent_rate, gfr, mean_age
from reportgen.calculate.measures.workshop import asfr, cbr, nrr, tfr
from reportgen.calculate.reliability import UNRELIABLE_BELOW
from reportgen.formula.expression import adjusted_if
from reportgen.report import indicators, messages, trends, worksheet
from reportgen.report.comparisons import Comparison, comparisons
from reportgen.report.model import WORKSHEET, Destination, Figure, Point, Subheading, Table, Trace
from reportgen.report.parts import Calculation, Parts, cite, main_point, on_sheet, paragraph, see
from reportgen.report.sentences import (
    background,
    caveats,
    changes,
    over_the_years,
    record,
    said,
    when,
)
from reportgen.report.topics import age_pattern, elsewhere, registration
from reportgen.story.ages import age_change
from reportgen.story.cells import Cell
from reportgen.story.facts import Fact, Facts, Standing
from reportgen.story.figures import by_age
from reportgen.story.news import Subject
from reportgen.story.replacement import Replacement, replacement

LISTED = (cbr, gfr, (asfr, tfr), mean_age, adolescent_rate)


def write(facts: Facts) -> Parts:
    yield from _birth_rates(facts)
    if period := facts.period_of(asfr):
        fact, others = facts.stated(tfr), comparisons(facts.now)
        if fact and fact.period == period:
            yield from _total(facts, fact, others)
        else:
            yield from _rates_without_a_total(facts, period)
        yield from age_pattern.write(facts, period)
        if fact:
            yield from elsewhere.write(facts, fact, others)
    yield from indicators.calculations(facts, LISTED)


def _birth_rates(facts: Facts) -> Parts:
    """The first has the heading. They have a chart only where there is no TFR to take it."""
    rates = [fact for measure in (cbr, gfr) if (fact := facts.stated(measure))]
    if not rates:
        return
    first = facts.lead if facts.lead in rates else rates[0]
    assert first
    course = facts.course(first)
    titles, figure = messages.titles(facts, first), None
    if first == facts.lead:
        line = Trace(trends.head_of(first.measure), trends.points(facts, course.figures, True))
        unit = Key("label.births_per", of=first.measure.key)
        figure = trends.figure(
            titles.chart, first.cell.quantity.title, [line], unit, course.has_moved
        )
    subject = Subject.FERTILITY if first == facts.lead else Subject.CRUDE_RATE
    level = _rate(facts, first).given(interval=caveats(first))
    if first == facts.lead or course.newsworthiness:
        weight = subject.weight(course.newsworthiness)
        yield main_point(weight, titles.headline, level, *changes(course))
    yield Subheading(heading) if (heading := titles.heading(figure)) else None
    for fact in rates:
        is_crude = fact.measure.registered == cbr
        table = worksheet.table(facts, fact.measure.registered)
        table = table if is_crude else replace(table, destination=Destination.ANNEX)
        yield paragraph(
            _rate(facts, fact),
            *(changes(course) if fact == first else ()),
            *(background(course) if fact == facts.lead else ()),
            Key("sentence.cbr_depends") if is_crude else None,
            Key("sentence.calculated_in", tables=cite(table)),
        )
        yield on_sheet(WORKSHEET, [table]) if is_crude else table
    yield figure


def _rate(facts: Facts, fact: Fact) -> Key:
    words = said("sentence.birth_rate", fact)
    return words.given(case=fact.measure.registered.name, ages=facts.settings.gfr_ages)


def _worked(facts: Facts) -> Table:
    """The workshop's table has no column of marks, so a note names the rates on few births."""
    table, measure = worksheet.table(facts, tfr), facts.form(asfr)
    rates = by_age(measure, facts.basis_of(asfr))
    few = tuple(age for age, own in rates.items() if own.cell.known and own.unreliable)
    case = "all" if len(few) == len(rates) else "some"
    note = Key("footnote.few_at_ages", case=case, count=len(few), ages=few, births=UNRELIABLE_BELOW)
    return replace(table, notes=[*table.notes, note]) if few else table


def _rates_without_a_total(facts: Facts, period: Period) -> Parts:
    table = _worked(facts)
    yield Subheading(Key("table.rates_by_age"))
    yield paragraph(Key("sentence.no_tfr", when=when(period), tables=cite(table)))
    yield on_sheet(WORKSHEET, [table])


def _total(facts: Facts, fact: Fact, others: list[Comparison]) -> Parts:
    course, steady = facts.course(fact), facts.steadied(fact)
    against = replacement(facts, steady or fact)
    standing = _standing(steady or fact, against)
    titles, table = messages.titles(facts, fact, standing), _worked(facts)
    if steady and titles.chart is standing and titles.over_a_chart:  # it draws single years
        titles = titles._replace(over_a_chart=standing, chart=titles.over_a_chart)
    figure = _trend(facts, fact, titles.chart, against, others)
    level, pooled = said("sentence.tfr", fact), over_the_years("sentence.pooled_tfr", steady)
    in_the_end = registration.with_the_rest(facts, fact)
    replacing = [*_against_replacement(steady or fact, against)]
    brief = said("sentence.tfr_so_far" if in_the_end else "sentence.tfr", fact)
    brief = brief.given(interval=caveats(fact))
    # After two figures for one year, a comparison could be read as of either.
    compared = changes(course) if course.has_moved or not in_the_end else ()
    latest = [in_the_end, brief, *compared, record(course)]
    if titles.headline is standing:  # it lacks only the level
        words = Key("sentence.replacement_level", case="own" if against.is_own else "usual")
        point = [pooled, *latest, words.given(level=against.level, caveats=caveats(against.level))]
    else:
        point = [*latest, pooled, *([] if facts.stated(nrr) else replacing)]
    yield main_point(Subject.FERTILITY.weight(course.newsworthiness), titles.headline, *point)
    accounting = age_pattern.accounting(age_change(facts), "sentence.accounting")
    yield Subheading(titles.heading(figure) or tfr.key)
    yield paragraph(level, *changes(course), *background(course), accounting, pooled, in_the_end)
    yield paragraph(Key("sentence.tfr_is", see=see(table)), *replacing)
    yield from (figure, on_sheet(WORKSHEET, [table]))
    if steady:
        yield Calculation((steady.cell.quantity,), Destination.ANNEX)


def _standing(fact: Fact, against: Replacement) -> Key | None:
    if against.standing is Standing.UNTESTED:
        return None
    code = "message.replacement" if against.is_own else "message.usual_replacement"
    if against.since and against.is_own:
        code = "message.just_crossed" if against.since == fact.period else "message.crossed"
    return Key(
        code,
        case=against.standing,
        when=when(fact.period),
        level=against.level,
        since=against.since,
    )


def _against_replacement(fact: Fact, against: Replacement) -> Iterator[Key]:
    if against.standing is not Standing.UNTESTED:
        code = "sentence.own_replacement" if against.is_own else "sentence.usual_replacement"
        words = Key(code, case=against.standing, level=against.level, when=when(fact.period))
        yield words.given(caveats=caveats(against.level))
    if against.since and against.since != fact.period:
        yield Key("sentence.crossed", case=against.standing, since=against.since)


def _trend(
    facts: Facts, fact: Fact, message: Key | None, against: Replacement, others: list[Comparison]
) -> Figure | None:
    """The line of replacement is level, since a year's own moves with its chance share of girls."""
    points = trends.points(facts, facts.course(fact).figures, limits=True)
    lines = [Trace(trends.head_of(tfr), points)]
    marks = [Point(c.label, c.period.midpoint, Cell(c.tfr)) for c in others if c.ours and c.tfr]
    if marks:
        lines.append(Trace(Key("label.censuses_and_surveys"), marks, "marks"))
    name = Key("label.replacement", case="own" if against.is_own else "usual", period=fact.period)
    lines.append(trends.level(name, against.level, points))
    title = adjusted_if(fact.measure.adjusting, tfr.key)
    unit = Key("label.axis_unit", of=tfr.key)
    return trends.figure(message, title, lines, unit, facts.course(fact).has_moved)
