"""Tables as offices keep them give the same counts as clean ones."""

import csv
import datetime as dt
import io
import random
import zipfile
from contextlib import suppress
from itertools import product

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from office import convert
from support import (
    AGES,
    BIRTHS,
    EXAMPLE,
    ROOT,
    WOMEN,
    births,
    counts,
    measures,
    refused,
    run,
    value,
    women,
    write,
)

import reportgen
from reportgen.job import Job
from reportgen.read.words.ages import parse_age, spoiled_age

WORKSHOP = ROOT / "inputs/workshop.xlsx"


def read(path, **options):
    frame = counts(path, **options)
    return {tuple(row[:-1]): row[-1] for row in frame.itertuples(index=False)}


def save(path, rows, **sheets):
    book = openpyxl.Workbook()
    for name, content in {"Sheet": rows, **sheets}.items():
        sheet = book.active if name == "Sheet" else book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("age", "texts"),
    {
        "15-19": "15 - 19 years old|.15 to 19 years|15 à 19 ans|De 15 a 19 años|Y15-19|Y15T19|15–19|15 bis unter 20",
        "<15": "Under 15|Menos de 15|Y_LT15|14 years and under|Moins de 15 ans|< 15",
        "50+": "50 y más|50 ou plus|Y_GE50|50 years and over|50 Jahre und mehr|50 anos ou mais|≥50",
        "25": "25-Jährige|25 years|Y25",
        "0": "Less than 1 year|unter 1 Jahr",
    }.items(),
)
def test_age_labels(age, texts):
    assert {str(parse_age(text)) for text in texts.split("|")} == {age}


def test_ages_that_excel_took_for_dates():
    texts = ["Oct-14", "14-Oct", "41913", "2014-10-01", "2023-10-14", "05-Sep", "9-May", "01-Apr"]
    assert [str(spoiled_age(text)) for text in texts] == ["10-14"] * 5 + ["5-9", "5-9", "1-4"]


def test_a_date_in_place_of_an_age_is_stated(tmp_path):
    rows = [["Age", "Births"], [dt.datetime(2014, 10, 1), 3], *zip(AGES, BIRTHS, strict=True)]
    path = save(tmp_path / "a.xlsx", rows)
    assert read(path, by="age")["10-14",] == 3
    assert '"2014-10-01" as 10-14' in run("check", path).stdout


LABELS = {
    "year": [["2019", "2020"], ["2019", "2020p"]],
    "sex": [["Female", "Male"], ["Mujeres", "Hombres"], ["FILLES", "GARÇONS"], ["M", "H"]],
    "age": [AGES, [f"De {a.replace('-', ' a ')} años" for a in AGES], [f"Y{a}" for a in AGES]],
}
CLEAN = {"year": ["2019", "2020"], "sex": ["female", "male"], "age": AGES}


@settings(max_examples=150)
@given(st.randoms(use_true_random=False))
def test_random_layouts_give_the_same_counts(tmp_path_factory, rng):
    truth = {key: rng.randrange(30_000) for key in product(*CLEAN.values())}
    spelt = {name: dict(zip(CLEAN[name], rng.choice(LABELS[name]), strict=True)) for name in CLEAN}
    order, split = rng.sample(list(CLEAN), 3), rng.randint(1, 3)
    down, across = order[:split], order[split:]
    separator, mark = rng.choice([(",", ""), (",", ","), (";", "."), (";", " "), ("\t", "")])
    once, sections = rng.random() < 0.5, len(down) == 2 and rng.random() < 0.5
    total = across[-1:] in (["sex"], ["age"]) and len(across) == 1 and rng.random() < 0.5
    columns = list(product(*(CLEAN[name] for name in across)))
    rows = [["Table 3. Live births"], []][: rng.randint(0, 2)]
    for level, name in enumerate(across or ["births"]):
        heads = [spelt[name][c[level]] for c in columns] if across else ["Births"]
        heads = [h if not once or i == 0 or h != heads[i - 1] else "" for i, h in enumerate(heads)]
        corner = [
            d.title() if level == len(across) - 1 or not across else "" for d in down[sections:]
        ]
        rows.append([*corner, *heads, *["Total"] * total])
    previous = (None,) * 3
    for labels in product(*(CLEAN[name] for name in down)):
        texts = [spelt[name][label] for name, label in zip(down, labels, strict=True)]
        if sections and labels[0] != previous[0]:
            rows.append(texts[:1])
        texts = [
            "" if once and labels[: i + 1] == previous[: i + 1] else t for i, t in enumerate(texts)
        ]
        keys = [dict(zip(order, (*labels, *column), strict=True)) for column in columns]
        figures = [truth[key["year"], key["sex"], key["age"]] for key in keys]
        rows.append(
            [
                *texts[sections:],
                *(f"{n:,}".replace(",", mark) for n in [*figures, *[sum(figures)] * total]),
            ]
        )
        previous = labels
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(
        [*rows, [], ["Source: registry."]]
    )
    path = write(
        tmp_path_factory.mktemp("layout"),
        "births.csv",
        text.getvalue(),
        rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    )
    assert read(path, by="year,sex,age") == truth, text.getvalue()


