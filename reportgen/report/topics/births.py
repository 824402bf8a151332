"""Births by year, sex and mother's age."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.base.ages import joined
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.births import births_as_tabled, yearly_births
from reportgen.calculate.inputs.sexes import boys, girls
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr, sex_ratio
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Quantity, adjusted_if, apply
from reportgen.report import categories, indicators, messages, trends, worksheet
from reportgen.report.model import (
    WORKSHEET,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Point,
    Subheading,
    Table,
    Trace,
)
from reportgen.report.parts import (
    Calculation,
    Parts,
    cite,
    drawable,
    main_point,
    on_sheet,
    paragraph,
)
from reportgen.report.sentences import (
    asides,
    background,
    caveats,
    changes,
    figure_in,
    over_the_years,
    said,
    stating,
    when,
)
from reportgen.report.workings import side_by_side
from reportgen.story.ages import AgeChange, age_change
from reportgen.story.cells import Cell, across_ages, added
from reportgen.story.facts import Fact, Facts, Standing
from reportgen.story.figures import Dated, leaders
from reportgen.story.news import Subject

LISTED = (births, sex_ratio)
RECENT = 6  # periods in the body; the long series has all
_SKEWED_AS_NEWS = 6  # boys per 100 girls outside the usual range: as much news as can be
_YOUNG_AS_NEWS = 25  # per cent of the births, to mothers under 20
_BIRTHS = Key("label.births")


def write(facts: Facts) -> Parts:
    if fact := facts.stated(births):
        yield from _over_time(facts, fact)
        yield from _sex_ratio(facts)
        yield from _by_age(facts)
    yield from indicators.calculations(facts, LISTED)


def by_year(facts: Facts, figures: Sequence[Dated], latest: int = 0) -> Table | None:
    """As registered, since that is how they are known by sex."""
    columns, notes, title = [trends.column(_BIRTHS, figures)], [], _BIRTHS
    periods = {own.period for own in figures}
    if ratios := [own for own in facts.every(sex_ratio) if own.period in periods]:
        columns += [
            trends.beside(facts, Key("step.boys"), boys, figures),
            trends.beside(facts, Key("step.girls"), girls, figures),
            *trends.with_marks(Key("column.sex_ratio"), ratios, limits=not latest),
        ]
        title, notes = Key("table.births_by_sex"), [Key("footnote.sex_ratio")]
        everyone, *sexes = (own.cells for own in columns[:3])
        parts = {p: sum(own[p].number for own in sexes if p in own) for p in everyone}
        if any(0 < parts[p] < cell.number - 0.5 for p, cell in everyone.items()):
            notes.append(Key("footnote.unknown_sex"))
    table = trends.table(title, columns, *notes, latest=latest)
    return table and indicators.on_its_basis(facts, table)


def _were_born(facts: Facts, fact: Fact) -> Key:
    is_part = fact.period in facts.results.counts.only_in_part
    more = [Key("label.part_of_the_year")] if is_part else []
    if fact.period.years > 1 and not is_part:
        average = Cell(yearly_births(fact.measure.basis(fact.basis)))
        more.append(Key("label.yearly_average", value=average))
    case = "estimates" if fact.measure.adjusting else facts.births_from
    if case == "registration" and facts.settings.source:
        case = "named"  # it need not be a register
    return said("sentence.births", fact).given(
        case=case, count=fact.cell.displayed, caveats=asides([*more, caveats(fact)])
    )


def _over_time(facts: Facts, fact: Fact) -> Parts:
    course = facts.course(fact)
    titles, level = messages.titles(facts, fact), _were_born(facts, fact)
    line = Trace(_BIRTHS, trends.points(facts, facts.series(fact.measure)))
    title = adjusted_if(fact.measure.adjusting, births.key)
    figure = trends.figure(titles.chart, title, [line], _BIRTHS, closely=course.has_moved)
    table = by_year(facts, facts.series(births), RECENT)
    heading = titles.heading(figure)
    ages = age_change(facts)
    split = _fertility_or_women(ages) if ages else None
    # That the births held up while fertility moved is news only with the reason.
    why = split if not course.newsworthiness else None
    weight = Subject.BIRTHS.weight(course.newsworthiness)
    yield main_point(weight, titles.headline, level, *changes(course), why)
    yield Subheading(heading) if heading else None
    yield paragraph(level, *changes(course), *background(course))
    yield from (paragraph(split), _kitagawa(ages) if ages else None, figure)
    if fact.measure.adjusting:
        yield paragraph(stating("sentence.tables_as_registered", facts.of(births)))
    yield table


def _kitagawa(ages: AgeChange) -> Table:
    parts, rates, change = ages.kitagawa, ages.parts, ages.change
    periods = {"then": change.then.period, "now": change.now.period}
    columns = [parts.women_then, parts.women_now, rates.then, rates.now]
    table = side_by_side(
        adjusted_if(change.now.measure.adjusting, Key("table.kitagawa", **periods)),
        [*columns, parts.by_fertility, parts.by_women],
        [parts.all_by_fertility, parts.all_by_women, parts.in_all],
    )
    return replace(table, notes=[Key("footnote.kitagawa")])


def _fertility_or_women(ages: AgeChange) -> Key | None:
    """Kitagawa's split, which is told only where fertility changed by more than chance."""
    both = Cell(ages.kitagawa.all_by_fertility), Cell(ages.kitagawa.all_by_women)
    now, then = ages.change.now, ages.change.then
    if not ages.change.differs or not all(own.displayed for own in both):
        return None
    fertility, women = (
        Cell(Quantity(own.quantity.key, apply("abs", own.quantity))) for own in both
    )
    case = "_".join("up" if own.number > 0 else "down" for own in both)
    words = Key("sentence.kitagawa", case=case, fertility=fertility, women=women)
    return words.given(then=then.period, now=now.period, caveats=caveats(now, then))


