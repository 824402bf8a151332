"""Marriage and fertility."""

from reportgen.calculate.measures.marriage import (
    asmfr,
    gmfr,
    nonmarital_asfr,
    proportion_married,
    smam,
    weighted_mean,
)
from reportgen.calculate.measures.princeton import princeton_ig, princeton_im
from reportgen.report.draft import Draft, cite, dated
from reportgen.report.model import Cell, Entry, Heading, Trace
from reportgen.report.topics.fertility import curve
from reportgen.report.topics.quality import conventions
from reportgen.report.workings import Sketch


def write(d: Draft, results: str) -> None:
    facts = [d.facts.of(measure) for measure in (gmfr, smam, princeton_ig, princeton_im)]
    d.say("marriage", *facts, d.settings, conventions(d, ("gmfr", "proportion_married")), results)
    if not (period := d.facts.period_of(proportion_married)):
        return
    b = d.results.in_full(period)
    inside, outside, both = weighted_mean(b)
    columns = (
        [proportion_married(b)]
        if both.lacks
        else [proportion_married(b), asmfr(b), nonmarital_asfr(b), both]
    )
    meanings = ["(2)", "(3)", "(4)", "(5) = (2) × (3) + (1 − (2)) × (4)"]
    headings = [
        Heading("Age of women", "(1)", True),
        *(Heading(q.label, meaning) for q, meaning in zip(columns, meanings, strict=False)),
    ]
    rows: list[list[Entry]] = [
        [str(age), *(Cell(q, 0, i) for q in columns)] for i, age in enumerate(columns[0].axis or ())
    ]
    title = "Women married, by age" if both.lacks else "Fertility inside and outside marriage"
    table = d.table(
        Sketch(
            title,
            headings,
            rows,
            notes=["Rates are births per 1,000 women of each kind." * (not both.lacks)],
        ),
        period=period,
    )
    traces = (
        []
        if both.lacks
        else [Trace("Married women", curve(inside)), Trace("Other women", curve(outside), "other")]
    )
    figure = d.figure(
        dated("Parts of the fertility rate from married and other women", period),
        "stacks",
        traces,
        "Births per 1,000 women",
        "Age of women",
    )
    d.say("weighted_mean", not both.lacks, cite(table, figure))
    d.add(table, figure)
