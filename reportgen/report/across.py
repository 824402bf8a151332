"""The workbook's tables for many units at once: every period, or every category of a breakdown.

Those that share a sheet have a column for each unit, so that one frozen heading serves them all.
"""

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from math import inf

from reportgen.base.keys import Key
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.results import OF_BIRTHS_ALONE
from reportgen.formula.expression import Lookup, OverAges, Quantity, Role, Scope
from reportgen.formula.words import describe
from reportgen.report.footnotes import unmarked
from reportgen.report.grouping import is_in_full
from reportgen.report.model import (
    CALCULATION_HEAD,
    NOT_AVAILABLE,
    WORKINGS_SHEET,
    ColumnHead,
    Content,
    Destination,
    SheetName,
    SheetRole,
    Table,
    Text,
)
from reportgen.report.workings import (
    STEPS_IN_A_ROW,
    row_for_each_unit,
    steps_to,
    title_of,
    unit_name,
)
from reportgen.story.cells import Cell
from reportgen.tabulate.counts import Counts

_ORDER = {(measure.key, measure.adjusting): i for i, measure in enumerate(MEASURES.values())}
_OF_BIRTHS_ALONE = {MEASURES[name].key for name in OF_BIRTHS_ALONE}
_FURTHER_STEPS = Key("table.further_steps")


def workings(
    shown: Sequence[Quantity], done: Set[Quantity], until: float, counts: Counts
) -> Iterator[tuple[SheetName, Table]]:
    """A table for each result, with those steps to it that no earlier table has.

    Periods that end after `until` have no figure in the report, and get no column.
    """
    by_breakdown: dict[str, list[Quantity]] = {}
    for step in steps_to(shown):
        is_new = step not in done and step.role is not Role.CONSTANT
        if is_new and step.scope and not is_in_full(step):
            by_breakdown.setdefault(step.scope.breakdown, []).append(step)
    for breakdown, steps in by_breakdown.items():
        name, units = counts.in_words(breakdown), _units(steps, until)
        key = Key("sheet.workings_by", name=name) if name else Key("sheet.workings_by_period")
        has_rates = any(s.role is Role.MEASURE and s.key not in _OF_BIRTHS_ALONE for s in steps)
        has_a_sheet = has_rates or not breakdown
        sheet = SheetName(key, SheetRole.WORKINGS_ACROSS) if has_a_sheet else WORKINGS_SHEET
        period = Key("label.for_each", name=name or Key("label.period"))
        for title, own in _by_result(steps, set(shown)).items():
            tables = [_on_its_side(title, own, units)] if has_a_sheet else _apart(title, own, name)
            yield from ((sheet, replace(table, period=period)) for table in tables)


def _by_result(steps: list[Quantity], shown: Set[Quantity]) -> dict[Key, list[Quantity]]:
    """Each step goes with the first result that needs it: the measures, and then their limits."""
    results = {s: None for s in steps if s.role is Role.MEASURE or s in shown}
    waiting, sections = dict.fromkeys(steps), dict[Key, list[Quantity]]()

    def rank(result: Quantity) -> tuple[bool, int]:
        place = _ORDER.get((result.key.root, result.adjusted), len(_ORDER))
        return result.role is not Role.MEASURE, place

    for result in (s for s in steps_to(sorted(results, key=rank)) if s in results):
        for step in (s for s in result.steps if s in waiting):
            sections.setdefault(title_of(result), []).append(step)
            del waiting[step]
    return {**sections, _FURTHER_STEPS: [*waiting]} if waiting else sections


def _by_scope(steps: list[Quantity]) -> dict[Scope, list[Quantity]]:
    found: dict[Scope, list[Quantity]] = {}
    for step in steps:
        assert step.scope
        found.setdefault(step.scope, []).append(step)
    return found


def _apart(title: Key, steps: list[Quantity], name: str) -> Iterator[Table]:
    """Among other tables: a few steps run across, and more run down with their words last."""
    for own in _by_scope(steps).values():
        if len(own) <= STEPS_IN_A_ROW and not any(step.axis for step in own):
            first = Key("label.breakdown", name=name)
            yield row_for_each_unit(title, first, own, Destination.WORKBOOK)
        else:
            table = _on_its_side(title, own, _units(own, inf))
            step, words, *units = table.heads
            rows = [[name, *figures, meaning] for name, meaning, *figures in table.rows]
            yield replace(table, heads=[step, *units, words], rows=rows)


