"""The denominators: people at the middle of the period, as given or as projected."""

from reportgen.base.ages import Age, Axis
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.people import (
    people_spreading,
    women_as_given,
    women_tally,
)
from reportgen.calculate.inputs.projection import projected_women, total_population
from reportgen.calculate.inputs.unknowns import spread
from reportgen.calculate.tally import shared_axis, tally
from reportgen.formula.expression import Quantity, total


def population(b: Basis) -> Quantity:
    return total_population(b.registered)


def females(b: Basis) -> Quantity:
    return tally(b, "population", Key("need.females"), FEMALE).all_ages(Key("step.females"))


def young_children(b: Basis) -> Quantity:
    """Boys and girls aged 0-4."""
    people = tally(b, "population", Key("need.children"), by_age=True)
    children = people.aged(Key("step.young_children"), Age(0, 5))
    return spread(children, people_spreading(b, people, "people"))


@shared
def women(b: Basis, ages: Axis) -> Quantity:
    """The women in each age group."""
    if women_tally(b).is_of_last_count:
        return projected_women(b, ages)
    return women_as_given(b, Key("step.women"), lambda of, key: of.by_age(key, ages))


@shared
def women_aged(b: Basis, span: Age) -> Quantity:
    """The women in a span of ages, as one figure."""
    given, key = women_tally(b), Key("step.women_aged", ages=span)
    if given.is_of_last_count and given.lists(span):
        ages = shared_axis(span, b.settings.age_width, given) or (span,)
        return Quantity(Key("step.projected", of=key), total(women(b, ages)))
    return women_as_given(b, key, lambda of, key: of.aged(key, span))
