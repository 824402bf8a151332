"""Checks a view against its printed totals, fills its gaps, and adds up what is whole."""

from collections.abc import Sequence

import numpy as np

from reportgen.base.ages import Age, finest, holes, is_rare
from reportgen.base.arrays import Floats, Ints, Mask
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    CORE,
    REGISTRATION_YEAR,
    SEX,
    STATUS,
    TOTAL,
    UNKNOWN,
    WITHIN_YEAR,
    Label,
)
from reportgen.read.evidence.grouping import numbers_of, rounding_unit
from reportgen.read.tabulation import State
from reportgen.read.words.periods import opening_year
from reportgen.tabulate import relations as rel
from reportgen.tabulate.balance import Balance
from reportgen.tabulate.events import Event, Outcome
from reportgen.tabulate.view import Position, View

MOST_ROUNDING = 0.01  # of a total: round figures that miss it by more were not merely rounded
_PRIME_AGES = Age(20, 35)
_ENOUGH_BIRTHS = 30  # for some to be at those ages
_PRINTED = (State.GIVEN, State.FILLED)
_NOT_A_NUMBER = (State.BLANK, State.MISSING, State.DASH)


def rounding_of(view: View) -> float:
    return rounding_unit(numbers_of(view.tabulations), view.value)


class Reconciliation:
    """Completes the view in place, a year at a time, and keeps what it found as `events`."""

    def __init__(
        self,
        view: View,
        expected: Age,
        breakdowns: Sequence[rel.Relation],
        no_row: str,
        unstated: str = "",
    ) -> None:
        """What the parts in the dimension `unstated` leave of a printed total is counted as unknown.

        `no_row` is what the labels table says that a row which is not there means.
        """
        self.view, self.expected, self.unstated = view, expected, unstated
        self.absent_is_zero = no_row == "zero" or (view.value == "births" and no_row != "missing")
        self.unit = rounding_of(view)
        self.events: dict[tuple[Outcome, str], Event] = {}  # also by dimension
        self.overlap: tuple[Age, Age] | None = None
        present = (view.states != State.ABSENT).any(axis=0)
        self.anywhere = {d: rel.labels_of(view, d, present) for d in list(view.labels)[1:]}
        self.occurring = present.any(axis=(0, 1, 2))  # the combinations that the table lists
        self.breakdowns = rel.breakdown_sums(view, [own for own in breakdowns if own.parts])
        for year in range(len(view.years)):
            self._reconcile_year(year)

    def _reconcile_year(self, year: int) -> None:
        view = self.view
        self.year, self.numbers, self.states = year, view.numbers[year], view.states[year]
        present = self.states != State.ABSENT
        self.listed = {d: rel.labels_of(view, d, present) for d in list(view.labels)[1:]}
        view.ages.append(rel.ages_of_year(view, self.listed[AGE], self.anywhere[AGE]))
        view.parts.append({})
        view.sums.append(set())
        if view.value not in ADDITIVE:
            return
        self._find_overlap()
        self._drop_total_of_some_ages()
        others = [*self.breakdowns, *(rel.placed(view, own) for own in self._sex_and_status())]
        self.assumed_zero, doubtful = self._perhaps_zero(self.states != State.ABSENT)
        self.numbers[self.assumed_zero] = 0
        subtotals = [rel.placed(view, own) for own in rel.age_subtotals(view.ages[year])]
        gaps = (self.states == State.GIVEN).any() and np.isnan(self.numbers).any()
        for _ in range(2 if gaps else 1):  # one total may fill what another then needs
            for sums in (*subtotals, *self._age_total(), *others):
                self._check(sums)
        used = [label for total in self._age_total() for label in total.relation.parts] or [TOTAL]
        needed, marked = self._along(AGE, used), self.states >= State.BLANK
        self._note(Outcome.DASH_AS_ZERO, needed & self.assumed_zero & (self.states == State.DASH))
        self._note(
            Outcome.ABSENT_AS_ZERO, self.assumed_zero & (self.states == State.ABSENT) & doubtful
        )
        missing = needed & marked & np.isnan(self.numbers)
        rare = [age for age in used if view.value == "births" and is_rare(age)]
        perhaps_none = self._along(AGE, rare) & (self.states == State.BLANK)
        self._note(Outcome.STILL_MISSING, missing & ~perhaps_none)
        self._note(Outcome.RARE_BLANK, missing & perhaps_none)
        for sums in (*subtotals, *others, *self._age_total()):
            self._add_up(sums)

    def _sex_and_status(self) -> list[rel.Relation]:
        view, found = self.view, []
        if set(self.listed[STATUS]) - {TOTAL}:
            pool = self.anywhere if view.value == "births" else self.listed
            found += rel.status_relations(
                view, view.labels[STATUS] if view.register else pool[STATUS]
            )
        if view.has(SEX):
            found.append(rel.sex_total(view))
        return [relation for relation in found if relation.parts]

    def _age_total(self) -> list[rel.Sums]:
        parts = self.view.partition(self.year, np.moveaxis(self.numbers, 0, -1))
        if not parts:
            return []
        return [
            rel.placed(
                self.view, rel.age_total(self.view, parts, self.expected, self.anywhere[AGE])
            )
        ]

    def _find_overlap(self) -> None:
        groups = self.view.ages[self.year]
        parts = finest(dict.fromkeys(groups, 0.0))
        gaps = holes(parts, Age(groups[0].start, max(g.end for g in groups))) if groups else ()
        for group in groups:
            if any(group.overlap(gap) for gap in gaps) and not any(group.holds(p) for p in parts):
                other = next(part for part in parts if part.overlap(group))
                self.overlap = self.overlap or (min(group, other), max(group, other))

    def _drop_total_of_some_ages(self) -> None:
        """A "Total" that is just the sum of the women aged 15-49, or of teenagers' births, is not all ages."""
        view = self.view
        ages = finest({age: 0.0 for age in self.listed[AGE] if isinstance(age, Age)})
        if not ages or view.register or view.value not in ("births", "population"):
            return
        parts = [view.index[AGE][label] for label in (*ages, UNKNOWN) if label in view.index[AGE]]
        total, summed = self.numbers[-1], np.nansum(self.numbers[parts], axis=0)
        printed = ~np.isnan(total) & (summed > 0)
        if not printed.any():
            return
        agrees = np.abs(total - summed) <= self._slack(len(parts), total)
        if view.value == "births":
            unlisted = holes(ages, _PRIME_AGES)
            some = (
                total[printed].max()
                >= _ENOUGH_BIRTHS * (1 if any(own.width > 4 for own in unlisted) else 20)
                and unlisted
            )
        else:
            some = holes(ages, Age(0, 65))
        if some and agrees[printed].all():
            at = (len(view.labels[AGE]) - 1, *np.argwhere(printed)[-1].tolist())
            self._record(Outcome.TOTAL_OF_SOME_AGES, AGE, at, 1, self.numbers[at])
            self.numbers[-1][printed], self.states[-1][printed] = np.nan, State.ABSENT

    def _slack(self, parts: int | Ints, total: Floats) -> Floats:
        """How far rounding may part a total from its parts."""
        slack = self.unit * (parts + 1) / 2
        return np.asarray(
            (np.minimum(slack, MOST_ROUNDING * total) if self.unit >= 10 else slack) + 1e-9 * total
        )

    def _slack_of(self, sums: rel.Sums, total: Floats) -> Floats:
        return self._slack(np.bincount(sums.owners).reshape(-1, 1, 1, 1), total)

    def _along(self, dimension: str, labels: Sequence[Label]) -> Mask:
        shape = [1] * len(CORE)
        shape[self.view.axis(dimension) - 1] = -1
        wanted = set(labels)
        own = np.array([label in wanted for label in self.view.labels[dimension]])
        return own[self.view.positions(dimension)].reshape(shape)

    def _perhaps_zero(self, present: Mask) -> tuple[Mask, Mask]:
        """Dashes and absent rows, which are zero unless a total says otherwise; and those worth a warning."""
        view = self.view
        pattern = np.zeros(present.shape, np.int16)
        unknown, plain = np.zeros(present.shape, bool), np.ones(present.shape, bool)
        for bit, name in enumerate(list(view.labels)[1:]):
            pattern |= self._along(name, [TOTAL]).astype(np.int16) << min(bit, 14)
            unknown |= self._along(name, [UNKNOWN])
            plain &= self._along(name, self._may_be_zero(name))
        # A table of margins, by age and then by sex, does not say that their crossings are zero.
        absent = ~present & np.isin(pattern, np.unique(pattern[present]))
        if view.register:
            return absent, np.zeros(present.shape, bool)
        absent &= self.occurring & (unknown | (plain & self.absent_is_zero))
        dashes = (self.states == State.DASH) & bool((self.states == State.GIVEN).any())
        return absent | dashes, ~unknown & ~self._before_the_birth()

    def _before_the_birth(self) -> Mask:
        """The years of registration that can have none of this year's births."""
        if not self.view.has(REGISTRATION_YEAR):
            return np.zeros(1, bool)
        born, years = self.view.years[self.year], self.view.labels[REGISTRATION_YEAR]
        earlier = [
            own for own in years if (year := opening_year(str(own))) and year.end <= born.start
        ]
        return self._along(REGISTRATION_YEAR, earlier)

    def _may_be_zero(self, name: str) -> list[Label]:
        if name == AGE:
            groups = self.view.ages[self.year]
            subtotals = {relation.total for relation in rel.age_subtotals(groups)}
            return [TOTAL, *(g for g in groups if g in self.anywhere[AGE] and g not in subtotals)]
        # A year with no row for a sex or a month is unfinished, not one without such births.
        return self.listed[name] if name in (SEX, *WITHIN_YEAR) else self.anywhere[name]

    def _check(self, sums: rel.Sums) -> None:
        """Doubts the zeros that a printed total belies, and fills the gaps that it can."""
        numbers = np.moveaxis(self.numbers, sums.axis, 0)
        states = np.moveaxis(self.states, sums.axis, 0)
        assumed = np.moveaxis(self.assumed_zero, sums.axis, 0)
        at = sums.parts
        printed = np.isin(states[sums.totals], _PRINTED)
        if not printed.any():
            return
        total = np.where(printed, numbers[sums.totals], np.nan)
        balance = Balance(sums, numbers[at], total, self._slack_of(sums, total))
        doubted = balance.belied(assumed[at], states[at])
        filled, parts = balance.with_gaps_filled(doubted)
        written = np.isin(states[at], _NOT_A_NUMBER)
        for kind, mask in (
            (Outcome.FAR_ABOVE_TOTAL, balance.far_above()),
            (Outcome.FILLED, filled & (written | (doubted & (parts > 0)))),
            (Outcome.DASH_CONFIRMED, assumed[at] & balance.agrees() & written),
        ):
            if mask.any():
                self._note_along(kind, sums, mask, at, parts, total[sums.owners])
        numbers[at] = parts
        assumed[at] &= ~(balance.agrees() | doubted)
        states[at] = np.where(filled, State.FILLED, states[at])

    def _add_up(self, sums: rel.Sums) -> None:
        relation, name = sums.relation, sums.relation.dimension
        numbers, states = (np.moveaxis(a, sums.axis, 0) for a in (self.numbers, self.states))
        printed, summed = numbers[sums.totals], sums.added(numbers[sums.parts])
        given = np.isin(states[sums.totals], _PRINTED)
        if relation.total == TOTAL:
            self.view.parts[self.year][name] = relation.parts
        if given.any() or name == self.unstated:
            summed = self._compare(sums, printed, summed, given)
        if relation.total != TOTAL or not relation.whole:
            return
        self.view.sums[self.year].add(name)
        # A printed total of regions stands: it may hold births that no region has.
        use = ~np.isnan(summed) & (np.isnan(printed) | (name in CORE))
        use &= (sums.added(states[sums.parts] == State.FILLED) == 0) | np.isnan(printed)
        numbers[sums.totals] = np.where(use, summed, printed)
        states[sums.totals] = np.where(use, State.SUMMED, states[sums.totals])

    def _compare(self, sums: rel.Sums, printed: Floats, summed: Floats, given: Mask) -> Floats:
        """Notes where parts miss their total. Returns their sum, with what was counted as unknown."""
        relation = sums.relation
        numbers, states = (np.moveaxis(a, sums.axis, 0) for a in (self.numbers, self.states))
        known = sums.added(np.nan_to_num(numbers[sums.parts]))
        slack = self._slack_of(sums, printed)
        short = printed - summed > slack
        self._note_along(
            Outcome.PARTS_OVER, sums, given & (known - printed > slack), sums.totals, printed, known
        )
        if relation.total != TOTAL:
            self._note_along(
                Outcome.SHORT_OF_SUBTOTAL, sums, given & short, sums.totals, printed, summed
            )
        elif not relation.whole:
            self._note_along(
                Outcome.NOT_ALL_LISTED,
                sums,
                given & short & (summed > 0),
                sums.totals,
                printed,
                summed,
            )
        else:
            self._note_along(Outcome.PARTS_SHORT, sums, given & short, sums.totals, printed, summed)
            if relation.dimension == self.unstated:
                unknown = sums.parts[-1:]
                numbers[unknown] += np.where(short, printed - summed, 0)
                states[unknown] = np.where(short, State.FILLED, states[unknown])
                return np.where(short, printed, summed)
        return summed

    def _note(self, kind: Outcome, mask: Mask) -> None:
        if mask.any():
            self._record(kind, "", tuple(np.argwhere(mask)[0].tolist()), int(mask.sum()))

    def _note_along(
        self, kind: Outcome, sums: rel.Sums, mask: Mask, at: Ints, own: Floats, other: Floats
    ) -> None:
        """The mask and the figures have the relation's axis first, and only the entries `at` on it."""
        if mask.any():
            first = tuple(np.argwhere(mask)[-1 if at is sums.totals else 0].tolist())
            cell = (*first[1 : sums.axis + 1], int(at[first[0]]), *first[sums.axis + 1 :])
            self._record(
                kind, sums.relation.dimension, cell, int(mask.sum()), own[first], other[first]
            )

    def _record(
        self,
        kind: Outcome,
        dimension: str,
        at: Position,
        count: int,
        own: float = 0,
        other: float = 0,
    ) -> None:
        event = Event((self.year, *at), 0, float(own), float(other))
        self.events.setdefault((kind, dimension), event).count += count
