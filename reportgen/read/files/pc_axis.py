"""PC-Axis files, which many offices' databases give, as long tables."""

import math
import re
from itertools import product

from reportgen.base.findings import refusal
from reportgen.base.places import Place
from reportgen.read.files.cells import Value
from reportgen.read.files.grid import Grid, make_grid, refuse_if_large

_DATA = re.compile(r"^\s*DATA\s*=", re.M)
_ENTRY = re.compile(r'([A-Z-]+)(\[[^\]]*\])?(?:\(\s*"([^"]*)"[^=]*\))?\s*=((?:"[^"]*"|[^";])*);')
_MARKS = {"." * n: ".." for n in range(1, 8)}  # each number of dots is a reason for a gap


def is_pc_axis(sample: str) -> bool:
    keywords = set(re.findall(r"^([A-Z-]+)\s*[=(\[]", sample, re.M))
    return len(keywords & {"CHARSET", "AXIS-VERSION", "MATRIX", "STUB", "HEADING", "VALUES"}) > 1


def read_pc_axis(text: str, place: Place) -> Grid:
    """Rows 1 and 2 are the title and the unit, and each figure has a row from the fourth on."""
    head, _, data = _DATA.sub("\0", text, count=1).partition("\0")
    entries = {
        (keyword, variable): _items(value)
        for keyword, language, variable, value in _ENTRY.findall(head)
        if not language
    }
    variables = [*entries.get(("STUB", ""), []), *entries.get(("HEADING", ""), [])]
    labels = [entries.get(("VALUES", variable), []) for variable in variables]
    size = math.prod(map(len, labels))
    refuse_if_large(place, size * (len(variables) + 1))
    figures = [figure.strip('"') for figure in re.findall(r'"[^"]*"|[^\s,;"]+', data)]
    if len(figures) != size or any(keyword == "KEYS" for keyword, _ in entries):
        raise refusal("pc-axis", place)
    title = entries.get(("TITLE", "")) or entries.get(("CONTENTS", ""), [])
    rows: list[list[Value]] = [[*title[:1]], [*entries.get(("UNITS", ""), [])[:1]]]
    rows.append([*variables, "Value"])
    for own, figure in zip(product(*labels), figures, strict=True):
        rows.append([*(label.strip() for label in own), _figure(figure)])
    return make_grid(place, enumerate(rows, 1))


def _items(value: str) -> list[str]:
    """Texts with no comma between them are one text, broken over lines."""
    return re.findall(r'"([^"]*)"', re.sub(r'"\s*\n\s*"', "", value))


def _figure(text: str) -> Value:
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return float(text)
    return 0.0 if text == "-" else _MARKS.get(text, text)
