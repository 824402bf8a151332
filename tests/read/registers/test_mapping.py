"""One round maps a new register."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from answering import codes, found
from office import audit
from registry import born, export, is_right, names, tallied
from support import EXAMPLE, shared

import reportgen

ROWS = born()


def corrected(path, **means):
    """Each keyword is a column, with what its codes mean."""
    book = openpyxl.load_workbook(path)
    for column, label, cell, *_ in book["Labels"].iter_rows(min_row=5):
        if label.value in means.get(column.value, ()):
            cell.value = means[column.value][label.value]
    book.save(path)
    return path


def test_the_template_lists_columns_and_codes_with_guesses(tmp_path):
    rows = ROWS.assign(
        sex=np.where(ROWS.sex == "Male", 2, 1),
        region=ROWS.region.map({"Central": "01", "North": "02", "South": "03"}),
        name=names(600),
        Type=np.where(ROWS.age % 2, "=Normal", "Caesarean"),
    )
    register = export(rows, tmp_path / "extract 2022.csv")
    path = reportgen.template(tmp_path / "map.xlsx", register=register)
    sheet = openpyxl.load_workbook(path)["Labels"]
    listed = {row[:2]: row[2] for row in sheet.iter_rows(min_row=5, values_only=True)}
    assert {column for column, _ in listed} == set(rows)
    assert (listed["sex", "1"], listed["region", "02"], listed["name", None]) == (
        "male",
        "02",
        "personal",
    )
    assert "Zq" not in str(listed)
    assert {cell.data_type for row in sheet.iter_rows() for cell in row if cell.value} == {"s"}
    audit(path)
    corrected(
        path,
        sex={"1": "female", "2": "male"},
        region={"01": "Central", "02": "North", "03": "South"},
    )
    register = register.rename(tmp_path / "extract 2023.csv")
    assert is_right(ROWS, register, path, by="year,age,sex,region")
    assert tallied(register, path, by="type")["=Normal"] == (ROWS.age % 2).sum()
    assert codes(register, path) == []


def test_a_template_needs_a_register_and_never_replaces_it(tmp_path):
    with pytest.raises(reportgen.InputError, match="No birth register"):
        reportgen.template(tmp_path / "map.xlsx", register=EXAMPLE)
    register = export(ROWS, tmp_path / "r.xlsx")
    with pytest.raises(reportgen.InputError, match="input"):
        reportgen.template(register, register=register, force=True)


def test_an_offices_own_extract_after_one_round(tmp_path):
    folder = shared("motu/input")
    assert [own["code"] for own in found(folder, level="error")] == ["codes", "codes"]
    path = reportgen.template(tmp_path / "map.xlsx", register=folder / "BirthExtract.xlsx")
    islands = {"01": "Motulahi", "02": "Vaitapu", "03": "Nukuloa", "04": "Fenuaiti"}
    corrected(path, MotherMarStat={"D": "union"}, MotherResIsland=islands)
    years = tallied(folder, path, by="year")
    assert [years[year] for year in ("2019", "2021", "2024")] == [419, 364, 338]
    assert not {"codes-for-names", "no-partner"} & set(codes(folder, path))


def test_a_file_of_which_nothing_is_known_can_be_mapped(tmp_path):
    rows = pd.DataFrame(
        {"Mwaka": ROWS.date_of_birth.dt.year, "Umri": ROWS.age, "Jinsi": ROWS.index % 2}
    )
    path = reportgen.template(tmp_path / "map.xlsx", register=export(rows, tmp_path / "r.csv"))
    corrected(path, Mwaka={None: "year"}, Umri={None: "age"})
    assert is_right(ROWS, tmp_path, by="year,age")
