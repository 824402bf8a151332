"""The NRR from a life expectancy, and from survivors that skip childhood."""

import numpy as np
import pandas as pd
import pytest
import tala
from support import AGES, measures, row, table, value, warned, write


def expectancy(years, **labels):
    return pd.DataFrame({"year": 2020, "sex": ["female"], **labels, "life_expectancy": years})


def nrr(*tables, **settings):
    return row(measures(tala.born(), tala.people(), *tables, **settings), "nrr", period=2020)


def test_at_70_the_curves_are_their_constants():
    a = np.array([2.9874, 2.8778, 2.7540, 2.6237, 2.4821, 2.3211, 2.1282])
    got = nrr(expectancy(70))
    assert (got.value, got.flag) == (pytest.approx(tala.GIRLS / 1000 @ (5 / (1 + np.exp(-a)))), "e")


def test_the_nrr_is_near_that_of_a_real_life_table():
    """The United States' women had a life expectancy of 81.2 in 2012."""
    lived = [495615, 494662, 493440, 491925, 489852, 486656, 481639]
    assert nrr(expectancy(81.2)).value == pytest.approx(nrr(table("nLx", lived)).value, rel=0.005)


def test_a_life_table_of_any_year_comes_first():
    got = nrr(expectancy(50), tala.life_table().assign(year=2012))
    assert (got.value, got.flag) == (pytest.approx(1.08), "")


def test_the_nearest_year_serves_and_that_of_males_does_not():
    years = pd.DataFrame({"year": [2005, 2017, 2020], "sex": [*"FFM"], "e0": [55, 70, 60]})
    got = nrr(years)
    assert got.value == nrr(expectancy(70)).value
    assert "The life expectancy is that of 2017." in got.note


def test_a_life_tables_column_gives_its_figure_at_birth():
    column = table("life expectancy", [70, 71, 67], ["0", "1-4", "5-9"], sex="female")
    assert nrr(column).value == nrr(expectancy(70)).value


@pytest.mark.parametrize(
    ("years", "has_nrr", "said"),
    [
        (44.9, False, "outside 45"),
        (45, True, "less sure"),
        (65, True, ""),
        (90, True, ""),
        (91, False, "outside 45"),
    ],
)
def test_the_range_of_the_curves(years, has_nrr, said):
    inputs = tala.born(), tala.people(), expectancy(years)
    assert ("nrr" in set(measures(*inputs).measure)) == has_nrr
    assert said in warned(*inputs) if said else warned(*inputs) == ""


def test_a_life_expectancy_of_no_sex_is_a_warning():
    assert "names no sex" in warned(tala.born(), tala.people(), expectancy(70).drop(columns="sex"))


def test_a_region_takes_its_own_or_else_the_whole_populations():
    inputs = *tala.regions(North=1, South=1), expectancy(60, region="North"), expectancy(70)
    got = measures(*inputs)
    assert value(got, "nrr", category="North") == pytest.approx(nrr(expectancy(60)).value)
    assert value(got, "nrr", category="South") == pytest.approx(nrr(expectancy(70)).value)


def test_a_single_age_takes_a_fifth_of_its_groups_years():
    ages = [str(age) for age in range(15, 50)]
    born, people = table("births", [20] * 35, ages), table("women", [200] * 35, ages)
    single, grouped = (
        value(measures(born, people, expectancy(70), sex_ratio=100, age_width=n), "nrr")
        for n in (1, 5)
    )
    assert single == pytest.approx(grouped)


@pytest.mark.parametrize("ages", [["0", *AGES, "50-54"], [0, *range(15, 55, 5)]])
def test_survivors_at_birth_and_then_from_15(ages):
    alive = table("lx", [5000, *[450] * 8], ages, sex="female")
    assert nrr(alive).value == pytest.approx(1.2 * 0.09)


def test_survivors_that_start_afresh_at_15_give_no_nrr():
    alive = table("lx", [100_000, *[99_000] * 7], [*AGES, "50-54"], sex="female")
    assert "nrr" not in set(measures(tala.born(), tala.people(), alive).measure)


def test_a_life_expectancy_at_a_later_age_is_left_out(tmp_path):
    later = write(tmp_path, "a.csv", "Life expectancy at age 15\nyear,Female,Male\n2020,60,55\n")
    assert "nrr" not in set(measures(tala.born(), tala.people(), later).measure)
    both = "year,sex,Life expectancy at birth,Life expectancy at 65\n2020,F,70,15\n2020,M,66,13\n"
    assert nrr(write(tmp_path, "b.csv", both)).value == nrr(expectancy(70)).value
