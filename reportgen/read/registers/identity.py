"""Tells whether two records are of one birth, by their details."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reportgen.base.arrays import Hashes, Ints, Mask, stirred
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    PLACE_OF_BIRTH,
    REGION,
    SEX,
    STATUS,
    WEIGHT,
    name_key,
)
from reportgen.read.registers.extract import Extract, plain_code
from reportgen.read.registers.roles import BORN, REGISTERED

LATER, FIRST, ALL = "later", "first", "all"  # the answers: which of two records to keep
AGREEING = 0.6  # of the pairs with one id, if ids are more than serial numbers that start again
ENOUGH = 50_000  # rows, to judge the rest by
# What stays the same from one extract to the next.
_LASTING = (BORN, REGISTERED, AGE, SEX, STATUS, REGION, PLACE_OF_BIRTH, WEIGHT, BIRTH_ORDER)


def details(*extracts: Extract) -> list[str]:
    """Those that they all have. A weight in kilograms may have been rounded into another band."""
    in_grams = {use.column.median > 100 for e in extracts if (use := e.use(WEIGHT))}
    lasting = [name for name in _LASTING if name != WEIGHT or len(in_grams) < 2]
    return [name for name in lasting if all(name in e.dates or name in e.fields for e in extracts)]


def _detail(extract: Extract, name: str, rows: Ints) -> Hashes:
    """The same number for the same date or label, however the file writes it."""
    if dates := extract.dates.get(name):
        codes, hashes = dates.codes, pd.util.hash_array(dates.days)
    else:
        field = extract.fields[name]
        keys = [name_key(plain_code(str(label))) for label in field.labels]
        codes, hashes = field.codes, pd.util.hash_array(np.array(keys, object))
    return stirred(hashes + np.uint64(_LASTING.index(name)))[codes[rows]]


def prints(extract: Extract, names: Sequence[str], rows: Ints, named: bool = False) -> Hashes:
    """One number for each row's details, and perhaps the names of its people."""
    people = extract.records.names
    found = people[rows] if named and people is not None else np.zeros(len(rows), np.uint64)
    for name in names:
        found += _detail(extract, name, rows)
    return found


def agree(one: Extract, ours: Ints, other: Extract, theirs: Ints) -> Mask:
    """One detail may have been corrected."""
    names = details(one, other)
    differences = np.zeros(len(ours), np.int8)
    for name in names:
        differences += _detail(one, name, ours) != _detail(other, name, theirs)
    return differences <= (len(names) > 2)


def times_before(keys: Hashes) -> Ints:
    return np.asarray(pd.Series(keys).groupby(keys, sort=False).cumcount(), np.int64)


def among(keys: Hashes, others: Hashes) -> Mask:
    return pd.Series(keys, copy=False).isin(others).to_numpy()
