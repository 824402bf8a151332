"""Checks that the data are enough to publish on."""

import numpy as np

from reportgen.base.findings import Findings, note, warning
from reportgen.base.labels import SEX, UNKNOWN
from reportgen.base.language import rounded
from reportgen.base.places import Place
from reportgen.calculate.inputs.births import births_as_tabled
from reportgen.calculate.inputs.completeness import GIVEN_AS, as_given
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import asfr
from reportgen.calculate.protection import LEAST_COUNT
from reportgen.calculate.results import Batch, Results
from reportgen.formula.evaluate import MISSING, evaluate
from reportgen.report.checks.locating import Which, given, latest, place_of
from reportgen.story.facts import FEW_BIRTHS
from reportgen.story.origin import are_modelled

COMPLETE = 90  # per cent
OVERCOMPLETE = 105
DISCLOSIVE = 4


def _gaps(results: Results, findings: Findings) -> None:
    for batch in given(results, asfr):
        missing = evaluate(batch.quantity).flags & MISSING > 0
        if missing.any() and not {"missing-count", "rare-blank"} & {f.code for f in findings.of()}:
            unit, age, which = latest(batch, missing)
            findings.add(warning("not-listed", place_of(batch.quantity, unit, age), which=which))


def _completeness(results: Results, findings: Findings) -> None:
    for breakdown in ["", *results.counts.breakdowns(*GIVEN_AS)]:
        for batch in results.given(as_given, breakdown):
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


def _modelled(results: Results, findings: Findings) -> None:
    if are_modelled(results):
        findings.add(warning("modelled-births", results.counts.of("births")[0].places))


def _small_counts(results: Results, findings: Findings) -> None:
    crossings: dict[str, list[Place]] = {}
    for breakdown in [*results.splits, *results.counts.breakdowns("births")]:
        categories = tuple(c for c in results.categories(breakdown) if c != UNKNOWN)
        if breakdown == SEX or not categories:
            continue
        b = results.basis([results.reported], breakdown, categories)
        if small := _small(Batch(b, births(b)), DISCLOSIVE):
            which, place = small
            findings.add(
                warning("small-counts", place, most=DISCLOSIVE, breakdown=breakdown, which=which)
            )
        elif small := _small(Batch(b, births_as_tabled(b, 5)), LEAST_COUNT - 1):
            crossings[breakdown] = small[1]
    if crossings:
        place = next(iter(crossings.values()))
        said = {"most": LEAST_COUNT - 1, "is_exact": results.settings.small_counts == "exact"}
        findings.add(note("small-crossings", place, breakdowns=crossings, **said))


def check_small_ages(results: Results, findings: Findings) -> None:
    """Nearly every small country has these, so they are named only when it publishes."""
    born = births_as_tabled(results.in_full(results.reported), 5)
    counts = () if born.lacks else zip(born.axis or (), evaluate(born).numbers[0], strict=False)
    if ages := [age for age, count in counts if 1 <= count <= DISCLOSIVE]:
        findings.add(note("small-ages", place_of(born), most=DISCLOSIVE, ages=ages))


def _small(batch: Batch, most: int) -> tuple[Which, list[Place]] | None:
    """Which figure is small, if any is, and where it was read."""
    numbers = np.zeros((1, 1)) if batch.quantity.lacks else evaluate(batch.quantity).numbers
    if not (small := (numbers >= 1) & (numbers <= most)).any():
        return None
    unit, age, which = latest(batch, small)
    return which, place_of(batch.quantity, unit, age)


def check_coverage(results: Results, findings: Findings) -> None:
    for check in (_gaps, _completeness, _few_births, _modelled, _small_counts):
        check(results, findings)
