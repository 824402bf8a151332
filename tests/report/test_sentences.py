"""Each kind of sentence, on a country whose truth is known. See `tala.py`.

The limits of 500 births are 457.1 and 545.8, and those of 240 girls are 210.6 and 272.4.
"""

import numpy as np
import pandas as pd
import pytest
import tala
from drafts import Draft
from support import AGES, births, stack, table, women
from tala import BORN, BOYS, GIRLS, THOUSANDS

EACH_GENERATION = "at which each generation would just replace itself."
LOW_MORTALITY = "the level of about 2.1 at which generations replace themselves"


@pytest.mark.parametrize(
    "said",
    [
        "In 2020, 500 births were registered (Table 1).",
        # Wilson's half-width is 21.98, so the limits are 239.94 / 263.90 and 283.90 / 219.94.
        "For every 100 girls, 108.3 boys were born in 2020 (95% interval: 90.9 to 129.1).",
        "Mothers aged 25-29 had the largest share of births, 32.0%",
        "The crude birth rate was 20.0 births per 1,000 population in 2020 (95% interval: 18.3 to 21.8).",
        "In 2020 the rate was 71.4 births per 1,000 women (95% interval: 65.3 to 78.0).",
        "In 2020 the rate was 2.50 children per woman (95% interval: 2.29 to 2.73).",
        "Fertility was highest at ages 25-29, with 160.0 births per 1,000 women (Figure",
        "The mean age at childbearing was 27.3 years.",  # 13,660 / 500
        "The birth rate among women aged 15-19 was 40.0 per 1,000 in 2020",
        "The gross reproduction rate was 1.20 daughters per woman in 2020.",
        "the net reproduction rate was 1.08. That cannot be told apart from 1,",
        "The mean length of a generation was 27.3 years",  # 6,550 / 240
        "Chance alone could account for its distance from zero.",
        "There were 428.6 children aged 0-4 for every 1,000 women aged 15-49 in 2020.",
        "most of the effect of age structure, was 19.2 in 2020.",  # 500 / 26
        "Coale’s index of overall fertility was 0.201,",  # 500 / 2,488
        "No figure is adjusted for births that were missed.",
        "The births in this report are live births from civil registration.",
        "- In 2020, 500 births were recorded.",
        "- The total fertility rate was 2.50 children per woman.",
        "- Fertility was highest at ages 25-29, with 160.0 births per 1,000 women. The mean age",
        "- The adolescent birth rate was 40.0 per 1,000 women aged 15-19.",
        "- The crude birth rate was 20.0 per 1,000 population.",
        "- For every 100 girls, 108.3 boys were born (95% interval: 90.9 to 129.1).",
        "Example (2020): Boys / Girls × 100 = 260 / 240 × 100 = 108.3.",
        "Example (2020, age 25-29): Number of births / Female population × 1,000 = 160 / 1,000 × 1,000 = 160.0.",
    ],
)
def test_one_year(said):
    assert said in Draft(*tala.one_year()).text


@pytest.mark.parametrize(
    ("times", "said"),
    [
        # The level is 1 / (0.9 × 100 / 205), whatever the fertility.
        (2, f"That is above the 2.28 {EACH_GENERATION}"),
        (0.5, f"That is below the 2.28 {EACH_GENERATION}"),
        (0.95, f"That cannot be told apart from the 2.28 {EACH_GENERATION}"),
        (2, "each generation of women would be larger than the one before"),
        (0.5, "each generation of women would be smaller than the one before"),
        (2, "the population would in the end grow at that pace"),
        (0.5, "the population would in the end shrink at that pace"),
    ],
)
def test_replacement(times, said):
    assert said in Draft(*tala.one_year(times)).text


@pytest.mark.parametrize(
    ("times", "said"), [(1, "is above"), (0.5, "is below"), (0.85, "cannot be told apart from")]
)
def test_replacement_with_no_life_table(times, said):
    text = Draft(tala.born(times), tala.people()).text
    assert text.count(f"That {said} {LOW_MORTALITY}") == 2  # in the highlights, and in the section


