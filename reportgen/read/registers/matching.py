"""Matches a register's columns with their roles, all together."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.findings import Choice, Finding, choice, error, refusal, warning
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    GESTATION,
    REGION,
    SEX,
    STATUS,
    WEIGHT,
)
from reportgen.read.decisions import Ground, Step
from reportgen.read.glossary import IGNORE, confirming
from reportgen.read.registers import rivals, roles, whose_dates
from reportgen.read.registers.amounts import GRAMS_IN, UNIT, number_in
from reportgen.read.registers.layout import Column
from reportgen.read.registers.roles import BORN, MOTHER_BORN, SOME_DATE, UNSURE, Use, with_role
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

_SEVERAL = (
    *(roles.PERSONAL, roles.REMARKS, roles.OUTCOME, roles.RECORD_STATUS, roles.OTHER),
    *(IGNORE, SOME_DATE, roles.SOME_WEIGHT, roles.TICK),
)
_MUST_BE_SURE = (BORN, MOTHER_BORN, roles.REGISTERED, AGE, SEX, STATUS, WEIGHT, GESTATION)


def matched(uses: Sequence[Use], regions: Collection[str]) -> Step[list[Use]]:
    """`regions` are the keys of those that the tables list."""
    found = {use.column: use for use in uses}
    _refuse_panels([use.column for use in uses])
    for role in dict.fromkeys(use.role for use in uses if use.role not in _SEVERAL):
        found |= {use.column: use for use in (yield from rivals.settled(role, uses, regions))}
    for step in (whose_dates.date_of_birth, whose_dates.whose_date, _residence):
        found |= {use.column: use for use in (yield from step([*found.values()]))}
    settled = _without_spares(list(found.values()))
    for i, use in enumerate(settled):
        if doubt := _doubt(use, settled[i - 1] if i else None):
            yield doubt
            settled[i] = replace(use, ground=_ground_of(doubt))
    yield from _ages_not_read(settled)
    yield from _corrections_not_read(settled)
    return settled


def _refuse_panels(columns: Sequence[Column]) -> None:
    headings = [column.written[-1] for column in columns]
    width = len(dict.fromkeys(headings))
    if 2 < width < len(headings) and headings == headings[:width] * (len(headings) // width):
        raise refusal("side-by-side", columns[width].place)


def _ground_of(doubt: Finding) -> Ground:
    return Ground.IN_DOUBT if doubt.level == "error" else Ground.ASSUMED


def _residence(uses: Sequence[Use]) -> Step[list[Use]]:
    """With no other area, that of registration serves."""
    office = with_role(uses, roles.OFFICE)
    if not office or office.ground == Ground.TOLD or with_role(uses, REGION):
        return []
    if not office.column.ideas.has("area"):
        return []
    assumed = warning("not-residence", office.column.place, heading=office.column.heading)
    yield assumed.offering(office.being(REGION), office.being(roles.OFFICE))
    return [replace(office, role=REGION, ground=Ground.ASSUMED)]


def _without_spares(uses: Sequence[Use]) -> list[Use]:
    return [
        replace(use, role=IGNORE, why=why) if (why := _why_spare(use, uses)) else use
        for use in uses
    ]


def _why_spare(use: Use, uses: Sequence[Use]) -> str:
    if use.role == SOME_DATE:
        return "other-date"
    if use.role == MOTHER_BORN:
        return "rival" if any(u.role == use.role and u.rank < use.rank for u in uses) else ""
    date, parts = next(((d, own) for d, own in roles.PARTS.items() if use.role in own), ("", ()))
    if with_role(uses, date):
        return "rival"
    # A mother's year of birth alone would make her half a year too old.
    needed = {roles.REGISTERED: parts[:1], MOTHER_BORN: parts[:2]}.get(date, ())
    return "" if all(with_role(uses, part) for part in needed) else "part-of-a-date"


def _doubt(use: Use, before: Use | None) -> Finding | None:
    column, heading = use.column, use.column.ideas
    if use.role in (roles.SAMPLE_WEIGHT, roles.SOME_WEIGHT):
        if all(number_in(text) in (1, None) for text in column.sample):
            return None
        if use.role == roles.SAMPLE_WEIGHT:
            return error("sample-weights", column.place, heading=column.heading)
        return error("which-weight", column.place, heading=column.heading).offering(*_weights(use))
    if use.private:
        said = warning("names-as-breakdown", column.place, heading=column.heading)
        never = choice("never-show", use.told(roles.PERSONAL), heading=column.heading)
        return said.offering(never, confirming(said, "no-names", column.heading))
    if use.role == BIRTH_ORDER and use.ground == Ground.KNOWN and column.sample.total() > 100:
        if column.share(lambda text: text == "1") > 0.9:
            said = warning("order-of-twins", column.place, heading=column.heading)
            return said.offering(use.leaving(), use.being(BIRTH_ORDER))
    if use.ground != Ground.KNOWN or use.role not in _MUST_BE_SURE:
        return None
    if use.role == AGE and words.is_of_today(column.heading):
        return warning("age-today", column.place, heading=column.heading).offering(
            use.being(AGE), use.leaving()
        )
    after_his = before and before.column.ideas.has("father") and not heading.has("mother")
    unowned = (
        use.role == AGE and use.rank >= 0 and (after_his or heading.has("registration", "parents"))
    )
    if (use.rank < UNSURE and not unowned) or (use.role == SEX and heading.has("sex")):
        return None
    assumed = warning("role-assumed", column.place, heading=column.heading, role=use.role)
    return assumed.offering(use.being(use.role), use.leaving())


def _ages_not_read(uses: Sequence[Use]) -> Iterator[Finding]:
    if with_role(uses, AGE, MOTHER_BORN, roles.PARTS[MOTHER_BORN][0]):
        return
    unknown = [use for use in uses if use.role == roles.OTHER and use.ground != Ground.TOLD]
    aged = [u for u in unknown if 21 <= u.column.median <= 34 and not u.column.ideas.has("father")]
    if aged := [
        use for use in aged if np.nanmin(use.column.numbers) > 8 and len(use.column.sample) > 12
    ]:
        said = warning(
            "ages-not-read", aged[0].column.place, headings=[u.column.heading for u in aged]
        )
        yield said.offering(*(use.being(AGE) for use in aged), *(use.leaving() for use in aged[:1]))


def _corrections_not_read(uses: Sequence[Use]) -> Iterator[Finding]:
    for use in uses:
        column, heading = use.column, use.column.ideas
        unread = use.role in (roles.OTHER, IGNORE) and use.ground != Ground.TOLD
        telling = heading.has("age", "sex") or {"date", "birth"} <= heading.ideas
        if unread and telling and column.sample and not heading.has("father"):
            if vocab.mentions(vocab.spaced(column.described), words.WORDS["corrected"]):
                said = warning("corrections-not-read", column.place, heading=column.heading)
                yield said.offering(use.leaving())


def _weights(use: Use) -> list[Choice]:
    heading, usual = use.column.heading, use.column.median
    units = [unit for unit, grams in GRAMS_IN.items() if 2000 < usual * grams < 4500]
    choices = [
        choice("weight-in", use.told(WEIGHT), use.told(unit, UNIT), heading=heading, unit=unit)
        for unit in units
    ]
    counts = "1" in use.column.sample and all(map(str.isdecimal, use.column.sample))
    if counts and not use.column.ideas.has("birth", "child"):
        choices.append(use.being(roles.FREQUENCY))
    return [*choices, use.leaving()]
