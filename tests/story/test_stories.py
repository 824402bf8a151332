"""That each kind of story is found and told, on series whose story is plain. See `tala.py`."""

import calendar
import re

import numpy as np
import pandas as pd
import pytest
import tala
from answering import found
from countries import tiny_island
from drafts import Draft
from office import differences, recalculated
from support import AGES, births, build, shared, stack, women
from tala import BORN, THOUSANDS


def told(*rates, first=2001, step=1, **settings):
    """The draft of a Tala that is 200 times the size, with these TFRs."""
    years = range(first, first + step * len(rates), step)
    born = (births((BORN * 80 * tfr).round(), year=y) for y, tfr in zip(years, rates, strict=True))
    people = (women(THOUSANDS * 200, year=year) for year in years)
    return Draft(stack(*born), stack(*people), **settings)


@pytest.mark.parametrize(
    ("rates", "headline"),
    [
        ((3.2, 3.0, 2.8, 2.8), "has fallen by an eighth since 2001"),
        ((3.0, 2.8, 2.5, 2.5), "has fallen by a sixth since 2001"),
        ((3.0, 2.8, 2.2, 2.2), "has fallen by 27% since 2001"),
        ((2.0, 2.5, 3.0, 3.0), "has risen by half since 2001"),
        ((2.5, 2.5, 2.5, 2.0), "fell by a fifth in 2004"),
        ((2.5, 2.5, 2.5, 2.53), "rose by 1.2% in 2004"),
        ((1.8, 2.0, 1.9, 1.8, 1.8), "has fallen by a tenth since a peak in 2002"),
        ((6, 5, 4, 2.8, 3, 3), "has fallen by half since 2001, but has risen since a low in 2004"),
        ((6.6, 5, 2.8, *[2.8] * 5), "has fallen by more than half since 2001, but has changed little since 2003"),
    ],
)  # fmt: skip
def test_the_headline(rates, headline):
    draft = told(*rates)
    assert f"- Fertility {headline}. The total" in draft.section("Main points")
    assert f"## Fertility {headline}\n" in draft.text


@pytest.mark.parametrize(
    ("rates", "said", "unsaid"),
    [
        ((3, 2.9, 2.8, 2.7), "It has fallen in each of the last 3 years.", "changed little"),
        ((3, 2.9, 2.8, 2.7), "is the lowest in the series, which starts in 2001.", "lowest since"),
        ((2.3, 2.6, 2.8, 3, 2.8, 2.6, 2.4), "for 2007 is the lowest since 2001.", "in the series"),
        ((2.3, 2.6, 2.8, 3, 2.8, 2.6, 2.4), "It had risen to that peak from 2.30 in 2001.", "a low of"),
        ((2.5, 2.3, 1.9, 1.8), "Every figure since 2003 has been below that level.", "above the"),
        ((3, 3, 2.6, 2.55, 2.5, 2.45), "the fall between 2001 and 2006 came in 2003.", "a peak"),
        ((3, 2.9, 2.8, 2.7, 2.6, 2.5), "in each of the last 5 years", "came in"),
        ((3, 2.9, 3, 2.9, 2.7, 2.78, 2.7), "That is down from 3.00 in 2001", "came in"),
        ((3, 2.9, 2.8, 3), "The rise in 2004 came after 2 years of falls.", "in a row"),
        ((3, 3, 2.8, 3), "up from a low of 2.80 in 2003", "came after"),
        ((3, 2.7, 2.7, 2.7), "That is down from 3.00 in 2001, and little changed", "since 2002"),
    ],
)  # fmt: skip
def test_what_else_is_told(rates, said, unsaid):
    text = told(*rates).section("Birth rates")
    assert said in text
    assert unsaid not in text


def test_no_record_is_claimed_across_years_that_have_no_figure():
    assert "lowest since" not in told(2.3, 2.6, 2.8, 3, 2.8, 2.6, 2.4, step=5, first=1990).text


def test_a_fall_among_the_final_figures_is_told_though_the_last_are_provisional():
    draft = told(3, 2.8, 2.4, 2.2, provisional=2004)
    assert "- Fertility fell by a fifth between 2001 and 2003." in draft.text
    assert "Among the final figures, it fell from 3.00 in 2001 to 2.40 in 2003." in draft.text
    assert "down from" not in draft.text


@pytest.mark.parametrize("rates", [(3, 2.5, 2, 0), (3, 2, 0, 0, 0, 0, 0, 0, 0), (0, 0, 3, 0, 0)])
def test_a_series_may_end_in_nothing(rates):
    assert "The total fertility rate was 0.00 children" in told(*rates).section("Birth rates")


