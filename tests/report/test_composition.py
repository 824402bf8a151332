"""The report depends on keys and facts: not on its wording, nor on what was written before."""

import codecs
import dataclasses
import io
import re

import openpyxl
import pytest
import tala
from support import EXAMPLE, women

from reportgen.base.ages import Age
from reportgen.base.keys import Key, catalogue
from reportgen.calculate.inputs.people import women_tally
from reportgen.calculate.measures.workshop import cbr, tfr
from reportgen.formula.expression import Quantity
from reportgen.job import Job
from reportgen.report.model import Bullets, Destination, Paragraph, SheetName, Table
from reportgen.report.numbering import Numbering
from reportgen.report.parts import Calculation, cite, on_sheet, paragraph, see
from reportgen.report.topics import births, fertility, reproduction
from reportgen.story.cells import Cell
from reportgen.story.facts import Facts
from reportgen.write.workbook.book import workbook

SHEET = SheetName(Key("sheet.trends"))


def scrambled(entry, change):
    """Its fields are kept, and so is its length, by which a sheet's notes are wrapped."""
    if isinstance(entry, dict):
        return {name: scrambled(own, change) for name, own in entry.items()}
    return re.sub(r"\{[^}]*\}|[A-Za-z]+", lambda m: m[0] if "{" in m[0] else change(m[0]), entry)


def formulas(report):
    """Sheet by sheet, with each sheet's position for its name, and without the words."""
    book = openpyxl.load_workbook(io.BytesIO(workbook(report)))

    def plain(formula):
        formula = re.sub(r'"[^"]+"', '"…"', formula)
        return re.sub(
            r"'([^']+)'!|(\w+)!", lambda m: f"{book.sheetnames.index(m[1] or m[2])}!", formula
        )

    return [
        {c.coordinate: plain(c.value) for row in sheet for c in row if c.data_type == "f"}
        for sheet in book
    ]


def substance(job):
    def outline(block):
        if isinstance(block, Bullets):
            return [outline(item) for item in block.items]
        if isinstance(block, Paragraph):
            return [(key.code, key.arguments.get("case")) for key in block.sentences]
        return type(block), getattr(block, "number", None)

    report = job.report
    return {
        "measures": job.measures().drop(columns="note").to_csv(),
        "findings": [finding.code for finding in report.findings],
        "draft": [[outline(block) for block in section.blocks] for section in report.sections],
        "exhibits": [
            (e.number, e.title.code, sheet.name, len(e.notes), [repr(c.number) for c in e.cells()])
            for sheet in report.sheets
            for e in sheet.exhibits
        ],
        "sheets": [sheet.name for sheet in report.sheets],
        "formulas": formulas(report),
    }


@pytest.mark.parametrize(
    "change",
    [lambda word: codecs.encode(word, "rot13"), lambda word: "x" * len(word)],
    ids=["other words", "words alike"],
)
def test_scrambled_words_give_the_same_figures_tables_and_sheets(monkeypatch, change):
    before = substance(Job([EXAMPLE], {}))
    for name, table in list(catalogue().items()):
        monkeypatch.setitem(catalogue(), name, scrambled(table, change))
    job = Job([EXAMPLE], {})
    assert "fertility" not in str(job.report.title)
    for name, after in substance(job).items():
        assert after == before[name], name


def facts_of(*inputs):
    return Facts(Job(inputs, {}).results)


def test_one_name_for_two_age_groups_gives_each_its_own_women():
    tally = women_tally(facts_of(tala.born(), women([70, 60, 50, 40, 30, 20, 10])).now)
    young, old = (tally.aged(Key("step.women"), ages) for ages in (Age(15, 20), Age(45, 50)))
    assert (Cell(young).number, Cell(old).number) == (70, 10)


def test_a_quantity_cannot_be_changed():
    with pytest.raises(dataclasses.FrozenInstanceError):
        tfr(facts_of(*tala.one_year()).now).key = Key("step.women")


def test_a_number_in_a_sentence_is_the_cell_of_its_table():
    report = Job(tala.one_year(), {}).report
    paragraphs = [b for s in report.sections for b in s.blocks if isinstance(b, Paragraph)]
    (said,) = [key for own in paragraphs for key in own.sentences if key.code == "sentence.tfr"]
    (table,) = [e for e in report.sheets[0].exhibits if e.title == Key("table.asfr_and_tfr")]
    assert isinstance(said.arguments["value"].quantity, Quantity)
    assert said.arguments["value"] == table.lines[-1].cell


def test_a_topic_says_the_same_whatever_was_written_before():
    def alone(facts):
        topic = on_sheet(SHEET, fertility.write(facts))
        blocks = Numbering([topic], facts).body_of(topic)
        return [block.text for block in blocks if isinstance(block, Paragraph)]

    used = facts_of(*tala.years(y2019=2, y2020=1))
    assert [*reproduction.write(used), *births.write(used)]
    assert alone(used) == alone(facts_of(*tala.years(y2019=2, y2020=1)))


def test_numbers_follow_the_order_and_a_step_is_calculated_once():
    facts = facts_of(*tala.one_year())
    rate = cbr(facts.now)
    annexed = Table(Key("table.main_measures"), [], [], destination=Destination.ANNEX)
    first, again, last = Calculation((rate,)), Calculation((rate,)), Table(cbr.key, [], [])
    sentences = paragraph(
        Key("sentence.see", tables=cite(last, annexed, first)),
        Key("sentence.see", tables=cite(again)),
        Key("sentence.weighted_mean", see=see(again)),
    )
    topic = on_sheet(SHEET, [sentences, first, annexed, again, last])
    text, *tables = Numbering([topic], facts).body_of(topic)
    assert text.text == (
        "See Table 2, Table A1 and Table 1. "
        "At each age, the fertility rate is the mean of the rates of married and other women, "
        "weighted by how many are married."
    )
    assert [(table.number, len(table.rows)) for table in tables] == [("1", 1), ("2", 0)]
