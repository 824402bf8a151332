"""The workbook's formulas, recalculated by an independent program."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from office import audit, contents, differences, formula_cells, near, recalculated
from support import AGES, BIRTHS, EXAMPLE, LIVED, ROOT, births, build, shared, stack, table, women

CASES = ROOT / "tests/cases"


def island(seed=1):
    """Few births, with unknowns, a gap, no women in one group, censuses and completeness."""
    rng = np.random.default_rng(seed)
    ages, means = ["<15", *AGES, "unknown"], [0.4, 2, 6, 6, 4, 2, 0.6, 0.1, 0.6]
    born = stack(
        *(
            births(
                rng.poisson(np.array(means) * share).astype(float),
                ages,
                year=year,
                region=region,
                sex=sex,
            )
            for year in range(2014, 2022)
            for region in ("North", "South", "Reef")
            for sex, share in (("female", 0.5), ("male", 0.5), ("unknown", 0.05))
        )
    )
    born.loc[3, "births"] = np.nan
    people = stack(
        *(
            women(
                rng.integers(20, 60, 7) * ([1] * 6 + [region != "Reef"]), year=year, region=region
            )
            for year in (2014, 2022)
            for region in ("North", "South", "Reef")
        )
    )
    complete = pd.DataFrame({"year": range(2014, 2022), "completeness": range(80, 96, 2)})
    return {
        "births": born,
        "population": people,
        "completeness": complete,
        "life table": table("nLx", LIVED, sex="female"),
    }


def from_deaths():
    ages = ["0", "1-4", *(f"{a}-{a + 4}" for a in range(5, 80, 5)), "80+"]
    deaths = [30, 8, 3, 2, 4, 5, 6, 7, 9, 12, 16, 22, 30, 42, 60, 80, 100, 260]
    people = [1000, 3900, *range(4800, 1600, -200)]
    born = births([200, 600, 700, 500, 200, 50, 5])
    return {
        "births": born,
        "population": women(people, ages),
        "deaths": table("deaths", deaths, ages, sex="female"),
    }


@pytest.mark.parametrize(
    ("inputs", "settings"),
    [
        pytest.param(EXAMPLE, {}, id="every measure"),
        pytest.param(island(), {}, id="zeros and gaps"),
        pytest.param(island(), {"year": 2014}, id="a gap in the year shown"),
        pytest.param(island(), {"pool": 4}, id="pooled and adjusted"),
        pytest.param(from_deaths(), {"sex_ratio": 105}, id="life table from deaths"),
        pytest.param(ROOT / "inputs/united-states-2012.xlsx", {}, id="boys from the total"),
        pytest.param(ROOT / "inputs/fictional-register.csv", {}, id="register"),
        pytest.param(CASES / "core/unequal-age-groups/input", {}, id="unequal groups"),
        pytest.param(CASES / "measures/berlin-1900-own-standard/input", {}, id="own standard"),
        pytest.param("data/core/fiji/input", {}, id="fiji"),
        pytest.param(
            "data/registration/england-wales-districts/input", {"gfr_ages": "15-44"}, id="districts"
        ),
    ],
)
def test_formulas_give_their_stored_results(inputs, settings, tmp_path):
    path = build(shared(inputs) if isinstance(inputs, str) else inputs, tmp_path, **settings)[
        "xlsx"
    ]
    assert differences(recalculated(path, tmp_path), path)[:3] == []


def test_a_wrong_formula_is_noticed(tmp_path):
    path = build([births(), women()], tmp_path)["xlsx"]
    (sheet, cell), formula = next((k, f) for k, f in formula_cells(path).items() if "*1000" in f)

    def spoil(book):
        book[sheet][cell] = formula.replace("*1000", "*100")

    assert differences(recalculated(path, tmp_path, spoil), path)


@pytest.mark.parametrize("pool", [1, 3])
def test_edited_counts_give_what_a_fresh_run_does(pool, tmp_path):
    """Each edit is marked by a number that occurs once, so that its cell can be found."""
    first, second, edits = island(), island(), {}
    born, people = first["births"], first["population"]
    latest = born.index[(born.year == 2021) & (born.sex != "unknown")]
    for name, index, mark, new in [
        ("births", latest[2], 101, 0),
        ("births", latest[12], 102, 17),
        ("births", latest[8], 103, 4),
        ("population", people.index[-10], 104, 0),
        ("population", people.index[-18], 105, 77),
    ]:
        first[name].loc[index, name], second[name].loc[index, name], edits[mark] = mark, new, new
    path = build(first, tmp_path / "first", pool=pool)["xlsx"]

    def edit(book):
        cells = [c for r in book["Counts"].iter_rows() for c in r if c.value in edits]
        assert sorted(c.value for c in cells) == sorted(edits)
        for cell in cells:
            cell.value = edits[cell.value]

    fresh = build(second, tmp_path / "second", pool=pool)["xlsx"]
    got = tables(recalculated(path, tmp_path, edit))
    wanted = tables(contents(fresh))
    assert len(wanted) > 40
    for title, figures in wanted.items():
        assert got[title] == list(map(near, figures)), title


def tables(cells):
    """Each table's figures by its caption, since notes of other lengths move the rows."""
    found, figures = {}, None
    for (sheet, address), content in cells.items():
        if re.fullmatch(r"A\d+", address) and re.match(r"(Table|Figure) \w+\. ", str(content)):
            figures = found.setdefault(content, []) if content.startswith("Table") else None
        elif address == "A1" or sheet in ("Counts", "Constants"):
            figures = None
        elif figures is not None and (
            not isinstance(content, str) or content in ("[x]", "[z]", "Higher", "Lower")
        ):
            figures.append(content)
    return found


