"""Births by two breakdowns at once, for the annex and the workbook."""

from collections.abc import Sequence

from reportgen.base.labels import (
    AGE,
    ATTENDANT,
    MONTH,
    PLACE_OF_BIRTH,
    REGION,
    SEX,
    SITE,
    STATUS,
    TIMELINESS,
    UNKNOWN,
    URBAN_RURAL,
    Label,
    in_words,
)
from reportgen.calculate.basis import Basis
from reportgen.calculate.measures.births import births_by_age
from reportgen.calculate.tally import births_among
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import OverUnits, Quantity
from reportgen.report import categories
from reportgen.report.categories import LONGEST_CROSSING, TOTAL_ROW, shown
from reportgen.report.draft import ANNEX, WORKBOOK, Draft, cite
from reportgen.report.model import Cell, Entry, Heading, Subheading, Table
from reportgen.report.workings import Sketch

USUAL = ((REGION, PLACE_OF_BIRTH), (SITE, ATTENDANT), (TIMELINESS, SEX))
MOST_UNASKED = 2500  # cells
SHEET = "By two breakdowns"
_WIDEST = 7  # categories across a page
_MOST_PARTS = 4  # into which a table is cut for the annex


def write(d: Draft) -> None:
    sheet, d.sheet = d.sheet, SHEET
    named = d.results.counts.named
    asked = [(named(rows), named(columns)) for rows, columns in d.settings.cross]
    pairs: dict[frozenset[str], tuple[str, str]] = {}
    for pair in (*asked, *((named(rows), named(columns)) for rows, columns in USUAL)):
        pairs.setdefault(frozenset(pair), pair)
    made = [_crossed(d, *pair, pair in asked) for pair in pairs.values()]
    made.append(_by_age_status_and_area(d))
    if cited := [(own[0].title.partition(",")[0], cite(*own)) for own in made if own]:
        d.add(Subheading("Two breakdowns at once"))
        d.say("crossings", cited)
    d.sheet = sheet


def _listed(d: Draft, name: str) -> list[Label]:
    """The categories that share out the births of the period, if it has any."""
    b = categories.counted_basis(d, name) if d.results.counts.categories(name, "births") else None
    subtotals = d.results.counts.subtotals.get(name, set())
    return [own for own in b.scope.categories if own not in subtotals] if b else []


def _crossed(d: Draft, down: str, across: str, asked: bool) -> list[Table]:
    if AGE in (down, across):  # the other breakdowns have their table by age already
        b = categories.counted_basis(d, MONTH) if MONTH in (down, across) else None
        crossing = categories.crossed_with_age(d, b) if b else None
        return [d.table(*crossing, d.period)] if crossing else []
    down, across = categories.as_shown(d, down), categories.as_shown(d, across)
    rows, columns = _listed(d, down), _listed(d, across)
    if not rows or not columns or (len(rows) * len(columns) > MOST_UNASKED and not asked):
        return []
    if len(columns) > max(_WIDEST, len(rows)):
        down, across, rows, columns = across, down, columns, rows
    b = d.results.basis([d.period], down, tuple(rows))
    figures = [
        (shown(own, across), _births(b, across, [own], shown(own, across))) for own in columns
    ]
    figures.append((TOTAL_ROW, _births(b, across, columns, "all")))
    if figures[-1][1].lacks:
        return []
    title = f"Births by {in_words(down)} and {in_words(across)}"
    size = -(-len(columns) // -(-len(columns) // _WIDEST))
    if len(rows) > LONGEST_CROSSING or len(columns) > _WIDEST * _MOST_PARTS:
        return [d.table(_sketch(b, title, across, figures), WORKBOOK, d.period)]
    starts = range(0, len(columns), size)
    parts = [figures[start : start + size + (start == starts[-1])] for start in starts]
    return [
        d.table(_sketch(b, title + f", part {i}" * (len(parts) > 1), across, part), ANNEX, d.period)
        for i, part in enumerate(parts, 1)
    ]


def _births(b: Basis, name: str, labels: Sequence[Label], called: str) -> Quantity:
    own = births_among(b, f"births by {in_words(name)}", {name: labels})
    return own.total(f"Births by {in_words(name)}: {called}")


def _sketch(b: Basis, title: str, across: str, figures: Sequence[tuple[str, Quantity]]) -> Sketch:
    columns: list[categories.Column] = [
        (heading, own, Quantity(f"{own.label}, in all", OverUnits("SUM", own)))
        for heading, own in figures
    ]
    return categories.by_category(b, title, columns, f"The columns are by {in_words(across)}.")


def _by_age_status_and_area(d: Draft) -> list[Table]:
    areas, statuses, axis = (
        _listed(d, URBAN_RURAL),
        _listed(d, STATUS),
        births_by_age(d.now, 5).axis,
    )
    if not areas or not statuses or not axis:
        return []
    b = d.results.basis([d.period], STATUS, tuple(statuses))
    tallies = {own: births_among(b, "births", {URBAN_RURAL: [own]}, by_age=True) for own in areas}
    if not all(tallies.values()):
        return []
    unknown = {own: t.unknown_age(f"Births of unknown age: {own}") for own, t in tallies.items()}
    unstated = any(map(is_ever_above_zero, unknown.values()))
    rows: list[list[Entry]] = []
    for area, own in tallies.items():
        by_age = own.in_groups(f"Births: {area}", axis)
        name = "Area not stated" if area == UNKNOWN else str(area)
        rows += [
            [
                f"{name}: {shown(status, STATUS).lower()}",
                *(Cell(by_age, unit, i) for i in range(len(axis))),
                *[Cell(unknown[area], unit)] * unstated,
            ]
            for unit, status in enumerate(statuses)
        ]
    ages = [*map(categories.age_label, axis), *["Not stated"] * unstated]
    headings = [Heading("Area and marital status", words=True), *map(Heading, ages)]
    sketch = Sketch(
        "Births by urban or rural area and mother’s marital status and age", headings, rows
    )
    return [d.table(sketch, ANNEX if len(rows) <= LONGEST_CROSSING else WORKBOOK, d.period)]
