"""A table with words that were not read is not all of a year's births, until that is checked or told."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.findings import Choice, LabelRow, choice, error, warning
from reportgen.base.labels import ADDITIVE, COUNTED, TOTAL, YEAR, fold
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out, left_out_as_told
from reportgen.read.evidence.grouping import gather, latest_total, ratio_to_others, yearly_totals
from reportgen.read.glossary import (
    EXCLUDE,
    IGNORE,
    Glossary,
    every_year,
    label_key,
    leaving_out,
    this_table,
)
from reportgen.read.meaning.breakdowns import GROUP
from reportgen.read.tabulation import Tabulation, constant
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.periods import take_years
from reportgen.read.words.unread import Unread

AGREES = 0.02  # two tables within this share of each other are of the same births
_LATE = 0.5  # of a year's births, under which an earlier year's are only its late registrations


def of_the_whole(tables: Sequence[Tabulation], glossary: Glossary) -> Step[list[Tabulation]]:
    """The tables that are, or may be taken to be, of all the births or people."""
    told = []
    for table in tables:
        own = yield from _as_told(table, glossary.within(table.place))
        if own and (own := (yield from _without_shares(own))):
            told.append((yield from _without_late_years(own, glossary.within(own.place))))
    plain = gather([table for table in told if not table.unread])
    found = []
    for table in told:
        others = any(other is not table and other.value in COUNTED for other in told)
        ratio = ratio_to_others([table], plain) if table.unread else None
        if not table.unread or (yield from _weigh(table, ratio, others, _as_parts(table, told))):
            found.append(table)
    return found


def name_unread_notes(tables: Sequence[Tabulation], glossary: Glossary) -> Step[None]:
    """One warning for each table in use, and no note twice."""
    named: set[str] = set()
    for table in tables:
        told = glossary.within(table.place)
        notes = {
            note.text: note.place
            for note in table.notes
            if note.text not in named
            and not told.label(note.text)
            and not any(fold(own.words) in fold(note.text) for own in table.unread)
        }
        named |= set(notes)
        if notes:
            rows = [LabelRow("", text, TOTAL, every_year(table.place)) for text in notes]
            stand = choice("figures-stand", *rows, **latest_total([table]))
            others = [own.place for own in tables if own.place != table.place]
            spare = any(own.value == table.value and own.place != table.place for own in tables)
            leave = [leaving_out(table.place, others)] if spare else []
            place = next(iter(notes.values()))
            yield warning("unread-notes", place, notes=list(notes)).offering(stand, *leave)


def _as_told(table: Tabulation, glossary: Glossary) -> Step[Tabulation | None]:
    keys = {label_key(own.words) for own in table.unread}
    if rows := [
        row for row in glossary.selecting((EXCLUDE, IGNORE)) if label_key(row.label) in keys
    ]:
        yield left_out_as_told(table.place, tuple(rows))
        return None
    for own in table.unread:
        if (name := glossary.label(own.words, GROUP)) and fold(name) != TOTAL:
            yield Decision(table.place, Role.TITLE, GROUP, Ground.TOLD, (own.words,))
            return replace(table, unread=()).having(GROUP, constant(name, len(table.numbers)))
    whole = [own for own in table.unread if fold(glossary.label(own.words) or "") == TOTAL]
    if whole:
        yield _decision(table, whole, Ground.TOLD)
    return replace(table, unread=[own for own in table.unread if own not in whole])


def _as_parts(table: Tabulation, tables: Sequence[Tabulation]) -> list[Choice]:
    """The answer that tables such as "registered on time" and "registered late" make a whole."""
    narrowed = [own for own in tables if any(words.narrows for words in own.unread)]
    group = next((group for group in gather(narrowed) if table in group), [])
    names = {next(w.words for w in own.unread if w.narrows): own for own in group}
    if len(names) < 2:
        return []
    rows = [LabelRow(GROUP, name, name, every_year(own.place)) for name, own in names.items()]
    return [choice("parts", *rows, labels=list(names), **latest_total(group))]


def _decision(table: Tabulation, unread: Sequence[Unread], ground: Ground) -> Decision:
    return Decision(
        table.place, Role.TITLE, "whole", ground, unread=", ".join(own.words for own in unread)
    )


def _weigh(
    table: Tabulation, ratio: float | None, others: bool, as_parts: Sequence[Choice]
) -> Step[bool]:
    """`ratio` is that of its total to another table's, if one has the same years."""
    if ratio is not None and abs(ratio - 1) <= AGREES:
        yield _decision(table, table.unread, Ground.CHECKED)
        return True
    words = [own.words for own in sorted(table.unread, key=lambda own: not own.narrows)]
    where = every_year(table.place)
    whole = choice(
        "all", *(LabelRow("", own, TOTAL, where) for own in words), **latest_total([table])
    )
    part = choice("only-some", LabelRow("", words[0], EXCLUDE, where))
    narrows = any(own.narrows for own in table.unread)
    if ratio is not None and ratio < 1 and (narrows or ratio < 0.9):
        yield Decision(table.place, Role.LEFT_OUT, "part", Ground.CHECKED, unread=", ".join(words))
        yield warning(
            "only-a-part", table.place, words=words, value=table.value, share=ratio
        ).offering(part, whole)
        return False
    leaving = [part] if others else []  # with nothing else to read, leaving it out is no answer
    if narrows:
        yield _decision(table, table.unread, Ground.IN_DOUBT)
        yield error("narrowed", table.place, words=words, value=table.value).offering(
            *as_parts, *leaving, whole
        )
        return False
    yield _decision(table, table.unread, Ground.ASSUMED)
    yield warning("unread-words", table.place, words=words, value=table.value).offering(
        whole, *leaving
    )
    return True


