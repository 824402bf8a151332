"""An expression as a cell formula. It is guarded only where its step has a gap as it is written."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.labels import Label
from reportgen.formula import expression as e
from reportgen.formula.evaluate import NOT_APPLICABLE, evaluate, has_gap, values_of
from reportgen.formula.operations import OPERATIONS
from reportgen.formula.words import bracketed

MISSING_MARK, NOT_APPLICABLE_MARK = "[x]", "[z]"


class CellRange(NamedTuple):
    address: str
    size: int = 1


class Anchor(NamedTuple):
    """Whether a reference stays put when its formula is filled over the ages, or over the units."""

    ages: bool = False
    units: bool = False


class Addresses(Protocol):
    """Where things lie in the workbook, as seen from the cell being written."""

    def figures(self, of: e.Quantity, units: range, ages: range, anchor: Anchor) -> CellRange: ...

    def constant(self, constant: e.Constant, age: int) -> CellRange: ...

    def counts(
        self, terms: Sequence[e.Term], category: Label, group: int
    ) -> list[CellRange] | None: ...


def guarded(body: str, operands: Iterable[CellRange], mark: str = MISSING_MARK) -> str:
    """`body` if the operands are all numbers, since a sum would take a gap for zero."""
    ranges = list(dict.fromkeys(operands))
    addresses, size = ",".join(own.address for own in ranges), sum(own.size for own in ranges)
    if not ranges or body == addresses:
        return body
    if size == 1:
        return f"IF(ISNUMBER({addresses}),{body},{addresses})"
    return f'IF(COUNT({addresses})<{size},"{mark}",{body})'


def added(cells: Sequence[CellRange]) -> str:
    if len(cells) < 4 and all(part.size == 1 for part in cells):
        return "+".join(part.address for part in cells) or "0"
    return f"SUM({','.join(part.address for part in cells)})"


class Formulas:
    """The formula of each figure of a quantity."""

    def __init__(self, quantity: e.Quantity, addresses: Addresses) -> None:
        self.quantity, self.addresses = quantity, addresses
        self.anchors = _anchors(bool(quantity.axis), len(quantity.scope or ()) > 1)
        self.with_gaps = set(_tests_of_marks(quantity.expr))
        if has_gap(quantity):
            self.with_gaps |= set(_parts_with_gaps(quantity.expr, np.ones((1, 1), bool)))

    def at(self, unit: int, age: int) -> str:
        return "=" + _Writer(self, unit, age).whole(self.quantity.expr)

    @cached_property
    def doubtful(self) -> set[e.Quantity]:
        """The operands that a guard must look at."""
        return {of for of in self.quantity.operands if has_gap(of) or _may_give_a_mark(of)}

    @cached_property
    def _usual_mark(self) -> str:
        numbers, flags = evaluate(self.quantity)
        gaps = flags[np.isnan(numbers)]
        return _mark(gaps[0]) if len(gaps) else NOT_APPLICABLE_MARK

    def mark(self, unit: int, age: int) -> str:
        """That of the figure's own gap, or else of the first gap in its step."""
        numbers, flags = evaluate(self.quantity)
        return _mark(flags[unit, age]) if np.isnan(numbers[unit, age]) else self._usual_mark


def _mark(flags: int) -> str:
    return NOT_APPLICABLE_MARK if flags & NOT_APPLICABLE else MISSING_MARK


@cache
def _anchors(has_ages: bool, has_units: bool) -> dict[tuple[bool, bool], Anchor]:
    """By whether a reference is the same at every age, and for every unit."""

    def anchor(ages: bool, units: bool) -> Anchor:
        moves = (has_ages and not ages) or (has_units and not units)
        own = Anchor(has_ages and ages, has_units and units)
        return Anchor(True, True) if any(own) and not moves else own

    return {(ages, units): anchor(ages, units) for ages in (False, True) for units in (False, True)}


