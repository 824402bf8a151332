"""No birth is counted twice."""

import pandas as pd
import pytest
from answering import answer, codes, the
from registry import born, export, is_right, labels, names

ROWS = born(900)
LATER = labels(("", "(shared)", "later"))
BARE = ["date_of_birth", "age", "sex"]


def files(folder, *parts, columns=slice(None)):
    for i, rows in enumerate(parts):
        export(rows.loc[:, columns], folder / f"extract {i}.csv")
    return folder


@pytest.mark.parametrize("columns", [slice(None), BARE], ids=["ids", "no ids"])
@pytest.mark.parametrize(
    "parts",
    [(ROWS, ROWS), (ROWS[:500], ROWS), (ROWS[:600], ROWS[570:])],
    ids=["copy", "cumulative", "overlap"],
)
def test_files_that_share_records_are_a_question(parts, columns, tmp_path):
    files(tmp_path, *parts, columns=columns)
    choices = the("shared-records", tmp_path)["choices"]
    assert is_right(ROWS, tmp_path, answer(choices[0]))
    assert is_right(pd.concat(parts), tmp_path, answer(choices[-1]))


def test_the_answer_holds_next_year(tmp_path):
    told = answer(the("shared-records", files(tmp_path, ROWS[:300], ROWS[:600]))["choices"][0])
    export(ROWS, tmp_path / "new.xlsx")
    assert is_right(ROWS, tmp_path, told)


def test_the_later_file_corrects_and_cancels(tmp_path):
    now = ROWS.assign(age=ROWS.age + (ROWS.index % 30 == 0), Status="Active")
    now.loc[::45, "Status"] = "Cancelled"
    assert is_right(now[now.Status == "Active"], files(tmp_path, ROWS[:500], now), LATER)


def test_without_ids_a_corrected_record_is_not_counted_twice_in_silence(tmp_path):
    now = ROWS.assign(age=ROWS.age + (ROWS.index % 30 == 15))
    files(tmp_path, ROWS[:500], now, columns=BARE)
    assert is_right(now, tmp_path, answer(the("shared-records", tmp_path)["choices"][0]))
    assert "unmatched-records" in codes(tmp_path, LATER)


@pytest.mark.parametrize("size", [300, 30_000])
@pytest.mark.parametrize("dated", [True, False])
def test_two_offices_with_their_own_serial_numbers_share_nothing(size, dated, tmp_path):
    parts = [born(size, seed, (2022,)).assign(id=range(1, size + 1)) for seed in (1, 2)]
    written = [
        rows[["id", "age", "sex"]].assign(year=2022) if not dated else rows for rows in parts
    ]
    assert is_right(pd.concat(parts), files(tmp_path, *written))


def test_twins_are_no_duplicates(tmp_path):
    twins = pd.concat([ROWS, ROWS[::40], ROWS[20::60].assign(sex="Female")]).sort_index(
        kind="stable"
    )
    assert is_right(twins, twins[BARE])
    assert is_right(twins, twins.assign(mother_name=pd.Series(names(900))))
    assert is_right(twins, files(tmp_path, twins[:500], twins, columns=BARE), LATER)
    marked = twins.assign(
        plurality=twins.id.duplicated(keep=False).map({True: "Twin", False: "Single"})
    )
    assert "repeated-id" not in codes(marked)


@pytest.mark.parametrize(
    ("columns", "again", "code"),
    [
        (["id", *BARE], 100, "repeated-id"),
        (["Child's name", *BARE], 100, "repeated-rows"),
        (BARE, 900, "repeated-rows"),
    ],
)
def test_rows_pasted_in_twice_are_a_question(columns, again, code):
    rows = ROWS.assign(**{"Child's name": names(900)})[columns]
    rows = pd.concat([rows, rows[:again]])
    asked = the(code, rows)
    assert asked["level"] == "error"
    assert is_right(ROWS, rows, answer(asked["choices"][0]))


def test_a_few_repeats_are_counted_with_a_warning():
    rows = pd.concat([ROWS, ROWS[:3]])
    assert is_right(rows, rows)
    assert is_right(ROWS, rows, answer(the("repeated-id", rows)["choices"][0]))


def test_a_log_of_certificates_counts_each_birth_as_last_amended():
    amended = ROWS[::9].assign(sex="Female")
    log = (
        pd.concat([ROWS, amended])
        .sort_index(kind="stable")[::-1]
        .rename(columns={"id": "Birth entry no"})
    )
    log.insert(0, "Transaction ID", range(len(log)))
    asked = the("repeated-id", log)
    assert is_right(
        pd.concat([ROWS.drop(amended.index), amended]), log, answer(asked["choices"][0])
    )


def test_an_amendment_under_a_new_number():
    rows = ROWS.assign(child_name=names(900), mother_name=names(900, 1))
    amended = rows[::30].assign(id=rows.id + "/A", age=20)
    log = pd.concat([rows, amended]).sort_index(kind="stable")
    assert is_right(
        pd.concat([rows.drop(amended.index), amended]),
        log,
        answer(the("repeated-rows", log)["choices"][0]),
    )


def test_a_row_for_each_parent():
    rows = pd.concat(
        [ROWS.assign(Relationship="Mother"), ROWS.assign(Relationship="Father", age=ROWS.age + 4)]
    )
    rows = rows.sort_index(kind="stable").rename(columns={"age": "Parent age"})
    assert is_right(ROWS, rows, answer(the("repeated-id", rows)["choices"][0]))


