"""Rates from other countries, censuses and surveys."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from reportgen.base.ages import Age, Axis, holes
from reportgen.base.keys import Key
from reportgen.base.labels import AGE, SEX, TOTAL
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.measures.lifetime import over_a_lifetime
from reportgen.formula.expression import Quantity
from reportgen.read.words.countries import country_named, is_country
from reportgen.read.words.vocabulary import mentions, words
from reportgen.report.model import Text, dated
from reportgen.tabulate.slices import Slice
from reportgen.tabulate.view import View

_OWN_SOURCES = ("census", "survey", "dhs", "mics", "recensement", "enquete", "censo", "encuesta")
_GENERIC_WORDS = (
    *("population", "and", "housing", "demographic", "health", "household", "national"),
    *("fertility", *_OWN_SOURCES),
)


class Comparison(NamedTuple):
    name: Text
    period: Period
    ours: bool  # another source for this country
    tfr: Quantity | None = None
    asfr: Quantity | None = None

    @property
    def label(self) -> Text:
        has_year = isinstance(self.name, str) and self.period.label in self.name
        return self.name if has_year else dated(self.name, self.period.label)


def comparisons(b: Basis) -> list[Comparison]:
    found: dict[tuple[Text, Period], Comparison] = {}
    for view in (*b.sources.counts.of("asfr"), *b.sources.counts.of("tfr")):
        for name, period, overall, by_age in _rows(view):
            ours = isinstance(name, str) and _is_ours(name, b.settings.country)
            known = found.get((name, period), Comparison(name, period, ours))
            if view.value == "tfr" and not np.isnan(overall):
                key = Key("step.tfr_of", name=known.label)
                found[name, period] = known._replace(tfr=b.constant(key, [overall], view.source, 2))
            elif view.value == "asfr" and by_age:
                found[name, period] = _with_rates(b, known, by_age, view.source)
    return sorted(found.values(), key=lambda comparison: comparison.period)


def _rows(view: View) -> Iterator[tuple[Text, Period, float, dict[Age, float]]]:
    """Each country or source in each period, with its figure for all ages and those by age."""
    naming = next(iter(view.breakdowns), "")
    numbers = Slice(view, view.labels[SEX][0], TOTAL, naming).numbers
    names: list[Text] = (
        [*map(str, view.labels[naming][:-1])] if naming else [Key("label.other_source")]
    )
    for year, period in enumerate(view.years):
        for row, name in enumerate(names):
            figures = numbers[year, row]
            by_age = {age: figures[view.index[AGE][age]] for age in view.partition(year, figures)}
            yield name, period, figures[-1], {a: x for a, x in by_age.items() if not np.isnan(x)}


def _with_rates(b: Basis, known: Comparison, by_age: dict[Age, float], source: str) -> Comparison:
    ages: Axis = tuple(map(_closed, by_age))
    rates = b.constant(Key("step.asfr_of", name=known.label), [*by_age.values()], source, 1, ages)
    if holes(ages, Age(15, 45)):
        return known._replace(tfr=None, asfr=rates)
    tfr = Quantity(Key("step.tfr_of", name=known.label), over_a_lifetime(b, rates) / 1000, 2)
    return known._replace(tfr=tfr, asfr=rates)


def _closed(age: Age) -> Age:
    """Under 20 is taken as 15-19, and 45+ as 45-49."""
    start = age.start or min(15, age.end - 5)
    return Age(start, age.end if age.end < 100 else max(50, age.start + 5))


def is_from_elsewhere(quantity: Quantity) -> bool:
    return quantity.key.code in ("step.tfr_of", "step.asfr_of")


def _is_ours(name: str, country: str) -> bool:
    """A "2016 census" is. A "Samoa DHS" is Samoa's alone, and not American Samoa's."""
    own = [word for word in words(name).split() if not word[0].isdigit()]
    if mentions(name, _OWN_SOURCES) and all(mentions(word, _GENERIC_WORDS) for word in own):
        return True
    runs = [" ".join(own[a:b]) for a, b in combinations(range(len(own) + 1), 2)] if country else []
    for run in sorted(runs, key=len, reverse=True):  # the longest name that it holds decides
        if is_country(run, words(country)):
            return True
        if country_named(run):
            return False
    return False
