"""Bongaarts's proximate determinants. Each index runs from 1, no effect, down to 0."""

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.surveys import determinant
from reportgen.calculate.measures.marriage import asmfr, proportion_married
from reportgen.calculate.measures.references import BONGAARTS
from reportgen.calculate.measures.workshop import tfr
from reportgen.formula.expression import Expr, Quantity, at, row_by_row, total

# All are Bongaarts's.
TOTAL_FECUNDITY = 15.3  # children per woman
YOUNGEST_MARITAL_RATE = 0.75  # of the rate at 20-24
STERILITY_CORRECTION = 1.08
BIRTHS_AVERTED_BY_ABORTION = 0.4  # where no contraception is used
SHORTEST_INTERVAL = 20  # months between births, with no breastfeeding or abstinence
REST_OF_INTERVAL = 18.5  # months, apart from those of infecundability


@measure(
    "Bongaarts's index of marriage",
    symbol="Cm",
    decimals=3,
    definition="Fertility within marriage, as a share of what it would be if all women were married. It leaves out births to other women, and so overstates the effect of marriage where those are many. The marital rate at 15-19 is set to three quarters of that at 20-24.",
    reference=BONGAARTS,
)
def bongaarts_cm(b: Basis) -> Expr:
    ages = five_year(CHILDBEARING)
    observed = asmfr(b, ages)

    def used(i: int) -> Expr:
        return at(observed, i) if i else YOUNGEST_MARITAL_RATE * at(observed, 1)

    description = Key("formula.marital_rate_used", observed=observed, share=YOUNGEST_MARITAL_RATE)
    rates = Quantity(Key("step.marital_rate_used"), row_by_row(ages, used, description), 1)
    actual = Quantity(Key("step.rate_times_married"), rates * proportion_married(b, ages), 1)
    return total(actual) / total(rates)


@measure(
    "Index of contraception",
    symbol="Cc",
    decimals=3,
    definition="The share of marital fertility that remains, given how many married women use contraception and how well it works.",
    reference=BONGAARTS,
)
def bongaarts_cc(b: Basis) -> Expr:
    using = determinant(b, "contraceptive_prevalence") / 100
    effectiveness = determinant(b, "contraceptive_effectiveness") / 100
    return 1 - STERILITY_CORRECTION * using * effectiveness


@measure(
    "Index of abortion",
    symbol="Ca",
    decimals=3,
    definition="Births as a share of those that there would be without induced abortion.",
    reference=BONGAARTS,
)
def bongaarts_ca(b: Basis) -> Expr:
    using = determinant(b, "contraceptive_prevalence") / 100
    abortions = determinant(b, "total_abortion_rate", decimals=2)
    return tfr(b) / (tfr(b) + BIRTHS_AVERTED_BY_ABORTION * (1 + using) * abortions)


@measure(
    "Index of postpartum infecundability",
    symbol="Ci",
    decimals=3,
    definition="The birth interval without breastfeeding or abstinence, as a share of the interval with them.",
    reference=BONGAARTS,
)
def bongaarts_ci(b: Basis) -> Expr:
    return SHORTEST_INTERVAL / (REST_OF_INTERVAL + determinant(b, "infecundability_months"))


@shared
def from_total_fecundity(b: Basis) -> Quantity:
    """The children left after each index in turn. It describes, and is no estimate of the TFR."""
    level = b.constant(Key("step.total_fecundity"), [TOTAL_FECUNDITY], Key("source.bongaarts"), 2)
    for index in (bongaarts_ci, bongaarts_ca, bongaarts_cc, bongaarts_cm):
        level = Quantity(Key("step.children_left", case=index.name), level * index(b), 2)
    return level
