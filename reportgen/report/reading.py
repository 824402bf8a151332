"""What was read from where, so that a person can confirm it."""

from typing import NamedTuple

import numpy as np

from reportgen.base.labels import ADDITIVE, TABLE_OF, TOTAL, YEAR, in_words, listed
from reportgen.report.model import rounded
from reportgen.tabulate.counts import Counts
from reportgen.tabulate.view import View


class Reading(NamedTuple):
    table: str
    source: str
    dimensions: str
    total: str
    left_out: str


def readings(counts: Counts) -> list[Reading]:
    return [
        Reading(
            TABLE_OF[view.value] + f" ({view.value})" * (TABLE_OF[view.value] != view.value),
            "; ".join(dict.fromkeys(str(table.place) for table in view.tabulations)),
            "; ".join(f"{in_words(name)}: {_labels(view, name)}" for name in view.dimensions)
            or "none",
            _total(view),
            listed(
                dict.fromkeys(
                    [
                        *(text for table in view.tabulations for text in table.left_out),
                        *_subtotals(view),
                    ]
                ),
                12,
            ),
        )
        for view in counts.views
    ]


def _labels(view: View, name: str) -> str:
    given = (
        np.moveaxis(view.states, view.axis(name), 0).reshape(len(view.labels[name]), -1).max(axis=1)
    )
    labels = view.parts[-1].get(name) or view.labels[name]
    found = [str(label) for label in labels if label != TOTAL and given[view.index[name][label]]]
    return ", ".join(found) if len(found) <= 4 else f"{found[0]} to {found[-1]} ({len(found):,})"


def _subtotals(view: View) -> list[str]:
    names = [
        name
        for name, parts in view.parts[-1].items()
        if any(
            label not in parts and np.take(view.states[-1], i, view.axis(name) - 1).max() == 1
            for i, label in enumerate(view.labels[name][:-1])
        )
    ]
    return [f"subtotals by {in_words(name)}" for name in names]


def _total(view: View) -> str:
    """The latest year's total, or the sum of what is listed where that is not the whole."""
    if view.value not in ADDITIVE:
        return ""
    year, figures = f" in {view.years[-1]}" * view.has(YEAR), view.numbers[-1]
    if not np.isnan(whole := figures.flat[-1]):
        return rounded(whole, 0) + year
    return f"{rounded(view.listed_sum(-1), 0)}{year}, which is not the whole"
