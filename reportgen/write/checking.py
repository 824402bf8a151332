"""The reading and the findings, as lines for a terminal and as JSON."""

import json
from collections.abc import Iterator, Sequence

from reportgen.base.findings import Finding
from reportgen.base.messages import MOST_CHOICES, sentence
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role
from reportgen.report.reading import Counted, TableReading


def reading_lines(tables: Sequence[TableReading]) -> Iterator[tuple[str, list[str]]]:
    """Headings, and the lines under each. Sheets with no figures share one, at the end."""
    empty: dict[str, list[str]] = {}
    seen: dict[tuple[object, ...], Place] = {}
    for table in tables:
        place = table.place
        if (
            place.sheet
            and not place.cells
            and [d.meaning for d in table.decisions] == ["no-figures"]
        ):
            empty.setdefault(place.file, []).append(place.sheet)
        elif (columns := _columns(table)) and seen.setdefault(columns, place) != place:
            yield _table_lines(table)[0], [sentence("same-columns", place=seen[columns])]
        else:
            yield _table_lines(table)
    for file, sheets in empty.items():
        yield sentence("no-figures", file=file), [", ".join(sheets)]


def _columns(table: TableReading) -> tuple[object, ...]:
    """A register's, which many sheets may share."""
    return tuple((own.texts, own.meaning, own.ground) for own in table.decisions if own.scope)


def _table_lines(table: TableReading) -> tuple[str, list[str]]:
    """What the vocabulary alone settled is in the summary."""
    values, lines = table.values, []
    for counted in table.counted:
        lines.append(sentence("by", counted=counted, named=len(table.counted) > 1))
        if counted.total is not None and not table.stopped:
            lines.append(sentence("total", counted=counted, named=len(values) > 1))
    for decision in table.decisions:
        plain = decision.ground == Ground.KNOWN and decision.role not in (
            Role.LEFT_OUT,
            Role.SUM,
            Role.COLUMN,
        )
        if not plain or (table.stopped and decision.role != Role.TITLE):
            lines.append(decision_line(decision, table))
    heading = sentence("table", place=table.place, status=table.status, values=values)
    return heading, list(dict.fromkeys(lines))


def decision_line(decision: Decision, table: TableReading) -> str:
    role = decision.role.value.replace(" ", "-")
    return sentence(f"decision-{role}", d=decision, own=decision.place == table.place)


def finding_lines(finding: Finding) -> list[str]:
    """The finding, and then each of its choices with the rows that give it."""
    level = "question" if finding.level == "error" and finding.choices else finding.level
    lines = [sentence("finding", level=level, text=finding.summary)]
    for number, choice in enumerate(finding.choices[:MOST_CHOICES], 1):
        lines.append(sentence("choice", number=number, choice=choice))
    if len(finding.choices) > MOST_CHOICES:
        lines.append(sentence("more-choices", more=len(finding.choices) - MOST_CHOICES))
    return lines


def as_json(tables: Sequence[TableReading], findings: Sequence[Finding]) -> str:
    document = {"tables": [*map(_table, tables)], "findings": [*map(_finding, findings)]}
    return json.dumps(document, indent=1) + "\n"


def _place(place: Place) -> dict[str, object]:
    return {"file": place.file, "sheet": place.sheet, "cells": place.cells}


def _table(table: TableReading) -> dict[str, object]:
    return {
        **_place(table.place),
        "status": table.status,
        "counts": [*map(_counted, table.counted)],
        "decisions": [*map(_decision, table.decisions)],
    }


def _counted(counted: Counted) -> dict[str, object]:
    return {
        "value": counted.value,
        "by": {name: [*map(str, labels)] for name, labels in counted.labels.items()},
        "year": counted.year,
        "total": counted.total,
        "whole": counted.whole,
    }


def _decision(decision: Decision) -> dict[str, object]:
    return {
        "cells": decision.place.cells,
        "role": decision.role.value,
        "meaning": decision.meaning,
        "ground": decision.ground.value,
        "texts": list(filter(None, decision.texts)),
        "unread": decision.unread,
        "labels": dict(decision.labels),
    }


def _finding(finding: Finding) -> dict[str, object]:
    return {
        "level": finding.level,
        "code": finding.code,
        "what": finding.what,
        "remedy": finding.advice or (sentence("choose") if finding.choices else ""),
        **_place(finding.places[0] if finding.places else Place()),
        "choices": [
            {
                "text": choice.text,
                "labels": [row._asdict() for row in choice.labels],
                "settings": dict(choice.settings),
            }
            for choice in finding.choices
        ],
    }
