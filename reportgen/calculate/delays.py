"""Late registration: the share of each year's births that is in hand, by the chain ladder.

A year's registrations are expected to grow, from each delay to the next, as the latest years' did.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.labels import AGE, TOTAL, YEAR
from reportgen.base.periods import Period
from reportgen.formula.evaluate import evaluate, guard
from reportgen.formula.expression import (
    ByPeriod,
    Lookup,
    Number,
    OverUnits,
    Pick,
    Quantity,
    Role,
    Scope,
    Term,
    apply,
)
from reportgen.tabulate.registrations import Registrations

FINAL_FROM = 98  # per cent in hand
YEARS_OF_EXPERIENCE = 5
DELAY = "delay"  # in years, from that of the birth


class Ladder(NamedTuple):
    """Each has a figure for every delay after which births have still been registered."""

    before: Quantity
    after: Quantity
    step: Quantity
    onward: Quantity


class Outlook(NamedTuple):
    """Each has a figure for every year of occurrence."""

    by_last_year: Quantity
    growth: Quantity
    in_hand: Quantity
    in_the_end: Quantity
    share: Quantity


@dataclass(frozen=True, eq=False)
class Delays:
    registrations: Registrations

    @cached_property
    def provisional(self) -> dict[Period, float]:
        """The years that still lack too many of their births, with the percentage in hand."""
        if not (years := tuple(self.registrations.years)):
            return {}
        shares = evaluate(self.outlook(Scope(years), years).share).numbers[:, 0].tolist()
        return {y: share for y, share in zip(years, shares, strict=True) if share < FINAL_FROM}

    @cached_property
    def ladder(self) -> Ladder | None:
        """None if no birth has been seen to be registered after its own year."""
        own = self.registrations
        experience: list[list[Period]] = []  # for each delay, the years that show it
        while years := [y for y in own.years if int(y.start) + len(experience) < own.last]:
            experience.append(years[-YEARS_OF_EXPERIENCE:])
        while experience and not any(
            own.counts[y].get(int(y.start) + len(experience)) for y in experience[-1]
        ):
            experience.pop()
        if not experience:
            return None
        delays = tuple(Period(delay, delay + 1, str(delay)) for delay in range(len(experience)))
        scope = Scope(delays, DELAY)

        def registered(key: Key, more: int) -> Quantity:
            cells = [
                [cell for year in years for cell in self._up_to(year, year.start + delay + more)]
                for delay, years in enumerate(experience)
            ]
            return self.births(key, scope, cells)

        before = registered(Key("step.registered_by_delay"), 0)
        after = registered(Key("step.registered_a_year_on"), 1)
        step = Quantity(Key("step.growth_in_a_year"), guard(before.equals(0), 1, after / before), 4)
        onward = Quantity(Key("step.growth_onward"), OverUnits("PRODUCT", step), 4)
        return Ladder(before, after, step, onward)

    def outlook(self, scope: Scope, years: Sequence[Period]) -> Outlook:
        """`years` are the scope's own, or stand in for them."""
        own, ladder = self.registrations, self.ladder
        so_far = self.births(
            Key("step.registered_by_end_of", year=own.name(own.last)),
            scope,
            [self._up_to(year, own.last) for year in years],
        )
        in_hand = self.births(
            Key("step.in_hand"), scope, [self._up_to(year, float("inf")) for year in years]
        )
        reach = len(ladder.onward.scope or ()) if ladder else 0
        rows = tuple(
            Pick(ladder.onward, delay) if ladder and delay < reach else Number(1)
            for delay in (own.last - int(year.start) for year in years)
        )
        factors = ByPeriod(scope, None, rows, Key("formula.growth_to_come"))
        growth = Quantity(Key("step.growth_to_come"), factors, 4)
        in_the_end = Quantity(Key("step.in_the_end"), apply("max", so_far * growth, in_hand), 1)
        share = Quantity(Key("step.share_in_hand"), in_hand / in_the_end * 100, 1)
        return Outlook(so_far, growth, in_hand, in_the_end, share)

    def births(
        self, key: Key, scope: Scope, cells: Iterable[Iterable[tuple[Period, int]]]
    ) -> Quantity:
        """For each period, the sum of some years of occurrence in some years of registration."""
        view, slices = self.registrations.view, self.registrations.slices
        all_ages = ((view.index[AGE][TOTAL],),)
        terms = [
            [
                Term(part, view.index[YEAR][born], 1.0, all_ages)
                for born, entered in own
                for part in slices[entered]
            ]
            for own in cells
        ]
        return Quantity(key, Lookup(scope, None, terms, [False] * len(terms)), role=Role.COUNT)

    def _up_to(self, born: Period, last: float) -> list[tuple[Period, int]]:
        return [(born, year) for year in self.registrations.counts[born] if year <= last]
