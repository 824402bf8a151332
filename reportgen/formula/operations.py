"""Each operation as arithmetic, as a spreadsheet function and in words."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Floats

TIGHTEST = 9


class Op(NamedTuple):
    compute: Callable[..., Floats]
    formula: str
    words: str
    binding: int = TIGHTEST
    can_fail: bool = False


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
    "=": Op(lambda a, b: (a == b) * 1.0, "{}={}", "{} = {}", 0),
    "<": Op(lambda a, b: (a < b) * 1.0, "{}<{}", "{} < {}", 0),
    "+": Op(np.add, "{}+{}", "{} + {}", 1),
    "-": Op(np.subtract, "{}-{}", "{} − {}", 1),
    "*": Op(np.multiply, "{}*{}", "{} × {}", 2),
    "/": Op(np.divide, "{}/{}", "{} / {}", 2, can_fail=True),
    "^": Op(np.power, "{}^{}", "{}^{}", 3),
    "exp": Op(np.exp, "EXP({})", "exp({})"),
    "ln": Op(np.log, "LN({})", "ln({})", can_fail=True),
    "sqrt": Op(np.sqrt, "SQRT({})", "√({})", can_fail=True),
    "abs": Op(np.abs, "ABS({})", "|{}|"),
    "min": Op(np.minimum, "MIN({},{})", "min({}, {})"),
    "max": Op(np.maximum, "MAX({},{})", "max({}, {})"),
    "power of ten": Op(
        lambda x: 10 ** np.ceil(np.log10(x) - 1e-12),
        "10^ROUNDUP(LOG10({})+10,0)/10^10",
        "the power of ten just above {}",
        can_fail=True,
    ),
    "gamma": Op(_gamma_quantile, "GAMMAINV({},{},1)", "the {} point of Gamma({})", can_fail=True),
    "normal": Op(_normal, "NORMSDIST({})", "Φ({})"),
    "binomial": Op(
        _binomial, "BINOMDIST({},{},{},TRUE)", "P(at most {} of {}, at chance {})", can_fail=True
    ),
    "not applicable": Op(lambda: np.full((1, 1), np.nan), '"[z]"', "not applicable"),
}
