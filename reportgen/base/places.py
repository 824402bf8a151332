"""Where in the input something is."""

import os
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

_RANGE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})(?::([A-Z]{1,3})([0-9]{1,7}))?")


def column_letters(column: int) -> str:
    """The letters of a column counted from 1."""
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(65 + last) + letters
    return letters


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters)))


def printable(name: str) -> str:
    """A file's name may hold bytes that are no text, and so cannot be written out."""
    return re.sub("[\ud800-\udfff]", "\ufffd", name)


class Range(NamedTuple):
    """A rectangle of cells, counted from 1."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, cells: str) -> "Range | None":
        if not (match := _RANGE.fullmatch(cells.upper().replace("$", ""))):
            return None
        left, top = match[1], match[2]
        right, bottom = match[3] or left, match[4] or top
        return cls(int(top), column_number(left), int(bottom), column_number(right))

    def overlaps(self, other: "Range") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right


@dataclass(frozen=True)
class Place:
    file: str = ""
    sheet: str = ""
    cells: str = ""
    flag: str = ""  # of the command line, where the place is no file

    @classmethod
    def of_path(cls, path: str | os.PathLike[str]) -> "Place":
        return cls(printable(os.fspath(path)))

    def at(self, row: int, column: int) -> "Place":
        return replace(self, cells=f"{column_letters(column)}{row}")

    def to(self, other: "Place") -> "Place":
        same = self.cells == other.cells
        return self if same else replace(self, cells=f"{self.cells}:{other.cells}")

    @property
    def whole_sheet(self) -> "Place":
        return replace(self, cells="")

    def touches(self, other: "Place") -> bool:
        """Whether the two share a cell. A place with no cells is all of its sheet."""
        if self.whole_sheet != other.whole_sheet:
            return False
        own, others = Range.parse(self.cells), Range.parse(other.cells)
        return not own or not others or own.overlaps(others)

    def __str__(self) -> str:
        sheet = f"sheet {self.sheet}" if self.sheet else ""
        cells = self.cells and f"{'cells' if ':' in self.cells else 'cell'} {self.cells}"
        return ", ".join(filter(None, [self.flag, self.file, sheet, cells]))
