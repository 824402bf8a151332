"""Settles which rows and columns of a block are read, before their labels are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.base.arrays import Floats, Mask
from reportgen.base.findings import Finding, LabelRow, choice, error, warning
from reportgen.base.labels import TOTAL, UNKNOWN, fold
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out, left_out_as_told
from reportgen.read.files.cells import Kind, as_text, numeral
from reportgen.read.glossary import (
    BLANK,
    EXCLUDE,
    HIDDEN,
    IGNORE,
    INCLUDE,
    Glossary,
    every_year,
    range_of,
)
from reportgen.read.layout.blocks import Block
from reportgen.read.layout.columns import Column
from reportgen.read.meaning import selection
from reportgen.read.meaning.lines import (
    REMARKS,
    Body,
    Line,
    with_years_carried,
    without_years_in_totals,
)
from reportgen.read.meaning.sections import unfold
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, meaning, phrase


@dataclass(frozen=True, eq=False)
class Chosen:
    """The rows and the columns of figures that are read, and their lines of labels."""

    rows: Sequence[int]  # of the grid
    figures: Sequence[Column]
    lines: Sequence[Line]


def choose(
    block: Block,
    figures: Sequence[Column],
    body: Body,
    across: Sequence[Line],
    glossary: Glossary,
    country: str | None,
) -> Step[Chosen]:
    """Of several countries only `country` is kept, or all if that is None."""
    rows = body.valued | np.logical_or.reduce(
        [~line.where([""]) for line in body.lines] or [body.valued]
    )
    if (results := _results(block, body)).any():
        yield left_out(block.grid.span(np.asarray(block.body)[results], block.columns), "results")
    body, unlabelled = yield from _with_blanks_named(block, figures, body, ~results, glossary)
    body, years = without_years_in_totals(body)
    unfolded = unfold(replace(body, lines=[*map(with_years_carried, body.lines)]), glossary)
    if (subtotals := unfolded.subtotals & body.valued).any():
        yield left_out(
            block.grid.span(np.asarray(block.body)[subtotals], block.columns), "subtotal"
        )
    rows &= ~(results | subtotals | unfolded.headings | _only_a_stub(body))
    given = (*years, *unfolded.lines, *map(with_years_carried, across))
    headings = [column.heading for column in figures]
    columns = np.ones(len(figures), bool)
    lines = []
    for line in given:
        used = columns if line.across else rows
        used &= yield from selection.as_told(line, glossary)
    for line in given:
        used = columns if line.across else rows & body.valued
        ours = None
        if country is not None:
            ours = yield from selection.one_country(line, used, country, block.place)
        if ours is None:
            lines.append(line)
            ours = yield from selection.our_kind(line, used, headings)
        (columns if line.across else rows)[~ours] = False
    rows, columns = yield from _in_view(block, figures, rows, columns, body.valued, glossary)
    if (unlabelled := unlabelled & rows).any():
        yield _no_label(block, body, unlabelled, _roughly(block, figures[0]), glossary)
        rows &= ~unlabelled
    return Chosen(
        np.asarray(block.body)[rows].tolist(),
        [column for column, used in zip(figures, columns, strict=True) if used],
        [line.kept(columns if line.across else rows) for line in lines]
        if rows.any() and columns.any()
        else [],
    )


def _results(block: Block, body: Body) -> Mask:
    """Lines such as "Sum of ASFRs" under a table are the office's results, not counts."""
    grid, found = block.grid, np.zeros(len(block.body), bool)
    for i in range(len(block.body) - 1, 0, -1):
        row = block.body[i]
        texts = [grid.text(row, c) for c in block.columns if grid.kinds[row, c] == Kind.TEXT]
        if not texts or not vocab.says(texts[0], "results"):
            break
        if any(line.where(texts[:1])[:i].any() for line in body.lines):
            break
        found[i] = True
    return found


def _labels(body: Body) -> list[Line]:
    return [line for line in body.lines if line.holds != REMARKS]


def _only_a_stub(body: Body) -> Mask:
    """Rows with no figures and only some of their labels."""
    lacking = np.logical_or.reduce([line.where([""]) for line in _labels(body)] or [~body.valued])
    stubs: Mask = lacking & ~body.valued
    return stubs


