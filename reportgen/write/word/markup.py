"""The WordprocessingML that python-docx has no call for, or builds too slowly: fields and tables."""

from xml.sax.saxutils import escape, quoteattr

from reportgen.report.model import MARKS_HEAD, Table, Text
from reportgen.write import columns
from reportgen.write.word.styles import TABLE, W

KEPT_TOGETHER = 14  # rows; a longer table may run over pages


def run(text: Text, bold: bool = False) -> str:
    look = '<w:rPr><w:rStyle w:val="Strong"/></w:rPr>' if bold else ""
    return f'<w:r>{look}<w:t xml:space="preserve">{escape(str(text))}</w:t></w:r>' if text else ""


def mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction: str) -> str:
    return f'{mark("begin")}<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>{mark("separate")}'


def field(instruction: str, result: str) -> str:
    return field_start(instruction) + run(result) + mark("end")


def paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p {W}><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def bookmark(number: int, name: str, content: str) -> str:
    return f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>{content}<w:bookmarkEnd w:id="{number}"/>'


def table_xml(table: Table, page: int) -> str:
    """`page` is the width of the text, in twentieths of a point."""
    texts = [[str(entry) for entry in row] for row in table.rows]
    share = columns.share_of_the_page(table)
    widths, last = columns.widths(table, int(page * share)), len(table.heads) - 1

    def cell(column: int, content: str, keep: bool, span: int = 1, heading: bool = False) -> str:
        words = (table.heads[column].words or table.heads[column] == MARKS_HEAD) and span == 1
        width = sum(widths[column : column + span])
        properties = f'<w:tcW w:w="{width}" w:type="dxa"/>'
        if span > 1:
            properties += f'<w:gridSpan w:val="{span}"/>'
        if heading:
            properties += '<w:vAlign w:val="bottom"/>'
        kept = "<w:keepNext/>" if keep else ""
        style = "TableText" if words else "TableFigure"
        return f'<w:tc><w:tcPr>{properties}</w:tcPr><w:p><w:pPr><w:pStyle w:val="{style}"/>{kept}</w:pPr>{content}</w:p></w:tc>'

    def row(cells: list[str], heading: bool = False) -> str:
        repeated = "<w:tblHeader/>" if heading else ""
        return f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{''.join(cells)}</w:tr>"

    heads = [
        run("" if h == MARKS_HEAD else h.text, True)
        + (f"<w:r><w:br/></w:r>{run(h.meaning)}" if h.meaning else "")
        for h in table.heads
    ]
    rows = [row([cell(i, head, True, heading=True) for i, head in enumerate(heads)], heading=True)]
    short = len(texts) + len(table.lines) <= KEPT_TOGETHER
    for n, entries in enumerate(texts, 1):
        keep = short or n < 3 or n > len(texts) - 2
        rows.append(
            row(
                [
                    cell(i, run(text, table.totalled and n == len(texts)), keep)
                    for i, text in enumerate(entries)
                ]
            )
        )
    for n, line in enumerate(table.lines):
        keep = short or n >= len(table.lines) - 3
        label, figure = run(line.text, line.strong), run(str(line.cell), line.strong)
        rows.append(row([cell(0, label, keep, last), cell(last, figure, keep)]))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl {W}><w:tblPr><w:tblStyle w:val="{TABLE}"/><w:tblW w:w="{round(5000 * share)}" w:type="pct"/><w:tblLayout w:type="fixed"/>'
        f'<w:tblLook w:val="0420"/><w:tblCaption w:val={quoteattr(str(table.caption)[:250])}/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{"".join(rows)}</w:tbl>'
    )
