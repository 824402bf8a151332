"""However one set of births is exported, it gives one tabulation, or questions that lead to it."""

import csv

import numpy as np
import pandas as pd
from answering import answer, found
from hypothesis import given
from hypothesis import strategies as st
from registry import born, earlier, export, names, tallied, truth

ROWS = born(240)
BY = "year,month,age,sex,region"
HEADINGS = {
    "id": ["id", "Registration No.", "NUM_ACTA", None],
    "date_of_birth": ["Date of birth", "ChildDOB", "FECHA_NAC", "DTNASC", "Date de naissance"],
    "age": ["Age of mother", "MotherAge", "EDAD_MADRE", "IDADEMAE", None],
    "mother_born": ["MotherDOB", "Date de naissance de la mère"],
    "sex": ["Sex", "Sexe de l'enfant", "SEXO", "childGender"],
    "region": ["District of residence", "DEPTO_RES", "Province"],
    "name": ["Child's name", "Prénom", None],
    "father": ["Husband age", "EDAD_PADRE", None],
    "office": ["Registration office", "Oficina de registro", None],
}
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d%m%Y", "%Y%m%d", "%d-%b-%y", "%d.%m.%y", "%y-%m-%d"]
SEXES = [("Female", "Male"), ("F", "M"), ("M", "H"), ("2", "1"), ("1", "2"), ("G", "B")]
STATUSES = [("Status", "Active", "Cancelled"), ("Outcome", "L", "S"), ("RecStatus", "1", "3"), None]
CUTS = [[(0, 1)], [(0, 0.5), (0.5, 1)], [(0, 0.6), (0.4, 1)], [(0, 0.5), (0, 1)], [(0, 1), (0, 1)]]


@st.composite
def exports(draw):
    """The files' tables, each with the way in which it is saved."""
    rows, status = ROWS, draw(st.sampled_from(STATUSES))
    if status:
        others = born(20, seed=2).assign(status=status[2])
        rows = pd.concat([rows.assign(status=status[1]), others]).sort_values("date_of_birth")
    rows = rows.reset_index(drop=True)
    rows = rows.assign(
        mother_born=earlier(rows, rows.age), name=names(len(rows)), father=rows.age + 3
    )
    rows["office"] = np.where(rows.index % 3, "Town", "Port")
    headings = {name: draw(st.sampled_from(own)) for name, own in HEADINGS.items()}
    headings |= {
        "status": status and status[0],
        **({"mother_born": None} if headings["age"] else {}),
    }
    rows["sex"] = np.where(rows.sex == "Female", *draw(st.sampled_from(SEXES)))
    files = []
    for start, stop in draw(st.sampled_from(CUTS)):
        form, part = (
            draw(st.sampled_from(DATES)),
            rows[int(start * len(rows)) : int(stop * len(rows))],
        )
        part = part.assign(
            **{n: part[n].dt.strftime(form) for n in ("date_of_birth", "mother_born")}
        )
        order = draw(st.permutations([name for name, heading in headings.items() if heading]))
        options = st.fixed_dictionaries(
            {
                "sep": st.sampled_from(",;\t"),
                "quoting": st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
                "encoding": st.sampled_from(["utf-8", "utf-16", "cp1252"]),
            }
        )
        files.append((part[order].rename(columns=headings), draw(st.just({}) | options)))
    return files


def is_reached(inputs, depth=0):
    if not (asked := found(*inputs, level="error")):
        return tallied(*inputs, by=BY) == truth(ROWS, *BY.split(","))
    assert depth < 6, asked
    return any(is_reached([*inputs, answer(own)], depth + 1) for own in asked[0]["choices"][:2])


@given(exports())
def test_every_export_gives_the_same_births(tmp_path_factory, files):
    folder = tmp_path_factory.mktemp("export")
    for i, (rows, options) in enumerate(files):
        export(rows, folder / f"extract {i}.{'csv' if options else 'xlsx'}", **options)
    assert is_reached([folder])