def test_deliveries_and_children_are_not_added_together(tmp_path):
    files(tmp_path, ROWS.drop(columns="sex"), ROWS.drop(columns="age"))
    assert is_right(
        ROWS, tmp_path, answer(the("two-halves", tmp_path)["choices"][0]), by="year,sex"
    )


def test_an_old_system_and_a_new_with_their_own_ids_and_spellings(tmp_path):
    new = ROWS[400:].assign(id="2023/" + ROWS.id, region=ROWS.region.str.upper() + " District")
    files(tmp_path, ROWS[:500], new)
    told = [
        answer(the(code, tmp_path)["choices"][0]) for code in ("shared-records", "two-spellings")
    ]
    assert is_right(ROWS, tmp_path, *told, by="year,age,region")


def test_versions_may_differ_in_several_details():
    old = ROWS[::10].assign(age=ROWS.age + (ROWS.index % 50 == 0), region="Unsure")
    rows = pd.concat([old, ROWS]).sort_index(kind="stable")
    assert is_right(
        ROWS, rows, answer(the("repeated-id", rows)["choices"][0]), by="year,age,region"
    )


def test_records_that_give_the_id_of_one_that_they_replace():
    amended = ROWS[::30].assign(Replaces=ROWS.id, id=lambda own: "X" + own.id)
    rows = pd.concat([ROWS, amended])
    choices = the("replaced-records", rows)["choices"]
    assert is_right(ROWS, rows, answer(choices[0]))
    assert is_right(rows, rows, answer(choices[-1]))


def test_twins_that_give_each_others_id_are_no_repeats():
    first = ROWS[::30].assign(Linked="T" + ROWS.id)
    rows = pd.concat(
        [ROWS.drop(first.index), first, first.assign(id=first.Linked, Linked=first.id)]
    )
    assert codes(rows) == ["rare-labels"]
    assert is_right(rows, rows)


def test_one_repeated_id_does_not_hide_the_children_who_were_entered_again():
    rows = ROWS.assign(child_name=names(900))
    again = rows[::30].assign(id=lambda own: "X" + own.id)
    both = pd.concat([rows, again, rows[7:8]])
    assert codes(both) == ["repeated-rows", "repeated-id"]


def test_a_row_for_each_diagnosis_with_no_id():
    once = ROWS[BARE].assign(birth_weight=2500 + ROWS.index * 7 % 1500, Dx="Z38")
    rows = pd.concat([once, once[::3].assign(Dx="P22"), once[::9].assign(Dx="P59")])
    assert codes(once) == []
    assert is_right(ROWS, rows, answer(the("repeated-rows", rows)["choices"][0]))


def test_repeats_that_chance_could_add_to_are_warned_of_but_not_removed():
    once = ROWS[BARE]
    rows = pd.concat([once, once[::3]])
    assert codes(once) == codes(born(30_000)[BARE]) == []
    assert [own["labels"][0]["means"] for own in the("repeated-rows", rows)["choices"]] == ["all"]


def test_a_few_rows_that_are_alike_to_the_gram():
    once = ROWS.assign(birth_weight=2500 + ROWS.index * 7 % 1500)
    rows = pd.concat([once, once[::30].assign(id=lambda own: "X" + own.id)])
    assert is_right(ROWS, rows, answer(the("repeated-rows", rows)["choices"][0]))


def test_a_log_that_deletes_a_record_in_a_later_row():
    deleted = ROWS[::25]
    log = pd.concat([ROWS.assign(OP="I"), deleted.assign(OP="D")])
    told = answer(the("which-rows", log)["choices"][0])
    leave, keep = the("withdrawn-later", log, told)["choices"]
    assert is_right(ROWS.drop(deleted.index), log, told, answer(leave))
    assert is_right(ROWS, log, told, answer(keep))
    assert codes(log[::-1], told) == []


def test_two_books_that_write_the_same_names_differently(tmp_path):
    ward = ROWS[BARE].assign(Name=[f"Ana {own}" for own in names(900)])
    theatre = ward[::6].assign(Name=[f"{own}, Ana" for own in names(900)[::6]])
    grams = 2500 + ward.index.to_series() * 7 % 1500
    files(tmp_path, theatre.assign(weight=grams), ward.assign(weight=(grams / 1000).round(1)))
    assert is_right(ROWS, tmp_path, answer(the("shared-records", tmp_path)["choices"][0]))


def test_a_second_twin_who_is_only_in_the_remarks():
    remarks = pd.Series("J2: fille 2250g", ROWS.index[::40])
    assert codes(ROWS.assign(Observations=remarks)) == ["lone-twins"]


def test_files_that_share_more_than_chance_explains_but_too_few_to_tell_which(tmp_path):
    rows = born(1400, years=(2022,))
    files(tmp_path, rows[::2], pd.concat([rows[1::2], rows[::10]]), columns=BARE)
    assert codes(tmp_path, answer(the("perhaps-shared", tmp_path)["choices"][0])) == []


def test_an_entry_that_is_amended_under_its_number_and_a_letter():
    again = ROWS[::30].assign(id=lambda own: own.id + "A")
    assert codes(pd.concat([ROWS, again.assign(sex="Female")])) == []  # twins
    rows = pd.concat([ROWS, again])
    assert is_right(ROWS, rows, answer(the("replaced-records", rows)["choices"][0]))
