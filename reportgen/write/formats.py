"""The formats of a report, made in an order that keeps both processes busy."""

from collections.abc import Sequence

from reportgen.base.findings import Findings, note, warning
from reportgen.calculate.results import Results
from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.drawing import Drawing, plot_of
from reportgen.write.glyphs import missing_characters
from reportgen.write.logo import Logo


def render(
    report: Report,
    results: Results,
    formats: Sequence[str],
    logo: Logo | None,
    drawing: Drawing,
    findings: Findings,
) -> dict[str, bytes]:
    """Each writer is imported only if it is wanted: they are slow to load."""
    made, pages = {}, {"pdf", "html"} & set(formats)
    if pages or "docx" in formats:
        colour = theme.legible(report.settings.colour)
        drawing.start(
            [plot_of(figure, colour) for figure in report.figures], bool(pages), "docx" in formats
        )
        if missing := list(missing_characters(report)):
            shown = [f"{letter} (U+{ord(letter):04X})" for letter in missing]
            findings.add(warning("font", letters=shown))
    if "xlsx" in formats:
        from reportgen.write.workbook.book import workbook

        made["xlsx"] = workbook(report)
    if "csv" in formats:
        from reportgen.calculate.rows import measure_rows
        from reportgen.write.delimited import csv_text

        made["csv"] = "".join(csv_text(measure_rows(results), for_spreadsheets=True)).encode(
            "utf-8-sig"
        )
    if pages:
        from reportgen.write import page

        weasyprint = page.load_weasyprint() if "pdf" in pages else None
        html = page.html_page(report, drawing.svgs(), logo)
        made["html"] = html.encode()
        if weasyprint:
            made["pdf"] = page.pdf_by_weasyprint(weasyprint, html)
        elif "pdf" in pages:
            made["pdf"] = page.pdf_by_plutoprint(
                page.html_page(report, drawing.svgs(), logo, page_numbers=False), report
            )
            findings.add(note("plutoprint"))
    if "docx" in formats:
        from reportgen.write.word.document import word_document

        made["docx"] = word_document(report, drawing.pngs(), logo)
    return {name: made[name] for name in formats}
