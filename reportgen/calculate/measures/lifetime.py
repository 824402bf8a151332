"""Yearly rates added up over a woman's life."""

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.ages import width
from reportgen.formula.expression import Expr, Quantity, Role, total


def over_a_lifetime(b: Basis, rates: Quantity) -> Expr:
    """Σ rate × width. A width that all groups have comes after the sum, as in the workshop's table."""
    n = common_width(rates)
    if n is None:
        return sum_of(b, times_width(b, rates))
    return sum_of(b, rates) if n == 1 else sum_of(b, rates) * n


def common_width(rates: Quantity) -> int | None:
    """None where the age groups differ in width."""
    widths = {group.width for group in rates.axis or ()}
    return None if len(widths) > 1 else max(widths, default=1)


@shared
def times_width(b: Basis, rates: Quantity) -> Quantity:
    key = Key("step.times_width", rates=rates.key)
    return Quantity(key, rates * width(b, rates.axis or ()), rates.decimals)


@shared
def sum_of(b: Basis, rates: Quantity) -> Quantity:
    return Quantity(Key("step.sum", rates=rates.key), total(rates), rates.decimals, Role.SUM)
