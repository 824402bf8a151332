"""Coale's indices, which set births against those of a population with the highest fertility."""

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Defined, measure
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.marriage import conventions, marital_births, other_women
from reportgen.calculate.preparation import lacking, women, yearly
from reportgen.calculate.shares import WIVES, part_of_women
from reportgen.calculate.tally import tally, years_with
from reportgen.formula.expression import Expr, Quantity, When, total

HUTTERITE = (0.300, 0.550, 0.502, 0.447, 0.406, 0.222, 0.061)
AXIS = five_year(CHILDBEARING)


@declared
def standard(b: Basis) -> Quantity:
    years = years_with(b.nationwide, "standard_rate", by_age=True)
    if not years:
        return b.constant(
            "Hutterite rate", HUTTERITE, "Coale's standard: married Hutterite women", 3, AXIS
        )
    then = b.nationwide.during(
        min(years, key=lambda y: abs(y.midpoint - p.midpoint)) for p in b.periods
    )
    own = tally(then, "standard_rate", "a standard", by_age=True)
    if not own.fact(lambda sources: set(AXIS) <= set(sources[0].groups)):
        return lacking("Standard rate", "a standard for the five-year groups 15-19 to 45-49")
    return own.by_age("Standard rate", AXIS, decimals=3)


@declared
def _at_the_standard(b: Basis, population: Quantity, who: str) -> Quantity:
    by_age = Quantity(f"Births to {who} at the standard", population * standard(b), 1)
    return Quantity(f"Most births to {who}", total(by_age), 1)


def _of_all(b: Basis) -> Quantity:
    return _at_the_standard(b, women(b, AXIS), "all women")


def _of_wives(b: Basis) -> Quantity:
    return _at_the_standard(b, part_of_women(b, WIVES, AXIS), "married women")


@measure(
    "princeton_if",
    "Index of overall fertility",
    "",
    3,
    "Births as a share of those that all women would have at the standard rates, which are the highest reliably recorded.",
    "If",
)
def princeton_if(b: Basis) -> Expr:
    return yearly(b, births(b)) / _of_all(b)


@measure(
    "princeton_ig",
    "Index of marital fertility",
    "",
    3,
    "Births to married women as a share of those that they would have at the standard rates.",
    "Ig",
)
def princeton_ig(b: Basis) -> Defined:
    return Defined(marital_births(b) / _of_wives(b), notes=conventions(b))


@measure(
    "princeton_ih",
    "Index of non-marital fertility",
    "",
    3,
    "Births to other women as a share of those that they would have at the standard rates.",
    "Ih",
)
def princeton_ih(b: Basis) -> Defined:
    others = yearly(b, births(b)) - marital_births(b)
    return Defined(
        others / _at_the_standard(b, other_women(b, AXIS), "other women"), notes=conventions(b)
    )


@measure(
    "princeton_im",
    "Index of marriage",
    "",
    3,
    "The proportion of women who are married, with each age weighted by its standard rate.",
    "Im",
)
def princeton_im(b: Basis) -> Expr:
    return _of_wives(b) / _of_all(b)


@declared
def from_its_parts(b: Basis) -> Quantity:
    im, inside = princeton_im(b), princeton_ig(b) * princeton_im(b)
    return Quantity(
        "If, from its parts", When(im.equals(1), inside, inside + princeton_ih(b) * (1 - im)), 3
    )
