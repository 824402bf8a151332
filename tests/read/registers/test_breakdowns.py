"""Bands, the measures that rest on them, and two breakdowns crossed."""

import re

import numpy as np
import pandas as pd
import pytest
from answering import answer, listing, the
from office import differences, recalculated
from registry import born, is_right, labels, tallied
from support import build, measures, refused, value, warned

RNG = np.random.default_rng(4)
ROWS = born(years=(2022,)).assign(
    place_of_birth=RNG.choice(["North", "South", "Overseas"], 600),
    PlaceType=RNG.choice(["Hospital", "Home"], 600),
    attendant=RNG.choice(["Doctor", "Midwife"], 600),
    urban_rural=RNG.choice(["Urban", "Rural"], 600),
    marital_status=RNG.choice(["married", "never married"], 600),
    birth_weight=RNG.normal(3100, 600, 600).astype(int),
    gestation=RNG.integers(30, 43, 600),
    birth_order=RNG.integers(1, 10, 600),
    outcome=["live"] * 593 + ["stillbirth"] * 7,
)
ROWS["date_of_registration"] = ROWS.date_of_birth + pd.to_timedelta(RNG.integers(0, 60, 600), "D")
ROWS.loc[ROWS.PlaceType == "Home", "attendant"] = "Midwife"
LIVE = ROWS[:593].rename(columns={"PlaceType": "site"})


def of(**columns):
    return pd.DataFrame({"date_of_birth": "2022-03-01", "sex": "F", **columns})


@pytest.mark.parametrize(
    ("heading", "written", "name", "bands"),
    [
        ("Birth weight", [199, 200, 2499, 2500, 3200, 7000, 7001, 9999], "birth_weight", {"Under 500": 1, "2000-2499": 1, "2500-2999": 1, "3000-3499": 1, "6500+": 1, "unknown": 3}),
        ("Peso (kg)", ["2,499", "2,5", "3", "3,2"], "birth_weight", {"2000-2499": 1, "2500-2999": 1, "3000-3499": 2}),
        ("Birth weight", ["5 lb 8 oz", "5 lb 9 oz"], "birth_weight", {"2000-2499": 1, "2500-2999": 1}),
        ("Poids", ["2kg499", "2kg5", "3 kg 200", "3kg", -1], "birth_weight", {"2000-2499": 1, "2500-2999": 1, "3000-3499": 2, "unknown": 1}),
        ("Birth Wt", ["2.1 kg (4 lb 10 oz)", 3.02, 1760, 3270], "birth_weight", {"1500-1999": 1, "2000-2499": 1, "3000-3499": 2}),
        ("GestWks", [19, 20, 27, 28, 31, 32, "36+6", 37, 41, 42, 45, 46], "gestation", {"Under 28": 2, "28-31": 2, "32-36": 2, "37-41": 2, "42+": 2, "unknown": 2}),
        ("Father's age", [19, 20, 24, 61, 99], "father_age", {"15-19": 1, "20-24": 2, "60-64": 1, "unknown": 1}),
        ("Previous live births", [0, 0, 1, 7, 99], "birth_order", {"1": 2, "2": 1, "8": 1, "unknown": 1}),
    ],
)  # fmt: skip
def test_bands(heading, written, name, bands):
    assert list(tallied(of(**{heading: written}), by=name).items()) == list(bands.items())


def test_pounds_are_a_question():
    rows = of(birth_weight=[5.4, 5.6, 7.0, 7.5, 8.1])
    told = answer(the("which-weight", rows)["choices"][0])
    assert value(measures(rows, told), "low_birth_weight") == 20


def test_pounds_and_ounces_in_two_columns():
    rows = of(**{"Weight (lb)": [5, 5, 7, 8], "Weight (oz)": [8, 9, 0, 3]})
    assert value(measures(rows), "low_birth_weight") == 25


def test_words_for_weeks_are_read_or_pointed_out():
    assert value(measures(of(gestation=[33, "Preterm", "Term", "Full term", 39])), "preterm") == 40
    assert "has words for a figure" in warned(
        of(birth_weight=[*range(2000, 4000, 50), *["Normal"] * 9])
    )


