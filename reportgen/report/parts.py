"""What a topic yields besides the report's own blocks. `numbering` turns these into blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from reportgen.base.keys import Key
from reportgen.formula.expression import Quantity
from reportgen.report.model import Block, Destination, Exhibit, Figure, Paragraph, SheetName


@dataclass(frozen=True, eq=False)
class Calculation:
    """Stands for the workshop's tables of those steps to the targets that no earlier table has."""

    targets: tuple[Quantity, ...]
    destination: Destination = Destination.BODY
    title: Key | None = None  # if not that of its last target


@dataclass(frozen=True)
class OnSheet:
    """Parts whose tables and figures go on one sheet of the workbook."""

    sheet: SheetName
    parts: tuple[Part, ...]


Part = Block | Calculation | OnSheet
Parts = Iterator[Part | None]  # None is a table, figure or paragraph with nothing in it
Cited = Exhibit | Calculation | Key  # a key cites the table of that title


@dataclass(frozen=True)
class Citation:
    """Stands in a sentence for "Table 3 and Figure 2", until they have numbers."""

    cited: tuple[Cited, ...]
    is_aside: bool


def cite(*cited: Cited | None) -> Citation:
    """For a sentence that is about them, and is dropped if there are none."""
    return Citation(tuple(filter(None, cited)), is_aside=False)


def see(*cited: Cited | None) -> Citation:
    """For brackets in a sentence that can do without them."""
    return Citation(tuple(filter(None, cited)), is_aside=True)


def on_sheet(sheet: SheetName, parts: Iterable[Part | None]) -> OnSheet:
    return OnSheet(sheet, tuple(filter(None, parts)))


def paragraph(*sentences: Key | None) -> Paragraph | None:
    return Paragraph(said) if (said := tuple(filter(None, sentences))) else None


def drawable(figure: Figure) -> Figure | None:
    """The figure without its empty traces, or None if it has fewer than two points of its own."""
    traces = [trace for trace in figure.traces if trace.known()]
    own = {point.x for trace in traces if trace.role != "reference" for point in trace.known()}
    return replace(figure, traces=traces) if len(own) > 1 else None
