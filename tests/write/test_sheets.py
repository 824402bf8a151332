"""What a statistician finds in the workbook: its sheets, its formulas and its charts."""

import re
import zipfile
from collections import Counter

import numpy as np
import openpyxl
import pandas as pd
import pdfplumber
import pytest
import tala
from office import contents, convert, formula_cells, recalculated, typed_counts
from openpyxl.utils import range_boundaries
from support import BIRTHS, ROOT, births, build, stack, women

WORKSHOP = ROOT / "inputs/workshop.xlsx"
CAPTION = re.compile(r"(Table|Figure) \w+\. (.*)")
REFERENCE = re.compile(r"(?:('[^']+'|\w+)!)?(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)(?![\d(])")


@pytest.fixture(scope="module")
def example(example_report):
    return openpyxl.load_workbook(example_report["xlsx"])


@pytest.fixture(scope="module")
def results(example_report):
    return openpyxl.load_workbook(example_report["xlsx"], data_only=True)


def opened(inputs, folder, data_only=False, **settings):
    return openpyxl.load_workbook(build(inputs, folder, **settings)["xlsx"], data_only=data_only)


def captions(sheet):
    found = ((CAPTION.match(str(cell.value)), cell) for cell in sheet["A"] if not cell.hyperlink)
    return {match[2]: cell.row for match, cell in found if match and match[1] == "Table"}


def rows_under(sheet, title, count):
    (top,) = [row for caption, row in captions(sheet).items() if caption.startswith(title)]
    rows = sheet.iter_rows(min_row=top + 1, max_row=top + count, values_only=True)
    return [[cell for cell in row if cell is not None] for row in rows]


def right_of(sheet, words):
    (label,) = [cell for row in sheet for cell in row if str(cell.value).startswith(words)]
    return label.offset(column=1)


def test_the_first_sheet_has_the_six_measures_in_order_and_on_one_basis(results):
    sheet = results.worksheets[0]
    assert list(captions(sheet)) == [
        "Crude birth rate, adjusted, 2024",
        "Sex ratio at birth, 2024",
        "Age-specific and total fertility rates, adjusted, 2024",
        "Gross reproduction rate, adjusted, 2024",
        "Net reproduction rate, adjusted, 2024",
    ]
    assert (sheet.max_column, len(sheet._charts)) == (4, 1)
    stated = {row[0]: row[2] for row in rows_under(results["Contents"], "Main indicators", 10)}
    for sign, name in (("TFR", "Total fertility"), ("GRR", "Gross"), ("NRR", "Net")):
        (figure,) = [own for title, own in stated.items() if title.startswith(name)]
        assert right_of(sheet, f"{sign}, adjusted =").value == figure


def test_the_workshops_table_has_the_workshops_formulas(tmp_path):
    path = build(WORKSHOP, tmp_path)["xlsx"]
    book, shown = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    rows = rows_under(shown.worksheets[0], "Age-specific and total", 10)
    assert rows[0] == [
        "Age of women\n(1)",
        "Female population\n(2)",
        "Number of births\n(3)",
        "Fertility rate\n(4) = (3) / (2) × 1,000",
    ]
    assert rows[1] == ["15-19", 593262, BIRTHS[0], pytest.approx(62.0, abs=0.05)]
    assert rows[8] == ["Sum of ASFRs", pytest.approx(480.4, abs=0.05)]
    assert rows[9] == ["TFR = (Sum of ASFRs × 5) / 1,000", pytest.approx(2.40, abs=0.005)]
    n = right_of(book.worksheets[0], "15-19").row
    formulas = [row[-1] for row in rows_under(book.worksheets[0], "Age-specific and total", 10)]
    assert formulas[1:2] + formulas[8:] == [
        f"=C{n}/B{n}*1000",
        f"=SUM(D{n}:D{n + 6})",
        f"=D{n + 7}*5/1000",
    ]
    assert len(book.sheetnames) <= 7


def test_a_measure_that_the_data_do_not_allow_has_a_line_in_its_place(tmp_path):
    sheet = opened(WORKSHOP, tmp_path).worksheets[0]
    said = [c.value for c in sheet["A"] if re.search(r" needs |^Table \d", str(c.value))]
    assert [re.sub(r"Table \d+\. ", "", line).split(" needs ")[0] for line in said] == [
        "The crude birth rate",
        "The sex ratio at birth",
        "Age-specific and total fertility rates",
        "The gross reproduction rate",
        "The net reproduction rate",
    ]
    assert said[0].endswith("needs the total population.")


