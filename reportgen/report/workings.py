"""Turns a calculation into the workshop's tables: numbered columns, with totals below."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from reportgen.base.ages import Axis
from reportgen.base.labels import capital, in_words, lowered
from reportgen.formula.expression import Constant, OverAges, Quantity, Scope
from reportgen.formula.words import Namer, describe, is_given
from reportgen.report.model import Cell, Entry, Heading, Line

MOST_COLUMNS = 6  # beside the labels, so that a table fits a page
_STEPS_IN_A_ROW = 4


@dataclass
class Sketch:
    """A table that has no number or sheet yet."""

    title: str
    headings: list[Heading]
    rows: list[list[Entry]]
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    totalled: bool = False
    calculates: list[Quantity] = field(default_factory=list)


@dataclass
class _Group:
    axis: Axis | None
    columns: list[Quantity] = field(default_factory=list)
    below: list[Quantity] = field(default_factory=list)


def is_in_full(quantity: Quantity) -> bool:
    return quantity.scope is None or quantity.scope.in_full


class Workings:
    """Remembers which steps have been shown, so that each is calculated in one place."""

    def __init__(self) -> None:
        self.shown: set[Quantity] = set()

    def _new(self, targets: Iterable[Quantity]) -> list[Quantity]:
        steps = dict.fromkeys(step for target in targets for step in target.steps)
        return [step for step in steps if step not in self.shown]

    def in_full(self, *targets: Quantity) -> list[Sketch]:
        """The tables that lead to the targets. The last is theirs."""
        new = [step for step in self._new(targets) if is_in_full(step)]
        self.shown.update(new)
        groups = _grouped(new)
        order = list(dict.fromkeys(step for target in targets for step in target.steps))
        for group in groups:
            group.columns.sort(key=order.index)
        return [_by_age(g, new, targets) if g.axis else _of_steps(g, new, targets) for g in groups]

    def across_units(self, targets: Iterable[Quantity]) -> list[tuple[Scope, Sketch]]:
        """Compact tables, with a row for each period or category."""
        by_scope: dict[Scope, list[Quantity]] = {}
        for step in self._new(targets):
            if step.scope and not is_in_full(step) and not isinstance(step.expr, Constant):
                by_scope.setdefault(step.scope, []).append(step)
                self.shown.add(step)
        return [(scope, s) for scope, steps in by_scope.items() for s in _compact(scope, steps)]


def _grouped(new: list[Quantity]) -> list[_Group]:
    groups: list[_Group] = []
    home: dict[Quantity, _Group] = {}
    for step in new:
        by_age = [operand for operand in step.operands if operand.axis and is_in_full(operand)]
        axis = step.axis or next((operand.axis for operand in by_age), None)
        used = [home[operand] for operand in step.operands if operand in home]
        if (not axis and not used) or (
            is_given(step) and step is not new[-1] and _is_used(step, new)
        ):
            continue  # it goes beside the step that first uses it
        latest = max(used, key=groups.index, default=None)
        wanted = [q for q in (*by_age, step) if q.axis == axis] if axis else []
        fitting = [g for g in groups[groups.index(latest) if latest else 0 :] if g.axis == axis]
        group = (fitting[-1] if fitting else None) if axis else latest
        if group is None or len({*group.columns, *wanted}) > MOST_COLUMNS:
            group = _Group(axis)
            groups.append(group)
        group.columns += [q for q in wanted if q not in group.columns]
        for operand in step.operands:
            if operand in new and operand not in home and operand.axis and operand.axis != axis:
                groups.insert(
                    groups.index(group), home.setdefault(operand, _Group(operand.axis, [operand]))
                )
        home.update({q: group for q in wanted if q in new and q not in home})
        _add_below(step, group, new, home)
    if rest := [step for step in new if step not in home]:
        groups.append(_Group(None))
        for step in rest:
            _add_below(step, groups[-1], new, home)
    return groups


def _is_used(step: Quantity, new: list[Quantity]) -> bool:
    return any(step in other.operands for other in new)


def _add_below(
    step: Quantity, group: _Group, new: list[Quantity], home: dict[Quantity, _Group]
) -> None:
    """Lists a step's single-figure operands before it, whether they are new or were shown before."""
    for operand in step.operands:
        if not operand.axis and is_in_full(operand) and operand not in group.below:
            if operand in new and operand not in home:
                _add_below(operand, group, new, home)
            else:
                group.below.append(operand)
    if not step.axis and step not in group.below:
        group.below.append(step)
        home[step] = group


def _namer(numbers: dict[Quantity, int]) -> Namer:
    def name(of: Quantity | OverAges) -> str:
        if isinstance(of, OverAges):
            return ""
        return f"({numbers[of]})" if of in numbers else of.short or of.label

    return name


