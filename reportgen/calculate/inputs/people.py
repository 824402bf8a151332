"""The population as its tables give it, with those of unknown age or sex spread in proportion."""

from collections.abc import Callable
from typing import Literal

from reportgen.base.ages import ALL_AGES, Age
from reportgen.base.keys import Key
from reportgen.base.labels import AGE, FEMALE, SEX, TOTAL, UNKNOWN
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.unknowns import spread, spreading_factor
from reportgen.calculate.tally import Tally, tally
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import Note, Quantity

_WOMEN_BY_AGE = Key("need.women_by_age")


def total_tally(b: Basis) -> Tally:
    return tally(b, "population", Key("need.population"), onward=True)


def women_tally(b: Basis) -> Tally:
    return tally(b, "population", _WOMEN_BY_AGE, FEMALE, by_age=True, onward=True)


def women_as_given(b: Basis, key: Key, count: Callable[[Tally, Key], Quantity]) -> Quantity:
    """`count` takes the ages that are wanted from a tally."""
    given = women_tally(b)
    found = count(given, key)
    if found.lacks:
        return found
    unsexed = count(given.only(sex=UNKNOWN), Key("step.people_of_unknown_sex"))
    if b.needs_a_step_for(unsexed) and _are_listed_beside_both_sexes(b):
        everyone = count(given.only(sex=TOTAL), Key("step.both_sexes"))
        found = Quantity(
            Key("step.sex_spread", of=key),
            guard(unsexed.equals(0), found, found * everyone / (everyone - unsexed)),
            1,
            notes=(Note(Key("note.sex_spread")),),
        )
    return spread(found, people_spreading(b, given, "women"))


def _are_listed_beside_both_sexes(b: Basis) -> bool:
    return bool(tally(b, "population", _WOMEN_BY_AGE, FEMALE, by_age=True, share_of=SEX))


@shared
def people_spreading(
    b: Basis, people: Tally, who: Literal["people", "women", "deaths"]
) -> Quantity | None:
    """The factor for those of unknown age. It needs all ages, since the unknown may be of any."""
    unknown = people.unknown_age(Key("step.of_unknown_age", case=who))
    if not b.needs_a_step_for(unknown) or not people.lists(Age(0, 15)):
        return None
    if not people.common(lambda tables: all(AGE in t.view.sums[t.year] for t in tables)):
        return None
    known = people.listed_in(Key("step.of_known_age", case=who), ALL_AGES)
    note = Note(Key("note.ages_spread", case=who))
    return spreading_factor(Key("step.spreading_factor_for", case=who), unknown, known, note)
