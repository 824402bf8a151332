"""What a topic yields besides the report's own blocks. `numbering` turns these into blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from reportgen.base.keys import Key
from reportgen.formula.expression import Quantity
from reportgen.report.model import Advice, Block, Destination, Exhibit, Figure, Paragraph, SheetName

T = TypeVar("T")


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
    in_draft: bool = True

    def flat(self) -> Iterator[tuple[SheetName, Block | Calculation | Offered]]:
        for part in self.parts:
            yield from part.flat() if isinstance(part, OnSheet) else [(self.sheet, part)]

    @property
    def is_left_out(self) -> bool:
        """Whether it has something to say, and is not in the draft."""
        return not self.in_draft and any(isinstance(part, Paragraph) for _, part in self.flat())


@dataclass(frozen=True)
class MainPoint:
    """What a topic offers for the main points."""

    weight: float
    paragraph: Paragraph


Offered = MainPoint | Advice  # these go to pages of their own
Part = Block | Calculation | OnSheet | Offered
Parts = Iterator[Part | None]  # None is a table, figure or paragraph with nothing in it
Cited = Exhibit | Calculation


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


def on_sheet(sheet: SheetName, parts: Iterable[Part | None], in_draft: bool = True) -> OnSheet:
    return OnSheet(sheet, tuple(filter(None, parts)), in_draft)


def main_point(weight: float, message: Key | None, *sentences: Key | None) -> MainPoint | None:
    """With no message, its first sentence leads."""
    said = paragraph(message and Key("sentence.of", words=message), *sentences)
    return MainPoint(weight, said) if said and any(sentences) else None


def offered(kind: type[T], topics: Iterable[OnSheet]) -> list[T]:
    parts = (part for topic in topics if topic.in_draft for _, part in topic.flat())
    return [part for part in parts if isinstance(part, kind)]


def paragraph(*sentences: Key | None) -> Paragraph | None:
    return Paragraph(said) if (said := tuple(filter(None, sentences))) else None


def drawable(figure: Figure) -> Figure | None:
    """The figure without its empty traces, or None if it has fewer than two points of its own."""
    traces = [trace for trace in figure.traces if trace.known()]
    own = {point.x for trace in traces if trace.role != "reference" for point in trace.known()}
    return replace(figure, traces=traces) if len(own) > 1 else None
