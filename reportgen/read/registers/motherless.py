"""Finds the rows that leave the mother's details to the row above, as a second twin's may."""

from collections.abc import Iterator

import numpy as np

from reportgen.base.findings import Finding, choice, warning
from reportgen.base.labels import AGE, REGION, STATUS, UNKNOWN, URBAN_RURAL
from reportgen.read.glossary import BLANK
from reportgen.read.registers import roles
from reportgen.read.registers.extract import DITTO, Extract

_HERS = (AGE, roles.MOTHER_BORN, STATUS, REGION, URBAN_RURAL, "education", roles.PREVIOUS)
_TELLING = 7  # rows that would by chance begin a new day


def mothers_above(extract: Extract) -> Iterator[Finding]:
    use, born = extract.use(AGE, roles.MOTHER_BORN), extract.dates.get(roles.BORN)
    if not use or not born or extract.told(BLANK, use):
        return
    empty = extract.written[use].empty()
    rows = empty & extract.counted
    rows[0] = False
    if (count := int(rows.sum())) < _TELLING:
        return
    follows = np.ones(len(rows), bool)
    follows[1:] = (born.codes[1:] == born.codes[:-1]) | (born.days == 0)[born.codes[:-1]]
    usual = (~follows & ~empty).sum() / max((~empty).sum(), 1)
    if (expected := usual * count) >= _TELLING and (rows & ~follows).sum() < 0.15 * expected:
        hers = [
            u for u, own in extract.written.items() if u.role in _HERS and own.empty()[rows].all()
        ]
        ditto = choice("mother-above", *(own.told(DITTO, BLANK) for own in hers))
        unknown = choice("not-stated", use.told(UNKNOWN, BLANK))
        said = warning("mother-above", extract.cell(use, rows), **extract.some(rows))
        yield said.offering(ditto, unknown)
