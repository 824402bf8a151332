"""Counts as a long table, as they were understood."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reportgen.base.findings import refusal
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    CORE,
    TABLE_OF,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
)
from reportgen.base.periods import Period
from reportgen.base.places import Place
from reportgen.read.tabulation import State
from reportgen.tabulate.counts import Counts
from reportgen.tabulate.view import View


def list_counts(counts: Counts, table: str, by: Sequence[str] | None, year: str) -> pd.DataFrame:
    """`year` picks one year's figures where they are not listed by year."""
    tables = list(dict.fromkeys(TABLE_OF.values()))
    if table not in tables:
        raise refusal("no-such-table", Place(flag="--table"), name=table, known=tables)
    views = [view for view in counts.views if TABLE_OF[view.value] == table]
    if not views:
        given = dict.fromkeys(TABLE_OF[view.value] for view in counts.views)
        raise refusal("table-not-given", Place(flag="--table"), name=table, given=given)
    widest = max(views, key=lambda view: (len(view.years), len(view.dimensions)))
    asked = {
        counts.named(own) if table == "births" else own: own for own in by or widest.dimensions
    }
    by = list(asked)
    fitting = [view for view in views if all(name == YEAR or view.has(name) for name in by)]
    if not (fitting := counts.births_by(by) if table == "births" else fitting):
        given = dict.fromkeys(",".join(view.dimensions) or "none" for view in views)
        raise refusal("not-given-by", Place(flag="--by"), name=table, by=by, given=given)
    frames = [
        _of_value([v for v in fitting if v.value == value], by, year)
        for value in dict.fromkeys(v.value for v in fitting)
    ]
    if len(frames) == 1:
        return frames[0].rename(columns=asked)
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
        by_all = views[0].dimensions
        raise refusal("cannot-add-up", views[0].places, value=value, over=rest, by=by_all)
    whole = pd.concat(frames, ignore_index=True)
    if YEAR in by or len(frames) == 1:
        return whole
    if value not in ("births", "deaths"):
        raise refusal("years-do-not-add", Place(flag="--by"), value=value)
    if not by:
        return whole.sum(skipna=False).to_frame().T
    return whole.groupby(by, sort=False)[[value]].sum(skipna=False).reset_index()


def _of_year(view: View, year: int, by: list[str]) -> pd.DataFrame:
    labels = {
        name: _leaves(view, year, name) if name in by else [TOTAL] for name in list(view.labels)[1:]
    }
    axes = [[view.index[name][label] for label in labels[name]] for name in CORE[1:]]
    axes.append(view.having(labels).tolist())
    at = tuple(
        own.ravel() for own in np.meshgrid(*(np.array(own, int) for own in axes), indexing="ij")
    )
    numbers, states = view.numbers[year][at], view.states[year][at]
    frame = pd.DataFrame(
        {
            name: np.array([*map(str, view.labels[name])], object)[
                view.positions(name)[at[view.axis(name) - 1]]
            ].tolist()
            for name in labels
        }
    )
    unknown = (frame == UNKNOWN).any(axis=1).to_numpy()
    frame[YEAR], frame[view.value] = view.years[year].label, numbers
    unlisted = (states == State.ABSENT) & (np.isnan(numbers) | unknown)
    kept: pd.DataFrame = frame[~unlisted | unlisted.all() & (by == [YEAR])]
    return kept[[*by, view.value]]


def _leaves(view: View, year: int, name: str) -> Sequence[Label]:
    if name == AGE and view.value not in ADDITIVE:
        return [*view.ages[year]]
    return view.parts[year].get(name) or view.labels[name][:-1]
