"""Births that are still to be registered, provisional years, and parts of years."""

import re
from datetime import date

import numpy as np
import pandas as pd
import pytest
import tala
from answering import found
from drafts import Draft
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, births, measures, row, shared, stack, value, warned, women, write

TRIANGLE = {2020: [80, 10, 10], 2021: [90, 15], 2022: [60]}


def by_registration(triangle):
    rows = [(y, y + k, n) for y, own in triangle.items() for k, n in enumerate(own)]
    return pd.DataFrame(rows, columns=["year", "registration_year", "births"])


def register(rng, yearly=200, years=(2014, 2025), end="2025-03-31", late=0.2, school=5.5, usual=20):
    """Constant fertility. Some births wait for school, and the rest `usual` days on average."""
    days = pd.date_range(f"{years[0]}-01-01", f"{years[1]}-12-31")
    size = rng.poisson(yearly * (years[1] - years[0] + 1))
    waits = np.where(
        rng.random(size) < late, rng.normal(school * 365, 100, size), rng.exponential(usual, size)
    )
    born = pd.DatetimeIndex(rng.choice(days, size))
    rows = pd.DataFrame(
        {
            "id": [f"B{n}" for n in range(size)],
            "date_of_birth": born,
            "date_of_registration": born + pd.to_timedelta(waits.round().clip(0), "D"),
            "age": rng.triangular(15, 26, 46, size).astype(int),
            "sex": rng.choice(["Female", "Male"], size),
        }
    )
    return rows[rows.date_of_registration <= end]


def constant_women(yearly=200):
    return stack(*(women([2 * yearly] * 7, year=year) for year in (2010, 2030)))


def flags(frame, measure="births"):
    own = frame[(frame.measure == measure) & (frame.age == "") & (frame.breakdown == "")]
    return dict(zip(own.period, own.flag, strict=True))


def test_the_chain_ladder_by_hand():
    got = measures(by_registration(TRIANGLE), adjust_late=True)
    first, second = (90 + 105) / (80 + 90), 100 / 90
    assert [value(got, "births_adjusted", period=year) for year in TRIANGLE] == pytest.approx(
        [100, 105 * second, 60 * first * second]
    )
    assert flags(got) == {"2020": "", "2021": "p", "2022": "p"}
    assert "births_adjusted" not in set(measures(by_registration(TRIANGLE)).measure)


@given(st.integers(2, 12), st.integers(0, 99))
def test_the_chain_ladder_for_any_triangle(size, seed):
    rng = np.random.default_rng(seed)
    triangle = {
        2000 + y: [rng.integers(200, 300), *rng.integers(0, 9, size - y - 1)] for y in range(size)
    }
    so_far = [np.cumsum(own) for own in triangle.values()]
    steps = [
        sum(c[k + 1] for c in so_far[: size - k - 1][-5:])
        / sum(c[k] for c in so_far[: size - k - 1][-5:])
        for k in range(size - 1)
    ]
    wanted = [c[-1] * np.prod(steps[len(c) - 1 :]) for c in so_far]
    got = measures(by_registration(triangle), adjust_late=True)
    assert [value(got, "births_adjusted", period=year) for year in triangle] == pytest.approx(
        wanted
    )
    short = ["p" * bool(c[-1] < 0.98 * end) for c, end in zip(so_far, wanted, strict=True)]
    assert list(flags(got).values()) == short


def test_given_completeness_comes_first_and_a_pooled_period_takes_each_years():
    got = measures(by_registration(TRIANGLE), tala.complete(50, 2021), adjust_late=True, pool=2)
    pooled = row(got, "births_adjusted", period="2020-2021")
    assert (pooled.value, pooled.flag) == (pytest.approx(100 + 210), "p")


@pytest.mark.parametrize(
    "text",
    [
        "Births by year of occurrence and year of registration\nYear of occurrence,2020,2021,2022\n"
        "2020,80,10,10\n2021,,90,15\n2022,,,60\n",
        "Year of registration,2020,2021,2022\n2020,80,-,-\n2021,10,90,-\n2022,10,15,60\n",
        "Year of birth \\ Year of registration,2020,2021,2022,Total\n"
        "2020,80,10,10,100\n2021,0,90,15,105\n2022,0,0,60,60\n",
    ],
)
def test_a_table_may_have_either_year_across(tmp_path, text):
    path = write(tmp_path, "births.csv", text)
    assert [own["code"] for own in found(path) if own["code"] != "few-births"] == [
        "late-registration"
    ]
    assert "2021 (90.0%) and 2022 (78.5%)" in warned(path)


