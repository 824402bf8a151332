"""Has the pages drawn by a second process, while this one writes everything else."""

import gc
import pickle
import subprocess
import sys
from collections.abc import Collection
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from types import TracebackType
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from reportgen.write.pages import Drawn, Pages
    from reportgen.write.plots import Plot

# Not multiprocessing: on Windows that would run the caller's script a second time.
_WORKER = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from reportgen.write.drawing import serve; serve()"
)


def serve() -> None:
    gc.disable()  # it lives for one report
    from reportgen.write import pages

    pages.prepare(with_pdf=pickle.load(sys.stdin.buffer))  # while the first process is reading
    svgs = pages.pictures(pickle.load(sys.stdin.buffer))
    pickle.dump(pages.drawn(pickle.load(sys.stdin.buffer), svgs), sys.stdout.buffer)
    sys.stdout.buffer.flush()


class Drawing:
    """The drawing of one report's pages. Where no second process can be started, this one draws."""

    def __init__(self, formats: Collection[str]) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._listener = ThreadPoolExecutor(1)
        self._answer: Future[Drawn] | None = None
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
            self._answer = self._listener.submit(pickle.load, self._process.stdout)

    def finish(self) -> "Drawn":
        from reportgen.write.pages import drawn, pictures

        if self._answer:
            with suppress(EOFError, OSError, pickle.UnpicklingError):
                return self._answer.result()
        return drawn(self._pages, pictures(self._plots))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: type[BaseException] | BaseException | TracebackType | None) -> None:
        if self._process:
            self._process.kill()
        self._listener.shutdown()
        if self._process:
            with suppress(OSError), self._process:
                pass  # leaving closes its pipes and waits for it
