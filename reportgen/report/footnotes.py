"""What stands under every table and figure: the meaning of its marks, and its sources."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.settings import Settings
from reportgen.calculate.intervals import FEW, UNRELIABLE_BELOW
from reportgen.formula.expression import Lookup
from reportgen.report.cells import Cell
from reportgen.report.model import NOT_AVAILABLE, Destination, Exhibit, Figure, Table

_ESTIMATED = "label.estimated"
_KINDS_OF_DATA = {
    "births": {"births"},
    "population": {"population"},
    "life_table": {"nLx", "lx", "nqx", "nmx"},
    "deaths": {"deaths"},
    "children_ever_born": {"children_ever_born"},
    "completeness": {"completeness", "expected_births"},
    "surveys": {"contraceptive_prevalence", "infecundability_months", "total_abortion_rate"},
}


def marked_as_estimated(period: str) -> Key:
    return Key(_ESTIMATED, period=period)


def with_footnotes(exhibit: Exhibit, settings: Settings) -> Exhibit:
    if isinstance(exhibit, Figure):
        own = [t for t in exhibit.traces if t.role != "reference"]
        added = [*_source((cell for t in own for cell in t.known().values()), settings)]
    elif exhibit.destination is Destination.WORKBOOK and exhibit.calculates:
        added = []  # its formulas lead to the sources
    else:
        added = [*_marks(exhibit), *_source(exhibit.cells(), settings)]
    return replace(exhibit, notes=(*exhibit.notes, *added))


def _marks(table: Table) -> Iterator[Key]:
    cells = list(table.cells())
    keys = [content for content in table.contents() if isinstance(content, Key)]
    if any(cell.word is FEW for cell in cells):
        yield Key("footnote.unreliable", births=UNRELIABLE_BELOW)
    if NOT_AVAILABLE in keys or any(not cell.known and not cell.inapplicable for cell in cells):
        yield Key("footnote.not_available")
    if any(cell.inapplicable for cell in cells):
        yield Key("footnote.not_applicable")
    if any(cell.estimated for cell in cells):
        marked = any(key.code == _ESTIMATED for key in keys)
        yield Key("footnote.estimated", case="marked" if marked else "unmarked")


def _source(cells: Iterable[Cell], settings: Settings) -> Iterator[Key]:
    steps = {step for quantity in {cell.quantity for cell in cells} for step in quantity.steps}
    values = {
        term.slice.view.value
        for step in steps
        if isinstance(step.expr, Lookup)
        for terms in step.expr.terms
        for term in terms
    }
    kinds = [kind for kind, own in _KINDS_OF_DATA.items() if own & values]
    data = tuple(
        Key("label.data", case=settings.births_from if kind == "births" else kind) for kind in kinds
    )
    if data:
        code = "footnote.source_with_office" if settings.office else "footnote.source"
        yield Key(code, office=settings.office, data=data)
