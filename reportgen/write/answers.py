"""Keeps a user's answers beside the input, as ordinary labels and settings tables."""

import csv
import io
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from reportgen.base.findings import Choice, InputError, LabelRow
from reportgen.base.places import Place
from reportgen.base.settings import setting_named
from reportgen.read.files.delimited import delimited, encoding_of
from reportgen.read.files.opening import KEPT_LABELS, KEPT_SETTINGS
from reportgen.read.glossary import subject_of
from reportgen.read.layout.instructions import unguarded
from reportgen.write.delimited import as_text
from reportgen.write.saving import save, unwritable

Row = tuple[str, ...]
_SETTINGS = ("setting", "value")


class Answers(NamedTuple):
    labels: tuple[LabelRow, ...] = ()
    settings: tuple[tuple[str, str], ...] = ()

    def less(self, others: "Answers") -> "Answers":
        return Answers(
            tuple(own for own in self.labels if own not in others.labels),
            tuple(own for own in self.settings if own not in others.settings),
        )


NONE = Answers()


def answers_folder(inputs: Sequence[Path]) -> Path:
    return inputs[0] if inputs[0].is_dir() else inputs[0].parent


def kept(folder: Path) -> Answers:
    labels = _Table(folder / KEPT_LABELS, LabelRow._fields).rows()
    settings = _Table(folder / KEPT_SETTINGS, _SETTINGS).rows()
    return Answers(
        tuple(LabelRow(*row) for row in labels), tuple((name, value) for name, value in settings)
    )


def keep(given: Choice | Answers, folder: Path, withdrawn: Answers = NONE) -> list[Path]:
    """An answer replaces an earlier one about the same thing. Returns the files that changed."""
    files = {}
    if given.labels or withdrawn.labels:
        table = _Table(path := folder / KEPT_LABELS, LabelRow._fields)
        files[path] = table.changed(
            given.labels, withdrawn.labels, lambda row: subject_of(LabelRow(*row))
        )
    if given.settings or withdrawn.settings:
        table = _Table(path := folder / KEPT_SETTINGS, _SETTINGS)
        files[path] = table.changed(
            given.settings, withdrawn.settings, lambda row: setting_named(row[0])
        )
    if files:
        save(files)
    return list(files)


class _Table:
    """It may have been edited in a spreadsheet, and have a title, other columns or another separator."""

    def __init__(self, path: Path, headings: Sequence[str]) -> None:
        try:
            before = path.read_bytes() if path.exists() else b""
        except OSError as fault:
            raise InputError([unwritable(path, fault)]) from None
        encoding = encoding_of(path, before) if before else "utf-8"
        text = before.decode(encoding, errors="replace")
        self._separator = delimited(path, Place(), encoding, text).separator
        read = csv.reader(io.StringIO(text, newline=""), delimiter=self._separator)
        lines = [line for line in read if any(line)]
        named = ([cell.strip().casefold() for cell in line] for line in lines)
        top, first = next((own for own in enumerate(named) if headings[1] in own[1]), (-1, []))
        self._above, self._lines = lines[: max(top, 0)], lines[top + 1 :]
        self._headings = headings
        self._columns = [*first, *(heading for heading in headings if heading not in first)]

    def _row(self, line: Sequence[str]) -> Row:
        cells = dict(zip(self._columns, line, strict=False))
        return tuple(unguarded(cells.get(heading, "").strip()) for heading in self._headings)

    def _line(self, row: Row) -> list[str]:
        cells = dict(zip(self._headings, row, strict=True))
        return [as_text(cells.get(column, "")) for column in self._columns]

    def rows(self) -> list[Row]:
        return [row for row in map(self._row, self._lines) if any(row)]

    def changed(
        self, given: Sequence[Row], withdrawn: Collection[Row], subject: Callable[[Row], object]
    ) -> bytes | None:
        """None if no row is left."""
        replaced = {*map(subject, given)}
        lines = [
            line
            for line in self._lines
            if (row := self._row(line)) not in withdrawn and subject(row) not in replaced
        ]
        lines += map(self._line, given)
        written = io.StringIO()
        csv.writer(written, delimiter=self._separator).writerows(
            [*self._above, self._columns, *lines]
        )
        return written.getvalue().encode("utf-8-sig") if lines else None
