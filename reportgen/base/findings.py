"""What is wrong or worth knowing about the input, as data. `messages.py` adds the words."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from reportgen.base import messages
from reportgen.base.keys import listed
from reportgen.base.places import Place

Level = Literal["error", "warning", "note"]
LEVELS: tuple[Level, ...] = ("error", "warning", "note")
Arguments = tuple[tuple[str, object], ...]
Where = Place | os.PathLike[str] | Iterable[Place] | None


class LabelRow(NamedTuple):
    """A row of the labels table."""

    column: str
    label: str
    means: str
    table: str = ""

    @property
    def is_complete(self) -> bool:
        return bool(self.means and (self.column or self.label or self.table))


@dataclass(frozen=True)
class Choice:
    """One answer: the rows of the labels table, or the settings, that give it."""

    code: str
    arguments: Arguments
    labels: tuple[LabelRow, ...]
    settings: tuple[tuple[str, str], ...] = ()

    @property
    def text(self) -> str:
        return messages.choice(self.code, dict(self.arguments))

    @property
    def rows(self) -> str:
        """What to type, for someone who keeps their own tables."""
        return messages.rows(self.labels, self.settings)


@dataclass(frozen=True)
class Finding:
    """With choices, an error is a question and a warning is an assumption."""

    level: Level
    code: str
    arguments: Arguments = ()
    places: tuple[Place, ...] = ()
    choices: tuple[Choice, ...] = ()  # the likeliest first

    @property
    def what(self) -> str:
        return messages.finding(self.code, "what", dict(self.arguments))

    @property
    def where(self) -> str:
        sheets = {place.whole_sheet for place in self.places}
        if len(sheets) == 1 < len(self.places) and all(place.cells for place in self.places):
            return f"{sheets.pop()}, cells {listed((place.cells for place in self.places), 3)}"
        return listed(self.places, 3)

    @property
    def advice(self) -> str:
        return messages.finding(self.code, "remedy", dict(self.arguments))

    @property
    def remedy(self) -> str:
        """The advice, and then the choices, on one line."""
        return " ".join(filter(None, [self.advice, messages.choices(self.choices)]))

    @property
    def summary(self) -> str:
        """All but the choices."""
        return " ".join(filter(None, [self.where and f"{self.where}:", self.what, self.advice]))

    def __str__(self) -> str:
        return " ".join(filter(None, [self.summary, messages.choices(self.choices)]))

    def offering(self, *choices: Choice) -> "Finding":
        return replace(self, choices=(*self.choices, *choices))


def _frozen(arguments: Mapping[str, object]) -> Arguments:
    return tuple(
        (name, tuple(value) if isinstance(value, list | dict | Iterator) else value)
        for name, value in arguments.items()
    )


def _places(where: Where) -> tuple[Place, ...]:
    if isinstance(where, os.PathLike):
        return (Place.of_path(where),)
    return (where,) if isinstance(where, Place) else tuple(dict.fromkeys(where or ()))


def error(code: str, where: Where = None, /, **arguments: object) -> Finding:
    return Finding("error", code, _frozen(arguments), _places(where))


def warning(code: str, where: Where = None, /, **arguments: object) -> Finding:
    return Finding("warning", code, _frozen(arguments), _places(where))


def note(code: str, where: Where = None, /, **arguments: object) -> Finding:
    return Finding("note", code, _frozen(arguments), _places(where))


def choice(code: str, /, *labels: LabelRow, **arguments: object) -> Choice:
    return Choice(code, _frozen(arguments), labels)


def setting(code: str, name: str, value: str, /, **arguments: object) -> Choice:
    """An answer that is a setting."""
    return Choice(code, _frozen(arguments), (), ((name, value),))


class InputError(Exception):
    """The input or the call cannot be used. The message names every problem and its remedy."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self._findings = tuple(findings)
        super().__init__(self._findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self._findings))


def refusal(code: str, where: Where = None, /, **arguments: object) -> InputError:
    return InputError([error(code, where, **arguments)])


def reasons(refused: InputError) -> tuple[Finding, ...]:
    """A function, so that the public exception gains no attribute."""
    return refused._findings


class Findings:
    """The one list of a run's findings, each kept once."""

    def __init__(self, found: Iterable[Finding] = ()) -> None:
        self._found: dict[Finding, Finding] = {}
        self.add(*found)

    def add(self, *found: Finding) -> None:
        """What is said or asked of several tables alike is said once. Each faulty cell is named."""
        for finding in found:
            faulty = finding.level == "error" and not finding.choices
            key = finding if faulty else replace(finding, places=())
            places = (*self._found.get(key, finding).places, *finding.places)
            self._found[key] = replace(finding, places=tuple(dict.fromkeys(places)))

    def of(self, *levels: Level) -> list[Finding]:
        """The findings of these levels, or all, the gravest first."""
        return [f for level in levels or LEVELS for f in self._found.values() if f.level == level]

    def stop_on_errors(self) -> None:
        if errors := self.of("error"):
            raise InputError(errors)
