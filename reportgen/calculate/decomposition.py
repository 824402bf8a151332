"""Splits a change between two periods: that in the TFR by age, and that in births by its cause."""

from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.inputs.ages import fertility_ages, width
from reportgen.calculate.inputs.population import women
from reportgen.calculate.measures.workshop import asfr
from reportgen.formula.expression import Pick, Quantity, Role, total


class Rates(NamedTuple):
    """Where a period's rates by age are calculated."""

    basis: Basis
    unit: int


class ByAge(NamedTuple):
    then: Quantity
    now: Quantity
    parts: Quantity
    in_all: Quantity


class Kitagawa(NamedTuple):
    """Kitagawa (1955): each factor's change is weighted by the mean of the other's two values."""

    women_then: Quantity
    women_now: Quantity
    by_fertility: Quantity
    by_women: Quantity
    all_by_fertility: Quantity
    all_by_women: Quantity
    in_all: Quantity


def _dated(of: Quantity, rates: Rates) -> Quantity:
    period, _ = rates.basis.scope.unit(rates.unit)
    key = Key("step.earlier", what=of.key.root, year=period)
    return rates.basis.once(
        (_dated, of, rates.unit), lambda: Quantity(key, Pick(of, rates.unit), of.decimals)
    )


def by_age(now: Rates, then: Rates) -> ByAge:
    new, old = (_dated(asfr(own.basis), own) for own in (now, then))
    years = width(now.basis, fertility_ages(now.basis))
    parts = Quantity(Key("step.part_of_change"), (new - old) * years / 1000, 3)
    return ByAge(old, new, parts, Quantity(Key("step.change_in_tfr"), total(parts), 3, Role.SUM))


def kitagawa(now: Rates, then: Rates) -> Kitagawa:
    new, old = (_dated(asfr(own.basis), own) for own in (now, then))
    many, were = (_dated(women(own.basis, fertility_ages(own.basis)), own) for own in (now, then))
    by_fertility = Quantity(Key("step.by_fertility"), (new - old) / 1000 * (were + many) / 2, 1)
    by_women = Quantity(Key("step.by_women"), (many - were) * (old + new) / 2 / 1000, 1)
    fertility = Quantity(Key("step.all_by_fertility"), total(by_fertility))
    people = Quantity(Key("step.all_by_women"), total(by_women))
    in_all = Quantity(Key("step.change_in_births"), fertility + people)
    return Kitagawa(were, many, by_fertility, by_women, fertility, people, in_all)
