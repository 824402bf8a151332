"""One column may hold several lines of labels: sections, indented rows, or one list after another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reportgen.base.arrays import Ints, Mask, occurring
from reportgen.base.labels import CORE, PLACES, TOTAL, UNKNOWN, YEAR
from reportgen.read.glossary import Glossary
from reportgen.read.meaning import outline
from reportgen.read.meaning.dimensions import main_dimension
from reportgen.read.meaning.lines import REMARKS, Body, Line
from reportgen.read.meaning.outline import EMPTY, HEADING, NAME, NOTE, SECTION, STEP, Row
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, VALUE, dimension_name, meaning
from reportgen.read.words.periods import years_in_full

_LONGEST_LISTS = 20_000  # rows; a longer table is a database's, with a column for each dimension


@dataclass(frozen=True, eq=False)
class Unfolded:
    lines: Sequence[Line]  # each of one dimension; a blank in one is its total
    headings: Mask  # the rows that only head others, or are notes
    subtotals: Mask  # the rows that only add up, or are part of, some others


class _Slot(NamedTuple):
    """The line into which a row's label goes."""

    kind: str
    heading: str = ""  # of its list
    depth: int = 0  # among names within names


def unfold(body: Body, glossary: Glossary) -> Unfolded:
    lines = [line for line in body.lines if line.holds != REMARKS]
    remarks = body.lines[len(lines) :]
    headings = subtotals = np.zeros(len(body.valued), bool)
    found: list[Line] = []
    indents = list(body.indents)
    if len(lines) > 1 and (lists := _named_lists(lines[0], lines[1], body)):
        found, subtotals, lines, indents = (
            list(lists.lines),
            lists.subtotals,
            lines[2:],
            indents[2:],
        )
    for line, own in zip(lines, indents, strict=True):
        unfolded = _unfold_column(line, own, body, glossary)
        found += unfolded.lines
        headings, subtotals = headings | unfolded.headings, subtotals | unfolded.subtotals
    return Unfolded([*found, *remarks], headings, subtotals)


def _is_total(text: str) -> bool:
    return not text or meaning(text) == (ANY, TOTAL)


def _named_lists(outer: Line, inner: Line, body: Body) -> Unfolded | None:
    """The first column may name what the second lists, as in SPSS's tables."""
    names = [text for text in outer.texts if not _is_total(text)]
    none = np.zeros(len(inner.codes), bool)
    if not names or outer.told or len(inner.codes) > _LONGEST_LISTS:
        return None
    above = [outer.texts[code] for code in outer.codes.tolist()]
    below = [inner.written[code] for code in inner.codes.tolist()]
    if any(vocab.words(name) in vocab.WORDS["valid"] for name in names):
        missing = outer.where([name for name in names if vocab.says(name, "missing")])
        totals = inner.where([text for text in inner.texts if text and _is_total(text)])
        labels = [
            Written(UNKNOWN, own.text) if gone else own
            for own, gone in zip(below, missing, strict=True)
        ]
        line = replace(inner.saying(labels), heading=outer.heading, holds=outer.holds)
        return Unfolded([line], none, totals & missing.any())
    if outer.holds not in (None, "indicator"):
        return None
    one_variable = len(names) == 1 < len(outer.texts) and not (outer.heading or inner.heading)
    if not one_variable and sum(map(outline.names_a_list, names)) <= len(names) / 2:
        return None
    lines = []
    for name in names:
        labels = [
            own if text == name else Written() for text, own in zip(above, below, strict=True)
        ]
        lines.append(replace(inner.saying(labels), heading=name, holds=vocab.heading(name)))
    return Unfolded(lines, none, none)


def _unfold_column(line: Line, indents: Ints, body: Body, glossary: Glossary) -> Unfolded:
    plain = [glossary.label(text, line.heading, line.holds or "") or text for text in line.texts]
    beside_figures = [plain[i] for i in occurring(line.codes[body.valued]) if plain[i]]
    main = line.holds if line.told else main_dimension(beside_figures, line.holds, line.heading)
    if main is None and vocab.names_a_breakdown(line.heading):
        main = dimension_name(line.heading)
    kinds = [outline.kind_of(t, main) for t in (years_in_full(plain) if main == YEAR else plain)]
    labelled = ~line.where([""])
    if any(text.startswith("+ ") for text in line.texts):
        indents = indents * 0  # in a balance, a dash is a minus
    bare = body.alone & ~body.valued & labelled
    only_column = bool(body.alone[labelled].all())
    subtotals = line.where([t for t in line.texts if vocab.words(t) in vocab.WORDS["subtotal"]])
    own_kinds = set(kinds) - {TOTAL, UNKNOWN, EMPTY}
    repeats = only_column and own_kinds == {NAME} and len(line.written) < len(line.codes)
    indented = labelled.any() and np.ptp(indents[labelled]) >= STEP
    parts = any(outline.part_named(text) != text for text in plain)
    if not (bare.any() or indented or parts or repeats or len(own_kinds) > 1):
        return Unfolded([line], bare, subtotals)
    cells = (line.codes, indents, body.valued, bare, body.after_gap)
    rows = [
        Row(line.written[code], plain[code], kinds[code], *rest)
        for code, *rest in zip(*(own.tolist() for own in cells), strict=True)
    ]
    rows = outline.outlined(rows, main, only_column)
    parents = outline.parents(rows)
    holders = set(parents)
    listed = (
        main,
        UNKNOWN,
        TOTAL,
        *([] if main in CORE else [NAME]),
    )  # their counts may be missing
    headings = [r.bare and (i in holders or r.kind not in listed) for i, r in enumerate(rows)]
    for i, parent in enumerate(parents):  # "of which under 18" is in "15-19" already
        if (
            parent is not None
            and rows[i].written.of_which
            and rows[i].kind == rows[parent].kind != NAME
        ):
            subtotals[i] = True
    return Unfolded(_lines(line, main, rows, parents), np.array(headings), subtotals)


