"""The draft as HTML, with a gap for each figure."""

from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.logo import Logo
from reportgen.write.pages import GAP, Pages
from reportgen.write.templating import template


def marked_up(report: Report, logo: Logo | None, with_pdf: bool) -> Pages:
    accent = theme.legible(report.settings.colour)
    markup = template("report.html.jinja").render(
        report=report,
        gap=GAP,
        logo=logo,
        accent=accent,
    )
    return Pages(markup, report.full_title, with_pdf)
