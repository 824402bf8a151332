"""Puts the Word document together."""

from collections.abc import Sequence
from io import BytesIO
from itertools import zip_longest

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
    Reference,
    Report,
    Subheading,
    Table,
    Text,
)
from reportgen.write import theme
from reportgen.write.archive import undated
from reportgen.write.logo import Logo
from reportgen.write.plots import plot_of
from reportgen.write.word import markup as x
from reportgen.write.word.charts import chart_run
from reportgen.write.word.styles import ADVICE, define_styles

MARGIN = 22  # millimetres
_NEW_PAGE = "<w:pageBreakBefore/>"


def word_document(report: Report, logo: Logo | None) -> bytes:
    writer = _Writer(report)
    writer.cover(logo)
    for number, section in enumerate(report.sections):
        heading = x.bookmark(number, f"_Toc{9000 + number}", x.run(section.heading))
        writer.add("Heading 1", heading, _NEW_PAGE if report.has_a_cover and not number else "")
        for block, following in zip_longest(section.blocks, section.blocks[1:]):
            writer.block(block, "Annex Text" if section.is_an_annex else "Body Text", following)
    writer.notes()
    writer.document.save(made := BytesIO())
    return undated(made.getvalue())


class _Writer:
    def __init__(self, report: Report) -> None:
        self.report, self.document = report, docx.Document()
        self.accent = theme.legible(report.settings.colour)
        self.exhibits = [own.name for own in report.exhibits]
        define_styles(self.document, self.accent)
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
        for checked in settings.xpath("w:proofState"):  # it would say that the spelling is clean
            settings.remove(checked)
        for zoom in settings.xpath("w:zoom"):
            zoom.set(qn("w:percent"), "100")
        for mode in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
            mode.set(qn("w:val"), "15")

    def add(self, style: str, content: str, properties: str = "") -> None:
        self.end.addprevious(parse_xml(x.paragraph(self.ids[style], content, properties)))

    def cover(self, logo: Logo | None) -> None:
        report = self.report
        if logo:
            run = self.document.add_paragraph(style="Figure").add_run()
            shape = run.add_picture(BytesIO(logo.png), width=Mm(logo.width))
            shape._inline.docPr.set("descr", str(report.logo_description))
        tight = "" if report.has_a_cover else '<w:spacing w:before="0" w:after="0"/>'
        self.add("Title", x.run(report.title), tight)
        for line in filter(None, [report.subtitle, report.settings.office]):
            self.add("Subtitle", x.run(line))
        self.add("Draft Mark", x.run(Key("page.draft_mark")), tight)
        if report.has_contents:
            self.contents(tight)

    def contents(self, spacing: str) -> None:
        self.add("TOC Heading", x.run(Key("page.contents")))
        links = [
            f'<w:hyperlink w:anchor="_Toc{9000 + number}">{x.run(section.heading)}</w:hyperlink>'
            for number, section in enumerate(self.report.sections)
        ]
        links[0] = x.field_start(r'TOC \o "1-1" \h \z') + links[0]
        links[-1] += x.mark("end")
        for link in links:
            self.add("toc 1", link, spacing)

    def notes(self) -> None:
        """On a page of their own, and all in one style."""
        if not self.report.for_writers:
            return
        self.add(ADVICE, x.run(Key("advice.heading"), bold=True), _NEW_PAGE)
        for advice in (*self.report.for_writers, Advice(Key("advice.in_word"))):
            self.add(ADVICE, x.run(advice.opening, bold=bool(advice.items)))
            for item in advice.items:
                self.add(ADVICE, x.run(f"• {item}"))

    def caption(self, exhibit: Table | Figure, title: Text) -> None:
        """Its number is a field, so that Word renumbers when the writers add a table."""
        letter = exhibit.destination.value
        sequence = f"Table{letter}" if isinstance(exhibit, Table) else "Figure"
        number = x.field(rf"SEQ {sequence} \* ARABIC", exhibit.number.removeprefix(letter))
        before, after = str(exhibit.name.given(number=f"{letter}\0")).split("\0")
        name = x.run(before) + number + x.run(after)
        place = 1000 + self.exhibits.index(exhibit.name)
        self.add(
            "Caption", x.bookmark(place, self._bookmark(exhibit.name), name) + x.run(f". {title}")
        )

    def _bookmark(self, name: Key) -> str:
        return f"_Ref{900_000 + self.exhibits.index(name)}"

    def sentences(self, sentences: Sequence[Key]) -> str:
        """Runs, with a field for each table or figure that is named."""
        fields: list[str] = []

        def held(value: object) -> object:
            if not isinstance(value, Reference):
                return value
            fields.append(x.field(rf"REF {self._bookmark(value.name)} \h", str(value)))
            return f"\0{len(fields) - 1}\0"

        pieces = " ".join(str(own.changed(held)) for own in sentences).split("\0")
        return "".join(fields[int(own)] if i % 2 else x.run(own) for i, own in enumerate(pieces))

    def block(self, block: Block, style: str, following: Block | None) -> None:
        match block:
            case Paragraph():
                lead = x.run(block.lead and f"{block.lead}. ", bold=True)
                leads_in = block.is_brief and isinstance(following, Table | Figure)
                self.add(style, lead + self.sentences(block.sentences), "<w:keepNext/>" * leads_in)
            case Subheading():
                self.add("Heading 2", x.run(block.text))
            case Bullets():
                for first, *rest in (item.sentences for item in block.items):
                    lead = x.run(f"{first} " if rest else first, bold=block.are_led)
                    self.add("List Bullet", lead + self.sentences(rest))
            case Table():
                self.caption(block, block.caption)
                self.end.addprevious(parse_xml(x.table_xml(block, self.width.twips)))
                self.add("Table Note", self.sentences(block.notes))
            case Figure():
                self.caption(block, block.message)
                self.add("Figure Subtitle", x.run(block.caption))
                plot, number = plot_of(block, self.accent), int(block.number)
                chart = chart_run(self.document.part, plot, number, self.width, self.report.made)
                self.add("Figure", chart)
                self.add("Table Note", self.sentences(block.notes))
