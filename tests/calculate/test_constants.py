"""Each constant of a method, through a figure that it decides and that is worked out here."""

import math

import numpy as np
import pandas as pd
import pytest
import tala
from scipy import stats
from support import AGES, births, measures, row, table, value, women
from tala import BORN, THOUSANDS


def test_a_census_finds_mothers_half_a_year_older_than_at_the_birth():
    inputs = births([0, 100, 100, 0, 0, 0, 0]), women(THOUSANDS)
    assert value(measures(*inputs), "mean_age") == pytest.approx(25)
    assert value(measures(*inputs, births_from="census"), "mean_age") == pytest.approx(24.5)


@pytest.mark.parametrize(
    ("m0", "a0", "a1"),
    [(0.05, 0.193, 1.4461), (0.106, 0.3498, 1.361092), (0.107, 0.35, 1.361), (0.3, 0.35, 1.361)],
)
def test_coale_and_demenys_years_lived_by_girls_who_die_young(m0, a0, a1):
    rates = [m0, 0.04, 0.01, 0, *[0] * 7, 0.1]
    life = table("nmx", rates, ["0", "1-4", "5-9", "10-14", *AGES, "50+"], sex="female")
    dying = [m0 / (1 + (1 - a0) * m0), 0.16 / (1 + (4 - a1) * 0.04), 0.05 / (1 + 2.5 * 0.01)]
    found = measures(tala.born(), tala.people(), life)
    assert value(found, "nrr") == pytest.approx(1.2 * math.prod(1 - q for q in dying), rel=1e-12)


@pytest.mark.parametrize(("size", "girls"), [(9.99, 100 / 205), (10, 0.48)])
def test_under_5000_births_replacement_takes_a_sex_ratio_of_105(size, girls):
    found = row(measures(*tala.one_year(size=size)), "replacement_tfr")
    assert found.value == pytest.approx(1 / (0.9 * girls))
    assert ("a sex ratio of 105" in found.note) == (size < 10)


# Manual X's table: a, b and c for each age group.
MANUAL_X = {
    "census": """
        2.531 -0.188  0.0024
        3.321 -0.754  0.0161
        3.265 -0.627  0.0145
        3.442 -0.563  0.0029
        3.518 -0.763  0.0006
        3.862 -2.481 -0.0001
        3.828  0.016 -0.0002""",
    "registration": """
        2.147 -0.244  0.0034
        2.838 -0.758  0.0162
        2.760 -0.594  0.0133
        2.949 -0.566  0.0025
        3.029 -0.823  0.0006
        3.419 -2.966 -0.0001
        3.535 -0.007 -0.0002""",
}


@pytest.mark.parametrize("source", MANUAL_X)
def test_the_coefficients_of_the_pf_ratio(source):
    a, b, c = np.array(MANUAL_X[source].split(), float).reshape(7, 3).T
    f, parities = BORN / 1000, np.array([0.1, 0.7, 1.5, 2.2, 2.6, 2.8, 2.9])
    implied = 5 * (f.cumsum() - f) + a * f + b * f[[1, 2, 3, 4, 5, 6, 5]] + c * 2.5
    children = table("children_ever_born", parities * 1000)
    found = measures(births(BORN), women(THOUSANDS), children, births_from=source)
    assert [value(found, "pf_ratio", age) for age in AGES] == pytest.approx(parities / implied)
    assert value(found, "tfr_pf") == pytest.approx(2.5 * (parities / implied)[1:4].mean())


def test_the_weights_of_the_united_nations_and_the_hutterites():
    found = measures(births(BORN), women([1000, 2000, 3000, 5000, 7000, 11000, 13000]))
    weighted = 1 * 1 + 7 * 2 + 7 * 3 + 6 * 5 + 4 * 7 + 1 * 11
    most = 300 * 1 + 550 * 2 + 502 * 3 + 447 * 5 + 406 * 7 + 222 * 11 + 61 * 13
    assert value(found, "saabr") == pytest.approx(500 / weighted)
    assert value(found, "princeton_if") == pytest.approx(500 / most)


def test_bongaartss_constants():
    survey = {
        "year": 2020,
        "contraceptive_prevalence": 50,
        "contraceptive_effectiveness": 90,
        "infecundability_months": 6.5,
        "total_abortion_rate": 0.5,
    }
    found = measures(*tala.one_year(), pd.DataFrame([survey]))
    assert [value(found, f"bongaarts_c{index}") for index in "cia"] == pytest.approx(
        [1 - 1.08 * 0.45, 20 / 25, 2.5 / (2.5 + 0.4 * 1.5 * 0.5)]
    )


def test_byars_limits_from_10_births_at_the_normal_quantile():
    z = stats.norm.ppf(0.975)
    found = row(measures(pd.DataFrame([{"year": 2020, "births": 10, "population": 1000}])), "cbr")
    assert found.lower == pytest.approx(10 * (1 - 1 / 90 - z / 3 / math.sqrt(10)) ** 3)
    assert found.upper == pytest.approx(11 * (1 - 1 / 99 + z / 3 / math.sqrt(11)) ** 3)


def test_wilsons_limits_for_the_sex_ratio():
    share = stats.binomtest(260, 500).proportion_ci(method="wilson")
    found = row(measures(tala.born()), "sex_ratio")
    assert [found.lower, found.upper] == pytest.approx([100 * p / (1 - p) for p in share])


@pytest.mark.parametrize(("count", "has_limits"), [(9, False), (10, True)])
def test_a_tfr_has_limits_from_10_births(count, has_limits):
    found = row(measures(births([0, count, 0, 0, 0, 0, 0]), women(THOUSANDS)), "tfr")
    assert [math.isfinite(limit) for limit in (found.lower, found.upper)] == [has_limits] * 2
