"""Writes the files of the guide: the invented Motu Islands' register and censuses, in March 2025.

The seed is fixed, so they never change.
"""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
from make_examples import RATES, people
from openpyxl import Workbook
from openpyxl.styles import Font

from reportgen.write.template import saved

FOLDER = Path(__file__).parent / "motu"
PRINTED = date(2025, 3, 31)
ISLANDS = {"Motulahi": 0.62, "Vaitapu": 0.22, "Nukuloa": 0.12, "Fenuaiti": 0.04}
# The live births of each year that have been registered, and not cancelled.
BIRTHS = {2018: 419, 2019: 419, 2020: 387, 2021: 364, 2022: 342, 2023: 317, 2024: 338, 2025: 63}
HEADINGS = (
    *("RegNo", "RegDate", "ChildFirstName", "ChildSurname", "ChildDOB", "ChildSexCd"),
    *("BirthStatus", "BirthWt_g", "MotherDOB", "MotherMarStat", "MotherResIsland", "PlaceType"),
    *("Attendant", "RecStatus"),
)
rng = np.random.default_rng(2021)


def one_of(**shares: float) -> str:
    return str(rng.choice([*shares], p=[*shares.values()]))


def record(year: int, outcome: str, status: str) -> list[object]:
    """All but its number and names. Some children are registered only when they start school."""
    registered = date.max
    while registered > PRINTED:
        born = date(year, 1, 1) + timedelta(int(rng.integers(365)))
        delays = rng.exponential(12), rng.exponential(300), rng.normal(5.2 * 365, 100)
        registered = born + timedelta(int(rng.choice(delays, p=[0.8, 0.1, 0.1])))
    ages = np.arange(15, 47)
    weights = np.interp(ages, np.arange(12.5, 55, 5), RATES) * 0.975**ages
    age = rng.choice(ages, p=weights / weights.sum()) + rng.uniform(0.01, 0.99)
    site = one_of(HOSP=0.68, HC=0.24, HOME=0.08)
    return [
        registered,
        born,
        int(rng.choice([1, 2, 9], p=[0.511, 0.485, 0.004])),
        outcome,
        int(rng.normal(3300, 520)),
        born - timedelta(int(age * 365.25)),
        one_of(M=0.6, D=0.19, S=0.18, W=0.01, U=0.02),
        f"0{rng.choice(4, p=[*ISLANDS.values()]) + 1}",
        site,
        one_of(MW=0.3, TBA=0.7) if site == "HOME" else one_of(DR=0.3, MW=0.7),
        status,
    ]


def workbook(name: str, rows: list[list[object]], bold: range, width: int) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = name
    for row in rows:
        sheet.append(row)
    for cell in (sheet["A1"], *(cell for row in bold for cell in sheet[row])):
        cell.font, sheet.column_dimensions[cell.column_letter].width = Font(bold=True), width
    return saved(book, str(rows[0][0]))


def extract() -> bytes:
    records = [
        record(year, outcome, status)
        for year, births in BIRTHS.items()
        for outcome, status, count in (
            ("L", "ACTIVE", births),
            ("S", "ACTIVE", births // 90),
            ("L", "CANCELLED", births // 70),
        )
        for _ in range(count)
    ]
    rows = [
        [f"B{number:05}", registered, f"Child{number}", f"Family{rng.integers(400)}", *rest]
        for number, (registered, *rest) in enumerate(sorted(records), 1)
    ]
    top = [["Motu Islands civil registry (fictional): births"], [f"Printed {PRINTED:%d/%m/%Y}"], []]
    closing = [[], [f"Total records: {len(rows)}"]]
    return workbook("Extract", [*top, [*HEADINGS], *rows, *closing], range(4, 5), 16)


def census(year: int) -> bytes:
    columns = []
    for share in ISLANDS.values():
        women, men = (
            np.append(own[:15], own[15:].sum()) for own in people(year, 0.056 * share, rng)
        )
        columns.append([men + women, men, women])
    figures = np.concatenate([np.sum(columns, axis=0), *columns]).T
    ages = [*(f"{age}-{age + 4}" for age in range(0, 75, 5)), "75+"]
    rows = [
        [f"Table 2. Population by island, sex and age, census of 15 November {year}"],
        [],
        ["Age", *(own for name in ("Total", *ISLANDS) for own in (name, None, None))],
        [None, *["Total", "Male", "Female"] * (len(ISLANDS) + 1)],
        ["Total", *figures.sum(axis=0).tolist()],
        *([age, *own] for age, own in zip(ages, figures.tolist(), strict=True)),
        ["Source: Motu Statistics Office (fictional)."],
    ]
    return workbook("Table 2", rows, range(3, 5), 10)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    (FOLDER / "BirthExtract.xlsx").write_bytes(extract())
    for own in (2016, 2021):
        (FOLDER / f"Census{own}.xlsx").write_bytes(census(own))
