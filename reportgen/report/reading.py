"""What was read from where, and on what ground, so that a person can confirm it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.base.labels import ADDITIVE, TOTAL, Label
from reportgen.base.places import Place, Range
from reportgen.read.decisions import Decision, Role
from reportgen.tabulate.counts import Counts
from reportgen.tabulate.view import View


@dataclass(frozen=True)
class Counted:
    """What some tables came to together."""

    value: str
    places: Sequence[Place]
    labels: dict[str, list[Label]]
    year: str  # the latest
    total: float | None  # in that year
    whole: bool  # or else the total is only of what is listed
    by_year: dict[str, float]  # the totals that are whole


@dataclass(frozen=True)
class TableReading:
    place: Place
    decisions: Sequence[Decision]
    counted: Sequence[Counted]
    stopped: bool  # by an error or a question

    @property
    def is_a_register(self) -> bool:
        return any(own.role == Role.COLUMN for own in self.decisions)

    @property
    def values(self) -> list[str]:
        """What it counts."""
        taken = (own.meaning for own in self.decisions if own.role == Role.FIGURES)
        values = [own.value for own in self.counted] or ([] if self.status == "left out" else taken)
        return [*dict.fromkeys(values)]

    @property
    def status(self) -> str:
        used = self.counted or self.is_a_register
        return "stopped" if self.stopped else "used" if used else "left out"


def readings(
    tables: Sequence[Place], decisions: Sequence[Decision], counts: Counts, faults: Sequence[Place]
) -> list[TableReading]:
    """One for each table, in the order of the files. `faults` are the places of the errors."""
    own: dict[Place, list[Decision]] = {place: [] for place in tables}
    by_sheet: dict[Place, list[Place]] = {}
    for place in tables:
        by_sheet.setdefault(place.whole_sheet, []).append(place)
    for decision in decisions:
        own.setdefault(
            _table_of(decision, by_sheet.get(decision.place.whole_sheet, [])), []
        ).append(decision)
    counted = [_counted(view) for view in counts.views if not view.register]
    if tallies := [_counted(view) for view in counts.views if view.register]:
        labels = {name: own for tally in tallies for name, own in tally.labels.items()}
        counted.insert(0, replace(tallies[0], labels=labels))
    return [
        TableReading(
            place,
            found,
            [
                each
                for each in counted
                if any(map(place.touches, each.places)) and (place.cells or place in each.places)
            ],
            any(
                place.touches(fault)
                and bool(place.cells or not fault.cells or len(by_sheet.get(place, ())) == 1)
                for fault in faults
            ),
        )
        for place, found in own.items()
        if found or place.cells or any(place in each.places for each in counted)
    ]


def _table_of(decision: Decision, tables: Sequence[Place]) -> Place:
    """The table that a decision's cells lie in, or that they are the title of."""
    place = decision.place
    inside = [table for table in tables if table.cells and place.cells and table.touches(place)]
    if not inside and decision.role == Role.TITLE and (cells := Range.parse(place.cells)):
        inside = [
            t
            for t in tables
            if (own := Range.parse(t.cells)) and own.top >= cells.top and own.right >= cells.left
        ]
    return inside[0] if inside else place.whole_sheet


def _counted(view: View) -> Counted:
    whole = float(view.numbers[-1].flat[-1])
    total = (
        None if view.value not in ADDITIVE else view.listed_sum(-1) if np.isnan(whole) else whole
    )
    labels = {name: _labels(view, name) for name in view.dimensions}
    by_year = {
        year.label: own
        for year, numbers in zip(view.years, view.numbers, strict=True)
        if view.value in ADDITIVE and not np.isnan(own := float(numbers.flat[-1]))
    }
    year = view.years[-1].label
    return Counted(view.value, view.places, labels, year, total, not np.isnan(whole), by_year)


def _labels(view: View, name: str) -> list[Label]:
    given = (
        np.moveaxis(view.states, view.axis(name), 0)
        .reshape(len(view.positions(name)), -1)
        .any(axis=1)
    )
    listed = {view.labels[name][i] for i in view.positions(name)[given].tolist()}
    return [
        own
        for own in view.parts[-1].get(name) or view.labels[name]
        if own != TOTAL and own in listed
    ]
