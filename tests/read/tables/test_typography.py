"""What is done to make a table look well changes none of its figures or labels."""

import pytest
from answering import codes, listing, outcomes, total


@pytest.mark.parametrize(
    "headings",
    ['"männ-\nlich","weib-\nlich"', "M ä n n l i c h,W e i b l i c h", "Males,Fe- males"],
)
def test_broken_and_letter_spaced_words_are_read(headings, text):
    path = text(f"Births\nYear,{headings}\n2022,510,490\n")
    assert listing(path, by="sex") == {"male": 510, "female": 490}


def test_a_hyphen_between_two_words_stays(text):
    assert total(text('Year,"Nados-\nvivos"\n2022,510\n')) == 510


def test_an_apostrophe_for_the_millions(text):
    path = text("Year\tPopulation\n2021\t980,038\n2022\t1'019,298\n")
    assert total(path, table="population") == 1_019_298


def test_an_apostrophe_before_a_point_is_a_question(text):
    path = text("Year\tPopulation\n2021\t980.038\n2022\t1'019.298\n")
    assert outcomes("number-style", path, table="population")[0] == 1_019_298


def test_a_row_of_units_that_are_numbers(text):
    path = text(
        "Population\nYear,Total,,of which female,\n,1000,%,1000,%\n2022,289.1,100,151.5,52\n"
    )
    assert listing(path, by="sex", table="population")["female"] == 151_500
    assert codes(path) == []


def test_small_counts_with_decimals_may_be_thousands(text):
    path = text("Year,Births\n2021,28.4\n2022,29.1\n")
    assert outcomes("decimal-counts", path) == [29.1, 29_100]


def test_a_second_panel_numbers_its_columns_on(text):
    path = text(
        "Births\nAge,Girls,Boys,Age,Girls,Boys\n1,2,3,4,5,6\n"
        "15-19,10,11,30-34,40,41\n20-24,20,21,35-39,50,51\n25-29,30,31,40-49,60,61\n"
    )
    assert total(path) == 426


def test_dot_leaders_are_no_part_of_a_name(text):
    path = text("Region,Births\nAka ........,300\nBea ........,100\n")
    assert listing(path, by="region") == {"Aka": 300, "Bea": 100}


def test_a_mark_that_a_table_goes_on_is_no_label(text):
    path = text("Births\n,,Conclusión\nYear,Girls,Boys\n2022,490,510\n,,(continued)\n")
    assert (total(path), codes(path)) == (1000, [])


def test_the_head_of_a_printed_page_is_no_table(text):
    head = "The System      09:14 Monday, March 4, 2024   1\n\n"
    path = text(f"{head}Year    Births\n2021       500\n2022       510\n", "births.txt")
    assert listing(path, by="year") == {"2021": 500, "2022": 510}


def test_figures_with_words_in_their_cells_are_named(text):
    path = text("Births\nYear;Girls;Boys\n2021;49 mil;51 mil\n2022;48 mil;50 mil\n")
    assert "figures-in-text" in codes(path)


@pytest.mark.parametrize(
    "headings", ["G,F,Total", "m,w,i", "H_15_49,M_15_49,T_15_49", "M15-49,F15-49,T15-49"]
)
def test_the_sexes_initials_are_read_together(headings, text):
    path = text(f"Births\nYear,{headings}\n2022,510,490,1000\n")
    assert listing(path, by="sex") == {"male": 510, "female": 490}


@pytest.mark.parametrize(("unit", "size"), [("k", 1000), ("x10", 10), ("x 100", 100)])
def test_short_units_in_a_heading(unit, size, text):
    assert total(text(f"Year,Population ({unit})\n2022,415\n"), table="population") == 415 * size


def test_beside_both_sexes_initials_m_is_the_women(text):
    assert listing(text("Births\nYear,HM,M\n2022,1000,490\n"), by="sex")["female"] == 490


@pytest.mark.parametrize(
    ("headings", "row", "last"),
    [
        ("Age from,Age to", "{},{}", "25,999"),
        ("Age from,Age to", "{},{}", "25,"),
        ("Alter von ... bis unter,,", "{0},-,{2}", "25,und,mehr"),
    ],
)
def test_an_age_group_spread_over_cells(headings, row, last, text):
    rows = "".join(f"{row.format(a, a + 4, a + 5)},{900 - a}\n" for a in range(0, 25, 5))
    path = text(f"{headings},Population\n{rows}{last},3000\n")
    found = listing(path, by="age", table="population")
    assert (found["5-9"], found["25+"], codes(path)) == (895, 3000, [])


def test_the_signs_of_a_balance_are_no_indents(text):
    path = text("Item,2022\nPopulation,58000\n+ Births,573\n- Deaths,650\n")
    assert (total(path), total(path, table="deaths")) == (573, 650)


def test_initials_after_a_shared_word(text):
    path = text("year,pop_m,pop_f\n2022,510,490\n")
    assert listing(path, by="sex", table="population") == {"male": 510, "female": 490}


def test_half_open_intervals_are_age_groups(text):
    path = text("Age|Naissances\n[15 ; 20[|40\n[20 ; 50[|500\n".replace("|", "\t"))
    assert listing(path, by="age")["15-19"] == 40


def test_left_headings_written_again_beside_the_years(text):
    path = text("Births\nLevel,Place,Year,\nLevel,Place,2021,2022\nR,Aka,50,60\nR,Bea,10,20\n")
    assert listing(path, by="year") == {"2021": 60, "2022": 80}


def test_a_row_of_units_under_the_headings(text):
    path = text("Year,Population,Births\n,'000,no.\n2022,5109.8,56533\n")
    assert (total(path), total(path, table="population")) == (56533, 5_109_800)