def _with_blanks_named(
    block: Block, figures: Sequence[Column], body: Body, used: Mask, glossary: Glossary
) -> Step[tuple[Body, Mask]]:
    """A row of figures needs every label, unless it is a total. Returns the rows that lack one."""
    lines = _labels(body)
    lacking = np.zeros(len(used), bool)
    blanks = [line.where([""]) & body.valued & used for line in lines]
    if not any(blank.any() for blank in blanks):
        return body, lacking
    totals = np.logical_or.reduce(
        [line.where([t for t in line.texts if _says_total(t)]) for line in lines]
    )
    bare = np.logical_and.reduce(blanks)
    if bare.sum() == 1 and _adds_up_the_rest(
        _roughly(block, figures[0]) * used, int(bare.argmax())
    ):
        place = block.grid.span([block.body[int(bare.argmax())]], block.columns)
        yield Decision(place, Role.SUM, TOTAL, Ground.CHECKED)
        totals |= bare
    named = []
    opens = np.zeros(len(used), bool)  # a new outer label, whose total the row is
    for line, blank in zip(lines, blanks, strict=True):
        optional = line.holds in (
            "unit",
            "multiplier",
            "version",
            "dataset",
            "birth_year",
        ) or vocab.says(line.heading, "code")
        own = blank & ~totals & ~opens if not optional else lacking & False
        if own.any():
            line = line.saying(
                [
                    Written(BLANK) if gap else line.written[code]
                    for code, gap in zip(line.codes, own, strict=True)
                ]
            )
            told = glossary.label(BLANK, line.heading, line.holds or "")
            if not told:
                lacking |= own
            elif fold(told) == TOTAL:
                totals |= own
        opens |= ~blank & (np.diff(line.codes, prepend=-1) != 0)
        named.append(line)
    return replace(body, lines=[*named, *body.lines[len(lines) :]]), lacking


def _says_total(text: str) -> bool:
    return bool(text) and (
        meaning(text) == (ANY, TOTAL)
        or vocab.says(text, "sum")
        or phrase(text).labels.get(ANY) == TOTAL
    )


def _roughly(block: Block, column: Column) -> Floats:
    """A column's figures, before its number style is known."""

    def number(row: int) -> float:
        value = block.grid.values[block.grid.codes[row, column.index]]
        digits = "".join(filter(str.isdigit, numeral(as_text(value)) or "")) or "0"
        return value if isinstance(value, float) else float(digits)

    return np.array([number(row) for row in block.body])


def _adds_up_the_rest(numbers: Floats, at: int) -> bool:
    return bool(numbers[at] > 0 and abs(numbers.sum() - 2 * numbers[at]) <= 1e-4 * numbers[at])


def _no_label(block: Block, body: Body, rows: Mask, numbers: Floats, glossary: Glossary) -> Finding:
    untold = (own for own in body.lines if not glossary.label(BLANK, own.heading, own.holds or ""))
    line = next(line for line in untold if (line.where([BLANK]) & rows).any())
    own = line.where([BLANK]) & rows
    first = int(own.argmax())
    table = every_year(block.place)
    choices = [
        choice(f"blank-{means}", LabelRow(line.heading, BLANK, means, table))
        for means in (
            (TOTAL, UNKNOWN, EXCLUDE)
            if numbers[own].max() >= numbers[~rows].max(initial=0)
            else (UNKNOWN, EXCLUDE)
        )
    ]
    place = line.sheet.at(int(line.rows[first]), int(line.columns[first]))
    return error("no-label", place, more=int(own.sum()) - 1).offering(*choices)


def _in_view(
    block: Block,
    figures: Sequence[Column],
    rows: Mask,
    columns: Mask,
    valued: Mask,
    glossary: Glossary,
) -> Step[tuple[Mask, Mask]]:
    """Names what is hidden, and leaves out what the labels table names by its cells."""
    grid, look = block.grid, block.grid.look
    down, across = grid.rows[np.asarray(block.body)], grid.columns[[c.index for c in figures]]
    for told in glossary.about(block.place):
        if fold(told.means) in (IGNORE, EXCLUDE) and (cells := range_of(told.table)):
            in_rows = (cells.top <= down) & (down <= cells.bottom)
            in_columns = (cells.left <= across) & (across <= cells.right)
            yield left_out_as_told(
                replace(block.place, cells=told.table.rpartition("!")[2]), (told,)
            )
            if in_rows[rows & valued].all() and in_columns.any():
                columns = columns & ~in_columns
            else:
                rows = rows & ~in_rows
    hidden_rows = np.isin(down, list(look.hidden_rows)) & rows & valued
    hidden_columns = np.isin(across, list(look.hidden_columns)) & columns
    if not hidden_rows.any() and not hidden_columns.any():
        return rows, columns
    place = grid.span(
        np.asarray(block.body)[hidden_rows if hidden_rows.any() else rows],
        [c.index for c, hidden in zip(figures, hidden_columns, strict=True) if hidden]
        or block.columns,
    )
    if (
        yield from hidden_is_left_out(
            place, glossary, int(hidden_rows.sum()), int(hidden_columns.sum())
        )
    ):
        return rows & ~hidden_rows, columns & ~hidden_columns
    return rows, columns


def hidden_is_left_out(
    place: Place, glossary: Glossary, rows: int = 0, columns: int = 0
) -> Step[bool]:
    """What is hidden is read, with a warning, until the labels table says. With no count, it is a sheet."""
    if told := [row for row in glossary.selecting((EXCLUDE, IGNORE)) if row.label == HIDDEN]:
        yield left_out_as_told(place, tuple(told), HIDDEN)
        return True
    if not glossary.label(HIDDEN):
        answers = [LabelRow("", HIDDEN, means, every_year(place)) for means in (INCLUDE, EXCLUDE)]
        assumed = warning("hidden", place, rows=rows, columns=columns)
        yield assumed.offering(*(choice(f"hidden-{row.means}", row) for row in answers))
    return False
