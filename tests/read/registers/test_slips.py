"""One wrong answer, or one wrong export, must not show a person or pass in silence."""

import json

import pytest
from answering import answer, checked, codes, outcomes, the, total
from registry import born, export, labels, names, tallied

import reportgen


@pytest.mark.parametrize("column", ["child surname", "id"])
def test_names_that_are_made_a_breakdown_stop_publishing(column, tmp_path):
    rows = born().assign(**{"child surname": names(60) * 10})
    given = export(rows, tmp_path / "register.csv"), labels((column, "", "breakdown"))
    assert (
        outcomes("names-as-breakdown", *given) == [(rows.date_of_birth.dt.year == 2022).sum()] * 2
    )
    listed = [own["labels"] for table in checked(*given)["tables"] for own in table["decisions"]]
    assert rows[column][0] not in json.dumps(listed)
    with pytest.raises(reportgen.InputError, match="names or numbers"):
        reportgen.publish(*given, output=tmp_path / "public")


@pytest.mark.parametrize("told", [[], [("", "", "births", "bare.csv")]], ids=["unasked", "told"])
def test_records_with_no_headings_are_never_quoted(told, tmp_path):
    rows = born().assign(name=names(600), sex=1, weight=3456)
    given = [export(rows, tmp_path / "bare.csv", header=False), *([labels(*told)] if told else [])]
    assert "no-headings" in codes(*given)
    assert "Zq" not in json.dumps(checked(*given))


def test_a_thin_year_that_is_said_to_be_whole_is_a_warning(tmp_path):
    rows = born(1200, years=(2021, 2023)).query("date_of_birth < '2023-04-01'")
    register = export(rows, tmp_path / "register.csv")
    part, whole = map(answer, the("register-part-of-year", register)["choices"])
    assert "thin-whole-year" not in codes(register, part)
    count = (rows.date_of_birth.dt.year == 2023).sum()
    assert f"has {count} births" in the("thin-whole-year", register, whole)["what"]


def test_of_a_file_and_its_numbered_copy_the_copy_is_the_later(tmp_path):
    rows = born().assign(status="Active")
    export(rows, tmp_path / "births.csv")
    rows.loc[:19, "status"] = "Cancelled"
    export(rows, tmp_path / "births (1).csv")
    asked = the("shared-records", tmp_path)
    assert "their dates do not show which" in asked["what"]
    assert sum(tallied(tmp_path, answer(asked["choices"][0]), by="year").values()) == 580


def test_dates_over_a_long_list_of_places_are_no_records(text):
    rows = "".join(f"{name},{1000 + n},{2000 + n}\n" for n, name in enumerate(names(40)))
    path = text(f"Region,2020-07-01,2021-07-01\n{rows}", "population.csv")
    assert total(path, table="population") == sum(range(2000, 2040))


def test_leaving_out_records_with_no_headings_keeps_the_table_beside_them(text):
    records = born(60).assign(name=names(60), sex=1, weight=3456).to_csv(index=False, header=False)
    path = text(f"{records}\n\nPopulation\nyear,population\n2021,9000\n2022,9100\n")
    assert outcomes("no-headings", path, table="population") == [9100]