STYLES = {
    "semicolons and decimal commas": {
        "separator": ";",
        "number": lambda n: f"{n:.3f}0".replace(".", ","),
    },
    "upper case": {"text": str.upper},
    "stray spaces": {"text": lambda t: f" {t}\u00a0 ", "number": lambda n: f" {n} "},
    "empty rows": {"gap": True},
    "windows": {"encoding": "utf-16", "separator": "\t"},
}


@pytest.mark.parametrize("style", STYLES)
def test_the_example_saved_again_gives_the_same_figures(style, tmp_path):
    how = {
        "separator": ",",
        "number": str,
        "text": str,
        "encoding": "utf-8",
        "gap": False,
    } | STYLES[style]
    for sheet in openpyxl.load_workbook(EXAMPLE).worksheets[1:]:
        rows = [
            [
                "" if c is None else how["text"](c) if isinstance(c, str) else how["number"](c)
                for c in row
            ]
            for row in sheet.values
        ]
        rows = [spaced for row in rows for spaced in [row, *[[]] * how["gap"]]]
        csv.writer(text := io.StringIO(), delimiter=how["separator"]).writerows(rows)
        write(tmp_path, f"{sheet.title}.csv", text.getvalue(), how["encoding"])
    got, wanted = (
        measures(source).sort_values("breakdown", kind="stable").value
        for source in (tmp_path, EXAMPLE)
    )
    assert list(got) == pytest.approx(list(wanted), nan_ok=True)


@pytest.mark.parametrize("extension", ["xls", "ods", "xlsm"])
def test_other_workbook_formats(extension, tmp_path):
    assert value(measures(convert(WORKSHOP, extension, tmp_path)), "tfr") == pytest.approx(2.402047)


def test_a_sheet_for_each_year_or_region(tmp_path):
    def sheet(extra):
        return [
            ["Age of mother", "Births"],
            *([age, n + extra] for age, n in zip(AGES, BIRTHS, strict=True)),
        ]

    years = read(save(tmp_path / "a.xlsx", [], **{"2019": sheet(0), "2020": sheet(1)}), by="year")
    assert years == {("2019",): sum(BIRTHS), ("2020",): sum(BIRTHS) + 7}
    regions = read(save(tmp_path / "b.xlsx", [], North=sheet(0), South=sheet(1)), by="region")
    assert regions == {("North",): sum(BIRTHS), ("South",): sum(BIRTHS) + 7}
    assert "given twice" in refused(save(tmp_path / "c.xlsx", [], Draft=sheet(0), Final=sheet(1)))


def test_the_totals_decide_what_a_dash_is(tmp_path):
    text = "Births\nYear,Girls,Boys,Not stated,Total\n2019,5,-,0,5\n2020,5,-,-,9\n"
    found = read(write(tmp_path, "a.csv", text), by="year,sex")
    assert found["2019", "male"] == 0
    assert pd.isna(found["2020", "male"])


