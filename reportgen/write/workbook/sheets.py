"""Styles, and a sheet that is written from top to bottom with one cursor."""

import re
import textwrap
from functools import cache
from itertools import accumulate
from typing import Any

from reportgen.base.keys import Key
from reportgen.report.model import Text
from reportgen.write import theme

TYPED = "#0000ff"
LABEL_WIDTH, FIGURE_WIDTH = 30, 16
_FITS_PORTRAIT, _FITS_LANDSCAPE = 150, 340  # characters across, before print grows too small


class Styles:
    def __init__(self, book: Any, colour: str) -> None:  # noqa: ANN401
        self.accent = accent = theme.legible(colour)
        self._book = book
        self._looks: dict[str, dict[str, object]] = {
            "title": {"bold": True, "font_size": 16, "font_color": accent},
            "caption": {"bold": True, "font_color": accent},
            "heading": {
                "bold": True,
                "text_wrap": True,
                "valign": "bottom",
                "bottom": 1,
                "top": 1,
                "bg_color": theme.tint(accent, 0.1),
            },
            "note": {"font_size": 9, "font_color": theme.GREY},
            "text": {"text_wrap": True, "valign": "top"},
            "top": {"valign": "top"},
            "right": {"align": "right"},
            "indent": {"align": "left", "indent": 1},
            "strong": {"bold": True},
            "rule": {"top": 1},
            "typed": {"font_color": TYPED},
            "link": {"font_color": accent, "underline": 1},
        }
        self.get = cache(self._make)

    def _make(self, *looks: str, decimals: int | None = None) -> Any:  # noqa: ANN401
        properties = {
            key: value for look in looks if look for key, value in self._looks[look].items()
        }
        if decimals is not None:
            properties |= {
                "num_format": "#,##0." + "0" * decimals if decimals else "#,##0",
                "align": "right",
            }
        return self._book.add_format(properties)


def sheet_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\']", " ", wanted)[:31].strip()
    number = 1
    while name.casefold() in map(str.casefold, taken):
        number += 1
        name = f"{name[:27]} {number}"
    return name


class Sheet:
    def __init__(self, book: Any, title: Key, styles: Styles, paper: str) -> None:  # noqa: ANN401
        self.name = sheet_name(str(title), [sheet.name for sheet in book.worksheets()])
        self.cells, self.styles, self.paper = book.add_worksheet(self.name), styles, paper
        self.prefix = (
            f"{self.name}!" if self.name.isalpha() and self.name.isascii() else f"'{self.name}'!"
        )
        self.row = 2
        self.widths: dict[int, float] = {0: LABEL_WIDTH}
        self.starts: list[int] = []  # the rows at which a page may begin
        self.wrapped: list[tuple[int, int, str]] = []
        self.text(0, 0, title, "title")

    def text(self, row: int, column: int, words: Text, *looks: str) -> None:
        text = str(words)
        if len(text) > 9 and ("heading" in looks or "text" in looks):
            self.wrapped.append((row, column, text))
        if text:
            self.cells.write_string(row, column, text[:32000], self.styles.get(*looks))
        else:
            self.cells.write_blank(row, column, None, self.styles.get(*looks))

    def widen(self, column: int, width: float = FIGURE_WIDTH) -> None:
        self.widths[column] = max(width, self.widths.get(column, 0))

    def reach(self, characters: int, column: int = 0) -> None:
        """Makes room in the print area for text that runs on over empty cells."""
        while characters > 0:
            self.widen(column, 0 if column in self.widths else FIGURE_WIDTH)
            characters -= int(self.widths[column] * 1.1)
            column += 1

    def line(self, text: Text, look: str) -> None:
        for part in textwrap.wrap(str(text), 135 if look == "note" else 100):
            self.text(self.row, 0, part, look)
            self.reach(int(len(part) * (0.85 if look == "note" else 1)))
            self.row += 1

    def finish(self) -> None:
        cells, last = self.cells, max(self.widths)
        for column in range(last + 1):
            cells.set_column(column, column, self.widths.setdefault(column, FIGURE_WIDTH))
        lines = self._fit_rows()
        width = sum(self.widths.values())
        landscape = width > _FITS_PORTRAIT
        if landscape:
            cells.set_landscape()
        if width > _FITS_LANDSCAPE:
            cells.repeat_columns(0)
        cells.hide_gridlines(2)
        cells.set_paper(9 if self.paper == "A4" else 1)
        cells.set_margins(0.5, 0.5, 0.6, 0.7)
        cells.set_footer("&L&A&RPage &P of &N")
        cells.print_area(0, 0, self.row, last)
        cells.fit_to_pages(1 + int(width // _FITS_LANDSCAPE), 0)
        scale = max(1, min(width, _FITS_LANDSCAPE) / (135 if landscape else 92))
        cells.set_h_pagebreaks(self._breaks(int((31 if landscape else 46) * scale), lines)[:1000])

    def _fit_rows(self) -> dict[int, int]:
        """Not every program makes a row as tall as its wrapped text."""
        lines: dict[int, int] = {}
        for row, column, text in self.wrapped:
            room = int(self.widths[column] * 1.08)
            if len(text) > room or "\n" in text:
                needed = sum(len(textwrap.wrap(part, room)) for part in text.splitlines())
                lines[row] = max(needed, lines.get(row, 1))
        for row, count in lines.items():
            self.cells.set_row(row, min(15 * count + 1, 409))
        return lines

    def _breaks(self, lines_on_a_page: int, lines: dict[int, int]) -> list[int]:
        depth = list(accumulate((lines.get(row, 1) for row in range(self.row)), initial=0))
        breaks, top = [], 0
        for start, end in zip(self.starts, [*self.starts[1:], self.row], strict=False):
            if depth[end] - depth[top] > lines_on_a_page and start - top > 4:
                breaks.append(top := start)
        return breaks
