"""Has the figures drawn by a second process, while this one writes everything else."""

import gc
import math
import pickle
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

from reportgen.base.keys import Key
from reportgen.write.plots import Marks, Plot

if TYPE_CHECKING:
    from reportgen.report.model import Figure, Trace

# Not multiprocessing: on Windows that would run the caller's script a second time.
_WORKER = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from reportgen.write.drawing import serve; serve()"
)


def plot_of(figure: "Figure", colour: str) -> Plot:
    traces, unit, across = list(map(_marks, figure.traces)), str(figure.unit), str(figure.across)
    points = figure.traces[0].known() if figure.over_time else {}
    return Plot(
        *(figure.kind, traces, unit, across, figure.from_zero, figure.over_time, colour),
        provisional=[point.x for point, cell in points.items() if cell.provisional],
        provisional_label=f"{Key('label.provisional'):capital}",
    )


def _marks(trace: "Trace") -> Marks:
    points = trace.points
    limits = [point.limits for point in points] if any(point.limits for point in points) else []
    return Marks(
        str(trace.label),
        trace.role,
        x=[point.x for point in points],
        labels=[str(point.label) for point in points],
        y=[point.cell.number if point.cell else math.nan for point in points],
        shown=[str(point.cell or "") for point in points],
        lower=[pair[0].number if pair else math.nan for pair in limits],
        upper=[pair[1].number if pair else math.nan for pair in limits],
    )


def _pictures(plots: list[Plot], svg: bool, png: bool) -> Iterator[list[Any]]:
    """Each figure is drawn once, and saved as SVG and then as PNG."""
    from reportgen.write.figures import as_png, as_svg, draw, house_style

    with house_style():
        canvases = [draw(plot) for plot in plots]
        yield [as_svg(canvas) for canvas in canvases if svg]
        yield [as_png(canvas) for canvas in canvases if png]


def serve() -> None:
    gc.disable()  # it lives for one report
    import reportgen.write.figures  # noqa: F401 - while the first process is still reading

    for pictures in _pictures(*pickle.load(sys.stdin.buffer)):
        pickle.dump(pictures, sys.stdout.buffer)
        sys.stdout.buffer.flush()


class Drawing:
    """The drawing of one report's figures. Where no second process can be started, this one draws."""

    def __init__(self, wanted: bool) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._listener = ThreadPoolExecutor(1)
        self._answers: list[Future[list[Any]]] = []
        self._drawn_here: list[list[Any]] = []
        if wanted and sys.executable and not getattr(sys, "frozen", False):
            with suppress(OSError):
                pipe = subprocess.PIPE
                command = [sys.executable, "-P", "-c", _WORKER]
                self._process = subprocess.Popen(
                    command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
                )
                self._send(sys.path)

    def _send(self, message: object) -> None:
        if self._process and self._process.stdin:
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def start(self, plots: list[Plot], svg: bool, png: bool) -> None:
        self._request = plots, svg, png
        if self._process and self._process.stdout:
            self._listener.submit(self._send, self._request)
            self._answers = [self._listener.submit(pickle.load, self._process.stdout) for _ in "sp"]

    def _collect(self, which: int) -> list[Any]:
        with suppress(IndexError, EOFError, OSError, pickle.UnpicklingError):
            return self._answers[which].result()
        self._drawn_here = self._drawn_here or list(_pictures(*self._request))
        return self._drawn_here[which]

    def svgs(self) -> list[str]:
        return self._collect(0)

    def pngs(self) -> list[bytes]:
        return self._collect(1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: type[BaseException] | BaseException | TracebackType | None) -> None:
        if self._process:
            self._process.kill()
        self._listener.shutdown()
        if self._process:
            with suppress(OSError), self._process:
                pass  # leaving closes its pipes and waits for it
