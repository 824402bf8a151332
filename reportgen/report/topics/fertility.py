"""Age-specific and total fertility, adolescents, and comparisons."""

from reportgen.base.ages import Age
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval, reliability
from reportgen.calculate.measures.fertility import (
    GIRLS_10_14,
    WOMEN_15_19,
    adolescent_rate,
    asfr,
    mean_age,
    tfr,
)
from reportgen.calculate.measures.reproduction import replacement_tfr
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Quantity
from reportgen.report import series
from reportgen.report.categories import Extremes, extremes
from reportgen.report.comparisons import Comparison, comparisons
from reportgen.report.draft import ANNEX, BODY, Draft, cite, dated
from reportgen.report.facts import Fact, twin
from reportgen.report.model import Cell, Entry, Heading, Point, Subheading, Trace
from reportgen.report.workings import Sketch

LOW_MORTALITY_REPLACEMENT = 2.1


def curve(quantity: Quantity, unit: int = 0) -> tuple[Point, ...]:
    return tuple(
        Point(str(age), age.midpoint, Cell(quantity, unit, i))
        for i, age in enumerate(quantity.axis or ())
    )


def _best(d: Draft, measure: Measure) -> Measure:
    other = twin(measure)
    return other if other and d.facts.period_of(other) == d.facts.period_of(measure) else measure


def peak(d: Draft) -> Extremes | None:
    """None unless every age group has a rate, and they differ."""
    if d.facts.period_of(asfr) != d.period:
        return None
    cells = {point.label: point.cell for point in curve(_best(d, asfr)(d.now)) if point.cell}
    found = extremes(cells)
    return (
        found
        if found
        and all(c.known for c in cells.values())
        and len(found.highest) < min(len(cells), 4)
        else None
    )


def write(d: Draft) -> None:
    if (period := d.facts.period_of(asfr)) is None:
        return
    b, fact, others = d.results.in_full(period), d.facts.best(tfr), comparisons(d.now)
    tables = d.calculation(asfr(b), tfr(b))
    d.say(
        "tfr",
        fact if fact and fact.period == period else None,
        period,
        d.facts.of(replacement_tfr),
        cite(*tables),
    )
    d.add(*tables)
    if fact:
        _trend(d, fact, others)
    _age_pattern(d)
    _adolescents(d)
    if fact:
        _comparisons(d, fact, others)


def _trend(d: Draft, fact: Fact, others: list[Comparison]) -> None:
    traces = series.traces_of(d, tfr, "TFR")
    ours = [c for c in others if c.ours and c.tfr]
    if ours and fact.period.label:
        traces.append(
            Trace(
                "Censuses and surveys",
                tuple(Point(c.label, c.period.midpoint, Cell(c.tfr)) for c in ours if c.tfr),
                "marks",
            )
        )
    span = sorted(
        {point.x: point for trace in reversed(traces) for point in trace.points}.values(),
        key=lambda point: point.x,
    )
    if len(level := d.facts.points(replacement_tfr)) > 1:
        traces.append(Trace("Replacement", tuple(level), "reference"))
    elif known := d.facts.of(replacement_tfr):
        traces.append(series.level("Replacement", known.cell, span))
    else:
        usual = d.now.constant(
            "Replacement level at low mortality", [LOW_MORTALITY_REPLACEMENT], "Convention", 1
        )
        traces.append(series.level("Replacement at low mortality", Cell(usual), span))
    figure = series.trend(d, "Total fertility rate", traces, "Children per woman")
    if figure:
        d.say("tfr_trend", fact, cite(figure))
        d.add(figure)
        d.advise("explain", fact)


