"""Methods with worked examples, long series, and the workbook's live checks."""

from collections.abc import Iterator

from reportgen.calculate.basis import Basis
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.measures.births import births
from reportgen.calculate.measures.crude import cbr, gfr
from reportgen.calculate.measures.fertility import WOMEN_15_19, adolescent_rate, asfr, mean_age, tfr
from reportgen.calculate.measures.marriage import all_rates, weighted_mean
from reportgen.calculate.measures.princeton import from_its_parts, princeton_if
from reportgen.calculate.measures.reproduction import grr, lotka, nrr
from reportgen.calculate.preparation import births_tally, fertility_axis, prepared, years
from reportgen.formula.expression import (
    ByAge,
    Expr,
    Number,
    OverAges,
    Quantity,
    When,
    Word,
    apply,
    total,
)
from reportgen.formula.words import describe, is_given
from reportgen.report import series
from reportgen.report.draft import WORKBOOK, Draft
from reportgen.report.facts import twin
from reportgen.report.model import Cell, Entry, Heading, Paragraph, Table
from reportgen.report.sentences import sentence
from reportgen.report.topics import births as births_topic
from reportgen.report.workings import Sketch

WIDEST_IN_DRAFT = 11  # columns


def worked_example(quantity: Quantity) -> str:
    """The last step of a calculation, in words and then in this report's numbers."""
    ages = [i for i in range(len(quantity.axis or (0,))) if Cell(quantity, 0, i).known]
    if not ages or is_given(quantity):
        return ""
    age = ages[min(2, len(ages) - 1)]
    expr = _branch_taken(quantity.expr, age)

    def value(of: Quantity | OverAges) -> str:
        if isinstance(of, Quantity):
            return str(Cell(of, 0, age if of.axis else 0))
        terms = (
            [str(Cell(of.parts[0], 0, i)) for i in range(of.start, of.stop)]
            if isinstance(of.parts[0], Quantity)
            else []
        )
        text = " + ".join(terms if len(terms) < 9 else [*terms[:2], "…", terms[-1]])
        return f"({text})" if len(terms) > 1 and of is not expr else text

    words = describe(expr, lambda of: f"{of.short or of.label}" if isinstance(of, Quantity) else "")
    steps = dict.fromkeys([words, describe(expr, value), str(Cell(quantity, 0, age))])
    return sentence(
        "worked_example",
        quantity.scope.periods[0] if quantity.scope else "",
        quantity.axis[age] if quantity.axis else "",
        " = ".join(steps),
    )


def _branch_taken(expr: Expr, age: int) -> Expr:
    if isinstance(expr, ByAge):
        return _branch_taken(expr.rows[age], age)
    if isinstance(expr, When):
        test = Quantity("", expr.parts[0])
        return _branch_taken(
            expr.parts[1 if Cell(test, 0, age if test.axis else 0).number == 1 else 2], age
        )
    return expr


def definitions(d: Draft) -> Iterator[tuple[Measure, Paragraph]]:
    for measure in MEASURES.values():
        if not measure.adjusting and (period := d.facts.period_of(measure)):
            example = worked_example(measure(d.results.in_full(period)))
            lead = measure.label + f" ({measure.short})" * bool(measure.short)
            yield measure, Paragraph(f"{measure.definition} {example}".strip(), lead)


def long_series(d: Draft) -> list[Table]:
    def columns(*measures: Measure) -> list[series.Column]:
        return [
            series.column((m.short or "Mean age") + ", adjusted" * m.adjusting, d.facts.points(m))
            for m in measures
        ]

    def adjusted(*measures: Measure) -> list[Measure]:
        return list(filter(None, map(twin, measures)))

    axes = dict.fromkeys(
        age for batch in d.results.given(asfr) for age in batch.quantity.axis or ()
    )
    complete = [
        series.column("Completeness (%)", d.facts.points(completeness)),
        series.column("Births, adjusted", d.facts.points(adjusted(births)[0])),
    ]
    sketches = [
        births_topic.by_year(d) if len(d.facts.points(births)) > births_topic.RECENT else None,
        series.series_table(
            d,
            "Crude and general rates",
            [*series.with_limits(d, cbr, "CBR"), *series.with_limits(d, gfr, "GFR")],
            "CBR: per 1,000 population. GFR: per 1,000 women.",
        ),
        series.series_table(
            d,
            "Total fertility and reproduction",
            [*series.with_limits(d, tfr, "TFR"), *columns(mean_age, grr, nrr)],
            "TFR: children per woman. GRR and NRR: daughters per woman.",
        ),
        series.series_table(
            d,
            "Age-specific fertility rates",
            [series.column(str(age), d.facts.points(asfr, age)) for age in sorted(axes)],
            "Births per 1,000 women.",
        ),
        series.series_table(
            d,
            "Adolescent birth rate at 15-19",
            series.with_limits(d, adolescent_rate, "Rate", WOMEN_15_19),
            "Births per 1,000 women.",
        ),
        series.series_table(
            d,
            "Figures adjusted for completeness",
            [*complete, *columns(*adjusted(cbr, gfr, tfr, grr, nrr))],
        ),
    ]
    tables = [
        d.table(s, "S" if len(s.headings) <= WIDEST_IN_DRAFT else WORKBOOK) for s in sketches if s
    ]
    return [table for table in tables if table.number.startswith("S")]


def _identities(d: Draft) -> Iterator[tuple[str, Expr, Expr]]:
    def basis(measure: Measure) -> Basis:
        return d.results.in_full(d.facts.period_of(measure) or d.period)

    b = basis(asfr)
    in_rates = total(prepared(b, births_tally(b), fertility_axis(b))) * years(b)
    if not births(b).lacks:
        yield "The births in the rates add up to all the births", in_rates, births(b)
    b = basis(MEASURES["asmfr"])
    yield (
        "The ASFRs are weighted means of the marital and other rates",
        total(weighted_mean(b)[2]),
        total(all_rates(b)),
    )
    b = basis(MEASURES["princeton_ig"])
    yield "If = Ig × Im + Ih × (1 − Im)", from_its_parts(b), princeton_if(b)
    yield "Lotka's sum is 1 at the intrinsic rate", lotka(basis(nrr))[1], Number(1)


def live_checks(d: Draft) -> None:
    rows: list[list[Entry]] = []
    steps: list[Quantity] = []
    for text, left, right in _identities(d):
        if not left.lacks and not right.lacks:
            one, other = Quantity("One side", left, 6), Quantity("Other side", right, 6)
            agree = When(
                apply("abs", one - other) < 0.000001 * (1 + other),
                Word(1, "Holds"),
                Word(0, "DOES NOT HOLD"),
            )
            steps += [one, other, Quantity("Result", agree)]
            words = [
                describe(side, lambda of: of.short or of.label if isinstance(of, Quantity) else "")
                for side in (left, right)
            ]
            rows.append([text, *map(Cell, steps[-3:]), " against ".join(words)])
    if rows:
        d.workings.shown.update(steps)
        headings = [
            Heading("Check", words=True),
            Heading("One side", "(1)"),
            Heading("Other side", "(2)"),
            Heading("Result", "(1) = (2)?"),
            Heading("Calculation", words=True),
        ]
        notes = [
            "If a check fails after you edit a count, the edit needs a new column: change the input and build again."
        ]
        d.table(
            Sketch("Checks that follow the counts", headings, rows, notes=notes, calculates=steps),
            WORKBOOK,
        )
