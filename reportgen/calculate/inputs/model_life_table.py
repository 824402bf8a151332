"""A female life table from the life expectancy alone.

The curves were fitted to the Coale-Demeny West female tables, as the United Nations extended them.
"""

from reportgen.base.ages import Age, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.formula.expression import INAPPLICABLE, Expr, Quantity, When, apply, exp

FITTED = (45, 90)  # the life expectancies for which the curves hold
AGES = five_year(Age(0, 55))
COEFFICIENTS = {
    "a": (3.3265, 3.1355, 3.0654, 2.9874, 2.8778, 2.7540, 2.6237, 2.4821, 2.3211, 2.1282, 1.8938),
    "b": (1.0354, 1.1136, 1.1240, 1.1324, 1.1385, 1.1413, 1.1408, 1.1339, 1.1151, 1.0777, 1.0263),
    "c": (0.1147, 0.1004, 0.0993, 0.0993, 0.1007, 0.1021, 0.1034, 0.1050, 0.1076, 0.1116, 0.1177),
    "d": (
        *(-0.0057, -0.0130, -0.0138, -0.0143, -0.0143, -0.0142),
        *(-0.0136, -0.0124, -0.0098, -0.0054, 0.0007),
    ),
}


def level(expectancy: Quantity) -> Quantity:
    """u, the curves' argument. It is not applicable outside their range."""
    least, most = FITTED
    is_outside = apply("min", expectancy - least, most - expectancy) < 0
    u = When(is_outside, INAPPLICABLE, (expectancy - 70) / 10)
    return Quantity(Key("step.level_of_mortality"), u, 3)


def years_lived(basis: Basis, u: Quantity) -> Expr:
    """nLx, on a radix of 1."""
    a, b, c, d = (
        basis.constant(Key("step.coefficient", letter=letter), own, Key("source.west"), 4, AGES)
        for letter, own in COEFFICIENTS.items()
    )
    return 5 / (1 + exp(0 - (a + b * u + c * u**2 + d * u**3)))
