"""Which counts the workbook lists, which of them follow from others, and which must agree."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.labels import ADDITIVE, AGE, SEX, STATUS, TOTAL, Label
from reportgen.formula.expression import Lookup, Quantity, Term
from reportgen.read.tabulation import State
from reportgen.tabulate.view import Position, View

Count = tuple[View, Position]
Labels = tuple[tuple[str, Label], ...]  # a figure's dimensions that are not at their total


class Sum(NamedTuple):
    """A count that follows from others: their sum, or a total less its other parts."""

    dimension: str
    plus: list[Count]
    minus: list[Count]


class Way(NamedTuple):
    """One way to reach a figure: a table's own count, or its sum over a dimension."""

    over: str  # empty for the count itself
    counts: list[Count]

    @property
    def view(self) -> View:
        return self.counts[0][0]

    @property
    def number(self) -> float:
        return float(sum(view.numbers[at] for view, at in self.counts))


class Pair(NamedTuple):
    """Two ways to one figure that agree now, and that an edit could part."""

    labels: Labels  # the year is first
    one: Way
    other: Way


def counts_of(term: Term, category: Label, group: int) -> list[Count] | None:
    part, year, _, groups = term
    row = part.row(category)
    if (columns := groups[group]) is None or row < 0:
        return None
    return [(part.view, part.position(year, row, column)) for column in columns]


def split_by(view: View, at: Position) -> tuple[str, ...]:
    return tuple(compress(view.breakdowns, view.split[at[-1]])) if view.breakdowns else ()


def _looked_up(quantities: Iterable[Quantity]) -> Iterator[Count]:
    for lookup in (q.expr for q in quantities if isinstance(q.expr, Lookup)):
        for term in (term for terms in lookup.terms for term in terms):
            for category in lookup.units.categories:
                for group in range(len(term.columns)):
                    yield from counts_of(term, category, group) or ()


def _totals_to_compare(counts: list[Count]) -> Iterator[Count]:
    """All the births of each table, in the years that another table has too."""
    tables = dict.fromkeys((view, at[0]) for view, at in counts if view.value == "births")
    years = Counter(view.years[year] for view, year in tables)
    for view, year in tables:
        whole = (year, *(size - 1 for size in view.numbers.shape[1:]))
        if years[view.years[year]] > 1 and not math.isnan(view.numbers[whole]):
            yield view, whole


def _equal(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-9) or (math.isnan(a) and math.isnan(b))


