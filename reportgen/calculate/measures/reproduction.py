"""Whether a generation of women replaces itself, and what that means for growth."""

from typing import NamedTuple

from reportgen.base.ages import CHILDBEARING, Age, Axis, five_year
from reportgen.base.labels import FEMALE
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import Defined, WeightedSum, measure
from reportgen.calculate.life_table import life_expectancy, survival
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.fertility import asfr, over_a_lifetime, tfr
from reportgen.calculate.preparation import (
    births_tally,
    exposure,
    fertility_axis,
    lacking,
    midpoints,
    prepared,
    recorded,
    spreading,
    width,
    women,
)
from reportgen.calculate.shares import (
    GIRLS,
    part_of_births,
    part_tally,
    recorded_part,
    share,
    times_share,
)
from reportgen.calculate.tally import tally
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import ByAge, Expr, Note, Quantity, When, at, exp, ln, total

CHANCE_SEX_RATIO_BELOW = 5000  # births
STANDARD_SEX_RATIO = 105
LOTKA_STEPS = 12
_ESTIMATED = "Female births, estimated"


class Daughters(NamedTuple):
    births: Quantity  # a year's, prepared
    observed: Quantity  # what chance acts on


@declared
def daughters(b: Basis, axis: Axis) -> Daughters:
    everyone, plain = births_tally(b), b.registered
    girls, by_age = births_tally(b, FEMALE), part_tally(b, GIRLS)
    cuts = {group.start for group in axis[1:]}
    span = Age(axis[0].start, axis[-1].end)
    if b.settings.sex_ratio and everyone:
        ratio = b.constant(
            "Assumed sex ratio at birth", [b.settings.sex_ratio], "The setting sex-ratio", 1
        )
        note = Note(f"A sex ratio at birth of {b.settings.sex_ratio:g} is assumed.", caveat=True)
        assumed = Quantity(
            _ESTIMATED, prepared(b, everyone, axis) * 100 / (100 + ratio), 1, notes=(note,)
        )
        return Daughters(assumed, recorded(plain, everyone, axis))
    if everyone and by_age and cuts <= by_age.cuts(span):
        return Daughters(part_of_births(b, GIRLS, axis), recorded_part(b, GIRLS, axis))
    if girls and cuts <= girls.cuts(span):
        return Daughters(
            prepared(b, girls, axis, GIRLS.label), recorded(plain, girls, axis, GIRLS.label)
        )
    overall = share(b if part_tally(b, GIRLS, by_age=False) else b.nationwide, GIRLS, None)
    if overall.lacks:
        overall = lacking(overall.label, "births by sex (or the setting sex-ratio)")
    estimated = times_share(prepared(b, everyone, axis), overall, _ESTIMATED)
    estimated.notes = (Note("The girls' share of all births is taken to hold at every age."),)
    return Daughters(
        estimated, times_share(recorded(plain, everyone, axis), overall, "Girls observed")
    )


@declared
def daughters_per_woman(b: Basis, axis: Axis) -> Quantity:
    return Quantity("Daughters per woman", daughters(b, axis).births / women(b, axis), 5)


@declared
def surviving_daughters(b: Basis, axis: Axis) -> Quantity:
    """The net maternity function."""
    return Quantity(
        "Daughters, allowing for deaths", daughters_per_woman(b, axis) * survival(b, axis), 4
    )


def _chance(b: Basis, axis: Axis, terms: Expr) -> WeightedSum:
    factor = spreading(b.registered, births_tally(b) or births_tally(b, FEMALE), axis)
    return WeightedSum(daughters(b, axis).observed, terms, exposure(b, women(b, axis), factor))


@measure(
    "grr",
    "Gross reproduction rate",
    "daughters per woman",
    2,
    "The daughters that a woman would have at the period's rates, if she lived through her childbearing years.",
    "GRR",
    adjustable=True,
)
def grr(b: Basis) -> Defined:
    axis = fertility_axis(b)
    m = daughters_per_woman(b, axis)
    return Defined(
        over_a_lifetime(b, m, "daughters per woman"), _chance(b, axis, m * width(b, axis))
    )


@measure(
    "nrr",
    "Net reproduction rate",
    "daughters per woman",
    2,
    "The daughters that a newborn girl can expect to have, at the period's rates of fertility and mortality. At 1, each generation of women just replaces itself.",
    "NRR",
    adjustable=True,
)
def nrr(b: Basis) -> Defined:
    axis = fertility_axis(b)
    return Defined(
        total(surviving_daughters(b, axis)), _chance(b, axis, surviving_daughters(b, axis))
    )


def _mean_age(b: Basis, axis: Axis, net: Quantity) -> Expr:
    return (
        total(Quantity("Daughters × age", surviving_daughters(b, axis) * midpoints(b, axis), 3))
        / net
    )


