"""Rule 2: words that are left over may narrow what is counted."""

import pytest
from answering import (
    ALL,
    BORN,
    PEOPLE,
    TFR,
    answer,
    by_age,
    codes,
    found,
    listing,
    outcomes,
    the,
    total,
)
from support import measures, value


def titled(title, heading="Births", note=""):
    return f'"{title}"\nAge,{heading}\n{by_age()}{note}'


@pytest.mark.parametrize(
    "title",
    [
        "Births to foreign mothers by age, 2022",
        "Births To Maori Mothers, 2022",
        "HOSPITAL BIRTHS BY AGE OF MOTHER 2022",
        "Births by caesarean section, by age, 2022",
        "Births with complications by age of mother, 2022",
        "First births by age of mother, 2022",
        "Births by age of mother, 2022 (Tongatapu only)",
        "Naissances de mères étrangères par âge, 2022",
        "Nacimientos de madres adolescentes, 2022",
        "Lebendgeborene ausländischer Mütter 2022",
        "Births registered within 30 days, 2022",
    ],
)
def test_a_narrowed_table_is_asked_about(title, text):
    assert outcomes("narrowed", text(titled(title)), PEOPLE) == [None, ALL]


@pytest.mark.parametrize(
    "table",
    [
        titled("Births 2022", "Births in hospital"),
        titled("Births 2022", note="\nNote: public hospitals only.\n"),
        "year,type,age,births\n" + by_age(before="2022,Multiple births,"),
    ],
)
def test_narrowing_words_count_wherever_they_stand(table, text):
    assert "narrowed" in codes(text(table))


def test_a_files_name_does_not_vouch_for_a_table_of_something_else(text):
    assert "narrowed" in codes(text(titled("Admissions by age, 2022", "Number"), "births.csv"))


@pytest.mark.parametrize(
    "title",
    [
        "Table 4.2: Live births by age of mother, Tonga, 2022",
        "Births in the Thousand Islands district, 2022",
        "Statistics Canada. Registered live births by five-year age group of mother, 2022",
        "NUMBER OF LIVE BIRTHS BY AGE OF MOTHER, FIJI 2022",
        "Tableau 3. Naissances vivantes selon le groupe d'âge de la mère, 2022",
        "Cuadro 1. Nacidos vivos registrados según edad de la madre, 2022",
        "Lebendgeborene nach Alter der Mutter, Deutschland, 2022",
        "Live births, including late registrations, 2022",
        "Live births (excluding stillbirths), January to December 2022",
        "Births to women aged 15-49 by age, 2022",
    ],
)
def test_places_publishers_and_table_numbers_narrow_nothing(title, text):
    path = text(titled(title))
    assert value(measures(path, PEOPLE), "tfr") == pytest.approx(TFR)
    assert codes(path, PEOPLE) == []


def test_words_that_only_might_narrow_give_a_warning_that_can_be_confirmed(text):
    path = text(titled("Births by age of mother, 2022, as kept in the green ledger"))
    assert total(path) == ALL
    assert outcomes("unread-words", path, PEOPLE) == [ALL, None]


def test_another_table_settles_it(text):
    narrowed = text(titled("Births with complications, 2022"))
    assert codes(narrowed, text(f"year,births\n2022,{ALL}\n", "b.csv")) == []
    larger = text("year,births\n2022,90000\n", "b.csv")
    assert codes(narrowed, larger) == ["only-a-part"]
    assert total(narrowed, larger) == 90000


@pytest.mark.parametrize(
    ("title", "by"),
    [
        ("Births outside marriage by age of mother 2022", "marital_status"),
        ("Births to single mothers by age, 2022", "marital_status"),
        ("Naissances hors mariage, 2022", "marital_status"),
        ("Male births by age of mother 2022", "sex"),
        ("Rural births by age of mother 2022", "urban_rural"),
    ],
)
def test_a_known_part_is_read_as_that_part(title, by, text):
    path = text(titled(title))
    assert sum(n for n in listing(path, PEOPLE, by=f"age,{by}").values() if n == n) == ALL
    assert total(path, PEOPLE) is None
    assert found(path, PEOPLE)


