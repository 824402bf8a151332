"""Finds which of a breakdown's categories hold others, at any depth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.read.evidence.cues import Cues
from reportgen.read.evidence.sums import NEARLY, TOO_SMALL, Matrix, Sum

LIKELY_CHANCE = 0.05  # above this, a match is taken for chance; below it, it is asked about
NO_CHANCE = 1e-3
FEW = 4  # parts, under which one figure is not enough
_NAMED_NEARLY = 0.1  # how far a row that is called a total may be from its parts
_MOST_LEVELS = 8
_SELDOM_BY_CHANCE = 2000  # a figure this large rarely just happens to equal a run of others


@dataclass(frozen=True)
class Hierarchy:
    """What is known so far about the rows of a matrix."""

    roots: Sequence[int]  # the rows that no other is known to hold
    sums: Sequence[Sum] = ()
    whole: int | None = None  # the row that is the total of all
    aside: frozenset[int] = frozenset()  # rows that count again what others do
    unsure: Sequence[Sum] = ()  # matches that may be chance
    sets: Sequence[Sequence[int]] = ()  # lists with one sum, which may be chance too

    def with_sums(self, sums: Sequence[Sum]) -> "Hierarchy":
        return replace(self, roots=_without_parts(self.roots, sums), sums=[*self.sums, *sums])

    def without(self, rows: set[int]) -> "Hierarchy":
        roots = [row for row in self.roots if row not in rows]
        return replace(self, roots=roots, aside=self.aside | rows)

    @property
    def tops(self) -> set[int]:
        return {own.top for own in self.sums}

    @property
    def overlapping(self) -> set[int]:
        """The rows to leave out of the total. A sum's printed figure stands where its parts miss it."""
        parts = {own.top: own for own in reversed(self.sums)}

        def below(row: int) -> set[int]:
            own = parts[row].parts if row in parts else ()
            return {*own, *(deeper for part in own for deeper in below(part))}

        found = set(self.aside).union(*map(below, self.aside))
        for own in parts.values():
            if own.top != self.whole:
                found |= {own.top} if own.exact else below(own.top)
        return found


