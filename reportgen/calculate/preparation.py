"""From counts as recorded to the births and women of a rate. Each step is a column, shown only
where it changes something."""

from reportgen.base.ages import ALL_AGES, OPEN, Age, Axis, five_year
from reportgen.base.labels import FEMALE, SEX, TOTAL, UNKNOWN
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.completeness import completeness
from reportgen.calculate.tally import Tally, shared_axis, tally
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import ByAge, Expr, Lack, Note, Quantity, When, at, total

BIRTHS, WOMEN = "Number of births", "Female population"
_JOINED = Note(
    "Births to mothers outside the age range are counted in the first or last age group."
)
_SPREAD = Note("Births to mothers of unknown age are spread over the known ages in proportion.")
_POOLED = Note(
    "Rates for a period of several years divide its average yearly births by the population at its midpoint."
)


def births_tally(b: Basis, sex: str = TOTAL) -> Tally:
    return tally(b, "births", "births by mother's age", sex, by_age=True)


def women_tally(b: Basis) -> Tally:
    return tally(b, "population", "women by age", FEMALE, by_age=True)


def fertility_axis(b: Basis, *others: Tally) -> Axis:
    """The age groups of the ASFR. Where the tables share none, the usual ones, which they lack."""
    ages = b.settings.ages
    births = births_tally(b) or births_tally(b, FEMALE)
    return shared_axis(ages, b.settings.age_width, births, women_tally(b), *others) or five_year(
        ages
    )


def widths(b: Basis, axis: Axis) -> Quantity:
    return b.constant("Years in the age group", [g.width for g in axis], "The age labels", 0, axis)


def width(b: Basis, axis: Axis) -> Quantity | int:
    """One number where the groups are equally wide, as they usually are."""
    return axis[0].width if len({group.width for group in axis}) == 1 else widths(b, axis)


def midpoints(b: Basis, axis: Axis) -> Quantity:
    return b.constant(
        "Midpoint of the age group", [g.midpoint for g in axis], "The age labels", 1, axis
    )


@declared
def recorded(b: Basis, births: Tally, axis: Axis, label: str = BIRTHS) -> Quantity:
    """Births by age, with those outside the range in the first or last group."""
    inside = births.by_age(label, axis, closing=True)
    first, last = axis[0].start, axis[-1].end
    ends = [
        (0, births.listed_in(f"{label}, mother under {first}", Age(0, first))),
        (len(axis) - 1, births.listed_in(f"{label}, mother {last} or over", Age(last, OPEN))),
    ]
    outside = [(row, count) for row, count in ends if is_ever_above_zero(count)]
    if inside.lacks or not outside:
        return inside

    def joined(i: int) -> Expr:
        return sum((count for row, count in outside if row == i), at(inside, i))

    words = "{0} + births outside the age range"
    return Quantity(
        f"{label}, outer ages added", ByAge(axis, joined, words, inside), notes=(_JOINED,)
    )


def spreading_factor(
    unknown: Quantity, known: Expr, *notes: Note, label: str = "Spreading factor"
) -> Quantity:
    return Quantity(label, When(unknown.equals(0), 1, 1 + unknown / known), 4, notes=notes)


def years_lived(expr: Expr, adjusts: bool = False) -> Quantity:
    label = "Years lived, as recorded births reflect them"
    return Quantity(label, expr, 1, short="Years lived", adjusts=adjusts)


@declared
def spreading(b: Basis, births: Tally, axis: Axis, label: str = BIRTHS) -> Quantity | None:
    """What births of known age are multiplied by, to take in those of unknown age."""
    unknown = births.unknown_age("Births of unknown age")
    if not is_ever_above_zero(unknown):
        return None
    known = total(recorded(b, births, axis, label))
    return spreading_factor(unknown, known, _SPREAD)


def years(b: Basis) -> float:
    return b.same(round(period.years, 6) for period in b.periods)


@declared
def yearly(b: Basis, births: Quantity) -> Quantity:
    """A period's births as a year's, adjusted for completeness if the basis asks for it."""
    if not b.adjusting:
        if years(b) == 1:
            return births
        return Quantity(
            f"{births.label.split(',')[0]}, yearly average", births / years(b), 1, notes=(_POOLED,)
        )
    registered = yearly(b.registered, births)
    return Quantity(births.label.split(",")[0], registered / completeness(b) * 100, 1, adjusts=True)


@declared
def prepared(b: Basis, births: Tally, axis: Axis, label: str = BIRTHS) -> Quantity:
    """The numerator of an age-specific rate."""
    return yearly(b, _spread(b.registered, births, axis, label))


@declared
def _spread(b: Basis, births: Tally, axis: Axis, label: str) -> Quantity:
    count, factor = recorded(b, births, axis, label), spreading(b, births, axis, label)
    return Quantity(f"{label}, unknown ages spread", count * factor, 1) if factor else count


@declared
def exposure(b: Basis, population: Quantity, factor: Quantity | None = None) -> Quantity:
    """What the recorded births are divided by to give the rate, once all steps are taken."""
    expr: Expr = population if years(b) == 1 else population * years(b)
    if factor:
        expr = expr / factor
    if b.adjusting:
        expr = expr * completeness(b) / 100
    return population if expr is population else years_lived(expr, b.adjusting)


def women(b: Basis, ages: Axis) -> Quantity:
    return _women(b.registered, ages, None)


def women_aged(b: Basis, span: Age) -> Quantity:
    return _women(b.registered, None, span)


@declared
def _women(b: Basis, axis: Axis | None, span: Age | None) -> Quantity:
    counts = women_tally(b)
    label = f"Women aged {span}" if span else WOMEN

    def count(of: Tally, name: str) -> Quantity:
        return of.by_age(name, axis) if axis else of.aged(name, span or ALL_AGES)

    found = count(counts, label)
    if found.lacks:
        return found
    unsexed = count(counts.only(sex=UNKNOWN), "Population of unknown sex")
    if is_ever_above_zero(unsexed) and tally(
        b, "population", "", FEMALE, by_age=True, share_of=SEX
    ):
        everyone = count(counts.only(sex=TOTAL), "Population of both sexes")
        note = Note(
            "People of unknown sex are spread over women and men in proportion, within each age group."
        )
        found = Quantity(
            f"{label}, unknown sex spread",
            When(unsexed.equals(0), found, found * everyone / (everyone - unsexed)),
            1,
            notes=(note,),
        )
    factor = people_spreading(b, counts, "Women")
    return Quantity(f"{label}, unknown ages spread", found * factor, 1) if factor else found


@declared
def people_spreading(b: Basis, people: Tally, who: str) -> Quantity | None:
    """As `spreading`, for a population. It needs all ages, since the unknown may be of any."""
    unknown = people.unknown_age(f"{who} of unknown age")
    if not is_ever_above_zero(unknown) or not people.lists(Age(0, 15)):
        return None
    if not people.fact(lambda sources: all("age" in s.view.sums[s.year] for s in sources)):
        return None
    note = Note(f"{who} of unknown age are spread over all known ages in proportion.")
    known = people.listed_in(f"{who} of known age", ALL_AGES)
    return spreading_factor(unknown, known, note, label=f"Spreading factor for {who.lower()}")


def lacking(label: str, what: str) -> Quantity:
    return Quantity(label, Lack(what))
