"""Warns of dates that can be read, but are unlikely to be right."""

import numpy as np

from reportgen.base.findings import warning
from reportgen.base.labels import TIMELINESS, YEAR
from reportgen.read.decisions import Step
from reportgen.read.registers.extract import Extract
from reportgen.read.registers.roles import BORN, REGISTERED
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.periods import take_years

_TYPED = 100_000  # rows; no longer book is typed by hand


def doubt_the_dates(extract: Extract) -> Step[None]:
    yield from _registrations_that_cannot_be(extract)
    yield from _years_mistyped(extract)
    yield from _months_of_two_years(extract)
    yield from _dates_of_another_year(extract)


def _registrations_that_cannot_be(extract: Extract) -> Step[None]:
    if TIMELINESS not in extract.fields:
        return
    born, registered = extract.dates[BORN], extract.dates[REGISTERED]
    unknown = np.flatnonzero((extract.fields[TIMELINESS].codes == 0) & extract.counted)
    birth, entry = born.days[born.codes[unknown]], registered.days[registered.codes[unknown]]
    written = np.array(registered.written)[registered.codes[unknown]]
    impossible = unknown[written & ((entry == 0) | ((entry % 100 > 0) & (birth % 100 > 0)))]
    if len(impossible):
        rows = extract.records.rows(impossible[:5]).tolist()
        yield warning(
            "rows-impossible-registration", extract.place, count=len(impossible), rows=rows
        )


def _years_mistyped(extract: Extract) -> Step[None]:
    """In a book that is in order, a date that is a whole year from the next has a slip in its year."""
    if not (born := extract.dates.get(BORN)) or not (use := extract.use(BORN)):
        return
    days = born.days[born.codes[:_TYPED]]
    years, in_year = np.diff(days // 10000), np.diff(days // 100 % 100 * 31 + days % 100)
    known = (days[1:] % 100 > 0) & (days[:-1] % 100 > 0)
    apart = known & (np.abs(years * 372 + in_year) > 200)
    slips = apart & (np.abs(years) == 1) & (np.abs(in_year) <= 7)
    if slips.sum() >= max(4, 0.7 * apart.sum()):
        rows = extract.marking(np.flatnonzero(slips) + (years[slips] < 0))
        said = {"heading": use.column.heading, "rows": extract.first_rows(rows)}
        yield warning("years-mistyped", extract.cell(use, rows), **said)


def _months_of_two_years(extract: Extract) -> Step[None]:
    """Rows that run from July to June under one year are of a financial year."""
    years = extract.fields[YEAR].labels
    if not (born := extract.dates.get(BORN)) or any("/" in str(year) for year in years):
        return
    days = born.days[born.codes[:_TYPED]]
    days = days[days % 10000 > 0]
    months = days[days // 10000 == days[:1] // 10000] // 100 % 100
    if (
        len(steps := np.diff(months))
        and np.isin(steps, (0, 1, -11)).all()
        and months[0] == months[-1] + 1
    ):
        first, last = (vocab.MONTH_NAMES[own - 1] for own in months[[0, -1]])
        yield warning(
            "months-of-two-years", extract.place, first=first, last=last, year=days[0] // 10000
        )


def _dates_of_another_year(extract: Extract) -> Step[None]:
    """A spreadsheet gives "3 Nov" the year in which it is typed."""
    named = take_years(vocab.spaced(extract.place.sheet))[0]
    if named and (born := extract.dates.get(BORN)) and REGISTERED not in extract.dates:
        years = {*(born.days[born.days > 0] // 10000).tolist()}
        if years and all(year < int(named[0].start) or year >= named[-1].end for year in years):
            yield warning("dates-of-another-year", extract.place, years=[*map(str, sorted(years))])
