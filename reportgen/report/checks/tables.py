"""Checks of the tables themselves: unknowns, heaping and unions."""

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.arrays import Floats
from reportgen.base.findings import Findings
from reportgen.base.labels import AGE, SEX, STATUS, UNION, UNKNOWN, in_words, listed
from reportgen.calculate.results import Results
from reportgen.report.checks.rates import BEYOND_CHANCE
from reportgen.tabulate.view import View

MANY_UNKNOWN = 0.05  # of births, for age and sex; twice this for the rest
HEAPING = 1.15


def _whole(view: View, dimension: str) -> Floats:
    """By year and one dimension, with the others at their totals."""
    return view.numbers[tuple(slice(None) if d in ("year", dimension) else -1 for d in view.labels)]


def _share_unknown(view: View, year: int, dimension: str) -> float:
    whole = view.listed_sum(year)
    return view.listed_sum(year, {dimension: [UNKNOWN]}) / whole if whole else 0.0


def _unknowns(view: View, findings: Findings) -> None:
    for dimension in (d for d in list(view.labels)[1:] if UNKNOWN in view.index[d]):
        if view.register and view.breakdowns and dimension not in view.breakdowns:
            continue
        shares = np.array(
            [_share_unknown(view, year, dimension) for year in range(len(view.years))]
        )
        if shares.max() > MANY_UNKNOWN * (1 if dimension in (AGE, SEX) else 2):
            year = view.years[int(shares.argmax())].label or "the period"
            what = f"The {in_words(dimension)} is not stated for {shares.max():.0%} of the {view.value} of {year}."
            findings.warn(
                "many unknowns",
                what,
                view.place,
                "Look them up if you can, and say so in the report.",
            )


def _heaping(view: View, findings: Findings) -> None:
    ages = [Age(age, age + 1) for age in range(19, 42)]
    if not set(ages) <= set(view.labels[AGE]) or (view.register and view.breakdowns):
        return
    counts = _whole(view, AGE)[:, [view.index[AGE][age] for age in ages]]
    round_ages, beside = (
        counts[:, 1::5].sum(axis=1),
        (counts[:, 0::5] + counts[:, 2::5]).sum(axis=1) / 2,
    )
    heaped = (round_ages > HEAPING * beside) & (
        round_ages - beside > BEYOND_CHANCE * np.sqrt(round_ages + beside / 2)
    )
    if heaped.any():
        years = listed(view.years[i].label or "the period" for i in np.flatnonzero(heaped))
        what = f"Mothers' ages heap on 20, 25, 30, 35 and 40 in {years}, which suggests that some are guessed."
        findings.warn("age heaping", what, view.place, "Publish five-year groups, not single ages.")


def _unions(results: Results, findings: Findings) -> None:
    views = [view for view in results.counts.views if view.has(STATUS)]
    without = [view for view in views if UNION not in view.index[STATUS]]
    if without and results.settings.unions_as_married:
        what = "This table does not list consensual unions, so they cannot be counted as marriages in it."
        findings.warn(
            "unions",
            what,
            without[0].place,
            "List them, or check that it already counts them as married.",
        )


def check_tables(results: Results, findings: Findings) -> None:
    for view in (*results.counts.of("births"), *results.counts.of("population")):
        _unknowns(view, findings)
    for view in results.counts.of("births"):
        _heaping(view, findings)
    _unions(results, findings)
