"""Names for the kinds of array in use."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def occurring(codes: Ints) -> list[int]:
    """The distinct codes, in order. Counting them is far faster than `np.unique`."""
    return np.flatnonzero(np.bincount(codes)).tolist()
