"""Running totals, through the year or up the ages, are turned back into the counts that made them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.arrays import Floats, Ints
from reportgen.base.findings import LabelRow, choice, note, warning
from reportgen.base.labels import ADDITIVE, AGE, FLOWS, MONTH, QUARTER, Label, fold
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.evidence.grouping import cells_of, latest_total
from reportgen.read.evidence.months import months_of
from reportgen.read.glossary import CUMULATIVE, Glossary, every_year
from reportgen.read.tabulation import Tabulation
from reportgen.read.words import vocabulary as vocab

_EVEN = 0.3  # how far a running total may be from an even share of the last one
_ENOUGH = 60  # births in the last figure, under which a steady rise may be chance
_LATE = 45  # real births have long been falling by this age
_REACHED = (
    (35, 0.4),
    (45, 0.8),
)  # by each age, a running total has at least this share of its last


def without_running_totals(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    if table.value in ADDITIVE and AGE in table.dimensions:
        table = yield from _without_nested_ages(table)
    table = yield from _without_rolling_totals(table)
    for name in (MONTH, QUARTER, AGE):
        if name in table.dimensions and table.value in (("births",) if name == AGE else FLOWS):
            table = yield from _unless_running(table, name, glossary)
    return table


def _end(label: Label, name: str) -> int:
    if name == AGE:
        return min(label.end, 200) if isinstance(label, Age) else 0
    return max(months_of(label, name), default=0)


def _steps(table: Tabulation, name: str, ends: Ints) -> Floats | None:
    """Each figure less the one before it in this dimension. None unless they never fall."""
    listed = (ends > 0) & ~np.isnan(table.numbers)
    series = cells_of([table], but=name)
    order = np.flatnonzero(listed)[np.lexsort((ends[listed], series[listed]))]
    steps, follows = np.diff(table.numbers[order]), np.diff(series[order]) == 0
    if not follows.any() or (steps[follows] < 0).any():
        return None
    numbers = table.numbers.copy()
    numbers[order[1:][follows]] = steps[follows]
    return numbers


def _without_rolling_totals(table: Tabulation) -> Step[Tabulation]:
    name = next((name for name in (MONTH, QUARTER) if name in table.dimensions), None)
    title = " ".join((*table.names, *(own.words for own in table.unread)))
    if name is None or table.value not in FLOWS or not vocab.says(title, "rolling"):
        return table
    coded = table.dimensions[name]
    last = coded.where(*(label for label in coded.labels if _end(label, name) == 12))
    if not last.any() or not re.search(r"\b(12|twelve|douze|doce|doze|annual|year)\b", fold(title)):
        return table
    if not last.all():
        yield left_out(table.cells(~last), "other-dates")
    yield note("rolling-totals", table.place)
    unread = [own for own in table.unread if not vocab.says(own.words, "rolling")]
    return replace(table.kept(last).lacking(name), unread=unread)


def _without_nested_ages(table: Tabulation) -> Step[Tabulation]:
    """ "Under 20", "Under 25" and so on, or "15 and over", "20 and over"."""
    coded = table.dimensions[AGE]
    ages = sorted({a for a in coded.labels if isinstance(a, Age)}, key=lambda a: a.end - a.start)
    if len(ages) < 3 or min(len({a.start for a in ages}), len({a.end for a in ages})) > 1:
        return table
    ranks = np.array([ages.index(a) + 1 if a in ages else 0 for a in coded.labels])[coded.codes]
    complete = not np.isnan(table.numbers[ranks > 0]).any()
    even = len(set(np.bincount(ranks)[1:])) == 1
    if not (complete and even) or (numbers := _steps(table, AGE, ranks)) is None:
        return table
    rings: dict[Label, Label] = {
        outer: Age(inner.end, outer.end) if inner.end < outer.end else Age(outer.start, inner.start)
        for inner, outer in pairwise(ages)
    }
    yield note(
        "nested-ages", coded.place or table.place, inner=ages[0], outer=ages[1], age=rings[ages[1]]
    )
    return replace(table.having(AGE, coded.renamed(rings)), numbers=numbers)


def _unless_running(table: Tabulation, name: str, glossary: Glossary) -> Step[Tabulation]:
    coded, told = table.dimensions[name], glossary.label(CUMULATIVE, name)
    ends = np.array([_end(label, name) for label in coded.labels])[coded.codes]
    if told == "no" or not (told or _seem_to_run(table.numbers, ends, name)):
        return table
    if (numbers := _steps(table, name, ends)) is None:
        return table
    found = replace(table, numbers=numbers)
    ground = Ground.TOLD if told else Ground.ASSUMED
    yield Decision(table.place, Role.TITLE, "", ground, (CUMULATIVE,))
    if not told:
        choices = [
            choice(
                f"cumulative-{answer}",
                LabelRow(name, CUMULATIVE, answer, every_year(table.place)),
                **latest_total([read]),
            )
            for answer, read in (("yes", found), ("no", table))
        ]
        yield warning("running-totals", table.place, dimension=name).offering(*choices)
    return found


def _seem_to_run(numbers: Floats, ends: Ints, name: str) -> bool:
    given = ~np.isnan(numbers) & (ends > 0)
    counts = np.bincount(ends[given])
    at = np.flatnonzero(counts)
    means = np.bincount(ends[given], numbers[given])[at] / counts[at]
    if len(at) < 3 or means[-1] < _ENOUGH or (np.diff(means) < 0).any():
        return False
    if name == AGE:
        reached = (means[at <= age].max(initial=0) >= least * means[-1] for age, least in _REACHED)
        return bool(len(at) > 4 and at[-1] >= _LATE and means[-1] > 2 * means[0] and all(reached))
    pace = means / at
    return bool(at[-1] >= 2 * at[0] and np.abs(pace / pace[-1] - 1).max() < _EVEN)
