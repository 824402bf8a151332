"""Rule 4: the whole is found first, and totals say what is missing."""

import pytest
from answering import AGES, answer, by_age, codes, listing, outcomes, the, total
from support import measures


def regions(rows, heading="Region"):
    return f"Births 2022\n{heading},Births\n" + rows.replace(";", "\n") + "\n"


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ("Tonga,1234;Tongatapu,1001;Vavau,233", 1234),
        ("Tonga,1240;Tongatapu,1001;Vavau,233", 1240),
        ("Motu,1500;Aka,701;Bea,233;Cel,466;Dua,100", 1500),
        ("Aka,701;Bea,233;North Total,934;Cel,466;Dua,107;South Total,573", 1507),
        ("Aka,701;Bea,233;Subtotal,934;Cel,466;Dua,107;Subtotal,573;Total,1507", 1507),
        ("Aka,701;Bea,233;Total,934;Cel,466;Dua,107;Total,573", 1507),
        ("Todos los departamentos,940;Aka,701;Bea,233", 940),
        ("North,3000;of which Capital city,1200;South,2421", 5421),
        ("North,3000;of which:,;  Capital,1200;  Port,300;South,2421", 5421),
        ("NORTH,940;Aka,701;Bea,233;SOUTH,573;Cel,466;Dua,107", 1513),
        ("North,934;  Aka,701;  Other,233;South,573;  Cel,466;  Other,107", 1507),
        ("10 Nord,934;11 Aka,701;12 Bea,233;20 Sud,57", 991),
        ("Motu,1507;Upper,934;Aka,701;Bea,233;Lower,573;Cel,466;Dua,107", 1507),
        ("Motu,1507;Upper,934;Lower,573;Aka,701;Bea,233;Cel,466;Dua,107", 1507),
        ("Upper,934;Aka,701;Bea,233;City,91;City district,91;Lower,573;Cel,466;Dua,107", 1598),
        ("Upper,;Aka,701;Bea,233;Lower,;Cel,466;Dua,107", 1507),
        ("North,300;South,451;East,120;Average,290", 871),
        ("Aka,701;Bea,233;,934", 934),
    ],
)
def test_no_birth_is_counted_twice(rows, wanted, text):
    assert total(text(regions(rows))) == wanted


def test_a_total_in_a_column_beside_ages(text):
    rows = [f"North,{AGES[0]},10", *(f",{age},10" for age in AGES[1:]), "North Total,,70"]
    rows += [
        f"South,{AGES[0]},3",
        *(f",{age},3" for age in AGES[1:]),
        "South Total,,21",
        "Grand Total,,91",
    ]
    assert listing(text(regions(";".join(rows), "Region,Age")), by="region") == {
        "North": 70,
        "South": 21,
    }


def test_a_second_figure_shows_a_sum_in_any_order(text):
    rows = "Aka,701,690,650,612;Mid,934,940,872,829;Cel,466,401,455,480;Bea,233,250,222,217"
    path = text("Births\nRegion,2019,2020,2021,2022\n" + rows.replace(";", "\n"))
    assert total(path) == 829 + 480
    assert codes(path) == []


def test_among_a_few_categories_numbers_alone_are_not_enough(text):
    assert outcomes("perhaps-a-sum", text(regions("Motu,1234;Aka,1001;Bea,233"))) == [1234, 2468]
    round_numbers = text(regions("Aka,100;Bea,200;Cel,300"))
    assert total(round_numbers) == 600
    assert outcomes("sum-by-chance", round_numbers) == [600, 300]


def test_first_births_may_equal_the_rest(text):
    path = text(regions("1,5011;2,3302;3,1203;4+,506", "Birth order"))
    assert total(path) == 10022
    assert codes(path) == []


def test_an_open_birth_order_holds_those_after_it(text):
    assert total(text(regions("1,501;2,330;3+,170;3,120;4+,50", "Birth order"))) == 1001


