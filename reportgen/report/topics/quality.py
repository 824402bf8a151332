"""The data and their quality."""

from reportgen.base.findings import Finding
from reportgen.base.labels import SEX, STATUS, TABLE_OF, UNKNOWN, YEAR, capital, in_words, listed
from reportgen.base.periods import Period
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import MEASURES
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.fertility import asfr
from reportgen.calculate.preparation import births_tally
from reportgen.formula.expression import Quantity
from reportgen.formula.spreadsheet import MISSING
from reportgen.report import categories
from reportgen.report.draft import Draft, cite
from reportgen.report.facts import twin
from reportgen.report.model import Bullets, Cell, Entry, Heading, Subheading
from reportgen.report.sentences import sentence
from reportgen.report.workings import Sketch

MOST_FINDINGS = 20  # in the draft; the workbook has all
# The notes that bear on what may be written; the others only say how a file was read.
NOTES_FOR_WRITERS = (
    *("small-crossings", "ages-read", "thousands-mark", "scaled", "taken-for-women", "filled"),
    *("dashes-confirmed", "one-category", "mid-year-spans", "mid-year-taken", "yearly-average"),
    *("sums", "counted-again", "short-of-total"),
)
RECENT = 6  # years of occurrence and of registration that are crossed


def write(d: Draft, findings: list[Finding], to_add: list[str]) -> None:
    table = d.table(_sources(d))
    d.say("sources", d.settings, bool(d.results.birth_periods), cite(table))
    d.add(table)
    _left_out(d)
    d.say("unknowns", d.period, _unknowns(d), conventions(d, ("births", "cbr", "gfr", "tfr")))
    _completeness(d)
    _timeliness(d)
    warnings = [
        finding.summary
        for finding in findings
        if finding.level == "warning" or finding.code in NOTES_FOR_WRITERS
    ]
    d.advise("findings", len(warnings), MOST_FINDINGS, items=warnings[:MOST_FINDINGS])
    d.advise("to_add", len(to_add), items=to_add)


def conventions(d: Draft, names: tuple[str, ...]) -> list[str]:
    """Each convention that touched these measures in the period shown."""
    periods = {name: d.facts.period_of(MEASURES[name]) for name in names}
    steps = [
        step
        for name, period in periods.items()
        if period
        for step in MEASURES[name](d.results.in_full(period)).steps
    ]
    return list(
        dict.fromkeys(
            n.text for step in steps for n in step.notes if n.units is None or n.units.any()
        )
    )


def _sources(d: Draft) -> Sketch:
    found: dict[str, tuple[list[str], list[str]]] = {}
    for view in d.results.counts.views:
        names, years = found.setdefault(TABLE_OF[view.value], ([], []))
        names += [in_words(name) for name in view.dimensions if name != YEAR]
        years += [year.label for year in view.years if year.label]
    rows: list[list[Entry]] = []
    for table, (names, years) in found.items():
        years = sorted(set(years))
        span = listed(years) if len(years) < 4 else f"{years[0]} to {years[-1]}"
        rows.append(
            [
                capital(in_words(table)),
                span or "Not stated",
                capital(listed(dict.fromkeys(names), 20)) or "Total only",
            ]
        )
    return Sketch(
        "Data used in this report",
        [Heading(text, words=True) for text in ("Data", "Years", "Given by")],
        rows,
    )


def _left_out(d: Draft) -> None:
    if not (register := d.results.counts.register):
        return
    period = d.period
    reasons = [
        (
            reason,
            rows,
            sum(
                n
                for y, n in by_year.items()
                if isinstance(y, Period) and period.start <= y.start < period.end
            ),
        )
        for reason, rows, by_year in register.set_aside
    ]
    d.say("register", d.settings, register.rows, sum(rows for _, rows, _ in reasons))
    if reasons:
        d.add(Bullets(tuple(sentence("set_aside", *own, period) for own in reasons)))


def _unknowns(d: Draft) -> dict[str, Cell]:
    found = {}
    if births_tally(d.now):
        found["mother’s age"] = Cell(births_tally(d.now).unknown_age("Births of unknown age"))
    for name in (*d.results.splits, *d.results.breakdowns):
        b = categories.counted_basis(d, name)
        if b and UNKNOWN in b.scope.categories:
            found[
                {SEX: "child’s sex", STATUS: "mother’s marital status"}.get(name, in_words(name))
            ] = Cell(births(b), b.scope.categories.index(UNKNOWN))
    return {name: cell for name, cell in found.items() if cell.number >= 0.5}


def _completeness(d: Draft) -> None:
    given: Quantity = completeness(d.now)
    if given.lacks or not Cell(given).known:
        if not births(d.now).lacks:
            d.say("completeness_unknown", d.settings)
        return
    rows: list[list[Entry]] = []
    for measure in MEASURES.values():
        other, plain = twin(measure), measure(d.now)
        if other and not plain.lacks and not other(d.now).lacks:
            for i, age in enumerate(plain.axis or [None]) if measure is not asfr else ():
                rows.append(
                    [
                        plain.label + f", {age}" * bool(age),
                        measure.unit,
                        Cell(plain, 0, i),
                        Cell(other(d.now), 0, i),
                    ]
                )
    headings = [
        Heading("Indicator", words=True),
        Heading("Unit", words=True),
        Heading("Registered"),
        Heading("Adjusted"),
    ]
    table = d.table(
        Sketch("Figures as registered and as adjusted for completeness", headings, rows),
        period=d.period,
    )
    d.add(Subheading("Completeness"))
    d.say("completeness", d.period, Cell(given), cite(table))
    d.add(table)


def _timeliness(d: Draft) -> None:
    b = categories.counted_basis(d, "timeliness") if "timeliness" in d.results.breakdowns else None
    if b is None:
        return
    table = d.table(categories.births_table(d, b), period=d.period)
    crossing = _by_year_of_registration(d)
    crossed = d.table(crossing) if crossing else None
    shares = {
        str(c): Cell(categories.share_of_births(b), i) for i, c in enumerate(b.scope.categories)
    }
    d.add(Subheading("Timeliness"))
    d.say(
        "timeliness",
        d.period,
        {k: v for k, v in shares.items() if v.known},
        d.settings.late_after,
        cite(table),
        cite(crossed),
    )
    d.add(table, crossed)


def _by_year_of_registration(d: Draft) -> Sketch | None:
    name = "registration_year"
    if name not in d.results.breakdowns or d.settings.pool > 1:
        return None
    cells = {
        batch.basis.scope.unit(unit): Cell(batch.quantity, unit)
        for batch in d.results.batches(births, name)
        for unit in range(len(batch.basis.scope) * (not batch.quantity.lacks))
    }
    born = d.results.birth_periods[-RECENT:]
    rows: list[list[Entry]] = [
        [categories.shown(year, name), *(cells.get((p, year), MISSING) for p in born)]
        for year in d.results.categories(name)
    ]
    rows = [row for row in rows if any(isinstance(cell, Cell) and cell.number for cell in row)]
    headings = [
        Heading("Year of registration", words=True),
        *(Heading(f"Born in {period}") for period in born),
    ]
    return Sketch("Births by year of registration and year of occurrence", headings, rows)
