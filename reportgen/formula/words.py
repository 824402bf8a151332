"""An expression in words and column numbers, such as (3) / (2) × 1,000."""

from collections.abc import Callable

from reportgen.base.keys import Key
from reportgen.base.language import unrounded
from reportgen.formula import expression as e
from reportgen.formula.operations import OPERATIONS, TIGHTEST

Namer = Callable[[e.Quantity | e.OverAges], str]  # it may leave a sum unnamed, as ""
_POWERS = {2: "²", 3: "³"}


def by_short_name(of: e.Quantity | e.OverAges) -> str:
    return f"{of.key:short}" if isinstance(of, e.Quantity) else ""


def binding(expr: e.Expr) -> int:
    return OPERATIONS[expr.name].binding if isinstance(expr, e.Operation) else TIGHTEST


def bracketed(operation: e.Operation, texts: list[str]) -> list[str]:
    """An operation's operands, in brackets where they would otherwise be misread."""
    own = binding(operation)
    if own == TIGHTEST:
        return texts

    def would_be_misread(position: int, operand: e.Expr) -> bool:
        if binding(operand) != own:
            return binding(operand) < own
        return operation.name == "^" or (position > 0 and operation.name in ("-", "/"))

    return [
        f"({text})" if would_be_misread(position, operand) else text
        for position, (operand, text) in enumerate(zip(operation.operands, texts, strict=True))
    ]


def describe(expr: e.Expr, name: Namer = by_short_name) -> str:
    match expr:
        case e.Quantity():
            return name(expr)
        case e.Word():
            return f'"{expr.key}"' if expr.key else str(Key("formula.nothing"))
        case e.Number():
            return unrounded(expr.value)
        case e.Operation():
            return _operation(expr, name)
        case e.When():
            return _choice(expr, name)
        case e.OverAges():
            return name(expr) or _over_ages(expr, name)
        case e.ByAge():
            names = {field: name(quantity) for field, quantity in expr.mentioned.items()}
            return str(expr.description.given(**names))
        case e.ByPeriod():
            return str(expr.description)
        case e.OverUnits():
            ranks = name(expr.ranks) if expr.ranks else None
            return str(Key("formula.over_units", case=expr.function, of=name(expr.of), ranks=ranks))
        case e.Pick() if expr.quantity.scope:
            period, _ = expr.quantity.scope.unit(expr.unit)
            return str(Key("formula.in_period", of=name(expr.quantity), period=period))
    return ""


def _choice(expr: e.When, name: Namer) -> str:
    """Its conditions come in the order in which the formula tests them."""
    test, then, otherwise = (describe(part, name) for part in expr.parts)
    if isinstance(expr.then, e.When):
        then = f"[{then}]"
    match expr:
        case e.When(e.IsKnown(), _, _):
            return str(Key("formula.if_known", then=then, otherwise=otherwise))
        case e.When(e.Operation("=", (_, e.Number(0))), int() | float(), _):
            return otherwise  # the choice only keeps a zero from being divided by zero
    return str(Key("formula.either", test=test, then=then, otherwise=otherwise))


def _operation(expr: e.Operation, name: Namer) -> str:
    texts = bracketed(expr, [describe(operand, name) for operand in expr.operands])
    match expr:
        case e.Operation("^", (_, e.Number(power))) if power in _POWERS:
            return texts[0] + _POWERS[int(power)]
        case e.Operation("-", (e.Number(0), _)):
            return f"−{texts[1]}"
        case e.Operation("/", (e.Operation("*"), _)):
            texts[0] = f"({texts[0]})"  # as the workshop writes it
    return str(Key("formula.operation", case=expr.name, **dict(zip("abc", texts, strict=False))))


def _over_ages(expr: e.OverAges, name: Namer) -> str:
    text, axis = describe(expr.of, name), expr.of.axis or ()
    groups = axis[expr.start : expr.stop]
    if len(groups) > 1 or len(groups) == len(axis) or not groups:
        text = f"Σ {text}" if binding(expr.of) == TIGHTEST else f"Σ [{text}]"
    if groups and groups != axis:
        return str(Key("formula.at_ages", of=text, ages=groups[0]._replace(end=groups[-1].end)))
    return text
