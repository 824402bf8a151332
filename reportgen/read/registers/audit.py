"""Accounts for every line of a register, and warns where a year is not all there."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from reportgen.base.arrays import Floats, times_of
from reportgen.base.findings import Finding, LabelRow, choice, error, note, warning
from reportgen.base.labels import MONTH, UNKNOWN, YEAR
from reportgen.base.periods import Period
from reportgen.read.glossary import STATED_TOTAL, UNDATED, this_table
from reportgen.read.registers.births import Births
from reportgen.read.registers.dating import REGISTRATION_MONTH
from reportgen.read.registers.extract import FIRST_ROWS, Extract
from reportgen.read.registers.sifting import line_of
from reportgen.read.tabulation import Tabulation
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

LATE_SHARE = 0.02  # of a year's births, still to be registered, that is worth a warning
PART_OF_YEAR = 100  # births in a year, from which an empty first or last month is not chance
DOZENS = 20  # births that are expected in some months, from which none is a gap
THIN = 0.4  # of a usual month's births
_CODES = {"undated": "unreadable-date", "not-only": "excluded", "other_event": "other-event"}
_WARNED = ("undated", "struck-out")


def account_for(extract: Extract) -> Iterator[Finding]:
    records, place = extract.records, extract.place
    for i, reason in enumerate(extract.reasons[1:], 1):
        if (rows := extract.ledger == i).any():
            told = reason.heading and extract.glossary.label(UNDATED, reason.heading)
            level = warning if reason.kind in _WARNED and not told else note
            code = f"rows-{_CODES.get(reason.kind, reason.kind)}"
            yield level(code, place, heading=reason.heading, **extract.some(rows))
    if damaged := records.damaged:
        yield warning("rows-damaged", place, count=len(damaged), rows=damaged[:FIRST_ROWS])
    if lines := [line.row for line in records.lines]:
        yield note("rows-no-record", place, count=len(lines), rows=lines[:FIRST_ROWS])
    yield from _against_its_totals(extract)


def _totals_it_may_give(extract: Extract) -> set[int]:
    """All its records, or those without some of the kinds that are set aside."""
    size = extract.records.size + len(extract.records.damaged)
    counts = times_of(extract.ledger, len(extract.reasons)).tolist()
    found = {size, counts[0], *(size - count for count in counts[1:])}
    return found | {int(extract.births[1][extract.births[0]].sum())} if extract.births else found


def _against_its_totals(extract: Extract) -> Iterator[Finding]:
    """Several lines may each give a part."""
    titles = [text for text in extract.sheet.titles if vocab.mentions(text, words.WORDS["rows"])]
    above = [line for text in titles if len((line := line_of(0, [text])).counts) == 1]
    stated = [line for line in extract.records.lines if line.counts] or above
    if not stated or extract.told(STATED_TOTAL):
        return
    figures, last = [max(line.counts) for line in stated], stated[-1]
    given = {*(count for line in stated for count in line.counts), sum(figures), sum(last.counts)}
    if given & _totals_it_may_give(extract):
        yield note("total-agrees", extract.place)
        return
    level = error if len(stated) == len(last.counts) == 1 and last.row else warning
    place, size = extract.place.at(last.row, 1) if last.row else extract.place, extract.records.size
    wrong = choice("rows-stand", LabelRow("", STATED_TOTAL, "wrong", this_table(extract.place)))
    yield level("total-differs", place, stated=figures[-1], rows=size).offering(wrong)


def coverage(births: Births, tables: Sequence[Tabulation]) -> Iterator[Finding]:
    if by_month := next((table for table in tables if MONTH in table.dimensions), None):
        yield from _gaps(by_month)
    if REGISTRATION_MONTH in births.names:
        yield from _late(births.tallies([YEAR], [[REGISTRATION_MONTH]])[0])


def _gaps(table: Tabulation) -> Iterator[Finding]:
    years, months = table.dimensions[YEAR], table.dimensions[MONTH]
    numbers = np.array([(*vocab.MONTH_NAMES, UNKNOWN).index(str(own)) for own in months.labels])
    births = np.zeros((len(years.labels), 13))
    np.add.at(births, (years.codes, numbers[months.codes]), table.numbers)
    many, parts = births[:, :12].sum(axis=1).max() >= PART_OF_YEAR, {}
    for year, own in zip(years.labels, births, strict=True):
        if own[12] > own[:12].sum():
            continue
        lacking = [vocab.MONTH_NAMES[month] for month in _thin_months(own[:12])]
        if {"January", "December"} & {*lacking} or (many and not (own[0] and own[11])):
            parts[year] = lacking if len(lacking) <= 6 else []
        elif lacking:
            yield warning("register-gap", table.place, year=year, months=lacking)
    if parts:
        yield warning(
            "register-part-of-year", table.place, years=parts, months=[*parts.values()][-1]
        )


def _thin_months(births: Floats) -> list[int]:
    usual = np.median(births[births > 0])
    thin = (births == 0) | (births < min(THIN * usual, usual - 5 * np.sqrt(usual)))
    runs = [[*run] for is_thin, run in groupby(range(12), key=lambda month: thin[month]) if is_thin]
    return [month for run in runs if len(run) * usual >= DOZENS for month in run]


def _late(table: Tabulation) -> Iterator[Finding]:
    years, months = table.dimensions[YEAR], table.dimensions[REGISTRATION_MONTH]
    born = np.array([int(y.start) if isinstance(y, Period) else 0 for y in years.labels])[
        years.codes
    ]
    entered = np.array([0 if m == UNKNOWN else int(str(m)) for m in months.labels])[months.codes]
    if not (known := entered > born * 12).any():
        return
    latest = int(born[known].max())
    earlier = known & (born < latest)
    later = earlier & (entered - born * 12 > entered.max() - latest * 12)
    if (
        earlier.any()
        and (share := table.numbers[later].sum() / table.numbers[earlier].sum()) >= LATE_SHARE
    ):
        yield warning("late-registration", table.place, year=latest, share=float(share))