def _claim(quantities: list[Quantity], new: list[Quantity]) -> list[Quantity]:
    """Those of the quantities whose first table this is."""
    own = [quantity for quantity in quantities if quantity in new]
    new[:] = [step for step in new if step not in own]
    return own


def _heading(step: Quantity, numbers: dict[Quantity, int], calculated: bool) -> Heading:
    meaning = (
        f" = {describe(step.expr, _namer(numbers))}" if calculated and not is_given(step) else ""
    )
    return Heading(step.title, f"({numbers[step]}){meaning}")


def _sketch(
    own: list[Quantity],
    targets: tuple[Quantity, ...],
    headings: list[Heading],
    rows: list[list[Entry]],
) -> Sketch:
    last = next((target for target in reversed(targets) if target in own), None)
    named = [q for q in own if q.axis] or own or targets
    title = (
        last.title
        if last
        else f"Steps to the {lowered(targets[-1].title)}: {lowered(named[-1].label)}"
    )
    units = dict.fromkeys(
        f"{q.short if len(q.short) > 2 else q.label}: {q.unit}" for q in own if q.unit
    )
    notes = [f"{unit}." for unit in units]
    return Sketch(title, headings, rows, notes=notes, calculates=own)


def _by_age(group: _Group, new: list[Quantity], targets: tuple[Quantity, ...]) -> Sketch:
    numbers = {step: i for i, step in enumerate(group.columns, 2)}
    own = _claim([*group.columns, *group.below], new)
    headings = [
        Heading("Age of women", "(1)", True),
        *(_heading(q, numbers, q in own) for q in group.columns),
    ]
    rows: list[list[Entry]] = [
        [str(age), *(Cell(q, 0, i) for q in group.columns)]
        for i, age in enumerate(group.axis or ())
    ]
    sketch = _sketch(own, targets, headings, rows)
    for step in group.below:
        text = step.title if step in targets or step not in own else step.label
        text = step.short if step in targets and len(step.short) > 2 else text
        text += f" ({step.short})" * (0 < len(step.short) < 4 and text != step.short)
        plain_sum = (
            isinstance(step.expr, OverAges)
            and step.label.startswith("Sum of")
            and step.operands == (group.columns[-1],)
            and len(group.below) < 6
        )
        if step in own and not is_given(step) and not plain_sum:
            text += f" = {describe(step.expr, _namer(numbers))}"
        sketch.lines.append(Line(text, Cell(step), step in targets))
    return sketch


def _of_steps(group: _Group, new: list[Quantity], targets: tuple[Quantity, ...]) -> Sketch:
    steps, own = group.below, _claim(group.below, new)
    scope = next((step.scope for step in steps if step.scope), None)
    if len(steps) <= _STEPS_IN_A_ROW:
        numbers = {step: i for i, step in enumerate(steps, 2)}
        headings = [
            Heading("Period", "(1)", True),
            *(_heading(q, numbers, q in own) for q in steps),
        ]
        period = str(scope.periods[0]) if scope else ""
        return _sketch(own, targets, headings, [[period or "Not stated", *map(Cell, steps)]])
    numbers = {step: i for i, step in enumerate(steps, 1)}
    rows: list[list[Entry]] = [
        [q.title, Cell(q), _heading(q, numbers, q in own).meaning] for q in steps
    ]
    sketch = _sketch(
        own,
        targets,
        [Heading("Step", words=True), Heading("Value"), Heading("Calculation", words=True)],
        rows,
    )
    sketch.totalled = steps[-1] in targets
    return sketch


def _compact(scope: Scope, steps: list[Quantity]) -> list[Sketch]:
    units = [scope.unit(i) for i in range(len(scope))]
    labels = [
        ", ".join(
            filter(None, [str(period) * (len(scope.periods) > 1 or not category), str(category)])
        )
        for period, category in units
    ]
    first = Heading(capital(in_words(scope.breakdown)) or "Period", "(1)", True)
    found = []
    for step in (step for step in steps if step.axis):
        meaning = (
            "From the counts."
            if is_given(step)
            else f"Each figure = {describe(step.expr, _namer({}))}."
        )
        headings = [first._replace(meaning=""), *(Heading(str(age)) for age in step.axis or ())]
        rows: list[list[Entry]] = [
            [label, *(Cell(step, unit, i) for i in range(len(headings) - 1))]
            for unit, label in enumerate(labels)
        ]
        found.append(
            Sketch(f"{step.title}, by age", headings, rows, notes=[meaning], calculates=[step])
        )
    single = [step for step in steps if not step.axis]
    for start in range(0, len(single), 8):
        part = single[start : start + 8]
        numbers = {step: i for i, step in enumerate(part, 2)}
        rows = [[label, *(Cell(step, unit) for step in part)] for unit, label in enumerate(labels)]
        headings = [first, *(_heading(step, numbers, True) for step in part)]
        found.append(
            Sketch(f"{part[-1].title}, and the steps to it", headings, rows, calculates=part)
        )
    return found
