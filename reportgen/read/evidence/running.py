"""Months whose figures run on from the start of the year are not added: each is the last plus its own."""

from dataclasses import replace

import numpy as np

from reportgen.base.findings import LabelRow, choice, warning
from reportgen.base.labels import FLOWS, MONTH, QUARTER
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.evidence.grouping import cells_of, latest_total
from reportgen.read.evidence.months import months_of
from reportgen.read.glossary import CUMULATIVE, Glossary, every_year
from reportgen.read.tabulation import Tabulation

_EVEN = 0.3  # how far a running total may be from an even share of the last one
_ENOUGH = 60  # births in the last period, under which a steady rise may be chance


def without_running_totals(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    name = next((name for name in (MONTH, QUARTER) if name in table.dimensions), None)
    if name is None or table.value not in FLOWS:
        return table
    coded = table.dimensions[name]
    ends = np.array([max(months_of(label, name), default=0) for label in coded.labels])[coded.codes]
    listed = (ends > 0) & ~np.isnan(table.numbers)
    series = cells_of([table], but=name)
    order = np.flatnonzero(listed)[np.lexsort((ends[listed], series[listed]))]
    numbers, follows = table.numbers[order], np.diff(series[order]) == 0
    steps = np.diff(numbers)
    told = glossary.label(CUMULATIVE, name)
    if told == "no" or not follows.any() or (steps[follows] < 0).any():
        return table
    means = np.bincount(ends[order], numbers)[1:] / np.maximum(np.bincount(ends[order])[1:], 1)
    months = np.flatnonzero(means) + 1
    pace = means[months - 1] / months
    steady = len(months) > 2 and means[-1] >= _ENOUGH and np.abs(pace / pace[-1] - 1).max() < _EVEN
    if not told and not (steady and months[-1] >= 2 * months[0]):
        return table
    own = table.numbers.copy()
    own[order[1:][follows]] = steps[follows]
    found = replace(table, numbers=own)
    yield Decision(
        table.place, Role.TITLE, "", Ground.TOLD if told else Ground.ASSUMED, (CUMULATIVE,)
    )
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
