"""Counts as a long table, as they were understood."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from reportgen.base.findings import refusal
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    TABLE_OF,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
    in_words,
    listed,
)
from reportgen.base.periods import Period
from reportgen.read.tabulation import State
from reportgen.tabulate.counts import Counts
from reportgen.tabulate.view import View


def list_counts(counts: Counts, table: str, by: Sequence[str] | None, year: str) -> pd.DataFrame:
    """`year` picks one year's figures where they are not listed by year."""
    tables = list(dict.fromkeys(TABLE_OF.values()))
    if table not in tables:
        raise refusal(
            f'There is no kind of table called "{table}".',
            "--table",
            f"Use one of {', '.join(tables)}.",
        )
    views = [view for view in counts.views if TABLE_OF[view.value] == table]
    if not views:
        given = listed(dict.fromkeys(TABLE_OF[view.value] for view in counts.views), 9)
        raise refusal(
            f"No table of {in_words(table)} was found.", "--table", f"The input holds {given}."
        )
    by = list(
        dict.fromkeys(by or max(views, key=lambda v: (len(v.years), len(v.dimensions))).dimensions)
    )
    fitting = [view for view in views if all(name == YEAR or view.has(name) for name in by)]
    if not fitting:
        choices = "; ".join(dict.fromkeys(",".join(view.dimensions) or "none" for view in views))
        raise refusal(
            f"No table gives {in_words(table)} by {listed(by)}.", "--by", f"Choose from: {choices}."
        )
    frames = [
        _of_value([v for v in fitting if v.value == value], by, year)
        for value in dict.fromkeys(v.value for v in fitting)
    ]
    if len(frames) == 1:
        return frames[0]
    return pd.concat(
        [frame.set_index(by) if by else frame for frame in frames], axis=1
    ).reset_index(drop=not by)


def _of_value(views: list[View], by: list[str], only: str) -> pd.DataFrame:
    value = views[0].value
    best: dict[Period, tuple[float, pd.DataFrame]] = {}
    for view in sorted(views, key=lambda view: len(view.breakdowns)):
        for index, year in enumerate(view.years):
            if YEAR in by or not only or year.label == only:
                frame = _of_year(view, index, by)
                gaps = frame[value].isna().mean() if len(frame) else 2
                if year not in best or gaps < best[year][0]:
                    best[year] = gaps, frame
    frames = [best[year][1] for year in sorted(best, key=lambda year: (year.start, year.end))]
    if not any(frame[value].notna().any() for frame in frames):
        rest = [name for name in views[0].dimensions if name not in by]
        what = f"The {in_words(value)} cannot be added up over {listed(map(in_words, rest))}: the table does not cover the whole."
        raise refusal(what, views[0].place, f"Use --by {','.join(views[0].dimensions)}.")
    whole = pd.concat(frames, ignore_index=True)
    if YEAR in by or len(frames) == 1:
        return whole
    if value not in ("births", "deaths"):
        raise refusal(
            f"The {in_words(value)} of different years cannot be added.",
            "--by",
            "Add year to it, or set --year.",
        )
    if not by:
        return whole.sum(skipna=False).to_frame().T
    return whole.groupby(by, sort=False)[[value]].sum(skipna=False).reset_index()


def _of_year(view: View, year: int, by: list[str]) -> pd.DataFrame:
    labels = {
        name: _leaves(view, year, name) if name in by else [TOTAL] for name in list(view.labels)[1:]
    }
    at = np.ix_(
        *[
            np.array([view.index[name][label] for label in found], int)
            for name, found in labels.items()
        ]
    )
    numbers, states = view.numbers[year][at].ravel(), view.states[year][at].ravel()
    frame = pd.DataFrame(
        product(*[map(str, found) for found in labels.values()]), columns=list(labels)
    )
    unknown = (frame == UNKNOWN).any(axis=1).to_numpy()
    frame[YEAR], frame[view.value] = view.years[year].label, numbers
    unlisted = (states == State.ABSENT) & (np.isnan(numbers) | unknown)
    kept: pd.DataFrame = frame[~unlisted | unlisted.all() & (by == [YEAR])]
    return kept[[*by, view.value]]


def _leaves(view: View, year: int, name: str) -> list[Label]:
    if name == AGE and view.value not in ADDITIVE:
        return [*view.ages[year]]
    return view.parts[year].get(name) or view.labels[name][:-1]
