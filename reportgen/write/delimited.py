"""Tables as CSV."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from reportgen.base.arrays import Floats

_ROWS_AT_ONCE = 50_000


def as_text(text: str) -> str:
    """With an apostrophe before what a spreadsheet would take for a formula."""
    is_a_formula = text.startswith(("=", "+", "-", "@")) and not re.fullmatch(r"-\d+\.\d+", text)
    return f"'{text}" if is_a_formula else text


def _quoted(text: str, for_spreadsheets: bool) -> str:
    text = as_text(text) if for_spreadsheets else text
    return '"' + text.replace('"', '""') + '"' if re.search('[",\r\n]', text) else text


def _numbers(column: Floats) -> list[str]:
    codes, distinct = pd.factorize(column)  # a gap's code is -1, which picks the last text
    texts = np.array([*map(repr, distinct.tolist()), ""], object)
    whole = np.flatnonzero((distinct == np.floor(distinct)) & (np.abs(distinct) < 1e15))
    texts[whole] = list(map(str, distinct[whole].astype(np.int64).tolist()))
    found: list[str] = texts[codes].tolist()
    return found


def csv_text(frame: pd.DataFrame, for_spreadsheets: bool = False) -> Iterator[str]:
    """In pieces, several times faster than `to_csv`. For spreadsheets, no text can be a formula."""
    yield ",".join(_quoted(str(name), for_spreadsheets) for name in frame.columns) + "\n"
    for start in range(0, len(frame), _ROWS_AT_ONCE):
        columns = []
        for _, column in frame.iloc[start : start + _ROWS_AT_ONCE].items():
            if column.dtype.kind == "f":
                columns.append(_numbers(column.to_numpy()))
            else:
                codes, texts = pd.factorize(column)
                quoted = np.array([_quoted(str(text), for_spreadsheets) for text in texts], object)
                columns.append(quoted[codes].tolist())
        yield "\n".join(map(",".join, zip(*columns, strict=True))) + "\n"


def for_excel(frame: pd.DataFrame) -> bytes:
    """Excel takes a file for UTF-8 only if it starts with the mark."""
    return "".join(csv_text(frame, for_spreadsheets=True)).encode("utf-8-sig")
