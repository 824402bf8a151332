"""The sheet of counts and constants: the only numbers that are typed."""

import math
from collections.abc import Iterable, Iterator, Sequence

from reportgen.base.keys import Key
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    SEX,
    STATUS,
    TOTAL,
    UNKNOWN,
    YEAR,
    Label,
    capital,
    in_words,
)
from reportgen.calculate.inputs.model_life_table import FITTED
from reportgen.formula.expression import Constant, Quantity
from reportgen.formula.spreadsheet import MISSING_MARK, added, guarded
from reportgen.read.tabulation import State
from reportgen.report.model import Text
from reportgen.tabulate.view import Position, View
from reportgen.write.workbook.addresses import Directory, between, constant_key, rectangles
from reportgen.write.workbook.sums import Count, Listing, split_by

FAULTS = 2  # the column that tells how many of its row's cells are at fault
_FIRST = 3  # the first column of figures
_PER_CENT = ("completeness", "contraceptive_prevalence", "contraceptive_effectiveness")
_RANGES = {  # the rest only cannot be negative
    **dict.fromkeys(_PER_CENT, (0, 100)),
    "completeness": (2, 105),  # under 2, it is a proportion typed by mistake
    "life_expectancy": FITTED,
    "nqx": (0, 1),
}
_AGE_NAMES: dict[Label, Text] = {TOTAL: Key("column.all_ages"), UNKNOWN: Key("column.age_unknown")}


def value_name(view: View) -> str:
    name = view.value if view.value.endswith("x") else capital(in_words(view.value))
    return str(Key("workbook.per_cent", name=name)) if view.value in _PER_CENT else name


def table_name(view: View) -> Text:
    """By what it is split by, since all the tables of a register have one source."""
    names = tuple(in_words(name) for name in view.dimensions if name != YEAR)
    return Key("workbook.table_by", names=names) if names else view.source


