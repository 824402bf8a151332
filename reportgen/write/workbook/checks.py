"""The line at the top of each sheet, which guards against later edits, and what it looks for."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reportgen.base.findings import Finding
from reportgen.base.keys import Key
from reportgen.base.labels import AGE, UNKNOWN, in_words
from reportgen.formula.spreadsheet import added
from reportgen.report.model import ColumnHead, SheetRole, Text
from reportgen.report.topics.identities import FAILS
from reportgen.write.workbook.addresses import Directory, address
from reportgen.write.workbook.counts import FAULTS, value_name
from reportgen.write.workbook.sheets import CHECK_LINE, Sheet, quoted, spliced
from reportgen.write.workbook.sums import Labels, Listing, Pair, Way
from reportgen.write.workbook.tables import Placed, heading

_ALL_PASS = Key("check.all_pass")
_KINDS = ("counts", "errors", "tables", "calculations")  # each can cause those after it
_NAME_WIDTH = 62


class _Faults(NamedTuple):
    formula: str = "0"
    number: int = 0  # as the workbook is written


class Checks:
    def __init__(self, sheet: Sheet, directory: Directory) -> None:
        """It keeps the first rows for the summary, which is written last."""
        self.sheet, self.directory = sheet, directory
        sheet.widen(0, _NAME_WIDTH)
        sheet.caption(Key("check.summary"))
        found, alarm = ColumnHead(Key("column.found")), ColumnHead(Key("column.alarm"), words=True)
        heading(sheet, [ColumnHead(Key("column.check"), words=True), found, alarm])
        self._top = sheet.row
        sheet.row += len(_KINDS) + 1

    def write(
        self, sheets: Sequence[Sheet], calculations: Sequence[Placed], counts: Listing
    ) -> None:
        """`calculations` are the tables that are on the sheet already."""
        sheet = self.directory.here = self.sheet
        typed, below = self.directory.typed, self._top + len(_KINDS)
        in_rows = f"{typed.prefix}{_span(0, typed.row, FAULTS)}"
        failing = sum(slot.cell.word is FAILS for own in calculations for slot in own.slots)
        results = f"{address(below, 1)}:{address(sheet.row, max(sheet.widths))}"
        faults = {
            "counts": _Faults(f"SUM({in_rows})"),
            "calculations": _Faults(f"COUNTIF({results},{quoted(FAILS.text)})", failing),
            "tables": self._agreement(counts),
            "errors": self._errors(sheets, below),
        }
        line, says = quoted(_ALL_PASS), str(_ALL_PASS)
        for row, kind in reversed([*enumerate(_KINDS, self._top)]):
            found, alarm = address(row, 1), Key("check.alarm", case=kind)
            alarm = alarm.given(counts=typed.name, checks=sheet.name, row="")
            message = spliced(alarm, row=f"MATCH(MAX({in_rows}),{in_rows},0)")
            said = str(alarm) if faults[kind].number else ""
            sheet.text(row, 0, Key("check.looks_for", case=kind))
            sheet.formula(row, 1, "=" + faults[kind].formula, faults[kind].number, decimals=0)
            sheet.formula(row, 2, f'=IF({found}>0,{message},"")', said, "indent")
            line, says = f"IF({found}>0,{address(row, 2)},{line})", said or says
        sheet.redden_above_zero(self._top, below - 1, 1)
        for own in sheets:
            _line(
                own,
                line if own is sheet else sheet.prefix + address(CHECK_LINE, 0, True, True),
                says,
            )

    def _agreement(self, counts: Listing) -> _Faults:
        sheet = self.sheet
        if not (pairs := counts.alike(self.directory.count_cells)):
            return _Faults()
        sheet.caption(Key("check.agreement"))
        sides = (Key("column.one_table"), Key("column.other_table"))
        heading(
            sheet,
            [
                ColumnHead(Key("column.figure"), words=True),
                *map(ColumnHead, sides),
                ColumnHead(Key("column.difference")),
                ColumnHead(Key("column.tables"), words=True),
            ],
        )
        top = sheet.row
        for run in _runs(pairs, self.directory):
            self._compare(run)
        differences = _span(top, sheet.row - 1, 3)
        self._end(top, 3, Key("check.to_agree"))
        return _Faults(f'COUNTIF({differences},">0")')

    def _compare(self, run: list[Pair]) -> None:
        """One figure, or the totals of a run of ages with their differences added up."""
        sheet, row, (labels, *ways) = self.sheet, self.sheet.row, run[0]
        figure = Key(
            "check.figure", value=value_name(ways[0].view), labels=_named(labels, len(run))
        )
        sheet.text(row, 0, figure, "text")
        compared = []
        for column, side in enumerate(
            ([pair.one for pair in run], [pair.other for pair in run]), 1
        ):
            cells = self.directory.ranges(count for way in side for count in way.counts)
            number = sum(way.number for way in side)
            sheet.formula(row, column, f"={added(cells)}", number, "top", decimals=0)
            compared.append(cells[0].address if run[1:] else address(row, column))
        difference = "ABS({}-{})".format(*compared)
        difference = f"SUMPRODUCT({difference})" if run[1:] else difference
        sheet.formula(row, 3, f"=ROUND({difference},3)", 0, "top", decimals=0)
        tables = Key("label.against", one=_table(ways[0]), other=_table(ways[1]))
        sheet.run_on(row, 4, tables, "note", "top", "indent")
        sheet.row += 1

    def _errors(self, sheets: Iterable[Sheet], below_the_summary: int) -> _Faults:
        sheet, so_far = self.sheet, self.sheet.row - 1
        sheet.caption(Key("check.errors"))
        heading(
            sheet, [ColumnHead(Key("column.sheet"), words=True), ColumnHead(Key("column.found"))]
        )
        top = sheet.row
        for own in (own for own in sheets if own.role is not SheetRole.NOTES):
            rows = (below_the_summary, so_far) if own is sheet else (CHECK_LINE + 1, own.row)
            cells = f"{address(rows[0], 1)}:{address(rows[1], max(1, *own.widths))}"
            sheet.text(sheet.row, 0, own.name)
            errors = f"=SUMPRODUCT(--ISERROR({self.directory.on(own)}{cells}))"
            sheet.formula(sheet.row, 1, errors, 0, decimals=0)
            sheet.row += 1
        found = _span(top, sheet.row - 1, 1)
        self._end(top, 1, Key("check.new_zero"))
        return _Faults(f"SUM({found})")

    def _end(self, top: int, column: int, note: Key) -> None:
        self.sheet.redden_above_zero(top, self.sheet.row - 1, column)
        self.sheet.line(note, "note")
        self.sheet.row += 1

    def findings(self, findings: Sequence[Finding]) -> None:
        sheet = self.sheet
        sheet.caption(Key("workbook.findings"))
        if not findings:
            sheet.line(Key("workbook.no_findings"))
            sheet.row += 1
        for own in findings:
            sheet.starts.append(sheet.row)
            sheet.line(
                Key("workbook.finding", level=Key("label.level", case=own.level), what=own.what)
            )
            sheet.line(Key("workbook.remedy", remedy=own.remedy) if own.remedy else "")
            sheet.line(own.where, "note")
            sheet.row += 1


def _span(top: int, bottom: int, column: int) -> str:
    return f"{address(top, column)}:{address(bottom, column)}"


def _runs(pairs: list[Pair], directory: Directory) -> Iterator[list[Pair]]:
    """Ages that lie side by side in both tables are compared in one row."""
    alike: dict[object, list[Pair]] = {}
    for pair in pairs:
        rest = tuple(own if own[0] != AGE else AGE for own in pair.labels)
        tables = [(way.view, way.over) for way in pair[1:]]
        alike.setdefault((rest, *tables), []).append(pair)
    for own in alike.values():
        sides = [
            [directory.count_cells[c] for way in side for c in way.counts]
            for side in ([p.one for p in own], [p.other for p in own])
        ]
        in_a_row = [[(side[0][0], side[0][1] + i) for i in range(len(own))] for side in sides]
        yield from [own] if sides == in_a_row else ([pair] for pair in own)


def _named(labels: Labels, ages: int) -> str:
    def words(name: str, label: object) -> Text:
        if name == AGE and ages > 1:
            return Key("check.at_each_age")
        if label == UNKNOWN:
            return Key("check.unknown", name=in_words(name))
        return Key("check.at_age", age=label) if name == AGE else str(label)

    return ", ".join(filter(None, (str(words(*own)) for own in labels)))


def _table(way: Way) -> Text:
    """A register's tables all have one source, and so are known by what they are split by."""
    view = way.view
    names = tuple(map(in_words, view.breakdowns or view.dimensions[1:]))
    table = Key("check.table_by", names=names) if view.register and names else view.source
    return Key("check.added_over", table=table, name=in_words(way.over)) if way.over else table


def _line(sheet: Sheet, formula: str, says: str) -> None:
    sheet.formula(CHECK_LINE, 0, f"={formula}", says, "calm")
    is_calm = f"IFERROR({address(CHECK_LINE, 0, True, True)}={quoted(_ALL_PASS)},FALSE)"
    rule = {"type": "formula", "criteria": f"=NOT({is_calm})", "format": sheet.styles.alarm}
    sheet.reach(75)
    sheet.cells.conditional_format(CHECK_LINE, 0, CHECK_LINE, max(sheet.widths) + 1, rule)
