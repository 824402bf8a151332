"""The draft as one self-contained HTML page, and as a PDF drawn from that page."""

import io
import logging
from base64 import b64encode
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from reportgen.base.findings import refusal
from reportgen.base.keys import Key
from reportgen.base.places import Place
from reportgen.base.resources import TEMPLATES, VERSION
from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.logo import Logo


def html_page(report: Report, svgs: list[str], logo: Logo | None, page_numbers: bool = True) -> str:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "base64": lambda data: Markup(b64encode(data).decode()),
        "css_string": lambda text: Markup("".join(f"\\{ord(c):06x}" for c in text)),
        "kind": lambda block: type(block).__name__,
    }
    return environment.get_template("report.html.jinja").render(
        report=report,
        Key=Key,
        pictures={
            figure.number: Markup(svg) for figure, svg in zip(report.figures, svgs, strict=True)
        },
        logo=logo,
        theme=theme,
        accent=theme.legible(report.settings.colour),
        version=VERSION,
        page_numbers=page_numbers,
    )


def load_weasyprint() -> Any:  # noqa: ANN401
    """None where it cannot load Pango, as on most office Windows laptops."""
    try:
        with (
            redirect_stdout(io.StringIO()),
            redirect_stderr(io.StringIO()),
        ):  # its advice on installing
            import weasyprint
    except (OSError, ImportError):
        return None
    return weasyprint


def pdf_by_weasyprint(weasyprint: Any, html: str) -> bytes:  # noqa: ANN401
    logging.getLogger("weasyprint").setLevel(logging.ERROR)  # rules for screens are no fault
    own_assets = weasyprint.urls.URLFetcher(allowed_protocols={"data"})
    return bytes(weasyprint.HTML(string=html, url_fetcher=own_assets).write_pdf())


def pdf_by_plutoprint(html: str, report: Report) -> bytes:
    try:
        import plutoprint
    except (OSError, ImportError):
        raise refusal("no-pdf-engine", Place(flag="--format")) from None
    book = plutoprint.Book(media=plutoprint.MEDIA_TYPE_PRINT)
    book.load_html(html, base_url="about:blank")
    book.set_metadata(plutoprint.PDF_METADATA_TITLE, report.full_title)
    book.write_to_pdf_stream(drawn := io.BytesIO())
    return drawn.getvalue()
