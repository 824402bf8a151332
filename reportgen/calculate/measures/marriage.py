"""Fertility inside and outside marriage, and the age at marriage."""

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Defined, Rate, measure
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.fertility import over_a_lifetime, rates
from reportgen.calculate.preparation import (
    births_tally,
    fertility_axis,
    lacking,
    prepared,
    recorded,
    width,
    women,
    yearly,
    years,
    years_lived,
)
from reportgen.calculate.shares import (
    MARITAL_BIRTHS,
    SINGLE_WOMEN,
    WIVES,
    has_unknowns,
    part_of_births,
    part_of_women,
    part_tally,
    recorded_part,
    share,
)
from reportgen.calculate.tally import shared_axis
from reportgen.formula.expression import Expr, Note, Quantity, When, apply, at, total

_ALL_MARITAL = Note("All births are taken to be to married women.", caveat=True)


def marital_axis(b: Basis) -> Axis:
    return fertility_axis(b, part_tally(b, WIVES), part_tally(b, MARITAL_BIRTHS))


def _assumed(b: Basis) -> bool:
    return b.settings.all_births_marital and not part_tally(b, MARITAL_BIRTHS, by_age=False)


def conventions(b: Basis) -> tuple[Note, ...]:
    unions = any("union" in view.index["marital_status"] for view in b.sources.counts.views)
    treated = "count as marriages" if b.settings.unions_as_married else "do not count as marriages"
    return (_ALL_MARITAL,) * _assumed(b) + (Note(f"Consensual unions {treated}."),) * unions


def marital_births_by_age(b: Basis, axis: Axis) -> Quantity:
    return (
        prepared(b, births_tally(b), axis)
        if _assumed(b)
        else part_of_births(b, MARITAL_BIRTHS, axis)
    )


def _recorded_marital(b: Basis, axis: Axis) -> Quantity:
    return (
        recorded(b, births_tally(b), axis)
        if _assumed(b)
        else recorded_part(b, MARITAL_BIRTHS, axis)
    )


def _chance(b: Basis, observed: Quantity, rate: Expr, population: Quantity) -> Rate:
    """The limits of the births recorded are scaled as the rate was."""
    lived = When(
        apply("min", observed, population).equals(0), population * years(b), observed / rate * 1000
    )
    return Rate(
        observed,
        years_lived(lived),
        1000,
    )


@declared
def marital_births(b: Basis) -> Quantity:
    """A year's births to married women of all ages."""
    if _assumed(b):
        return yearly(b, births(b))
    own = recorded_part(b, MARITAL_BIRTHS, None)
    if own.lacks:
        return lacking(own.label, f"{MARITAL_BIRTHS.what} (or the setting all-births-marital)")
    same_table = part_tally(b, MARITAL_BIRTHS, by_age=False).has_same_tables(births_tally(b))
    if not has_unknowns(b, MARITAL_BIRTHS, None):
        return yearly(b, own)
    label = f"{MARITAL_BIRTHS.label}, unknown status spread"
    by_age = part_of_births(b, MARITAL_BIRTHS, marital_axis(b)) if same_table else None
    if by_age and not by_age.lacks:
        return Quantity(label, total(by_age), 1)
    return Quantity(label, yearly(b, births(b)) * share(b, MARITAL_BIRTHS, None), 1)


@declared
def marital_rates(b: Basis, axis: Axis) -> Quantity:
    expr = marital_births_by_age(b, axis) / part_of_women(b, WIVES, axis) * 1000
    return Quantity("Marital fertility rate", expr, 1, short="ASMFR", notes=conventions(b))


@declared
def married_share(b: Basis, axis: Axis) -> Quantity:
    return Quantity(
        "Proportion of women married",
        part_of_women(b, WIVES, axis) / women(b, axis),
        3,
        notes=conventions(b)[_assumed(b) :],
    )


@declared
def other_women(b: Basis, axis: Axis) -> Quantity:
    return Quantity("Other women", women(b, axis) - part_of_women(b, WIVES, axis))


