"""Blanks among births that do not, or need not, mean a missing count."""

from dataclasses import replace

import numpy as np

from reportgen.base.ages import Age, is_rare
from reportgen.base.labels import AGE, REGISTRATION_YEAR, YEAR, fold
from reportgen.base.periods import Period
from reportgen.read.glossary import BLANK, Glossary
from reportgen.read.tabulation import State, Tabulation
from reportgen.read.words.periods import opening_year

_TOLD = {"zero": State.GIVEN, "0": State.GIVEN, "missing": State.MISSING}


def with_blanks_settled(table: Tabulation, ages: Age, glossary: Glossary) -> Tabulation:
    """`ages` are those of the rates."""
    if table.value != "births" or table.register:
        return table
    table = _without_impossible_registrations(table)
    return _as_told(table, ages, glossary) if AGE in table.dimensions else table


def _without_impossible_registrations(table: Tabulation) -> Tabulation:
    """Nobody is registered before the year of their birth, so those cells are left empty."""
    if not {YEAR, REGISTRATION_YEAR} <= set(table.dimensions):
        return table
    years, entries = table.dimensions[YEAR], table.dimensions[REGISTRATION_YEAR]
    born = np.array([own.start if isinstance(own, Period) else 0 for own in years.labels])
    ends = [year.end if (year := opening_year(str(own))) else np.inf for own in entries.labels]
    before = np.array(ends)[entries.codes] <= born[years.codes]
    return table.kept(~(before & np.isnan(table.numbers)))


def _as_told(table: Tabulation, ages: Age, glossary: Glossary) -> Tabulation:
    """An empty column at an age that the rates do without is dropped."""
    coded, blank = table.dimensions[AGE], table.states == State.BLANK
    numbers, states, unused = table.numbers.copy(), table.states.copy(), np.zeros(len(blank), bool)
    for age in filter(is_rare, dict.fromkeys(coded.labels)) if blank.any() else ():
        own = coded.where(age)
        told = _TOLD.get(fold(glossary.label(BLANK, str(age)) or ""))
        if told is not None:
            states[own & blank] = told
            numbers[own & blank] = 0 if told == State.GIVEN else np.nan
        elif isinstance(age, Age) and not ages.overlap(age) and blank[own].all() and not table.long:
            unused |= own
    return replace(table, numbers=numbers, states=states).kept(~unused)