def _sex_ratio(facts: Facts) -> Parts:
    if not (fact := facts.stated(sex_ratio)):
        return
    table, (low, high) = worksheet.table(facts, sex_ratio), categories.USUAL_SEX_RATIO
    standing = fact.against(low, high)
    level = said("sentence.sex_ratio", fact)
    message = against = None
    if facts.births_from == "estimates":
        level = said("sentence.modelled_sex_ratio", fact)
    elif standing is not Standing.UNTESTED:
        message = Key("message.sex_ratio", case=standing, when=when(fact.period))
        against = Key("sentence.usual_sex_ratio", case=standing, low=low, high=high)
        if standing is not Standing.NEAR:
            news = max(low - fact.number, fact.number - high, 0) / _SKEWED_AS_NEWS
            yield main_point(Subject.SEX_RATIO.weight(news), message, level, against)
    yield Subheading(message or sex_ratio.key)
    earlier = (
        facts.course(fact).earlier[-1:] if standing in (Standing.ABOVE, Standing.BELOW) else []
    )
    before = [Key("sentence.ratio_before", then=figure_in(own)) for own in earlier]
    worked = Key("sentence.calculated_in", tables=cite(table))
    pooled = over_the_years("sentence.pooled_sex_ratio", steady := facts.steadied(fact))
    yield paragraph(level, against, *before, worked, pooled)
    yield on_sheet(WORKSHEET, [table])
    if steady:
        yield Calculation((steady.cell.quantity,), Destination.ANNEX)


@shared
def _share(b: Basis, counts: Quantity) -> Quantity:
    key = Key("step.share_of_births" if counts.axis else "step.share_of_unknown_age")
    return Quantity(key, counts / births(b) * 100, 1)


def _by_age(facts: Facts) -> Parts:
    b, period = facts.now, facts.period.label
    counts = births_as_tabled(b, 5)
    if counts.lacks or births(b).lacks or not counts.axis:
        return
    shares, names = _share(b, counts), [categories.age_name(age) for age in counts.axis]
    rows: list[list[Content]] = [
        [name, Cell(counts, 0, i), Cell(shares, 0, i)] for i, name in enumerate(names)
    ]
    if is_ever_above_zero(unknown := categories.births_of_unknown_age(b)):
        rows.append([categories.NOT_STATED, Cell(unknown), Cell(_share(b, unknown))])
    rows.append([categories.ALL, Cell(births(b)), ""])
    title, ages = Key("table.births_by_age"), Key("column.age_of_mother")
    heads = [ColumnHead(ages, words=True), ColumnHead(_BIRTHS), ColumnHead(shares.key)]
    table = indicators.on_its_basis(facts, Table(title, heads, rows, period, totalled=True))
    if not (top := leaders(across_ages(counts))):
        yield from (Subheading(ages), paragraph(Key("sentence.births_by_age", tables=cite(table))))
        yield table
        return
    share, spans = added([across_ages(shares)[age] for age in top]), joined(top)
    message = Key("message.commonest_ages", ages=spans)
    words = Key("sentence.commonest_ages", ages=spans, value=share, when=when(facts.period))
    words = words.given(caveats=caveats(share))
    figure = None
    if asfr(b).lacks:  # or else the chart of the rates shows the same
        points = [Point(name, i, Cell(counts, 0, i)) for i, name in enumerate(names)]
        columns = Figure(message, title, "columns", [Trace(_BIRTHS, points)], _BIRTHS, ages, period)
        figure = drawable(columns)
        yield main_point(Subject.AGES.weight(), None, words)
    yield Subheading(ages if figure else message)
    yield paragraph(
        words,
        Key("sentence.see", tables=cite(table, figure)),
    )
    yield from _young_mothers(facts, counts) if figure else ()
    yield from (table, figure)


def _young_mothers(facts: Facts, counts: Quantity) -> Parts:
    """For a report that has no adolescent birth rate."""
    shares = across_ages(_share(facts.now, counts))
    young = {age: cell for age, cell in shares.items() if age.end <= 20}
    if not young or max(young).end != 20 or not (share := added([*young.values()])).number > 0:
        return
    level = Key(
        "sentence.young_mothers", value=share, when=when(facts.period), caveats=caveats(share)
    )
    girls = Cell(counts) if min(young).end == 15 and Cell(counts).displayed else None
    youngest = Key("sentence.girls_under_15", count=girls.displayed, value=girls) if girls else None
    yield main_point(
        Subject.ADOLESCENTS.weight(share.number / _YOUNG_AS_NEWS), None, level, youngest
    )
    yield paragraph(level, youngest)
