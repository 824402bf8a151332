"""The draft's pages, and its agreement across formats."""

import csv
import html
import re
from decimal import ROUND_HALF_UP, Decimal

import docx
import numpy as np
import openpyxl
import pandas as pd
import pdfplumber
import pytest
from countries import tiny_island
from office import convert, formula_cells
from PIL import Image
from support import (
    AGES,
    BIRTHS,
    EXAMPLE,
    births,
    build,
    run,
    stack,
    women,
    write,
)

import reportgen
from reportgen.job import Job
from reportgen.write import figures
from reportgen.write.plots import plot_of

WORKSHOP = EXAMPLE.with_name("workshop.xlsx")


def squeezed(text):
    return "".join(text.split())


def pdf_text(path):
    with pdfplumber.open(path) as pdf:
        return "\n".join(page.extract_text() for page in pdf.pages)


def as_excel_shows(cell):
    if not isinstance(cell.value, int | float):
        return cell.value or ""
    places = Decimal(10) ** -len(cell.number_format.partition(".")[2])
    return f"{Decimal(f'{cell.value:.15g}').quantize(places, ROUND_HALF_UP):,f}".replace("-", "−")


def row_in_sheet(caption, i, size):
    """On the sheet Trends a table lies on its side, under the one heading of years."""
    sheet = caption.parent
    if sheet.title != "Trends":
        cells = (cell for cell in sheet[caption.row + 2 + i] if not cell.hyperlink)
        *name, last = shown = list(filter(None, map(as_excel_shows, cells)))
        # The words of a long total stand after its figure.
        return [f"{name[0]} = {last[3:]}", name[1]] if last.startswith("is ") else shown
    rows = (3, *range(caption.row + 1, caption.row + size))
    return [as_excel_shows(sheet.cell(row, 3 + i)) for row in rows]


def test_all_formats_show_the_same_figures(tmp_path):
    made = build(EXAMPLE, tmp_path, "xlsx,pdf,docx,html", sections="all")
    word, page = (
        docx.Document(made["docx"]),
        made["html"].read_text(encoding="utf-8"),
    )
    captions = [
        p.text for p in word.paragraphs if p.style.name == "Caption" and p.text.startswith("Table")
    ]
    book = openpyxl.load_workbook(made["xlsx"], data_only=True)
    cells = (cell for sheet in book for cell in sheet["A"] if not cell.hyperlink)
    starts = {cell.value: cell for cell in cells if cell.value in captions}
    pdf, compared = squeezed(pdf_text(made["pdf"])), 0
    for caption, in_word, in_html in zip(
        captions, word.tables, re.findall("<tbody>(.*?)</tbody>", page, re.S), strict=True
    ):
        for i, (row, marked) in enumerate(
            zip(in_word.rows[1:], re.findall("<tr.*?</tr>", in_html), strict=True)
        ):
            cells = [html.unescape(text) for text in re.findall("<t[dh].*?>(.*?)</t[dh]>", marked)]
            assert cells == [cell.xpath("string(.)") for cell in row._tr.tc_lst]
            in_sheet = row_in_sheet(starts[caption], i, len(cells))
            assert list(filter(None, in_sheet)) == list(filter(None, cells)), caption
            numbers = [text for text in cells[1:] if re.fullmatch(r"[\d,.−]+", text)]
            assert all(number in pdf for number in numbers)
            if len(numbers) == len(cells) - 1 and len(cells[0]) < 9:
                assert squeezed("".join(cells)) in pdf
            compared += len(numbers)
    assert compared > 1000


def test_charts_plot_the_figures_of_the_tables(example_report):
    job = Job([EXAMPLE], {})
    figure = next(
        f
        for f in job.report.figures
        if str(f.caption).startswith("Total fertility rate, adjusted, 2013")
    )
    printed = (
        pd.read_csv(example_report["csv"])
        .query("measure == 'tfr_adjusted' and breakdown.isna()")
        .value
    )
    with figures.house_style():
        assert list(
            figures.draw(plot_of(figure, "#000000")).axes[0].lines[0].get_ydata()
        ) == pytest.approx(list(printed))
    book = openpyxl.load_workbook(example_report["xlsx"], data_only=True)
    (chart,) = [
        own
        for own in book["Fertility"]._charts
        if own.title.tx.rich.p[0].r[0].t == str(figure.caption)
    ]
    native = chart.series[0].val.numRef.f.split("!")[1].replace("$", "")
    assert [cell.value for (cell,) in book["Fertility"][native]] == pytest.approx(list(printed))


def test_nothing_leaves_the_page(tmp_path):
    ages, names = (
        [str(age) for age in range(15, 50)],
        ["Very Long Name of a Northern Region with Several Islands and Reefs", "S" * 70],
    )
    labels = [{"year": year, "region": name} for year in range(1974, 2021) for name in names]
    born = stack(
        *(
            births([6_000_000 + 9000 * i] * 35, ages, sex=sex, **own)
            for i, own in enumerate(labels)
            for sex in "FM"
        )
    )
    people = stack(*(women([99_000_000] * 35, ages, **own) for own in labels))
    for width in (1, 5):
        with pdfplumber.open(
            build([born, people], tmp_path / str(width), "pdf", age_width=width, paper="Letter")[
                "pdf"
            ]
        ) as pdf:
            for page in pdf.pages:
                assert (page.width, page.height) == (612, 792)
                assert [
                    c["text"]
                    for c in page.chars
                    if c["x0"] < 55 or c["x1"] > 557 or c["bottom"] > 780
                ] == [], page


TYPED = ["=1+1", "<b>x</b>", "{{ x }}", "$x^2$", "A & B", "Māʻalo"]


