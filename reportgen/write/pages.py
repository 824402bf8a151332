"""Draws the figures into the marked-up draft, and lays that out as a PDF."""

import io
import logging
from base64 import b64encode
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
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


class Drawn(NamedTuple):
    html: str
    pdf: bytes | None  # None too, if there is no engine
    is_by_plutoprint: bool = False


def prepare(with_pdf: bool) -> None:
    """Loads the libraries and the fonts, and fills their caches by drawing a scrap."""
    from reportgen.write.figures import scrap

    svg = scrap()
    if with_pdf and (weasyprint := _weasyprint()):
        font = f'font: 9pt "{theme.FAMILY}"'
        _by_weasyprint(weasyprint, f"<table style='{font}'><tr><td>a<td><b>b</table>{svg}")


def pictures(plots: list[Plot]) -> list[str]:
    from reportgen.write.figures import as_svg, draw, house_style

    with house_style():
        return [as_svg(draw(plot), plot.description) for plot in plots]


def drawn(pages: Pages, svgs: list[str]) -> Drawn:
    def page(style: str) -> str:
        pieces = zip(pages.markup.split(GAP), [style, *svgs, ""], strict=True)
        return "".join(text + filling for text, filling in pieces)

    embedded = _faces(lambda file: f"data:font/ttf;base64,{b64encode(file.read_bytes()).decode()}")
    html = page(embedded + _PAGE_NUMBERS)
    if not pages.with_pdf:
        return Drawn(html, None)
    if weasyprint := _weasyprint():
        return Drawn(html, _by_weasyprint(weasyprint, page(_PAGE_NUMBERS)))
    return Drawn(html, _by_plutoprint(page(embedded), pages.title), is_by_plutoprint=True)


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


def _by_weasyprint(weasyprint: Any, html: str) -> bytes:  # noqa: ANN401
    logging.getLogger("weasyprint").setLevel(logging.ERROR)  # rules for screens are no fault
    own_assets = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    page = weasyprint.HTML(string=html, url_fetcher=own_assets)
    return bytes(page.write_pdf(**_fonts(weasyprint), pdf_tags=True))


@cache
def _fonts(weasyprint: Any) -> dict[str, Any]:  # noqa: ANN401
    """They are read from their files, which is quicker than parsing them out of the page."""
    fonts = weasyprint.text.fonts.FontConfiguration()
    files = weasyprint.urls.URLFetcher(allowed_protocols={"file"})
    faces = weasyprint.CSS(string=_faces(Path.as_uri), font_config=fonts, url_fetcher=files)
    return {"stylesheets": [faces], "font_config": fonts}


def _by_plutoprint(html: str, title: str) -> bytes | None:
    try:
        import plutoprint
    except (OSError, ImportError):
        return None
    book = plutoprint.Book(media=plutoprint.MEDIA_TYPE_PRINT)
    book.load_html(html, base_url="about:blank")
    book.set_metadata(plutoprint.PDF_METADATA_TITLE, title)
    book.write_to_pdf_stream(made := io.BytesIO())
    return made.getvalue()
