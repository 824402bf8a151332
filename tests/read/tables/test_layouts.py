"""Tables as other programs print them, and as people lay them out."""

import pytest
from answering import (
    AGES,
    ALL,
    BORN,
    PEOPLE,
    TFR,
    WOMEN,
    by_age,
    codes,
    listing,
    outcomes,
    saved,
    total,
    workbook,
)
from support import measures, value

GIRLS = [n // 2 for n in BORN]
BOYS = [n - girls for n, girls in zip(BORN, GIRLS, strict=True)]
SHARES = [round(100 * n / ALL, 1) for n in BORN]
SUMS = f"{sum(GIRLS)},{sum(BOYS)},{ALL}"


def lines(pattern, *columns):
    return "".join(pattern.format(*row) + "\n" for row in zip(AGES, *columns, strict=True))


LAYOUTS = {
    "dashes for units": f"Age,Births\n,-\n{by_age()}",
    "pivot table": f"Row Labels,Count of ID\n{by_age()}Grand Total,{ALL}",
    "pivot table by sex": f"Year,2022\nIsland,(All)\n\nCount of ID,Column Labels\nRow Labels,Female,Male,Grand Total\n{by_age(GIRLS, BOYS, BORN)}Grand Total,{SUMS}",
    "compact pivot table": f"Row Labels,Sum of Births\nFemale,{sum(GIRLS)}\n{by_age(GIRLS, before='  ')}Male,{sum(BOYS)}\n{by_age(BOYS, before='  ')}Grand Total,{ALL}",
    "ages over indented sexes": "Row Labels,Count of ID\n"
    + lines("{0},{1}\n  F,{2}\n  M,{3}", BORN, GIRLS, BOYS)
    + f"Grand Total,{ALL}",
    "SPSS crosstab": f"Age of mother * Sex of child Crosstabulation\nCount\n,,Sex of child,,Total\n,,Female,Male\nAge of mother{by_age(GIRLS, BOYS, BORN, before=',')}Total,,{SUMS}",
    "SPSS crosstab with shares": "mage * sex Crosstabulation\n,,,Female,Male,Total\nAge"
    + lines(",{0},Count,{1},{2},{3}\n,,% within mage,49.9%,50.1%,100.0%", GIRLS, BOYS, BORN)
    + f"Total,,Count,{SUMS}\n,,% within mage,49.9%,50.1%,100.0%",
    "SPSS frequencies": f"Age of mother\n,,Frequency,Percent,Valid Percent\nValid{by_age(BORN, SHARES, SHARES, before=',')},Total,{ALL},100,100\nMissing,System,0,0\nTotal,,{ALL},100",
    "beside the settings": f"Setting,Value,,,Age,Births\ncountry,Tonga{by_age(before=',,,,').replace(',,,,', ',,,', 1)}",
    "beside rates": "Births,,,Birth rates\nAge,Number,,Age,Number\n"
    + lines("{0},{1},,{0},4.5", BORN),
    "number and per cent": f",2022,,2021,\nAge,No.,%,No.,%\n{by_age(BORN, SHARES, GIRLS, SHARES)}",
    "headings split over rows": f"Age of,Live,Still-\nmother,births,births\n{by_age(BORN, [1] * 7)}",
    "a title for each block": f"Births by age\n\nGirls\nAge,Number\n{by_age(GIRLS)}\nBoys\nAge,Number\n{by_age(BOYS)}",
    "a region for each block": f"AREA # 01,Aka\nAge,Births\n{by_age(GIRLS)}\nAREA # 02,Bea\nAge,Births\n{by_age(BOYS)}",
    "numbers above percentages": f"Age,2022\nNumber\n{by_age()}Per cent\n{by_age(SHARES)}",
    "lists one after another": f"Characteristic,Births\nTotal,{ALL}\nAge of mother\n{by_age()}Sex\nGirls,{sum(GIRLS)}\nBoys,{sum(BOYS)}\nBirth order\n1,2000\n2+,{ALL - 2000}",
    "lists named in a column": f"Variable,Category,Births\n{by_age(before='Age of mother,')}Sex,Girls,{sum(GIRLS)}\nSex,Boys,{sum(BOYS)}",
    "ages in groups": "Age,Births\nYounger mothers\n"
    + by_age().replace("30-34", "Older mothers\n30-34"),
    "numbered labels": "Edad,Cuenta\n"
    + "".join(
        f"{i}.{age.replace('-', ' a ')},{n}\n"
        for i, (age, n) in enumerate(zip(AGES, BORN, strict=True), 2)
    ),
    "of which": "Age,Births\n" + by_age().replace("20-24", "of which under 18,100\n20-24"),
    "SDMX": "DATAFLOW,FREQ: Frequency,REF_AREA: Area,AGE: Age,SEX: Sex,TIME_PERIOD: Time,OBS_VALUE,UNIT_MULT,OBS_STATUS\n"
    + "".join(
        f"X:DF(1.0),A: Annual,TO: Tonga,Y{age.replace('-', 'T')}: {age},_T: Total,2022,{n},0,A\n"
        for age, n in zip(AGES, BORN, strict=True)
    ),
    "SDMX with labels": "STRUCTURE,freq,Time frequency,unit,Unit of measure,age,Age class,geo,Geopolitical entity,TIME_PERIOD,Time,OBS_VALUE,Observation value\n"
    + lines("dataflow,A,Annual,NR,Number,Y{0},From {0} years,MT,Malta,2022,,{1},", BORN),
    "Statistics Canada": "REF_DATE,GEO,DGUID,Age of mother,Characteristics,UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,VALUE,STATUS\n"
    + lines(
        '2022,"Canada, place of residence of mother",A1,"Age of mother, {0} years",Number of live births,Number,223,units,0,v{1},{1},\n2022,"Canada, place of residence of mother",A1,"Age of mother, {0} years",Percentage of live births,Percentage,242,units,0,w{1},{2},',
        BORN,
        SHARES,
    ),
    "series under rows about them": ","
    + ",".join(f"Births ; {age} ;" for age in AGES)
    + "\n"
    + "".join(
        f"{name}{f',{cell}' * 7}\n"
        for name, cell in [
            ("Unit", "Number"),
            ("Series Type", "Original"),
            ("Frequency", "Annual"),
            ("Collection Month", 12),
            ("No. Obs", 1),
            ("Series ID", "A1"),
        ]
    )
    + "2022,"
    + ",".join(map(str, BORN)),
}
TEXTS = {
    "Stata": ". tab age\n\n     Age of |\n     mother |      Freq.     Percent        Cum.\n------------+-----------------------------------\n"
    + lines("{0:>11} | {1:>10,} {2:>11.2f} {2:>11.2f}", BORN, SHARES)
    + f"------------+-----------------------------------\n      Total | {ALL:>10,}      100.00\n",
    "Stata, two ways": "    Age of |          Sex\n    mother |    Female       Male |     Total\n-----------+----------------------+----------\n"
    + lines("{0:>10} | {1:>9,} {2:>10,} | {3:>9,}", GIRLS, BOYS, BORN)
    + f"-----------+----------------------+----------\n     Total | {sum(GIRLS):>9,} {sum(BOYS):>10,} | {ALL:>9,}\n",
    "aligned by spaces": "Motu, Live births by year and age\nLast modified: 25/03/2025\nYear    Age        Total\n"
    + lines("2022    {0} {1:>10.2f}", BORN),
    "single spaces": "Births\nyear age n\n" + lines("2022 {0} {1}", BORN),
    "PC-Axis": 'CHARSET="ANSI";\nTITLE="Live births by sex, "\n"age and year";\nUNITS="number";\nSTUB="sex","age";\nHEADING="year";\nVALUES("sex")="Girls","Boys";\nVALUES[fi]("sex")="a","b";\nVALUES("age")='
    + ",".join(f'"{age}"' for age in AGES)
    + ';\nVALUES("year")="2021","2022";\nDATA=\n'
    + "\n".join(f'".." {n}' for n in GIRLS + BOYS)
    + ";\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, tmp_path, text):
    for path in (
        text(LAYOUTS[layout], "births 2022.csv"),
        saved(workbook(Sheet=LAYOUTS[layout]), tmp_path / "births 2022.xlsx"),
    ):
        assert value(measures(path, PEOPLE), "tfr", period=2022) == pytest.approx(TFR)
        assert set(codes(path, PEOPLE)) <= {"jump", "no-partner", "sex-ratio"}


@pytest.mark.parametrize("layout", TEXTS)
def test_text_files(layout, text):
    path = text(TEXTS[layout], "births 2022.txt")
    assert value(measures(path, PEOPLE), "tfr", period=2022) == pytest.approx(TFR)
    assert set(codes(path, PEOPLE)) <= {"missing-count", "sex-ratio"}


@pytest.mark.parametrize(
    "table",
    [
        "Births 2022,,,Women 2022\nAge,Number,,Age,Number\n"
        + lines("{0},{1},,{0},{2}", BORN, WOMEN),
        "Age,Births,Age,Women\n" + lines("{0},{1},{2},{3}", BORN, AGES[::-1], WOMEN[::-1]),
        "Births 2022,,,Female population (thousands)\nAge,Number,,Age,Number\n"
        + lines("{0},{1},,{0},{2}", BORN, [f"{n / 1000:.4f}" for n in WOMEN])
        + "\nDeaths 2022\nSex,0-49,50-59,60-69,70+\nM,1,2,3,4\n",
    ],
)
def test_tables_side_by_side(table, text):
    assert value(measures(text(table)), "tfr") == pytest.approx(TFR)


def test_headings_that_hang_on_their_neighbours(text):
    path = text(
        "Population 2022\nRegion,Never,,,Married,Male,Female\n,married,Male,Female\nNorth,30,20,10,70,30,40\n"
    )
    assert (
        listing(path, table="population", by="sex,marital_status")["female", "never married"] == 10
    )


@pytest.mark.parametrize(
    ("labels", "ages"),
    [
        (
            "Under one year;One to four years;Five to twenty-four;Twenty-five and over",
            "0;1-4;5-24;25+",
        ),
        ("Menos de un año;De uno a veinticuatro años;Veinticinco y más", "0;1-24;25+"),
        ("unter einem Jahr;eins bis vierundzwanzig;fünfundzwanzig und mehr", "0;1-24;25+"),
        ("12-;13;14+", "<13;13;14+"),
    ],
)
def test_ages_in_words(labels, ages, text):
    path = text(
        "Population 2022\nAge,Total\n" + "".join(f"{label},5\n" for label in labels.split(";"))
    )
    assert ";".join(listing(path, table="population", by="age")) == ages


def test_infants_ages_in_months(text):
    months = "Menos de 1 mês,3\n1 mês,4\n2 a 11 meses,40\n1 ano ou mais,900\n"
    for rows in (months, "Menos de 1 ano,47\n" + months):
        path = text(f"População 2022\nIdade,Total\n{rows}")
        assert listing(path, table="population", by="age") == {"0": 47, "1+": 900}


def test_age_groups_that_share_their_bounds(text):
    path = text(
        "Births 2022\nAge,Births\n"
        + "".join(f"{a}-{a + 5},{n}\n" for a, n in zip(range(15, 50, 5), BORN, strict=True))
    )
    assert listing(path, by="age")["25-29"] == BORN[2]
    assert outcomes("shared-bounds", path)[0] == ALL


def test_a_row_with_no_label_is_asked_about(text):
    assert outcomes("no-label", text(f"Births 2022\nAge,Births\n{by_age()},30\n")) == [
        ALL + 30,
        ALL,
    ]


def test_thousands_over_two_kinds_of_count(text):
    path = text("Births and population (thousands)\nYear,Births,Population\n2022,5420,250\n")
    assert outcomes("which-are-scaled", path) == [5420, 5420000]


@pytest.mark.parametrize("form", ["Live births {}", "{} births"])
@pytest.mark.parametrize("labels", [("North", "South"), ("Vava'u", "Ha'apai"), ("M", "F")])
def test_headings_that_each_say_what_is_counted(form, labels, text):
    headings = ",".join(map(form.format, (*labels, "Total")))
    path = text(f"Year,{headings}\n2022,510,490,1000\n")
    assert (total(path), codes(path)) == (1000, [])
