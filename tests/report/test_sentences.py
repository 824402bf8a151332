"""Each kind of sentence, on a country whose truth is known. See `tala.py`.

The limits of 500 births are 457.1 and 545.8, and those of 240 girls are 210.6 and 272.4.
"""

import re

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
        "There were 500 registered births in 2020.",
        # Wilson's half-width is 21.98, so the limits are 239.94 / 263.90 and 283.90 / 219.94.
        "For every 100 girls, 108.3 boys were born in 2020 (95% interval: 90.9 to 129.1).",
        "Mothers aged 20-29 had the largest share of the births in 2020, 62.0%",
        "The crude birth rate was 20.0 births per 1,000 population in 2020 (95% interval: 18.3 to 21.8).",
        "was 71.4 births per 1,000 women aged 15-49 in 2020 (95% interval: 65.3 to 78.0).",
        "rate was 2.50 children per woman in 2020 (95% interval: 2.29 to 2.73).",
        "Women aged 20-29 had the highest rates in 2020, with between 150.0 and 160.0 births",
        "The mean age at childbearing was 27.3 years in 2020.",  # 13,660 / 500
        "The adolescent birth rate was 40.0 per 1,000 women aged 15-19 in 2020",
        "The gross reproduction rate was 1.20 daughters per woman in 2020.",
        "The net reproduction rate was 1.08 daughters per woman in 2020 (95% interval: 0.95 to 1.23).",
        "## The net reproduction rate in 2020 could not be told apart from replacement",
        "The mean length of a generation was 27.3 years",  # 6,550 / 240
        "Chance alone could account for its distance from zero.",
        "There were 428.6 children aged 0-4 for every 1,000 women aged 15-49 in 2020.",
        "most of the effect of age structure, was 19.2 in 2020.",  # 500 / 26
        "Coale’s index of overall fertility was 0.201 in 2020,",  # 500 / 2,488
        "No figure is adjusted for births that were missed.",
        "The births in this report are live births from civil registration.",
        "Example (2020): Boys / Girls × 100 = 260 / 240 × 100 = 108.3.",
        "Example (2020, age 25-29): Number of births / Female population × 1,000 = 160 / 1,000 × 1,000 = 160.0.",
    ],
)
def test_one_year(said):
    assert said in Draft(*tala.one_year(), sections="all").text


@pytest.mark.parametrize(
    ("times", "said"),
    [
        # The level is 1 / (0.9 × 100 / 205), whatever the fertility.
        (2, f"was above the 2.28 {EACH_GENERATION}"),
        (0.5, f"was below the 2.28 {EACH_GENERATION}"),
        (0.95, f"could not be told apart from the 2.28 {EACH_GENERATION}"),
        (2, "each generation would be larger than the last"),
        (0.5, "each generation would be smaller than the last"),
        (2, "the population would in the end grow at that pace"),
        (0.5, "the population would in the end shrink at that pace"),
    ],
)
def test_replacement(times, said):
    assert said in Draft(*tala.one_year(times), sections="+other-measures").text


@pytest.mark.parametrize(
    ("times", "said"),
    [
        (1, "was above"),
        (0.5, "was below"),
        (0.88, "could not be told apart from"),
        (0.844, "was close to"),  # 2.11
    ],
)
def test_replacement_with_no_life_table(times, said):
    assert (
        f"Fertility in 2020 {said} {LOW_MORTALITY}" in Draft(tala.born(times), tala.people()).text
    )


def test_a_large_country_at_2_11_is_not_above_about_2_1():
    text = Draft(tala.born(0.844 * 10_000), tala.people(10_000)).text
    assert f"was close to {LOW_MORTALITY}" in text
    assert "2.11 children per woman in 2020. " in text  # and no interval of "2.11 to 2.11"
    assert "2.11 to 2.11" not in text


@pytest.mark.parametrize(
    ("boys", "size", "said"),
    [
        (1.05, 1, "The sex ratio at birth was in the usual range"),
        (1.03, 99, "The sex ratio at birth was in the usual range"),
        (1.06, 99, "The sex ratio at birth was in the usual range"),
        (1.061, 1, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.029, 1, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.07, 99, "The usual range is 103 to 106, and chance could explain the difference."),
        (1.15, 99, "That is above the usual 103 to 106 by more than chance"),
        (0.95, 99, "That is below the usual 103 to 106 by more than chance"),
    ],
)
def test_the_sex_ratio_against_the_usual_range(boys, size, said):
    assert said in Draft(tala.born(size, boys=GIRLS * boys)).text


