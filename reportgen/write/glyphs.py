"""Finds characters that the report's font cannot draw."""

from collections.abc import Iterable, Iterator
from functools import cache

from reportgen.report.model import Bullets, Figure, Paragraph, Report, Subheading, Table
from reportgen.story.cells import Cell
from reportgen.write.theme import FACES


@cache
def _drawable() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(FACES[400], lazy=True) as font:
        return frozenset(font["cmap"].getBestCmap())


def _texts(report: Report) -> Iterator[object]:
    yield from (report.full_title, report.settings.office)
    yield from (item for advice in report.for_writers for item in advice.items)
    for block in report.blocks:
        match block:
            case Table():
                yield from (block.caption, *block.notes, *(head.text for head in block.heads))
                yield from (own for own in block.contents() if not isinstance(own, Cell))
            case Figure():
                yield from (block.message, block.caption)
                for trace in block.traces:
                    yield from (trace.label, *(point.label for point in trace.points))
            case Bullets():
                yield from (item.text for item in block.items)
            case Paragraph():
                yield from (block.lead, block.text)
            case Subheading():
                yield block.text


def missing_characters(report: Report) -> Iterable[str]:
    used = set("".join(map(str, _texts(report))))
    return sorted(c for c in used if ord(c) not in _drawable() and not c.isspace())
