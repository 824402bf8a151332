"""The age groups of the fertility rates."""

from reportgen.base.ages import Axis, five_year
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.births import births_tally
from reportgen.calculate.inputs.people import women_tally
from reportgen.calculate.tally import Tally, shared_axis
from reportgen.formula.expression import Quantity

_LABELS = Key("source.age_labels")


@shared
def fertility_ages(b: Basis, *others: Tally) -> Axis:
    """The finest groups that births and women share. Failing any, the usual ones, which they lack."""
    span, births = b.settings.ages, births_tally(b) or births_tally(b, FEMALE)
    found = shared_axis(span, b.settings.age_width, births, women_tally(b), *others)
    return found or five_year(span)


def width(b: Basis, ages: Axis) -> Quantity | int:
    """The years in each group: one number where they are equally wide, as they usually are."""
    widths = [group.width for group in ages]
    if len(set(widths)) == 1:
        return widths[0]
    return b.constant(Key("step.width"), widths, _LABELS, 0, ages)


def midpoints(b: Basis, ages: Axis) -> Quantity:
    return b.constant(Key("step.midpoint"), [group.midpoint for group in ages], _LABELS, 1, ages)
