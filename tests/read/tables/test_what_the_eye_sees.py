"""Rule 7: what the eye sees is the cell, in every kind of file."""

import re
import zipfile

import pytest
import xlsxwriter
from answering import ALL, BORN, by_age, listing, outcomes, saved, the, total, workbook
from office import convert
from openpyxl.styles import Font
from support import refused

BIRTHS = "Births 2022\nAge,Births\n" + by_age()
FORMATS = ["xlsx", "xls", "ods"]


@pytest.fixture(scope="module", params=FORMATS)
def formatted(request, tmp_path_factory):
    """One workbook with every habit, as LibreOffice saves it in each format."""
    folder = tmp_path_factory.mktemp("formatted")
    book = xlsxwriter.Workbook(folder / "office.xlsx")
    raised, indented = book.add_format({"font_script": 1}), book.add_format({"indent": 1})
    sheet = book.add_worksheet("Births")
    for row, cells in enumerate(
        [
            ["Year", "Region", "Births"],
            [2022, "North"],
            [2022, "", 90],
            [2022, "South", 31],
            [2022, "Old", 7],
        ]
    ):
        sheet.write_row(row, 0, cells)
    sheet.write_rich_string(1, 2, "142", raised, "1")
    sheet.write(2, 1, "Capital", indented)
    sheet.set_row(4, options={"hidden": True})
    sheet = book.add_worksheet("Survey")
    sheet.write_row(0, 0, ["Year", "Contraceptive prevalence", "Contraceptive effectiveness"])
    sheet.write(1, 0, 2022)
    sheet.write(1, 1, 0.45, book.add_format({"num_format": "0%"}))
    sheet.write(1, 2, 90, book.add_format({"num_format": '0"%"'}))
    sheet = book.add_worksheet("Earlier")
    sheet.write_column(0, 0, ["Year", 2021])
    sheet.write_column(0, 1, ["Births", 170])
    sheet.hide()
    book.close()
    path = folder / "office.xlsx"
    return path if request.param == "xlsx" else convert(path, request.param, folder)


def test_a_raised_mark_is_no_digit_and_an_indent_is_a_part(formatted):
    assert total(formatted) == 142 + 31 + 7


def test_45_per_cent_is_45(formatted):
    assert listing(formatted, table="determinants") == {("2022", 45): 90}


def test_what_is_hidden_is_named(formatted):
    from answering import found

    hidden = [(f["sheet"], f["cells"]) for f in found(formatted) if f["code"] == "hidden"]
    assert hidden == [("Births", "A5:C5"), ("Earlier", "")]


@pytest.mark.parametrize("extension", FORMATS[1:])
def test_an_error_cell_is_no_gap(extension, tmp_path):
    path = saved(workbook(Births="Year,Births\n2021,5\n2022,=1/0"), tmp_path / "a.xlsx")
    assert "cell B3: The cell holds #DIV/0!" in refused(convert(path, extension, tmp_path))


def test_a_hidden_row_or_column_can_be_left_out(tmp_path):
    book = workbook(Births="year,region,births\n2022,North,300\n2022,South,451\n2022,Old,44")
    book["Births"].row_dimensions[4].hidden = True
    assert outcomes("hidden", saved(book, tmp_path / "a.xlsx")) == [795, 751]
    book = workbook(Births="Births by region\nYear,North,South,Old\n2022,300,451,44")
    book["Births"].column_dimensions["D"].hidden = True
    assert outcomes("hidden", saved(book, tmp_path / "a.xlsx")) == [795, 751]


def test_a_hidden_draft_is_not_a_region(tmp_path):
    book = workbook(Motu=BIRTHS, Scratch="Births 2022\nAge,Births\n" + by_age([5] * 7))
    book["Scratch"].sheet_state = "hidden"
    path = saved(book, tmp_path / "a.xlsx")
    assert "hidden sheet" in the("rival-tables", path)["what"]
    assert outcomes("rival-tables", path) == [ALL, 35]


def test_figures_that_are_only_shown_in_thousands_are_not_multiplied(tmp_path):
    book = workbook(People="Population (thousands)\nYear,Total\n2022,250000")
    book["People"]["B3"].number_format = "#,##0,"
    assert total(saved(book, tmp_path / "a.xlsx"), table="population") == 250000


def test_a_file_is_known_by_its_bytes(tmp_path, text):
    assert total(text(BIRTHS, "really-text.xlsx")) == ALL
    assert total(saved(workbook(A=BIRTHS), tmp_path / "really-a-workbook.csv")) == ALL


def test_an_xls_that_holds_a_theme(tmp_path):
    path = convert(saved(workbook(A=BIRTHS), tmp_path / "a.xlsx"), "xls", tmp_path)
    with zipfile.ZipFile(path, "a") as theme:
        theme.writestr("theme/theme/theme1.xml", "<theme/>")
    assert zipfile.is_zipfile(path)
    assert total(path) == ALL


def test_strict_open_xml(tmp_path):
    path = saved(workbook(A=BIRTHS), tmp_path / "a.xlsx")
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "strict.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", old.read(name)))
    assert total(tmp_path / "strict.xlsx") == ALL


@pytest.mark.parametrize(
    "cell", ["1427a", "1427¹", "1427*", "1427 (26.2)", '"1,427 (26.2%)"', "1427 [p]"]
)
def test_marks_and_shares_after_a_count(cell, text):
    assert (
        total(
            text(
                "Births 2022\nAge,n (%)\n".replace("n (%)", "n (%)" if "(2" in cell else "n")
                + by_age([BORN[0], cell, *BORN[2:]])
            )
        )
        == ALL
    )


@pytest.mark.parametrize(
    "year", ["2022 1", "2022 (1)", "2022¹", "2022 1/", "20221", "2022 [note 3]"]
)
def test_a_footnotes_number_after_a_year(year, text):
    assert total(text(f"Year,Births\n2021,490\n{year},500\n"), year=2022) == 500
    assert total(text(f"Births\nSex,2021,{year}\nF,240,245\nM,250,255\n"), year=2022) == 500


def test_figures_that_are_struck_out_are_asked_about(tmp_path):
    book = workbook(Births="District,Births\nHill,300\nPond,210\nLake,220\n")
    book.active["B3"].font = Font(strike=True)
    assert outcomes("struck-out", saved(book, tmp_path / "a.xlsx")) == [520]
