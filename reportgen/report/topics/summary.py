"""The main indicators and highlights."""

from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.intervals import reliability
from reportgen.calculate.measures.births import births, sex_ratio
from reportgen.calculate.measures.crude import cbr, gfr
from reportgen.calculate.measures.fertility import WOMEN_15_19, adolescent_rate, mean_age, tfr
from reportgen.calculate.measures.reproduction import grr, nrr, replacement_tfr
from reportgen.report.draft import Draft, cite
from reportgen.report.facts import Fact, twin
from reportgen.report.model import Bullets, Cell, Entry, Heading, Subheading
from reportgen.report.sentences import paragraphs
from reportgen.report.topics.fertility import peak
from reportgen.report.workings import Sketch

MAIN = (births, sex_ratio, cbr, gfr, tfr, adolescent_rate, mean_age, grr, nrr)


def _fact(d: Draft, measure: Measure) -> Fact | None:
    found = d.facts.of(measure, WOMEN_15_19 if measure.define is adolescent_rate.define else None)
    return found if found and found.period == d.period else None


def main_facts(d: Draft) -> list[Fact]:
    wanted = [
        m
        for measure in MAIN
        for m in (measure, twin(measure) if measure in (births, cbr, tfr, nrr) else None)
        if m
    ]
    found = list(filter(None, (_fact(d, measure) for measure in wanted)))
    others = (_fact(d, measure) for measure in MEASURES.values() if not measure(d.now).axis)
    return found or list(filter(None, others))


def name_of(fact: Fact) -> str:
    quantity = fact.cell.quantity
    symbol = f" ({quantity.short})" * (len(quantity.short) == 2)
    return quantity.title + symbol + (f", {quantity.axis[fact.cell.age]}" if quantity.axis else "")


def headlines(d: Draft) -> tuple[str, ...]:
    return tuple(f"{name_of(f)}: {f.cell} {f.measure.unit}".strip() for f in main_facts(d))


def indicators(d: Draft, facts: list[Fact], title: str, changes: bool = True) -> Sketch:
    before = max((fact.before.period for fact in facts if fact.before and changes), default=None)
    limits, marks = any(fact.limits for fact in facts), any(fact.unreliable for fact in facts)
    rows: list[list[Entry]] = []
    for fact in facts:
        row: list[Entry] = [
            name_of(fact) + f", {fact.period}" * (fact.period != facts[0].period),
            fact.measure.unit,
            fact.cell,
        ]
        row += [*(fact.limits or ("", ""))] * limits
        if marks:
            row.append(
                Cell(
                    reliability(d.results.in_full(fact.period), fact.observed.quantity),
                    0,
                    fact.cell.age,
                )
                if fact.observed
                else ""
            )
        if before:
            row += (
                [fact.before.cell, fact.before.verdict or ""]
                if fact.before and fact.before.period == before
                else ["", ""]
            )
        rows.append(row)
    headings = [
        Heading("Indicator", words=True),
        Heading("Unit", words=True),
        Heading(facts[0].period.label or "Value"),
    ]
    headings += [Heading("Lower 95% limit"), Heading("Upper 95% limit")] * limits + [
        Heading("Note")
    ] * marks
    headings += [Heading(str(before)), Heading("Change")] * bool(before)
    return Sketch(
        title,
        headings,
        rows,
        notes=["A change is named only where a test at the 5% level shows one." * bool(before)],
    )


def write(d: Draft) -> None:
    if not (facts := main_facts(d)):
        d.say("nothing_to_report")
        return
    table = d.table(indicators(d, facts, "Main indicators"), period=d.period)
    best = {
        m.name: d.facts.best(m, WOMEN_15_19 if m is adolescent_rate else None)
        if _fact(d, m)
        else None
        for m in MAIN
    }
    highlights = paragraphs("highlights", best, d.facts.of(replacement_tfr), peak(d), facts)
    d.say("summary", d.period, cite(table), any(fact.registered for fact in facts))
    d.add(table, Subheading("Highlights"), Bullets(tuple(highlights)))
