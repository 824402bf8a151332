"""The six measures of the ESCAP and Pacific Community workshop."""

from reportgen.base.ages import Axis
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, MALE
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.declaration import measure
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import yearly_births, yearly_births_by_age
from reportgen.calculate.inputs.completeness import completeness, is_by_sex
from reportgen.calculate.inputs.population import population, women
from reportgen.calculate.inputs.sexes import boys, female_births, girls
from reportgen.calculate.inputs.survival import years_lived_per_girl
from reportgen.calculate.measures.lifetime import over_a_lifetime
from reportgen.calculate.measures.references import WORKSHOP
from reportgen.formula.expression import Expr, Lack, Quantity, Role, total


@measure(
    "Crude birth rate",
    abbreviation="CBR",
    unit="per 1,000 population",
    decimals=1,
    definition="Births in a year for every 1,000 people of any age and sex.",
    reference=WORKSHOP,
    adjustable=True,
)
def cbr(b: Basis) -> Expr:
    return yearly_births(b) / population(b) * 1000


@measure(
    "Sex ratio at birth",
    unit="boys per 100 girls",
    decimals=1,
    definition="Boys born for every 100 girls, among births of known sex.",
    reference=WORKSHOP,
    adjustable=True,
)
def sex_ratio(b: Basis) -> Expr:
    if not b.adjusting:
        return boys(b) / girls(b) * 100
    if not is_by_sex(b):
        return Lack(Key("need.completeness_by_sex"))
    adjusted = sex_ratio(b.registered) * completeness(b, FEMALE) / completeness(b, MALE)
    return Quantity(sex_ratio.key, adjusted, sex_ratio.decimals, Role.MEASURE, adjusts=True)


@measure(
    "Fertility rate",
    abbreviation="ASFR",
    plural="ASFRs",
    unit="per 1,000 women",
    decimals=1,
    definition="The age-specific fertility rate: births in a year to women of an age group, for every 1,000 women of that age.",
    reference=WORKSHOP,
    by_age=fertility_ages,
    adjustable=True,
)
def asfr(b: Basis, ages: Axis) -> Expr:
    return yearly_births_by_age(b, ages) / women(b, ages) * 1000


@measure(
    "Total fertility rate",
    abbreviation="TFR",
    unit="children per woman",
    decimals=2,
    definition="The children that a woman would have if, at each age, she gave birth at the period's rate for that age.",
    reference=WORKSHOP,
    adjustable=True,
)
def tfr(b: Basis) -> Expr:
    return over_a_lifetime(b, asfr(b)) / 1000


@measure(
    "Gross reproduction rate",
    abbreviation="GRR",
    unit="daughters per woman",
    decimals=2,
    definition="The daughters that a woman would have at the period's rates, if she lived through her childbearing years.",
    reference=WORKSHOP,
    adjustable=True,
)
def grr(b: Basis) -> Expr:
    return over_a_lifetime(b, daughters_per_woman(b, fertility_ages(b)))


@measure(
    "Net reproduction rate",
    abbreviation="NRR",
    unit="daughters per woman",
    decimals=2,
    definition="The daughters that a newborn girl can expect to have, at the period's rates of fertility and mortality. At 1, each generation of women just replaces itself.",
    reference=WORKSHOP,
    adjustable=True,
)
def nrr(b: Basis) -> Expr:
    return total(surviving_daughters(b, fertility_ages(b)))


@shared
def daughters_per_woman(b: Basis, ages: Axis) -> Quantity:
    rate = female_births(b, ages).yearly / women(b, ages)
    return Quantity(Key("step.daughters_per_woman"), rate, 5)


@shared
def surviving_daughters(b: Basis, ages: Axis) -> Quantity:
    """The net maternity function."""
    net = daughters_per_woman(b, ages) * years_lived_per_girl(b, ages)
    return Quantity(Key("step.surviving_daughters"), net, 4)
