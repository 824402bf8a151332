"""Finds the input files and opens each."""

import hashlib
import os
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from reportgen.base import limits
from reportgen.base.findings import error, note, refusal
from reportgen.base.places import Place, printable
from reportgen.read.decisions import Step
from reportgen.read.files.aligned import aligned_rows, is_aligned
from reportgen.read.files.cells import cell_value
from reportgen.read.files.delimited import TextFile, delimited, encoding_of
from reportgen.read.files.grid import Grid, make_grid
from reportgen.read.files.pc_axis import is_pc_axis, read_pc_axis
from reportgen.read.files.workbooks import is_workbook, read_workbook

if TYPE_CHECKING:
    from pandas import DataFrame

# In a folder, only these are opened. What each then is, its bytes decide.
ENDINGS = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".tab", ".prn", ".px")
KEPT_LABELS, KEPT_SETTINGS = KEPT = ("reportgen-labels.csv", "reportgen-settings.csv")
_SAMPLE = 1 << 18

Source: TypeAlias = "str | os.PathLike[str] | DataFrame | Mapping[str, DataFrame]"


@dataclass(frozen=True)
class InputFile:
    path: Path
    name: str  # as messages and reports show it

    @cached_property
    def checksum(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()


Opener: TypeAlias = Callable[[InputFile], list[Grid] | TextFile]


def find_files(sources: Sequence[Source]) -> Step[list[InputFile]]:
    """The files that were named, those in the folders, and the answers kept beside them."""
    paths: dict[Path, Path] = {}
    for path in (Path(source) for source in sources if isinstance(source, str | os.PathLike)):
        try:
            for found in (yield from _expand(path)):
                paths.setdefault(found.resolve(), found)
        except (OSError, ValueError) as fault:
            yield error("unopenable", path, reason=getattr(fault, "strerror", str(fault)))
    names = [path.name for path in paths.values()]
    files = []
    for full, path in paths.items():
        name = path.name if names.count(path.name) == 1 else f"{full.parent.name}/{path.name}"
        files.append(InputFile(path, printable(name)))
        if path.name in KEPT:
            yield note("kept-answers", Place(files[-1].name))
    return files


def _expand(path: Path) -> Step[list[Path]]:
    if path.is_file():
        return [path, *(kept for name in KEPT if (kept := path.with_name(name)).is_file())]
    if not path.is_dir():
        yield error("no-such-file", path)
        return []
    found = []
    for child in sorted(path.iterdir()):
        place = Place.of_path(child.name)
        if child.name.startswith(("~$", ".~lock")):
            yield note("passed-over", place, kind="lock")
        elif child.name.startswith("."):
            continue
        elif not child.is_file() or child.suffix.lower() not in ENDINGS:
            yield note("passed-over", place, kind="folder" if child.is_dir() else "other")
        elif is_our_report(child):
            yield note("passed-over", place, kind="report")
        else:
            found.append(child)
    return found


def is_our_report(path: Path) -> bool:
    """Whether this is a workbook or a CSV file of results that reportgen wrote, and so no input."""
    try:
        with path.open("rb") as file:
            if b"period,breakdown,category,measure,age,value,lower" in file.read(60):
                return True
        with zipfile.ZipFile(path) as archive, archive.open("docProps/core.xml") as part:
            return b"reportgen report" in part.read(1 << 16)
    except Exception:  # noqa: BLE001 - reading it properly will say what is wrong
        return False


def open_file(file: InputFile) -> list[Grid] | TextFile:
    """A file's grids, or delimited text that is yet to be read. The content decides which."""
    place = Place(file.name)
    try:
        with file.path.open("rb") as stream:
            start = stream.read(_SAMPLE)
        if not start.strip(b" \t\r\n\xef\xbb\xbf"):
            raise refusal("empty-file", place)
        if is_our_report(file.path):
            raise refusal("our-report", place)
        if is_workbook(start):
            return read_workbook(file.path, place, start)
        return _open_text(file.path, place, start)
    except OSError as fault:
        raise refusal("unopenable", place, reason=fault.strerror) from None


def _open_text(path: Path, place: Place, start: bytes) -> list[Grid] | TextFile:
    encoding = encoding_of(path, start)
    sample = start.decode(encoding, errors="ignore")
    if "\0" in sample or re.match(
        r"\s*(<(!doctype|html|\?xml|table|meta|head)|%PDF)", sample, re.I
    ):
        raise refusal("not-a-table", place)
    pc_axis = is_pc_axis(sample)
    if not pc_axis and not is_aligned(sample):
        return delimited(path, place, encoding, sample)
    if path.stat().st_size > limits.TEXT_BYTES:
        raise refusal("heavy-text", place, megabytes=limits.TEXT_BYTES // 10**6)
    text = path.read_text(encoding, errors="replace")
    grid = read_pc_axis(text, place) if pc_axis else make_grid(place, aligned_rows(text))
    return [replace(grid, folder=path.parent)]


def frame_grids(sources: Sequence[Source]) -> Iterator[Grid]:
    """DataFrames as grids. A mapping's keys play the part of sheet names."""
    for number, source in enumerate(sources, 1):
        if isinstance(source, str | os.PathLike):
            continue
        from pandas import DataFrame

        named = source if isinstance(source, Mapping) else {"": source}
        for name, frame in named.items():
            if not isinstance(frame, DataFrame):
                raise refusal("not-an-input", kind=type(frame).__name__)
            yield _frame_grid(frame, Place(f"DataFrame {number}", str(name)))


def _frame_grid(frame: "DataFrame", place: Place) -> Grid:
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    headings = [frame.columns.get_level_values(n).tolist() for n in range(frame.columns.nlevels)]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return make_grid(place, enumerate(([*map(cell_value, row)] for row in headings + cells), 1))
