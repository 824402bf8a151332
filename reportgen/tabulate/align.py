"""Makes the labels of different tables agree: names, years and dates of counts."""

import difflib
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from reportgen.base.findings import Findings
from reportgen.base.labels import (
    CORE,
    REGION,
    TABLE_OF,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
    in_words,
    listed,
    name_key,
)
from reportgen.base.periods import Period
from reportgen.base.settings import Settings
from reportgen.read import vocabulary as vocab
from reportgen.read.glossary import labels_row
from reportgen.read.tabulation import Coded, Tabulation, constant
from reportgen.read.year_labels import parse_year
from reportgen.tabulate.overlaps import is_the_whole

_MOMENTS = {"start": 0.0, "mid-year": 0.5, "end": 1.0}
_COUNTED = ("births", "population")


def align_names(tables: Sequence[Tabulation], settings: Settings, findings: Findings) -> None:
    for table in tables:
        _pick_country(table, settings.country, findings)
    spellings: dict[tuple[str, str], str] = {}
    for table in sorted(tables, key=lambda table: table.value != "births"):
        for name, (codes, labels) in table.dimensions.items():
            if name not in CORE:
                same: list[Label] = [
                    label
                    if label in (TOTAL, UNKNOWN)
                    else spellings.setdefault((name, name_key(str(label))), str(label))
                    for label in labels
                ]
                table.dimensions[name] = Coded(codes, same)
        _find_whole(table, settings.country, findings)
    _drop_single_categories(tables, findings)


def _pick_country(table: Tabulation, country: str, findings: Findings) -> None:
    if "name" in table.dimensions and TABLE_OF[table.value] != "comparisons":
        table.dimensions["name" if REGION in table.dimensions else REGION] = table.dimensions.pop(
            "name"
        )
    if "place" in table.dimensions and REGION not in table.dimensions:
        several = len(set(table.dimensions["place"].labels)) > 1
        table.dimensions[REGION if several else "country"] = table.dimensions.pop("place")
    if "country" not in table.dimensions:
        return
    if TABLE_OF[table.value] == "comparisons":
        table.dimensions.setdefault("name", table.dimensions.pop("country"))
        return
    names = table.dimensions["country"].labels
    ours = [name for name in names if name_key(str(name)) == name_key(country)]
    if len(set(names)) > 1 and not ours:
        what = f"The table holds several countries: {listed(names)}."
        findings.error(
            "country",
            what,
            table.place,
            f"Choose one with --country, or, if they are regions, {labels_row('country', '', REGION)}",
        )
    elif len(set(names)) > 1:
        table.keep(table.dimensions["country"].where(*ours))
        table.left_out.append("other countries")
    del table.dimensions["country"]


def _find_whole(table: Tabulation, country: str, findings: Findings) -> None:
    """A region with the country's name is the whole if the others add up to it."""
    if not country or REGION not in table.dimensions or table.register:
        return
    codes, labels = table.dimensions[REGION]
    at = [i for i, label in enumerate(labels) if name_key(str(label)) == name_key(country)]
    totals = np.bincount(codes, np.nan_to_num(table.numbers), len(labels))[:, None].astype(float)
    if at and TOTAL not in labels and (len(labels) == 1 or is_the_whole(totals, at[0])):
        findings.note("guess", f"{labels[at[0]]} was taken for the whole country.", table.place)
        table.dimensions[REGION] = Coded(
            codes, [TOTAL if i in at else label for i, label in enumerate(labels)]
        )


def _drop_single_categories(tables: Sequence[Tabulation], findings: Findings) -> None:
    """A breakdown with one category, the same in all births and population, is no breakdown."""
    counted = [table for table in tables if table.value in _COUNTED]
    for name in {name for table in tables for name in table.dimensions} - {*CORE, "name"}:
        having = [table for table in tables if name in table.dimensions and not table.register]
        labels = {label for table in having for label in table.dimensions[name].labels}
        everywhere = all(name in table.dimensions for table in counted)
        for table in having:
            if set(table.dimensions[name].labels) == {TOTAL}:
                del table.dimensions[name]
            elif len(labels) == 1 and everywhere:
                findings.note(
                    "guess",
                    f"All the figures are for {table.dimensions.pop(name).labels[0]}, which was taken for the whole.",
                    table.place,
                )


