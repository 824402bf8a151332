"""Parts of the births or women by sex or marital status, with the unknown spread in proportion."""

from typing import NamedTuple

from reportgen.base.ages import Axis
from reportgen.base.labels import FEMALE, MARRIED, NEVER_MARRIED, SEX, STATUS, TOTAL, UNKNOWN
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.preparation import (
    births_tally,
    prepared,
    recorded,
    spreading,
    women,
    women_tally,
)
from reportgen.calculate.tally import Tally, tally
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Lookup, Note, Quantity, When


class Part(NamedTuple):
    value: str
    dimension: str
    category: str
    label: str
    share: str
    what: str


GIRLS = Part("births", SEX, FEMALE, "Female births", "Share of girls", "births by sex")
MARITAL_BIRTHS = Part(
    "births",
    STATUS,
    MARRIED,
    "Births to married women",
    "Share of births to married women",
    "births by mother's marital status",
)
WIVES = Part(
    "population", STATUS, MARRIED, "Married women", "Proportion married", "women by marital status"
)
SINGLE_WOMEN = Part(
    "population",
    STATUS,
    NEVER_MARRIED,
    "Women never married",
    "Proportion never married",
    "women who have never married",
)


def part_tally(b: Basis, part: Part, by_age: bool = True) -> Tally:
    sex = FEMALE if part.value == "population" or part.dimension == SEX else TOTAL
    status = part.category if part.dimension == STATUS else TOTAL
    what = part.what + " and age" * (by_age and part.value == "births")
    return tally(b, part.value, what, sex, status, by_age, part.dimension)


def _others(own: Tally, part: Part, label: str) -> Tally:
    return own.only(sex=label) if part.dimension == SEX else own.only(status=label)


def _count(b: Basis, of: Tally, part: Part, label: str, axis: Axis | None) -> Quantity:
    if axis is None:
        return of.total(label) if part.value == "births" else of.listed_in(label, b.settings.ages)
    return recorded(b, of, axis, label) if part.value == "births" else of.by_age(label, axis)


def _counts(b: Basis, part: Part, axis: Axis | None) -> tuple[Quantity, Quantity, Quantity]:
    """The part, the whole that it is part of, and the unknown, all from one table."""
    own = part_tally(b, part, axis is not None or part.value == "population")
    who, name = "Births" if part.value == "births" else "Women", part.dimension.replace("_", " ")
    ages = "" if axis else ", all ages"
    return (
        _count(b, own, part, part.label + ages, axis),
        _count(b, _others(own, part, TOTAL), part, f"{who} by {name}{ages}", axis),
        _count(b, _others(own, part, UNKNOWN), part, f"{who} of unknown {name}{ages}", axis),
    )


@declared
def share(b: Basis, part: Part, axis: Axis | None) -> Quantity:
    """Among the known. Where none is known: the share at all ages, then in the whole population."""
    b = b.registered
    own, known, unknown = _counts(b, part, axis)
    label = part.share + ", all ages" * (axis is None) + ", whole population" * b.whole
    notes: tuple[Note, ...] = ()
    if is_ever_above_zero(unknown):
        name = part.dimension.replace("_", " ")
        notes = (
            Note(
                f"Those of unknown {name} are spread in proportion to the known, within each age group."
            ),
        )
        known = Quantity(unknown.label.replace("unknown", "known"), known - unknown)
    wider = (
        share(b, part, None) if axis else share(b.nationwide, part, None) if b.breakdown else None
    )
    # A share of no women is not applicable. Births need one all the same, as it multiplies zero.
    if wider is None or wider.lacks or own.lacks or (part.value == "population" and not notes):
        return Quantity(
            label, own / known, 4, short="" if axis else "the overall share", notes=notes
        )
    return Quantity(label, When(known.equals(0), wider, own / known), 4, notes=notes)


def has_unknowns(b: Basis, part: Part, axis: Axis | None) -> bool:
    return is_ever_above_zero(_counts(b.registered, part, axis)[2])


def recorded_part(b: Basis, part: Part, axis: Axis | None) -> Quantity:
    return _counts(b.registered, part, axis)[0]


@declared
def part_of_births(b: Basis, part: Part, axis: Axis) -> Quantity:
    """The part of the prepared births. With nothing to spread it is simply the part's own count."""
    everyone, own = births_tally(b), part_tally(b, part)
    plain = own.has_same_tables(everyone) and not spreading(
        b.registered, everyone, axis, "Number of births"
    )
    if plain and not has_unknowns(b, part, axis):
        return prepared(b, own, axis, part.label)
    return times_share(
        prepared(b, everyone, axis), share(b, part, axis), f"{part.label}, estimated"
    )


def times_share(whole: Quantity, proportion: Quantity, label: str) -> Quantity:
    """A part of nothing is nothing, even where its share is not applicable."""
    return Quantity(label, When(whole.equals(0), 0, whole * proportion), 1)


@declared
def part_of_women(b: Basis, part: Part, axis: Axis) -> Quantity:
    everyone = women(b, axis)
    plain = isinstance(everyone.expr, Lookup) and part_tally(b, part).has_same_tables(
        women_tally(b)
    )
    if plain and not has_unknowns(b, part, axis):
        return recorded_part(b, part, axis)
    return times_share(everyone, share(b, part, axis), f"{part.label}, estimated")
