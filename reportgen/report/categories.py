"""Tables and figures by category: the same for sex, marital status and any breakdown."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.base.ages import Age
from reportgen.base.labels import (
    BIRTH_ORDER,
    FATHER_AGE,
    GESTATION,
    ORDER_GROUP,
    SEX,
    STATUS,
    UNKNOWN,
    WEIGHT,
    Label,
    capital,
    in_words,
)
from reportgen.calculate.basis import Basis, declared
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import interval, reliability
from reportgen.calculate.measures.births import births, births_by_age, sex_ratio
from reportgen.calculate.preparation import births_tally
from reportgen.calculate.significance import against_the_rest
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Quantity
from reportgen.report.draft import ANNEX, BODY, WORKBOOK, Draft, Place
from reportgen.report.model import Cell, Entry, Heading
from reportgen.report.workings import Sketch

LONGEST_IN_BODY = 25
LONGEST_CROSSING = 60  # categories crossed with age in the draft
TOTAL_ROW = "All"
_UNITS = {WEIGHT: " (g)", GESTATION: " (weeks)"}
Column = tuple[str, Quantity, Quantity | None]  # a heading, the categories' figures, the whole's


class Extremes(NamedTuple):
    """The lowest and highest figures as they are shown, each with all that tie for it."""

    low: Cell
    lowest: list[str]
    high: Cell
    highest: list[str]


def extremes(cells: dict[str, Cell]) -> Extremes | None:
    known = {name: cell for name, cell in cells.items() if cell.known}
    if not known:
        return None
    low, high = (pick(known.values(), key=lambda cell: cell.number) for pick in (min, max))
    lowest, highest = (
        [name for name, cell in known.items() if str(cell) == str(end)] for end in (low, high)
    )
    return Extremes(low, lowest, high, highest)


def shown(category: Label, breakdown: str) -> str:
    if category == UNKNOWN:
        return "Not stated"
    if (breakdown, category) == (STATUS, "union"):
        return "Consensual union"
    return capital(str(category)) if breakdown in (SEX, STATUS) else str(category)


def as_shown(d: Draft, name: str) -> str:
    """A register's high birth orders are shown together."""
    register = d.results.counts.register
    grouped = name == BIRTH_ORDER and register and ORDER_GROUP in register.names
    return ORDER_GROUP if grouped else name


def place_for(rows: int) -> Place:
    return BODY if rows <= LONGEST_IN_BODY else ANNEX


def sheet_for(breakdown: str) -> str:
    return f"By {in_words(breakdown)}"


def first_heading(breakdown: str) -> Heading:
    return Heading(capital(in_words(breakdown)) + _UNITS.get(breakdown, ""), words=True)


@declared
def share_of_births(b: Basis) -> Quantity:
    return Quantity("Share of births (%)", births(b) / births(b.nationwide) * 100, 1)


def counted_basis(d: Draft, breakdown: str) -> Basis | None:
    """The categories that have a count of births in the period reported on."""
    listed = d.results.categories(breakdown)
    b = d.results.basis([d.period], breakdown, listed) if listed else None
    if b is None or births(b).lacks:
        return None
    counts = [Cell(births(b), i) for i in range(len(listed))]
    subtotal = breakdown == STATUS and {*births_parts(b)}
    kept = tuple(
        category
        for category, count in zip(listed, counts, strict=True)
        if (count.number != 0 or (category != UNKNOWN and breakdown != "registration_year"))
        and (not subtotal or category in subtotal)
    )
    return (
        d.results.basis([d.period], breakdown, kept)
        if kept and any(c.known for c in counts)
        else None
    )


def births_parts(b: Basis) -> Sequence[Label]:
    """The statuses that share the births out, without any that only group others."""
    source = b.sources.summed(births_tally(b).question._replace(by_age=False), b.periods[0])
    return source.parts[0][0].view.parts[source.parts[0][0].year].get(STATUS, []) if source else []


