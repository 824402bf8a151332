"""Rates from other countries, censuses and surveys."""

from typing import NamedTuple

import numpy as np

from reportgen.base.ages import Age, holes
from reportgen.base.labels import AGE, name_key
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.measures.fertility import over_a_lifetime
from reportgen.formula.expression import Quantity
from reportgen.read.words.vocabulary import mentions
from reportgen.tabulate.slices import Slice

_OWN_SOURCES = ("census", "survey", "dhs", "mics", "recensement", "enquete", "censo", "encuesta")


class Comparison(NamedTuple):
    name: str
    period: Period
    ours: bool  # another source for this country
    tfr: Quantity | None
    asfr: Quantity | None

    @property
    def label(self) -> str:
        return self.name if self.period.label in self.name else f"{self.name}, {self.period}"


def comparisons(b: Basis) -> list[Comparison]:
    found: dict[tuple[str, Period], Comparison] = {}
    for view in (*b.sources.counts.of("asfr"), *b.sources.counts.of("tfr")):
        naming = next(iter(view.breakdowns), "")
        numbers = Slice(view, view.labels["sex"][0], "total", naming).numbers
        for year, period in enumerate(view.years):
            for row, name in enumerate(
                map(str, view.labels[naming][:-1] if naming else ["Other source"])
            ):
                figures, ours = numbers[year, row], _is_ours(name, b.settings.country)
                known = found.get((name, period), Comparison(name, period, ours, None, None))
                axis = tuple(
                    age
                    for age in view.partition(year, figures)
                    if not np.isnan(figures[view.index[AGE][age]])
                )
                if view.value == "tfr" and not np.isnan(figures[-1]):
                    found[name, period] = known._replace(
                        tfr=b.constant(f"TFR, {known.label}", [figures[-1]], view.source, 2)
                    )
                elif view.value == "asfr" and axis:
                    closed = tuple(
                        Age(
                            age.start or min(15, age.end - 5),
                            age.end if age.end < 100 else max(50, age.start + 5),
                        )
                        for age in axis
                    )
                    rates = b.constant(
                        f"ASFR, {known.label}",
                        [figures[view.index[AGE][age]] for age in axis],
                        view.source,
                        1,
                        closed,
                    )
                    whole = not holes(closed, Age(15, 45))
                    tfr = (
                        Quantity(
                            f"TFR, {known.label}", over_a_lifetime(b, rates, "ASFRs") / 1000, 2
                        )
                        if whole
                        else None
                    )
                    found[name, period] = known._replace(tfr=tfr, asfr=rates)
    return sorted(found.values(), key=lambda comparison: comparison.period)


def _is_ours(name: str, country: str) -> bool:
    """ "2016 census" is; "Samoa DHS" is not, unless the report is Samoa's."""
    words = [word for word in name.replace(",", " ").split() if not word[0].isdigit()]
    generic = (
        "population",
        "and",
        "housing",
        "demographic",
        "health",
        "household",
        "national",
        "fertility",
        *_OWN_SOURCES,
    )
    if country and name_key(country) in name_key(name):
        return True
    return bool(mentions(name, _OWN_SOURCES)) and all(mentions(word, generic) for word in words)
