"""The Word file, as something that its writers will edit."""

import io
import re
import zipfile

import docx
import openpyxl
import pandas as pd
import pdfplumber
import pytest
import tala
from office import audit, convert
from support import EXAMPLE, ROOT, build

from reportgen.job import Job


def test_word_has_real_structure(example_report):
    word = docx.Document(example_report["docx"])
    styled = {
        name: [p.text for p in word.paragraphs if p.style.name == name]
        for name in ("toc 1", "Heading 1", "Note to writers")
    }
    assert styled["toc 1"] == styled["Heading 1"] != []
    assert styled["Note to writers"]
    assert all(t.rows[0]._tr.xpath("w:trPr/w:tblHeader") for t in word.tables)
    assert not word.settings.element.xpath("w:proofState")


def test_word_breaks_no_heading_of_the_main_table_within_a_word(tmp_path):
    made = build(ROOT / "inputs/small-office", tmp_path, "docx")
    headings = " ".join(cell.text for cell in docx.Document(made["docx"]).tables[0].rows[0].cells)
    with pdfplumber.open(convert(made["docx"], "pdf", tmp_path)) as pdf:
        page = pdf.pages[1].extract_text()
    shown = page[page.index("Table 1. ") : page.index("Number of births")]
    assert set(headings.split()) <= set(shown.split())


def charts(path):
    """Each chart's markup and the sheet of its figures, in the document's order."""
    document = docx.Document(path)
    for relation in re.findall(r'<c:chart [^>]*r:id="(\w+)"', document.element.xml):
        part = document.part.related_parts[relation]
        (data,) = part.related_parts.values()
        yield part.blob.decode(), openpyxl.load_workbook(io.BytesIO(data.blob)).active


def test_every_chart_is_native_and_has_its_figures(example_report):
    drawn, made = Job([EXAMPLE], {}).report.figures, list(charts(example_report["docx"]))
    with zipfile.ZipFile(example_report["docx"]) as archive:
        assert not [name for name in archive.namelist() if "media" in name]
    shapes = docx.Document(example_report["docx"]).inline_shapes
    assert [own._inline.docPr.get("descr") for own in shapes] == [str(f.description) for f in drawn]
    for xml, sheet in made:
        for cells, cache in re.findall(
            r"<c:numRef><c:f>Sheet1!(.*?)</c:f>(.*?)</c:numRef>", xml, re.S
        ):
            stored = {i: own.value for i, (own,) in enumerate(sheet[cells.replace("$", "")])}
            cached = {int(i): float(v) for i, v in re.findall(r'idx="(\d+)"><c:v>(.*?)<', cache)}
            assert cached == pytest.approx({i: v for i, v in stored.items() if v is not None})
            assert cached
    rates = pd.read_csv(example_report["csv"]).query(
        "measure == 'tfr_adjusted' and breakdown.isna()"
    )
    years, figures, *_ = made[1][1].iter_cols(values_only=True)
    assert (years[1:], figures[0]) == (tuple(map(str, rates.period)), "TFR")
    assert figures[1:] == pytest.approx(list(rates.value))


def test_uneven_years_are_spaced_by_time_and_users_text_stays_text(tmp_path):
    others = pd.DataFrame({"name": ["=1+1", "A & <B>"], "year": 2020, "tfr": [1.5, 4]})
    inputs = [*tala.years(y2014=3, y2018=2, y2020=1), {"comparisons": others}]
    path = build(inputs, tmp_path, "docx", provisional=2020)["docx"]
    (_, born), *_, (_, abroad) = charts(path)
    assert list(born.values)[1:] == [
        ("2014", 1500),
        ("2016", None),
        ("2018", 1000),
        ("2020 (p)", 500),
    ]
    assert {(cell.value, cell.data_type) for cell in abroad["A"]} >= {
        ("=1+1, 2020", "s"),
        ("A & <B>, 2020", "s"),
    }
    audit(path)


def test_references_follow_when_a_table_is_taken_out(example_report, tmp_path):
    def printed(path):
        with pdfplumber.open(convert(path, "pdf", tmp_path)) as pdf:
            return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())

    word = docx.Document(example_report["docx"])
    texts = [own.text for own in word.paragraphs if own.style.name != "Caption"]
    named = re.findall(r"(?:Table|Figure) [A-Z]?\d+", " ".join(texts))
    assert len(named) == word.element.xml.count(" REF _Ref") > 10
    assert "The calculation is in Table 3." in " ".join(texts)
    (caption,) = [own for own in word.paragraphs if own.text.startswith("Table 2. ")]
    caption._p.getparent().remove(caption._p)
    word.save(tmp_path / "edited.docx")
    after = printed(tmp_path / "edited.docx")
    assert "The calculation is in Table 2. Table 2. Sex ratio at birth" in after
