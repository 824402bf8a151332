"""What was released keeps working: its programs, and the files that people filled in.

The files in `formats/` are a record of each release, and are never regenerated.
"""

import io
import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT, measures, run, value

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
    kept = ["value", "lower", "upper", "flag"]
    pd.testing.assert_frame_equal(now.loc[then.index, kept], then[kept], rtol=1e-9)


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