def test_a_rise_from_nothing_has_no_size():
    born = stack(births([0, *BORN[1:]], year=2019), births(BORN))
    text = Draft(born, stack(women(THOUSANDS, year=2019), women(THOUSANDS))).text
    assert "The adolescent birth rate has risen from zero in 2019" in text


def test_the_main_points_are_ranked_by_news():
    def leads(adolescents):
        born = stack(births([adolescents, *BORN[1:] * 100], year=2019), births(BORN * 100))
        people = stack(*(women(THOUSANDS * 100, year=year) for year in (2019, 2020)))
        return re.findall(r"^- (\w+ \w+)", Draft(born, people).section("Main points"), re.M)

    assert leads(4000).index("The adolescent") > leads(4000).index("Women aged")
    assert leads(5200).index("The adolescent") < leads(5200).index("Women aged")


def two_periods():
    """Rates fall by 20 at 15-19 and 50 at 20-24, and rise by 10 at 35-39. Women go up by a tenth."""
    then = BORN + [20, 50, 0, 0, -10, 0, 0]
    born = stack(births(then * 10, year=2010), births(BORN * 11))
    return born, stack(women(THOUSANDS * 10, year=2010), women(THOUSANDS * 11))


def test_the_change_by_age():
    draft = Draft(*two_periods())
    heads, *rows = draft.table("Change in the total fertility rate between 2010 and 2020")
    assert heads[-1] == "Part of the change in the TFR (4) = (((3) − (2)) × 5) / 1,000"
    assert rows[1] == ["20-24", "200.0", "150.0", "−0.250"]
    assert rows[-1] == ["Change in the TFR", "−0.300"]
    for said in [
        "Women aged 20-24 account for most of the fall between 2010 and 2020.",  # 50 of 60
        "the rates clearly fell at ages 15-24, and rose at ages 35-39.",
        "The largest fall was at ages 20-24, from 200.0 to 150.0 births per 1,000 women.",
    ]:
        assert said in draft.text


def test_kitagawas_split():
    """Fertility: −0.060 × 10,500 women. Women: 1,000 × 0.530. And 5,500 − 5,600 is −100."""
    draft = Draft(*two_periods())
    *_, fertility, people, both = draft.table("Change in births between 2010 and 2020")
    assert [row[-1] for row in (fertility, people, both)] == ["−630", "530", "−100"]
    assert re.search("lowered a year’s births by 630, and .* women raised them by 530", draft.text)


def test_both_are_live_formulas(tmp_path):
    path = build([*two_periods()], tmp_path)["xlsx"]
    assert differences(recalculated(path, tmp_path), path) == []


def by_month(names=calendar.month_name[1:], **more):
    days = [calendar.monthrange(2021, month)[1] * 100 for month in range(1, 13)]
    born = [own + more.get(name, 0) for name, own in zip(names, days, strict=True)]
    return Draft(pd.DataFrame({"year": 2021, "month": list(names), "births": born}))


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({}, "No month stands out by more than chance"),  # though February has a tenth fewer
        ({"May": 400}, "Births were most numerous in May"),
        ({"May": 400, "June": -500}, "Births were most numerous in May and fewest in June"),
        ({"March": 410, "May": 400}, "Births were most numerous in March and May"),
        # February has the fewest, but not for each of its days.
        ({"June": -190, "July": -180, "August": 600}, "Births were most numerous in August"),
    ],
)
def test_births_by_month(more, message):
    (figure,) = by_month(**more).report.figures
    assert str(figure.message) == message
    assert [str(own) for own in figure.cells()][:2] == ["3,100", "2,800"]


def test_a_last_month_that_tails_off_is_no_season():
    text = by_month(December=-900).section("Main points")
    assert "The 2,200 births of December are far fewer than in the other months" in text
    assert "fewest" not in text
    assert "may not be complete" not in by_month(June=-900).text


def by_status(**shares):
    rows = [
        (int(year[1:]), status, born)
        for year, share in shares.items()
        for status, born in {
            "married": 100 * (100 - share),
            "single": 100 * share - 1000,
            "union": 1000,
            "unknown": 2500,
        }.items()
    ]
    return Draft(pd.DataFrame(rows, columns=["year", "marital_status", "births"]))


