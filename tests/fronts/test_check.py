"""`check` shows the reading, gives it as JSON, and asks."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLE, ROOT, run, write

from reportgen.base import messages
from reportgen.base.findings import LabelRow
from reportgen.write.answers import Answers, keep, kept

VERSIONS = "year,status,births\n2022,Provisional,5260\n2022,Final,5420\n"


def asked(*arguments, typed):
    command = [sys.executable, "-m", "reportgen", "check", "--ask", *map(str, arguments)]
    return subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", check=False)


def test_json_is_printed_also_when_the_run_stops(tmp_path):
    done = run("check", "--json", write(tmp_path, "births.csv", VERSIONS))
    assert done.returncode == 2
    printed = json.loads(done.stdout)
    assert [table["status"] for table in printed["tables"]] == ["stopped"]
    (finding,) = printed["findings"]
    assert list(finding) == ["level", "code", "what", "remedy", "file", "sheet", "cells", "choices"]
    assert [finding[key] for key in ("level", "code", "file", "sheet", "cells")] == [
        "error",
        "alternatives",
        "births.csv",
        "",
        "B2:B3",
    ]


@pytest.mark.parametrize(
    "arguments", [["gone.csv"], [EXAMPLE, "--pool", "x"], [EXAMPLE, "--year", "1900"]]
)
def test_json_is_printed_for_any_error(arguments):
    done = run("check", "--json", *arguments)
    assert (done.returncode, json.loads(done.stdout)["findings"][0]["level"]) == (2, "error")


def test_the_reading_is_shown_beside_the_question(tmp_path):
    done = run("check", write(tmp_path, "births.csv", VERSIONS))
    assert 'A2:A3 "year" gives the year' in done.stdout
    assert "1. Final only: 5,420 births in 2022 [status,Final,only,births.csv]" in done.stderr


def test_answers_are_kept_beside_the_input_and_found_again(tmp_path):
    path = write(tmp_path, "births.csv", VERSIONS)
    assert asked(path, typed="9\n1\n").returncode == 0
    assert path.read_text() == VERSIONS
    kept = (tmp_path / "reportgen-labels.csv").read_text(encoding="utf-8-sig")
    assert kept.splitlines() == ["column,label,means,table", "status,Final,only,births.csv"]
    for given in (path, tmp_path):
        done = run("counts", given)
        assert done.stdout.splitlines() == ["year,births", "2022,5420"]
        assert "reportgen-labels.csv: The answers kept in this file were used" in done.stderr


def test_a_setting_and_an_assumption_are_asked_in_turn(tmp_path):
    write(
        tmp_path,
        "b.csv",
        "year,geo,motu,births\n2022,Fiji,=A,900\n2022,Tonga,=A,300\n2022,Tonga,-B,71\n",
    )
    write(tmp_path, "reportgen-labels.csv", "Column;Label;Means\r\nx;y;z\r\n")
    assert asked(tmp_path, typed="2\n2\n").returncode == 0
    assert "country,Tonga" in (tmp_path / "reportgen-settings.csv").read_text()
    assert (tmp_path / "reportgen-labels.csv").read_text().splitlines()[1:] == [
        "x;y;z",
        "motu;'=A;only;b.csv",
    ]
    assert run("counts", tmp_path, "--by", "year").stdout.endswith("2022,300\n")


@pytest.mark.parametrize("typed", ["", "\n"])
def test_a_question_that_is_passed_still_stops_the_run(typed, tmp_path):
    done = asked(write(tmp_path, "births.csv", VERSIONS), typed=typed)
    assert (done.returncode, [path.name for path in tmp_path.iterdir()]) == (2, ["births.csv"])


@pytest.mark.parametrize("name", ["example.xlsx", "workshop.xlsx", "united-states-2012.xlsx"])
def test_the_examples_ask_nothing(name):
    findings = json.loads(run("check", "--json", ROOT / "inputs" / name).stdout)["findings"]
    assert [finding for finding in findings if finding["level"] != "note"] == []


def test_every_code_has_words_and_every_text_a_code():
    source = "\n".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "reportgen").rglob("*.py")
    )
    catalogue = messages.catalogue()
    used = set(re.findall(r'\b(?:error|warning|note|refusal|level)\(\s*"([a-z-]+)"', source))
    assert used <= set(catalogue["findings"])
    assert set(re.findall(r'\bchoice\(\s*"([a-z-]+)"', source)) <= set(catalogue["choices"])
    assert [
        code for code in catalogue["findings"] if f'{code.removeprefix("rows-")}"' not in source
    ] == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has such names, and /dev/full")
class TestNoTraceback:
    def test_a_name_that_is_not_utf_8(self, tmp_path):
        write(tmp_path, os.fsdecode(b"naissances \xe9t\xe9.csv"), "year,births\n2022,5420\n")
        write(tmp_path, os.fsdecode(b"lettre \xe0.docx"), "text")
        assert (
            "naissances \ufffdt\ufffd.csv"
            in json.loads(run("check", "--json", tmp_path).stdout)["tables"][0]["file"]
        )
        done = run(
            "build",
            tmp_path,
            "-o",
            tmp_path / os.fsdecode(b"\xff"),
            "--format",
            "xlsx,docx,html,csv",
            "--title",
            os.fsdecode(b"\xe9"),
        )
        assert done.returncode == 0, done.stderr

    @pytest.mark.parametrize("command", ["measures", "counts", "check", "--help"])
    def test_a_full_disk_behind_standard_output(self, command):
        with Path("/dev/full").open("w") as full:
            line = [sys.executable, "-m", "reportgen", command, EXAMPLE]
            done = subprocess.run(line, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
        assert done.returncode == 2
        assert done.stderr.endswith("Check that the disk has room, or send it elsewhere.\n")

    @pytest.mark.parametrize("name", ["x" * 300, "/".join(["x" * 200] * 30)], ids=["name", "path"])
    def test_an_output_path_that_is_too_long(self, name, tmp_path):
        for done in (
            run("build", EXAMPLE, "--format", "csv", "-o", tmp_path / name),
            run("template", tmp_path / f"{name}.xlsx"),
        ):
            assert done.returncode == 2
            assert done.stderr.endswith("Give a shorter name.\n")

    def test_the_longest_name_that_is_allowed(self, tmp_path):
        assert run("template", tmp_path / f"{'x' * 250}.xlsx").returncode == 0


@pytest.mark.parametrize("above", ["", "sep=;\n", "Our codes;;;\n;;;\n"])
def test_kept_answers_that_were_edited_are_still_replaced_and_withdrawn(above, tmp_path):
    text = f"{above}Column;Label;Means;Why\nsex;1;female;asked Mele\nsex;2;female;a guess\n"
    path = write(tmp_path, "reportgen-labels.csv", text)
    keep(Answers((LabelRow("Sex", "1", "male"),)), tmp_path)
    assert kept(tmp_path).labels == (LabelRow("sex", "2", "female"), LabelRow("Sex", "1", "male"))
    assert "a guess" in path.read_text("utf-8-sig")
    write(tmp_path, "births.csv", "year,sex,births\n2020,1,520\n2020,2,480\n")
    assert ",sex_ratio,,108.33" in run("measures", tmp_path).stdout
    keep(Answers(), tmp_path, withdrawn=kept(tmp_path))
    assert not path.exists()


def test_a_kept_answer_overrules_the_users_own_tables_and_says_so(tmp_path):
    write(tmp_path, "births.csv", "year,sex,births\n2020,1,520\n2020,2,480\n")
    write(tmp_path, "labels.csv", "column,label,means\nsex,1,female\nsex,2,male\n")
    write(tmp_path, "settings.csv", "setting,value\nyear,2019\ncountry,Tala\n")
    write(tmp_path, "reportgen-labels.csv", "column,label,means\nSex,1,male\nSex,2,female\n")
    write(tmp_path, "reportgen-settings.csv", "setting,value\nyear,2020\ncountry,Tala\n")
    done = run("measures", tmp_path)
    assert "2020,,,sex_ratio,,108.33" in done.stdout
    assert re.findall(r"(\w+.csv, cell \w+).*but the kept answer", done.stderr) == [
        "labels.csv, cell C2",
        "labels.csv, cell C3",
        "settings.csv, cell B2",
    ]
