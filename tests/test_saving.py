"""The commands, and that nobody's work is lost."""

import errno
import os
import shutil
import socket
from pathlib import Path

import openpyxl
import pytest
from support import EXAMPLE, ROOT, WOMEN, births, build, measures, refused, run, value, women, write

import reportgen

WORKSHOP = ROOT / "inputs/workshop.xlsx"


def state(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_an_edited_or_foreign_file_is_kept_unless_forced(tmp_path):
    path = build(WORKSHOP, tmp_path, "xlsx,csv")["csv"]
    build(WORKSHOP, tmp_path, "xlsx,csv", country="Again")
    path.write_text("edited")
    before = state(tmp_path)
    with pytest.raises(reportgen.InputError, match="has changed.*--force"):
        build(WORKSHOP, tmp_path, "xlsx,csv")
    assert state(tmp_path) == before
    (tmp_path / ".reportgen.json").unlink()
    with pytest.raises(reportgen.InputError, match="not written by reportgen"):
        build(WORKSHOP, tmp_path, "xlsx")
    assert build(WORKSHOP, tmp_path, "csv", force=True)["csv"].read_bytes() != b"edited"


def test_reports_beside_the_input_are_not_read_as_input(tmp_path):
    shutil.copy(WORKSHOP, tmp_path)
    first = build(tmp_path, tmp_path, "xlsx,csv")["csv"].read_bytes()
    assert build(tmp_path, tmp_path, "xlsx,csv")["csv"].read_bytes() == first


def test_an_input_is_never_overwritten(tmp_path):
    path = Path(shutil.copy(WORKSHOP, tmp_path / "fertility-report.xlsx"))
    with pytest.raises(reportgen.InputError, match="an input"):
        build(path, tmp_path, force=True)
    assert path.read_bytes() == WORKSHOP.read_bytes()


@pytest.mark.parametrize(
    "fault",
    [
        OSError(errno.ENOSPC, "No space left"),
        PermissionError(errno.EACCES, "Denied"),
        KeyboardInterrupt(),
    ],
)
def test_a_failed_write_leaves_earlier_outputs_whole(fault, tmp_path, monkeypatch):
    build(WORKSHOP, tmp_path, "xlsx,csv")
    before, calls = state(tmp_path), []

    def fail_on_the_last(descriptor):
        calls.append(descriptor)
        if len(calls) == 3:
            raise fault

    monkeypatch.setattr(os, "fsync", fail_on_the_last)
    with pytest.raises(reportgen.InputError if isinstance(fault, OSError) else KeyboardInterrupt):
        build(WORKSHOP, tmp_path, "xlsx,csv", country="Changed")
    assert state(tmp_path) == before


def test_a_run_that_ends_between_two_files_can_be_repeated(tmp_path, monkeypatch):
    build(WORKSHOP, tmp_path, "csv,xlsx")
    replace = Path.replace

    def held_open(part, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "In use")
        return replace(part, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", held_open)
        with pytest.raises(reportgen.InputError, match="Close it in Excel"):
            build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-44")
    assert len(build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-39")) == 2


def test_the_same_input_gives_the_same_bytes_in_any_locale(tmp_path):
    folders = tmp_path / "première sortie", tmp_path / "second"
    for seed, (folder, locale) in enumerate(zip(folders, ("C.UTF-8", "C"), strict=True)):
        done = run(
            "build",
            EXAMPLE,
            "-o",
            folder,
            "--format",
            "xlsx,docx,html,csv",
            SOURCE_DATE_EPOCH="1700000000",
            PYTHONHASHSEED=str(seed),
            LC_ALL=locale,
            PYTHONIOENCODING="ascii",
        )
        assert done.returncode == 0, done.stderr
    first, second = map(state, folders)
    assert [name for name in first if first[name] != second[name]] == []
    assert b"14 November 2023" in first["fertility-report-2024.html"]
    assert b"SHA-256" in first["fertility-report-2024.html"]


def test_no_network_is_used(tmp_path, monkeypatch):
    tried = []
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: tried.append(address))
    assert build(
        [births(), women()], tmp_path, "pdf", title='<img src="http://example.invalid/a.png">'
    )["pdf"].exists()
    assert tried == []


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
        "template",
    ]
