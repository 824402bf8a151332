"""What is wrong or worth knowing about the input, where it is, and what to do."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note")


def column_letters(column: int) -> str:
    """The letters of a column counted from 1."""
    letters = ""
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(65 + last) + letters
    return letters


@dataclass(frozen=True)
class Place:
    file: str
    sheet: str = ""
    cells: str = ""

    def at(self, row: int, column: int) -> "Place":
        return replace(self, cells=f"{column_letters(column)}{row}")

    def to(self, other: "Place") -> "Place":
        same = self.cells == other.cells
        return self if same else replace(self, cells=f"{self.cells}:{other.cells}")

    def __str__(self) -> str:
        sheet = f"sheet {self.sheet}" if self.sheet else ""
        cells = self.cells and f"{'cells' if ':' in self.cells else 'cell'} {self.cells}"
        return ", ".join(filter(None, [self.file, sheet, cells]))


@dataclass(frozen=True)
class Finding:
    level: Level
    check: str
    what: str
    where: str = ""
    remedy: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, [self.where and f"{self.where}:", self.what, self.remedy]))


class InputError(Exception):
    """The input or the call cannot be used. The message names every problem and its remedy."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self._findings = tuple(findings)
        super().__init__(self._findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self._findings))


def refusal(what: str, where: object = "", remedy: str = "") -> InputError:
    return InputError([Finding("error", "input", what, str(where), remedy)])


class Findings:
    """The one list of findings, each kept once."""

    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}

    def error(self, check: str, what: str, where: object = "", remedy: str = "") -> None:
        self._found[Finding("error", check, what, str(where), remedy)] = None

    def warn(self, check: str, what: str, where: object = "", remedy: str = "") -> None:
        self._found[Finding("warning", check, what, str(where), remedy)] = None

    def note(self, check: str, what: str, where: object = "", remedy: str = "") -> None:
        self._found[Finding("note", check, what, str(where), remedy)] = None

    def absorb(self, error: InputError) -> None:
        """Keep a refusal for later, so that all problems are told in one go."""
        self._found.update(dict.fromkeys(error._findings))

    def of(self, *levels: Level) -> list[Finding]:
        """The findings of these levels, or all, the gravest first."""
        return [f for level in levels or LEVELS for f in self._found if f.level == level]

    def stop_on_errors(self) -> None:
        if errors := self.of("error"):
            raise InputError(errors)
