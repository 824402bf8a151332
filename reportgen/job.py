"""One run through the stages, for the command line and the Python functions alike.

A stage is imported when it is first needed: tables become a workbook without pandas being loaded.
"""

import hashlib
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.base.findings import Findings, InputError, error, note, reasons, refusal, warning
from reportgen.base.labels import as_a_name
from reportgen.base.places import Place, printable
from reportgen.base.resources import VERSION
from reportgen.base.settings import PATHS, GivenSetting
from reportgen.calculate.results import Results
from reportgen.read.decisions import run
from reportgen.read.editions import read_edition
from reportgen.read.files.opening import InputFile, Opener, Source, open_file
from reportgen.read.inputs import read_inputs
from reportgen.report.checks import CHECKS
from reportgen.report.checks.coverage import check_small_ages
from reportgen.tabulate.counts import Counts, tabulate
from reportgen.write import saving
from reportgen.write.drawing import Drawing
from reportgen.write.logo import load_logo

if TYPE_CHECKING:
    from pandas import DataFrame

    from reportgen.report.model import Report
    from reportgen.report.reading import TableReading
    from reportgen.write.mapping import MappingRow
    from reportgen.write.refresh.documents import Account


def _now() -> datetime:
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if re.fullmatch(r"[0-9]{1,10}", fixed):
        return datetime.fromtimestamp(int(fixed), UTC)
    return datetime.now().astimezone().replace(microsecond=0)


