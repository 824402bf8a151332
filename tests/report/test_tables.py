"""Each kind of table and figure, on a country whose truth is known. See `tala.py`."""

import re

import numpy as np
import pandas as pd
import pytest
import tala
from drafts import Draft
from support import AGES, EXAMPLE, births, stack, women
from tala import BORN, THOUSANDS

from reportgen.formula.expression import Role
from reportgen.report.model import Table
from reportgen.story.cells import Cell

LIMITS = ["Lower 95% limit", "Upper 95% limit"]


def test_main_indicators():
    heads, *rows = Draft(*tala.years(y2018=3, y2019=2, y2020=1)).table("Main indicators, 2020")
    assert heads == [
        "Indicator",
        "Unit",
        "2020",
        "2019",
        "Change",
        "Test",
        "2018",
        "Change",
        "Test",
    ]
    assert rows[0] == [
        "Number of births",
        "",
        "500",
        "1,000",
        "−500",
        "Lower",
        "1,500",
        "−1,000",
        "Lower",
    ]
    assert [row[:6] for row in rows[1:]] == [
        ["Sex ratio at birth", "boys per 100 girls", "108.3", "108.3", "0.0", "Within chance"],
        ["Crude birth rate", "per 1,000 population", "20.0", "40.0", "−20.0", "Lower"],
        ["General fertility rate", "per 1,000 women", "71.4", "142.9", "−71.4", "Lower"],
        ["Total fertility rate", "children per woman", "2.50", "5.00", "−2.50", "Lower"],
        ["Adolescent birth rate, 15-19", "per 1,000 women", "40.0", "80.0", "−40.0", "Lower"],
        ["Mean age at childbearing", "years", "27.3", "27.3", "0.0", ""],
        ["Gross reproduction rate", "daughters per woman", "1.20", "2.40", "−1.20", "Lower"],
        ["Net reproduction rate", "daughters per woman", "1.08", "2.16", "−1.08", "Lower"],
    ]  # fmt: skip


def test_one_year_has_intervals_in_place_of_changes():
    heads, *rows = Draft(*tala.one_year()).table("Main indicators")
    assert heads[2:] == ["2020", *LIMITS]
    assert rows[4] == ["Total fertility rate", "children per woman", "2.50", "2.29", "2.73"]


def test_a_rise_is_called_higher():
    rows = Draft(*tala.years(y2019=0.5, y2020=1)).table("Main indicators")
    assert rows[5][-3:] == ["1.25", "1.25", "Higher"]


def test_the_workshops_tables():
    draft = Draft(*tala.one_year())
    assert draft.table("Sex ratio at birth") == [
        ["Period (1)", "Girls (2)", "Boys (3)", "Sex ratio at birth (4) = (3) / (2) × 100"],
        ["2020", "240", "260", "108.3"],
    ]
    assert draft.table("Crude birth rate") == [
        ["Period (1)", "Total population (2)", "Number of births (3)", "Crude birth rate (4) = (3) / (2) × 1,000"],
        ["2020", "25,000", "500", "20.0"],
    ]  # fmt: skip
    assert draft.table("Age-specific and total") == [
        ["Age of women (1)", "Female population (2)", "Number of births (3)", "Fertility rate (4) = (3) / (2) × 1,000"],
        *([age, "1,000", str(n), f"{n}.0"] for age, n in zip(AGES, BORN, strict=True)),
        ["Sum of ASFRs", "500.0"],
        ["TFR = (Sum of ASFRs × 5) / 1,000", "2.50"],
    ]  # fmt: skip
    rows = draft.table("Gross reproduction rate")
    assert rows[2] == ["20-24", "1,000", "72", "0.07200"]
    assert rows[-1] == ["GRR = Sum of daughters per woman × 5", "1.20"]
    rows = draft.table("Net reproduction rate")
    assert rows[2] == ["20-24", "0.07200", "4.5000", "0.3240"]
    assert rows[-1] == ["NRR = Σ (4)", "1.08"]


