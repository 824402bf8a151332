"""What each of the page's forms does. Each returns its notice, or refuses with findings."""

from collections.abc import Callable
from pathlib import Path

from flask import request

from reportgen.api import FORMATS
from reportgen.base.findings import Finding, InputError, reasons, refusal
from reportgen.base.messages import sentence
from reportgen.base.resources import EXAMPLE
from reportgen.job import Job
from reportgen.page import answering, fields, settings
from reportgen.page.session import Button, Notice, Session
from reportgen.read.files.opening import ENDINGS, KEPT
from reportgen.write.answers import NONE
from reportgen.write.drawing import Drawing


def add(session: Session) -> Notice:
    folder, added, replaced, faults = session.folder, [], [], list[Finding]()
    example = folder.example()
    for file in (own for own in request.files.getlist("files") if own.filename):
        try:
            path = folder.place_for(file.filename or "")
            replaced += [path.name] if folder.add(path, file.read()) else []
            added.append(path)
        except InputError as refused:
            faults += reasons(refused)
    if not added and not faults:
        raise refusal("no-file-chosen")
    lines = [sentence("page-added", names=[own.name for own in added])] if added else []
    lines += [sentence("page-replaced", names=replaced)] if replaced else []
    # Its fictional births would be reported with the office's own.
    counts = [own for own in added if own.suffix.lower() in ENDINGS and own.name not in KEPT]
    if example and counts and example not in added:
        folder.remove(example)
        lines.append(sentence("page-example-removed"))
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
    kept = answering.kept_in(session.folder)
    return answering.answer(session.folder, *settings.changes(request.form, kept))


def life_expectancy(session: Session) -> Notice:
    folder = session.folder
    table = settings.life_expectancy_table(request.form["years"], request.form["year"])
    folder.add(folder.path / settings.LIFE_EXPECTANCY, table)
    undo = Button(sentence("page-take-out"), "remove", {"file": settings.LIFE_EXPECTANCY})
    return Notice([sentence("page-expectancy", name=settings.LIFE_EXPECTANCY)], button=undo)


def build(session: Session) -> Notice:
    def work(job: Job) -> Notice:
        with Drawing(FORMATS) as drawing:
            paths = job.write(
                session.folder.inside(session.folder.outputs), FORMATS, False, drawing
            )
        return _written(session, paths)

    return _writing(session, "build", work)


def refresh(session: Session) -> Notice:
    def work(job: Job) -> Notice:
        draft = session.folder.named(request.form["draft"], session.folder.drafts())
        path, account = job.refresh(draft, None, False)
        lines = [sentence("page-refreshed", name=path.name), *account.changes(job.report.period)]
        return Notice(lines, account.findings)

    return _writing(session, "refresh", work)


def publish(session: Session) -> Notice:
    def work(job: Job) -> Notice:
        folder, name = session.folder, request.form.get("draft")
        draft = folder.named(name, folder.drafts()) if name else None
        with Drawing(FORMATS) as drawing:
            paths = job.publish(folder.inside(folder.public), FORMATS, draft, False, drawing)
        return _written(session, paths)

    return _writing(session, "publish", work)


def _written(session: Session, paths: list[Path]) -> Notice:
    folder = session.folder.name_of(paths[0].parent)
    return Notice([sentence("page-written", count=len(paths), folder=folder)])


def _writing(session: Session, action: str, work: Callable[[Job], Notice]) -> Notice:
    """There is no --force here: a file that someone has changed is moved, and only when they agree."""
    job, moved = session.job(), []
    job.examine()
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
    found = [own for own in job.findings.of() if own not in known]
    return Notice([*done.lines, *moved], [*done.findings, *found])


ACTIONS: dict[str, Callable[[Session], Notice]] = {
    own.__name__: own
    for own in (
        *(add, example, remove, put_back),
        *(answer, meanings, label, change_settings, life_expectancy),
        *(build, refresh, publish),
    )
}
