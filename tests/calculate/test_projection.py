"""The population after its last count, against a calculation by single months of age."""

import numpy as np
import pandas as pd
import pytest
from answering import found
from hypothesis import given
from hypothesis import strategies as st
from support import AGES, births, measures, row, stack, value, warned, women

EVERYONE = ["0-4", "5-9", "10-14", *AGES, "50+"]
OLD = np.array([900, 860, 800, 700, 640, 600, 560, 500, 450, 400, 1500])
NEW = np.array([950, 880, 870, 790, 660, 650, 570, 540, 470, 420, 1800])
BORN = [30, 90, 100, 70, 40, 10, 1]


def census(year, numbers, **labels):
    return stack(*(women(numbers, EVERYONE, year=year, sex=sex, **labels) for sex in "FM"))


def between(numbers, start, end):
    """Those between two exact ages."""
    return np.repeat(numbers[:-1] / 60, 60)[round(12 * start) : round(12 * end)].sum()


def by_cohorts(old, new, g, h, x):
    ratio = between(new, x, x + 5) / between(old, x - g, x + 5 - g)
    return between(new, x - h, x + 5 - h) * ratio ** (h / g)


def denominators(frame, period=2024, category=""):
    return [
        1000 * n / value(frame, "asfr", age, category, period)
        for age, n in zip(AGES, BORN, strict=True)
    ]


@given(st.integers(4, 15), st.integers(1, 10), st.integers(0, 99))
def test_cohorts_for_any_two_counts(g, h, seed):
    old, new = np.random.default_rng(seed).integers(300, 900, (2, 11))
    people = stack(census(2024 - h - g, old), census(2024 - h, new))
    got = measures(births(BORN, year=2024), people, project=True)
    wanted = [by_cohorts(old, new, g, h, x) for x in range(15, 50, 5)]
    assert denominators(got) == pytest.approx(wanted)
    assert value(got, "gfr", period=2024) == pytest.approx(1000 * sum(BORN) / sum(wanted))
    everyone = 2 * new.sum() * (new.sum() / old.sum()) ** (h / g)
    assert value(got, "cbr", period=2024) == pytest.approx(1000 * sum(BORN) / everyone)


def test_the_counts_own_dates_are_used_and_counts_too_close_are_passed_over():
    people = stack(
        census("2011-01-01", OLD), census("2018-01-01", OLD * 9), census("2020-12-31", NEW)
    )
    got = measures(births(BORN, year=2024), people, project=True)
    assert denominators(got)[1] == pytest.approx(by_cohorts(OLD, NEW, 10, 3.5, 20))


def test_a_cohort_not_yet_born_takes_the_next_ratio():
    born = births([8, *BORN], ["10-14", *AGES], year=2024)
    got = measures(born, stack(census(2009, OLD), census(2021, NEW)), project=True, ages="10-49")
    ratio = NEW[3] / between(OLD, 3, 8)
    wanted = between(NEW, 7, 12) * ratio ** (3 / 12)
    assert value(got, "asfr", "10-14", period=2024) == pytest.approx(8000 / wanted)


def test_a_cohort_of_nobody_has_a_ratio_of_one():
    old = np.where(np.arange(11) == 1, 0, OLD)
    got = measures(
        births(BORN, year=2024), stack(census(2011, old), census(2021, NEW)), project=True
    )
    assert denominators(got)[0] == pytest.approx(between(NEW, 12, 17))


def test_groups_whose_cohorts_are_not_listed_keep_their_own_rate_or_are_held():
    old, new = women(OLD[3:10], year=2011), women(NEW[3:10], year=2021)
    got = measures(births(BORN, year=2024), stack(old, new), project=True)
    own = NEW[3:5] * (NEW[3:5] / OLD[3:5]) ** 0.3
    cohorts = [by_cohorts(OLD, NEW, 10, 3, x) for x in range(25, 50, 5)]
    assert denominators(got) == pytest.approx([*own, *cohorts])
    assert "do not list a cohort" in row(got, "tfr", period=2024).note
    alone = measures(births(BORN, year=2024), new, project=True)
    assert denominators(alone)[:2] == pytest.approx([NEW[3], between(NEW, 17, 22)])
    assert "from one count alone" in warned(births(BORN, year=2024), new, project=True)


