"""Where each quantity, count and constant lies in the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from reportgen.base.labels import Label
from reportgen.base.places import column_letters
from reportgen.formula.expression import Constant, Quantity, Term
from reportgen.formula.spreadsheet import CellRange
from reportgen.tabulate.view import View
from reportgen.write.workbook.sheets import Sheet

Count = tuple[View, tuple[int, ...]]
_letters = cache(column_letters)


class Home(NamedTuple):
    """A quantity's first cell. Its ages run down in a workshop table, and across elsewhere."""

    sheet: Sheet
    row: int
    column: int
    ages_down: bool = False
    shared: bool = False  # by every unit, as a constant is

    def at(self, unit: int, age: int) -> tuple[int, int]:
        if self.ages_down:
            return self.row + age, self.column
        return self.row if self.shared else self.row + unit, self.column + age


def constant_key(constant: Constant) -> tuple[object, ...]:
    return constant.key, constant.values, constant.axis


def counts_of(term: Term, category: Label, group: int) -> list[Count] | None:
    part, year, _, groups = term
    row = part.row(category)
    if (columns := groups[group]) is None or row < 0:
        return None
    return [(part.view, part.position(year, row, column)) for column in columns]


def _cell(row: int, column: int, fix_row: bool = False, fix_column: bool = False) -> str:
    return f"{'$' if fix_column else ''}{_letters(column + 1)}{'$' if fix_row else ''}{row + 1}"


@dataclass
class Directory:
    """Gives addresses as seen from the sheet being written."""

    here: Sheet
    homes: dict[Quantity, Home] = field(default_factory=dict)
    constants: dict[tuple[object, ...], Home] = field(default_factory=dict)
    count_cells: dict[Count, Home] = field(default_factory=dict)

    def _on(self, sheet: Sheet) -> str:
        return "" if sheet is self.here else sheet.prefix

    def home(self, quantity: Quantity) -> Home:
        if quantity not in self.homes and isinstance(quantity.expr, Constant):
            return self.constants[constant_key(quantity.expr)]
        return self.homes[quantity]

    def figures(
        self, quantity: Quantity, unit: int, start: int, stop: int, fixed: bool
    ) -> CellRange:
        """Anchored as a person would, so that the formula can be filled down and across."""
        home = self.home(quantity)
        in_full = quantity.scope is None or quantity.scope.in_full
        single = bool(quantity.axis) and stop - start == 1
        fix_row = home.shared or (in_full and fixed and not single)
        fix_column = fixed and not single
        address = _cell(*home.at(unit, start), fix_row, fix_column)
        if stop - start > 1:
            address += ":" + _cell(*home.at(unit, stop - 1), fix_row, fix_column)
        return CellRange(self._on(home.sheet) + address, stop - start)

    def all_units(self, quantity: Quantity, age: int) -> CellRange:
        home, size = self.home(quantity), len(quantity.scope or ())
        ends = (_cell(*home.at(unit, age), fix_row=True) for unit in (0, size - 1))
        return CellRange(self._on(home.sheet) + ":".join(ends), size)

    def constant(self, constant: Constant, age: int) -> CellRange:
        home = self.constants[constant_key(constant)]
        return CellRange(
            self._on(home.sheet) + _cell(*home.at(0, age if constant.axis else 0), True, True)
        )

    def counts(self, terms: Sequence[Term], category: Label, group: int) -> list[CellRange] | None:
        found = [counts_of(term, category, group) for term in terms]
        return None if None in found else self.ranges(c for counts in found for c in counts or ())

    def ranges(self, counts: Iterable[Count]) -> list[CellRange]:
        """Counts as the fewest rectangles."""
        homes = [self.count_cells[count] for count in counts]
        runs: list[list[int]] = []  # top, left, bottom, right
        for row, column in sorted((home.row, home.column) for home in homes):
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
                self._on(homes[0].sheet) + ":".join(dict.fromkeys([_cell(t, a), _cell(b, z)])),
                (b - t + 1) * (z - a + 1),
            )
            for t, a, b, z in boxes
        ]
