"""A figure as plain numbers, which another process can draw."""

from typing import NamedTuple


class Series(NamedTuple):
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
    series: list[Series]
    unit: str
    across: str
    from_zero: bool
    colour: str
