"""The short template, and blanks in a form."""

import openpyxl
import pandas as pd
import pytest
from answering import found
from office import audit, convert
from support import measures, refused, run, value

import reportgen

GIRLS, BOYS = [0, 20, 72, 76, 48, 19, 4, 1, 0, 0], [0, 20, 78, 84, 52, 21, 4, 1, 0, 0]


def filled(folder, girls=GIRLS, boys=BOYS, short=True, more=()):
    """1,000 of each sex at every age, so the TFR is 2.5 whatever the year."""
    book = openpyxl.load_workbook(path := reportgen.template(folder / "in.xlsx", short=short))
    people = [[year, sex, *[1000] * 18] for year in (2011, 2021) for sex in ("Female", "Male")]
    year = 2024 if short else 2021
    for name, rows in {
        "Births": [[year, "Female", *girls], [year, "Male", *boys]],
        "Population": [*people, *more],
        "Life expectancy": [[2021, "Female", 70]],
    }.items():
        for row, own in enumerate(rows, 5):
            for column, content in enumerate(own, 1):
                book[name].cell(row, column, content)
    book.save(path)
    return path


def test_it_has_five_sheets_and_its_line_to_follow_is_no_data(tmp_path):
    assert run("template", path := tmp_path / "in.xlsx", "--short").returncode == 0
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == [
        "Instructions",
        "Settings",
        "Births",
        "Population",
        "Life expectancy",
    ]
    assert ("project", "yes") in [row[:2] for row in book["Settings"].values]
    assert book["Births"]["E3"].value > 0
    assert "No table of births or population" in refused(path)
    audit(path)
    with pytest.raises(reportgen.InputError, match="Give only one of --example and --short"):
        reportgen.template(path, short=True, example=True)


def test_filled_in_it_gives_all_six_measures_with_no_finding(tmp_path):
    path = filled(tmp_path)
    saved = convert(path, "xlsx", tmp_path / "saved")
    totals = openpyxl.load_workbook(saved, data_only=True)
    assert (totals["Births"]["M5"].value, totals["Population"]["V5"].value) == (240, 18_000)
    for own in (path, saved):
        got = measures(own)
        figures = [
            value(got, name, period=2024) for name in ("cbr", "sex_ratio", "tfr", "grr", "nrr")
        ]
        assert figures == pytest.approx([500 / 36, 260 / 2.4, 2.5, 1.2, 1.1275], rel=1e-3)
        assert list(reportgen.check(own).what) == []


def test_a_later_official_total_has_a_row_of_its_own(tmp_path):
    path = filled(tmp_path, more=[[2024, "Both sexes", *[None] * 18, 39_600]])
    assert value(measures(path), "tfr", period=2024) == pytest.approx(2.5 / 1.1)
    assert list(reportgen.check(path).what) == []


@pytest.mark.parametrize("short", [True, False])
@pytest.mark.parametrize(("blank", "in_both"), [(7, False), (7, True), (0, False), (9, False)])
def test_a_blank_at_a_rare_age_is_asked_about(tmp_path, short, blank, in_both):
    def without(counts):
        return [None if i == blank else n for i, n in enumerate(counts)]

    path = filled(tmp_path, without(GIRLS), without(BOYS) if in_both else BOYS, short)
    (asked,) = found(path)
    none, not_known = (pd.DataFrame(choice["labels"]) for choice in asked["choices"])
    left = 500 - GIRLS[blank] - in_both * BOYS[blank]
    assert value(measures(path, none), "tfr", period=2024 if short else 2021) == pytest.approx(
        left / 200
    )
    assert found(path, none) == []
    assert [own["code"] for own in found(path, not_known)] == ["missing-count"]


def test_the_answer_does_not_make_a_blank_at_25_to_29_none(tmp_path):
    path = filled(tmp_path, [None if i in (3, 7) else n for i, n in enumerate(GIRLS)])
    (asked,) = [own for own in found(path) if own["choices"]]
    assert [own["code"] for own in found(path, pd.DataFrame(asked["choices"][0]["labels"]))] == [
        "missing-count"
    ]


def test_an_empty_column_that_the_rates_do_without_is_not_asked_about(tmp_path):
    girls, boys = ([*own[:7], None, None, None] for own in (GIRLS, BOYS))
    assert found(filled(tmp_path, girls, boys), ages="15-44") == []


def test_a_total_typed_over_the_formula_is_named(tmp_path):
    (said,) = found(filled(tmp_path, more=[[2024, "Both sexes", *[None] * 19, 45_000]]))
    assert (said["code"], said["sheet"], said["cells"]) == ("typed-over-total", "Population", "V9")


def test_a_forgotten_row_in_the_latest_year_is_named(tmp_path):
    book = openpyxl.load_workbook(path := filled(tmp_path))
    for column, content in enumerate([2025, "Female", *GIRLS], 1):
        book["Births"].cell(7, column, content)
    book.save(path)
    assert "births of 2025 do not add up" in " ".join(own["what"] for own in found(path))
