"""Coale's indices, which set births against those of a population with the highest fertility."""

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.births import yearly_births
from reportgen.calculate.inputs.marriage import (
    marital_births,
    married_women,
    other_births,
    other_women,
    which_births_are_marital,
)
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.surveys import own_standard
from reportgen.calculate.measures.references import WACHTER
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import Expr, Quantity, total

AGES = five_year(CHILDBEARING)
HUTTERITE = (0.300, 0.550, 0.502, 0.447, 0.406, 0.222, 0.061)  # Coale's standard
_WOMEN = {"all": women, "married": married_women, "other": other_women}


@shared
def _most_births(b: Basis, who: str) -> Quantity:
    """The births that all, married or other women would have at the standard rates."""
    standard = own_standard(b, AGES) or b.constant(
        Key("step.hutterite_rate"), HUTTERITE, Key("source.hutterite"), 3, AGES
    )
    by_age = Quantity(Key("step.births_at_standard", case=who), _WOMEN[who](b, AGES) * standard, 1)
    return Quantity(Key("step.most_births", case=who), total(by_age), 1)


@measure(
    "Index of overall fertility",
    symbol="If",
    decimals=3,
    definition="Births as a share of those that all women would have at the standard rates, which are the highest reliably recorded.",
    reference=WACHTER,
)
def princeton_if(b: Basis) -> Expr:
    return yearly_births(b) / _most_births(b, "all")


@measure(
    "Index of marital fertility",
    symbol="Ig",
    decimals=3,
    definition="Births to married women as a share of those that they would have at the standard rates.",
    reference=WACHTER,
    notes=which_births_are_marital,
)
def princeton_ig(b: Basis) -> Expr:
    return marital_births(b) / _most_births(b, "married")


@measure(
    "Index of non-marital fertility",
    symbol="Ih",
    decimals=3,
    definition="Births to other women as a share of those that they would have at the standard rates.",
    reference=WACHTER,
    notes=which_births_are_marital,
)
def princeton_ih(b: Basis) -> Expr:
    return other_births(b) / _most_births(b, "other")


@measure(
    "Index of marriage",
    symbol="Im",
    decimals=3,
    definition="The proportion of women who are married, with each age weighted by its standard rate.",
    reference=WACHTER,
)
def princeton_im(b: Basis) -> Expr:
    return _most_births(b, "married") / _most_births(b, "all")


@shared
def from_its_parts(b: Basis) -> Quantity:
    """If = Ig × Im + Ih × (1 − Im)."""
    im, inside = princeton_im(b), princeton_ig(b) * princeton_im(b)
    both = guard(im.equals(1), inside, inside + princeton_ih(b) * (1 - im))
    return Quantity(Key("step.if_from_parts"), both, 3)
