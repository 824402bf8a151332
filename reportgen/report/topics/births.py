"""Births by year, sex, mother's age, marital status and every other breakdown."""

from reportgen.base.labels import GESTATION, STATUS, UNKNOWN, WEIGHT, capital, in_words
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.measures.births import USUAL_SEX_RATIO, births, births_by_age, sex_ratio
from reportgen.calculate.measures.maturity import low_birth_weight, preterm
from reportgen.calculate.preparation import births_tally
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Quantity
from reportgen.report import categories, series
from reportgen.report.draft import ANNEX, BODY, WORKBOOK, Draft, cite, dated
from reportgen.report.model import Cell, Entry, Heading, Point, Subheading, Trace
from reportgen.report.topics import crossings
from reportgen.report.workings import Sketch

RECENT = 10  # periods in the body; the annex has all
_SHARES = {WEIGHT: low_birth_weight, GESTATION: preterm}


def _boys(b: Basis) -> Quantity:
    return sex_ratio(b).operands[1]


def _girls(b: Basis) -> Quantity:
    return sex_ratio(b).operands[0]


def by_year(d: Draft, latest: int = 0) -> Sketch | None:
    columns = [
        series.column(name, d.facts.points(step))
        for name, step in (("Births", births), ("Boys", _boys), ("Girls", _girls))
    ]
    columns += series.with_limits(d, sex_ratio, "Sex ratio")
    return series.series_table(
        d,
        "Births" + " by sex" * bool(columns[1][1]),
        columns,
        "Births include any of unknown sex. The sex ratio is boys per 100 girls."
        * bool(columns[1][1]),
        latest,
    )


def write(d: Draft) -> None:
    if not (fact := d.facts.best(births)):
        return
    sketch = by_year(d, RECENT)
    table = d.table(sketch) if sketch else None
    figure = series.trend(d, "Births", series.traces_of(d, births, "Births"), "Births")
    d.say("births", fact, d.settings, cite(table, figure) or "Table 1")
    d.add(table, figure)
    d.advise("explain", fact)
    _sex_ratio(d)
    _by_age(d)
    rated = d.results.counts.breakdowns("population")
    for name in [STATUS] * (STATUS in d.results.splits) + d.results.breakdowns:
        if name not in (*rated, "timeliness") and not (
            name == "registration_year" and "timeliness" in d.results.breakdowns
        ):
            by_category(d, categories.as_shown(d, name))
    crossings.write(d)


def _sex_ratio(d: Draft) -> None:
    if not (fact := d.facts.of(sex_ratio)):
        return
    tables = d.calculation(fact.cell.quantity)
    traces = series.traces_of(d, sex_ratio, "Sex ratio")
    for end, ratio in zip(("low", "high"), USUAL_SEX_RATIO, strict=True):
        usual = d.now.constant(f"Usual sex ratio, {end} end", [ratio], "Convention", 0)
        traces.append(series.level(f"Usual, {end} end", Cell(usual), traces[0].points))
    figure = series.trend(d, "Sex ratio at birth", traces, "Boys per 100 girls", from_zero=False)
    d.add(Subheading("Sex ratio at birth"))
    d.say("sex_ratio", fact, USUAL_SEX_RATIO, cite(*tables, figure))
    d.add(*tables, figure)


@declared
def _age_shares(b: Basis, counts: Quantity) -> Quantity:
    return Quantity(
        "Share of births (%)" if counts.axis else "Share of unknown age (%)",
        counts / births(b) * 100,
        1,
    )


def _by_age(d: Draft) -> None:
    counts = births_by_age(d.now, 5)
    if counts.lacks or births(d.now).lacks or not counts.axis:
        return
    shares, names = _age_shares(d.now, counts), [categories.age_label(age) for age in counts.axis]
    rows: list[list[Entry]] = [
        [name, Cell(counts, 0, i), Cell(shares, 0, i)] for i, name in enumerate(names)
    ]
    if is_ever_above_zero(unknown := births_tally(d.now).unknown_age("Births of unknown age")):
        rows.append(["Not stated", Cell(unknown), Cell(_age_shares(d.now, unknown))])
    rows.append([categories.TOTAL_ROW, Cell(births(d.now)), ""])
    headings = [
        Heading("Age of mother", words=True),
        Heading("Births"),
        Heading("Share of births (%)"),
    ]
    table = d.table(
        Sketch("Births by age of mother", headings, rows, totalled=True), period=d.period
    )
    points = tuple(Point(name, i, Cell(counts, 0, i)) for i, name in enumerate(names))
    figure = d.figure(
        dated("Births by age of mother", d.period),
        "columns",
        [Trace("Births", points)],
        "Births",
        "Age of mother",
    )
    d.add(Subheading("Age of mother"))
    d.say(
        "births_by_age",
        categories.extremes({str(age): Cell(shares, 0, i) for i, age in enumerate(counts.axis)}),
        len(names),
        cite(table, figure),
    )
    d.add(table, figure)


def by_category(d: Draft, name: str, heading: bool = True) -> None:
    if (b := categories.counted_basis(d, name)) is None:
        return
    sheet, d.sheet = d.sheet, categories.sheet_for(name)
    size = len(b.scope.categories)
    long = (
        WORKBOOK
        if not heading and size > categories.LONGEST_CROSSING
        else categories.place_for(size)
    )
    place = long if heading or long == WORKBOOK else ANNEX
    table = d.table(categories.births_table(d, b), place, d.period)
    crossing = categories.crossed_with_age(d, b) if name != "month" else None
    crossed = d.table(*crossing, d.period) if crossing else None
    if heading:
        shares = categories.share_of_births(b)
        known = {
            categories.shown(c, name): Cell(shares, i)
            for i, c in enumerate(b.scope.categories)
            if c != UNKNOWN and not shares.lacks
        }
        subtotals = d.results.counts.subtotals.get(name, set())
        in_draft = crossed if crossing and crossing[1] != WORKBOOK else None
        d.add(Subheading(capital(in_words(name))))
        d.say(
            "births_by_category",
            name,
            categories.extremes({k: v for k, v in known.items() if k not in subtotals}),
            len(known),
            cite(table),
            cite(in_draft),
            bool(subtotals),
            d.facts.of(_SHARES[name]) if name in _SHARES else None,
        )
        d.add(
            table if place == BODY else None, crossed if crossing and crossing[1] == BODY else None
        )
    d.sheet = sheet
