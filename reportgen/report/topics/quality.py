"""The data and their quality."""

from collections.abc import Iterable, Iterator, Sequence

from reportgen.base.findings import Finding
from reportgen.base.keys import Key
from reportgen.base.labels import (
    REGISTRATION_YEAR,
    SEX,
    STATUS,
    TABLE_OF,
    TIMELINESS,
    UNKNOWN,
    YEAR,
    in_words,
)
from reportgen.base.periods import Period
from reportgen.calculate.inputs.births import births_tally
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import births, gfr
from reportgen.calculate.measures.workshop import asfr, cbr, tfr
from reportgen.read.registers.births import SetAside
from reportgen.read.registers.dating import ON_TIME
from reportgen.report import categories, trends
from reportgen.report.cells import Cell
from reportgen.report.facts import Facts
from reportgen.report.indicators import unit_of
from reportgen.report.model import (
    NOT_AVAILABLE,
    Advice,
    Bullets,
    ColumnHead,
    Content,
    Destination,
    Paragraph,
    Subheading,
    Table,
    Text,
)
from reportgen.report.parts import Parts, cite, paragraph, see
from reportgen.report.sentences import named, quoted
from reportgen.report.topics.methods import conventions

MOST_FINDINGS = 20  # in the draft; the workbook has all
# The notes that bear on what may be written; the others only say how a file was read.
NOTES_FOR_WRITERS = (
    *("small-crossings", "ages-read", "thousands-mark", "scaled", "taken-for-women", "filled"),
    *("dashes-confirmed", "one-category", "mid-year-spans", "mid-year-taken", "yearly-average"),
    *("sums", "counted-again", "short-of-total"),
)
RECENT = 6  # years of occurrence that are crossed with the year of registration
_MOST_YEARS_LISTED = 3
_WITHOUT_A_YEAR = ("undated", "damaged")  # reasons for leaving records out
_BY_LABEL = ("excluded", "not-only")


def write(facts: Facts, findings: Sequence[Finding], to_add: Sequence[Key]) -> Parts:
    yield from _sources(facts)
    yield from _left_out(facts)
    yield paragraph(_unknowns(facts), *conventions(facts, (births, cbr, gfr, tfr)))
    yield from _completeness(facts)
    yield from _timeliness(facts)
    yield _to_check(findings)
    if to_add:
        yield Advice(Paragraph((Key("advice.to_add"),)), tuple(to_add))


def _to_check(findings: Sequence[Finding]) -> Advice | None:
    items = [f.summary for f in findings if f.level == "warning" or f.code in NOTES_FOR_WRITERS]
    opening = [Key("advice.check", count=len(items))]
    if len(items) > MOST_FINDINGS:
        opening.append(Key("advice.first_findings", most=MOST_FINDINGS, all=len(items)))
    return Advice(Paragraph(tuple(opening)), tuple(items[:MOST_FINDINGS])) if items else None


def _sources(facts: Facts) -> Parts:
    heads = [Key("column.data"), Key("column.years"), Key("column.given_by")]
    table = Table(
        Key("table.data_used"),
        [ColumnHead(head, words=True) for head in heads],
        list(_data_used(facts)),
    )
    source = facts.settings.births_from if facts.results.birth_periods else "population"
    pool = facts.settings.pool
    yield paragraph(
        Key("sentence.source", case=source),
        Key("sentence.data_used", tables=cite(table)),
        Key("sentence.pooled", years=pool) if pool > 1 else None,
    )
    yield table


def _data_used(facts: Facts) -> Iterator[list[Content]]:
    views = facts.results.counts.views
    for kind in dict.fromkeys(TABLE_OF[view.value] for view in views):
        own = [view for view in views if TABLE_OF[view.value] == kind]
        years = sorted({year.label for view in own for year in view.years if year.label})
        by = dict.fromkeys(
            in_words(name) for view in own for name in view.dimensions if name != YEAR
        )
        listed = Key("label.list", items=tuple(years)) if years else categories.NOT_STATED
        yield [
            categories.title_of(kind),
            trends.span(years) if len(years) > _MOST_YEARS_LISTED else listed,
            Key("label.list", items=tuple(by)) if by else Key("label.total_only"),
        ]


def _left_out(facts: Facts) -> Parts:
    if not (register := facts.results.counts.register):
        return
    left_out = sum(own.rows for own in register.set_aside)
    yield paragraph(
        Key("sentence.counted_by", case=facts.settings.count_by),
        Key("sentence.left_out", count=left_out, records=register.rows)
        if left_out
        else Key("sentence.none_left_out"),
    )
    if register.set_aside:
        reasons = (_set_aside(own, facts.period) for own in register.set_aside)
        yield Bullets(tuple(Paragraph((reason,)) for reason in reasons))


