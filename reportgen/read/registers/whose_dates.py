"""Settles which column is the child's date of birth, and whether it is rather the mother's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.base.findings import LabelRow, choice, error
from reportgen.base.labels import (
    AGE,
    WEIGHT,
    YEAR,
)
from reportgen.read.decisions import Ground, Step
from reportgen.read.glossary import IGNORE, every_year
from reportgen.read.registers import roles
from reportgen.read.registers.amounts import number_in
from reportgen.read.registers.layout import Column
from reportgen.read.registers.roles import BORN, MOTHER_BORN, SOME_DATE, UNSURE, Use, with_role
from reportgen.read.words.dates import readings

_MOTHERHOOD = (12, 55)  # years after a woman's own birth
_SPREAD_OF_MOTHERS = 7  # years over which their births lie, at the least
_A_LIFETIME = 50


def _years(column: Column) -> Floats:
    """Of its first rows; NaN where there is none."""

    def year(text: str) -> float:
        own = next((day.year for day in readings(text) if day), number_in(text) or np.nan)
        return own - 100 if 2040 < own < 2050 else own

    return np.array([*map(year, column.texts)])


def _middle(figures: Floats, share: float = 0.5) -> float:
    known = figures[~np.isnan(figures)]
    return float(np.quantile(known, share)) if len(known) else np.nan


def _spread(years: Floats) -> float:
    return _middle(years, 0.95) - _middle(years, 0.05)


def may_be_her_own(earlier: Column, later: Column) -> bool:
    return _MOTHERHOOD[0] <= _middle(_years(later) - _years(earlier)) <= _MOTHERHOOD[1]


def date_of_birth(uses: Sequence[Use]) -> Step[list[Use]]:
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
    asked = error(
        "which-column", [u.column.place for u in dates], role=BORN, headings=headings, told=False
    )
    others = [choice("none-of-them", *(use.told(IGNORE) for use in dates))]
    yield asked.offering(*(use.being(BORN) for use in dates), *others)
    return [replace(dates[0], role=BORN, ground=Ground.IN_DOUBT)]


def _is_anothers(use: Use) -> bool:
    return use.column.ideas.has("mother", "father", "bystander", "marriage")


def whose_date(uses: Sequence[Use]) -> Step[list[Use]]:
    """In a maternity book, "DOB" is the mother's."""
    born, age = with_role(uses, BORN), with_role(uses, AGE)
    if not born or born.ground != Ground.KNOWN:
        return []
    years = _years(born.column)
    if not _spread(years) >= _SPREAD_OF_MOTHERS:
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
        if use.role == role and may_be_her_own(born.column, use.column)
    ]
    by_age = age and _spread(years + _years(age.column)) < _spread(years) / 2
    if not by_age and (not later or with_role(uses, MOTHER_BORN) or age):
        return []
    hers = [born.being(MOTHER_BORN, u.told(BORN)) for u in later[:1] if u.role == SOME_DATE]
    asked = error("whose-date", born.column.place, heading=born.column.heading)
    yield asked.offering(*hers or [born.being(MOTHER_BORN)], born.being(BORN))
    return [replace(born, ground=Ground.IN_DOUBT)]
