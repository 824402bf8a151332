"""Two figures for the same thing are alternatives: one is chosen, and they are never added."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.base import limits
from reportgen.base.arrays import Floats, Ints, Mask, factorize
from reportgen.base.findings import (
    Choice,
    Finding,
    InputError,
    LabelRow,
    choice,
    error,
    note,
    warning,
)
from reportgen.base.labels import AGE, STATUS, TOTAL, UNKNOWN, YEAR, Label, fold
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out, left_out_as_told
from reportgen.read.evidence.grouping import (
    Group,
    apart,
    cells_of,
    joined,
    kept,
    latest_total,
    numbers_of,
)
from reportgen.read.glossary import (
    BLANK,
    IGNORE,
    ONLY,
    PREFER,
    Glossary,
    as_a_breakdown,
    every_year,
    label_key,
    these_cells,
    this_table,
)
from reportgen.read.tabulation import Coded, State, Tabulation, joint_codes
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.ages import infants_year
from reportgen.read.words.labels import phrase

# Where both kinds are given, the first is much the likelier to be wanted.
_USUALLY = (("estimate", "census"), ("occurrence", "registration"))
_MOST_NAMESAKES = 1000  # figures


def _clashing(cells: Ints, numbers: Floats) -> Mask:
    """The figures whose cell has another that differs."""
    given = ~np.isnan(numbers)
    least, most = np.full(cells.max() + 1, np.inf), np.full(cells.max() + 1, -np.inf)
    np.minimum.at(least, cells[given], numbers[given])
    np.maximum.at(most, cells[given], numbers[given])
    return np.asarray((least < most)[cells] & given)


def _beaten(cells: Ints, numbers: Floats, chosen: Mask) -> Mask:
    """The others in the cells where the chosen have a figure."""
    return np.asarray((np.bincount(cells, chosen & ~np.isnan(numbers)) > 0)[cells] & ~chosen)


def _firsts(cells: Ints, numbers: Floats) -> Mask:
    """One for each cell: its first figure, or else its first gap."""
    order = np.argsort(np.isnan(numbers), kind="stable")
    found = np.zeros(len(cells), bool)
    found[order[np.unique(cells[order], return_index=True)[1]]] = True
    return found


def _spellings(table: Tabulation) -> list[Ints]:
    """Different words for one label, such as "Married" and "Remarried", are parts of it."""
    found = []
    for name, coded in table.dimensions.items():
        keys = [
            vocab.words(f"{own.text} {own.code}")
            if label == UNKNOWN or (name == AGE and infants_year(own.text))
            else _status_words(own.text)
            if name == STATUS and label != TOTAL
            else ""
            for label, own in zip(coded.labels, coded.written, strict=True)
        ]
        if any(keys):
            found.append(factorize(np.array(keys))[0][coded.codes])
    return found


def _status_words(text: str) -> str:
    return vocab.mentions(text, sorted(vocab.LABELS[STATUS], key=len, reverse=True)) or vocab.words(
        text
    )


def within_table(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    """The table with one figure for each cell."""
    if cells_of([table]).max() + 1 == len(table.numbers):
        return table
    while True:
        cells = joint_codes([cells_of([table]), *_spellings(table)], len(table.numbers))
        clashing = _clashing(cells, table.numbers)
        if not clashing.any():
            break
        table = table.kept(
            ~(yield from _settle(table, cells, clashing, glossary.within(table.place)))
        )
    versions = joint_codes([cells, *(coded.codes for coded in table.versions)], len(cells))
    given = ~np.isnan(table.numbers)
    if table.long and (twice := given & (np.bincount(versions, given) > 1)[versions]).any():
        raise InputError(_given_twice(table, versions, twice))  # two like rows may be two counts
    firsts = _firsts(cells, table.numbers)
    if (given & ~firsts).any():
        yield note("repeated", table.place)
    return added_up(table.kept(firsts))


def added_up(table: Tabulation) -> Tabulation:
    """Figures with the same labels as one. A dash among them is none, and a gap is a gap."""
    cells = cells_of([table])
    if cells.max() + 1 == len(cells):
        return table
    dashes = table.states == State.DASH
    sums = np.bincount(cells, np.where(dashes, 0, table.numbers)).astype(float)
    sums[np.bincount(cells, ~dashes) == 0] = np.nan
    firsts = _firsts(cells, table.numbers)
    table = table.kept(firsts)
    numbers = sums[cells[firsts]]
    states = np.where(
        np.isnan(numbers) & (table.states == State.GIVEN), State.MISSING, table.states
    )
    return replace(table, numbers=numbers, states=states.astype(np.int8))


def _settle(table: Tabulation, cells: Ints, clashing: Mask, glossary: Glossary) -> Step[Mask]:
    """Some of the figures that clash, to leave out. It refuses if it must ask."""

    def left(coded: Coded) -> int:
        return int(_clashing(joint_codes([cells, coded.codes], len(cells)), table.numbers).sum())

    version = min(table.versions, key=left, default=None)
    if version is None or left(version) == clashing.sum():
        subtotals = _subtotals(table, cells, clashing) | _namesakes(table, cells, clashing)
        if subtotals.any():
            yield left_out(table.cells(subtotals), "subtotal")
            return subtotals
        raise InputError(_given_twice(table, cells, clashing))
    labels = _likeliest_first(
        [str(label) for label in dict.fromkeys(version.take(clashing).labels)]
    )
    losers = {label: _beaten(cells, table.numbers, version.where(label)) for label in labels}
    for row in glossary.selecting((PREFER,), version.column):
        for label in (
            label for label in labels if label_key(label or BLANK) == label_key(row.label)
        ):
            others = [other for other in labels if other != label]
            yield left_out_as_told(table.cells(losers[label]), (row,), *others)
            return losers[label]
    usual = _usual(labels) if version.written[0].text else None
    if usual is not None:
        labels.sort(key=lambda label: label != usual)
    choices = [_keeping(table, version, label, losers[label], clashing) for label in labels]
    place = version.place or table.place
    if usual is not None:
        yield left_out(
            table.cells(losers[usual]), "alternative", *labels[1:], ground=Ground.ASSUMED
        )
        yield warning("alternative-assumed", place, labels=labels).offering(*choices)
        return losers[usual]
    if version.column and version.written[0].text and all(phrase(label).rest for label in labels):
        choices.append(as_a_breakdown(version.column, table.place))
    yield Decision(place, Role.LABELS, "alternatives", Ground.IN_DOUBT, (version.column,))
    shown = [label or BLANK for label in labels]
    raise InputError(
        [error("alternatives", place, labels=shown, value=table.value).offering(*choices)]
    )


def _likeliest_first(labels: list[str]) -> list[str]:
    return sorted(labels, key=lambda label: not vocab.says(label, "final"))


def _usual(labels: Sequence[str]) -> str | None:
    for wanted, other in _USUALLY:
        own = [label for label in labels if vocab.after(label, wanted) is not None]
        if len(own) == 1 and all(
            vocab.after(label, other) is not None for label in labels if label not in own
        ):
            return own[0]
    return None


def _keeping(table: Tabulation, version: Coded, label: str, losers: Mask, clashing: Mask) -> Choice:
    """`only` is the plainer answer, where it loses no figure that has no rival."""
    own = version.where(label)
    effect = latest_total([table.kept(own & _same_years(table, clashing))])
    only = label and version.written[0].text and (own | losers | np.isnan(table.numbers)).all()
    row = LabelRow(
        version.column, label or BLANK, ONLY if only else PREFER, every_year(table.place)
    )
    return choice(row.means, row, label=row.label, **effect)


def _same_years(table: Tabulation, which: Mask) -> Mask:
    years = joined([table], YEAR).codes
    return np.isin(years, years[which])


def _subtotals(table: Tabulation, cells: Ints, clashing: Mask) -> Mask:
    """Several rows called "Total" are subtotals, but for one that is the sum of the others."""
    none = np.zeros(len(cells), bool)
    for coded in table.dimensions.values():
        totals = (
            coded.where(TOTAL) & np.array([bool(own.text) for own in coded.written])[coded.codes]
        )
        if totals[clashing].all() and not totals.all():
            numbers = np.where(clashing, table.numbers, 0)
            grand = np.isclose(2 * numbers, np.bincount(cells, numbers)[cells])
            return np.asarray(clashing & ~grand)
    return none


def _namesakes(table: Tabulation, cells: Ints, clashing: Mask) -> Mask:
    """A province that is the sum of the rows under it may share its name with the first of them."""
    found, at = np.zeros(len(cells), bool), np.flatnonzero(clashing)
    firsts = at[np.unique(cells[at], return_index=True)[1]]
    if len(firsts) >= _MOST_NAMESAKES:
        return found
    for i in firsts.tolist():
        below = (table.columns == table.columns[i]) & (table.rows > table.rows[i])
        if table.numbers[i] not in table.numbers[below].cumsum()[1:]:
            return found
    found[firsts] = True
    return found


def _given_twice(table: Tabulation, cells: Ints, clashing: Mask) -> list[Finding]:
    pairs: dict[object, tuple[int, int, Ints]] = {}
    first: dict[int, int] = {}
    for i in np.flatnonzero(clashing)[: 100 * limits.ERRORS_SHOWN].tolist():
        earlier = first.setdefault(int(cells[i]), i)
        if earlier != i:
            down = table.rows[earlier] != table.rows[i]
            lines = table.rows if down else table.columns
            pairs.setdefault((down, lines[earlier], lines[i]), (earlier, i, lines))
    found = []
    for earlier, later, lines in list(pairs.values())[: limits.ERRORS_SHOWN]:
        labels: list[Label] = [
            coded.labels[coded.codes[later]] for coded in table.dimensions.values()
        ]
        places = [table.cells(lines == lines[i]) for i in (later, earlier)]
        choices = [
            choice("leave-cells", LabelRow("", "", IGNORE, these_cells(p)), cells=p.cells)
            for p in places
        ]
        asked = error(
            "given-twice",
            table.cell(later),
            value=table.value,
            labels=[label for label in labels if label != TOTAL],
            here=table.numbers[later],
            there=table.numbers[earlier],
            other=table.cell(earlier).cells,
        )
        found.append(asked.offering(*choices) if len(pairs) <= 10 else asked)
    return found[:1] + found[1 : 5 if len(pairs) > 10 else None]


def between_tables(
    group: Group, glossary: Glossary, everywhere: Sequence[Tabulation], other: Sequence[Choice]
) -> Step[list[Tabulation]]:
    """Tables that give the same cells: last year's file and this year's, or a draft and the final.

    `other` are further answers to offer, if it must ask.
    """
    group = list(group)
    while len(group) > 1:
        cells, numbers = cells_of(group), numbers_of(group)
        whose = np.repeat(np.arange(len(group)), [len(table.numbers) for table in group])
        clashing = _clashing(cells, numbers)
        if not clashing.any():
            firsts = _firsts(cells, numbers)
            for table, again in zip(group, apart(group, ~firsts & ~np.isnan(numbers)), strict=True):
                if again.any():
                    yield left_out(table.cells(again), "repeat", ground=Ground.CHECKED)
                    yield note("repeated", table.place)
            return kept(group, firsts)
        rivals = np.unique(whose[clashing]).tolist()
        told = {
            i: [r for r in glossary.about(group[i].place) if fold(r.means) == PREFER]
            for i in rivals
        }
        preferred = [i for i in rivals if told[i]]
        if not preferred:
            raise InputError(
                [_which_table(group, rivals, apart(group, clashing), everywhere).offering(*other)]
            )
        winner = max(preferred, key=lambda i: glossary.rows.index(told[i][-1]))  # the latest answer
        losers = _beaten(cells, numbers, whose == winner)
        for table, lost in zip(group, apart(group, losers), strict=True):
            if lost.any():
                yield left_out_as_told(table.cells(lost), tuple(told[winner]))
        group = kept(group, ~losers)
    return group


def preferring(
    table: Tabulation, everywhere: Sequence[Tabulation], which: Mask | None = None
) -> Choice:
    row = LabelRow("", "", PREFER, this_table(table.place, [other.place for other in everywhere]))
    shown = table if which is None else table.kept(_same_years(table, which))
    return choice(
        "prefer-table", row, table=table.place, hidden=table.hidden, **latest_total([shown])
    )


def _which_table(
    group: Group, rivals: list[int], clashing: list[Mask], everywhere: Sequence[Tabulation]
) -> Finding:
    def likelihood(i: int) -> tuple[object, ...]:
        table = group[i]
        latest = max(map(str, joined([table], YEAR).labels))
        return (
            not table.hidden,
            vocab.says(" ".join(table.names), "final"),
            latest,
            table.place.file,
            -i,
        )

    order = sorted(rivals, key=likelihood, reverse=True)
    choices = [preferring(group[i], everywhere, clashing[i]) for i in order]
    places = [group[i].cells(clashing[i]) for i in order]
    hidden = any(group[i].hidden for i in rivals)
    return error("rival-tables", places, value=group[0].value, hidden=hidden).offering(*choices)