def test_the_workshops_table_stays_simple_and_ends_in_the_figure_that_is_stated():
    born = births([*BORN, 50], [*AGES, "unknown"])
    draft = Draft(born, tala.people(), tala.complete(80))
    heads, first, *_, last = draft.table("Age-specific and total fertility rates, adjusted")
    assert heads[1:3] == ["Female population (2)", "Number of births, spread and adjusted (3)"]
    assert first == ["15-19", "1,000", "55.0", "55.0"]  # 40 × 550 / 500 / 0.8
    assert last == ["TFR, adjusted = (Sum of ASFRs × 5) / 1,000", "3.44"]
    assert "was 3.44 children" in draft.text
    assert draft.table("From registered births to births in the rates")[1] == [
        *("15-19", "40", "44.0", "55.0")
    ]
    assert draft.table("Crude birth rate, adjusted")[1] == ["2020", "25,000", "688", "27.5"]


def test_registered_stands_beside_adjusted():
    draft = Draft(*tala.one_year(), tala.complete(80))
    heads, *rows = draft.table("Figures as registered and as adjusted")
    assert heads == ["Indicator", "Unit", "Registered", "Adjusted", "Note"]
    assert {row[0]: row[2:4] for row in rows} == {
        "Number of births": ["500", "625"],
        "Crude birth rate": ["20.0", "25.0"],
        "General fertility rate": ["71.4", "89.3"],
        "Total fertility rate": ["2.50", "3.13"],
        "Adolescent birth rate, 15-19": ["40.0", "50.0"],
        "Gross reproduction rate": ["1.20", "1.50"],
        "Net reproduction rate": ["1.08", "1.35"],
    }
    main = {row[0]: row[2] for row in draft.table("Main indicators, adjusted")}
    assert (main["Number of births"], main["Total fertility rate"]) == ("625", "3.13")
    heads, *rows = draft.table("Age-specific fertility rates with their intervals, adjusted")
    assert heads == ["Age of women", "Rate", "Note", *LIMITS]
    assert rows[0] == ["15-19", "50.0", "", "35.7", "68.1"]  # 40 (28.6 to 54.5) / 0.8
    assert rows[5] == ["40-44", "10.0", "u", "4.3", "19.7"]  # 8, with Poisson's 3.45 to 15.76


def test_long_series():
    draft = Draft(*tala.years(y2019=2, y2020=1))
    assert draft.series("Births by sex, whole series")[::2] == [
        ["Period", "Births", "Boys", "Girls", "Sex ratio", *LIMITS],
        ["2020", "500", "260", "240", "108.3", "90.9", "129.1"],
    ]
    assert draft.series("Crude birth rate, 2019")[::2] == [
        ["Period", "Rate", *LIMITS],
        ["2020", "20.0", "18.3", "21.8"],
    ]
    assert draft.series("General fertility rate, 2019")[2] == ["2020", "71.4", "65.3", "78.0"]
    assert draft.table("Main measures")[::2] == [
        ["Period", "TFR", *LIMITS, "Mean age", "GRR", "NRR", "CBR", "GFR", "Births"],
        ["2020", "2.50", "2.29", "2.73", "27.3", "1.20", "1.08", "20.0", "71.4", "500"],
    ]
    assert draft.table("Age-specific fertility rates, 2019 to 2020")[:2] == [
        ["Period", *AGES[:6], "Note", AGES[6], "Note"],
        ["2019", *(f"{2 * n}.0" for n in BORN[:6]), "u", "4.0", "u"],
    ]
    assert draft.series("Adolescent birth rate, 15-19")[2] == ["2020", "40.0", "28.6", "54.5"]


def test_long_series_are_adjusted_and_the_registered_ones_follow_if_they_are_longer():
    years = tala.years(y2018=1, y2019=2, y2020=1)
    draft = Draft(*years, tala.complete([100, 50, 80], [2018, 2019, 2020]))
    assert draft.table("Main measures, adjusted")[2][1] == "10.00"
    assert draft.table("Age-specific fertility rates, adjusted, 2018 to")[2][1] == "160.0"
    assert not [title for title in draft.titles() if "Main measures, as registered" in title]

    draft = Draft(*years, tala.complete([50, 80], [2019, 2020]))
    assert [row[1] for row in draft.table("Main measures, adjusted")] == ["TFR", "10.00", "3.13"]
    assert "Table S3. Main measures, as registered, 2018 to 2020" in draft.titles()
    assert draft.table("Main measures, as registered")[::2] == [
        ["Period", "TFR", "GRR", "NRR", "CBR", "GFR", "Births", "Completeness (%)"],
        ["2019", "5.00", "2.40", "2.16", "40.0", "142.9", "1,000", "50.0"],
    ]