@measure(
    "asmfr",
    "Marital fertility rate",
    "per 1,000 married women",
    1,
    "The age-specific marital fertility rate: births in a year to married women of an age group, for every 1,000 of them.",
    "ASMFR",
)
def asmfr(b: Basis) -> Defined:
    axis = marital_axis(b)
    rate = marital_rates(b, axis)
    return Defined(
        rate, _chance(b, _recorded_marital(b, axis), rate, part_of_women(b, WIVES, axis))
    )


@measure(
    "tmfr",
    "Total marital fertility rate",
    "children per married woman",
    2,
    "The children that a woman would have at the period's marital rates if she were married throughout her childbearing years. High rates among the few who marry young make it large.",
    "TMFR",
)
def tmfr(b: Basis) -> Defined:
    chance = asmfr.chance(b)
    summed = chance._replace(per=width(b, marital_axis(b))) if isinstance(chance, Rate) else None
    return Defined(over_a_lifetime(b, asmfr(b), "ASMFRs") / 1000, summed)


@measure(
    "gmfr",
    "General marital fertility rate",
    "per 1,000 married women",
    1,
    "Births in a year to married women, for every 1,000 married women of childbearing age.",
    "GMFR",
)
def gmfr(b: Basis) -> Defined:
    ages = b.settings.gfr_ages
    axis = shared_axis(ages, 5, part_tally(b, WIVES)) or (ages,)
    wives = Quantity(f"Married women aged {ages}", total(part_of_women(b, WIVES, axis)))
    rate = marital_births(b) / wives * 1000
    observed = births(b) if _assumed(b) else recorded_part(b, MARITAL_BIRTHS, None)
    return Defined(rate, _chance(b, observed, rate, wives), conventions(b))


@measure(
    "nonmarital_asfr",
    "Non-marital fertility rate",
    "per 1,000 women not married",
    1,
    "Births in a year to women of an age group who are not married, for every 1,000 of them.",
)
def nonmarital_asfr(b: Basis) -> Defined:
    axis = marital_axis(b)
    others = Quantity(
        "Births to other women", prepared(b, births_tally(b), axis) - marital_births_by_age(b, axis)
    )
    rate = others / other_women(b, axis) * 1000
    observed = Quantity(
        "Births recorded to other women",
        When(
            others.equals(0),
            0,
            apply("max", 0, recorded(b, births_tally(b), axis) - _recorded_marital(b, axis)),
        ),
    )
    return Defined(rate, _chance(b, observed, rate, other_women(b, axis)), conventions(b))


@measure(
    "proportion_married",
    "Proportion of women married",
    "",
    3,
    "Married women as a share of all women in an age group.",
)
def proportion_married(b: Basis) -> Expr:
    return married_share(b, marital_axis(b))


@declared
def weighted_mean(b: Basis) -> tuple[Quantity, Quantity, Quantity]:
    """The married and other women's parts of the ASFR, and their sum, which is the ASFR."""
    p = proportion_married(b)
    inside = Quantity("Part from married women", When(p.equals(0), 0, p * asmfr(b)), 1)
    outside = Quantity(
        "Part from other women", When(p.equals(1), 0, (1 - p) * nonmarital_asfr(b)), 1
    )
    return (
        inside,
        outside,
        Quantity("Fertility rate, as a weighted mean", inside + outside, 1, "per 1,000 women"),
    )


def all_rates(b: Basis) -> Quantity:
    """The ASFR in the age groups of the marital rates."""
    return rates(b, marital_axis(b))


@measure(
    "smam",
    "Singulate mean age at marriage",
    "years",
    1,
    "The average years lived before first marriage by women who marry before 50, from the proportions never married (Hajnal).",
    "SMAM",
)
def smam(b: Basis) -> Expr:
    older = part_tally(b, SINGLE_WOMEN).lists(Age(50, 55))
    single = share(b, SINGLE_WOMEN, five_year(Age(15, 55) if older else CHILDBEARING))
    at_50 = Quantity(
        "Proportion never married at 50",
        (at(single, 6) + at(single, 7)) / 2 if older else at(single, 6),
        4,
        short="S50",
    )
    years_single = Quantity("Years lived single before 50", 15 + 5 * total(single, 0, 7), 2)
    return (years_single - 50 * at_50) / (1 - at_50)