def test_an_age_in_the_title_confines_the_births(text):
    path = text(
        "Births to mothers under 20 by region 2022\nRegion,Births\nNorth,40\nSouth,31\nTotal,71\n"
    )
    assert total(path) is None


def test_an_adjective_gives_the_sex(text):
    path = text("Population féminine par âge 2022\nAge,Population\n0-49,900\n50+,200\n")
    assert listing(path, table="population", by="sex")["female"] == 1100


def test_a_column_of_some_of_the_births_is_not_added_to_them(text):
    path = text("Year,Births,Births to foreign mothers,Hospital births\n2022,500,40,300\n")
    assert total(path) == 500
    assert codes(path) == []


@pytest.mark.parametrize(
    "heading", ["Age at marriage", "Age of husband", "Gestational age", "Duration of marriage"]
)
def test_not_every_age_is_the_mothers(heading, text):
    path = text(f"Births 2022\n{heading},Births\n{by_age()}")
    assert "asfr" not in set(measures(path, PEOPLE).measure)


def test_ages_under_an_unknown_heading_are_assumed(text):
    path = text(f"Births 2022\nIMEDAD,Births\n{by_age()}")
    assert listing(path, by="age")["25-29"] == BORN[2]
    assert outcomes("heading-assumed", path) == [ALL, ALL]


def test_an_answer_holds_in_next_years_file(text):
    first = text(titled("Births with complications, 2022"), "births 2022.csv")
    whole = answer(the("narrowed", first)["choices"][-1])
    assert total(text(titled("Births with complications, 2023"), "births 2023.csv"), whole) == ALL


def test_narrowed_tables_may_be_the_parts_of_the_whole(text):
    paths = [
        text(f"Births in 2023 registered {when}\nSex,Births\nF,{n}\nM,{n}\n", name)
        for when, n, name in (("on time", 500, "a.csv"), ("late", 40, "b.csv"))
    ]
    first = found(*paths, level="error")[0]["choices"][0]
    assert total(*paths, answer(first)) == 1080


@pytest.mark.parametrize(
    "title",
    [
        "Live Births Delivered By Midwives, 2022",
        "NACIMIENTOS ATENDIDOS POR PARTERA, 2022",
        "Lebendgeborene in Mehrlingsgeburten 2022",
        "Naissances des 36 derniers mois, 2022",
        "Births, three years ending 2022",
        "Births, 2015 E.C.",
    ],
)
def test_capitals_and_numbers_do_not_hide_what_a_title_says(title, text):
    assert codes(text(f"{title}\nAge,Number\n{by_age()}")) == ["unread-words"]


@pytest.mark.parametrize(
    "title", ["Births, 2022 (‰)", "Births (2015 = 100)", "Children born to women by age, 2022"]
)
def test_titles_of_other_figures_give_no_counts(title, text):
    assert "no-table" in codes(text(f"{title}\nAge,2022\n{by_age()}"))


def test_whole_numbers_that_add_up_to_100_may_be_percentages(text):
    path = text(f"Births\nAge,2022\n{by_age([8, 26, 30, 21, 12, 3, 0])}")
    assert "perhaps-shares" in codes(path)


def test_births_in_years_to_come_are_named(text):
    assert codes(text("Year,Births\n2022,510\n2190,500\n"))[0] == "years-to-come"


@pytest.mark.parametrize(
    ("headings", "table"),
    [
        ("Births 2021,Births 2022", "births"),
        ("Population male,Population female", "population"),
        ("Births 15-19,Births 20-49", "births"),
    ],
)
def test_words_that_open_every_heading_say_what_is_counted(headings, table, text):
    path = text(f"Region,{headings}\nAka,510,490\n")
    assert sum(listing(path, by="year", table=table).values()) == 1000


@pytest.mark.parametrize(
    ("word", "code"),
    [
        ("Deaths", "no-table"),
        ("Fathers", "no-table"),
        ("Twins", "narrowed"),
        ("Breech", "unread-words"),
        ("Married", "not-the-whole"),
    ],
)
def test_words_that_open_every_heading_outrank_the_title(word, code, text):
    assert codes(text(f"Births 2022\nRegion,{word} 15-19,{word} 20-49\nAka,510,490\n")) == [code]
