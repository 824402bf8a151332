"""The widths of a table's columns, for the page and for Word, in twentieths of a point."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.report.model import MARKS_HEAD, ColumnHead, Table

_LETTER, _DIGIT, _BOLD_LETTER, _MARGINS, _MARK = 80, 92, 100, 150, 230
_WIDE_LETTER = 128  # in the font that replaces Calibri where it is missing


class _Needs(NamedTuple):
    least: int  # for its longest word, or for a short entry on one line
    roomy: int  # for that word in any font
    wanted: int  # for each entry on one line


def _needs(head: ColumnHead, entries: Sequence[str]) -> _Needs:
    if head == MARKS_HEAD:
        return _Needs(_MARK, _MARK, _MARK)
    words = [word for text in (str(head.text), *entries) for word in text.split()]
    longest = min(max(map(len, words), default=1), 24)
    has_figures = not head.words and any(text[-1:].isdigit() for text in entries)
    unbroken = max([longest, *(len(text) for text in entries if len(text) < 20 or has_figures)])
    in_bold = min(max(map(len, str(head.text).split()), default=1), 24) * _BOLD_LETTER
    least = max(unbroken * (_DIGIT if has_figures else _LETTER), in_bold) + _MARGINS
    heading = max(len(str(head.text)) // 2 + 2, min(len(str(head.meaning)), 22))
    wanted = max(heading, *map(len, entries)) * _LETTER + _MARGINS
    return _Needs(least, max(least, longest * _WIDE_LETTER + _MARGINS), wanted)


def share_of_the_page(table: Table) -> float:
    """Across the whole page, one or two columns of figures would lie too far from their labels."""
    columns = sum(head != MARKS_HEAD for head in table.heads)
    is_narrow = columns < 4 and sum(head.words for head in table.heads) == 1 and not table.lines
    return 0.68 if is_narrow else 1


def widths(table: Table, page: int) -> list[int]:
    """Each has room for its longest word, and what is left goes to those with most text."""
    columns = zip(table.heads, *table.rows, strict=True)
    needs = [_needs(head, [*map(str, entries)]) for head, *entries in columns]
    is_roomy = sum(own.roomy for own in needs) <= page
    least = [own.roomy if is_roomy else own.least for own in needs]
    if (spare := page - sum(least)) < 0:
        return [page * own // sum(least) for own in least]
    grows = [head != MARKS_HEAD for head in table.heads]
    extra = [max(n.wanted - has, 60) * may for n, has, may in zip(needs, least, grows, strict=True)]
    if spare > sum(extra):
        each = (spare - sum(extra)) // sum(grows)
        return [has + own + each * may for has, own, may in zip(least, extra, grows, strict=True)]
    return [has + spare * own // sum(extra) for has, own in zip(least, extra, strict=True)]
