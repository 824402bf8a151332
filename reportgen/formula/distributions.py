"""The three distributions of the intervals and tests. The exact ones serve for few births alone.

SciPy has them, and the tests hold these to it; but loading it took a twelfth of a build.
"""

import math

import numpy as np

from reportgen.base.arrays import Floats

FEW = 11  # beyond this the exact distributions give NaN
_SERIES_TERMS, _NEWTON_STEPS = 100, 20
_erfc, _log_gamma = (np.vectorize(own, otypes=[float]) for own in (math.erfc, math.lgamma))


def normal(z: Floats) -> Floats:
    """The chance of z or less."""
    return np.asarray(_erfc(-z / math.sqrt(2)) / 2)


def gamma_quantile(share: Floats, shape: Floats) -> Floats:
    """By Newton's method on the logarithms of both axes, where it cannot overshoot."""
    a, where = np.unique(np.where((shape > 0) & (shape <= FEW), shape, np.nan), return_inverse=True)
    # The share below x is x^a × exp(−x) × series / Γ(a + 1).
    wanted = np.log(share.item()) + _log_gamma(a + 1)
    log_x, divisors = wanted / a, a[:, None] + np.arange(1, _SERIES_TERMS)
    for _ in range(_NEWTON_STEPS):
        x = np.exp(log_x)
        series = 1 + np.cumprod(x[:, None] / divisors, axis=1).sum(axis=1)
        log_x += (wanted - a * log_x + x - np.log(series)) * series / a
    return np.asarray(np.exp(log_x)[where].reshape(shape.shape))


def binomial(successes: Floats, trials: Floats, chance: Floats) -> Floats:
    """The chance of so many successes or fewer, from whichever tail has fewer terms."""
    k, n = np.floor(successes + 1e-9), np.floor(trials + 1e-9)
    is_lower = k < n - k
    last, p = np.where(is_lower, k, n - k - 1), np.where(is_lower, chance, 1 - chance)
    ways, tail = np.ones_like(n), p * 0
    for j in range(FEW):
        tail = tail + np.where(j <= last, ways * p**j * (1 - p) ** (n - j), 0)
        ways = ways * (n - j) / (j + 1)
    return np.where(last < FEW, np.where(is_lower, tail, 1 - tail), np.nan)
