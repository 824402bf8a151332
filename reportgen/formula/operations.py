"""Each operation as arithmetic and as a spreadsheet function."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Floats

TIGHTEST = 9


class Operator(NamedTuple):
    compute: Callable[..., Floats]
    formula: str
    binding: int = TIGHTEST


def _gamma_quantile(share: Floats, shape: Floats) -> Floats:
    from scipy.special import gammaincinv

    # Exact limits are used for small counts alone, of which few are distinct.
    distinct, where = np.unique(np.minimum(shape, 1000), return_inverse=True)
    return np.asarray(gammaincinv(distinct, share.item())[where].reshape(shape.shape))


def _normal(z: Floats) -> Floats:
    from scipy.special import ndtr

    return np.asarray(ndtr(z))


def _binomial(successes: Floats, trials: Floats, chance: Floats) -> Floats:
    from scipy.special import betainc

    k, n = np.floor(successes + 1e-9), np.floor(trials + 1e-9)
    return np.where(k >= n, chance * 0 + 1, betainc(np.maximum(n - k, 1), k + 1, 1 - chance))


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
    "gamma": Operator(_gamma_quantile, "GAMMAINV({},{},1)"),
    "normal": Operator(_normal, "NORMSDIST({})"),
    "binomial": Operator(_binomial, "BINOMDIST({},{},{},TRUE)"),
    "not applicable": Operator(lambda: np.full((1, 1), np.nan), '"[z]"'),
}
