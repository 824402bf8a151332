"""One column that holds labels of several dimensions: section rows and the rows under them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.base.labels import CORE, TOTAL, Label
from reportgen.read.glossary import IGNORE
from reportgen.read.meanings import ANY, FREE, NOT_OURS, VALUE, Meaning, is_footnote


class Row(NamedTuple):
    text: str
    meaning: Meaning
    valued: bool  # it has figures
    alone: bool  # it has no other label


@dataclass
class Unfolded:
    labels: dict[str, list[tuple[Label, str]]] = field(default_factory=dict)  # with their texts
    used: list[bool] = field(default_factory=list)
    strangers: list[int] = field(default_factory=list)  # rows whose label is not known


def unfold(rows: Sequence[Row], main: str, free_name: str) -> Unfolded:
    """Each row's label in every dimension of the column."""
    kinds = [_kind(row, main) for row in rows]
    order = _nesting(rows, kinds, main)
    names = [free_name if kind == FREE else kind for kind in order]
    result = Unfolded({name: [] for name in names})
    whole: tuple[Label, str] = (TOTAL, "")
    current = dict.fromkeys(order, whole)
    sections = [kind for kind in order if _opens_sections(rows, kinds, kind)]
    seen: set[Label] = set()  # the innermost labels of the section so far
    last = order[-1]
    for i, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        label = row.meaning.label if kind == row.meaning.dimension or kind == FREE else row.text
        if kind == ANY:
            following = rows[i + 1].meaning.label if i + 1 < len(rows) else None
            opens = (
                sections
                and row.text
                and (following in seen or (row.alone and not row.valued and not seen))
            )
            kind = sections[-1] if opens else last if last not in sections else order[-1]
        heading = not row.valued and row.alone and (kind in sections or kind not in order)
        figure = row.meaning == (VALUE, NOT_OURS) and row.valued and main != VALUE
        if kind in order and not figure:
            if kind in sections:
                current.update(dict.fromkeys(order[order.index(kind) + 1 :], whole))
                seen = set()
            else:
                current.update({other: whole for other in order if other not in sections})
                seen.add(label)
                last = kind
            current[kind] = (label, row.text)
        elif kind == FREE and (row.valued or not row.alone):
            result.strangers.append(i)
        note = not row.valued and row.alone and is_footnote(row.text)
        result.used.append(not (heading or figure or note or kind == IGNORE))
        for name, dimension in zip(names, order, strict=True):
            result.labels[name].append(current[dimension])
    return result


def _kind(row: Row, main: str) -> str:
    kind = row.meaning.dimension
    if main in (*CORE, VALUE) or kind in (ANY, IGNORE):
        return kind
    if kind in (FREE, main):
        return main
    return kind


def _nesting(rows: Sequence[Row], kinds: list[str], main: str) -> list[str]:
    """The column's dimensions, outermost first. Labels that fit no dimension change kind here."""
    if main not in (*CORE, VALUE):
        _settle_names(rows, kinds, main)
    figures = {i for i, row in enumerate(rows) if row.meaning == (VALUE, NOT_OURS) and row.valued}
    present = [kind for i, kind in enumerate(kinds) if i not in figures or main == VALUE]
    order = [kind for kind in dict.fromkeys(present) if kind not in (ANY, IGNORE)] or [main]
    alone = all(row.alone for row, kind in zip(rows, kinds, strict=True) if kind == FREE)
    if FREE in order and not (alone and _repeats_under(rows, kinds, FREE)):
        order.remove(FREE)
    order += [main] * (main not in order)
    return sorted(order, key=lambda kind: not _opens_sections(rows, kinds, kind))


def _settle_names(rows: Sequence[Row], kinds: list[str], main: str) -> None:
    """Among names, "Male" or "Union" is a name too, unless it heads a section."""
    for kind in set(kinds) - {main, ANY, IGNORE}:
        labels = {row.meaning.label for row, k in zip(rows, kinds, strict=True) if k == kind}
        beside = kind in CORE[2:] and len(labels) > 1 and any(r.alone for r in rows)
        if not beside and not _opens_sections(rows, kinds, kind):
            kinds[:] = [main if k == kind else k for k in kinds]
    trial = [
        FREE if kind == main and row.alone and not row.valued else kind
        for row, kind in zip(rows, kinds, strict=True)
    ]
    inner_column = not any(row.valued and row.alone for row in rows)
    if _repeats_under(rows, trial, FREE) and not inner_column:
        kinds[:] = trial


def _opens_sections(rows: Sequence[Row], kinds: list[str], kind: str) -> bool:
    own = [row for row, k in zip(rows, kinds, strict=True) if k == kind]
    bare = bool(own) and all(row.alone and not row.valued for row in own)
    return bare or _repeats_under(rows, kinds, kind)


def _repeats_under(rows: Sequence[Row], kinds: list[str], kind: str) -> bool:
    """Whether rows of this kind come singly, each followed by the same other labels."""
    own = [i for i, k in enumerate(kinds) if k == kind]
    if not own or own[-1] == len(rows) - 1 or any(kinds[i + 1] == kind for i in own):
        return False
    under = [
        {rows[i].meaning for i in range(a + 1, b) if kinds[i] != ANY}
        for a, b in zip([-1, *own], [*own, len(rows)], strict=True)
    ]
    under = [labels for labels in under if labels]
    return len(under) > 1 and all(labels & under[0] for labels in under[1:])
