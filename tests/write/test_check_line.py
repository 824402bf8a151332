"""The line at the top of each sheet, after edits that an independent program recalculates."""

import numpy as np
import openpyxl
import pandas as pd
import pdfplumber
import pytest
import tala
from office import contents, convert, recalculated, typed_counts
from support import AGES, ROOT, births, build, stack, women

CALM = "All checks pass. This line turns red if an edit breaks one."
FAULTY = "a count is blank, text or out of range"
RED = (0.75, 0, 0)


def two_tables():
    """Tala in two years, with the births of the second by region as well."""
    north = np.array([11, 51, 61, 41, 13, 3, 2])
    by_region = stack(births(north, region="North"), births(tala.BORN - north, region="South"))
    born, people, lived = tala.years(y2019=3, y2020=1)
    unknown = births([0], ["unknown"], year=2019, sex="female")
    return {
        "births": stack(born, unknown),
        "by region": by_region,
        "population": people,
        "life table": lived,
        "completeness": tala.complete(85),
    }


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return build(two_tables(), tmp_path_factory.mktemp("line"))["xlsx"]


def changing(changes):
    """The first typed cell with each of these numbers gets the new content."""

    def edit(book):
        cells = {cell.value: cell for cell in reversed(typed_counts(book))}
        for old, new in changes.items():
            cells[old].value = new

    return edit


def line(cells):
    """What it says, which is the same on every sheet."""
    (said,) = {cells[sheet, "A2"] for sheet, _ in cells}
    return said


def is_red(path, folder):
    with pdfplumber.open(convert(path, "pdf", folder)) as pdf:
        fills = [rect["non_stroking_color"] for rect in pdf.pages[0].rects]
    return any(fill == pytest.approx(RED, abs=0.01) for fill in fills)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        pytest.param({228: None}, FAULTY, id="blank"),
        pytest.param({72: "72 approx"}, FAULTY, id="text"),
        pytest.param({72: "72"}, FAULTY, id="digits as text"),
        pytest.param({72: "[x]"}, FAULTY, id="a new gap"),
        pytest.param({228: -228}, FAULTY, id="negative"),
        pytest.param({85: 0.85}, FAULTY, id="a proportion for a percentage"),
        pytest.param({450_000: 4_500_000}, "a check of the calculations fails", id="NRR over GRR"),
        pytest.param({51: 52}, "two tables of counts no longer agree", id="one table changed"),
        pytest.param({51: 52, 61: 60}, "two tables of counts no longer agree", id="ages moved"),
        pytest.param({1000: 0}, "a formula gives an error", id="a new zero divisor"),
        pytest.param(
            {0: 9}, "an edit needs a step that is not here", id="a past year's unknown age"
        ),
    ],
)
def test_a_bad_edit_turns_the_line_red(path, changes, said, tmp_path):
    assert line(recalculated(path, tmp_path, changing(changes))).startswith(f"Do not use: {said}")
    assert is_red(tmp_path / "stripped.xlsx", tmp_path)


@pytest.mark.parametrize("changes", [{}, {228: 230}, {72: 75, 51: 54}])
def test_a_sound_edit_leaves_it_calm(path, changes, tmp_path):
    assert line(contents(path)) == line(recalculated(path, tmp_path, changing(changes))) == CALM
    assert not is_red(tmp_path / "stripped.xlsx", tmp_path)


def test_it_names_the_row_of_the_blank_count(path, tmp_path):
    (row,) = [cell.row for cell in typed_counts(openpyxl.load_workbook(path)) if cell.value == 228]
    said = line(recalculated(path, tmp_path, changing({228: None})))
    assert said.endswith(f"See row {row} of the sheet Counts.")


def test_a_gap_in_the_input_is_no_alarm_until_its_mark_is_deleted(tmp_path):
    path = build([births([*tala.BORN[:6], np.nan]), women(tala.THOUSANDS)], tmp_path)["xlsx"]

    def delete(book):
        (gap,) = [cell for row in book["Counts"] for cell in row if cell.value == "[x]"]
        gap.value = None

    assert line(contents(path)) == CALM
    assert FAULTY in line(recalculated(path, tmp_path, delete))


def test_a_total_that_the_input_gave_follows_its_parts(tmp_path):
    born = births([*tala.BORN, 500], [*AGES, "total"])
    path = build([born, tala.people()], tmp_path)["xlsx"]
    after = recalculated(path, tmp_path, changing({150: 250}))
    (top,) = [
        int(at[1:])
        for (sheet, at), text in after.items()
        if sheet == "Six measures" and "Crude birth rate, 2020" in str(text)
    ]
    assert after["Six measures", f"D{top + 2}"] == pytest.approx(600 / 25)
    assert line(after) == CALM


def test_a_year_that_ceases_to_be_provisional_turns_it_red(tmp_path):
    rows = [
        (2016, 2016, 90),
        (2016, 2017, 10),
        (2017, 2017, 91),
        (2017, 2018, 11),
        (2018, 2018, 92),
    ]
    late = pd.DataFrame(rows, columns=["year", "registration_year", "births"])
    path = build(late, tmp_path)["xlsx"]
    assert line(contents(path)) == CALM
    assert "calculations fails" in line(recalculated(path, tmp_path, changing({10: 0, 11: 0})))


@pytest.mark.parametrize("name", ["example.xlsx", "small-office", "united-states-2012.xlsx"])
def test_every_check_holds_in_the_examples(name, tmp_path):
    cells = contents(build(ROOT / "inputs" / name, tmp_path)["xlsx"])
    assert line(cells) == CALM
    assert "Holds" in cells.values()


def test_the_first_girl_born_to_a_mother_under_15_needs_a_step_that_the_boys_had(tmp_path):
    young = stack(births([0], ["<15"], sex="female"), births([3], ["<15"], sex="male"))
    unknown = births([7], ["unknown"], sex="male")
    path = build([stack(tala.born(), young, unknown), tala.people()], tmp_path)["xlsx"]
    assert "needs a step" in line(recalculated(path, tmp_path, changing({0: 3, 3: 0})))


def test_a_part_that_is_left_over_from_a_total_cannot_become_negative(tmp_path):
    born = stack(births(tala.BORN, sex="total"), births(tala.GIRLS, sex="female"))
    path = build([born, tala.people()], tmp_path)["xlsx"]
    assert FAULTY in line(recalculated(path, tmp_path, changing({72: 720})))


def test_women_moved_to_men_in_one_table_of_the_population_are_noticed(tmp_path):
    _, by_region = tala.regions(North=1, South=1)
    path = build({"a": tala.born(), "b": tala.people(2), "c": by_region}, tmp_path)["xlsx"]

    def edit(book):
        girls, boys = [cell for cell in typed_counts(book) if cell.value == 3000]
        girls.value, boys.value = 2900, 3100

    assert "no longer agree" in line(recalculated(path, tmp_path, edit))
