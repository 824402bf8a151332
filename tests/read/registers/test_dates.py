"""Dates are judged as a column."""

from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from answering import answer, codes, the
from openpyxl.utils.datetime import MAC_EPOCH
from registry import born, earlier, export, is_right, labels, tallied, truth
from support import refused

ROWS = born()
DAYS = ROWS.date_of_birth
BY = "year,month"


def written(dates):
    return ROWS.assign(date_of_birth=dates)


@pytest.mark.parametrize(
    "form",
    [
        "%y-%m-%d",
        "%m/%d/%Y 0208",
        "%Y-%m-%d 0930",
        "%d/%m/%Y 9h30",
        "%d/%m/%y",
        "%m/%d/%y",
        "%d%m%y",
        "%y%m%d",
        "%d%b%Y:00:00:00",
        "%Y-%m",
        "%b %Y",
        "%Y%m",
    ],
)
def test_forms_of_dates(form):
    assert is_right(ROWS, written(DAYS.dt.strftime(form)), by=BY)


@pytest.mark.parametrize("form", ["%d%m%Y", "%m%d%Y", "%d%m%y"])
def test_lost_leading_zeros(form):
    assert is_right(ROWS, written(DAYS.dt.strftime(form).astype(int)), by=BY)


def test_each_file_has_its_own_order(tmp_path):
    export(written(DAYS.dt.strftime("%d/%m/%Y"))[:300], tmp_path / "a.csv")
    export(written(DAYS.dt.strftime("%m/%d/%Y"))[300:], tmp_path / "b.csv")
    assert is_right(ROWS, tmp_path, by=BY)


def test_two_orders_in_one_column_lose_no_birth():
    rows = written(
        DAYS.dt.strftime("%d/%m/%Y").where(ROWS.index % 2 == 0, DAYS.dt.strftime("%m/%d/%Y"))
    )
    assert is_right(ROWS, rows, answer(the("date-order", rows)["choices"][0]))


def test_bare_numbers_count_from_the_workbooks_own_epoch(tmp_path):
    book = openpyxl.Workbook()
    book.epoch = MAC_EPOCH
    book.active.append(["date_of_birth", "age", "sex"])
    for day, age, sex in zip(DAYS, ROWS.age, ROWS.sex, strict=True):
        book.active.append([(day - datetime(1904, 1, 1)).days, age, sex])
    book.save(tmp_path / "r.xlsx")
    assert is_right(ROWS, tmp_path, by=BY)


@pytest.mark.parametrize(("epoch", "name"), [(1904, "births 2022.csv"), (1960, "births.csv")])
def test_an_epoch_that_fits_badly_is_a_question(epoch, name, tmp_path):
    rows = born(years=(2022,))
    numbers = (rows.date_of_birth - datetime(epoch, 1, 1)).dt.days
    path = export(rows.assign(date_of_birth=numbers), tmp_path / name)
    assert is_right(rows, path, answer(the("epoch", path)["choices"][0]), by=BY)


def test_dates_that_a_spreadsheet_swapped_are_swapped_back(tmp_path):
    cells = [d.replace(month=d.day, day=d.month) if d.day <= 12 else f"{d:%d/%m/%Y}" for d in DAYS]
    path = export(written(cells), tmp_path / "r.xlsx")
    assert is_right(ROWS, path, by=BY)
    assert codes(path) == ["dates-swapped"]


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_midnight_in_utc_is_a_question(ending, tmp_path):
    utc = DAYS - pd.Timedelta(hours=13)
    path = export(
        written(utc if ending == "xlsx" else utc.dt.strftime("%Y-%m-%dT%H:%M:%S.000Z")),
        tmp_path / f"r.{ending}",
    )
    shifted, as_written = the("midnight", path)["choices"]
    assert is_right(ROWS, path, answer(shifted), by=BY)
    assert is_right(written(utc), path, answer(as_written), by=BY)


def test_other_times_in_utc_are_converted_when_the_zone_is_told():
    local = DAYS + pd.to_timedelta(ROWS.index * 37 % 1440, "min")
    rows = written((local - pd.Timedelta(hours=12)).dt.strftime("%Y-%m-%dT%H:%M:%SZ"))
    assert "in-utc" in codes(rows)
    assert is_right(ROWS, rows, labels(("date_of_birth", "time zone", "+12")), by=BY)
    assert is_right(ROWS, written(local.dt.strftime("%d/%m/%Y %I:%M %p")), by=BY)


