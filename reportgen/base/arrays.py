"""Names for the kinds of array in use, and what several stages do with them."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Hashes = NDArray[np.uint64]
Codes = NDArray[np.integer[Any]]  # in as few bytes as will do

GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # a product with it has its high bits well mixed
_SLICE = 1 << 18
_FEW = 20_000  # entries, which a dict numbers in less time than pandas takes to load


def occurring(codes: Ints) -> list[int]:
    """The distinct codes, in order. Counting them is far faster than `np.unique`."""
    return np.flatnonzero(np.bincount(codes)).tolist()


def factorize(values: NDArray[Any]) -> tuple[Ints, NDArray[Any]]:
    """Each entry's code, and the distinct entries in the order in which they first occur."""
    if len(values) > _FEW:
        import pandas as pd

        codes, distinct = pd.factorize(values)
        return np.asarray(codes, np.int64), np.asarray(distinct)
    seen: dict[object, int] = {}
    codes = np.array([seen.setdefault(own, len(seen)) for own in values.tolist()], np.int64)
    return codes, np.fromiter(seen, values.dtype, len(seen))


def slices(size: int) -> Iterator[slice]:
    """Work on a long array goes in pieces, as each step makes a copy with eight bytes an entry."""
    return (slice(start, start + _SLICE) for start in range(0, size, _SLICE))


def stirred(numbers: Hashes) -> Hashes:
    """Numbers with their bits well mixed. Zero stays zero."""
    numbers = numbers * GOLDEN
    return numbers ^ numbers >> np.uint64(29)


def times_of(codes: Codes, size: int, among: Mask | None = None) -> Ints:
    """How often each code occurs."""
    found = np.zeros(size, np.int64)
    for part in slices(len(codes)):
        found += np.bincount(codes[part] if among is None else codes[part][among[part]], None, size)
    return found


def having(codes: Codes, which: Sequence[bool]) -> Mask:
    """The entries whose code is one of those marked."""
    return np.array(which, bool)[codes] if any(which) else np.zeros(len(codes), bool)
