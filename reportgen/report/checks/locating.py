"""Finds the figure that a finding is about, and the cells that it came from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.labels import Label
from reportgen.base.places import Place
from reportgen.calculate.declaration import Measure
from reportgen.calculate.results import Batch, Results
from reportgen.formula.expression import Lookup, Quantity


def given(results: Results, measure: Measure, everywhere: bool = False) -> Iterator[Batch]:
    for breakdown in ["", *results.counts.breakdowns("population")] if everywhere else [""]:
        yield from results.given(measure, breakdown)


def place_of(quantity: Quantity, unit: int = 0, age: int = 0) -> list[Place]:
    """The cells, or else the tables, that a figure was read from."""
    places: list[Place] = []
    for step in quantity.steps:
        if isinstance(step.expr, Lookup) and step.scope is quantity.scope:
            period, category = divmod(unit, len(step.expr.units.categories))
            for part, year, _, groups in step.expr.terms[period]:
                columns = groups[age] if step.axis and step.axis == quantity.axis else None
                if columns == ():
                    continue
                row = part.row(step.expr.units.categories[category])
                view = part.view
                places += (
                    view.cells(part.position(year, row, columns[0])) if columns else view.places
                )
    return places


class Which(NamedTuple):
    """The figure that a finding names, and how many others it holds for."""

    labels: tuple[Label, ...]
    others: int


def latest(batch: Batch, mask: Mask) -> tuple[int, int, Which]:
    """The unit and the age of the latest figure where the mask holds."""
    unit, age = np.argwhere(mask)[-1].tolist()
    period, category = batch.basis.scope.unit(unit)
    ages = batch.quantity.axis[age] if batch.quantity.axis else ""
    labels = tuple(label for label in (period.label, category, ages) if label)
    return unit, age, Which(labels, int(mask.sum()) - 1)
