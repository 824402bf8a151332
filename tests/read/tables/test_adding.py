"""Rule 3: only what adds up is added, and of alternatives one is chosen."""

import pytest
from answering import (
    ALL,
    BORN,
    answer,
    by_age,
    codes,
    found,
    listing,
    outcomes,
    saved,
    the,
    total,
    workbook,
)

FEWER = [n - 3 for n in BORN]


def test_provisional_and_final(text):
    path = text(
        "year,status,age,births\n"
        + by_age(FEWER, before="2022,Provisional,")
        + by_age(before="2022,Final,"),
        "births.csv",
    )
    assert outcomes("alternatives", path) == [ALL, ALL - 21]
    assert the("alternatives", path)["choices"][0] == {
        "text": "Final only: 5,446 births in 2022",
        "labels": [{"column": "status", "label": "Final", "means": "only", "table": "births.csv"}],
        "settings": {},
    }


def test_choosing_the_final_figures_loses_no_year_that_has_none(text):
    path = text("year,status,births\n2021,Provisional,490\n2021,Final,500\n2022,Provisional,510\n")
    final = answer(the("alternatives", path)["choices"][0])
    assert listing(path, final, by="year") == {"2021": 500, "2022": 510}


def test_versions_that_never_meet_ask_nothing(text):
    path = text("year,source,population\n2021,Census,90000\n2022,Projection,91000\n")
    assert listing(path, table="population", by="year") == {"2021": 90000, "2022": 91000}
    assert codes(path) == []


@pytest.mark.parametrize(
    ("content", "code", "wanted"),
    [
        (
            "year,scenario,population\n2022,Low,900\n2022,Medium,1400\n2022,High,2500\n",
            "alternatives",
            [1400, 900, 2500, 4800],
        ),
        (
            "Year,De facto population,De jure population\n2022,2500,2530\n",
            "alternatives",
            [2530, 2500],
        ),
        ("Population\nYear,Census,Projection\n2022,2500,2530\n", "alternatives", [2500, 2530]),
        (
            "year,count,population\n2022,De facto,2500\n2022,De jure,2530\n",
            "alternatives",
            [2530, 2500],
        ),
        (
            "year,run,population\n2022,Alpha,2500\n2022,Beta,2530\n",
            "add-or-choose",
            [2500, 2530, 5030],
        ),
        (
            "Population\nYear,Low,Medium,High\n2022,2500,2530,2560\n",
            "add-or-choose",
            [2530, 2500, 2560, 7590],
        ),
        (
            "year,what,population\n2022,Heads,2500\n2022,Crowding,4.7\n",
            "add-or-choose",
            [2500, 4.7],
        ),
    ],
)
def test_alternative_populations(content, code, wanted, text):
    assert outcomes(code, text(content), table="population") == wanted


def test_occurred_and_registered(text):
    assert outcomes(
        "alternatives", text("Year,Births occurred,Births registered\n2022,5420,5300\n")
    ) == [5420, 5300]
    path = text("Basis,Year,Births\nOccurrence,2022,5420\nRegistration,2022,5300\n")
    assert total(path) == 5420
    assert outcomes("alternative-assumed", path) == [5420, 5300]


def test_last_years_file_beside_this_years(text):
    old = text("year,births\n2020,480\n2021,490\n", "report2022.csv")
    new = text("year,births\n2021,500\n2022,510\n", "report2023.csv")
    later = answer(the("rival-tables", old, new)["choices"][0])
    assert listing(old, new, later, by="year") == {"2020": 480, "2021": 500, "2022": 510}


def test_like_sheets_are_regions_unless_their_figures_are_near_copies(tmp_path):
    def sheets(other):
        book = workbook(
            Eua="Births 2022\nAge,Births\n" + by_age(),
            Niua="Births 2022\nAge,Births\n" + by_age(other),
        )
        return saved(book, tmp_path / "a.xlsx")

    assert outcomes("taken-for-regions", sheets([9] * 7)) == [ALL + 63, ALL, 63]
    assert outcomes("rival-tables", sheets(FEWER)) == [ALL, ALL - 21, 2 * ALL - 21]