@pytest.mark.parametrize(
    ("boys", "size", "said"),
    [
        (1.05, 1, "That is within the usual range of 103 to 106."),
        (1.03, 99, "That is within the usual range of 103 to 106."),
        (1.06, 99, "That is within the usual range of 103 to 106."),
        (1.061, 1, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.029, 1, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.07, 99, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.15, 99, "That is above the usual range of 103 to 106 by more than chance"),
        (0.95, 99, "That is below the usual range of 103 to 106 by more than chance"),
    ],
)
def test_the_sex_ratio_against_the_usual_range(boys, size, said):
    assert said in Draft(tala.born(size, boys=GIRLS * boys)).text


@pytest.mark.parametrize(
    ("first", "before", "said"),
    [
        (3, 2, "That is lower than in 2019 (1,000) and than in 2018 (1,500)."),
        (0.25, 0.5, "That is higher than in 2019 (250) and than in 2018 (125)."),
        (0.5, 2, "That is lower than in 2019 (1,000). The latest figure is higher than in 2018 (250)."),
        (2, 0.5, "That is higher than in 2019 (250). The latest figure is lower than in 2018 (1,000)."),
        (0.96, 1.04, "The differences from 2019 (520) and from 2018 (480) are within what chance"),
        (1, 1.04, "The difference from 2019 (520) is within what chance could explain. The latest figure is the same as in 2018."),
        (2, 1, "That is the same as in 2019. The latest figure is lower than in 2018 (1,000)."),
        # 62 / √1,062 is 1.90, and 66 / √1,066 is 2.02.
        (1.132, 1.124, "2019 (562) is within what chance could explain. The latest figure is lower than in 2018 (566)."),
    ],
)  # fmt: skip
def test_changes(first, before, said):
    assert said in Draft(*tala.years(y2018=first, y2019=before, y2020=1)).section("Births")


def test_each_rate_is_set_against_its_own_past():
    draft = Draft(*tala.years(y2018=3, y2019=2, y2020=1))
    for said in [
        "(95% interval: 18.3 to 21.8). That is lower than in 2019 (40.0) and than in 2018 (60.0).",
        "That is lower than in 2019 (142.9) and than in 2018 (214.3).",
        "It stood at 2.50 in 2020. That is lower than in 2019 (5.00) and than in 2018 (7.50).",
        "That is lower than in 2019 (80.0) and than in 2018 (120.0).",
        "The mean age at childbearing was 27.3 years, as in 2018.",
        "- In 2020, 500 births were recorded. That is lower than in 2019 (1,000).",
        "replace itself. It is lower than in 2018 (7.50).",
        "women aged 15-19. That is lower than in 2018 (120.0).",
        "20.0 per 1,000 population. That is lower than in 2019 (40.0).",
    ]:
        assert said in draft.text
    assert draft.text.count("> The change since 2019 is more than chance.") == 2


def test_no_cause_is_asked_for_a_change_that_may_be_chance():
    assert "more than chance." not in Draft(*tala.years(y2019=1.04, y2020=1)).text


def test_the_mean_age_is_compared_without_a_test():
    born = stack(births(BORN[::-1], year=2019), births(BORN))
    text = Draft(born, stack(women(THOUSANDS, year=2019), women(THOUSANDS))).text
    assert "was 27.3 years, compared with 37.7 in 2019." in text  # 65 less 27.32


def test_an_earlier_year_is_reported_without_the_later_ones():
    draft = Draft(*tala.years(y2018=3, y2019=2, y2020=1), year=2019)
    assert "It stood at 5.00 in 2019. That is lower than in 2018 (7.50)." in draft.text
    assert list(draft.figure("Total fertility rate, 2018 to 2019")["TFR"]) == ["2018", "2019"]


