"""Births by sex."""

from typing import NamedTuple

from reportgen.base.ages import Age, Axis
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, MALE
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.births import (
    births_tally,
    prepared,
    recorded,
    recorded_by_age,
    spreading,
    yearly_births_by_age,
)
from reportgen.calculate.inputs.completeness import BIRTHS, completeness, is_by_sex
from reportgen.calculate.inputs.shares import (
    GIRLS,
    estimated,
    has_unknowns,
    part_tally,
    recorded_part,
    share,
    times_share,
)
from reportgen.formula.expression import Note, Quantity, lacking


def boys(b: Basis) -> Quantity:
    return part_tally(b, GIRLS, by_age=False).only(sex=MALE).all_ages(Key("step.boys"))


def girls(b: Basis) -> Quantity:
    return part_tally(b, GIRLS, by_age=False).all_ages(Key("step.girls"))


class FemaleBirths(NamedTuple):
    yearly: Quantity  # ready to be a numerator
    observed: Quantity  # what chance acts on


@shared
def female_births(b: Basis, ages: Axis) -> FemaleBirths:
    """By age of mother: at an assumed sex ratio, or else as counted, or else at their overall share."""
    everyone, alone, by_sex = births_tally(b), births_tally(b, FEMALE), part_tally(b, GIRLS)
    cuts, span = {group.start for group in ages[1:]}, Age(ages[0].start, ages[-1].end)
    if b.settings.sex_ratio and everyone:
        return _at_assumed_ratio(b, ages, b.settings.sex_ratio)
    if b.adjusting and is_by_sex(b):
        registered, observed = female_births(b.registered, ages)
        adjusted = registered / completeness(b, FEMALE) * 100
        return FemaleBirths(Quantity(GIRLS.key, adjusted, 1, adjusts=True), observed)
    if everyone and by_sex and cuts <= by_sex.cuts(span):
        return FemaleBirths(_as_counted(b, ages), recorded_part(b, GIRLS, ages))
    if alone and cuts <= alone.cuts(span):
        return FemaleBirths(
            prepared(b, alone, ages, GIRLS.key), recorded(b.registered, alone, ages, GIRLS.key)
        )
    return _at_overall_share(b, ages)


def _as_counted(b: Basis, ages: Axis) -> Quantity:
    """With nothing to spread, they are simply the girls' own count."""
    everyone, own = births_tally(b), part_tally(b, GIRLS)
    plain = own.has_same_tables(everyone) and not spreading(b.registered, everyone, ages, BIRTHS)
    if plain and not has_unknowns(b, GIRLS, ages):
        return prepared(b, own, ages, GIRLS.key)
    return times_share(estimated(GIRLS), yearly_births_by_age(b, ages), share(b, GIRLS, ages))


def _at_assumed_ratio(b: Basis, ages: Axis, assumed: float) -> FemaleBirths:
    ratio = b.constant(Key("step.assumed_sex_ratio"), [assumed], Key("source.sex_ratio_setting"), 1)
    note = Note(Key("note.assumed_sex_ratio", ratio=assumed), caveat=True)
    expr = yearly_births_by_age(b, ages) * 100 / (100 + ratio)
    return FemaleBirths(
        Quantity(estimated(GIRLS), expr, 1, notes=(note,)), recorded_by_age(b, ages)
    )


def _at_overall_share(b: Basis, ages: Axis) -> FemaleBirths:
    overall = share(b if part_tally(b, GIRLS, by_age=False) else b.nationwide, GIRLS, None)
    if overall.lacks:
        overall = lacking(overall.key, Key("need.sex_or_setting"))
    yearly = times_share(estimated(GIRLS), yearly_births_by_age(b, ages), overall)
    return FemaleBirths(
        yearly.noting(Note(Key("note.overall_share"))),
        times_share(Key("step.girls_observed"), recorded_by_age(b, ages), overall),
    )
