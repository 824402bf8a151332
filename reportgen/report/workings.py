"""Turns a calculation into the workshop's tables: numbered columns, with totals below."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.measures.workshop import asfr
from reportgen.formula.expression import OverAges, Quantity, Role, Scope, adjusted_if
from reportgen.formula.words import by_short_name, describe
from reportgen.report import categories
from reportgen.report.grouping import Group, grouped, is_in_full
from reportgen.report.model import (
    CALCULATION_HEAD,
    MARKS_HEAD,
    ColumnHead,
    Content,
    Destination,
    Line,
    Table,
    Text,
)
from reportgen.report.parts import Calculation
from reportgen.story.cells import Cell

LONGEST_IN_DRAFT = 45  # rows
STEPS_IN_A_ROW = 4  # more than these run down a table
_COLUMNS_ON_A_PAGE, _COLUMNS_ON_A_SHEET = 6, 9  # beside the labels
_LINES_AT_A_GLANCE = 5  # under more, even a plain sum says which column it adds

Numbers = dict[Quantity, int]  # of a table's columns


def tables_in_full(calculation: Calculation, calculated: Set[Quantity]) -> Iterator[Table]:
    """The tables that lead to a calculation's targets, without the steps already `calculated`."""
    targets = [own for own in calculation.targets if not own.lacks and own not in calculated]
    steps = steps_to(targets)
    new = [step for step in steps if step not in calculated and is_in_full(step)]
    is_for_a_page = calculation.destination is not Destination.WORKBOOK
    for group in grouped(new, _COLUMNS_ON_A_PAGE if is_for_a_page else _COLUMNS_ON_A_SHEET):
        group.columns.sort(key=steps.index)
        own = [step for step in (*group.columns, *group.below) if step in new]
        new = [step for step in new if step not in own]
        table = _table(group, own, targets)
        if calculation.title and targets[-1] in own:
            table = replace(table, title=calculation.title)
        yield replace(table, destination=_destination(table, own, targets, calculation.destination))


def worked_from(inputs: Sequence[Quantity], targets: list[Quantity]) -> Table:
    """One table, which leaves the steps to its inputs to others."""

    def since_the_inputs(step: Quantity) -> Iterator[Quantity]:
        for operand in () if step in inputs else step.operands:
            yield from since_the_inputs(operand)
        yield step

    steps = list(dict.fromkeys(since_the_inputs(targets[-1])))
    columns, below = [s for s in steps if s.axis], [s for s in steps if not s.axis]
    own = [step for step in steps if step.is_given or step not in inputs]
    return _table(Group(columns[0].axis if columns else None, columns, below), own, targets)


def side_by_side(title: Key, columns: list[Quantity], below: list[Quantity]) -> Table:
    """For the workbook: figures by age from two periods, and what follows from them."""
    steps = [*columns, *below]
    table = _by_age(Group(columns[0].axis, columns, below), steps, below[-1:])
    return replace(
        table, title=title, destination=Destination.WORKBOOK, calculates=frozenset(steps)
    )


def steps_to(targets: Iterable[Quantity]) -> list[Quantity]:
    return list(dict.fromkeys(step for target in targets for step in target.steps))


def _table(group: Group, own: list[Quantity], targets: list[Quantity]) -> Table:
    table = _by_age(group, own, targets) if group.axis else _of_steps(group.below, own, targets)
    counts = (step for step in targets[-1].steps if step.role is Role.COUNT and is_in_full(step))
    return replace(
        table,
        period=next((step.scope.periods[0].label for step in counts if step.scope), ""),
        notes=list(dict.fromkeys(_units(own))),
        calculates=frozenset(own),
    )


def _destination(
    table: Table, own: list[Quantity], targets: list[Quantity], wanted: Destination
) -> Destination:
    """The steps towards a table go in the annex, unless they only repeat what was given."""
    has_target = any(step in targets for step in own)
    if wanted is Destination.WORKBOOK or (wanted is Destination.BODY and has_target):
        return wanted
    is_derived = has_target or any(step.axis and not step.is_given for step in own)
    fits = is_derived and len(table.rows) <= LONGEST_IN_DRAFT
    return Destination.ANNEX if fits else Destination.WORKBOOK


def title_of(result: Quantity) -> Key:
    """The two limits of an interval share theirs."""
    title = Key("table.rates_by_age") if result.key == asfr.key else result.key
    if result.role is Role.LIMIT:
        title = Key("table.interval", of=result.key.root)
    return adjusted_if(result.adjusted, title)


