"""The Python functions. Each does what the command of its name does.

Inputs are paths of files or folders, DataFrames, or dicts of DataFrames by table name. Settings
are keyword arguments, named as the flags are but with underscores. Bad input raises `InputError`.
The stages are imported on first use, so that importing the package is instant.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.base.findings import InputError, error, refusal
from reportgen.base.places import Place
from reportgen.base.resources import EXAMPLE
from reportgen.write.drawing import Drawing
from reportgen.write.saving import check_targets, checksums, save

if TYPE_CHECKING:
    from pandas import DataFrame

    from reportgen.job import Job
    from reportgen.read.files.opening import Source
    from reportgen.write.mapping import MappingRow

FORMATS = ("xlsx", "pdf", "docx", "html", "csv")
DEFAULT_FORMATS = "xlsx,pdf,docx"
PUBLIC_FOLDER = "outputs/public"


def parse_formats(formats: str | Sequence[str]) -> list[str]:
    names = formats.split(",") if isinstance(formats, str) else formats
    wanted = list(dict.fromkeys(name.strip(" .").lower() for name in names if name.strip()))
    if not wanted or set(wanted) - set(FORMATS):
        raise refusal("formats", Place(flag="--format"), given=",".join(names), known=FORMATS)
    return wanted


def _job(inputs: Sequence[Source | Sequence[Source]], settings: dict[str, object]) -> Job:
    from reportgen.job import Job

    nested = (item if isinstance(item, list | tuple) else [item] for item in inputs)
    return Job([source for items in nested for source in items], settings)  # type: ignore[misc]


def _warn(job: Job) -> None:
    for finding in job.findings.of("warning"):
        warnings.warn(str(finding), UserWarning, stacklevel=3)


def measures(*inputs: Source | Sequence[Source], **settings: object) -> DataFrame:
    """Every measure, one row a figure. Each finding that is a warning is a `UserWarning`."""
    job = _job(inputs, settings)
    frame = job.measures()
    _warn(job)
    return frame.astype(dict.fromkeys(frame.select_dtypes("category"), "str"))


def counts(
    *inputs: Source | Sequence[Source],
    table: str = "births",
    by: str | Sequence[str] | None = None,
    **settings: object,
) -> DataFrame:
    """One table's counts as they were understood, before any adjustment."""
    job = _job(inputs, settings)
    frame = job.listing(table, by)
    _warn(job)
    return frame


def check(*inputs: Source | Sequence[Source], **settings: object) -> DataFrame:
    """The findings, with the columns level, what, where and remedy."""
    from pandas import DataFrame

    job = _job(inputs, settings)
    _ = job.results
    rows = [(f.level, f.what, f.where, f.remedy) for f in job.findings.of()]
    return DataFrame(rows, columns=["level", "what", "where", "remedy"])


def build(
    *inputs: Source | Sequence[Source],
    output: str | os.PathLike[str] = "outputs",
    format: str | Sequence[str] = DEFAULT_FORMATS,
    force: bool = False,
    **settings: object,
) -> list[Path]:
    """Writes the report, and returns the paths of its files."""
    formats = parse_formats(format)
    with Drawing(formats) as drawing:
        job = _job(inputs, settings)
        paths = job.write(Path(output), formats, force, drawing)
    _warn(job)
    return paths


def refresh(
    draft: str | os.PathLike[str],
    *inputs: Source | Sequence[Source],
    output: str | os.PathLike[str] | None = None,
    force: bool = False,
    **settings: object,
) -> Path:
    """Writes a copy of an edited draft with current figures. What needs a person is a `UserWarning`."""
    job = _job(inputs, settings)
    path, account = job.refresh(Path(draft), Path(output) if output else None, force)
    job.findings.add(*account.findings)
    _warn(job)
    return path


def publish(
    *inputs: Source | Sequence[Source],
    output: str | os.PathLike[str] = PUBLIC_FOLDER,
    draft: str | os.PathLike[str] | None = None,
    force: bool = False,
    **settings: object,
) -> list[Path]:
    """Writes the files for the public, and returns their paths."""
    with Drawing(FORMATS) as drawing:
        job = _job(inputs, settings)
        paths = job.publish(Path(output), FORMATS, Path(draft) if draft else None, force, drawing)
    _warn(job)
    return paths


def _mapping(register: Source) -> tuple[list[MappingRow], list[Path]]:
    """A file that gives neither a register nor a table is read again, as a register."""
    from reportgen.write.mapping import as_a_register, told

    job = _job([register], {})
    rows = job.mapping()
    if not rows and not job.tabulated.views:
        first = [as_a_register(place) for place in job.inputs.tables[:1]]
        rows = _job([register, told(first)], {}).mapping()
        rows = rows and [*first, *rows]
    if not rows:
        unread = [own for own in job.findings.of("error") if not own.choices]
        places = [Place(file.name) for file in job.inputs.files]
        raise InputError([error("no-register", places), *unread[:3]])
    return rows, [file.path for file in job.inputs.files]


def template(
    file: str | os.PathLike[str],
    *,
    example: bool = False,
    force: bool = False,
    register: Source | None = None,
    short: bool = False,
) -> Path:
    """Writes an input workbook: full, short, filled in as an example, or mapping a register."""
    from reportgen.write.template import input_workbook, mapping_workbook

    path = Path(file)
    if path.suffix.lower() != ".xlsx":
        raise refusal("template-ending", path)
    kinds = {"--for": register is not None, "--example": example, "--short": short}
    if len(flags := [flag for flag, wanted in kinds.items() if wanted]) > 1:
        raise refusal("for-and-example", Place(flag=flags[0]), flags=flags)
    full, brief, filled = input_workbook(), input_workbook(short=True), EXAMPLE.read_bytes()
    made, inputs = filled if example else brief if short else full, list[Path]()
    if register is not None:
        rows, inputs = _mapping(register)
        made = mapping_workbook(rows)
    ours = [own for data in (full, brief, filled, made) for own in checksums(data)]
    check_targets([path], {path.name: ours}, inputs, force)
    save({path: made})
    return path
