"""The zip for Windows, unpacked under Wine. `.ci/windows` runs these, and pytest alone does not."""

import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import pytest
from browser import chromium, download, headlines, press, step, visit
from support import EXAMPLE, build

UNPACKED = Path(os.environ["UNPACKED"])
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}


def batch(*lines):
    """As typed at a Command Prompt, since Wine would quote arguments in its own way."""
    (UNPACKED / "typed.cmd").write_text("\r\n".join(["@echo off", *lines, ""]))
    done = subprocess.run(["wine", "cmd", "/c", "typed.cmd"], cwd=UNPACKED, **PIPES)
    return done.returncode, done.stdout.decode(errors="replace")


@contextmanager
def started(*command, cwd=UNPACKED):
    with subprocess.Popen(["wine", *command], cwd=cwd, **PIPES) as process:
        try:
            yield process
        finally:
            subprocess.run(["wineserver", "-k"], check=False)


def test_a_double_click_opens_the_page_which_builds_the_same_figures(tmp_path):
    asked, stand_in = tmp_path / "address", tmp_path / "browser"
    stand_in.write_text(f'#!/bin/sh\necho "$1" > "{asked}.part" && mv "{asked}.part" "{asked}"\n')
    stand_in.chmod(0o755)
    key = r"HKCU\Software\Wine\WineBrowser"
    subprocess.run(["wine", "reg", "add", key, "/v", "Browsers", "/d", stand_in, "/f"], check=True)
    with started("cmd", "/c", "Open reportgen.cmd") as window, chromium() as tab:
        printed = next(line for line in window.stdout if line.startswith(b"http")).decode().strip()
        for _ in range(600):
            time.sleep(0 if asked.exists() else 0.1)
        assert asked.read_text().strip() == printed
        visit(tab, printed)
        press(tab, "Try the example")
        step(tab, "Results")
        assert headlines(tab)["Total fertility rate, adjusted"] == "2.85"
        step(tab, "Report")
        press(tab, "Build the report")
        theirs = download(tab, "2024.csv", tmp_path)
        assert download(tab, "2024.pdf", tmp_path).read_bytes().startswith(b"%PDF")
        press(tab, "Publish the report")
        press(tab, "I have read")
    assert len([*UNPACKED.glob("work/outputs/**/fertility-report-2024.*")]) == 10
    ours = build(EXAMPLE, tmp_path / "here", "csv")["csv"]
    pd.testing.assert_frame_equal(pd.read_csv(theirs), pd.read_csv(ours), rtol=1e-12)


@pytest.fixture
def example():
    (UNPACKED / "my input").mkdir(exist_ok=True)
    (UNPACKED / "my input/example.xlsx").write_bytes(EXAMPLE.read_bytes())
    return '"my input"'


def test_a_file_that_is_held_with_sharing_leaves_every_file_as_it_was(example):
    command = f"reportgen.cmd build {example} -o held --format xlsx,docx"
    assert batch(command)[0] == 0
    before = {own.name: own.read_bytes() for own in (UNPACKED / "held").iterdir()}
    hold = "file = open('held/fertility-report-2024.docx', 'rb'); print(flush=True); input()"
    with started("python/python.exe", "-c", hold) as holder:
        holder.stdout.readline()
        code, said = batch(f"{command} --year 2024 --country Changed")
    assert (code, "fertility-report-2024.docx: It cannot be written" in said) == (2, True)
    assert {own.name: own.read_bytes() for own in (UNPACKED / "held").iterdir()} == before


def test_a_quoted_folder_that_ends_in_a_backslash(example):
    code, said = batch('reportgen.cmd check ".\\my input\\" --pool 3')
    assert (code, 'as in ".\\my input".' in said) == (2, True)


def test_a_csv_file_keeps_its_accents(example):
    assert batch(f"reportgen.cmd counts {example} --by year,region -o regions.csv")[0] == 0
    assert "Tuʻalau" in (UNPACKED / "regions.csv").read_text("utf-8-sig")


def test_every_library_has_its_licence():
    libraries = [*UNPACKED.glob("python/Lib/site-packages/*.dist-info")]
    licences = {
        own.stem.split()[0].lower().replace("-", "_") for own in UNPACKED.glob("licences/*")
    }
    assert len(libraries) > 30
    assert {own.name.split("-")[0].lower() for own in libraries} | {"python"} <= licences
