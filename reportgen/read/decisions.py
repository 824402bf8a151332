"""A reading is data: what each range of cells was taken for, and on what ground.

Each step of reading is a generator. It takes frozen input, yields its decisions and findings,
and returns its result, so a caller writes `layout = yield from lay_out(block)`. No step changes
what it was given, and what was yielded before a refusal is kept.
"""

from collections.abc import Generator
from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

from reportgen.base.findings import Finding, InputError, LabelRow, reasons
from reportgen.base.places import Place


class Ground(StrEnum):
    KNOWN = "known"  # the vocabulary accounts for it
    CHECKED = "checked"  # a printed total, or another table, agrees
    TOLD = "told"  # by the labels table or a setting
    ASSUMED = "assumed"  # much the likeliest; a warning goes with it
    IN_DOUBT = "in doubt"  # a question goes with it


class Role(StrEnum):
    TITLE = "title"
    LABELS = "labels"
    COLUMN = "column"  # of a register
    FIGURES = "figures"
    SUM = "sum"  # a category that holds others
    LEFT_OUT = "left out"


@dataclass(frozen=True)
class Decision:
    place: Place
    role: Role
    meaning: str  # a dimension, a kind of value, or the key of the reason for leaving it out
    ground: Ground = Ground.KNOWN
    texts: tuple[str, ...] = ()  # the heading, title or labels, as they are written
    unread: str = ""
    told_by: tuple[LabelRow, ...] = ()
    labels: tuple[tuple[str, str], ...] = ()  # a register's codes, each with its meaning if known
    scope: str = ""  # the files for which an answer about a register's column would hold


def left_out(place: Place, why: str, *texts: str, ground: Ground = Ground.KNOWN) -> Decision:
    return Decision(place, Role.LEFT_OUT, why, ground, tuple(filter(None, texts)))


def left_out_as_told(place: Place, rows: tuple[LabelRow, ...], *texts: str) -> Decision:
    return Decision(place, Role.LEFT_OUT, "told", Ground.TOLD, texts, told_by=rows)


T = TypeVar("T")
Step = Generator[Decision | Finding, None, T]


@dataclass(frozen=True)
class Outcome(Generic[T]):
    """All that a step gave. The result is None if it refused."""

    result: T | None
    decisions: tuple[Decision, ...]
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == "error"]


def run(step: Step[T]) -> Outcome[T]:
    said: list[Decision | Finding] = []
    result = None
    try:
        while True:
            said.append(next(step))
    except StopIteration as end:
        result = end.value
    except InputError as refused:
        said += reasons(refused)
    return Outcome(
        result,
        tuple(dict.fromkeys(item for item in said if isinstance(item, Decision))),
        tuple(dict.fromkeys(item for item in said if isinstance(item, Finding))),
    )
