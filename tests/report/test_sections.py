"""The settings `sections` and `source`, and the names of an office's own breakdowns."""

import pandas as pd
import pytest
import tala
from countries import tiny_island
from drafts import Draft
from support import EXAMPLE, refused

USUAL = [
    *("Main points", "Births", "Birth rates and fertility", "Reproduction", "Regions"),
    *("Marriage and fertility", "Data and quality", "Methods in brief", "Definitions"),
    "Long series",
]
OTHER = "Other measures of fertility"


def headings(draft):
    return [str(own.heading).partition(". ")[2] for own in draft.report.sections]


@pytest.fixture(scope="module")
def usual():
    return Draft(EXAMPLE)


def test_the_usual_outline(usual):
    assert headings(usual) == USUAL
    assert not [word for word in ("Lotka", "Bongaarts", "Coale", "momentum") if word in usual.text]


@pytest.mark.parametrize(
    ("sections", "added", "dropped"),
    [
        ("+other-measures,-marriage", {OTHER}, {"Marriage and fertility"}),
        ("Other measures; no marriage", {OTHER}, {"Marriage and fertility"}),
        (["-regions", "-long-series"], set(), {"Regions", "Long series"}),
        ("all", {OTHER, "Further tables and calculations"}, set()),
        ("all,-further-tables,-fertility", {OTHER}, {"Birth rates and fertility"}),
    ],
)
def test_sections_change_the_draft_and_the_workbook_keeps_every_table(usual, sections, added, dropped):  # fmt: skip
    draft = Draft(EXAMPLE, sections=sections)
    assert set(headings(draft)) == set(USUAL) - dropped | added
    assert {str(own.caption) for own in draft.exhibits} == {str(own.caption) for own in usual.exhibits}  # fmt: skip
    assert "Table W" not in draft.text
    assert ("By region" in draft.section("Main points")) == ("Regions" not in dropped)


def test_an_unknown_section_is_refused_with_the_names():
    said = refused(*tala.one_year(), sections="+marrige")
    assert "The setting sections cannot be" in said
    assert "regions, marriage, other-measures" in said


def test_less_is_said_of_few_births_until_more_is_asked_for():
    draft = Draft(*tiny_island())
    assert "Regions" not in headings(draft)
    assert "leaves out the sections characteristics, regions and other-measures" in draft.text
    assert "Regions" in headings(Draft(*tiny_island(), sections="+regions"))
    assert not Draft(*tiny_island(), sections="-notes").report.for_writers


def test_the_office_words_the_source_of_its_births():
    draft = Draft(
        *tala.one_year(), source="the Health Information System", office="Tala Statistics"
    )
    assert draft.notes("Crude birth rate").endswith(
        "Source: Tala Statistics, from the Health Information System and population figures."
    )
    assert "The births in this report come from the Health Information System." in draft.text
    assert "There were 500 births in 2020." in draft.text


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("PlaceType", "place type"),
        ("Mode d'accouchement", "mode d'accouchement"),
        ("Vía del parto", "vía del parto"),
        ("HIV_Result", "HIV result"),
    ],
)
@pytest.mark.parametrize("is_a_register", [False, True])
def test_a_breakdown_keeps_its_own_spelling(heading, words, is_a_register):
    given = pd.DataFrame({"year": 2020, heading: ["Home", "Hospital"], "births": [300, 100]})
    if is_a_register:
        days = pd.date_range("2020-01-01", "2020-12-31", 400).date
        given = pd.DataFrame({"date_of_birth": days, heading: ["Home", "Hospital"] * 200})
        given = given.assign(age=[20 + i % 17 for i in range(400)])
        words = words.replace("place type", "site")  # the role that a register gives it
    assert f"Births by {words}, 2020" in " ".join(Draft(given).titles())
