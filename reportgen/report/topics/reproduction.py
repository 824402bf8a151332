"""Reproduction and growth."""

from reportgen.calculate.life_table import survival
from reportgen.calculate.measures.reproduction import (
    daughters,
    generation_length,
    grr,
    intrinsic_rate,
    momentum,
    nrr,
)
from reportgen.calculate.preparation import fertility_axis
from reportgen.formula.words import is_given
from reportgen.report import series
from reportgen.report.draft import ANNEX, WORKBOOK, Draft, cite
from reportgen.report.model import Cell, Trace


def write(d: Draft, results: str) -> None:
    if not (plain := d.facts.of(grr)):
        return
    b = d.results.in_full(plain.period)
    if not is_given(girls := daughters(b, fertility_axis(b)).births):
        d.calculation(girls, place=ANNEX)
    lived = survival(b, axis := fertility_axis(b))
    if life_table := [step for step in lived.steps if step.axis != axis and not lived.lacks]:
        derived = any(step.axis and not is_given(step) for step in life_table)
        d.calculation(*life_table, place=ANNEX if derived else WORKBOOK)
    tables = d.calculation(grr(b), nrr(b))
    gross, net = d.facts.best(grr), d.facts.best(nrr)
    traces = [
        Trace(
            fact.measure.short,
            tuple(
                p._replace(limits=p.limits if i == 0 else None)
                for p in d.facts.points(fact.measure)
            ),
            "other" if i else "main",
        )
        for i, fact in enumerate(filter(None, (net, gross)))
    ]
    if net:
        traces.append(
            series.level(
                "Replacement",
                Cell(b.constant("NRR at replacement", [1], "By definition", 0)),
                traces[0].points,
            )
        )
    figure = series.trend(
        d,
        "Reproduction rates" + ", adjusted" * bool(gross and gross.registered),
        traces,
        "Daughters per woman",
    )
    d.say("reproduction", gross, net, cite(*tables, figure))
    d.add(*tables, figure)
    d.say(
        "growth",
        *(d.facts.of(measure) for measure in (generation_length, intrinsic_rate, momentum)),
        net,
        results,
    )
