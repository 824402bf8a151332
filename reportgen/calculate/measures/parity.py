"""What a census question on children ever born says, and how it checks the register."""

from dataclasses import replace

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Defined, measure
from reportgen.calculate.measures.fertility import over_a_lifetime, rates
from reportgen.calculate.preparation import lacking, women
from reportgen.calculate.tally import Tally, shared_axis, tally, within, years_with
from reportgen.formula.expression import ByAge, Expr, Note, Quantity, at, total

AXIS = five_year(CHILDBEARING)
# Manual X's coefficients a, b and c, for each age group.
COEFFICIENTS = {
    "census": (
        (2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828),
        (-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016),
        (0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002),
    ),
    "registration": (
        (2.147, 2.838, 2.760, 2.949, 3.029, 3.419, 3.535),
        (-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007),
        (0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002),
    ),
}
_PARITY = "Mean children ever born"


def _children(b: Basis) -> Tally:
    return tally(
        within(b, "children_ever_born", by_age=True),
        "children_ever_born",
        "children ever born, by age",
        by_age=True,
    )


@declared
def _parities(b: Basis, axis: Axis) -> Quantity:
    children = _children(b)
    # The women are those whom the census counted, on its own date.
    counted = {
        year.label: year.counted for year in years_with(b, "population", "female", by_age=True)
    }
    census = b.during(
        replace(year, counted=counted.get(year.label)) for year in children.basis.periods
    )
    return Quantity(_PARITY, children.by_age("Children ever born", axis) / women(census, axis), 2)


@measure(
    "mean_parity",
    _PARITY,
    "children per woman",
    2,
    "The children that women of an age group have had so far, on average.",
)
def mean_parity(b: Basis) -> Expr:
    children = _children(b)
    span = Age(15, 55) if children.lists(Age(50, 55)) else CHILDBEARING
    return _parities(b, shared_axis(span, 5, children) or AXIS)


@measure(
    "completed_fertility",
    "Completed fertility",
    "children per woman",
    2,
    "The mean children ever born to women aged 50-54, or else 45-49, whose childbearing is over.",
)
def completed_fertility(b: Basis) -> Expr:
    parities = mean_parity(b)
    if parities.axis and parities.axis[-1].width > 5:
        return lacking("Completed fertility", "children ever born at 45-49 or 50-54")
    return at(parities, -1)


def _period_tfr(b: Basis) -> Expr:
    return over_a_lifetime(b, rates(b, AXIS), "ASFRs") / 1000


@measure(
    "pf_ratio",
    "P/F ratio",
    "",
    2,
    "Brass's ratio of the children that women have had to those that the period's rates imply. If fertility has been steady, a ratio above 1 at 20-34 suggests that births are missed.",
)
def pf_ratio(b: Basis) -> Defined:
    source, f = b.settings.births_from, rates(b, AXIS)
    a, b_, c = (
        b.constant(
            f"Coefficient {name}", values, f"United Nations, Manual X, for {source} data", 4, AXIS
        )
        for name, values in zip("abc", COEFFICIENTS[source], strict=True)
    )

    def implied(i: int) -> Expr:
        neighbour = at(f, i + 1 if i + 1 < len(AXIS) else i - 1)
        return (
            5 * total(f, 0, i)
            + at(a, i) * at(f, i)
            + at(b_, i) * neighbour
            + at(c, i) * 5 * total(f)
        ) / 1000

    words = "(5 × Σ earlier {0} + {1} × {0} + {2} × next {0} + {3} × 5 × Σ {0}) / 1,000"
    equivalent = Quantity(
        "Children that the rates imply (F)", ByAge(AXIS, implied, words, f, a, b_, c), 2
    )
    return Defined(
        _parities(b, AXIS) / equivalent,
        notes=(Note("The P/F method assumes that fertility has been steady.", caveat=True),),
    )


@measure(
    "tfr_pf",
    "TFR corrected by the P/F ratio",
    "children per woman",
    2,
    "The total fertility rate multiplied by the mean P/F ratio at ages 20-34.",
)
def tfr_pf(b: Basis) -> Expr:
    ratio = Quantity("Mean P/F ratio at 20-34", total(pf_ratio(b), 1, 4) / 3, 3)
    return Quantity("TFR before correction", _period_tfr(b), 2) * ratio
