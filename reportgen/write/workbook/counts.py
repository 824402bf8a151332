"""The sheets of counts and constants: the only numbers that are typed."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.labels import (
    ADDITIVE,
    AGE,
    SEX,
    STATUS,
    TOTAL,
    UNKNOWN,
    Label,
    capital,
    in_words,
)
from reportgen.formula.expression import Constant, Lookup, Quantity
from reportgen.formula.spreadsheet import MISSING_MARK, added, guarded
from reportgen.read.tabulation import State
from reportgen.report.model import Text
from reportgen.tabulate.view import View
from reportgen.write.workbook.addresses import Count, Directory, Home, constant_key, counts_of
from reportgen.write.workbook.sheets import Sheet

_FIRST = 2  # the first column of figures, after the label and the source
_AGE_NAMES: dict[Label, Text] = {TOTAL: Key("column.all_ages"), UNKNOWN: Key("column.age_unknown")}


class _Sum(NamedTuple):
    """A count that follows from others: their sum, or a total less its other parts."""

    dimension: str
    plus: list[Count]
    minus: list[Count]


def _looked_up(quantities: Iterable[Quantity]) -> Iterator[Count]:
    for lookup in (q.expr for q in quantities if isinstance(q.expr, Lookup)):
        for term in (term for terms in lookup.terms for term in terms):
            for category in lookup.units.categories:
                for group in range(len(term.columns)):
                    yield from counts_of(term, category, group) or ()


def _split_by(view: View, at: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(compress(view.breakdowns, view.split[at[-1]]))


def _equal(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-9) or (math.isnan(a) and math.isnan(b))


class CountSheet:
    def __init__(self, sheet: Sheet, quantities: Iterable[Quantity], directory: Directory) -> None:
        self.sheet, self.directory = sheet, directory
        waiting = list(dict.fromkeys(_looked_up(quantities)))
        self.shown = {(view, at[0], name) for view, at in waiting for name in _split_by(view, at)}
        self.sums: dict[Count, _Sum | None] = {}
        while waiting:
            count = waiting.pop()
            if count not in self.sums:
                found = self.sums[count] = self._sum(*count)
                waiting += [*found.plus, *found.minus] if found else []

    def _sum(self, view: View, at: tuple[int, ...]) -> _Sum | None:
        """So that totals follow an edit, they are formulas wherever their parts are at hand."""
        year, number, state = at[0], view.numbers[at], view.states[at]
        if view.value not in ADDITIVE or state == State.GIVEN and not view.breakdowns:
            return None
        regions = [
            n for n in view.breakdowns if (view, year, n) in self.shown and not _split_by(view, at)
        ]
        for name in (AGE, *regions, SEX, STATUS):
            axis = view.axis(name)
            top = view.numbers.shape[axis] - 1
            if name not in view.sums[year] or (at[axis] != top and state != State.FILLED):
                continue
            entries = view.entries(name)
            parts = [
                (*at[:axis], entries[view.index[name][label]], *at[axis + 1 :])
                for label in view.parts[year][name]
            ]
            whole = (*at[:axis], top, *at[axis + 1 :])
            if at == whole and state in (State.SUMMED, State.ABSENT):
                listed = state == State.SUMMED or any(view.states[part] for part in parts)
                if listed and _equal(sum(view.numbers[part] for part in parts), number):
                    return _Sum(name, [(view, part) for part in parts], [])
            elif at in parts and view.states[whole] == State.GIVEN:
                others = [part for part in parts if part != at]
                given = all(view.states[part] != State.FILLED for part in others)
                if given and _equal(
                    view.numbers[whole] - sum(view.numbers[part] for part in others), number
                ):
                    return _Sum(name, [(view, whole)], [(view, part) for part in others])
        return None

    def write(self) -> None:
        sheet = self.sheet
        sheet.line(Key("workbook.counts"), "note")
        sheet.widen(1, 52)
        sheet.cells.freeze_panes(0, 1)
        blocks: dict[tuple[View, tuple[str, ...], int, int], list[tuple[int, ...]]] = {}
        for view, at in self.sums:
            blocks.setdefault((view, _split_by(view, at), at[2], at[3]), []).append(at)
        views = sorted(
            {view for view, *_ in blocks},
            key=lambda v: (
                v.value != "births",
                v.value != "population",
                v.value,
                -len(v.years),
                v.dimensions,
                v.source,
            ),
        )
        for key in sorted(blocks, key=lambda key: (views.index(key[0]), *key[1:])):
            self._lay_out(*key, blocks[key])
        self.directory.here = sheet
        for count in self.sums:
            self._write_count(count)

    def _lay_out(
        self,
        view: View,
        split: tuple[str, ...],
        sex: int,
        status: int,
        cells: list[tuple[int, ...]],
    ) -> None:
        sheet = self.sheet
        rows: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
        for at in sorted(cells, key=lambda at: (at[0], at[4:], at[1])):
            rows.setdefault((at[0], *at[4:]), []).append(at)
        ages = sorted({at[1] for at in cells})
        kinds = [
            f"{in_words(n)} unknown" if label == UNKNOWN else str(label)
            for n, i in ((SEX, sex), (STATUS, status))
            if (label := view.labels[n][i]) != TOTAL
        ]
        name = view.value if view.value.endswith("x") else capital(in_words(view.value))
        sheet.row += 1
        sheet.starts.append(sheet.row)
        sheet.line(", ".join([name, *kinds, *(f"by {in_words(n)}" for n in split)]), "caption")
        groups = [view.labels[AGE][i] for i in ages]
        _heads(sheet, Key("label.period"), [_AGE_NAMES.get(age, str(age)) for age in groups], 13)
        for (year, _), own in rows.items():
            sheet.row += 1
            labels = [str(view.labels_at(own[0])[name]) for name in split]
            sheet.text(
                sheet.row,
                0,
                ", ".join(filter(None, [view.years[year].label, *labels])) or Key("label.no_year"),
                "text",
            )
            sheet.text(sheet.row, 1, self._source(view, own), "note", "text")
            for at in own:
                self.directory.count_cells[view, at] = Home(
                    sheet, sheet.row, _FIRST + ages.index(at[1])
                )
        sheet.row += 1

    def _source(self, view: View, cells: list[tuple[int, ...]]) -> Text:
        sums = [self.sums[view, at] for at in cells]
        typed = [at for at, found in zip(cells, sums, strict=True) if not found]
        if not typed and (first := sums[0]):
            code = "workbook.total_less_parts" if first.minus else "workbook.sum_over"
            return Key(code, name=in_words(first.dimension))
        read = [at for at in typed if view.origins[at] >= 0 and view.states[at] != State.SUMMED]
        if read:
            first_cell, last_cell = view.cells(read[0])[0], view.cells(read[-1])[0]
            same = first_cell.sheet == last_cell.sheet
            return str(first_cell.to(last_cell) if same else first_cell)
        return Key("workbook.counted" if view.register else "workbook.added_up", source=view.source)

    def _write_count(self, count: Count) -> None:
        view, at = count
        sheet, home, found = self.sheet, self.directory.count_cells[count], self.sums[count]
        number = float(view.numbers[at])
        content = MISSING_MARK if math.isnan(number) else number
        decimals = (
            0
            if number.is_integer() or math.isnan(number)
            else 1
            if view.value in ADDITIVE or number > 10
            else 5
        )
        if found:
            plus, minus = self.directory.ranges(found.plus), self.directory.ranges(found.minus)
            body = added(plus) + (
                f"-({added(minus)})" if len(minus) > 1 else f"-{added(minus)}" if minus else ""
            )
            formula = "=" + guarded(body, dict.fromkeys([*plus, *minus], False))
            sheet.cells.write_formula(
                home.row, home.column, formula, sheet.styles.get("top", decimals=decimals), content
            )
        else:
            sheet.cells.write(
                home.row, home.column, content, sheet.styles.get("typed", "top", decimals=decimals)
            )


def _heads(sheet: Sheet, first: Key, figures: Sequence[Text], width: int) -> None:
    for column, text in enumerate([first, Key("column.source"), *figures]):
        sheet.text(sheet.row, column, text, "heading", "right" if column >= _FIRST else "")
        sheet.widen(column, width)


def write_constants(sheet: Sheet, quantities: Iterable[Quantity], directory: Directory) -> None:
    sheet.line(Key("workbook.constants"), "note")
    sheet.widen(1, 52)
    constants = {
        constant_key(q.expr): (q.expr, q.decimals)
        for q in quantities
        if isinstance(q.expr, Constant)
    }
    for axis in sorted({constant.axis or () for constant, _ in constants.values()}):
        sheet.row += 1
        _heads(sheet, Key("column.constant"), [*map(str, axis)] or [Key("column.value")], 11)
        for key, (constant, decimals) in constants.items():
            if (constant.axis or ()) == axis:
                sheet.row += 1
                sheet.text(sheet.row, 0, constant.key, "text")
                sheet.text(sheet.row, 1, constant.source, "note", "text")
                sheet.cells.write_row(
                    sheet.row,
                    _FIRST,
                    constant.values,
                    sheet.styles.get("typed", "top", decimals=decimals),
                )
                directory.constants[key] = Home(sheet, sheet.row, _FIRST, shared=True)
        sheet.row += 1