def test_a_table_promises_no_measure_that_it_lacks():
    draft = Draft(stack(births(BORN, year=2019), births(BORN)), stack(women(year=2019), women()))
    assert not re.search("CBR|[Cc]rude|GRR", " ".join(draft.in_full().split("\n\n> ")[:1]))


def test_marks_are_shown_and_explained():
    born = stack(
        *(births([n, 0, 0, 0, 0, 0, 0], year=y) for y, n in ((2018, 19), (2019, 20), (2020, 20)))
    )
    draft = Draft(born, stack(women(THOUSANDS, year=2018), women(THOUSANDS * 3)))
    rows = draft.series("Adolescent birth rate, 15-19")
    assert [(*row[:3], row[-1]) for row in rows[1:]] == [
        ("2018", "19.0", "u", ""),
        ("2019", "10.0", "", "(e)"),
        ("2020", "6.7", "", ""),
    ]
    assert draft.notes("Adolescent birth rate, 15-19") == (
        "Adolescent birth rate: per 1,000 women. u: unreliable, as it rests on fewer than 20 births. "
        "(e): estimated. The population is interpolated between two counts. "
        "The limits allow for chance in the births only. "
        "Source: birth registration and population figures."
    )
    gaps = Draft(births([*BORN[:6], np.nan]), women([0, *THOUSANDS[1:]]))
    assert [row[-1] for row in gaps.table("Age-specific and total")[1:8:6]] == ["[z]", "[x]"]
    assert "[x]: not available. [z]: not applicable." in gaps.notes("Age-specific and total")


def test_adjusted_and_registered_meet_in_one_chart():
    years = tala.years(y2018=2, y2019=2, y2020=1)
    draft = Draft(*years, tala.complete([50, 50, 80], [2018, 2019, 2020]))
    assert {
        name: own["2020"] for name, own in draft.figure("Total fertility rate, adj").items()
    } == {
        "TFR": "3.13 (2.86 to 3.41)",
        "Replacement in 2020": "2.28",
    }
    assert draft.description("Total fertility rate, adj").endswith(
        "TFR: 10.00 in 2018, 3.13 in 2020."
    )
    both = draft.figure("Number of births, as registered and as adjusted")
    assert {name: own["2019"] for name, own in both.items()} == {
        "Adjusted": "2,000",
        "Registered": "1,000",
    }
    roles = [{trace.role for trace in own.traces} for own in draft.report.figures]
    assert sum("registered" in own for own in roles) == 1
    curves = draft.figure("Age-specific fertility rates, adjusted")
    assert {name: own["25-29"] for name, own in curves.items()} == {
        "2020": "200.0",
        "2018": "640.0",
    }
    assert draft.figure("Fertility rates by age")["25-29"] == {
        "2018": "640.0",
        "2019": "640.0",
        "2020": "200.0",
    }


def test_births_by_age():
    draft = Draft(births([25, *BORN, 100], ["<15", *AGES, "unknown"]))
    heads, *rows = draft.table("Births by age of mother")
    assert heads == ["Age of mother", "Births", "Share of births (%)"]
    assert rows[:2] == [["Under 15", "25", "4.0"], ["15-19", "40", "6.4"]]
    assert rows[-2:] == [["Not stated", "100", "16.0"], ["All", "625", ""]]
    assert draft.figure("Births by age of mother")["Births"]["20-24"] == "150"


def test_regions():
    draft = Draft(*tala.regions(South=0.5, North=2, Bay=1, Reef=0.5))
    heads, *rows = draft.table("Total fertility rate by region")
    assert heads == ["Region", "Births", "TFR", *LIMITS, "Against the rest"]
    assert [[*row[:3], row[-1]] for row in rows] == [
        ["South", "250", "1.25", "Lower"],
        ["North", "1,000", "5.00", "Higher"],
        ["Bay", "500", "2.50", "Not distinct"],
        ["Reef", "250", "1.25", "Lower"],
        ["All", "2,000", "2.50", ""],
    ]
    assert rows[2][3:5] == ["2.29", "2.73"]
    assert rows[4][3:5] == ["2.39", "2.61"]  # the limits of 2,000 are 1,913.3 and 2,089.6
    dots = draft.figure("Total fertility rate by region, ranked")
    assert list(dots["TFR"]) == ["North", "Bay", "South", "Reef"]
    assert (dots["TFR"]["Bay"], dots["All"]["North"]) == ("2.50 (2.29 to 2.73)", "2.50")
    assert draft.table("Other rates by region")[:3:2] == [
        ["Region", "CBR", "GFR", "Mean age", "GRR"],
        ["North", "40.0", "142.9", "27.3", "2.40"],
    ]
    south = draft.table("Age-specific fertility rates by region")[1]
    assert south[-5:] == ["20.0", "4.0", "u", "1.0", "u"]
    assert draft.table("Age-specific fertility rates by region")[2][:3] == [
        "North",
        "80.0",
        "300.0",
    ]
    assert draft.table("Births by region, 2020")[3] == [
        "Bay",
        "500",
        "25.0",
        "108.3",
        "90.9",
        "129.1",
    ]
    assert draft.table("Births by region and age")[1][:3] == ["South", "20", "75"]


