"""Makes the years of different tables agree, and dates the tables that have none."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np

from reportgen.base.findings import LabelRow, choice, note, warning
from reportgen.base.labels import COUNTED, FLOWS, TABLE_OF, TOTAL, YEAR, fold
from reportgen.base.periods import Period
from reportgen.base.settings import Settings
from reportgen.read.decisions import Step, left_out
from reportgen.read.evidence.grouping import yearly_totals
from reportgen.read.glossary import ENDS, Glossary, every_year, this_table
from reportgen.read.tabulation import Tabulation, constant
from reportgen.read.words.periods import parse_year

_AVERAGE = "annual average"
_MOMENTS = {"start": 0.0, "mid-year": 0.5, "end": 1.0}


def _years(table: Tabulation) -> list[Period]:
    labels = table.dimensions[YEAR].labels if YEAR in table.dimensions else ()
    return [year for year in labels if isinstance(year, Period)]


def align_years(
    tables: Sequence[Tabulation], settings: Settings, glossary: Glossary
) -> Step[list[Tabulation]]:
    found = []
    for table in tables:
        if YEAR in table.dimensions:
            among = [
                year for other in tables if other.value == table.value for year in _years(other)
            ]
            table = yield from _aligned(table, among, settings.population_date)
            if table.value == "births" and not settings.year:
                yield from _not_yet_born(table)
            if table.value in FLOWS:
                table = yield from _over_spans(table, glossary)
        found.append(table)
    return found


def _not_yet_born(table: Tabulation) -> Step[None]:
    """The latest year is the one reported on, so it must be no projection."""
    if coming := [year for year in _years(table) if year.start > date.today().year + 1]:
        yield warning("years-to-come", table.dimensions[YEAR].place or table.place, years=coming)


def _aligned(table: Tabulation, among: list[Period], population_date: str) -> Step[Tabulation]:
    years = _mid_year_to_mid_year(_years(table), among)
    if years != _years(table):
        yield note("mid-year-spans", table.place)
    if table.value != "population":
        years = [replace(year, counted=None) for year in years]
    elif population_date:
        years = [
            replace(year, counted=year.start + _MOMENTS[population_date] * year.years)
            if year.counted is None or _alone(year, years)
            else year
            for year in years
        ]
    years = [replace(y, counted=None) if y.counted == y.midpoint else y for y in years]
    table = table.having(YEAR, replace(table.dimensions[YEAR], labels=years))
    estimated = {year.label for year in years if year.counted is None}
    if censuses := [year for year in years if year.counted is not None and year.label in estimated]:
        others = table.dimensions[YEAR].where(*censuses)
        names = list(dict.fromkeys(map(str, censuses)))
        yield left_out(table.cells(others), "other-dates", *names)
        yield note("mid-year-taken", table.place, years=names)
        return table.kept(~others)
    return table


def _alone(year: Period, years: list[Period]) -> bool:
    return all(other == year or other.label != year.label for other in years)


def _mid_year_to_mid_year(years: list[Period], among: list[Period]) -> list[Period]:
    """Spans that overlap by more than a year are rolling periods, of whole years."""
    spans = sorted({(year.start, year.end) for year in among if "-" in year.label})
    overlaps = {first[1] - second[0] for first, second in pairwise(spans)}
    if max(overlaps, default=0) != 1:
        return years
    return [
        replace(y, start=y.start + 0.5, end=y.end - 0.5) if "-" in y.label else y for y in years
    ]


def _over_spans(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    """A span's figure is its total, unless the table says that it is a yearly average."""
    years = _years(table)
    spans = [year for year in years if year.years > 1]
    told = any(fold(row.means) == TOTAL for row in glossary.about(table.place))
    if spans and (table.yearly_average or (not told and _are_like_single_years(table, spans))):
        said = {"value": table.value, "span": spans[-1], "years": spans[-1].years}
        if table.yearly_average:
            yield note("yearly-average", table.place, **said)
        else:
            rows = [LabelRow("", "", own, every_year(table.place)) for own in (_AVERAGE, TOTAL)]
            choices = [choice("spans-are", row, average=row.means == _AVERAGE) for row in rows]
            yield warning("taken-for-averages", table.place, **said).offering(*choices)
        lengths = np.array([year.years for year in years])[table.dimensions[YEAR].codes]
        return replace(table, numbers=table.numbers * lengths)
    ends = glossary.within(table.place).label(ENDS, table.dimensions[YEAR].column, YEAR)
    if spans and all(year.years == 2 for year in years) and not ends:
        rows = [
            LabelRow(YEAR, ENDS, month, every_year(table.place))
            for month in ("December", "June", "March")
        ]
        choices = [choice("two-years", rows[0], span=spans[-1])]
        choices += [choice("year-ends", row, month=row.means, year=spans[-1]) for row in rows[1:]]
        yield warning("two-years", table.place, span=spans[-1], value=table.value).offering(
            *choices
        )
    return table


def _are_like_single_years(table: Tabulation, spans: Sequence[Period]) -> bool:
    """Whether the latest span of several years has a figure no larger than one year has."""
    totals = yearly_totals([table])
    singles = [totals[str(y)] for y in _years(table) if y.years == 1 and str(y) in totals]
    last = max(spans, key=lambda span: span.end)
    own = totals.get(str(last), 0)
    return last.years > 2 and bool(singles) and 0.5 < own / float(np.median(singles)) < 1.7


def date_the_rest(tables: Sequence[Tabulation], settings: Settings) -> Step[list[Tabulation]]:
    """A table with no year is of the year reported on. Life tables and standards need none."""
    year = parse_year(settings.year) if settings.year else None
    known: list[Period] = []
    for value in COUNTED:
        known = [own for table in tables if table.value == value for own in _years(table)]
        same = [own for own in known if own.label == settings.year]
        if known and (same or not year):
            year = replace(max(same or known, key=lambda y: (y.end, y.start)), counted=None)
            break
    found = []
    for table in tables:
        if (
            year
            and YEAR not in table.dimensions
            and TABLE_OF[table.value] not in ("life_table", "life_expectancy", "standard")
        ):
            table = table.having(YEAR, constant(year, len(table.numbers)))
            if not settings.year:
                own = this_table(table.place, [other.place for other in tables])
                labels = sorted({other.label for other in known}, reverse=True)[:5]
                choices = [
                    choice("of-year", LabelRow("", "", label, own), year=label) for label in labels
                ]
                yield warning("no-year", table.place, year=year).offering(*choices)
        found.append(table)
    return found
