"""Nobody's work is lost."""

import errno
import json
import os
import shutil
import socket
import zipfile
from hashlib import sha256
from pathlib import Path

import pytest
from office import contents
from support import EXAMPLE, ROOT, births, build, run, women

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


@pytest.mark.parametrize("earlier", ["csv,xlsx", "xlsx"])
def test_a_file_that_can_be_opened_and_not_replaced_leaves_all_as_it_was(
    earlier, tmp_path, monkeypatch
):
    """As on Windows, when a program holds it with read and write sharing."""
    build(WORKSHOP, tmp_path, earlier)
    before, replace = state(tmp_path), Path.replace

    def held_open(part, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "In use")
        return replace(part, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", held_open)
        with pytest.raises(reportgen.InputError, match="report.xlsx.*Close it in Excel"):
            build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-44")
    assert state(tmp_path) == before
    assert len(build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-39")) == 2


def test_a_run_that_is_killed_between_two_files_can_be_repeated(tmp_path):
    workbook = build(WORKSHOP, tmp_path, "csv,xlsx")["xlsx"]
    old = workbook.read_bytes()
    build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-44")
    workbook.write_bytes(old)
    assert len(build(WORKSHOP, tmp_path, "csv,xlsx", ages="15-39")) == 2


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in reversed(parts.items()):
            archive.writestr(name, data)


def as_sharepoint_stores_it(parts):
    parts["docProps/core.xml"] += b"\r\n"
    parts["docProps/custom.xml"] = b"<Properties>ContentTypeId</Properties>"
    parts["customXml/item9.xml"] = b"<ct:contentTypeSchema/>"
    parts["[trash]/0000.dat"] = bytes(400)
    for name in parts:
        parts[name] += b" " if name.endswith((".rels", "[Content_Types].xml")) else b""


@pytest.mark.parametrize(
    ("ending", "text"), [("xlsx", "xl/sharedStrings.xml"), ("docx", "word/document.xml")]
)
def test_new_properties_are_no_edit_and_new_words_are(ending, text, tmp_path):
    path = build(WORKSHOP, tmp_path, ending)[ending]
    rewritten(path, as_sharepoint_stores_it)
    build(WORKSHOP, tmp_path, ending)
    rewritten(path, lambda parts: parts.update({text: parts[text].replace(b"women", b"woman")}))
    with pytest.raises(reportgen.InputError, match="has changed"):
        build(WORKSHOP, tmp_path, ending)


def test_a_record_of_format_1_still_lets_a_report_be_replaced(tmp_path):
    path = build(WORKSHOP, tmp_path)["xlsx"]
    record = {path.name: [sha256(before := path.read_bytes()).hexdigest()]}
    (tmp_path / ".reportgen.json").write_text(json.dumps(record))
    assert build(WORKSHOP, tmp_path, country="Again")["xlsx"].read_bytes() != before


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
    notes = contents(folders[0] / "fertility-report-2024.xlsx").values()
    assert any(sha256(Path(EXAMPLE).read_bytes()).hexdigest() in str(own) for own in notes)


def test_no_network_is_used(tmp_path, monkeypatch):
    tried = []
    monkeypatch.setattr(socket.socket, "connect", lambda _, address: tried.append(address))
    assert build(
        [births(), women()], tmp_path, "pdf", title='<img src="http://example.invalid/a.png">'
    )["pdf"].exists()
    assert tried == []
