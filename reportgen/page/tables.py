"""A table on the step Reading: its cells as in its file, each marked by what it was taken for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportgen.base.findings import LabelRow
from reportgen.base.labels import AGE, YEAR, capital, fold, in_words
from reportgen.base.places import Place, Range, column_letters
from reportgen.page.fields import Code, Field, leaving, one_of
from reportgen.page.words import meanings_of, page_words
from reportgen.read.accounting import LONG
from reportgen.read.decisions import Decision, Ground, Role
from reportgen.read.files.cells import Kind
from reportgen.read.glossary import Glossary, every_year, this_table
from reportgen.read.layout.blocks import Block
from reportgen.read.words import register_words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import is_written_as_a_date
from reportgen.report.reading import TableReading

_OVER = (Role.FIGURES, Role.LABELS, Role.SUM, Role.LEFT_OUT)  # each is drawn over those before it
_OF_NO_DIMENSION = ("selection", "alternatives")


class Cell(NamedTuple):
    text: str
    decision: Decision | None
    mark: str  # in words, on the first cell of those that the decision covers
    is_a_number: bool
    is_indented: bool
    width: int


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]
    is_a_heading: bool


class Line(NamedTuple):
    """A row or a column of labels."""

    decision: Decision
    codes: Sequence[Code]


def may_have_records(table: TableReading, block: Block) -> bool:
    """A register that was not known for one must not be shown either."""
    if table.counted:
        return False
    top = [text for row in (*block.header, *block.body[:1]) for text in block.grid.texts(row)]
    if any(register_words.heading(text).is_personal for text in top):
        return True
    if any(own.role in (Role.FIGURES, Role.LABELS) for own in table.decisions):
        return False
    return len(block.body) > LONG or any(
        is_written_as_a_date(str(own)) for own in block.grid.values
    )


def letters(block: Block) -> list[str]:
    return [*map(column_letters, block.grid.columns.tolist())]


def rows(table: TableReading, block: Block) -> Iterator[Row]:
    grid = block.grid
    drawn = [own for role in _OVER[::-1] for own in table.decisions if own.role == role]
    spans = [(own, Range.parse(own.place.cells)) for own in drawn]
    marked: set[Decision] = set()
    for row in (*block.header, *block.body):
        number, cells, column = int(grid.rows[row]), [], 0
        while column < len(grid.columns):
            left, text = int(grid.columns[column]), grid.text(row, column)
            here = Range(number, left, number, left)
            found = next((own for own, span in spans if _covers(own, span, here, text)), None)
            mark = mark_of(found) if found and found not in marked else ""
            marked |= {found} if found else set()
            width = _width(block, here) if row in block.header else 1
            is_a_number = grid.kinds[row, column] >= Kind.NUMBER
            cells.append(Cell(text, found, mark, is_a_number, grid.indents[row, column] > 0, width))
            column += width
        yield Row(number, cells, row in block.header)


def _covers(decision: Decision, span: Range | None, cell: Range, text: str) -> bool:
    if span and not span.overlaps(cell):
        return False
    return decision.role != Role.SUM or not decision.texts or text in decision.texts


def _width(block: Block, cell: Range) -> int:
    merged = next((own for own in block.grid.look.merged if own.overlaps(cell)), cell)
    return sum(cell.left <= own <= merged.right for own in block.grid.columns.tolist())


def mark_of(decision: Decision) -> str:
    words = page_words()["marks"]
    text = words.get(decision.role.value) or words.get(decision.meaning)
    text = text or capital(in_words(decision.meaning)) or words["unnamed"]
    return f"{text}?" if decision.ground in (Ground.ASSUMED, Ground.IN_DOUBT) else text


def kind_of_table(place: Place, others: Sequence[Place], glossary: Glossary) -> Field:
    options = page_words()["kinds_of_table"]
    told = (row for row in glossary.about(place) if not row.column and fold(row.means) in options)
    return one_of(next(told, LabelRow("", "", "", this_table(place, others))), options, str(place))


def column_roles(table: TableReading, block: Block, glossary: Glossary) -> list[Field]:
    """A heading that is itself a label, such as an age group, is among the codes."""
    grid, glossary = block.grid, glossary.within(table.place)
    labels = [own.place for own in table.decisions if own.role == Role.LABELS and own.place.cells]
    headings = (
        grid.text(row, column)
        for row in block.header[-1:]
        for column in block.columns
        if not any(map(grid.at(row, column).touches, labels))
    )
    return [
        one_of(
            LabelRow(own, "", glossary.column(own) or "", every_year(table.place)),
            page_words()["table_roles"],
            str(table.place),
        )
        for own in dict.fromkeys(filter(None, headings))
    ]


def lines(table: TableReading, block: Block, glossary: Glossary) -> Iterator[Line]:
    grid, glossary = block.grid, glossary.within(table.place)
    for own in table.decisions:
        span = Range.parse(own.place.cells)
        if own.role != Role.LABELS or own.meaning in _OF_NO_DIMENSION or not span:
            continue
        # A long series of years or single ages has no codes, and would make the page very long.
        is_long = max(span.bottom - span.top, span.right - span.left) > LONG
        if own.meaning in (AGE, YEAR) and own.ground == Ground.KNOWN and is_long:
            continue
        heading = own.texts[0] if own.texts and vocab.words(own.texts[0]) else own.meaning
        texts = (
            grid.text(row, column)
            for row, top in enumerate(grid.rows.tolist())
            for column, left in enumerate(grid.columns.tolist())
            if span.overlaps(Range(top, left, top, left))
        )
        codes, at = [], f"{own.place} {own.meaning} {own.ground}"
        for text in dict.fromkeys(filter(None, texts)):
            means = glossary.label(text, heading, own.meaning) or ""
            row = LabelRow(heading, text, means, every_year(table.place))
            options = meanings_of(own.meaning)
            field = (
                one_of(row, {"": page_words()["as_read"], **options}, at)
                if options
                else Field(row, at=at)
            )
            codes.append(Code(field, leaving(row, glossary, own.meaning, at)))
        yield Line(own, codes)
