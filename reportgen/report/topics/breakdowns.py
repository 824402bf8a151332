"""Rates by region and any other breakdown that the population also has."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.labels import in_words
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures.rates import births, cwr, gfr, mean_age
from reportgen.calculate.measures.workshop import asfr, cbr, grr, nrr, tfr
from reportgen.calculate.significance import HIGHER, LOWER
from reportgen.formula.expression import Quantity, Word
from reportgen.report import categories, indicators, trends
from reportgen.report.categories import CategoryColumn
from reportgen.report.cells import Cell, extremes
from reportgen.report.facts import Facts
from reportgen.report.model import (
    Destination,
    Figure,
    Point,
    SheetName,
    Subheading,
    Table,
    Text,
    Trace,
)
from reportgen.report.parts import Citation, Parts, cite, drawable, on_sheet, paragraph
from reportgen.report.sentences import case_of, named
from reportgen.report.topics.births import by_category

_MAIN = (tfr, gfr, cbr, cwr)  # the first that has figures is the one that the text is about
_FURTHER = (cbr, gfr, mean_age, grr, nrr)
_MOST_AGES_IN_ANNEX = 10


def write(facts: Facts) -> Parts:
    for name in facts.results.counts.breakdowns("population"):
        yield on_sheet(SheetName(Key("sheet.by", name=in_words(name))), _breakdown(facts, name))


def _breakdown(facts: Facts, name: str) -> Parts:
    b = _basis_for_rates(facts, name)
    if b and (main := next((measure for measure in _MAIN if _known(b, measure)), None)):
        yield from _main_rate(facts, b, main)
        yield from (
            indicators.on_its_basis(facts, table) for table in _further_rates(facts, b, main)
        )
        yield from _births(facts, name)
    else:
        yield from by_category(facts, name)


def _basis_for_rates(facts: Facts, name: str) -> Basis | None:
    """The categories that the population has, and the births too if they are by this breakdown."""
    results = facts.results
    people = results.counts.categories(name, "population")
    both = set(people) & set(results.counts.categories(name, "births") or people)
    listed = tuple(c for c in results.categories(name, with_rates=True) if c in both)
    return results.basis([facts.period], name, listed) if listed else None


def _known(b: Basis, measure: Measure) -> list[Cell]:
    cells = [] if measure(b).lacks else [Cell(measure(b), unit) for unit in range(len(b.scope))]
    return [cell for cell in cells if cell.known]


def _main_rate(facts: Facts, b: Basis, registered: Measure) -> Parts:
    """It is adjusted only if that can be done for every category."""
    adjusted = registered.adjusted
    measure = adjusted if adjusted and len(_known(b, adjusted)) == len(b.scope) else registered
    verdicts = categories.verdicts(facts, b, measure)
    exhibits = [
        own for own in (_table(facts, b, measure, verdicts), _ranking(facts, b, measure)) if own
    ]
    if adjusted:
        exhibits = [indicators.on_its_basis(facts, own) for own in exhibits]
    whole_is_adjusted = adjusted and not adjusted(facts.now).lacks
    yield Subheading(categories.title_of(b.breakdown))
    yield paragraph(
        *_differences(b, measure, verdicts, cite(*exhibits)),
        Key("sentence.unadjusted_rates") if whole_is_adjusted and not measure.adjusting else None,
    )
    yield from exhibits


def _differences(
    b: Basis, measure: Measure, verdicts: Quantity | None, shown_in: Citation
) -> Iterator[Key]:
    names = categories.names_in(b)
    cells = {names[cell.unit]: cell for cell in _known(b, measure)}
    if not (ends := extremes(cells)):
        return
    yield Key(
        "sentence.range" if ends.differ else "sentence.same_everywhere",
        case=case_of(measure),
        measure=measure.key,
        name=in_words(b.breakdown),
        period=named(b.periods[0]),
        tables=shown_in,
        **ends._asdict(),
    )
    if ends.differ and verdicts and any(Cell(verdicts, unit).known for unit in range(len(names))):
        yield _against_the_rest(cells, verdicts)
        if untested := tuple(
            name for name, own in cells.items() if not Cell(verdicts, own.unit).known
        ):
            yield Key("sentence.untested", names=untested)
    if ends.differ and any(cell.provisional for cell in cells.values()):
        yield Key("sentence.provisional_places")


def _against_the_rest(cells: dict[Text, Cell], verdicts: Quantity) -> Key:
    def found(verdict: Word) -> tuple[Text, ...]:
        """The furthest from the rest come first."""
        names = [name for name, cell in cells.items() if Cell(verdicts, cell.unit).word is verdict]
        return tuple(sorted(names, key=lambda name: cells[name].number, reverse=verdict is HIGHER))

    higher, lower = found(HIGHER), found(LOWER)
    case = "both" if higher and lower else "higher" if higher else "lower" if lower else "none"
    return Key("sentence.against_the_rest", case=case, higher=higher, lower=lower)


def _table(facts: Facts, b: Basis, measure: Measure, verdicts: Quantity | None) -> Table:
    columns = []
    if not births(b).lacks:
        columns.append(CategoryColumn(Key("label.births"), births(b), births(facts.now)))
    if measure.adjusting:
        columns.append(_column(facts, b, measure.registered))
    columns += categories.with_limits(b, measure, facts.now)
    if verdicts:
        columns.append(CategoryColumn(categories.AGAINST_THE_REST, verdicts))
    title = Key("table.by", of=measure.key, name=in_words(b.breakdown))
    notes = [Key("footnote.unit_of", of=measure.key)]
    return categories.table(b, title, columns, categories.body_or_annex(len(b.scope)), notes)


def _column(facts: Facts, b: Basis, measure: Measure) -> CategoryColumn:
    return CategoryColumn(trends.head_of(measure), measure(b), measure(facts.now))


def _ranking(facts: Facts, b: Basis, measure: Measure) -> Figure | None:
    names, limits = categories.names_in(b), interval(b, measure)
    points = [
        Point(
            names[cell.unit],
            rank,
            cell,
            limits and (Cell(limits.lower, cell.unit), Cell(limits.upper, cell.unit)),
        )
        for rank, cell in enumerate(sorted(_known(b, measure), key=lambda cell: -cell.number))
    ]
    dots = [Trace(Key("label.name", of=measure.key), points)]
    if not measure(facts.now).lacks:
        dots.append(trends.level(categories.ALL, Cell(measure(facts.now)), points))
    figure = Figure(
        Key("figure.ranked", of=measure(b).title, name=in_words(b.breakdown)),
        "dots",
        dots,
        unit=Key("label.axis_unit", of=measure.key),
        across=categories.title_of(b.breakdown),
        period=facts.period.label,
        notes=[Key("footnote.lines")] if limits else [],
        from_zero=False,
    )
    return drawable(figure)


def _further_rates(facts: Facts, b: Basis, main: Measure) -> Iterator[Table]:
    name, destination = in_words(b.breakdown), categories.annex_or_workbook(len(b.scope))
    if others := [measure for measure in _FURTHER if measure != main and _known(b, measure)]:
        columns = [_column(facts, b, measure) for measure in others]
        units = [Key("footnote.unit_of", of=measure.key) for measure in others]
        yield categories.table(
            b, Key("table.other_rates_by", name=name), columns, destination, units
        )
    if not asfr(b).lacks and (ages := asfr(b).axis):
        if len(ages) > _MOST_AGES_IN_ANNEX:
            destination = Destination.WORKBOOK
        title = Key("table.by", of=Key("table.rates_by_age"), name=name)
        table = categories.by_age_table(b, title, asfr(b), destination)
        yield replace(table, notes=[Key("footnote.per_1000_women")])


def _births(facts: Facts, name: str) -> Parts:
    if b := categories.counted_basis(facts, name):
        yield categories.births_table(facts, b, categories.annex_or_workbook(len(b.scope)))
        yield categories.births_by_age_table(b)