@pytest.mark.parametrize(
    ("first", "before", "said"),
    [
        (3, 2, "That is down from 1,500 in 2018 and from 1,000 in 2019."),
        (0.25, 0.5, "That is up from 125 in 2018 and from 250 in 2019."),
        (0.5, 2, "That is up from 250 in 2018, but down from a peak of 1,000 in 2019."),
        (2, 0.5, "That is down from 1,000 in 2018, but up from a low of 250 in 2019."),
        (0.96, 1.04, "The differences from 480 in 2018 and from 520 in 2019 could be chance."),
        (1, 1.04, "That is little changed from 500 in 2018. The difference from 520 in 2019 could be chance."),
        (2, 1, "That is down from 1,000 in 2018, and little changed from 500 in 2019."),
        # 62 / √1,062 is 1.90, and 66 / √1,066 is 2.02.
        (1.132, 1.124, "That is down from 566 in 2018. The difference from 562 in 2019 could be chance."),
    ],
)  # fmt: skip
def test_changes(first, before, said):
    assert said in Draft(*tala.years(y2018=first, y2019=before, y2020=1)).section("Births")


def test_each_rate_is_set_against_its_own_past():
    text = Draft(*tala.years(y2018=3, y2019=2, y2020=1)).text
    for said in [
        "(95% interval: 18.3 to 21.8). That is down from 60.0 in 2018 and from 40.0 in 2019.",
        "2.50 children per woman in 2020. That is down from 7.50 in 2018 and from 5.00 in 2019.",
        "That is down from 120.0 in 2018 and from 80.0 in 2019.",
        "There were 500 registered births in 2020. That is down from 1,500 in 2018",
        "> Fertility fell between 2018 and 2020 by more than chance",
        "Women may well be having fewer children",
    ]:
        assert said in text


def test_no_cause_is_asked_for_a_change_that_may_be_chance():
    assert "gives no reasons" not in Draft(*tala.years(y2019=1.04, y2020=1)).text


def test_the_mean_age_has_moved_only_if_chance_cannot_explain_it():
    def said(before):
        born = stack(births(before, year=2019), births(BORN))
        return Draft(born, stack(women(THOUSANDS, year=2019), women(THOUSANDS))).text

    assert "was 27.3 years in 2020. That is down from 37.7 in 2019." in said(
        BORN[::-1]
    )  # 65 − 27.32
    assert "## Women are having their children earlier than in 2019" in said(BORN[::-1])
    # 20 births moved by ten years is 0.4, and the standard error of the difference is 0.37.
    assert "having their children e" not in said(BORN + [0, -20, 0, 20, 0, 0, 0])


def test_an_earlier_year_is_reported_without_the_later_ones():
    draft = Draft(*tala.years(y2017=3, y2018=3, y2019=2, y2020=1), year=2019)
    assert "5.00 children per woman in 2019. That is down from 7.50 in 2017 and" in draft.text
    assert list(draft.figure("Total fertility rate, 2017")["TFR"]) == ["2017", "2018", "2019"]


def test_pooled_periods_are_compared_and_drawn_only_where_they_do_not_overlap():
    draft = Draft(*tala.years(y2015=3, y2016=3, y2017=3, y2018=3, y2019=1, y2020=1), pool=2)
    assert "That is down from 7.50 in 2015-2016 and from 7.50 in 2017-2018." in draft.text
    assert "1,000 registered births in 2019-2020 (500.0 a year on average)." in draft.text
    assert "Each period pools 2 years" in draft.text
    assert [*draft.figure("Total fertility rate,")["TFR"]] == [
        "2015-2016",
        "2017-2018",
        "2019-2020",
    ]
    assert "should not be compared" in draft.notes("Main measures")


def test_an_adjusted_draft_says_so_once_and_states_no_registered_rate():
    text = Draft(*tala.one_year(), tala.complete(80), sections="+other-measures").text
    for said in [
        "Registration in 2020 is estimated to be 80.0% complete.",
        "There were an estimated 625 births in 2020.",
        "describes the births that were registered: 500 in 2020.",
        "was 25.0 births per 1,000 population in 2020 (95% interval, for chance alone: 22.9 to 27.3).",
        "was 89.3 births per 1,000 women",
        "was 3.13 children per woman in 2020 (95% interval, for chance alone: 2.86 to 3.41).",
        "with between 187.5 and 200.0 births per 1,000",
        "was 50.0 per 1,000 women aged 15-19 in 2020",
        "reproduction rate was 1.50 daughters",
        "The net reproduction rate was 1.35",
        "The steps from the counts are in Table",
        "The intrinsic rate of natural increase, from adjusted births, was 11.",  # ln 1.35 / 27.3
        "= (625.0 × 5) / 1,000 = 3.13.",
        "Example (2020; as registered): Number of births / Sum of weighted women",
    ]:
        assert said in text
    assert text.count("adjusted for incomplete registration") == 1
    assert "No figure is adjusted" not in text
    assert "2.50" not in text


