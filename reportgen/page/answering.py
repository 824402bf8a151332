"""Answers on the page: as a form sends them, and as they are listed to be undone."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby, product

from reportgen.base.findings import Choice, LabelRow, refusal
from reportgen.base.labels import tidy
from reportgen.base.messages import sentence
from reportgen.base.settings import setting_named
from reportgen.page.folder import Folder
from reportgen.page.session import Button, Notice
from reportgen.page.words import page_words
from reportgen.read.files.opening import KEPT
from reportgen.read.glossary import column_key
from reportgen.report.reading import TableReading
from reportgen.write.answers import Answers, keep, kept


def as_sent(answers: Choice | Answers) -> str:
    return json.dumps([answers.labels, answers.settings])


def from_sent(text: str) -> Answers:
    labels, settings = json.loads(text or "[[], []]")
    return Answers(
        tuple(LabelRow(*map(str, row)) for row in labels),
        tuple((str(name), str(value)) for name, value in settings),
    )


def typed(*cells: str) -> Answers:
    row = LabelRow(*map(tidy, cells))
    if not row.is_complete:
        raise refusal("incomplete-label")
    return Answers((row,))


def kept_in(folder: Folder) -> Answers:
    for name in KEPT:
        folder.inside(folder.path / name)
    return kept(folder.path)


def answer(folder: Folder, given: Answers, withdrawn: Answers) -> Notice:
    """Its button brings back what was there before, and not only the question."""
    before = kept_in(folder)
    keep(given, folder.path, withdrawn)
    after = kept_in(folder)
    added, gone = after.less(before), before.less(after)
    if not any((*added, *gone)):
        return Notice([sentence("page-unchanged")])
    texts = [text for text, _ in listed(added if any(added) else gone)]
    line = sentence("page-kept" if any(added) else "page-withdrawn", texts=texts)
    undo = {"given": as_sent(gone), "withdrawn": as_sent(added)}
    return Notice([line], button=Button(sentence("page-undo"), "answer", undo))


def given_elsewhere(
    tables: Sequence[TableReading], answers: Answers
) -> Iterator[tuple[str, Answers]]:
    """For a register that has no answers: those for one of another name, with the same headings."""
    headings: dict[str, set[str]] = {}
    for own in (decision for table in tables for decision in table.decisions if decision.scope):
        headings.setdefault(own.scope, set()).add(column_key(own.texts[0]))
    about_columns = [row for row in answers.labels if row.column and row.table]
    scopes = dict.fromkeys(row.table for row in about_columns)
    for scope, other in product([own for own in headings if own not in scopes], scopes):
        rows = [row for row in about_columns if row.table == other]
        if all(column_key(row.column) in headings[scope] for row in rows):
            text = sentence(
                "page-same-answers", table=other.partition("!")[0], new=scope.partition("!")[0]
            )
            yield text, Answers(tuple(row._replace(table=scope) for row in rows))


def listed(answers: Answers) -> Iterator[tuple[str, Answers]]:
    """In words. The meanings of one column's codes are one answer."""

    def subject(row: LabelRow) -> tuple[str, str, bool]:
        return row.column, row.table, bool(row.label)

    for _, group in groupby(sorted(answers.labels, key=subject), subject):
        rows = tuple(group)
        yield sentence("page-answer", rows=rows, first=rows[0]), Answers(rows)
    controls = {
        setting_named(name): words
        for group in page_words()["settings"]
        for name, words in group["controls"].items()
    }
    for name, value in answers.settings:
        words = controls.get(setting_named(name), {})
        shown = words.get("options", {}).get(value, value)
        text = sentence("page-setting", name=words.get("label", name), value=shown)
        yield text, Answers(settings=((name, value),))
