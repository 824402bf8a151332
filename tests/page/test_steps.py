"""What people do on each step, and what they must not lose."""

import re

import docx
import openpyxl
import pytest
from browser import (
    assert_accessible,
    choose,
    chromium,
    download,
    headlines,
    loading,
    notice,
    press,
    serving,
    step,
    visit,
)
from support import EXAMPLE, ROOT, write

from reportgen.base.settings import MEANINGS, SECTIONS
from reportgen.page.words import page_words

WORKSHOP = ROOT / "inputs/workshop.xlsx"
CODED = "year,sex,births\n2020,1,520\n2020,2,480\n"


def contents(folder):
    return sorted(path.read_bytes() for path in folder.rglob("*") if path.is_file())


def register(*more):
    rows = [
        f"Name{n},2020-{n % 12 + 1:02}-{n % 28 + 1:02},{20 + n % 19},{'FM'[n % 2]},{'AAB'[n % 3]}"
        for n in range(120)
    ]
    return "\n".join(["child name,date of birth,age of mother,sex,ward", *rows, *more])


def test_the_example_is_tried_and_goes_when_real_files_come(tab, folder):
    press(tab, "Try the example")
    step(tab, "Reading")
    assert_accessible(tab)
    step(tab, "Results")
    assert headlines(tab)["Total fertility rate, adjusted"] == "2.85"
    assert tab.evaluate(
        "document.fonts.check('600 1em \"Source Sans Pro\"') && document.fonts.size"
    )
    step(tab, "Files")
    choose(tab, WORKSHOP)
    assert "example was taken out" in notice(tab)
    step(tab, "Results")
    assert headlines(tab)["Total fertility rate"] == "2.40"
    assert EXAMPLE.read_bytes() in contents(folder / "removed")


def test_each_step_of_an_empty_folder_says_what_to_do(tab):
    for name in ("Reading", "Results", "Report"):
        step(tab, name)
        assert tab.get_by_role("link", name="Add your files").is_visible()
        assert_accessible(tab)


def test_the_short_template_is_filled_in_and_dropped(tab, tmp_path):
    book = openpyxl.load_workbook(path := download(tab, "short template", tmp_path))
    for column, content in enumerate([2021, "Both sexes", 0, 10, 20, 30, 20, 10, 5, 1, 0, 0], 1):
        book["Births"].cell(5, column, content)
    book.save(path)
    dropped = tab.evaluate_handle(
        """bytes => {
            const carried = new DataTransfer();
            carried.items.add(new File([new Uint8Array(bytes)], "counts.xlsx"));
            return carried;
        }""",
        [*path.read_bytes()],
    )
    with loading(tab):
        tab.dispatch_event("h1", "drop", {"dataTransfer": dropped})
    step(tab, "Results")
    assert headlines(tab)["Number of births"] == "96"


def test_no_file_is_destroyed(tab, folder, tmp_path):
    first, second = "year,births\n2020,100\n", "year,births\n2020,200\n"
    for text in (first, second, second):
        choose(tab, write(tmp_path, "births.csv", text))
    assert contents(folder) == [first.encode(), second.encode()]
    press(tab, "Remove births.csv")
    assert contents(folder / "removed") == [first.encode(), second.encode()]
    press(tab, "Undo")
    assert (folder / "births.csv").read_text() == second
    tab.get_by_text("Removed files (1)").click()
    press(tab, "Put back births.csv")
    assert (folder / "births.csv").read_text() == first
    assert contents(folder) == [first.encode(), second.encode()]


def test_files_that_cannot_be_used_are_named_and_the_rest_are_added(tab, folder, tmp_path):
    cut = tmp_path / "cut.xlsx"
    cut.write_bytes(WORKSHOP.read_bytes()[:900])
    docx.Document().save(letter := tmp_path / "letter.docx")
    choose(tab, write(tmp_path, "scan.pdf", "%PDF"), letter, cut, WORKSHOP)
    assert ("scan.pdf" in notice(tab), "no links to figures" in notice(tab)) == (True, True)
    assert sorted(own.name for own in folder.iterdir()) == ["cut.xlsx", "workshop.xlsx"]
    assert "Cannot be read" in tab.get_by_role("row", name="cut.xlsx").inner_text()
    assert_accessible(tab)
    press(tab, "Remove cut.xlsx")
    assert "No questions" in tab.inner_text("nav")


