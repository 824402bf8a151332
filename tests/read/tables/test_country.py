"""Rule 6: the country always acts, and before anything is validated."""

import pytest
from answering import codes, outcomes, saved, the, total, workbook

ROWS = "2022,Fiji,17000\n2022,Samoa,oops\n2022,Tonga,2400\n"


@pytest.mark.parametrize("heading", ["country", "GEO", "Area", "Name", "Pacific Island"])
@pytest.mark.parametrize("country", ["Tonga", "TO", "ton"])
def test_it_is_matched_in_any_column_by_name_or_code(heading, country, text):
    assert total(text(f"year,{heading},births\n{ROWS}"), country=country) == 2400


@pytest.mark.parametrize(
    "table",
    [
        "TIME_PERIOD,REF_AREA,births\n2022,FJ,17000\n2022,WS,5000\n2022,TO,2400\n",
        "TIME_PERIOD,REF_AREA: Reference area,births\n2022,FJI: Fiji,17000\n2022,TON: Tonga,2400\n",
        "Births\nYear,Fiji,Samoa,Tonga\n2022,17000,5000,2400\n",
        "Births 2022\nSex,Births\nFiji,\nF,8000\nM,9000\nTonga,\nF,1150\nM,1250\n",
        "year,country,births\n2022,Total,19400\n2022,Fiji,17000\n2022,Tonga,2400\n",
    ],
)
def test_other_layouts_of_countries(table, text):
    assert total(text(table), country="Tonga") == 2400


def test_a_sheet_for_each_country(tmp_path):
    path = saved(
        workbook(Fiji="year,births\n2022,17000", Tonga="year,births\n2022,2400"),
        tmp_path / "a.xlsx",
    )
    assert total(path, country="Tonga") == 2400
    assert "countries" in codes(path)


@pytest.mark.parametrize("settings", [{}, {"country": "Narnia"}])
def test_no_match_is_a_question(settings, text):
    path = text("year,geo,births\n2022,Fiji,17000\n2022,Tonga,2400\n")
    assert outcomes("countries", path, **settings) == [17000, 2400, 19400]


def test_a_table_of_one_other_country_is_not_ours(text):
    assert (
        "no figures for Tonga"
        in the("countries", text("year,country,births\n2022,Fiji,17000\n"), country="Tonga")["what"]
    )


def test_the_mothers_country_is_a_breakdown(text):
    path = text(
        "year,Mother's country of birth,births\n2022,Tonga,2000\n2022,Fiji,300\n2022,Samoa,100\n"
    )
    assert total(path, country="Tonga") == 2400


def test_countries_that_are_not_known_are_asked_about(text):
    path = text("year,geo,births\n2022,Atlantis,900\n2022,Lemuria,1700\n2022,Mu,333\n")
    assert outcomes("country-or-region", path, country="Atlantis") == [900, 2933]
