"""What may be claimed, and what must be said beside a figure."""

import re

import pytest
import tala
from answering import found
from drafts import Draft
from support import EXAMPLE, births, counts, measures, stack, women

from reportgen.calculate.measures import MEASURES, rates, workshop
from reportgen.job import Job
from reportgen.story.facts import Facts


def verdicts(draft):
    return {line[0].split(" (")[0]: line[-1] for line in draft.table("Main indicators")[1:]}


def test_a_tfr_on_under_ten_births_gets_no_verdict():
    """The atoll's few women have a high TFR, but all births over all women say that it is low."""
    born = stack(
        births(tala.BORN * 10, region="Main"), births([0, 0, 0, 0, 0, 0, 7], region="Atoll")
    )
    people = stack(
        women(tala.THOUSANDS * 10, region="Main"), women([500] * 6 + [2], region="Atoll")
    )
    draft = Draft(born, people)
    assert {line[0]: line[-1] for line in draft.table("Total fertility rate by")[1:3]} == {
        "Main": "[z]",
        "Atoll": "[z]",
    }
    assert "than in the rest" not in draft.text
    earlier = stack(births(tala.BORN, year=2019), births([0, 3, 3, 3, 0, 0, 0]))
    over_time = verdicts(Draft(earlier, tala.years(y2019=1, y2020=1)[1]))
    assert (over_time["Total fertility rate"], over_time["Crude birth rate"]) == ("[z]", "Lower")


def test_those_that_were_not_tested_are_named():
    born, people = tala.regions(North=1, South=1)
    draft = Draft(
        stack(born, tala.born(0, region="Reef")), stack(people, tala.people(region="Reef"))
    )
    assert "There were too few births for a test in Reef." in draft.text


