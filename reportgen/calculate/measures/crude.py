"""Rates and ratios that need no age of mother."""

from reportgen.base.ages import CHILDBEARING, Age, five_year
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Defined, Rate, measure
from reportgen.calculate.measures.births import births
from reportgen.calculate.preparation import exposure, people_spreading, women, women_aged, yearly
from reportgen.calculate.tally import tally
from reportgen.formula.expression import Expr, Quantity, total

SAABR_WEIGHTS = (1, 7, 7, 6, 4, 1)


def _per_thousand(b: Basis, population: Quantity) -> Defined:
    observed = births(b.registered)
    return Defined(
        yearly(b, observed) / population * 1000, Rate(observed, exposure(b, population), 1000)
    )


@measure(
    "cbr",
    "Crude birth rate",
    "per 1,000 population",
    1,
    "Births in a year for every 1,000 people of any age and sex.",
    "CBR",
    adjustable=True,
)
def cbr(b: Basis) -> Defined:
    return _per_thousand(
        b, tally(b, "population", "the total population").total("Total population")
    )


@measure(
    "gfr",
    "General fertility rate",
    "per 1,000 women",
    1,
    "Births in a year, to mothers of any age, for every 1,000 women of childbearing age.",
    "GFR",
    adjustable=True,
)
def gfr(b: Basis) -> Defined:
    return _per_thousand(b, women_aged(b, b.settings.gfr_ages))


@measure(
    "cwr",
    "Child-woman ratio",
    "children per 1,000 women",
    1,
    "Children aged 0-4 for every 1,000 women aged 15-49. It needs no count of births.",
    "CWR",
)
def cwr(b: Basis) -> Expr:
    people = tally(b, "population", "children of both sexes", by_age=True)
    children = people.aged("Children aged 0-4", Age(0, 5))
    if factor := people_spreading(b, people, "People"):
        children = Quantity("Children aged 0-4, unknown ages spread", children * factor, 1)
    return children / women_aged(b, CHILDBEARING) * 1000


@measure(
    "saabr",
    "Sex-age adjusted birth rate",
    "per 1,000 weighted women",
    1,
    "Births for every 1,000 women aged 15-44, with each age group weighted by its usual share of childbearing. It compares like the crude birth rate, but without most of the effect of age structure.",
    "SAABR",
)
def saabr(b: Basis) -> Expr:
    axis = five_year(Age(15, 45))
    weights = b.constant("United Nations weight", SAABR_WEIGHTS, "United Nations", 0, axis)
    weighted = Quantity("Weighted women", women(b, axis) * weights)
    return yearly(b, births(b)) / Quantity("Sum of weighted women", total(weighted)) * 1000
