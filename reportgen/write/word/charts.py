"""Native charts, each with a workbook of its figures that Word opens for Edit Data."""

from datetime import datetime
from io import BytesIO
from xml.sax.saxutils import quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from docx.shared import Inches
from markupsafe import Markup
from xlsxwriter import Workbook

from reportgen.write import theme
from reportgen.write.archive import undated
from reportgen.write.plots import Plot
from reportgen.write.templating import template
from reportgen.write.word.chart_layout import DRAWN_HEIGHT, SHEET, Chart


def chart_run(document: Part, plot: Plot, number: int, width: int, made: datetime) -> str:
    """Adds the chart's parts to the document, and returns the run that shows it."""
    chart, package = Chart(plot), document.package
    xml = template("chart.xml.jinja").render(
        plot=plot,
        chart=chart,
        theme=theme,
        drawn_height=DRAWN_HEIGHT,
        namespaces=Markup(nsdecls("a", "c", "r")),
        workbook="rId1",  # the chart's only relation
    )
    name = PackURI(f"/word/charts/chart{number}.xml")
    part = Part(name, CONTENT_TYPE.DML_CHART, xml.strip().encode(), package)
    name = PackURI(f"/word/embeddings/chart{number}.xlsx")
    figures = Part(name, CONTENT_TYPE.SML_SHEET, _workbook(chart, made), package)
    part.relate_to(figures, RELATIONSHIP_TYPE.PACKAGE)
    return (
        f"<w:r><w:drawing><wp:inline {nsdecls('wp', 'a', 'c', 'r')}>"
        f'<wp:extent cx="{width}" cy="{Inches(chart.height)}"/>'
        f'<wp:docPr id="{1000 + number}" name="Chart {number}" descr={quoteattr(plot.description)}/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
        f'<c:chart r:id="{document.relate_to(part, RELATIONSHIP_TYPE.CHART)}"/>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )


def _workbook(chart: Chart, made: datetime) -> bytes:
    book = Workbook(file := BytesIO(), {"in_memory": True})
    book.set_properties({"created": made})
    sheet = book.add_worksheet(SHEET)
    sheet.set_column(0, len(chart.columns), 24)
    for column in chart.columns:
        for row, value in enumerate((column.head, *column.values)):
            if value is not None:
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                write(row, column.position, value)
    book.close()
    return undated(file.getvalue())