def test_rates_codes_and_fathers_are_left_alone(tmp_path):
    text = "Region code,Region,Births,Birth rate,%\n1,NA,50,12.5,25\n2,South,150,9.1,75\n"
    assert read(write(tmp_path, "a.csv", text), by="region") == {("NA",): 50, ("South",): 150}
    assert "father" in refused(
        write(tmp_path, "b.csv", "Births by age of father\nAge,2020\n20-24,5\n25-29,9\n")
    )


@pytest.mark.parametrize(
    "text",
    [
        "Parent,Year,Births\nMother,2020,500\nFather,2020,480\n",
        "Outcome,Year,Births\nLive birth,2020,500\nStillbirth,2020,4\nTotal,2020,504\n",
        "Basis,Year,Births\nOccurrence,2020,500\nRegistration,2020,510\n",
        "Births\nYear,Unit,Value\n2020,no.,500\n2020,rate,12.5\n",
        "Year,Total births,Live births,Stillbirths\n2020,504,500,4\n",
        "Births, 2020 ('000)\nSex,Value\nGirls,0.24\nBoys,0.26\n",
        "Births\nTIME_PERIOD,OBS_VALUE,UNIT_MULT\n2020,0.5,3\n",
        "Births\n,All,Under,20-,35 and\nYear,ages,20,34,over\n2020 (+C),500,50,400,50\n",
        "freq,unit,sex,geo\\TIME_PERIOD\t2019 \t2020 \nA,NR,F,AT\t: \t240 p\nA,NR,M,AT\t: \t260 p\n",
        "Year,Region,Births\n2020,Hill and Bay,500\n2020,Hill,300\n2020,Bay,200\n",
        "Year,Record Type,Births\n2020,Census,480\n2020,Estimate,500\n",
    ],
)
def test_only_our_births_are_counted(text, tmp_path):
    assert read(write(tmp_path, "births.csv", text), by="year")["2020",] == 500


@pytest.mark.parametrize(
    ("header", "footer"),
    [
        (
            "Age of women (1),Female population (2),Number of births (3),Fertility rate (4)",
            ",,Sum of ASFRs,480.4\n,,TFR,2.40",
        ),
        ("Age group,Women,Births,ASFR\n(1),(2),(3),(4)=(3)/(2)", "TFR,,2.4,"),
        ("Table 4 [note 1]\nAge,Females,Births,Rate\n1,2,3,4", ""),
    ],
)
def test_the_workshops_sheet_with_its_own_results(header, footer, tmp_path):
    rows = [f"{a},{w},{b},{b / w * 1000:.1f}" for a, w, b in zip(AGES, WOMEN, BIRTHS, strict=True)]
    found = measures(write(tmp_path, "a.csv", "\n".join([header, *rows, footer])))
    assert (value(found, "births"), value(found, "tfr")) == (sum(BIRTHS), pytest.approx(2.402047))


def test_a_year_needs_all_its_months():
    months = pd.DataFrame(
        {"year": [2019] * 12 + [2020] * 3, "month": [*range(1, 13), 1, 2, 3], "births": 10}
    )
    found = measures(months)
    assert value(found, "births", period=2019) == 120
    assert pd.isna(value(found, "births", period=2020))
    assert "some months" in " ".join(reportgen.check(months[12:]).what)


def test_single_years_of_age_are_not_single_women(tmp_path):
    path = write(
        tmp_path, "a.csv", "Female population by single year of age\nAge,2020\n15,7\n16,8\n"
    )
    assert list(counts(path, table="population")) == ["year", "age", "sex", "population"]


def test_counts_are_themselves_valid_input(tmp_path):
    printed = run("counts", EXAMPLE, "--by", "year,age,sex").stdout
    assert read(write(tmp_path, "again.csv", printed)) == read(EXAMPLE, by="year,age,sex")


def test_a_stray_cell_far_away_is_ordinary(tmp_path):
    book = openpyxl.load_workbook(WORKSHOP)
    book.active["XFD1048576"] = "x"
    book.save(tmp_path / "a.xlsx")
    assert value(measures(tmp_path / "a.xlsx"), "tfr") == pytest.approx(2.402047)


