"""The report, with its numbers still raw. Writers only lay it out."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Literal, NamedTuple

from reportgen.base.findings import Finding
from reportgen.base.settings import Settings
from reportgen.formula import spreadsheet
from reportgen.formula.evaluate import ESTIMATED, NOT_APPLICABLE, evaluate
from reportgen.formula.expression import Expr, Quantity, When, Word

_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)


def rounded(number: float, decimals: int) -> str:
    """As Excel shows it: from 15 significant digits, with halves away from zero."""
    exact = Decimal(f"{number:.15g}").quantize(Decimal(10) ** -decimals, context=_ROUNDING)
    return f"{exact or abs(exact):,f}".replace("-", "−")


def _words(expr: Expr) -> dict[float, str]:
    if isinstance(expr, When):
        return _words(expr.parts[1]) | _words(expr.parts[2])
    return {expr.value: expr.text} if isinstance(expr, Word) else {}


class Cell(NamedTuple):
    """One figure of a quantity."""

    quantity: Quantity
    unit: int = 0
    age: int = 0

    @property
    def number(self) -> float:
        return float(evaluate(self.quantity).numbers[self.unit, self.age])

    @property
    def known(self) -> bool:
        return not math.isnan(self.number)

    @property
    def estimated(self) -> bool:
        return bool(evaluate(self.quantity).flags[self.unit, self.age] & ESTIMATED)

    @property
    def content(self) -> float | str:
        """What a spreadsheet's cell holds."""
        if not math.isnan(number := self.number):
            return _words(self.quantity.expr).get(number, number)
        inapplicable = evaluate(self.quantity).flags[self.unit, self.age] & NOT_APPLICABLE
        return spreadsheet.NOT_APPLICABLE if inapplicable else spreadsheet.MISSING

    def __str__(self) -> str:
        content = self.content
        return content if isinstance(content, str) else rounded(content, self.quantity.decimals)


Entry = str | Cell


class Heading(NamedTuple):
    text: str
    meaning: str = ""  # such as "(4) = (3) / (2) × 1,000"
    words: bool = False  # its column holds text


class Line(NamedTuple):
    """A total under a table."""

    text: str
    cell: Cell
    strong: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    number: str  # 3 in the body, A3 in the annex, W3 in the workbook alone
    sheet: str
    title: str
    headings: tuple[Heading, ...]
    rows: tuple[tuple[Entry, ...], ...]
    lines: tuple[Line, ...] = ()
    notes: tuple[str, ...] = ()
    totalled: bool = False  # its last row is a total
    calculates: frozenset[Quantity] = frozenset()  # whose formulas stand here

    @property
    def name(self) -> str:
        return f"Table {self.number}"

    def cells(self) -> Iterator[Cell]:
        yield from (entry for row in self.rows for entry in row if isinstance(entry, Cell))
        yield from (line.cell for line in self.lines)


class Point(NamedTuple):
    label: str
    x: float
    cell: Cell | None  # None breaks a line
    limits: tuple[Cell, Cell] | None = None


class Trace(NamedTuple):
    label: str
    points: tuple[Point, ...]
    role: Literal["main", "other", "marks", "reference"] = "main"


@dataclass(frozen=True, eq=False)
class Figure:
    number: str
    sheet: str
    title: str
    kind: Literal["lines", "columns", "stacks", "dots"]
    traces: tuple[Trace, ...]
    unit: str
    across: str  # what the points' labels are
    description: str  # for those who cannot see it
    notes: tuple[str, ...] = ()
    from_zero: bool = True

    @property
    def name(self) -> str:
        return f"Figure {self.number}"

    def cells(self) -> Iterator[Cell]:
        for point in (point for trace in self.traces for point in trace.points):
            yield from filter(None, (point.cell, *(point.limits or ())))


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # a term in bold before it


@dataclass(frozen=True)
class Subheading:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]


@dataclass(frozen=True)
class Advice:
    """A note to the writers, which is not for publication."""

    text: str
    items: tuple[str, ...] = ()


Block = Paragraph | Subheading | Bullets | Advice | Table | Figure


@dataclass(frozen=True)
class Section:
    number: str
    title: str
    blocks: tuple[Block, ...]

    @property
    def heading(self) -> str:
        return f"{self.number}. {self.title}"


@dataclass(frozen=True)
class Report:
    title: str
    period: str
    settings: Settings
    made: datetime
    sections: tuple[Section, ...]
    sheets: tuple[str, ...]  # in order
    exhibits: tuple[Table | Figure, ...]  # of the workbook, which has more than the draft
    headlines: tuple[str, ...]
    findings: tuple[Finding, ...]
    to_add: tuple[str, ...]  # what more data would give
    notes: tuple[tuple[str, str], ...]  # for the workbook's page of notes: a term and its text

    @property
    def figures(self) -> list[Figure]:
        return [b for section in self.sections for b in section.blocks if isinstance(b, Figure)]

    @property
    def full_title(self) -> str:
        return ", ".join(filter(None, [self.title, self.settings.country, self.period]))
