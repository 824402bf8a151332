"""Reads everything that the user gave: settings and labels first, since they govern the rest."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.base.findings import InputError, note, reasons, warning
from reportgen.base.labels import COUNTED, REGION, fold, name_key
from reportgen.base.places import Place
from reportgen.base.settings import GivenSetting, Settings, settle
from reportgen.read import accounting
from reportgen.read.decisions import Outcome, Step, left_out_as_told, run
from reportgen.read.evidence.weighing import weigh_alone, weigh_together
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid, without_dittos, without_times
from reportgen.read.files.lines import start_of
from reportgen.read.files.opening import InputFile, Opener, Source, find_files, frame_grids
from reportgen.read.glossary import EXCLUDE, IGNORE, Glossary, range_of
from reportgen.read.layout.age_cells import with_ages_joined
from reportgen.read.layout.blocks import Block, find_blocks
from reportgen.read.layout.excerpts import Excerpt, excerpt_of
from reportgen.read.layout.guides import without_guides
from reportgen.read.layout.instructions import (
    find_instructions,
    labels_in_force,
    make_glossary,
    settings_in_force,
)
from reportgen.read.meaning.notes import name_notes_apart
from reportgen.read.meaning.rows import hidden_is_left_out
from reportgen.read.meaning.tables import read_block
from reportgen.read.registers.births import Births
from reportgen.read.registers.coverage import Coverage
from reportgen.read.registers.layout import SAMPLE_ROWS
from reportgen.read.registers.recognising import Register, recognise
from reportgen.read.tabulation import Tabulation


@dataclass(frozen=True)
class Inputs:
    files: Sequence[InputFile]
    settings: Settings
    glossary: Glossary
    tabulations: Sequence[Tabulation]
    tables: Sequence[Place]  # every block, sheet and register, whether or not it was used
    register: Births | None
    coverage: Coverage  # of the register
    excerpts: Mapping[Place, Excerpt]  # of the blocks, and never of a register


class _Opened(NamedTuple):
    grid: Grid
    text: TextFile | None = None
    whole: bool = True  # or else only the start was read: it may be a long register


def read_inputs(
    sources: Sequence[Source],
    flags: Iterable[GivenSetting],
    progress: Callable[[int], None],
    opener: Opener,
) -> Step[Inputs]:
    """Bad input gives errors and no refusal, so that all are told in one go, beside the reading."""
    opening = run(_open(sources, opener))
    yield from opening.findings
    files, opened = opening.result or ([], [])
    instructions = [find_instructions(own.grid) for own in opened]
    told = yield from labels_in_force(instructions)
    glossary = yield from make_glossary(told)
    settings, faults = settle((yield from settings_in_force(instructions)), flags)
    yield from faults
    read: dict[Place, Outcome[list[Tabulation]]] = {}
    extracts: list[Register] = []
    excerpts: dict[Place, Excerpt] = {}
    for (grid, text, whole), own in zip(opened, instructions, strict=True):
        rest = _Opened(grid, text, whole) if own.rest is grid else _Opened(own.rest)
        sheet = run(_sheet(rest, glossary))
        if isinstance(sheet.result, Register):
            extracts.append(sheet.result)
        blocks = sheet.result if isinstance(sheet.result, list) else []
        if sheet.decisions or sheet.findings:
            read[grid.place] = Outcome([], sheet.decisions, sheet.findings)
        for block in blocks:
            read[block.place] = run(_table(block, glossary, settings.country))
            excerpts[block.place] = excerpt_of(block)
    register, coverage = None, Coverage()
    if extracts:
        from reportgen.read.registers import reading as registers  # slow to load

        counted = run(registers.count(extracts, settings, glossary, _regions(read), progress))
        register, tables, coverage = counted.result or (None, [], coverage)
        place = registers.place_of(extracts)
        before = read.get(place, Outcome([], (), ()))
        read[place] = Outcome(
            tables, before.decisions + counted.decisions, before.findings + counted.findings
        )
    elif settings.count_by != Settings().count_by:
        yield warning("count-by-unused")
    read = accounting.with_side_tables_set_aside(read)
    sound = [t for own in read.values() if not own.errors for t in own.result or ()]
    weighed = run(weigh_together(sound, settings, glossary))
    outcomes = [*read.values(), weighed]
    yield from (decision for outcome in outcomes for decision in outcome.decisions)
    instructing = {
        grid.place.file
        for (grid, *_), own in zip(opened, instructions, strict=True)
        if own.rest is not grid
    }
    findings = [
        *(finding for outcome in outcomes for finding in outcome.findings),
        *accounting.files_that_gave_nothing(
            [own.grid.place for own in opened], instructing, outcomes
        ),
        *accounting.rows_that_did_nothing(
            told, [*read, *(own.sheet.place for own in extracts)], outcomes
        ),
    ]
    if not opening.errors and not any(table.value in COUNTED for table in weighed.result or ()):
        findings = accounting.with_nothing_read(
            findings, [Place(file.name) for file in files], read
        )
    yield from findings
    tabulations = weighed.result or []
    return Inputs(files, settings, glossary, tabulations, list(read), register, coverage, excerpts)


def _regions(read: Mapping[Place, Outcome[list[Tabulation]]]) -> set[str]:
    tables = (
        table for own in read.values() for table in own.result or () if REGION in table.dimensions
    )
    return {name_key(str(label)) for table in tables for label in table.dimensions[REGION].labels}


def _open(sources: Sequence[Source], opener: Opener) -> Step[tuple[list[InputFile], list[_Opened]]]:
    found: list[_Opened] = []
    files = yield from find_files(sources)
    for file in files:
        try:
            opened = opener(file)
            found += [_text(opened)] if isinstance(opened, TextFile) else map(_Opened, opened)
        except InputError as refused:
            yield from reasons(refused)
    try:
        found += map(_Opened, frame_grids(sources))
    except InputError as refused:
        yield from reasons(refused)
    return files, found


def _text(file: TextFile) -> _Opened:
    try:
        start = file.start(SAMPLE_ROWS)
        if not file.is_longer_than(SAMPLE_ROWS):
            return _Opened(start, file)
    except InputError:  # a register's quotation marks need not pair; a table is refused later
        return _Opened(start_of(file, SAMPLE_ROWS).grid, file, whole=False)
    if "means" in map(str.casefold, start.texts(0) if len(start.rows) else []):
        return _Opened(file.grid())
    return _Opened(start, file, whole=False)


def _sheet(opened: _Opened, glossary: Glossary) -> Step[Register | list[Block]]:
    grid, text, whole = opened
    glossary = glossary.within(grid.place)
    told = [
        row
        for row in glossary.about(grid.place)
        if fold(row.means) in (IGNORE, EXCLUDE) and not range_of(row.table)
    ]
    if told:
        yield left_out_as_told(grid.place, tuple(told))
        yield note("left-out", grid.place, why="told")
        return []
    if register := recognise(grid, text, glossary):
        if grid.look.hidden and (yield from hidden_is_left_out(grid.place, glossary)):
            return []
        return register
    grid = yield from without_guides(grid if whole or not text else text.grid())
    grid = with_ages_joined(without_dittos(without_times(grid)))
    blocks = find_blocks(grid)
    yield from accounting.figures_in_no_table(grid, blocks)
    yield from name_notes_apart(grid)
    return blocks


def _table(block: Block, glossary: Glossary, country: str) -> Step[list[Tabulation]]:
    found = []
    for table in (yield from read_block(block, glossary, country)):
        found.append((yield from weigh_alone(table, glossary)))
    sheet = block.grid.place
    if (
        found
        and block.grid.look.hidden
        and (yield from hidden_is_left_out(sheet, glossary.within(sheet)))
    ):
        return []
    return found
