"""Joins tabulations that are parts of one table, and lays each table out as a view."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen.base import limits
from reportgen.base.ages import OPEN, Age, between, five_year, holes
from reportgen.base.arrays import Ints
from reportgen.base.findings import Findings, refusal
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    CORE,
    FEMALE,
    MALE,
    MARRIED,
    REGION,
    SEX,
    STATUS,
    STATUSES,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
    in_words,
    listed,
)
from reportgen.base.periods import NO_YEAR
from reportgen.read import vocabulary as vocab
from reportgen.read.meanings import phrase
from reportgen.read.tabulation import Coded, State, Tabulation, constant
from reportgen.read.year_labels import take_years
from reportgen.tabulate.view import View

REGISTER_AGES = Age(10, 55)  # a register with no row at these ages shows that there were none


def gather(tabulations: Sequence[Tabulation]) -> list[list[Tabulation]]:
    """Tabulations of one value by the same dimensions: a sheet for each year, say."""
    groups: dict[tuple[str, bool, frozenset[str]], list[Tabulation]] = {}
    for table in tabulations:
        groups.setdefault((table.value, table.register, frozenset(table.dimensions)), []).append(
            table
        )
    # A block for both sexes belongs with the blocks for each, so that it checks them.
    for value, register, names in list(groups):
        wider = groups.get((value, register, names | {SEX}), []) if SEX not in names else []
        if wider and all(len(t.dimensions[SEX].labels) == 1 for t in wider):
            wider += groups.pop((value, register, names))
    return list(groups.values())


def name_regions(tabulations: Sequence[Tabulation], findings: Findings) -> None:
    """Tables with the same labels, in sheets or files with different names, are regions."""
    for group in gather(tabulations):
        if len(group) < 2 or REGION in group[0].dimensions or group[0].register:
            continue
        for level in range(len(group[0].names)):
            names = _distinctive([table.names[level] for table in group])
            if len(set(names)) > 1 and all(names) and _clash(group, names):
                for table, name in zip(group, names, strict=True):
                    table.dimensions[REGION] = constant(name, len(table.numbers))
                what = f"The tables named {listed(dict.fromkeys(names))} were taken for regions."
                remedy = "If they are versions of one table, give only one."
                findings.warn("guess", what, group[0].place.file, remedy)
                break


def _distinctive(names: list[str]) -> list[str]:
    """What is left of each name without the words that all share, years and table names."""
    split = [name.replace("_", " ").replace(",", " ").replace(":", " ").split() for name in names]
    shared = set.intersection(*map(set, split))
    found = []
    for words in split:
        own = [
            w
            for w in words
            if w not in shared
            and (phrase(w).rest or not phrase(w).labels and w.isalpha() and len(w) < 4)
        ]
        text = " ".join(word for word in own if take_years(word)[1].strip())
        stem = "".join(letter if not letter.isdigit() else " " for letter in text)
        draft = not vocab.words(stem) or all(
            w in vocab.WORDS["drafts"] for w in vocab.words(stem).split()
        )
        whole = vocab.LABELS["any"].get(vocab.words(" ".join(w for w in words if w not in shared)))
        found.append(whole or ("" if draft else text))
    return found


def _clash(group: list[Tabulation], names: list[str]) -> bool:
    """Whether differently named tables give the same cells, mostly with different figures."""
    seen: dict[tuple[Label, ...], tuple[str, float]] = {}
    same = different = 0
    for table, name in zip(group, names, strict=True):
        columns = [
            [c.labels[i] for i in c.codes[:500]] for _, c in sorted(table.dimensions.items())
        ]
        for number, *labels in zip(table.numbers[:500].tolist(), *columns, strict=True):
            other, figure = seen.setdefault(tuple(labels), (name, number))
            if other != name and number > 0:
                same, different = same + (figure == number), different + (figure != number)
    return different > same


def lay_out(group: Sequence[Tabulation], ages: Age, findings: Findings) -> View:
    """`ages` are those at which births are expected."""
    value = group[0].value
    names = [*CORE, *sorted(name for name in group[0].dimensions if name not in CORE)]
    coded = [
        {
            n: t.dimensions.get(n) or constant(NO_YEAR if n == YEAR else TOTAL, len(t.numbers))
            for n in names
        }
        for t in group
    ]
    labels = {
        n: _axis(n, [label for c in coded for label in c[n].labels], group[0], ages) for n in names
    }
    _refuse_if_large(labels, group[0])
    shape = tuple(map(len, labels.values()))
    cells = np.concatenate([_positions(c, labels, shape) for c in coded])
    numbers = np.concatenate([table.numbers for table in group])
    states = np.concatenate([table.states for table in group])
    view = View(
        value,
        labels,
        np.full(shape, np.nan),
        np.zeros(shape, np.int8),
        np.full(shape, -1, np.int32),
        group,
    )
    # Figures are written last, so that they win over a blank for the same cell.
    for which in (
        np.flatnonzero(states != State.GIVEN),
        np.flatnonzero(states == State.GIVEN)[::-1],
    ):
        view.numbers.flat[cells[which]], view.states.flat[cells[which]] = (
            numbers[which],
            states[which],
        )
        view.origins.flat[cells[which]] = which
    if np.count_nonzero(view.states) < len(cells):
        _settle_repeats(view, cells, findings)
    return view


def _axis(name: str, found: list[Label], table: Tabulation, ages: Age) -> list[Label]:
    present = list(dict.fromkeys(found))
    if name == YEAR:
        return [
            *sorted(
                present,
                key=lambda year: (
                    getattr(year, "start", 0),
                    getattr(year, "end", 0),
                    str(getattr(year, "counted", "")),
                ),
            )
        ]
    known = [label for label in present if label not in (TOTAL, UNKNOWN)]
    if name == AGE:
        groups = [label for label in known if isinstance(label, Age)]
        if table.value in ADDITIVE and (groups or table.register and UNKNOWN in present):
            groups += _unlisted_ages(groups, table, ages, TOTAL in present)
        known = [*sorted(set(groups))]
    elif name == SEX and present != [TOTAL]:
        known = [FEMALE, MALE]
    elif name == STATUS and present != [TOTAL]:
        known = [s for s in STATUSES if s in known or (s == MARRIED and table.register)]
    return [*known, *[UNKNOWN] * (UNKNOWN in present), TOTAL]


def _unlisted_ages(groups: list[Age], table: Tabulation, ages: Age, total: bool) -> list[Age]:
    """Groups with no row, about which a total or a subtotal may yet tell."""
    extra: list[Age] = []
    for wide in (group for group in groups if group.start == 0 or group.end == OPEN):
        inside = [group for group in groups if group != wide and wide.holds(group)]
        ends = [hole for hole in holes(inside, wide) if hole.start == 0 or hole.end == OPEN]
        extra += ends if inside else []
    if table.value == "births":
        span = Age(min(ages.start, 15), max(ages.end, 45)) if total else expected_ages(ages)
        single = any(group.width == 1 for group in groups)
        for hole in holes(
            groups, Age(10, max(REGISTER_AGES.end, ages.end)) if table.register else span
        ):
            extra += between(range(hole.start, hole.end + 1)) if single else five_year(hole)
    return extra


def expected_ages(ages: Age) -> Age:
    """The ages that a table of births must list for its sum to be all the births."""
    return Age(15, min(max(ages.end, 45), 50))


def _refuse_if_large(labels: dict[str, list[Label]], table: Tabulation) -> None:
    for name, found in labels.items():
        most = limits.YEARS if name == YEAR else limits.CATEGORIES + 2
        if len(found) > most:
            what = f"The table has more than {most // 10 * 10:,} categories of {in_words(name)}."
            raise refusal(what, table.place, "Group them, or leave some out.")
    if math.prod(map(len, labels.values())) > limits.COMBINATIONS:
        what = f"The table's labels make more than {limits.COMBINATIONS:,} combinations."
        raise refusal(
            what,
            table.place,
            "Give a table for each breakdown, or mark some columns as ignore in the labels table.",
        )


def _positions(
    coded: dict[str, Coded], labels: dict[str, list[Label]], shape: tuple[int, ...]
) -> Ints:
    indices = []
    for name, (codes, own) in coded.items():
        index = {label: i for i, label in enumerate(labels[name])}
        indices.append(np.array([index[label] for label in own], np.int64)[codes])
    return np.asarray(np.ravel_multi_index(indices, shape))


def _settle_repeats(view: View, cells: Ints, findings: Findings) -> None:
    """Adds figures whose different labels mean the same, and refuses a cell given twice."""
    repeated = np.bincount(cells)[cells] > 1
    seen: dict[int, list[tuple[Tabulation, int, tuple[int, ...]]]] = {}
    offset = errors = 0
    for table in view.tabulations:
        for i in np.flatnonzero(repeated[offset : offset + len(table.numbers)]).tolist():
            cell, number = int(cells[offset + i]), float(table.numbers[i])
            spelling = tuple(
                int(c.codes[i])
                for name, c in table.dimensions.items()
                if name == STATUS or c.labels[c.codes[i]] == UNKNOWN
            )
            earlier = seen.setdefault(cell, [])
            twins = [(t, j) for t, j, s in earlier if t is not table or s == spelling]
            earlier.append((table, i, spelling))
            if not twins:
                if len(earlier) > 1:
                    view.numbers.flat[cell] = sum(
                        t.numbers[j] for t, j, _ in earlier if t.states[j] != State.DASH
                    )
                continue
            other, j = twins[0]
            equal = (
                number in (other.numbers[j], view.numbers.flat[cell])
                or np.isnan([number, other.numbers[j]]).any()
            )
            if equal and not (other is table and table.long):
                findings.note("repeat", "Figures that are repeated were counted once.", table.place)
                continue
            at = view.describe(tuple(map(int, np.unravel_index(cell, view.numbers.shape))))
            what = f"The {in_words(view.value)} figure for {at} is given twice: {number:,.10g} here, and {other.numbers[j]:,.10g} in {other.cell(j)}."
            findings.error(
                "given twice",
                what.replace(" nan ", " nothing "),
                table.cell(i),
                "Keep one, or add a column that tells them apart.",
            )
            if (errors := errors + 1) == limits.ERRORS_SHOWN:
                return
        offset += len(table.numbers)
