"""Which table, year and age groups a figure is taken from. Expected values are worked by hand."""

import pandas as pd
import pytest
from support import AGES, births, measures, row, stack, table, value, women

from reportgen.base.ages import OPEN
from reportgen.calculate.inputs.life_table import life_table
from reportgen.job import Job
from reportgen.story.cells import Cell

FLAT, HUNDREDS = [1000] * 7, [100] * 7


def has(found, measure, **labels):
    rows = found[found.measure == measure].dropna(subset="value")
    return bool(rows[rows.period == str(labels["period"])].size if labels else rows.size)


def test_women_of_unknown_sex_are_spread_in_proportion():
    people = stack(*(women([n] * 7, sex=s) for s, n in (("F", 600), ("M", 300), ("unknown", 90))))
    assert value(measures(births([66] * 7), people), "asfr", "20-24") == pytest.approx(100)


def test_a_year_is_not_filled_from_a_longer_period_that_starts_with_it():
    by_sex = pd.DataFrame({"year": "2020-2022", "sex": ["F", "M"], "births": [1000, 1100]})
    found = measures(births(HUNDREDS), by_sex)
    assert value(found, "sex_ratio", period="2020-2022") == pytest.approx(110)
    assert not has(found, "sex_ratio", period=2020)


def test_a_lone_count_serves_its_own_year_and_no_other():
    born = pd.DataFrame({"year": [2019, 2020, 2021], "births": 200})
    people = pd.DataFrame({"year": [2020], "population": [10_000]})
    for date in ("start", "end"):
        found = measures(born, people, population_date=date)
        assert [has(found, "cbr", period=year) for year in born.year] == [False, True, False]
        assert "not counted in the middle of the period" in row(found, "cbr", period=2020).note


def test_the_table_with_the_finer_ages_and_no_gap_is_taken():
    wide = births([200, 200, 300], ["15-24", "25-34", "35-49"], region="All the islands")
    assert value(measures(wide, births(HUNDREDS), women(FLAT)), "asfr", "15-19") == 100
    gappy = births([None, *[100] * 6], region="All the islands")
    by_sex = stack(births([40] * 7, sex="F"), births([60] * 7, sex="M"))
    assert value(measures(gappy, by_sex, women(FLAT)), "tfr") == pytest.approx(3.5)


def test_a_survey_serves_the_period_that_it_falls_in():
    born = stack(*(births(HUNDREDS, year=year) for year in range(2017, 2021)))
    survey = pd.DataFrame({"year": [2018], "infecundability_months": [6.5]})
    found = measures(born, survey, pool=3)
    assert value(found, "bongaarts_ci", period="2018-2020") == pytest.approx(0.8)
    spanning = measures(born, survey.assign(year="2018-2019"))
    served = [has(spanning, "bongaarts_ci", period=year) for year in range(2017, 2021)]
    assert served == [False, True, True, False]


def test_what_to_add_names_a_determinant_once_others_are_given():
    def advice(*more):
        return " ".join(map(str, Job([births(HUNDREDS), women(FLAT), *more], {}).report.to_add))

    survey = pd.DataFrame({"year": [2020], "infecundability_months": [6]})
    assert "the proximate determinants" in advice()
    assert "the determinant contraceptive_prevalence" in advice(survey)


@pytest.mark.parametrize(
    ("years", "settings", "reported"),
    [
        (["2018/19", "2019/20"], {"year": "2019"}, "2018/19"),
        (["2018/19", "2019/20"], {"year": "2019/20"}, "2019/20"),
        ([2016, 2017, 2018, 2019], {"year": "2018", "pool": 2}, "2017-2018"),
        ([2017, 2018, 2019], {}, "2019"),
    ],
)
def test_a_year_names_the_period_that_ends_with_it(years, settings, reported):
    job = Job([pd.DataFrame({"year": years, "births": 500})], settings)
    assert job.results.reported.label == reported


def test_the_latest_year_with_rates_is_reported():
    born = stack(births(HUNDREDS), births(HUNDREDS, year=2021))
    assert Job([born, women(FLAT)], {}).results.reported.label == "2020"


