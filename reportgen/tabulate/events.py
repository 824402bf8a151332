"""Says what the totals showed: what is missing, and what was done about it."""

from collections.abc import Iterator

from reportgen.base.ages import OPEN, Age
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, note, warning
from reportgen.base.labels import AGE, CORE, TOTAL, fold
from reportgen.read.evidence.grouping import joined
from reportgen.read.glossary import EXCLUDE, NO_ROW, Glossary, every_year
from reportgen.tabulate.totals import Event, Settler
from reportgen.tabulate.view import View

_MOST_OF_CHILDBEARING_AGE = 0.75  # of any real population


def findings_of(settler: Settler, glossary: Glossary) -> Iterator[Finding]:
    view = settler.view
    if settler.overlap:
        yield error("ages-overlap", view.places, groups=settler.overlap)
    failed = any(kind == "above" for kind, _ in settler.events)
    for (kind, dimension), event in settler.events.items():
        if kind == "above" or not failed:
            yield from _finding(
                view, kind, dimension, event, dimension == settler.unstated, glossary
            )


def _finding(
    view: View, kind: str, dimension: str, event: Event, unstated: bool, glossary: Glossary
) -> Iterator[Finding]:
    place = view.cells(event.at)
    labels = [label for label in view.labels_at(event.at).values() if str(label) not in (TOTAL, "")]
    said: dict[str, object] = {"value": view.value, "labels": labels, "more": event.count - 1}
    figures = {"own": event.own, "other": event.other, "dimension": dimension}
    table = every_year(place[0]) if len(view.places) == 1 else ""
    if kind == "above":
        yield error("part-above-total", place, **said, **figures)
    elif kind == "short" and unstated:
        yield _short_of_total(view, dimension, event, {**said, **figures}, glossary, table)
    elif kind in ("short", "over", "under subtotal"):
        yield warning("total", place, **said, **figures, parts_used=dimension in CORE)
    elif kind == "not listed" and dimension == AGE:
        span = _span(view, event)
        odd = view.value == "births" or (
            span.start >= 10
            and span.end <= 65
            and event.other > _MOST_OF_CHILDBEARING_AGE * event.own
        )
        yield (warning if odd else note)("other-ages", place, **said, **figures, ages=span)
    elif kind == "total of some":
        level = warning if view.value == "births" else note
        yield level(
            "total-of-some-ages", place, value=view.value, own=event.own, ages=_span(view, event)
        )
    elif kind == "filled":
        yield note("filled", place, **said, own=event.own)
    elif kind == "dash confirmed":
        yield note("dashes-confirmed", place)
    elif kind == "dash":
        yield warning("dash", place, **said).offering(*_zero_or_missing("-", table))
    elif kind == "absent" and not glossary.label(NO_ROW):
        yield warning("absent-row", place, **said).offering(*_zero_or_missing(NO_ROW, table))
    elif kind == "blank":
        yield warning("missing-count", place, **said)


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
