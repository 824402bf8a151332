"""The page in Chromium, as a person works it."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

# INSTALLED names another copy of the command, such as one from a wheel.
COMMAND = (
    [os.environ["INSTALLED"]] if "INSTALLED" in os.environ else [sys.executable, "-m", "reportgen"]
)
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
ISLANDS = {"01": "Motulahi", "02": "Vaitapu", "03": "Nukuloa", "04": "Fenuaiti"}
MOTU_CODES = {
    "MotherResIsland": ISLANDS,
    "PlaceType": {"HOSP": "Hospital", "HC": "Health centre", "HOME": "Home"},
    "Attendant": {"DR": "Doctor", "MW": "Midwife", "TBA": "Traditional attendant"},
}


@contextmanager
def serving(folder, *arguments):
    """Gives the address that `reportgen open` prints."""
    command = [*COMMAND, "open", folder, "--no-browser", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder.parent) as server:
        try:
            yield next(line.strip() for line in server.stdout if line.startswith("http"))
        finally:
            server.kill()


@contextmanager
def chromium():
    """Gives a tab on a small laptop's screen. A script's error or a breach of the policy fails."""
    if not (program := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_OFFLINE)
        tab, faults = browser.new_page(viewport={"width": 1366, "height": 768}), []
        tab.set_default_timeout(90_000)
        tab.on("pageerror", lambda error: faults.append(str(error)))
        tab.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        yield tab
        browser.close()
        assert faults == []


@contextmanager
def loading(tab):
    with tab.expect_navigation():
        yield
    tab.wait_for_selector("nav")


def visit(tab, address):
    with loading(tab):
        tab.goto(address)


def press(tab, name, role="button"):
    with loading(tab):
        tab.get_by_role(role, name=name).first.click()


def step(tab, name):
    with loading(tab):
        tab.get_by_role("navigation").get_by_role("link", name=name).click()


def choose(tab, *files):
    with loading(tab):
        tab.get_by_label("Choose files").set_input_files(files)


def download(tab, name, folder, part="body"):
    with tab.expect_download() as waiting:
        tab.locator(part).get_by_role("link", name=name).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def notice(tab):
    return tab.locator(".notice").inner_text()


def headlines(tab):
    names, figures = (tab.locator(f".headlines {own}").all_inner_texts() for own in ("dt", "b"))
    return dict(zip(names, figures, strict=True))


def name_codes(tab, codes):
    for column, names in codes.items():
        for code, name in names.items():
            tab.get_by_label(f"{code} in {column} means", exact=True).fill(name)


def assert_accessible(tab):
    """By axe's rules for WCAG 2.2 AA, with all that is folded opened. Nothing scrolls sideways."""
    tab.evaluate("document.querySelectorAll('details').forEach(own => own.open = true)")
    tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
    found = Axe().run(tab, options={"runOnly": tags}).response
    assert len(found["passes"]) > 10
    assert [(own["id"], own["nodes"][0]["html"]) for own in found["violations"]] == []
    for width in (320, 1366):
        tab.set_viewport_size({"width": width, "height": 768})
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
