"""What notes, marks and units say about some of a table's figures."""

import pytest
from answering import ALL, BORN, by_age, codes, listing, outcomes, saved, total, workbook

PROVINCES = "Live births by province, 2023\nProvince,Births\n{},5210\n{},2304\nEastern,3120\n\n{}\n"


@pytest.mark.parametrize(
    "texts",
    [
        ("Central", "Port Alden (1)", "(1) Also included in the figure for Central."),
        ("Central*", "Port Alden", "* Includes Port Alden."),
        ("Central", "Port Alden", "Note: Port Alden is part of Central."),
        ("Central (including Port Alden)", "Port Alden", ""),
    ],
)
def test_a_category_that_a_note_puts_inside_another_is_not_added(texts, text):
    path = text(PROVINCES.format(*texts))
    assert total(path) == 8330
    assert outcomes("noted-as-inside", path) == [8330, 10634]


@pytest.mark.parametrize(
    ("note", "found"),
    [("* Not included in Central.", ["unread-notes"]), ("* Includes late registrations.", [])],
)
def test_other_notes_leave_the_categories_alone(note, found, text):
    path = text(PROVINCES.format("Central", "Port Alden*", note))
    assert (total(path), codes(path)) == (10634, found)


@pytest.mark.parametrize(("mark", "opening"), [("*", "*"), (" (a)", "(a)"), ("¹", "1")])
def test_a_note_of_months_holds_for_the_year_with_its_mark(mark, opening, text):
    table = (
        f"Live births\nAge,2023,2024{mark}\n{by_age(BORN, BORN)}\n{opening} January to June only.\n"
    )
    assert (total(text(table), year=2023), total(text(table), year=2024)) == (ALL, None)


def test_a_note_of_units_holds_for_the_column_with_its_mark(text):
    path = text("Year,Births,Population (1)\n2023,5400,312\n\n(1) In thousands.\n")
    assert (total(path), total(path, table="population")) == (5400, 312_000)


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("hundreds", 100),
        ("Mio.", 10**6),
        ("10³", 1000),
        ("10^6", 10**6),
        ("10 000 persons", 10**4),
        ("lakhs", 10**5),
    ],
)
def test_units(unit, size, text):
    for table in (
        f"Indicator,Unit,2023\nPopulation,{unit},312\nLive births,N.º,5400\n",
        f"Population ({unit})\nYear,Number\n2023,312\n",
    ):
        assert total(text(table), table="population") == 312 * size


def test_an_unknown_unit_is_named(text):
    table = "Indicator,Unit,2023\nPopulation,crores,3\nLive births,Number,5400\n"
    assert "unread-words" in codes(text(table))


def test_a_ditto_mark_repeats_the_cell_above(tmp_path):
    book = workbook(
        Births="Year,Island,Sex,Births\n2022,Motu,F,5\n〃,do.,M,6\n〃,Fanua,F,7\n〃,do.,M,do.\n"
    )
    assert listing(saved(book, tmp_path / "a.xlsx"), by="region") == {"Motu": 11, "Fanua": 14}


def test_a_pyramid_shows_its_men_without_a_sign(tmp_path):
    book = workbook(Population="Year,Males,Females\n2022,0,510\n")
    book.active["B2"] = -500
    book.active["B2"].number_format = "#,##0;#,##0"
    assert total(saved(book, tmp_path / "a.xlsx"), table="population") == 1010


def test_a_figure_merged_over_two_ages_is_neithers(tmp_path):
    book = workbook(Births="Year,15-39,40-44,45-49,Total\n2022,5851,189,,6040\n")
    book.active.merge_cells("C2:D2")
    path = saved(book, tmp_path / "a.xlsx")
    assert "merged-figure" in codes(path)
    assert 189 not in listing(path, by="age").values()
    assert total(path) == 6040


@pytest.mark.parametrize(
    "table",
    [
        f"Age,Births,of which stillborn\n{by_age(BORN, [1] * 7)}",
        f"Target 2023\nAge,Births\n{by_age()}",
    ],
)
def test_words_that_put_the_figures_in_doubt(table, text):
    assert "unread-words" in codes(text(table))


def test_a_title_that_includes_stillbirths_is_not_of_live_births(text):
    assert "no-table" in codes(text(f"Births (including stillbirths)\nAge,2023\n{by_age()}"))


def test_a_filter_above_the_table_is_read(text):
    assert codes(text(f"Births 2022\nType of birth: Breech\nAge,Number\n{by_age()}")) == [
        "one-category"
    ]


def test_a_unit_that_is_a_number(text):
    path = text("Bevölkerung\nEinheit: 100 Personen\nJahr,Anzahl\n2022,539\n")
    assert total(path, table="population") == 53_900


def test_an_old_version_of_a_category_is_not_added(text):
    path = text("District,Births\nHill,300\nLake (old return),210\nLake,220\n")
    assert outcomes("noted-as-inside", path) == [520, 730]


def test_a_memo_item_is_not_added(text):
    path = text("District,Births\nHill,300\nLake,220\nMemo: Next State,9000\n")
    assert outcomes("noted-as-inside", path) == [520, 9520]


def test_a_row_to_take_away_is_not_added_in_silence(text):
    path = text("District,Births\nHill,300\nLake,220\nLess: entered twice,9\n")
    assert outcomes("deduction", path) == [520, 529]


def test_the_foot_of_a_page_is_no_row(text):
    path = text("Births\nIsland,F,M\nMotu,50,52\nFanua,20,21\n\nStatistical Yearbook,,47\n")
    assert (total(path), codes(path)) == (143, [])
