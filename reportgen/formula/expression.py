"""The nodes of an expression.

An expression has a value for each unit of its scope (a period and category) and, if it has an
axis, for each age group.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from reportgen.base.ages import Axis
from reportgen.base.arrays import Mask
from reportgen.base.labels import Label
from reportgen.base.periods import Period
from reportgen.tabulate.slices import Slice


@dataclass(frozen=True, eq=False)
class Scope:
    """The units that are calculated together: each period with each category."""

    periods: tuple[Period, ...]
    breakdown: str = ""
    categories: tuple[Label, ...] = ("",)
    in_full: bool = False  # one unit, whose workings are shown as the workshop's tables

    def __len__(self) -> int:
        return len(self.periods) * len(self.categories)

    def unit(self, index: int) -> tuple[Period, Label]:
        period, category = divmod(index, len(self.categories))
        return self.periods[period], self.categories[category]


class Note(NamedTuple):
    """A convention that touched a figure. A caveat also goes with the figure in `measures`."""

    text: str
    caveat: bool = False
    units: Mask | None = None  # if it does not hold for all


class Expr:
    parts: tuple[Expr, ...] = ()

    @cached_property
    def axis(self) -> Axis | None:
        return next((part.axis for part in self.parts if part.axis), None)

    @cached_property
    def scope(self) -> Scope | None:
        return next((part.scope for part in self.parts if part.scope), None)

    @cached_property
    def lacks(self) -> tuple[str, ...]:
        """The inputs that it needs and that were not given."""
        return tuple(dict.fromkeys(lack for part in self.parts for lack in part.lacks))

    @cached_property
    def adjusted(self) -> bool:
        """Whether it rests on births adjusted for completeness."""
        return any(part.adjusted for part in self.parts)

    def __add__(self, other: Operand) -> Expr:
        return apply("+", self, other)

    def __radd__(self, other: float) -> Expr:
        return apply("+", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return apply("-", self, other)

    def __rsub__(self, other: float) -> Expr:
        return apply("-", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return apply("*", self, other)

    def __rmul__(self, other: float) -> Expr:
        return apply("*", other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return apply("/", self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return apply("/", other, self)

    def __pow__(self, other: Operand) -> Expr:
        return apply("^", self, other)

    def __lt__(self, other: Operand) -> Expr:
        return apply("<", self, other)

    def equals(self, other: Operand) -> Expr:
        return apply("=", self, other)


Operand = Expr | float


@dataclass(eq=False)
class Number(Expr):
    value: float


@dataclass(eq=False)
class Word(Number):
    """An outcome of a choice that is shown as text. Its value tells it from the other outcomes."""

    text: str


class Lack(Expr):
    """Stands for an input that was not given."""

    def __init__(self, what: str) -> None:
        self.lacks = (what,)


class Constant(Expr):
    """Numbers that are typed once: one, or one for each age group."""

    def __init__(
        self, label: str, values: Sequence[float], source: str, axis: Axis | None, scope: Scope
    ) -> None:
        self.label, self.values, self.source = label, tuple(values), source
        self.axis, self.scope = axis, scope


class Term(NamedTuple):
    """One year's part in a lookup. A group whose columns are None is missing."""

    series: Slice
    year: int
    weight: float
    columns: tuple[tuple[int, ...] | None, ...]


class Lookup(Expr):
    """Counts: for each period, a weighted sum of cells."""

    def __init__(
        self,
        terms: Sequence[Sequence[Term]],
        estimated: Sequence[bool],
        axis: Axis | None,
        scope: Scope,
    ) -> None:
        self.terms, self.estimated, self.units = terms, estimated, scope
        self.axis, self.scope = axis, scope


@dataclass(eq=False)
class Operation(Expr):
    name: str  # in `operations.OPERATIONS`
    parts: tuple[Expr, ...]


class When(Expr):
    """A choice, in which a gap counts only on the side chosen. It cannot stand inside arithmetic."""

    def __init__(self, condition: Expr, then: Operand, otherwise: Operand) -> None:
        self.parts = (condition, as_expr(then), as_expr(otherwise))


