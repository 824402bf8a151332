"""What each of the page's forms does. Each returns its notice, or refuses with findings."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from flask import request

from reportgen.api import FORMATS
from reportgen.base.findings import Finding, InputError, reasons, refusal
from reportgen.base.messages import sentence
from reportgen.base.resources import EXAMPLE
from reportgen.job import Job
from reportgen.page import answering, fields, settings
from reportgen.page.folder import DRAFT, Folder
from reportgen.page.session import Button, Notice, Session
from reportgen.read.files.opening import ENDINGS, KEPT
from reportgen.write import saving
from reportgen.write.answers import NONE
from reportgen.write.drawing import Drawing
from reportgen.write.refresh.draft import open_draft

_TO_REVIEW = ("bare-codes", "small-ages", "writers-words")  # beside the warnings


def add(session: Session) -> Notice:
    folder, added, replaced, faults = session.folder, [], [], list[Finding]()
    example = folder.example()
    for file in (own for own in request.files.getlist("files") if own.filename):
        try:
            path, data = folder.place_for(file.filename or ""), file.read()
            if path.suffix.lower() == DRAFT:
                open_draft(Path(path.name), data)  # refuses a document that is no draft
            replaced += [path.name] if folder.add(path, data) else []
            added.append(path)
        except InputError as refused:
            faults += reasons(refused)
    if not added and not faults:
        raise refusal("no-file-chosen")
    drafts = [own.name for own in added if own.suffix.lower() == DRAFT]
    others = [own.name for own in added if own.name not in drafts]
    lines = [sentence("page-added", names=others)] if others else []
    lines += [sentence("page-draft-added", names=drafts)] if drafts else []
    lines += [sentence("page-replaced", names=replaced)] if replaced else []
    # Its fictional births would be reported with the office's own.
    counts = [own for own in added if own.suffix.lower() in ENDINGS and own.name not in KEPT]
    if example and counts and example not in added:
        try:
            folder.remove(example)
            lines.append(sentence("page-example-removed"))
        except InputError as refused:  # Excel may have it open
            faults += reasons(refused)
    return Notice(lines, faults)


def example(session: Session) -> Notice:
    folder = session.folder
    if folder.inputs():
        raise refusal("example-among-inputs")
    folder.add(folder.path / EXAMPLE.name, EXAMPLE.read_bytes())
    return Notice([sentence("page-example")])


def remove(session: Session) -> Notice:
    folder = session.folder
    path = folder.remove(folder.named(request.form["file"], [*folder.files(), *folder.drafts()]))
    undo = Button(sentence("page-undo"), "put_back", {"file": folder.name_of(path)})
    return Notice([sentence("page-removed", name=path.name)], button=undo)


def put_back(session: Session) -> Notice:
    path = session.folder.named(request.form["file"], session.folder.removed())
    replaced = [sentence("page-replaced", names=[path.name])] * session.folder.put_back(path)
    return Notice([sentence("page-put-back", name=path.name), *replaced])


def answer(session: Session) -> Notice:
    sent = (answering.from_sent(request.form.get(own, "")) for own in ("given", "withdrawn"))
    return answering.answer(session.folder, *sent)


def meanings(session: Session) -> Notice:
    # A box that is not ticked sends nothing, so an empty value goes before each.
    sent = [(name, own[-1]) for name, own in request.form.lists() if name.startswith("[")]
    kept = answering.kept_in(session.folder).labels
    return answering.answer(session.folder, *fields.changes(sent, kept))


def label(session: Session) -> Notice:
    row = answering.typed(*(request.form[own] for own in ("column", "label", "means", "table")))
    return answering.answer(session.folder, row, NONE)


def change_settings(session: Session) -> Notice:
    folder, form = session.folder, request.form
    changes = settings.changes(form, answering.kept_in(folder))
    if not settings.has_a_new_life_expectancy(form):
        return answering.answer(folder, *changes)
    path, table = folder.path / settings.LIFE_EXPECTANCY, settings.life_expectancy_table(form)
    if table:
        folder.add(path, table)
    elif path.exists():
        folder.remove(path)
    line = sentence("page-expectancy", name=path.name, is_given=bool(table))
    if changes == (NONE, NONE):
        return Notice([line])
    answered = answering.answer(folder, *changes)
    return replace(answered, lines=[*answered.lines, line])


def build(session: Session) -> Notice:
    def work(job: Job) -> Notice:
        with Drawing(FORMATS) as drawing:
            paths = job.write(
                session.folder.inside(session.folder.outputs), FORMATS, False, drawing
            )
        return Notice([_written(session.folder, paths)])

    return _writing(session, "build", work)


def refresh(session: Session) -> Notice:
    def work(job: Job) -> Notice:
        draft = session.folder.named(request.form["draft"], session.folder.drafts())
        path, account = job.refresh(draft, None, False)
        line = sentence("page-refreshed", name=path.name)
        return Notice([line], account.findings, details=account.changes(job.report.period))

    return _writing(session, "refresh", work)


def publish(session: Session) -> Notice:
    folder = session.folder

    def work(job: Job) -> Notice:
        name, reviewed = request.form.get("draft"), request.form.get("reviewed")
        draft = folder.named(name, folder.drafts()) if name else None
        # What was read holds only for the files and the answers of that moment.
        now = f"{job.origin} {draft and draft.stat().st_mtime_ns}"
        if reviewed != now and (doubts := _to_review(job, draft)):
            text = sentence("page-reviewed", count=len(doubts))
            button = Button(text, "publish", {**request.form, "reviewed": now})
            line = sentence("page-review", count=len(doubts), again=bool(reviewed))
            return Notice([line], doubts, button, is_done=False)
        earlier = {own: own.read_bytes() for own in folder.reports(folder.public)}
        with Drawing(FORMATS) as drawing:
            paths = job.publish(folder.inside(folder.public), FORMATS, draft, False, drawing)
        lines = [_written(folder, paths)]
        if replaced := {own: data for own, data in earlier.items() if own.stem == paths[0].stem}:
            kept = folder.name_of(folder.keep_edition(replaced))
            lines.append(sentence("page-edition-kept", folder=kept))
        if saving.origin_of(folder.outputs / paths[0].name) != job.origin:
            lines.append(sentence("page-build-again"))
        return Notice(lines)

    return _writing(session, "publish", work)


def _to_review(job: Job, draft: Path | None) -> list[Finding]:
    """Whatever a reader could be misled by. What only publishing finds comes first, and then choices."""
    before = job.findings.of()
    job.rehearse(draft)
    found = [own for own in job.findings.of() if own.level == "warning" or own.code in _TO_REVIEW]
    return sorted(found, key=lambda own: (own in before, not own.choices))


def _written(folder: Folder, paths: list[Path]) -> str:
    return sentence("page-written", count=len(paths), folder=folder.name_of(paths[0].parent))


def _writing(session: Session, action: str, work: Callable[[Job], Notice]) -> Notice:
    """There is no --force here: a file that someone has changed is moved, and only when they agree."""
    job, moved = session.job(), []
    job.examine()
    job.findings.stop_on_errors()
    known = job.findings.of()
    try:
        done = work(job)
    except InputError as refused:
        edited = [own for own in reasons(refused) if own.code == "output-exists"]
        if not edited:
            raise
        if "make_way" not in request.form:
            again = Button(sentence("page-make-way"), action, {**request.form, "make_way": "yes"})
            return Notice(findings=reasons(refused), button=again)
        for path in (Path(place.file) for own in edited for place in own.places):
            target = session.folder.name_of(session.folder.make_way(path))
            moved.append(sentence("page-moved", name=path.name, target=target))
        done = work(job)
    found = [own for own in job.findings.of() if own not in known] if done.is_done else []
    return replace(done, lines=[*done.lines, *moved], findings=[*done.findings, *found])


ACTIONS: dict[str, Callable[[Session], Notice]] = {
    own.__name__: own
    for own in (
        *(add, example, remove, put_back),
        *(answer, meanings, label, change_settings),
        *(build, refresh, publish),
    )
}