def test_a_region_with_no_life_table_takes_the_whole_ones_and_says_so():
    def each(make):
        return stack(*(make(region=name) for name in ("North", "South")))

    found = measures(
        each(lambda **labels: births(HUNDREDS, **labels)),
        each(lambda **labels: women(FLAT, **labels)),
        table("nLx", [400_000] * 7, region="North"),
        table("nLx", [450_000] * 7),
        sex_ratio=100,
    )
    north, south = (row(found, "nrr", category=name) for name in ("North", "South"))
    assert (north.value, south.value) == pytest.approx((7 * 0.05 * 4, 7 * 0.05 * 4.5))
    assert ["whole population" in own.note for own in (north, south)] == [False, True]


def test_a_life_table_in_wider_groups_is_shared_evenly():
    lived = table("nLx", [960_000, 940_000, 920_000, 900_000], ["10-19", "20-29", "30-39", "40-49"])
    found = measures(births(HUNDREDS), women(FLAT), lived, sex_ratio=100)
    assert value(found, "nrr") == pytest.approx(0.05 * (4.8 + 9.4 + 9.2 + 9.0))


@pytest.mark.parametrize(("kind", "has_momentum"), [("nmx", True), ("nqx", False)])
def test_only_a_rate_closes_the_open_group_of_a_life_table(kind, has_momentum):
    ages = ["0", "1-4", "5-9", "10-14", *AGES, "50+"]
    risks = table(kind, [0.02, 0.002, *[0.001] * 9, 0.04 if kind == "nmx" else 1], ages)
    people = women([200, 800, *[1000] * 9, 4000], ages)
    found = measures(births(HUNDREDS), people, risks, sex_ratio=105)
    assert (has(found, "nrr"), has(found, "momentum")) == (True, has_momentum)


def test_unequal_groups_are_weighted_by_their_widths():
    ages = ["15-19", "20-29", "30-49"]
    found = measures(births([50, 300, 100], ages), women([1000, 2000, 4000], ages))
    assert value(found, "tfr") == pytest.approx(0.25 + 1.5 + 0.5)
    assert value(found, "mean_age") == pytest.approx((0.25 * 17.5 + 1.5 * 25 + 0.5 * 40) / 2.25)


def test_births_are_listed_in_one_group_below_15_and_one_from_50():
    ages = [str(age) for age in range(12, 54)]
    found = measures(births([1] * len(ages), ages), age_width=1)
    listed = found[(found.measure == "births") & (found.age != "")]
    assert (listed.value.iloc[0], listed.value.iloc[-1], len(listed)) == (3, 4, 37)


def test_completed_fertility_is_taken_at_50_54_where_that_is_given():
    ages, children = [*AGES, "50-54"], [100, 900, 1800, 2500, 3000, 3200, 3300, 3600]
    for size, expected in ((7, 3.3), (8, 3.6)):
        given = table("children_ever_born", children[:size], ages[:size])
        found = measures(given, women([1000] * size, ages[:size]))
        assert value(found, "completed_fertility") == pytest.approx(expected)


def test_the_standard_of_the_nearest_year_is_taken():
    standards = stack(
        *(table("standard_rate", [rate] * 7, year=y) for y, rate in ((2000, 0.5), (2018, 0.4)))
    )
    found = measures(births(HUNDREDS), women(FLAT), standards)
    assert value(found, "princeton_if") == pytest.approx(0.25)


def test_a_region_with_no_birth_of_known_status_takes_the_whole_populations_share():
    counts = {("North", "married"): 60, ("North", "unmarried"): 20, ("South", "unknown"): 40}
    statuses, regions = ("married", "unmarried", "unknown"), ("North", "South")
    born = [
        births([counts.get((r, s), 0)] * 7, region=r, marital_status=s)
        for r in regions
        for s in statuses
    ]
    people = [women([500] * 7, region=r, marital_status=s) for r in regions for s in statuses[:2]]
    found = measures(stack(*born), stack(*people))
    assert value(found, "asmfr", "20-24", "South") == pytest.approx(40 * 0.75 / 500 * 1000)


