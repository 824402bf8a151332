"""Checks a view against its printed totals, settles its gaps, and adds up what is whole."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.base.ages import Age, finest, holes
from reportgen.base.arrays import Floats, Mask
from reportgen.base.findings import Findings
from reportgen.base.labels import ADDITIVE, AGE, CORE, SEX, STATUS, TOTAL, UNKNOWN, Label, in_words
from reportgen.read.glossary import labels_row
from reportgen.read.tabulation import State
from reportgen.tabulate import relations as rel
from reportgen.tabulate.view import View

FAR_ABOVE = 1.05  # a part this many times its total is an error
_ROUNDING_BASES = (1000, 100, 10, 5, 3, 1, 0.1, 0.01, 0.001)


@dataclass(frozen=True)
class Coverage:
    """What is known about a breakdown from all the tables together."""

    subtotals: set[Label]
    whole: bool


@dataclass
class _Event:
    at: tuple[int, ...]
    count: int
    figures: tuple[float, ...]


def rounding_unit(view: View) -> float:
    """What the figures were rounded to. Plain counts of events are exact."""
    figures = view.numbers[view.states == State.GIVEN][:5000]
    figures = figures[figures > 0]
    for base in _ROUNDING_BASES:
        if (len(figures) > 4 or base <= 1 or base >= 100) and np.allclose(
            figures / base, np.round(figures / base), rtol=0, atol=1e-6
        ):
            return 0.0 if base == 1 and view.value != "population" else base
    return _ROUNDING_BASES[-1]


class Settler:
    def __init__(
        self, view: View, expected: Age, coverage: Mapping[str, Coverage], findings: Findings
    ) -> None:
        self.view, self.expected, self.coverage, self.findings = view, expected, coverage, findings
        self.unit = rounding_unit(view)
        self.events: dict[str, _Event] = {}
        present = (view.states != State.ABSENT).any(axis=0)
        self.anywhere = {d: rel.labels_of(view, d, present) for d in list(view.labels)[1:]}
        self.pairs = present.any(axis=(0, 1, 2))  # the combinations of breakdowns that exist

    def settle(self) -> None:
        for year in range(len(self.view.years)):
            self._settle_year(year)
        self._report()

    def _settle_year(self, year: int) -> None:
        view = self.view
        self.year, self.numbers, self.states = year, view.numbers[year], view.states[year]
        present = self.states != State.ABSENT
        self.listed = {d: rel.labels_of(view, d, present) for d in list(view.labels)[1:]}
        view.ages.append(rel.ages_of_year(view, self.listed[AGE], self.anywhere[AGE]))
        view.parts.append({})
        view.sums.append(set())
        if view.value not in ADDITIVE:
            return
        self._check_overlaps()
        others = self._relations()
        self.soft = self._perhaps_zero(present, others)
        self.numbers[self.soft] = 0
        for _ in range(
            1 + bool((self.states == State.GIVEN).any() and np.isnan(self.numbers).any())
        ):
            for relation in (*rel.age_subtotals(view.ages[year]), *self._age_total(), *others):
                self._check(relation, first=_ == 0)
        used = [label for total in self._age_total() for label in total.parts] or [TOTAL]
        needed, marked = self._along(AGE, used), self.states >= State.BLANK
        self._note("dash", needed & self.soft & (self.states == State.DASH))
        self._note("absent", self.soft & (self.states == State.ABSENT) & self.doubtful)
        self._note("blank", needed & marked & np.isnan(self.numbers))
        for relation in (*others, *self._age_total()):
            if relation.total == TOTAL:
                view.parts[year][relation.dimension] = list(relation.parts)
                self._add_up(relation)

    def _relations(self) -> list[rel.Relation]:
        view, found = self.view, []
        for name in view.breakdowns:
            known = self.coverage[name]
            found.append(
                rel.breakdown_total(view, name, known.subtotals, known.whole or view.register)
            )
        if set(self.listed[STATUS]) - {TOTAL}:
            pool = self.anywhere if view.value == "births" else self.listed
            found += rel.status_relations(
                view, view.labels[STATUS] if view.register else pool[STATUS]
            )
        if view.has(SEX):
            found.append(rel.sex_total(view))
        return [relation for relation in found if relation.parts]

    def _age_total(self) -> list[rel.Relation]:
        parts = self.view.partition(self.year, np.moveaxis(self.numbers, 0, -1))
        return [rel.age_total(self.view, parts, self.expected, self.anywhere[AGE])] if parts else []

    def _check_overlaps(self) -> None:
        groups = self.view.ages[self.year]
        parts = finest(dict.fromkeys(groups, 0.0))
        gaps = holes(parts, Age(groups[0].start, max(g.end for g in groups))) if groups else ()
        for odd in (
            g
            for g in groups
            if any(g.overlap(gap) for gap in gaps) and not any(g.holds(p) for p in parts)
        ):
            other = next(part for part in parts if part.overlap(odd))
            what = f"The age groups {min(odd, other)} and {max(odd, other)} overlap."
            self.findings.error("age groups", what, self.view.place, "Correct the labels.")

    def _along(self, dimension: str, labels: list[Label]) -> Mask:
        shape = [-1 if d == dimension else 1 for d in list(self.view.labels)[1:]]
        wanted = set(labels)
        return np.array([label in wanted for label in self.view.labels[dimension]]).reshape(shape)

    def _perhaps_zero(self, present: Mask, relations: list[rel.Relation]) -> Mask:
        """Dashes and absent rows, which are zero unless a total says otherwise."""
        view, names = self.view, list(self.view.labels)[1:]
        pattern = np.zeros(present.shape, np.int16)
        unknown, plain = np.zeros(present.shape, bool), np.ones(present.shape, bool)
        for bit, name in enumerate(names):
            pattern |= self._along(name, [TOTAL]).astype(np.int16) << min(bit, 14)
            unknown |= self._along(name, [UNKNOWN])
            plain &= self._along(name, self._may_be_zero(name))
        # A table of margins, by age and then by sex, does not say that their crossings are zero.
        crossed = np.isin(pattern, np.unique(pattern[present]))
        if view.register:
            self.doubtful = np.zeros(present.shape, bool)
            return ~present & crossed
        self.doubtful = ~unknown & self.pairs
        nested = ~self.pairs & (len(view.breakdowns) > 1)
        absent = ~present & crossed & (unknown | nested | (plain & (view.value == "births")))
        dashes = (self.states == State.DASH) & bool((self.states == State.GIVEN).any())
        return np.asarray(absent | dashes)

    def _may_be_zero(self, name: str) -> list[Label]:
        if name == AGE:
            groups = self.view.ages[self.year]
            subtotals = {relation.total for relation in rel.age_subtotals(groups)}
            return [TOTAL, *(g for g in groups if g in self.anywhere[AGE] and g not in subtotals)]
        # A year with no row for a sex or a month is unfinished, not one without such births.
        return self.listed[name] if name in (SEX, "month") else self.anywhere[name]

    def _select(self, relation: rel.Relation) -> tuple[int, int, list[int]]:
        index = self.view.index[relation.dimension]
        return (
            self.view.axis(relation.dimension) - 1,
            index[relation.total],
            [index[p] for p in relation.parts],
        )

    def _check(self, relation: rel.Relation, first: bool) -> None:
        axis, top, at = self._select(relation)
        numbers, states, soft = (
            np.moveaxis(a, axis, 0) for a in (self.numbers, self.states, self.soft)
        )
        printed = np.isin(states[top], (State.GIVEN, State.FILLED))
        if not printed.any():
            return
        parts, total = numbers[at], numbers[top]
        missing, slack = np.isnan(parts), self.unit * (len(at) + 1) / 2 + 1e-9 * total
        left = total - np.nansum(parts, axis=0)
        agrees = printed & (np.abs(left) <= slack)
        above = printed & (parts > total * FAR_ABOVE + slack)
        doubted = soft[at] & (printed & (left > slack) & ~missing.any(axis=0) & relation.whole)
        missing |= doubted
        gaps = missing.sum(axis=0)
        parts[doubted] = np.nan
        lone = missing & printed & (gaps == 1) & (left >= -slack) & relation.whole & relation.fills
        filled = lone | (missing & agrees & (np.abs(left) < 1e-6) & relation.whole)
        parts[filled] = np.broadcast_to(np.maximum(left, 0).round(9), parts.shape)[filled]
        stated = np.isin(states[at], (State.BLANK, State.MISSING, State.DASH))
        for kind, mask in (
            ("above", above),
            ("filled", filled & stated),
            ("dash confirmed", soft[at] & agrees & stated),
        ):
            self._note_parts(kind, mask, axis, at, np.asarray(parts, float), total)
        if first:
            differs = (
                printed
                & ~above.any(axis=0)
                & ((left < -slack) | ((left > slack) & (gaps == 0) & relation.whole))
            )
            self._note_parts(
                f"miss {relation.dimension}", differs[None], axis, [top], total[None], total - left
            )
        numbers[at], soft[at] = parts, soft[at] & ~(agrees | doubted)
        states[at] = np.where(filled, State.FILLED, states[at])

    def _add_up(self, relation: rel.Relation) -> None:
        if not relation.whole:
            return
        self.view.sums[self.year].add(relation.dimension)
        axis, top, at = self._select(relation)
        numbers, states = (np.moveaxis(a, axis, 0) for a in (self.numbers, self.states))
        total = numbers[at].sum(axis=0)
        # A printed total of regions stands: it may hold births that no region has.
        use = ~np.isnan(total) & (np.isnan(numbers[top]) | (relation.dimension in CORE))
        use &= ~(states[at] == State.FILLED).any(axis=0) | np.isnan(numbers[top])
        numbers[top][use], states[top][use] = total[use], State.SUMMED

    def _note(self, kind: str, mask: Mask) -> None:
        if mask.any():
            self._record(kind, tuple(np.argwhere(mask)[0].tolist()), int(mask.sum()), ())

    def _note_parts(
        self, kind: str, mask: Mask, axis: int, at: list[int], own: Floats, other: Floats
    ) -> None:
        if mask.any():
            part, *rest = np.argwhere(mask)[0].tolist()
            figures = float(own[(part, *rest)]), float(other[tuple(rest)])
            self._record(kind, (*rest[:axis], at[part], *rest[axis:]), int(mask.sum()), figures)

    def _record(
        self, kind: str, at: tuple[int, ...], count: int, figures: tuple[float, ...]
    ) -> None:
        self.events.setdefault(kind, _Event((self.year, *at), 0, figures)).count += count

    def _report(self) -> None:
        findings, value = self.findings, in_words(self.view.value)
        for kind, event in self.events.items():
            where, which = self.view.cell(event.at), self.view.describe(event.at)
            more = f" The same holds for {event.count - 1:,} more." * (event.count > 1)
            own, other = (f"{figure:,.10g}" for figure in event.figures or (0, 0))
            if kind == "above":
                findings.error(
                    "part above total",
                    f"The {value} figure for {which} is {own}, far above its total of {other}.",
                    where,
                    "Correct one of them.",
                )
            elif kind.startswith("miss"):
                used = (
                    "The parts were used."
                    if kind[5:] in CORE
                    else "The total was used for the whole; the parts may overlap or be incomplete."
                )
                what = f"The total of {value} for {which} is {own}, but its parts by {in_words(kind[5:])} add up to {other}.{more} {used}"
                findings.warn(
                    "total",
                    what,
                    where,
                    "Check the figures, and add a row for any that are not stated.",
                )
            elif kind == "filled":
                findings.note(
                    "guess",
                    f"The {value} figure for {which} was worked out from its total as {own}.{more}",
                    where,
                )
            elif kind == "dash confirmed":
                findings.note("guess", "Dashes were read as zero, as the totals confirm.", where)
            elif kind == "dash":
                findings.warn(
                    "guess",
                    f"A dash for {which} was read as zero, with no total to confirm it.{more}",
                    where,
                    f"If it means not available, {labels_row('', '-', 'missing')}",
                )
            elif kind == "absent":
                findings.warn(
                    "absent row",
                    f"There is no row of {value} for {which}, so it was taken as zero.{more}",
                    where,
                    "Add the row, or a total that confirms it.",
                )
            else:
                findings.warn(
                    "missing count",
                    f"The {value} figure for {which} is missing, and what needs it is not calculated.{more}",
                    where,
                    "Fill it in; type 0 if there were none.",
                )
