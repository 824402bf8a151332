"""Rates by region and any other breakdown that the population also has."""

from reportgen.base.labels import capital, in_words
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.crude import cbr, cwr, gfr
from reportgen.calculate.measures.fertility import asfr, mean_age, tfr
from reportgen.calculate.measures.reproduction import grr, nrr
from reportgen.report import categories, series
from reportgen.report.draft import ANNEX, BODY, WORKBOOK, Draft, cite, dated
from reportgen.report.facts import twin
from reportgen.report.model import Cell, Entry, Figure, Heading, Point, Subheading, Trace
from reportgen.report.topics.births import by_category
from reportgen.report.workings import Sketch


def write(d: Draft) -> None:
    sheet = d.sheet
    for name in d.results.counts.breakdowns("population"):
        d.sheet = categories.sheet_for(name)
        rated = _rates(d, name)
        by_category(d, name, heading=not rated)
    d.sheet = sheet


def _has_figures(b: Basis, measure: Measure) -> bool:
    return not measure(b).lacks and any(
        Cell(measure(b), unit).known for unit in range(len(b.scope))
    )


def _rates(d: Draft, name: str) -> bool:
    counts = d.results.counts
    both = set(counts.categories(name, "population")) & set(
        counts.categories(name, "births") or counts.categories(name, "population")
    )
    listed = tuple(c for c in d.results.categories(name, with_rates=True) if c in both)
    b = d.results.basis([d.period], name, listed) if listed else None
    main = next((m for m in (tfr, gfr, cbr, cwr) if b and _has_figures(b, m)), None)
    if b is None or main is None:
        return False
    adjusted = twin(main)
    lead = (
        adjusted
        if adjusted
        and not adjusted(b).lacks
        and all(Cell(adjusted(b), i).known for i in range(len(listed)))
        else main
    )
    shown = [("Births", births)] * (not births(b).lacks) + [(main.short, main)] * (lead is not main)
    columns: list[categories.Column] = [(heading, m(b), m(d.now)) for heading, m in shown]
    columns += categories.limit_columns(b, lead, d.now)
    tested = categories.verdicts(d, b, lead)
    columns += [(tested.label, tested, None)] if tested else []
    place = categories.place_for(len(listed))
    table = d.table(
        categories.by_category(
            b, f"{main.label} by {in_words(name)}", columns, f"{main.short}: {main.unit}."
        ),
        place,
        d.period,
    )
    figure = _ranking(d, b, lead)
    cells = {categories.shown(c, name): Cell(lead(b), unit) for unit, c in enumerate(listed)}
    distinct = {
        sign: [n for unit, n in enumerate(cells) if tested and Cell(tested, unit).number == sign]
        for sign in (1, -1)
    }
    for sign, names in distinct.items():  # the furthest from the rest are named first
        names.sort(key=lambda name: cells[name].number, reverse=sign > 0)
    judged = bool(tested) and any(Cell(tested, unit).known for unit in range(len(listed)) if tested)
    unadjusted = lead is main and bool(adjusted) and not (adjusted or main)(d.now).lacks
    d.add(Subheading(capital(in_words(name))))
    d.say(
        "breakdown",
        name,
        lead,
        d.period,
        categories.extremes(cells),
        judged,
        distinct[1],
        distinct[-1],
        unadjusted,
        cite(table, figure),
    )
    d.add(table if place == BODY else None, figure)
    _further_rates(d, b, main)
    return True


def _ranking(d: Draft, b: Basis, measure: Measure) -> Figure | None:
    limits, units = (
        interval(b, measure),
        [u for u in range(len(b.scope)) if Cell(measure(b), u).known],
    )
    points = [
        Point(
            categories.shown(b.scope.categories[unit], b.breakdown),
            rank,
            Cell(measure(b), unit),
            limits and (Cell(limits.lower, unit), Cell(limits.upper, unit)),
        )
        for rank, unit in enumerate(sorted(units, key=lambda unit: -Cell(measure(b), unit).number))
    ]
    traces = [Trace(measure.short, tuple(points))]
    if not measure(d.now).lacks:
        traces.append(series.level("All", Cell(measure(d.now)), points))
    title = dated(f"{measure(b).title} by {in_words(b.breakdown)}, ranked", d.period)
    return d.figure(
        title,
        "dots",
        traces,
        capital(measure.unit),
        capital(in_words(b.breakdown)),
        "Lines show the 95% interval." * bool(limits),
        from_zero=False,
    )


def _further_rates(d: Draft, b: Basis, main: Measure) -> None:
    name, size = in_words(b.breakdown), len(b.scope)
    place = ANNEX if size <= categories.LONGEST_CROSSING else WORKBOOK
    others = [m for m in (cbr, gfr, mean_age, grr, nrr) if m is not main and _has_figures(b, m)]
    if others:
        units = " ".join(f"{m.short or m.label}: {m.unit}." for m in others)
        d.table(
            categories.by_category(
                b,
                f"Other rates by {name}",
                [(m.short or "Mean age", m(b), m(d.now)) for m in others],
                units,
            ),
            place,
            d.period,
        )
    if not asfr(b).lacks and (axis := asfr(b).axis):
        rows: list[list[Entry]] = [
            [categories.shown(c, b.breakdown), *(Cell(asfr(b), unit, i) for i in range(len(axis)))]
            for unit, c in enumerate(b.scope.categories)
        ]
        headings = [categories.first_heading(b.breakdown), *(Heading(str(age)) for age in axis)]
        sketch = Sketch(
            f"Age-specific fertility rates by {name}",
            headings,
            rows,
            notes=["Births per 1,000 women."],
        )
        d.table(sketch, place if len(axis) <= 10 else WORKBOOK, d.period)
