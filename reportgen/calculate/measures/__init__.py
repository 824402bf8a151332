"""Every measure, declared once. A new module takes effect when it is imported here."""

# The order is that of the rows of `reportgen measures`.
from reportgen.calculate.measures import births, crude, fertility, reproduction  # noqa: I001
from reportgen.calculate.measures import marriage, princeton, proximate, parity, maturity

__all__ = [
    "births",
    "crude",
    "fertility",
    "marriage",
    "maturity",
    "parity",
    "princeton",
    "proximate",
    "reproduction",
]