@measure(
    "generation_length",
    "Mean length of generation",
    "years",
    1,
    "The mean age of mothers at the birth of their daughters, allowing for deaths.",
    "T",
)
def generation_length(b: Basis) -> Expr:
    return _mean_age(b, fertility_axis(b), nrr(b))


@measure(
    "replacement_tfr",
    "Replacement level of the TFR",
    "children per woman",
    2,
    "The total fertility rate at which the net reproduction rate would be 1. It is near 2.1 only where mortality is low.",
)
def replacement_tfr(b: Basis) -> Defined:
    observed = tfr(b) / nrr(b)
    if b.settings.sex_ratio or observed.lacks:
        return Defined(observed)
    ratio = b.constant("Standard sex ratio at birth", [STANDARD_SEX_RATIO], "Convention", 0)
    children = Quantity(
        "Children, allowing for deaths", asfr(b) / 1000 * survival(b, fertility_axis(b)), 4
    )
    standard = Quantity("NRR at the standard sex ratio", total(children) * 100 / (100 + ratio), 3)
    text = f"With fewer than {CHANCE_SEX_RATIO_BELOW:,} births the girls' share is mostly chance, so the replacement level takes a sex ratio of {STANDARD_SEX_RATIO}."
    note = Note(text, True, evaluate(births(b)).numbers[:, 0] < CHANCE_SEX_RATIO_BELOW)
    return Defined(
        When(births(b) < CHANCE_SEX_RATIO_BELOW, tfr(b) / standard, observed), notes=(note,)
    )


def _best(b: Basis) -> tuple[Basis, tuple[Note, ...]]:
    """Adjusted births where there are any: an incomplete register must not read as decline."""
    if not completeness(b).lacks:
        return b.adjusted, (
            Note(
                "The intrinsic rate and momentum use births adjusted for completeness.", caveat=True
            ),
        )
    if b.sources.counts.of("completeness") or b.sources.counts.of("expected_births"):
        return b, (
            Note(
                "The intrinsic rate and momentum use births as registered, since their completeness is not given here.",
                caveat=True,
            ),
        )
    return b, ()


@declared
def lotka(b: Basis) -> tuple[Quantity, Quantity]:
    """The root of Lotka's equation, and the sum that it gives, which should be 1."""
    b = _best(b)[0]
    axis, length = fertility_axis(b), generation_length(b.registered)
    net, x = surviving_daughters(b, axis), midpoints(b, axis)
    r = Quantity("r0", ln(nrr(b)) / length, 8)
    for step in range(1, LOTKA_STEPS + 1):
        summed = Quantity(f"Sum {step}", total(exp(0 - r * x) * net), 8)
        r = Quantity(f"r{step}", r + (summed - 1) / length, 8)
    return r, Quantity("Lotka's sum at the root", total(exp(0 - r * x) * net), 8)


@measure(
    "intrinsic_rate",
    "Intrinsic rate of natural increase",
    "per 1,000 a year",
    1,
    "Lotka's r: the rate at which the population would in the end grow or shrink if the period's fertility and mortality lasted, with no migration.",
)
def intrinsic_rate(b: Basis) -> Defined:
    return Defined(lotka(b)[0] * 1000, notes=_best(b)[1])


@measure(
    "momentum",
    "Population momentum",
    "times the present population",
    2,
    "The size at which the population would level off, as a multiple of its present size, if fertility moved at once to replacement, with no migration (Preston and Guillot).",
)
def momentum(b: Basis) -> Defined:
    b, notes = _best(b)
    fertile, young = five_year(CHILDBEARING), five_year(Age(0, CHILDBEARING.end))
    net, usual = surviving_daughters(b, fertile), fertile == fertility_axis(b)
    summed = nrr(b) if usual else Quantity("NRR in five-year groups", total(net), 2)
    length = (
        generation_length(b.registered)
        if usual
        else Quantity("Generation length in five-year groups", _mean_age(b, fertile, summed), 1)
    )
    first = len(young) - len(fertile)
    at_replacement = Quantity(
        "Daughters at replacement",
        ByAge(
            young,
            lambda i: at(net, i - first) / summed if i >= first else 0,
            "{0} / {1}",
            net,
            summed,
        ),
        4,
    )

    def still_to_come(i: int) -> Expr:
        return 5 * (at(at_replacement, i) / 2 + total(at_replacement, i + 1)) / length

    weight = Quantity(
        "Weight",
        ByAge(
            young,
            still_to_come,
            "5 × ({0} / 2 + Σ {0} at older ages) / {1}",
            at_replacement,
            length,
        ),
        4,
    )
    females = tally(b, "population", "the female population of all ages", FEMALE).total(
        "Females of all ages"
    )
    actual = Quantity("Share of females", women(b, young) / females, 4)
    stationary = Quantity(
        "Share in the stationary population", survival(b, young) / life_expectancy(b), 4
    )
    return Defined(
        total(Quantity("Part of the momentum", weight * actual / stationary, 4)), notes=notes
    )
