"""An untidy country, worked out again in plain NumPy from the formulas of docs/measures.md.

Two years are pooled, registration is 80% complete, and some ages and statuses are unknown.
"""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2, norm
from support import AGES, LIVED, births, measures, row, stack, table, women

Z = norm.ppf(0.975)
X = np.arange(17.5, 50, 5)
HUTTERITE = np.array([0.300, 0.550, 0.502, 0.447, 0.406, 0.222, 0.061])
WIVES = np.array([90, 410, 640, 700, 690, 600, 520])
SINGLE = np.array([1010, 590, 280, 150, 110, 100, 80])
W = WIVES + SINGLE
# In each of the two years. No birth at 45-49 is known to be outside marriage.
MARITAL = np.array([21, 120, 170, 130, 60, 14, 2])
OTHER = np.array([30, 52, 24, 11, 4, 1, 0])
NO_STATUS = np.array([4, 9, 6, 3, 2, 0, 1])
KNOWN_AGE = MARITAL + OTHER + NO_STATUS
NO_AGE, GIRLS, BOYS = 16, 325, 355
B = KNOWN_AGE * (1 + NO_AGE / KNOWN_AGE.sum())
# Status is spread within each age. Births of unknown age are married as often as all others.
OF_KNOWN_AGE = KNOWN_AGE * MARITAL / (MARITAL + OTHER)
ALL_MARRIED = OF_KNOWN_AGE.sum() + NO_AGE * MARITAL.sum() / (MARITAL + OTHER).sum()
HELD = np.minimum(OF_KNOWN_AGE * ALL_MARRIED / OF_KNOWN_AGE.sum(), B)
MARRIED_B = HELD + (ALL_MARRIED - HELD.sum()) * (B - HELD) / (B - HELD).sum()
F = B / W
M = F * GIRLS / (GIRLS + BOYS)
L = np.array(LIVED) / 100_000


@cache
def found():
    def of(year):
        statuses = {"married": MARITAL, "unmarried": OTHER, "unknown": NO_STATUS}
        by_status = [
            births(
                [*counts, NO_AGE * (s == "unknown")],
                [*AGES, "unknown"],
                marital_status=s,
                year=year,
            )
            for s, counts in statuses.items()
        ]
        people = [
            women(n, marital_status=s, year=year)
            for s, n in (("married", WIVES), ("never married", SINGLE))
        ]
        by_sex = pd.DataFrame({"year": year, "sex": ["F", "M"], "births": [GIRLS, BOYS]})
        return stack(*by_status), stack(*people), by_sex

    tables = [stack(*pair) for pair in zip(of(2019), of(2020), strict=True)]
    complete = pd.DataFrame({"year": [2019, 2020], "completeness": 80})
    return measures(*tables, complete, table("nLx", LIVED), pool=2)


def limits_of_count(n):
    if n < 10:
        return np.array([chi2.ppf(0.025, 2 * n) / 2 if n else 0, chi2.ppf(0.975, 2 * n + 2) / 2])
    return np.array(
        [k * (1 - 1 / (9 * k) + s * Z / (3 * k**0.5)) ** 3 for k, s in ((n, -1), (n + 1, 1))]
    )


def figures(measure, age=""):
    return row(found(), measure, age)[["value", "lower", "upper"]].tolist()


@pytest.mark.parametrize(
    ("measure", "rates", "recorded", "women_at_risk"),
    [
        ("asfr", F, KNOWN_AGE, W),
        ("asfr_adjusted", F / 0.8, KNOWN_AGE, W),
        ("asmfr", MARRIED_B / WIVES, MARITAL, WIVES),
        ("nonmarital_asfr", (B - MARRIED_B) / SINGLE, [*(OTHER + NO_STATUS)[:6], 0], SINGLE),
    ],
)
def test_rates_by_age(measure, rates, recorded, women_at_risk):
    for age, rate, yearly, people in zip(AGES, rates, recorded, women_at_risk, strict=True):
        scale = rate / (2 * yearly) if yearly else 1 / (2 * people)
        expected = 1000 * np.array([rate, *limits_of_count(2 * yearly) * scale])
        assert figures(measure, age) == pytest.approx(expected, rel=1e-6, abs=1e-9), age


@pytest.mark.parametrize(
    ("measure", "age", "rate", "recorded"),
    [
        ("gfr", "", B.sum() / W.sum(), B.sum()),
        ("gfr_adjusted", "", B.sum() / W.sum() / 0.8, B.sum()),
        ("gmfr", "", MARRIED_B.sum() / WIVES.sum(), MARITAL.sum()),
        ("adolescent_rate", "15-19", F[0], KNOWN_AGE[0]),
        ("adolescent_rate_adjusted", "15-19", F[0] / 0.8, KNOWN_AGE[0]),
    ],
)
def test_single_rates(measure, age, rate, recorded):
    expected = 1000 * rate * np.array([1, *limits_of_count(2 * recorded) / (2 * recorded)])
    assert figures(measure, age) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("measure", "terms", "recorded"),
    [
        ("tfr", 5 * F, KNOWN_AGE),
        ("tfr_adjusted", 5 * F / 0.8, KNOWN_AGE),
        ("tmfr", 5 * MARRIED_B / WIVES, MARITAL),
        ("grr", 5 * M, KNOWN_AGE * GIRLS / (GIRLS + BOYS)),
        ("nrr", M * L, KNOWN_AGE * GIRLS / (GIRLS + BOYS)),
        ("nrr_adjusted", M * L / 0.8, KNOWN_AGE * GIRLS / (GIRLS + BOYS)),
    ],
)
def test_sums_with_dobsons_limits(measure, terms, recorded):
    n, variance = 2 * recorded.sum(), (terms**2 / (2 * recorded)).sum()
    limits = terms.sum() + (variance / n) ** 0.5 * (limits_of_count(n) - n)
    assert figures(measure) == pytest.approx([terms.sum(), *limits], rel=1e-6)


NEVER = SINGLE / W


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("births", 2 * (GIRLS + BOYS)),
        ("births_adjusted", 2 * (GIRLS + BOYS) / 0.8),
        ("sex_ratio", 100 * BOYS / GIRLS),
        ("mean_age", X @ F / F.sum()),
        ("saabr", 1000 * B.sum() / (W[:6] @ [1, 7, 7, 6, 4, 1])),
        ("generation_length", X @ (M * L) / (M @ L)),
        ("replacement_tfr", 5 * F.sum() / (F @ L / 2.05)),
        ("smam", (15 + 5 * NEVER.sum() - 50 * NEVER[6]) / (1 - NEVER[6])),
        ("princeton_if", B.sum() / (HUTTERITE @ W)),
        ("princeton_ig", MARRIED_B.sum() / (HUTTERITE @ WIVES)),
        ("princeton_ih", (B - MARRIED_B).sum() / (HUTTERITE @ SINGLE)),
        ("princeton_im", HUTTERITE @ WIVES / (HUTTERITE @ W)),
    ],
)
def test_other_measures(measure, expected):
    assert figures(measure)[0] == pytest.approx(expected)


def test_the_intrinsic_rate_is_the_root_for_adjusted_births():
    r = figures("intrinsic_rate")[0] / 1000
    assert np.exp(-r * X) @ (M * L / 0.8) == pytest.approx(1)