def test_financial_years_are_modelled_if_both_years_are_such():
    def financial(years):
        return [f"{year}/{year % 100 + 1}" for year in years]

    table = by_registration(TRIANGLE)
    mixed = table.assign(year=financial(table.year))
    both = mixed.assign(registration_year=financial(table.registration_year))
    got = value(measures(both, adjust_late=True), "births_adjusted", period="2022/23")
    assert got == pytest.approx(60 * 195 / 170 * 100 / 90)
    assert "Registered by 2022/23 (2)" in Draft(both).table("Births in hand")[0]
    assert "adjust-late does nothing" in warned(mixed, adjust_late=True)


def test_a_year_of_registration_that_is_labelled_a_part_is_in_hand_but_not_whole():
    table = by_registration({2020: [80, 10, 10], 2021: [90, 15], 2022: [60, 12]})
    table = table.astype({"registration_year": str}).replace("2023", "2023 (Jan-Sep)")
    got = value(measures(table, adjust_late=True), "births_adjusted", period=2022)
    assert got == pytest.approx(60 * 195 / 170 * 100 / 90)


def test_completeness_cannot_be_above_the_share_in_hand():
    said = warned(by_registration(TRIANGLE), tala.complete(85, "2020-2022"))
    assert "The completeness given for 2022 is above" in said


def test_years_that_were_swapped_are_not_modelled():
    swapped = by_registration(TRIANGLE).set_axis(["registration_year", "year", "births"], axis=1)
    assert "are not swapped" in warned(swapped)
    assert "p" not in flags(measures(swapped)).values()


def test_a_tables_last_year_may_have_barely_begun():
    table = by_registration({2020: [80, 10, 10, 0], 2021: [90, 15, 0], 2022: [60, 2], 2023: [3]})
    got = measures(
        table, pd.DataFrame({"year": [2020, 2023], "population": 5000}), adjust_late=True
    )
    assert value(got, "births_adjusted", period=2022) == pytest.approx(60 * 195 / 170 * 100 / 90)
    assert row(got, "cbr", period=2023).flag == "x"


@pytest.mark.parametrize("end", ["2024-12-31", "2025-01-04", "2025-11-30"])
def test_rows_of_the_next_year_hide_nothing_and_are_not_reported_on(end):
    inputs = register(np.random.default_rng(1), end=end), constant_women()
    assert "2023 (" in warned(*inputs)
    assert flags(measures(*inputs), "tfr").get("2025", "x") == "x"
    assert flags(measures(*inputs), "tfr")["2024"] == "ep"
    assert Draft(*inputs).report.period == "2024"


def test_a_slip_in_one_date_does_not_move_the_end_of_the_register():
    rows = register(np.random.default_rng(1)).reset_index(drop=True)
    slipped = rows.copy()
    slipped.loc[rows.date_of_registration.idxmax(), "date_of_registration"] = pd.Timestamp(
        2025, 12, 3
    )
    got = [
        value(measures(own, adjust_late=True), "births_adjusted", period=2024)
        for own in (rows, slipped)
    ]
    assert got[0] == got[1]


def test_years_before_the_first_registration_are_in_no_trend():
    rows = register(np.random.default_rng(1), years=(2010, 2025))
    inputs = rows[rows.date_of_registration >= "2016-01-01"], constant_women()
    got, draft = measures(*inputs), Draft(*inputs)
    assert [flags(got, "tfr")[year] for year in ("2015", "2016")] == ["x", "e"]
    assert value(got, "births", period=2015) > 0
    assert next(iter(draft.figure("Number of births,")["Births"])) == "2016"


def test_a_register_without_dates_of_registration_shows_its_parts_by_their_months(tmp_path):
    rows = register(np.random.default_rng(1), 60, (2022, 2024), late=0)
    rows = rows[rows.date_of_birth < "2024-02-01"].drop(columns="date_of_registration")
    inputs = rows, constant_women(60)
    assert flags(measures(*inputs), "tfr")["2024"] == "x"
    assert list(flags(measures(*inputs, pool=2))) == ["2022-2023"]
    assert "only a part of 2024, so there are no rates" in Draft(*inputs, year=2024).text
    told = write(tmp_path, "labels.csv", "column,label,means\n2024,(months),all\n")
    assert value(measures(*inputs, told), "tfr", period=2024) > 0


