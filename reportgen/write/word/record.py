"""What a draft remembers of how it was written, so that its writers' edits can be told apart.

It is JSON in a custom XML part, which Word and LibreOffice keep. This is its format 1.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any
from xml.sax.saxutils import escape

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part as PackagePart
from docx.oxml import parse_xml

from reportgen.report.model import Report
from reportgen.write import theme
from reportgen.write.plots import Plot
from reportgen.write.word.identity import Link, digest
from reportgen.write.word.parts import Claim, Drawn, Grid, Part, Passage, Span

FORMAT = 1
FIELD_START, FIELD_END = "\ue000", "\ue001"  # in a paragraph's text, round what a field refers to
_NAMESPACE = "urn:reportgen:draft"
_PROPERTIES = (
    '<ds:datastoreItem ds:itemID="{7C1B5E52-3D4A-4F0B-9A57-52E0C1D6A901}" '
    'xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml">'
    f'<ds:schemaRefs><ds:schemaRef ds:uri="{_NAMESPACE}"/></ds:schemaRefs></ds:datastoreItem>'
)
_VARYING = ("year", "previous", "small-counts")  # settings that may differ without a word


@dataclass
class Linked:
    """A figure in the text."""

    link: Link
    texts: list[str]  # the latest first. An earlier one comes back if a change is rejected.


@dataclass
class Doubt:
    """A comment on an edited paragraph that its writers have yet to act on."""

    comment: str
    words: str  # of the paragraph, when the comment was made
    claims: list[Claim]  # those that were then offered in place of its own
    stale: list[str]  # the words of its own that no longer held


@dataclass
class Written:
    """A paragraph."""

    texts: list[str]  # the latest first
    lead: int  # the characters in bold at its start
    figures: dict[str, Linked]  # by bookmark
    claims: list[Claim]
    unlinked: str  # its text without those figures
    doubt: Doubt | None = None


@dataclass
class Tabled:
    columns: list[str]
    rows: dict[str, list[str]]


@dataclass
class Charted:
    digest: str
    description: str
    colours: list[str]


@dataclass
class Record:
    period: str
    title: str
    settings: dict[str, str]
    passages: dict[str, Written] = field(default_factory=dict)
    tables: dict[str, Tabled] = field(default_factory=dict)
    charts: dict[str, Charted] = field(default_factory=dict)
    withdrawn: list[str] = field(default_factory=list)  # taken out by a refresh, not by a writer
    of_exhibits: list[str] = field(default_factory=list)  # captions and notes
    typed: dict[str, list[str]] = field(default_factory=dict)  # each queried, with today's figures

    def __contains__(self, name: str) -> bool:
        return name in self.passages or name in self.tables or name in self.charts

    def add(self, part: Part) -> None:
        if isinstance(part, Passage):
            self.passages[part.name] = written(part)
            self.of_exhibits += [part.name] * part.is_of_an_exhibit
        elif isinstance(part, Grid):
            self.tables[part.name] = Tabled(part.columns, part.rows)
        elif isinstance(part, Drawn):
            self.charts[part.name] = charted(part.plot)


def field_text(instruction: str) -> str:
    """A field's result is left out, since Word changes it unasked."""
    return f"{FIELD_START}{' '.join(instruction.split()[:2])}{FIELD_END}"


def text_of(spans: Iterable[Span]) -> str:
    return "".join(field_text(own.field) if own.field else own.text for own in spans)


def figure_name(passage: Passage, position: int) -> str:
    return f"{passage.name}_{position}"


def written(passage: Passage) -> Written:
    spans = passage.spans
    return Written(
        texts=[text_of(spans)],
        lead=len(text_of(own for own in spans if own.bold)),
        figures={
            figure_name(passage, i): Linked(own.link, [own.text])
            for i, own in enumerate(spans)
            if own.link
        },
        claims=[claim for claim, _ in passage.sentences],
        unlinked=" ".join(own.text for own in spans if not own.link and not own.field),
    )


def charted(plot: Plot) -> Charted:
    shades = (theme.tint(own.colour, strength) for own in plot.traces for strength in (1, 0.5, 0.3))
    colours = [own[1:].upper() for own in shades]
    return Charted(digest(plot), plot.description, colours)


def record_of(report: Report, parts: Sequence[Part]) -> Record:
    settings = {name: own for name, own in report.settings.described() if name not in _VARYING}
    record = Record(report.period, report.full_title[:255], settings)
    for part in parts:
        record.add(part)
    return record


def _holders(document: Document) -> dict[str, Any]:
    return {
        key: own.target_part
        for key, own in document.part.rels.items()
        if own.reltype == RELATIONSHIP_TYPE.CUSTOM_XML and not own.is_external
        if _NAMESPACE in own.target_part.blob[:400].decode(errors="ignore").replace("\0", "")
    }


def store(document: Document, record: Record) -> None:
    for key in _holders(document):
        del document.part.rels[key]
    package = document.part.package
    content = escape(json.dumps(asdict(record), separators=(",", ":")))
    xml = f'<record xmlns="{_NAMESPACE}" format="{FORMAT}">{content}</record>'
    name = package.next_partname("/customXml/item%d.xml")
    part = PackagePart(name, CONTENT_TYPE.XML, xml.encode(), package)
    name = PackURI(name.replace("/item", "/itemProps"))
    about = PackagePart(name, CONTENT_TYPE.OFC_CUSTOM_XML_PROPERTIES, _PROPERTIES.encode(), package)
    part.relate_to(about, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    document.part.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_XML)


def stored(document: Document) -> Record | None:
    """None if it has none, or one of a later format."""
    for part in _holders(document).values():
        if (root := parse_xml(part.blob)).get("format") == str(FORMAT):
            own = json.loads(root.text)
            own["passages"] = {name: _written(**each) for name, each in own["passages"].items()}
            own["tables"] = {name: Tabled(**each) for name, each in own["tables"].items()}
            own["charts"] = {name: Charted(**each) for name, each in own["charts"].items()}
            return Record(**own)
    return None


def _written(figures: dict[str, Any], claims: list[Any], doubt: Any, **rest: Any) -> Written:  # noqa: ANN401
    linked = {
        name: Linked(Link(subject, tuple(periods), is_adjusted), own["texts"])
        for name, own in figures.items()
        for subject, periods, is_adjusted in [own["link"]]
    }
    if doubt:
        doubt = Doubt(**doubt | {"claims": [Claim(*own) for own in doubt["claims"]]})
    return Written(figures=linked, claims=[Claim(*own) for own in claims], doubt=doubt, **rest)