def test_an_earlier_years_table_stands_in_and_says_why(tmp_path):
    people = stack(tala.people(year=2019), tala.people())
    sheet = opened(
        {"old": tala.born(year=2019), "new": births(tala.BORN), "people": people}, tmp_path
    ).worksheets[0]
    assert "Sex ratio at birth, 2019" in captions(sheet)
    assert "The sex ratio at birth for 2020 needs births by sex." in " ".join(
        str(c.value) for c in sheet["A"]
    )


def test_a_measure_with_a_gap_keeps_its_table_so_that_the_count_can_be_filled_in(tmp_path):
    girls = np.array([*tala.GIRLS[:6], np.nan])
    path = build(tala.one_year(girls=girls), tmp_path)["xlsx"]
    assert (
        right_of(openpyxl.load_workbook(path, data_only=True).worksheets[0], "NRR =").value == "[x]"
    )

    def fill(book):
        (gap,) = [cell for row in book["Counts"] for cell in row if cell.value == "[x]"]
        gap.value = 1

    nrr = right_of(openpyxl.load_workbook(path).worksheets[0], "NRR =").coordinate
    after = recalculated(path, tmp_path, fill)
    assert after["Six measures", nrr] == pytest.approx(1.08)
    assert after["Six measures", "A2"].startswith("All checks pass")


@pytest.mark.parametrize("settings", [{}, {"age_width": 1}])
def test_the_first_sheet_prints_on_two_pages(settings, tmp_path):
    ages = [str(age) for age in range(15, 50)]
    born = stack(*(births([20] * 35, ages, sex=sex) for sex in "FM"))
    inputs = (
        [born, women([500] * 35, ages), tala.life_table()]
        if settings
        else ROOT / "inputs/example.xlsx"
    )
    path = build(inputs, tmp_path, **settings)["xlsx"]
    with pdfplumber.open(convert(path, "pdf", tmp_path)) as pdf:
        pages = [page.extract_text() for page in pdf.pages[:3]]
    assert ["Six measures Page" in text for text in pages] == [True, True, False]
    # The chart is whole: its caption and its axis are on one page.
    assert ["Figure " in text for text in pages[:2]] == [
        "Age of women\n" in text for text in pages[:2]
    ]


def test_the_formulas_are_plain(example_report):
    formulas = list(formula_cells(example_report["xlsx"]).values())
    assert sum(bool(re.search(r"\bIF(ERROR)?\(", f)) for f in formulas) < len(formulas) / 10
    assert max(map(len, formulas)) <= 150
    assert not [f for f in formulas if re.search(r"INDIRECT|OFFSET|TEXT\(|_xl", f)]


def test_only_a_column_with_a_gap_or_a_zero_divisor_is_guarded_and_only_once(tmp_path):
    def formulas(born, people):
        sheet = opened([births(born), women(people)], tmp_path).worksheets[0]
        rows = rows_under(sheet, "Age-specific and total", 10)
        return [re.sub(r"(?<=[A-Z])\d+", "", rows[i][-1]) for i in (1, 7, 8)]

    assert formulas(tala.BORN, [1000] * 6 + [0]) == [
        '=IFERROR(C/B*1000,"[z]")',
        '=IFERROR(C/B*1000,"[z]")',
        '=IF(COUNT(D:D)<7,"[z]",SUM(D:D))',
    ]
    assert formulas([*tala.BORN[:6], np.nan], tala.THOUSANDS) == [
        "=IF(ISNUMBER(C),C/B*1000,C)",
        "=IF(ISNUMBER(C),C/B*1000,C)",
        '=IF(COUNT(D:D)<7,"[x]",SUM(D:D))',
    ]
    assert formulas([*tala.BORN[:6], 0], tala.THOUSANDS) == ["=C/B*1000", "=C/B*1000", "=SUM(D:D)"]


def test_only_the_sheet_of_counts_has_typed_numbers_and_they_are_validated(example):
    typed = [
        c for sheet in example for row in sheet for c in row if isinstance(c.value, int | float)
    ]
    assert {(c.parent.title, c.font.color.rgb) for c in typed} == {("Counts", "FF0000FF")}
    rules = example["Counts"].data_validations.dataValidation
    (of_counts,) = [rule for rule in rules if rule.formula1 == "0"]
    assert all(cell.coordinate in of_counts for cell in typed_counts(example))
    assert all(any(cell.coordinate in rule for rule in rules) for cell in typed)


