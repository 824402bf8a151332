"""A basis's counts of one kind, ready to be grouped by age and named as quantities."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from reportgen.base.ages import OPEN, Age, Axis, between, five_year, holes
from reportgen.base.labels import AGE, TOTAL, UNKNOWN, Label
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.sources import Plan, Question, Source
from reportgen.formula.expression import Lack, Lookup, Note, Quantity, Term

WIDEST_GROUP = 20  # years; rates for wider groups say nothing about the age pattern
USED_ALONE = (
    "The population is not counted at mid-year, and has no neighbouring count to be averaged with."
)
Columns = tuple[tuple[Label, ...] | None, ...]


@dataclass(frozen=True, eq=False)
class Tally:
    basis: Basis
    question: Question
    plans: tuple[Plan, ...]  # one for each period; none if it was not given
    what: str  # what to add if it is lacking

    def __bool__(self) -> bool:
        return bool(self.plans)

    def only(self, **labels: str) -> Tally:
        """Another sex or status from the same tables and years."""
        return _narrowed(
            self.basis.registered,
            self,
            labels.get("sex", self.question.sex),
            labels.get("status", self.question.status),
        )

    def fact(self, of: Callable[[list[Source]], object]) -> object:
        return self.basis.same(of([source for source, _ in plan.parts]) for plan in self.plans)

    def has_same_tables(self, other: Tally) -> bool:
        pairs = zip(self.plans, other.plans, strict=False)
        return bool(other) and all(
            [s.view for s, _ in a.parts] == [s.view for s, _ in b.parts] for a, b in pairs
        )

    def cuts(self, span: Age, width: int = 1) -> set[int]:
        """The ages in a span, its ends included, at which no group has to be split."""

        def of_period(plan: Plan) -> frozenset[int]:
            return frozenset.intersection(
                *(_cuts(source.groups, span, width) for source, _ in plan.parts)
            )

        return set(self.basis.same(map(of_period, self.plans)))

    def lists(self, span: Age) -> bool:
        """Whether its age groups fill the span exactly."""
        return bool(self) and self.basis.same(
            all(_inside(source.groups, span) is not None for source, _ in plan.parts)
            for plan in self.plans
        )

    def total(self, label: str, decimals: int = 0) -> Quantity:
        return self._quantity(label, None, lambda _: ((TOTAL,),), decimals)

    def unknown_age(self, label: str) -> Quantity:
        return self._quantity(
            label, None, lambda source: ((UNKNOWN,) * (UNKNOWN in source.view.index[AGE]),)
        )

    def aged(self, label: str, span: Age) -> Quantity:
        """Those in a span that the groups must fill."""
        if not self.lists(span):
            return Quantity(label, Lack(f"{self.what.removesuffix(' by age')} aged {span}"))
        return self._quantity(label, None, lambda source: (_inside(source.groups, span),))

    def listed_in(self, label: str, span: Age) -> Quantity:
        """Those in whichever groups lie wholly within a span."""
        return self._quantity(
            label, None, lambda source: (tuple(filter(span.holds, source.groups)),)
        )

    def in_groups(self, label: str, axis: Axis, shown: Axis | None = None) -> Quantity:
        """As `by_age`, but an open group at either end holds whatever is listed there."""

        def columns(source: Source) -> Columns:
            ends = [group.start == 0 or group.end == OPEN for group in axis]
            return tuple(
                tuple(filter(g.holds, source.groups)) if end else _inside(source.groups, g)
                for g, end in zip(axis, ends, strict=True)
            )

        return self._quantity(label, shown or axis, columns)

    def by_age(self, label: str, axis: Axis, closing: bool = False, decimals: int = 0) -> Quantity:
        """With `closing`, a group that runs past an end of the axis is closed there."""
        span = Age(axis[0].start, axis[-1].end)
        needed = {cut for group in axis for cut in group} - (set(span) if closing else set())
        if self and not needed <= self.cuts(span):
            return Quantity(
                label,
                Lack(f"{self.what.removesuffix(' by age')} in narrower age groups"),
            )
        return self._quantity(
            label, axis, lambda source: _grouped(source.groups, axis, closing), decimals
        )

    def _quantity(
        self, label: str, axis: Axis | None, columns: Callable[[Source], Columns], decimals: int = 0
    ) -> Quantity:
        b, key = self.basis, (self, label, axis)
        if not self:
            return Quantity(label, Lack(self.what))
        if not isinstance(found := b.cache.get(key), Quantity):
            terms = [
                [
                    term
                    for source, weight in plan.parts
                    for term in self._terms(source, weight, columns(source))
                ]
                for plan in self.plans
            ]
            lookup = Lookup(terms, [plan.estimated for plan in self.plans], axis, b.scope)
            found = b.cache[key] = Quantity(label, lookup, decimals, notes=self._notes())
        return found

    def _terms(self, source: Source, weight: float, columns: Columns) -> list[Term]:
        index = source.view.index[AGE]
        at = tuple(
            None if labels is None else tuple(index[label] for label in labels)
            for labels in columns
        )
        answer = self.basis.sources.series(source.view, self.question) or []
        return [Term(series, source.year, weight * sign, at) for series, sign in answer]

    def _notes(self) -> tuple[Note, ...]:
        averaged = [
            len(p.parts) > 1 and not p.estimated and self.question.value == "population"
            for p in self.plans
        ]
        return (
            *note_where(
                self.basis,
                [p.estimated for p in self.plans],
                "The population is interpolated between two counts.",
                caveat=True,
            ),
            *note_where(
                self.basis,
                [p.alone for p in self.plans],
                USED_ALONE,
                caveat=True,
            ),
            *note_where(
                self.basis,
                averaged,
                "The population is the average of the counts on either side of the period's midpoint.",
            ),
        )


def note_where(b: Basis, periods: list[bool], text: str, caveat: bool = False) -> tuple[Note, ...]:
    return (
        (Note(text, caveat, np.repeat(periods, len(b.scope.categories))),) if any(periods) else ()
    )


def tally(
    b: Basis,
    value: str,
    what: str,
    sex: str = TOTAL,
    status: str = TOTAL,
    by_age: bool = False,
    share_of: str = "",
) -> Tally:
    """`what` names it in a message, should it be lacking."""
    return _tally(b.registered, Question(value, sex, status, by_age, share_of, b.breakdown), what)


def births_among(
    b: Basis, what: str, categories: Mapping[str, Sequence[Label]], by_age: bool = False
) -> Tally:
    """The births in some categories of other dimensions than the basis's own."""
    among = tuple((name, tuple(labels)) for name, labels in categories.items())
    question = Question("births", by_age=by_age, breakdown=b.breakdown, among=among)
    return _tally(b.registered, question, what)


