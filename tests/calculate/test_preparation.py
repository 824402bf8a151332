"""The steps from counts to rates. Expected values are worked by hand in each test."""

import pandas as pd
import pytest
from support import (
    AGES,
    BIRTHS,
    LIVED,
    WOMEN,
    births,
    measures,
    refused,
    row,
    stack,
    table,
    value,
    women,
)

TFR = 5 * sum(b / w for b, w in zip(BIRTHS, WOMEN, strict=True))
FLAT = [1000] * 7


def test_a_blank_is_missing_and_the_rest_goes_on():
    found = measures(births([10, None, 30, 20, 10, 5, 0]), women(FLAT))
    assert [row(found, *key).flag for key in (["asfr", "20-24"], ["tfr"], ["births"])] == ["x"] * 3
    assert value(found, "asfr", "25-29") == 30


def test_a_rate_with_no_women_is_not_applicable():
    found = measures(births([10] * 6 + [0]), women([1000] * 6 + [0]))
    assert (row(found, "asfr", "45-49").flag, row(found, "tfr").flag) == ("z", "z")
    assert value(found, "gfr") == 10


def test_unknown_sex_and_status_are_spread_within_each_age():
    given = stack(
        *(
            births([n] * 7, marital_status=s)
            for s, n in (("married", 60), ("unmarried", 20), ("unknown", 20))
        )
    )
    people = stack(
        women([500] * 7, marital_status="married"), women([500] * 7, marital_status="unmarried")
    )
    assert value(measures(given, people), "asmfr", "20-24") == pytest.approx(75 / 500 * 1000)
    given = stack(
        *(births([n] * 7, sex=s) for s, n in (("female", 30), ("male", 50), ("unknown", 20)))
    )
    assert value(measures(given, women(FLAT)), "grr") == pytest.approx(3.5 * 30 / 80)


def test_women_of_unknown_age_are_spread_only_where_all_ages_are_given():
    everyone = women([5000, *FLAT, 8000, 2000], ["<15", *AGES, "50+", "unknown"])
    assert value(measures(births([110] * 7), everyone), "tfr") == pytest.approx(3.5)
    assert value(
        measures(births([110] * 7), women([*FLAT, 2000], [*AGES, "unknown"])), "tfr"
    ) == pytest.approx(3.85)


def test_unions_count_as_marriages_only_when_asked():
    kinds = ("married", "union", "never married")
    given = stack(
        *(births([n] * 7, marital_status=s) for s, n in zip(kinds, (40, 50, 10), strict=True))
    )
    people = stack(
        *(women([n] * 7, marital_status=s) for s, n in zip(kinds, (400, 200, 400), strict=True))
    )
    assert value(measures(given, people), "gmfr") == pytest.approx(100)
    assert value(measures(given, people, unions_as_married=True), "gmfr") == pytest.approx(150)


@pytest.mark.parametrize(
    ("year", "count", "population"),
    [("2019/20", 300, 10_500), ("2019-2021", 900, 11_000), (2020, 300, 11_000)],
)
def test_a_period_takes_the_population_at_its_midpoint(year, count, population):
    people = pd.DataFrame({"year": [2019, 2020, 2021], "population": [10_000, 11_000, 13_000]})
    found = measures(pd.DataFrame({"year": [year], "births": [count]}), people)
    assert value(found, "cbr", period=year) == pytest.approx(300 / population * 1000)


def test_spans_that_share_a_year_run_from_mid_year_to_mid_year():
    given = pd.DataFrame({"year": ["2005-2010", "2010-2015"], "births": [500, 1000]})
    people = pd.DataFrame({"year": [2010, 2015], "population": [8000, 12000]})
    found = row(measures(given, people), "cbr", period="2010-2015")
    assert (found.value, found.flag) == (pytest.approx(20), "e")


def test_rolling_spans_are_of_whole_years():
    spans = ["2015-2017", "2016-2018", "2017-2019"]
    found = measures(pd.DataFrame({"year": spans, "births": 600, "population": 10_000}))
    assert list(found.value[found.measure == "cbr"]) == pytest.approx([20] * 3)


def test_deaths_of_unknown_age_are_spread():
    ages = [f"{age}-{age + 4}" for age in range(0, 60, 5)] + ["60+"]
    rest = births([50] * 7, sex="female"), women([1000] * 13, ages)
    known = table("deaths", [10] * 13, ages, sex="female")
    partly = table("deaths", [8] * 13 + [26], [*ages, "unknown"], sex="female")
    assert value(measures(*rest, partly), "nrr") == pytest.approx(
        value(measures(*rest, known), "nrr")
    )


def test_what_is_not_the_womens_own_gives_no_rate():
    assert "nrr" not in set(
        measures(births(sex="female"), women(), table("nLx", LIVED, sex="both sexes")).measure
    )
    places = ("Hospital", "Home")
    found = measures(
        *(stack(*(make(place_of_birth=p) for p in places)) for make in (births, women))
    )
    assert set(found.measure[found.category == "Home"]) == {"births"}


def test_pooled_years_are_each_adjusted_by_their_own_completeness():
    given = pd.DataFrame({"year": [2019, 2020], "births": [80, 90], "completeness": [80, 60]})
    assert value(measures(given, pool=2), "births_adjusted") == pytest.approx(250)


def test_completeness_from_expected_births_or_from_the_regions():
    given = pd.DataFrame({"year": 2020, "region": ["North", "South"], "births": [80, 90]})
    assert value(
        measures(given, pd.DataFrame({"year": [2020], "expected_births": [200]})), "births_adjusted"
    ) == pytest.approx(200)
    assert value(measures(given.assign(completeness=[80, 60])), "births_adjusted") == pytest.approx(
        250
    )


def test_an_incomplete_register_does_not_read_as_decline():
    inputs = (
        births([60] * 7),
        women(FLAT),
        table("nLx", [500_000] * 7),
        pd.DataFrame({"completeness": [50]}),
    )
    found = measures(*inputs, sex_ratio=110)
    assert (value(found, "nrr"), value(found, "nrr_adjusted")) == pytest.approx((1, 2))
    assert value(found, "intrinsic_rate") > 20
    assert "adjusted" in row(found, "intrinsic_rate").note


def test_life_tables_of_each_kind_agree():
    bounds, q = list(range(0, 55, 5)), 0.02
    alive = [(1 - q) ** i for i in range(11)]
    expected = sum(0.05 * 2.5 * (alive[i] + alive[i + 1]) for i in range(3, 10))
    kinds = {"lx": [1000 * a for a in alive], "nqx": [q] * 11, "nmx": [q / (5 - 2.5 * q)] * 11}
    for kind, figures in kinds.items():
        found = measures(births([50] * 7, sex="female"), women(FLAT), table(kind, figures, bounds))
        assert value(found, "nrr") == pytest.approx(expected), kind


def test_a_year_with_no_life_table_takes_the_nearest_and_says_so():
    tables = stack(table("nLx", LIVED, year=2017), table("nLx", [400_000] * 7, year=2010))
    found = row(measures(births([50] * 7, sex="female"), women(FLAT), tables), "nrr")
    assert found.value == pytest.approx(0.05 * sum(LIVED) / 100_000)
    assert "2017" in found.note


def test_pooling_needs_years_in_a_row():
    assert "3 years in a row" in refused(births(), pool=3)
