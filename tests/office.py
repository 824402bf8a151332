"""LibreOffice and openxml-audit, which stand in for Excel and Word."""

import os
import shutil
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import openpyxl
import pytest


def convert(path, extension, folder):
    program = shutil.which("soffice")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", extension, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return folder / f"{path.stem}.{extension}"


def contents(path, formulas=False):
    book = openpyxl.load_workbook(path, data_only=not formulas)
    return {
        (s.title, c.coordinate): c.value
        for s in book
        for r in s.iter_rows()
        for c in r
        if c.value is not None
    }


def formula_cells(path):
    book = openpyxl.load_workbook(path)
    return {
        (s.title, c.coordinate): c.value
        for s in book
        for r in s.iter_rows()
        for c in r
        if c.data_type == "f"
    }


def recalculated(path, folder, edit=None):
    """LibreOffice keeps stored results, so they are first stripped by saving with openpyxl."""
    book = openpyxl.load_workbook(path)
    if edit:
        edit(book)
    book.save(stripped := folder / "stripped.xlsx")
    return contents(convert(stripped, "xlsx", folder / "converted"))


def near(content):
    return content if isinstance(content, str) else pytest.approx(content, rel=1e-7, abs=1e-9)


def differences(got, path):
    """The formulas of the workbook at `path` whose stored results are not those in `got`."""
    stored, formulas = contents(path), formula_cells(path)
    assert len(formulas) > 20
    return [
        (cell, formula, stored.get(cell), got.get(cell))
        for cell, formula in formulas.items()
        if (got.get(cell) or 0) != near(stored.get(cell) or 0)
    ]


def audit(path):
    program = Path(sys.executable).with_name("openxml-audit")
    done = subprocess.run([program, path], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:]


def typed_counts(book):
    """The cells of the sheet Counts that hold a typed number, without the constants."""
    rows = takewhile(lambda row: not str(row[0].value).startswith("Constants"), book["Counts"].rows)
    return [cell for row in rows for cell in row if isinstance(cell.value, int | float)]