def test_a_birth_on_an_unknown_day_counts_in_its_year():
    rows = written(
        DAYS.dt.strftime("%d/%m/%Y").where(ROWS.index % 50 > 0, DAYS.dt.strftime("99/99/%Y"))
    )
    assert is_right(ROWS, rows)
    assert tallied(rows, by="month")["unknown"] == 12


@pytest.mark.parametrize("years", [57, 543, -621])
def test_another_calendar_is_refused(years):
    rows = written([f"{day.year + years}-{day.month:02}-{min(day.day, 28):02}" for day in DAYS])
    assert "another calendar" in refused(rows)


def test_the_ethiopian_calendar_is_known_by_its_thirteenth_month():
    rows = written(
        [f"{day.day_of_year % 30 + 1:02}/{day.day_of_year // 30 + 1:02}/2014" for day in DAYS]
    )
    assert "another calendar" in refused(rows)


def test_missing_months_are_named():
    rows = ROWS[~DAYS.between("2022-06-01", "2022-07-31")]
    assert "June and July 2022" in the("register-gap", rows)["what"]
    small = born(40)
    assert len(truth(small, "year", "month")) < 24
    assert not {"register-gap", "register-part-of-year"} & set(codes(small))


def test_many_rows_with_no_date_are_a_question():
    rows = written(DAYS.where(DAYS.diff() != pd.Timedelta(0)))
    as_above, left_out = the("many-undated", rows)["choices"]
    assert is_right(ROWS, rows, answer(as_above), by=BY)
    assert is_right(rows.dropna(), rows, answer(left_out), by=BY)


def test_a_default_for_the_mothers_date_is_not_known():
    hers = earlier(ROWS, ROWS.age).where(ROWS.index % 15 > 0, pd.Timestamp("1970-01-01"))
    rows = ROWS.drop(columns="age").assign(MotherDOB=hers)
    assert tallied(rows, by="age")["unknown"] == 40
    assert "default-date" in codes(rows)


def test_a_line_for_each_month_above_rows_that_give_only_the_day(tmp_path):
    lines = ["No.,Day,Sex,Age of mother"]
    for month, rows in ROWS.groupby(DAYS.dt.to_period("M")):
        lines.append(month.strftime("%B %Y").upper())
        own = rows.itertuples()
        lines += [f"{n},{r.date_of_birth.day},{r.sex},{r.age}" for n, r in enumerate(own, 1)]
    (path := tmp_path / "ward book 2022.csv").write_text("\n".join(lines))
    assert codes(path) == ["months-from-lines"]
    assert is_right(ROWS, path, by="year,month,age,sex")


def test_last_years_number_typed_in_january():
    slip = (DAYS.dt.month == 1) & (ROWS.index % 4 == 1)
    assert "years-mistyped" in codes(written(DAYS.mask(slip, DAYS - pd.DateOffset(years=1))))
    by_region = ROWS[DAYS.dt.year == 2022].sort_values(["region", "sex", "date_of_birth"])
    assert codes(by_region) == codes(ROWS.sample(frac=1, random_state=1)) == []


def test_a_column_with_both_orders_says_so():
    mixed = DAYS.dt.strftime("%d/%m/%Y").where(ROWS.index > 300, DAYS.dt.strftime("%m/%d/%Y"))
    assert "Some dates have the day first" in str(the("date-order", written(mixed)))


def test_a_financial_year_under_one_number():
    rows = ROWS[DAYS.between("2021-07-01", "2022-06-30")]
    days = rows.date_of_birth.dt
    parts = rows.drop(columns="date_of_birth").assign(year=2022, month=days.month, day=days.day)
    assert codes(parts) == ["months-of-two-years"]
    assert "months-of-two-years" not in codes(parts.assign(year=days.year))


def test_bare_digits_under_a_heading_that_says_only_born():
    rows = written(DAYS.dt.strftime("%Y%m%d")).rename(columns={"date_of_birth": "Nascido em"})
    assert is_right(ROWS, rows, by=BY)


def test_a_sheet_whose_dates_are_all_of_another_year(tmp_path):
    for name, doubted in (("Nov 2020", True), ("2022", False), ("Births", False)):
        path = export(ROWS, tmp_path / "r.xlsx", sheet_name=name)
        assert ("dates-of-another-year" in codes(path)) == doubted