def _lines(line: Line, main: str | None, rows: list[Row], parents: list[int | None]) -> list[Line]:
    slots = _slots(main, rows, parents)
    written = _within_parents(rows, parents, slots)
    paths: list[dict[_Slot, Written]] = []
    for i, parent in enumerate(parents):
        path = dict(paths[parent]) if parent is not None else {}
        if slot := slots[i]:
            if slot.kind == VALUE and slot in path:  # "Population", and under it "Per cent"
                path[slot] = Written(f"{path[slot].text}; {written[i].text}")
            else:
                path[slot] = written[i]
        paths.append(path)
    distinct = list(dict.fromkeys(slot for slot in slots if slot))
    if main in CORE and not _are_crossed(rows, paths, outer := _Slot(NAME)):
        distinct = [slot for slot in distinct if slot != outer]
    names = [slot for slot in distinct if slot.kind == NAME and not slot.heading]
    own = (
        _Slot(main or NAME)
        if main in (*CORE, VALUE) or not names
        else names[0 if main in PLACES else -1]
    )
    lines = []
    for slot in distinct or [own]:
        labels = [path.get(slot, Written()) for path in paths]
        for i, row in enumerate(rows):
            if row.kind == TOTAL and slot == own and not labels[i].text:
                labels[i] = row.written
        found = line.saying(labels)
        if slot.kind != NAME and slot != own:
            found = replace(found, holds=slot.kind, told=False)
        elif slot.heading:
            holds = vocab.heading(slot.heading) or dimension_name(slot.heading)
            found = replace(found, heading=slot.heading, holds=holds, told=False)
        elif slot != own:
            found = replace(found, heading="", holds=None, told=False)
        lines.append(found)
    return lines


def _slots(main: str | None, rows: list[Row], parents: list[int | None]) -> list[_Slot | None]:
    holders = set(parents)
    depths, lists = [0] * len(rows), [""] * len(rows)
    for i, parent in enumerate(parents):
        if parent is not None:
            kind = rows[parent].kind
            depths[i] = 0 if kind == HEADING else depths[parent] + (kind in (NAME, SECTION))
            lists[i] = rows[parent].plain if kind == HEADING else lists[parent]
    crossed = _crossed_depths(rows, parents, depths)
    slots: list[_Slot | None] = []
    before: dict[int | None, _Slot] = {}  # the slot of the last row under each parent
    for i, (row, parent) in enumerate(zip(rows, parents, strict=True)):
        names = _Slot(NAME, lists[i], sum(depth <= depths[i] for depth in crossed))
        listed = vocab.heading(lists[i]) if lists[i] else main
        usual = _Slot(listed) if listed in CORE or listed == VALUE else names
        slot: _Slot | None = _Slot(row.kind)
        if row.kind in (EMPTY, TOTAL, HEADING, NOTE):
            slot = None
        elif row.kind == UNKNOWN:
            slot = before.get(parent, usual)
        elif row.kind == SECTION or (row.kind == NAME and i in holders):
            slot = names
        elif row.kind == NAME:
            slot = usual  # among ages, it is a label that is not known
        if slot and slot.kind != VALUE:
            before[parent] = slot
        slots.append(slot)
    return slots


def _crossed_depths(rows: list[Row], parents: list[int | None], depths: list[int]) -> list[int]:
    """The depths whose names come again under other names, and so are another dimension."""
    under: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for row, parent, depth in zip(rows, parents, depths, strict=True):
        if depth and parent is not None and row.kind in (NAME, SECTION):
            while rows[parent].kind not in (NAME, SECTION):
                parent = parents[parent] or 0
            under[depth][row.text].add(rows[parent].text)
    return [
        depth
        for depth, names in under.items()
        if sum(len(own) for own in names.values() if len(own) > 1)
        > sum(map(len, names.values())) / 2
    ]


def _within_parents(
    rows: list[Row], parents: list[int | None], slots: list[_Slot | None]
) -> list[Written]:
    """Notes the name that each name is under, and tells apart those that two places share."""
    written = [row.written for row in rows]
    places: dict[str, set[str]] = defaultdict(set)
    for i, parent in enumerate(parents):
        slot = slots[i]
        if slot and slot.kind == NAME and rows[i].kind != UNKNOWN:
            if parent is not None and slots[parent] == slot:
                written[i] = written[i]._replace(under=rows[parent].text)
            if rows[i].valued and (parent is None or rows[parent].valued or written[i].under):
                places[rows[i].text].add(
                    written[i].under if parent is not None and rows[parent].valued else ""
                )
    return [
        own._replace(text=f"{own.text} ({own.under})")
        if own.under and len(places[own.text]) > 1
        else own
        for own in written
    ]


def _are_crossed(rows: list[Row], paths: list[dict[_Slot, Written]], outer: _Slot) -> bool:
    """Whether sections each have the same ages, and are not mere groups of them such as "Teenagers"."""
    sections: dict[tuple[Written, ...], set[Written | None]] = defaultdict(set)
    for row, path in zip(rows, paths, strict=True):
        if row.valued and (others := tuple(own for slot, own in path.items() if slot != outer)):
            sections[others].add(path.get(outer))
    everywhere = set[Written | None]().union(*sections.values())
    return len(everywhere) == 1 or any(len(own) > 1 for own in sections.values())
