"""Published and independently calculated figures. `printed` in each case is what its source prints."""

import csv
import re
import shlex
from functools import cache

import pytest
from support import ROOT, SHARED, build, counts, measures, shared, warned

import reportgen

OWN = sorted((ROOT / "tests/cases").glob("*/*/expected.csv"))
REAL = [
    *(f"data/core/{name}" for name in ("england-wales-2014", "fiji", "sweden")),
    *(f"data/registration/{name}" for name in ("england-wales-districts", "sweden-counties")),
    "data/measures/sweden-from-deaths",
    "data/register/paraiba-2000",
]
WILD = "china-births china-census france germany netherlands new-zealand scotland united-states venezuela"


def settings_of(options):
    words, found = shlex.split(options), {}
    for flag, following in zip(words, [*words[1:], "--"], strict=False):
        if flag.startswith("--"):
            found[flag[2:].replace("-", "_")] = following.startswith("--") or following
    return found


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def check_measures(folder):
    key = ["period", "breakdown", "category", "measure", "age"]
    run = cache(
        lambda options: (
            measures(folder / "input", **settings_of(options)).set_index(key).to_dict("index")
        )
    )
    for want in rows(folder / "expected.csv"):
        found = run(want["options"])
        if want["period"] == "*":
            want["period"] = max(at[0] for at in found if at[3] == want["measure"])
        got = found.get(tuple(want[name] for name in key), {})
        figure = got.get(want["column"], float("nan"))
        if want["expected"] == "none":
            assert figure != figure, want
        else:
            expected = pytest.approx(
                float(want["expected"]), abs=float(want["tolerance"]), rel=1e-12
            )
            assert figure == expected, want
        assert set(want.get("flag", "")) <= set(got.get("flag", "")), want
        if pattern := want.get("warns"):
            assert re.search(pattern, warned(folder / "input", **settings_of(want["options"])))


@pytest.mark.parametrize("case", OWN, ids=lambda path: path.parent.name)
def test_worked_example(case, tmp_path):
    check_measures(case.parent)
    made = build(case.parent / "input", tmp_path, **settings_of(rows(case)[0]["options"]))
    assert made["xlsx"].stat().st_size > 5000


@pytest.mark.parametrize("name", [*REAL, "wild/united-states"])
def test_official_figures(name):
    check_measures(shared(name))


@pytest.mark.parametrize("name", REAL[:-1])
def test_clean_data_raise_no_alarm(name):
    found = reportgen.check(
        shared(name) / "input", **settings_of(rows(SHARED / name / "expected.csv")[0]["options"])
    )
    warnings = [what[:25] for what in found.what[found.level == "warning"]]
    assert warnings == (
        ["The births have fractions"] if "fiji" in name else []
    )  # the UN's estimates


@pytest.mark.parametrize("name", WILD.split())
def test_published_table(name):
    folder = shared(f"wild/{name}")
    for want in rows(folder / "counts.csv"):
        by = [key for key in ("year", "region", "age", "sex", "marital_status") if want[key]]
        got = counts(folder / "input", table=want["table"], by=by)
        for key in by:
            singles = ["25", "26", "27", "28", "29"] * (want[key] == "25-29")
            got = got[got[key].isin([want[key], *singles])]
        assert got[want["table"]].sum() == float(want["expected"]), want


def test_workbook_of_rates_is_refused():
    with pytest.raises(reportgen.InputError):
        counts(shared("wild/no-counts/input"))


def test_two_untouched_files_build_a_report(tmp_path):
    made = build(shared("wild/united-states/input"), tmp_path, "xlsx,html", year=2005)
    assert "2.06 children per woman" in made["html"].read_text(encoding="utf-8")
