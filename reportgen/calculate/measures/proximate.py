"""Bongaarts's proximate determinants. Each index runs from 1, no effect, down to 0."""

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.labels import TABLE_OF
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import measure
from reportgen.calculate.measures.fertility import tfr
from reportgen.calculate.measures.marriage import marital_rates, married_share
from reportgen.calculate.tally import tally, within
from reportgen.formula.expression import ByAge, Expr, Quantity, at, total

TOTAL_FECUNDITY = 15.3


def _given(b: Basis, value: str, label: str, decimals: int = 1) -> Quantity:
    then = within(b, value)
    some = any(TABLE_OF[view.value] == "determinants" for view in b.sources.counts.views)
    return tally(
        then, value, f"the determinant {value}" if some else "the proximate determinants"
    ).total(label, decimals)


def _prevalence(b: Basis) -> Quantity:
    return _given(b, "contraceptive_prevalence", "Married women using contraception (%)")


@measure(
    "bongaarts_cm",
    "Bongaarts's index of marriage",
    "",
    3,
    "Fertility as a share of what it would be if all women were married. The marital rate at 15-19 is set to three quarters of that at 20-24.",
    "Cm",
)
def bongaarts_cm(b: Basis) -> Expr:
    axis = five_year(CHILDBEARING)
    observed = marital_rates(b, axis)
    words = "{0}, but 0.75 × the next at 15-19"
    rates = Quantity(
        "Marital rate used",
        ByAge(axis, lambda i: at(observed, i) if i else 0.75 * at(observed, 1), words, observed),
        1,
    )
    return total(Quantity("Rate × proportion married", rates * married_share(b, axis), 1)) / total(
        rates
    )


@measure(
    "bongaarts_cc",
    "Index of contraception",
    "",
    3,
    "The share of marital fertility that remains, given how many married women use contraception and how well it works.",
    "Cc",
)
def bongaarts_cc(b: Basis) -> Expr:
    effectiveness = _given(b, "contraceptive_effectiveness", "Effectiveness of contraception (%)")
    return 1 - 1.08 * (_prevalence(b) / 100) * (effectiveness / 100)


@measure(
    "bongaarts_ca",
    "Index of abortion",
    "",
    3,
    "Births as a share of those that there would be without induced abortion.",
    "Ca",
)
def bongaarts_ca(b: Basis) -> Expr:
    abortions = _given(b, "total_abortion_rate", "Total abortion rate", 2)
    return tfr(b) / (tfr(b) + 0.4 * (1 + _prevalence(b) / 100) * abortions)


@measure(
    "bongaarts_ci",
    "Index of postpartum infecundability",
    "",
    3,
    "The birth interval without breastfeeding or abstinence, as a share of the interval with them.",
    "Ci",
)
def bongaarts_ci(b: Basis) -> Expr:
    return 20 / (
        18.5 + _given(b, "infecundability_months", "Months of infecundability after a birth")
    )


@declared
def from_total_fecundity(b: Basis) -> Quantity:
    """A description of what holds fertility down. It is no estimate of the TFR."""
    level = b.constant("Total fecundity", [TOTAL_FECUNDITY], "Bongaarts's average", 2)
    steps = {
        "infecundability": bongaarts_ci,
        "abortion": bongaarts_ca,
        "contraception": bongaarts_cc,
        "time unmarried": bongaarts_cm,
    }
    for cause, index in steps.items():
        level = Quantity(f"Children left after {cause}", level * index(b), 2)
    return level