@dataclass(frozen=True)
class Search:
    matrix: Matrix
    cues: Cues
    total: int | None  # the row of a printed total, which is no category
    plain: frozenset[int]  # rows that are told to be no sums
    known: bool  # in a dimension such as birth order, one figure is never enough

    def hierarchy(self, rows: Sequence[int]) -> Hierarchy:
        found = self._indented(Hierarchy(rows))
        whole = self._whole(found, exactly=True)
        if not whole or not self._is_sure(whole):
            found = self._elsewhere(self._neighbours(found, 0.0))
            found = self._unordered(self._neighbours(self._overlooked(found, rows), NEARLY))
            whole = self._whole(found, exactly=False) or self._towering(found)
        found = self._topped(found, whole)
        found = found.without(
            {row for row in found.roots if self.cues.says_total(row)} - found.tops - self.plain
        )
        found = self._in_sets(found)
        settled = self.known or self.total is not None or found.whole is not None
        return replace(found, unsure=()) if settled else found

    def is_checked(self, found: Hierarchy) -> bool:
        """Whether words, a second figure or a printed total bear out every sum."""
        if self.total is not None and self.matrix.match(self.total, found.roots):
            return True
        return all(self._is_shown(own) for own in found.sums)

    def is_unlikely_chance(self, own: Sum, found: Hierarchy) -> bool:
        tries = 1 if len(own.parts) + 1 == len(found.roots) else len(found.roots)
        return own.chance * tries < LIKELY_CHANCE or self.cues.marks(own.top)

    def _indented(self, found: Hierarchy) -> Hierarchy:
        """Rows under another are its parts, if they fit in it."""
        totals, sums = self.matrix.totals, []
        for top, parts in self.cues.indented(found.roots).items():
            fits = max(totals[part] for part in parts) <= totals[top] * (1 + NEARLY)
            if totals[top] and fits and top not in self.plain:
                sums.append(
                    self.matrix.match(top, parts) or Sum(top, tuple(parts), False, 1, False)
                )
        return found.with_sums(sums)

    def _neighbours(self, found: Hierarchy, nearly: float) -> Hierarchy:
        """Sums of the rows just below, or else just above."""
        rows = found.roots

        def allowed(row: int) -> float | None:
            if row in self.plain or row in found.tops:
                return None
            return _NAMED_NEARLY if nearly and self.cues.is_called_a_total(row) else nearly

        options = []
        for order in (rows, rows[::-1]):
            sums = self.matrix.runs(order, allowed)
            sure, tiled = self._sure(sums, rows), _tile(sums, rows)
            unsure = [s for s in sums if s not in sure and len(s.parts) > 1 and (s.exact or tiled)]
            options.append((sure, unsure))
        sure, unsure = max(options, key=lambda own: (_reach(own[0]), _reach(own[1])))
        return replace(found.with_sums(sure), unsure=unsure or ([] if sure else found.unsure))

    def _overlooked(self, found: Hierarchy, rows: Sequence[int]) -> Hierarchy:
        """A subtotal above its parts, where a total below has taken those parts for its own."""
        loose = set(found.roots) - found.tops - self.plain
        sums = [
            own
            for order in ((rows, rows[::-1]) if found.sums and loose else ())
            for own in self.matrix.runs(order, lambda row: 0.0 if row in loose else None)
            if len(own.parts) > 1 and self._is_shown(own) and loose.isdisjoint(own.parts)
        ]
        return found.without({own.top for own in sums})

    def _sure(self, sums: list[Sum], rows: Sequence[int]) -> list[Sum]:
        """Those that are no chance: all together, or one by one with what lies under each."""
        roots = _without_parts(rows, sums)
        if sums and self.total is not None and self.matrix.match(self.total, roots):
            return sums
        if _tile(sums, rows) and not self.known:
            near = [own for own in sums if not own.exact]
            if not near or (self._chance(sums) < NO_CHANCE / 10 and self._chance(near) < NEARLY):
                return sums
        by_top = {own.top: own for own in sums}

        def tree(own: Sum) -> list[Sum]:
            return [own, *(s for part in own.parts if part in by_top for s in tree(by_top[part]))]

        sure: list[Sum] = []
        waiting = [by_top[row] for row in roots if row in by_top]
        while waiting:
            top = waiting.pop()
            own = [each for each in tree(top) if each.exact or self._is_shown(each)]
            nested = top in own and len(own) > 1 and self._chance(own) * len(rows) < NO_CHANCE
            if self._is_shown(top) or (nested and not self.known):
                sure += own
            else:
                waiting += [by_top[part] for part in top.parts if part in by_top]
        return sure

    def _chance(self, sums: Sequence[Sum]) -> float:
        several = [own for own in sums if len(own.parts) > 1]
        return math.prod(own.chance * (0.01 if self.cues.bear_out(own) else 1) for own in several)

    def _is_shown(self, own: Sum) -> bool:
        return own.independent or self.cues.bear_out(own)

    def _elsewhere(self, found: Hierarchy) -> Hierarchy:
        """The largest rows may be listed first, far from their parts, and be parted in two ways."""
        totals, further = self.matrix.totals, found
        free = [row for row in found.roots if row not in {*found.tops, *self.plain}]
        largest = sorted(free, key=totals.__getitem__, reverse=True)[:12]
        # Twice, since the whole's parts stand together only once their own are gone.
        for top in largest * 2 if len(found.roots) > FEW else ():
            if top not in further.roots or top in further.tops or totals[top] < TOO_SMALL:
                continue
            others = [row for row in further.roots if row != top]
            if runs := sorted(self.matrix.runs_elsewhere(top, others), key=lambda s: -len(s.parts)):
                again = {row for own in runs[1:] for row in own.parts}
                further = further.with_sums(runs[:1]).without(again)
        # Such matches are often chance, unless they leave nothing unexplained.
        new = further.sums[len(found.sums) :]
        printed = self.total is not None and self.matrix.match(self.total, further.roots)
        if not self.known and (
            printed or (len(further.roots) == 1 and (len(further.sums) > 1 or further.aside))
        ):
            return further
        ends = (found.roots[0], found.roots[-1])  # where a subtotal is put that fits nowhere else
        doubts = [
            own
            for own in new
            if not own.independent and own.top in ends and totals[own.top] >= _SELDOM_BY_CHANCE
        ]
        found = replace(found, unsure=[*found.unsure, *doubts])
        return found.with_sums([own for own in new if own.independent])

    def _unordered(self, found: Hierarchy) -> Hierarchy:
        """These sums may share their parts, so it is the parts that stay."""
        free = [row for row in found.roots if row not in self.plain]
        sums = [own for own in self.matrix.unordered(free) if own.top not in found.tops]
        roots = [row for row in found.roots if row not in {own.top for own in sums}]
        return replace(found, roots=roots, sums=[*found.sums, *sums])

    def _whole(self, known: Hierarchy, exactly: bool) -> Sum | None:
        """The largest row, if it may be the total of all the others."""
        totals, rows = self.matrix.totals, known.roots
        top = max(rows, key=totals.__getitem__)
        rest = [row for row in rows if row != top]
        if self.total is not None or not rest or top in self.plain or not totals[top]:
            return None
        marked, at_an_end = self.cues.marks(top), top in (rows[0], rows[-1])
        found = self.matrix.match(top, rest, 0.0 if exactly and not marked else NEARLY)
        large = totals[top] >= (TOO_SMALL if len(rest) < FEW else TOO_SMALL / 5)
        if found and len(rest) > 1:
            if marked or self.cues.bear_out(found) or (large and (found.exact or at_an_end)):
                return found
        if exactly:
            return None
        # The others may be only some of its parts, or its parts at several levels.
        levels = sum(totals[row] for row in rest) / totals[top]
        missed = abs(levels - round(levels))
        fits = 0 < round(levels) <= _MOST_LEVELS and missed < (
            _NAMED_NEARLY if levels < 1.5 else 0.01
        )
        one_of_several = top in known.tops or any(map(self.cues.says_total, rest))
        if marked and (fits or levels < 1) and not (one_of_several and levels < 1.5):
            sure = fits or self.cues.is_called_a_total(top)
            return Sum(top, tuple(rest), False, 0.0 if sure else 0.5, False)
        if fits and levels > 1.5 and missed < 0.002 and at_an_end and len(rest) > 4 * levels:
            return Sum(top, tuple(rest), False, 0.01, False)
        return None

    def _towering(self, found: Hierarchy) -> Sum | None:
        """In a list that has subtotals, a first row far above many others may be one more."""
        top, *rest = found.roots
        totals, loose = self.matrix.totals, set(rest) - found.tops
        if not found.sums or len(loose) < 2 * FEW or self.total is not None or top in self.plain:
            return None
        large = totals[top] > max(
            0.4 * sum(totals[row] for row in rest), *(totals[r] for r in rest)
        )
        return Sum(top, tuple(rest), False, 0.01, False) if large else None

    def _is_sure(self, whole: Sum) -> bool:
        if self.cues.marks(
            whole.top
        ):  # but a capital may have its country's name, and most of its people
            return (
                whole.exact
                or whole.chance == 0
                or bool(self.matrix.match(whole.top, whole.parts, NEARLY))
            )
        return self._is_shown(whole) or (not self.known and whole.exact and len(whole.parts) >= FEW)

    def _topped(self, found: Hierarchy, whole: Sum | None) -> Hierarchy:
        if whole and self._is_sure(whole):
            found = found.with_sums([whole])
        elif whole:
            return replace(found, unsure=[whole])
        own = [each for each in found.sums if [each.top] == list(found.roots)]
        if not own or self.total is not None:
            return found
        return replace(found, whole=own[-1].top, roots=list(own[-1].parts))

    def _in_sets(self, found: Hierarchy) -> Hierarchy:
        """Lists with one sum are breakdowns of the same births, if more than one figure shows it."""
        rows = found.roots
        sets = (
            self.matrix.equal_sets(rows)
            if len(rows) >= FEW and not (self.plain or self.known)
            else []
        )
        if not sets:
            return found
        whole = found.whole if self.total is None else self.total
        printed = whole is not None and self.matrix.match(whole, sets[0])
        if printed or len(sets) > 2 or self.cues.head(sets) or self.matrix.are_independent(sets):
            kept = max(sets, key=len)
            return replace(found.without(set(rows) - set(kept)), unsure=())
        usual = sum(self.matrix.totals[row] for row in rows) / len(rows)
        return replace(found, sets=sets) if whole is None and usual >= TOO_SMALL else found


def _without_parts(rows: Sequence[int], sums: Sequence[Sum]) -> list[int]:
    parts = {part for own in sums for part in own.parts}
    return [row for row in rows if row not in parts]


def _reach(sums: Sequence[Sum]) -> int:
    return len({row for own in sums for row in (own.top, *own.parts)})


def _tile(sums: Sequence[Sum], rows: Sequence[int]) -> bool:
    """Whether several sums account for nearly all the rows."""
    return sum(len(own.parts) > 1 for own in sums) > 1 and _reach(sums) >= 0.8 * len(rows)