def test_an_answer_is_given_changed_and_undone(tab, folder, tmp_path):
    def sex_ratio():
        step(tab, "Results")
        found = headlines(tab).get("Sex ratio at birth")
        step(tab, "Reading")
        return found

    choose(tab, write(tmp_path, "births.csv", CODED))
    assert sex_ratio() is None
    assert tab.locator("td.unsure").all_inner_texts() == ["Sex? 1", "2"]
    press(tab, "1 female, 2 male")
    assert sex_ratio() == "92.3"
    tab.get_by_text("Change how this table is read").click()
    tab.get_by_label("1 in B2:B3 means").select_option("Male")
    tab.get_by_label("2 in B2:B3 means").select_option("Female")
    press(tab, "Save changes")
    assert "1 = male, 2 = female" in notice(tab)
    press(tab, "Undo")  # back to the first answer, and not to the question
    assert sex_ratio() == "92.3"
    press(tab, "Undo sex: 1 = female")
    assert "1 question" in tab.inner_text("nav")
    assert [own.name for own in folder.iterdir()] == ["births.csv"]


def test_a_table_is_shown_as_in_its_file_and_can_be_told_what_it_is(tab, tmp_path):
    choose(tab, write(tmp_path, "t.csv", "Table 9\n\nYear,Town,N\n2020,Ana,30\n2020,Bea,12\n"))
    step(tab, "Reading")
    press(tab, "They count the births")
    assert tab.locator(".sheet tbody th").all_inner_texts() == ["3", "4", "5"]
    assert tab.locator(".sheet td.figures").all_inner_texts() == ["Births 30", "12"]
    assert "42 in 2020" in tab.inner_text(".total")
    tab.get_by_text("Change how this table is read").click()
    tab.get_by_label("Drop its rows: those with Bea").check()
    press(tab, "Save changes")
    assert "30 in 2020" in tab.inner_text(".total")


def test_a_registers_roles_and_codes_are_changed(tab, tmp_path):
    def births():
        return tab.inner_text(".total").split()[2]

    choose(tab, write(tmp_path, "register.csv", register()))
    step(tab, "Reading")
    tab.get_by_label("Drop its rows: those with B in ward").check()
    press(tab, "Save changes")
    assert (births(), "2020 from 120 to 80" in notice(tab)) == ("80", True)
    tab.get_by_label("Drop its rows: those with B in ward").uncheck()
    tab.get_by_label("ward is taken for").select_option("Whether the child was born alive")
    press(tab, "Save changes")
    tab.get_by_label("A in ward means").select_option("Stillborn: not counted")
    tab.get_by_label("B in ward means").select_option("Born alive: counted")
    press(tab, "Save changes")
    assert births() == "40"
    assert "Name7" not in tab.content()


@pytest.mark.parametrize(
    "text",
    [
        "Child's name,x,y\n" + "".join(f"Person{n},{n},{n * 7 % 40}\n" for n in range(9)),
        "a,b,c\n" + "".join(f"Person{n},{n},{n * 7 % 40}\n" for n in range(90)),
        "a,b,c\n" + "".join(f"Person{n},{n + 1}/03/2020,{n + 20}\n" for n in range(9)),
        "Mother,Age,Visits\n" + "".join(f"Person{n},{n + 14},{n % 3}\n" for n in range(5)),
    ],
    ids=["names", "long", "dates", "mothers"],
)
def test_records_that_are_not_known_for_a_register_are_not_shown(text, tab, tmp_path):
    choose(tab, write(tmp_path, "list.csv", text))
    step(tab, "Reading")
    assert "may be people’s records" in tab.content()
    assert "Person" not in tab.content()


