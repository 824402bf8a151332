"""The rows that compare two tables of the same counts."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.base.labels import AGE, CORE, UNKNOWN, in_words
from reportgen.formula.spreadsheet import added
from reportgen.report.model import ColumnHead, Text
from reportgen.write.workbook.addresses import Directory, address
from reportgen.write.workbook.counts import table_name, value_name
from reportgen.write.workbook.sheets import Sheet
from reportgen.write.workbook.sums import Labels, Pair, Way

DIFFERENCE = 3  # its column
HEADS = (
    ColumnHead(Key("column.figure"), words=True),
    ColumnHead(Key("column.one_table")),
    ColumnHead(Key("column.other_table")),
    ColumnHead(Key("column.difference")),
    ColumnHead(Key("column.tables"), words=True),
)


def write_rows(sheet: Sheet, pairs: list[Pair], directory: Directory) -> None:
    for run in _runs(pairs, directory):
        _compare(sheet, run, directory)


def _compare(sheet: Sheet, run: list[Pair], directory: Directory) -> None:
    """One figure, or the totals of a run of ages with their differences added up."""
    row, (labels, *ways) = sheet.row, run[0]
    figure = Key("check.figure", value=value_name(ways[0].view), labels=_named(labels, len(run)))
    sheet.text(row, 0, figure, "text")
    compared = []
    for column, side in enumerate(([pair.one for pair in run], [pair.other for pair in run]), 1):
        cells = directory.ranges(count for way in side for count in way.counts)
        number = sum(way.number for way in side)
        sheet.formula(row, column, f"={added(cells)}", number, "top", decimals=0)
        compared.append(cells[0].address if run[1:] else address(row, column))
    difference = "ABS({}-{})".format(*compared)
    difference = f"SUMPRODUCT({difference})" if run[1:] else difference
    sheet.formula(row, DIFFERENCE, f"=ROUND({difference},3)", 0, "top", decimals=0)
    tables = Key("label.against", one=_table(ways[0]), other=_table(ways[1]))
    sheet.run_on(row, 4, tables, "note", "top", "indent")
    sheet.row += 1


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
        is_plain = name in CORE and name != AGE
        return str(label) if is_plain else Key("check.labelled", name=in_words(name), label=label)

    return ", ".join(filter(None, (str(words(*own)) for own in labels)))


def _table(way: Way) -> Text:
    table = table_name(way.view) if way.view.register else way.view.source
    return Key("check.added_over", table=table, name=in_words(way.over)) if way.over else table
