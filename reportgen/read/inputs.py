"""Reads everything that the user gave: settings and labels first, since they govern the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from reportgen.base.findings import InputError, note, reasons
from reportgen.base.labels import COUNTED, fold
from reportgen.base.places import Place
from reportgen.base.settings import Entry, Settings, settle
from reportgen.read import accounting
from reportgen.read.decisions import Outcome, Step, left_out_as_told, run
from reportgen.read.evidence.weighing import weigh_alone, weigh_together
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid, without_dittos
from reportgen.read.files.opening import InputFile, Source, find_files, frame_grids, open_file
from reportgen.read.glossary import EXCLUDE, IGNORE, Glossary, range_of
from reportgen.read.layout.age_cells import with_ages_joined
from reportgen.read.layout.blocks import Block, find_blocks
from reportgen.read.layout.instructions import find_instructions, make_glossary
from reportgen.read.meaning.notes import name_notes_apart
from reportgen.read.meaning.rows import hidden_is_left_out
from reportgen.read.meaning.tables import read_block
from reportgen.read.registers.files import SAMPLE_ROWS, RegisterFile, recognise
from reportgen.read.registers.tally import Progress, Register
from reportgen.read.tabulation import Tabulation


@dataclass(frozen=True)
class Inputs:
    files: Sequence[InputFile]
    settings: Settings
    glossary: Glossary
    tabulations: Sequence[Tabulation]
    tables: Sequence[Place]  # every block, sheet and register, whether or not it was used


def read_inputs(
    sources: Sequence[Source], flags: Iterable[Entry], progress: Progress
) -> Step[Inputs]:
    """Bad input gives errors and no refusal, so that all are told in one go, beside the reading."""
    opening = run(_open(sources))
    yield from opening.findings
    files, opened = opening.result or ([], [])
    instructions = [find_instructions(grid) for grid, _ in opened]
    told = [row for own in instructions for row in own.labels]
    glossary = yield from make_glossary(told)
    settings, faults = settle([entry for own in instructions for entry in own.settings], flags)
    yield from faults
    read: dict[Place, Outcome[list[Tabulation]]] = {}
    registers: list[RegisterFile] = []
    for (grid, rest), own in zip(opened, instructions, strict=True):
        sheet = run(_sheet(own.rest, rest, glossary))
        if isinstance(sheet.result, RegisterFile):
            registers.append(sheet.result)
        blocks = sheet.result if isinstance(sheet.result, list) else []
        if sheet.decisions or sheet.findings:
            read[grid.place] = Outcome([], sheet.decisions, sheet.findings)
        for block in blocks:
            read[block.place] = run(_table(block, glossary, settings.country))
    if registers:
        register = Register(registers, settings.late_after, glossary)
        read[register.place] = run(register.tabulate(progress))
    read = accounting.with_side_tables_set_aside(read)
    sound = [t for own in read.values() if not own.errors for t in own.result or ()]
    weighed = run(weigh_together(sound, settings, glossary))
    outcomes = [*read.values(), weighed]
    yield from (decision for outcome in outcomes for decision in outcome.decisions)
    instructing = {
        grid.place.file
        for (grid, _), own in zip(opened, instructions, strict=True)
        if own.rest is not grid
    }
    findings = [
        *(finding for outcome in outcomes for finding in outcome.findings),
        *accounting.files_that_gave_nothing(
            [grid.place for grid, _ in opened], instructing, outcomes
        ),
        *accounting.rows_that_did_nothing(told, list(read), outcomes),
    ]
    if not opening.errors and not any(table.value in COUNTED for table in weighed.result or ()):
        findings = accounting.with_nothing_read(
            findings, [Place(file.name) for file in files], read
        )
    yield from findings
    return Inputs(files, settings, glossary, weighed.result or [], list(read))


def _open(
    sources: Sequence[Source],
) -> Step[tuple[list[InputFile], list[tuple[Grid, TextFile | None]]]]:
    """Each grid, with its file where only the start was read: it may be a long register."""
    found: list[tuple[Grid, TextFile | None]] = []
    files = yield from find_files(sources)
    for file in files:
        try:
            opened = open_file(file)
            if not isinstance(opened, TextFile):
                found += [(grid, None) for grid in opened]
                continue
            start = opened.start(SAMPLE_ROWS)
            if not opened.is_longer_than(SAMPLE_ROWS):
                found.append((start, None))
            elif "means" in map(str.casefold, start.texts(0) if len(start.rows) else []):
                found.append((opened.grid(), None))
            else:
                found.append((start, opened))
        except InputError as refused:
            yield from reasons(refused)
    try:
        found += [(grid, None) for grid in frame_grids(sources)]
    except InputError as refused:
        yield from reasons(refused)
    return files, found


def _sheet(
    grid: Grid, rest: TextFile | None, glossary: Glossary
) -> Step[RegisterFile | list[Block]]:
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
    register = recognise(grid, glossary)
    if register:
        if grid.look.hidden and (yield from hidden_is_left_out(grid.place, glossary)):
            return []
        return replace(register, file=rest)
    grid = with_ages_joined(without_dittos(rest.grid() if rest else grid))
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
