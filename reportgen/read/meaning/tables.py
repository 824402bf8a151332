"""Takes a block through the steps, from its cells to tabulations."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.base.findings import LabelRow, note, warning
from reportgen.base.labels import AGE, REGISTRATION_YEAR, TABLE_OF, YEAR, fold
from reportgen.read.decisions import Ground, Step, left_out, left_out_as_told
from reportgen.read.files.cells import Kind as CellKind
from reportgen.read.glossary import EXCLUDE, IGNORE, Glossary, range_of
from reportgen.read.layout.blocks import Block, Caption
from reportgen.read.layout.columns import Column, Use, lay_out, those
from reportgen.read.layout.headings import with_all_headings
from reportgen.read.meaning.captions import Context, Kind, gather_said, read_context
from reportgen.read.meaning.dimensions import DATED, VAGUE, main_dimension
from reportgen.read.meaning.footnotes import with_footnotes
from reportgen.read.meaning.header import read_header
from reportgen.read.meaning.joining import join
from reportgen.read.meaning.labelling import read_line
from reportgen.read.meaning.lines import REMARKS, Body, Line, read_body
from reportgen.read.meaning.rows import Chosen, choose
from reportgen.read.meaning.senses import ReadLine, Setting
from reportgen.read.meaning.years import with_registration_years, with_years_named
from reportgen.read.tabulation import Tabulation
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import is_written_as_a_date
from reportgen.read.words.labels import ANY, NOT_OURS, VALUE, meaning, phrase

_WHY = {Use.REMARKS: "remarks", Use.CODES: "codes", Use.REPEAT: "repeat"}
_RECORDS = 30  # rows, by which a list of records is known


def read_block(block: Block, glossary: Glossary, country: str) -> Step[list[Tabulation]]:
    glossary = glossary.within(block.place)
    grid = block.grid
    told = [row for row in glossary.about(block.place) if fold(row.means) in (IGNORE, EXCLUDE)]
    if whole := [row for row in told if _covers(row, block)]:
        yield left_out_as_told(block.place, tuple(whole))
        return []
    if _is_bare_records(block):
        yield left_out(block.place, "unnamed", ground=Ground.ASSUMED)
        yield warning("no-headings", block.place)
        return []
    columns = lay_out(block, glossary)
    figures = those(columns, Use.FIGURES)
    if not (grid.kinds[block.body][:, [c.index for c in figures]] >= CellKind.NUMBER).any():
        if not grid.codes[block.body][:, [c.index for c in figures]].any() or not any(
            phrase(c.heading).value for c in figures
        ):
            yield left_out(block.place, "no-figures")
            return []
    yield from _unused_columns(block, columns)
    figures = with_all_headings(block, figures)
    header = read_header(block, those(columns, Use.LABELS), figures)
    body = read_body(block, columns)
    compares = _compares_rates(block, figures, body, header.captions, glossary)
    chosen = yield from choose(
        block, figures, body, header.lines, glossary, None if compares else country
    )
    if not chosen.rows or not chosen.figures:
        return []
    constant = [
        line
        for line in chosen.lines
        if _says_one_thing(line, glossary) and not (compares and _holds_names(line))
    ]
    labels = [Caption((_said_by(line),), line.place) for line in constant]
    block, lines = with_footnotes(block, [line for line in chosen.lines if line not in constant])
    titled = read_context(gather_said(block, header.captions, labels, glossary))
    lines = with_registration_years([with_years_named(line, titled) for line in lines], titled)
    chosen = replace(chosen, lines=lines)
    context = yield from _if_ours(block, chosen, titled)
    if context is None:
        return []
    read = yield from _read_lines(block, chosen.lines, context, glossary)
    return (yield from join(block, chosen, read, constant, context, glossary, country))


def _is_bare_records(block: Block) -> bool:
    """Dates down a column from its first row, beside names or ids. As a table, they would be quoted."""
    grid, rows = block.grid, [*block.header, *block.body[:_RECORDS]]
    if len(rows) < _RECORDS:
        return False

    def most_are(column: int, holds: Callable[[str], bool], distinct: bool = False) -> bool:
        texts = [own for row in rows if holds(own := grid.text(row, column))]
        return len({*texts} if distinct else texts) > 0.8 * len(rows)

    first = (own for own in block.columns if is_written_as_a_date(grid.text(rows[0], own)))
    return any(most_are(own, is_written_as_a_date) for own in first) and any(
        most_are(own, _is_worded, distinct=True) for own in block.columns
    )


def _is_worded(text: str) -> bool:
    return any(map(str.isalpha, text)) and not is_written_as_a_date(text)


def _compares_rates(
    block: Block,
    figures: Sequence[Column],
    body: Body,
    captions: Sequence[Caption],
    glossary: Glossary,
) -> bool:
    """Whether it is a table of comparisons, in which other countries are what is wanted."""
    context = read_context(gather_said(block, captions, [], glossary))
    values = {phrase(column.heading).value or context.value or "" for column in figures}
    named = any(map(_holds_names, body.lines))
    return (named or context.compares) and {TABLE_OF.get(str(v)) for v in values} == {"comparisons"}


def _holds_names(line: Line) -> bool:
    return vocab.words(line.heading) == "name"


def _covers(row: LabelRow, block: Block) -> bool:
    cells, grid = range_of(row.table), block.grid
    if cells is None:
        return True
    top, left = grid.rows[block.body[0]], grid.columns[block.columns[0]]
    return bool(
        cells.top <= top
        and cells.left <= left
        and cells.right >= grid.columns[block.columns[-1]]
        and (cells.bottom >= grid.rows[block.body[-1]] or cells.top < top)
    )


def _unused_columns(block: Block, columns: Sequence[Column]) -> Step[None]:
    for column in columns:
        place = block.grid.span(block.body, [column.index])
        if column.use == Use.IGNORED:
            yield left_out_as_told(place, (), column.heading)
        elif column.use in _WHY:
            yield left_out(place, _WHY[column.use], column.heading)


def _says_one_thing(line: Line, glossary: Glossary) -> bool:
    """A column with one label throughout is a caption in effect, unless it names a category."""
    if line.across or len(line.written) > 1 or line.told:
        return False
    text = glossary.label(line.texts[0], line.heading) or line.texts[0]
    if not text or (line.holds is None and vocab.names_a_breakdown(line.heading)):
        return False
    return (
        line.holds in (*VAGUE, VALUE, "outcome", "personal")
        and main_dimension([text], line.holds, line.heading) in (None, VALUE, "outcome", "personal")
        and meaning(text).dimension != ANY
    )


def _said_by(line: Line) -> str:
    """ "Yes" says what its heading says."""
    text = line.texts[0]
    return line.heading if vocab.words(text) in vocab.WORDS["yes"] and not text.isdigit() else text


def _if_ours(block: Block, chosen: Chosen, context: Context) -> Step[Context | None]:
    """None for a table of the fathers, of rates or of other events, or that does not say."""
    lines = [line for line in chosen.lines if line.holds != REMARKS]
    held = [line.holds for line in lines]
    mothers = any(
        vocab.says(text, "mother") for line in lines for text in (line.heading, *line.texts[:20])
    )
    fathers = (
        "father_age" in held
        and AGE not in held
        and not mothers
        and not any(
            line.across and main_dimension(line.texts, None) == AGE and not line.holds
            for line in lines
        )
    )
    texts = [
        text
        for line in lines
        if line.across or line.holds in (*VAGUE, VALUE)
        for text in line.texts[:60]
    ]
    named = [phrase(text) for text in texts if text]
    counted = any(
        own.value not in (None, NOT_OURS) or (own.women and not own.rest and context.value is None)
        for own in named
    )
    told = context.title is not None and context.title.kind == Kind.TOLD
    if (
        context.value == NOT_OURS
        and context.title
        and not vocab.says(context.title.text, "changes")
        and any(vocab.words(t) in vocab.WORDS["number"] for t in texts)
    ):
        values = vocab.values_named(context.title.text)
        context = replace(context, value=values[0] if len(values) == 1 else NOT_OURS)
    why = None
    if not told and (fathers or (context.fathers and not mothers)):
        why = "father"
    elif counted or context.value not in (None, NOT_OURS):
        return context
    elif context.value == NOT_OURS or (named and all(own.value == NOT_OURS for own in named)):
        why = "not-counts"
    yield left_out(block.place, why or "unnamed", ground=Ground.KNOWN if why else Ground.ASSUMED)
    if why:
        yield note("left-out", block.place, why=why)
    else:
        yield warning("unnamed-table", block.place)
    return None


def _read_lines(
    block: Block, lines: Sequence[Line], context: Context, glossary: Glossary
) -> Step[list[ReadLine]]:
    """A line whose heading is a dimension's own name has first claim on that name."""
    read: dict[Line, ReadLine] = {}
    of_births = context.value == "births" or any(
        phrase(t).value == "births" for line in lines if line.across for t in line.texts
    )

    def order(line: Line) -> tuple[object, ...]:
        exact = "_".join(vocab.words(line.heading).split()) == line.holds != REGISTRATION_YEAR
        return not exact, line.holds is None, DATED.index(line.holds) if line.holds in DATED else -1

    for line in sorted(lines, key=order):
        taken = [own.dimension for own in read.values() if own.dimension]
        if line.holds in DATED[:2] and (not of_births or YEAR in taken):
            yield left_out(line.place, "remarks", line.heading)
            read[line] = yield from read_line(
                replace(line, holds=REMARKS), Setting(block.place, context, glossary, taken)
            )
        else:
            read[line] = yield from read_line(line, Setting(block.place, context, glossary, taken))
    return [read[line] for line in lines]