class Listing:
    """The counts that some quantities rest on. So that totals follow an edit, they are sums."""

    def __init__(self, quantities: Iterable[Quantity]) -> None:
        waiting = list(dict.fromkeys(_looked_up(quantities)))
        self._shown = {(view, at[0], name) for view, at in waiting for name in split_by(view, at)}
        self._by_status = {(v, at[0]) for v, at in waiting if v.labels[STATUS][at[3]] != TOTAL}
        # There a part follows from a total, which then cannot follow from its parts.
        self._with_filled = {
            (view, year)
            for view, year in {(view, at[0]) for view, at in waiting}
            if (view.states[year] == State.FILLED).any()
        }
        waiting += _totals_to_compare(waiting[:])
        self.sums: dict[Count, Sum | None] = {}  # None for a count that is typed
        while waiting:
            count = waiting.pop()
            if count not in self.sums:
                found = self.sums[count] = self._sum(*count)
                waiting += [*found.plus, *found.minus] if found else []

    def _sum(self, view: View, at: Position) -> Sum | None:
        year, number, state = at[0], view.numbers[at], int(view.states[at])
        if view.value not in ADDITIVE:
            return None
        shown = (name for name in view.breakdowns if (view, year, name) in self._shown)
        # A table's own cells are listed, but a register need not be counted more finely than is used.
        status = (STATUS,) * (not view.register or (view, year) in self._by_status)
        for name in (AGE, *(() if split_by(view, at) else shown), SEX, *status):
            axis = view.axis(name)
            top = view.numbers.shape[axis] - 1
            if name not in view.sums[year] or (at[axis] != top and state != State.FILLED):
                continue
            entries = view.entries(name)
            parts = [
                (*at[:axis], entries[view.index[name][label]], *at[axis + 1 :])
                for label in view.parts[year][name]
            ]
            whole = (*at[:axis], top, *at[axis + 1 :])
            if at == whole and self._may_be_a_sum(view, at, parts):
                if _equal(sum(view.numbers[part] for part in parts), number):
                    return Sum(name, [(view, part) for part in parts], [])
            elif at in parts and view.states[whole] == State.GIVEN:
                others = [part for part in parts if part != at]
                given = all(view.states[part] != State.FILLED for part in others)
                rest = view.numbers[whole] - sum(view.numbers[part] for part in others)
                if given and _equal(rest, number):
                    return Sum(name, [(view, whole)], [(view, part) for part in others])
        return None

    def _may_be_a_sum(self, view: View, at: Position, parts: list[Position]) -> bool:
        if (state := view.states[at]) == State.SUMMED:
            return True
        is_free = state == State.GIVEN and (view, at[0]) not in self._with_filled
        is_listed = view.register or any(view.states[part] for part in parts)
        return (is_free or state == State.ABSENT) and is_listed

    def alike(self, counts: Iterable[Count]) -> list[Pair]:
        """The widest figures first. A cell is not compared if its margins are."""
        pairs = sorted(self._pairs(counts), key=lambda p: (p.one.view.value, len(p.labels)))
        compared = {(pair.labels, pair.one.view, pair.other.view) for pair in pairs}

        def is_covered(pair: Pair) -> bool:
            (year, *labels), one, other = pair
            margins = (((year, own), one.view, other.view) in compared for own in labels)
            # What a register's tables have beyond a margin is listed only to be added up.
            return len(labels) > 1 and (any if other.view.register else all)(margins)

        return [pair for pair in pairs if not is_covered(pair)]

    def zeros(self, counts: Iterable[Quantity]) -> dict[Key, list[Count]]:
        """The listed cells of some counts that are zero, by the name of the count."""
        found: dict[Key, dict[Count, None]] = {}
        for count in counts:
            for view, at in _looked_up(count.steps):
                if (view, at) in self.sums and view.numbers[at] == 0:
                    found.setdefault(count.key, {})[view, at] = None
        return {name: [*cells] for name, cells in found.items()}

    def _pairs(self, counts: Iterable[Count]) -> Iterator[Pair]:
        figures: dict[tuple[str, Labels], dict[tuple[View, str], list[Count]]] = {}
        for count in counts:
            view, at = count
            if view.value in ADDITIVE and not math.isnan(view.numbers[at]):
                for labels, over in _goes_into(view, at):
                    ways = figures.setdefault((view.value, labels), {})
                    ways.setdefault((view, over), []).append(count)
        for (_, labels), ways in figures.items():
            listed = (Way(over, own) for (_, over), own in ways.items())
            first, *others = sorted(listed, key=lambda way: bool(way.over))
            seen = [self._typed(first.counts)] if others else []
            for other in others:
                if _equal(first.number, other.number):
                    if (typed := self._typed(other.counts)) not in seen:
                        seen.append(typed)
                        yield Pair(labels, first, other)

    def _typed(self, counts: list[Count]) -> dict[Count, int]:
        """How often each typed count is added, or taken away, to make their sum."""
        times: Counter[Count] = Counter()
        waiting = [(count, 1) for count in counts]
        while waiting:
            count, sign = waiting.pop()
            if found := self.sums[count]:
                waiting += [(own, sign) for own in found.plus]
                waiting += [(own, -sign) for own in found.minus]
            else:
                times[count] += sign
        return {count: n for count, n in times.items() if n}


def _goes_into(view: View, at: Position) -> Iterator[tuple[Labels, str]]:
    """The figure that a count is, and each total that it is a part of."""
    labels = tuple((name, own) for name, own in view.labels_at(at).items() if own != TOTAL)
    yield labels, ""
    for i, (name, own) in enumerate(labels[1:], 1):
        if own in view.parts[at[0]].get(name, ()):
            yield (*labels[:i], *labels[i + 1 :]), name