def test_completeness_that_ends_a_year_early_adjusts_nothing():
    draft = Draft(*tala.years(y2018=1, y2019=1, y2020=1), tala.complete([80, 80], [2018, 2019]))
    assert "rate was 2.50 children per woman in 2020" in draft.text
    assert "so all the figures in this report are as registered" in draft.text
    assert not [title for title in draft.titles() if "adjusted" in title]
    assert draft.figure("Total fertility rate,")["TFR"]["2019"].startswith("2.50")


def test_adjusted_births_are_compared_with_adjusted_births():
    text = Draft(*tala.years(y2019=10, y2020=10.2), tala.complete([50, 100], [2019, 2020])).text
    assert "an estimated 5,100 births in 2020. That is down from 10,000 in 2019." in text
    assert "The registered figures do not show the change since 2019" in text


@pytest.mark.parametrize(("count", "unreliable"), [(19, True), (20, False)])
def test_few_births_are_unreliable_wherever_they_are_stated(count, unreliable):
    draft = Draft(births([count, 0, 0, 0, 0, 0, 0]), tala.people())
    assert ("per woman in 2020 (unreliable)." in draft.section("Main points")) == unreliable
    assert draft.text.count("in 2020 (unreliable") == (6 if unreliable else 0)
    assert ("Each rate rests on fewer than 20" in draft.notes("Age-specific and")) == unreliable


def test_one_birth():
    text = Draft(births([0, 1, 0, 0, 0, 0, 0]), tala.people()).text
    assert "There was 1 registered birth in 2020." in text
    assert "was 0.01 children per woman in 2020 (unreliable).\n" in text  # and no interval


@pytest.mark.parametrize(
    ("born", "peak"),
    [
        ([10, 90, 90, 50, 10, 0, 0], "20-29"),
        ([10, 10, 90, 10, 10, 10, 10], "25-29"),
        ([10, 90, 10, 90, 10, 0, 0], "20-24 and 30-34"),
        ([50] * 7, None),
        ([10, 90, 90, 90, 90, 5, 1], None),
        ([0, 5, 6, 0, 0, 0, 0], None),
    ],
)
def test_a_peak_is_named_only_where_it_stands_clear(born, peak):
    text = Draft(births(born), women(THOUSANDS)).text
    assert re.findall("Women aged (.*) had the highest", text)[:1] == ([peak] if peak else [])
    assert re.findall("Mothers aged (.*) had the largest", text)[:1] == ([peak] if peak else [])


def test_a_missing_rate_leaves_no_total_and_no_peak():
    text = Draft(births([*BORN[:6], np.nan]), women(THOUSANDS)).text
    assert "There is no total fertility rate, because not every age group has a rate." in text
    assert "had the highest" not in text


def test_girls_under_15():
    text = Draft(births([5, *BORN], ["<15", *AGES]), tala.people()).text
    assert "was 40.0 per 1,000 women aged 15-19" in text
    assert "Among girls aged 10-14 the rate was 4.0 per 1,000 (unreliable)." in text


def test_unknowns_are_counted():
    by_age = births([*BORN, 30], [*AGES, "unknown"])
    by_sex = pd.DataFrame({"year": 2020, "sex": ["F", "M", "unknown"], "births": [260, 269, 1]})
    said = "in 2020, the mother’s age is not known for 30 and the child’s sex for 1."
    assert said in Draft(by_age, by_sex).text
    assert "in 2020, the child’s sex is not known for 1." in Draft(by_sex).text


def test_regions_are_ranked_and_tested():
    text = Draft(*tala.regions(North=2, Bay=1.2, South=0.5, Reef=0.8, Peak=1.5)).text
    assert "in 2020 ranged from 1.25 children per woman (South) to 5.00 (North)." in text
    assert "higher than in the rest for North and Peak. It was lower for South and Reef." in text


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
    assert "in 2020 ranged from 5.00 children per woman (North) to 6.25 (South)" in text
    assert "These rates use births as registered" not in text