def test_an_unknown_column_is_checked_assumed_or_told(text):
    rows = "year,motu,births\n2022,Eua,300\n2022,Niua,71\n"
    assert codes(text(rows + "2022,Total,371\n")) == []
    assert codes(text(rows), text("year,births\n2022,371\n", "b.csv")) == []
    assert total(text(rows)) == 371
    assert outcomes("assumed-to-add", text(rows)) == [371, 300, 71]


def test_a_populations_quarters_are_never_added(text):
    path = text(
        "year,quarter,population\n" + "".join(f"2022,Q{n},{2500 + n}\n" for n in (1, 2, 3, 4))
    )
    assert total(path, table="population") == 2502
    assert outcomes("population-by-month", path, table="population") == [2502, 2503, 2501, 2504]


def test_indicators_and_units_are_told_apart(text):
    path = text(
        "year,indicator,unit,value\n2022,Live births,Number,500\n2022,Live births,Per cent,100\n"
        "2022,Crude birth rate,Per 1000,20\n2022,Population,Thousands,25\n2022,Marriages,Number,90\n"
    )
    assert (total(path), total(path, table="population")) == (500, 25000)
    assert codes(path) == []


def test_the_fathers_column_is_not_the_mothers(text):
    assert (
        listing(
            text("Births by age of parent, 2022\nAge,Mother,Father\n" + by_age(BORN, BORN[::-1])),
            by="age",
        )["15-19"]
        == BORN[0]
    )


@pytest.mark.parametrize(
    ("row", "wanted"),
    [
        ("region,North,only", 300),
        ("region,Overseas,exclude", 751),
        ("region,Overseas,ignore", 751),
        (",Overseas,exclude,table.csv", 751),
        ("region,Overseas,exclude,*.csv!A1:C9", 751),
        (",,ignore,table.csv!A4:C5", 751),
    ],
)
def test_only_exclude_and_table(row, wanted, text):
    table = text(
        "year,region,births\n2022,North,300\n2022,South,451\n2022,Overseas,20\n2022,Total,771\n"
    )
    assert total(table, text(f"column,label,means,table\n{row}\n", "labels.csv")) == wanted


def test_a_row_with_a_table_reaches_no_other(text):
    first, second = (
        text(f"year,region,births\n{year},North,300\n{year},South,451\n", f"b{year}.csv")
        for year in (2021, 2022)
    )
    labels = text("column,label,means,table\nregion,South,Sud,b2022.csv\n", "labels.csv")
    found = listing(first, second, labels, by="year,region")
    assert (found["2021", "South"], found["2022", "Sud"]) == (451, 451)


def test_codes_are_offered_their_usual_meanings_and_never_guessed(text):
    path = text("year,sex,births\n2022,1,260\n2022,2,240\n2022,9,1\n")
    first, second, _ = the("codes", path)["choices"]
    assert listing(path, answer(first), by="sex") == {"female": 240, "male": 260, "unknown": 1}
    assert listing(path, answer(second), by="sex")["female"] == 260
    beside = text("year,sex code,sex,births\n2022,1,Female,240\n2022,2,Male,260\n")
    assert listing(beside, by="sex") == {"female": 240, "male": 260}


def test_percentages_that_are_not_called_so_are_no_births(text):
    path = text("Births by age, 2022\nAge,2022\n" + by_age([7.6, 26.2, 30.1, 21.0, 12.0, 2.9, 0.2]))
    assert "shares" in codes(path)


def test_weighted_and_unweighted_counts_are_alternatives(text):
    path = text('"Births by sex, 2021 (10% sample)"\nSex,Unweighted,Weighted\nF,50,510\nM,52,530\n')
    assert codes(path) == ["alternatives"]


def test_what_follows_a_titles_list_names_no_breakdown(text):
    path = text('"Births by sex, Motu, 2021"\nSex,Alpha,Beta\nF,50,510\nM,52,530\n')
    assert codes(path) == ["add-or-choose"]


