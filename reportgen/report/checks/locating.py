"""Finds the figure that a finding is about, and the cells that it came from."""

from collections.abc import Iterator

import numpy as np

from reportgen.base.arrays import Mask
from reportgen.base.labels import counted, listed
from reportgen.calculate.declaration import Measure
from reportgen.calculate.results import Batch, Results
from reportgen.formula.expression import Lookup, Quantity


def given(results: Results, measure: Measure, everywhere: bool = False) -> Iterator[Batch]:
    for breakdown in ["", *results.counts.breakdowns("population")] if everywhere else [""]:
        yield from results.given(measure, breakdown)


def place_of(quantity: Quantity, unit: int = 0, age: int = 0) -> str:
    """The cells, or else the tables, that a figure was read from."""
    places: dict[object, None] = {}
    for step in quantity.steps:
        if isinstance(step.expr, Lookup):
            period, category = divmod(unit, len(step.expr.units.categories))
            for series, year, _, groups in step.expr.terms[period]:
                columns = groups[age] if step.axis and step.axis == quantity.axis else None
                row = series.row(step.expr.units.categories[category])
                places[
                    series.view.cell(series.position(year, row, columns[0]))
                    if columns
                    else series.view.place
                ] = None
    return listed(places, 3)


def latest(batch: Batch, mask: Mask) -> tuple[int, int, str]:
    """The latest figure where the mask holds, and words for which it is."""
    unit, age = np.argwhere(mask)[-1].tolist()
    period, category = batch.basis.scope.unit(unit)
    ages = str(batch.quantity.axis[age]) if batch.quantity.axis else ""
    others = f" (and {counted(mask.sum() - 1, 'other')})" * int(mask.sum() > 1)
    return (
        unit,
        age,
        (", ".join(filter(None, [period.label, str(category), ages])) or "the period") + others,
    )