def _units(steps: list[Quantity], until: float) -> list[Text]:
    """The periods in order of time, or the categories as they were given."""
    periods = {
        unit_name(scope, unit): scope.unit(unit)[0]
        for scope in sorted(_by_scope(steps), key=len, reverse=True)
        for unit in range(len(scope))
    }
    wanted = (name for name, period in periods.items() if period.end <= until)
    return sorted(wanted, key=lambda name: (periods[name].end, -periods[name].start))


def _alike(steps: list[Quantity]) -> list[dict[Text, Cell]]:
    """Periods that were calculated apart share a row, where they have the same step."""
    rows: list[dict[Text, Cell]] = []
    for scope, own in _by_scope(steps).items():
        names, position = [unit_name(scope, unit) for unit in range(len(scope))], 0
        for step in own:
            for i, row in enumerate(rows[position:], position):
                other = next(iter(row.values())).quantity
                is_free = not scope.breakdown and row.keys().isdisjoint(names)
                if is_free and (other.title, other.axis) == (step.title, step.axis):
                    position = i
                    break
            else:
                rows.insert(position, {})
            rows[position] |= {name: Cell(step, unit) for unit, name in enumerate(names)}
            position += 1
    return rows


def _on_its_side(title: Key, steps: list[Quantity], units: list[Text]) -> Table:
    alike = _alike(steps)
    numbers = {cell.quantity: n for n, row in enumerate(alike, 1) for cell in row.values()}

    def name(of: Quantity | OverAges) -> str:
        if not isinstance(of, Quantity):
            return ""
        return f"({numbers[of]})" if of in numbers else f"{of.title:short}"

    rows: list[list[Content]] = []
    for number, row in enumerate(alike, 1):
        step, *_ = own = dict.fromkeys(cell.quantity for cell in row.values())
        ways = tuple(dict.fromkeys(describe(q.expr, name) or _looked_up(q) for q in own))
        meaning = Key("label.numbered_step", number=number, ways=ways)
        if step.axis:
            rows.append([step.title, meaning, *("" for _ in units)])
        for i, age in enumerate(step.axis or (None,)):
            cells = (row[unit]._replace(age=i) if unit in row else "" for unit in units)
            rows.append([str(age), "", *cells] if age else [step.title, meaning, *cells])
    heads = _heads(Key("column.step"), units)
    return Table(title, heads, rows, "", Destination.WORKBOOK, calculates=frozenset(steps))


def _looked_up(count: Quantity) -> Key:
    terms = count.expr.terms if isinstance(count.expr, Lookup) else ()
    is_weighted = any(abs(term.weight) != 1 for own in terms for term in own)
    return Key("formula.weighted_counts" if is_weighted else "formula.counts")


def _heads(first: Key, units: Sequence[Text]) -> list[ColumnHead]:
    named = (ColumnHead(unit or Key("label.no_year")) for unit in units)
    return [ColumnHead(first, words=True), CALCULATION_HEAD, *named]


def turned(tables: Sequence[Table], periods: Sequence[Text]) -> Iterator[Table]:
    """Tables with a row for each period, turned so that each period has one column in them all."""
    series = [{unmarked(row[0])[0]: row for row in table.rows} for table in tables]
    periods = [period for period in periods if any(period in own for own in series)]
    for table, own in zip(tables, series, strict=True):
        rows: list[list[Content]] = [
            [
                head.text,
                "",
                *(own[period][i] if period in own else NOT_AVAILABLE for period in periods),
            ]
            for i, head in enumerate(table.heads[1:], 1)
        ]
        marks = [unmarked(own[period][0])[1] if period in own else "" for period in periods]
        if any(marks):
            rows.append([Key("column.marks"), "", *marks])
        gaps = [Key("footnote.not_available")] * (len(own) < len(periods))
        notes = list(dict.fromkeys([*gaps, *table.notes]))
        yield replace(table, heads=_heads(Key("column.indicator"), periods), rows=rows, notes=notes)