def by(name, **counts):
    return pd.DataFrame({"year": 2020, name: list(counts), "births": list(counts.values())})


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (by("site", Home=100, Clinic=600, unknown=300), "By site, “Clinic” had the largest share of the births in 2020, 60.0%. For 30.0% of the births, these data have no information on site. The shares are of all births"),
        (by("site", Home=400, Boat=200, Clinic=400), "\nThe births by site are in Table 2."),
        (by("schooling", Primary=300, Excluded=600, Secondary=100), "\nFor 60.0% of the births, counting those under “Excluded”, these data have no"),
        (by("schooling", Primary=300, Excluded=600, unknown=100), "is not known for 700."),
        (by("site", Home=100, Other=900), "\nThe births by site are in Table 2."),
        (by("attendant", MW=300, DR=100), "the commonest entry in 2020 was MW, with 75.0% of the births"),
        (by("attendant", MW=300, DR=100), "> Some categories of attendant are codes, such as MW."),
        (by("birth_order", **{"1": 100, "2": 300}), "First births made up 25.0% of the births in 2020."),
        (by("marital_status", married=100, single=300), "75.0% were to mothers who were not married."),
        (by("birth_weight", **{"Under 2500": 19, "2500+": 381}), "grams. With fewer than 20 such births, the share is unreliable."),
        (by("birth_weight", **{"Under 2500": 30, "2500+": 370, "unknown": 100}), "stated weight in 2020, 7.5% were under 2,500 grams. For 20.0%"),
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
    text = Draft(*married(), sections="all").text
    assert "There were 80.0 births per 1,000 married women aged 15-49 in 2020." in text  # 400 / 5
    assert "marriage of women was 22.2 years in 2020." in text  # (15 + 5 × 2.0 − 50 × 0.1) / 0.9
    assert "marital fertility stood at 0.231 in 2020." in text  # 400 / 1,729
    assert "if all women were married, was 0.695 in 2020." in text  # 1,729 / 2,488


def test_the_age_at_marriage_says_where_it_counts_unions():
    born, people = married()
    people = stack(people, women([50] * 7, marital_status="union"))
    assert "mean age at first marriage or consensual union" in Draft(born, people).text


def test_children_ever_born():
    born = table("children_ever_born", [100, 700, 1500, 2200, 2600, 2800, 2900])
    text = Draft(*tala.one_year(), born, sections="all").text
    assert "in 2020 had had 2.90 children on average." in text
    # F is 0.5449, 1.3655 and 2.0285 at 20-34, so that the mean P/F is 1.156.
    assert "rate of 2.89 in 2020. This report’s own figure is 2.50 in 2020." in text
    text = Draft(*tala.one_year(), born, tala.complete(80), sections="all").text
    assert "of 2.89 in 2020. This report’s own figure, which allows" in text
    assert "in another way, is 3.13 in 2020." in text


@pytest.mark.parametrize(("outside", "misleads"), [(0.2, True), (0.05, False)])
def test_the_index_of_marriage_is_not_ranked_where_many_births_are_outside_it(outside, misleads):
    born = stack(
        births(BORN * (1 - outside), marital_status="married"),
        births(BORN * outside, marital_status="single"),
    )
    people = stack(
        *(women([n] * 7, marital_status=s) for n, s in ((300, "married"), (700, "single")))
    )
    survey = pd.DataFrame([{"year": 2020, "infecundability_months": 6.5}])
    text = Draft(born, people, survey, sections="all").text
    assert ("but they account for 20% of fertility" in text) == misleads
    assert ("was that for time spent unmarried, at 0.300" in text) != misleads


def test_momentum_says_which_way_it_goes():
    def said(young):
        ages = [*tala.EVERYONE[:-1], "50-54", "55+"]
        people = women([young] * 3 + [1000] * 8 + [1000], ages)
        lived = table("nLx", [450_000] * 12, ages, sex="female")
        return Draft(tala.born(), people, lived, sections="+other-measures").text

    # With equal groups the population is already the stationary one.
    assert "would level off at about its size in 2020." in said(1000)
    assert "would still make it grow, to 1." in said(2000)
    assert "would make it shrink, to 0." in said(500)


def test_an_earlier_years_figure_has_its_year():
    people = stack(tala.people(year=2019), tala.people())
    text = Draft(
        tala.born(2, year=2019), births(BORN), people, tala.life_table(), sections="+other-measures"
    ).text
    assert "The net reproduction rate was 2.16 daughters per woman in 2019" in text
    assert re.search(r"natural increase was [\d.]+ per 1,000 a year in 2019", text)
    assert "At the rates in 2019, each generation" in text


def test_the_strongest_determinant_has_the_lowest_index():
    def said(months):
        survey = {"contraceptive_prevalence": 50, "contraceptive_effectiveness": 90}
        given = pd.DataFrame([{"year": 2020, **survey, "infecundability_months": months}])
        return Draft(*tala.one_year(), given, sections="all").text

    assert "The lowest in 2020 was that for contraception, at 0.514." in said(
        6.5
    )  # 1 − 1.08 × 0.45
    assert "The lowest in 2020 was that for postpartum infecundability, at 0.500." in said(21.5)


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


def test_one_ratio_is_enough_for_a_paragraph():
    assert "There were 428.6 children aged 0-4" in Draft(tala.people()).text


def test_no_direction_is_claimed_for_growth_that_was_not_tested():
    text = Draft(
        births([1, 1, 1, 1, 0, 0, 0], sex="female"),
        women([2] * 7),
        tala.life_table(),
        sections="all",
    ).text
    assert "The intrinsic rate of natural increase was" in text
    assert "at that pace" not in text
