"""Shares the steps of a calculation among tables: columns by age, with single figures below."""

from dataclasses import dataclass, field

from reportgen.base.ages import Axis
from reportgen.formula.expression import Quantity


@dataclass(eq=False)
class Group:
    """The steps of one table. Some may be repeated from an earlier one, as operands."""

    axis: Axis | None
    columns: list[Quantity] = field(default_factory=list)
    below: list[Quantity] = field(default_factory=list)


def is_in_full(quantity: Quantity) -> bool:
    return quantity.scope is None or quantity.scope.in_full


def grouped(new: list[Quantity], most_columns: int) -> list[Group]:
    """`new` are the steps that no table has yet, each after its operands."""
    groups: list[Group] = []
    home: dict[Quantity, Group] = {}
    for step in new:
        by_age = [operand for operand in step.operands if operand.axis and is_in_full(operand)]
        axis = step.axis or next((operand.axis for operand in by_age), None)
        used = [home[operand] for operand in step.operands if operand in home]
        is_input = step.is_given and any(step in other.operands for other in new)
        if is_input or not (axis or used):
            continue  # it goes beside the step that first uses it
        columns = [q for q in (*by_age, step) if q.axis == axis] if axis else []
        latest = max(used, key=groups.index, default=None)
        group = _with_room(groups, latest, axis, columns, most_columns)
        if group is None:
            groups.append(group := Group(axis))
        group.columns += [q for q in columns if q not in group.columns]
        for operand in step.operands:
            if operand in new and operand not in home and operand.axis not in (None, axis):
                home[operand] = Group(operand.axis, [operand])
                groups.insert(groups.index(group), home[operand])
        home.update({q: group for q in columns if q in new and q not in home})
        _add_below(step, group, new, home)
    if rest := [step for step in new if step not in home]:
        groups.append(Group(None))
        for step in rest:
            _add_below(step, groups[-1], new, home)
    return groups


def _with_room(
    groups: list[Group], latest: Group | None, axis: Axis | None, columns: list[Quantity], most: int
) -> Group | None:
    """The last table with these age groups, if it has room and no operand comes after it."""
    if not axis:
        return latest
    fitting = [g for g in groups[groups.index(latest) if latest else 0 :] if g.axis == axis]
    has_room = fitting and len({*fitting[-1].columns, *columns}) <= most
    return fitting[-1] if has_room else None


def _add_below(
    step: Quantity, group: Group, new: list[Quantity], home: dict[Quantity, Group]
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
