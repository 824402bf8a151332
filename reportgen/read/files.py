"""Finds the input files and opens each."""

import hashlib
import os
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from reportgen.base.findings import Findings, Place, refusal
from reportgen.read.grid import Grid, make_grid
from reportgen.read.text_files import TextFile, open_text
from reportgen.read.workbooks import COMPOUND, ZIP, cell_value, read_workbook

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXTS = (".csv", ".tsv", ".txt", ".tab")

Source = str | os.PathLike[str] | pd.DataFrame | Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class InputFile:
    path: Path
    name: str  # as messages and reports show it

    def checksum(self) -> str:
        with self.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()


def find_files(sources: Sequence[Source], findings: Findings) -> list[InputFile]:
    paths: dict[Path, Path] = {}
    for source in sources:
        if isinstance(source, str | os.PathLike):
            try:
                for path in _expand(Path(source), findings):
                    paths.setdefault(path.resolve(), path)
            except (OSError, ValueError) as error:
                what = f"It cannot be opened ({getattr(error, 'strerror', error)})."
                findings.error("file", what, source, "Check its name and permissions.")
    names = [path.name for path in paths.values()]
    return [
        InputFile(
            path, path.name if names.count(path.name) == 1 else f"{full.parent.name}/{path.name}"
        )
        for full, path in paths.items()
    ]


def _expand(path: Path, findings: Findings) -> Iterator[Path]:
    if path.is_file():
        yield path
    elif not path.is_dir():
        findings.error("file", "There is no such file or folder.", path, "Check the name.")
    else:
        for child in sorted(path.iterdir()):
            if child.name.startswith(("~$", ".~lock")):
                findings.note(
                    "passed over", "A spreadsheet's lock file was passed over.", child.name
                )
            elif child.name.startswith("."):
                continue
            elif not child.is_file() or child.suffix.lower() not in WORKBOOKS + TEXTS:
                findings.note("passed over", "It is not a table and was passed over.", child.name)
            elif is_our_report(child):
                findings.note("passed over", "It is a report and was passed over.", child.name)
            else:
                yield child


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
    """A workbook's sheets, or a text file that is yet to be read. The content decides which."""
    place = Place(file.name)
    try:
        with file.path.open("rb") as stream:
            start = stream.read(4096)
        if not start.strip(b" \t\r\n\xef\xbb\xbf"):
            raise refusal("The file is empty.", place, "Fill it in or leave it out.")
        if is_our_report(file.path):
            what = "This is a report that reportgen wrote."
            raise refusal(what, place, "Give the workbook of counts that it was made from.")
        if start.startswith((ZIP, COMPOUND)) or re.fullmatch(
            r"\.(xls[xm]|ods)", file.path.suffix.lower()
        ):
            return read_workbook(file.path, place)
        return open_text(file.path, place)
    except OSError as error:
        what = f"The file cannot be opened ({error.strerror})."
        raise refusal(
            what, place, "Close it in other programs and check its permissions."
        ) from None


def frame_grids(sources: Sequence[Source]) -> Iterator[Grid]:
    """DataFrames as grids. A mapping's keys play the part of sheet names."""
    for number, source in enumerate(sources, 1):
        if isinstance(source, str | os.PathLike):
            continue
        named = source if isinstance(source, Mapping) else {"": source}
        for name, frame in named.items():
            if not isinstance(frame, pd.DataFrame):
                what = f"A {type(frame).__name__} is not an input."
                raise refusal(what, remedy="Give paths, DataFrames, or a dict of DataFrames.")
            yield _frame_grid(frame, Place(f"DataFrame {number}", str(name)))


def _frame_grid(frame: pd.DataFrame, place: Place) -> Grid:
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    headings = [frame.columns.get_level_values(n).tolist() for n in range(frame.columns.nlevels)]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    return make_grid(place, enumerate(([*map(cell_value, row)] for row in headings + cells), 1))
