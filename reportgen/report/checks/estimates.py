"""Checks of what had to be estimated, or could be: population, survival and late births."""

from itertools import compress

import numpy as np

from reportgen.base.ages import CHILDBEARING, five_year
from reportgen.base.findings import Findings, note, setting, warning
from reportgen.base.labels import FEMALE, SEX
from reportgen.base.language import rounded
from reportgen.base.periods import Period
from reportgen.base.places import Place
from reportgen.calculate.delays import FINAL_FROM
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.completeness import (
    GIVEN_AS,
    STANDARD_SEX_RATIO,
    as_given,
    completeness,
    years_estimated,
)
from reportgen.calculate.inputs.life_table import EXPECTANCY, chosen_tables
from reportgen.calculate.inputs.model_life_table import FITTED
from reportgen.calculate.inputs.people import women_tally
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.projection import ONE_COUNT
from reportgen.calculate.inputs.survival import years_lived_per_girl
from reportgen.calculate.measures.rates import births, gfr
from reportgen.calculate.measures.workshop import asfr, cbr, grr
from reportgen.calculate.results import Batch, Results
from reportgen.calculate.sources import FURTHEST_AHEAD, Question
from reportgen.calculate.tally import USED_ALONE, tally
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import Note
from reportgen.read.words.periods import parse_year
from reportgen.report.checks.locating import given, latest, place_of
from reportgen.story.cells import Cell

FASTEST = 0.05  # a year, at which the women of a place may plausibly grow or shrink
OLD_LIFE_TABLE = 10  # years
SURVIVAL_TO_MOTHERHOOD = (0.3, 1.0)
HIGH_MORTALITY = 65  # the life expectancy under which a model's errors are twice as large
GIRLS_BY_CHANCE = 200  # births, under which the girls' share is mostly chance


def _after_the_last_count(results: Results, findings: Findings) -> None:
    wanted = [period for period in results.birth_periods if period in results.reportable]
    wanted = [p for p in wanted if not results.settings.year or p.end <= results.reported.end]
    both = set(results.counts.breakdowns("births")) & set(results.counts.breakdowns("population"))
    named: set[Period] = set()
    for breakdown in ["", *sorted(both)]:
        # A breakdown is shown only for the period reported on.
        shown = [results.reported] if breakdown else wanted
        born = Question("births", breakdown=breakdown)
        periods = [p for p in shown if p not in named and results.sources.summed(born, p)]
        named |= _without_a_population(results, breakdown, periods, findings)
    rated = {period for measure in (asfr, gfr, cbr, grr) for period in results.known(measure)}
    counted = results.known(births)
    if rated and (others := [p for p in wanted if p in counted and p not in (*rated, *named)]):
        findings.add(note("no-population", _places(results, "population"), years=others))
    is_said = {"missing-count", "rare-blank", "part-of-year"} & {f.code for f in findings.of()}
    if counted and not is_said and (short := [p for p in wanted if p > max(counted)]):
        findings.add(warning("latest-not-whole", _places(results, "births"), years=short))


def _without_a_population(
    results: Results, breakdown: str, periods: list[Period], findings: Findings
) -> set[Period]:
    """Warns of the periods that are later than the last count, and returns them."""
    question = Question("population", FEMALE, by_age=True, breakdown=breakdown, onward=True)
    if not results.sources.years(question):
        question = Question("population", breakdown=breakdown, onward=True)
    if not (counts := results.sources.years(question)):
        return set()
    last = max(counts, key=lambda year: year.moment)
    later = [p for p in periods if p.moment > last.moment and not results.sources.plan(question, p)]
    near = [period for period in later if period.moment - last.moment <= FURTHEST_AHEAD]
    said = {"last": last, "breakdown": breakdown, "most": FURTHEST_AHEAD}
    places = counts[last].view.places
    if near:
        found = warning("after-last-count", places, years=near, **said)
        findings.add(found.offering(setting("project", "project", "yes")))
    if far := [period for period in later if period not in near]:
        findings.add(warning("beyond-projection", places, years=far, **said))
    return set(later)


def _places(results: Results, *values: str) -> list[Place]:
    return next((view.places for value in values for view in results.counts.of(value)), [])


def _lone_counts(results: Results, findings: Findings) -> None:
    def holds(said: Note, periods: tuple[Period, ...]) -> list[Period]:
        return list(periods if said.units is None else compress(periods, said.units))

    alone: set[Period] = set()
    projected: dict[object, set[Period]] = {}  # for the women, and for the total
    for batch in (*given(results, gfr), *given(results, cbr), *given(results, asfr)):
        for said in (own for step in batch.quantity.steps for own in step.notes):
            if said.key == USED_ALONE:
                alone.update(holds(said, batch.basis.periods))
            elif said.key.code == ONE_COUNT:
                own = projected.setdefault(said.key.arguments["case"], set())
                own.update(holds(said, batch.basis.periods))
    where = _places(results, "population")
    if alone:
        findings.add(warning("population-date", where, years=sorted(alone)))
    if projected:
        years = sorted(projected.get("women") or projected["total"])
        findings.add(warning("one-count", where, years=years, women="women" in projected))


