"""Knows a register by its shape: a date or a year, and labels that repeat as no table's do."""

import operator
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.base.findings import warning
from reportgen.base.labels import AGE, FATHER_AGE, GESTATION, SEX, WEIGHT, YEAR, fold
from reportgen.read.decisions import Ground, Step
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid
from reportgen.read.files.lines import start_of
from reportgen.read.glossary import REGISTER, Glossary
from reportgen.read.registers import roles
from reportgen.read.registers.guessing import first_sight
from reportgen.read.registers.layout import SAMPLE_ROWS, Column, Sheet, under_headings
from reportgen.read.registers.roles import FEW_CATEGORIES, Use, with_role
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import phrase

_OF_ONE_BIRTH = {roles.ID, roles.PERSONAL, roles.OUTCOME, WEIGHT, GESTATION, FATHER_AGE}
_MANY_ROWS = 20


class Register(NamedTuple):
    """A sheet or a file that has a row for each birth, or for each of some other event."""

    sheet: Sheet
    uses: Sequence[Use]  # at first sight
    kind: str  # what its rows are, if they are no births


def recognise(grid: Grid, text: TextFile | None, glossary: Glossary) -> Register | None:
    """A text file is read afresh, line by line."""
    source = (text, start_of(text, SAMPLE_ROWS)) if text else None
    told = any(fold(row.means) == REGISTER for row in glossary.about(grid.place))
    if not (sheet := under_headings(source[1].grid if source else grid, glossary.column, told)):
        return None
    uses = [first_sight(column, glossary) for column in sheet.columns]
    kind, counts = _kind(sheet, uses, glossary), [use for use in uses if _may_be_counts(use)]
    bare_list = kind == words.CANCELLED and with_role(uses, roles.ID) and not counts
    if not told and not bare_list and not _has_a_row_a_birth(sheet, uses, counts):
        return None
    uses = [_as_a_frequency(use) if use in counts else use for use in uses]
    return Register(replace(sheet, text=source), uses, kind)


def with_headings_carried_on(
    registers: Sequence[Register], glossary: Glossary
) -> Step[list[Register]]:
    """A sheet with no headings may go on from the one before it."""
    found: list[Register] = []
    for register in registers:
        sheet = register.sheet
        if found and _goes_on(sheet, before := found[-1].sheet, glossary):
            columns = [
                replace(own, place=column.place, grid=column.grid, codes=column.codes)
                for own, column in zip(before.columns, sheet.columns, strict=True)
            ]
            uses = [replace(u, column=own) for u, own in zip(found[-1].uses, columns, strict=True)]
            register = Register(replace(sheet, columns=columns), uses, register.kind)
            yield warning("headings-carried-on", sheet.place, before=before.place)
        found.append(register)
    return found


def _goes_on(sheet: Sheet, before: Sheet, glossary: Glossary) -> bool:
    told = glossary.within(sheet.place).column
    bare = not any(own.described or told(own.heading) for own in sheet.columns)
    ours, theirs = (
        [(own.is_numeric, own.has_dates, own.has_sexes) for own in of.columns]
        for of in (sheet, before)
    )
    numbers = [[own.number for own in of.columns] for of in (sheet, before)]
    if not bare or numbers[0] != numbers[1] or not all(own.described for own in before.columns):
        return False
    # The first entries, such as 1/2023, look like dates.
    return sum(map(operator.ne, ours, theirs)) <= (len(ours) > 4)


def _kind(sheet: Sheet, uses: Sequence[Use], glossary: Glossary) -> str:
    if any(vocab.values_named(row.means) == ("births",) for row in glossary.about(sheet.place)):
        return ""
    told = (fold(row.means) for row in glossary.about(sheet.place))
    if kind := next((own for own in told if own in words.NO_BIRTHS), ""):
        return kind
    names = (sheet.place.sheet, *reversed(sheet.titles), sheet.place.file)
    kind = next((own for own in map(words.kind_of_sheet, names) if own is not None), "")
    filled = [use for use in uses if use.column.sample.total() > 0.9 * sheet.sampled]
    return kind or (words.OTHER_EVENT if any(map(_is_of_another_event, filled)) else "")


def _is_of_another_event(use: Use) -> bool:
    """In a birth register, a cause of death is "none" in nearly every row."""
    heading, sample = use.column.ideas, use.column.sample
    cause = heading.has("cause") and (
        heading.has("death") or heading.ideas == {"cause"} and not heading.unknown
    )
    varied = max(sample.values()) < 0.8 * sample.total()
    return use.role == roles.DIED or (varied and (cause or heading.has("wedding")))