def test_the_share_of_births_outside_marriage():
    draft = by_status(y2018=30, y2019=34, y2020=38)
    assert (
        "- The share of births outside marriage has risen since 2018. Of the births with a stated marital "
        "status in 2020, 38.0% were to mothers who were not married. That is up from 30.0% in 2018 "
        "and from 34.0% in 2019. Mothers in a consensual union count as not married, and had 8.0% "
        "of all the births."
    ) in draft.text
    assert draft.table("Births outside marriage")[1] == ["2018", "3,000", "30.0"]
    # Of 10,000 births, the standard error of a difference is 0.69 points.
    assert "## Marital status" in by_status(y2019=38, y2020=39.3).text
    assert "outside marriage rose in 2020" in by_status(y2019=38, y2020=39.4).text


@pytest.mark.parametrize(
    ("married", "unknown", "is_told"), [(6600, 0, True), (6900, 0, False), (6600, 400, False)]
)
def test_births_inside_and_outside_marriage_go_opposite_ways(married, unknown, is_told):
    counts = [7000, 3000, 0, married, 4000, unknown]
    born = {"year": [2019] * 3 + [2020] * 3, "marital_status": ["married", "single", "unknown"] * 2}
    text = Draft(pd.DataFrame(born | {"births": counts})).section("Main points")
    assert ("to married women" in text) == is_told
    assert ("fell by 400, while those to other women rose by 1,000." in text) == is_told


def test_young_mothers_lead_where_there_are_no_rates():
    points = Draft(births([60, 2440, 3300, 2200, 1200, 600, 190, 10], ["<15", *AGES])).text
    assert points.startswith(
        "- Mothers under 20 had 25.0% of the births in 2020. Girls under 15 had 60 births."
    )


@pytest.mark.parametrize(
    ("girls", "ratios", "is_modelled"),
    [
        (tala.GIRLS * 100.0, (1.06, 1.06, 1.06), False),
        (tala.GIRLS + 0.5, (1.06, 1.06, 1.06), True),
        (tala.GIRLS + np.array([0.5, -0.5, 0, 0, 0, 0, 0]), (1, 2, 3), False),  # unknowns, spread
    ],
)
def test_a_models_estimates_are_not_called_registered(girls, ratios, is_modelled):
    years = dict(zip((2018, 2019, 2020), ratios, strict=True))
    born = stack(
        *(tala.born(girls=girls, boys=(girls * n).round(3), year=y) for y, n in years.items())
    )
    assert ("modelled-births" in [own["code"] for own in found(born)]) == is_modelled
    draft = Draft(born)
    assert ("registered births in 2020" in draft.text) != is_modelled
    assert ("Source: estimates of births." in draft.notes("Main indicators")) == is_modelled


def test_fiji_has_more_than_halved_and_then_stalled():
    draft = Draft(shared("data/core/fiji/input"))
    assert draft.section("Main points").startswith(
        "- Fertility has fallen by more than half since 1953, but has changed little since 2008."
    )
    assert "but has risen since a low in 2003" in draft.section("Main points")  # adolescents


def test_a_small_countrys_rates_are_pooled_and_marked():
    born, people, _ = inputs = tiny_island()
    recent, draft = born[born.year > 2019], Draft(*inputs)
    mothers = people[(people.year == 2022) & (people.sex == "F")].groupby("age").population.sum()
    tfr = (recent.groupby("age").births.sum() / mothers).sum()  # five years, and groups of five
    girls, boys = recent.groupby("sex").births.sum()
    assert f"steadier guide, the total fertility rate was {tfr:.2f} children" in draft.text
    assert f"2020-2024 together, it was {100 * boys / girls:.1f} " in draft.text
    born.loc[(born.year == 2017) & (born.age == "25-29"), "births"] = 0
    assert born[born.year == 2017].births.sum() < 20
    (line,) = (own for own in Draft(*inputs).table("Main measures") if own[0].startswith("2017"))
    assert line.count("u") == 6  # the TFR, mean age, GRR, NRR, CBR and GFR


def test_a_small_region_beyond_those_named_is_accounted_for():
    def by_region(**shares):
        return stack(*(births(BORN * own, region=name) for name, own in shares.items()))

    sizes = {"Large": 100, "Middle": 100, "Small": 1}
    people = stack(*(women(THOUSANDS * own, region=name) for name, own in sizes.items()))
    born = by_region(Large=96, Middle=104, Small=1.06).round()
    assert "the difference for Small could be chance." in Draft(born, people).text


def test_limits_that_are_printed_alike_are_left_out():
    def heads(size):
        born = stack(*(births(BORN * size, year=year) for year in (2019, 2020)))
        people = stack(*(women(THOUSANDS * size, year=year) for year in (2019, 2020)))
        return " ".join(Draft(born, people).table("Main measures")[0])

    assert "limit" in heads(1)
    assert "limit" not in heads(100_000)
