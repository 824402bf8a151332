"""Finds characters that the report's font cannot draw."""

from collections.abc import Iterable, Iterator
from functools import cache

from reportgen.report.model import Advice, Bullets, Figure, Report, Table
from reportgen.write.theme import FACES


@cache
def _drawable() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FACES[400], lazy=True) as font:
        return frozenset(font["cmap"].getBestCmap())


def _texts(report: Report) -> Iterator[str]:
    yield from (report.full_title, report.settings.office)
    for block in (block for section in report.sections for block in section.blocks):
        if isinstance(block, Table):
            yield from (block.title, *(heading.text for heading in block.headings))
            yield from (entry for row in block.rows for entry in row if isinstance(entry, str))
        elif isinstance(block, Figure):
            yield from (
                point.label + trace.label for trace in block.traces for point in trace.points
            )
        elif isinstance(block, Bullets | Advice):
            yield from block.items
        else:
            yield getattr(block, "lead", "") + block.text


def missing_characters(report: Report) -> Iterable[str]:
    return sorted(
        c for c in set("".join(_texts(report))) if ord(c) not in _drawable() and not c.isspace()
    )