def check_partners(
    categories: dict[str, dict[Label, str]], dimension: str, findings: Findings
) -> None:
    """`categories` gives, for births and for population, each name and the table that lists it."""
    pairs = [
        _COUNTED,
        _COUNTED[::-1],
        *((value, "births") for value in categories if value not in _COUNTED),
    ]
    for own, other in pairs:
        if own not in categories or other not in categories:
            continue
        lonely = [
            n
            for n in categories[own]
            if n not in categories[other] and not vocab.says(str(n), "elsewhere")
        ]
        free = [str(name) for name in categories[other] if name not in categories[own]]
        for name in lonely[:20]:
            near = difflib.get_close_matches(str(name), free, 1, 0.0)
            remedy = (
                f'The nearest is "{near[0]}". If they are the same, {labels_row(dimension, str(name), near[0])}'
                if near
                else f"Add its {other}, or a total for the whole."
            )
            more = f" So do {len(lonely) - 20:,} more." * (len(lonely) > 20 and name == lonely[19])
            findings.warn(
                "no partner",
                f'The {in_words(dimension)} "{name}" has {in_words(own)} but no {other}.{more}',
                categories[own][name],
                remedy,
            )


def align_years(tables: Sequence[Tabulation], settings: Settings, findings: Findings) -> None:
    dated = [table for table in tables if YEAR in table.dimensions]
    for table in dated:
        years = _mid_year_to_mid_year(
            _years(table), [y for t in dated if t.value == table.value for y in _years(t)]
        )
        if years != _years(table):
            what = "Spans that share an end year were taken to run from mid-year to mid-year."
            findings.note(
                "guess",
                what,
                table.place,
                "If they are whole years, they overlap: give single years.",
            )
        if table.value != "population":
            years = [replace(year, counted=None) for year in years]
        elif settings.population_date:
            years = [
                replace(y, counted=y.start + _MOMENTS[settings.population_date] * y.years)
                if y.counted is None or _alone(y, years)
                else y
                for y in years
            ]
        years = [replace(y, counted=None) if y.counted == y.midpoint else y for y in years]
        table.dimensions[YEAR] = Coded(table.dimensions[YEAR].codes, [*years])
        _prefer_mid_year(table, years, findings)
    _date_the_rest(tables, settings, findings)


def _years(table: Tabulation) -> list[Period]:
    return [year for year in table.dimensions[YEAR].labels if isinstance(year, Period)]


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


def _prefer_mid_year(table: Tabulation, years: list[Period], findings: Findings) -> None:
    estimated = {year.label for year in years if year.counted is None}
    if censuses := [year for year in years if year.counted is not None and year.label in estimated]:
        table.keep(~table.dimensions[YEAR].where(*censuses))
        what = f"For {listed(censuses)} the mid-year figures were taken, and those of another date left out."
        findings.note("guess", what, table.place)


def _date_the_rest(tables: Sequence[Tabulation], settings: Settings, findings: Findings) -> None:
    """A table with no year is of the year reported on. Life tables and standards need none."""
    year = parse_year(settings.year) if settings.year else None
    for value in _COUNTED:
        known = [y for t in tables if t.value == value and YEAR in t.dimensions for y in _years(t)]
        same = [y for y in known if y.label == settings.year]
        if known and (same or not year):
            year = replace(max(same or known, key=lambda y: (y.end, y.start)), counted=None)
            break
    for table in tables:
        if (
            year
            and YEAR not in table.dimensions
            and TABLE_OF[table.value] not in ("life_table", "standard")
        ):
            table.dimensions[YEAR] = constant(year, len(table.numbers))
            if not settings.year:
                findings.warn(
                    "guess",
                    f"The table has no year, and was taken for {year}.",
                    table.place,
                    "Add a column for the year, or set --year.",
                )
