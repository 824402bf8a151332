"""The table of some measures' results, and the calculation of each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.formula.expression import adjusted_if
from reportgen.report.footnotes import marked
from reportgen.report.model import (
    MARKS_HEAD,
    WORKINGS_SHEET,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Table,
    Text,
    dated,
)
from reportgen.report.parts import Calculation, Parts, on_sheet
from reportgen.story.claims import Change, Verdict
from reportgen.story.facts import Fact, Facts

# A topic's measures. Those in one tuple share a calculation table.
Listed = Sequence[Measure | tuple[Measure, ...]]
Shown = TypeVar("Shown", bound=Table | Figure)
_Column = tuple[ColumnHead, list[Content]]


def measures_in(listed: Listed) -> list[Measure]:
    return [measure for together in _groups(listed) for measure in together]


def calculations(facts: Facts, listed: Listed) -> Parts:
    """For the annex: whatever of each measure's working the text has not shown.

    Where the text states the adjusted figure, the registered one goes among the workings.
    """
    for together in _groups(listed):
        stated = [facts.form(measure) for measure in together]
        yield from _calculation(facts, stated, Destination.ANNEX)
        forms = [form for measure in together for form in (measure, measure.adjusted) if form]
        destination = Destination.ANNEX if len(together) > 1 else Destination.WORKBOOK
        others = _calculation(facts, [form for form in forms if form not in stated], destination)
        yield on_sheet(WORKINGS_SHEET, others)


def results_table(facts: Facts, title: Key, listed: Listed) -> Table | None:
    """Each measure that is a single figure, adjusted where it can be."""
    measures = [measure for measure in measures_in(listed) if not measure(facts.now).axis]
    rows = [fact for fact in map(facts.stated, measures) if fact and not fact.age]
    latest = max((own.period for own in rows), default=None)
    names = [
        marked(
            name_of(own) if own.period == latest else dated(name_of(own), own.period.label),
            [own.cell],
        )
        for own in rows
    ]
    return _table(title, _levels(rows, names, with_limits=True)) if rows else None


def with_changes(facts: Facts, rows: Sequence[Fact]) -> Table:
    """Against the period before, and against the baseline from which the story is told."""
    courses = [facts.course(fact) for fact in rows]
    before = max((own.earlier[-1].period for own in courses if own.earlier), default=None)
    periods = [*dict.fromkeys(filter(None, (before, facts.baseline)))]
    changes = [
        {own.period: course.since(own) for own in course.earlier if own.period in periods}
        for course in courses
    ]
    names = [
        marked(_plain_name(fact), [fact.cell, *(own.then.cell for own in found.values())])
        for fact, found in zip(rows, changes, strict=True)
    ]
    columns = _levels(rows, names, with_limits=not periods)
    for period in periods:
        columns += _compared(period, [own.get(period) for own in changes])
    title = adjusted_if(facts.is_adjusted, Key("table.main_indicators"))
    return _table(title, columns, [*_of_changes([own for row in changes for own in row.values()])])


def _compared(period: Period, changes: Sequence[Change | None]) -> Iterator[_Column]:
    earlier = [own.then for own in changes if own]
    is_provisional = any(own.cell.provisional for own in earlier)
    head = Key("label.marked", case="p", name=period.label) if is_provisional else period.label
    yield ColumnHead(head), [own.then.cell if own else "" for own in changes]
    if any(own.unreliable for own in earlier):
        yield MARKS_HEAD, [own and own.then.mark or "" for own in changes]
    yield ColumnHead(Key("column.change")), [own.difference if own else "" for own in changes]
    yield ColumnHead(Key("column.test")), [own and own.test or "" for own in changes]


def _of_changes(changes: Sequence[Change]) -> Iterator[Key]:
    if changes:
        yield Key("footnote.changes")
    withheld = {own.verdict for own in changes} & {Verdict.TOO_EARLY, Verdict.NOT_COMPARABLE}
    yield from (Key("footnote.withheld", case=why) for why in sorted(withheld))
    doubts = {own.rests_on for own in changes if own.rests_on}
    yield from (Key("footnote.rests_on", case=why) for why in sorted(doubts))


def _levels(rows: Sequence[Fact], names: Sequence[Text], with_limits: bool) -> list[_Column]:
    period = max(fact.period for fact in rows)
    columns: list[_Column] = [
        (ColumnHead(Key("column.indicator"), words=True), [*names]),
        (ColumnHead(Key("column.unit"), words=True), [unit_of(own.measure) for own in rows]),
        (ColumnHead(period.label or Key("column.value")), [own.cell for own in rows]),
    ]
    if any(own.unreliable for own in rows):
        columns.append((MARKS_HEAD, [own.mark or "" for own in rows]))
    if with_limits and any(own.limits for own in rows):
        for end, code in enumerate(("column.lower_limit", "column.upper_limit")):
            limits: list[Content] = [own.limits[end] if own.limits else "" for own in rows]
            columns.append((ColumnHead(Key(code)), limits))
    return columns


def _table(title: Key, columns: list[_Column], notes: Sequence[Key] = ()) -> Table:
    heads, contents = zip(*columns, strict=True)
    return Table(title, heads, list(zip(*contents, strict=True)), notes=notes)


def on_its_basis(facts: Facts, exhibit: Shown) -> Shown:
    """In a report that is adjusted, figures that are not say so in their title."""
    if facts.is_adjusted and not any(cell.quantity.adjusted for cell in exhibit.cells()):
        return replace(exhibit, title=Key("step.as_registered", of=exhibit.title))
    return exhibit


def name_of(fact: Fact) -> Text:
    return adjusted_if(fact.cell.quantity.adjusted, _plain_name(fact))


def _plain_name(fact: Fact) -> Key:
    """An index, which has no unit, is known by its symbol."""
    name = key = fact.measure.key
    if key.has("symbol") and not key.has("unit"):
        name = Key("label.with_sign", of=name, sign=key)
    return Key("label.at_age", of=name, age=fact.age) if fact.age else name


def unit_of(measure: Measure) -> Key:
    return Key("label.unit", of=measure.key)


def _groups(listed: Listed) -> list[tuple[Measure, ...]]:
    return [each if isinstance(each, tuple) else (each,) for each in listed]


def _calculation(
    facts: Facts, measures: Sequence[Measure], destination: Destination
) -> Iterator[Calculation]:
    if period := next(filter(None, map(facts.period_of, measures)), None):
        quantities = [measure(facts.results.in_full(period)) for measure in measures]
        yield Calculation(tuple(q for q in quantities if q.operands), destination)
