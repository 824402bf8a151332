"""Registers, with one row a birth."""

import zipfile

import pandas as pd
import pytest
from support import ROOT, build, counts, measures, refused, value, warned, women, write

import reportgen
from reportgen.read.files import lines

REGISTER = ROOT / "inputs/fictional-register.csv"
ROWS = pd.read_csv(REGISTER, keep_default_na=False)
LIVE = ROWS[ROWS.outcome == "live"].assign(year=lambda rows: rows.date_of_birth.str[:4])
PEOPLE = women([600] * 7, year=2023)


def test_a_register_and_its_tabulation_give_the_same_measures():
    table = LIVE.groupby(["year", "age", "sex", "attendant"]).size().rename("births").reset_index()
    none = pd.DataFrame(
        {"year": "2023", "age": range(10, 55), "sex": "F", "attendant": "Other", "births": 0}
    )
    table = (
        pd.concat([table, none]).groupby(["year", "age", "sex", "attendant"], as_index=False).sum()
    )
    key = ["period", "breakdown", "category", "measure", "age"]
    ours, theirs = (
        measures(source, PEOPLE).set_index(key)[["value", "lower", "upper"]]
        for source in (REGISTER, table)
    )
    assert len(theirs) > 200
    pd.testing.assert_frame_equal(ours.loc[theirs.index], theirs)


@pytest.mark.parametrize("means", ["only", "exclude"])
def test_the_labels_table_chooses_among_rows(means):
    labels = pd.DataFrame({"column": ["attendant"], "label": "Midwife", "means": means})
    chosen = (LIVE.attendant == "Midwife") == (means == "only")
    assert 0 < chosen.sum() < len(LIVE)
    assert counts(REGISTER, labels, by="year").births.sum() == chosen.sum()


def test_timeliness_and_year_of_registration():
    delay = (
        pd.to_datetime(LIVE.date_of_registration) - pd.to_datetime(LIVE.date_of_birth)
    ).dt.days[LIVE.year == "2022"]
    found = measures(REGISTER, late_after=14)
    got = [
        value(found, "births", category=name, period=2022)
        for name in ("Current", "Late", "Delayed", "2023")
    ]
    registered = ((LIVE.year == "2022") & (LIVE.date_of_registration.str[:4] == "2023")).sum()
    assert got == [
        (delay <= 14).sum(),
        delay.between(15, 365).sum(),
        (delay > 365).sum(),
        registered,
    ]
    assert "2024 (94.7%) has under 98%" in warned(REGISTER)


@pytest.mark.parametrize(
    "spelling", ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%Y%m%d", "%d%m%Y", "%B %d, %Y"]
)
def test_other_spellings_of_dates_and_a_file_for_each_year(spelling, tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "BLOCK", 10000)
    rows = ROWS.assign(
        **{
            name: pd.to_datetime(ROWS[name]).dt.strftime(spelling)
            for name in ("date_of_birth", "date_of_registration")
        }
    )
    rows[:40].to_csv(tmp_path / "first.csv", index=False, sep=";")
    rows[40:].to_csv(tmp_path / "rest.csv", index=False, sep=";")
    for by in ("year,month", "year,timeliness"):
        pd.testing.assert_frame_equal(counts(tmp_path, by=by), counts(REGISTER, by=by))


def test_day_month_order_is_asked_for_when_the_dates_do_not_show_it(tmp_path):
    write(tmp_path, "r.csv", "date_of_birth,age,sex\n01/02/2020,25,F\n03/02/2020,30,M\n")
    assert "date_of_birth,order,day first" in refused(tmp_path)
    write(tmp_path, "labels.csv", "column,label,means\ndate_of_birth,order,day first\n")
    assert value(measures(tmp_path), "births", category="February") == 2


def test_every_row_is_accounted_for(tmp_path):
    text = (
        "id,date_of_birth,mother_date_of_birth,sex,outcome\n"
        "1,2020-03-01,1995-03-02,F,live\n2,2020-03-01,1995-03-01,M,live\n2,2020-05-05,2019-01-01,M,live\n"
        "4,soon,1990-01-01,F,live\n5,2020-06-01,1990-01-01,F,stillbirth\n"
    )
    path = write(tmp_path, "r.csv", text)
    found = counts(path, by="age").set_index("age").births
    assert found[found > 0].to_dict() == {"24": 1, "25": 1, "unknown": 1}
    said = " ".join(reportgen.check(path).what)
    for part in (
        "Rows read: 5; used: 3; set aside: 2",
        "read (first at row 5)",
        "possible (first at row 4)",
        "rows 3 and 4",
        "a stillbirth (first at row 6)",
    ):
        assert part in said


@pytest.mark.parametrize(
    ("heading", "live", "still"),
    [
        ("outcome", "L", "S"),
        ("Type of birth", "Single", "Still birth"),
        ("Stillborn", "No", "Yes"),
        ("outcome", "Live", "Fresh stillbirth"),
    ],
)
def test_stillbirths_are_left_out_however_they_are_marked(heading, live, still, tmp_path):
    rows = ROWS.drop(columns="outcome").assign(
        **{heading: [live if o == "live" else still for o in ROWS.outcome]}
    )
    assert counts(rows, by="year").births.sum() == len(LIVE) < len(ROWS)


def test_ages_are_completed_years_however_the_number_is_written():
    rows = pd.DataFrame({"date_of_birth": "2020-03-15", "age": ["25", "25.9", "25,0", "2.5e+01"]})
    assert counts(rows, by="age").set_index("age").births["25"] == 4


def test_a_repeated_id_is_found_across_chunks_and_blank_ids_are_no_repeats(tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "BLOCK", 30000)
    ids = ["", "", *(f"Ō-{n:030}" for n in range(len(LIVE) - 3)), f"Ō-{5:030}"]
    LIVE.assign(id=ids).to_csv(tmp_path / "r.csv", index=False)
    assert f"repeated in 1 row (first at rows 9 and {len(LIVE) + 1})" in warned(tmp_path)


def test_no_personal_detail_reaches_an_output(tmp_path):
    rows = ROWS.assign(
        mother_name="Secret Sela",
        address=[f"Secret Road {i % 3}" for i in ROWS.index],
        remark=[f"Secret {i}" for i in ROWS.index],
        informant=[f"Secret {i % 4}" for i in ROWS.index],
    )
    rows.to_csv(tmp_path / "r.csv", index=False)
    for path in build(
        [tmp_path / "r.csv", PEOPLE], tmp_path / "out", "xlsx,docx,html,csv"
    ).values():
        content = path.read_bytes()
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                content = b"".join(map(archive.read, archive.namelist()))
        assert b"Midwife" in content
        assert b"Secret" not in content
        assert b"X00001" not in content
