"""The formats of a report, made in an order that keeps both processes busy."""

from collections.abc import Sequence

from reportgen.base.findings import Findings, note, refusal, warning
from reportgen.calculate.results import Results
from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.drawing import Drawing
from reportgen.write.glyphs import missing_characters
from reportgen.write.logo import Logo
from reportgen.write.plots import plot_of


def render(
    report: Report,
    results: Results,
    formats: Sequence[str],
    logo: Logo | None,
    drawing: Drawing,
    findings: Findings,
) -> dict[str, bytes]:
    """Each writer is imported only if it is wanted: they are slow to load. The PDF may be lacking."""
    made, pages = {}, {"pdf", "html"} & set(formats)
    if pages:
        accent = theme.legible(report.settings.colour)
        drawing.start([plot_of(figure, accent, report.is_public) for figure in report.figures])
        from reportgen.write.markup import marked_up

        drawing.lay_out(marked_up(report, logo, with_pdf="pdf" in pages))
    if (pages or "docx" in formats) and (missing := list(missing_characters(report))):
        shown = [f"{letter} (U+{ord(letter):04X})" for letter in missing]
        findings.add(warning("font", letters=shown))
    if "xlsx" in formats:
        from reportgen.write.workbook import book, public

        made["xlsx"] = (public.public_workbook if report.is_public else book.workbook)(report)
    if "csv" in formats:
        from reportgen.calculate.rows import measure_rows, public_rows
        from reportgen.write.delimited import for_excel

        rows = (public_rows if report.is_public else measure_rows)(results)
        made["csv"] = for_excel(rows)
    if "docx" in formats:
        from reportgen.write.word.document import word_document

        made["docx"] = word_document(report, logo)
    if pages:
        html, pdf = drawing.finish()
        made["html"] = html.encode()
        if pdf.data:
            made["pdf"] = pdf.data
            if pdf.is_by_plutoprint:
                findings.add(note("plutoprint"))
        elif [*formats] == ["pdf"]:
            raise refusal("no-pdf-engine", fault=pdf.fault)
        elif "pdf" in pages:
            findings.add(warning("no-pdf-engine", fault=pdf.fault))
    return {name: made[name] for name in formats if name in made}