def test_formatting_down_many_rows_is_ordinary(tmp_path):
    rows = b"".join(b'<row r="%d"><c r="A%d" s="1"/></row>' % (n, n) for n in range(20, 150_000))
    for stray in (b"", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'):
        with zipfile.ZipFile(WORKSHOP) as old, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(
                    name, old.read(name).replace(b"</sheetData>", rows + stray + b"</sheetData>")
                )
        assert value(measures(tmp_path / "a.xlsx"), "tfr") == pytest.approx(2.402047)


def test_lock_files_and_other_files_are_passed_over(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(WORKSHOP.read_bytes())
    write(tmp_path, "~$a.xlsx", "lock")
    write(tmp_path, "letter.docx", "text")
    found = reportgen.check(tmp_path)
    assert sorted(found["where"][found.what.str.contains("passed over")]) == [
        "letter.docx",
        "~$a.xlsx",
    ]


JUNK = [
    "",
    "Total",
    "-",
    "..",
    "15-19",
    "2020",
    "Female",
    "unknown",
    "1,5",
    "²",
    "=1+1",
    "50+",
    "<15",
    "Births",
    "Year",
    "Age",
    "nan",
    "1e999",
    "2019/20",
    "x",
    '"',
    "Population",
    "0",
    "Married",
    "31.12.2019",
    "nLx",
    "id",
    "date_of_birth",
]


@pytest.mark.parametrize("seed", range(8))
def test_spoiled_tables_give_answers_or_refusals(seed, tmp_path):
    rng, answered = random.Random(seed), 0
    starts = [
        [
            ["year", "age", "sex", "births", "population"],
            *(["2020", a, s, "50", "900"] for a in AGES for s in "FM"),
        ],
        [
            ["Births"],
            ["Age", "2019", "2020"],
            *([a, "40", "50"] for a in AGES),
            ["Total", "280", "350"],
        ],
        [["date_of_birth", "age", "sex"], *([f"2020-03-{d}", str(d), "F"] for d in range(15, 30))],
    ]
    for _ in range(60):
        rows = [list(row) for row in rng.choice(starts)]
        for _ in range(rng.randint(1, 5)):
            row = rng.choice(rows[: rng.choice([2, 99])])
            row[rng.randrange(len(row))] = rng.choice(JUNK)
        with suppress(reportgen.InputError):
            answered += (
                len(measures(write(tmp_path, "births.csv", "\n".join(map(",".join, rows))))) > 0
            )
    assert answered


def test_damaged_workbooks_give_answers_or_refusals(tmp_path):
    rng, whole, refusals = random.Random(0), WORKSHOP.read_bytes(), 0
    for _ in range(80):
        at = rng.randrange(len(whole))
        (tmp_path / "a.xlsx").write_bytes(
            whole[:at] + rng.randbytes(4) + whole[at + 4 :] * rng.randint(0, 1)
        )
        try:
            assert value(measures(tmp_path / "a.xlsx"), "tfr") == pytest.approx(2.402047)
        except reportgen.InputError:
            refusals += 1
    assert refusals > 40


@pytest.mark.parametrize("country", [None, "Samoa", "Tonga"])
def test_the_countries_of_a_comparison_are_all_kept(tmp_path, country):
    others = write(tmp_path, "others.csv", "name,year,tfr\nTonga,2016,3.5\nNiue,2016,2.2\n")
    form = reportgen.template(tmp_path / "input.xlsx")
    book = openpyxl.load_workbook(form)
    sheet = book["Comparisons by age"]
    top = next(row[0].row for row in sheet.iter_rows() if row[0].value == "Name")
    for row, name in enumerate(["Fiji", "Nauru"], top + 1):
        for column, entry in enumerate([name, 2017, *[80] * (sheet.max_column - 2)], 1):
            sheet.cell(row, column, entry)
    book.save(form)
    job = Job([births(), women(), others, form], {"country": country})
    names = {str(name) for view in job.counts.views for name in view.labels.get("name", ())}
    assert names >= {"Tonga", "Niue", "Fiji", "Nauru"}


def test_a_comparison_of_births_still_has_one_country_chosen(tmp_path):
    text = "country,year,births\nTonga,2020,2500\nNiue,2020,25\n"
    given = write(tmp_path, "comparison.csv", text)
    assert counts(given, country="Niue").births.tolist() == [25]
