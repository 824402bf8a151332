"""The line at the top of each sheet, which guards against later edits, and what it looks for."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportgen.base.findings import Finding
from reportgen.base.keys import Key
from reportgen.formula.expression import Quantity
from reportgen.formula.spreadsheet import added
from reportgen.report.model import ColumnHead, SheetRole
from reportgen.report.topics.identities import FAILS
from reportgen.write.workbook import agreement
from reportgen.write.workbook.addresses import Directory, address, between
from reportgen.write.workbook.counts import FAULTS
from reportgen.write.workbook.sheets import CHECK_LINE, Sheet, quoted, spliced
from reportgen.write.workbook.sums import Count, Listing
from reportgen.write.workbook.tables import Placed, heading

_ALL_PASS = Key("check.all_pass")
_KINDS = ("counts", "errors", "steps", "tables", "calculations")  # each can cause those after it
_NAME_WIDTH = 62
_MOST_RANGES = 255  # that Excel allows in a SUM
_RANGES_IN_A_SUM = 6  # so that the formula stays short


class _Faults(NamedTuple):
    formula: str = "0"
    number: int = 0  # as the workbook is written


class Checks:
    def __init__(self, sheet: Sheet, directory: Directory) -> None:
        """It keeps the first rows for the summary, which is written last."""
        self.sheet, self.directory = sheet, directory
        sheet.widen(0, _NAME_WIDTH)
        found, alarm = ColumnHead(Key("column.found")), ColumnHead(Key("column.alarm"), words=True)
        heads = [ColumnHead(Key("column.check"), words=True), found, alarm]
        self._top = self._start(Key("check.summary"), heads)
        sheet.row += len(_KINDS) + 1

    def write(
        self,
        sheets: Sequence[Sheet],
        calculations: Sequence[Placed],
        counts: Listing,
        left_out: Iterable[Quantity],
    ) -> None:
        """`calculations` are the tables that are on the sheet already."""
        sheet = self.directory.here = self.sheet
        typed, below = self.directory.typed, self._top + len(_KINDS)
        in_rows = typed.prefix + between((0, FAULTS), (typed.row, FAULTS))
        failing = sum(slot.cell.word is FAILS for own in calculations for slot in own.slots)
        results = between((below, 1), (sheet.row, max(sheet.widths)))
        faults = {
            "counts": _Faults(f"SUM({in_rows})"),
            "calculations": _Faults(f"COUNTIF({results},{quoted(FAILS.text)})", failing),
            "tables": self._agreement(counts),
            "steps": self._zeros(counts.zeros(left_out)),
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

    def _start(self, caption: Key, heads: Sequence[ColumnHead]) -> int:
        self.sheet.caption(caption)
        heading(self.sheet, heads)
        return self.sheet.row

    def _end(self, top: int, column: int, note: Key) -> _Faults:
        """The table's faults are its figures above zero in a column."""
        sheet, found = self.sheet, between((top, column), (self.sheet.row - 1, column))
        sheet.redden_above_zero(top, sheet.row - 1, column)
        sheet.line(note, "note")
        sheet.row += 1
        return _Faults(f'COUNTIF({found},">0")')

    def _agreement(self, counts: Listing) -> _Faults:
        pairs = [
            pair
            for pair in counts.alike(self.directory.count_cells)
            if all(len(self.directory.ranges(way.counts)) <= _MOST_RANGES for way in pair[1:])
        ]
        if not pairs:
            return _Faults()
        top = self._start(Key("check.agreement"), agreement.HEADS)
        agreement.write_rows(self.sheet, pairs, self.directory)
        return self._end(top, agreement.DIFFERENCE, Key("check.to_agree"))

    def _zeros(self, zeros: dict[Key, list[Count]]) -> _Faults:
        if not zeros:
            return _Faults()
        sheet = self.sheet
        heads = [ColumnHead(Key("column.counts"), words=True), ColumnHead(Key("column.sum"))]
        top = self._start(Key("check.zeros"), heads)
        for name, counts in zeros.items():
            cells = self.directory.ranges(counts)
            for start in range(0, len(cells), _RANGES_IN_A_SUM):
                sheet.text(sheet.row, 0, name, "text")
                total = added(cells[start : start + _RANGES_IN_A_SUM])
                sheet.formula(sheet.row, 1, f"={total}", 0, "top", decimals=0)
                sheet.row += 1
        return self._end(top, 1, Key("check.new_step"))

    def _errors(self, sheets: Iterable[Sheet], below_the_summary: int) -> _Faults:
        sheet, so_far = self.sheet, self.sheet.row - 1
        heads = [ColumnHead(Key("column.sheet"), words=True), ColumnHead(Key("column.found"))]
        top = self._start(Key("check.errors"), heads)
        for own in (own for own in sheets if own.role is not SheetRole.NOTES):
            rows = (below_the_summary, so_far) if own is sheet else (CHECK_LINE + 1, own.row)
            cells = between((rows[0], 1), (rows[1], max(1, *own.widths)))
            sheet.text(sheet.row, 0, own.name)
            errors = f"=SUMPRODUCT(--ISERROR({self.directory.on(own)}{cells}))"
            sheet.formula(sheet.row, 1, errors, 0, decimals=0)
            sheet.row += 1
        return self._end(top, 1, Key("check.new_zero"))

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


def _line(sheet: Sheet, formula: str, says: str) -> None:
    sheet.formula(CHECK_LINE, 0, f"={formula}", says, "calm")
    is_calm = f"IFERROR({address(CHECK_LINE, 0, True, True)}={quoted(_ALL_PASS)},FALSE)"
    rule = {"type": "formula", "criteria": f"=NOT({is_calm})", "format": sheet.styles.alarm}
    sheet.reach(75)
    sheet.cells.conditional_format(CHECK_LINE, 0, CHECK_LINE, max(sheet.widths) + 1, rule)
