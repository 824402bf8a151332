"""Checks that the data are enough to publish on."""

from itertools import compress

import numpy as np

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.findings import Findings, note, warning
from reportgen.base.labels import SEX, UNKNOWN
from reportgen.base.language import rounded
from reportgen.base.places import Place
from reportgen.calculate.inputs.births import births_as_tabled
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.inputs.life_table import chosen_tables
from reportgen.calculate.inputs.survival import years_lived_per_girl
from reportgen.calculate.measures.rates import births, gfr
from reportgen.calculate.measures.workshop import asfr, cbr, grr
from reportgen.calculate.results import Batch, Results
from reportgen.calculate.tally import USED_ALONE
from reportgen.formula.evaluate import MISSING, evaluate
from reportgen.report.checks.locating import Which, given, latest, place_of

COMPLETE = 90  # per cent
OVERCOMPLETE = 105
FEW_BIRTHS = 100
OLD_LIFE_TABLE = 10  # years
SURVIVAL_TO_MOTHERHOOD = (0.3, 1.0)
DISCLOSIVE = 4


def _gaps(results: Results, findings: Findings) -> None:
    for batch in given(results, asfr):
        missing = evaluate(batch.quantity).flags & MISSING > 0
        if missing.any() and not any(f.code == "missing-count" for f in findings.of("warning")):
            unit, age, which = latest(batch, missing)
            findings.add(warning("not-listed", place_of(batch.quantity, unit, age), which=which))
    for batch in (*given(results, gfr), *given(results, cbr), *given(results, asfr)):
        for said in (n for step in batch.quantity.steps for n in step.notes if n.key == USED_ALONE):
            years = compress(batch.basis.periods, said.units if said.units is not None else [])
            places = results.counts.of("population")[0].places
            findings.add(warning("population-date", places, years=years))
    rated = {period for measure in (asfr, gfr, cbr, grr) for period in results.known(measure)}
    if (
        results.counts.of("population")
        and (unrated := [p for p in results.birth_periods if p not in rated])
        and rated
    ):
        findings.add(
            note("no-population", results.counts.of("population")[0].places, years=unrated)
        )


def _completeness(results: Results, findings: Findings) -> None:
    for breakdown in ["", *results.counts.breakdowns("completeness", "expected_births")]:
        for batch in results.given(completeness, breakdown):
            percent = evaluate(batch.quantity).numbers
            for code, odd in (
                ("incomplete", percent < COMPLETE),
                ("overcomplete", percent > OVERCOMPLETE),
            ):
                if odd.any():
                    unit, _, which = latest(batch, odd)
                    shown, place = rounded(percent[unit, 0], 1), place_of(batch.quantity, unit)
                    findings.add(warning(code, place, which=which, percent=shown, least=COMPLETE))


def _few_births(results: Results, findings: Findings) -> None:
    count = births(results.in_full(results.reported))
    if not count.lacks and (number := float(evaluate(count).numbers[0, 0])) < FEW_BIRTHS:
        pooled = results.reported.years > 1
        findings.add(warning("few-births", place_of(count), births=number, pooled=pooled))


def _life_table(results: Results, findings: Findings) -> None:
    b = results.in_full(results.reported)
    for kind, year in chosen_tables(b):
        where = results.counts.of(kind)[0].places
        if (
            year.label
            and b.periods[0].label
            and (age := abs(year.midpoint - b.periods[0].midpoint)) > OLD_LIFE_TABLE
        ):
            findings.add(warning("old-life-table", where, year=year, age=age, period=b.periods[0]))
        lived = years_lived_per_girl(b, five_year(CHILDBEARING))
        alive = np.full(2, np.nan) if lived.lacks else evaluate(lived).numbers[0] / 5
        least, most = SURVIVAL_TO_MOTHERHOOD
        if alive[0] < least or alive[0] > most or (np.diff(alive) > 1e-9).any():
            findings.add(warning("implausible-life-table", where, surviving=float(alive[0])))


def _small_counts(results: Results, findings: Findings) -> None:
    crossings: dict[str, list[Place]] = {}
    for breakdown in [*results.splits, *results.counts.breakdowns("births")]:
        categories = tuple(c for c in results.categories(breakdown) if c != UNKNOWN)
        if breakdown == SEX or not categories:
            continue
        b = results.basis([results.reported], breakdown, categories)
        if small := _small(Batch(b, births(b))):
            which, place = small
            findings.add(
                warning("small-counts", place, most=DISCLOSIVE, breakdown=breakdown, which=which)
            )
        elif small := _small(Batch(b, births_as_tabled(b, 5))):
            crossings[breakdown] = small[1]
    if crossings:
        place = next(iter(crossings.values()))
        findings.add(note("small-crossings", place, most=DISCLOSIVE, breakdowns=crossings))


def _small(batch: Batch) -> tuple[Which, list[Place]] | None:
    """Which figure is small, if any is, and where it was read."""
    numbers = np.zeros((1, 1)) if batch.quantity.lacks else evaluate(batch.quantity).numbers
    if not (small := (numbers >= 1) & (numbers <= DISCLOSIVE)).any():
        return None
    unit, age, which = latest(batch, small)
    return which, place_of(batch.quantity, unit, age)


def check_coverage(results: Results, findings: Findings) -> None:
    for check in (_gaps, _completeness, _few_births, _life_table, _small_counts):
        check(results, findings)