def test_other_sources_and_countries():
    others = pd.DataFrame(
        {"name": ["Niue", "Tonga", "2016 census"], "year": 2016, "tfr": [2.2, 3.5, 3]}
    )
    by_age = pd.DataFrame({"name": "Fiji", "year": 2017, "age": AGES, "asfr": 80})
    draft = Draft(
        *tala.years(y2018=2, y2019=2, y2020=1),
        {"comparisons": others},
        {"comparisons": by_age},
        country="Tala",
    )
    assert draft.table("Total fertility rates from other")[1:] == [
        ["Niue", "2016", "2.20"],
        ["Tonga", "2016", "3.50"],
        ["2016 census", "2016", "3.00"],
        ["Fiji", "2017", "2.80"],
        ["Tala", "2020", "2.50"],
    ]
    dots = draft.figure("Total fertility rate by country")
    assert list(dots["Others"]) == ["Tonga, 2016", "Fiji, 2017", "Niue, 2016"]
    assert dots["Tala, 2020"] == {"Tala, 2020": "2.50"}
    assert draft.figure("Total fertility rate, 2018")["Censuses and surveys"] == {
        "2016 census": "3.00"
    }
    assert draft.notes("Total fertility rates from other").endswith(
        "Source of this report’s figures: birth registration and population figures. "
        "The other figures are those of the countries, censuses or surveys concerned."
    )
    curves = draft.figure("Age-specific fertility rates by country")
    assert {name: own["15-19"] for name, own in curves.items()} == {
        "Tala, 2020": "40.0",
        "Fiji, 2017": "80.0",
    }


def test_fertility_inside_and_outside_marriage():
    draft = Draft(
        stack(
            births([100] * 7, marital_status="married"), births([30] * 7, marital_status="single")
        ),
        stack(
            women([400] * 7, marital_status="married"), women([600] * 7, marital_status="single")
        ),
    )
    heads, first, *_ = draft.table("Fertility inside and outside marriage")
    assert heads[1:4] == [
        "Proportion of women married (2)",
        "Marital fertility rate (3)",
        "Non-marital fertility rate (4)",
    ]
    assert first == ["15-19", "0.400", "250.0", "50.0", "130.0"]
    parts = draft.figure("Parts of the fertility rate")
    assert {name: own["15-19"] for name, own in parts.items()} == {
        "Married women": "100.0",
        "Other women": "30.0",
    }


def test_two_breakdowns_at_once():
    crossed = pd.DataFrame(
        {
            "year": 2020,
            "site": ["Home", "Home", "Clinic", "Clinic"],
            "attendant": ["Midwife", "Doctor"] * 2,
            "births": [90, 10, 150, 250],
        }
    )
    assert Draft(crossed).table("Births by site and attendant") == [
        ["Site", "Midwife", "Doctor", "All"],
        ["Home", "90", "10", "100"],
        ["Clinic", "150", "250", "400"],
        ["All", "240", "260", "500"],
    ]


def test_the_data_used():
    assert Draft(*tala.years(y2019=1, y2020=1)).table("Data given")[1:] == [
        ["Births", "2019 and 2020", "Age and sex"],
        ["Population", "2019 and 2020", "Age and sex"],
        ["Life table", "2020", "Age and sex"],
    ]


def test_a_breakdown_has_its_own_years_among_the_data():
    by_site = pd.DataFrame({"year": 2020, "site": ["Home", "Clinic"], "births": [100, 400]})
    assert Draft(*tala.years(y2019=1, y2020=1), by_site).table("Data given")[1:3] == [
        ["Births", "2019 and 2020", "Age and sex"],
        ["Births", "2020", "Site"],
    ]


