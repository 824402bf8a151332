"""Tables that are parts of one, and the sums by which one table can check another."""

from collections.abc import Sequence

import numpy as np

from reportgen.base.ages import Age, finest
from reportgen.base.arrays import Floats, Ints, Mask
from reportgen.base.labels import AGE, SEX, TOTAL, UNKNOWN, YEAR, Label
from reportgen.base.periods import NO_YEAR
from reportgen.read.tabulation import Coded, Tabulation, joint_codes

Group = Sequence[Tabulation]
_ROUNDING_BASES = (1000, 100, 10, 5, 3, 1, 0.1, 0.01, 0.001)


def gather(tables: Sequence[Tabulation]) -> list[list[Tabulation]]:
    """Tabulations of one value by the same dimensions: a sheet for each year, say."""
    groups: dict[tuple[str, bool, frozenset[str]], list[Tabulation]] = {}
    for table in tables:
        key = table.value, table.register, frozenset(table.dimensions)
        groups.setdefault(key, []).append(table)
    # A block for both sexes belongs with the blocks for each, so that it checks them.
    for value, register, names in list(groups):
        wider = groups.get((value, register, names | {SEX}), []) if SEX not in names else []
        if wider and all(len(t.dimensions[SEX].labels) == 1 for t in wider):
            wider += groups.pop((value, register, names))
    return list(groups.values())


def joined(group: Group, name: str) -> Coded:
    """One dimension through all the tables, with one code for each label."""
    index: dict[Label, int] = {}
    written, codes = [], []
    for table in group:
        lacking = Coded(
            np.zeros(len(table.numbers), np.int64), [NO_YEAR if name == YEAR else TOTAL]
        )
        coded = table.dimensions.get(name, lacking)
        for label, own in zip(coded.labels, coded.written, strict=True):
            if label not in index:
                index[label] = len(index)
                written.append(own)
        codes.append(np.array([index[label] for label in coded.labels], np.int64)[coded.codes])
    first = next((t.dimensions[name] for t in group if name in t.dimensions), lacking)
    return Coded(
        np.concatenate(codes),
        list(index),
        written,
        first.column,
        first.adds,
        first.place,
        first.overlapping,
    )


def numbers_of(group: Group) -> Floats:
    return np.concatenate([table.numbers for table in group])


def cells_of(group: Group, but: str = "") -> Ints:
    """One code for each combination of labels, in all the dimensions but one."""
    names = dict.fromkeys(name for table in group for name in table.dimensions if name != but)
    return joint_codes([joined(group, name).codes for name in names], len(numbers_of(group)))


def apart(group: Group, mask: Mask) -> list[Mask]:
    """Each table's part of a mask over them all."""
    return np.split(mask, np.cumsum([len(table.numbers) for table in group])[:-1])


def kept(group: Group, mask: Mask) -> list[Tabulation]:
    return [
        table.kept(own) for table, own in zip(group, apart(group, mask), strict=True) if own.any()
    ]


def yearly_totals(group: Group) -> dict[str, float]:
    """Each year's printed total, or else the sum of what is listed. It is a check, and no result."""
    numbers, years = numbers_of(group), joined(group, YEAR)
    used = ~np.isnan(numbers)
    for name in dict.fromkeys(name for table in group for name in table.dimensions if name != YEAR):
        coded = joined(group, name)
        totals = coded.where(TOTAL) & used
        parts = ~coded.where(TOTAL, *coded.overlapping)
        if name == AGE:
            parts = coded.where(
                UNKNOWN, *finest({a: 0.0 for a in coded.labels if isinstance(a, Age)})
            )
        printed = np.bincount(years.codes, totals, len(years.labels)) > 0
        used &= np.where(printed[years.codes], totals, parts)
    sums = np.bincount(years.codes[used], numbers[used], len(years.labels))
    return {
        str(year): total for year, total in zip(years.labels, sums.tolist(), strict=True) if total
    }


def latest_total(group: Group) -> dict[str, object]:
    """The arguments with which a choice says what it leads to."""
    totals = yearly_totals(group) if group else {}
    year = max(totals, default="")
    return {"total": totals.get(year), "year": year, "value": group[0].value if group else ""}


def ratio_to_others(group: Group, others: Sequence[Group]) -> float | None:
    """Its total against that of the table that it agrees with best, in the years that they share."""
    own, ratios = yearly_totals(group), []
    for other in (other for other in others if other[0].value == group[0].value):
        theirs = yearly_totals(other)
        if "" in own or "" in theirs:
            shared = [(own[max(own)], theirs[max(theirs)])] if own and theirs else []
        else:
            shared = [(own[year], theirs[year]) for year in own if year in theirs]
        if shared:
            ratios.append(sum(a for a, _ in shared) / sum(b for _, b in shared))
    return min(ratios, key=lambda ratio: abs(ratio - 1), default=None)


def by_category(group: Group, name: str, labels: Sequence[Label], most: int = 200) -> Floats:
    """A row for each label, and a column for each cell of the other dimensions.

    Past the most columns, cells share them, which keeps every sum of rows true.
    """
    coded, cells = joined(group, name), cells_of(group, name) % most
    position = {label: i for i, label in enumerate(labels)}
    rows = np.array([position.get(label, -1) for label in coded.labels])[coded.codes]
    width, listed = int(cells.max()) + 1, rows >= 0
    weights = np.nan_to_num(numbers_of(group))[listed]
    found = np.bincount(rows[listed] * width + cells[listed], weights, len(labels) * width)
    return np.asarray(found, float).reshape(len(labels), width)


def near_copies(figures: Floats) -> bool:
    """Whether rows are so alike that they may be versions of each other, and no parts of a whole."""
    rows = figures[np.argsort(-figures.sum(axis=1))]
    if not 1 < len(rows) <= 12:
        return False
    first, others = rows[0], rows[1:] if len(rows) > 4 else rows[1:2]
    for other in others:
        shared = (first > 0) & (other > 0)
        if not shared.any() or other[shared].sum() < 0.85 * first[shared].sum():
            return False
        if (
            np.abs(first[shared] / first[shared].sum() - other[shared] / other[shared].sum()).sum()
            > 0.1
        ):
            return False
    return True


def rounding_unit(numbers: Floats, value: str) -> float:
    """What the figures were rounded to. Plain counts of events are exact."""
    figures = numbers[:5000][numbers[:5000] > 0]
    for base in _ROUNDING_BASES:
        if len(figures) > 4 or base <= 1 or base >= 100:
            if np.allclose(figures / base, np.round(figures / base), rtol=0, atol=1e-6):
                return 0.0 if base == 1 and value != "population" else base
    return _ROUNDING_BASES[-1]
