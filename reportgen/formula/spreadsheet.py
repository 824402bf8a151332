"""An expression as a cell formula that agrees with `evaluate` at zeros and gaps."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Protocol

from reportgen.base.labels import Label
from reportgen.formula import expression as e
from reportgen.formula.operations import OPERATIONS
from reportgen.formula.words import bracketed

MISSING_MARK, NOT_APPLICABLE_MARK = "[x]", "[z]"


class CellRange(NamedTuple):
    address: str
    size: int = 1


class Addresses(Protocol):
    """Where things lie in the workbook, as seen from the cell being written."""

    def figures(
        self, quantity: e.Quantity, unit: int, start: int, stop: int, fixed: bool
    ) -> CellRange: ...

    def all_units(self, quantity: e.Quantity, age: int) -> CellRange: ...

    def constant(self, constant: e.Constant, age: int) -> CellRange: ...

    def counts(
        self, terms: Sequence[e.Term], category: Label, group: int
    ) -> list[CellRange] | None: ...


def guarded(body: str, operands: dict[CellRange, bool]) -> str:
    """`body` where every operand is a number. Each operand says if it can be not applicable."""
    if not operands:
        return body
    doubtful = [cells for cells, inapplicable in operands.items() if inapplicable]
    first = next(iter(operands))
    if len(operands) == 1 and first.size == 1:
        gap = first.address if doubtful else f'"{MISSING_MARK}"'
        return f"IF(ISNUMBER({first.address}),{body},{gap})"
    tests = [
        f'{a}="{NOT_APPLICABLE_MARK}"' if size == 1 else f'COUNTIF({a},"{NOT_APPLICABLE_MARK}")'
        for a, size in doubtful
    ]
    test = tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"
    gap = f'IF({test},"{NOT_APPLICABLE_MARK}","{MISSING_MARK}")' if tests else f'"{MISSING_MARK}"'
    addresses, size = (
        ",".join(cells.address for cells in operands),
        sum(cells.size for cells in operands),
    )
    return f"IF(COUNT({addresses})<{size},{gap},{body})"


def added(cells: Sequence[CellRange]) -> str:
    if len(cells) < 4 and all(part.size == 1 for part in cells):
        return "+".join(part.address for part in cells) or "0"
    return f"SUM({','.join(part.address for part in cells)})"


def formula(quantity: e.Quantity, unit: int, age: int, addresses: Addresses) -> str:
    return "=" + _Writer(unit, age, addresses).whole(quantity.expr)


@dataclass
class _Writer:
    unit: int
    age: int
    addresses: Addresses
    operands: dict[CellRange, bool] = field(default_factory=dict)
    can_fail: bool = False
    over: tuple[int, int] | None = None  # inside a sum: the age groups that it spans

    def whole(self, expr: e.Expr) -> str:
        """The formula of an expression with its own guard."""
        inner = _Writer(self.unit, self.age, self.addresses)
        if isinstance(expr, e.ByAge):
            return self.whole(expr.rows[self.age])
        if isinstance(expr, e.ByPeriod):
            return self.whole(expr.rows[self.unit // len(expr.units.categories)])
        if isinstance(expr, e.When):
            test, then, otherwise = expr.parts
            return guarded(
                f"IF({inner.text(test)},{self.whole(then)},{self.whole(otherwise)})", inner.operands
            )
        body = inner.text(expr)
        if [CellRange(body)] == list(inner.operands) and not isinstance(expr, e.Lookup):
            return body
        return guarded(
            f'IFERROR({body},"{NOT_APPLICABLE_MARK}")' if inner.can_fail else body, inner.operands
        )

    def text(self, expr: e.Expr) -> str:
        match expr:
            case e.Word():
                return f'"{expr.text}"'
            case e.Number():
                return f"{expr.value:.15g}".upper()
            case e.Quantity():
                return self._use(expr, self._figures(expr, self.unit))
            case e.Pick():
                return self._use(expr.quantity, self._figures(expr.quantity, expr.unit))
            case e.Constant():
                return self.addresses.constant(expr, self.age).address
            case e.Lookup():
                return self._lookup(expr)
            case e.Operation():
                self.can_fail |= OPERATIONS[expr.name].can_fail
                return OPERATIONS[expr.name].formula.format(
                    *bracketed(expr, [self.text(p) for p in expr.parts])
                )
            case e.IsKnown():
                return f"ISNUMBER({self._figures(expr.quantity, self.unit).address})"
            case e.OverAges():
                return self._over_ages(expr)
            case e.OverUnits():
                return self._over_units(expr)
        raise TypeError(f"{expr!r} has no formula")

    def _figures(self, quantity: e.Quantity, unit: int) -> CellRange:
        if not quantity.axis:
            return self.addresses.figures(quantity, unit, 0, 1, fixed=True)
        start, stop = self.over or (self.age, self.age + 1)
        return self.addresses.figures(quantity, unit, start, stop, fixed=self.over is not None)

    def _use(self, quantity: e.Quantity, cells: CellRange) -> str:
        if quantity.role is not e.Role.CONSTANT:
            self.operands[cells] = quantity.can_be_inapplicable
        return cells.address

    def _over_ages(self, expr: e.OverAges) -> str:
        if expr.start >= expr.stop:
            return "0" if expr.function == "SUM" else "1"
        outer, self.over = self.over, (expr.start, expr.stop)
        text = self.text(expr.of)
        self.over = outer
        if not isinstance(expr.of, e.Quantity):
            return f"SUMPRODUCT({text})"
        return text if expr.stop - expr.start == 1 else f"{expr.function}({text})"

    def _over_units(self, expr: e.OverUnits) -> str:
        every = [
            self._use(q, self.addresses.all_units(q, self.age if q.axis else 0)) for q in expr.parts
        ]
        if expr.function == "SUM":
            return f"SUM({every[0]})"
        own = self._figures(expr.ranks or expr.of, self.unit).address
        if expr.function == "PRODUCT":
            return f"PRODUCT({own}:{every[0].partition(':')[2]})"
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
            cells = self.addresses.counts(terms, lookup.units.categories[category], group)
            if cells is None:
                self.operands.clear()
                return f'"{MISSING_MARK}"'
            self.operands.update(dict.fromkeys(cells, False))
            weight, part = terms[0].weight, added(cells)
            part = f"({part})" if "+" in part and weight != 1 else part
            text += ("-" if weight < 0 else "+") + part + _times(abs(weight))
        return text.removeprefix("+") or "0"


def _times(weight: float) -> str:
    share = Fraction(weight).limit_denominator(100_000)
    if abs(share - weight) > 1e-11:
        return f"*{weight:.15g}"
    times = f"*{share.numerator}" if share.numerator != 1 else ""
    return times if share.denominator == 1 else f"{times}/{share.denominator}"
