"""What a census question on children ever born says, and how it checks the register."""

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.surveys import children_ever_born, parity_ages, women_asked
from reportgen.calculate.measures.lifetime import over_a_lifetime
from reportgen.calculate.measures.references import MANUAL_X, PRESTON
from reportgen.calculate.measures.workshop import asfr
from reportgen.formula.expression import Expr, Lack, Note, Quantity, at, row_by_row, total, total_at

AGES = five_year(CHILDBEARING)
# Manual X's coefficients for each age group, by where the births come from.
COEFFICIENTS = {
    "census": {
        "a": (2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828),
        "b": (-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016),
        "c": (0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002),
    },
    "registration": {
        "a": (2.147, 2.838, 2.760, 2.949, 3.029, 3.419, 3.535),
        "b": (-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007),
        "c": (0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002),
    },
}


@measure(
    "Mean children ever born",
    unit="children per woman",
    decimals=2,
    definition="The children that women of an age group have had so far, on average.",
    reference=f"{MANUAL_X}, chapter II",
    by_age=parity_ages,
)
def mean_parity(b: Basis, ages: Axis) -> Expr:
    return children_ever_born(b, ages) / women_asked(b, ages)


@measure(
    "Completed fertility",
    unit="children per woman",
    decimals=2,
    definition="The mean children ever born to women aged 50-54, or else 45-49, whose childbearing is over.",
    reference=PRESTON,
)
def completed_fertility(b: Basis) -> Expr:
    if parity_ages(b)[-1].width > 5:
        return Lack(Key("need.last_parity"))
    return at(mean_parity(b), -1)


@measure(
    "P/F ratio",
    decimals=2,
    definition="Brass's ratio of the children that women have had to those that the period's rates imply. If fertility has been steady, a ratio above 1 at 20-34 suggests that births are missed.",
    reference=f"{MANUAL_X}, chapter II",
    notes=lambda _: (Note(Key("note.steady_fertility"), caveat=True),),
)
def pf_ratio(b: Basis) -> Expr:
    return mean_parity(b, AGES) / _implied_parity(b)


def _implied_parity(b: Basis) -> Quantity:
    """F: the children that women would have had by each age, at the period's rates."""
    f, source = asfr(b, AGES), Key("source.manual_x", case=b.settings.births_from)
    k = {
        letter: b.constant(Key("step.coefficient", letter=letter), values, source, 4, AGES)
        for letter, values in COEFFICIENTS[b.settings.births_from].items()
    }

    def implied(i: int) -> Expr:
        neighbour = at(f, i + 1 if i + 1 < len(AGES) else i - 1)
        return (
            5 * total(f, 0, i)
            + at(k["a"], i) * at(f, i)
            + at(k["b"], i) * neighbour
            + at(k["c"], i) * 5 * total(f)
        ) / 1000

    rows = row_by_row(AGES, implied, Key("formula.implied_parity", f=f, **k))
    return Quantity(Key("step.implied_parity"), rows, 2)


@measure(
    "TFR corrected by the P/F ratio",
    unit="children per woman",
    decimals=2,
    definition="The total fertility rate multiplied by the mean P/F ratio at ages 20-34.",
    reference=f"{MANUAL_X}, chapter II",
)
def tfr_pf(b: Basis) -> Expr:
    uncorrected = Quantity(Key("step.uncorrected_tfr"), over_a_lifetime(b, asfr(b, AGES)) / 1000, 2)
    return uncorrected * Quantity(
        Key("step.mean_pf_ratio"), total_at(pf_ratio(b), Age(20, 35)) / 3, 3
    )
