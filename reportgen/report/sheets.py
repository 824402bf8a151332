"""Shares the numbered tables and figures among the workbook's sheets."""

from collections.abc import Iterator, Mapping

from reportgen.base.keys import Key
from reportgen.report import across, worksheet
from reportgen.report.model import (
    CHECKS_SHEET,
    CONTENTS_SHEET,
    COUNTS_SHEET,
    NOTES_SHEET,
    TRENDS_SHEET,
    WORKSHEET,
    Destination,
    Exhibit,
    Sheet,
    SheetName,
    SheetRole,
    Table,
)
from reportgen.story.facts import Facts

_ALWAYS = (WORKSHEET, CONTENTS_SHEET, CHECKS_SHEET, NOTES_SHEET, COUNTS_SHEET)
_ALL_TOPICS = SheetName(Key("sheet.all_topics"))
_FIT_ONE_SHEET = 16  # tables and figures


def sheets(exhibits: Mapping[Exhibit, SheetName], facts: Facts) -> Iterator[Sheet]:
    topics = [name for name in exhibits.values() if name.role is SheetRole.TOPIC]
    are_few = len(topics) <= _FIT_ONE_SHEET and len(set(topics)) > 1
    held: dict[SheetName, list[Exhibit]] = {name: [] for name in _ALWAYS}
    for exhibit, name in exhibits.items():
        is_gathered = are_few and name.role is SheetRole.TOPIC
        held.setdefault(_ALL_TOPICS if is_gathered else name, []).append(exhibit)
    last = {name: place for place, name in enumerate(exhibits.values())}
    for name in sorted(held, key=lambda name: (name.role, last.get(name, 0))):
        own = held[name]
        if name == WORKSHEET:
            yield Sheet(name, tuple(worksheet.in_order(facts, own)))
        elif name == TRENDS_SHEET:
            tables = [table for table in own if isinstance(table, Table)]
            periods = [period.label for period in facts.results.periods]
            yield Sheet(name, tuple(across.turned(tables, periods)))
        else:  # the results come first, and what only the workbook has comes last
            yield Sheet(name, (*sorted(own, key=lambda e: [*Destination].index(e.destination)),))