def test_what_is_typed_outlives_a_reload_a_refusal_and_a_change_of_step(tab, folder):
    choose(tab, WORKSHOP)
    step(tab, "Results")
    tab.get_by_label("Country").fill("Tala")
    tab.get_by_label("Years pooled").fill("many")
    with loading(tab):
        tab.reload()
    press(tab, "Save settings")
    assert 'cannot be "many"' in tab.inner_text("#settings .notice")
    assert tab.get_by_label("Country").input_value() == "Tala"
    assert [own.name for own in folder.iterdir()] == ["workshop.xlsx"]
    assert_accessible(tab)
    tab.get_by_label("Years pooled").fill("1")
    tab.get_by_label("Years of life").fill("70")
    tab.get_by_label("For the year").fill("2020")
    tab.get_by_role("link", name="Next").click()
    tab.wait_for_url("**/report")
    assert "country,Tala" in (folder / "reportgen-settings.csv").read_text("utf-8-sig")
    assert "2020,female,70" in (folder / "life-expectancy.csv").read_text()


def test_typing_stays_on_the_screen_when_the_program_has_stopped(folder):
    with chromium() as tab:
        with serving(folder) as address:
            visit(tab, address)
            choose(tab, WORKSHOP)
            step(tab, "Results")
        tab.get_by_label("Country").fill("Tala")
        tab.get_by_role("button", name="Save settings").click()
        tab.get_by_text("reportgen has stopped").wait_for()
        assert tab.get_by_label("Country").input_value() == "Tala"


def test_a_register_under_a_new_name_is_offered_the_old_answers(tab, tmp_path):
    coded = register().replace(",F,", ",2,").replace(",M,", ",1,")
    choose(tab, write(tmp_path, "first.csv", coded))
    step(tab, "Reading")
    press(tab, "1 male, 2 female")
    step(tab, "Files")
    press(tab, "Remove first.csv")
    choose(tab, write(tmp_path, "second.csv", coded))
    step(tab, "Reading")
    assert "1 question" in tab.inner_text("nav")
    press(tab, "For second.csv, use the answers that you gave for first.csv")
    assert tab.get_by_label("1 in sex means").input_value() == "male"
    assert "No questions" in tab.inner_text("nav")


def test_two_tables_with_one_heading_each_have_controls_that_work(tab, tmp_path):
    rows = "year,region,{}\n2020,Ana,30\n2020,Bea,{}\n"
    choose(
        tab,
        write(tmp_path, "t.csv", f"{rows.format('births', 12)}\n{rows.format('population', 900)}"),
    )
    step(tab, "Reading")
    assert_accessible(tab)
    tab.get_by_label("Drop its rows: those with Bea").first.check()
    press(tab, "Save changes")
    assert "2020 from 42 to 30" in notice(tab)


def test_a_setting_that_stops_the_run_can_be_taken_back(tab):
    press(tab, "Try the example")
    step(tab, "Results")
    tab.get_by_label("Year to report on").fill("1990")
    press(tab, "Save settings")
    assert "for which there are no figures" in tab.inner_text("main")
    tab.get_by_label("Year to report on").fill("")
    press(tab, "Save settings")
    assert tab.inner_text("h1").endswith("2024")
    tab.get_by_label("Country").fill("")
    press(tab, "Save settings")
    assert "given in one of your files" in notice(tab)


def test_every_setting_has_plain_words():
    controls = {
        n: own for group in page_words()["settings"] for n, own in group["controls"].items()
    }
    assert {*controls} == {name.replace("_", "-") for name in MEANINGS}
    assert {*controls["sections"]["names"]} == {*SECTIONS}


