"""Births and women inside and outside marriage."""

import numpy as np

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.keys import Key
from reportgen.base.labels import STATUS, TOTAL, UNION, UNKNOWN
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import (
    births_tally,
    recorded_by_age,
    registered_births,
    with_ages_spread,
    yearly,
    yearly_births,
    yearly_births_by_age,
)
from reportgen.calculate.inputs.completeness import BIRTHS
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.shares import (
    MARITAL_BIRTHS,
    SINGLE_WOMEN,
    WIVES,
    part_counts,
    part_of_women,
    part_tally,
    recorded_part,
    share,
    times_share,
)
from reportgen.calculate.tally import shared_axis
from reportgen.formula.evaluate import evaluate, guard
from reportgen.formula.expression import Expr, Note, Quantity, apply, lacking, total

_STATUS_SPREAD = Key("step.status_spread", of=MARITAL_BIRTHS.key)
_NO_ROOM = 0.000001  # births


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
    own, everyone, unknown = part_counts(b, MARITAL_BIRTHS, None)
    if own.lacks:
        return lacking(own.key, Key("need.status_or_setting"))
    if not b.needs_a_step_for(unknown):
        return yearly(b, own)
    by_age, key = _marital_by_age(b, marital_ages(b)), Key("step.all_ages", of=_STATUS_SPREAD)
    if by_age.lacks or b.ever(np.isnan(evaluate(by_age).numbers)):
        return yearly(b, times_share(key, everyone, share(b, MARITAL_BIRTHS, None)))
    return yearly(b, Quantity(key, total(by_age), 1))


def other_births(b: Basis) -> Expr:
    """A year's births to other women of all ages."""
    if _all_are_marital(b) or _is_the_main_table(b):
        return yearly_births(b) - marital_births(b)
    return yearly(b, part_counts(b, MARITAL_BIRTHS, None).whole) - marital_births(b)


def marital_births_by_age(b: Basis, ages: Axis) -> Quantity:
    if _all_are_marital(b):
        return yearly_births_by_age(b, ages)
    return yearly(b, _marital_by_age(b, ages))


@shared
def other_births_by_age(b: Basis, ages: Axis) -> Quantity:
    others = yearly(b, _all_by_age(b, ages)) - marital_births_by_age(b, ages)
    return Quantity(Key("step.other_births"), others)


def _is_the_main_table(b: Basis) -> bool:
    return part_tally(b, MARITAL_BIRTHS).has_same_tables(births_tally(b))


def _all_by_age(b: Basis, ages: Axis) -> Quantity:
    """The births of every status, as the table by status has them. No other table plays a part."""
    own = part_tally(b, MARITAL_BIRTHS)
    if not own or _is_the_main_table(b):
        return with_ages_spread(b, births_tally(b), ages, BIRTHS)
    key = Key("step.whole", case="births_by_marital_status")
    return with_ages_spread(b, own.only(status=TOTAL), ages, key)


@shared
def _marital_by_age(b: Basis, ages: Axis) -> Quantity:
    """The one table of births to married women, on which every marital measure rests."""
    married, everyone, unknown = part_counts(b, MARITAL_BIRTHS, ages)
    if b.needs_a_step_for(unknown):
        married = times_share(_STATUS_SPREAD, everyone, share(b, MARITAL_BIRTHS, ages))
    if not (ageless := _marital_of_unknown_age(b)):
        return married
    known = Quantity(Key("step.marital_of_known_age"), total(married), 1)
    factor = Quantity(
        Key("step.spreading_factor_for", case="wives"),
        guard(known.equals(0), 1, 1 + ageless / known),
        4,
        notes=(Note(Key("note.marital_ages_spread")),),
    )
    most = _all_by_age(b, ages)
    held = Quantity(Key("step.marital_held"), apply("min", married * factor, most), 1)
    # What an age has no room for goes to the others, in proportion to the room that they have.
    excess = apply("max", known + ageless - total(held), 0)  # or rounding can show as -0.0
    left = Quantity(Key("step.marital_left"), excess, 1)
    room = Quantity(Key("step.marital_room"), total(most) - total(held), 1)
    shared_out = guard(room < _NO_ROOM, held, held + (most - held) * left / room)
    return Quantity(Key("step.ages_spread", of=MARITAL_BIRTHS.key), shared_out, 1)


def _marital_of_unknown_age(b: Basis) -> Quantity | None:
    """Those whose status is unknown too are married as often as all births of known status."""
    own, key = part_tally(b, MARITAL_BIRTHS), Key("step.marital_of_unknown_age")
    stated = own.unknown_age(key)
    neither = own.only(status=UNKNOWN).unknown_age(Key("step.unknown_in_both"))
    if not b.needs_a_step_for(neither):
        return stated if b.needs_a_step_for(stated) else None
    with_theirs = guard(
        neither.equals(0), stated, stated + neither * share(b, MARITAL_BIRTHS, None)
    )
    return Quantity(Key("step.status_spread", of=key), with_theirs, 1)


@shared
def births_of_stated_status(b: Basis) -> Quantity:
    _, whole, unknown = part_counts(b, MARITAL_BIRTHS, None)
    key = Key("step.known", case="births_by_marital_status")
    return Quantity(key, whole - unknown) if b.needs_a_step_for(unknown) else whole


@shared
def births_outside_marriage(b: Basis) -> Quantity:
    """As they were counted."""
    married = recorded_part(b, MARITAL_BIRTHS, None)
    return Quantity(Key("step.births_outside"), births_of_stated_status(b) - married)


def recorded_marital_births(b: Basis, ages: Axis | None) -> Quantity:
    """As they were counted, by age or in all."""
    if not _all_are_marital(b):
        return recorded_part(b, MARITAL_BIRTHS, ages)
    return recorded_by_age(b, ages) if ages else registered_births(b)
