"""The pass after the topics: works out each calculation, numbers the exhibits, fills in citations."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.labels import in_words
from reportgen.base.settings import Settings
from reportgen.formula.expression import Quantity, Role
from reportgen.report.footnotes import with_footnotes
from reportgen.report.grouping import is_in_full
from reportgen.report.model import (
    Block,
    Bullets,
    Destination,
    Exhibit,
    Figure,
    Paragraph,
    SheetName,
    SheetRole,
    Table,
)
from reportgen.report.parts import Calculation, Citation, Cited, OnSheet
from reportgen.report.workings import tables_across_units, tables_in_full

_INTERVALS_SHEET = SheetName(Key("sheet.intervals"), SheetRole.INTERVALS)


class _Placed(NamedTuple):
    exhibit: Exhibit
    sheet: SheetName
    origin: Exhibit | Calculation  # as a topic yielded it


class Numbering:
    """Numbers run in the order in which the topics yield their parts."""

    def __init__(self, topics: Sequence[OnSheet], settings: Settings) -> None:
        placed = _worked_out([], (pair for topic in topics for pair in _flat(topic)))
        used = list(
            dict.fromkeys(cell.quantity for each in placed for cell in each.exhibit.cells())
        )
        # Every figure that stands anywhere gets its calculation in the workbook.
        placed = _worked_out(placed, ((_INTERVALS_SHEET, each) for each in _calculations(used)))
        placed += _across_units(used, _calculated(placed))
        self._placed = list(_numbered(placed, settings))

    @property
    def exhibits(self) -> dict[Exhibit, SheetName]:
        return {each.exhibit: each.sheet for each in self._placed}

    def tables_in(self, destination: Destination) -> tuple[Table, ...]:
        return tuple(
            t for t in self.exhibits if isinstance(t, Table) and t.destination is destination
        )

    def body_of(self, topic: OnSheet) -> Iterator[Block]:
        """A topic's blocks in the body of the draft."""
        for _, part in _flat(topic):
            if isinstance(part, Table | Figure | Calculation):
                made = (each.exhibit for each in self._placed if each.origin is part)
                yield from (exhibit for exhibit in made if exhibit.is_in_body)
            elif isinstance(part, Paragraph):
                yield from self._with_citations([part])
            elif isinstance(part, Bullets):
                yield Bullets(tuple(self._with_citations(part.items)))
            else:
                yield part

    def _with_citations(self, paragraphs: Iterable[Paragraph]) -> Iterator[Paragraph]:
        for paragraph in paragraphs:
            if standing := list(filter(self._stands, paragraph.sentences)):
                yield replace(paragraph, sentences=tuple(map(self._with_names, standing)))

    def _stands(self, sentence: Key) -> bool:
        citations = [value for value in sentence.arguments.values() if isinstance(value, Citation)]
        return all(citation.is_aside or self._names(citation) for citation in citations)

    def _with_names(self, key: Key) -> Key:
        def filled(value: object) -> object:
            if isinstance(value, Citation):
                return self._names(value)
            if type(value) is tuple:
                return tuple(map(filled, value))
            return self._with_names(value) if isinstance(value, Key) else value

        return key.given(**{name: filled(value) for name, value in key.arguments.items()})

    def _names(self, citation: Citation) -> tuple[Key, ...]:
        return tuple(
            each.exhibit.name
            for cited in citation.cited
            for each in self._placed
            if _is_cited(each, cited)
        )


def _is_cited(each: _Placed, cited: Cited) -> bool:
    if isinstance(cited, Key):
        return each.exhibit.title == cited
    if isinstance(cited, Calculation):  # by the tables of its targets, not those of their steps
        return each.origin is cited and not _calculated([each]).isdisjoint(cited.targets)
    return each.origin is cited


def _flat(group: OnSheet) -> Iterator[tuple[SheetName, Block | Calculation]]:
    for part in group.parts:
        yield from _flat(part) if isinstance(part, OnSheet) else [(group.sheet, part)]


def _calculated(placed: Iterable[_Placed]) -> set[Quantity]:
    tables = (each.exhibit for each in placed if isinstance(each.exhibit, Table))
    return {quantity for table in tables for quantity in table.calculates}


def _worked_out(
    earlier: list[_Placed], parts: Iterable[tuple[SheetName, Block | Calculation]]
) -> list[_Placed]:
    """The earlier exhibits, and then those of the parts. Each step is calculated in one table."""
    placed, calculated = [*earlier], _calculated(earlier)
    for sheet, part in parts:
        if isinstance(part, Calculation):
            new = [_Placed(table, sheet, part) for table in tables_in_full(part, calculated)]
        else:
            new = [_Placed(part, sheet, part)] if isinstance(part, Table | Figure) else []
        placed += new
        calculated |= _calculated(new)
    return placed


def _calculations(used: list[Quantity]) -> Iterator[Calculation]:
    """One for each quantity, but the two limits of an interval share theirs."""
    quantities = list(filter(is_in_full, used))
    quantities += [step for own in quantities for step in own.operands if is_in_full(step)]
    limits = [quantity for quantity in quantities if quantity.role is Role.LIMIT]
    for quantity in quantities:
        together = (other for other in limits if _are_limits_of_one(quantity, other))
        yield Calculation(tuple(dict.fromkeys([quantity, *together])), Destination.WORKBOOK)


def _are_limits_of_one(one: Quantity, other: Quantity) -> bool:
    return (
        one.role is other.role is Role.LIMIT
        and one.key.root == other.key.root
        and (one.scope, one.adjusted) == (other.scope, other.adjusted)
    )


def _across_units(used: list[Quantity], calculated: set[Quantity]) -> Iterator[_Placed]:
    for scope, table in tables_across_units(used, calculated):
        name = in_words(scope.breakdown)
        key = Key("sheet.workings", name=name) if name else Key("sheet.workings_by_period")
        yield _Placed(table, SheetName(key, SheetRole.WORKINGS), table)


def _numbered(placed: list[_Placed], settings: Settings) -> Iterator[_Placed]:
    so_far: Counter[Destination | None] = Counter()
    for each in placed:
        run = each.exhibit.destination if isinstance(each.exhibit, Table) else None
        so_far[run] += 1
        number = f"{run.value if run else ''}{so_far[run]}"
        yield each._replace(exhibit=replace(with_footnotes(each.exhibit, settings), number=number))
