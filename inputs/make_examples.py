"""Writes the example inputs beside this file. The seed is fixed, so they never change."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font

from reportgen.write.template import input_workbook, saved

HERE = Path(__file__).parent
YEARS = range(2013, 2025)
CENSUSES = (2014, 2024)
# Each region's share of the people, and its fertility against the country's.
REGIONS = {
    "Motu Nui": (0.42, 0.86),
    "Fāliki": (0.22, 1.02),
    "Tuʻalau": (0.17, 1.12),
    "Vaimoana": (0.14, 1.17),
    "Outer Isles": (0.05, 1.25),
}
RATES = np.array([0.4, 44, 168, 184, 142, 84, 28, 3.0, 0.1]) / 1000  # under 15 to 50 and over
FALL = np.array([3.5, 3.0, 2.0, 1.1, 0.5, 0.6, 1.2, 2.0, 2.0]) / 100  # a year
MARRIED = np.array([0.06, 0.36, 0.61, 0.73, 0.78, 0.79, 0.78, 0.75])  # 15-19 to 50-54
IN_UNION = np.array([0.04, 0.12, 0.12, 0.09, 0.07, 0.05, 0.04, 0.03])
WIDOWED = np.array([0, 0.002, 0.006, 0.015, 0.03, 0.05, 0.08, 0.13])
BIRTHS_MARRIED = np.array([0, 0.35, 0.58, 0.74, 0.81, 0.84, 0.85, 0.85, 0.85, 0.6])
FICTIONAL = "Every figure in this workbook is fictional, and so is the country."


def years_lived() -> np.ndarray:
    """nLx at 0, 1-4, 5-9 and so on, from a smooth curve of mortality."""
    ages = np.arange(0, 110, 0.1)
    alive = np.exp(
        -np.cumsum(0.045 * np.exp(-2.5 * ages) + 0.0005 + 4e-5 * np.exp(0.094 * ages)) / 10
    )
    return np.add.reduceat(alive, [0, 10, *range(50, 900, 50)]) * 10_000


def people(year: int, share: float, rng: np.random.Generator) -> np.ndarray:
    lived = years_lived()
    shape = np.array([lived[0] + lived[1], *lived[2:]]) * np.exp(-0.017 * np.arange(2.5, 90, 5))
    expected = shape / shape.sum() * 141_000 * share * 1.009 ** (year - YEARS[0])
    return np.rint(expected * np.array([[1], [1.03]]) * rng.normal(1, 0.004, (2, 18))).astype(int)


def example() -> bytes:
    rng = np.random.default_rng(2024)
    rows: dict[str, list[list[object]]] = {}

    def add(sheet: str, *labels: object, figures: np.ndarray | list[object]) -> None:
        rows.setdefault(sheet, []).append([*map(str, labels), *np.array(figures, object).tolist()])

    for year in YEARS:
        complete = round(91 + 0.5 * (year - YEARS[0]) + rng.normal(0, 0.3), 1)
        population, births = np.zeros((2, 18), int), np.zeros(10, int)
        for region, (share, level) in REGIONS.items():
            own = people(year, share, rng)
            expected = (
                own[0, 2:11] * RATES * level * (1 - FALL) ** (year - YEARS[0]) * complete / 100
            )
            born = rng.poisson([*expected, 0.004 * expected.sum()])
            population, births = population + own, births + born
            if year == YEARS[-1]:
                add("Births by region", year, region, figures=born)
                for sex, counts in zip(("Female", "Male"), own, strict=True):
                    add("Population by region", year, region, sex, figures=counts)
        girls = rng.binomial(births, 100 / 205)
        for sex, born, counts in zip(
            ("Female", "Male"), (girls, births - girls), population, strict=True
        ):
            add("Births", year, sex, figures=born)
            add("Population", year, sex, figures=counts)
        add("Completeness", year, figures=[complete, None])
        if year in CENSUSES:
            women = population[0, 3:11]
            statuses = {"Married": MARRIED, "Consensual union": IN_UNION, "Widowed": WIDOWED}
            counts = {status: np.rint(women * p).astype(int) for status, p in statuses.items()}
            for status, figures in {
                **counts,
                "Never married": women - sum(counts.values()),
            }.items():
                add("Women by status", year, status, figures=figures)
            married = rng.binomial(births, BIRTHS_MARRIED)
            union = rng.binomial(births - married, 0.5)
            for status, figures in (
                ("Married", married),
                ("Consensual union", union),
                ("Never married", births - married - union),
            ):
                add("Births by status", year, status, figures=figures)

    orders = [
        rng.multinomial(total, [0.34, 0.27, 0.18, 0.21])
        for total in (girls.sum(), (births - girls).sum())
    ]
    for order, *figures in zip(("1", "2", "3", "4+"), *orders, strict=True):
        add("Births by order", YEARS[-1], order, figures=[int(n) for n in figures])
    add("Life table", 2019, figures=np.rint(years_lived()).astype(int))
    parities = np.array([0.07, 0.58, 1.42, 2.21, 2.83, 3.2, 3.42, 3.55])
    add("Children ever born", YEARS[-1], figures=np.rint(women * parities).astype(int))
    add("Determinants", YEARS[-1], figures=[46, 88, 8, 0.2])
    for name, year, tfr in [
        ("2014 census", 2014, 3.31),
        ("2019 survey", 2019, 3.12),
        ("Northland (fictional)", 2023, 3.9),
        ("Coral Republic (fictional)", 2022, 2.5),
        ("Southmark (fictional)", 2024, 1.7),
    ]:
        add("Comparisons", name, year, figures=[tfr])
    settings = {"country": "Moana Islands (fictional)", "office": "Moana Bureau of Statistics"}
    return input_workbook(rows, settings, FICTIONAL)


def plain_workbook(sheets: dict[str, list[list[object]]], title: str) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet[1]:
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True)
            sheet.column_dimensions[cell.column_letter].width = 20
    return saved(book, title)


def table(headings: list[str], *columns: list[object]) -> list[list[object]]:
    return [[*headings], *map(list, zip(*columns, strict=True))]


def united_states() -> bytes:
    ages: list[object] = [f"{age}-{age + 4}" for age in range(10, 50, 5)]
    year: list[object] = [2012] * 8
    births: list[object] = [3672, 305388, 916811, 1123900, 1013416, 472318, 109579, 7157]
    girls: list[object] = [1794, 149182, 447862, 549025, 495054, 230727, 53529, 3496]
    women: list[object] = [
        10102004,
        10397841,
        11033747,
        10553440,
        10417089,
        9773586,
        10569227,
        10962854,
    ]
    lived: list[object] = [496173, 495615, 494662, 493440, 491925, 489852, 486656, 481639]
    sheets = {
        "Births": table(
            ["Year", "Age of mother", "Both sexes", "Girls"], year, ages, births, girls
        ),
        "Population": [
            *table(["Year", "Age", "Sex", "Population"], year, ages, ["Female"] * 8, women),
            [2012, "Total", "Total", 313914040],
        ],
        "Life table": table(["Year", "Age", "Sex", "nLx"], year, ages, ["Female"] * 8, lived),
        "Settings": table(
            ["Setting", "Value"],
            ["country", "ages", "gfr-ages"],
            ["United States", "10-49", "15-44"],
        ),
        "Sources": [
            ["Source"],
            ["Weeks, Population, 12th edition, tables 5.3 and 6.3."],
            ["Total population: US Census Bureau."],
        ],
    }
    return plain_workbook(sheets, "United States, 2012")


def workshop() -> bytes:
    ages: list[object] = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
    women: list[object] = [593262, 587076, 505362, 424186, 385749, 325105, 266575]
    births: list[object] = [36784, 81233, 65236, 37506, 17532, 4929, 512]
    rows = table(["Age of women", "Female population", "Number of births"], ages, women, births)
    source = "Source: ESCAP and Pacific Community workshop on vital statistics, Nadi, Fiji, 2023."
    return plain_workbook({"Workshop": [*rows, [], [source]]}, "The workshop's table")


def register() -> bytes:
    """Three years of one fictional island's register, as it stood in January 2025."""
    rng, lines = np.random.default_rng(7), []
    ages = np.arange(15, 46)
    weights = np.interp(ages, np.arange(12.5, 55, 5), RATES)
    for day in np.sort(rng.integers(0, 1096, 1100)):
        born = date(2022, 1, 1) + timedelta(int(day))
        registered = born + timedelta(
            int(rng.exponential(rng.choice([10, 90, 420], p=[0.8, 0.15, 0.05])))
        )
        mother = [
            rng.choice(ages, p=weights / weights.sum()),
            rng.choice(["Married", "Consensual union", "Single", ""], p=[0.66, 0.16, 0.17, 0.01]),
            rng.choice(["Hospital", "Health centre", "Home"], p=[0.7, 0.22, 0.08]),
            rng.choice(["Midwife", "Doctor", "Other"], p=[0.68, 0.25, 0.07]),
        ]
        twins = rng.random() < 0.015
        for _ in range((1 + twins) * (registered <= date(2025, 1, 31))):
            child = [
                rng.choice(["F", "M"], p=[0.488, 0.512]),
                "Twin" if twins else "Single birth",
                "stillbirth" if rng.random() < 0.01 else "live",
            ]
            lines.append(
                ",".join(map(str, [f"X{len(lines) + 1:05}", born, registered, *mother, *child]))
            )
    header = "id,date_of_birth,date_of_registration,age,marital_status,place_of_birth,attendant,sex,plurality,outcome"
    return "\n".join([header, *lines, ""]).encode()


