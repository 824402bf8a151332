"""The workshop's table of each of its six measures. Together they are the workbook's first sheet.

A table starts from the births and women that are in the rate. The steps to those stand apart.
"""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.ages import fertility_ages
from reportgen.calculate.inputs.births import yearly_births_by_age
from reportgen.calculate.inputs.population import women
from reportgen.calculate.inputs.sexes import female_births
from reportgen.calculate.inputs.survival import years_lived_per_girl
from reportgen.calculate.measures.workshop import (
    asfr,
    cbr,
    daughters_per_woman,
    grr,
    nrr,
    sex_ratio,
    tfr,
)
from reportgen.formula.expression import Quantity, adjusted_if
from reportgen.report import by_age
from reportgen.report.lacks import needs
from reportgen.report.model import Destination, Exhibit, Table, Trace
from reportgen.report.parts import Calculation, Parts
from reportgen.report.workings import worked_from
from reportgen.story.facts import Facts

SIX = (cbr, sex_ratio, asfr, tfr, grr, nrr)
_DONE_TO_BIRTHS = {"step.ages_spread": "spread", "step.yearly_average": "averaged"}


def _leading(measure: Measure) -> Measure:
    """The TFR is worked in the table of the ASFRs, and so takes their period and basis."""
    return asfr if measure == tfr else measure


def _basis(facts: Facts, measure: Measure) -> Basis:
    """That of the figure which the text states: adjusted, if it can be."""
    best, b = facts.form(_leading(measure)), facts.basis_of(_leading(measure))
    return b if best(b).lacks else best.basis(b)


def _inputs(b: Basis, measure: Measure) -> tuple[Quantity, ...]:
    if measure not in (tfr, grr, nrr):
        return measure(b).operands
    ages = fertility_ages(b)
    if measure == nrr:
        return daughters_per_woman(b, ages), years_lived_per_girl(b, ages)
    born = yearly_births_by_age(b, ages) if measure == tfr else female_births(b, ages).yearly
    return women(b, ages), born


def table(facts: Facts, measure: Measure) -> Table:
    b = _basis(facts, measure)
    inputs = _inputs(b, measure)
    made = worked_from(inputs, [asfr(b), tfr(b)] if measure == tfr else [measure(b)])
    caveats = (own.key for own in measure(b).notes_for() if own.caveat and not own.estimates)
    made = replace(made, notes=[*made.notes, *dict.fromkeys(caveats)])
    if measure != tfr:
        return made
    title = Key("table.asfr_and_tfr")
    ages, people, born, *rest = made.heads
    return replace(
        made,
        title=adjusted_if(b.adjusting, title),
        heads=[ages, people, born._replace(text=_births_head(inputs[1])), *rest],
    )


def _births_head(births: Quantity) -> Key:
    """It says all that was done to them, and not only the last step."""
    codes = dict.fromkeys(step.key.code for step in births.steps if step.axis == births.axis)
    done = [_DONE_TO_BIRTHS[code] for code in codes if code in _DONE_TO_BIRTHS]
    done += ["adjusted"] * births.adjusted
    if len(done) < 2:
        return births.title
    listed = tuple(Key("label.done_to_births", case=own) for own in done)
    return Key("column.births_in_rates", of=births.key.root, done=listed)


def steps(facts: Facts, measure: Measure) -> list[Calculation]:
    """How each column that is no plain count came to be. The numerator's is last."""
    inputs = _inputs(_basis(facts, measure), measure)
    found = [Calculation((own,), Destination.ANNEX) for own in inputs]
    if measure == tfr:
        title = Key("table.births_in_rates", case=facts.births_from)
        found[-1] = replace(found[-1], destination=Destination.BODY, title=title)
    return [own for own in found if not own.targets[0].is_given]


def write(facts: Facts) -> Parts:
    """What only the workbook has: the curve, and a table whose gap keeps it out of the draft."""
    for measure in (cbr, sex_ratio, tfr, grr, nrr):
        has_no_figure = not facts.period_of(_leading(measure))
        if has_no_figure and not measure(facts.now).lacks:
            yield replace(table(facts, measure), destination=Destination.WORKBOOK)
    if period := facts.period_of(asfr):
        rates = asfr(_basis(facts, asfr))
        title = adjusted_if(rates.adjusted, Key("table.rates_by_age"))
        lines = [Trace(rates.title, by_age.curve(rates))]
        curve = by_age.figure(title, title, lines, period.label)
        yield curve and replace(curve, destination=Destination.WORKBOOK)


def in_order(facts: Facts, exhibits: Sequence[Exhibit]) -> list[Exhibit | Key]:
    """Each measure's table, or the line that says what to add."""
    found: list[Exhibit | Key] = []
    for measure in SIX:
        b, lacks = _basis(facts, measure), measure(facts.now).lacks
        is_earlier = b.periods != facts.now.periods
        if lacks or is_earlier:
            name = Key("workbook.measure", case=measure.name)
            missing = lacks or [Key("need.missing_count")]
            found.append(needs([name], missing, facts.period if is_earlier else None))
        figure = measure(b)
        found += [own for own in exhibits if any(c.quantity is figure for c in own.cells())]
    return list(dict.fromkeys(found))
