"""The files for the public."""

import io
import re

import islands
import openpyxl
import pandas as pd
import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from editing import Document, grid, parts_of, readable, refresh, told, words
from office import audit, convert, formula_cells
from support import EXAMPLE, build, measures, quietly, row, run, value, write

import reportgen
from reportgen.base.findings import reasons
from reportgen.job import Job
from reportgen.write.answers import keep
from reportgen.write.drawing import Drawing

FALLING = {2020: 1.24, 2021: 1.17, 2022: 1.1, 2023: 1.0}
FIRST, REVERSED = islands.country(FALLING), islands.country(FALLING | {2023: 1.6})
TFR = "children per woman in"


def publish(inputs, folder, formats=("docx",), draft=None, **settings):
    """Only some of its files, which is quicker. Also the warnings."""
    job = Job(inputs, {"country": "Reefs"} | settings)
    with Drawing(formats) as drawing:
        paths = job.publish(folder, formats, draft, False, drawing)
    return {own.suffix[1:]: own for own in paths}, " ".join(map(str, job.findings.of("warning")))


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    paths = quietly(reportgen.publish, EXAMPLE, output=tmp_path_factory.mktemp("public"))
    return {own.suffix[1:]: own for own in paths}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return build(FIRST, tmp_path_factory.mktemp("draft"), "docx", country="Reefs", sections="all")


@pytest.fixture
def draft(first):
    return Document(first["docx"])


@pytest.fixture
def theirs(tmp_path):
    """Publishes a document, and opens what is made of it."""

    def published(document, inputs=FIRST):
        path = document.save(tmp_path / "chapter.docx")
        made, warned = publish(inputs, tmp_path / "public", draft=path, sections="all")
        audit(made["docx"])
        return Document(made["docx"]), warned, parts_of(made["docx"])

    return published


def test_no_public_file_has_a_draft_mark_or_a_note(example):
    assert {*example} == {"pdf", "docx", "html", "xlsx", "csv"}
    for path in example.values():
        assert not re.findall(
            r"draft|writers|internal|_rg[0-9a-f]{12}|example\.xlsx", readable(path), re.I
        )
        assert "2.85" in readable(path)
    audit(example["docx"])
    audit(example["xlsx"])


def test_the_workbook_has_values_and_one_marked_up_table_a_sheet(example):
    book = openpyxl.load_workbook(example["xlsx"])
    assert book.sheetnames[:4] == ["Cover", "Contents", "Notes", "Table 1"]
    assert not formula_cells(example["xlsx"])
    listed = [own.hyperlink.location for (own, _) in book["Contents"].iter_rows(min_row=4)]
    assert listed == [f"'{name}'!A1" for name in book.sheetnames[2:]]
    notes = {own.value for own in book["Notes"]["A"]}
    for sheet in book.worksheets[1:]:
        (table,) = sheet.tables.values()
        heads, *rows = sheet[table.ref]
        above = " ".join(own.value for own in sheet["A"][: heads[0].row - 1])
        assert table.ref.startswith("A") and rows[-1][0].row == sheet.max_row
        assert not (sheet.merged_cells.ranges or sheet.freeze_panes or table.autoFilter)
        assert len({own.value.casefold() for own in heads}) == len(heads)
        assert {*re.findall(r"\[note \d+\]", above)} <= notes
        for mark in {own.value for each in rows for own in each} & {"[c]", "[u]", "[x]", "[z]"}:
            assert f"{mark} = " in above
        for cell in (own for each in rows for own in each if own.data_type == "n" and own.value):
            assert cell.value == round(cell.value, len(cell.number_format.partition(".")[2]))


def test_the_workbook_and_the_text_number_their_tables_alike(example):
    book, word = openpyxl.load_workbook(example["xlsx"]), Document(example["docx"])
    captions = [own for own in word.texts() if re.match(r"Table S?\d+\. ", own)]
    assert captions == [sheet["A1"].value for sheet in book.worksheets[3 : 3 + len(captions)]]


def test_the_csv_is_rounded_as_printed_and_names_the_country(example):
    rows, exact = pd.read_csv(example["csv"], dtype=str, keep_default_na=False), measures(EXAMPLE)
    assert [*rows.columns] == [*exact.columns, "country"]
    assert {*rows.country} == {"Moana Islands (fictional)"}
    assert len(rows) == len(exact)
    for name, decimals in {
        "births": 0,
        "cbr": 1,
        "sex_ratio": 1,
        "tfr": 2,
        "grr_adjusted": 2,
    }.items():
        assert value(rows, name, period=2024) == f"{value(exact, name, period=2024):.{decimals}f}"
    assert row(rows, "tfr", period=2024).upper == "2.82"


@pytest.fixture
def doubtful(tmp_path):
    """A dash is taken for zero, and a region may be another by a second name."""
    write(
        tmp_path,
        "births.csv",
        "region,age,births\nEast,20-24,90\nEast,25-29,-\nAbroad,20-24,30\nAbroad,25-29,20\n",
    )
    write(tmp_path, "people.csv", "region,population\nEast,9000\nWest,8000\n")
    return tmp_path