def _title(own: list[Quantity], targets: list[Quantity]) -> Key:
    if reached := [target for target in targets if target in own]:
        return title_of(reached[-1])
    named = [step for step in own if step.axis] or own
    return Key("table.steps_to", target=title_of(targets[-1]), step=named[-1].key)


def _units(own: list[Quantity]) -> Iterator[Key]:
    for step in own:
        if step.role in (Role.MEASURE, Role.LIMIT) and step.key.root.has("unit"):
            yield Key("footnote.unit_of", of=step.key)


def _formula(step: Quantity, numbers: Numbers) -> str:
    """A step's expression, with a column's number for each operand that has one."""

    def name(of: Quantity | OverAges) -> str:
        return (
            f"({numbers[of]})" if isinstance(of, Quantity) and of in numbers else by_short_name(of)
        )

    return describe(step.expr, name)


def _meaning(step: Quantity, numbers: Numbers, own: Sequence[Quantity]) -> str:
    is_worked = step in own and not step.is_given
    return f"({numbers[step]}) = {_formula(step, numbers)}" if is_worked else f"({numbers[step]})"


def _heads(first: Key, steps: list[Quantity], own: Sequence[Quantity]) -> list[ColumnHead]:
    numbers = _from_two(steps)
    return [
        ColumnHead(first, "(1)", words=True),
        *(
            MARKS_HEAD
            if step.role is Role.MARK
            else ColumnHead(step.title, _meaning(step, numbers, own))
            for step in steps
        ),
    ]


def _from_two(steps: list[Quantity]) -> Numbers:
    return {step: number for number, step in enumerate(steps, 2)}


def _by_age(group: Group, own: list[Quantity], targets: list[Quantity]) -> Table:
    rows: list[list[Content]] = [
        [str(age), *(Cell(step, 0, i) for step in group.columns)]
        for i, age in enumerate(group.axis or ())
    ]
    heads = _heads(Key("column.age_of_women"), group.columns, own)
    lines = [_line(step, group, step in own, step in targets) for step in group.below]
    return Table(_title(own, targets), heads, rows, lines=lines)


def _line(step: Quantity, group: Group, is_own: bool, is_target: bool) -> Line:
    if is_target and step.key.has("abbreviation"):
        name = Key("label.name", of=step.title)
    else:
        of = step.title if is_target or not is_own else step.key
        name = Key("label.with_sign", of=of, sign=step.key)
    adds_the_column_above = (
        step.role is Role.SUM
        and step.operands == (group.columns[-1],)
        and len(group.below) <= _LINES_AT_A_GLANCE
    )
    is_worked = is_own and not step.is_given and not adds_the_column_above
    formula = _formula(step, _from_two(group.columns)) if is_worked else ""
    return Line(name, Cell(step), formula, strong=is_target)


def _of_steps(steps: list[Quantity], own: list[Quantity], targets: list[Quantity]) -> Table:
    """Single figures: across one row if they are few, and else one in each row."""
    title = _title(own, targets)
    if len(steps) <= STEPS_IN_A_ROW:
        period = next((step.scope.periods[0].label for step in steps if step.scope), "")
        row: list[Content] = [period or Key("label.not_stated"), *map(Cell, steps)]
        return Table(title, _heads(Key("label.period"), steps, own), [row])
    numbers = {step: number for number, step in enumerate(steps, 1)}
    heads = [
        ColumnHead(Key("column.step"), words=True),
        ColumnHead(Key("column.value")),
        CALCULATION_HEAD,
    ]
    rows: list[list[Content]] = [[q.title, Cell(q), _meaning(q, numbers, own)] for q in steps]
    return Table(title, heads, rows, totalled=steps[-1] in targets)


def row_for_each_unit(
    title: Key,
    first: Key,
    steps: Sequence[Quantity],
    destination: Destination,
    notes: Sequence[Key] = (),
) -> Table:
    """Single figures of one scope, worked out in a row for each unit. `first` heads their names."""
    scope = steps[0].scope
    assert scope
    rows: list[list[Content]] = [
        [unit_name(scope, unit), *(Cell(step, unit) for step in steps)]
        for unit in range(len(scope))
    ]
    heads = _heads(first, [*steps], steps)
    return Table(title, heads, rows, "", destination, notes, calculates=frozenset(steps))


def unit_name(scope: Scope, unit: int) -> Text:
    period, category = scope.unit(unit)
    return categories.name_of(category, scope.breakdown) if category else period.label
