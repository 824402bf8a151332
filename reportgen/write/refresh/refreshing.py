"""One pass over a draft, which makes it agree with a report and keeps all that its writers did."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from docx.document import Document

from reportgen.base.findings import Finding, warning
from reportgen.base.settings import Settings
from reportgen.report.model import Report
from reportgen.story.cells import Cell
from reportgen.write.refresh import charts, fields, tables
from reportgen.write.refresh.comments import Comments
from reportgen.write.refresh.draft import Draft
from reportgen.write.refresh.figures import Figures
from reportgen.write.refresh.passages import Passages, is_unedited
from reportgen.write.refresh.text import Editor
from reportgen.write.refresh.typed import Typed
from reportgen.write.word.building import Builder, Element, enclosing, tag, within
from reportgen.write.word.parts import (
    BULLET,
    FOOTER,
    Drawn,
    Grid,
    Part,
    Passage,
    caption_target,
    parts_of,
)
from reportgen.write.word.record import Record, record_of
from reportgen.write.word.styles import ADVICE


class Refreshed(NamedTuple):
    record: Record
    done: Counter[str]  # how many paragraphs, figures, tables and charts changed, came and went
    findings: list[Finding]  # what needs a person


class Refresher:
    """`figures` is the internal report, which has every figure; `shown` may protect them."""

    def __init__(
        self,
        document: Document,
        record: Record,
        path: Path,
        report: Report,
        figures: Report,
        shown: Callable[[Cell], Cell] = lambda cell: cell,
        is_tracking: bool = True,
    ) -> None:
        self._draft = draft = Draft(document, record)
        self._report, self._before, self._path = report, record, path
        self._builder = Builder(document, report.made, with_links=True)
        self._editor = Editor(self._builder.ids, report.made, is_tracking)
        self._quiet = replace(self._editor, is_tracking=False)
        gone = [
            name
            for name in (*record.tables, *record.charts)
            if self._is_deleted(name) and not self._has_a_caption(name)
        ]
        self._parts = {own.name: own for own in parts_of(report, gone)}
        self._now = record_of(report, [*self._parts.values()])
        self._comments, self._typed = (
            Comments(draft, path, self._editor),
            Typed(draft, record.typed),
        )
        passages = (own for own in self._parts.values() if isinstance(own, Passage))
        told = {claim.shape for own in passages for claim, _ in own.sentences}
        current = Figures(figures, record.period, shown)
        self._passages = Passages(draft, current, self._comments, self._typed, told)
        self._done = self._passages.done

    def _is_deleted(self, name: str) -> bool:
        """By the writers."""
        before = self._before
        return name in before and name not in self._draft.found and name not in before.withdrawn

    def _has_a_caption(self, name: str) -> bool:
        place = self._draft.marked(caption_target(name))
        return bool(place and place[1] < place[2])

    def run(self) -> Refreshed:
        draft, before = self._draft, self._before
        self._add_the_new()
        for name in before.passages:
            self._passage(name)
        for name in before.tables:
            self._table(name)
        for name in before.charts:
            self._chart(name)
        charts.drop_unused(self._builder)
        self._builder.localise_strong()
        draft.reread()
        if self._done["exhibits"] or self._report.is_public:
            fields.renumber(draft, self._editor)
        fields.update_references(draft, self._comments, self._editor)
        self._typed.comment(self._comments)
        self._now.typed = self._typed.queried
        findings = [*self._other_settings(), *self._comments.findings]
        if not fields.update_contents(draft, self._builder, self._editor):
            findings.append(warning("old-contents", self._path))
        if self._editor.is_tracking:
            self._comments.write()
        if (about := draft.document.core_properties).title == before.title:
            about.title = self._now.title
        return Refreshed(self._now, self._done, [*dict.fromkeys(findings)])

    def _other_settings(self) -> list[Finding]:
        then, now = self._before.settings, self._now.settings
        changes = [
            (name, then.get(name, ""), now.get(name, ""))
            for name in then | now
            if then.get(name) != now.get(name) and (name in then or not _is_a_default(name, now))
        ]
        return [warning("other-settings", self._path, changes=changes)] if changes else []

    def _withdraw(self, name: str, block: Element) -> None:
        self._done["removed"] += tag(block) != "p" or self._draft.style(block) != ADVICE.lower()
        self._editor.delete_block(block)
        self._now.withdrawn.append(name)

    def _passage(self, name: str) -> None:
        before, fresh = self._before.passages[name], self._parts.get(name)
        fresh = fresh if isinstance(fresh, Passage) else None
        if name in self._before.withdrawn and name not in self._draft.found:
            return
        self._passages.note_changes(before, fresh)
        paragraph = self._draft.found.get(name)
        text = None if paragraph is None else self._draft.text(paragraph)
        editor = self._quiet if fresh and fresh.style == FOOTER else self._editor
        is_plain = text and is_unedited(text, before)
        is_stranded = name in self._before.of_exhibits
        if text and is_plain and fresh and (fresh.spans or is_stranded):
            now = self._passages.rewrite(text, before, fresh, editor)
        elif text and (is_plain or (is_stranded and not fresh)):
            self._withdraw(name, paragraph)
            now = before
        else:
            now = self._passages.keep(name, text, before, fresh, editor)
        self._now.passages[name] = now
        self._now.of_exhibits += [name] * (is_stranded and not fresh)

    def _table(self, name: str) -> None:
        before, fresh = self._before.tables[name], self._parts.get(name)
        fresh = fresh if isinstance(fresh, Grid) else None
        if name in self._before.withdrawn and name not in self._draft.found:
            return
        tables.note_changes(before, fresh, self._typed)
        self._now.tables.setdefault(name, before)
        if name in self._draft.found and fresh:
            table = tables.TableRefresher(self._draft, name, before, self._editor)
            table.refresh(fresh, self._comments, self._typed)
            self._done["tables"] += table.has_changed
        elif name in self._draft.found:
            self._withdraw(name, self._draft.found[name])
            self._done["exhibits"] += 1

    def _chart(self, name: str) -> None:
        before, fresh, run = (
            self._before.charts[name],
            self._parts.get(name),
            self._draft.found.get(name),
        )
        if name in self._before.withdrawn and run is None:
            return
        now = self._now.charts.setdefault(name, before)
        if run is not None and not isinstance(fresh, Drawn):
            self._withdraw(name, enclosing(run, "w:p"))
            self._done["exhibits"] += 1
        elif run is not None and isinstance(fresh, Drawn):
            charts.describe(run, before, fresh.plot)
            if now.digest != before.digest or self._report.is_public:
                charts.redraw(run, before, fresh.plot, self._builder)
                self._done["charts"] += 1

    def _add_the_new(self) -> None:
        """Each goes after the part before it, unless the writers deleted all the rest of its section."""
        draft, members = self._draft, dict[str, list[str]]()
        for part in (own for own in self._parts.values() if own.name in self._before):
            for group in part.groups:
                members.setdefault(group, []).append(part.name)
        deleted = {group for group, own in members.items() if all(map(self._is_deleted, own))}
        ours = {_block_of(own) for own in draft.found.values()}
        last = None
        for part in self._parts.values():
            if part.name in draft.found:
                is_in_the_body = enclosing(draft.found[part.name], "w:body") is not None
                last = _block_of(draft.found[part.name]) if is_in_the_body else last
            elif not self._is_deleted(part.name) and deleted.isdisjoint(part.groups):
                if not isinstance(part, Passage) or (part.spans or part.is_of_an_exhibit):
                    last = self._add(part, last if last is None else self._end_of(last, part, ours))
                    ours.add(last)
                else:
                    self._now.withdrawn.append(part.name)

    def _end_of(self, block: Element, new: Part, ours: set[Element]) -> Element:
        """What the writers added after a part stays with it."""
        if isinstance(new, Passage) and new.style in (BULLET, ADVICE) or not _opens(new):
            return block
        for following in block.itersiblings():
            style = self._draft.style(following) if tag(following) == "p" else ""
            if (
                following in ours
                or tag(following) == "sectPr"
                or style.startswith(("heading", "toc"))
            ):
                break
            block = following
        return block

    def _add(self, part: Part, after: Element | None) -> Element:
        made = self._builder.element(part)
        self._draft.body.insert(0, made) if after is None else after.addnext(made)
        self._editor.insert_block(made)
        for paragraph in within(made, "w:p"):
            self._typed.pass_over(self._draft.text(paragraph))
        self._done["added"] += ADVICE not in part.groups
        self._done["exhibits"] += not isinstance(part, Passage)
        return made


def _opens(part: Part) -> bool:
    """Whether it is no later part of a table or figure, which must follow its caption."""
    return isinstance(part, Passage) and (not part.is_of_an_exhibit or bool(part.target))


def _block_of(element: Element) -> Element:
    """The paragraph or table of the body that holds it."""
    held = [element, *element.iterancestors()]
    return next(
        (own for own, parent in zip(held, held[1:], strict=False) if tag(parent) == "body"), element
    )


def _is_a_default(name: str, settings: dict[str, str]) -> bool:
    """A setting that a later release added is no change."""
    return dict(Settings().described()).get(name) == settings[name]
