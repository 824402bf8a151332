"""Each operation as arithmetic and as a spreadsheet function."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.formula import distributions

TIGHTEST = 9


class Operator(NamedTuple):
    compute: Callable[..., Floats]
    formula: str
    binding: int = TIGHTEST


OPERATIONS = {
    "=": Operator(lambda a, b: (a == b) * 1.0, "{}={}", 0),
    "<": Operator(lambda a, b: (a < b) * 1.0, "{}<{}", 0),
    ">=": Operator(lambda a, b: (a >= b) * 1.0, "{}>={}", 0),
    "+": Operator(np.add, "{}+{}", 1),
    "-": Operator(np.subtract, "{}-{}", 1),
    "*": Operator(np.multiply, "{}*{}", 2),
    "/": Operator(np.divide, "{}/{}", 2),
    "^": Operator(np.power, "{}^{}", 3),
    "exp": Operator(np.exp, "EXP({})"),
    "ln": Operator(np.log, "LN({})"),
    "sqrt": Operator(np.sqrt, "SQRT({})"),
    "abs": Operator(np.abs, "ABS({})"),
    "min": Operator(np.minimum, "MIN({},{})"),
    "max": Operator(np.maximum, "MAX({},{})"),
    "power of ten": Operator(
        lambda x: 10 ** np.ceil(np.log10(x) - 1e-12), "10^ROUNDUP(LOG10({})+10,0)/10^10"
    ),
    "gamma": Operator(distributions.gamma_quantile, "GAMMAINV({},{},1)"),
    "normal": Operator(distributions.normal, "NORMSDIST({})"),
    "binomial": Operator(distributions.binomial, "BINOMDIST({},{},{},TRUE)"),
    "not applicable": Operator(lambda: np.full((1, 1), np.nan), '"[z]"'),
}