class CountSheet:
    def __init__(self, listing: Listing, directory: Directory) -> None:
        self.sheet, self.sums, self.directory = directory.typed, listing.sums, directory
        self._titles: set[Text] = set()

    def write(self, quantities: Iterable[Quantity]) -> None:
        sheet = self.directory.here = self.sheet
        sheet.line(Key("workbook.counts"), "note")
        sheet.line(Key("workbook.faults"), "note")
        sheet.widen(1, 44)
        blocks: dict[tuple[View, tuple[str, ...], int, int], list[Position]] = {}
        for view, at in self.sums:
            blocks.setdefault((view, split_by(view, at), at[2], at[3]), []).append(at)
        views = sorted(
            {view for view, *_ in blocks},
            key=lambda v: (
                v.value != "births",
                v.value != "population",
                v.value,
                -len(v.years),
                len(v.breakdowns),
                v.dimensions,
                v.source,
            ),
        )
        top = sheet.row
        for key in sorted(blocks, key=lambda key: (views.index(key[0]), *key[1:])):
            self._lay_out(*key, blocks[key])
        for count in self.sums:
            self._write_count(count)
        self._validate(top, Key("workbook.type_a_count"), 0)
        top = sheet.row
        self._constants(quantities)
        self._validate(top, Key("workbook.type_a_number"), -1e15)
        sheet.redden_above_zero(top=2, bottom=sheet.row, column=FAULTS)

    def _validate(self, top: int, refusal: Key, least: float) -> None:
        rule = {"validate": "decimal", "criteria": ">=", "value": least}
        area = top, _FIRST, self.sheet.row - 1, max(_FIRST, *self.sheet.widths)
        if self.sheet.row > top:
            self.sheet.cells.data_validation(*area, rule | {"error_message": str(refusal)})

    def _start(self, title: Text, first: Key, figures: Sequence[Text]) -> None:
        sheet = self.sheet
        sheet.row += 1
        sheet.caption(title)
        for column, text in enumerate(
            [first, Key("column.source"), Key("column.faults"), *figures]
        ):
            sheet.text(sheet.row, column, text, "heading", "right" if column >= FAULTS else "")
            sheet.widen(column, 10 if column > FAULTS else 8)
        sheet.row += 1

    def _end_row(self, name: Text, source: Text, faults: list[str]) -> None:
        sheet = self.sheet
        sheet.text(sheet.row, 0, name, "text")
        sheet.text(sheet.row, 1, source, "note", "text")
        if faults:
            sheet.formula(sheet.row, FAULTS, "=" + "+".join(faults), 0, "note", "top", decimals=0)
        sheet.row += 1

    def _faults(self, view: View, cells: list[Position]) -> Iterator[str]:
        """Terms that count the cells of a row that are blank, text or out of range."""
        places = {at: self.directory.count_cells[view, at] for at in cells}
        typed = [at for at in cells if not self.sums[view, at]]
        gaps = [at for at in typed if math.isnan(view.numbers[at])]
        yield from _not_numbers([places[at] for at in typed if at not in gaps])
        yield from (f"COUNTBLANK({run.address})" for run in rectangles(places[at] for at in gaps))
        if typed or any(found.minus for at in cells if (found := self.sums[view, at])):
            row = between(min(places.values()), max(places.values()))
            least, most = _RANGES.get(view.value, (0, math.inf))
            if not any(view.numbers[at] < least for at in cells):
                yield f'COUNTIF({row},"<{least}")'
            if most < math.inf and not any(view.numbers[at] > most for at in cells):
                yield f'COUNTIF({row},">{most}")'

    def _lay_out(
        self, view: View, split: tuple[str, ...], sex: int, status: int, cells: list[Position]
    ) -> None:
        rows: dict[tuple[int, ...], list[Position]] = {}
        parts = {
            (year, name, view.index[name][label])
            for year in {at[0] for at in cells}
            for name in split
            for label in view.parts[year].get(name, ())
        }

        def order(at: Position) -> tuple[object, ...]:
            """Subtotals come last, so that the parts of a total are one range."""
            is_part = all((at[0], name, view.positions(name)[at[-1]]) in parts for name in split)
            return at[0], not is_part, at[4:], at[1]

        for at in sorted(cells, key=order):
            rows.setdefault((at[0], *at[4:]), []).append(at)
        columns = {age: _FIRST + i for i, age in enumerate(sorted({at[1] for at in cells}))}
        kinds = [
            f"{in_words(n)} unknown" if label == UNKNOWN else str(label)
            for n, i in ((SEX, sex), (STATUS, status))
            if (label := view.labels[n][i]) != TOTAL
        ]
        title: Text = ", ".join([value_name(view), *kinds, *(f"by {in_words(n)}" for n in split)])
        if title in self._titles or len(split) < len(view.breakdowns):
            title = Key("workbook.from_table", of=title, table=table_name(view))
        self._titles.add(title)
        groups = [view.labels[AGE][i] for i in columns]
        self._start(title, Key("label.period"), [_AGE_NAMES.get(age, str(age)) for age in groups])
        for (year, _), own in rows.items():
            self.directory.count_cells |= {
                (view, at): (self.sheet.row, columns[at[1]]) for at in own
            }
            labels = [view.years[year].label, *(str(view.labels_at(own[0])[n]) for n in split)]
            typed = [at for at in own if not self.sums[view, at]]
            self._end_row(
                ", ".join(filter(None, labels)) or Key("label.no_year"),
                self._source(view, own[0], typed),
                [*self._faults(view, own)],
            )

    def _source(self, view: View, first: Position, typed: list[Position]) -> Text:
        if not typed and (found := self.sums[view, first]):
            code = "workbook.total_less_parts" if found.minus else "workbook.sum_over"
            return Key(code, name=in_words(found.dimension))
        read = [at for at in typed if view.origins[at] >= 0 and view.states[at] != State.SUMMED]
        if read:
            first_cell, last_cell = view.cells(read[0])[0], view.cells(read[-1])[0]
            same = first_cell.sheet == last_cell.sheet
            return str(first_cell.to(last_cell) if same else first_cell)
        return Key("workbook.counted" if view.register else "workbook.added_up", source=view.source)

    def _write_count(self, count: Count) -> None:
        view, at = count
        sheet, place, found = self.sheet, self.directory.count_cells[count], self.sums[count]
        number = float(view.numbers[at])
        is_gap = math.isnan(number)
        content = MISSING_MARK if is_gap else number
        decimals = 1 if view.value in ADDITIVE or number > 10 else 5
        decimals = 0 if is_gap or number.is_integer() else decimals
        if not found:
            sheet.typed(*place, content, decimals)
            return
        plus, minus = self.directory.ranges(found.plus), self.directory.ranges(found.minus)
        less = f"-({added(minus)})" if len(minus) > 1 else f"-{added(minus)}" if minus else ""
        body = guarded(added(plus) + less, [*plus, *minus] if is_gap else [])
        sheet.formula(*place, "=" + body, content, "top", decimals=decimals)

    def _constants(self, quantities: Iterable[Quantity]) -> None:
        sheet = self.sheet
        constants = {
            constant_key(q.expr): (q.expr, q.decimals)
            for q in quantities
            if isinstance(q.expr, Constant)
        }
        for axis in sorted({constant.axis or () for constant, _ in constants.values()}):
            title = Key("workbook.constants_by_age" if axis else "workbook.constants")
            self._start(title, Key("column.constant"), [*map(str, axis)] or [Key("column.value")])
            for key, (constant, decimals) in constants.items():
                if (constant.axis or ()) == axis:
                    for column, number in enumerate(constant.values, _FIRST):
                        sheet.typed(sheet.row, column, number, decimals)
                    self.directory.constants[key] = sheet.row, _FIRST
                    cells = [(sheet.row, _FIRST + i) for i in range(len(constant.values))]
                    self._end_row(constant.key, constant.source, [*_not_numbers(cells)])


def _not_numbers(cells: list[tuple[int, int]]) -> Iterator[str]:
    if cells:
        yield f"{len(cells)}-COUNT({','.join(run.address for run in rectangles(cells))})"
