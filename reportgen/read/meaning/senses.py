"""What a label says about the figures beside or under it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.base.labels import (
    Label,
)
from reportgen.base.places import Place
from reportgen.read.glossary import Glossary
from reportgen.read.meaning.captions import Context
from reportgen.read.meaning.lines import Line
from reportgen.read.tabulation import Adds
from reportgen.read.words.unread import Unread


@dataclass(frozen=True)
class Sense:
    labels: Mapping[str, Label] = field(default_factory=dict)
    used: bool = True
    unrecognised: bool = False  # not used, because its words are not known
    women: bool = False
    scale: int = 1
    version: str = ""  # what tells it from another figure for the same thing
    unread: Sequence[Unread] = ()


@dataclass(frozen=True, eq=False)
class ReadLine:
    line: Line
    senses: Sequence[Sense]  # one for each of its labels
    dimension: str | None = None  # the one that it is mainly of
    adds: Adds = Adds.SURELY


@dataclass(frozen=True)
class Setting:
    """What a line is read in the light of."""

    table: Place
    context: Context
    glossary: Glossary
    taken: Sequence[str]  # the dimensions that other lines give or name
