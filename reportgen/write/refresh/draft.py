"""Opens a writers' document, and finds in it each part that was once written there."""

import zipfile
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from io import BytesIO
from pathlib import Path

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn

from reportgen.base import limits
from reportgen.base.findings import InputError, refusal
from reportgen.write.refresh.text import Editor, Text
from reportgen.write.word.building import Element, enclosing, remove, tag, within
from reportgen.write.word.record import Record, Tabled, Written, stored

PREFIX = "_rg"  # of the bookmarks that are links
_MARGINS = (RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER)
_LOOKS = (  # of a run, in the schema's order
    *("rStyle", "rFonts", "b", "bCs", "i", "iCs", "caps", "smallCaps", "strike", "dstrike"),
    *("outline", "shadow", "emboss", "imprint", "noProof", "snapToGrid", "vanish", "webHidden"),
    *("color", "spacing", "w", "kern", "position", "sz", "szCs", "highlight", "u", "effect"),
    *("bdr", "shd", "fitText", "vertAlign", "rtl", "cs", "em", "lang"),
)
_ALIKE, _TELLING = (
    0.5,
    6,
)  # the share of its words that a retyped paragraph keeps, of at least so many


def open_draft(path: Path, data: bytes | None = None) -> tuple[Document, Record]:
    """`data` are for a file that is not there yet."""
    try:
        with zipfile.ZipFile(path if data is None else BytesIO(data)) as archive:
            if sum(own.file_size for own in archive.infolist()) > limits.DRAFT_BYTES:
                raise refusal("heavy-draft", path, megabytes=limits.DRAFT_BYTES // 10**6)
        document = docx.Document(BytesIO(data or path.read_bytes()))
        record = stored(document)
    except InputError:
        raise
    except OSError as fault:
        raise refusal("unopenable", path, reason=fault.strerror) from None
    except Exception:  # noqa: BLE001 - a damaged file can fail in any way
        raise refusal("not-a-draft", path) from None
    names = document.element.xpath("//w:bookmarkStart/@w:name")
    if not record or not any(name.startswith(PREFIX) for name in names):
        raise refusal("no-links", path)
    _mend(document.element)
    return document, record


def _mend(root: Element) -> None:
    """LibreOffice writes these against the schema, and Word may then offer to repair the file."""
    for switch in within(root, "w:cantSplit", "w:tblHeader"):
        if own := {"true": "on", "false": "off"}.get(switch.get(qn("w:val"))):
            switch.set(qn("w:val"), own)
    for look in within(root, "w:rPr"):
        once = {own.tag: own for own in look}.values()
        if all(tag(own) in _LOOKS for own in once):
            look[:] = sorted(once, key=lambda own: _LOOKS.index(tag(own)))


def related(document: Document, *kinds: str) -> list[Element]:
    """The roots of its parts of these kinds. Only those that python-docx knows can be edited."""
    parts = [own.target_part for own in document.part.rels.values() if own.reltype in kinds]
    return [own.element if hasattr(own, "element") else parse_xml(own.blob) for own in parts]


def stories(document: Document) -> list[Element]:
    """The body, the headers and the footers."""
    return [document.element.body, *related(document, *_MARGINS)]


def rows_of(table: Element) -> list[Element]:
    rows = (own for own in within(table, "w:tr") if enclosing(own, "w:tbl") is table)
    return [own for own in rows if not own.xpath("w:trPr/w:del")]


class Draft:
    def __init__(self, document: Document, record: Record) -> None:
        self.document, self.record, self.body = document, record, document.element.body
        self._texts = {own: Text(own) for root in stories(document) for own in within(root, "w:p")}
        self._styles = {style.style_id: style.name or "" for style in document.styles}
        self.reread()
        self.found: dict[str, Element] = {}
        self._find_tables()
        self._find_charts()
        self._find_passages()

    def reread(self) -> None:
        """After parts have been put in or taken out."""
        for text in self._texts.values():
            text.reread()
        self.bookmarks: dict[str, tuple[Element, Element | None]] = {}
        for root in stories(self.document):
            ends = {own.get(qn("w:id")): own for own in within(root, "w:bookmarkEnd")}
            for own in within(root, "w:bookmarkStart"):
                self.bookmarks.setdefault(
                    own.get(qn("w:name")), (own, ends.get(own.get(qn("w:id"))))
                )

    def text(self, paragraph: Element) -> Text:
        if paragraph not in self._texts:
            self._texts[paragraph] = Text(paragraph)
        return self._texts[paragraph]

    def paragraphs(self) -> list[Text]:
        """Those of the body, as it is now."""
        return [self.text(own) for own in within(self.body, "w:p")]

    def style(self, paragraph: Element) -> str:
        """Its name in lower case, which is the same in every language of Word."""
        return self._styles.get(paragraph.style, "").lower()

    def _holding(self, mark: Element | None) -> Element | None:
        """The paragraph that a bookmark's end is in or, if it lies between two, that it is beside."""
        if mark is None or (paragraph := enclosing(mark, "w:p")) is not None:
            return None if mark is None else paragraph
        beside = mark.itersiblings(preceding=tag(mark) == "bookmarkEnd")
        return next((own for each in beside for own in within(each, "w:p")), None)

    def marked(self, name: str) -> tuple[Text, int, int] | None:
        """Where a bookmark starts, as far as the end of that paragraph."""
        first, last = self.bookmarks.get(name, (None, None))
        if (paragraph := self._holding(first)) is None:
            return None
        return self.text(paragraph), *self.text(paragraph).between(first, last)

    def unmark(self, name: str) -> None:
        remove(*(own for own in self.bookmarks.pop(name, ()) if own is not None))

    def mark(self, name: str, text: Text, start: int, end: int, editor: Editor) -> None:
        self.unmark(name)
        number = {qn("w:id"): str(next(editor.ids))}
        first = OxmlElement("w:bookmarkStart", number | {qn("w:name"): name})
        text.enclose(start, end, first, last := OxmlElement("w:bookmarkEnd", number), editor)
        self.bookmarks[name] = first, last

    def _find_tables(self) -> None:
        tables = [own for own in within(self.body, "w:tbl") if rows_of(own)]
        for name in self.record.tables:
            if (own := self.marked(name)) and (
                table := enclosing(own[0].paragraph, "w:tbl")
            ) in tables:
                self.found[name] = table
        for name, tabled in self.record.tables.items():
            free = (own for own in tables if own not in self.found.values())
            for table in () if name in self.found else free:
                if self._is_much_as(table, tabled):
                    self.found[name] = table
                    break

    def _is_much_as(self, table: Element, tabled: Tabled) -> bool:
        def texts(row: Element) -> list[str]:
            return [own for each in within(row, "w:p") if (own := str(self.text(each)))]

        now = [*map(texts, rows_of(table))]
        return 2 * sum([*filter(None, own)] in now for own in tabled.rows.values()) > len(
            tabled.rows
        )

    def _find_charts(self) -> None:
        """Each as the run that shows it. A chart that is cut and pasted leaves its bookmark behind."""
        runs = [enclosing(own, "w:r") for own in within(self.body, "c:chart")]
        runs = [own for own in runs if enclosing(own, "w:del", "w:moveFrom") is None]
        for by_bookmark in (False, True):
            for name, charted in self.record.charts.items():
                place = self.marked(name)
                for run in (own for own in runs if own not in self.found.values()):
                    is_there = place and enclosing(run, "w:p") is place[0].paragraph
                    said = [own.get("descr") for own in within(run, "wp:docPr")]
                    if is_there if by_bookmark else charted.description in said:
                        self.found.setdefault(name, run)

    def _find_passages(self) -> None:
        """By the surest sign first: retyping or pasting a paragraph loses its bookmarks."""
        ours = {*self.found.values()}
        free = {
            own: str(text).strip()
            for own, text in self._texts.items()
            if enclosing(own, "w:tbl") not in ours and not self.style(own).startswith("toc")
            if not own.xpath("w:pPr/w:rPr/w:del") or str(text)
        }

        def marked(name: str, _: Written) -> Iterator[Element]:
            ends = [own for own in map(self._holding, self.bookmarks.get(name, ())) if own in free]
            place = self.marked(name)
            if place and (place[1] < place[2] or ends[1:] != ends[:1]):
                yield from (own for own in ends if free[own])

        def untouched(name: str, written: Written) -> Iterator[Element]:
            ends = map(self._holding, self.bookmarks.get(name, ()))
            yield from (
                own for own in ends if own in free and free[own] in map(str.strip, written.texts)
            )

        def copied(_: str, written: Written) -> Iterator[Element]:
            yield from (own for own in unclaimed() if free[own] == written.texts[0].strip() != "")

        def with_figures(_: str, written: Written) -> Iterator[Element]:
            places = filter(None, map(self.marked, written.figures))
            yield from (text.paragraph for text, start, end in places if start < end)

        def retyped(_: str, written: Written) -> Iterator[Element]:
            words = written.texts[0].split()
            alike = {
                own: SequenceMatcher(None, words, free[own].split()).ratio()
                for own in (unclaimed() if len(words) >= _TELLING else ())
            }
            yield from sorted((o for o in alike if alike[o] >= _ALIKE), key=lambda o: -alike[o])

        def unclaimed() -> list[Element]:
            taken = {*self.found.values()}
            return [own for own in free if own not in taken]

        signs: list[Callable[[str, Written], Iterator[Element]]]
        signs = [untouched, marked, copied, with_figures, retyped]
        for sign in signs:
            for name, written in self.record.passages.items():
                if name not in self.found and not (
                    name in self.record.withdrawn and sign in signs[2:]
                ):
                    if (own := next(sign(name, written), None)) is not None:
                        self.found[name] = own