def test_a_sum_that_only_numbers_show_can_be_confirmed_or_denied(text):
    path = text(regions("Upper,934;Aka,701;Bea,233;Lower,573;Cel,466;Dua,107"))
    assert outcomes("sums", path) == [1507, 3014]


def test_two_lists_with_one_sum_are_two_breakdowns(text):
    rows = "Hospital,4000;Home,1420;North,3100;South,2320"
    assert outcomes("two-breakdowns", text(regions(rows, "Group"))) == [5420, 5420, 10840]
    assert total(text(regions(f"Total,5420;{rows}", "Group"))) == 5420
    headed = text(
        regions(
            "Place of birth,;Hospital,4000;Home,1420;Region,;North,3100;South,2320",
            "Characteristic",
        )
    )
    assert listing(headed, by="region") == {"North": 3100, "South": 2320}
    assert codes(headed) == []


def test_ages_that_fall_short_of_their_total(text):
    path = text("Births 2022\nAge,Births\n" + by_age([100] * 7) + "Total,800\n")
    said = the("short-of-total", path)["what"]
    assert "add up to 700: 100 are missing" in said
    assert "counted as age not stated" in said
    assert listing(path, by="age")["unknown"] == 100
    assert outcomes("short-of-total", path) == [800, 700]


def test_a_mistyped_cell_is_not_made_up_for_twice(text):
    rows = by_age([50, 5, *[50] * 5], [50] * 7, [100] * 7)
    path = text(f"Births 2022\nAge,Girls,Boys,Total\n{rows}Total,350,350,700\n")
    assert total(path) == 700
    assert listing(path, by="age")["unknown"] == 45


def test_women_who_fall_short_of_their_total(text):
    path = text("year,age,women\n" + by_age([100] * 7, before="2022,") + "2022,Total,800\n")
    assert "100 are missing" in the("other-ages", path)["what"]


def test_the_total_of_some_ages_is_not_the_population(text):
    path = text("year,age,population\n" + by_age([1001] * 7, before="2022,") + "2022,Total,7007\n")
    assert "cbr" not in set(measures(path, text("year,births\n2022,200\n", "b.csv")).measure)


def test_the_total_of_teenagers_births_is_not_all_births(text):
    path = text("Births 2022\nAge,Births\n15,9\n16,20\n17,41\n18,77\n19,103\nTotal,250\n")
    assert total(path) is None
    assert "total-of-some-ages" in codes(path)


def test_rounded_figures_may_miss_their_total(text):
    rows = by_age([410, 1430, 1630, 1150, 650, 160, 10]) + "Total,5450\n"
    assert codes(text("Births 2022\nAge,Births\n" + rows)) == []


def test_a_province_that_lists_no_districts_is_in_the_whole(text):
    path = text(
        "year,province,district,births\n2022,North,Aka,70\n2022,North,Bea,23\n2022,South,Total,57\n"
    )
    assert total(path) == 150


def test_a_row_that_is_not_there_can_be_called_missing(text):
    path = text("year,region,births\n2021,North,300\n2021,South,5\n2022,North,310\n")
    assert outcomes("absent-row", path) == [310, None]


def test_a_databases_null_is_a_total_where_it_adds_up(text):
    rows = "North,F,100\nNorth,M,110\nNorth,NULL,{}\nSouth,F,300\nSouth,M,320\nSouth,NULL,{}\n"
    heading = "Region,Sex,Births\n"
    assert total(text(heading + rows.format(210, 620) + "NULL,NULL,830\n")) == 830
    assert total(text(heading + rows.format(2, 6))) == 838


def test_a_row_with_two_blank_labels_is_asked_about_once(text):
    rows = "2022,North,F,100\n2022,North,M,110\n2022,South,F,300\n2022,South,M,320\n2022,,,830\n"
    path = text("Year,Region,Sex,Births\n" + rows)
    assert total(path, answer(the("no-label", path)["choices"][0])) == 830
