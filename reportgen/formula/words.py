"""An expression in words and column numbers, such as (3) / (2) × 1,000."""

from collections.abc import Callable

from reportgen.formula import expression as e
from reportgen.formula.operations import OPERATIONS, TIGHTEST

Namer = Callable[[e.Quantity | e.OverAges], str]  # it may leave a sum unnamed, as ""
_POWERS = {2: "²", 3: "³"}


def binding(expr: e.Expr) -> int:
    return OPERATIONS[expr.name].binding if isinstance(expr, e.Operation) else TIGHTEST


def bracketed(operation: e.Operation, texts: list[str]) -> list[str]:
    """An operation's operands, in brackets where they would otherwise be misread."""
    own = binding(operation)
    if own == TIGHTEST:
        return texts
    ordered = operation.name in "-/^"
    return [
        f"({text})"
        if binding(part) < own or (binding(part) == own and (i and ordered or own == 3))
        else text
        for i, (part, text) in enumerate(zip(operation.parts, texts, strict=True))
    ]


def is_given(quantity: e.Quantity) -> bool:
    return isinstance(quantity.expr, e.Lookup | e.Constant)


def describe(expr: e.Expr, name: Namer) -> str:
    match expr:
        case e.Quantity():
            return name(expr)
        case e.Word():
            return f'"{expr.text}"' if expr.text else "nothing"
        case e.Number():
            return f"{expr.value:,.10g}".replace("-", "−")
        case e.Operation():
            return _operation(expr, name)
        case e.When():
            test, then, otherwise = (describe(part, name) for part in expr.parts)
            if isinstance(expr.parts[0], e.IsKnown):
                return f"{then}, or {otherwise} where there is none"
            if isinstance(expr.parts[1], e.Word):
                return f"{then} if {test}, else {otherwise}"
            if isinstance(expr.parts[1], e.Number) and test.endswith(" = 0"):
                return otherwise  # it only keeps a zero from being divided by zero
            return f"{otherwise}; but {then} if {test}"
        case e.IsKnown():
            return f"{name(expr.quantity)} is known"
        case e.OverAges():
            return name(expr) or _over_ages(expr, name)
        case e.ByAge():
            return expr.words.format(*map(name, expr.mentioned))
        case e.OverUnits():
            words = {
                "SUM": "sum of {0} over all",
                "RANK": "rank of {0}",
                "MAX": "largest {0} up to this {1}",
            }
            return words[expr.function].format(*map(name, expr.of))
        case e.Pick():
            scope = expr.quantity.scope
            return name(expr.quantity) + (f" in {scope.unit(expr.unit)[0]}" if scope else "")
    return ""


def _operation(expr: e.Operation, name: Namer) -> str:
    texts = bracketed(expr, [describe(part, name) for part in expr.parts])
    last = expr.parts[-1] if expr.parts else None
    if expr.name == "^" and isinstance(last, e.Number) and last.value in _POWERS:
        return texts[0] + _POWERS[int(last.value)]
    first = expr.parts[0] if expr.parts else None
    if expr.name == "-" and isinstance(first, e.Number) and first.value == 0:
        return f"−{texts[1]}"
    if expr.name == "/" and isinstance(first, e.Operation) and first.name == "*":
        texts[0] = f"({texts[0]})"  # as the workshop writes it
    return OPERATIONS[expr.name].words.format(*texts)


def _over_ages(expr: e.OverAges, name: Namer) -> str:
    (of,) = expr.parts
    text, axis = describe(of, name), of.axis or ()
    groups = axis[expr.start : expr.stop]
    if len(groups) == 1 and len(axis) > 1:
        return f"{text} at {groups[0]}"
    ages = (
        f" at {groups[0]._replace(end=groups[-1].end)}"
        if groups and len(groups) < len(axis)
        else ""
    )
    return f"Σ {text}{ages}" if binding(of) == TIGHTEST else f"Σ [{text}]{ages}"