def test_the_headline_nrr_leads_back_to_the_counts_by_way_of_the_workings_alone(example):
    waiting, reached = [right_of(example.worksheets[0], "NRR, adjusted =")], set()
    while waiting:
        if (cell := waiting.pop()) not in reached and cell.data_type == "f":
            for name, cells in REFERENCE.findall(cell.value):
                sheet = example[name.strip("'")] if name else cell.parent
                left, top, right, bottom = range_boundaries(cells.replace("$", ""))
                waiting += [own for row in sheet.iter_rows(top, bottom, left, right) for own in row]
        reached.add(cell)
    assert all(cell.value is not None for cell in reached)
    sheets = {cell.parent.title for cell in reached}
    assert sheets == {"Six measures", "Workings", "Counts"}


def test_the_sheets_are_few_and_their_headings_frozen(example):
    assert example.sheetnames[:3] == ["Six measures", "Contents", "Trends"]
    assert example.sheetnames[-1] == "Counts"
    assert len(example.sheetnames) <= 15
    for sheet in example:
        assert sheet["A1"].value
        assert not sheet.merged_cells.ranges
        has_one_heading = sheet.title.startswith(("Trends", "Notes", "Workings by"))
        assert sheet.sheet_view.pane.ySplit == (3 if has_one_heading else 2)


@pytest.mark.parametrize("name", ["example.xlsx", "small-office", "fictional-register.csv"])
def test_no_two_tables_have_one_title(name, tmp_path):
    contents = opened(ROOT / "inputs" / name, tmp_path)["Contents"]
    titles = Counter(
        CAPTION.match(cell.value)[2]
        for cell in contents["A"]
        if str(cell.value).startswith("Table")
    )
    assert len(titles) > 15
    assert [title for title, times in titles.items() if times > 1] == []


def test_every_link_leads_to_the_table_that_it_names(example):
    cells = [cell for sheet in example for row in sheet for cell in row if cell.hyperlink]
    naming = [(re.search(r"(Table|Figure) \w+", cell.value), cell) for cell in cells]
    for name, cell in (pair for pair in naming if pair[0]):
        sheet, area = cell.hyperlink.location.split("!")
        assert example[sheet.strip("'")][area.split(":")[0]].value.startswith(f"{name[0]}. ")
    main = captions(example["Contents"])["Main indicators, adjusted, 2024"]
    assert all(example["Contents"].cell(main + row, 10).hyperlink for row in range(2, 11))


def test_a_past_year_is_found_by_its_column_and_its_title(tmp_path):
    book = opened(tala.years(y2018=1, y2019=2, y2020=3), tmp_path, data_only=True)
    for name in ("Trends", "Workings by year"):
        assert [cell.value for cell in book[name][3]][2:5] == ["2018", "2019", "2020"]
    assert rows_under(book["Trends"], "Main measures", 1)[0][2:] == [2.5, 5, 7.5]
    rates = rows_under(book["Trends"], "Age-specific fertility rates", 5)
    assert [row[3] for row in rates] == pytest.approx(2 * tala.BORN[:5])
    assert rows_under(book["Workings by year"], "Total fertility rate", 2)[1] == [
        *("Total fertility rate", "(2) = ((1) × 5) / 1,000", 2.5, 5, 7.5)
    ]


def test_a_year_without_a_tfr_is_marked_and_the_note_says_why(tmp_path):
    born, _, _ = tala.years(y2018=1, y2019=2, y2020=3)
    _, people, _ = tala.years(y2019=1, y2020=1)
    sheet = opened([born, people], tmp_path, data_only=True)["Trends"]
    assert rows_under(sheet, "Main measures", 1)[0][2:] == ["[x]", 5, 7.5]
    notes = " ".join(str(cell.value) for cell in sheet["A"])
    assert "There is no TFR for 2018: it needs women by age for the same period." in notes


def test_a_slip_in_the_life_table_does_not_move_its_radix(tmp_path):
    path = build(tala.one_year(), tmp_path)["xlsx"]

    def slip(book):
        next(cell for cell in typed_counts(book) if cell.value == 450_000).value = 45_000

    nrr = right_of(openpyxl.load_workbook(path).worksheets[0], "NRR =").coordinate
    after = recalculated(path, tmp_path, slip)["Six measures", nrr]
    assert after == pytest.approx(1.08 - 0.020 * (4.5 - 0.45))


