"""New figures in the writers' own document."""

import copy
import re
import shutil
import zipfile

import docx
import islands
import pandas as pd
import pytest
from docx.oxml.ns import qn
from editing import Document, grid, refresh, told, words
from office import audit, convert
from support import EXAMPLE, ROOT, build, measures, run, value

import reportgen

FALLING = {2019: 1.3, 2020: 1.24, 2021: 1.17, 2022: 1.1, 2023: 1.0}
FIRST, CORRECTED = islands.country(FALLING), islands.country(FALLING | {2023: 1.03})
NEXT_YEAR = islands.country(FALLING | {2023: 1.03, 2024: 0.9})
REVERSED = islands.country(FALLING | {2023: 1.6})
TFR = "children per woman in"  # first in a main point, and then in the text


def tfr(inputs, year):
    return f"{value(measures(inputs), 'tfr', period=year):.2f}"


@pytest.fixture(scope="module")
def drafts(tmp_path_factory):
    every = {"first": FIRST, "corrected": CORRECTED, "next": NEXT_YEAR, "reversed": REVERSED}
    return {
        name: build(inputs, tmp_path_factory.mktemp(name), "docx")["docx"]
        for name, inputs in every.items()
    }


@pytest.fixture
def draft(drafts):
    return Document(drafts["first"])


@pytest.fixture
def again(tmp_path):
    """Saves a document, refreshes it, and opens the copy."""

    def refreshed(document, inputs, **settings):
        path = document.save(tmp_path / f"{len([*tmp_path.iterdir()])}.docx")
        return Document(refresh(path, inputs, **settings))

    return refreshed


@pytest.mark.parametrize("is_adjusted", [True, False])
def test_the_lines_under_a_table_follow_when_its_columns_are_renamed(is_adjusted, again, tmp_path):
    """An estimate of completeness comes or goes, and with it the word "adjusted" in each heading."""
    adjusted = [*FIRST, pd.DataFrame({"year": [*FALLING], "completeness": 80})]
    then, now = (FIRST, adjusted) if is_adjusted else (adjusted, FIRST)
    first = Document(build(then, tmp_path / "then", "docx")["docx"])
    fresh = Document(build(now, tmp_path / "now", "docx")["docx"])
    made = again(first, now).settle()
    assert made.comments() == []
    assert made.grids() == fresh.grids()


def without_citations(document):
    return {re.sub(r" See Table \d+\.|(Table|Figure) \d+", "", own) for own in document.texts()}


def test_a_writers_draft_goes_through_a_correction_and_a_year(drafts, draft, tmp_path):
    typed = tfr(FIRST, 2023)
    draft.reword(
        TFR,
        "The total fertility rate was",
        "Our women would bear",
        " children per woman in ",
        " children each, at the rates of ",
        nth=1,
    )
    draft.delete_table("Births by age of mother")
    draft.add("3. Birth rates", "What the clinics saw", "Heading 1")
    draft.add("3. Birth rates", f"Midwives on 14 islands think that {typed} is too low.")
    draft.split_runs()
    theirs = ["Our women would bear", "children each, at the rates of", "What the clinics saw"]
    theirs.append(f"Midwives on 14 islands think that {typed} is too low.")
    path = draft.save(tmp_path / "chapter.docx")

    for name, inputs, year in (("corrected", CORRECTED, 2023), ("next", NEXT_YEAR, 2024)):
        saved = convert(path, "docx", tmp_path / name)
        before = saved.read_bytes()
        made, fresh = Document(path := refresh(saved, inputs)), Document(drafts[name])
        audit(path)
        assert saved.read_bytes() == before
        assert all(any(own in text for text in made.texts()) for own in theirs)
        assert made.texts(rejected=True) == Document(saved).texts()

        edited, unedited = made.text("Our women"), fresh.text(TFR, 1)
        assert f"would bear {tfr(inputs, year)} children each, at the rates of {year}" in edited
        assert re.findall(r"\d[\d.]*\d", edited)[:8] == re.findall(r"\d[\d.]*\d", unedited)[:8]
        left = [own for own in fresh.grids() if own[0][0] != "Age of mother"]
        assert (made.grids(), len(left)) == (left, len(fresh.grids()) - 1)
        assert made.charts() == fresh.charts()
        differing = without_citations(fresh) - without_citations(made)
        assert [own[:20] for own in sorted(differing)] == [". Births by age of m", unedited[:20]]
        assert [own for own in made.comments("Midwives") if typed in own]
        path = made.settle().save(tmp_path / f"{name}.docx")


