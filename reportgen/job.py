"""One run through the stages, for the command line and the Python functions alike."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from reportgen.base.findings import Findings, refusal
from reportgen.base.settings import Entry
from reportgen.calculate.results import Results
from reportgen.calculate.rows import measure_rows
from reportgen.read.files import Source
from reportgen.read.inputs import read_inputs
from reportgen.report.checks import CHECKS
from reportgen.tabulate.counts import tabulate
from reportgen.tabulate.listing import list_counts
from reportgen.write import saving
from reportgen.write.logo import load_logo
from reportgen.write.studio import Studio

if TYPE_CHECKING:
    from reportgen.report.model import Report


def _now() -> datetime:
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if re.fullmatch(r"[0-9]{1,10}", fixed):
        return datetime.fromtimestamp(int(fixed), UTC)
    return datetime.now().astimezone().replace(microsecond=0)


class Job:
    def __init__(
        self,
        sources: Sequence[Source],
        flags: Mapping[str, object],
        progress: Callable[[int], None] = lambda rows: None,
    ) -> None:
        self.findings = Findings()
        entries = [
            Entry(name, str(value), f"--{name.replace('_', '-')}")
            for name, value in flags.items()
            if value is not None
        ]
        self.inputs = read_inputs(sources, entries, self.findings, progress)
        self.settings = self.inputs.settings
        self.counts = tabulate(self.inputs, self.findings)

    @cached_property
    def results(self) -> Results:
        results = Results(self.counts, self.settings)
        for check in CHECKS:
            check(results, self.findings)
        return results

    @cached_property
    def report(self) -> "Report":
        from reportgen.report.outline import compose

        return compose(self.results, self.inputs.files, self.findings, _now())

    def measures(self) -> pd.DataFrame:
        return measure_rows(self.results)

    def listing(self, table: str, by: str | Sequence[str] | None) -> pd.DataFrame:
        names = by.split(",") if isinstance(by, str) else by or []
        wanted = [re.sub("[- ]", "_", name.strip().lower()) for name in names if name.strip()]
        return list_counts(
            self.counts, re.sub("[- ]", "_", table.lower()), wanted, self.settings.year
        )

    def write(
        self, folder: Path, formats: Sequence[str], force: bool, studio: Studio
    ) -> list[Path]:
        from reportgen.write.formats import render

        stem = "-".join(["fertility-report", *re.findall(r"\d+", self.results.reported.label)])
        paths = {name: folder / f"{stem}.{name}" for name in formats}
        if folder.is_file():
            raise refusal(
                "It is a file, not a folder.", folder, "Give a folder to write the report in."
            )
        inputs = [file.path for file in self.inputs.files]
        logo = load_logo(self.settings.logo)
        saving.check_targets(paths.values(), saving.recorded(folder), inputs, force)
        made = render(self.report, self.results, formats, logo, studio, self.findings)
        # Someone may have saved an edit while the report was being made.
        saving.check_targets(paths.values(), saving.recorded(folder), inputs, force)
        saving.save_report(folder, {paths[name]: data for name, data in made.items()})
        return list(paths.values())
