"""Finds categories that are the sum of others, such as a province beside its districts."""

from collections.abc import Sequence

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.base.findings import Findings
from reportgen.base.labels import Label, listed, name_key
from reportgen.read import vocabulary as vocab
from reportgen.read.glossary import SUBTOTAL, Glossary, labels_row
from reportgen.tabulate.view import View

_TOO_SMALL = 50  # below this, one count is often the sum of its neighbours by chance
_UNORDERED_MOST = 120  # categories among which any combination is looked for


def figures_by_category(views: Sequence[View], dimension: str, names: list[Label]) -> Floats:
    """One row for each category, of its figures in all the views that list them all."""
    blocks = [
        np.moveaxis(view.numbers, view.axis(dimension), 0)[
            [view.index[dimension][n] for n in names]
        ].reshape(len(names), -1)
        for view in views
        if set(names) <= set(view.labels[dimension])
    ]
    figures = np.nan_to_num(np.hstack(blocks))
    used: Floats = figures[:, figures.any(axis=0)][:, :2000]
    return used


def is_the_whole(figures: Floats, row: int) -> bool:
    """Whether the other rows add up to this one, in one level or several."""
    own, rest = figures[row].sum(), figures.sum() - figures[row].sum()
    levels = round(rest / own) if own else 0
    return (
        levels >= 1
        and bool(abs(rest / levels - own) <= 0.005 * own)
        and bool(figures.sum(axis=1).max() <= own)
    )


def find_subtotals(
    views: Sequence[View], dimension: str, country: str, glossary: Glossary, findings: Findings
) -> set[Label]:
    found: set[Label] = set()
    seen = set()
    for view in views:
        names = view.categories(dimension)
        found |= {
            n
            for n in names
            if glossary.is_subtotal(str(n)) or vocab.mentions(str(n), ("total", "subtotal"))
        }
        names = [name for name in names if name not in found]
        if view.register or len(names) < 3 or frozenset(names) in seen:
            continue
        seen.add(frozenset(names))
        figures = figures_by_category(views, dimension, names)
        sums = _adjacent(figures) or _anywhere(figures) or _nearly_all(figures)
        sums = {
            top: parts
            for top, parts in sums.items()
            if not glossary.label(str(names[top]), dimension)
        }
        if not sums:
            continue
        certain = {
            top: parts
            for top, parts in sums.items()
            if _names_agree(names[top], [names[i] for i in parts])
            or _is_no_coincidence(figures, parts)
            or name_key(str(names[top])) == name_key(country)
        }
        sums = certain or sums
        top, parts = next(iter(sums.items()))
        said = f"{names[top]} {'equals' if _adds_up(figures, top, parts) else 'nearly equals'} the sum of {listed(names[i] for i in parts)}"
        said += f", and {len(sums) - 1:,} more are such sums" * (len(sums) > 1)
        covered = len(sums) > 1 and len(
            {*sums, *(i for p in sums.values() for i in p)}
        ) > 0.8 * len(names)
        if certain or covered:
            found |= {names[top] for top in sums}
            remedy = f"If it is a category like the others, {labels_row(dimension, str(names[top]), str(names[top]))}"
            findings.warn(
                "overlap", f"{said}. Such sums were left out of the total.", view.place, remedy
            )
        else:
            remedy = f"If it contains them, {labels_row(dimension, str(names[top]), SUBTOTAL)}"
            findings.warn(
                "overlap",
                f"{said}. That may be chance, so all were added together: check that they do not overlap.",
                view.place,
                remedy,
            )
    return found


def _nearly_all(figures: Floats) -> dict[int, list[int]]:
    """A first or last row that is the sum of the rest but for a few that none of them has."""
    for row in (0, len(figures) - 1):
        rest = [other for other in range(len(figures)) if other != row]
        if figures[row].sum() > 1000 and np.allclose(
            figures[rest].sum(axis=0), figures[row], rtol=0.005, atol=2
        ):
            return {row: rest}
    return {}


def _names_agree(whole: Label, parts: list[Label]) -> bool:
    """As with "England and Wales" over its two parts, or "South" over "South A" and "South B"."""
    own, others = name_key(str(whole)), [name_key(str(part)) for part in parts]
    return len(own) > 2 and (all(p in own for p in others) or all(own in p for p in others))


def _is_no_coincidence(figures: Floats, rows: list[int]) -> bool:
    """Rows in proportion to each other match in every cell once they match in one."""
    parts = figures[rows]
    shares = parts / parts.sum(axis=1, keepdims=True).clip(1e-9)
    only_part = len(rows) == 1  # looked for only where there are other sums
    return figures.shape[1] > 1 and (only_part or not np.allclose(shares, shares[0], rtol=1e-3))


def _adjacent(figures: Floats) -> dict[int, list[int]]:
    """Rows that are the sum of a run just below or above them, the lowest level first."""
    sums: dict[int, list[int]] = {}
    rows = list(range(len(figures)))
    while True:
        totals = figures[rows].sum(axis=1)
        running = np.concatenate([[0], totals.cumsum()])
        below = np.searchsorted(running, running[1:] + totals - 1e-6)
        above = np.searchsorted(running, running[:-1] - totals + 1e-6, side="right") - 1
        level = {}
        for i in np.flatnonzero(totals >= _TOO_SMALL).tolist():
            for a, b in ((i + 1, min(int(below[i]), len(rows))), (max(int(above[i]), 0), i)):
                enough = b - a > 1 or (b - a == 1 and a > i and sums and figures.shape[1] > 2)
                if (
                    enough
                    and abs(running[b] - running[a] - totals[i]) < 1e-3
                    and _adds_up(figures, rows[i], rows[a:b])
                ):
                    level[rows[i]] = rows[a:b]
                    break
        level = {top: parts for top, parts in level.items() if not set(parts) & set(level)}
        if not level:
            return sums
        sums |= level
        rows = [row for row in rows if row not in level]


def _anywhere(figures: Floats) -> dict[int, list[int]]:
    if len(figures) > _UNORDERED_MOST or figures.shape[1] < 4:
        return {}
    sums: dict[int, list[int]] = {}
    smaller: list[int] = []
    for row in np.argsort(figures.sum(axis=1), kind="stable").tolist():
        parts = []
        if len(smaller) > 1 and figures[row].sum() >= _TOO_SMALL:
            weights = np.linalg.lstsq(figures[smaller].T, figures[row])[0]
            parts = [other for other, weight in zip(smaller, weights, strict=True) if weight > 0.5]
        if len(parts) > 1 and _adds_up(figures, row, parts):
            sums[row] = parts
        else:
            smaller.append(row)
    return sums


def _adds_up(figures: Floats, row: int, parts: list[int]) -> bool:
    return bool(np.allclose(figures[parts].sum(axis=0), figures[row], rtol=1e-9, atol=1e-6))
