"""Refreshes a table cell by cell, so that it keeps the rows, columns and look that the writers gave it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import replace

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn

from reportgen.write import columns, theme
from reportgen.write.refresh.comments import Comments
from reportgen.write.refresh.draft import Draft, rows_of
from reportgen.write.refresh.text import NUMBER, Editor, Text, find_figure
from reportgen.write.refresh.typed import Typed
from reportgen.write.word import markup as x
from reportgen.write.word.building import Element, enclosing, remove, tag, text_width, within
from reportgen.write.word.parts import Grid, Span
from reportgen.write.word.record import Tabled

_AFTER_SHADING = ("w:noWrap", "w:tcMar", "w:textDirection", "w:tcFitText", "w:vAlign", "w:hideMark")


def note_changes(before: Tabled, fresh: Grid | None, typed: Typed) -> None:
    """A year that has only dropped off the top of a table is not out of date."""
    columns_now, rows = (fresh.columns, fresh.rows) if fresh else ([], {})
    for name, texts in before.rows.items():
        now = dict(zip(columns_now, rows.get(name, ()), strict=False))
        for column, old in [*zip(before.columns, texts, strict=True)][1:]:
            if column in now or not fresh or len(before.rows) == 2:
                typed.out_of_date(old, now.get(column, ""))


def _cells(row: Element) -> list[Element]:
    """The cell over each column of the grid: one that spans several comes several times."""
    own = (cell for cell in within(row, "w:tc") if enclosing(cell, "w:tr") is row)
    return [cell for cell in own for _ in range(cell.grid_span)]


def _paired(old: Mapping[str, Sequence[str]], now: Sequence[Sequence[str]]) -> dict[str, int]:
    """Where each row or column is now: it has its label still, or half of its texts."""
    places: dict[str, set[int]] = {}
    for place, texts in enumerate(now):
        for text in filter(None, texts):
            places.setdefault(text, set()).add(place)
    scores = []
    for position, (name, texts) in enumerate(old.items()):
        own = Counter(filter(None, texts))
        near = {position} & {*range(len(now))}
        for place in near.union(*(places.get(text, ()) for text in own)):
            shared = (own & Counter(now[place])).total()
            has_its_label = bool(texts[0]) and texts[0] in now[place][:2]
            if has_its_label or (2 * shared >= own.total() and (shared or not any(now[place]))):
                scores.append((-shared - 2 * has_its_label, abs(place - position), name, place))
    found: dict[str, int] = {}
    for *_, name, place in sorted(scores):
        if name not in found and place not in found.values():
            found[name] = place
    return found


def _blank(copy: Element) -> Element:
    """A copy of a row or cell, with one empty run in each cell to carry its look."""
    for cell in within(copy, "w:tc"):
        first, *_ = within(cell, "w:p")
        looks = first.xpath(".//w:r[w:t]/w:rPr")[:1]
        remove(*(own for own in cell if own is not first and tag(own) != "tcPr"))
        remove(*(own for own in first if tag(own) != "pPr"), *within(cell, "w:vMerge"))
        first.append(run := OxmlElement("w:r"))
        run.extend([*looks, OxmlElement("w:t")])
        run[-1].text = " "
    remove(*within(copy, "w:ins", "w:del", "w:tblHeader"))
    for own in within(copy, "w:p", "w:tr"):
        own.attrib.clear()  # Word's numbers for them must not recur
    return copy


class TableRefresher:
    def __init__(self, draft: Draft, name: str, before: Tabled, editor: Editor) -> None:
        self._draft, self._table, self._before = draft, draft.found[name], before
        self._tracked, self._editor = editor, replace(editor, is_tracking=False)
        rows = rows_of(self._table)
        texts = [self._texts(row) for row in rows]
        at = _paired(before.rows, texts)
        self._rows = {name: rows[place] for name, place in at.items()}
        ours = [name for name in before.rows if name in at]
        down = {own: [before.rows[row][i] for row in ours] for i, own in enumerate(before.columns)}
        width = max(map(len, texts))
        now = [["".join(texts[at[row]][i : i + 1]) for row in ours] for i in range(width)]
        found = _paired(down, now) if ours else {}
        self._columns: list[str | None] = [None] * width  # None for one of the writers' own
        for column, place in found.items():
            self._columns[place] = column
        self._new: set[Element] = set()  # cells
        self.has_changed = False

    def _text(self, cell: Element) -> Text:
        return self._draft.text(within(cell, "w:p")[0])

    def _texts(self, row: Element) -> list[str]:
        cells = _cells(row)
        return [
            str(self._text(c)).strip() if c not in cells[:i] else "" for i, c in enumerate(cells)
        ]

    def _old(self, row: str, column: str | None) -> str:
        texts = dict(zip(self._before.columns, self._before.rows.get(row, ()), strict=False))
        return texts.get(column or "", "")

    def refresh(self, fresh: Grid, comments: Comments, typed: Typed) -> None:
        names, rows = fresh.columns, fresh.rows
        self._change_columns(fresh, comments)
        self._change_rows(fresh)
        withheld = [[own in fresh.table.withheld for own in row] for row in fresh.table.rows]
        for number, (name, texts) in enumerate(rows.items()):
            cells = _cells(self._rows[name]) if name in self._rows else []
            is_a_line = number > len(withheld)
            for place, (cell, column) in enumerate(zip(cells, self._columns, strict=False)):
                if column in names and cell not in cells[:place]:
                    i = names.index(column)
                    old = " " if cell in self._new else self._old(name, column)
                    if is_a_line and cell is cells[-1] and cell not in self._new:
                        old = self._before.rows[name][-1]  # under whatever column was the last
                    self._write(cell, old, texts[i], not number, comments, typed)
                    _shade(cell, 0 < number <= len(withheld) and withheld[number - 1][i])
        for title in within(self._table.tblPr, "w:tblCaption"):
            title.set(qn("w:val"), str(fresh.table.caption)[:250])
        if self._rows:
            first = self._text(_cells(next(iter(self._rows.values())))[0])
            self._draft.mark(fresh.name, first, 0, len(str(first)), self._editor)

    def _write(
        self,
        cell: Element,
        old: str,
        new: str,
        is_a_heading: bool,
        comments: Comments,
        typed: Typed,
    ) -> None:
        text = self._text(cell)
        if (now := str(text)).strip() in (old.strip(), new):
            head, end, rest = new.partition("\n") if is_a_heading else ("", "", new)
            lead = len(now.partition("\n")[0]) if is_a_heading else 0
            if now != new:
                text.rewrite(
                    [own for own in (Span(head, True), Span(end + rest)) if own.text],
                    lead,
                    self._editor,
                )
                self.has_changed = True
        elif old and (found := find_figure(old, now)):
            if old != new:
                text.replace(*found.span(), [Span(new)], self._editor)
                self.has_changed = True
        elif new != old or (NUMBER.fullmatch(new.lstrip("−")) and not find_figure(new, now)):
            comments.add("overtyped", text, typed=now, now=new)
        typed.pass_over(text)

    def _change_columns(self, fresh: Grid, comments: Comments) -> None:
        names, had = fresh.columns, [*self._columns]
        for i, name in enumerate(names):
            if name not in self._before.columns:
                earlier = [self._columns.index(own) for own in names[:i] if own in self._columns]
                self._add_column(earlier[-1] if earlier else 0, name, fresh.table.heads[i].words)
        for name in (own for own in had if own and own not in names):
            place = self._columns.index(name)
            theirs = [
                self._text(_cells(row)[place])
                for own, row in self._rows.items()
                if "".join(self._texts(row)[place : place + 1]) not in (self._old(own, name), "")
            ]
            if theirs:
                comments.add("lost-column", theirs[0])
            else:
                self._remove_column(place)
        if self._columns != had:
            self.has_changed = True
            self._share_the_width(fresh)

    def _add_column(self, after: int, name: str, has_words: bool) -> None:
        for cells in (own for own in map(_cells, within(self._table, "w:tr")) if own[after:]):
            cell, is_a_line = cells[after], len({*cells}) < len(cells)
            if is_a_line and (cell.grid_span > 1 or cell is cells[-1]):
                (cell if cell.grid_span > 1 else cells[-2]).grid_span += 1
                continue
            cell.addnext(made := _blank(deepcopy(cell)))
            self._new.add(made)
            is_beside = has_words or name.endswith("|#1")
            made.p_lst[0].style = x.TEXT_STYLE if is_beside else x.FIGURE_STYLE
        grid = self._table.tblGrid
        grid.insert(after, deepcopy(grid[min(after, len(grid) - 1)]))
        self._columns.insert(after + 1, name)

    def _remove_column(self, place: int) -> None:
        for cells in (own for own in map(_cells, within(self._table, "w:tr")) if own[place:]):
            cell = cells[place]
            if cell is cells[-1] and len(cells) > 2 and cells[-2].grid_span > 1:
                cell = cells[-2]  # a line's figure stays in the last column
            if cell.grid_span > 1:
                cell.grid_span -= 1
            else:
                remove(cell)
        remove(*self._table.tblGrid[place : place + 1])
        del self._columns[place]

    def _share_the_width(self, fresh: Grid) -> None:
        grid = within(self._table.tblGrid, "w:gridCol")
        room = int(text_width(self._draft.document).twips * columns.share_of_the_page(fresh.table))
        wanted = dict(zip(fresh.columns, columns.widths(fresh.table, room), strict=True))
        widths = [wanted.get(name or "", room // len(wanted)) for name in self._columns]
        for column, width in zip(grid, widths, strict=False):
            column.set(qn("w:w"), str(width * room // sum(widths)))
        remove(*within(self._table, "w:tcW"))
        for own in self._table.tblPr.iterchildren(qn("w:tblW")):
            own.attrib.update({qn("w:w"): str(room), qn("w:type"): "dxa"})

    def _change_rows(self, fresh: Grid) -> None:
        rows, last = [*fresh.rows], None
        for number, name in enumerate(rows):
            if name not in self._before.rows and self._rows:
                made = self._new_row(rows[:number], fresh, is_a_line=number > len(fresh.table.rows))
                (rows_of(self._table)[0] if last is None else last).addnext(made)
                self._rows[name] = made
            last = self._rows.get(name, last)
        for name in [own for own in self._rows if own not in rows]:
            texts = zip(self._texts(row := self._rows.pop(name)), self._columns, strict=False)
            is_edited = any(text not in (self._old(name, own), "") for text, own in texts)
            (self._tracked if is_edited else self._editor).delete_block(row)
            self.has_changed = True

    def _new_row(self, above: list[str], fresh: Grid, is_a_line: bool) -> Element:
        """It looks like the nearest row above it that has every column, or else like one below."""
        nearest = [
            *reversed(above[1:]),
            *(own for own in self._rows if own not in above),
            *above[:1],
        ]
        models = [self._rows[own] for own in nearest if own in self._rows]
        made = _blank(deepcopy(max(models, key=lambda own: len(own.tc_lst))))
        first, *rest = made.tc_lst
        if is_a_line and rest[1:]:
            remove(*rest[:-1], *within(first, "w:tcW"))
            first.grid_span, first.p_lst[0].style = len(rest), x.FIGURE_STYLE
        for run in within(made, "w:r"):
            run.style = x.STRONG if fresh.table.strong[len(above) - 1] else None
        for cell, column in zip(_cells(made), self._columns, strict=False):
            self._new.add(cell) if column else remove(*within(cell, "w:r"))
        return made


def _shade(cell: Element, is_withheld: bool) -> None:
    shades = cell.xpath("w:tcPr/w:shd")
    ours = [own for own in shades if own.get(qn("w:fill"), "").lower() == theme.WITHHELD[1:]]
    if not is_withheld:
        remove(*ours)
    elif not shades:
        cell.get_or_add_tcPr().insert_element_before(parse_xml(x.SHADING), *_AFTER_SHADING)
