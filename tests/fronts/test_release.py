"""What was released keeps working: its programs, and the files that people filled in.

The files in `formats/` are a record of each release, and are never regenerated.
"""

import io
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import AGES, ROOT, measures, run, value

import reportgen

FORMATS = ROOT / "tests/formats"
KEY = ["period", "breakdown", "category", "measure", "age"]


def figures(text):
    frame = pd.read_csv(io.StringIO(text), dtype=dict.fromkeys([*KEY, "flag"], str))
    return frame.fillna(dict.fromkeys([*KEY, "flag"], "")).set_index(KEY)


def test_every_figure_of_release_1_is_still_given():
    """Later releases may add rows, and reword the notes."""
    then = figures((FORMATS / "input-1-measures.csv").read_text(encoding="utf-8"))
    now = figures(run("measures", FORMATS / "input-1.xlsx").stdout)
    assert list(now.columns) == list(then.columns)
    corrected = then.index.get_level_values("measure").isin(["asmfr", "tmfr", "nonmarital_asfr"])
    kept = ["value", "lower", "upper", "flag"]
    pd.testing.assert_frame_equal(
        now.loc[then.index[~corrected], kept], then.loc[~corrected, kept], rtol=1e-9
    )
    assert list(now.flag[then.index[corrected]]) == list(then.flag[corrected])


@pytest.mark.parametrize("year", ["2014", "2024"])
def test_the_marital_rates_of_format_1_keep_the_status_of_births_of_unknown_age(year):
    """Release 1.0.0 lost it, so these are worked out again from the workbook's cells."""
    book = openpyxl.load_workbook(FORMATS / "input-1.xlsx")

    def rows(sheet):
        return {row[1]: np.array(row[2:], float) for row in book[sheet].values if row[0] == year}

    def spread(own):
        by_age = np.array([own[:2].sum(), *own[2:7], own[7:9].sum()])
        return by_age * own.sum() / by_age.sum()

    born, women = rows("Births by status"), rows("Women by status")
    married, wives = spread(born["Married"]), women["Married"][:7]
    others = (spread(sum(born.values())) - married) / (sum(women.values())[:7] - wives)
    found = measures(FORMATS / "input-1.xlsx")
    for name, rates in (("asmfr", married / wives), ("nonmarital_asfr", others)):
        assert [value(found, name, age, period=year) for age in AGES] == pytest.approx(1000 * rates)
    assert value(found, "tmfr", period=year) == pytest.approx(5 * (married / wives).sum())


def test_the_full_template_keeps_the_sheets_and_cells_of_format_1(tmp_path):
    then = openpyxl.load_workbook(FORMATS / "input-1.xlsx")
    now = openpyxl.load_workbook(reportgen.template(tmp_path / "input.xlsx"))
    assert now.sheetnames == [*then.sheetnames, "Life expectancy"]
    for sheet in then:
        for cell in (sheet["A1"], *sheet[4], *(sheet["A"] if sheet.title == "Settings" else ())):
            assert cell.value in (None, now[sheet.title][cell.coordinate].value)


@pytest.mark.parametrize("name", ["input-2-full.xlsx", "input-2-short.xlsx"])
def test_both_templates_of_format_2_open_whole(name):
    """They hold the worked example after-the-last-census."""
    found = measures(FORMATS / name)
    for measure, expected in {"cbr": 22.085566, "tfr": 2.980329, "nrr": 1.372369}.items():
        assert value(found, measure, period=2024) == pytest.approx(expected)
    assert list(reportgen.check(FORMATS / name).what) == []


def test_format_2_opens_whole_with_its_kept_answers():
    found = measures(FORMATS / "input-2/counts 2024.xlsx")
    assert [value(found, "births", category=name) for name in ("Motu", "Fanua")] == [300, 226]
    assert "Abroad" not in set(found.category)
    assert value(found, "tfr") == pytest.approx(5 * 526 / 1000)
    assert value(found, "grr") == pytest.approx(5 * 526 / 1000 * 100 / 205)


def test_a_program_for_release_1_still_runs(tmp_path):
    command = [sys.executable, FORMATS / "program_1.py", FORMATS / "input-1.xlsx", tmp_path]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.stdout == "All is as it was.\n", done.stderr
