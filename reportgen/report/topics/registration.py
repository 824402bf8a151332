"""How complete registration is, and how late. These are parts of the section on quality."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.labels import TIMELINESS
from reportgen.base.periods import Period
from reportgen.calculate.delays import FINAL_FROM, Delays, Outlook
from reportgen.calculate.inputs.completeness import ONLY_LATE, completeness, outlook
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr, tfr
from reportgen.formula.expression import Quantity, Role, When, Word
from reportgen.read.registers.dating import BY_REGISTRATION, ON_TIME
from reportgen.report import categories, trends
from reportgen.report.footnotes import in_a_row
from reportgen.report.indicators import unit_of
from reportgen.report.model import (
    MARKS_HEAD,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Subheading,
    Table,
    Text,
    Trace,
    span,
)
from reportgen.report.parts import Parts, cite, main_point, paragraph, see
from reportgen.report.sentences import changes, said, when
from reportgen.report.workings import row_for_each_unit
from reportgen.story.cells import Cell
from reportgen.story.claims import ALIKE_WITHIN
from reportgen.story.counts import dip
from reportgen.story.facts import Fact, Facts
from reportgen.story.figures import Dated
from reportgen.story.news import Subject

RECENT = 6  # years of occurrence that are crossed with the year of registration
SETTLED_AFTER = 2  # years of registration after a year's own, by which it has its delayed births
_MOST_MISSED = 20  # per cent of births: as much news as can be
_LONGEST_LADDER = 25  # delays, in the annex
_PROVISIONAL, _FINAL = Word(1, Key("word.provisional")), Word(0, None)


def how_late(facts: Facts) -> Parts:
    yield from _timeliness(facts)
    if delays := facts.results.sources.delays:
        yield from _late(facts, delays)


def how_complete(facts: Facts) -> Parts:
    """The one place where figures as registered stand beside those that are adjusted."""
    if births(facts.now).lacks or facts.births_from == "estimates" and not facts.is_adjusted:
        return
    if not facts.is_adjusted:
        yield paragraph(_not_adjusted(facts))
        return
    heads = [
        ColumnHead(Key("column.indicator"), words=True),
        ColumnHead(Key("column.unit"), words=True),
        ColumnHead(Key("column.registered")),
        ColumnHead(Key("column.adjusted")),
        MARKS_HEAD,
    ]
    rows, given = list(_registered_and_adjusted(facts)), Cell(completeness(facts.now))
    table = Table(Key("table.registered_and_adjusted"), heads, rows, facts.period.label)
    notes = dict.fromkeys(note.key for note in given.quantity.notes_for() if note.caveat)
    code = "sentence.in_hand" if ONLY_LATE in notes else "sentence.completeness"
    level = Key(code, when=when(facts.period), value=given)
    figure = _both_over_time(facts)
    yield main_point(
        Subject.COVERAGE.weight(max(0, 100 - given.number) / _MOST_MISSED), None, level
    )
    yield Subheading(Key("section.completeness"))
    yield paragraph(
        level,
        _earlier_completeness(facts),
        *notes,
        Key("sentence.registered_and_adjusted", tables=cite(table, figure)),
        *_longer_as_registered(facts),
    )
    yield from (table, figure)


def _earlier_completeness(facts: Facts) -> Key | None:
    """At the baseline, since the changes that the report tells rest on it."""
    if not facts.baseline or not (found := facts.results.known(completeness).get(facts.baseline)):
        return None
    batch, unit = found
    return Key(
        "sentence.earlier_completeness", period=facts.baseline, value=Cell(batch.quantity, unit)
    )


def _both_over_time(facts: Facts) -> Figure | None:
    """Of the births or, if its early years are shown nowhere else, of the leading rate."""
    lead = _cut_short(facts)
    adjusted = lead.measure if lead else facts.form(births)
    registered = adjusted.registered
    known, series = facts.results.known(completeness), facts.series(adjusted)
    shares = [Cell(known[own.period][0].quantity, known[own.period][1]).number for own in series]
    gain = min(shares[-1], 100) - min(shares[0], 100)
    case = "better" if gain > ALIKE_WITHIN else "worse" if gain < -ALIKE_WITHIN else "short"
    if case == "short" and max(shares) >= 100:
        return None
    lines = [
        Trace(Key("column.adjusted"), trends.points(facts, series)),
        Trace(
            Key("column.registered"), trends.points(facts, facts.series(registered)), "registered"
        ),
    ]
    is_only_late = any(own.key == ONLY_LATE for own in completeness(facts.now).notes_for())
    message = Key(
        "message.completeness", case="late" if is_only_late else case, since=series[0].period
    )
    title = Key("figure.registered_and_adjusted", of=registered.key)
    unit = (
        Key("label.axis_unit", of=registered.key)
        if registered.key.has("unit")
        else Key("label.births")
    )
    return trends.figure(message, title, lines, unit, closely=True)


def _cut_short(facts: Facts) -> Fact | None:
    """The leading figure, if some of its earlier periods have no estimate of completeness."""
    lead = facts.lead
    is_short = lead and len(facts.series(lead.measure)) < len(facts.series(lead.measure.registered))
    return lead if is_short else None


def _longer_as_registered(facts: Facts) -> Iterator[Key]:
    if (lead := _cut_short(facts)) and (fact := facts.of(lead.measure.registered)):
        yield said("sentence.as_registered", fact)
        yield from changes(facts.course(fact))


def _not_adjusted(facts: Facts) -> Key:
    if not (last := facts.period_of(completeness)):
        if facts.lead and facts.lead.in_hand < 1:
            return Key("sentence.not_adjusted", case="late")
        has_rates = facts.lead and facts.lead.measure != births
        return Key("sentence.not_adjusted", case="rates" if has_rates else "births")
    batch, unit = facts.results.known(completeness)[last]
    value = Cell(batch.quantity, unit)
    return Key("sentence.no_completeness_yet", period=facts.period, last=last, value=value)


def _registered_and_adjusted(facts: Facts) -> Iterator[list[Content]]:
    for measure in MEASURES.values():
        if not measure.adjusting or measure.registered == asfr:
            continue
        registered, adjusted = measure.registered(facts.now), measure(facts.now)
        if not registered.lacks and not adjusted.lacks:
            names = [Key("label.at_age", of=measure.key, age=age) for age in registered.axis or ()]
            for i, name in enumerate(names or [measure.key]):
                figure = Dated(measure, facts.now, 0, i)
                yield [
                    name,
                    unit_of(measure),
                    Cell(registered, 0, i),
                    figure.cell,
                    figure.mark or "",
                ]


def _timeliness(facts: Facts) -> Parts:
    is_given = TIMELINESS in facts.results.breakdowns
    if not is_given or (b := categories.counted_basis(facts, TIMELINESS)) is None:
        return
    table = categories.births_table(
        facts, b, Destination.ANNEX if facts.has_few_births else Destination.BODY
    )
    shares = categories.cells_of(categories.share_of_births(b))
    is_open = _awaits_births(facts)
    if (share := shares.get(ON_TIME[0])) and share.known:
        opening = Key(
            "sentence.on_time",
            case="so_far" if is_open else "final",
            when=when(facts.period),
            value=share,
            count=facts.settings.late_after,
            see=see(table),
        )
    else:
        opening = Key("sentence.how_soon", tables=cite(table))
    yield Subheading(Key("section.timeliness"))
    yield paragraph(
        opening,
        Key("sentence.late"),
        *((Key("sentence.so_far"), _when_settled(facts)) if is_open else ()),
    )
    yield table


def _when_settled(facts: Facts) -> Key | None:
    """The share on time in a year that has its late births, which is the fairer measure."""
    final = [own.period for own in facts.series(births) if not own.cell.provisional]
    if not final or final[-1] == facts.period or facts.results.sources.delays is None:
        return None
    b = categories.counted_basis(facts, TIMELINESS, final[-1])
    if not b or not (share := categories.cells_of(categories.share_of_births(b)).get(ON_TIME[0])):
        return None
    return Key("sentence.when_settled", period=final[-1], value=share) if share.known else None


def _awaits_births(facts: Facts) -> bool:
    """Whether the period is too recent to have its late births."""
    if facts.settings.count_by == BY_REGISTRATION:
        return False
    own = facts.results.counts.registrations
    is_recent = not own or own.last - int(facts.period.end - 1) < SETTLED_AFTER
    return is_recent or Cell(births(facts.now)).provisional


def _years_of_birth(facts: Facts, delays: Delays) -> list[Period]:
    return [year for year in delays.registrations.years if year.end <= facts.period.end]


def _in_doubt(facts: Facts, delays: Delays) -> list[Period]:
    """The recent years, and any earlier ones from the first that is provisional."""
    years = _years_of_birth(facts, delays)
    first = min((*years[-RECENT:][:1], *delays.provisional), default=facts.period)
    return [year for year in years if year >= first]


def shares_in_hand(facts: Facts) -> dict[Period, Cell]:
    """Those that decide which years are provisional."""
    delays = facts.results.sources.delays
    years = _in_doubt(facts, delays) if delays and delays.ladder else []
    steps = outlook(facts.results.basis(years)) if years else None
    return {year: Cell(steps.share, unit) for unit, year in enumerate(years)} if steps else {}


def _late(facts: Facts, delays: Delays) -> Parts:
    if not (years := _years_of_birth(facts, delays)):
        return
    crossed = _by_year_of_registration(facts, delays, years[-RECENT:])
    if not (ladder := delays.ladder):
        yield Subheading(Key("section.late_registration"))
        yield paragraph(Key("sentence.when_registered", tables=cite(crossed)))
        yield crossed
        return
    crossed = replace(crossed, destination=Destination.ANNEX)
    provisional = tuple(year for year in years if year in delays.provisional)
    in_doubt = _in_doubt(facts, delays)
    expected = _expected(facts, in_doubt)
    share = shares_in_hand(facts)[years[-1]]
    steps = row_for_each_unit(
        Key("table.ladder"),
        Key("column.delay"),
        ladder,
        Destination.ANNEX
        if len(ladder.step.scope or ()) <= _LONGEST_LADDER
        else Destination.WORKBOOK,
        [Key("footnote.ladder")],
    )
    unrounded = _outlook(facts, in_doubt).in_the_end
    whole = Quantity(unrounded.key, unrounded)
    in_the_end = {year: Cell(whole, unit) for unit, year in enumerate(in_doubt)}
    in_hand = Key("sentence.still_to_come", period=years[-1], value=share)
    in_hand = in_hand.given(expected=in_the_end[years[-1]])
    heading, so_far = Key("section.late_registration"), [*_too_low(facts, in_the_end)]
    if provisional:
        heading = Key("message.late", years=in_a_row(provisional))
        weight = Subject.COVERAGE.weight((100 - share.number) / _MOST_MISSED)
        yield main_point(weight, heading, in_hand.given(see=None), *so_far)
    yield Subheading(heading)
    yield paragraph(
        in_hand.given(see=see(expected, steps)),
        _which_are_provisional(provisional),
        *so_far,
        Key("sentence.when_registered", tables=cite(crossed)),
    )
    yield from (crossed, expected, steps)


def _too_low(facts: Facts, in_the_end: dict[Period, Cell]) -> Iterator[Key | None]:
    """What the births still to come mean for figures that are not adjusted for them."""
    if not (lead := facts.lead) or lead.in_hand >= 1:
        return
    yield Key("sentence.too_low")
    recent = dict([*in_the_end.items()][-RECENT:])
    each = (
        Key("label.figure_in", case="plain", value=cell, when=when(year), caveats=None)
        for year, cell in recent.items()
    )
    yield Key("sentence.with_late_births", figures=tuple(each))
    if lowest := dip(recent, shares_in_hand(facts)):
        yield Key("sentence.dip", **lowest._asdict())
    if lead.measure not in (births, tfr):  # the TFR has this beside it
        yield with_the_rest(facts, lead)


def with_the_rest(facts: Facts, rate: Fact) -> Key | None:
    share = shares_in_hand(facts).get(rate.period) if rate.in_hand < 1 else None
    if not share:
        return None
    whole = Quantity(rate.measure.key, rate.cell.picked / share.picked * 100, rate.measure.decimals)
    return said("sentence.with_the_rest", rate).given(value=Cell(whole))


def _outlook(facts: Facts, years: list[Period]) -> Outlook:
    steps = outlook(facts.results.basis(years))
    assert steps
    return steps


def _which_are_provisional(years: tuple[Period, ...]) -> Key:
    if not years:
        return Key("sentence.none_provisional", least=FINAL_FROM)
    return Key(
        "sentence.provisional_years", count=len(years), years=in_a_row(years), least=FINAL_FROM
    )


def _expected(facts: Facts, years: list[Period]) -> Table:
    """The births that each year will have."""
    steps = _outlook(facts, years)
    mark = Quantity(
        Key("column.note"), When(steps.share < FINAL_FROM, _PROVISIONAL, _FINAL), role=Role.MARK
    )
    title = Key("table.still_to_come", years=span([year.label for year in years]))
    notes = [Key("footnote.still_to_come", least=FINAL_FROM)]
    return row_for_each_unit(
        title, Key("column.year_of_birth"), [*steps, mark], Destination.BODY, notes
    )


def _by_year_of_registration(facts: Facts, delays: Delays, born: list[Period]) -> Table:
    counts, scope = delays.registrations.counts, facts.results.basis(born).scope
    rows: list[list[Content]] = []
    for year in sorted({year for own in born for year, count in counts[own].items() if count}):
        cells = [[(own, year)] if year in counts[own] else [] for own in born]
        name: Text = delays.registrations.name(year)
        entered = delays.births(Key("step.registered_in", year=name), scope, cells)
        if year > delays.registrations.last:
            name = Key("label.so_far", year=name)
        rows.append([name, *(Cell(entered, i) if own else "" for i, own in enumerate(cells))])
    heads = [
        ColumnHead(Key("column.year_of_registration"), words=True),
        *(ColumnHead(Key("column.born_in", period=period)) for period in born),
    ]
    return Table(Key("table.by_year_of_registration"), heads, rows)