def _fast_projections(results: Results, findings: Findings) -> None:
    """A region that was split between two counts seems to be emptying."""
    for breakdown in ["", *results.counts.breakdowns("population")]:
        for b, _ in results.given(asfr, breakdown):
            if (given := women_tally(b)).is_of_last_count:
                ages, last = fertility_ages(b), given.plans[0].tables[0].period
                now, then = (
                    evaluate(women(own, ages)).numbers.sum(axis=1, keepdims=True)
                    for own in (b, b.as_of(last))
                )
                years = np.repeat(
                    [p.moment - last.moment for p in b.periods], len(b.scope.categories)
                )
                pace = np.abs(np.log((now + 1) / (then + 1))) / np.maximum(years, 1)[:, None]
                if (odd := pace > FASTEST).any():
                    _, _, which = latest(Batch(b, births(b)), odd)
                    places = given.plans[0].tables[0].view.places
                    findings.add(warning("fast-projection", places, which=which, pace=FASTEST))


def _life_table(results: Results, findings: Findings) -> None:
    b = results.in_full(results.reported)
    for kind, year in chosen_tables(b):
        where, period = _places(results, kind), b.periods[0]
        age = abs(year.midpoint - period.midpoint)
        if year.label and period.label and age > OLD_LIFE_TABLE:
            findings.add(warning("old-life-table", where, year=year, age=age, period=period))
        if kind == EXPECTANCY:
            _expectancy(results, year, findings)
            continue
        lived = years_lived_per_girl(b, five_year(CHILDBEARING))
        alive = np.full(2, np.nan) if lived.lacks else evaluate(lived).numbers[0] / 5
        least, most = SURVIVAL_TO_MOTHERHOOD
        if alive[0] < least or alive[0] > most or (np.diff(alive) > 1e-9).any():
            findings.add(warning("implausible-life-table", where, surviving=float(alive[0])))


def _expectancy(results: Results, year: Period, findings: Findings) -> None:
    given = tally(results.in_full(results.reported).as_of(year), EXPECTANCY, births.key, FEMALE)
    figure = given.all_ages(births.key)
    years, place = float(evaluate(figure).numbers[0, 0]), place_of(figure)
    if not FITTED[0] <= years <= FITTED[1]:
        findings.add(warning("expectancy-out-of-range", place, years=years, fitted=FITTED))
    elif years < HIGH_MORTALITY:
        findings.add(warning("low-expectancy", place, years=years, least=HIGH_MORTALITY))
    if not given.plans[0].tables[0].view.has(SEX):
        findings.add(warning("expectancy-of-no-sex", place))


def _share_of_girls(results: Results, findings: Findings) -> None:
    b = results.in_full(results.reported)
    if results.settings.sex_ratio or grr(b).lacks or births(b).lacks:
        return
    if (count := float(evaluate(births(b)).numbers[0, 0])) < GIRLS_BY_CHANCE:
        usual = setting(
            "assume-sex-ratio", "sex-ratio", str(STANDARD_SEX_RATIO), ratio=STANDARD_SEX_RATIO
        )
        findings.add(warning("girls-by-chance", place_of(births(b)), births=count).offering(usual))


def _late(results: Results, findings: Findings) -> None:
    if (delays := results.sources.delays) and (shares := delays.provisional):
        found = warning(
            "late-registration",
            delays.registrations.view.places,
            # 97.96 is under 98, and must not be shown as 98.0.
            shares=[
                f"{year} ({rounded(min(own, FINAL_FROM - 0.1), 1)}%)"
                for year, own in shares.items()
            ],
            least=FINAL_FROM,
            adjusted=results.settings.adjust_late,
        )
        adjust = setting("adjust-late", "adjust-late", "yes")
        findings.add(found if results.settings.adjust_late else found.offering(adjust))
        given = results.known(as_given)
        if over := [
            year
            for year, share in shares.items()
            if year in given and Cell(given[year][0].quantity, given[year][1]).number > share
        ]:
            where = _places(results, *GIVEN_AS)
            findings.add(warning("more-than-in-hand", where, years=over))


def _idle_settings(results: Results, findings: Findings) -> None:
    own = results.counts.registrations
    if results.settings.adjust_late and not (own and own.years):
        findings.add(warning("adjust-late-unused"))
    if results.settings.carry_completeness and not years_estimated(
        results.in_full(results.reported)
    ):
        findings.add(warning("carry-completeness-unused"))
    years = [year for view in results.counts.of("births") for year in view.years]
    for text in results.settings.provisional:
        if not (named := parse_year(text)) or not any(map(named.names, years)):
            findings.add(warning("provisional-unused", year=text))


def _last_completeness(results: Results, findings: Findings) -> None:
    b, period = results.in_full(results.reported), results.reported
    earlier = [year for year in years_estimated(b) if year.end < period.end]
    if not earlier or earlier[-1] != years_estimated(b)[-1] or results.settings.carry_completeness:
        return
    if not births(b).lacks and period not in results.counts.only_in_part:
        where = _places(results, *GIVEN_AS)
        said = {"period": period, "last": earlier[-1], "adjusted": not completeness(b).lacks}
        carry = setting("carry-completeness", "carry-completeness", "yes", last=earlier[-1])
        findings.add(warning("no-completeness-yet", where, **said).offering(carry))


def check_estimates(results: Results, findings: Findings) -> None:
    checks = (_after_the_last_count, _lone_counts, _fast_projections, _late, _idle_settings)
    for check in (*checks, _last_completeness, _life_table, _share_of_girls):
        check(results, findings)
