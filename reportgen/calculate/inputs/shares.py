"""Parts of the births or women by sex or marital status, with the unknown spread in proportion."""

from typing import NamedTuple

from reportgen.base.ages import Axis
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, MARRIED, NEVER_MARRIED, SEX, STATUS, TOTAL, UNKNOWN
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.births import recorded
from reportgen.calculate.inputs.people import women_tally
from reportgen.calculate.inputs.population import women
from reportgen.calculate.tally import Tally, tally
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import Note, Quantity


class Part(NamedTuple):
    name: str
    value: str
    dimension: str
    category: str

    @property
    def key(self) -> Key:
        return Key("step.part", case=self.name)


GIRLS = Part("girls", "births", SEX, FEMALE)
MARITAL_BIRTHS = Part("marital_births", "births", STATUS, MARRIED)
WIVES = Part("wives", "population", STATUS, MARRIED)
SINGLE_WOMEN = Part("single_women", "population", STATUS, NEVER_MARRIED)


class PartCounts(NamedTuple):
    """All from one table."""

    part: Quantity
    whole: Quantity
    unknown: Quantity


def part_tally(b: Basis, part: Part, by_age: bool = True) -> Tally:
    sex = FEMALE if part.value == "population" or part.dimension == SEX else TOTAL
    status = part.category if part.dimension == STATUS else TOTAL
    needed = Key("need.part_by_age" if by_age else "need.part", case=part.name)
    return tally(b, part.value, needed, sex, status, by_age, part.dimension, onward=part == WIVES)


def _at(ages: Axis | None, key: Key) -> Key:
    return key if ages else Key("step.all_ages", of=key)


def part_counts(b: Basis, part: Part, ages: Axis | None) -> PartCounts:
    own = part_tally(b, part, ages is not None or part.value == "population")

    def count(category: str, key: Key) -> Quantity:
        of = own.only(sex=category) if part.dimension == SEX else own.only(status=category)
        key = _at(ages, key)
        if part.value == "births":
            return recorded(b.registered, of, ages, key) if ages else of.all_ages(key)
        return of.by_age(key, ages) if ages else of.listed_in(key, b.settings.ages)

    split = f"{part.value}_by_{part.dimension}"
    return PartCounts(
        count(part.category, part.key),
        count(TOTAL, Key("step.whole", case=split)),
        count(UNKNOWN, Key("step.unknown", case=split)),
    )


@shared
def share(b: Basis, part: Part, ages: Axis | None) -> Quantity:
    """Among the known. Where none is known: the share at all ages, then in the whole population."""
    b = b.registered
    own, known, unknown = part_counts(b, part, ages)
    key = Key("step.share", case=part.name)
    notes: tuple[Note, ...] = ()
    if b.needs_a_step_for(unknown):
        notes = (Note(Key("note.unknown_spread", case=part.dimension)),)
        known_key = Key("step.known", case=f"{part.value}_by_{part.dimension}")
        known = Quantity(_at(ages, known_key), known - unknown)
    wider = None
    if ages or b.breakdown:
        wider = share(b if ages else b.nationwide, part, None)
    # A share of no women is not applicable. Births need one all the same, as it multiplies zero.
    if wider is None or wider.lacks or own.lacks or (part.value == "population" and not notes):
        if not ages:
            key = Key("step.share_in_whole" if b.whole else "step.overall_share", of=key)
        return Quantity(key, own / known, 4, notes=notes)
    return Quantity(_at(ages, key), guard(known.equals(0), wider, own / known), 4, notes=notes)


def has_unknowns(b: Basis, part: Part, ages: Axis | None) -> bool:
    return b.needs_a_step_for(part_counts(b, part, ages).unknown)


def recorded_part(b: Basis, part: Part, ages: Axis | None) -> Quantity:
    return part_counts(b, part, ages).part


@shared
def part_of_women(b: Basis, part: Part, ages: Axis) -> Quantity:
    everyone = women(b, ages)
    plain = everyone.is_given and part_tally(b, part).has_same_tables(women_tally(b))
    if plain and not has_unknowns(b, part, ages):
        return recorded_part(b, part, ages)
    return times_share(estimated(part), everyone, share(b, part, ages))


def estimated(part: Part) -> Key:
    return Key("step.estimated", of=part.key)


def times_share(key: Key, whole: Quantity, proportion: Quantity) -> Quantity:
    """A part of nothing is nothing, even where its share is not applicable."""
    return Quantity(key, guard(whole.equals(0), 0, whole * proportion), 1)
