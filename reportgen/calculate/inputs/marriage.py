"""Births and women inside and outside marriage."""

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.keys import Key
from reportgen.base.labels import STATUS, UNION
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import (
    births_tally,
    recorded_by_age,
    registered_births,
    yearly,
    yearly_births,
    yearly_births_by_age,
)
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.shares import (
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
from reportgen.formula.expression import Note, Quantity, lacking, total


def marital_ages(b: Basis) -> Axis:
    return fertility_ages(b, part_tally(b, WIVES), part_tally(b, MARITAL_BIRTHS))


def _all_are_marital(b: Basis) -> bool:
    """The setting holds only where births are not counted by marital status."""
    return b.settings.all_births_marital and not part_tally(b, MARITAL_BIRTHS, by_age=False)


def who_is_married(b: Basis) -> tuple[Note, ...]:
    if not any(UNION in view.index[STATUS] for view in b.sources.counts.views):
        return ()
    married = b.settings.unions_as_married
    return (Note(Key("note.unions_are_marriages" if married else "note.unions_are_not_marriages")),)


def which_births_are_marital(b: Basis) -> tuple[Note, ...]:
    if _all_are_marital(b):
        return Note(Key("note.all_births_marital"), caveat=True), *who_is_married(b)
    return who_is_married(b)


def married_women(b: Basis, ages: Axis) -> Quantity:
    return part_of_women(b, WIVES, ages)


@shared
def married_women_aged(b: Basis, span: Age) -> Quantity:
    ages = shared_axis(span, 5, part_tally(b, WIVES)) or (span,)
    return Quantity(Key("step.married_women_aged", ages=span), total(married_women(b, ages)))


@shared
def other_women(b: Basis, ages: Axis) -> Quantity:
    return Quantity(Key("step.other_women"), women(b, ages) - married_women(b, ages))


def proportions_single(b: Basis) -> Quantity:
    """In five-year groups from 15-19 to 45-49, and at 50-54 if it is listed."""
    older = part_tally(b, SINGLE_WOMEN).lists(Age(50, 55))
    return share(b, SINGLE_WOMEN, five_year(Age(15, 55) if older else CHILDBEARING))


@shared
def marital_births(b: Basis) -> Quantity:
    """A year's births to married women of all ages."""
    if _all_are_marital(b):
        return yearly_births(b)
    own = recorded_part(b, MARITAL_BIRTHS, None)
    if own.lacks:
        return lacking(own.key, Key("need.status_or_setting"))
    if not has_unknowns(b, MARITAL_BIRTHS, None):
        return yearly(b, own)
    key = Key("step.status_spread", of=MARITAL_BIRTHS.key)
    if part_tally(b, MARITAL_BIRTHS, by_age=False).has_same_tables(births_tally(b)):
        by_age = part_of_births(b, MARITAL_BIRTHS, marital_ages(b))
        if not by_age.lacks:
            return Quantity(key, total(by_age), 1)
    return Quantity(key, yearly_births(b) * share(b, MARITAL_BIRTHS, None), 1)


def marital_births_by_age(b: Basis, ages: Axis) -> Quantity:
    if _all_are_marital(b):
        return yearly_births_by_age(b, ages)
    return part_of_births(b, MARITAL_BIRTHS, ages)


@shared
def other_births_by_age(b: Basis, ages: Axis) -> Quantity:
    others = yearly_births_by_age(b, ages) - marital_births_by_age(b, ages)
    return Quantity(Key("step.other_births"), others)


def recorded_marital_births(b: Basis, ages: Axis | None) -> Quantity:
    """As they were counted, by age or in all."""
    if not _all_are_marital(b):
        return recorded_part(b, MARITAL_BIRTHS, ages)
    return recorded_by_age(b, ages) if ages else registered_births(b)
