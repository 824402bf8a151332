"""The draft as HTML, with a gap for each figure."""

from reportgen.base.keys import Key
from reportgen.base.resources import VERSION
from reportgen.report.model import MARKS_HEAD, Report
from reportgen.write import theme
from reportgen.write.columns import share_of_the_page, widths
from reportgen.write.logo import Logo
from reportgen.write.pages import GAP, Pages
from reportgen.write.templating import template


def marked_up(report: Report, logo: Logo | None, with_pdf: bool) -> Pages:
    accent = theme.legible(report.settings.colour)
    markup = template("report.html.jinja").render(
        report=report,
        Key=Key,
        widths=widths,
        share_of_the_page=share_of_the_page,
        MARKS_HEAD=MARKS_HEAD,
        gap=GAP,
        logo=logo,
        theme=theme,
        accent=accent,
        version=VERSION,
    )
    return Pages(markup, report.full_title, with_pdf)
