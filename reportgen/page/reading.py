"""What the steps Files and Reading show of each file and table."""

from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from reportgen.base.findings import Finding
from reportgen.base.labels import REGION
from reportgen.base.messages import sentence
from reportgen.base.places import Place, printable
from reportgen.job import Job
from reportgen.page import registers, tables
from reportgen.page.fields import Field, id_for
from reportgen.page.folder import PICTURES, Folder
from reportgen.page.session import Examined
from reportgen.read.files.opening import ENDINGS, is_our_report
from reportgen.read.layout.excerpts import Excerpt
from reportgen.report.reading import TableReading


class Card(NamedTuple):
    """A register has columns. A table has the rest."""

    table: TableReading
    kind: Field
    columns: Sequence[registers.Column]
    excerpt: Excerpt | None = None
    rows: Sequence[tables.Row] = ()
    roles: Sequence[Field] = ()
    lines: Sequence[tables.Line] = ()


def cards(job: Job, readings: Sequence[TableReading]) -> Iterator[Card]:
    """Registers come first. Their columns are shown once, however many sheets share them."""
    glossary, shown = job.inputs.glossary, set[str]()
    for table in sorted(
        readings, key=lambda own: (not own.is_a_register, own.status == "left out")
    ):
        kind = tables.kind_of_table(table.place, job.inputs.tables, glossary)
        columns = [own for own in registers.columns(table.decisions, glossary) if _ids(own) - shown]
        shown.update(*map(_ids, columns))
        excerpt = job.inputs.excerpts.get(table.place)
        if not excerpt or tables.may_have_records(table, excerpt.block):
            yield Card(table, kind, columns)
            continue
        block = excerpt.block
        yield Card(
            table,
            kind,
            columns,
            excerpt,
            [*tables.rows(table, block)],
            tables.column_roles(table, block, glossary),
            [*tables.lines(table, block, glossary)],
        )


def _ids(column: registers.Column) -> set[str]:
    return {column.role.id, *(code.meaning.id for code in column.codes)}


def anchor(place: Place) -> str:
    return id_for("at", place)


def shown_at(finding: Finding, readings: Sequence[TableReading]) -> str:
    """The anchor of the register's column that it is about, or else of its table."""
    for place, table in product(finding.places[:1], readings):
        if place.touches(table.place) and (table.place.cells or table.is_a_register):
            is_a_column = any(own.scope and own.place == place for own in table.decisions)
            return anchor(place if is_a_column else table.place)
    return ""


def region_names(job: Job) -> list[str]:
    """Those of the tables, which a register's codes must be given if the regions are to have rates."""
    found = (own.dimensions.get(REGION) for own in job.inputs.tabulations if not own.register)
    return [*dict.fromkeys(str(name) for own in found if own for name in own.labels)][:500]


def taken_for(path: Path, folder: Folder, examined: Examined) -> str:
    """A file's tables, in a few words."""
    name = printable(path.name)
    own = [table for table in examined.tables if table.place.file == name]
    values = (value for table in own for value in table.values)
    faults = [f for f in examined.errors if any(place.file == name for place in f.places)]
    return sentence(
        "page-file",
        is_a_picture=path.suffix.lower() in PICTURES,
        is_an_edition=folder.holds(path) and is_our_report(path),
        is_an_input=path.suffix.lower() in ENDINGS,
        is_a_register=any(table.is_a_register for table in own),
        values=[*dict.fromkeys(values)],
        questions=sum(bool(f.choices) for f in faults),
        faults=sum(not f.choices for f in faults),
    )
