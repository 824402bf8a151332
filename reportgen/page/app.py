"""The page's addresses. A form is posted to an action, which sends the browser back to its step."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, Flask, Response, abort, redirect, request, send_file, url_for
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.wrappers import Response as Answer

from reportgen.base import limits, messages
from reportgen.base.findings import Finding, InputError, error, reasons
from reportgen.base.places import printable
from reportgen.base.settings import Settings
from reportgen.page import answering, reading, settings, tables
from reportgen.page.actions import ACTIONS
from reportgen.page.folder import ACCEPTED
from reportgen.page.guards import PREVIEW_POLICY, guard
from reportgen.page.session import Notice, Session, faults_as_findings
from reportgen.page.words import PAGE, page_words
from reportgen.write import checking, saving, theme
from reportgen.write.answers import NONE
from reportgen.write.template import input_workbook
from reportgen.write.templating import template

STEPS = ("files", "reading", "results", "report")
_PATIENCE = 3  # seconds that a step waits for other work, before it says so
_ASSETS = {
    "script.js": (PAGE / "script.js", "text/javascript"),  # Windows may have another type on record
    "icon.svg": (PAGE / "icon.svg", "image/svg+xml"),
    **{f"{weight}.ttf": (file, "font/ttf") for weight, file in theme.FACES.items()},
}


class Listed(NamedTuple):
    path: Path
    name: str
    size: int
    saved: datetime
    is_outdated: bool


def make_app(session: Session, key: str, port: int) -> Flask:
    app, page = Flask("reportgen", static_folder=None), Blueprint("folder", __name__)
    guard(app, key, port)

    @page.get("/")
    @page.get(f"/<any({', '.join(STEPS[1:])}):step>")
    def show(step: str = "files") -> Response:
        if not session.lock.acquire(timeout=_PATIENCE):
            return Response(_plain("waiting", progress=session.progress))
        try:
            return Response(_step(session, step))
        finally:
            session.lock.release()

    @page.post(f"/<any({', '.join(STEPS)}):step>/<part>/<action>")
    def act(step: str, part: str, action: str) -> Answer:
        """`part` is where on the step the notice belongs."""
        do = ACTIONS.get(action) or abort(404)
        with session.lock:
            try:
                request.form  # noqa: B018 - it is here that a request is found too large
                with faults_as_findings():
                    notice = do(session)
            except RequestEntityTooLarge:
                notice = Notice(findings=[_too_large()])
            except InputError as refused:
                notice = Notice(findings=reasons(refused))
            notice = replace(notice, effects=session.effects())
            # What was typed is saved on the way to another step.
            if not notice.has_failed and request.form.get("then") in STEPS:
                step, part = request.form["then"], "top"
            session.notices = {f"{step}/{part}": notice}
        return redirect(_address(step) + ("" if part == "top" else f"#{part}"), 303)

    @page.get("/progress")
    def progress() -> dict[str, object]:
        return {"text": session.progress, "changed": session.has_changed()}

    @page.get("/download/<path:name>")
    def download(name: str) -> Response:
        path, data = _read(session, name)
        # In a folder of downloads, only its name tells it from the public one.
        mark = "-internal" if path.parent == session.folder.outputs else ""
        return _attachment(data, printable(f"{path.stem}{mark}{path.suffix}"))

    @page.get("/preview/<path:name>")
    def preview(name: str) -> Response:
        _, data = _read(session, name) if name.endswith(".html") else abort(404)
        return Response(data, headers={"Content-Security-Policy": PREVIEW_POLICY})

    @page.get("/template")
    def short_template() -> Response:
        return _attachment(input_workbook(short=True), "counts.xlsx")

    @page.get("/style/<accent>.css")
    def style(accent: str) -> Response:
        if not re.fullmatch("[0-9a-f]{6}", accent):
            abort(404)
        css = template("page/style.css.jinja").render(accent=theme.legible(f"#{accent}"))
        return Response(css, mimetype="text/css")

    @page.get("/assets/<name>")
    def asset(name: str) -> Response:
        path, kind = _ASSETS.get(name) or abort(404)
        kept = {"Cache-Control": "private, max-age=86400"}
        return Response(path.read_bytes(), mimetype=kind, headers=kept)

    @app.errorhandler(HTTPException)
    def failed(fault: HTTPException) -> tuple[str, int]:
        return _plain("failed", status=fault.code), fault.code or 500

    app.register_blueprint(page, url_prefix=f"/{key}")
    return app


def _too_large() -> Finding:
    return error("upload-too-large", megabytes=limits.UPLOAD_BYTES // 10**6)


def _address(step: str) -> str:
    return url_for("folder.show", step=None if step == STEPS[0] else step)


def _read(session: Session, name: str) -> tuple[Path, bytes]:
    """It is read whole: on Windows, a file that is being sent could not be replaced."""
    try:
        path = session.folder.named(name, session.folder.downloads())
        return path, path.read_bytes()
    except (InputError, OSError):
        abort(404)


def _attachment(data: bytes, name: str) -> Response:
    sent = send_file(BytesIO(data), "application/octet-stream", True, name)
    sent.headers["Cache-Control"] = "no-store"
    return sent


def _plain(name: str, colour: str = Settings().colour, **shown: object) -> str:
    text = template(f"page/{name}.html.jinja").render(
        url_for=url_for, address=_address, accent=colour[1:], **shown
    )
    return printable(text)


def _step(session: Session, step: str) -> str:
    examined, folder = session.examined(), session.folder
    session.notices = {at: own for at, own in session.notices.items() if at.startswith(step)}
    if effects := session.effects():
        session.notices = {
            f"{step}/top": Notice([messages.sentence("page-changed")], effects=effects)
        }
    kept = NONE
    with suppress(InputError):  # the reading says what is wrong with them
        kept = answering.kept_in(folder)

    def listed(paths: list[Path]) -> Iterator[Listed]:
        origin = examined.ready.origin if examined.ready else None
        for path in paths:
            status, made_from = path.stat(), saving.origin_of(path)
            saved = datetime.fromtimestamp(status.st_mtime)
            is_outdated = bool(made_from) and made_from != origin
            yield Listed(path, folder.name_of(path), status.st_size, saved, is_outdated)

    def advice(finding: Finding) -> str:
        arguments = dict(finding.arguments)
        if "on-the-page" in messages.catalogue()["findings"][finding.code]:
            return messages.finding(finding.code, "on-the-page", arguments)
        return finding.advice

    return _plain(
        step,
        examined.job.settings.colour if examined.job else Settings().colour,
        step=step,
        notices=session.notices,
        examined=examined,
        folder=folder,
        kept=kept,
        listed=lambda paths: [*listed(paths)],
        advice=advice,
        accepted=ACCEPTED,
        upload_bytes=limits.UPLOAD_BYTES,
        too_large=_too_large(),
        words=page_words(),
        answering=answering,
        checking=checking,
        reading=reading,
        sentence=messages.sentence,
        settings=settings,
        tables=tables,
    )
