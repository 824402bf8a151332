"""The rows of a labels table that map a register: each column, each code, and the guesses."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from reportgen.base.findings import Finding, LabelRow
from reportgen.base.labels import is_a_code
from reportgen.base.messages import sentence
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role
from reportgen.read.glossary import IGNORE, REGISTER, column_key, every_year, label_key
from reportgen.read.registers.roles import EVERY_ROLE, OTHER, PERSONAL
from reportgen.read.words.labels import dimension_name

# A first answer to these is a guess at what a column or a code means. Other questions are about
# this year's rows, and must be put again next year.
_ABOUT_MEANINGS = (
    *("codes", "system-codes", "unknown-label", "which-rows", "which-column", "whose-date"),
    *("which-weight", "frequency", "date-order", "midnight", "epoch"),
)
_TO_CHECK = ("guess", "empty", "code")


class MappingRow(NamedTuple):
    row: LabelRow
    remark: str
    to_check: bool


def mapping_rows(decisions: Iterable[Decision], findings: Sequence[Finding]) -> list[MappingRow]:
    """A column's rows stand together."""
    rows: dict[tuple[str, str], dict[str, tuple[LabelRow, str]]] = {}
    for row, remark in (*_as_read(decisions), *_guesses(findings)):
        rows.setdefault((row.table, column_key(row.column)), {})[label_key(row.label)] = row, remark
    return [
        MappingRow(row, sentence(f"map-{remark}", means=row.means), remark in _TO_CHECK)
        for own in rows.values()
        for row, remark in own.values()
    ]


def as_a_register(place: Place) -> MappingRow:
    return MappingRow(
        LabelRow("", "", REGISTER, every_year(place)), sentence("map-register"), False
    )


def told(rows: Sequence[MappingRow]) -> pd.DataFrame:
    return pd.DataFrame([own.row for own in rows], columns=LabelRow._fields)


def _as_read(decisions: Iterable[Decision]) -> Iterator[tuple[LabelRow, str]]:
    for own in (decision for decision in decisions if decision.scope):
        heading = own.texts[0]
        if own.role == Role.LEFT_OUT:
            means = PERSONAL if own.meaning == PERSONAL else IGNORE
            yield LabelRow(heading, "", means, own.scope), means
            continue
        sure = own.ground not in (Ground.ASSUMED, Ground.IN_DOUBT)
        named = own.meaning in EVERY_ROLE or own.meaning != dimension_name(heading)
        yield (
            LabelRow(heading, "", own.meaning if named else OTHER, own.scope),
            "column" if sure else "guess",
        )
        for label, means in own.labels:
            is_bare = label == means and needs_a_name(means)
            remark = "empty" if not means else "code" if is_bare else "label"
            yield LabelRow(heading, label, means, own.scope), remark


def needs_a_name(label: str) -> bool:
    return is_a_code(label) or (label.isupper() and len(label) < 5)


def _guesses(findings: Sequence[Finding]) -> Iterator[tuple[LabelRow, str]]:
    for finding in findings:
        if finding.code in _ABOUT_MEANINGS and finding.level == "error" and finding.choices:
            rows = finding.choices[0].labels
            if finding.code != "codes" or rows[0].label:
                yield from ((row, "guess") for row in rows)
