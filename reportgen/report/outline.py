"""The report's contents, in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import partial
from string import ascii_uppercase

from reportgen.base.findings import Findings
from reportgen.base.keys import Key
from reportgen.calculate.results import Results
from reportgen.read.files.opening import InputFile
from reportgen.report import worksheet
from reportgen.report.facts import Facts
from reportgen.report.lacks import not_calculated
from reportgen.report.model import (
    CHECKS_SHEET,
    CONTENTS_SHEET,
    TRENDS_SHEET,
    WORKSHEET,
    Block,
    Destination,
    Report,
    Section,
    SheetName,
    topic_sheet,
)
from reportgen.report.numbering import Numbering
from reportgen.report.parts import Parts, on_sheet
from reportgen.report.sheets import sheets
from reportgen.report.topics import (
    births,
    breakdowns,
    crude,
    fertility,
    identities,
    long_series,
    marriage,
    methods,
    other_measures,
    quality,
    reproduction,
    summary,
)


def compose(
    results: Results, files: Sequence[InputFile], findings: Findings, made: datetime
) -> Report:
    facts, to_add = Facts(results), not_calculated(results)
    # Each is a section of the draft, unless it yields nothing, and has its sheet in the workbook.
    topics: dict[str, tuple[Callable[[Facts], Parts], SheetName]] = {
        "summary": (summary.write, CONTENTS_SHEET),
        "quality": (
            partial(quality.write, findings=findings.of(), to_add=to_add),
            topic_sheet("quality"),
        ),
        "births": (births.write, topic_sheet("births")),
        "crude": (crude.write, topic_sheet("fertility")),
        "fertility": (fertility.write, topic_sheet("fertility")),
        "reproduction": (reproduction.write, topic_sheet("fertility")),
        "marriage": (marriage.write, topic_sheet("marriage")),
        "other_measures": (other_measures.write, topic_sheet("other_measures")),
        "breakdowns": (breakdowns.write, topic_sheet("births")),
    }
    written = {
        Key("section.topic", case=name): on_sheet(sheet, write(facts))
        for name, (write, sheet) in topics.items()
    }
    outside_the_body = (
        on_sheet(WORKSHEET, worksheet.write(facts)),
        on_sheet(TRENDS_SHEET, long_series.write(facts)),
        on_sheet(CHECKS_SHEET, identities.write(facts)),
    )
    numbering = Numbering([*written.values(), *outside_the_body], facts.settings)

    record = methods.record(facts.settings, files, made)
    body = {title: numbering.body_of(topic) for title, topic in written.items()}
    annexes: dict[Key, Iterable[Block]] = {
        Key("section.further_tables"): numbering.tables_in(Destination.ANNEX),
        Key("section.methods"): methods.write(facts),
        Key("section.definitions"): methods.TERMS,
        Key("section.long_series"): numbering.tables_in(Destination.LONG_SERIES),
        Key("section.record"): record,
    }
    return Report(
        title=facts.settings.title or Key("label.title"),
        period=facts.period.label,
        settings=facts.settings,
        made=made,
        sections=(
            *_sections("section.numbered", range(1, len(body) + 1), body.items()),
            *_sections("section.annex", ascii_uppercase, annexes.items()),
        ),
        sheets=tuple(sheets(numbering.exhibits, facts)),
        left_out=tuple(results.left_out),
        headlines=summary.headlines(facts),
        findings=tuple(findings.of()),
        to_add=tuple(to_add),
        notes=(*methods.for_the_workbook(facts, to_add), *record),
    )


def _sections(
    code: str, numbers: Iterable[object], contents: Iterable[tuple[Key, Iterable[Block]]]
) -> Iterator[Section]:
    filled = [(title, blocks) for title, own in contents if (blocks := tuple(own))]
    for number, (title, blocks) in zip(numbers, filled, strict=False):
        yield Section(Key(code, number=number, title=title), blocks)
