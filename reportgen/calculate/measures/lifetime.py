"""Yearly rates added up over a woman's life: the textbook's Σ rate × width."""

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.ages import width
from reportgen.formula.expression import Expr, Quantity, Role, total


def over_a_lifetime(b: Basis, rates: Quantity) -> Expr:
    """Where the groups are equally wide, the sum comes first, as in the workshop's table."""
    n = _width(b, rates)
    return sum_of(b, rates) * n if isinstance(n, int) and n > 1 else sum_of(b, rates)


@shared
def weighted(b: Basis, rates: Quantity) -> Quantity:
    """The rates, each times its group's width if the widths differ."""
    n = _width(b, rates)
    return (
        rates if isinstance(n, int) else Quantity(Key("step.weighted"), rates * n, rates.decimals)
    )


@shared
def sum_of(b: Basis, rates: Quantity) -> Quantity:
    """The total under the column of `weighted` rates."""
    column = weighted(b, rates)
    key = Key("step.sum" if column is rates else "step.weighted_sum", rates=rates.key)
    return Quantity(key, total(column), rates.decimals, Role.SUM)


def _width(b: Basis, rates: Quantity) -> Quantity | int:
    return width(b, rates.axis) if rates.axis else 1