def _may_give_a_mark(expr: e.Expr) -> bool:
    """Whether it chooses "not applicable" for some counts, as a test does for few births."""
    if isinstance(expr, e.Quantity):
        return _may_give_a_mark(expr.expr)
    return expr is e.INAPPLICABLE or (
        isinstance(expr, e.When) and any(map(_may_give_a_mark, expr.parts[1:]))
    )


def _tests_of_marks(expr: e.Expr) -> Iterator[e.Expr]:
    """These are always guarded: a spreadsheet would compare the mark as if it were a number."""
    if isinstance(expr, e.When):
        test, *branches = expr.parts
        if isinstance(test, e.Operation) and any(map(_may_give_a_mark, test.operands)):
            yield test
        for branch in branches:
            yield from _tests_of_marks(branch)


def _parts_with_gaps(expr: e.Expr, chosen: Mask) -> Iterator[e.Expr]:
    """The conditions, branches and rows that have a gap where they are used."""
    if isinstance(expr, e.ByAge | e.ByPeriod):
        for row in expr.rows:
            yield from _parts_with_gaps(row, chosen)
    elif isinstance(expr, e.When):
        test, then, otherwise = expr.parts
        yield from _parts_with_gaps(test, chosen)
        holds = values_of(test).numbers
        yield from _parts_with_gaps(then, chosen & (holds == 1))
        yield from _parts_with_gaps(otherwise, chosen & (holds == 0))
    elif expr is not e.INAPPLICABLE and (np.isnan(values_of(expr).numbers) & chosen).any():
        yield expr


@lru_cache(maxsize=64)
def _pattern(expr: e.Expr) -> tuple[str, tuple[e.Expr, ...]]:
    """Its arithmetic, which every cell of a step shares, with {} for each operand."""
    if type(expr) is e.Number:
        return f"{Decimal(f'{expr.value:.15g}'):f}", ()
    if not isinstance(expr, e.Operation):
        return "{}", (expr,)
    parts = [_pattern(part) for part in expr.parts]
    texts = bracketed(expr, [text for text, _ in parts])
    operands = tuple(operand for _, own in parts for operand in own)
    if expr.name == "-" and texts[0] == "0" and "^" not in texts[1]:  # -a^2 would be (-a)^2
        return f"-{texts[1]}", operands
    return OPERATIONS[expr.name].formula.format(*texts), operands


