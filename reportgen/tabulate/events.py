"""Says what the totals showed: what is missing, and what was done about it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import compress

import numpy as np

from reportgen.base.ages import OPEN, Age, is_rare
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, note, warning
from reportgen.base.labels import AGE, CORE, TOTAL, fold
from reportgen.base.places import Place
from reportgen.read.evidence.grouping import joined
from reportgen.read.glossary import BLANK, EXCLUDE, NO_ROW, Glossary, every_year
from reportgen.read.tabulation import State
from reportgen.tabulate.view import Position, View

_MOST_OF_CHILDBEARING_AGE = 0.75  # of any real population


class Outcome(Enum):
    FAR_ABOVE_TOTAL = auto()  # one part is
    PARTS_OVER = auto()
    PARTS_SHORT = auto()
    SHORT_OF_SUBTOTAL = auto()
    NOT_ALL_LISTED = auto()  # the parts are not meant to be the whole
    TOTAL_OF_SOME_AGES = auto()
    FILLED = auto()  # a gap, from its total
    DASH_CONFIRMED = auto()  # as zero, by its total
    DASH_AS_ZERO = auto()
    ABSENT_AS_ZERO = auto()
    STILL_MISSING = auto()
    RARE_BLANK = auto()  # missing too, but at an age where the clerk may have meant none


@dataclass
class Event:
    """Where an outcome first was, and at how many cells."""

    at: Position
    count: int
    own: float = 0  # the cell's figure
    other: float = 0  # its total, or the sum of its parts


def findings_of(
    view: View, events: Mapping[tuple[Outcome, str], Event], unstated: str, glossary: Glossary
) -> Iterator[Finding]:
    failed = any(kind == Outcome.FAR_ABOVE_TOTAL for kind, _ in events)
    for (kind, dimension), event in events.items():
        if kind == Outcome.FAR_ABOVE_TOTAL or not failed:
            yield from _finding(view, kind, dimension, event, dimension == unstated, glossary)


def _finding(
    view: View, kind: Outcome, dimension: str, event: Event, unstated: bool, glossary: Glossary
) -> Iterator[Finding]:
    place = view.cells(event.at)
    labels = [label for label in view.labels_at(event.at).values() if str(label) not in (TOTAL, "")]
    said: dict[str, object] = {"value": view.value, "labels": labels, "more": event.count - 1}
    figures = {"own": event.own, "other": event.other, "dimension": dimension}
    table = every_year(place[0]) if len(view.places) == 1 else ""
    if kind == Outcome.FAR_ABOVE_TOTAL:
        yield error("part-above-total", place, **said, **figures)
    elif kind == Outcome.PARTS_SHORT and unstated:
        yield _short_of_total(view, dimension, event, {**said, **figures}, glossary, table)
    elif kind in (Outcome.PARTS_SHORT, Outcome.PARTS_OVER, Outcome.SHORT_OF_SUBTOTAL):
        yield warning("total", place, **said, **figures, parts_used=dimension in CORE)
    elif kind == Outcome.NOT_ALL_LISTED and dimension == AGE:
        span = _span(view, event)
        odd = view.value == "births" or (
            span.start >= 10
            and span.end <= 65
            and event.other > _MOST_OF_CHILDBEARING_AGE * event.own
        )
        yield (warning if odd else note)("other-ages", place, **said, **figures, ages=span)
    elif kind == Outcome.TOTAL_OF_SOME_AGES:
        level = warning if view.value == "births" else note
        yield level(
            "total-of-some-ages", place, value=view.value, own=event.own, ages=_span(view, event)
        )
    elif kind == Outcome.FILLED:
        yield note("filled", place, **said, own=event.own)
    elif kind == Outcome.DASH_CONFIRMED:
        yield note("dashes-confirmed", place)
    elif kind == Outcome.DASH_AS_ZERO:
        yield warning("dash", place, **said).offering(*_zero_or_missing("-", table))
    elif kind == Outcome.ABSENT_AS_ZERO and not glossary.label(NO_ROW):
        yield warning("absent-row", place, **said).offering(*_zero_or_missing(NO_ROW, table))
    elif kind == Outcome.STILL_MISSING:
        yield warning("missing-count", place, **said)
    elif kind == Outcome.RARE_BLANK:
        yield _rare_blanks(view, place, said, table)


def _rare_blanks(view: View, place: list[Place], said: dict[str, object], table: str) -> Finding:
    """An answer holds for those ages alone, so a blank at 25-29 never passes for none."""
    blank = ((view.states == State.BLANK) & np.isnan(view.numbers)).any(axis=(0, 2, 3, 4))
    ages = [age for age in compress(view.labels[AGE], blank) if is_rare(age)]
    choices = [
        choice(f"blank-{means}", *(LabelRow(str(a), BLANK, means, table) for a in ages), ages=ages)
        for means in ("zero", "missing")
    ]
    return warning("rare-blank", place, **said).offering(*choices)


def _zero_or_missing(mark: str, table: str) -> list[Choice]:
    rows = [LabelRow("", mark, means, table) for means in ("zero", "missing")]
    return [choice(f"mark-{row.means}", row, mark="" if mark == NO_ROW else mark) for row in rows]


def _span(view: View, event: Event) -> Age:
    given = view.states[event.at[0]].any(axis=(1, 2, 3))
    ages = [
        age
        for age in view.ages[event.at[0]]
        if view.origins[event.at[0], view.index[AGE][age]].max() >= 0
        and given[view.index[AGE][age]]
    ]
    return Age(min(age.start for age in ages), min(max(age.end for age in ages), OPEN))


def _short_of_total(
    view: View,
    dimension: str,
    event: Event,
    said: dict[str, object],
    glossary: Glossary,
    table: str,
) -> Finding:
    coded, place = joined(view.tabulations, dimension), view.cells(event.at)
    text = coded.written[coded.labels.index(TOTAL)].text if TOTAL in coded.labels else ""
    if fold(glossary.label(text or TOTAL, coded.column, dimension) or "") == TOTAL:
        return note("short-of-total", place, **said)
    choices = [
        choice("total-stands", LabelRow(dimension, text or TOTAL, TOTAL, table), total=event.own)
    ]
    if text:
        choices.append(
            choice("parts-stand", LabelRow(dimension, text, EXCLUDE, table), total=event.other)
        )
    return warning("short-of-total", place, **said).offering(*choices)