def test_an_nrr_from_six_girls_has_its_caveat_and_so_has_all_that_follows():
    inputs = (
        tala.born(girls=tala.GIRLS // 30, boys=tala.BOYS // 3),
        tala.people(),
        tala.life_table(),
    )
    got = measures(*inputs).set_index("measure").flag
    assert set(got[["grr", "nrr", "generation_length", "replacement_tfr", "intrinsic_rate"]]) == {
        "u"
    }
    assert set(got[["tfr", "mean_age"]]) == {""}
    text = Draft(*inputs).text
    assert "gross reproduction rate was 0.03 daughters per woman in 2020 (unreliable)." in text
    assert "net reproduction rate was 0.02 daughters per woman in 2020 (unreliable)." in text


def test_every_measure_that_counts_births_is_unreliable_on_a_few(tmp_path):
    tables = {
        name: counts(EXAMPLE, table=name, by=by)
        for name, by in (
            ("population", "year,age,sex,marital_status"),
            ("life_table", "year,age,sex"),
        )
    }
    born = stack(*(births([1] * 7, year=2024, marital_status=s) for s in ("married", "single")))
    got = measures(born, tables, sex_ratio=105).query(
        "period == '2024' and breakdown == '' and value == value"
    )
    reliable = set(got.measure[~got.flag.str.contains("u")])
    assert reliable == {"births", "proportion_married", "smam", "princeton_im"}
    assert len(set(got.measure)) > len(MEASURES) / 3


@pytest.mark.parametrize(
    ("boys", "settings", "warns"),
    [(99, {}, True), (100, {}, False), (99, {"sex_ratio": 104}, False)],
)
def test_under_200_births_a_sex_ratio_is_offered(boys, settings, warns):
    born = tala.born(
        girls=tala.GIRLS * 0 + [10, 30, 30, 20, 10, 0, 0],
        boys=tala.BOYS * 0 + [boys - 90, 30, 30, 20, 10, 0, 0],
    )
    offers = [
        f["choices"][0]["settings"]
        for f in found(born, tala.people(), **settings)
        if f["code"] == "girls-by-chance"
    ]
    assert offers == [{"sex-ratio": "105"}] * warns


@pytest.mark.parametrize(
    ("times", "provisional", "verdict"),
    [
        ((2, 1), None, "Lower"),
        ((2, 1), "2020", "Too early"),
        ((2, 1), "2019,2020", "Too early"),
        ((2, 1), "2019", "Lower"),
        ((1, 2), "2020", "Higher"),
        ((1, 2), "2019", "Too early"),
    ],
)
def test_a_provisional_figure_is_not_called_lower(times, provisional, verdict):
    draft = Draft(*tala.years(y2019=times[0], y2020=times[1]), provisional=provisional)
    assert verdicts(draft)["Total fertility rate"] == verdict
    assert ("too soon to compare" in draft.text) == (verdict == "Too early")
    assert bool(re.search("That is (up|down) from", draft.text)) == (verdict != "Too early")


def test_a_shortfall_that_late_births_explain_is_not_called_below_replacement():
    def said(times):
        late = stack(
            *(
                births(tala.BORN * share * times, year=year, registration_year=entered)
                for year, entered, share in (
                    (2019, 2019, 0.7),
                    (2019, 2020, 0.3),
                    (2020, 2020, 0.7),
                )
            )
        )
        return "was below the" in Draft(late, tala.people()).text

    assert (said(1), said(0.5)) == (False, True)


@pytest.mark.parametrize(
    ("completeness", "verdict"),
    [
        ({2019: 92.1, 2020: 94.1}, "Higher"),
        ({2019: 92.1, 2020: 94.2}, "Not comparable"),
        ({2010: 70, 2019: 90}, "Not comparable"),
        ({2010: 89, 2019: 90}, "Higher"),
        ({2010: 70, 2019: 90, 2020: 90}, "Higher"),
    ],
)
def test_registered_figures_are_not_compared_where_completeness_changed(completeness, verdict):
    given = tala.complete([*completeness.values()], [*completeness])
    draft = Draft(*tala.years(y2019=1, y2020=2), given)
    facts = Facts(Job([*tala.years(y2019=1, y2020=2), given], {}).results)
    for measure in (rates.births, workshop.tfr):
        assert str(facts.course(facts.of(measure)).last.test) == verdict
    if 2020 not in completeness:  # or else the draft is adjusted
        assert verdicts(draft)["Total fertility rate"] == verdict
        assert ("Not comparable: the" in draft.notes("Main indicators")) == (verdict != "Higher")


def test_better_registration_is_no_rise():
    draft = Draft(*tala.years(y2018=1, y2019=2, y2020=2), tala.complete([45, 90], [2018, 2019]))
    assert not re.search("up from|risen|rose", draft.text)
    assert "5.00 in 2019, which is not comparable" in draft.text


@pytest.mark.parametrize(("times", "is_said"), [(2, False), (1, True)])
def test_a_change_that_only_adjustment_shows_is_said_to_rest_on_it(times, is_said):
    text = Draft(*tala.years(y2019=times, y2020=1), tala.complete([60, 90], [2019, 2020])).text
    assert re.search(r"per woman in 2020. That is down from [\d.]+ in 2019", text)
    assert ("so it rests on the estimates of completeness" in text) == is_said


def test_a_change_in_a_projected_rate_is_said_to_rest_on_the_projection():
    born = stack(tala.born(2), tala.born(year=2024))
    assert (
        "5.00 in 2020. The change since 2020 rests on a projected"
        in Draft(born, tala.people(), project=True).text
    )
    assert "rests on a projected" not in Draft(*tala.years(y2020=2, y2024=1), project=True).text


def test_an_interval_says_what_it_leaves_out_only_beside_an_estimate():
    counted, between = tala.people(), stack(tala.people(year=2015), tala.people(year=2025))
    said = "95% interval, for chance alone"
    assert [said in Draft(tala.born(), people).text for people in (counted, between)] == [
        False,
        True,
    ]


def test_a_chart_says_which_years_are_provisional():
    draft = Draft(*tala.years(y2017=1, y2018=1, y2019=1, y2020=1), provisional="2018-2020")
    assert "The figures for 2018 to 2020 are provisional." in " ".join(
        map(str, draft.report.figures[0].notes)
    )
