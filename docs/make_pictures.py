"""Takes the guide's pictures, by doing what it says. It needs Chromium, LibreOffice and poppler."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
from PIL import Image, ImageChops

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs/images"
sys.path.insert(0, str(ROOT / "tests"))

from browser import MOTU_CODES, choose, chromium, name_codes, press, serving, visit  # noqa: E402
from office import convert  # noqa: E402


def keep(image: Image.Image, name: str) -> None:
    image.convert("RGB").save(IMAGES / f"{name}.png", optimize=True)


def page_of(pdf: Path, number: int, dots: int) -> Image.Image:
    pages = ["-f", str(number), "-l", str(number), "-r", str(dots), "-singlefile", "-png"]
    subprocess.run(["pdftoppm", *pages, pdf, pdf.with_suffix("")], check=True)
    return Image.open(pdf.with_suffix(".png")).convert("RGB")


def the_year(folder: Path) -> None:
    with serving(folder) as address, chromium() as tab:

        def take(name: str, height: int, top: str = "body") -> None:
            start = tab.locator(top).first.evaluate(
                "own => own.getBoundingClientRect().top + scrollY"
            )
            # The footer names a folder of this computer.
            tab.evaluate("document.querySelector('footer').hidden = true")
            tab.mouse.move(0, 0)
            clip = {"x": 50, "y": start, "width": 1266, "height": height}
            tab.screenshot(path=(shot := folder.parent / "shot.png"), clip=clip, full_page=True)
            keep(Image.open(shot), name)

        visit(tab, address)
        choose(tab, *sorted((ROOT / "inputs/motu").iterdir()))
        take("files", 520)
        press(tab, "Next", "link")
        take("questions", 680)
        press(tab, "1 male, 2 female")
        press(tab, re.compile("^(?=.*D union)(?=.*S never married).*U unknown"))
        press(tab, "It is only a part")
        name_codes(tab, {"MotherResIsland": MOTU_CODES["MotherResIsland"]})
        tab.evaluate(
            "document.activeElement.blur(), document.querySelector('.saving').hidden = true"
        )
        take("codes", 384, "tr:has-text('MotherResIsland')")
        name_codes(tab, MOTU_CODES)
        tab.evaluate("document.querySelector('.saving').hidden = false")
        press(tab, "Save changes")
        take("table", 690, ".card:has-text('Census2021')")
        press(tab, "Next", "link")
        press(tab, "Project the population")
        for label, text in {
            "Years of life": "71.2",
            "For the year": "2021",
            "Country": "Motu Islands",
            "Your office": "Motu Statistics Office",
        }.items():
            tab.get_by_label(label).fill(text)
        press(tab, "Save settings")
        visit(tab, f"{address}report")
        visit(tab, f"{address}results")
        take("results", 768)
        press(tab, "Next", "link")
        press(tab, "Build the report")
        take("report", 768)
        press(tab, "Publish the report")
        press(tab, "I have read")
    keep(page_of(folder / "outputs/public/fertility-report-2024.pdf", 2, 100), "published")


def the_template(folder: Path) -> None:
    book = openpyxl.load_workbook(ROOT / "inputs/small-office/censuses.xlsx")
    for sheet in [own for own in book if own.title != "Population"]:
        book.remove(sheet)
    sheet = book["Population"]
    sheet.print_area, sheet.print_options.headings = "A1:L9", True
    sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage = "landscape", True
    book.save(path := folder / "counts.xlsx")
    image = page_of(convert(path, "pdf", folder), 1, 130)
    image = image.crop((0, 0, image.width, image.height * 3 // 4))  # without the foot of the page
    used = ImageChops.difference(image, Image.new("RGB", image.size, "white")).getbbox()
    keep(image.crop(used), "template")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        the_year(Path(temporary, "Motu 2024"))
        the_template(Path(temporary))