def test_pooled_periods_are_compared_only_where_they_do_not_overlap():
    text = Draft(*tala.years(y2017=3, y2018=3, y2019=1, y2020=1), pool=2).text
    assert "It stood at 2.50 in 2019-2020. That is lower than in 2017-2018 (7.50)." in text
    assert "Each period pools 2 years" in text


def test_adjusted_figures_say_so_and_give_the_registered_one():
    text = Draft(*tala.one_year(), tala.complete(80)).text
    for said in [
        "Registration in 2020 is estimated to be 80.0% complete.",
        "500 births were registered (Table 1). Allowing for incomplete registration, the estimated number is 625.",
        "rate, adjusted for incomplete registration, was 25.0 births per 1,000 population in 2020 (95% interval: 22.9 to 27.3). The interval allows for chance in the births only, and not for error in the estimates. On registered births alone the rate was 20.0.",
        "rate, adjusted for incomplete registration, was 89.3 births per 1,000 women",
        "rate, adjusted for incomplete registration, was 3.13 children per woman (95% interval: 2.86 to 3.41).",
        "On registered births alone the rate was 2.50.",
        "with 200.0 births per 1,000 women after adjustment (Figure",
        "with 200.0 births per 1,000 women after adjustment. The mean",
        "15-19, adjusted for incomplete registration, was 50.0 per 1,000 in 2020",
        "reproduction rate, adjusted for incomplete registration, was 1.50 daughters",
        "the net reproduction rate was 1.35. At these rates, each generation of women would be larger",
        "The steps from the counts are in Table A",
        "The intrinsic rate of natural increase, from adjusted births, was 11.",  # ln 1.35 / 27.3
        "The rates are adjusted for the completeness of registration.",
        "- The total fertility rate, adjusted for incomplete registration, was 3.13 children",
        "- The adolescent birth rate, adjusted for incomplete registration, was 50.0",
        "- The crude birth rate, adjusted for incomplete registration, was 25.0",
    ]:
        assert said in text
    assert "No figure is adjusted" not in text


def test_completeness_of_an_earlier_year_does_not_adjust_this_one():
    text = Draft(*tala.years(y2019=1, y2020=1), tala.complete(80, 2019)).text
    assert "In 2020 the rate was 2.50 children" in text
    assert "with 160.0 births per 1,000 women (Figure" in text


@pytest.mark.parametrize(("count", "unreliable"), [(19, True), (20, False)])
def test_few_births_are_unreliable(count, unreliable):
    text = Draft(births([count, 0, 0, 0, 0, 0, 0]), tala.people()).text
    assert text.count("The figure rests on fewer than 20 births") == (3 if unreliable else 0)
    assert ("The rate rests on fewer than 20 births" in text) == unreliable


def test_one_birth():
    text = Draft(births([0, 1, 0, 0, 0, 0, 0]), tala.people()).text
    assert "In 2020, 1 birth was registered" in text
    assert "the rate was 0.01 children per woman. The figure rests on" in text  # and no interval


def test_ties_are_all_named_and_a_flat_curve_has_no_peak():
    text = Draft(births([10, 90, 90, 50, 10, 0, 0]), women(THOUSANDS)).text
    assert "Mothers aged 20-24 and 25-29 had the largest share of births, 36.0% each" in text
    assert "Fertility was highest at ages 20-24 and 25-29, with 90.0 births" in text
    flat = Draft(births([50] * 7), women(THOUSANDS)).text
    assert "highest" not in flat.split("Live births in the period")[0]
    assert "The births at each age of mother are in" in flat


def test_a_missing_rate_leaves_no_total_and_no_peak():
    text = Draft(births([*BORN[:6], np.nan]), women(THOUSANDS)).text
    assert "There is no total fertility rate, because not every age group has a rate." in text
    assert "Fertility was highest" not in text


def test_girls_under_15():
    text = Draft(births([5, *BORN], ["<15", *AGES]), tala.people()).text
    assert "15-19 was 40.0 per 1,000" in text
    assert (
        "Among girls aged 10-14 the rate was 4.0 per 1,000, a figure that rests on too few" in text
    )


