"""What comes from a census, a survey or a book, and so has a date of its own."""

from dataclasses import replace

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.keys import Key
from reportgen.base.labels import FEMALE, TABLE_OF
from reportgen.calculate.basis import Basis
from reportgen.calculate.inputs.population import women
from reportgen.calculate.tally import Tally, shared_axis, tally, within, years_with
from reportgen.formula.expression import Quantity, lacking


def _children_tally(b: Basis) -> Tally:
    census = within(b, "children_ever_born", by_age=True)
    return tally(census, "children_ever_born", Key("need.children_ever_born"), by_age=True)


def parity_ages(b: Basis) -> Axis:
    """The groups in which children ever born are listed, from 15 to 49 or 54."""
    children = _children_tally(b)
    span = Age(15, 55) if children.lists(Age(50, 55)) else CHILDBEARING
    return shared_axis(span, 5, children) or five_year(CHILDBEARING)


def children_ever_born(b: Basis, ages: Axis) -> Quantity:
    return _children_tally(b).by_age(Key("step.children_ever_born"), ages)


def women_asked(b: Basis, ages: Axis) -> Quantity:
    """The women whom the census that asked about children counted, on its own date."""
    dates = {year.label: year.counted for year in years_with(b, "population", FEMALE, by_age=True)}
    asked = _children_tally(b).basis.periods
    return women(b.during(replace(year, counted=dates.get(year.label)) for year in asked), ages)


def determinant(b: Basis, value: str, decimals: int = 1) -> Quantity:
    """One of the proximate determinants, from a survey within the period."""
    some = any(TABLE_OF[view.value] == "determinants" for view in b.sources.counts.views)
    needed = Key("need.determinant", name=value) if some else Key("need.determinants")
    return tally(within(b, value), value, needed).all_ages(
        Key("step.determinant", case=value), decimals
    )


def own_standard(b: Basis, ages: Axis) -> Quantity | None:
    """The user's standard rates of the nearest year, if there are any."""
    years = years_with(b.nationwide, "standard_rate", by_age=True)
    if not years:
        return None
    nearest = b.nationwide.during(
        min(years, key=lambda year: abs(year.midpoint - period.midpoint)) for period in b.periods
    )
    key, needed = Key("step.standard_rate"), Key("need.standard")
    given = tally(nearest, "standard_rate", needed, by_age=True)
    if not given.common(lambda tables: set(ages) <= set(tables[0].groups)):
        return lacking(key, needed)
    return given.by_age(key, ages, decimals=3)
