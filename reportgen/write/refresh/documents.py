"""The two things that are made from a writers' document: the next draft, and the one for the public."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from docx.oxml.ns import qn

from reportgen.base.findings import Finding, InputError, refusal
from reportgen.base.messages import sentence
from reportgen.report.model import Report
from reportgen.story.cells import Cell
from reportgen.write.refresh import clearing
from reportgen.write.refresh.comments import opening_of
from reportgen.write.refresh.draft import Draft, open_draft
from reportgen.write.refresh.refreshing import Refresher
from reportgen.write.refresh.text import Editor, Text
from reportgen.write.word.building import within
from reportgen.write.word.document import saved
from reportgen.write.word.record import store

_UNTRUE = ("stale-claim", "lost-figure", "lost-column")
_CHANGES = ("paragraphs", "figures", "tables", "charts", "added", "removed")


class Account(NamedTuple):
    """What a refresh did."""

    data: bytes
    last_period: str
    done: Counter[str]
    findings: list[Finding]  # what needs a person

    def changes(self, period: str) -> list[str]:
        lines = [
            sentence(f"refreshed-{own}", count=self.done[own]) for own in _CHANGES if self.done[own]
        ]
        if period != self.last_period:
            lines.insert(0, sentence("moved-on", last=self.last_period, now=period))
        return lines or [sentence("unchanged")]


def refreshed(path: Path, report: Report) -> Account:
    document, record = open_draft(path)
    now, done, findings = Refresher(document, record, path, report, report).run()
    store(document, now)
    return Account(saved(document), record.period, done, findings)


def published(
    path: Path, report: Report, public: Report, shown: Callable[[Cell], Cell]
) -> tuple[bytes, list[Finding]]:
    """It is held first against the true figures, and then given those that may be published."""
    document, record = open_draft(path)
    if record.period != report.period:
        raise refusal("other-period", path, then=record.period, now=report.period)
    editor = Editor(count(10**8), report.made, is_tracking=False)
    clearing.without_notes(document, editor)
    if changed := [*dict.fromkeys(clearing.tracked(document))]:
        openings = [*filter(None, (opening_of(Text(own)) for own in changed))]
        raise refusal("still-tracked", path, paragraphs=openings, count=len(changed))
    report = replace(report, for_writers=())
    record, _, first = Refresher(document, record, path, report, report, is_tracking=False).run()
    _stop_on(first, *_UNTRUE)
    record, _, second = Refresher(
        document, record, path, public, report, shown, is_tracking=False
    ).run()
    _stop_on(second, "hidden-figure", "lost-column")
    runs = Draft(document, record).found.values()
    charts = [
        document.part.related_parts[own.get(qn("r:id"))]
        for run in runs
        for own in within(run, "c:chart")
        if run.tag == qn("w:r")
    ]
    clearing.clear(document, public, charts, editor)
    left = [own for own in first if own.code not in ("lost-reference", "old-contents")]
    return saved(document), [*left, *(own for own in second if own.code != "lost-figure")]


def _stop_on(findings: list[Finding], *codes: str) -> None:
    if errors := [replace(own, level="error") for own in findings if own.code in codes]:
        raise InputError(errors)
