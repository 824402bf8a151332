"""Whether the births were counted, or come from a model."""

import numpy as np

from reportgen.base.arrays import Floats, Mask
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.results import QuantityOf, Results
from reportgen.story.cells import Cell

LEAST_PERIODS = 3
SAME_RATIO = 0.2  # boys per 100 girls, which leaves room for the rounding of the births


def are_modelled(results: Results) -> bool:
    """Fractions in most years' totals show it, and so do any fractions with a fixed sex ratio."""
    views = [view for view in results.counts.of("births") if not view.register]
    tables = [own for view in views for own in view.tabulations if not own.yearly_average]
    if not any(_are_fractions(own.numbers).any() for own in tables):
        return False
    totals, ratios = _figures(results, births), _figures(results, sex_ratio)
    if len(totals) >= LEAST_PERIODS and _are_fractions(totals).mean() > 0.5:
        return True
    return len(ratios) >= LEAST_PERIODS and bool(np.ptp(ratios) < SAME_RATIO)


def _figures(results: Results, step: QuantityOf) -> Floats:
    known = results.known(step).values()
    return np.array([Cell(batch.quantity, unit).number for batch, unit in known])


def _are_fractions(numbers: Floats) -> Mask:
    fractions: Mask = np.abs(numbers - np.round(numbers)) > 1e-6
    return fractions