def _may_be_counts(use: Use) -> bool:
    """Whether the column would be the figures, were this a table."""
    column = use.column
    if use.role == roles.FREQUENCY:
        return True
    if (
        use.role not in (roles.OTHER, roles.OUTCOME, roles.ID)
        or use.ground == Ground.TOLD
        or column.ideas.has("age")
        or _numbers_the_rows(column)
    ):
        return False
    if not column.described or phrase(column.described).rest or not column.is_numeric:
        return False
    return not words.is_stillbirth(column.described) and not (
        use.role == roles.ID and _are_ids(column)
    )


def _numbers_the_rows(column: Column) -> bool:
    return len(column.codes) >= _MANY_ROWS and column.is_serial


def _are_ids(column: Column) -> bool:
    """Counts neither go up by one, nor are all of one length and all different."""
    if vocab.heading(column.described) == roles.ID:
        return True
    alike = (
        len({*map(len, column.sample)}) == 1 and len(column.sample) > 100 and column.variety > 0.95
    )
    return column.is_serial or (alike and column.ideas.ideas != {"number"})


def _as_a_frequency(use: Use) -> Use:
    """With noughts, it is rather the mother's earlier births, or a tick for one sex."""
    labels = phrase(use.column.described).labels
    fits = use.role == roles.OTHER and "0" not in use.column.sample and SEX not in labels
    return replace(use, role=roles.FREQUENCY) if fits else use


def _is_understood(use: Use) -> bool:
    """Figures under a heading such as "North District" are a table's counts, and no codes."""
    if use.role in (roles.OTHER, roles.SOME_WEIGHT):
        return False
    coded = use.role not in roles.BREAKDOWNS or use.column.variety < 0.5
    return not use.column.is_numeric or (use.rank < roles.UNSURE and coded)


def _has_a_row_a_birth(sheet: Sheet, uses: Sequence[Use], counts: Sequence[Use]) -> bool:
    rest = [use for use in uses if use not in counts]
    serial = any(_numbers_the_rows(use.column) for use in rest)
    known = [use for use in rest if _is_understood(use)]
    found = {use.role for use in known}
    figures = [use.column for use in rest if use.column.is_numeric and use not in known]
    born, signs = roles.BORN in found, len(found & _OF_ONE_BIRTH)
    dated = born or any(use.column.has_dates for use in known)
    described = bool(found & {AGE, SEX, roles.MOTHER_BORN, roles.TICK})
    named = any(u.role in (roles.ID, roles.PERSONAL) and u.column.variety > 0.3 for u in known)
    uneven = _repeat_unevenly([use.column for use in rest if use.column not in figures])
    unsorted = any(_is_in_no_order(use) for use in known if use.role in (AGE, SEX))
    people = any(use.role == roles.PERSONAL and use.column.variety > 0.8 for use in known)
    if people and len(found - {roles.PERSONAL, YEAR, *roles.BREAKDOWNS}) > 2:
        return True  # as a table, its names would be quoted
    if counts:
        of_births = any(vocab.values_named(use.column.described) for use in counts)
        mixed = uneven or (unsorted and (signs > 1 or not of_births))
        return (born and named) or (described and mixed and (born or signs > 1))
    if unsorted and (signs > 0 or serial or len(figures) > 1):
        return True
    if born:
        return named or described or (not figures and len(uses) > 1)
    if dated and (named or described):
        return uneven or not figures or (named and described)
    # With no figure and no place for one, it can be no table.
    if YEAR in found and SEX in found and not figures and not any(map(_heads_figures, uses)):
        return True
    if not described or not (YEAR in found or sheet.sampled >= _MANY_ROWS):
        return False
    if named or (signs > 1 and sheet.sampled >= _MANY_ROWS):
        return not figures or signs > 1
    return uneven and (signs > 0 or all(len(own.sample) <= FEW_CATEGORIES for own in figures))


def _heads_figures(use: Use) -> bool:
    return use.role == roles.OTHER and not (use.column.sample and phrase(use.column.described).rest)


def _is_in_no_order(use: Use) -> bool:
    """A table's ages go up, and its sexes take turns or come in runs."""
    own = use.column.numbers if use.role == AGE and use.column.is_numeric else use.column.codes
    if len(own) < 5 * _MANY_ROWS:
        return False
    if len(use.column.sample) > 4:
        return bool(min((np.diff(own) > 0).mean(), (np.diff(own) < 0).mean()) > 0.3)
    return all(0.35 < (own[lag:] == own[:-lag]).mean() < 0.62 for lag in range(1, 8))


def _repeat_unevenly(columns: Sequence[Column]) -> bool:
    """A table has each set of labels once, or all equally often. Births come as they will."""
    few = [own.codes for own in columns if own.variety < 0.5 or own.has_dates]
    if not few:
        return False
    rows = np.column_stack(few)
    rows = rows[np.count_nonzero(rows, axis=1) > 0.7 * len(few)]
    times = np.unique(rows, axis=0, return_counts=True)[1]
    return len(times) > 1 and bool((times != np.bincount(times).argmax()).mean() > 0.005)