def test_those_of_unknown_age_are_spread_before_they_are_projected():
    unknown = women([NEW.sum() // 10], ["unknown"], year=2021, sex="F")
    got = measures(births(BORN, year=2024), stack(census(2021, NEW), unknown), project=True)
    assert denominators(got)[0] == pytest.approx(1.1 * between(NEW, 12, 17))


def test_years_between_and_after_official_totals_follow_them():
    born = stack(*(births(BORN, year=year) for year in (2022, 2024)))
    totals = pd.DataFrame({"year": [2023], "population": [2.2 * NEW.sum()]})
    got = measures(born, census(2021, NEW), totals, project=True)
    assert denominators(got, 2022) == pytest.approx(1.05 * NEW[3:10])
    assert denominators(got, 2024) == pytest.approx(1.1 * NEW[3:10])


def test_each_region_is_projected_on_its_own():
    born = stack(*(births(BORN, year=2024, region=name) for name in ("North", "South")))
    people = stack(
        *(census(2011, OLD, region="North"), census(2021, NEW, region="North")),
        *(census(2011, NEW, region="South"), census(2021, OLD, region="South")),
    )
    got = measures(born, people, project=True)
    for name, old, new in (("North", OLD, NEW), ("South", NEW, OLD)):
        assert denominators(got, category=name)[2] == pytest.approx(by_cohorts(old, new, 10, 3, 25))


def test_a_region_that_seems_to_be_emptying_is_a_warning():
    born = stack(*(births(BORN, year=2024, region=name) for name in ("North", "South")))
    north = stack(census(2011, OLD, region="North"), census(2021, NEW, region="North"))
    for older, warns in ((OLD * 2, True), (OLD, False)):
        south = stack(census(2011, older, region="South"), census(2021, NEW, region="South"))
        said = warned(born, stack(north, south), project=True)
        assert ("women of 2024, South grow or shrink" in said) == warns


def test_marital_shares_are_held_but_what_only_a_census_shows_is_not_projected():
    statuses = {"married": 3, "never married": 1}
    people = stack(*(census(2021, NEW * n, marital_status=s) for s, n in statuses.items()))
    born = stack(*(births(BORN, year=2024, marital_status=s) for s in statuses))
    got = measures(born, people, project=True)
    marital = row(got, "asmfr", "20-24", period=2024)
    assert (marital.value, marital.flag) == (
        pytest.approx(90_000 / (3 * between(NEW, 17, 22))),
        "e",
    )
    assert [row(got, name, period=2024).flag for name in ("cwr", "smam")] == ["x", "x"]


def test_births_after_the_last_count_raise_a_warning_whose_first_choice_projects():
    born = stack(*(births(BORN, year=year) for year in (2021, 2024)))
    (asked,) = found(born, census(2021, NEW))
    assert (asked["code"], asked["choices"][0]["settings"]) == (
        "after-last-count",
        {"project": "yes"},
    )
    totals = pd.DataFrame({"year": [2024], "population": [20_000]})
    assert "2024 lack their rates" in warned(born, census(2021, NEW), totals)
    assert warned(born, census(2021, NEW), year=2021) == ""


def test_nothing_is_projected_beyond_ten_years_or_backwards():
    born = stack(*(births(BORN, year=year) for year in (2009, 2020, 2021)))
    got = measures(born, census(2010, NEW), project=True)
    assert [row(got, "tfr", period=year).flag for year in (2009, 2020, 2021)] == ["x", "e", "x"]
    assert "more than 10 years. The births of 2021" in warned(born, census(2010, NEW), project=True)


def test_a_lone_count_serves_a_pooled_period_that_holds_its_date():
    born = stack(*(births(BORN, year=year) for year in range(2021, 2025)))
    got = measures(born, census(2021, NEW), pool=3)
    assert denominators(got, "2021-2023") == pytest.approx(NEW[3:10])
    assert row(got, "tfr", period="2022-2024").flag == "x"
    assert "For 2021-2023, the population is not counted" in warned(born, census(2021, NEW), pool=3)