def test_users_text_comes_out_as_typed(tmp_path):
    given = stack(
        *(births(np.add(BIRTHS, 500 * i * i), region=name) for i, name in enumerate(TYPED))
    )
    people = stack(*(women(region=name) for name in TYPED))
    Image.new("RGB", (300, 100), "teal").save(tmp_path / "logo.jpg")
    made = build(
        [given, people],
        tmp_path,
        "xlsx,pdf,docx,html,csv",
        country='=2+2 "</style>',
        office="<i>",
        logo=tmp_path / "logo.jpg",
        colour="#fc0",
    )
    page, pdf = made["html"].read_text(encoding="utf-8"), pdf_text(made["pdf"])
    chart = html.unescape(re.findall("<svg.*?</svg>", page, re.S)[-1])
    in_word = {cell.text for t in docx.Document(made["docx"]).tables for cell in t.columns[0].cells}
    in_sheet = {
        c.value
        for c in openpyxl.load_workbook(made["xlsx"])["By region"]["A"]
        if c.data_type == "s"
    }
    for name in TYPED:
        assert html.escape(name) in page
        assert all(name in text for text in (chart, pdf, in_word, in_sheet))
    assert page.count("</style>") == 1
    assert not re.search(r"""(src|href)="(?!data:|#)|url\((?!data:|#)""", page)
    assert "'=1+1" in {
        row[2] for row in csv.reader(made["csv"].read_text(encoding="utf-8-sig").splitlines())
    }
    assert formula_cells(convert(made["csv"], "xlsx", tmp_path / "opened")) == {}


@pytest.mark.parametrize(("inputs", "most"), [(EXAMPLE, 18), (WORKSHOP, 4), (tiny_island(), 8)])
def test_the_draft_is_short_and_the_notes_come_off_whole(inputs, most, tmp_path):
    with pdfplumber.open(build(inputs, tmp_path, "pdf")["pdf"]) as pdf:
        pages = [page.extract_text() for page in pdf.pages]
    assert len(pages) <= most
    assert pages[-1].startswith("Notes for the writers")
    assert "writers" not in " ".join(pages[:-1])


def test_the_pdf_is_tagged_and_has_a_language_and_alt_text(example_report):
    def below(elements):
        for element in elements:
            yield from (element, *below(element.get("children", [])))

    with pdfplumber.open(example_report["pdf"]) as pdf:
        assert pdf.doc.catalog["Lang"] == b"en-GB"
        tags = list(below(pdf.structure_tree))
    assert {"H1", "H2", "H3", "P", "L", "Table", "TH", "TD"} <= {tag["type"] for tag in tags}
    described = [tag.get("alt_text") for tag in tags if tag["type"] == "Figure"]
    assert described == [str(own.description) for own in Job([EXAMPLE], {}).report.figures]
    assert described[1].startswith("Fertility was above the replacement level in 2024. Line chart")


def test_every_row_of_a_page_has_a_header(example_report):
    page = example_report["html"].read_text(encoding="utf-8")
    rows = re.findall("<tr.*?</tr>", "".join(re.findall("<tbody>.*?</tbody>", page, re.S)))
    assert len(rows) > 100
    assert all(re.match('<tr[^>]*><th scope="row"', row) for row in rows)


def test_plutoprint_draws_the_pdf_where_pango_is_missing(tmp_path):
    pytest.importorskip("plutoprint")
    write(
        tmp_path, "weasyprint.py", "print('see the installation guide'); raise OSError('no pango')"
    )
    done = run(
        "build",
        WORKSHOP,
        "-o",
        tmp_path,
        "--format",
        "pdf",
        PYTHONPATH=str(tmp_path),
    )
    assert (
        done.returncode,
        done.stderr,
        done.stdout.count("PlutoPrint"),
        "guide" in done.stdout,
    ) == (0, "", 1, False)
    assert "480.4" in pdf_text(tmp_path / "fertility-report.pdf")


def test_characters_that_the_font_lacks_are_a_warning(tmp_path):
    with pytest.warns(UserWarning, match=r"U\+4E2D"):
        reportgen.build(births(ages=AGES), output=tmp_path, format="docx", country="中")


FAILING = (
    "class Book:\n    def __init__(self, **_): raise RuntimeError('no cairo')\nMEDIA_TYPE_PRINT = 1"
)


@pytest.mark.parametrize(
    ("weasyprint", "plutoprint", "why"),
    [
        ("raise OSError", "raise ImportError", "cannot load Pango"),
        ("raise OSError", FAILING, "failed (RuntimeError: no cairo)"),
        ("raise OSError", "import os; os._exit(139)", "crashed"),
        ("import os; os._exit(139)", "", "crashed"),
    ],
    ids=["no engine", "an exception", "a crash", "a crash on loading"],
)
def test_with_no_pdf_the_other_formats_are_written(weasyprint, plutoprint, why, tmp_path):
    out = tmp_path / "out"
    build(WORKSHOP, out, "pdf", ages="15-44")
    write(tmp_path, "weasyprint.py", weasyprint)
    write(tmp_path, "plutoprint.py", plutoprint)
    command = "build", WORKSHOP, "-o", out, "--format"
    alone = run(*command, "pdf", PYTHONPATH=str(tmp_path))
    assert (alone.returncode, why in alone.stderr, len([*out.glob("*.pdf")])) == (2, True, 1)
    done = run(*command, "xlsx,pdf,docx,html", PYTHONPATH=str(tmp_path))
    assert (done.returncode, done.stderr, why in done.stdout) == (0, "", True)
    # The old PDF has other figures, and so has gone.
    assert sorted(own.suffix for own in out.glob("fertility*")) == [".docx", ".html", ".xlsx"]
    assert ".pdf" not in done.stdout
    assert "480.4" in (out / "fertility-report.html").read_text(encoding="utf-8")
