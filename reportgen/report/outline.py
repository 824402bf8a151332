"""The report's contents, in order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime
from functools import partial
from string import ascii_uppercase

from reportgen.base.findings import Findings
from reportgen.base.keys import Key
from reportgen.calculate.results import Results
from reportgen.read.files.opening import InputFile
from reportgen.report.facts import Facts
from reportgen.report.lacks import not_calculated
from reportgen.report.model import (
    CHECKS_SHEET,
    Block,
    Destination,
    Report,
    Section,
    SheetName,
    SheetRole,
)
from reportgen.report.numbering import Numbering
from reportgen.report.parts import Parts, on_sheet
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

_TRENDS_SHEET = SheetName(Key("sheet.trends"), SheetRole.TRENDS)


def compose(
    results: Results, files: Sequence[InputFile], findings: Findings, made: datetime
) -> Report:
    facts, to_add = Facts(results), not_calculated(results)
    # Each is a section of the draft and a sheet of the workbook, unless it yields nothing.
    topics: dict[str, Callable[[Facts], Parts]] = {
        "summary": summary.write,
        "quality": partial(quality.write, findings=findings.of(), to_add=to_add),
        "births": births.write,
        "crude": crude.write,
        "fertility": fertility.write,
        "reproduction": reproduction.write,
        "marriage": marriage.write,
        "other_measures": other_measures.write,
        "breakdowns": breakdowns.write,
    }
    written = {
        Key("section.topic", case=name): on_sheet(
            SheetName(Key("sheet.topic", case=name)), write(facts)
        )
        for name, write in topics.items()
    }
    trends = on_sheet(_TRENDS_SHEET, long_series.write(facts))
    checks = on_sheet(CHECKS_SHEET, identities.write(facts))
    numbering = Numbering([*written.values(), trends, checks], facts.settings)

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
        exhibits=numbering.exhibits,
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