def _age_pattern(d: Draft) -> None:
    period, rates, age = d.facts.period_of(asfr) or d.period, _best(d, asfr), d.facts.of(mean_age)
    known, ages = d.results.known(rates), d.results.known(mean_age)
    earlier = [p for p in known if p.end <= period.start]
    traces = []
    for shown in dict.fromkeys(
        [period, *earlier[len(earlier) // 2 :][:1] * (len(earlier) > 3), *earlier[:1]]
    ):
        batch, unit = known[shown]
        mean = (
            f", mean age {Cell(ages[shown][0].quantity, ages[shown][1])}" if shown in ages else ""
        )
        traces.append(
            Trace(
                f"{shown.label or 'ASFR'}{mean}",
                curve(batch.quantity, unit),
                "main" if shown == period else "other",
            )
        )
    title = "Age-specific fertility rates" + ", adjusted" * rates.adjusting
    figure = d.figure(
        dated(title, period if len(traces) == 1 else "selected periods"),
        "lines",
        traces,
        "Births per 1,000 women",
        "Age of women",
    )
    sketch = _with_limits(d, asfr, "Age-specific fertility rates with their intervals")
    table = d.table(sketch, ANNEX, period)
    d.add(Subheading("Age pattern"))
    d.say(
        "age_pattern",
        peak(d),
        age if age and age.period == period else None,
        rates.adjusting,
        cite(figure),
        cite(table),
    )
    d.add(figure)


def _with_limits(d: Draft, measure: Measure, title: str) -> Sketch:
    b = d.results.in_full(d.facts.period_of(measure) or d.period)
    columns = [("Rate", measure(b))]
    if limits := interval(b, measure):
        columns += [("Lower 95% limit", limits.lower), ("Upper 95% limit", limits.upper)]
        columns += [("Note", reliability(b, limits.observed))] * is_ever_above_zero(
            reliability(b, limits.observed)
        )
    if (other := twin(measure)) and not other(b).lacks:
        columns.append(("Rate, adjusted", other(b)))
    rows: list[list[Entry]] = [
        [str(age), *(Cell(q, 0, i) for _, q in columns)]
        for i, age in enumerate(measure(b).axis or ())
    ]
    return Sketch(
        title,
        [Heading("Age of women", words=True), *(Heading(name) for name, _ in columns)],
        rows,
        notes=["Births per 1,000 women."],
    )


def _adolescents(d: Draft) -> None:
    if not (fact := d.facts.best(adolescent_rate, WOMEN_15_19)):
        return
    younger = d.facts.best(adolescent_rate, GIRLS_10_14)
    table = d.table(_with_limits(d, adolescent_rate, "Adolescent birth rates"), BODY, fact.period)
    figure = series.trend(
        d,
        "Adolescent birth rate at 15-19",
        series.traces_of(d, adolescent_rate, "15-19", Age(15, 20)),
        "Births per 1,000 women",
    )
    d.add(Subheading("Adolescents"))
    d.say(
        "adolescents",
        fact,
        younger if younger and younger.period == fact.period else None,
        cite(table, figure),
    )
    d.add(table, figure)


def _comparisons(d: Draft, fact: Fact, others: list[Comparison]) -> None:
    rated = [(c, Cell(c.tfr)) for c in others if c.tfr]
    own = dated(d.settings.country or "This report", fact.period)
    table = None
    if rated:
        rows: list[list[Entry]] = [[c.name, c.period.label, cell] for c, cell in rated]
        rows.append([d.settings.country or "This report", fact.period.label, fact.cell])
        headings = [
            Heading("Country or source", words=True),
            Heading("Period", words=True),
            Heading("TFR"),
        ]
        notes = [
            "Children per woman. Methods differ between sources."
            + " This report’s figure is adjusted for completeness." * bool(fact.registered)
        ]
        table = d.table(
            Sketch(
                "Total fertility rates from other sources and countries",
                headings,
                rows,
                notes=notes,
                totalled=True,
            )
        )
    abroad = {c.name: Point(c.label, 0, cell) for c, cell in rated if not c.ours}
    ranked = sorted(
        [*abroad.values(), Point(own, 0, fact.cell)], key=lambda p: -p.cell.number if p.cell else 0
    )
    placed = [point._replace(x=i) for i, point in enumerate(ranked)]
    traces = [
        Trace("Others", tuple(p for p in placed if p.cell != fact.cell), "other"),
        Trace(own, tuple(p for p in placed if p.cell == fact.cell)),
    ]
    dots = d.figure(
        "Total fertility rate by country",
        "dots",
        traces,
        "Children per woman",
        "Country",
    )
    curves = [Trace(c.label, curve(c.asfr), "other") for c in others if c.asfr][-3:]
    rates = _best(d, asfr)(d.results.in_full(fact.period))
    lines = (
        d.figure(
            "Age-specific fertility rates by country or source",
            "lines",
            [Trace(own, curve(rates)), *curves],
            "Births per 1,000 women",
            "Age of women",
        )
        if curves
        else None
    )
    if table or lines:
        d.add(Subheading("Other sources and countries"))
        d.say(
            "comparisons",
            fact,
            extremes({p.label: p.cell for p in abroad.values() if p.cell}),
            cite(table, dots, lines),
        )
        d.add(table, dots, lines)
