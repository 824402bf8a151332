"""A program written against release 1.0.0, with every public name. It must never need a change.

python program_1.py INPUT.xlsx FOLDER
"""

import csv
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd

from reportgen import InputError, __version__, build, check, counts, measures, template

source, folder = map(Path, sys.argv[1:])
warnings.simplefilter("ignore", UserWarning)
COLUMNS = "period,breakdown,category,measure,age,value,lower,upper,flag,note"
SETTINGS = {
    "country": "Example",
    "office": "Statistics Office",
    "title": "Fertility",
    "logo": None,
    "colour": "teal",
    "paper": "Letter",
    "year": 2024,
    "ages": "15-44",
    "age_width": 5,
    "gfr_ages": "15-44",
    "sex_ratio": 105,
    "pool": 3,
    "population_date": "mid-year",
    "all_births_marital": True,
    "unions_as_married": True,
    "births_from": "registration",
    "late_after": 14,
}


def command(*arguments: object) -> subprocess.CompletedProcess[str]:
    line = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, encoding="utf-8", check=False)


# The functions, with each kind of input.
born = pd.DataFrame({"year": [2021], "births": [3000]})
people = pd.DataFrame({"year": [2021], "population": [120_000]})
for given in ((born, people), ([born, people],), ({"births": born, "population": people},)):
    figures = measures(*given)
    assert ",".join(figures.columns) == COLUMNS
    assert figures.query("measure == 'cbr'").value.tolist() == [25]
assert "2022-2024" in set(measures(str(source), **SETTINGS).period)
listed = counts(source, table="population", by=["year", "sex"])
assert list(listed.columns) == ["year", "sex", "population"]
assert counts(born, by="year").births.tolist() == [3000]
found = check(born.assign(births=30))
assert list(found.columns) == ["level", "what", "where", "remedy"]
assert "warning" in set(found.level)
with warnings.catch_warnings(record=True) as issued:
    warnings.simplefilter("always")
    measures(born.assign(births=30))
assert UserWarning in [warning.category for warning in issued]
written = build(born, people, output=folder, format=["xlsx", "csv"], force=True)
assert [path.name for path in written] == [
    f"fertility-report-2021.{end}" for end in ("xlsx", "csv")
]
assert (folder / ".reportgen.json").is_file()
assert template(folder / "example.xlsx", example=True, force=True) == folder / "example.xlsx"
for function in (measures, counts, check, build):
    try:
        function(born.assign(births=-1))
    except InputError as error:
        assert "-1" in str(error)
    else:
        raise AssertionError("a negative count was accepted")

# The labels table, with its three columns.
coded = pd.DataFrame(
    {
        "ANO": 2021,
        "SEXO": [1, 2, 1, 2],
        "region": ["Vavau", "Vavau", "Eua", "Eua"],
        "Notes2": list("abcd"),
        "N": [51, 49, 32, 30],
    }
)
labels = pd.DataFrame(
    [
        ["SEXO", "1", "male"],
        ["SEXO", "2", "female"],
        ["region", "Vavau", "Vava'u"],
        ["Notes2", "", "ignore"],
        ["Table 7", "", "births"],
    ],
    columns=["column", "label", "means"],
)
told = counts({"Table 7": coded, "labels": labels}, by="region,sex").set_index(["region", "sex"])
assert told.births["Vava'u", "male"] == 51

# The command line.
flags = []
for name, value in SETTINGS.items():
    if value is not None:
        flags += [f"--{name.replace('_', '-')}", *([] if value is True else [value])]
assert __version__ in command("--version").stdout
assert command("measures", source, *flags).stdout.splitlines()[0] == COLUMNS
printed = command("counts", source, "--table", "births", "--by", "year,sex").stdout
assert next(csv.reader(printed.splitlines())) == ["year", "sex", "births"]
assert command("check", source).returncode == 0
assert command("check", folder / "none.csv").returncode == 2
assert command("template", folder / "empty.xlsx", "--force").returncode == 0
assert command("build", source, "-o", folder, "--format", "csv", "--force").returncode == 0
assert (folder / "fertility-report-2024.csv").is_file()
print("All is as it was.")
