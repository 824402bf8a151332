"""Finds the whole first: a category that is the sum of others is not added to them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.ages import finest
from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, note, warning
from reportgen.base.labels import ADDITIVE, CORE, REGION, TOTAL, UNKNOWN, WITHIN_YEAR, YEAR, Label
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.evidence.cues import Cues
from reportgen.read.evidence.grouping import (
    Group,
    by_category,
    cells_of,
    gather,
    joined,
    latest_total,
    numbers_of,
    ratio_to_others,
    rounding_unit,
)
from reportgen.read.evidence.hierarchy import Hierarchy, Search
from reportgen.read.evidence.sums import TOO_SMALL, Matrix, Sum
from reportgen.read.glossary import EXCLUDE, ONLY, SUBTOTAL, Glossary, every_year, label_key
from reportgen.read.tabulation import Adds, Coded, Tabulation
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import parse_age
from reportgen.read.words.countries import country_named
from reportgen.read.words.labels import phrase

_MOST_NAMES = 500  # a longer list is a database's, and has no such rows
_KNOWN = ("birth_order", "education", "father_age", "gestation", "urban_rural", "registration_year")


def find_wholes(
    tables: Sequence[Tabulation], country: str, glossary: Glossary
) -> Step[list[Tabulation]]:
    """What one table shows about a name holds in the others."""
    found = list(tables)
    names = {name: None for table in tables if table.value in ADDITIVE for name in table.dimensions}
    for name in (name for name in names if name not in (*CORE, *WITHIN_YEAR)):
        groups = [g for g in gather(found) if g[0].value in ADDITIVE]
        having = [group for group in groups if name in group[0].dimensions]
        listed = [
            [label for label in joined(group, name).labels if label != TOTAL] for group in having
        ]
        overlapping: set[Label] = set()
        wholes: dict[Label, Label] = {}
        seen = set()
        for group, labels in zip(having, listed, strict=True):
            if frozenset(labels) not in seen:
                seen.add(frozenset(labels))
                alike = [
                    other
                    for other, own in zip(having, listed, strict=True)
                    if set(labels) <= set(own)
                ]
                others = [other for other in groups if name not in other[0].dimensions]
                breakdown = _Breakdown(
                    name, group, alike, others, country, glossary.within(group[0].place)
                )
                whole, own = yield from breakdown.weigh()
                overlapping |= own
                wholes |= {whole: TOTAL} if whole is not None else {}
        found = [
            _marked(table, name, wholes, overlapping) if name in table.dimensions else table
            for table in found
        ]
    return found


def with_unlabelled_totals(table: Tabulation) -> Step[Tabulation]:
    """A database marks its totals as it does what is not stated, with NULL. Their figures tell."""
    for name, coded in table.dimensions.items() if table.value in ADDITIVE else ():
        nulls = [
            own for own in coded.labels if own == UNKNOWN or own in ("NULL", "null", "NA", "None")
        ]
        if name == YEAR or not nulls or TOTAL in coded.labels:
            continue
        unknown = coded.where(*nulls)
        ways = cells_of([table], but=name), joined([table], YEAR).codes
        if any(_equals_the_rest(table, unknown, cells) for cells in ways):
            yield Decision(table.cells(unknown), Role.SUM, TOTAL, Ground.CHECKED)
            table = table.having(name, coded.renamed(dict.fromkeys(nulls, TOTAL)))
    return table


def _equals_the_rest(table: Tabulation, which: Mask, cells: Ints) -> bool:
    numbers = np.nan_to_num(table.numbers)
    own, others = (np.bincount(cells, numbers * half) for half in (which, ~which))
    both = (np.bincount(cells, which & ~np.isnan(table.numbers)) > 0) & (others > 0)
    return bool(own[both].sum() >= TOO_SMALL and np.allclose(own[both], others[both], rtol=1e-4))


def _marked(
    table: Tabulation, name: str, wholes: dict[Label, Label], overlapping: set[Label]
) -> Tabulation:
    coded = table.dimensions[name]
    if TOTAL in coded.labels:
        return table.having(
            name, replace(coded, overlapping=frozenset({*overlapping, *wholes} & {*coded.labels}))
        )
    return table.having(
        name, replace(coded.renamed(wholes), overlapping=frozenset(overlapping & {*coded.labels}))
    )


class _Breakdown:
    """The categories of one dimension of one table."""

    def __init__(
        self,
        name: str,
        group: Group,
        alike: Sequence[Group],
        others: Sequence[Group],
        country: str,
        glossary: Glossary,
    ) -> None:
        """`alike` list the same categories, and `others` are not by this dimension."""
        self.name, self.group, self.alike, self.others = name, group, alike, others
        self.country, self.glossary = country, glossary
        self.coded = joined(group, name)
        self.labels = [label for label in self.coded.labels if label != TOTAL]
        self.place = self.coded.place or group[0].place
        self.written = dict(zip(self.coded.labels, self.coded.written, strict=True))

    def weigh(self) -> Step[tuple[Label | None, set[Label]]]:
        """The category that is the whole, and those that are left out of it."""
        whole, aside = yield from self._sums()
        yield from self._odd_rows(aside, checked=whole is not None or TOTAL in self.coded.labels)
        return whole, aside

    def _sums(self) -> Step[tuple[Label | None, set[Label]]]:
        rows = self.glossary.selecting((SUBTOTAL,), self.coded.column, self.name) or [
            row for row in self.glossary.rows if row.means.lower() == SUBTOTAL
        ]
        keys = {label_key(row.label): row for row in rows}
        told = {label: keys[key] for label in self.labels if (key := label_key(str(label))) in keys}
        if told:
            yield Decision(
                self.place,
                Role.SUM,
                self.name,
                Ground.TOLD,
                tuple(map(str, told)),
                told_by=tuple(told.values()),
            )
        aside = {*told, *(yield from self._noted_as_inside(told))}
        labels = [label for label in self.labels if label not in aside]
        if self.group[0].register or len(labels) < 2:
            return None, aside
        if ranges := self._overlapping_ranges(labels):
            yield Decision(self.place, Role.SUM, self.name, Ground.KNOWN, tuple(map(str, ranges)))
            return None, {*aside, *ranges}
        figures = np.hstack(
            [by_category(group, self.name, [*labels, TOTAL]) for group in self.alike]
        )
        matrix = Matrix(
            figures[:, figures.any(axis=0)],
            rounding_unit(numbers_of(self.group), self.group[0].value),
        )
        total = len(labels) if TOTAL in self.coded.labels and matrix.totals[-1] else None
        rest = list(range(len(labels)))
        if total is not None and matrix.match(total, rest):
            return None, aside
        if total is None and not aside and ratio_to_others(self.group, self.others) == 1:
            return None, aside
        plain = [row for row, label in enumerate(labels) if self._is_told(label)]
        written = [
            self.written[label]
            if self.written[label].under
            else self.written[label]._replace(text=str(label))
            for label in labels
        ]
        cues = Cues(written, self.name == REGION or self.coded.adds != Adds.SURELY, self.country)
        search = Search(matrix, cues, total, frozenset(plain), self.name in _KNOWN)
        found = search.hierarchy(rest)
        yield from self._tell_sums(found, labels, search.is_checked(found))
        doubtful = [own for own in found.unsure if search.is_unlikely_chance(own, found)]
        yield from self._tell_doubts(found, labels, doubtful)
        if self.country and total is None and not (found.sums or found.unsure or found.sets):
            yield from self._namesake(labels)
        whole = None if found.whole is None else labels[found.whole]
        return whole, {*aside, *(labels[row] for row in found.overlapping)}

    def _odd_rows(self, aside: Collection[Label], checked: bool) -> Step[None]:
        """A row to take away is always a question, and a target or a year where no total decides."""
        labels = self.labels[:_MOST_NAMES] if not self.group[0].register else []
        unlike = [] if checked else self._unlike_the_rest(labels, aside)
        for label in (label for label in labels if not self._is_told(label)):
            text = str(label)
            less = re.match(r"(less|moins|menos) ?:", text, re.I) or vocab.says(text, "deducted")
            if less or (label in unlike and label not in aside):
                leave = choice("leave-label", self._row(label, EXCLUDE), label=label)
                asked = error("deduction" if less else "odd-row", self.place, label=label)
                yield asked.offering(leave, self._as_categories([label]))

    def _unlike_the_rest(self, labels: Sequence[Label], aside: Collection[Label]) -> list[Label]:
        """The few rows that are unlike the rest. Among numbered names, a year is one more number."""
        if sum(bool(re.search(r"\d", str(label))) for label in labels) > len(labels) / 2:
            return []
        found = [label for label in labels if _names_no_category(str(label))]
        found += self._far_larger(aside) if len(labels) > 3 else []
        return found if len(found) <= len(labels) / 2 else []

    def _far_larger(self, aside: Collection[Label]) -> list[Label]:
        """After a province's districts and their total, a much larger row is likely the nation."""
        totals = by_category(self.group, self.name, self.labels).sum(axis=1)
        top = int(totals.argmax())
        label = self.labels[top]
        named = any(map(country_named, str(label).split()))
        towers = top in (0, len(totals) - 1) and totals[top] > 0.75 * totals.sum()
        return [label] if towers and (aside or named) else []

    def _noted_as_inside(self, told: Collection[Label]) -> Step[list[Label]]:
        noted = [label for label in self.labels if self.written[label].inside]
        noted = [label for label in noted if label not in told and not self._is_told(label)]
        if noted:
            yield Decision(self.place, Role.SUM, self.name, Ground.ASSUMED, tuple(map(str, noted)))
            rows = [self._row(label, SUBTOTAL) for label in noted]
            choices = choice("sums", *rows, **self._effect(noted)), self._as_categories(noted)
            yield warning("noted-as-inside", self.place, labels=noted).offering(*choices)
        return noted

    def _is_told(self, label: Label) -> bool:
        """Whether the labels table says that it is a category like the others."""
        return bool(self.glossary.label(str(label), self.coded.column, self.name))

    def _overlapping_ranges(self, labels: Sequence[Label]) -> list[Label]:
        """Among birth orders or weights, "3+" holds "3" and "4+"."""
        ranges = {label: parse_age(str(label)) for label in labels if label != UNKNOWN}
        if self.name == REGION or not all(ranges.values()):
            return []
        parts = finest({own: 0.0 for own in ranges.values() if own})
        return [
            label
            for label, own in ranges.items()
            if own and own not in parts and any(own.holds(p) for p in parts)
        ]

    def _tell_sums(self, found: Hierarchy, labels: Sequence[Label], checked: bool) -> Step[None]:
        aside = [labels[row] for row in sorted(found.aside)]
        tops = [labels[row] for row in sorted(found.tops)]
        if tops or aside:
            ground = Ground.CHECKED if checked else Ground.ASSUMED
            yield Decision(self.place, Role.SUM, self.name, ground, tuple(map(str, tops + aside)))
        if found.sums:
            first = min(found.sums, key=lambda own: (own.top != found.whole, own.top))
            said = _said(first, found.sums, labels)
            if checked:
                yield note("sums", self.place, **said)
            else:
                choices = self._as_sums(found, labels), self._as_categories(tops)
                yield warning("sums", self.place, **said).offering(*choices)
        elif aside:
            yield note("counted-again", self.place, labels=aside)

    def _tell_doubts(
        self, found: Hierarchy, labels: Sequence[Label], doubtful: Sequence[Sum]
    ) -> Step[None]:
        unsure = [*doubtful, *(own for own in found.unsure if own.exact and own not in doubtful)]
        if found.sets or doubtful:
            yield Decision(self.place, Role.SUM, self.name, Ground.IN_DOUBT)
        if found.sets:
            yield self._which_set([[labels[row] for row in own] for own in found.sets])
        elif unsure:
            supposed = found.with_sums(unsure)
            if len(supposed.roots) == 1:
                supposed = replace(supposed, whole=supposed.roots[0])
            sums = self._as_sums(supposed, labels)
            added = self._as_categories([labels[own.top] for own in unsure])
            said = _said(unsure[0], unsure, labels)
            if doubtful:
                yield error("perhaps-a-sum", self.place, **said).offering(sums, added)
            else:
                yield warning("sum-by-chance", self.place, **said).offering(added, sums)

    def _namesake(self, labels: Sequence[Label]) -> Step[None]:
        """`--country` always acts: a category with its name is either ours alone, or one of its regions."""
        ours = [label for label in labels if label_key(str(label)) == label_key(self.country)]
        if (
            not ours
            or self._is_told(ours[0])
            or (self.name != REGION and self.coded.adds == Adds.SURELY)
        ):
            return
        others = [label for label in labels if label != ours[0]]
        only = choice("only", self._row(ours[0], ONLY), label=ours[0], **self._effect(others))
        added = self._as_categories(ours)
        if vocab.heading(self.coded.column) == REGION:
            yield warning("region-named-as-country", self.place, name=ours[0]).offering(added, only)
        else:
            yield error("country-or-region", self.place, name=ours[0]).offering(only, added)

    def _row(self, label: Label, means: str) -> LabelRow:
        return LabelRow(
            self.name,
            str(label),
            means,
            every_year(self.group[0].place) if len(self.alike) == len(self.group) == 1 else "",
        )

    def _effect(self, without: Sequence[Label]) -> dict[str, object]:
        def less(coded: Coded) -> Coded:
            return replace(coded, overlapping=frozenset(without))

        return latest_total(
            [table.having(self.name, less(table.dimensions[self.name])) for table in self.group]
        )

    def _as_sums(self, found: Hierarchy, labels: Sequence[Label]) -> Choice:
        others = [labels[row] for row in sorted(found.overlapping)]
        rows = [self._row(label, SUBTOTAL) for label in others]
        if found.whole is not None:
            rows.insert(0, self._row(labels[found.whole], TOTAL))
            others = [label for label in labels if label != labels[found.whole]]
        return choice("sums", *rows, **self._effect(others))

    def _as_categories(self, tops: Sequence[Label]) -> Choice:
        return choice("add", *(self._row(label, str(label)) for label in tops), **self._effect([]))

    def _which_set(self, sets: list[list[Label]]) -> Finding:
        choices = []
        for kept in sorted(sets, key=len, reverse=True):
            others = [label for own in sets if own is not kept for label in own]
            rows = [self._row(label, SUBTOTAL) for label in others]
            choices.append(choice("one-set", *rows, labels=kept, **self._effect(others)))
        asked = error(
            "two-breakdowns", self.place, first=sets[0], second=sets[1], value=self.group[0].value
        )
        return asked.offering(*choices, self._as_categories(sets[0][:1]))


def _names_no_category(text: str) -> bool:
    odd = vocab.says(text, "odd_rows") or vocab.says(text, "last_year")
    dated = YEAR in phrase(text.partition("(")[0] or text).labels
    return (odd or dated) and not country_named(text)


def _said(first: Sum, sums: Sequence[Sum], labels: Sequence[Label]) -> dict[str, object]:
    parts = [labels[part] for part in first.parts]
    return {"top": labels[first.top], "parts": parts, "exact": first.exact, "more": len(sums) - 1}