@pytest.mark.parametrize(
    ("name", "inputs"), [("corrected", CORRECTED), ("next", NEXT_YEAR), ("reversed", REVERSED)]
)
def test_a_draft_that_nobody_edited_becomes_the_fresh_one(drafts, draft, again, name, inputs):
    made, fresh = again(draft, inputs), Document(drafts[name])
    assert sorted(made.texts()) == sorted(fresh.texts())  # main points keep their order
    assert (made.grids(), made.charts()) == (fresh.grids(), fresh.charts())
    assert made.texts(rejected=True) == draft.texts()
    assert made.changes()
    assert not made.comments()


def test_the_same_data_change_nothing(draft, again):
    draft.reword(TFR, "The total fertility rate", "The TFR", nth=1)
    made = again(draft, FIRST)
    assert (made.texts(), made.changes(), made.comments()) == (draft.texts(), [], [])


def test_sections_tables_and_columns_come_and_go(tmp_path):
    """The example has regions and marital status in 2024, and not in 2023."""
    made = {year: build(EXAMPLE, tmp_path, "docx", year=year)["docx"] for year in (2023, 2024)}
    for then, now in ((2023, 2024), (2024, 2023)):
        path = refresh(made[then], EXAMPLE, year=now)
        got, fresh = Document(path), Document(made[now])
        assert path.name == f"fertility-report-{now}-refreshed.docx"
        assert sorted(got.texts()) == sorted(fresh.texts())
        assert (got.grids(), got.charts()) == (fresh.grids(), fresh.charts())
        audit(path)


def test_a_second_refresh_needs_no_review_of_the_first(drafts, draft, again):
    draft.reword(TFR, "The total fertility rate", "The TFR", nth=1)
    made, fresh = again(again(draft, CORRECTED), NEXT_YEAR), Document(drafts["next"])
    assert f"The TFR was {tfr(NEXT_YEAR, 2024)} children per woman in 2024" in made.text("The TFR")
    assert made.grids() == fresh.grids()
    assert made.texts(rejected=True) == draft.texts()


def test_changes_that_were_rejected_are_made_again(drafts, draft, again):
    draft.reword(TFR, "The total fertility rate", "The TFR", nth=1)
    made = again(again(draft, REVERSED).settle(rejected=True), REVERSED)
    assert made.text(TFR) == Document(drafts["reversed"]).text(TFR)
    assert f"The TFR was {tfr(REVERSED, 2023)} " in made.text("The TFR")


def test_an_edited_claim_that_no_longer_holds_gets_a_comment(draft, again):
    draft.reword(TFR, "That is down from", "So it fell from", nth=1)
    draft.reword("The rate is the number", "The rate is", "It is")
    made = again(draft, REVERSED)
    (comment,) = made.comments("So it fell from")
    assert "That is down from" in comment
    assert "That is up from" in comment
    assert made.comments() == [comment]
    assert again(made.settle(), REVERSED).comments() == [comment]


def test_a_figure_follows_its_region_and_not_its_rank(draft, again):
    born = islands.births(FALLING)
    born.loc[born.region == "North", "births"] *= 2
    draft.reword("ranged from", "By region,", "Among the islands,", nth=-1)
    inputs = [born, FIRST[1]]
    made, rates = again(draft, inputs), measures(inputs)
    named = re.findall(r"([\d.]+)(?: children per woman)? \((\w+)", made.text("Among the islands"))
    assert len(named) == 2
    for rate, region in named:
        assert rate == f"{value(rates, 'tfr', category=region, period=2023):.2f}"
    assert made.comments("Among the islands")


def test_a_paragraph_that_was_retyped_is_still_known(draft, again):
    paragraph = draft.paragraph(TFR, 1)
    paragraph.text = words(paragraph._p).replace("That is down", "It fell")
    made = again(draft, REVERSED)
    comments = " ".join(made.comments("It fell"))
    assert "may no longer hold" in comments
    assert f"number {tfr(FIRST, 2023)} was typed" in comments
    assert made.text("It fell") == paragraph.text


def test_what_was_moved_restyled_or_deleted_stays_so(drafts, draft, again):
    moved, table = draft.paragraph("The crude birth rate was", -1), draft.table("Births by sex")
    draft.paragraph("Annex B", -1)._p.addprevious(moved._p)
    moved.style = "Quote"
    next(own for own in moved.runs if re.fullmatch(r"\d\d\.\d", own.text)).italic = True
    draft.body.remove(draft.paragraph("For every 100 girls", -1)._p)
    table.style, draft.word.inline_shapes[0]._inline.extent.cx = "Table Grid", 3_000_000
    made = again(draft, NEXT_YEAR).settle()
    moved, fresh = made.paragraph("The crude birth rate was", -1), Document(drafts["next"])
    assert moved.text == fresh.text("The crude birth rate was", -1)
    assert (moved.style.name, words(moved._p.getnext())) == ("Quote", "Annex B. Definitions")
    assert [own.text for own in moved.runs if own.italic] == re.findall(r"\d\d\.\d", moved.text)[:1]
    assert fresh.text("For every 100 girls", -1) not in made.texts()
    assert made.table("Births by sex").style.name == "Table Grid"
    assert made.word.inline_shapes[0].width == 3_000_000


