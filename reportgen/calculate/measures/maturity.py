"""Births that are small or early."""

from reportgen.base.bands import FULL_TERM, LOW_WEIGHT
from reportgen.base.labels import GESTATION, WEIGHT
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.maturity import births_under
from reportgen.calculate.measures.references import ICD
from reportgen.formula.expression import Expr


@measure(
    "Low birth weight",
    unit="per cent of births",
    decimals=1,
    definition="Live births under 2,500 grams, as a percentage of those with a stated weight.",
    reference=ICD,
)
def low_birth_weight(b: Basis) -> Expr:
    light, weighed = births_under(b, WEIGHT, LOW_WEIGHT)
    return light / weighed * 100


@measure(
    "Preterm birth",
    unit="per cent of births",
    decimals=1,
    definition="Live births before 37 completed weeks, as a percentage of those with a stated gestation.",
    reference=ICD,
)
def preterm(b: Basis) -> Expr:
    early, dated = births_under(b, GESTATION, FULL_TERM)
    return early / dated * 100
