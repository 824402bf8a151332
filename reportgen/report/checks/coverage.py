"""Checks that the data are enough to publish on."""

import numpy as np

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.findings import Findings
from reportgen.base.labels import SEX, UNKNOWN, counted, in_words, listed
from reportgen.calculate.basis import Basis
from reportgen.calculate.completeness import completeness
from reportgen.calculate.life_table import chosen_tables, survival
from reportgen.calculate.measures.births import births, births_by_age
from reportgen.calculate.measures.crude import cbr, gfr
from reportgen.calculate.measures.fertility import asfr
from reportgen.calculate.measures.reproduction import grr
from reportgen.calculate.results import Batch, Results
from reportgen.calculate.tally import USED_ALONE
from reportgen.formula.evaluate import MISSING, evaluate
from reportgen.report.checks.locating import given, latest, place_of
from reportgen.report.model import rounded

COMPLETE = 90  # per cent
OVERCOMPLETE = 105
FEW_BIRTHS = 100
OLD_LIFE_TABLE = 10  # years
SURVIVAL_TO_MOTHERHOOD = (0.3, 1.0)
DISCLOSIVE = 4


def _gaps(results: Results, findings: Findings) -> None:
    for batch in given(results, asfr):
        missing = evaluate(batch.quantity).flags & MISSING > 0
        if missing.any() and not any(f.check == "missing count" for f in findings.of("warning")):
            unit, age, which = latest(batch, missing)
            remedy = "Add the rows, with 0 where there were no births, or narrow the setting ages."
            findings.warn(
                "missing count",
                f"Births or women are not listed for {which}, so there is no TFR.",
                place_of(batch.quantity, unit, age),
                remedy,
            )
    for batch in (*given(results, gfr), *given(results, cbr), *given(results, asfr)):
        for note in (
            note for step in batch.quantity.steps for note in step.notes if note.text == USED_ALONE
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
        for batch in results.given(completeness, breakdown):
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
                    unit, _, which = latest(batch, odd)
                    what = f"Registration for {which} is {rounded(percent[unit, 0], 1)}% complete, {problem}."
                    findings.warn("completeness", what, place_of(batch.quantity, unit), remedy)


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
            place_of(count),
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
    crossings: dict[str, str] = {}
    for breakdown in [*results.splits, *results.counts.breakdowns("births")]:
        categories = tuple(c for c in results.categories(breakdown) if c != UNKNOWN)
        if breakdown == SEX or not categories:
            continue
        b = results.basis([results.reported], breakdown, categories)
        if small := _small(Batch(b, births(b))):
            what = f"Counts of 1 to {DISCLOSIVE} births by {in_words(breakdown)} may identify someone: {small[0]}."
            findings.warn("small counts", what, small[1], "Review them before publishing.")
        elif small := _small(Batch(b, births_by_age(b, 5))):
            crossings[in_words(breakdown)] = small[1]
    if crossings:
        what = f"Counts of 1 to {DISCLOSIVE} births may identify someone where the mother's age is crossed with {listed(crossings, 9)}."
        findings.note(
            "small counts", what, next(iter(crossings.values())), "Review them before publishing."
        )


def _small(batch: Batch) -> tuple[str, str] | None:
    """Which figure is small, if any is, and where it was read."""
    numbers = np.zeros((1, 1)) if batch.quantity.lacks else evaluate(batch.quantity).numbers
    if not (small := (numbers >= 1) & (numbers <= DISCLOSIVE)).any():
        return None
    unit, age, which = latest(batch, small)
    return which, place_of(batch.quantity, unit, age)


def check_coverage(results: Results, findings: Findings) -> None:
    for check in (_gaps, _completeness, _few_births, _life_table, _small_counts):
        check(results, findings)