def test_an_assumption_stops_it_until_it_is_confirmed(doubtful, tmp_path_factory):
    folder = tmp_path_factory.mktemp("out") / "public"
    done = run("publish", doubtful, "-o", folder)
    assert done.returncode == 2
    assert re.search(r"2 assumptions .* not confirmed.*check --ask", done.stderr)
    assert '"West" has population but no births' in done.stderr
    assert "births.csv, cell C3: A dash" in done.stderr
    assert not folder.exists()
    for _ in range(9):
        if assumed := Job([doubtful], {}).assumptions:
            keep(assumed[0].choices[-1 if assumed[0].code == "no-partner" else 0], doubtful)
    made, warned = publish([doubtful], folder, ["csv"])
    rows = pd.read_csv(made["csv"], keep_default_na=False)
    assert value(rows, "births", "20-24", "Abroad") == "30"
    assert "did nothing" not in warned


def test_an_offer_of_another_method_does_not_stop_it(tmp_path):
    few = [own[own.region == "Reef"].drop(columns="region") for own in FIRST]
    assert "--sex-ratio" in publish(few, tmp_path, ["csv"])[1]


def test_a_report_with_no_country_is_published_with_a_warning(tmp_path):
    assert "do not name the country" in publish(FIRST, tmp_path, ["csv"], country=None)[1]


def test_an_unedited_draft_is_published_as_the_report_itself(draft, theirs, tmp_path):
    made, warned, parts = theirs(draft)
    plain = Document(publish(FIRST, tmp_path / "plain", sections="all")[0]["docx"])
    assert sorted(made.texts()) == sorted(plain.texts())
    assert (made.grids(), made.charts()) == (plain.grids(), plain.charts())
    assert len(made.grids()) < len(draft.grids())
    assert "chapter.docx" not in warned
    assert not re.findall(r"draft|writers|_rg|ffe9a8", str(parts), re.I)


def test_the_writers_words_are_published_with_current_figures(draft, theirs, tmp_path):
    corrected = islands.country(FALLING | {2023: 1.001})
    draft.reword("For every 100 girls", "For every", "To every", nth=-1)
    draft.delete_table("Births by age of mother")
    draft.word.add_comment(draft.paragraph(TFR).runs[0], "Ask the minister", "Mele")
    draft.add("Annex A", "Our thanks to the midwives.")
    path = convert(draft.save(tmp_path / "edited.docx"), "docx", tmp_path / "saved")
    made, _, parts = theirs(Document(path), corrected)
    ratio = value(measures(corrected), "sex_ratio", period=2023)
    assert ratio != value(measures(FIRST), "sex_ratio", period=2023)
    assert made.text("To every").startswith(f"To every 100 girls, {ratio:.1f} boys")
    assert made.text("Our thanks")
    assert not made.changes()
    assert not re.findall(r"minister|Mele|comment(Range|Ref|s\.xml)|Draft|_rg", str(parts))
    numbers = [int(own[1]) for text in made.texts() if (own := re.match(r"Table (\d+)\. ", text))]
    assert numbers == [*range(1, len(numbers) + 1)]


def refusal(theirs, *arguments):
    with pytest.raises(reportgen.InputError) as refused:
        theirs(*arguments)
    return str(refused.value)


def test_last_years_document_stops_it(draft, theirs):
    next_year = islands.country(FALLING | {2024: 0.9})
    assert "written for 2023, and the report is on 2024" in refusal(theirs, draft, next_year)


def test_a_tracked_change_stops_it(draft, theirs, tmp_path):
    draft.track_insertion("The rate is the number", " Or so.")
    assert 'tracked changes, such as "The rate is the number' in refusal(theirs, draft)
    assert not (tmp_path / "public").exists()


@pytest.fixture
def queried(draft, tmp_path):
    """Refreshed, with every change accepted, and with a claim that is now false."""
    draft.reword(TFR, "That is down from", "So it fell from", nth=1)
    path = draft.save(tmp_path / "edited.docx")
    return Document(refresh(path, REVERSED, country="Reefs", sections="all")).settle()


def test_a_claim_that_no_longer_holds_stops_it_until_it_is_reworded(draft, queried, theirs):
    assert "may no longer hold" in refusal(theirs, draft, REVERSED)
    for own in [*queried.body.iter(qn("w:commentReference"))]:
        own.getparent().remove(own)
    assert "may no longer hold" in refusal(theirs, queried, REVERSED)
    queried.reword("So it fell", "So it fell", "So it rose")
    assert "is the lowest in the series" in refusal(theirs, queried, REVERSED)
    queried.reword("So it rose", "lowest", "highest")
    assert theirs(queried, REVERSED)[0].text("So it rose")


