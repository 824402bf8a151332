"""Matches a register's columns all together: one for each role, and whose date is whose."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, refusal, warning
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    GESTATION,
    REGION,
    SEX,
    STATUS,
    WEIGHT,
    YEAR,
    name_key,
)
from reportgen.read.decisions import Ground, Step
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.registers import roles
from reportgen.read.registers.amounts import GRAMS_IN, UNIT, number_in
from reportgen.read.registers.layout import Column
from reportgen.read.registers.roles import BORN, MOTHER_BORN, SOME_DATE, UNSURE, Use, with_role
from reportgen.read.words.dates import readings

_SEVERAL = (
    *(roles.PERSONAL, roles.REMARKS, roles.OUTCOME, roles.RECORD_STATUS, roles.OTHER),
    *(IGNORE, SOME_DATE, roles.SOME_WEIGHT, roles.TICK),
)
_MUST_BE_SURE = (BORN, MOTHER_BORN, roles.REGISTERED, AGE, SEX, STATUS, WEIGHT, GESTATION)
_OWNERS = {SEX: "child", AGE: "mother", BORN: "child"}
_MOTHERHOOD = (12, 55)  # years after a woman's own birth
_A_GENERATION = 15  # years, over which the births of mothers are spread
_A_LIFETIME = 50


def matched(uses: Sequence[Use], regions: Collection[str]) -> Step[list[Use]]:
    """`regions` are the keys of those that the tables list."""
    found = {use.column: use for use in uses}
    _refuse_panels([use.column for use in uses])
    for role in dict.fromkeys(use.role for use in uses if use.role not in _SEVERAL):
        rivals = sorted((use for use in uses if use.role == role), key=lambda use: use.rank)
        if role == roles.ID:
            winner = _id(rivals, with_role(uses, BORN))
        else:
            winner = (
                _place(rivals, regions) if role in roles.BREAKDOWNS else (yield from _one(rivals))
            )
        for use in rivals:
            found[use.column] = winner if use.column is winner.column else _runner_up(use, winner)
    for step in (_date_of_birth, _whose_date, _residence):
        for use in (yield from step(list(found.values()))):
            found[use.column] = use
    settled = _without_spares(list(found.values()))
    for i, use in enumerate(settled):
        if doubt := _doubt(use, settled[i - 1] if i else None):
            yield doubt
            settled[i] = replace(use, ground=_ground_of(doubt))
    yield from _ages_not_read(settled)
    return settled


def _refuse_panels(columns: Sequence[Column]) -> None:
    headings = [column.written[-1] for column in columns]
    width = len(dict.fromkeys(headings))
    if (
        2 < width < len(headings)
        and headings == (headings[:width] * len(headings))[: len(headings)]
    ):
        if not len(headings) % width:
            raise refusal("side-by-side", columns[width].place)


def _ground_of(doubt: Finding) -> Ground:
    return Ground.IN_DOUBT if doubt.level == "error" else Ground.ASSUMED


def _place(rivals: Sequence[Use], regions: Collection[str]) -> Use:
    """A province and its districts are no rivals: that which the tables list is the region."""
    first = min(rivals, key=lambda use: use.rank - UNSURE * (UNSURE <= use.rank < 2 * UNSURE))
    fit = [u for u in rivals if u.rank == first.rank or _follows(u.column, first.column)]
    if first.ground == Ground.TOLD or first.name == first.column.heading.lower():
        return first
    listed = (u for u in fit if u.column.share(lambda text: name_key(text) in regions) > 0.5)
    same = (u for u in fit if not u.column.is_numeric and _are_alike(u.column, first.column))
    return next(listed, None) or next(same, first)


def _one(rivals: Sequence[Use]) -> Step[Use]:
    """Of equals that agree, that with words for its codes, or else with most detail."""
    role = rivals[0].role
    if role == SEX and (twin := _of_a_twin(rivals)):
        yield error("row-of-twins", twin.column.place)
        return replace(rivals[0], ground=Ground.IN_DOUBT)
    if role == WEIGHT and any(use.column.ideas.has("pounds") for use in rivals):
        return next(use for use in rivals if use.column.ideas.has("pounds") or use.rank < 0)
    if role == SEX and rivals[0].ground != Ground.TOLD:  # the patient is always a woman
        rivals = [use for use in rivals if len(use.column.sample) > 1] or rivals
    equals = [use for use in rivals if use.rank == rivals[0].rank]
    if rivals[0].rank >= 0 and not rivals[0].column.ideas.has(owner := _OWNERS.get(role, "")):
        equals += [use for use in rivals if use not in equals and use.column.ideas.has(owner)]
    if rivals[0].rank >= 0:  # or one that would win, but for a word that is not known
        equals += [u for u in rivals if UNSURE <= u.rank < UNSURE + min(rivals[0].rank, 10)]
    if role in (SEX, STATUS):
        equals += [u for u in rivals if u not in equals and _are_alike(u.column, equals[0].column)]
    equals = [*dict.fromkeys(equals)]
    best = max(
        equals,
        key=lambda use: (
            role in (SEX, STATUS) and not use.column.is_numeric,
            len(use.column.sample),
        ),
    )
    others = [use for use in equals if not _says_the_same(use, best)]
    if not others or role in (roles.DIED, roles.SAMPLE_WEIGHT):
        return best
    places, headings = [u.column.place for u in equals], [u.column.heading for u in equals]
    asked = error("which-column", places, role=role, headings=headings)
    yield asked.offering(*(use.being(role) for use in equals if use.ground != Ground.TOLD))
    return replace(equals[0], ground=Ground.IN_DOUBT)


def _of_a_twin(rivals: Sequence[Use]) -> Use | None:
    """A second column of sexes, which few rows have."""
    most = max(use.column.sample.total() for use in rivals)
    return next((use for use in rivals if 0 < 4 * use.column.sample.total() < most), None)


def _id(rivals: Sequence[Use], born: Use | None) -> Use:
    """Each reprint of a certificate has a number of its own, but the birth keeps one."""
    for use in (use for use in rivals if 0.5 < use.column.variety < 0.99):
        if not born or rivals[0].ground == Ground.TOLD:
            break
        pairs = set(zip(use.column.codes.tolist(), born.column.codes.tolist(), strict=True))
        if len(pairs) < 1.02 * len(use.column.sample):
            return use
    return max(
        (use for use in rivals if use.rank == rivals[0].rank), key=lambda use: use.column.variety
    )


def _follows(column: Column, leader: Column) -> bool:
    """Whether one column's label can be told from the other's."""
    if not column.sample or (column.codes == leader.codes).all():
        return True
    pairs = set(zip(leader.codes.tolist(), column.codes.tolist(), strict=True))
    return leader.variety < 0.5 and len(pairs) == len({own for own, _ in pairs})


def _says_the_same(use: Use, best: Use) -> bool:
    """An age may be another's in groups, but one that is always three years more is the father's."""
    own, leader = use.column, best.column
    coarser = use.role in (SEX, STATUS) or 2 * len(own.sample) <= len(leader.sample)
    return bool((own.codes == leader.codes).all()) or (coarser and _follows(own, leader))


def _are_alike(one: Column, other: Column) -> bool:
    return len(one.sample) == len(other.sample) and _follows(one, other)


def _runner_up(use: Use, winner: Use) -> Use:
    if use.role in roles.BREAKDOWNS:
        coded = use.column.is_numeric and not winner.column.is_numeric
        if not (coded and _are_alike(use.column, winner.column)):
            return replace(use, role=roles.OTHER, wanted=True)
    if use.role == WEIGHT and winner.column.ideas.has("pounds") and use.column.ideas.has("ounces"):
        return replace(use, role=roles.OUNCES)
    if use.role != BORN:
        return replace(use, role=IGNORE, why="rival")
    said_born = use.column.ideas.has("birth")
    if said_born and _may_be_her_own(use.column, winner.column):
        return replace(use, role=MOTHER_BORN, rank=UNSURE - 1, ground=Ground.CHECKED)
    return replace(use, role=SOME_DATE)


def _years(column: Column) -> Floats:
    """Of its first rows; NaN where there is none."""

    def year(text: str) -> float:
        own = next((day.year for day in readings(text) if day), number_in(text) or np.nan)
        return own - 100 * (2040 < own < 2050)

    return np.array([*map(year, column.texts)])


def _middle(figures: Floats, share: float = 0.5) -> float:
    known = figures[~np.isnan(figures)]
    return float(np.quantile(known, share)) if len(known) else np.nan


def _spread(years: Floats) -> float:
    return _middle(years, 0.95) - _middle(years, 0.05)


def _may_be_her_own(earlier: Column, later: Column) -> bool:
    return _MOTHERHOOD[0] <= _middle(_years(later) - _years(earlier)) <= _MOTHERHOOD[1]


def _date_of_birth(uses: Sequence[Use]) -> Step[list[Use]]:
    """A bare "Date", or a date under a heading that is not known, may be any."""
    born, year = with_role(uses, BORN), with_role(uses, YEAR)
    heading = born.column.ideas if born else None
    if born and heading and (born.ground != Ground.KNOWN or heading.ideas - {"date", "time"}):
        return []
    if year:
        return [replace(born, role=SOME_DATE)] if born else []
    dates = [use for use in uses if use.role == SOME_DATE and not _is_anothers(use)]
    if born and not dates:
        return [replace(born, rank=UNSURE)]
    if not (dates := [born, *dates] if born else dates):
        return []
    headings = [use.column.heading for use in dates]
    asked = error("which-column", [u.column.place for u in dates], role=BORN, headings=headings)
    others = [choice("none-of-them", *(use.told(IGNORE) for use in dates))]
    yield asked.offering(*(use.being(BORN) for use in dates), *others)
    return [replace(dates[0], role=BORN, ground=Ground.IN_DOUBT)]


def _is_anothers(use: Use) -> bool:
    return use.column.ideas.has("mother", "father", "bystander", "marriage")


def _whose_date(uses: Sequence[Use]) -> Step[list[Use]]:
    """In a maternity book, "DOB" is the mother's."""
    born, age = with_role(uses, BORN), with_role(uses, AGE)
    if not born or born.ground != Ground.KNOWN:
        return []
    years = _years(born.column)
    if not _spread(years) >= _A_GENERATION / 2:
        return []
    if _spread(years) > _A_LIFETIME and not with_role(
        uses, AGE, MOTHER_BORN, roles.REGISTERED, WEIGHT
    ):
        leave = choice("leave-table", LabelRow("", "", IGNORE, every_year(born.column.place)))
        asked = error("all-ages", born.column.place, heading=born.column.heading)
        yield asked.offering(leave, born.being(BORN))
        return [replace(born, ground=Ground.IN_DOUBT)]
    later = [
        use
        for role in (SOME_DATE, YEAR, roles.REGISTERED)
        for use in uses
        if use.role == role and _may_be_her_own(born.column, use.column)
    ]
    by_age = age and _spread(years + _years(age.column)) < _spread(years) / 2
    if not by_age and (not later or with_role(uses, MOTHER_BORN) or age):
        return []
    hers = [born.being(MOTHER_BORN, u.told(BORN)) for u in later[:1] if u.role == SOME_DATE]
    asked = error("whose-date", born.column.place, heading=born.column.heading)
    yield asked.offering(*hers or [born.being(MOTHER_BORN)], born.being(BORN))
    return [replace(born, ground=Ground.IN_DOUBT)]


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
    if use.role == BIRTH_ORDER and use.ground == Ground.KNOWN and column.sample.total() > 100:
        if column.share(lambda text: text == "1") > 0.9:
            said = warning("order-of-twins", column.place, heading=column.heading)
            return said.offering(use.leaving(), use.being(BIRTH_ORDER))
    if use.ground != Ground.KNOWN or use.role not in _MUST_BE_SURE:
        return None
    after_his = before and before.column.ideas.has("father") and not heading.has("mother")
    unowned = (
        use.role == AGE and use.rank >= 0 and (after_his or heading.has("registration", "parents"))
    )
    if use.rank < UNSURE and not unowned:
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
