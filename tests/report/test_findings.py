"""A planted fault of each kind is caught, and bad input is refused with its place and remedy."""

import zipfile

import openpyxl
import pandas as pd
import pytest
from support import (
    AGES,
    BIRTHS,
    LIVED,
    WOMEN,
    births,
    refused,
    run,
    stack,
    table,
    warned,
    women,
    write,
)

from reportgen.base import limits

SINGLE = [str(age) for age in range(15, 50)]
FAULTS = {
    "add up to": [births([*BIRTHS, sum(BIRTHS) + 1], [*AGES, "Total"])],
    "disagree": [births(), pd.DataFrame({"year": 2020, "sex": ["F", "M"], "births": [1000, 1050]})],
    "not stated for 3": [births([*BIRTHS, 110_000], [*AGES, "unknown"])],
    "births but no women": [births(), women([*WOMEN[:6], 0])],
    "beyond the natural": [pd.DataFrame({"sex": ["F", "M"], "births": [50_000, 56_000]})],
    "outside the plausible": [births(), women([w / 1000 for w in WOMEN])],
    "2020, 25-29 is 1,291 births per 1,000": [births(), women([*WOMEN[:2], 50536, *WOMEN[3:]])],
    "Small has 237 births per 1,000 women, and Big only 26": [
        stack(births([3 * b for b in BIRTHS], region="Small"), births(region="Big")),
        stack(women(region="Small"), women([3 * w for w in WOMEN], region="Big")),
    ],
    "one peak": [births([BIRTHS[0], BIRTHS[1], 6523, *BIRTHS[3:]]), women()],
    "jumps": [stack(births(year=2019), births([b // 2 for b in BIRTHS]))],
    "heap": [births([900 if int(age) % 5 == 0 else 500 for age in SINGLE], SINGLE)],
    "below 90%": [births(), pd.DataFrame({"year": [2020], "completeness": [85]})],
    "cannot be right": [births(), pd.DataFrame({"year": [2020], "expected_births": [100_000]})],
    "of the population": [births(), women([*WOMEN, 10**6], [*AGES, "unknown"])],
    "Pool 3 or 5": [births([2, 8, 9, 6, 3, 1, 0])],
    "life table is that of 1990": [births(sex="female"), women(), table("nLx", LIVED, year=1990)],
    "identify someone": [pd.DataFrame({"region": ["North", "Reef"], "births": [900, 3]})],
    'The nearest is "Vavau"': [
        stack(births(region="Vavao"), births(BIRTHS[::-1], region="Eua")),
        stack(women(region="Vavau"), women(region="Eua")),
    ],
}


@pytest.mark.parametrize("said", FAULTS)
def test_planted_fault_is_caught(said):
    assert said in warned(*FAULTS[said])


def test_unions_cannot_be_counted_as_marriages_where_they_are_not_listed():
    born = stack(*(births(marital_status=status) for status in ("married", "union", "single")))
    people = stack(*(women(marital_status=status) for status in ("married", "unmarried")))
    assert "does not list consensual unions" in warned(born, people, unions_as_married=True)
    assert "The births list consensual unions, but the women do not" in warned(born, people)
    assert warned(born, stack(people, women(marital_status="union"))) == ""


def test_clean_input_has_no_warning():
    assert warned(births(), women(), table("nLx", LIVED)) == ""


def test_every_problem_is_told_in_one_go_and_nothing_is_written(tmp_path):
    text = "year,age,sex,births\n2020,15-19,F,-4\n2020,20-24,F,many\n2020,25-29,Q,7\n2020,30-34,F,5\n2020,30-34,F,6\n"
    done = run(
        "build",
        write(tmp_path, "births.csv", text),
        tmp_path / "gone.csv",
        "--pool",
        "x",
        "-o",
        tmp_path / "out",
    )
    assert done.returncode == 2
    for said in (
        "cell D2: -4",
        'cell D3: "many"',
        'cell C4: "Q"',
        "cell D6",
        "given twice",
        "gone.csv",
        "--pool",
    ):
        assert said in done.stderr
    assert "Traceback" not in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_part_far_above_its_total_is_an_error():
    assert "far above its total" in refused(births([*BIRTHS, 50_000], [*AGES, "Total"]))


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("births.csv", b"", "empty"),
        ("births.xlsx", b"PK\x03\x04 and no more", "damaged"),
        ("births.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("births.csv", bytes(range(256)), "neither a workbook"),
        ("births.csv", b"year,births\n", "No table"),
        ("births.csv", b"year,births\n2020,1.234\n2021,2.345\n", "thousands or decimals"),
        ("births.csv", b"age,births\n15-19,4\n19-24,5\n25-29,6\n", "overlap"),
        ("births.csv", b"year,sex,births\n2020,1,40\n2020,2,50\n", "sex,1,?"),
    ],
)
def test_unusable_file(name, content, said, tmp_path):
    (tmp_path / name).write_bytes(content)
    message = refused(tmp_path / name)
    assert said in message
    assert name in message


@pytest.mark.parametrize(("content", "said"), [("#REF!", "#REF!"), ("=1+1", "never calculated")])
def test_a_broken_cell_is_no_blank(content, said, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Year", "Births"], [2019, 5], [2020, content]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    message = refused(tmp_path / "a.xlsx")
    assert "sheet Sheet, cell B3" in message
    assert said in message


@pytest.mark.parametrize(
    "setting",
    [
        {"ages": "49-15"},
        {"sex_ratio": 1.05},
        {"paper": "A3"},
        {"colour": "red;x"},
        {"year": 1999},
        {"poool": 3},
    ],
)
def test_wrong_setting(setting):
    assert next(iter(setting)).replace("_", "-") in refused(births(), **setting)


def test_limits(tmp_path, monkeypatch):
    names = [f"r{i}" for i in range(limits.CATEGORIES + 5)]
    assert "categories" in refused(pd.DataFrame({"region": names, "births": 7}))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2 * 10**6)
    assert "unpacks to more than" in refused(tmp_path / "big.xlsx")
    monkeypatch.setattr(limits, "CELLS", 10)
    assert "more than 10 cells" in refused(births())