def crossed(**labels):
    """Every combination of the labels, with 10, 20, 30… births."""
    rows = pd.MultiIndex.from_product(labels.values(), names=list(labels)).to_frame(index=False)
    return rows.assign(year=2020, births=10 * (rows.index + 1))


def test_a_wide_crossing_is_cut_into_parts_and_the_last_has_the_totals():
    names = [f"{letter}town" for letter in "ABCDEFGHI"]
    draft = Draft(crossed(region=names, place_of_birth=names[:8]), cross="region:place_of_birth")
    first, last = (draft.table(f"Births by region and place of birth, part {n}") for n in (1, 2))
    assert first[:2] == [["Region", *names[:4]], ["Atown", "10", "20", "30", "40"]]
    assert last[:2] == [["Region", *names[4:8], "All"], ["Atown", "50", "60", "70", "80", "360"]]
    assert last[-1][-1] == "26,280"  # 10 × 72 × 73 / 2
    assert "births by region and place of birth are in Table 4 and Table 5." in draft.text


def test_the_longer_of_two_breakdowns_runs_down_the_page():
    given = crossed(site=["Home", "Clinic"], attendant=[f"{letter}nurse" for letter in "ABCDEFGH"])
    heads, first, *_ = Draft(given).table("Births by attendant and site")
    assert (heads, first) == (["Attendant", "Home", "Clinic", "All"], ["Anurse", "10", "90", "100"])


def test_births_by_area_status_and_age():
    labels = {"urban_rural": ["Urban", "Rural"], "marital_status": ["married", "unmarried"]}
    draft = Draft(crossed(**labels, age=["15-29", "30-49", "unknown"]))
    assert draft.table("Births by urban or rural area and mother’s marital status") == [
        ["Area and marital status", "15-29", "30-49", "Not stated"],
        ["Urban: married", "10", "20", "30"],
        ["Urban: unmarried", "40", "50", "60"],
        ["Rural: married", "70", "80", "90"],
        ["Rural: unmarried", "100", "110", "120"],
    ]


def register():
    """100 births in each of two years. In 2020, 10 are registered late, and 5 of them in 2021."""
    born = pd.to_datetime(
        [f"{year}-{1 + i % 10:02}-{1 + i % 27:02}" for year in (2019, 2020) for i in range(100)]
    )
    delay = [5] * 190 + [40] * 5 + [364] * 5
    return pd.DataFrame(
        {
            "id": [f"B{i:04}" for i in range(200)],
            "date_of_birth": born.date,
            "date_of_registration": (born + pd.to_timedelta(delay, "D")).date,
            "age": [20 + i % 7 for i in range(200)],
            "sex": ["Female", "Male"] * 100,
        }
    )


def test_timeliness():
    draft = Draft(register())
    assert (
        "Of the births in 2020 that have been registered so far, 90.0% were registered within 30 days (Table"
        in draft.text
    )
    assert draft.table("Births by timeliness")[1:3] == [
        ["Current", "90", "90.0"],
        ["Late", "10", "10.0"],
    ]
    assert draft.table("Births by year of registration") == [
        ["Year of registration", "Born in 2019", "Born in 2020"],
        ["2019", "100", ""],
        ["2020", "0", "95"],
        ["2021 (part)", "0", "5"],
    ]


def test_months_are_crossed_with_age_only_when_asked():
    assert "by month and age of mother" not in Draft(register()).text
    assert "births by month and age of mother are in" in Draft(register(), cross="month:age").text


def test_open_groups_of_another_source_are_closed_at_15_and_50():
    ages = ["<20", *AGES[1:6], "45+"]
    survey = pd.DataFrame({"name": "2018 survey", "year": 2018, "age": ages, "asfr": 100})
    rows = Draft(*tala.one_year(), survey).table("Total fertility rates from other")
    assert rows[1] == ["2018 survey", "2018", "3.50"]