def test_unknowns_are_counted():
    by_age = births([*BORN, 30], [*AGES, "unknown"])
    by_sex = pd.DataFrame({"year": 2020, "sex": ["F", "M", "unknown"], "births": [260, 269, 1]})
    said = "In 2020, the mother’s age was not stated for 30 births and the child’s sex for 1."
    assert said in Draft(by_age, by_sex).text
    assert "In 2020, the child’s sex was not stated for 1 birth." in Draft(by_sex).text


def test_regions_are_ranked_and_tested():
    text = Draft(*tala.regions(North=2, Bay=1.2, South=0.5, Reef=0.8, Peak=1.5)).text
    assert "in 2020 ranged from 1.25 children per woman (South) to 5.00 (North); see" in text
    assert "higher than in the rest for North and Peak, and lower for South and Reef." in text


@pytest.mark.parametrize(
    ("times", "said"),
    [
        ((1, 1.04, 0.96), "None differs from the rest by more than chance could explain."),
        ((1, 1, 1), "was 2.50 children per woman wherever it could be calculated by region"),
        ((1.16, 1, 1), "the rate was higher than in the rest for North."),
        ((0.86, 1, 1), "the rate was lower than in the rest for North."),
    ],
)
def test_regions_that_differ_little(times, said):
    assert (
        said in Draft(*tala.regions(**dict(zip(("North", "Bay", "Reef"), times, strict=True)))).text
    )


def test_regions_are_adjusted_only_by_their_own_completeness():
    inputs = tala.regions(North=2, South=1)
    text = Draft(*inputs, tala.complete(80)).text
    assert "(South) to 5.00 (North)" in text
    assert "These rates use births as registered" in text
    text = Draft(*inputs, tala.complete([100, 40], [2020] * 2, region=["North", "South"])).text
    assert (
        "registration, in 2020 ranged from 5.00 children per woman (North) to 6.25 (South)" in text
    )
    assert "These rates use births as registered" not in text


def by(name, **counts):
    return pd.DataFrame({"year": 2020, name: list(counts), "births": list(counts.values())})


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (by("site", Home=100, Clinic=300, unknown=600), "The largest share, 30.0%, was in the category “Clinic”."),
        (by("site", Home=400, Boat=200, Clinic=400), "40.0% each, was in the categories “Home” and “Clinic”."),
        (by("birth_weight", **{"Under 2500": 30, "2500+": 370, "unknown": 100}), "stated weight in 2020, 7.5% were under 2,500 grams."),
        (by("gestation", **{"28-36": 50, "37-41": 350, "unknown": 100}), "stated gestation in 2020, 12.5% were preterm"),
        (by("timeliness", Current=300, Late=150, Delayed=50), "60.0% were registered within 30 days"),
    ],
)  # fmt: skip
def test_births_by_category(given, said):
    assert said in Draft(given).text


def test_other_countries_range_from_least_to_most():
    others = pd.DataFrame(
        {"name": ["Tonga", "Niue", "Fiji", "2016 census"], "year": 2016, "tfr": [3.5, 2.2, 2.7, 9]}
    )
    text = Draft(*tala.one_year(), {"comparisons": others}, country="Tala").text
    assert "ranges from 2.20 (Niue, 2016) to 3.50 (Tonga, 2016)." in text


def married():
    wives = np.array([100, 500, 800, 900, 900, 900, 900])
    inside = np.array([10, 100, 140, 100, 40, 8, 2])
    return [
        stack(
            births(inside, marital_status="married"), births(BORN - inside, marital_status="single")
        ),
        stack(women(wives, marital_status="married"), women(1000 - wives, marital_status="single")),
    ]


def test_marriage():
    text = Draft(*married()).text
    assert "There were 80.0 births per 1,000 married women aged 15-49 in 2020." in text  # 400 / 5
    assert "marriage of women was 22.2 years in 2020." in text  # (15 + 5 × 2.0 − 50 × 0.1) / 0.9
    assert "marital fertility stood at 0.231." in text  # 400 / 1,729
    assert "if all women were married, was 0.695." in text  # 1,729 / 2,488