class Job:
    """Reads at once, and keeps the reading. Asking for counts or results raises any errors."""

    def __init__(
        self,
        sources: Sequence[Source],
        flags: Mapping[str, object],
        progress: Callable[[int], None] = lambda rows: None,
        opener: Opener = open_file,
    ) -> None:
        entries = [
            GivenSetting(
                name,
                printable(str(value)) if name not in PATHS else str(value),
                Place(flag=f"--{name.replace('_', '-')}"),
            )
            for name, value in flags.items()
            if value is not None
        ]
        reading = run(read_inputs(sources, entries, progress, opener))
        if reading.result is None:
            raise InputError(reading.errors)
        self.inputs, self.decisions = reading.result, reading.decisions
        self.settings = self.inputs.settings
        tabulating = run(tabulate(self.inputs))
        self.tabulated = tabulating.result or Counts([])
        # After an error, what the totals show would be about tables that are not all there.
        found = [*reading.findings, *(() if reading.errors else tabulating.findings)]
        self.findings = Findings(map(self.inputs.glossary.settled, found))
        # Those that come later only offer another method.
        self.assumptions = [own for own in self.findings.of("warning") if own.choices]

    @property
    def counts(self) -> Counts:
        self.findings.stop_on_errors()
        return self.tabulated

    def examine(self) -> None:
        """Runs every check that can be run, and keeps any refusal among the findings."""
        try:
            _ = self.results.reported
            load_logo(self.settings.logo)
        except InputError as refused:
            self.findings.add(*reasons(refused))

    def readings(self) -> list["TableReading"]:
        from reportgen.report.reading import readings

        faults = [place for finding in self.findings.of("error") for place in finding.places]
        return readings(self.inputs.tables, self.decisions, self.tabulated, faults)

    @cached_property
    def results(self) -> Results:
        counts, last = self.counts, self.settings.previous
        results = Results(counts, self.settings, read_edition(last) if last else None)
        for check in CHECKS:
            check(results, self.findings)
        return results

    @cached_property
    def report(self) -> "Report":
        from reportgen.report.outline import compose

        return compose(self.results, self.inputs.files, self.findings, _now())

    @cached_property
    def origin(self) -> str:
        """A checksum of all that a report is made from, by which an outdated one is known."""
        named = filter(os.path.isfile, self.settings.files)
        files = [*self.inputs.files, *(InputFile(own, own.name) for own in named)]
        given = VERSION, self.settings.described(), sorted(own.checksum for own in files)
        return hashlib.sha256(ascii(given).encode()).hexdigest()

    def measures(self) -> "DataFrame":
        from reportgen.calculate.rows import measure_rows

        return measure_rows(self.results)

    def listing(self, table: str, by: str | Sequence[str] | None) -> "DataFrame":
        from reportgen.tabulate.listing import list_counts

        names = by.split(",") if isinstance(by, str) else by or []
        wanted = [as_a_name(name) for name in names if name.strip()]
        return list_counts(self.counts, as_a_name(table), wanted, self.settings.year)

    def mapping(self) -> list["MappingRow"]:
        """Empty if there is no register."""
        from reportgen.write.mapping import mapping_rows

        return mapping_rows(self.decisions, self.findings.of("error"))

    def write_csv(self, frame: "DataFrame", path: Path, force: bool) -> None:
        from reportgen.write.delimited import for_excel

        if path.suffix.lower() != ".csv":
            raise refusal("csv-ending", path)
        self._save({"csv": path}, lambda: {"csv": for_excel(frame)}, force)

    def write(
        self, folder: Path, formats: Sequence[str], force: bool, drawing: Drawing
    ) -> list[Path]:
        from reportgen.write.formats import render

        def made() -> dict[str, bytes]:
            logo = load_logo(self.settings.logo)
            return render(self.report, self.results, formats, logo, drawing, self.findings)

        return self._save(self._paths(folder, formats), made, force)

    @cached_property
    def public_report(self) -> "Report":
        from reportgen.report.outline import compose

        results = self.results
        if self.assumptions:
            unconfirmed = [replace(own, level="error") for own in self.assumptions]
            raise InputError([error("unconfirmed", count=len(unconfirmed)), *unconfirmed])
        if not self.settings.country:
            self.findings.add(warning("no-country"))
        check_small_ages(results, self.findings)
        return compose(results, (), self.findings, _now(), is_public=True)

    def publish(
        self,
        folder: Path,
        formats: Sequence[str],
        draft: Path | None,
        force: bool,
        drawing: Drawing,
    ) -> list[Path]:
        from reportgen.write.formats import render

        def made() -> dict[str, bytes]:
            theirs = {"docx": self._for_the_public(draft)} if draft else {}
            rest, logo = (
                [own for own in formats if own not in theirs],
                load_logo(self.settings.logo),
            )
            return (
                render(self.public_report, self.results, rest, logo, drawing, self.findings)
                | theirs
            )

        return self._save(self._paths(folder, formats), made, force, draft)

    def rehearse(self, draft: Path | None) -> None:
        """Finds all that publishing would find, and writes nothing."""
        _ = self._for_the_public(draft) if draft else self.public_report

    def _for_the_public(self, draft: Path) -> bytes:
        from reportgen.calculate.protection import protection_of
        from reportgen.report.protecting import public
        from reportgen.write.refresh.documents import published

        protection = protection_of(self.results)
        shown = partial(public, protection=protection) if protection else lambda cell: cell
        data, findings = published(draft, self.report, self.public_report, shown)
        self.findings.add(*findings, note("writers-words"))
        return data

    def refresh(self, draft: Path, output: Path | None, force: bool) -> tuple[Path, "Account"]:
        from reportgen.write.refresh.documents import refreshed

        if output and output.suffix.lower() != ".docx":
            raise refusal("draft-ending", output)
        account = refreshed(draft, self.report)
        last, now = _in_a_name(account.last_period), _in_a_name(self.report.period)
        stem = draft.stem.replace(last, now) if last else draft.stem
        path = output or draft.with_name(f"{stem}-refreshed.docx")
        self._save({"docx": path}, lambda: {"docx": account.data}, force, draft)
        return path, account

    def _paths(self, folder: Path, formats: Sequence[str]) -> dict[str, Path]:
        stem = f"fertility-report{_in_a_name(self.results.reported.label)}"
        return {name: folder / f"{stem}.{name}" for name in formats}

    def _save(
        self,
        paths: Mapping[str, Path],
        make: Callable[[], Mapping[str, bytes]],
        force: bool,
        draft: Path | None = None,
    ) -> list[Path]:
        (folder,) = {path.parent for path in paths.values()}
        if os.path.isfile(folder):  # noqa: PTH113 - it does not raise for a name that is too long
            raise refusal("output-is-a-file", folder)
        others = (own for own in (self.settings.previous, draft) if own and os.path.isfile(own))  # noqa: PTH113
        inputs = [*(file.path for file in self.inputs.files), *others]
        saving.check_targets(paths.values(), saving.recorded(folder), inputs, force)
        made = make()
        # Someone may have saved an edit while the report was being made.
        saving.check_targets(paths.values(), saving.recorded(folder), inputs, force)
        # A format that could not be made loses its old file, whose figures may differ from the rest.
        files = {path: made.get(name) for name, path in paths.items()}
        saving.save_report(folder, files, self.origin)
        return [path for name, path in paths.items() if name in made]


def _in_a_name(period: str) -> str:
    return "".join(f"-{own}" for own in re.findall(r"\d+", period))
