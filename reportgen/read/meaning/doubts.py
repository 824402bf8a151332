"""The questions and assumptions about a line of labels."""

from collections.abc import Sequence

from reportgen.base import limits
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, warning
from reportgen.base.labels import (
    AGE,
    FEMALE,
    MALE,
    MARRIED,
    NEVER_MARRIED,
    SEX,
    STATUS,
    STATUSES,
    TOTAL,
    UNION,
    UNKNOWN,
    UNMARRIED,
    YEAR,
)
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.glossary import EXCLUDE, ORDER, as_a_breakdown, every_year
from reportgen.read.meaning.lines import Line
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import DAY_FIRST, MONTH_FIRST
from reportgen.read.words.periods import take_years
from reportgen.read.words.unread import unread

# What offices usually mean by their codes, from the lowest up. A higher code is "not stated".
_USUAL_CODES: dict[str, list[tuple[str, ...]]] = {
    SEX: [(MALE, FEMALE), (FEMALE, MALE)],
    STATUS: [
        (MARRIED, UNMARRIED),
        (UNMARRIED, MARRIED),
        (NEVER_MARRIED, MARRIED, "widowed", "divorced", UNION),
        (NEVER_MARRIED, MARRIED, "widowed", "divorced", "separated"),
        (NEVER_MARRIED, MARRIED, "divorced", "widowed", "separated"),
        (MARRIED, NEVER_MARRIED, "widowed", "divorced", UNION),
    ],
}
_NOT_STATED = ("9", "99", "999", "8", "98")
_MEANINGS = {SEX: (FEMALE, MALE), STATUS: STATUSES}


def unknown_labels(line: Line, unknown: Sequence[int], dimension: str, table: Place) -> Step[None]:
    """Codes are asked about all together, and other labels one by one."""
    texts = [line.texts[i] for i in unknown]
    if not texts:
        return
    column = line.heading if vocab.words(line.heading) and not line.across else dimension
    yield Decision(
        line.place, Role.LABELS, dimension, Ground.IN_DOUBT, (line.heading,), ", ".join(texts[:10])
    )
    as_breakdown = _as_a_breakdown(line, table)
    mostly = len(texts) > max(2, len(line.texts) / 2)
    if all(map(str.isdecimal, texts)) and len(texts) > 1 and dimension in _USUAL_CODES:
        asked = error(
            "codes", line.place, heading=column, codes=sorted(texts, key=int), dimension=dimension
        )
        yield asked.offering(
            *code_choices(column, texts, dimension, every_year(table)), *as_breakdown
        )
    elif mostly and (dimension not in _MEANINGS or len(texts) > len(STATUSES)):
        yield error(
            "unreadable-labels", line.place, texts=texts[:50], dimension=dimension, column=column
        ).offering(*as_breakdown)
    else:
        for i in unknown[: limits.ERRORS_SHOWN]:
            yield unknown_label(
                line.texts[i], dimension, column, line.first_cell(i), (UNKNOWN, TOTAL)
            )


def _as_a_breakdown(line: Line, table: Place) -> list[Choice]:
    if not line.heading or line.across:
        return []
    return [as_a_breakdown(line.heading, table)]


def code_choices(column: str, codes: Sequence[str], dimension: str, table: str) -> list[Choice]:
    stated = sorted((code for code in codes if code not in _NOT_STATED), key=int)
    found = []
    for usual in _USUAL_CODES[dimension]:
        # Codes run from 1, unless there is a 0 among just as many as there are meanings.
        for first in (1, 0) if "0" in stated else (1,):
            meanings = {
                code: usual[int(code) - first] if 0 <= int(code) - first < len(usual) else UNKNOWN
                for code in sorted(codes, key=int)
            }
            known = sum(meaning != UNKNOWN for meaning in meanings.values())
            if known >= max(len(stated) - 1, min(2, len(stated)), 1):
                rows = [
                    LabelRow(column, code, meaning, table) for code, meaning in meanings.items()
                ]
                found.append(choice("codes", *rows, meanings=list(meanings.items())))
    return list(dict.fromkeys(found))


def unknown_label(
    text: str, dimension: str, column: str, place: Place, general: Sequence[str]
) -> Finding:
    """`general` are the meanings to offer beside the dimension's own."""
    table = every_year(place)
    years = map(str, take_years(text)[0]) if dimension == YEAR else ()
    meanings = [*years, *_MEANINGS.get(dimension, ()), *general]
    choices = [
        choice("means", LabelRow(column, text, own, table), label=text, meaning=own)
        for own in meanings
    ]
    leave = choice("leave-label", LabelRow(column, text, EXCLUDE, table), label=text)
    asked = error("unknown-label", place, text=text, dimension=dimension, column=column)
    return asked.offering(*choices, leave)


def which_order(column: str, place: Place) -> Finding:
    rows = [LabelRow(column, ORDER, order, every_year(place)) for order in (DAY_FIRST, MONTH_FIRST)]
    choices = [choice("date-order", row, order=row.means) for row in rows]
    return error("date-order", place, heading=column).offering(*choices)


def doubt_the_heading(line: Line, dimension: str, table: Place) -> Step[Ground]:
    """ "20-24" under a heading that is not known is likely an age, but need not be the mother's."""
    words = unread(line.heading, is_title=True) if line.heading and not line.across else []
    unknown = not line.holds and vocab.words(line.heading) and dimension == AGE
    if dimension not in (AGE, YEAR) or not (
        any(w.narrows or line.holds for w in words)
        or (
            unknown
            and not vocab.values_named(line.heading)
            and vocab.without(
                line.heading,
                (*vocab.WORDS["filler"], *vocab.WORDS["harmless"], *vocab.WORDS["corner"]),
            )
        )
    ):
        return Ground.KNOWN
    confirm = choice(
        "column-is",
        LabelRow(line.heading, "", dimension, every_year(table)),
        heading=line.heading,
        dimension=dimension,
    )
    assumed = warning("heading-assumed", line.place, heading=line.heading, dimension=dimension)
    yield assumed.offering(confirm, *_as_a_breakdown(line, table))
    return Ground.ASSUMED
