"""Motu's year, from an empty folder to a published report."""

import re

import docx
import openpyxl
import pandas as pd
import pytest
from browser import (
    MOTU_CODES,
    assert_accessible,
    choose,
    chromium,
    download,
    headlines,
    name_codes,
    notice,
    press,
    serving,
    step,
    visit,
)
from support import ROOT, run, shared

from reportgen.read.files.opening import KEPT


def records(extract):
    headings, *rows = list(openpyxl.load_workbook(extract).active.values)[3:-2]
    frame = pd.DataFrame(rows, columns=headings)
    return frame.assign(year=frame.ChildDOB.dt.year)


@pytest.mark.parametrize("whose", ["the guide's", "the full one"])
def test_the_year(whose, folder, tmp_path):
    given = ROOT / "inputs/motu" if whose == "the guide's" else shared("motu/input")
    register = records(given / "BirthExtract.xlsx")
    live = register.query("BirthStatus == 'L' and RecStatus != 'CANCELLED'")
    personal = {*register.RegNo, *register.ChildFirstName, *register.ChildSurname}

    def look(tab):
        assert not personal & {*re.findall(r"[\w/]+", tab.content())}
        assert_accessible(tab)

    with chromium() as tab:
        with serving(folder) as address:
            visit(tab, address)
            look(tab)
            choose(tab, *given.iterdir())
            assert "A register of births, with 2 questions" in tab.inner_text("main")
            look(tab)
            press(tab, "Next", "link")
            look(tab)
            press(tab, "1 male, 2 female, 9 unknown")
            press(tab, re.compile("^(?=.*D union)(?=.*S never married).*U unknown"))
        # The program is stopped and started, and no answer is lost.
        with serving(folder) as address:
            visit(tab, address)
            step(tab, "Report")
            assert tab.get_by_role("button", name="Publish the report").count() == 0
            step(tab, "Reading")
            totals = tab.locator(".totals").first.inner_text().split()
            for year, births in {2019: 419, 2021: 364, 2024: 338}.items():
                assert totals[totals.index(str(year)) + 1] == str(births)
            name_codes(tab, MOTU_CODES)
            press(tab, "It is only a part")
            press(tab, "Next", "link")
            assert tab.inner_text("h1").endswith("2021")
            press(tab, "Project the population")
            assert "now on 2024, and no longer on 2021" in notice(tab)
            tab.get_by_label("Years of life").fill("71,2")
            tab.get_by_label("For the year").fill("2021")
            tab.get_by_label("Country").fill("Motu Islands")
            press(tab, "Save settings")
            assert tab.inner_text("h1") == "Births and fertility, Motu Islands, 2024"
            shown, sexes = headlines(tab), live.query("year == 2024").ChildSexCd.value_counts()
            assert shown["Number of births"] == "338"
            assert shown["Sex ratio at birth"] == f"{100 * sexes[1] / sexes[2]:.1f}"
            assert tab.locator(".picture svg").count() >= 3
            look(tab)
            press(tab, "Next", "link")
            press(tab, "Build the report")
            with tab.expect_popup() as preview:
                tab.get_by_role("link", name="Preview").click()
            assert shown["Net reproduction rate"] in preview.value.inner_text("main")

            draft = docx.Document(download(tab, "2024.docx", tmp_path))
            draft.paragraphs[12].insert_paragraph_before("The ferry brought the registrar in May.")
            draft.save(chapter := tmp_path / "chapter.docx")
            choose(tab, chapter)
            press(tab, "Refresh chapter.docx")
            assert "its figures were current" in notice(tab)
            press(tab, "Publish the report on 2024")
            assert "may identify someone" in notice(tab)
            assert not (folder / "outputs/public").exists()
            look(tab)
            press(tab, "I have read them: publish")
            assert "5 files were written" in notice(tab)
            assert "Published" in tab.inner_text("nav")
            look(tab)
            public = docx.Document(download(tab, "2024.docx", tmp_path, "#publish"))
    text = " ".join(own.text for own in public.paragraphs)
    assert "The ferry brought" in text
    assert f"{shown['Total fertility rate']} children per woman" in text

    figures = pd.read_csv(
        folder / "outputs/public/fertility-report-2024.csv", dtype={"period": str}
    )
    assert figures.period.max() == "2024"  # 2025 has three months
    internal = pd.read_csv(folder / "outputs/fertility-report-2024.csv").query(
        "measure == 'births'"
    )
    is_marked = internal.note.fillna("").str.contains("Only a part of the year")
    assert {*internal.period[is_marked]} == {2025}
    assert is_marked[(internal.period == 2025) & internal.value.notna()].all()
    by_island = figures.query("period == '2024' and measure == 'births' and breakdown == 'region'")
    counted = live.query("year == 2024").MotherResIsland.map(MOTU_CODES["MotherResIsland"])
    assert dict(by_island[by_island.age.isna()][["category", "value"]].values) == dict(
        counted.value_counts()
    )
    # The command line gives the same on that folder.
    assert run("build", folder, "-o", tmp_path / "typed", "--format", "csv").returncode == 0
    ours, typed = (
        own / "fertility-report-2024.csv" for own in (folder / "outputs", tmp_path / "typed")
    )
    assert ours.read_bytes() == typed.read_bytes()
    assert all((folder / own.name).read_bytes() == own.read_bytes() for own in given.iterdir())
    assert all((folder / name).exists() for name in KEPT)
