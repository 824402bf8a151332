"""What the net reproduction rate means for replacement and growth."""

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.ages import fertility_ages, midpoints
from reportgen.calculate.inputs.births import registered_births
from reportgen.calculate.inputs.completeness import (
    STANDARD_SEX_RATIO,
    completeness,
    standard_sex_ratio,
    years_estimated,
)
from reportgen.calculate.inputs.population import females, women
from reportgen.calculate.inputs.survival import life_expectancy, years_lived_per_girl
from reportgen.calculate.measures.references import PRESTON
from reportgen.calculate.measures.workshop import asfr, nrr, surviving_daughters, tfr
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import (
    Expr,
    Note,
    Operand,
    Quantity,
    When,
    at,
    exp,
    ln,
    row_by_row,
    total,
)

OWN_SEX_RATIO_FROM = 5000  # births; with fewer, the girls' share is mostly chance
LOTKA_STEPS = 12


def _mean_age_of_mothers(b: Basis, ages: Axis, daughters: Quantity) -> Expr:
    by_age = surviving_daughters(b, ages) * midpoints(b, ages)
    return total(Quantity(Key("step.daughters_times_age"), by_age, 3)) / daughters


@measure(
    "Mean length of generation",
    symbol="T",
    unit="years",
    decimals=1,
    definition="The mean age of mothers at the birth of their daughters, allowing for deaths.",
    reference=PRESTON,
)
def generation_length(b: Basis) -> Expr:
    return _mean_age_of_mothers(b, fertility_ages(b), nrr(b))


def _may_take_standard_ratio(b: Basis) -> bool:
    return not (b.settings.sex_ratio or tfr(b).lacks or nrr(b).lacks)


def _standard_ratio_taken(b: Basis) -> tuple[Note, ...]:
    if not _may_take_standard_ratio(b):
        return ()
    key = Key("note.standard_sex_ratio", births=OWN_SEX_RATIO_FROM, ratio=STANDARD_SEX_RATIO)
    few = evaluate(registered_births(b)).numbers[:, 0] < OWN_SEX_RATIO_FROM
    return (Note(key, caveat=True, units=few),)


@measure(
    "Replacement level of the TFR",
    unit="children per woman",
    decimals=2,
    definition="The total fertility rate at which the net reproduction rate would be 1. It is near 2.1 only where mortality is low.",
    reference=PRESTON,
    notes=_standard_ratio_taken,
)
def replacement_tfr(b: Basis) -> Expr:
    if not _may_take_standard_ratio(b):
        return tfr(b) / nrr(b)
    few = registered_births(b) < OWN_SEX_RATIO_FROM
    return When(few, tfr(b) / _nrr_at_standard_ratio(b), tfr(b) / nrr(b))


def _nrr_at_standard_ratio(b: Basis) -> Quantity:
    ratio = standard_sex_ratio(b)
    by_age = asfr(b) / 1000 * years_lived_per_girl(b, fertility_ages(b))
    children = Quantity(Key("step.surviving_children"), by_age, 4)
    return Quantity(Key("step.nrr_at_standard_ratio"), total(children) * 100 / (100 + ratio), 3)


def _adjusted_if_possible(b: Basis) -> Basis:
    """An incomplete register must not read as decline."""
    return b if completeness(b).lacks else b.adjusted


def _which_births(b: Basis) -> tuple[Note, ...]:
    if not completeness(b).lacks:
        return (Note(Key("note.growth_adjusted"), caveat=True),)
    return (Note(Key("note.growth_registered"), caveat=True),) if years_estimated(b) else ()


@shared
def lotka(b: Basis) -> tuple[Quantity, Quantity]:
    """The root of Lotka's equation, by Coale's iteration, and the sum that it gives, which should be 1."""
    b = _adjusted_if_possible(b)
    ages, length = fertility_ages(b), generation_length(b.registered)
    net, x = surviving_daughters(b, ages), midpoints(b, ages)
    r = Quantity(Key("step.lotka_r", number=0), ln(nrr(b)) / length, 8)
    for number in range(1, LOTKA_STEPS + 1):
        summed = Quantity(Key("step.lotka_sum", number=number), total(exp(0 - r * x) * net), 8)
        r = Quantity(Key("step.lotka_r", number=number), r + (summed - 1) / length, 8)
    return r, Quantity(Key("step.lotka_sum_at_root"), total(exp(0 - r * x) * net), 8)


@measure(
    "Intrinsic rate of natural increase",
    unit="per 1,000 a year",
    decimals=1,
    definition="Lotka's r: the rate at which the population would in the end grow or shrink if the period's fertility and mortality lasted, with no migration.",
    reference=f"{PRESTON}, box 7.1",
    notes=_which_births,
)
def intrinsic_rate(b: Basis) -> Expr:
    r, _ = lotka(b)
    return r * 1000


@measure(
    "Population momentum",
    unit="times the present population",
    decimals=2,
    definition="The size at which the population would level off, as a multiple of its present size, if fertility moved at once to replacement, with no migration (Preston and Guillot).",
    reference=f"{PRESTON}, box 7.3",
    notes=_which_births,
)
def momentum(b: Basis) -> Expr:
    b, ages = _adjusted_if_possible(b), five_year(Age(0, CHILDBEARING.end))
    actual = Quantity(Key("step.share_of_females"), women(b, ages) / females(b), 4)
    stationary = Quantity(
        Key("step.stationary_share"), years_lived_per_girl(b, ages) / life_expectancy(b), 4
    )
    parts = _births_to_come(b, ages) * actual / stationary
    return total(Quantity(Key("step.part_of_momentum"), parts, 4))


def _births_to_come(b: Basis, ages: Axis) -> Quantity:
    """Each age's weight: the share of its daughters still to be born, over a generation's length."""
    fertile = five_year(CHILDBEARING)
    net, daughters, length = (
        surviving_daughters(b, fertile),
        nrr(b),
        generation_length(b.registered),
    )
    if fertile != fertility_ages(b):
        daughters = Quantity(Key("step.nrr_in_five_years"), total(net), 2)
        mean = _mean_age_of_mothers(b, fertile, daughters)
        length = Quantity(Key("step.generation_in_five_years"), mean, 1)
    first = len(ages) - len(fertile)

    def scaled(i: int) -> Operand:
        return at(net, i - first) / daughters if i >= first else 0

    description = Key("formula.at_replacement", net=net, nrr=daughters)
    replacing = Quantity(
        Key("step.daughters_at_replacement"), row_by_row(ages, scaled, description), 4
    )

    def to_come(i: int) -> Expr:
        return 5 * (at(replacing, i) / 2 + total(replacing, i + 1)) / length

    description = Key("formula.still_to_come", daughters=replacing, length=length)
    return Quantity(Key("step.momentum_weight"), row_by_row(ages, to_come, description), 4)