def test_figures_under_a_heading_that_names_the_place_are_no_labels(text):
    table = "Births 2023\nProvince,Occurred in the province,Of mothers resident in the province\n"
    path = text(table + "Capital,8100,5210\nEast,2045,3120\nNorth,1900,3715\n")
    assert found(path, level="error")


@pytest.mark.parametrize("initials", ["T,V,M", "HM,H,M", "MF,M,F"])
def test_the_initials_of_the_sexes_are_read_together(initials, text):
    path = text(f"Births\nYear,{initials}\n2022,1010,510,500\n")
    assert listing(path, by="sex") == {"female": 500, "male": 510}


def test_percentages_under_a_total_are_no_counts(text):
    path = text("Age,Births\nTotal,4800\n15-19,20.5\n20-34,60.1\n35-49,19.4\n")
    assert (total(path), codes(path)) == (4800, ["shares"])


def test_a_sum_that_is_carried_forward_is_not_added(text):
    assert total(text("Island,Births\nMotu,40\nCarried forward,40\nFanua,25\n")) == 65


@pytest.mark.parametrize(
    "table",
    [
        "Births by state and capital city\nPlace,Births\nAlta,5000\nPorto,2100\nBaixa,900\n",
        "Births by nationality\nSex,Deux parents français,Au moins un parent étranger\nF,5000,900\nM,5100,950\n",
        "Nationality,Births\nBoth native,5000\nAt least one foreign,900\nBoth foreign,400\n",
    ],
)
def test_words_that_say_that_categories_overlap(table, text):
    assert codes(text(table)) == ["add-or-choose"]


def test_two_figures_on_two_lines_are_not_one(text):
    assert found(text('Year,Births\n2021,700\n2022,"633\n654"\n'), level="error")


def test_births_by_residence_and_by_registration_are_alternatives(text):
    table = "Région,Naissances domiciliées,Naissances enregistrées\nNord,500,540\nSud,300,270\n"
    assert codes(text(table)) == ["alternatives"]


def test_an_unknown_column_beside_a_total_is_not_dropped_in_silence(text):
    assert codes(text("Births\nSex,Total,Alpha\nF,500,40\nM,510,44\n")) == ["not-parts"]


@pytest.mark.parametrize(
    "table",
    [
        "Births by field\n,2022\nAka,500\nBea,520\n",
        "Region,Births\nFrance métropolitaine,500\nFrance entière,520\n",
        "Region,Births\nAka,500\nGreater Aka,520\n",
    ],
)
def test_categories_that_may_hold_each_other_are_not_added_in_silence(table, text):
    assert outcomes("add-or-choose", text(table)) == [500, 520, 1020]


def test_rows_for_comparison_are_no_parts(text):
    path = text("Region,Births\nAka,300\nBea,100\nFor comparison:\nMainland,9000\n")
    assert outcomes("noted-as-inside", path) == [400, 9400]


def test_a_subtotal_above_its_parts_with_a_total_below(text):
    path = text(
        "Births\nRegion,2022,2023\nAka,1087,1085\nAka town,499,529\nAka country,588,556\n"
        "Bea,203,198\nCea,131,134\nDea,237,233\nEverywhere,1658,1650\n"
    )
    assert total(path) == 1650


def test_a_column_of_counts_under_a_word_for_a_place(text):
    path = text("Births\nYear,Capital,Interior,State\n2021,1229,2297,3526\n2022,1077,2259,3336\n")
    assert total(path) == 3336


def test_a_place_named_like_an_empty_label(text):
    path = text("Kreis,Geburten\nAurich,300\nLeer,100\n(Leer),7\n")
    assert listing(path, by="region") == {"Aurich": 300, "Leer": 100, "unknown": 7}


def test_a_column_of_levels_does_not_hide_a_subtotal(text):
    places = {"Aka": 2027, "Bea": 3100, "Cea": 1945, "Dea": 1483, "Efa": 2730}
    parts = "".join(f"{name},District,{n}\n" for name, n in places.items())
    path = text(f"Name,Level,Births\nHill,County,4627\nCoast,County,11285\n{parts}")
    assert outcomes("perhaps-a-sum", path) == [15912, 27197]


