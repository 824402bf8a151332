"""Findings about the figures themselves: what a demographer would query before publishing."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from reportgen.base.ages import CHILDBEARING, Age, five_year
from reportgen.base.arrays import Floats, Mask
from reportgen.base.findings import Findings
from reportgen.base.labels import AGE, SEX, STATUS, TOTAL, UNION, UNKNOWN, counted, in_words, listed
from reportgen.base.periods import Period
from reportgen.calculate.basis import Basis
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import MEASURES, Measure, Rate
from reportgen.calculate.intervals import interval
from reportgen.calculate.life_table import chosen_tables, survival
from reportgen.calculate.measures.births import births, births_by_age, sex_ratio
from reportgen.calculate.measures.crude import cbr, gfr
from reportgen.calculate.measures.fertility import asfr, tfr
from reportgen.calculate.measures.marriage import asmfr, gmfr, tmfr
from reportgen.calculate.measures.parity import completed_fertility
from reportgen.calculate.measures.reproduction import grr
from reportgen.calculate.results import Batch, Results
from reportgen.formula.evaluate import MISSING, evaluate
from reportgen.formula.expression import Lookup, Quantity
from reportgen.report.model import rounded
from reportgen.tabulate.view import View

MANY_UNKNOWN = 0.05  # of births, for age and sex; twice this for the rest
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
PEAK_AGES = Age(15, 40)
LATE_SHARE_OF_PEAK = 0.2  # at 45 and over
DIP = 0.8  # of both neighbours
JUMP = 0.15  # in a year, for the whole; twice this for a category
BEYOND_CHANCE = 4  # standard errors
HEAPING = 1.15
COMPLETE = 90  # per cent
OVERCOMPLETE = 105
FEW_BIRTHS = 100
OLD_LIFE_TABLE = 10  # years
SURVIVAL_TO_MOTHERHOOD = (0.3, 1.0)
DISCLOSIVE = 4


def check_figures(results: Results, findings: Findings) -> None:
    for view in results.counts.of("births"):
        _unknowns(view, findings)
        _heaping(view, findings)
    for view in results.counts.of("population"):
        _unknowns(view, findings)
    _unions(results, findings)
    for check in (
        _sex_ratio,
        _levels,
        _no_women,
        _age_curve,
        _jumps,
        _gaps,
        _completeness,
        _few_births,
        _life_table,
        _small_counts,
    ):
        check(results, findings)


def _given(results: Results, measure: Measure, everywhere: bool = False) -> Iterator[Batch]:
    for breakdown in ["", *results.counts.breakdowns("population")] if everywhere else [""]:
        yield from (
            batch for batch in results.batches(measure, breakdown) if not batch.quantity.lacks
        )


def _where(quantity: Quantity, unit: int = 0, age: int = 0) -> str:
    """The cells, or else the tables, that a figure was read from."""
    places: dict[object, None] = {}
    for step in quantity.steps:
        if isinstance(step.expr, Lookup):
            period, category = divmod(unit, len(step.expr.units.categories))
            for series, year, _, groups in step.expr.terms[period]:
                columns = groups[age] if step.axis and step.axis == quantity.axis else None
                row = int(series.rows(step.expr.units.categories[category : category + 1])[0])
                places[
                    series.view.cell(series.position(year, row, columns[0]))
                    if columns
                    else series.view.place
                ] = None
    return listed(places, 3)


def _first(batch: Batch, mask: Mask) -> tuple[int, int, str]:
    """The latest figure where the mask holds, and words for which it is."""
    unit, age = np.argwhere(mask)[-1].tolist()
    period, category = batch.basis.scope.unit(unit)
    ages = str(batch.quantity.axis[age]) if batch.quantity.axis else ""
    others = f" (and {counted(mask.sum() - 1, 'other')})" * int(mask.sum() > 1)
    return (
        unit,
        age,
        (", ".join(filter(None, [period.label, str(category), ages])) or "the period") + others,
    )


def _whole(view: View, dimension: str) -> Floats:
    """By year and one dimension, with the others at their totals."""
    return view.numbers[tuple(slice(None) if d in ("year", dimension) else -1 for d in view.labels)]


def _share_unknown(view: View, year: int, dimension: str) -> float:
    """Among the figures that are listed, which need not be the whole."""
    parts = {name: view.parts[year].get(name, [TOTAL]) for name in list(view.labels)[1:]}
    listed_figures, unknown = (
        np.nansum(
            view.numbers[year][
                np.ix_(*([view.index[d][x] for x in ls] for d, ls in labels.items()))
            ]
        )
        for labels in (parts, parts | {dimension: [UNKNOWN]})
    )
    return float(unknown / listed_figures) if listed_figures else 0.0


def _unions(results: Results, findings: Findings) -> None:
    views = [view for view in results.counts.views if view.has(STATUS)]
    without = [view for view in views if UNION not in view.index[STATUS]]
    if without and (len(without) < len(views) or results.settings.unions_as_married):
        what = "This table does not list consensual unions, so marital rates may count them in births but not in women, or the reverse."
        findings.warn(
            "unions",
            what,
            without[0].place,
            "List unions in both tables, or check that both treat them alike.",
        )


def _unknowns(view: View, findings: Findings) -> None:
    for dimension in (d for d in list(view.labels)[1:] if UNKNOWN in view.index[d]):
        if view.register and view.breakdowns and dimension not in view.breakdowns:
            continue
        shares = np.array(
            [_share_unknown(view, year, dimension) for year in range(len(view.years))]
        )
        if shares.max() > MANY_UNKNOWN * (1 if dimension in (AGE, SEX) else 2):
            year = view.years[int(shares.argmax())].label or "the period"
            what = f"The {in_words(dimension)} is not stated for {shares.max():.0%} of the {view.value} of {year}."
            findings.warn(
                "many unknowns",
                what,
                view.place,
                "Look them up if you can, and say so in the report.",
            )


def _heaping(view: View, findings: Findings) -> None:
    ages = [Age(age, age + 1) for age in range(19, 42)]
    if not set(ages) <= set(view.labels[AGE]) or (view.register and view.breakdowns):
        return
    counts = _whole(view, AGE)[:, [view.index[AGE][age] for age in ages]]
    round_ages, beside = (
        counts[:, 1::5].sum(axis=1),
        (counts[:, 0::5] + counts[:, 2::5]).sum(axis=1) / 2,
    )
    heaped = (round_ages > HEAPING * beside) & (
        round_ages - beside > BEYOND_CHANCE * np.sqrt(round_ages + beside / 2)
    )
    if heaped.any():
        years = listed(view.years[i].label or "the period" for i in np.flatnonzero(heaped))
        what = f"Mothers' ages heap on 20, 25, 30, 35 and 40 in {years}, which suggests that some are guessed."
        findings.warn("age heaping", what, view.place, "Publish five-year groups, not single ages.")


def _sex_ratio(results: Results, findings: Findings) -> None:
    for batch in _given(results, sex_ratio):
        boys, girls = (
            evaluate(count).numbers
            for count in sex_ratio.chance(batch.basis) or ()
            if isinstance(count, Quantity)
        )
        n = (boys + girls).clip(1e-9)
        low, high = (ratio / (100 + ratio) for ratio in NATURAL_SEX_RATIO)
        # Wilson's interval excludes a share exactly where this test rejects it.
        odd = (boys - n * high > Z_999 * np.sqrt(n * high * (1 - high))) | (
            n * low - boys > Z_999 * np.sqrt(n * low * (1 - low))
        )
        if odd.any():
            unit, _, which = _first(batch, odd)
            what = f"The sex ratio in {which} is beyond the natural 103 to 107 by more than chance: {boys[unit, 0]:,.0f} boys and {girls[unit, 0]:,.0f} girls."
            findings.warn(
                "sex ratio",
                what,
                _where(batch.quantity, unit),
                "Check that boys and girls are not swapped, and are registered alike.",
            )


def _levels(results: Results, findings: Findings) -> None:
    for measure, (least, most) in PLAUSIBLE.items():
        for batch in _given(results, measure, everywhere=True):
            values = evaluate(batch.quantity).numbers
            limits = interval(batch.basis, measure)
            lower, upper = (
                (evaluate(limit).numbers for limit in limits[:2]) if limits else (values, values)
            )
            if (odd := (upper < least) | (lower > most)).any():
                unit, _, which = _first(batch, odd)
                what = f"The {measure.short or measure.label.lower()} for {which} is {values[unit, 0]:,.3g} {measure.unit}, outside the plausible {least} to {most}."
                findings.warn(
                    "implausible rate",
                    what,
                    _where(batch.quantity, unit),
                    "Check for figures in thousands, swapped columns or incomplete registration.",
                )
                return


def _no_women(results: Results, findings: Findings) -> None:
    for measure in (asfr, gfr, asmfr):
        for batch in _given(results, measure, everywhere=True):
            chance = measure.chance(batch.basis)
            if (
                isinstance(chance, Rate)
                and (
                    odd := (evaluate(chance.observed).numbers > 0)
                    & (evaluate(chance.exposure).numbers == 0)
                ).any()
            ):
                unit, age, which = _first(batch, odd)
                findings.warn(
                    "no women",
                    f"There are births but no women for {which}, so there is no rate.",
                    _where(batch.quantity, unit, age),
                    "Check both counts.",
                )


def _age_curve(results: Results, findings: Findings) -> None:
    for batch in _given(results, asfr):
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
            unit, age, which = _first(batch, odd)
            what = (
                f"The rates do not rise to one peak between 15 and 39 and then fall: see {which}."
            )
            findings.warn(
                "age curve",
                what,
                _where(batch.quantity, unit, age),
                "Check for a mistyped count or rows out of order.",
            )


def _jumps(results: Results, findings: Findings) -> None:
    for breakdown in ["", *results.counts.breakdowns("population")]:
        for measure in (births, gfr, cbr):
            if _jump(results, measure, breakdown, findings):
                break


def _jump(results: Results, measure: Measure, breakdown: str, findings: Findings) -> bool:
    series: dict[Period, tuple[Floats, Floats, Batch, int]] = {}
    for batch in (b for b in results.batches(measure, breakdown) if not b.quantity.lacks):
        limits, size = interval(batch.basis, measure), len(batch.basis.scope.categories)
        values, observed = (
            evaluate(q).numbers.reshape(-1, size)
            for q in (batch.quantity, limits.observed if limits else batch.quantity)
        )
        series |= {
            period: (values[i], observed[i], batch, i * size)
            for i, period in enumerate(batch.basis.periods)
        }
    for before, after in reversed(list(pairwise(sorted(series)))):
        (old, then, *_), (new, now, batch, unit) = series[before], series[after]
        change = np.abs(np.log((new + 1e-9) / (old + 1e-9)))
        allowed = np.log1p(JUMP * (1 + bool(breakdown))) * max(1, after.midpoint - before.midpoint)
        chance = BEYOND_CHANCE * np.sqrt(1 / (now + 1) + 1 / (then + 1))
        if (
            before.years == after.years
            and (odd := (change > allowed) & (change > chance) & (np.maximum(now, then) > 20)).any()
        ):
            i = int(odd.argmax())
            which = f" for {batch.basis.scope.categories[i]}" * bool(breakdown)
            what = f"The {measure.short or 'number of births'}{which} jumps from {rounded(old[i], measure.decimals)} in {before} to {rounded(new[i], measure.decimals)} in {after}."
            findings.warn(
                "jump",
                what,
                _where(batch.quantity, unit + i),
                "Check both years, and explain any change in registration or in the population's source.",
            )
            return True
    return False


def _gaps(results: Results, findings: Findings) -> None:
    for batch in _given(results, asfr):
        missing = evaluate(batch.quantity).flags & MISSING > 0
        if missing.any() and not any(f.check == "missing count" for f in findings.of("warning")):
            unit, age, which = _first(batch, missing)
            remedy = "Add the rows, with 0 where there were no births, or narrow the setting ages."
            findings.warn(
                "missing count",
                f"Births or women are not listed for {which}, so there is no TFR.",
                _where(batch.quantity, unit, age),
                remedy,
            )
    for batch in (*_given(results, gfr), *_given(results, cbr), *_given(results, asfr)):
        for note in (
            note
            for step in batch.quantity.steps
            for note in step.notes
            if "no neighbouring count" in note.text
        ):
            years = listed(
                p
                for p, alone in zip(
                    batch.basis.periods, note.units if note.units is not None else [], strict=True
                )
                if alone
            )
            what = f"For {years}, the population is not counted at mid-year and has no neighbouring count, so it was used as it is."
            findings.warn(
                "population date",
                what,
                results.counts.of("population")[0].place,
                "Add the count of the year before or after.",
            )
    rated = {period for measure in (asfr, gfr, cbr, grr) for period in results.known(measure)}
    if (
        results.counts.of("population")
        and (unrated := [p for p in results.birth_periods if p not in rated])
        and rated
    ):
        what = f"There are births but no population for {listed(unrated)}, so there are no rates. Nothing is extrapolated."
        findings.note(
            "no population",
            what,
            results.counts.of("population")[0].place,
            "Add an estimate for those years.",
        )


def _completeness(results: Results, findings: Findings) -> None:
    for breakdown in ["", *results.counts.breakdowns("completeness", "expected_births")]:
        for batch in (b for b in results.batches(completeness, breakdown) if not b.quantity.lacks):
            percent = evaluate(batch.quantity).numbers
            for odd, problem, remedy in [
                (
                    percent < COMPLETE,
                    f"below {COMPLETE}%",
                    "Publish adjusted figures beside the registered ones, and say how they were made.",
                ),
                (
                    percent > OVERCOMPLETE,
                    "which cannot be right",
                    "Check the expected births, and look for births entered twice.",
                ),
            ]:
                if odd.any():
                    unit, _, which = _first(batch, odd)
                    what = f"Registration for {which} is {rounded(percent[unit, 0], 1)}% complete, {problem}."
                    findings.warn("completeness", what, _where(batch.quantity, unit), remedy)


def _few_births(results: Results, findings: Findings) -> None:
    count = births(results.in_full(results.reported))
    if not count.lacks and (number := float(evaluate(count).numbers[0, 0])) < FEW_BIRTHS:
        remedy = (
            "Pool more years."
            if results.reported.years > 1
            else "Pool 3 or 5 years, with the setting pool."
        )
        findings.warn(
            "few births",
            f"With {counted(number, 'birth')} in the period, chance alone moves the rates a great deal.",
            _where(count),
            remedy,
        )


def _life_table(results: Results, findings: Findings) -> None:
    b: Basis = results.in_full(results.reported)
    for kind, year in chosen_tables(b):
        where = results.counts.of(kind)[0].place
        if (
            year.label
            and b.periods[0].label
            and (age := abs(year.midpoint - b.periods[0].midpoint)) > OLD_LIFE_TABLE
        ):
            findings.warn(
                "old life table",
                f"The life table is that of {year}, {age:.0f} years from {b.periods[0]}.",
                where,
                "Give a nearer one if there is one.",
            )
        lived = survival(b, five_year(CHILDBEARING))
        alive = np.full(2, np.nan) if lived.lacks else evaluate(lived).numbers[0] / 5
        least, most = SURVIVAL_TO_MOTHERHOOD
        if alive[0] < least or alive[0] > most or (np.diff(alive) > 1e-9).any():
            what = f"The life table is implausible: {alive[0]:.0%} of girls reach 15-19, or survivors increase with age."
            findings.warn(
                "life table",
                what,
                where,
                "Check its column, and that rates are per person and not per 1,000.",
            )


def _small_counts(results: Results, findings: Findings) -> None:
    for breakdown in [*results.splits, *results.counts.breakdowns("births")]:
        categories = tuple(c for c in results.categories(breakdown) if c != UNKNOWN)
        if breakdown == SEX or not categories:
            continue
        b = results.basis([results.reported], breakdown, categories)
        for count, tell, detail in (
            (births(b), findings.warn, ""),
            (births_by_age(b, 5), findings.note, " and mother's age"),
        ):
            numbers = np.zeros((1, 1)) if count.lacks else evaluate(count).numbers
            if (small := (numbers >= 1) & (numbers <= DISCLOSIVE)).any():
                unit, age, which = _first(Batch(b, count), small)
                what = f"Counts of 1 to {DISCLOSIVE} births by {in_words(breakdown)}{detail} may identify someone: {which}."
                tell(
                    "small counts", what, _where(count, unit, age), "Review them before publishing."
                )
                break


def not_calculated(results: Results) -> list[str]:
    """One line for each thing to add, with what it would give."""
    b = results.in_full(results.reported)
    wanting: dict[tuple[str, ...], list[str]] = {}
    for measure in MEASURES.values():
        if measure(b).lacks and not results.known(measure) and not measure.adjusting:
            wanting.setdefault(measure(b).lacks, []).append(
                measure.short if len(measure.short) > 2 else measure.label
            )
    if completeness(b).lacks and not births(b).lacks:
        wanting.setdefault(completeness(b).lacks, []).append("Adjusted figures")
    return [f"{listed(names, 9)}: add {listed(lacks)}." for lacks, names in wanting.items()]
