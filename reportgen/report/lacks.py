"""What cannot be calculated, and what to add."""

from collections.abc import Sequence
from functools import reduce

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import births
from reportgen.calculate.results import Results


def not_calculated(results: Results) -> list[Key]:
    """One sentence for each thing to add, with what it would give."""
    b = results.in_full(results.reported)
    would_give: dict[Key, list[Key]] = {}
    for measure in MEASURES.values():
        if measure(b).lacks and not results.known(measure) and not measure.adjusting:
            for lack in measure(b).lacks:
                would_give.setdefault(lack, []).append(measure.key)
    if not births(b).lacks:
        for lack in completeness(b).lacks:
            would_give.setdefault(lack, []).append(Key("label.adjustment"))
    together: dict[tuple[Key, ...], list[Key]] = {}
    for lack, measures in would_give.items():
        together.setdefault(tuple(measures), []).append(lack)
    return [needs(measures, lacks) for measures, lacks in together.items()]


def needs(measures: Sequence[Key], lacks: Sequence[Key], period: Period | None = None) -> Key:
    """`period` is for measures that an earlier one has."""
    code = "advice.needs_for_period" if period else "advice.needs"
    missing = reduce(_and_also, lacks)
    return Key(code, count=len(measures), measures=tuple(measures), lacks=missing, period=period)


def _and_also(first: Key, second: Key) -> Key:
    return Key("label.and_also", first=first, second=second)
