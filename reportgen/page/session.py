"""What the page remembers between requests. All that matters is in the folder, and is read again."""

import gc
import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property

from reportgen.base.findings import Finding, InputError, error, reasons
from reportgen.base.messages import sentence
from reportgen.job import Job
from reportgen.page.folder import Folder, stamp
from reportgen.page.results import Shown, shown
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid
from reportgen.read.files.opening import KEPT, InputFile, open_file
from reportgen.report.reading import TableReading

_NOT_FOR_THE_PAGE = ("kept-answers", "passed-over")  # it shows these in lists of their own
_YEARS_NAMED = 3


@dataclass(frozen=True)
class Button:
    """A form with nothing to fill in."""

    text: str
    action: str
    values: dict[str, str]


@dataclass(frozen=True)
class Notice:
    """What came of the last thing that was done."""

    lines: Sequence[str] = ()
    findings: Sequence[Finding] = ()
    button: Button | None = None
    is_done: bool = True  # or else its button goes on
    details: Sequence[str] = ()  # a list under the lines
    effects: Sequence[str] = ()  # on the figures

    @property
    def has_failed(self) -> bool:
        return any(own.level == "error" for own in self.findings)


@dataclass(frozen=True)
class Examined:
    """The folder as it was last read."""

    job: Job | None = None
    findings: Sequence[Finding] = ()
    of_reading: Sequence[Finding] = ()  # the rest are about the results
    tables: Sequence[TableReading] = field(default_factory=list)

    @property
    def errors(self) -> list[Finding]:
        return [own for own in self.findings if own.level == "error"]

    @property
    def ready(self) -> Job | None:
        """The job, if it has figures to give."""
        return None if self.errors else self.job

    @property
    def assumptions(self) -> list[Finding]:
        return [own for own in self.job.assumptions if own in self.findings] if self.job else []

    @property
    def births(self) -> dict[str, float]:
        """By year."""
        counted = (own for table in self.tables for own in table.counted if own.value == "births")
        return {year: total for own in [*counted][::-1] for year, total in own.by_year.items()}

    @property
    def period(self) -> str:
        return self.ready.results.reported.label if self.ready else ""

    @cached_property
    def results(self) -> Shown | None:
        return shown(self.ready.report) if self.ready else None


@contextmanager
def faults_as_findings() -> Iterator[None]:
    """The page must still come up, so that the file at fault can be removed."""
    try:
        yield
    except InputError:
        raise
    except MemoryError:
        raise InputError([error("memory")]) from None
    except Exception as fault:
        logging.getLogger("reportgen").exception("reportgen failed")
        raise InputError([error("fault", kind=type(fault).__name__)]) from None


class Session:
    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.lock = threading.Lock()  # one piece of work at a time
        self.notices: dict[str, Notice] = {}  # the last, by the part of the page that shows it
        self._rows: int | None = None  # of a register, while the files are being read
        self._examined, self._state = Examined(), list[object]()
        self._last: tuple[dict[str, float], str] = {}, ""  # the births and the period
        # Opening a workbook is most of a reading, and every answer starts one.
        self._opened: dict[object, list[Grid] | TextFile] = {}

    @property
    def progress(self) -> str:
        return "" if self._rows is None else sentence("page-reading", rows=self._rows)

    def has_changed(self) -> bool:
        """Whether a file has, since the folder was read."""
        return self._state != self._now()

    def _now(self) -> list[object]:
        job = self._examined.job
        return self.folder.state(job.settings.files if job else ())

    def read_ahead(self) -> None:
        with self.lock:
            self.effects()

    def examined(self) -> Examined:
        if self.has_changed():
            self._examined = Examined()
            gc.collect()  # the command line seldom does, since it ends with its one job
            before = self._now()
            self._examined = self._examine()
            # What changed during the reading must be read again.
            self._state = [*before, *self._now()[len(before) :]]
        return self._examined

    def effects(self) -> list[str]:
        """How the births and the year differ from the last there were. One slip can change both."""
        examined, (births, period) = self.examined(), self._last
        if examined.errors:
            return []
        now = examined.births
        self._last = now, examined.period
        years = sorted((y for y in births.keys() & now.keys() if births[y] != now[y]), reverse=True)
        lines = []
        if years:
            named = [(year, births[year], now[year]) for year in years[:_YEARS_NAMED]]
            lines.append(sentence("page-births-changed", years=named, more=len(years) - len(named)))
        if period and examined.period and period != examined.period:
            lines.append(sentence("page-year-changed", then=period, now=examined.period))
        return lines

    def _examine(self) -> Examined:
        if not self.folder.inputs():
            return Examined()
        try:
            with faults_as_findings():
                job = self.job()
                of_reading = _for_the_page(job)
                job.examine()
                return Examined(job, _for_the_page(job), of_reading, job.readings())
        except InputError as refused:
            return Examined(None, reasons(refused), reasons(refused))

    def job(self) -> Job:
        """A new one, as `reportgen build FOLDER` makes it."""
        for path in (*self.folder.inputs(), *(self.folder.path / name for name in KEPT)):
            self.folder.inside(path)
        current = self._now()
        self._opened = {key: own for key, own in self._opened.items() if key in current}
        self._rows = 0
        try:
            job = Job([self.folder.path], {}, self._count, self._open)
        finally:
            self._rows = None
        outside = (own for own in job.settings.files if not self.folder.holds(own))
        job.findings.add(*(error("outside-folder", own) for own in outside))
        # For the command line this is an assumption. Here the names would be on the screen at once.
        named = (own for own in job.assumptions if own.code == "names-as-breakdown")
        job.findings.add(*(replace(own, level="error") for own in named))
        return job

    def _open(self, file: InputFile) -> list[Grid] | TextFile:
        if (key := stamp(file.path)) not in self._opened:
            self._opened[key] = open_file(file)
        return self._opened[key]

    def _count(self, rows: int) -> None:
        self._rows = (self._rows or 0) + rows


def _for_the_page(job: Job) -> list[Finding]:
    errors = job.findings.of("error")
    others = (
        own for own in job.findings.of("warning", "note") if own.code not in _NOT_FOR_THE_PAGE
    )
    return [*errors, *(own for own in others if replace(own, level="error") not in errors)]
