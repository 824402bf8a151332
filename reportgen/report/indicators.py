"""The table of some measures' results, and the calculation of each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures.rates import births
from reportgen.calculate.reliability import reliability
from reportgen.report.cells import Cell
from reportgen.report.claims import Change
from reportgen.report.facts import Fact, Facts
from reportgen.report.footnotes import marked
from reportgen.report.model import (
    WORKINGS_SHEET,
    ColumnHead,
    Content,
    Destination,
    Exhibit,
    Table,
    Text,
    dated,
)
from reportgen.report.parts import Calculation, Parts, on_sheet

# A topic's measures. Those in one tuple share a calculation table.
Listed = Sequence[Measure | tuple[Measure, ...]]


def measures_in(listed: Listed) -> list[Measure]:
    return [measure for together in _groups(listed) for measure in together]


def calculations(facts: Facts, listed: Listed) -> Parts:
    """For the annex: whatever of each measure's working the text has not shown.

    Where the text states the adjusted figure, the registered one goes among the workings.
    """
    for together in _groups(listed):
        stated = [facts.best_form(measure) for measure in together]
        yield from _calculation(facts, stated, Destination.ANNEX)
        forms = [form for measure in together for form in (measure, measure.adjusted) if form]
        destination = Destination.ANNEX if len(together) > 1 else Destination.WORKBOOK
        others = _calculation(facts, [form for form in forms if form not in stated], destination)
        yield on_sheet(WORKINGS_SHEET, others)


def results_table(facts: Facts, title: Key, listed: Listed) -> Table | None:
    """Each measure that is a single figure, adjusted where it can be."""
    measures = [measure for measure in measures_in(listed) if not measure(facts.now).axis]
    found = [fact for fact in map(facts.best, measures) if fact and not fact.cell.quantity.axis]
    return table(facts, title, found, with_changes=False) if found else None


def table(facts: Facts, title: Key, rows: Sequence[Fact], with_changes: bool) -> Table:
    period = max(fact.period for fact in rows)
    columns: dict[ColumnHead, list[Content]] = {
        ColumnHead(Key("column.indicator"), words=True): [
            marked(dated(name_of(f), f.period.label * (f.period != period)), [f.cell]) for f in rows
        ],
        ColumnHead(Key("column.unit"), words=True): [unit_of(fact.measure) for fact in rows],
        ColumnHead(period.label or Key("column.value")): [fact.cell for fact in rows],
    }
    if any(fact.limits for fact in rows):
        columns[ColumnHead(Key("column.lower_limit"))] = [
            f.limits[0] if f.limits else "" for f in rows
        ]
        columns[ColumnHead(Key("column.upper_limit"))] = [
            f.limits[1] if f.limits else "" for f in rows
        ]
    if any(fact.unreliable for fact in rows):
        columns[ColumnHead(Key("column.note"))] = [_mark(facts, fact) for fact in rows]
    notes = []
    if with_changes and (then := max((f.before.period for f in rows if f.before), default=None)):
        earlier = [f.before if f.before and f.before.period == then else None for f in rows]
        columns[ColumnHead(then.label)] = [own.cell if own else "" for own in earlier]
        columns[ColumnHead(Key("column.change"))] = [own and own.verdict or "" for own in earlier]
        notes.append(Key("footnote.changes"))
        withheld = {own.change for own in earlier if own} & {
            Change.TOO_EARLY,
            Change.NOT_COMPARABLE,
        }
        notes += [Key("footnote.withheld", case=why) for why in sorted(withheld)]
        doubts = {own.rests_on for own in earlier if own and own.rests_on}
        notes += [Key("footnote.rests_on", case=why) for why in sorted(doubts)]
    return Table(title, list(columns), list(zip(*columns.values(), strict=True)), notes=notes)


def on_its_basis(facts: Facts, rates: Exhibit) -> Exhibit:
    """In a report that is adjusted, rates that are not say so in their title."""
    if facts.best_form(births).adjusting and not any(c.quantity.adjusted for c in rates.cells()):
        return replace(rates, title=Key("step.as_registered", of=rates.title))
    return rates


def name_of(fact: Fact) -> Text:
    """An index, which has no unit, is known by its symbol."""
    quantity = fact.cell.quantity
    name = quantity.title
    if quantity.key.has("symbol") and not quantity.key.has("unit"):
        name = Key("label.with_sign", of=name, sign=quantity.key)
    return Key("label.at_age", of=name, age=quantity.axis[fact.cell.age]) if quantity.axis else name


def unit_of(measure: Measure) -> Key:
    return Key("label.unit", of=measure.key)


def _mark(facts: Facts, fact: Fact) -> Content:
    if not fact.observed:
        return ""
    marks = reliability(facts.results.in_full(fact.period), fact.observed.quantity)
    return Cell(marks, 0, fact.observed.age)


def _groups(listed: Listed) -> list[tuple[Measure, ...]]:
    return [each if isinstance(each, tuple) else (each,) for each in listed]


def _calculation(
    facts: Facts, measures: Sequence[Measure], destination: Destination
) -> Iterator[Calculation]:
    if period := next(filter(None, map(facts.period_of, measures)), None):
        quantities = [measure(facts.results.in_full(period)) for measure in measures]
        yield Calculation(tuple(q for q in quantities if q.operands), destination)
