"""Where each quantity, count and constant lies in the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from reportgen.base.labels import Label
from reportgen.base.places import column_letters
from reportgen.formula.expression import Constant, Lookup, Quantity, Term
from reportgen.formula.spreadsheet import Anchor, CellRange
from reportgen.story.cells import Cell
from reportgen.write.workbook.sheets import Sheet
from reportgen.write.workbook.sums import Count, counts_of

Position = tuple[int, int]  # a row and a column
_letters = cache(column_letters)


@dataclass
class Home:
    """A quantity's cells in one table, by unit and age."""

    sheet: Sheet
    cells: dict[tuple[int, int], Position] = field(default_factory=dict)
    _ends: dict[tuple[range, range], tuple[Position, Position]] = field(default_factory=dict)

    def ends(self, units: range, ages: range) -> tuple[Position, Position]:
        """They are kept, since every one of thousands of regions asks for the range of them all."""
        if (units, ages) not in self._ends:
            cells = [self.cells[unit, age] for unit in units for age in ages]
            self._ends[units, ages] = min(cells), max(cells)
        return self._ends[units, ages]


def constant_key(constant: Constant) -> tuple[object, ...]:
    return constant.key, constant.values, constant.axis


def address(row: int, column: int, fix_row: bool = False, fix_column: bool = False) -> str:
    return f"{'$' if fix_column else ''}{_letters(column + 1)}{'$' if fix_row else ''}{row + 1}"


def between(
    first: Position, last: Position, fix_row: bool = False, fix_column: bool = False
) -> str:
    """A range, or the one cell that is both its ends."""
    return ":".join(address(*end, fix_row, fix_column) for end in dict.fromkeys((first, last)))


def rectangles(cells: Iterable[Position], prefix: str = "") -> list[CellRange]:
    """The fewest ranges that hold these cells."""
    runs: list[list[int]] = []  # top, left, bottom, right
    for row, column in sorted(cells):
        if runs and runs[-1][2:] == [row, column - 1]:
            runs[-1][3] = column
        else:
            runs.append([row, column, row, column])
    boxes: list[list[int]] = []
    for run in runs:
        if boxes and boxes[-1][1:] == [run[1], run[0] - 1, run[3]]:
            boxes[-1][2] = run[0]
        else:
            boxes.append(run)
    return [
        CellRange(
            prefix + between((t, a), (b, z)),
            (b - t + 1) * (z - a + 1),
        )
        for t, a, b, z in boxes
    ]


@dataclass
class Directory:
    """Gives addresses as seen from the table being written."""

    typed: Sheet  # of the counts and constants
    here: Sheet
    near: dict[Quantity, Home] = field(default_factory=dict)  # in that table, and so preferred
    homes: dict[Quantity, Home] = field(default_factory=dict)  # where each is calculated
    constants: dict[tuple[object, ...], Position] = field(default_factory=dict)
    count_cells: dict[Count, Position] = field(default_factory=dict)

    def on(self, sheet: Sheet) -> str:
        return "" if sheet is self.here else sheet.prefix

    def figures(self, of: Quantity, units: range, ages: range, anchor: Anchor) -> CellRange:
        size, home = len(units) * len(ages), self.near.get(of) or self.homes.get(of)
        if home is None:
            assert isinstance(of.expr, Constant), of
            return self.constant(of.expr, ages[0], len(ages))
        fixed = anchor if self.here.has_one_heading else anchor[::-1]  # the ages run down there
        if size == 1:
            return CellRange(self.on(home.sheet) + address(*home.cells[units[0], ages[0]], *fixed))
        span = between(*home.ends(units, ages), *fixed)
        return CellRange(self.on(home.sheet) + span, size)

    def calculated(self, cell: Cell) -> str:
        """Where a figure's own formula stands."""
        home = self.homes[cell.quantity]
        return self.on(home.sheet) + address(*home.cells[cell.unit, cell.age])

    def constant(self, constant: Constant, age: int, size: int = 1) -> CellRange:
        row, first = self.constants[constant_key(constant)]
        first += age if constant.axis else 0
        span = between((row, first), (row, first + size - 1), True, True)
        return CellRange(self.on(self.typed) + span, size)

    def typed_area(self, cell: Cell) -> str:
        """The row of the first count or constant that a figure is taken from."""
        given, rows = cell.quantity.expr, []
        if isinstance(given, Constant):
            rows = [self.constants[constant_key(given)][0]]
        elif isinstance(given, Lookup):
            period, category = divmod(cell.unit, len(given.units.categories))
            found = (
                counts_of(t, given.units.categories[category], cell.age)
                for t in given.terms[period]
            )
            rows = [self.count_cells[count][0] for counts in found for count in counts or ()]
        return self.typed.area(min(rows, default=0))

    def counts(self, terms: Sequence[Term], category: Label, group: int) -> list[CellRange] | None:
        found = [counts_of(term, category, group) for term in terms]
        return None if None in found else self.ranges(c for counts in found for c in counts or ())

    def ranges(self, counts: Iterable[Count]) -> list[CellRange]:
        return rectangles((self.count_cells[count] for count in counts), self.on(self.typed))
