"""Births on either side of a limit of weight or gestation."""

from reportgen.base.bands import BANDS, span_of
from reportgen.base.keys import Key
from reportgen.base.labels import UNKNOWN, Label
from reportgen.calculate.basis import Basis
from reportgen.calculate.tally import births_among
from reportgen.formula.expression import Quantity, lacking


def births_under(b: Basis, kind: str, limit: int) -> tuple[Quantity, Quantity]:
    """The births under the limit, and all those whose weight or gestation is stated."""
    under, stated = Key("step.births_under", case=kind), Key("step.births_stated", case=kind)
    needed, counts = Key("need.bands", case=kind), b.sources.counts
    for name in counts.breakdowns("births"):
        if name.replace("_", "").startswith(kind.replace("_", "")):
            starts = _band_starts(b, name, kind, limit)
            low = [band for band, start in starts.items() if start < limit]
            if low or (starts and counts.register):  # a register may have none
                return (
                    births_among(b, needed, {name: low}).all_ages(under),
                    births_among(b, needed, {name: list(starts)}).all_ages(stated),
                )
    return lacking(under, needed), lacking(stated, needed)


def _band_starts(b: Basis, breakdown: str, kind: str, limit: int) -> dict[Label, float]:
    """Empty if a band lies across the limit, or is a code or a word."""
    counts, starts = b.sources.counts, {}
    for band in counts.categories(breakdown, "births"):
        if band != UNKNOWN and band not in counts.subtotals.get(breakdown, ()):
            span = span_of(str(band))
            if not span or span[1] <= BANDS[kind].least or span[0] < limit < span[1]:
                return {}
            starts[band] = span[0]
    return starts
