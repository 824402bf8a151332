"""How a sheet falls on paper. Widths are in characters, and depths in lines."""

from collections.abc import Sequence
from typing import Any, NamedTuple

_FITS_PORTRAIT, _FITS_LANDSCAPE = 150, 340  # before print grows too small
_PORTRAIT, _LANDSCAPE = (92, 43), (135, 31)  # a page's width and depth at full size


class Pages(NamedTuple):
    width: float
    landscape: bool
    breaks: list[int]

    def set_up(self, cells: Any, paper: str) -> None:  # noqa: ANN401
        across = 1 + int(self.width // _FITS_LANDSCAPE) if self.landscape else 1
        if self.landscape:
            cells.set_landscape()
        if across > 1:
            cells.repeat_columns(0)
        cells.set_paper(9 if paper == "A4" else 1)
        cells.set_margins(0.5, 0.5, 0.6, 0.7)
        cells.set_footer("&L&A&RPage &P of &N")
        cells.fit_to_pages(across, 0)
        cells.set_h_pagebreaks(self.breaks[:1000])


def on_pages(width: float, depth: Sequence[int], starts: Sequence[int]) -> Pages:
    """`depth` is the lines above each row, and `starts` the rows at which a page may begin."""
    landscape = width > _FITS_PORTRAIT
    across, down = _LANDSCAPE if landscape else _PORTRAIT
    lines = down * max(1, min(width, _FITS_LANDSCAPE) / across)
    breaks, top = [], 0
    for start, end in zip(starts, [*starts[1:], -1], strict=False):
        if depth[end] - depth[top] > lines and start - top > 4:
            breaks.append(top := start)
    return Pages(width, landscape, breaks)


def on_two_pages(width: float, depth: Sequence[int], starts: Sequence[int]) -> Pages:
    """Or on one, if it nearly fits. Excel heeds breaks only if the width alone sets the scale."""

    def deeper(start: int) -> int:
        return max(depth[start], depth[-1] - depth[start])

    across, down = _PORTRAIT
    middle = min(starts, key=deeper, default=0) if depth[-1] > 1.2 * down else 0
    return Pages(max(width, across * deeper(middle) / down), False, [middle] if middle else [])
