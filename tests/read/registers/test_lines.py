"""No row is lost, and no record is shown, whatever is wrong with a file's lines."""

import csv
import io
import json

import pytest
from answering import answer, checked, codes, the
from hypothesis import given
from hypothesis import strategies as st
from registry import born, is_right, names
from support import refused

import reportgen
from reportgen.read.files import lines

ROWS = born(300)
NAMED = ROWS.assign(name=names(300))[["id", "name", "date_of_birth", "sex", "age", "region"]]
LINES = NAMED.to_csv(index=False, lineterminator="\n").splitlines()
BY = "year,age,sex,region"


def edited(**changes):
    """Each keyword, such as n7, gives what becomes of that line's cells."""
    return "".join(
        ",".join(changes.get(f"n{i}", list)(line.split(","))) + "\n" for i, line in enumerate(LINES)
    )


def with_name(name):
    return lambda cells: [cells[0], name, *cells[2:]]


@pytest.mark.parametrize(
    "name",
    [
        '"Zqa',
        'Zqa"',
        'Zqa "Tia" Zqb',
        '"Zqa "Tia" Zqb"',
        "Zqa, Zqb",
        '"Zqa\nZqb"',
        "Zqa\nZqb",
        '"Zqa,\n,b,"',
    ],
)
@pytest.mark.parametrize("block", [500, lines.BLOCK])
def test_a_name_spoils_no_row(name, block, text, monkeypatch):
    monkeypatch.setattr(lines, "BLOCK", block)
    source = text(edited(n40=with_name(name), n200=with_name(name)))
    assert is_right(ROWS, source, by=BY)
    assert "Rows read: 300; used: 300" in the("register", source)["what"]


def test_a_ditto_mark_repeats_the_cell_above(text):
    same = ROWS.region == ROWS.region.shift()
    rows = NAMED.assign(region=ROWS.region.where(~same, '"'))
    assert is_right(
        ROWS, text(rows.to_csv(index=False, quoting=csv.QUOTE_NONE, quotechar="'")), by=BY
    )
    assert is_right(ROWS, rows, by=BY)


def test_a_line_that_cannot_be_mended_is_set_aside_by_its_row(text):
    source = text(edited(n7=with_name('"Zqa\nZqb"'), n40=lambda cells: [*cells[::-1], "x"]))
    assert is_right(ROWS.drop(39), source, by=BY)
    assert "row 41)" in the("rows-damaged", source)["what"]
    assert "Rows read: 300; used: 299; set aside: 1" in the("register", source)["what"]


@pytest.mark.parametrize(
    "closing", ["Total records: {}", "({} rows affected)", "TOTAL,,{},,,", "T,{}"]
)
def test_a_closing_line_is_a_check(closing, text):
    assert is_right(ROWS, source := text(edited() + "\n" + closing.format(300)))
    assert the("total-agrees", source)
    short = text(edited() + closing.format(450))
    assert "total of 450, but has 300" in refused(short)
    assert is_right(ROWS, short, answer(the("total-differs", short)["choices"][0]))


def test_the_headings_of_each_page_are_no_births(text):
    pages = [
        LINES[0],
        "--,---,---,---,---,---",
        *LINES[1:151],
        "Page 1 of 2",
        "",
        LINES[0],
        *LINES[151:],
    ]
    assert is_right(ROWS, source := text("\n".join(pages)))
    assert codes(source) == []
    pages[154] = "id,name,date_of_birth,age,sex,region"
    assert "in another order" in refused(text("\n".join(pages)))


def test_a_file_with_no_headings_shows_no_record(text):
    source = text("\n".join(LINES[1:]))
    assert "Zq" not in json.dumps(checked(source))
    assert "column C" in the("which-column", source)["what"]


DAMAGE = st.sampled_from(
    [
        lambda cells: [cells[1], cells[0], *cells[2:]],
        lambda cells: [cells[0], *cells[2:5], cells[1], cells[5]],
        lambda cells: [*cells[:3], cells[1], *cells[4:]],
        lambda cells: ["", "", *cells[:4]],
        lambda cells: ["x", "y", "z", "w", *cells[:2]],
        lambda cells: cells[1:],
        lambda cells: cells[:2],
        lambda cells: [*cells, *cells],
        lambda cells: ['"' + ",".join(cells) + '"'],
        lambda cells: [";".join(cells)],
        lambda cells: [cells[0], '"' + cells[1], *cells[2:]],
        lambda cells: [*cells[:5], cells[1]],
    ]
)


@given(st.dictionaries(st.integers(1, 300).map("n{}".format), DAMAGE, min_size=1, max_size=4))
def test_no_name_reaches_a_message_or_a_count(tmp_path_factory, changes):
    path = tmp_path_factory.mktemp("damaged") / "r.csv"
    path.write_text(edited(**changes))
    said = checked(path)
    assert "Zq" not in json.dumps(said)
    answers = [answer(own["choices"][0]) for own in said["findings"] if own["level"] == "error"]
    assert "Zq" not in json.dumps(checked(path, *answers))
    assert sum(own["total"] > 0 for own in checked(path, *answers)["tables"][0]["counts"])


@given(st.lists(st.text('ab ,"\n', max_size=6), min_size=300, max_size=300), st.booleans())
def test_any_text_that_is_properly_quoted_is_one_cell(tmp_path_factory, notes, every):
    quoting, file = csv.QUOTE_ALL if every else csv.QUOTE_MINIMAL, io.StringIO()
    NAMED.assign(name=notes).to_csv(file, index=False, quoting=quoting, lineterminator="\r\n")
    (path := tmp_path_factory.mktemp("quoted") / "r.csv").write_bytes(file.getvalue().encode())
    assert is_right(ROWS, path, by=BY)
    assert "set aside: 0" in " ".join(reportgen.check(path).what)


def test_a_few_damaged_lines_do_not_make_a_decimal_comma_the_separator(text):
    rows = NAMED.assign(weight=3.25, name=NAMED.name.where(ROWS.index % 50 > 0, "Zqa;Zqb"))
    content = rows.to_csv(index=False, sep=";", decimal=",").replace('"', "")
    assert is_right(ROWS, text(content), by=BY)


def test_a_scrap_of_a_register_is_not_read_as_a_table():
    scrap = NAMED[:2].drop(columns="date_of_birth").assign(Births=[1, 2], outcome="live")
    assert "Zq" not in json.dumps(checked(scrap))
