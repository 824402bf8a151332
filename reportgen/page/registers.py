"""A register on the step Reading: its columns, their roles and their codes, and never a record."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.base.findings import LabelRow
from reportgen.base.labels import capital
from reportgen.base.messages import catalogue
from reportgen.page.fields import Code, Field, leaving, one_of
from reportgen.page.words import meanings_of, page_words
from reportgen.read.decisions import Decision, Role
from reportgen.read.glossary import IGNORE, Glossary
from reportgen.read.registers.roles import OTHER, PERSONAL, STATUSES
from reportgen.write.mapping import needs_a_name


class Column(NamedTuple):
    decision: Decision
    role: Field
    codes: Sequence[Code]


def columns(decisions: Sequence[Decision], glossary: Glossary) -> list[Column]:
    roles = {name: capital(text) for name, text in catalogue()["roles"].items()}
    options = {**page_words()["register_roles"], **roles}
    return [
        Column(
            own,
            one_of(LabelRow(own.texts[0], "", _role(own, options), own.scope), options),
            [_code(own, *code, glossary.within(own.place)) for code in own.labels],
        )
        for own in decisions
        if own.scope
    ]


def _role(column: Decision, roles: dict[str, str]) -> str:
    if column.role == Role.LEFT_OUT:
        return PERSONAL if column.meaning == PERSONAL else IGNORE
    return column.meaning if column.meaning in roles else OTHER


def _code(column: Decision, label: str, means: str, glossary: Glossary) -> Code:
    row = LabelRow(column.texts[0], label, means, column.scope)
    out = None if column.meaning in STATUSES else leaving(row, glossary, column.meaning)
    if options := meanings_of(column.meaning):
        unknown = {} if means else {"": page_words()["not_known"]}
        return Code(one_of(row, unknown | options), out, not means)
    if means == label and not glossary.label(label, row.column, column.meaning):
        return Code(Field(row._replace(means="")), out, needs_a_name(label))
    return Code(Field(row), out)