def test_only_counts_and_constants_are_typed(example_report):
    book = openpyxl.load_workbook(example_report["xlsx"])
    typed = [
        (s.title, c.font.color.rgb)
        for s in book
        for r in s.iter_rows()
        for c in r
        if c.data_type == "n" and c.value is not None
    ]
    assert set(typed) == {("Counts", "FF0000FF"), ("Constants", "FF0000FF")}
    assert all(sheet["A1"].value and not sheet.merged_cells.ranges for sheet in book)
    assert not [
        f
        for f in formula_cells(example_report["xlsx"]).values()
        if re.search("INDIRECT|OFFSET|TEXT|_xl", f)
    ]


def test_the_workshop_table_is_as_simple_as_the_workshop_has_it(tmp_path):
    sheet = openpyxl.load_workbook(
        build(ROOT / "inputs/workshop.xlsx", tmp_path)["xlsx"], data_only=True
    )["Fertility"]
    rows = [
        [cell for cell in row if cell is not None]
        for row in sheet.iter_rows(min_row=4, max_row=13, values_only=True)
    ]
    assert rows[0] == [
        "Age of women\n(1)",
        "Female population\n(2)",
        "Number of births\n(3)",
        "Fertility rate\n(4) = (3) / (2) × 1,000",
    ]
    assert rows[1] == ["15-19", 593262, BIRTHS[0], pytest.approx(62.0, abs=0.05)]
    assert rows[8] == ["Sum of ASFRs", pytest.approx(480.4, abs=0.05)]
    assert rows[9] == ["TFR = (Sum of ASFRs × 5) / 1,000", pytest.approx(2.40, abs=0.005)]


def test_identities_hold_on_the_checks_sheet(example_report):
    said = [
        text for (sheet, _), text in contents(example_report["xlsx"]).items() if sheet == "Checks"
    ]
    assert said.count("Holds") == 4
    assert "DOES NOT HOLD" not in said


@pytest.mark.parametrize("kind", ["xlsx", "docx"])
def test_office_files_are_valid(example_report, kind):
    audit(example_report[kind])
