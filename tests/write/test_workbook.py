"""The workbook's formulas, recalculated by an independent program."""

import re

import numpy as np
import pandas as pd
import pytest
from office import audit, contents, differences, formula_cells, near, recalculated, typed_counts
from support import AGES, EXAMPLE, LIVED, ROOT, births, build, shared, stack, table, women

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


ESTIMATING = {"project": True, "adjust_late": True, "carry_completeness": True}


def small_office():
    """Two old censuses, a later total, late births, and unknown ages and statuses."""
    rng, everyone = np.random.default_rng(3), ["0-4", "5-9", "10-14", *AGES, "50+"]
    ages, means = ["10-14", *AGES, "unknown"], np.array([0.5, 5, 15, 16, 11, 5, 2, 0.5, 2])
    by_year = pd.DataFrame(
        [
            (year, entered, float(rng.poisson([70, 9, 4, 8][min(entered - year, 3)])))
            for year in range(2016, 2025)
            for entered in range(year, 2025)
        ],
        columns=["year", "registration_year", "births"],
    )
    born = stack(
        *(
            births(
                rng.poisson(means * share) + 0.0, ages, year=year, marital_status=status, sex=sex
            )
            for year in range(2021, 2025)
            for status, share in (("married", 0.6), ("never married", 0.2), ("unknown", 0.05))
            for sex in ("female", "male")
        )
    )
    people = stack(
        *(
            women(rng.integers(40, 90, 11), everyone, year=year, sex=sex, marital_status=status)
            for year in (2009, 2021)
            for sex in ("female", "male")
            for status in ("married", "never married")
        )
    )
    return {
        "births": born,
        "births by registration": by_year,
        "population": people,
        "totals": pd.DataFrame({"year": [2024], "population": [3100]}),
        "completeness": pd.DataFrame({"year": 2021, "sex": ["F", "M"], "completeness": [85, 92]}),
        "life expectancy": pd.DataFrame({"sex": ["female"], "life_expectancy": [71.2]}),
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
        pytest.param(ROOT / "inputs/small-office", {"adjust_late": True}, id="small office"),
        pytest.param(small_office(), {**ESTIMATING, "pool": 2}, id="projected and pooled"),
        pytest.param(small_office(), {**ESTIMATING, "ages": "10-49"}, id="a cohort not yet born"),
        pytest.param(CASES / "office/one-census/input", {"project": True}, id="one census"),
        pytest.param(CASES / "office/survivors-from-15/input", {"sex_ratio": 105}, id="from 15"),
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
    assert_edits_give_a_fresh_run(first, second, edits, tmp_path, pool=pool)


def test_edits_reach_the_projection_the_late_births_and_the_marital_rates(tmp_path):
    first, second, edits = small_office(), small_office(), {}
    for name, column, where, mark, new in [
        ("population", "population", "year == 2009 and age == '10-14'", 101, 20),
        ("population", "population", "year == 2021 and age == '20-24'", 102, 250),
        ("totals", "population", "year == 2024", 3101, 2600),
        ("births by registration", "births", "year == 2019 and registration_year == 2021", 33, 36),
        ("births by registration", "births", "year == registration_year == 2024", 103, 90),
        ("births", "births", "year == 2024 and age == 'unknown'", 37, 31),
        ("completeness", "completeness", "sex == 'F'", 84.5, 70),
        ("life expectancy", "life_expectancy", "sex == 'female'", 71.25, 58),
    ]:
        at = first[name].query(where).index[0]
        for tables_, number in ((first, mark), (second, new)):
            tables_[name][column] = tables_[name][column].astype(float)
            tables_[name].loc[at, column] = number
        edits[mark] = new
    titles = assert_edits_give_a_fresh_run(first, second, edits, tmp_path, **ESTIMATING)
    for wanted in ("Female population, projected", "still to be registered", "registrations grow"):
        assert any(wanted in title for title in titles)


def assert_edits_give_a_fresh_run(first, second, edits, folder, **settings):
    path = build(first, folder / "first", **settings)["xlsx"]

    def edit(book):
        cells = [cell for cell in typed_counts(book) if cell.value in edits]
        assert sorted(c.value for c in cells) == sorted(edits)
        for cell in cells:
            cell.value = edits[cell.value]

    fresh = build(second, folder / "second", **settings)["xlsx"]
    got = tables(recalculated(path, folder, edit))
    wanted = tables(contents(fresh))
    assert len(wanted) > 40
    # Under 100 births, a fresh run adds the tables that pool five years.
    assert all(title.endswith("2017-2021") for title in wanted.keys() - got.keys())
    for title in wanted.keys() & got.keys():
        assert got[title] == list(map(near, wanted[title])), title
    return list(wanted)


def tables(cells):
    """Each table's figures by its caption, since notes of other lengths move the rows."""
    found, figures = {}, None
    for (sheet, address), content in cells.items():
        if sheet == "Contents" and str(content).startswith("Table") and "Main" not in content:
            figures = None
        elif re.fullmatch(r"A\d+", address) and re.match(r"(Table|Figure) \w+\. ", str(content)):
            # What is worth telling decides which tables the draft has, and so their numbers.
            figures = (
                found.setdefault(content.partition(". ")[2], [])
                if content.startswith("Table")
                else None
            )
        elif address == "A1" or sheet == "Counts":
            figures = None
        elif figures is not None and (
            not isinstance(content, str) or content in ("[x]", "[z]", "Higher", "Lower")
        ):
            figures.append(content)
    return found


@pytest.mark.parametrize("kind", ["xlsx", "docx"])
def test_office_files_are_valid(example_report, kind):
    audit(example_report[kind])