def test_the_shares_are_of_the_stated():
    rows = of(birth_weight=[2499, 2500, 3000, 3500, None], gestation=[36, 37, 40, None, 99])
    found = measures(rows)
    assert (value(found, "low_birth_weight"), value(found, "preterm")) == (
        25,
        pytest.approx(100 / 3),
    )
    assert value(measures(of(birth_weight=[3000, 3500])), "low_birth_weight") == 0


def test_a_table_gives_them_too_unless_a_band_lies_across_the_limit():
    def table(*bands):
        return pd.DataFrame({"year": 2022, "birth_weight": bands, "births": [80, 700, 220]})

    assert (
        value(
            measures(table("Under 2,500 g", "2,500-3,999 g", "4,000 g and over")),
            "low_birth_weight",
        )
        == 8
    )
    assert "low_birth_weight" not in set(
        measures(table("Under 2000", "2000-2999", "3000+")).measure
    )


@pytest.mark.parametrize(
    "by", ["region,place_of_birth", "year,age,sex,site,attendant", "month,marital_status"]
)
def test_counts_by_any_two(by):
    assert is_right(LIVE, ROWS, by=by)


def test_a_column_answers_to_its_role_and_to_its_heading():
    rows = ROWS.rename(columns={"PlaceType": "Place of delivery"})
    assert (
        listing(rows, by="site")
        == listing(rows, by="place_of_delivery")
        == listing(ROWS, by="placetype")
    )
    assert "place_of_delivery" in set(measures(rows).breakdown)


def test_a_crossing_that_cannot_be_made_is_refused():
    assert "no table of births has both" in refused(ROWS, cross="region:religion")
    assert "pairs of different breakdowns" in refused(ROWS, cross="region")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    told = labels(("place_of_birth", "Overseas", "exclude"))
    return build(
        [ROWS, told],
        tmp_path_factory.mktemp("report"),
        "xlsx,html",
        cross="urban_rural:gestation",
        sections="+further-tables",
    )


def table_in(report, title):
    page = report["html"].read_text(encoding="utf-8")
    rows = re.findall(
        r"<tr.*?</tr>", page[page.index(f"{title}, 2022") :].partition("</table>")[0], re.S
    )
    cells = [
        [re.sub("<.*?>", "", c).strip() for c in re.findall(r"<t[hd]\b.*?</t[hd]>", r, re.S)]
        for r in rows
    ]
    return {
        (row[0], heading): cell
        for row in cells[1:]
        for heading, cell in zip(cells[0], row, strict=True)
    }


def test_the_draft_has_the_crossings_and_says_what_was_left_out(report):
    rows = LIVE[LIVE.place_of_birth != "Overseas"]
    late = (rows.date_of_registration - rows.date_of_birth).dt.days > 30
    for title, cell, count in [
        ("region and place of birth", ("Central", "South"), (rows.region == "Central") & (rows.place_of_birth == "South")),
        ("site and attendant", ("Home", "Doctor"), rows.site == "none"),
        ("site and attendant", ("All", "Midwife"), rows.attendant == "Midwife"),
        ("timeliness and sex", ("Late", "Male"), late & (rows.sex == "Male")),
        ("urban or rural area and gestation", ("Rural", "32-36"), (rows.urban_rural == "Rural") & rows.gestation.between(32, 36)),
        ("marital status and age", ("Urban: married", "20-24"), (rows.urban_rural == "Urban") & (rows.marital_status == "married") & rows.age.between(20, 24)),
        ("Births by birth order", ("6+", "Births"), rows.birth_order >= 6),
    ]:  # fmt: skip
        assert table_in(report, title)[cell] == str(count.sum()), title
    page = report["html"].read_text(encoding="utf-8")
    assert f"Of the 600 records in the register, {600 - len(rows)} were left out" in page
    assert "Stillbirths: 7." in page
    assert f"“place_of_birth” is “Overseas”: {593 - len(rows)}." in page
    assert f"{100 * (rows.birth_weight < 2500).mean():.1f}% were under 2,500 grams" in page


def test_the_crossings_are_live_formulas(report, tmp_path):
    assert differences(recalculated(report["xlsx"], tmp_path), report["xlsx"]) == []