@pytest.mark.parametrize("label", ["Target", "Promedio provincial", "Last year", "2021"])
def test_a_row_that_is_no_category_is_not_added_in_silence(label, text):
    path = text(f"Births 2022\nDistrict,Births\nAka,500\nBea,300\nCea,110\n{label},870\n")
    assert outcomes("odd-row", path) == [910, 1780]


def test_the_whole_is_the_sum_of_the_regions_printed_totals(text):
    path = text(
        "Births\nRegion,Education,Number\nAka,Some,300\nAka,Little,250\nAka,Total,500\n"
        "Bea,Some,100\nBea,Little,90\nBea,Total,200\n"
    )
    assert total(path) == 700


def test_parts_must_match_their_total_row_by_row(text):
    path = text("Region,Births,Births breastfed,Births weighed\nAka,500,300,260\nBea,400,200,140\n")
    assert total(path) == 900
    assert "not-parts" in codes(path)


def test_the_nation_after_a_provinces_total_is_not_added_in_silence(text):
    rows = (
        "Aka,4738,4534\nBea,7455,7117\nCea,1291,1766\nCoast,13484,13417\nMainland,686564,639533\n"
    )
    path = text(f"Births\nRegion,2022,2023\n{rows}")
    assert outcomes("odd-row", path) == [13417, 652950]


def test_a_region_named_within_another_is_no_doubt(text):
    assert (
        codes(text("Region,Births\nNorth,500\nNorth East,510\nWest Virginia,90\nVirginia,70\n"))
        == []
    )


def test_leaving_out_blank_labels_keeps_the_not_stated(text):
    path = text(f"Year,Age,Births\n{by_age(before='2022,')}2022,Not stated,9\n2022,,77\n")
    assert outcomes("no-label", path) == [ALL + 86, ALL + 9]


def test_a_province_that_shares_its_name_with_its_first_district(text):
    rows = "Aka,4318\nAka,2433\nBea,819\nCea,1066\nDea,3415\nDea,2677\nEfa,738\n"
    path = text(f"Region,Births\n{rows}")
    assert (total(path), listing(path, by="region")["Aka"]) == (7733, 2433)


def test_a_series_whose_coverage_changes_is_not_added_up(text):
    path = text(
        "Year,Births\nExcluding the islands\n2013,800\n2014,810\n"
        "Including the islands\n2014,827\n2015,830\n"
    )
    wider = answer(the("alternatives", path)["choices"][1])
    assert listing(path, wider, by="year") == {"2013": 800, "2014": 827, "2015": 830}


def test_one_subtotal_does_not_show_that_the_other_columns_add_up(text):
    rows = "2021,42268,20989,21279,8076\n2022,29143,14369,14774,5576\n2023,35823,17725,18098,7149\n"
    path = text(f"Population\nYear,Alpha,Beta,Gamma,Delta\n{rows}")
    assert 35823 in outcomes("add-or-choose", path, table="population")


def test_places_beside_the_whole_country_in_headings_with_semicolons(text):
    headings = ",".join(
        f"{value} ; {place} ;"
        for value in ("Births", "Deaths")
        for place in ("Northern Province", "Southern Province", "Whole country")
    )
    path = text(f"Year,{headings}\n2022,800,500,1300,400,300,700\n")
    assert (total(path), len(listing(path, by="region"))) == (1300, 2)


def test_a_subtotal_at_the_foot_far_from_its_parts(text):
    rows = "Aka,24191\nBea,11119\nCea,21871\nDea,8116\nEfa,3184\nFoa,4268\nOld area,29987\n"
    assert outcomes("perhaps-a-sum", text(f"Region,Births\n{rows}")) == [72749, 102736]


def test_regions_numbered_like_units_or_years_are_regions(text):
    born = {"Ward 999": 50, "Ward 1000": 2010, "Ward 1001": 333, "Ward 2020": 71}
    path = text("Region,Year,Births\n" + "".join(f"{r},2022,{n}\n" for r, n in born.items()))
    assert (listing(path, by="region"), codes(path)) == (born, [])