def _set_aside(set_aside: SetAside, period: Period) -> Key:
    reason, rows, by_year = set_aside
    if reason.kind in _BY_LABEL and reason.labels:
        column = quoted(reason.heading) if reason.heading else Key("label.a_label")
        labels = tuple(map(quoted, reason.labels))
        which = Key("label.records_labelled", case=reason.kind, column=column, labels=labels)
    else:
        which = Key("label.records", case=reason.kind)
    in_period = sum(
        count
        for year, count in by_year.items()
        if isinstance(year, Period) and period.start <= year.start < period.end
    )
    if in_period == rows or reason.kind in _WITHOUT_A_YEAR:
        return Key("sentence.set_aside", which=which, rows=rows)
    code = "sentence.set_aside_some" if in_period else "sentence.set_aside_none"
    return Key(code, which=which, rows=rows, in_period=in_period, period=period)


def _unknowns(facts: Facts) -> Key | None:
    found = [(what, cell) for what, cell in _not_stated(facts) if cell.displayed > 0]
    clauses = tuple(
        Key(
            "sentence.further_unknown" if position else "sentence.first_unknown",
            what=what,
            count=cell.displayed,
            births=cell,
        )
        for position, (what, cell) in enumerate(found)
    )
    return Key("sentence.unknowns", period=named(facts.period), clauses=clauses) if found else None


def _not_stated(facts: Facts) -> Iterable[tuple[Text, Cell]]:
    if births_tally(facts.now):
        yield Key("label.mothers_age"), Cell(categories.births_of_unknown_age(facts.now))
    for name in (*facts.results.splits, *facts.results.breakdowns):
        b = categories.counted_basis(facts, name)
        if b and UNKNOWN in b.scope.categories:
            what = Key("label.whose", case=name) if name in (SEX, STATUS) else in_words(name)
            yield what, Cell(births(b), b.scope.categories.index(UNKNOWN))


def _completeness(facts: Facts) -> Parts:
    given = completeness(facts.now)
    if given.lacks or not Cell(given).known:
        if not births(facts.now).lacks:
            yield paragraph(Key("sentence.not_adjusted"))
        return
    heads = [
        ColumnHead(Key("column.indicator"), words=True),
        ColumnHead(Key("column.unit"), words=True),
        ColumnHead(Key("column.registered")),
        ColumnHead(Key("column.adjusted")),
    ]
    rows = list(_registered_and_adjusted(facts))
    table = Table(Key("table.registered_and_adjusted"), heads, rows, facts.period.label)
    yield Subheading(Key("section.completeness"))
    yield paragraph(
        Key("sentence.completeness", period=named(facts.period), value=Cell(given)),
        Key("sentence.registered_and_adjusted", tables=cite(table)),
    )
    yield table


def _registered_and_adjusted(facts: Facts) -> Iterator[list[Content]]:
    for measure in MEASURES.values():
        if not measure.adjusting or measure.registered == asfr:
            continue
        registered, adjusted = measure.registered(facts.now), measure(facts.now)
        if not registered.lacks and not adjusted.lacks:
            names = [Key("label.at_age", of=measure.key, age=age) for age in registered.axis or ()]
            for i, name in enumerate(names or [measure.key]):
                yield [name, unit_of(measure), Cell(registered, 0, i), Cell(adjusted, 0, i)]


def _timeliness(facts: Facts) -> Parts:
    is_given = TIMELINESS in facts.results.breakdowns
    if not is_given or (b := categories.counted_basis(facts, TIMELINESS)) is None:
        return
    table = categories.births_table(facts, b, Destination.BODY)
    crossed = _by_year_of_registration(facts)
    shares = {c: Cell(categories.share_of_births(b), i) for i, c in enumerate(b.scope.categories)}
    if (share := shares.get(ON_TIME[0])) and share.known:
        days, period = facts.settings.late_after, named(facts.period)
        opening = Key("sentence.on_time", period=period, value=share, count=days, see=see(table))
    else:
        opening = Key("sentence.how_soon", tables=cite(table))
    yield Subheading(Key("section.timeliness"))
    yield paragraph(
        opening, Key("sentence.late"), Key("sentence.when_registered", tables=cite(crossed))
    )
    yield from (table, crossed)


def _by_year_of_registration(facts: Facts) -> Table | None:
    results = facts.results
    if REGISTRATION_YEAR not in results.breakdowns or facts.settings.pool > 1:
        return None
    cells = {
        batch.basis.scope.unit(unit): Cell(batch.quantity, unit)
        for batch in results.given(births, REGISTRATION_YEAR)
        for unit in range(len(batch.basis.scope))
    }
    born = results.birth_periods[-RECENT:]
    rows: list[list[Content]] = []
    for year in results.categories(REGISTRATION_YEAR):
        counts = [cells.get((period, year)) for period in born]
        if any(count and count.number for count in counts):
            rows.append(
                [categories.name_of(year, REGISTRATION_YEAR), *(c or NOT_AVAILABLE for c in counts)]
            )
    heads = [
        ColumnHead(Key("column.year_of_registration"), words=True),
        *(ColumnHead(Key("column.born_in", period=period)) for period in born),
    ]
    return Table(Key("table.by_year_of_registration"), heads, rows)