def test_an_outdated_report_is_marked_and_an_edited_one_is_kept(tab, folder, tmp_path, address):
    choose(tab, write(tmp_path, "births.csv", "year,births\n2020,100\n"))
    step(tab, "Report")
    press(tab, "Build the report")
    assert "Out of date" not in tab.inner_text("body")
    write(folder, "births.csv", "year,births\n2020,101\n")
    edited = write(folder / "outputs", "fertility-report-2020.docx", "a week of work")
    visit(tab, f"{address}report")
    assert "Out of date" in tab.inner_text("nav")
    press(tab, "Build the report")
    assert ("has changed" in notice(tab), "--force" in notice(tab)) == (True, False)
    assert edited.read_text() == "a week of work"
    press(tab, "Move the changed copy")
    assert (folder / "drafts/fertility-report-2020 (edited).docx").read_text() == "a week of work"
    assert "Out of date" not in tab.inner_text("body")
    figures = download(tab, "2020.csv", tmp_path)
    assert figures.name == "fertility-report-2020-internal.csv"
    assert ",births,,101," in figures.read_text("utf-8-sig")


def test_publishing_names_the_year_the_codes_and_the_rare_ages_first(tab, folder, tmp_path):
    choose(tab, write(tmp_path, "register.csv", register("Name,2020-05-05,14,F,A")))
    step(tab, "Report")
    press(tab, "Publish the report on 2020")
    for words in ("do not name the country", 'The codes in "ward"', "aged under 15"):
        assert words in notice(tab)
    write(folder, "register.csv", register("Name,2020-05-05,14,F,A", "Other,2020-06-06,30,M,A"))
    press(tab, "I have read them")
    assert ("something has changed" in notice(tab), "121 to 122" in notice(tab)) == (True, True)
    assert not (folder / "outputs").exists()
    press(tab, "I have read them")
    first = contents(folder / "outputs/public")
    write(folder, "register.csv", register())
    with loading(tab):
        tab.reload()
    assert "outside the page" in notice(tab)
    press(tab, "Publish the report")
    press(tab, "I have read them")
    kept = contents(folder / "outputs/earlier")
    assert (len(kept), {*kept} <= {*first}) == (5, True)
    step(tab, "Results")
    tab.get_by_label("The last edition").select_option("2020.csv, as published")
    press(tab, "Save settings")
    assert tab.get_by_label("The last edition").input_value().startswith("outputs/public/")


def test_names_that_are_made_a_breakdown_are_not_shown(tab, tmp_path):
    choose(tab, write(tmp_path, "register.csv", register()))
    step(tab, "Reading")
    tab.get_by_label("child name is taken for").select_option("Another breakdown")
    press(tab, "Save changes")
    for name in ("Results", "Reading"):
        step(tab, name)
        assert not re.search(r"Name\d", tab.content())
    press(tab, "Never show")
    assert "No questions" in tab.inner_text("nav")


def test_the_keyboard_alone_leads_to_a_report(tab, folder, tmp_path):
    def reach(text):
        for _ in range(150):
            tab.keyboard.press("Tab")
            focused = tab.evaluate(
                "(document.activeElement.labels?.[0] ?? document.activeElement).innerText"
            )
            if text in focused and len(focused) < 60:
                return
        pytest.fail(f"Tab never reaches {text}")

    # Playwright starts to watch for the dialog a moment late, and one key can beat it.
    with tab.expect_file_chooser() as chooser:
        reach("Choose files")
        tab.keyboard.press("Space")
    with loading(tab):
        chooser.value.set_files(write(tmp_path, "births.csv", CODED))
    for text in ("Next", "1 male", "Next", "Next", "Build the report"):
        reach(text)
        assert tab.evaluate("getComputedStyle(document.activeElement).outlineWidth") == "3px"
        with loading(tab):
            tab.keyboard.press("Enter")
    assert "5 files were written" in tab.evaluate("document.activeElement.innerText")
    assert (folder / "outputs/fertility-report-2020.xlsx").exists()


def test_long_work_says_so(tab):
    choose(tab, WORKSHOP)
    step(tab, "Report")
    with loading(tab):
        said = tab.evaluate(
            "document.querySelector('#build button').click(), document.getElementById('working').innerText"
        )
    assert said.strip() == "Building the report…"
