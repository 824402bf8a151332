"""Completeness by sex, and in years after its last estimate."""

import pandas as pd
import pytest
import tala
from answering import found
from drafts import Draft
from support import births, measures, row, stack, value

BY_SEX = pd.DataFrame({"year": 2020, "sex": ["female", "male"], "completeness": [60, 80]})


@pytest.mark.parametrize(
    "given", [BY_SEX, BY_SEX.drop(columns="completeness").assign(expected_births=[400, 325])]
)
def test_each_sex_is_adjusted_by_its_own(given):
    got = measures(*tala.one_year(), given)
    wanted = {"births": 400 + 325, "tfr": 5 * 0.725, "grr": 2, "nrr": 1.8, "sex_ratio": 81.25}
    assert {name: value(got, f"{name}_adjusted") for name in wanted} == pytest.approx(wanted)
    assert "For every 100 girls, 81.3 boys were born" in Draft(*tala.one_year(), given).text


def test_births_of_unknown_sex_take_the_average_and_births_with_none_a_ratio_of_105():
    born = stack(tala.born(), births([0, 50, 0, 0, 0, 0, 0], sex="unknown"))
    assert value(measures(born, BY_SEX), "births_adjusted") == pytest.approx(725 * 1.1)
    got = measures(births(tala.BORN), BY_SEX)
    assert value(got, "births_adjusted") == pytest.approx(500 * 205 / (60 + 1.05 * 80))


def test_pooled_years_are_adjusted_sex_by_sex():
    given = stack(BY_SEX, BY_SEX.assign(year=2019, completeness=100))
    got = measures(*tala.years(y2019=1, y2020=1), given, pool=2)
    assert value(got, "grr_adjusted") == pytest.approx((1.2 + 2) / 2)


def test_one_completeness_for_both_sexes_leaves_the_sex_ratio_alone():
    assert "sex_ratio_adjusted" not in set(measures(*tala.one_year(), tala.complete(80)).measure)


@pytest.mark.parametrize(
    "given", [tala.complete(80, 2019), pd.DataFrame({"year": [2019], "expected_births": [625]})]
)
def test_the_last_estimate_is_offered_and_then_named(given):
    inputs = *tala.years(y2019=1, y2020=2), given
    (asked,) = [own for own in found(*inputs) if own["code"] == "no-completeness-yet"]
    assert asked["choices"][0]["settings"] == {"carry-completeness": "yes"}
    assert (
        "for 2020, so all the figures in this report are as registered. The last estimate, for 2019, was 80.0%."
        in Draft(*inputs).text
    )
    got = row(measures(*inputs, carry_completeness=True), "tfr_adjusted", period=2020)
    assert (got.value, got.note) == (
        pytest.approx(6.25),
        "The completeness is that estimated for 2019.",
    )
    assert "no-completeness-yet" not in [
        own["code"] for own in found(*inputs, carry_completeness=True)
    ]
