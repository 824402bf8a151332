"""Births, and the sex ratio at birth."""

from reportgen.base.ages import ALL_AGES, between
from reportgen.base.labels import FEMALE, MALE
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import Defined, Measure, Rate, Ratio, measure
from reportgen.calculate.preparation import BIRTHS, births_tally, lacking, years
from reportgen.calculate.shares import GIRLS, part_tally
from reportgen.calculate.tally import tally
from reportgen.formula.expression import Expr, Quantity

USUAL_SEX_RATIO = (103, 106)


@measure("births", BIRTHS, "", 0, "Live births in the period, as registered.", adjustable=True)
def births(b: Basis) -> Expr:
    years(b)  # periods of different lengths are not compared, so they are kept apart
    registered = tally(b, "births", "births").total(BIRTHS)
    if b.adjusting:
        return Quantity(BIRTHS, registered / completeness(b) * 100, adjusts=True)
    return registered


def _yearly_births(b: Basis) -> Defined:
    length = b.constant("Years in the period", [years(b)], "The period's label", 0)
    observed, covered = births(b.registered), length
    if b.adjusting:
        covered = Quantity(
            "Years, times completeness", length * completeness(b) / 100, 3, adjusts=True
        )
    return Defined(observed / covered, Rate(observed, covered, 1))


# Not rows of `measures`: they let a change in births, registered or adjusted, be tested as a rate's.
yearly_births = {
    adjusting: Measure("births", "Births a year", "", "", 0, "", _yearly_births, adjusting)
    for adjusting in (False, True)
}


@declared
def births_by_age(b: Basis, width: int = 0) -> Quantity:
    """In the table's own groups, merged to the narrowest width that is asked for."""
    given = births_tally(b)
    if not given:
        return lacking(BIRTHS, given.what)
    first, last = b.same(
        (min(s.groups[0].start for s, _ in p.parts), max(s.groups[-1].end for s, _ in p.parts))
        for p in given.plans
    )
    youngest, oldest = min(b.settings.ages.start, 15), max(b.settings.ages.end, 50)
    inner = {
        cut
        for cut in given.cuts(ALL_AGES, width or b.settings.age_width)
        if max(first, youngest - 1) < cut < min(last, oldest + 1)
    }
    ends = {0 if first < youngest else first, ALL_AGES.end if last > oldest else last}
    axis = between(inner | ends)
    return given.in_groups(BIRTHS, axis)


@measure(
    "sex_ratio",
    "Sex ratio at birth",
    "boys per 100 girls",
    1,
    "Boys born for every 100 girls, among births of known sex.",
)
def sex_ratio(b: Basis) -> Defined:
    by_sex = part_tally(b, GIRLS, by_age=False)
    boys, girls = by_sex.only(sex=MALE).total("Boys"), by_sex.only(sex=FEMALE).total("Girls")
    return Defined(boys / girls * 100, Ratio(boys, girls))