def test_the_words_of_a_test_give_its_conditions_in_the_order_of_its_formula(tmp_path):
    inputs = tala.years(y2019=1, y2020=2)
    sheet = opened(inputs, tmp_path)["Workings"]
    verdicts = [row for row in sheet.values if str(row[0]).startswith("Test of the change")]
    in_formula, in_words = (
        [re.findall(r'"([A-Z][a-z ]+)"', row[column]) for row in verdicts] for column in (1, 2)
    )
    assert ["Within chance", "Lower", "Higher"] in in_formula
    assert in_words == in_formula
    assert re.search(r'"Within chance" if \(\d+\) ≥ 0.05; else "Lower" if', verdicts[0][2])


def test_the_ranking_follows_an_edit(tmp_path):
    girls = np.array([21, 73, 77, 49, 18, 5, 2])
    born, people = tala.regions(North=3, South=1, West=1)
    east = tala.born(girls=girls, region="East")
    path = build([stack(born, east), stack(people, tala.people(region="East"))], tmp_path)["xlsx"]

    def order(cells):
        ((sheet, at),) = [place for place, text in cells.items() if text == "Place"]
        return [cells[sheet, f"F{int(at[1:]) + place}"] for place in range(1, 5)]

    def edit(book):
        (cell,) = [own for own in typed_counts(book) if own.value == 73]
        cell.value = 2073

    before, after = contents(path), recalculated(path, tmp_path, edit)
    assert order(before) == ["North", "East", "South", "West"]
    assert order(after) == ["East", "North", "South", "West"]


def test_a_gap_is_a_gap_in_a_chart_and_no_description_quotes_a_figure(tmp_path):
    gap = np.array([*tala.GIRLS[:6], np.nan])
    born = stack(
        *(tala.born(year=y, girls=gap if y == 2019 else tala.GIRLS) for y in range(2018, 2022))
    )
    people = stack(*(tala.people(year=year) for year in range(2018, 2022)))
    with zipfile.ZipFile(build([born, people], tmp_path)["xlsx"]) as parts:
        texts = {name: parts.read(name).decode() for name in parts.namelist() if "xml" in name}
    (chart,) = [text for text in texts.values() if "<a:t>Total fertility rate, 2018" in text]
    cache = re.search("<c:val>.*?</c:val>", chart)[0]
    assert re.findall(r'idx="(\d)"><c:v>(.*?)<', cache) == [
        ("0", "2.5"),
        ("2", "2.5"),
        ("3", "2.5"),
    ]
    assert '<c:dispBlanksAs val="span"' not in chart
    described = [own for text in texts.values() for own in re.findall('descr="(.*?)"', text)]
    assert described
    assert not [own for own in described if re.search(r"\d\.\d", own)]


def test_no_number_is_too_wide_for_its_column(tmp_path):
    inputs = [
        stack(*(own.assign(year=y) for y in range(2001, 2021)))
        for own in tala.one_year(size=900_000)
    ]
    path = build(inputs, tmp_path)["xlsx"]
    with pdfplumber.open(convert(path, "pdf", tmp_path)) as pdf:
        printed = "".join(char["text"] for page in pdf.pages for char in page.chars)
    assert "22,500,000,000" in printed
    assert "##" not in printed


def test_a_verdict_is_withdrawn_if_an_edit_leaves_too_few_births_to_test(tmp_path):
    born = stack(births([0, 12, 0, 0, 0, 0, 0], year=2019), births(tala.BORN))
    path = build([born, stack(tala.people(year=2019), tala.people())], tmp_path)["xlsx"]

    def edit(book):
        next(cell for cell in typed_counts(book) if cell.value == 12).value = 9

    row = right_of(openpyxl.load_workbook(path)["Contents"], "Total fertility rate").row
    assert contents(path)["Contents", f"G{row}"] == "Higher"
    assert recalculated(path, tmp_path, edit)["Contents", f"G{row}"] == "[z]"


def test_no_sum_has_more_parts_than_excel_allows(tmp_path):
    """Districts lie between their provinces' subtotals, and across another breakdown."""
    rows = []
    for n in range(300):
        rows += [
            (f"Province {n}, total", 30 + 2 * n),
            (f"District {n}a", 10 + n),
            (f"District {n}b", 20 + n),
        ]
    nested = pd.DataFrame(
        [("Total", sum(n for _, n in rows) / 2), *rows], columns=["region", "births"]
    )
    crossed = pd.DataFrame(
        [(f"Clinic {n}", who, 1 + n) for n in range(300) for who in ("Doctor", "Midwife")],
        columns=["site", "attendant", "births"],
    )
    for name, table in (("nested", nested), ("crossed", crossed)):
        formulas = formula_cells(build(table.assign(year=2020), tmp_path / name)["xlsx"])
        assert len(formulas) > 1000
        assert max(formula.count(",") for formula in formulas.values()) < 255
