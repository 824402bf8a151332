"""Puts the Word document together."""

from io import BytesIO

import docx
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm

from reportgen.base.keys import Key
from reportgen.base.resources import VERSION
from reportgen.report.model import (
    Advice,
    Block,
    Bullets,
    Figure,
    Paragraph,
    Report,
    Subheading,
    Table,
)
from reportgen.write import theme
from reportgen.write.archive import undated
from reportgen.write.logo import Logo
from reportgen.write.word import markup as x
from reportgen.write.word.styles import ADVICE, define_styles

MARGIN = 22  # millimetres


def word_document(report: Report, pngs: list[bytes], logo: Logo | None) -> bytes:
    writer = _Writer(report, dict(zip(report.figures, pngs, strict=True)))
    writer.cover(logo)
    for number, section in enumerate(report.sections):
        heading = x.bookmark(number, f"_Toc{9000 + number}", x.run(section.heading))
        writer.add("Heading 1", heading, "" if number else "<w:pageBreakBefore/>")
        for block in section.blocks:
            writer.block(block)
    writer.document.save(made := BytesIO())
    return undated(made.getvalue())


class _Writer:
    def __init__(self, report: Report, pictures: dict[Figure, bytes]) -> None:
        self.report, self.pictures, self.document = report, pictures, docx.Document()
        define_styles(self.document, theme.legible(report.settings.colour))
        self.ids = {style.name: style.style_id for style in self.document.styles}
        self.end = self.document.element.body[-1]
        self._page()
        # python-docx's blank document has a thumbnail and a second copy of its styles, now stale.
        for relations in (self.document.part.rels, self.document.part.package.rels):
            for key, relation in list(relations.items()):
                if relation.reltype.endswith(("stylesWithEffects", "thumbnail")):
                    del relations[key]
        about = self.document.core_properties
        about.title, about.author, about.last_modified_by = (
            report.full_title[:255],
            report.settings.office,
            "",
        )
        about.created = about.modified = report.made
        about.comments, about.language = f"reportgen report, version {VERSION}", "en-GB"

    def _page(self) -> None:
        page, (width, height) = (
            self.document.sections[0],
            theme.PAPER_MM[self.report.settings.paper],
        )
        page.page_width, page.page_height, self.width = (
            Mm(width),
            Mm(height),
            Mm(width - 2 * MARGIN),
        )
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN)
        page.different_first_page_header_footer = True
        for name, leader in (("Footer", WD_TAB_LEADER.SPACES), ("toc 1", WD_TAB_LEADER.DOTS)):
            self.document.styles[name].paragraph_format.tab_stops.add_tab_stop(
                self.width, WD_TAB_ALIGNMENT.RIGHT, leader
            )
        content = x.run(self.report.footer) + "<w:r><w:tab/></w:r>" + x.field("PAGE", "1")
        empty = page.footer.paragraphs[0]._p
        empty.getparent().replace(empty, parse_xml(x.paragraph(self.ids["Footer"], content)))
        settings = self.document.settings.element
        for zoom in settings.xpath("w:zoom"):
            zoom.set(qn("w:percent"), "100")
        for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")

    def add(self, style: str, content: str, properties: str = "") -> None:
        self.end.addprevious(parse_xml(x.paragraph(self.ids[style], content, properties)))

    def picture(self, png: bytes, width: int, description: Key) -> None:
        shape = (
            self.document.add_paragraph(style="Figure")
            .add_run()
            .add_picture(BytesIO(png), width=width)
        )
        shape._inline.docPr.set("descr", str(description))

    def cover(self, logo: Logo | None) -> None:
        report = self.report
        if logo:
            self.picture(logo.png, Mm(logo.width), report.logo_description)
        self.add("Title", x.run(report.title))
        for line in filter(None, [report.subtitle, report.settings.office]):
            self.add("Subtitle", x.run(line))
        self.add("Draft Mark", x.run(Key("page.draft_mark")))
        self.add("TOC Heading", x.run(Key("page.contents")))
        links = [
            f'<w:hyperlink w:anchor="_Toc{9000 + number}">{x.run(section.heading)}</w:hyperlink>'
            for number, section in enumerate(report.sections)
        ]
        links[0] = x.field_start(r'TOC \o "1-1" \h \z') + links[0]
        links[-1] += x.mark("end")
        for link in links:
            self.add("toc 1", link)
        self.block(Advice(Paragraph((Key("advice.in_word", style=ADVICE),))))

    def caption(self, exhibit: Table | Figure) -> None:
        """Its number is a field, so that Word renumbers when the writers add a table."""
        letter = exhibit.destination.value if isinstance(exhibit, Table) else ""
        sequence = f"Table{letter}" if isinstance(exhibit, Table) else "Figure"
        number = x.field(rf"SEQ {sequence} \* ARABIC", exhibit.number.removeprefix(letter))
        before = x.run(exhibit.name.given(number=letter))
        self.add("Caption", before + number + x.run(f". {exhibit.caption}"))

    def block(self, block: Block) -> None:
        match block:
            case Paragraph():
                self.add(
                    "Body Text",
                    x.run(block.lead and f"{block.lead}. ", bold=True) + x.run(block.text),
                )
            case Subheading():
                self.add("Heading 2", x.run(block.text))
            case Bullets():
                for bullet in block.items:
                    self.add("List Bullet", x.run(bullet.text))
            case Advice():
                lead = x.run(f"{Key('page.note_to_writers')} ", bold=True)
                keep = "<w:keepNext/>" if block.items else ""
                self.add(ADVICE, lead + x.run(block.opening.text), keep)
                for item in block.items:
                    self.add(ADVICE, x.run(item))
            case Table():
                self.caption(block)
                self.end.addprevious(parse_xml(x.table_xml(block, self.width.twips)))
                self.add("Table Note", x.run(" ".join(map(str, block.notes))))
            case Figure():
                self.caption(block)
                self.picture(self.pictures[block], self.width, block.description)
                self.add("Table Note", x.run(" ".join(map(str, block.notes))))