def test_a_table_of_the_whole_year_is_preferred_to_a_registers_part():
    rows = register(np.random.default_rng(1), years=(2024, 2025), late=0)
    whole = births([20, 60, 60, 40, 15, 5, 0], year=2025)
    assert value(measures(rows, whole, constant_women()), "tfr", period=2025) == pytest.approx(2.5)


@pytest.mark.parametrize(
    ("named", "wanted"),
    [("2020", "-p"), ("2019, 2020", "pp"), ("2019-2020", "pp"), ([2019], "p-"), ("2018", "--")],
)
def test_the_setting_names_provisional_years(named, wanted):
    inputs = tala.years(y2019=1, y2020=1)
    got = flags(measures(*inputs, provisional=named), "nrr")
    assert "".join(flag or "-" for flag in got.values()) == wanted
    assert ("no births for it" in warned(*inputs, provisional=named)) == (wanted == "--")


def claims_a_fall(draft):
    """In any sentence, heading or chart title, or in the table of the main indicators."""
    said = " ".join([draft.text, *(str(own.message) for own in draft.report.figures)])
    said = re.sub(r"The mean age at childbearing was .*", "", said)
    in_table = any(
        "Lower" in line for line in draft.table("Main indicators") if "Sex" not in line[0]
    )
    return in_table or bool(re.search("down from|fallen|fell ", said))


def simulated(seed):
    """Whether the draft claims any fall, for a register of random size and delays."""
    rng = np.random.default_rng(seed)
    yearly = int(rng.choice([60, 200, 600]))
    rows = register(
        rng,
        yearly,
        years=(int(rng.integers(2012, 2020)), 2025),
        end=str(date(2024, 12, 31) + pd.Timedelta(int(rng.integers(300)), "D")),
        late=rng.uniform(0, 0.4),
        school=rng.uniform(1, 7),
        usual=rng.uniform(3, 90),
    )
    return claims_a_fall(Draft(rows, constant_women(yearly), adjust_late=bool(seed % 2)))


def test_constant_fertility_is_seldom_called_a_fall():
    assert sum(map(simulated, range(60))) <= 3


def test_a_dip_that_late_registration_does_not_explain_is_mentioned():
    rows = register(np.random.default_rng(1), 2000, (2012, 2025))
    in_2022 = rows.date_of_birth.astype(str).str.startswith("2022")
    steady, dipped = (
        Draft(own, constant_women(2000)).section("Main points")
        for own in (rows, rows[~in_2022 | (rows.index % 4 > 0)])
    )
    assert "does not explain" not in steady
    (size,) = re.findall(r"The figure for 2022 is (\d+)% below that for 20\d\d: a fall", dipped)
    assert int(size) == pytest.approx(25, abs=5)


def test_a_real_fall_is_still_claimed_where_registration_is_prompt():
    rows = register(np.random.default_rng(1), 600, (2020, 2025), late=0, usual=3)
    halved = rows[(rows.date_of_birth < "2024-01-01") | (rows.index % 2 == 0)]
    assert claims_a_fall(Draft(halved, constant_women(600)))


def has_all_six_and_claims_no_fall(draft):
    shown = [line[0] for line in draft.table("Main indicators")]
    rates = ("Crude birth", "Total fertility", "Gross reproduction", "Net reproduction")
    assert {"Sex ratio at birth (p)", *(f"{name} rate (e,p)" for name in rates)} <= set(shown)
    assert len(draft.table("Age-specific fertility rates with their intervals, 2024")) == 8
    return draft.report.period == "2024" and not claims_a_fall(draft)


def test_the_example_of_a_small_office():
    assert has_all_six_and_claims_no_fall(Draft(ROOT / "inputs/small-office"))


def test_motu(tmp_path):
    islands = ["01,Motulahi", "02,Vaitapu", "03,Nukuloa", "04,Fenuaiti", "99,Overseas"]
    codes = {
        "ChildSexCd": ["1,male", "2,female", "9,unknown"],
        "MotherMarStat": ["M,married", "D,union", "S,never married", "W,widowed", "U,unknown"],
        "MotherResIsland": islands,
    }
    rows = "".join(f"{column},{code}\n" for column, own in codes.items() for code in own)
    write(tmp_path, "labels.csv", f"column,label,means\n{rows}")
    write(tmp_path, "life_expectancy.csv", "year,sex,life_expectancy\n2021,female,71.2\n")
    draft = Draft(shared("motu/input"), tmp_path, project=True)
    assert has_all_six_and_claims_no_fall(draft)
    assert "provisional: 2020 to 2024" in draft.text
    assert "the total fertility rate in 2024 would be about 3.3" in draft.text