def test_the_live_checks_hold_for_a_pooled_period_and_where_all_are_married():
    units = [(year, *pair) for year in (2019, 2020) for pair in (("married", 1), ("unmarried", 0))]
    born = stack(*(births(BORN * n, year=y, marital_status=s) for y, s, n in units))
    people = stack(*(women(THOUSANDS * n, year=y, marital_status=s) for y, s, n in units))
    for inputs in ([born, people], tala.years(y2019=1, y2020=1)):
        _, first, *others = Draft(*inputs, pool=2).table("Checks of the calculations")
        assert first[1:4] == ["1,000.0000", "1,000.0000", "Holds"]
        assert {row[3] for row in others} == {"Holds"}


def test_the_two_limits_of_an_interval_are_calculated_in_one_table():
    draft = Draft(*tala.one_year(), tala.complete(80))
    tables = [table for table in draft.exhibits if isinstance(table, Table)]
    limits = [[q for q in table.calculates if q.role is Role.LIMIT] for table in tables]
    pairs = [own for own in limits if own and own[0].scope.in_full]
    assert {len(own) for own in pairs} == {2}
    assert all(one.adjusted == other.adjusted for one, other in pairs)


def test_columns_of_words_and_of_figures_are_told_apart():
    example = Draft(EXAMPLE)
    for table in (own for own in example.exhibits if isinstance(own, Table)):
        for head, *contents in zip(table.heads, *table.rows, strict=True):
            has_figures = any(isinstance(own, Cell) for own in contents)
            assert head.words != has_figures or not any(contents), table.caption


@pytest.mark.parametrize(("first", "floor"), [(1.2, 350), (1.04, 0), (3, 0)])
def test_an_axis_is_said_not_to_start_at_zero_only_where_it_does_not(first, floor):
    """It is cut only to show a change that is beyond chance, and would otherwise look flat."""
    figure = Draft(*tala.years(y2018=first, y2019=1, y2020=0.9 if floor else 1)).report.figures[0]
    assert figure.floor == pytest.approx(floor, abs=50 * bool(floor))
    assert ("does not start at zero" in " ".join(map(str, figure.notes))) == bool(floor)


def test_a_status_that_groups_others_has_no_row():
    statuses = {
        "married": 300,
        "never married": 150,
        "widowed": 20,
        "divorced": 30,
        "unmarried": 200,
    }
    given = pd.DataFrame(
        {"year": 2020, "marital_status": list(statuses), "births": list(statuses.values())}
    )
    draft = Draft(given)
    *rows, total = draft.table("Births by marital status")[1:]
    assert (sum(int(row[1]) for row in rows), total[:2]) == (500, ["All", "500"])
    assert draft.exhibit(Table, "Births by marital status").totalled


def test_the_year_of_registration_has_one_table():
    assert len([title for title in Draft(register()).titles() if "registration" in title]) == 1


@pytest.mark.parametrize(
    ("country", "ours", "theirs"),
    [
        ("Tala", "2016 DHS", "Samoa DHS"),
        ("Samoa", "Samoa DHS", "American Samoa census"),
        ("Niger", "Niger DHS", "Nigeria"),
        ("Guinea", "Guinea, 2016 survey", "Papua New Guinea"),
        ("Viet Nam", "Vietnam MICS", "Laos MICS"),
    ],
)
def test_only_a_survey_of_this_country_is_marked_on_its_trend(country, ours, theirs):
    others = pd.DataFrame({"name": [ours, theirs], "year": 2016, "tfr": [2.9, 4.4]})
    draft = Draft(*tala.years(y2018=1, y2019=1, y2020=1), {"comparisons": others}, country=country)
    assert [*draft.figure("Total fertility rate, 2018")["Censuses and surveys"].values()] == [
        "2.90"
    ]


def test_the_line_of_replacement_does_not_move_with_the_share_of_girls():
    born = stack(
        *(
            tala.born(20, boys=tala.BOYS * n, year=y)
            for y, n in ((2018, 1.1), (2019, 0.9), (2020, 1))
        )
    )
    people = stack(*(tala.people(20, year=year) for year in (2018, 2019, 2020)))
    figure = Draft(born, people, tala.life_table()).figure("Total fertility rate")
    assert {*figure["Replacement in 2020"].values()} == {"2.31"}  # 500 / 240 / 0.9


def test_another_sources_rate_under_15_is_taken_for_five_years():
    survey = pd.DataFrame({"name": "2018 survey", "year": 2018, "age": ["<15", *AGES], "asfr": 100})
    assert Draft(*tala.one_year(), survey).table("Total fertility rates from other")[1][2] == "4.00"