def test_the_open_group_of_a_life_table_is_not_shared_among_ages():
    lived = table("nLx", [*[480_000] * 6, 2_900_000], [*AGES[:6], "45+"])
    assert not has(measures(births(HUNDREDS), women(FLAT), lived, sex_ratio=105), "nrr")


def test_each_period_has_its_own_caveats():
    years = (2018, 2019, 2020)
    born = stack(*(births(HUNDREDS, year=year) for year in years))
    people = stack(women(FLAT, year=2018), women(FLAT))
    found = measures(born, people, table("nLx", [450_000] * 7), sex_ratio=105)
    notes = [row(found, "nrr", period=year).note for year in years]
    assert [("interpolated" in n, "that of 2020" in n, "105 is assumed" in n) for n in notes] == [
        (False, True, True),
        (True, True, True),
        (False, False, True),
    ]


def test_a_year_within_a_span_of_births_is_not_listed_as_missing():
    born = pd.DataFrame({"year": ["2018/19", "2019/20"], "births": 300})
    people = pd.DataFrame({"year": [2018, 2019, 2020, 2022], "population": 10_000})
    found = measures(born, people)
    assert set(found[found.measure == "cbr"].period) == {"2018/19", "2019/20", "2022"}


def test_completeness_of_some_regions_does_not_adjust_the_whole():
    born = pd.DataFrame({"year": 2020, "region": ["North", "South"], "births": [300, 200]})
    complete = pd.DataFrame({"year": [2020], "region": ["North"], "completeness": [75]})
    job = Job([born, complete], {})
    assert value(job.measures(), "births_adjusted", category="North") == 400
    assert row(job.measures(), "births_adjusted").flag == "x"
    earlier = Job([born, pd.DataFrame({"year": [2019], "completeness": [75]})], {})
    assert "for all the births" in " ".join(map(str, earlier.report.to_add))


def life_table_of(*tables):
    results = Job([births(HUNDREDS), women(FLAT), *tables], {"sex_ratio": 100}).results
    return life_table(results.in_full(results.reported), OPEN)


@pytest.mark.parametrize(
    ("ages", "radix"), [(range(0, 55, 5), 5000), (range(15, 55, 5), 10_000)], ids=["0", "15"]
)
def test_the_radix_of_survivors_is_l0_or_else_a_power_of_ten(ages, radix):
    found = life_table_of(table("lx", [5000 - 10 * i for i in range(len(ages))], list(ages)))
    assert Cell(found.radix).number == radix
    assert Cell(found.years_lived).number == 5 * (5000 + 4990) / 2
    assert not found.complete


def test_years_lived_take_their_radix_from_the_survivors_beside_them():
    ages = list(range(0, 55, 5))
    given = table("nLx", [24_000 - 50 * i for i in range(11)], ages)
    found = life_table_of(given.assign(lx=[5000 - 20 * i for i in range(11)]))
    assert Cell(found.radix).number == 5000


@pytest.mark.parametrize(
    ("kind", "code"), [("nmx", "step.death_rate"), ("nqx", "step.probability_of_dying")]
)
def test_a_table_of_rates_starts_from_100000_and_names_what_was_given(kind, code):
    found = life_table_of(table(kind, [0.002] * 11, list(range(0, 55, 5))))
    assert found.radix == 100_000
    assert [step.key.code for step in found.years_lived.steps if step.is_given] == [code]


def test_unknown_status_is_spread_by_age_where_it_can_be_and_else_overall():
    people = stack(*(women([500] * 7, marital_status=s) for s in ("married", "unmarried")))
    counts = {"married": [10, *[50] * 6], "unmarried": [30, *[0] * 6], "unknown": [40, *[0] * 6]}
    by_age = stack(*(births(own, marital_status=status) for status, own in counts.items()))
    assert value(measures(by_age, people), "gmfr") == pytest.approx((310 + 10) / 3.5)
    overall = pd.DataFrame({"year": 2020, "marital_status": list(counts), "births": [310, 30, 40]})
    assert value(measures(overall, people), "gmfr") == pytest.approx(380 * 310 / 340 / 3.5)


