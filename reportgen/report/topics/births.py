"""Births by year, sex, mother's age, marital status and every other breakdown."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.base.labels import (
    GESTATION,
    MONTH,
    REGISTRATION_YEAR,
    STATUS,
    TIMELINESS,
    UNKNOWN,
    WEIGHT,
    in_words,
)
from reportgen.calculate.basis import Basis, shared
from reportgen.calculate.inputs.births import births_as_tabled
from reportgen.calculate.inputs.sexes import boys, girls
from reportgen.calculate.measures.maturity import low_birth_weight, preterm
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Quantity
from reportgen.report import categories, indicators, trends, worksheet
from reportgen.report.cells import Cell, across_ages, extremes
from reportgen.report.facts import Fact, Facts, Standing
from reportgen.report.model import (
    WORKSHEET,
    ColumnHead,
    Content,
    Destination,
    Figure,
    Point,
    Subheading,
    Table,
    Trace,
)
from reportgen.report.parts import (
    Parts,
    cite,
    drawable,
    on_sheet,
    paragraph,
    see,
)
from reportgen.report.sentences import ask_why, changes, few_births, quoted, stating
from reportgen.report.topics import crossings

LISTED = (births, sex_ratio, low_birth_weight, preterm)
RECENT = 10  # periods in the body; the long series has all
USUAL_SEX_RATIO = (103, 106)  # boys per 100 girls
_BIRTHS = Key("label.births")
_SHARES_UNDER_A_LIMIT = {WEIGHT: low_birth_weight, GESTATION: preterm}


def write(facts: Facts) -> Parts:
    if fact := facts.best(births):
        yield from _over_time(facts, fact)
        yield from _sex_ratio(facts)
        yield from _by_age(facts)
        for name in _breakdowns_without_rates(facts):
            yield from by_category(facts, name)
        yield from crossings.write(facts)
    yield from indicators.calculations(facts, LISTED)


def were_born(code: str, fact: Fact, **more: object) -> Iterator[Key | None]:
    counted = fact.registered or fact.cell
    yield stating(code, fact, count=counted.displayed, births=counted, **more)
    yield stating("sentence.births_adjusted", fact) if fact.registered else None


def by_year(facts: Facts, latest: int = 0) -> Table | None:
    everyone = trends.column(_BIRTHS, facts.points(births))
    if not facts.points(boys):
        return trends.table(facts, _BIRTHS, [everyone], latest=latest)
    columns = [
        everyone,
        trends.column(Key("step.boys"), facts.points(boys)),
        trends.column(Key("step.girls"), facts.points(girls)),
        *trends.with_limits(facts, sex_ratio, Key("column.sex_ratio")),
    ]
    notes = Key("footnote.unknown_sex"), Key("footnote.sex_ratio")
    return trends.table(facts, Key("table.births_by_sex"), columns, *notes, latest=latest)


def _over_time(facts: Facts, fact: Fact) -> Parts:
    table = by_year(facts, RECENT)
    figure = trends.figure(_BIRTHS, trends.traces(facts, births, _BIRTHS), _BIRTHS)
    shown_in = see(table, figure) if table or figure else see(Key("table.main_indicators"))
    said = were_born("sentence.births", fact, case=facts.settings.births_from, see=shown_in)
    yield paragraph(*said, *changes(fact))
    yield from (table, figure, ask_why(fact))


def _sex_ratio(facts: Facts) -> Parts:
    if not (fact := facts.of(sex_ratio)):
        return
    table = worksheet.table(facts, sex_ratio)
    adjusted = best if (best := facts.best(sex_ratio)) and best.registered else None
    lines = trends.traces(facts, sex_ratio, Key("column.sex_ratio"))
    for end, ratio in zip(("low", "high"), USUAL_SEX_RATIO, strict=True):
        key, source = Key("step.usual_sex_ratio", case=end), Key("source.convention")
        usual = Cell(facts.now.constant(key, [ratio], source, 0))
        lines.append(trends.level(Key("label.usual", case=end), usual, lines[0].points))
    unit = Key("label.axis_unit", of=sex_ratio.key)
    figure = trends.figure(sex_ratio.key, lines, unit, from_zero=False)
    yield Subheading(sex_ratio.key)
    yield paragraph(
        stating("sentence.sex_ratio", fact),
        stating("sentence.sex_ratio_adjusted", adjusted) if adjusted else _against_the_usual(fact),
        few_births(fact),
        Key("sentence.see", tables=cite(table, figure)),
    )
    yield from (on_sheet(WORKSHEET, [table]), figure)


def _against_the_usual(fact: Fact) -> Key | None:
    low, high = USUAL_SEX_RATIO
    if low <= fact.cell.displayed <= high:
        return Key("sentence.usual_sex_ratio", low=low, high=high)
    if (standing := fact.against(low, high)) is Standing.UNTESTED:
        return None
    return Key("sentence.unusual_sex_ratio", case=standing, low=low, high=high)


@shared
def _share(b: Basis, counts: Quantity) -> Quantity:
    key = Key("step.share_of_births" if counts.axis else "step.share_of_unknown_age")
    return Quantity(key, counts / births(b) * 100, 1)


def _by_age(facts: Facts) -> Parts:
    b, period = facts.now, facts.period.label
    counts = births_as_tabled(b, 5)
    if counts.lacks or births(b).lacks or not counts.axis:
        return
    shares, names = _share(b, counts), [categories.age_name(age) for age in counts.axis]
    rows: list[list[Content]] = [
        [name, Cell(counts, 0, i), Cell(shares, 0, i)] for i, name in enumerate(names)
    ]
    if is_ever_above_zero(unknown := categories.births_of_unknown_age(b)):
        rows.append([categories.NOT_STATED, Cell(unknown), Cell(_share(b, unknown))])
    rows.append([categories.ALL, Cell(births(b)), ""])
    title, ages = Key("table.births_by_age"), Key("column.age_of_mother")
    heads = [ColumnHead(ages, words=True), ColumnHead(_BIRTHS), ColumnHead(shares.key)]
    table = Table(title, heads, rows, period, totalled=True)
    points = [Point(name, i, Cell(counts, 0, i)) for i, name in enumerate(names)]
    figure = drawable(Figure(title, "columns", [Trace(_BIRTHS, points)], _BIRTHS, ages, period))
    ends = extremes(across_ages(shares))
    yield Subheading(ages)
    if ends and ends.has_clear_top(among=len(names)):
        top = Key("sentence.commonest_ages", count=len(ends.highest), ages=ends.highest)
        yield paragraph(top.given(value=ends.high, see=see(table, figure)))
    else:
        yield paragraph(Key("sentence.births_by_age", tables=cite(table, figure)))
    yield from (table, figure)


def _breakdowns_without_rates(facts: Facts) -> list[str]:
    """Those that no other section takes."""
    results = facts.results
    taken = {*results.counts.breakdowns("population"), TIMELINESS}
    if TIMELINESS in results.breakdowns or results.counts.registrations:
        taken.add(REGISTRATION_YEAR)
    names = [*(name for name in results.splits if name == STATUS), *results.breakdowns]
    return [categories.as_tabled(facts, name) for name in names if name not in taken]


def by_category(facts: Facts, name: str) -> Parts:
    if (b := categories.counted_basis(facts, name)) is None:
        return
    table = categories.births_table(facts, b, categories.body_or_annex(len(b.scope)))
    by_age = None if name == MONTH else categories.births_by_age_table(b)
    opening = Key("sentence.by_category", name=in_words(name), tables=cite(table))
    if by_age and by_age.destination is not Destination.WORKBOOK:
        opening = Key("sentence.by_category_and_age", **opening.arguments, by_age=cite(by_age))
    overlap = Key("sentence.overlapping") if facts.results.counts.subtotals.get(name) else None
    yield Subheading(categories.title_of(name))
    yield paragraph(opening, _share_under_a_limit(facts, name) or _commonest(facts, b), overlap)
    yield from (table, by_age)


def _share_under_a_limit(facts: Facts, name: str) -> Key | None:
    measure = _SHARES_UNDER_A_LIMIT.get(name)
    return stating("sentence.share_under", facts.of(measure), case=name) if measure else None


def _commonest(facts: Facts, b: Basis) -> Key | None:
    if (shares := categories.share_of_births(b)).lacks:
        return None
    stated = {c: Cell(shares, unit) for unit, c in enumerate(b.scope.categories) if c != UNKNOWN}
    subtotals = facts.results.counts.subtotals.get(b.breakdown, set())
    ends = extremes({c: cell for c, cell in stated.items() if c not in subtotals})
    if not ends or not ends.has_clear_top(among=len(stated)):
        return None
    names = tuple(quoted(categories.name_of(c, b.breakdown)) for c in ends.highest)
    return Key("sentence.commonest_categories", count=len(names), names=names, value=ends.high)
