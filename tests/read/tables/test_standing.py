"""Births that their table calls provisional, and populations that it calls estimates."""

import pytest
from support import measures, write

BIRTHS, PEOPLE = "year,births\n2023,200\n2024,210\n", "year,population\n2023,9000\n2024,9100\n"


def flags(folder):
    found = measures(folder)
    return found.flag[found.measure == "cbr"].tolist()


@pytest.mark.parametrize(
    "text",
    [
        *(
            BIRTHS.replace("2024", year)
            for year in ("2024p", "2024 (p)", "2024ᵖ", "2024 [p]", "2024 provisional")
        ),
        BIRTHS.replace("2024", "2024*") + "\n* Provisional\n",
        BIRTHS + "\nNote: Figures for 2024 are provisional.\n",
        "Births,2023,2024 (P)\nTotal,200,210\n",
        "year,status,births\n2023,Provisional,190\n2023,Final,200\n2024,Provisional,210\n",
    ],
)
def test_a_provisional_year(tmp_path, text):
    write(tmp_path, "births.csv", text)
    write(tmp_path, "population.csv", PEOPLE)
    if "status" in text:
        write(tmp_path, "labels.csv", "column,label,means\nstatus,Final,prefer\n")
    assert flags(tmp_path) == ["", "p"]


@pytest.mark.parametrize(
    ("name", "text", "wanted"),
    [
        ("population.csv", PEOPLE + "\np = provisional\n", ["", ""]),
        ("population_projection.csv", PEOPLE, ["e", "e"]),
        ("people.csv", "Mid-year population estimates\n" + PEOPLE, ["e", "e"]),
        ("people.csv", "Population estimates from the 2023 census\n" + PEOPLE, ["", "e"]),
        ("people.csv", PEOPLE.replace("population", "projected population"), ["e", "e"]),
        ("people.csv", PEOPLE.replace("2024", "2024e"), ["", "e"]),
        ("people.csv", PEOPLE.replace("2024", "2024 (projected)"), ["", "e"]),
        ("people.csv", "year,type,population\n2023,Census,9000\n2024,Projection,9100\n", ["", "e"]),
    ],
)
def test_an_offices_own_estimate(tmp_path, name, text, wanted):
    write(tmp_path, "births.csv", BIRTHS + "\np = provisional\n")
    write(tmp_path, name, text)
    assert flags(tmp_path) == wanted