@declared
def _tally(b: Basis, question: Question, what: str) -> Tally:
    find = b.sources.at_midpoint if question.value == "population" else b.sources.summed
    plans = [find(question, period) for period in b.periods]
    b.same(plan is None for plan in plans)
    return Tally(b, question, tuple(filter(None, plans)), what)


@declared
def _narrowed(_: Basis, of: Tally, sex: str, status: str) -> Tally:
    return replace(of, question=of.question._replace(sex=sex, status=status))


def years_with(b: Basis, value: str, sex: str = TOTAL, by_age: bool = False) -> list[Period]:
    return list(b.sources.years(Question(value, sex, TOTAL, by_age, "", b.breakdown)))


def within(b: Basis, value: str, by_age: bool = False) -> Basis:
    """The basis moved to a census or survey that falls in each period, where there is one."""
    years = years_with(b, value, by_age=by_age)

    def inside(period: Period) -> Period:
        fitting = [
            y
            for y in years
            if period.start <= y.midpoint < period.end or y.start <= period.midpoint < y.end
        ]
        return min(fitting, key=lambda year: abs(year.midpoint - period.midpoint), default=period)

    return b.during(map(inside, b.periods))


def shared_axis(span: Age, width: int, *tallies: Tally) -> Axis | None:
    """The finest groups that the tallies share, if they are narrow enough to be of use."""
    cuts = set.intersection(
        *(t.cuts(span, width) for t in tallies if t), {*range(*span)} | {span.end}
    )
    axis = between(cuts | set(span)) if any(tallies) else five_year(span)
    return axis if max(group.width for group in axis) <= WIDEST_GROUP else None


@lru_cache(maxsize=4096)
def _cuts(groups: Axis, span: Age, width: int) -> frozenset[int]:
    ages = (age for age in range(span.start, span.end + 1) if age % width == 0 or age in span)
    free = (age for age in ages if not any(g.start < age < g.end for g in groups))
    edges = {cut for group in groups for cut in group}
    return frozenset(age for age in free if age in edges or age % 5 == 0 or age in span) - (
        {*range(130, OPEN)}
    )


@lru_cache(maxsize=4096)
def _inside(groups: Axis, span: Age) -> Axis | None:
    parts = tuple(filter(span.holds, groups))
    return None if holes(parts, span) else parts


@lru_cache(maxsize=1024)
def _grouped(groups: Axis, axis: Axis, closing: bool) -> Columns:
    if not closing:
        return tuple(_inside(groups, group) for group in axis)
    touching = [tuple(g for g in groups if g.overlap(group)) for group in axis]
    return tuple(
        None if holes(parts, group) else parts for parts, group in zip(touching, axis, strict=True)
    )