def limit_columns(b: Basis, measure: Measure, whole: Basis | None) -> list[Column]:
    """A measure with its limits and marks."""
    own, overall = interval(b, measure), interval(whole, measure) if whole else None
    columns = [
        (
            measure(b).title
            if not measure.short
            else measure.short + ", adjusted" * measure.adjusting,
            measure(b),
            measure(whole) if whole and overall else None,
        )
    ]
    if own:
        columns += [
            ("Lower 95% limit", own.lower, overall and overall.lower),
            ("Upper 95% limit", own.upper, overall and overall.upper),
        ]
        marks = reliability(b, own.observed)
        if is_ever_above_zero(marks):
            columns.append(
                ("Note", marks, reliability(whole, overall.observed) if whole and overall else None)
            )
    return columns


def verdicts(d: Draft, b: Basis, measure: Measure) -> Quantity | None:
    """No test is made where categories overlap, since "the rest" has no meaning there."""
    overlapping = d.results.counts.subtotals.get(b.breakdown, set()) & set(b.scope.categories)
    test = None if overlapping else against_the_rest(b, measure)
    return test.verdict("Against the rest", "Not distinct") if test else None


def by_category(b: Basis, title: str, columns: Sequence[Column], note: str = "") -> Sketch:
    names = [shown(category, b.breakdown) for category in b.scope.categories]
    rows: list[list[Entry]] = [
        [name, *(Cell(q, unit) for _, q, _ in columns)] for unit, name in enumerate(names)
    ]
    totals: list[Entry] = [
        Cell(whole) if whole and not whole.lacks else "" for *_, whole in columns
    ]
    headings = [first_heading(b.breakdown), *(Heading(heading) for heading, *_ in columns)]
    return Sketch(
        title,
        headings,
        [*rows, *[[TOTAL_ROW, *totals]] * any(totals)],
        notes=[note],
        totalled=any(totals),
    )


def births_table(d: Draft, b: Basis) -> Sketch:
    columns: list[Column] = [("Births", births(b), births(d.now))]
    if not share_of_births(b).lacks:
        columns.append(("Share of births (%)", share_of_births(b), None))
    if (
        b.breakdown not in (SEX, STATUS)
        and not sex_ratio(b).lacks
        and b.breakdown
        not in ("month", "timeliness", "registration_year", WEIGHT, GESTATION, FATHER_AGE)
    ):
        columns += limit_columns(b, sex_ratio, d.now)
        if (
            b.breakdown in (BIRTH_ORDER, ORDER_GROUP)
            and UNKNOWN not in b.scope.categories
            and (tested := verdicts(d, b, sex_ratio))
        ):
            columns.append((tested.label, tested, None))
    unit = "The sex ratio is boys per 100 girls." * (len(columns) > 2)
    return by_category(b, f"Births by {in_words(b.breakdown)}", columns, unit)


def age_label(age: Age) -> str:
    return f"Under {age.end}" if age.start == 0 else str(age)


def crossed_with_age(d: Draft, b: Basis) -> tuple[Sketch, Place] | None:
    by_age = births_by_age(b, 5)
    if by_age.lacks or not by_age.axis:
        return None
    columns = [(age_label(age), by_age, i) for i, age in enumerate(by_age.axis)]
    if is_ever_above_zero(unknown := births_tally(b).unknown_age("Births of unknown age")):
        columns.append(("Not stated", unknown, 0))
    rows: list[list[Entry]] = [
        [shown(c, b.breakdown), *(Cell(q, unit, i) for _, q, i in columns)]
        for unit, c in enumerate(b.scope.categories)
    ]
    headings = [first_heading(b.breakdown), *(Heading(heading) for heading, *_ in columns)]
    place = BODY if b.breakdown == STATUS else ANNEX if len(rows) <= LONGEST_CROSSING else WORKBOOK
    return Sketch(f"Births by {in_words(b.breakdown)} and age of mother", headings, rows), place
