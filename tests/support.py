"""Inputs to start from, and short ways to run the product."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest

import reportgen

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
EXAMPLE = ROOT / "inputs" / "example.xlsx"
AGES = ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"]
# The workshop's table.
WOMEN = [
    int(n)
    for n in pd.read_csv(ROOT / "tests/cases/core/workshop-tfr/input/population.csv").population
]
BIRTHS = [
    int(n) for n in pd.read_csv(ROOT / "tests/cases/core/workshop-tfr/input/births.csv").births
]
LIVED = [495615, 494662, 493440, 491925, 489852, 486656, 481639]


def shared(path):
    if not (SHARED / path).exists():
        pytest.skip(f"{path} belongs to others and is not beside this checkout")
    return SHARED / path


def table(value, numbers, ages=AGES, **labels):
    return pd.DataFrame({"year": 2020, **labels, "age": ages, value: numbers})


def births(numbers=BIRTHS, ages=AGES, **labels):
    return table("births", numbers, ages, **labels)


def women(numbers=WOMEN, ages=AGES, **labels):
    return table("population", numbers, ages, **{"sex": "female", **labels})


def stack(*frames):
    return pd.concat(frames, ignore_index=True)


def quietly(function, *inputs, **settings):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=UserWarning)
        return function(*inputs, **settings)


def measures(*inputs, **settings):
    return quietly(reportgen.measures, *inputs, **settings)


def counts(*inputs, **settings):
    return quietly(reportgen.counts, *inputs, **settings)


def build(inputs, folder, formats="xlsx", **settings):
    paths = quietly(reportgen.build, inputs, output=folder, format=formats, **settings)
    return {path.suffix[1:]: path for path in paths}


def row(frame, measure, age="", category="", period=None):
    found = frame[(frame.measure == measure) & (frame.age == age) & (frame.category == category)]
    found = found if period is None else found[found.period == str(period)]
    assert len(found) == 1, f"{len(found)} rows for {measure}"
    return found.iloc[0]


def value(frame, measure, age="", category="", period=None):
    return row(frame, measure, age, category, period).value


def warned(*inputs, **settings):
    found = reportgen.check(*inputs, **settings)
    return " ".join((found.what + " " + found.remedy)[found.level == "warning"])


def refused(*inputs, **settings):
    with pytest.raises(reportgen.InputError) as error:
        measures(*inputs, **settings)
    return str(error.value)


def write(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def run(*arguments, **environment):
    command = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    return subprocess.run(
        command,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | environment,
        check=False,
    )