def small_office() -> dict[str, bytes]:
    """An atoll in March 2025. Fertility never changes, but many births are registered at school."""
    rng, lines = np.random.default_rng(2025), []
    censuses = {year: people(year, 0.028, rng) for year in (2011, 2021)}
    for year in range(2013, 2026):
        women = censuses[2011][0] * 1.009 ** (year - 2011)
        for group, births in enumerate(rng.poisson(women[2:11] * RATES)):
            for _ in range(births):
                born = date(year, 1, 1) + timedelta(int(rng.integers(365)))
                at_school = rng.random() < 0.15
                days = rng.normal(5.5 * 365, 120) if at_school else rng.exponential(20)
                age = np.clip(10 + 5 * group + rng.integers(5), 14, 50)
                row = [
                    born + timedelta(int(days)),
                    born,
                    age,
                    rng.choice(["F", "M"], p=[0.488, 0.512]),
                ]
                lines += [",".join(map(str, row))] * (row[0] <= date(2025, 3, 15))
    header = "id,date_of_registration,date_of_birth,age,sex"
    numbered = [f"T{number:04},{line}" for number, line in enumerate(sorted(lines), 1)]
    rows = {
        "Population": [
            [str(year), sex, *own.tolist(), None]
            for year, counts in censuses.items()
            for sex, own in zip(("Female", "Male"), counts, strict=True)
        ],
        "Life expectancy": [["2021", "Female", 72.4]],
    }
    settings = {
        "country": "Tokaroa (fictional)",
        "office": "Tokaroa Statistics Office",
        "sex-ratio": "105",
    }
    return {
        "small-office/register.csv": "\n".join([header, *numbered, ""]).encode(),
        "small-office/censuses.xlsx": input_workbook(rows, settings, FICTIONAL, short=True),
    }


if __name__ == "__main__":
    (HERE / "small-office").mkdir(exist_ok=True)
    for name, content in {
        "example.xlsx": example(),
        "united-states-2012.xlsx": united_states(),
        "workshop.xlsx": workshop(),
        "fictional-register.csv": register(),
        **small_office(),
    }.items():
        (HERE / name).write_bytes(content)