def test_a_table_with_no_low_band_gives_no_share_of_low_weights():
    bands = pd.DataFrame(
        {"year": 2020, "birth_weight": ["2500-2999", "3000-3499"], "births": [40, 90]}
    )
    assert not has(measures(bands), "low_birth_weight")


def test_children_of_a_wide_last_group_are_not_completed_fertility():
    ages = [*AGES[:5], "40-49"]
    given = table("children_ever_born", [100, 900, 1800, 2500, 3000, 6400], ages)
    found = measures(given, women([*[1000] * 5, 2000], ages))
    assert (value(found, "mean_parity", "40-49"), has(found, "completed_fertility")) == (3.2, False)


def test_the_pf_method_states_its_assumption():
    given = table("children_ever_born", range(200, 3700, 500))
    assert "steady" in row(measures(births(HUNDREDS), women(FLAT), given), "tfr_pf").note


def test_a_span_that_is_given_whole_is_pooled_beside_the_years():
    born = pd.DataFrame({"year": ["2010-2011", 2019, 2020], "births": [900, 500, 520]})
    found = measures(born, pool=2)
    assert dict(zip(found.period, found.value, strict=True)) == {
        "2010-2011": 900,
        "2019-2020": 1020,
    }


def test_ages_that_do_not_start_at_a_multiple_of_five():
    single = [str(age) for age in range(13, 48)]
    found = measures(births([10] * 35, single), women([1000] * 35, single), ages="13-47")
    assert list(found[found.measure == "asfr"].age) == ["13-14", *AGES[:6], "45-47"]
    assert value(found, "tfr") == pytest.approx(0.35)


def test_a_group_that_is_left_out_is_a_gap_of_its_own():
    kept = [AGES[0], *AGES[3:]]
    found = measures(births([100] * 5, kept), women(FLAT))
    assert [row(found, "asfr", age).flag for age in AGES] == ["", "x", "x", "", "", "", ""]


def test_a_blank_makes_the_population_missing_and_not_unknown():
    ages = ["0-14", *AGES, "50+"]
    people = table("population", [9000, None, *[2000] * 6, 4000], ages)
    assert row(measures(births(HUNDREDS), people), "cbr").flag == "x"


def test_births_are_listed_by_age_as_far_as_the_wider_of_the_setting_and_49():
    ages = [*AGES, "50-54", "55-59"]
    for setting, last in (("15-44", "50+"), ("15-54", "55+")):
        found = measures(births([5] * 9, ages), ages=setting)
        assert list(found[found.measure == "births"].age)[-1] == last


def test_an_age_with_no_known_status_takes_its_own_regions_share():
    counts = {
        "North": {
            "married": [0, *[10] * 6],
            "unmarried": [0, *[30] * 6],
            "unknown": [40, *[0] * 6],
        },
        "South": {"married": [90] * 7, "unmarried": [10] * 7, "unknown": [0] * 7},
    }
    born = [
        births(n, region=r, marital_status=s) for r, own in counts.items() for s, n in own.items()
    ]
    people = [
        women([500] * 7, region=r, marital_status=s)
        for r in counts
        for s in ("married", "unmarried")
    ]
    found = measures(stack(*born), stack(*people))
    assert value(found, "asmfr", "15-19", "North") == pytest.approx(40 * 0.25 / 500 * 1000)


def test_a_span_is_taken_whole_though_its_first_year_is_given_too():
    born = pd.DataFrame({"year": ["2019-2020", 2019], "births": [1020, 500]})
    assert value(measures(born), "births", period="2019-2020") == 1020


def test_those_who_die_in_the_open_group_have_no_years_lived_of_their_own():
    ages = [f"{age}-{age + 4}" for age in range(0, 50, 5)]
    steps = life_table_of(table("nmx", [0.002] * 11, [*ages, "50+"])).years_lived.steps
    (a,) = [step for step in steps if step.key.code == "step.lived_by_those_who_die"]
    assert [str(Cell(a, 0, i)) for i in (9, 10)] == ["2.500", "[z]"]
