"""One table of births to married women serves every marital measure."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import AGES, births, measures, stack, value, warned, women

WIVES = np.array([300, 1500, 3000, 4000, 4000, 4000, 4000])
PEOPLE = stack(women(WIVES, marital_status="married"), women(5000 - WIVES, marital_status="single"))
MARITAL = ["asmfr", "tmfr", "gmfr", "nonmarital_asfr", "princeton_ig", "princeton_ih"]


def by_status(counts):
    pairs = zip(("married", "never married", "unknown"), counts, strict=False)
    return stack(*(births(own, [*AGES, "unknown"], marital_status=name) for name, own in pairs))


def married(frame):
    return np.array([value(frame, "asmfr", age) for age in AGES]) * WIVES / 1000


@given(st.integers(0, 999))
def test_no_birth_loses_its_status_and_no_other_table_plays_a_part(seed):
    rng = np.random.default_rng(seed)
    counts = rng.integers(0, 200, (3, 8)) * (rng.random((3, 8)) < [[1], [0.6], [0.4]]) + [
        [1],
        [0],
        [0],
    ]
    alone = measures(by_status(counts), PEOPLE)
    shares = counts[0] / counts[:2].sum(axis=0)
    shares[-1] = counts[0].sum() / counts[:2].sum()
    in_all = counts[0].sum() + counts[2] @ shares
    assert married(alone).sum() == pytest.approx(in_all)
    assert value(alone, "gmfr") == pytest.approx(1000 * in_all / WIVES.sum())
    assert min(value(alone, "nonmarital_asfr", age) for age in AGES) > -1e-9
    unrelated = stack(*(births(rng.integers(1, 300, 7), sex=sex) for sex in "FM"))
    both = measures(by_status(counts), unrelated, PEOPLE)
    figures = [own[own.measure.isin(MARITAL)].value.tolist() for own in (alone, both)]
    assert figures[0] == pytest.approx(figures[1], abs=1e-9)


def test_an_age_takes_no_more_than_all_its_births():
    """Doubled, the 100 at 20-24 would exceed its 125 births in all. The other 75 go to 15-19."""
    counts = [[0, 100, 0, 0, 0, 0, 0, 100], [300, 0, 0, 0, 0, 0, 0, 0]]
    assert married(measures(by_status(counts), PEOPLE))[:3] == pytest.approx([75, 125, 0])


@pytest.mark.parametrize(("young", "warns"), [(210, False), (211, True)])
def test_a_marital_rate_over_700_is_a_warning(young, warns):
    born = by_status([[young, 300, 500, 400, 200, 50, 5, 0], [90, 90, 50, 40, 20, 5, 0, 0]])
    assert ("married women for 2020, 15-19" in warned(born, PEOPLE)) == warns
