"""Census ratios, children ever born and the proximate determinants."""

from reportgen.calculate.measures.crude import cwr, saabr
from reportgen.calculate.measures.fertility import tfr
from reportgen.calculate.measures.parity import completed_fertility, mean_parity, pf_ratio, tfr_pf
from reportgen.calculate.measures.princeton import princeton_if
from reportgen.calculate.measures.proximate import (
    bongaarts_ca,
    bongaarts_cc,
    bongaarts_ci,
    bongaarts_cm,
    from_total_fecundity,
)
from reportgen.report.categories import extremes
from reportgen.report.draft import ANNEX, Draft, cite
from reportgen.report.model import Cell, Entry, Heading
from reportgen.report.workings import Sketch


def write(d: Draft, results: str) -> None:
    d.say("summary_ratios", d.facts.of(cwr), d.facts.of(saabr), d.facts.of(princeton_if), results)
    _children_ever_born(d)
    indices = [
        fact
        for m in (bongaarts_cm, bongaarts_cc, bongaarts_ca, bongaarts_ci)
        if (fact := d.facts.of(m))
    ]
    if indices:
        for index in indices:
            d.calculation(index.cell.quantity, place=ANNEX)
        period = d.facts.period_of(from_total_fecundity)
        steps = (
            d.calculation(from_total_fecundity(d.results.in_full(period)), place=ANNEX)
            if period
            else []
        )
        d.say(
            "determinants",
            indices,
            extremes({fact.measure.name: fact.cell for fact in indices}),
            results,
            cite(*steps[-1:]),
        )


def _children_ever_born(d: Draft) -> None:
    if not (period := d.facts.period_of(mean_parity)):
        return
    b = d.results.in_full(period)
    parity, ratio = mean_parity(b), pf_ratio(b)
    ratios = (
        {} if ratio.lacks else {age: Cell(ratio, 0, i) for i, age in enumerate(ratio.axis or ())}
    )
    rows: list[list[Entry]] = [
        [str(age), Cell(parity, 0, i), *[ratios.get(age, "")] * bool(ratios)]
        for i, age in enumerate(parity.axis or ())
    ]
    headings = [
        Heading("Age of women", words=True),
        Heading(parity.label),
        *[Heading(ratio.label)] * bool(ratios),
    ]
    table = d.table(Sketch("Children ever born, by age of women", headings, rows), period=period)
    registered = None if tfr(b).lacks or not Cell(tfr(b)).known else Cell(tfr(b))
    d.say("parity", d.facts.of(completed_fertility), d.facts.of(tfr_pf), registered, cite(table))
    d.add(table)