def test_or_until_its_comment_is_resolved(queried, theirs):
    (comment,) = queried.word.comments
    comment.paragraphs[-1]._p.set(qn("w14:paraId"), "1A2B3C4D")
    xml = '<w15:commentsEx xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"><w15:commentEx w15:paraId="1A2B3C4D" w15:done="1"/></w15:commentsEx>'
    kind = "application/vnd.openxmlformats-officedocument.wordprocessingml.commentsExtended+xml"
    part = Part(
        PackURI("/word/commentsExtended.xml"), kind, xml.encode(), queried.word.part.package
    )
    queried.word.part.relate_to(
        part, "http://schemas.microsoft.com/office/2011/relationships/commentsExtended"
    )
    made, _, parts = theirs(queried, REVERSED)
    assert made.text("So it fell")
    assert not [name for name in parts if "comments" in name]


def test_a_confidential_figure_in_the_writers_words_stops_it(draft, theirs):
    rate = f"{value(measures(FIRST), 'tfr', category='Reef', period=2023):.2f}"
    assert f"{rate}" in draft.text("ranged from", -1)
    draft.reword("ranged from", "By region,", "Among the islands,", nth=-1)
    assert f"{rate} rests on so few births that it is confidential" in refusal(theirs, draft)


def test_an_edited_note_still_explains_what_is_hidden(draft, theirs):
    note = draft.table("Total fertility rate by region")._tbl.getnext()
    note.append(run := OxmlElement("w:r"))
    run.text = " Reef has one clinic."
    made = theirs(draft)[0]
    assert made.text("one clinic").endswith("[c]: confidential.")
    assert grid(made.table("Total fertility rate by region"))[3][2] == "[c]"


def test_links_to_the_offices_files_are_cut(first, draft, theirs):
    part, paragraph = draft.word.part, draft.add("Annex A", "See ")
    for address in ("file:///S:/Vital/register.xlsx", "https://example.org/methods"):
        key = part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        paragraph._p.append(link := OxmlElement("w:hyperlink", {qn("r:id"): key}))
        link.append(paragraph.add_run("this ")._r)
    field = OxmlElement(
        "w:fldSimple", {qn("w:instr"): r'LINK Excel.Sheet.12 "S:\\Vital\\report.xlsx"'}
    )
    paragraph._p.append(field)
    field.append(paragraph.add_run("and that")._r)
    paragraph.add_run(" Mele's daughter").font.hidden = True
    # A chart pasted from the internal workbook brings that workbook with it.
    shape = draft.word.inline_shapes[0]._inline
    ours = part.related_parts[next(shape.iter(qn("c:chart"))).get(qn("r:id"))]
    pasted = Part(
        PackURI("/word/charts/chart99.xml"), CONTENT_TYPE.DML_CHART, ours.blob, part.package
    )
    openpyxl.Workbook().save(book := io.BytesIO())
    inner = Part(
        PackURI("/word/embeddings/Vital.xlsx"),
        CONTENT_TYPE.SML_SHEET,
        book.getvalue(),
        part.package,
    )
    pasted.relate_to(inner, RELATIONSHIP_TYPE.PACKAGE)
    copied = parse_xml(shape.getparent().getparent().xml)
    next(copied.iter(qn("c:chart"))).set(
        qn("r:id"), part.relate_to(pasted, RELATIONSHIP_TYPE.CHART)
    )
    next(copied.iter(qn("wp:docPr"))).attrib.update({"id": "7", "descr": "Ours"})
    paragraph._p.append(copied)
    draft.word.core_properties.last_modified_by = "Mele"

    made, _, parts = theirs(draft)
    assert words(made.paragraph("See this")._p) == "See this this and that"
    assert not re.findall("Vital|Mele", str(parts))
    assert "example.org/methods" in str(parts)
    assert "word/charts/chart99.xml" in parts


def test_a_typed_number_is_still_named_after_a_refresh_until_it_is_right(draft, tmp_path):
    born = int(value(measures(FIRST), "births", period=2023))
    draft.add("Annex A", f"All {born:,} were welcome, at ward B{born}.")
    settings = {"country": "Reefs", "sections": "all"}
    corrected = islands.country(FALLING | {2023: 1.001})
    once = Document(refresh(draft.save(tmp_path / "chapter.docx"), corrected, **settings))
    path = once.settle().save(tmp_path / "accepted.docx")

    def named(given):
        _, said = told(reportgen.publish, given, draft=path, output=tmp_path / "out", **settings)
        return [own for own in said if "was typed" in own]

    (still,) = named(corrected)
    now = int(value(measures(corrected), "births", period=2023))
    assert f"{born:,} was typed, and equals a figure that is now {now:,}" in still
    assert named(FIRST) == []


def test_the_python_function_warns_of_a_typed_number(draft, tmp_path):
    born = int(value(measures(FIRST), "births", period=2023))
    draft.add("Annex A", f"All {born:,} were welcome.")
    path, corrected = (
        draft.save(tmp_path / "chapter.docx"),
        islands.country(FALLING | {2023: 1.001}),
    )
    paths, said = told(
        reportgen.publish,
        corrected,
        draft=path,
        output=tmp_path / "public",
        country="Reefs",
        sections="all",
    )
    assert len(paths) == 5
    assert [own for own in said if f"{born:,} was typed" in own]
    with pytest.raises(reportgen.InputError) as refused:
        refresh(tmp_path / "public/fertility-report-2023.docx", FIRST)
    assert reasons(refused.value)[0].code == "no-links"
