"""Births, and the rates beyond the workshop's that need only births and women."""

from reportgen.base.ages import CHILDBEARING, Age, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.ages import fertility_ages, midpoints
from reportgen.calculate.inputs.births import (
    adjusted,
    adolescent_births,
    registered_births,
    yearly,
    yearly_births,
)
from reportgen.calculate.inputs.population import women, women_aged, young_children
from reportgen.calculate.measures.lifetime import common_width, sum_of, times_width
from reportgen.calculate.measures.references import PRESTON, PRINCIPLES, SDG, SIEGEL, WEEKS
from reportgen.calculate.measures.workshop import asfr
from reportgen.formula.expression import Expr, Note, Quantity, Role, total

SAABR_WEIGHTS = (1, 7, 7, 6, 4, 1)  # the United Nations', from 15-19 to 40-44
CENSUS_SHIFT = 0.5  # years by which mothers have aged, on average, when a census asks


@measure(
    "Number of births",
    decimals=0,
    definition="Live births in the period, as registered.",
    reference=PRINCIPLES,
    adjustable=True,
)
def births(b: Basis) -> Expr:
    return adjusted(b, registered_births(b)) if b.adjusting else registered_births(b)


@measure(
    "General fertility rate",
    abbreviation="GFR",
    unit="per 1,000 women",
    decimals=1,
    definition="Births in a year, to mothers of any age, for every 1,000 women of childbearing age.",
    reference=WEEKS,
    adjustable=True,
)
def gfr(b: Basis) -> Expr:
    return yearly_births(b) / women_aged(b, b.settings.gfr_ages) * 1000


@measure(
    "Child-woman ratio",
    abbreviation="CWR",
    unit="children per 1,000 women",
    decimals=1,
    definition="Children aged 0-4 for every 1,000 women aged 15-49. It needs no count of births.",
    reference=WEEKS,
)
def cwr(b: Basis) -> Expr:
    return young_children(b) / women_aged(b, CHILDBEARING) * 1000


@measure(
    "Sex-age adjusted birth rate",
    abbreviation="SAABR",
    unit="per 1,000 weighted women",
    decimals=1,
    definition="Births for every 1,000 women aged 15-44, with each age group weighted by its usual share of childbearing. It compares like the crude birth rate, but without most of the effect of age structure.",
    reference=SIEGEL,
)
def saabr(b: Basis) -> Expr:
    ages = five_year(Age(15, 45))
    weights = b.constant(Key("step.saabr_weight"), SAABR_WEIGHTS, Key("source.saabr"), 0, ages)
    by_age = Quantity(Key("step.weighted_women"), women(b, ages) * weights)
    all_ages = Quantity(Key("step.sum_of_weighted_women"), total(by_age), role=Role.SUM)
    return yearly_births(b) / all_ages * 1000


def _census_shift(b: Basis) -> tuple[Note, ...]:
    return (Note(Key("note.census_shift")),) if b.settings.births_from == "census" else ()


@measure(
    "Mean age at childbearing",
    unit="years",
    decimals=1,
    definition="The average of mothers' ages, weighted by the fertility rates, so that the number of women at each age plays no part.",
    reference=PRESTON,
    notes=_census_shift,
)
def mean_age(b: Basis) -> Expr:
    ages = midpoints(b, fertility_ages(b))
    rates = asfr(b) if common_width(asfr(b)) else times_width(b, asfr(b))
    by_age = Quantity(Key("step.rate_times_age"), rates * ages, 1)
    all_ages = Quantity(Key("step.sum_of_rate_times_age"), total(by_age), 1, Role.SUM)
    mean = all_ages / sum_of(b, rates)
    return mean - CENSUS_SHIFT if b.settings.births_from == "census" else mean


@measure(
    "Adolescent birth rate",
    unit="per 1,000 women",
    decimals=1,
    definition="Births in a year for every 1,000 girls aged 10-14, and for every 1,000 women aged 15-19: indicator 3.7.2 of the Sustainable Development Goals. Unlike the ASFR, it keeps the two groups apart.",
    reference=SDG,
    adjustable=True,
)
def adolescent_rate(b: Basis) -> Expr:
    young = adolescent_births(b)
    return yearly(b, young.spread) / women(b, young.ages) * 1000
