"""A note is named in a warning, unless it is of a kind that changes no figure."""

import pytest
from answering import ALL, BORN, by_age, codes, outcomes, saved, the, total, workbook
from office import convert
from openpyxl.comments import Comment

BIRTHS = f"Live births\nAge,2023\n{by_age()}"
QUERY = "".join(
    f"{name}: All\n" for name in ("Race", "Weekday", "Month", "States", "Gender", "Year")
)


@pytest.mark.parametrize(
    "note",
    [
        "1/ Excludes the Northern provinces.",
        "(b) Included in ages 40-44.",
        "Erratum: the figure for 25-29 should read 1640.",
        "Note: Includes stillbirths.",
        "Note: Excludes stillbirths and the outer islands.",
        "Nota: el último año son los tres primeros trimestres.",
        "Note: the ledger of one registrar was lost in the cyclone.",
        "Hinweis: Mehrlingsgeburten zählen einfach.",
        "Note: The figures are for 2021.",
        "Note: The figures are for married mothers.",
        "Source: Civil Registry. A further 212 await entry.",
        "Extracted on 15 October 2023",
        "Note: the numbers of women that are shown are in thousands and those of births are in units.",
    ],
)
def test_a_note_that_may_change_the_figures_is_named(note, text):
    path = text(f"{BIRTHS}\n{note}\n")
    assert note[:40].rstrip(".") in the("unread-notes", path)["what"]
    assert outcomes("unread-notes", path) == [ALL]


@pytest.mark.parametrize(
    "note",
    [
        "Source: Ministry of Justice and Lands",
        "Fuente: Oficina del Registro Civil.",
        "Note: Figures for 2023 are provisional.",
        "p Données provisoires.",
        "Note: Excludes stillbirths and late registrations.",
        "Note: The total includes mothers of unknown age.",
        "Note: Figures may not add up because of rounding.",
        ".. not available",
        "Extracted on 15 March 2024",
        f"{QUERY}Rows with no births are hidden.",
    ],
)
def test_a_note_that_changes_nothing_is_passed_over(note, text):
    assert codes(text(f"{BIRTHS}\n{note}\n")) == []


def test_a_filter_among_a_databases_settings_is_named(text):
    assert "Ethnicity" in the("unread-notes", text(f"{BIRTHS}\n{QUERY}Ethnicity: Aka\n"))["what"]


@pytest.mark.parametrize("caption", ["(awaiting two ledgers)", "Sem a região Norte"])
def test_a_line_under_the_title_is_weighed_too(caption, text):
    path = text(f"Live births\n{caption}\nAge,2023\n{by_age()}")
    assert caption in the("unread-notes", path)["what"]


def test_a_remark_beside_a_figure_is_named(text):
    path = text("Year,Births,Remarks\n2022,500,Final\n2023,410,Misprint: should read 510\n")
    assert the("unread-notes", path)["cells"] == "C3"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_comment_on_a_cell_is_named(kind, tmp_path):
    book = workbook(Births=BIRTHS)
    book["Births"]["B4"].comment = Comment("Counted twice by mistake", "")
    path = saved(book, tmp_path / "a.xlsx")
    found = the("unread-notes", path if kind == "xlsx" else convert(path, kind, tmp_path))
    assert (found["cells"], "Counted twice" in found["what"]) == ("B4", True)


def test_a_note_under_every_table_is_named_once(tmp_path):
    sheets = {
        year: f"Births {year}\nAge,Number\n{by_age()}\nNote: one ledger was lost.\n"
        for year in ("2022", "2023")
    }
    assert codes(saved(workbook(**sheets), tmp_path / "a.xlsx")) == ["unread-notes"]


@pytest.mark.parametrize(
    "table",
    [
        f"Age,Births,Rappel\n{by_age(BORN, [9] * 7)}",
        f"Births\nAge,2022,2023,Nachträge\n{by_age(BORN, BORN, [9] * 7)}",
        f"Indicator,2023\nLive births,{ALL}\nDeaths,2100\nBacklog cleared,60\n",
    ],
)
def test_counts_under_unknown_words_are_not_left_out_in_silence(table, text):
    assert total(text(table)) == ALL
    assert outcomes("other-figures", text(table)) == [ALL]


def test_decimals_under_unknown_words_are_no_counts(text):
    assert codes(text(f"Age,Births,Skew\n{by_age(BORN, ['0.4'] * 7)}")) == []


def test_a_correction_on_a_sheet_of_its_own_is_named(tmp_path):
    book = workbook(Births=BIRTHS, Errata="Table 1: the figure for 25-29 should read 1640.")
    path = saved(book, tmp_path / "a.xlsx")
    assert the("unread-notes", path)["sheet"] == "Errata"
    assert outcomes("unread-notes", path) == [ALL]


def test_a_unit_above_the_table_is_applied_or_named(text):
    table = "Population\nUnit: {}\nYear,Number\n2022,415\n"
    assert total(text(table.format("10³")), table="population") == 415_000
    assert codes(text(table.format("103"))) == ["unread-notes"]


@pytest.mark.parametrize(("last", "found"), [("Jul", ["unread-notes"]), ("Dec", [])])
def test_a_period_that_cuts_the_last_year_short_is_named(last, found, text):
    path = text(f"Births\nPeriod: Jan/2021-{last}/2022\nRegion,2021,2022\nAka,500,490\n")
    assert codes(path) == found


def test_thousands_under_unknown_words_are_not_left_out_in_silence(text):
    path = text(f"Age,Births,Potential mothers\n,Number,in 1000\n{by_age(BORN, ['9.4'] * 7)}")
    assert codes(path) == ["other-figures"]
