"""Plays the user who is asked a question."""

import csv
import io
import json

import openpyxl
import pandas as pd
from support import counts

import reportgen
from reportgen.job import Job
from reportgen.write.checking import as_json

AGES = ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"]
BORN = [413, 1427, 1631, 1149, 652, 163, 11]
ALL = sum(BORN)
WOMEN = [10113, 10207, 10391, 10422, 10538, 10649, 10757]
TFR = 5 * sum(b / w for b, w in zip(BORN, WOMEN, strict=True))
PEOPLE = pd.DataFrame({"year": 2022, "age": AGES, "women": WOMEN})


def by_age(*columns, before=""):
    """Lines of CSV: each age group with its figures."""
    rows = zip(AGES, *(columns or [BORN]), strict=True)
    return "".join(before + ",".join(map(str, row)) + "\n" for row in rows)


def cells(text):
    return [
        [int(cell) if cell.isdecimal() else cell or None for cell in row]
        for row in csv.reader(io.StringIO(text))
    ]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in cells(text):
            sheet.append(row)
    return book


def saved(book, path):
    book.save(path)
    return path


def checked(*inputs, **settings):
    """What `check --json` prints."""
    job = Job(inputs, settings)
    job.examine()
    return json.loads(as_json(job.readings(), job.findings.of()))


def found(*inputs, level=None, **settings):
    findings = checked(*inputs, **settings)["findings"]
    return [f for f in findings if f["level"] == level or (level is None and f["level"] != "note")]


def codes(*inputs, **settings):
    return [finding["code"] for finding in found(*inputs, **settings)]


def the(code, *inputs, **settings):
    own = [f for f in checked(*inputs, **settings)["findings"] if f["code"] == code]
    assert len(own) == 1, checked(*inputs, **settings)["findings"]
    return own[0]


def answer(choice):
    """A choice as the inputs that give it."""
    labels = pd.DataFrame(choice["labels"], columns=["column", "label", "means", "table"])
    settings = pd.DataFrame(list(choice["settings"].items()), columns=["setting", "value"])
    return {"labels": labels, "settings": settings}


def total(*inputs, year=None, **options):
    """The latest year's total, or None if there is none."""
    try:
        frame = counts(*inputs, by="year", **options)
    except reportgen.InputError as error:
        if "cannot be added up" in str(error):
            return None
        raise
    frame = frame if year is None else frame[frame.year == str(year)]
    return None if frame.empty or pd.isna(frame.iloc[-1, -1]) else frame.iloc[-1, -1]


def outcomes(code, *inputs, table="births", **settings):
    """The total that each choice of a finding leads to. No choice may bring the finding back."""
    totals = []
    for choice in the(code, *inputs, **settings)["choices"]:
        after = found(*inputs, answer(choice), **settings)
        assert not {code, "unused-label"} & {f["code"] for f in after}, (choice, after)
        assert not [f for f in after if f["level"] == "error"], (choice, after)
        try:
            totals.append(total(*inputs, answer(choice), table=table, **settings))
        except reportgen.InputError as error:
            assert f"No table of {table}" in str(error)
            totals.append(None)
    return totals


def listing(*inputs, **options):
    frame = counts(*inputs, **options)
    return {
        row[:-1] if len(row) > 2 else row[0]: row[-1]
        for row in frame.itertuples(index=False, name=None)
    }
