"""Every measure, declared once: its words, its reference and its formula."""

from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures import (
    growth,
    marriage,
    maturity,
    parity,
    princeton,
    proximate,
    rates,
    workshop,
)

_MODULES = (workshop, rates, growth, marriage, princeton, proximate, parity, maturity)
# The rows of `reportgen measures` open in this order. The rest follow as they are declared.
_FIRST = (
    *(rates.births, workshop.sex_ratio, workshop.cbr, rates.gfr, rates.cwr, rates.saabr),
    *(workshop.asfr, workshop.tfr, rates.mean_age, rates.adolescent_rate),
)
_DECLARED = [
    found
    for module in _MODULES
    for found in vars(module).values()
    if isinstance(found, Measure) and found.formula.__module__ == module.__name__
]

MEASURES = {
    variant.name: variant
    for declared in (*_FIRST, *_DECLARED)
    for variant in (declared, declared.adjusted)
    if variant
}