def _without_shares(table: Tabulation) -> Step[Tabulation | None]:
    """Figures with decimals that add up to 100 are percentages, whatever the title says."""
    if _are_shares(table):
        yield left_out(table.place, "not-counts", ground=Ground.CHECKED)
        yield warning("shares", table.place, value=table.value)
        return None
    totals = yearly_totals([table]) if table.value in COUNTED and len(table.numbers) > 4 else {}
    if set(totals.values()) == {100}:
        yield warning("perhaps-shares", table.place, value=table.value)
    for name, coded in table.dimensions.items():
        parts = ~coded.where(TOTAL)
        if parts.any() and not parts.all() and _are_shares(table.kept(parts)):
            yield left_out(table.cells(parts), "not-counts", ground=Ground.CHECKED)
            yield warning("shares", table.cells(parts), value=table.value)
            return table.kept(~parts).lacking(name)
    return table


def _are_shares(table: Tabulation) -> bool:
    numbers = table.numbers[~np.isnan(table.numbers)]
    small = len(numbers) > 2 and numbers.max() <= 100.5 and (numbers % 1).any()
    if table.value not in ADDITIVE or not small:
        return False
    totals = np.array(list(yearly_totals([table]).values()))
    return bool(len(totals) and (np.abs(totals - 100) < 0.5).all())


def _without_late_years(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    """Among the births registered in one year, those of earlier years are only the late ones."""
    title, years = table.names[-1] if table.names else "", table.dimensions.get(YEAR)
    if table.value != "births" or years is None or not vocab.says(title, "registration"):
        return table
    titled, totals = [*map(str, take_years(title)[0])], yearly_totals([table])
    if len(titled) != 1 or titled[0] not in totals:
        return table
    late = [y for y in totals if y < titled[0] and totals[y] < _LATE * totals[titled[0]]]
    if not late or glossary.label(late[-1], years.column, YEAR):
        return table
    cells = years.where(*(label for label in years.labels if str(label) in late))
    where = this_table(table.place)
    leave = choice("only-some", *(LabelRow(YEAR, year, EXCLUDE, where) for year in late))
    whole = choice(
        "all", LabelRow(YEAR, late[-1], late[-1], where), **latest_total([table.kept(cells)])
    )
    yield left_out(table.cells(cells), "part", *late, ground=Ground.ASSUMED)
    yield warning("late-years", table.cells(cells), years=late, year=titled[0]).offering(
        leave, whole
    )
    return table.kept(~cells)
