"""Fertility by age, now and over time, and adolescents."""

from collections.abc import Iterator

from reportgen.base.ages import Age, Axis, joined
from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import GIRLS_10_14, WOMEN_15_19
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.rates import adolescent_rate, mean_age
from reportgen.calculate.measures.workshop import asfr
from reportgen.formula.expression import adjusted_if
from reportgen.report import by_age, messages, trends
from reportgen.report.model import Destination, Figure, Subheading, Table, Trace
from reportgen.report.parts import Parts, cite, main_point, paragraph
from reportgen.report.sentences import background, caveats, changes, figure_in, said, stating, when
from reportgen.report.workings import side_by_side
from reportgen.story import figures
from reportgen.story.ages import AgeChange, age_change, longer_view
from reportgen.story.cells import extremes
from reportgen.story.claims import Verdict
from reportgen.story.facts import Facts
from reportgen.story.news import Subject
from reportgen.story.timing import Shift, shifts

_MOST_LINES = 9  # age groups, in the chart over time
_LEAST_GAP = 0.05  # of the highest rate, between two curves that are both drawn
_SHIFT_AS_NEWS = 2  # years in the mean age, which are as much news as can be


def write(facts: Facts, period: Period) -> Parts:
    ages, rates = age_change(facts), figures.by_age(facts.form(asfr), facts.results.in_full(period))
    top = figures.leaders(rates, most=max(3, len(rates) // 4))
    peak, highest = _peak([rates[age] for age in top], joined(top), period)
    mean = facts.of(mean_age)
    mean = mean if mean and mean.period == period else None
    moves, other = shifts(facts) if mean else [], longer_view(facts)
    timing = [stating("sentence.mean_age", mean), *_shifted(moves)]
    heading = Key("section.age_pattern")
    if moves:
        latest = moves[0]
        heading = Key("message.shift", case=latest.verdict, then=latest.then.period)
        yield main_point(
            Subject.AGES.weight(abs(latest.years) / _SHIFT_AS_NEWS),
            heading,
            *timing,
            *(_moved(other) if other else ()),
        )
    elif peak:
        yield main_point(Subject.AGES.weight(), None, peak, *timing)
    table = _with_limits(facts, asfr, Key("table.rates_with_intervals"))
    yield Subheading(heading)
    yield paragraph(*timing, peak, Key("sentence.rates_with_intervals", tables=cite(table)))
    told = (words for own in (ages, other) if own for words in (*_moved(own), _largest(own)))
    yield paragraph(*told)
    yield from (_curves(facts, period, highest, ages), table)
    yield from (_over_time(facts, ages), _parts_of_the_change(ages)) if ages else ()
    yield from _adolescents(facts)


def _peak(top: list[figures.Dated], ages: Axis, period: Period) -> tuple[Key | None, Key | None]:
    """As a sentence, and as a message."""
    if not (ends := extremes(dict(enumerate(own.cell for own in top)))):
        return None, None
    where = {"ages": ages, "when": when(period)}
    words = Key("sentence.peak_age", count=1 + ends.differ, low=ends.low, high=ends.high, **where)
    message = Key("message.peak", count=sum(age.width for age in ages), **where)
    return words.given(caveats=caveats(*top)), message


def _shifted(moves: list[Shift]) -> Iterator[Key]:
    for own in moves:
        then = figure_in(own.then)
        if own.kind == "extreme":
            then = then.given(case="trough" if own.verdict is Verdict.HIGHER else "peak")
        usual = "sentence.since" if own is moves[0] else "sentence.still"
        code = {"extreme": "sentence.turned", "first": "sentence.since_first"}.get(own.kind, usual)
        yield Key(code, case=own.verdict, then=then)


def _moved(ages: AgeChange, code: str = "sentence.moved") -> Iterator[Key]:
    if case := "_".join(name for name, own in (("fell", ages.fell), ("rose", ages.rose)) if own):
        yield Key(
            code,
            case=f"{case}_everywhere" if (ages.span,) in (ages.fell, ages.rose) else case,
            fell=tuple(map(_at_ages, ages.fell)),
            rose=tuple(map(_at_ages, ages.rose)),
            then=ages.change.then.period,
            now=ages.change.now.period,
        )


def _largest(ages: AgeChange) -> Key | None:
    if not (age := ages.largest):
        return None
    then, now = ages.then[age], ages.now[age]
    words = Key("sentence.largest", case=ages.change.verdict, then=then.cell, now=now.cell)
    return words.given(ages=_at_ages(age), caveats=caveats(then, now))


def _at_ages(span: Age) -> Key:
    return Key("label.at_ages", count=span.width, ages=span)


def accounting(ages: AgeChange | None, code: str) -> Key | None:
    """Which women account for the change in the TFR."""
    if not ages or not (span := ages.accounting):
        return None
    case = "under" if span.start == ages.span.start else "over" if span.end == ages.span.end else ""
    is_one_group = span in ages.now
    women = Key("label.women", case="aged" if is_one_group or not case else case, ages=span)
    return Key(
        code,
        case=f"{'all' if ages.share_of(span) >= 1 else 'most'}_{ages.change.verdict}",
        women=women.given(start=span.start, end=span.end),
        then=ages.change.then.period,
        now=ages.change.now.period,
    )


def _curves(
    facts: Facts, period: Period, message: Key | None, ages: AgeChange | None
) -> Figure | None:
    """The period's curve, and that of the period from which its change is told."""
    if not message:
        return None
    rates = facts.form(asfr)(facts.results.in_full(period))
    lines = [Trace(period.label or Key("label.name", of=asfr.key), by_age.curve(rates))]
    periods: Key | str = period.label
    if ages and (ages.fell or ages.rose) and _can_be_seen(ages):
        then = next(iter(ages.then.values()))
        lines.append(Trace(then.period.label, by_age.curve(then.cell.quantity, then.unit), "other"))
        periods = Key("label.list", items=(then.period.label, period.label))
    title = adjusted_if(rates.adjusted, Key("table.rates_by_age"))
    return by_age.figure(message, title, lines, periods)


def _can_be_seen(ages: AgeChange) -> bool:
    gap = max(abs(own.number - ages.then[age].number) for age, own in ages.now.items())
    return gap > _LEAST_GAP * max(own.number for own in ages.now.values())


def _over_time(facts: Facts, ages: AgeChange) -> Figure | None:
    """The ages that its title is about stand out."""
    message = accounting(ages, "message.accounting") or next(_moved(ages, "message.moved"), None)
    about = (ages.accounting,) if ages.accounting else (*ages.fell, *ages.rose)
    measure = facts.form(asfr)
    lines = [
        Trace(
            str(age),
            trends.points(facts, facts.series(measure, age)),
            "main" if any(span.holds(age) for span in about) else "other",
        )
        for age in ages.now
    ]
    title = adjusted_if(measure.adjusting, Key("figure.rates_over_time"))
    fits = len(lines) <= _MOST_LINES
    return trends.figure(message, title, lines, by_age.PER_1000_WOMEN) if fits else None


def _parts_of_the_change(ages: AgeChange) -> Table:
    change, (then, now, parts, in_all) = ages.change, ages.parts
    title = Key("table.change_by_age", then=change.then.period, now=change.now.period)
    return side_by_side(adjusted_if(now.adjusted, title), [then, now, parts], [in_all])


def _with_limits(facts: Facts, measure: Measure, title: Key) -> Table:
    b, measure = facts.basis_of(measure), facts.form(measure)
    columns = [by_age.column(Key("column.rate"), measure(b)), *by_age.marks(b, measure)]
    if limits := interval(b, measure):
        columns.append(by_age.column(Key("column.lower_limit"), limits.lower))
        columns.append(by_age.column(Key("column.upper_limit"), limits.upper))
    title = adjusted_if(measure.adjusting, title)
    return by_age.table(b, title, columns, [Key("footnote.per_1000_women")], Destination.ANNEX)


def _adolescents(facts: Facts) -> Parts:
    if not (fact := facts.stated(adolescent_rate, WOMEN_15_19)):
        return
    course, level = facts.course(fact), said("sentence.adolescents", fact)
    headline = messages.titles(facts, fact).headline
    table = _with_limits(facts, adolescent_rate, Key("table.adolescent_rates"))
    girls = facts.stated(adolescent_rate, GIRLS_10_14)
    rates = {own.period: own.cell.displayed for own in facts.every(facts.form(asfr), WOMEN_15_19)}
    differs = any(rates.get(own.period) not in (None, own.cell.displayed) for own in course.figures)
    weight = Subject.ADOLESCENTS.weight(course.newsworthiness)
    if not fact.unreliable:
        yield main_point(weight, headline, level.given(interval=caveats(fact)), *changes(course))
    yield Subheading(headline or Key("section.adolescents"))
    yield paragraph(
        level,
        *changes(course),
        *background(course),
        Key("sentence.not_the_asfr") if differs else None,
        stating("sentence.girls_10_14", girls) if girls and girls.period == fact.period else None,
        Key("sentence.see", tables=cite(table)),
    )
    yield table
