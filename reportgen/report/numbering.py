"""The pass after the topics: works out each calculation, numbers the exhibits, fills in citations."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.base.settings import Settings
from reportgen.formula.expression import Quantity, Role
from reportgen.report import across
from reportgen.report.footnotes import with_footnotes
from reportgen.report.grouping import is_in_full
from reportgen.report.model import (
    WORKINGS_SHEET,
    Block,
    Bullets,
    Destination,
    Exhibit,
    Figure,
    Paragraph,
    SheetName,
    Table,
)
from reportgen.report.parts import Calculation, Citation, Cited, OnSheet
from reportgen.report.workings import steps_to, tables_in_full


class _Placed(NamedTuple):
    exhibit: Exhibit
    sheet: SheetName
    origin: Exhibit | Calculation  # as a topic yielded it


class Numbering:
    """Numbers run in the order in which the topics yield their parts."""

    def __init__(self, topics: Sequence[OnSheet], settings: Settings) -> None:
        placed = _worked_out([], [pair for topic in topics for pair in _flat(topic)])
        cells = [cell for each in placed for cell in each.exhibit.cells()]
        shown = list(_to_calculate(dict.fromkeys(cell.quantity for cell in cells)))
        rest = _calculations(shown, _calculated(placed))
        placed = _worked_out(placed, [(WORKINGS_SHEET, each) for each in rest])
        latest = max((own.period.end for own in cells if own.period), default=0)
        workings = across.workings(shown, _calculated(placed), latest)
        tables = sorted(workings, key=lambda own: own[0].role)
        placed += [_Placed(table, sheet, table) for sheet, table in tables]
        self._placed = list(_numbered(_told_apart(placed), settings))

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
    earlier: list[_Placed], parts: Sequence[tuple[SheetName, Block | Calculation]]
) -> list[_Placed]:
    """The earlier exhibits, and then those of the parts. Each step is calculated in one table."""
    placed, calculated = [*earlier], _calculated(earlier)
    calculated.update(*(part.calculates for _, part in parts if isinstance(part, Table)))
    for sheet, part in parts:
        if isinstance(part, Calculation):
            for table in tables_in_full(part, calculated):
                is_in_draft = table.destination is not Destination.WORKBOOK
                placed.append(_Placed(table, sheet if is_in_draft else WORKINGS_SHEET, part))
                calculated |= table.calculates
        elif isinstance(part, Table | Figure):
            placed.append(_Placed(part, sheet, part))
    return placed


def _to_calculate(shown: Iterable[Quantity]) -> Iterator[Quantity]:
    """Every figure gets its calculation in the workbook."""
    for quantity in shown:
        yield from [quantity] if quantity.needs_a_table else quantity.operands


def _calculations(shown: list[Quantity], calculated: set[Quantity]) -> Iterator[Calculation]:
    """For what the tables took as given, then for the intervals, and then for the rest."""
    given = [own for step in steps_to(shown) if step in calculated for own in step.operands]
    limits = [quantity for quantity in shown if quantity.role is Role.LIMIT]
    for quantity in dict.fromkeys([*given, *limits, *shown]):
        if is_in_full(quantity) and quantity not in calculated:
            together = [other for other in limits if _are_limits_of_one(quantity, other)]
            yield Calculation(tuple(together or [quantity]), Destination.WORKBOOK)


def _are_limits_of_one(one: Quantity, other: Quantity) -> bool:
    return (
        one.role is other.role is Role.LIMIT
        and one.key.root == other.key.root
        and (one.scope, one.adjusted) == (other.scope, other.adjusted)
    )


def _told_apart(placed: list[_Placed]) -> Iterator[_Placed]:
    """A calculation says that it is of births as registered, if it has an adjusted twin."""
    names = {
        (title, each.exhibit.period)
        for each in placed
        for step in _calculated([each])
        for title in (each.exhibit.title, step.title)
    }
    for each in placed:
        title, period = each.exhibit.title, each.exhibit.period
        if _calculated([each]) and (Key("step.adjusted", of=title), period) in names:
            told = replace(each.exhibit, title=Key("step.as_registered", of=title))
            yield each._replace(exhibit=told)
        else:
            yield each


def _numbered(placed: Iterable[_Placed], settings: Settings) -> Iterator[_Placed]:
    so_far: Counter[tuple[type, Destination]] = Counter()
    for each in placed:
        run = type(each.exhibit), each.exhibit.destination
        so_far[run] += 1
        number = f"{each.exhibit.destination.value}{so_far[run]}"
        yield each._replace(exhibit=replace(with_footnotes(each.exhibit, settings), number=number))
