"""Which years a register covers whole, and how far its registrations reach."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.base.findings import LabelRow, choice, warning
from reportgen.base.labels import MONTH, UNKNOWN, YEAR, fold
from reportgen.base.periods import Period
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.glossary import ALL_THERE, MONTHS, Glossary, confirming
from reportgen.read.registers.births import Births
from reportgen.read.registers.dating import REGISTRATION_MONTH
from reportgen.read.tabulation import Tabulation
from reportgen.read.words import vocabulary as vocab

DOZENS = 20  # births or registrations that are expected in some months, from which none is a gap
AT_AN_END = 8  # the same, for the months at the start or the end of a year
THIN = 0.4  # of a usual month's births
AS_MANY = 0.9  # of the largest year's births, from which a year's are not few
_ENDS = {vocab.MONTH_NAMES[0], vocab.MONTH_NAMES[-1]}
_MOST_STRAYS = 3  # registrations long after all the others, whose dates are taken for slips


class Coverage(NamedTuple):
    parts: frozenset[Period] = frozenset()  # the years of which it has only a part
    last: int | None = None  # the last whole year of registration


class _Reach(NamedTuple):
    first: int  # the year of the first registration
    last: int  # the last whole year of registration


def coverage(births: Births, tables: Sequence[Tabulation], glossary: Glossary) -> Step[Coverage]:
    years = [own for own in tables[0].dimensions[YEAR].labels if isinstance(own, Period)]
    reach = _reach(births)
    lacking: dict[Period, list[str]] = {}
    if by_month := next((table for table in tables if MONTH in table.dimensions), None):
        lacking = yield from _months_lacking(by_month, reach)
    early = [year for year in years if reach and year.end <= reach.first]
    open_ended = [year for year in years if reach and year.end > reach.last + 1]
    others = [year for year in lacking if year not in (*early, *open_ended)]
    gaps = [year for year in others if not _ENDS & {*lacking[year]}]
    cut_short = [year for year in others if year not in gaps]
    reasons = {"early": early, "not-over": open_ended, "months": cut_short, "gap": gaps}
    parts = yield from in_part(reasons, [births.place], glossary, lacking)
    whole = [int(year.start) for year in open_ended if year not in parts]
    yield from _thin_and_told_whole(tables[0], glossary)
    return Coverage(parts, reach and max([reach.last, *whole]))


def _thin_and_told_whole(table: Tabulation, glossary: Glossary) -> Step[None]:
    """One click gives that answer, and the year would then be reported on."""
    years = table.dimensions[YEAR]
    births = np.bincount(years.codes, table.numbers, len(years.labels))
    for year, own in zip(years.labels, births.tolist(), strict=True):
        if own < births.max() / 2 and is_told_whole(str(year), glossary):
            yield warning("thin-whole-year", table.place, year=year, births=own, most=births.max())


def is_told_whole(year: str, glossary: Glossary) -> bool:
    return fold(glossary.label(MONTHS, year) or "") == ALL_THERE


def in_part(
    reasons: Mapping[str, Sequence[Period]],
    places: Sequence[Place],
    glossary: Glossary,
    lacking: Mapping[Period, Sequence[str]],
) -> Step[frozenset[Period]]:
    """Names the years that seem to be parts, for each reason, unless the labels table denies it."""
    parts: set[Period] = set()
    for why, seeming in reasons.items():
        if years := [year for year in seeming if not is_told_whole(year.label, glossary)]:
            parts.update(years)
            months = lacking.get(years[-1], ())
            code = "register-gap" if why == "gap" else "register-part-of-year"
            found = warning(code, places, why=why, years=years, months=months)
            rows = [LabelRow(year.label, MONTHS, ALL_THERE) for year in years]
            whole = choice("whole-years", *rows, years=years)
            yield found.offering(confirming(found, "only-a-part", *years), whole)
    return frozenset(parts)


def _reach(births: Births) -> _Reach | None:
    """By the registrations that came no earlier than the year of their birth."""
    if REGISTRATION_MONTH not in births.names:
        return None
    table = births.tallies([YEAR], [[REGISTRATION_MONTH]])[0]
    years, months = table.dimensions[YEAR], table.dimensions[REGISTRATION_MONTH]
    born = np.array([int(y.start) if isinstance(y, Period) else 0 for y in years.labels])
    # Months are counted from January of the year 0.
    entered = (
        np.array([0 if m == UNKNOWN else int(str(m)) for m in months.labels])[months.codes] - 1
    )
    if not (known := entered >= born[years.codes] * 12).any():
        return None
    counts = np.bincount(entered[known], table.numbers[known])
    listed = np.flatnonzero(counts).tolist()
    last = next(
        (
            month
            for month, following in pairwise(listed)
            if counts[following:].sum() <= _MOST_STRAYS
            and counts[month] * (following - month - 1) >= DOZENS
        ),
        listed[-1],
    )
    return _Reach(listed[0] // 12, (last + 1) // 12 - 1)


def _months_lacking(table: Tabulation, reach: _Reach | None) -> Step[dict[Period, list[str]]]:
    """The years that lack months. One that only has some thin months is a warning."""
    years, months = table.dimensions[YEAR], table.dimensions[MONTH]
    numbers = np.array([(*vocab.MONTH_NAMES, UNKNOWN).index(str(own)) for own in months.labels])
    births = np.zeros((len(years.labels), 13))
    np.add.at(births, (years.codes, numbers[months.codes]), table.numbers)
    totals, found = births.sum(axis=1), {}
    usual = np.median(totals[totals >= totals.max() / 2]) / 12
    for i, (year, own) in enumerate(zip(years.labels, births[:, :12], strict=True)):
        if not isinstance(year, Period) or births[i, 12] >= own.sum():
            continue
        thin = _thin_months(own) | (_empty_ends(own, usual) if year.label.isdigit() else set())
        # The last births of the last year may be still to be registered, which is no gap.
        awaited = reach and year.start == reach.last and own[10:].any()
        ends = {0} if awaited else {0, 11}
        names = [vocab.MONTH_NAMES[month] for month in sorted(thin)]
        is_lacking = thin & ends or (not awaited and not own[sorted(thin)].all())
        if is_lacking and not (reach and _has_rough_dates(births, i)):
            found[year] = names
        elif thin:
            yield warning("register-gap", table.place, why="thin", years=[year], months=names)
    return found


def _has_rough_dates(births: Floats, year: int) -> bool:
    """Whether it is the dates, and not the births, that seem to be lacking.

    All births may be dated to one month, or the year may have as many as the others.
    """
    others = np.delete(births.sum(axis=1), year)
    is_as_large = others.any() and births[year].sum() >= AS_MANY * others.max()
    return bool(is_as_large or np.count_nonzero(births[:, :12].sum(axis=0)) == 1)


def _thin_months(births: Floats) -> set[int]:
    usual = np.median(births[births > 0])
    thin = (births == 0) | (births < min(THIN * usual, usual - 5 * np.sqrt(usual)))
    runs = [[*run] for is_thin, run in groupby(range(12), key=lambda month: thin[month]) if is_thin]
    return {month for run in runs if len(run) * usual >= DOZENS for month in run}


def _empty_ends(births: Floats, usual: float) -> set[int]:
    """The months before a year's first birth and after its last, if chance cannot explain them."""
    listed = np.flatnonzero(births)
    runs = range(listed[0]), range(listed[-1] + 1, 12)
    return {month for run in runs if len(run) * usual >= AT_AN_END for month in run}
