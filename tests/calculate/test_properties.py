"""What must hold for any counts."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support import AGES, BIRTHS, LIVED, WOMEN, births, measures, row, stack, table, value, women

from reportgen.base.language import rounded
from reportgen.calculate import significance
from reportgen.calculate.measures.workshop import cbr
from reportgen.formula.evaluate import evaluate
from reportgen.job import Job


def seven(least, most):
    return st.lists(st.integers(least, most), min_size=7, max_size=7)


BORN, PEOPLE = seven(1, 900), seven(1000, 9000)


def by_sex(girls, boys):
    return stack(births(girls, sex="female"), births(boys, sex="male"))


def figures(frame):
    return frame.set_index(["breakdown", "category", "measure", "age"]).value.sort_index()


@given(BORN, BORN, PEOPLE, st.integers(0, 99))
def test_order_and_wide_or_long_form_change_nothing(girls, boys, people, seed):
    long = by_sex(girls, boys)
    wide = long.pivot(index=["year", "sex"], columns="age", values="births").reset_index()
    expected = figures(measures(long, women(people)))
    for form in (long.sample(frac=1, random_state=seed), wide):
        shuffled = women(people).sample(frac=1, random_state=seed)
        pd.testing.assert_series_equal(figures(measures({"births": form}, shuffled)), expected)


@given(BORN, PEOPLE, st.sampled_from([0.5, 3, 1000]))
def test_scaling_births_and_women_alike_leaves_rates_alone(born, people, scale):
    plain = measures(births(born), women(people))
    scaled = measures(births(np.multiply(born, scale)), women(np.multiply(people, scale)))
    for name in ("tfr", "gfr", "mean_age", "saabr", "princeton_if"):
        assert value(scaled, name) == pytest.approx(value(plain, name))


@given(seven(30, 300), BORN, PEOPLE)
def test_reproduction_rates_are_ordered_and_lotkas_sum_is_one(girls, boys, people):
    found = measures(by_sex(girls, boys), women(people), table("nLx", LIVED))
    assert value(found, "nrr") <= value(found, "grr") <= value(found, "tfr")
    r, terms = value(found, "intrinsic_rate") / 1000, zip(girls, people, LIVED, strict=True)
    lotka = sum(
        math.exp(-r * (17.5 + 5 * i)) * g / w * lived / 1e5 for i, (g, w, lived) in enumerate(terms)
    )
    assert lotka == pytest.approx(1, abs=1e-6)


def test_the_intrinsic_rate_is_zero_at_replacement():
    found = measures(
        births([200] * 7, sex="female"), women([7000] * 7), table("nLx", [500_000] * 7)
    )
    assert value(found, "intrinsic_rate") == pytest.approx(0, abs=1e-9)


@given(BORN, PEOPLE, st.lists(st.integers(0, 300), min_size=3, max_size=3))
def test_spreading_unknowns_keeps_the_total(born, people, others):
    found = measures(births(born + others, [*AGES, "<15", "50+", "unknown"]), women(people))
    implied = sum(value(found, "asfr", age) * w / 1000 for age, w in zip(AGES, people, strict=True))
    assert implied == pytest.approx(sum(born + others))


@given(BORN, BORN, seven(0, 50), PEOPLE, PEOPLE)
def test_marital_identities(inside, outside, unknown, wives, others):
    kinds = ("married", "unmarried", "unknown")
    born = stack(
        *(
            births(n, marital_status=s)
            for n, s in zip((inside, outside, unknown), kinds, strict=True)
        )
    )
    found = measures(
        born,
        stack(women(wives, marital_status="married"), women(others, marital_status="unmarried")),
    )
    i_f, i_g, i_h, i_m = (value(found, f"princeton_i{index}") for index in "fghm")
    assert i_f == pytest.approx(i_g * i_m + i_h * (1 - i_m))
    for age in AGES:
        p, marital, other = (
            value(found, name, age) for name in ("proportion_married", "asmfr", "nonmarital_asfr")
        )
        assert value(found, "asfr", age) == pytest.approx(p * marital + (1 - p) * other)


@pytest.mark.parametrize("size", [30, 100, 1000])
def test_the_tfrs_interval_covers_the_truth(size):
    draws, scale = 10_000, size / sum(BIRTHS)
    labels = {"region": np.repeat([f"r{i}" for i in range(draws)], 7), "ages": AGES * draws}
    drawn = np.random.default_rng(size).poisson(np.multiply(BIRTHS, scale), (draws, 7))
    found = measures(
        births(drawn.ravel(), **labels), women(np.tile(np.multiply(WOMEN, scale), draws), **labels)
    )
    limits = found[(found.measure == "tfr") & (found.category != "")]
    truth = 5 * sum(b / w for b, w in zip(BIRTHS, WOMEN, strict=True))
    assert len(limits) == draws
    assert 0.94 <= ((limits.lower <= truth) & (truth <= limits.upper)).mean() <= 0.98


@pytest.mark.parametrize("count", [0, 1, 2.5, 9, 10, 400])
def test_a_rates_limits_are_poissons(count):
    found = row(
        measures(pd.DataFrame({"year": [2020], "births": [count], "population": [1000]})), "cbr"
    )
    exact = (
        stats.chi2.ppf(0.025, 2 * count) / 2 if count else 0,
        stats.chi2.ppf(0.975, 2 * count + 2) / 2,
    )
    assert (found.lower, found.upper) == pytest.approx(exact, rel=1e-9 if count < 10 else 2e-3)
    assert found.flag == ("u" if count < 20 else "")


def test_categories_are_tested_against_the_rest_with_holms_correction():
    born, people = np.array([3, 60, 95, 130]), np.array([900, 3000, 4000, 4100])
    job = Job(
        [
            pd.DataFrame(
                {"year": 2020, "region": list("ABCD"), "births": born, "population": people}
            )
        ],
        {},
    )
    basis = job.results.basis([job.results.reported], "region", tuple("ABCD"))
    others, rest = born.sum() - born, people.sum() - people
    p = 2 * stats.norm.sf(
        abs(born / people - others / rest) / np.sqrt(born / people**2 + others / rest**2)
    )
    p[0] = 2 * stats.binom.cdf(3, born.sum(), 900 / people.sum())
    holm = np.maximum.accumulate(np.sort(p) * [4, 3, 2, 1]).clip(max=1)[p.argsort().argsort()]
    assert evaluate(significance.against_the_rest(basis, cbr).p).numbers[:, 0] == pytest.approx(
        holm, abs=1e-5
    )


def test_halves_round_away_from_zero():
    shown = [
        rounded(49 / 4000 * 1000, 1),
        rounded(2.675, 2),
        rounded(-0.5, 0),
        rounded(-0.04, 1),
        rounded(1234.5, 0),
    ]
    assert shown == ["12.3", "2.68", "−1", "0.0", "1,235"]
