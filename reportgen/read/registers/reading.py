"""Takes a register's files through the steps, from their columns to their births."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.base.findings import Finding, LabelRow, note, refusal
from reportgen.base.keys import listed
from reportgen.base.places import Place
from reportgen.base.settings import Settings
from reportgen.read.decisions import Ground, Step, left_out, run
from reportgen.read.glossary import IGNORE, Glossary, every_year, reaches
from reportgen.read.registers import audit, dating, listing, roles, selection, statuses
from reportgen.read.registers.areas import spellings, with_regions, written_once
from reportgen.read.registers.births import Births
from reportgen.read.registers.childless import without_the_childless
from reportgen.read.registers.codes import ask_about_codes
from reportgen.read.registers.coverage import Coverage, coverage
from reportgen.read.registers.extract import Extract
from reportgen.read.registers.labelling import label_the_rows, with_the_same_breakdowns
from reportgen.read.registers.marks import doubt_the_marked
from reportgen.read.registers.matching import matched
from reportgen.read.registers.misdated import doubt_the_dates
from reportgen.read.registers.motherless import mothers_above
from reportgen.read.registers.privacy import without_slipped_labels
from reportgen.read.registers.recognising import Register, with_headings_carried_on
from reportgen.read.registers.records import read_records
from reportgen.read.registers.repeats import without_repeats
from reportgen.read.registers.roles import Use
from reportgen.read.registers.shared import without_shared
from reportgen.read.tabulation import Tabulation
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

_UNREAD = (IGNORE, roles.PERSONAL, roles.ID, roles.DIED, roles.SOME_WEIGHT, roles.SAMPLE_WEIGHT)


class Counted(NamedTuple):
    births: Births
    tabulations: list[Tabulation]
    coverage: Coverage


def place_of(registers: Sequence[Register]) -> Place:
    places = [own.sheet.place for own in registers if not own.kind] or [registers[0].sheet.place]
    files = dict.fromkeys(place.file for place in places)
    return places[0] if len(places) == 1 else Place(listed(files, 3))


def count(
    registers: Sequence[Register],
    settings: Settings,
    glossary: Glossary,
    regions: Collection[str],
    progress: Callable[[int], None],
) -> Step[Counted | None]:
    """All the files are added together. `regions` are the keys of those that the tables list."""
    extracts = []
    registers = yield from with_headings_carried_on(registers, glossary)
    for register in registers:
        sheet, _, kind = register
        if kind:
            row = LabelRow("", "", "births", every_year(sheet.place))
            yield left_out(sheet.place, f"rows of {kind}")
            yield note("no-births", sheet.place, kind=kind, row=",".join(row))
        if kind != words.OTHER_EVENT:  # a child who died was still born
            scope, told = _scope(register, registers), glossary.within(sheet.place)
            matching = matched([replace(use, scope=scope) for use in register.uses], regions)
            uses = _sure(run(matching).result or []) if kind else (yield from matching)
            read = [use for use in uses if _is_read(use, told)]
            records = read_records(sheet, uses, read, len(registers) > 1, progress)
            extracts.append(Extract(sheet, uses, records, told, kind))
    ours = [extract for extract in extracts if not extract.kind]
    steps = run(_steps(ours, extracts, settings, regions))
    yield from (decision for extract in ours for decision in listing.columns(extract))
    yield from steps.decisions
    yield from _each_question_once(steps.findings)
    if not ours or steps.errors:
        return None
    births = Births(place_of(registers), ours)
    used = sum(int(extract.counted.sum()) for extract in ours)
    yield note("register", births.place, read=births.rows, used=used)
    if not used:
        raise refusal("empty-register", births.place)
    tabulations = births.tabulations()
    return Counted(births, tabulations, (yield from coverage(births, tabulations, glossary)))


def _steps(
    ours: Sequence[Extract], every: Sequence[Extract], settings: Settings, regions: Collection[str]
) -> Step[None]:
    """A question stops no later step, so that all can be answered in one round."""
    yield from dating.read_dates(ours)
    for extract in every:
        if extract.kind:  # it is only matched with the others, and nothing is asked of it
            run(dating.read_dates([extract]))
            run(label_the_rows(extract))
        else:
            yield from label_the_rows(extract)
            yield from dating.date_the_rows(extract, settings)
    with_the_same_breakdowns(ours)
    yield from without_shared(every)
    yield from with_regions(ours, regions)
    for extract in ours:
        yield from statuses.without_other_records(extract)
    yield from selection.as_selected(ours)
    for extract in ours:
        yield from dating.without_the_undated(extract, settings)
        yield from statuses.ask_about_statuses(extract)
        yield from doubt_the_marked(extract)
        yield from without_the_childless(extract)
        yield from mothers_above(extract)
        yield from written_once(extract)
        yield from selection.with_frequencies(extract)
        yield from without_repeats(extract)
        yield from without_slipped_labels(extract)
        yield from doubt_the_dates(extract)
        yield from audit.account_for(extract)
    yield from spellings(ours)
    yield from ask_about_codes(ours)


def _sure(uses: Sequence[Use]) -> list[Use]:
    """In a list of cancellations, a date that is guessed at may be that of the cancelling."""
    guessed = (Ground.IN_DOUBT, Ground.ASSUMED)
    return [
        replace(u, role=IGNORE) if u.role == roles.BORN and u.ground in guessed else u for u in uses
    ]


def _each_question_once(findings: Sequence[Finding]) -> Iterator[Finding]:
    """One answer may do for many sheets."""
    asked = set()
    for finding in findings:
        answer = (finding.code, finding.choices[0].labels[:1]) if finding.choices else None
        if finding.level != "error" or not answer or answer not in asked:
            yield finding
        asked.add(answer)


def _scope(register: Register, registers: Sequence[Register]) -> str:
    """Where an answer about a column holds: in all the sheets with the same headings."""
    headings = {own.sheet.place: [c.heading for c in own.sheet.columns] for own in registers}
    alike = [place for place, own in headings.items() if own == headings[register.sheet.place]]
    files = sorted({every_year(Place(place.file)) for place in alike})
    start = os.path.commonprefix(files).rstrip("0123456789")
    end = os.path.commonprefix([name[len(start) :][::-1] for name in files])[::-1]
    pattern = files[0] if len(files) == 1 else f"{start}*{end.lstrip('0123456789')}"
    others = (own.sheet.place for own in registers if own.sheet.place not in alike and not own.kind)
    if len(alike) == 1 or any(reaches(pattern, place) for place in others):
        return every_year(register.sheet.place)
    return pattern


def _is_read(use: Use, glossary: Glossary) -> bool:
    """A column that is otherwise left out is read if the labels table chooses rows by it."""
    if any(row.column for row in glossary.selecting(selection.CHOOSING, *use.column.written)):
        return True
    if use.role == roles.OTHER and not use.wanted:
        few = len(use.column.sample) <= roles.FEW_CATEGORIES
        return few or vocab.says(use.column.heading, "breakdowns")
    return use.role not in _UNREAD
