"""Draws the figures into the marked-up draft, and lays that out as a PDF."""

import io
import logging
from base64 import b64encode
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.write import theme
from reportgen.write.plots import Plot

GAP = "\0"  # in the markup: first for the style that differs by engine, and then for each figure
# PlutoPrint cannot count pages.
_PAGE_NUMBERS = (
    "@media print { nav a::after { content: target-counter(attr(href), page); float: right; } }"
)


class Pages(NamedTuple):
    markup: str
    title: str
    with_pdf: bool


class Pdf(NamedTuple):
    data: bytes = b""
    is_by_plutoprint: bool = False
    fault: str = ""  # of the engine, if there is one and it gave nothing


def prepare(with_pdf: bool) -> None:
    """Loads the libraries and the fonts, and fills their caches by drawing a scrap."""
    from reportgen.write.figures import scrap

    svg = scrap()
    if with_pdf:
        font = f'font: 9pt "{theme.FAMILY}"'
        markup = f"<style>{GAP}</style><table style='{font}'><tr><td>a<td><b>b</table>{GAP}"
        with suppress(Exception):  # the report will show the same fault
            _by_weasyprint(Pages(markup, "", True), [svg])


def pictures(plots: list[Plot]) -> list[str]:
    from reportgen.write.figures import as_svg, draw, house_style

    with house_style():
        return [as_svg(draw(plot), plot.description) for plot in plots]


def html_of(pages: Pages, svgs: list[str]) -> str:
    return _page(pages, svgs, _embedded_faces() + _PAGE_NUMBERS)


def pdf_of(pages: Pages, svgs: list[str]) -> Pdf:
    """By the first engine that is there and does not fail."""
    if not pages.with_pdf:
        return Pdf()
    fault = ""
    for engine in (_by_weasyprint, _by_plutoprint):
        try:
            if data := engine(pages, svgs):
                return Pdf(data, is_by_plutoprint=engine is _by_plutoprint)
        except Exception as error:  # noqa: BLE001 - the other formats are still wanted
            fault = f"{type(error).__name__}: {error}"[:200]
    return Pdf(fault=fault)


def _page(pages: Pages, svgs: list[str], style: str) -> str:
    pieces = zip(pages.markup.split(GAP), [style, *svgs, ""], strict=True)
    return "".join(text + filling for text, filling in pieces)


def _embedded_faces() -> str:
    return _faces(lambda file: f"data:font/ttf;base64,{b64encode(file.read_bytes()).decode()}")


def _faces(address: Callable[[Path], str]) -> str:
    return "".join(
        f'@font-face {{ font-family: "{theme.FAMILY}"; font-weight: {weight}; src: url({address(file)}); }}\n'
        for weight, file in theme.FACES.items()
    )


@cache
def _weasyprint() -> Any:  # noqa: ANN401
    """None where it cannot load Pango, as on most office Windows laptops."""
    try:
        # It prints its advice on installing.
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        return None
    return weasyprint


def _by_weasyprint(pages: Pages, svgs: list[str]) -> bytes | None:
    if not (weasyprint := _weasyprint()):
        return None
    logging.getLogger("weasyprint").setLevel(logging.ERROR)  # rules for screens are no fault
    own_assets = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    page = weasyprint.HTML(string=_page(pages, svgs, _PAGE_NUMBERS), url_fetcher=own_assets)
    return bytes(page.write_pdf(**_fonts(weasyprint), pdf_tags=True))


@cache
def _fonts(weasyprint: Any) -> dict[str, Any]:  # noqa: ANN401
    """They are read from their files, which is quicker than parsing them out of the page."""
    fonts = weasyprint.text.fonts.FontConfiguration()
    files = weasyprint.urls.URLFetcher(allowed_protocols={"file"})
    faces = weasyprint.CSS(string=_faces(Path.as_uri), font_config=fonts, url_fetcher=files)
    return {"stylesheets": [faces], "font_config": fonts}


def _by_plutoprint(pages: Pages, svgs: list[str]) -> bytes | None:
    try:
        import plutoprint
    except (OSError, ImportError):
        return None
    book = plutoprint.Book(media=plutoprint.MEDIA_TYPE_PRINT)
    book.load_html(_page(pages, svgs, _embedded_faces()), base_url="about:blank")
    book.set_metadata(plutoprint.PDF_METADATA_TITLE, pages.title)
    book.write_to_pdf_stream(made := io.BytesIO())
    return made.getvalue()
