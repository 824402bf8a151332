"""Has the pages drawn by a second process, while this one writes everything else.

A PDF engine that crashes takes only that process with it.
"""

import gc
import pickle
import subprocess
import sys
from collections.abc import Collection
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from types import TracebackType
from typing import IO, TYPE_CHECKING, Self

if TYPE_CHECKING:
    from reportgen.write.pages import Pages, Pdf
    from reportgen.write.plots import Plot

# Not multiprocessing: on Windows that would run the caller's script a second time.
_WORKER = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from reportgen.write.drawing import serve; serve()"
)
_STARTED = "started"


def serve() -> None:
    gc.disable()  # it lives for one report
    from reportgen.write import pages

    _answer(_STARTED)
    pages.prepare(with_pdf=pickle.load(sys.stdin.buffer))  # while the first process is reading
    svgs = pages.pictures(pickle.load(sys.stdin.buffer))
    marked_up = pickle.load(sys.stdin.buffer)
    _answer((pages.html_of(marked_up, svgs), pages.pdf_of(marked_up, svgs)))


def _answer(message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


class Drawing:
    """The drawing of one report's pages. Where no second process can be started, this one draws."""

    def __init__(self, formats: Collection[str]) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._listener = ThreadPoolExecutor(1)
        self._has_started = False
        self._drawn: Future[tuple[str, Pdf]] | None = None
        if {"pdf", "html"} & {*formats} and sys.executable and not getattr(sys, "frozen", False):
            with suppress(OSError):
                pipe = subprocess.PIPE
                command = [sys.executable, "-P", "-c", _WORKER]
                self._process = subprocess.Popen(
                    command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
                )
                self._send(sys.path)
                self._send("pdf" in formats)

    def _send(self, message: object) -> None:
        if self._process and self._process.stdin:
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def start(self, plots: list["Plot"]) -> None:
        self._plots = plots
        self._listener.submit(self._send, plots)

    def lay_out(self, pages: "Pages") -> None:
        self._pages = pages
        if self._process and self._process.stdout:
            self._listener.submit(self._send, pages)
            self._drawn = self._listener.submit(self._receive, self._process.stdout)

    def _receive(self, answers: IO[bytes]) -> tuple[str, "Pdf"]:
        self._has_started = pickle.load(answers) == _STARTED
        drawn: tuple[str, Pdf] = pickle.load(answers)
        return drawn

    def finish(self) -> tuple[str, "Pdf"]:
        """The HTML and the PDF."""
        from reportgen.write.pages import Pdf, html_of, pdf_of, pictures

        if self._drawn and not self._drawn.exception():
            return self._drawn.result()
        svgs = pictures(self._plots)
        pdf = Pdf(fault="crash") if self._has_started else pdf_of(self._pages, svgs)
        return html_of(self._pages, svgs), pdf

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: type[BaseException] | BaseException | TracebackType | None) -> None:
        if self._process:
            self._process.kill()
        self._listener.shutdown()
        if self._process:
            with suppress(OSError), self._process:
                pass  # leaving closes its pipes and waits for it
