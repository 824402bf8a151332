"""Nothing vanishes: all that holds figures is used, or is named as left out, with the reason."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, warning
from reportgen.base.labels import AGE, COUNTED, fold
from reportgen.base.places import Place, Range
from reportgen.read.decisions import Ground, Outcome, Role, Step, left_out
from reportgen.read.files.cells import Kind, kind_of
from reportgen.read.files.grid import Grid
from reportgen.read.files.opening import KEPT
from reportgen.read.glossary import (
    EXCLUDE,
    IGNORE,
    ONLY,
    REGISTER,
    every_year,
    leaving_out,
    reaches,
    this_table,
)
from reportgen.read.layout.blocks import Block
from reportgen.read.tabulation import Tabulation
from reportgen.read.words.labels import meaning

# Such a list takes its rows out of the register, so to leave it out would change the counts.
_STRIKING_OFF = ("rows of cancelled", "rows of stillbirth")

Read = Outcome[list[Tabulation]]
# Errors that show a table to be of some other kind, and not one of ours with a fault in it.
_UNREADABLE = ("unreadable-labels", "dimension-twice", "many-categories")
_MANY_ERRORS = 5
LONG = 50  # rows, from which a table of nothing known may be a register
_IN_TEXT = re.compile(r"\d[\d.,' ]*(?:\(\d|/ \d|mil|k$|thousand|tsd|mio)", re.I)


def figures_in_no_table(grid: Grid, blocks: Sequence[Block]) -> Step[None]:
    yield from _figures_in_text(grid)
    loose = grid.kinds == Kind.NUMBER
    for block in blocks:
        loose[np.ix_([*block.header, *block.body], block.columns)] = False
        for caption in (*block.captions, *block.notes):
            if cells := Range.parse(caption.place.cells):
                loose[np.searchsorted(grid.rows, cells.top)] = False
    for row in np.flatnonzero(loose.any(axis=1))[:10].tolist():
        # The "0" among the ages over a form that was left empty is no figure.
        loose[row] &= sum(meaning(text).dimension == AGE for text in grid.texts(row) if text) < 5
    if loose.any():
        rows, columns = np.nonzero(loose)
        yield left_out(grid.span(np.sort(rows), np.sort(columns)), "no-table")
    elif not blocks and grid.codes.any():
        yield left_out(grid.place, "no-figures")


def _figures_in_text(grid: Grid) -> Step[None]:
    """Cells such as "862 mil" or "1133 (578/555)" are taken for labels, and so give nothing."""
    mixed = [code for code, own in enumerate(grid.values[:2000]) if _IN_TEXT.match(str(own))]
    mixed = [code for code in mixed if kind_of(grid.values[code]) == Kind.TEXT]
    if len(mixed) > 3 and len(mixed) > (grid.kinds == Kind.NUMBER).sum():
        row, column = np.argwhere(np.isin(grid.codes, mixed))[0]
        yield warning("figures-in-text", grid.at(row, column), text=grid.text(row, column))


def with_side_tables_set_aside(read: Mapping[Place, Read]) -> dict[Place, Read]:
    """A table that cannot be read does not stop the rest, where they give what it might."""
    sound = {table.value for own in read.values() if not own.errors for table in own.result or ()}
    found: dict[Place, Read] = {}
    for place, own in read.items():
        values = {d.meaning for d in own.decisions if d.role == Role.FIGURES} & set(COUNTED)
        needless = bool(sound & set(COUNTED)) and values <= sound and place.cells
        leave = leaving_out(place, read)
        findings = [_with_answers(f, place, read) for f in own.findings]
        if needless and own.errors and _is_unreadable(own.errors):
            first = own.errors[0]
            aside = warning("set-aside", place, why=first.what).offering(leave, *first.choices)
            found[place] = Outcome(
                [], (left_out(place, "unreadable", ground=Ground.ASSUMED),), (aside,)
            )
        elif needless:
            findings = [
                f.offering(leave) if f.level == "error" and f is own.errors[0] else f
                for f in findings
            ]
            found[place] = replace(own, findings=tuple(findings))
        else:
            found[place] = replace(own, findings=tuple(findings))
    return found


def _is_unreadable(errors: Sequence[Finding]) -> bool:
    many = [error for error in errors if error.code in ("given-twice", "text-for-number")]
    return any(error.code in _UNREADABLE for error in errors) or len(many) >= _MANY_ERRORS


def _with_answers(finding: Finding, place: Place, tables: Collection[Place]) -> Finding:
    if finding.code == "no-headings":
        return finding.offering(leaving_out(place, tables))
    if finding.code != "unnamed-table":
        return finding
    cells = Range.parse(place.cells)
    row = LabelRow("", "", REGISTER, every_year(place))
    long = [choice("is-a-register", row)] if cells and cells.bottom - cells.top > LONG else []
    return finding.offering(leaving_out(place, tables), *_what_it_counts(place, tables), *long)


def _what_it_counts(place: Place, tables: Collection[Place]) -> list[Choice]:
    kinds = ("births", "population", "female population")
    return [
        choice("counts", LabelRow("", "", kind, this_table(place, tables)), value=kind)
        for kind in kinds
    ]


def files_that_gave_nothing(
    sheets: Sequence[Place], instructing: Collection[str], outcomes: Sequence[Read]
) -> Iterator[Finding]:
    """`instructing` are the files that have labels or settings."""
    spoken_for = {*instructing}
    for own in outcomes:
        spoken_for |= {
            d.place.file
            for d in own.decisions
            if d.role == Role.FIGURES or d.ground == Ground.TOLD or d.meaning in _STRIKING_OFF
        }
        spoken_for |= {place.file for f in own.findings if f.level != "note" for place in f.places}
    for file in dict.fromkeys(sheet.file for sheet in sheets if sheet.file not in spoken_for):
        why = [
            d.meaning
            for own in outcomes
            for d in own.decisions
            if d.place.file == file and d.role == Role.LEFT_OUT
        ]
        leave = choice("leave-file", LabelRow("", "", IGNORE, file))
        yield warning("gave-nothing", Place(file), why=list(dict.fromkeys(why))).offering(leave)


def rows_that_did_nothing(
    told: Sequence[tuple[LabelRow, Place]], tables: Sequence[Place], outcomes: Sequence[Read]
) -> Iterator[Finding]:
    """A misspelt `only` or `exclude` would otherwise count the wrong rows, and say nothing."""
    used = {row for own in outcomes for decision in own.decisions for row in decision.told_by}
    if any(own.errors for own in outcomes):
        return
    for row, place in told:
        reached = any(reaches(row.table, table) for table in tables)
        # Answers that were kept may be for other files in the same folder.
        if reached or not place.file.endswith(KEPT):
            if not reached or (
                row.label and fold(row.means) in (ONLY, EXCLUDE) and row not in used
            ):
                yield warning(
                    "unused-label",
                    place,
                    label=row.label or row.column,
                    table="" if reached else row.table,
                )


def with_nothing_read(
    findings: Sequence[Finding], files: Sequence[Place], tables: Collection[Place]
) -> list[Finding]:
    """With no births or population, why a table was left out becomes the reason to stop."""
    if any(finding.level == "error" for finding in findings):
        return list(findings)
    asked = [
        replace(
            own, level="error", choices=tuple(c for c in own.choices if c.code != "leave-table")
        )
        for own in findings
        if own.code in ("unnamed-table", "unnamed-figures", "no-headings")
    ]
    why = [
        replace(own, level="error")
        for own in findings
        if own.code in ("left-out", "passed-over", "shares")
    ]
    # A title that speaks of rates may stand over counts.
    why = [
        own.offering(*_what_it_counts(own.places[0], tables))
        if ("why", "not-counts") in own.arguments
        else own
        for own in why
    ]
    codes = {own.code for own in (*asked, *why)} | {"gave-nothing"}
    return [
        error("no-table", files),
        *asked[:10],
        *why[:10],
        *(f for f in findings if f.code not in codes),
    ]
