"""Births that are small or early."""

from reportgen.base.bands import BANDS, FULL_TERM, LOW_WEIGHT, span_of
from reportgen.base.labels import GESTATION, UNKNOWN, WEIGHT, Label
from reportgen.calculate.basis import Basis
from reportgen.calculate.declaration import measure
from reportgen.calculate.tally import births_among
from reportgen.formula.expression import Expr, Lack


def _per_cent_under(b: Basis, kind: str, limit: int, under: str, stated: str, what: str) -> Expr:
    """No band may lie across the limit, and none may be a code or a word."""
    counts = b.sources.counts
    for name in counts.breakdowns("births"):
        if name.replace("_", "").startswith(kind.replace("_", "")):
            listed = counts.categories(name, "births")
            others = {UNKNOWN, *counts.subtotals.get(name, ())}
            spans = {own: span_of(str(own)) for own in listed if own not in others}
            if spans and all(
                span and span[1] > BANDS[kind].least and not span[0] < limit < span[1]
                for span in spans.values()
            ):
                low: list[Label] = [own for own, span in spans.items() if span and span[0] < limit]
                if low or counts.register:
                    part, whole = (births_among(b, what, {name: own}) for own in (low, [*spans]))
                    return part.total(under) / whole.total(stated) * 100
    return Lack(what)


@measure(
    "low_birth_weight",
    "Low birth weight",
    "per cent of births",
    1,
    "Live births under 2,500 grams, as a percentage of those with a stated weight.",
)
def low_birth_weight(b: Basis) -> Expr:
    under, stated = "Births under 2,500 g", "Births with a stated weight"
    return _per_cent_under(b, WEIGHT, LOW_WEIGHT, under, stated, "births by weight in grams")


@measure(
    "preterm",
    "Preterm birth",
    "per cent of births",
    1,
    "Live births before 37 completed weeks, as a percentage of those with a stated gestation.",
)
def preterm(b: Basis) -> Expr:
    under, stated = "Births before 37 weeks", "Births with a stated gestation"
    return _per_cent_under(b, GESTATION, FULL_TERM, under, stated, "births by weeks of gestation")