def test_word_in_another_language_gives_its_styles_other_ids(drafts, draft, again):
    ids = {own.style_id: f"Fr{own.style_id}" for own in draft.word.styles if own.builtin}
    marks = [qn(f"w:{own}") for own in ("pStyle", "rStyle", "tblStyle", "basedOn", "next", "link")]
    for style in draft.word.styles:
        style.style_id = ids.get(style.style_id, style.style_id)
    for own in (*draft.body.iter(*marks), *draft.word.styles.element.iter(*marks)):
        own.set(qn("w:val"), ids.get(own.get(qn("w:val")), own.get(qn("w:val"))))
    made, english = (again(own, REVERSED).settle() for own in (draft, Document(drafts["first"])))

    def styled(document):
        names = {own.style_id: own.name for own in document.word.styles}
        return [names.get(own.get(qn("w:val"))) for own in document.body.iter(*marks)]

    assert (made.texts(), styled(made)) == (english.texts(), styled(english))


def test_a_table_keeps_the_rows_and_columns_that_the_writers_gave_it(drafts, draft, again):
    table = draft.table("Births by sex")
    for row in table._tbl.tr_lst:
        row.remove(row.tc_lst[2])
    table._tbl.tblGrid.remove(table._tbl.tblGrid[2])
    table._tbl.remove(table.rows[2]._tr)
    table.add_column(900_000).cells[0].text = "Remark"
    table.cell(0, 1).text = "Live births"
    table.cell(4, 4).text = "Cyclone"
    table.cell(4, 1).paragraphs[0].add_run("*")
    fresh = [
        [*row[:2], *row[3:], ""] for row in grid(Document(drafts["next"]).table("Births by sex"))
    ]
    del fresh[2]
    fresh[0][1], fresh[0][4], fresh[4][4] = "Live births", "Remark", "Cyclone"
    fresh[4][1] += "*"
    assert grid(again(draft, NEXT_YEAR).table("Births by sex")) == fresh


def test_a_chart_keeps_a_colour_that_the_writers_chose(draft, again):
    def first_chart(document):
        chart = next(document.body.iter(qn("c:chart")))
        return document.word.part.related_parts[chart.get(qn("r:id"))]

    first_chart(draft)._blob = first_chart(draft).blob.replace(b"1F5C8B", b"AA0077", 1)
    made = again(draft, NEXT_YEAR)
    assert b"AA0077" in first_chart(made).blob
    assert made.charts() != draft.charts()


def test_a_figure_that_was_typed_over_is_kept_and_queried(draft, again):
    draft.reword(TFR, tfr(FIRST, 2023), "about 2.5", nth=1)
    draft.table("Births by sex").cell(5, 1).text = "2,000"
    made = again(draft, CORRECTED)
    assert "was about 2.5 children" in made.text(TFR, 1)
    assert f"which is {tfr(CORRECTED, 2023)}" in made.comments("about 2.5")[0]
    assert grid(made.table("Births by sex"))[5][1] == "2,000"
    assert made.comments("2,000")


@pytest.mark.parametrize("separator", [",", "", "\u00a0"])
def test_only_a_typed_number_that_is_out_of_date_gets_a_comment(draft, again, separator):
    old, kept = (int(value(measures(FIRST), "births", period=year)) for year in (2023, 2019))
    draft.add("3. Birth rates", f"Some {old:,} were born.".replace(",", separator))
    draft.add("3. Birth rates", f"Once {kept:,} were, or {old:,}.5, or 1{old} in 2023.")
    made = again(draft, CORRECTED)
    assert len(made.comments()) == len(made.comments("Some ")) == 1


def test_a_reference_to_a_deleted_table_goes_or_is_queried(draft, again):
    draft.delete_table("Births by age of mother")
    draft.delete_table("Sex ratio at birth")
    draft.reword("For every 100 girls", "For every", "To every", nth=-1)
    made = again(draft, FIRST)
    assert "Table" not in made.text("had the largest share of the births", 0)
    assert "no longer in the document" in made.comments("To every")[0]


