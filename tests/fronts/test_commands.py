"""The commands and the public names."""

import tomllib

import openpyxl
import pytest
from packaging.requirements import Requirement
from support import EXAMPLE, ROOT, WOMEN, births, measures, refused, run, value, write

import reportgen

WORKSHOP = ROOT / "inputs/workshop.xlsx"


def state(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_template_filled_in_as_a_clerk_would(tmp_path):
    path = reportgen.template(tmp_path / "input.xlsx")
    assert "No table of births or population" in refused(path)
    book = openpyxl.load_workbook(path)
    for column, content in enumerate([2021, "Both sexes", 0, *births().births, 0], 1):
        book["Births"].cell(5, column, content)
    for column, content in enumerate([2021, "Female", None, None, None, *WOMEN], 1):
        book["Population"].cell(5, column, content)
    book.save(path)
    assert value(measures(path), "tfr") == pytest.approx(2.402047)
    assert "cbr" not in set(measures(path).measure)
    assert list(reportgen.check(path).what) == []
    with pytest.raises(reportgen.InputError, match="--force"):
        reportgen.template(path)
    assert reportgen.template(path, example=True, force=True).read_bytes() == EXAMPLE.read_bytes()


def test_a_workbook_of_format_1_still_opens_whole():
    found = measures(ROOT / "tests/formats/input-1.xlsx")
    book = openpyxl.load_workbook(ROOT / "tests/formats/input-1.xlsx")
    assert value(found, "births", period=2024) == sum(
        sum(row[2:]) for row in book["Births"].values if row[0] == "2024"
    )
    assert {"nrr_adjusted", "smam", "tfr_pf", "bongaarts_ca", "momentum"} <= set(found.measure)


def test_csv_goes_to_standard_output_and_all_else_to_standard_error(tmp_path):
    write(tmp_path, "births.csv", "region,births\nFāliki,3\n=South,40\n")
    write(tmp_path, "settings.csv", "setting,value\nyear,2019\n")
    done = run("measures", tmp_path, "--year", "2020", PYTHONIOENCODING="cp1252")
    assert done.stdout.splitlines() == [
        "period,breakdown,category,measure,age,value,lower,upper,flag,note",
        "2020,,,births,,43,,,,",
        "2020,region,Fāliki,births,,3,,,,",
        "2020,region,=South,births,,40,,,,",
    ]
    assert "identify someone" in done.stderr


def test_check_shows_the_reading_and_what_to_add():
    said = run("check", WORKSHOP).stdout
    for part in (
        "workshop.xlsx, sheet Workshop, cells A1:C8",
        "15-19 to 45-49 (7)",
        f"Total births: {births().births.sum():,}",
        "CBR needs the total population",
    ):
        assert part in said


def test_the_public_names():
    assert sorted(reportgen.__all__) == [
        "InputError",
        "__version__",
        "build",
        "check",
        "counts",
        "measures",
        "publish",
        "refresh",
        "template",
    ]


@pytest.mark.parametrize("command", ["measures", "counts"])
def test_a_csv_file_for_excel(command, tmp_path):
    given = write(tmp_path, "births.csv", "year,region,births\n2020,Fāliki,30\n2020,=South,40\n")
    output = tmp_path / "out" / "año.csv"
    for _ in range(2):
        done = run(command, given, "-o", output, PYTHONIOENCODING="cp1252")
        assert (done.returncode, "Fāliki" in done.stdout) == (0, False)
    assert output.read_bytes().startswith(b"\xef\xbb\xbf")
    printed = run(command, given).stdout
    assert output.read_text(encoding="utf-8-sig") == printed.replace("=South", "'=South")
    output.write_text("edited")
    assert "has changed" in run(command, given, "-o", output).stderr
    assert run(command, given, "-o", output, "--force").returncode == 0
    assert "an input" in run(command, given, "-o", given, "--force").stderr
    assert "ends in .csv" in run(command, given, "-o", tmp_path / "a.xlsx").stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ['C:\\My data"'],
        ['C:\\My data" -o reports'],
        ["-o", f'C:\\My data" {WORKSHOP}'],
        [WORKSHOP, '--output=C:\\My data"'],
    ],
)
def test_a_quoted_folder_that_ends_in_a_backslash(arguments):
    done = run("build", *arguments)
    assert done.returncode == 2
    assert 'Leave out the last backslash, as in "C:\\My data".' in done.stderr


def test_a_quotation_mark_in_a_setting_is_text():
    assert run("check", WORKSHOP, "--title", 'The "final" figures').returncode == 0


@pytest.mark.parametrize(
    ("system", "python", "wanted"),
    [
        (("win32", "AMD64", "10.0.22631"), "3.15", [">=0.23"]),
        (("linux", "x86_64", "#1 SMP Debian 6.1.24-1"), "3.11", [">=0.23"]),
        (("linux", "x86_64", "#1 SMP"), "3.16", []),
        (("darwin", "arm64", "Darwin Kernel Version 22.6.0: Wed Jul 5"), "3.12", []),
        (("darwin", "arm64", "Darwin Kernel Version 23.4.0: Fri Mar 15"), "3.14", ["==0.22.0"]),
        (("darwin", "arm64", "Darwin Kernel Version 23.4.0: Fri Mar 15"), "3.15", []),
        (("darwin", "arm64", "Darwin Kernel Version 24.1.0: Thu Oct 10"), "3.15", [">=0.23"]),
        (("darwin", "x86_64", "Darwin Kernel Version 24.1.0: Thu Oct 10"), "3.12", []),
    ],
)
def test_plutoprint_is_asked_for_only_where_it_has_a_wheel(system, python, wanted):
    """0.22 has wheels for macOS 14 up to Python 3.14, and 0.23 for macOS 15 up to Python 3.15."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    where = dict(zip(("sys_platform", "platform_machine", "platform_version"), system, strict=True))
    asked = [
        str(own.specifier)
        for own in map(Requirement, project["dependencies"])
        if own.name == "plutoprint" and own.marker.evaluate({**where, "python_version": python})
    ]
    assert asked == wanted