class IsKnown(Expr):
    def __init__(self, quantity: Quantity) -> None:
        self.quantity, self.parts = quantity, (quantity,)


class OverAges(Expr):
    """The sum or product over the age groups from `start` up to `stop`."""

    def __init__(self, function: str, of: Expr, start: int = 0, stop: int | None = None) -> None:
        self.function, self.parts, self.axis = function, (of,), None
        self.start, self.stop = start, len(of.axis or ()) if stop is None else stop


class ByAge(Expr):
    """A column whose rows have different expressions. `words` names `mentioned` as {0}, {1}."""

    def __init__(
        self, axis: Axis, row: Callable[[int], Operand], words: str, *mentioned: Quantity
    ) -> None:
        self.rows = tuple(as_expr(row(i)) for i in range(len(axis)))
        self.words, self.mentioned = words, mentioned
        self.parts, self.axis = (*mentioned, *self.rows), axis


class OverUnits(Expr):
    """The sum over all the units, a unit's rank among them, or the largest up to its rank."""

    def __init__(self, function: str, *of: Quantity) -> None:
        self.function, self.of, self.parts = function, of, of


class Pick(Expr):
    """One figure of a quantity in another scope."""

    def __init__(self, quantity: Quantity, unit: int) -> None:
        self.quantity, self.unit, self.parts, self.scope = quantity, unit, (quantity,), None


@dataclass(eq=False)
class Quantity(Expr):
    """A named step of a calculation: a column of a table, or a line under it."""

    label: str
    expr: Expr
    decimals: int = 0
    unit: str = ""
    short: str = ""  # its name inside a formula's description
    notes: tuple[Note, ...] = ()
    adjusts: bool = False
    cache: dict[str, object] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        self.parts = (self.expr,)
        if self.adjusts:
            self.adjusted = True

    def __repr__(self) -> str:
        return f"Quantity({self.label!r})"

    @property
    def title(self) -> str:
        return self.label + ", adjusted" * (self.adjusted and "djusted" not in self.label)

    @cached_property
    def operands(self) -> tuple[Quantity, ...]:
        """The quantities in its expression, denominators first as in the workshop's table."""
        return tuple(dict.fromkeys(_named(self.expr)))

    @cached_property
    def steps(self) -> tuple[Quantity, ...]:
        """Every quantity that it rests on, each after its own operands, and itself last."""
        return (*dict.fromkeys(step for operand in self.operands for step in operand.steps), self)


def _named(expr: Expr) -> Iterator[Quantity]:
    if isinstance(expr, Quantity):
        yield expr
        return
    backwards = isinstance(expr, Operation) and expr.name == "/"
    for part in reversed(expr.parts) if backwards else expr.parts:
        yield from _named(part)


def as_expr(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Number(operand)


def apply(name: str, *operands: Operand) -> Expr:
    parts = tuple(map(as_expr, operands))
    if len({part.axis for part in parts if part.axis and not part.lacks}) > 1:
        raise TypeError(f"the operands of {name} have different age groups")
    if any(isinstance(part, When | ByAge | Lookup) for part in parts):
        raise TypeError(f"name the operands of {name} as quantities first")
    return Operation(name, parts)


def total(of: Expr, start: int = 0, stop: int | None = None) -> Expr:
    return OverAges("SUM", of, start, stop)


def product(of: Quantity, start: int = 0, stop: int | None = None) -> Expr:
    return OverAges("PRODUCT", of, start, stop)


def at(quantity: Quantity, index: int) -> Expr:
    """The figure of one age group."""
    index %= len(quantity.axis or (0,))
    return total(quantity, index, index + 1)


def exp(of: Expr) -> Expr:
    return apply("exp", of)


def ln(of: Expr) -> Expr:
    return apply("ln", of)


def sqrt(of: Expr) -> Expr:
    return apply("sqrt", of)
