"""Checks that the rates are plausible: their level, their age pattern and their changes."""

from itertools import pairwise

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.arrays import Floats
from reportgen.base.findings import Findings, warning
from reportgen.base.labels import REGION
from reportgen.base.language import rounded
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs import sexes
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.marriage import asmfr, gmfr, tmfr
from reportgen.calculate.measures.parity import completed_fertility
from reportgen.calculate.measures.rates import births, gfr
from reportgen.calculate.measures.workshop import asfr, cbr, sex_ratio, tfr
from reportgen.calculate.results import Batch, Results
from reportgen.calculate.variation import Rate, variation
from reportgen.formula.evaluate import evaluate
from reportgen.report.checks.locating import given, latest, place_of

NATURAL_SEX_RATIO = (103, 107)
Z_999 = 3.290527
PLAUSIBLE = {
    tfr: (0.4, 10),
    gfr: (8, 320),
    cbr: (2, 70),
    gmfr: (8, 600),
    tmfr: (0.5, 20),
    completed_fertility: (0.4, 12),
}
MOST_AT_AN_AGE = 700  # births per 1,000 women, or married women, of any age group
ENOUGH_BIRTHS = 10  # under which one of all women's rates may be that high by chance
FAR_APART = 4  # times, between two regions' general fertility rates
PEAK_AGES = Age(15, 40)
LATE_SHARE_OF_PEAK = 0.2  # at 45 and over
DIP = 0.8  # of both neighbours
JUMP = 0.15  # in a year, for the whole; twice this for a category
BEYOND_CHANCE = 4  # standard errors


def _sex_ratio(results: Results, findings: Findings) -> None:
    for batch in given(results, sex_ratio):
        boys, girls = (evaluate(count(batch.basis)).numbers for count in (sexes.boys, sexes.girls))
        n = (boys + girls).clip(1e-9)
        low, high = (ratio / (100 + ratio) for ratio in NATURAL_SEX_RATIO)
        # Wilson's interval excludes a share exactly where this test rejects it.
        odd = (boys - n * high > Z_999 * np.sqrt(n * high * (1 - high))) | (
            n * low - boys > Z_999 * np.sqrt(n * low * (1 - low))
        )
        if odd.any():
            unit, _, which = latest(batch, odd)
            counts = {"boys": float(boys[unit, 0]), "girls": float(girls[unit, 0])}
            place = place_of(batch.quantity, unit)
            findings.add(
                warning("sex-ratio", place, which=which, natural=NATURAL_SEX_RATIO, **counts)
            )


def _levels(results: Results, findings: Findings) -> None:
    for measure, (least, most) in PLAUSIBLE.items():
        for batch in given(results, measure, everywhere=True):
            values = evaluate(batch.quantity).numbers
            if not ((values < least) | (values > most)).any():
                continue
            limits = interval(batch.basis, measure)
            lower, upper = (
                (evaluate(limit).numbers for limit in limits[:2]) if limits else (values, values)
            )
            if (odd := (upper < least) | (lower > most)).any():
                unit, _, which = latest(batch, odd)
                findings.add(
                    warning(
                        "implausible-rate",
                        place_of(batch.quantity, unit),
                        measure=f"{measure.key:name,lower}",
                        which=which,
                        figure=float(values[unit, 0]),
                        unit=f"{measure.key:unit}",
                        plausible=(least, most),
                    )
                )
                return


def _marital_rates(results: Results, findings: Findings) -> None:
    for batch in given(results, asmfr):
        rates = evaluate(batch.quantity).numbers
        if (odd := rates > MOST_AT_AN_AGE).any():
            unit, age, which = latest(batch, odd)
            said = {"which": which, "rate": float(rates[unit, age]), "most": MOST_AT_AN_AGE}
            findings.add(warning("marital-rate", place_of(batch.quantity, unit, age), **said))


def _no_women(results: Results, findings: Findings) -> None:
    for measure in (asfr, gfr, asmfr):
        for batch in given(results, measure, everywhere=True):
            if not isinstance(rate := variation(batch.basis, measure), Rate):
                continue
            born, women = evaluate(rate.observed).numbers, evaluate(rate.exposure).numbers
            if (odd := (born > 0) & (women == 0)).any():
                unit, age, which = latest(batch, odd)
                findings.add(warning("no-women", place_of(batch.quantity, unit, age), which=which))


