"""Keeps a user's answers beside the input, as ordinary labels and settings tables."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from reportgen.base.findings import Choice, InputError, LabelRow
from reportgen.base.places import Place
from reportgen.read.files.delimited import delimited, encoding_of
from reportgen.read.files.opening import KEPT_LABELS, KEPT_SETTINGS
from reportgen.write.delimited import as_text
from reportgen.write.saving import save, unwritable


def answers_folder(inputs: Sequence[Path]) -> Path:
    return inputs[0] if inputs[0].is_dir() else inputs[0].parent


def keep(choice: Choice, folder: Path) -> list[Path]:
    """Adds a choice's rows to those already kept. Returns the files that changed."""
    files = {}
    for name, headings, rows in (
        (KEPT_LABELS, LabelRow._fields, choice.labels),
        (KEPT_SETTINGS, ("setting", "value"), choice.settings),
    ):
        if rows:
            files[folder / name] = _with_rows(folder / name, headings, rows)
    save(files)
    return list(files)


def _with_rows(path: Path, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> bytes:
    """The file may have been edited in a spreadsheet since, and saved with another separator."""
    try:
        before = path.read_bytes() if path.exists() else b""
    except OSError as fault:
        raise InputError([unwritable(path, fault)]) from None
    encoding = encoding_of(path, before) if before else "utf-8"
    text = before.decode(encoding)
    separator = delimited(path, Place(), encoding, text).separator
    kept = [
        row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) if any(row)
    ]
    first = [heading.strip().casefold() for heading in kept[0]] if kept else []
    columns = [*first, *(heading for heading in headings if heading not in first)]
    added = [
        [as_text(dict(zip(headings, row, strict=True)).get(c, "")) for c in columns] for row in rows
    ]
    csv.writer(written := io.StringIO(), delimiter=separator).writerows(
        [columns, *kept[1:], *added]
    )
    return written.getvalue().encode("utf-8-sig")
