"""A figure as plain numbers, which another process can draw."""

from typing import NamedTuple


class Marks(NamedTuple):
    """One trace: a line, a set of columns or a set of dots."""

    label: str
    role: str
    x: list[float]
    labels: list[str]
    y: list[float]
    shown: list[str]
    lower: list[float]
    upper: list[float]


class Plot(NamedTuple):
    kind: str
    traces: list[Marks]
    unit: str
    across: str
    from_zero: bool
    over_time: bool
    colour: str
    provisional: list[float]  # the places in time whose figures are
    provisional_label: str
