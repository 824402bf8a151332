"""What cannot be calculated, and what to add."""

from reportgen.base.labels import capital, listed, lowered
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import MEASURES
from reportgen.calculate.measures.births import births
from reportgen.calculate.results import Results


def not_calculated(results: Results) -> list[str]:
    """One line for each thing to add, with what it would give."""
    b = results.in_full(results.reported)
    wanting: dict[str, list[str]] = {}
    for measure in MEASURES.values():
        if measure(b).lacks and not results.known(measure) and not measure.adjusting:
            for lack in measure(b).lacks:
                wanting.setdefault(lack, []).append(
                    measure.short if len(measure.short) > 2 else lowered(measure.label)
                )
    if not births(b).lacks:
        for lack in completeness(b).lacks:
            wanting.setdefault(lack, []).append("adjustment for missed births")
    together: dict[tuple[str, ...], list[str]] = {}
    for lack, names in wanting.items():
        together.setdefault(tuple(names), []).append(lack)
    return [
        f"{capital(listed(names, 6))} need{'s' * (len(names) == 1)} {', and '.join(lacks)}."
        for names, lacks in together.items()
    ]
