"""Reads everything that the user gave: settings and labels first, since they govern the rest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reportgen.base.findings import Findings, InputError
from reportgen.base.settings import Entry, Settings, settle
from reportgen.read.blocks import find_blocks
from reportgen.read.files import InputFile, Source, find_files, frame_grids, open_file
from reportgen.read.glossary import Glossary, take_instructions
from reportgen.read.grid import Grid
from reportgen.read.register.files import SAMPLE_ROWS, RegisterFile, recognise
from reportgen.read.register.tally import Progress, Register
from reportgen.read.tables import read_block
from reportgen.read.tabulation import Tabulation
from reportgen.read.text_files import TextFile


@dataclass
class Inputs:
    files: list[InputFile]
    settings: Settings
    glossary: Glossary
    tabulations: list[Tabulation]


def read_inputs(
    sources: Sequence[Source], flags: Iterable[Entry], findings: Findings, progress: Progress
) -> Inputs:
    """Problems go into `findings` as errors, so that all are told in one go."""
    files = find_files(sources, findings)
    grids = [*_open(files, findings), *((grid, None) for grid in frame_grids(sources))]
    glossary = Glossary()
    rows = [row for grid, _ in grids for row in take_instructions(grid, glossary, findings)]
    inputs = Inputs(files, settle(rows, flags, findings), glossary, [])
    registers: list[RegisterFile] = []
    for grid, rest in grids:
        try:
            if glossary.ignores(grid.place.sheet) or glossary.ignores(grid.place.file):
                findings.note("left out", "It was left out, as the labels table says.", grid.place)
            elif register := recognise(grid, glossary):
                register.file = rest
                registers.append(register)
            else:
                inputs.tabulations += _tables(rest.grid() if rest else grid, glossary, findings)
        except InputError as error:
            findings.absorb(error)
    try:
        if registers:
            late_after = inputs.settings.late_after
            inputs.tabulations += Register(registers, late_after, glossary, findings).tabulate(
                progress
            )
    except InputError as error:
        findings.absorb(error)
    return inputs


def _open(files: list[InputFile], findings: Findings) -> Iterable[tuple[Grid, TextFile | None]]:
    """Each grid, with its file where only the start was read: it may be a long register."""
    for file in files:
        try:
            opened = open_file(file)
            if not isinstance(opened, TextFile):
                yield from ((grid, None) for grid in opened)
                continue
            start = opened.start(SAMPLE_ROWS)
            if not opened.is_longer_than(SAMPLE_ROWS):
                yield start, None
            elif "means" in map(str.casefold, start.texts(0) if len(start.rows) else []):
                yield opened.grid(), None
            else:
                yield start, opened
        except InputError as error:
            findings.absorb(error)


def _tables(grid: Grid, glossary: Glossary, findings: Findings) -> list[Tabulation]:
    blocks = find_blocks(grid)
    if not blocks and grid.codes.any() and not grid.place.sheet:
        findings.warn(
            "left out",
            "No table of figures was found in it.",
            grid.place,
            "Check that it is the right file.",
        )
    return [found for block in blocks for found in read_block(block, glossary, findings)]