def test_children_ever_born():
    text = Draft(
        *tala.one_year(), table("children_ever_born", [100, 700, 1500, 2200, 2600, 2800, 2900])
    ).text
    assert "in 2020 had had 2.90 children on average." in text
    # F is 0.5449, 1.3655 and 2.0285 at 20-34, so that the mean P/F is 1.156.
    assert (
        "a total fertility rate of 2.89 in 2020, against 2.50 from the births as recorded." in text
    )


def test_the_strongest_determinant_has_the_lowest_index():
    def said(months):
        survey = {"contraceptive_prevalence": 50, "contraceptive_effectiveness": 90}
        given = pd.DataFrame([{"year": 2020, **survey, "infecundability_months": months}])
        return Draft(*tala.one_year(), given).text

    assert "The lowest was that for contraception, at 0.514." in said(6.5)  # 1 − 1.08 × 0.45
    assert "The lowest was that for postpartum infecundability, at 0.500." in said(21.5)


def test_records_left_out_of_a_register():
    rows = pd.DataFrame(
        {
            "id": [f"B{i:04}" for i in range(200)],
            "date_of_birth": [*pd.date_range("2019-01-01", "2020-12-31", 200).date],
            "age": [20 + i % 17 for i in range(200)],
            "sex": ["Female", "Male"] * 100,
            "outcome": ["stillbirth" if i in (3, 50, 150) else "live" for i in range(200)],
        }
    )
    text = Draft(rows).text
    assert "Of the 200 records in the register, 3 were left out:" in text
    assert "- Stillbirths: 3, of which 1 in 2020." in text
    assert "No record in the register was left out." in Draft(rows.drop(columns="outcome")).text


def test_what_to_add():
    text = Draft(births(BOYS + GIRLS), women(THOUSANDS)).text
    assert "> - CBR needs the total population." in text
    assert "> - Sex ratio at birth needs births by sex." in text


def test_the_highlights_look_back_to_the_first_year():
    for times in ({"y2019": 2}, {"y2018": 2, "y2019": 1}):
        then = min(times)[1:]
        text = Draft(*tala.years(**times, y2020=1)).section("Main indicators")
        assert f"It is lower than in {then} (5.00)." in text
        assert f"per 1,000 women aged 15-19. That is lower than in {then} (80.0)." in text


def test_a_peak_is_named_however_many_tie_for_the_lowest():
    text = Draft(births([10, 10, 90, 10, 10, 10, 10]), women(THOUSANDS)).text
    assert "Fertility was highest at ages 25-29, with 90.0 births" in text


def test_records_left_out_by_their_label():
    rows = pd.DataFrame(
        {
            "id": [f"B{i:04}" for i in range(200)],
            "date_of_birth": [*pd.date_range("2019-01-01", "2020-12-31", 200).date],
            "age": [20 + i % 17 for i in range(200)],
            "region": ["Abroad"] * 4 + ["North", "South"] * 98,
        }
    )
    labels = pd.DataFrame({"column": ["region"], "label": ["Abroad"], "means": ["exclude"]})
    said = "- Records in which “region” is “Abroad”: 4, of which none in 2020."
    assert said in Draft(rows, labels).text


def test_four_that_tie_for_the_top_are_no_peak():
    assert "highest at" not in Draft(births([10, 90, 90, 90, 90, 5, 1]), women(THOUSANDS)).text


def test_one_ratio_is_enough_for_a_paragraph():
    assert "There were 428.6 children aged 0-4" in Draft(tala.people()).text


def test_no_direction_is_claimed_for_growth_that_was_not_tested():
    text = Draft(
        births([1, 1, 1, 1, 0, 0, 0], sex="female"), women([2] * 7), tala.life_table()
    ).text
    assert "The intrinsic rate of natural increase was" in text
    assert "at that pace" not in text
