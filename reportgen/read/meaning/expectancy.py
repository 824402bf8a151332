"""Of the life expectancies in a table, only those at birth are of use."""

import re
from collections.abc import Sequence

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.arrays import Ints
from reportgen.base.labels import AGE, TOTAL, Label, fold
from reportgen.read.decisions import Step, left_out
from reportgen.read.meaning.captions import Context
from reportgen.read.meaning.lines import Line
from reportgen.read.tabulation import Tabulation

_AT_AN_AGE = re.compile(r"\b(?:at|age|a|los|aos|alter(?: von)?|mit) [1-9]\d?\b|\be[1-9]\d?\b")


def at_birth(
    table: Tabulation, lines: Sequence[tuple[Line, Ints]], context: Context
) -> Step[Tabulation]:
    """Each line comes with its label for each figure."""
    later = np.zeros(len(table.numbers), bool)
    for line, codes in lines:
        later |= np.array([bool(_AT_AN_AGE.search(fold(text))) for text in line.texts])[codes]
    if ages := table.dimensions.get(AGE):
        newborn: list[Label] = [
            own for own in ages.labels if isinstance(own, Age) and not own.start
        ]
        later |= ~ages.where(*newborn or [TOTAL])
    elif not later.any():
        later[:] = any(_AT_AN_AGE.search(fold(text)) for text in context.texts)
    if later.any():
        yield left_out(table.cells(later), "not-at-birth")
    return table.kept(~later).lacking(AGE)
