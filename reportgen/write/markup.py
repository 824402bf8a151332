"""The draft as HTML, with a gap for each figure."""

from base64 import b64encode

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from reportgen.base.keys import Key
from reportgen.base.resources import TEMPLATES, VERSION
from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.logo import Logo
from reportgen.write.pages import GAP, Pages
from reportgen.write.plots import plot_of


def marked_up(report: Report, logo: Logo | None, with_pdf: bool) -> Pages:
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
    accent = theme.legible(report.settings.colour)
    markup = environment.get_template("report.html.jinja").render(
        report=report, Key=Key, gap=GAP, logo=logo, theme=theme, accent=accent, version=VERSION
    )
    plots = [plot_of(figure, accent) for figure in report.figures]
    return Pages(markup, plots, report.full_title, with_pdf)
