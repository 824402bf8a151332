"""Checks of the tables themselves: unknowns, heaping and unions."""

import math

import numpy as np

from reportgen.base import limits
from reportgen.base.ages import Age
from reportgen.base.findings import Findings, refusal, warning
from reportgen.base.labels import AGE, SEX, STATUS, UNION, UNKNOWN, YEAR
from reportgen.base.periods import Period
from reportgen.calculate.results import Results
from reportgen.report.checks.rates import BEYOND_CHANCE
from reportgen.tabulate.view import View

MANY_UNKNOWN = 0.05  # of births, for age and sex; twice this for the rest
HEAPING = 1.15


def _share_unknown(view: View, year: int, dimension: str) -> float:
    whole = view.listed_sum(year)
    return view.listed_sum(year, {dimension: [UNKNOWN]}) / whole if whole else 0.0


def _unknowns(view: View, parts: set[Period], findings: Findings) -> None:
    for dimension in (d for d in list(view.labels)[1:] if UNKNOWN in view.index[d]):
        if view.register and view.breakdowns and dimension not in view.breakdowns:
            continue
        shares = np.array(
            [
                _share_unknown(view, i, dimension) * (y not in parts)
                for i, y in enumerate(view.years)
            ]
        )
        if shares.max() > MANY_UNKNOWN * (1 if dimension in (AGE, SEX) else 2):
            year, share = view.years[int(shares.argmax())].label, float(shares.max())
            findings.add(
                warning(
                    "many-unknowns",
                    view.places,
                    dimension=dimension,
                    share=share,
                    value=view.value,
                    year=year,
                )
            )


def _heaping(view: View, findings: Findings) -> None:
    ages = [Age(age, age + 1) for age in range(19, 42)]
    if not set(ages) <= set(view.labels[AGE]) or (view.register and view.breakdowns):
        return
    counts = view.numbers[:, :, -1, -1, -1][:, [view.index[AGE][age] for age in ages]]
    round_ages, beside = (
        counts[:, 1::5].sum(axis=1),
        (counts[:, 0::5] + counts[:, 2::5]).sum(axis=1) / 2,
    )
    heaped = (round_ages > HEAPING * beside) & (
        round_ages - beside > BEYOND_CHANCE * np.sqrt(round_ages + beside / 2)
    )
    if heaped.any():
        years = [view.years[i].label for i in np.flatnonzero(heaped) if view.years[i].label]
        findings.add(warning("age-heaping", view.places, years=years))


def _unions(results: Results, findings: Findings) -> None:
    views = [view for view in results.counts.views if view.has(STATUS)]
    without = [view for view in views if UNION not in view.index[STATUS]]
    if without and results.settings.unions_as_married:
        findings.add(warning("unions", without[0].places))
    women = [view for view in views if view.value == "population"]
    of_mothers = any(view.value == "births" and view not in without for view in views)
    if women and of_mothers and all(view in without for view in women):
        if not results.settings.unions_as_married:
            findings.add(warning("unions-of-mothers-only", women[0].places))


def _crossings(results: Results) -> None:
    counts = results.counts
    for pair in results.settings.cross:
        names = [*map(counts.named, pair)]
        sizes = [len(counts.categories(name, "births")) for name in names]
        if math.prod(sizes) > limits.CROSSING:
            raise refusal("large-crossing", pair=pair, most=limits.CROSSING)
        if YEAR in names or len(set(names)) < 2 or not counts.births_by(names):
            known = [n for view in counts.of("births") for n in view.dimensions if n != YEAR]
            raise refusal("cannot-cross", pair=pair, known=dict.fromkeys(known))


def check_tables(results: Results, findings: Findings) -> None:
    _crossings(results)
    for view in (*results.counts.of("births"), *results.counts.of("population")):
        _unknowns(view, results.counts.only_in_part, findings)
    for view in results.counts.of("births"):
        _heaping(view, findings)
    _unions(results, findings)