def _too_few_women(results: Results, findings: Findings) -> None:
    """A digit that is dropped from one group's women can leave the TFR within its range."""
    for batch in given(results, asfr):
        if not isinstance(rate := variation(batch.basis, asfr), Rate):
            continue
        born, rates = evaluate(rate.observed).numbers, evaluate(batch.quantity).numbers
        if (odd := (rates > MOST_AT_AN_AGE) & (born >= ENOUGH_BIRTHS)).any():
            unit, age, which = latest(batch, odd)
            said = {"which": which, "rate": float(rates[unit, age])}
            findings.add(warning("too-few-women", place_of(batch.quantity, unit, age), **said))


def _regions_apart(results: Results, findings: Findings) -> None:
    """As they are when two codes are given each other's names."""
    if not (regions := tuple(results.categories(REGION))):
        return
    b = results.basis([results.reported], REGION, regions)
    if gfr(b).lacks or not (limits := interval(b, gfr)):
        return
    lower, upper = (evaluate(limit).numbers[:, 0] for limit in limits[:2])
    high, low = np.nan_to_num(lower).argmax(), np.nan_to_num(upper, nan=np.inf).argmin()
    if lower[high] > FAR_APART * upper[low]:
        rates = evaluate(gfr(b)).numbers[[high, low], 0].tolist()
        said = {"regions": (regions[high], regions[low]), "rates": rates}
        findings.add(warning("regions-apart", place_of(gfr(b), int(high)), **said))


def _age_curve(results: Results, findings: Findings) -> None:
    for batch in given(results, asfr):
        axis, limits = batch.quantity.axis or (), interval(batch.basis, asfr)
        if not limits or len(axis) < 3:
            continue
        lower, upper = evaluate(limits.lower).numbers, evaluate(limits.upper).numbers
        # In a curve with one peak, no rate lies clearly below both an earlier and a later one.
        earlier, later = (
            np.fmax.accumulate(lower, axis=1),
            np.fmax.accumulate(lower[:, ::-1], axis=1)[:, ::-1],
        )
        odd = upper < DIP * np.minimum(earlier, later)
        usual = np.array([bool(PEAK_AGES.overlap(age)) for age in axis])
        odd |= np.array([age.start >= 45 for age in axis]) & (
            lower > LATE_SHARE_OF_PEAK * upper.max(axis=1, keepdims=True)
        )
        if usual.any():
            odd |= ~usual & (lower > upper[:, usual].max(axis=1, keepdims=True))
        if odd.any():
            unit, age, which = latest(batch, odd)
            findings.add(warning("age-curve", place_of(batch.quantity, unit, age), which=which))


def _jumps(results: Results, findings: Findings) -> None:
    for breakdown in ["", *results.counts.breakdowns("population")]:
        for measure in (births, gfr, cbr):
            if _jump(results, measure, breakdown, findings):
                break


def _jump(results: Results, measure: Measure, breakdown: str, findings: Findings) -> bool:
    by_period: dict[Period, tuple[Floats, Floats, Batch, int]] = {}
    for batch in results.given(measure, breakdown):
        limits, size = interval(batch.basis, measure), len(batch.basis.scope.categories)
        values, observed = (
            evaluate(q).numbers.reshape(-1, size)
            for q in (batch.quantity, limits.observed if limits else batch.quantity)
        )
        by_period |= {
            period: (values[i], observed[i], batch, i * size)
            for i, period in enumerate(batch.basis.periods)
            if period not in results.counts.only_in_part
        }
    for before, after in reversed(list(pairwise(sorted(by_period)))):
        (old, then, *_), (new, now, batch, unit) = by_period[before], by_period[after]
        change = np.abs(np.log((new + 1e-9) / (old + 1e-9)))
        allowed = np.log1p(2 * JUMP if breakdown else JUMP) * max(
            1, after.midpoint - before.midpoint
        )
        if any(map(after.names, results.sources.provisional)):
            change = np.where(new < old, 0, change)  # the rest may be still to come
        chance = BEYOND_CHANCE * np.sqrt(1 / (now + 1) + 1 / (then + 1))
        if (
            before.years == after.years
            and (odd := (change > allowed) & (change > chance) & (np.maximum(now, then) > 20)).any()
        ):
            i = int(odd.argmax())
            findings.add(
                warning(
                    "jump",
                    place_of(batch.quantity, unit + i),
                    measure=f"{measure.key:sign}",
                    category=batch.basis.scope.categories[i],
                    figures=[rounded(own[i], measure.decimals) for own in (old, new)],
                    periods=(before, after),
                )
            )
            return True
    return False


def check_rates(results: Results, findings: Findings) -> None:
    for check in (
        _sex_ratio,
        _levels,
        _marital_rates,
        _no_women,
        _too_few_women,
        _regions_apart,
        _age_curve,
        _jumps,
    ):
        check(results, findings)