def test_the_writers_own_tracked_changes_and_short_fields_are_kept(draft, again, tmp_path):
    draft.track_insertion("The rate is the number", " Ask Mele.")
    caption = draft.paragraph(". Births by sex")._p
    marks = [own.getparent() for own in caption.iter(qn("w:fldChar"), qn("w:instrText"))]
    marks[0].addprevious(
        short := caption.makeelement(qn("w:fldSimple"), {qn("w:instr"): r" SEQ Table \* ARABIC "})
    )
    short.append(marks[2].getnext())
    for own in marks:
        caption.remove(own)
    made = again(draft, NEXT_YEAR)
    assert [own.get(qn("w:author")) for own in made.changes() if words(own) == " Ask Mele."] == [
        "A writer"
    ]
    assert made.text(". Births by sex") == "Table 2. Births by sex, 2019 to 2024"
    audit(made.save(tmp_path / "made.docx"))


def test_a_copy_of_a_paragraph_is_the_writers_own(draft, again):
    paragraph = draft.paragraph(TFR, 1)._p
    draft.paragraph("Annex B", -1)._p.addprevious(pasted := copy.deepcopy(paragraph))
    for own in [*pasted.iter(qn("w:bookmarkStart"), qn("w:bookmarkEnd"))]:
        pasted.remove(own)
    made = again(draft, CORRECTED)
    assert tfr(CORRECTED, 2023) in made.text(TFR, 1)
    assert made.text(TFR, -1) == words(paragraph)
    assert made.comments(words(paragraph))


def test_other_settings_are_named(drafts, tmp_path):
    _, said = told(
        reportgen.refresh, drafts["first"], FIRST, output=tmp_path / "a.docx", gfr_ages="15-44"
    )
    assert [own for own in said if 'gfr-ages was "15-49", and is "15-44"' in own]


def test_the_command_gives_an_account(draft, tmp_path):
    draft.reword(TFR, "That is down from", "So it fell from", nth=1)
    for name, frame in zip(("births", "people"), REVERSED, strict=True):
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
    done = run("refresh", draft.save(tmp_path / "chapter.docx"), tmp_path)
    changed, needs = done.stdout.partition("\nChanged\n")[2].split("Needs a person")
    assert done.returncode == 0
    assert re.search(r"\d+ paragraphs .*\d+ figures .*\d+ tables.*\d+ charts", changed, re.S)
    assert "may no longer hold" in needs
    assert needs.endswith(f"{tmp_path / 'chapter-refreshed.docx'}\n")


def test_neither_the_draft_nor_an_edited_copy_is_overwritten(drafts, tmp_path):
    path = shutil.copy(drafts["first"], tmp_path / "chapter.docx")
    with pytest.raises(reportgen.InputError, match="never overwritten"):
        refresh(path, FIRST, output=path, force=True)
    made = Document(copied := refresh(path, FIRST))
    made.add("Annex B", "Ours.")
    made.save(copied)
    with pytest.raises(reportgen.InputError, match="has changed since"):
        refresh(path, FIRST)


def without_its_record(source, path):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"urn:reportgen", b"urn:another"))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda _, path: docx.Document().save(path), "no links.*1.0.0.*reportgen build"),
        (without_its_record, "no links"),
        (lambda _, path: path.write_bytes(b"\xd0\xcf\x11\xe0" * 99), "save it as a .docx"),
        (lambda _, path: shutil.copy(EXAMPLE, path), "save it as a .docx"),
        (lambda source, path: path.write_bytes(source.read_bytes()[:9000]), "save it as a .docx"),
        (lambda _, path: None, "cannot be opened"),
    ],
)
def test_a_document_that_cannot_be_refreshed_gets_a_message(drafts, tmp_path, make, message):
    make(drafts["first"], path := tmp_path / "chapter.docx")
    with pytest.raises(reportgen.InputError, match=f"chapter.docx.*{message}"):
        refresh(path, FIRST)
    assert {*tmp_path.iterdir()} <= {path}


def test_a_draft_of_format_1_is_refreshed(drafts, tmp_path):
    """It is the first draft of these tests, with the paragraph on the TFR reworded."""
    stored = ROOT / "tests/formats/draft-1.docx"
    made = Document(refresh(stored, NEXT_YEAR, output=tmp_path / "made.docx"))
    fresh = Document(drafts["next"])
    assert f"The TFR was {tfr(NEXT_YEAR, 2024)} children per woman in 2024" in made.text("The TFR")
    assert (made.grids(), made.charts()) == (fresh.grids(), fresh.charts())
    assert len({*fresh.texts()} - {*made.texts()}) == 1
