"""How each measure varies by chance, as a function of the births actually recorded.

Its interval and its tests follow from that. A measure that is not listed here has neither.
"""

from collections.abc import Callable
from typing import NamedTuple

from reportgen.base.ages import Axis
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.ages import fertility_ages, width
from reportgen.calculate.inputs.births import (
    adolescent_births,
    births_tally,
    recorded_by_age,
    registered_births,
    spreading,
    years,
)
from reportgen.calculate.inputs.completeness import BIRTHS, completeness
from reportgen.calculate.inputs.marriage import (
    births_of_stated_status,
    births_outside_marriage,
    marital_ages,
    married_women,
    married_women_aged,
    other_births_by_age,
    other_women,
    recorded_marital_births,
)
from reportgen.calculate.inputs.population import population, women, women_aged
from reportgen.calculate.inputs.sexes import boys, female_births, girls
from reportgen.calculate.measures import marriage, rates, workshop
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import ByPeriod, Expr, Number, Operand, Quantity, When, apply

_YEARS_LIVED = Key("step.years_lived")


class Rate(NamedTuple):
    """`per` × observed / exposure, summed over the ages if the measure has none."""

    observed: Quantity
    exposure: Quantity
    per: Operand

    @property
    def variance(self) -> Expr:
        """By age, if it has ages."""
        return self.observed * (self.per / self.exposure) ** 2


class WeightedSum(NamedTuple):
    """A sum of terms, each in proportion to the births observed at its age."""

    observed: Quantity
    exposure: Quantity
    terms: Expr


class SexRatio(NamedTuple):
    boys: Quantity
    girls: Quantity


class Share(NamedTuple):
    """In per cent."""

    observed: Quantity
    whole: Quantity


Variation = Rate | WeightedSum | SexRatio | Share


def variation(b: Basis, measure: Measure) -> Variation | None:
    return _variation(measure.basis(b), measure.registered)


@shared
def _variation(b: Basis, measure: Measure) -> Variation | None:
    return _VARIATIONS[measure](b) if measure in _VARIATIONS else None


@shared
def _exposure(b: Basis, people: Quantity, factor: Quantity | None) -> Quantity:
    """What the recorded births are divided by to give the rate, once all steps are taken."""
    expr: Expr = people if years(b) == 1 else people * years(b)
    if factor:
        expr = expr / factor
    if b.adjusting:
        expr = expr * completeness(b) / 100
    return people if expr is people else Quantity(_YEARS_LIVED, expr, 1, adjusts=b.adjusting)


def _exposure_by_age(b: Basis, ages: Axis) -> Quantity:
    births = births_tally(b) or births_tally(b, FEMALE)
    return _exposure(b, women(b, ages), spreading(b.registered, births, ages, BIRTHS))


def _crude(b: Basis, people: Quantity) -> Rate:
    return Rate(registered_births(b), _exposure(b, people, None), 1000)


def _by_age(b: Basis, per: Operand) -> Rate:
    ages = fertility_ages(b)
    return Rate(recorded_by_age(b, ages), _exposure_by_age(b, ages), per)


def _adolescent(b: Basis) -> Rate:
    young = adolescent_births(b)
    return Rate(young.recorded, _exposure(b, women(b, young.ages), young.factor), 1000)


def _gross(b: Basis) -> WeightedSum:
    ages = fertility_ages(b)
    terms = workshop.daughters_per_woman(b, ages) * width(b, ages)
    return WeightedSum(female_births(b, ages).observed, _exposure_by_age(b, ages), terms)


def _net(b: Basis) -> WeightedSum:
    ages = fertility_ages(b)
    terms = workshop.surviving_daughters(b, ages)
    return WeightedSum(female_births(b, ages).observed, _exposure_by_age(b, ages), terms)


def _scaled(b: Basis, observed: Quantity, rate: Expr, people: Quantity) -> Rate:
    """Where unknowns were spread, the limits of the births recorded are scaled as the rate was."""
    nothing = apply("min", observed, people).equals(0)
    lived = guard(nothing, people * years(b), observed / rate * 1000)
    return Rate(observed, Quantity(_YEARS_LIVED, lived, 1), 1000)


@shared
def _marital(b: Basis) -> Rate:
    ages = marital_ages(b)
    return _scaled(b, recorded_marital_births(b, ages), marriage.asmfr(b), married_women(b, ages))


def _general_marital(b: Basis) -> Rate:
    wives = married_women_aged(b, b.settings.gfr_ages)
    return _scaled(b, recorded_marital_births(b, None), marriage.gmfr(b).expr, wives)


def _nonmarital(b: Basis) -> Rate:
    ages = marital_ages(b)
    rest = apply("max", 0, recorded_by_age(b, ages) - recorded_marital_births(b, ages))
    observed = Quantity(
        Key("step.other_births_recorded"), When(other_births_by_age(b, ages).equals(0), 0, rest)
    )
    return _scaled(b, observed, marriage.nonmarital_asfr(b).expr, other_women(b, ages))


@shared
def _years_covered(b: Basis) -> Quantity:
    if not b.adjusting:
        rows = ByPeriod(
            b.scope, None, (Number(years(b)),) * len(b.periods), Key("formula.period_label")
        )
        return Quantity(Key("step.years_in_period"), rows)
    length = _years_covered(b.registered)
    return Quantity(Key("step.years_covered"), length * completeness(b) / 100, 3, adjusts=True)


def _births_a_year(b: Basis) -> Expr:
    return registered_births(b) / _years_covered(b)


# No row of `measures`: it lets a change in births be tested as a change in a rate is.
births_a_year = Measure(Key("step.births_a_year"), _births_a_year, 0, adjustable=True)


def _outside_marriage(b: Basis) -> Expr:
    return births_outside_marriage(b) / births_of_stated_status(b) * 100


# Nor is this: the draft alone follows it.
outside_marriage = Measure(Key("step.outside_marriage"), _outside_marriage, 1)

_VARIATIONS: dict[Measure, Callable[[Basis], Variation | None]] = {
    births_a_year: lambda b: Rate(registered_births(b), _years_covered(b), 1),
    outside_marriage: lambda b: Share(births_outside_marriage(b), births_of_stated_status(b)),
    workshop.cbr: lambda b: _crude(b, population(b)),
    workshop.sex_ratio: lambda b: None if b.adjusting else SexRatio(boys(b), girls(b)),
    workshop.asfr: lambda b: _by_age(b, 1000),
    workshop.tfr: lambda b: _by_age(b, width(b, fertility_ages(b))),
    workshop.grr: _gross,
    workshop.nrr: _net,
    rates.gfr: lambda b: _crude(b, women_aged(b, b.settings.gfr_ages)),
    rates.adolescent_rate: _adolescent,
    marriage.asmfr: _marital,
    marriage.tmfr: lambda b: _marital(b)._replace(per=width(b, marital_ages(b))),
    marriage.gmfr: _general_marital,
    marriage.nonmarital_asfr: _nonmarital,
}