@dataclass
class _Writer:
    of: Formulas
    unit: int
    age: int
    # The operands whose steps have a gap, each with whether it has one in these cells.
    doubtful: dict[CellRange, bool] = field(default_factory=dict)
    over: range | None = None  # inside a sum: the age groups that it spans

    def whole(self, expr: e.Expr) -> str:
        """The formula of an expression with its own guard."""
        if isinstance(expr, e.ByAge):
            return self.whole(expr.rows[self.age])
        if isinstance(expr, e.ByPeriod):
            return self.whole(expr.rows[self.unit // len(expr.units.categories)])
        inner = _Writer(self.of, self.unit, self.age)
        if isinstance(expr, e.When):
            test, then, otherwise = expr.parts
            body = f"IF({inner.text(test)},{self.whole(then)},{self.whole(otherwise)})"
            return inner.guard(test, body)
        return inner.guard(expr, inner.text(expr))

    def guard(self, expr: e.Expr, body: str) -> str:
        """One guard at most: for a gap among the operands, or else for a zero divisor."""
        if expr not in self.of.with_gaps:
            return body
        mark = self.of.mark(self.unit, self.age)
        is_gap = np.isnan(evaluate(self.of.quantity).numbers[self.unit, self.age])
        fails_of_itself = is_gap and not any(self.doubtful.values())
        if isinstance(expr, e.Lookup) or (self.doubtful and not fails_of_itself):
            return guarded(body, self.doubtful, mark)
        return f'IFERROR({body},"{NOT_APPLICABLE_MARK}")'

    def text(self, expr: e.Expr) -> str:
        match expr:
            case e.Quantity():
                return self._figures(expr, self.unit)
            case e.Word():
                return f'"{expr.text}"'
            case e.Operation() | e.Number():
                pattern, operands = _pattern(expr)
                return pattern.format(*map(self.text, operands))
            case e.Pick():
                picker = self if expr.age is None else replace(self, age=expr.age)
                return picker._figures(expr.quantity, expr.unit, is_picked=True)
            case e.Constant():
                return self.of.addresses.constant(expr, self.age).address
            case e.Lookup():
                return self._lookup(expr)
            case e.IsKnown():
                return f"ISNUMBER({self.text(expr.quantity)})"
            case e.OverAges():
                return self._over_ages(expr)
            case e.OverUnits():
                return self._over_units(expr)
        raise TypeError(f"{expr!r} has no formula")

    def _figures(self, of: e.Quantity, unit: int, is_picked: bool = False) -> str:
        return self._refer(of, range(unit, unit + 1), is_picked)

    def _refer(self, of: e.Quantity, units: range, for_every_unit: bool) -> str:
        ages = (self.over or range(self.age, self.age + 1)) if of.axis else range(1)
        is_a_total = self.over and not isinstance(self.of.quantity.expr, e.ByAge)
        anchor = self.of.anchors[bool(not of.axis or is_a_total), for_every_unit]
        cells = self.of.addresses.figures(of, units, ages, anchor)
        if self.of.with_gaps and of in self.of.doubtful:
            here = evaluate(of).numbers[units.start : units.stop, ages.start : ages.stop]
            self.doubtful[cells] = bool(np.isnan(here).any())
        return cells.address

    def _over_ages(self, expr: e.OverAges) -> str:
        if expr.start >= expr.stop:
            return "0" if expr.function == "SUM" else "1"
        outer, self.over = self.over, range(expr.start, expr.stop)
        text = self.text(expr.of)
        self.over = outer
        if not isinstance(expr.of, e.Quantity):
            return f"SUMPRODUCT({text})"
        return text if expr.stop - expr.start == 1 else f"{expr.function}({text})"

    def _over_units(self, expr: e.OverUnits) -> str:
        every = [self._refer(of, range(len(of.scope or ())), True) for of in expr.parts]
        if expr.function == "SUM":
            return f"SUM({every[0]})"
        own = self.text(expr.ranks or expr.of)
        if expr.function == "PRODUCT":
            return f"PRODUCT({own}:{every[0].rpartition(':')[2]})"
        return (
            f"RANK({own},{every[0]},1)"
            if expr.function == "RANK"
            else f"SUMPRODUCT(MAX(({every[1]}<={own})*{every[0]}))"
        )

    def _lookup(self, lookup: e.Lookup) -> str:
        period, category = divmod(self.unit, len(lookup.units.categories))
        by_weight: dict[float, list[e.Term]] = {}
        group = self.age if lookup.axis else 0
        for term in (term for term in lookup.terms[period] if term.columns[group] != ()):
            by_weight.setdefault(round(term.weight, 12), []).append(term)
        text = ""
        for terms in by_weight.values():
            cells = self.of.addresses.counts(terms, lookup.units.categories[category], group)
            if cells is None:
                self.doubtful.clear()
                return f'"{MISSING_MARK}"'
            self.doubtful.update(dict.fromkeys(cells, True))
            weight, part = terms[0].weight, added(cells)
            part = f"({part})" if "+" in part and weight != 1 else part
            text += ("-" if weight < 0 else "+") + part + _times(abs(weight))
        return text.removeprefix("+") or "0"


@cache
def _times(weight: float) -> str:
    share = Fraction(weight).limit_denominator(100_000)
    if abs(share - weight) > 1e-11:
        return f"*{weight:.15g}"
    times = f"*{share.numerator}" if share.numerator != 1 else ""
    return times if share.denominator == 1 else f"{times}/{share.denominator}"
