"""What cannot be calculated, and what to add."""

from reportgen.base.labels import capital, listed
from reportgen.calculate.completeness import completeness
from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.measures.births import births
from reportgen.calculate.results import Results


def not_calculated(results: Results) -> list[str]:
    """One line for each thing to add, with what it would give."""
    b = results.in_full(results.reported)
    wanting: dict[tuple[str, ...], list[str]] = {}
    for measure in MEASURES.values():
        if measure(b).lacks and not results.known(measure) and not measure.adjusting:
            wanting.setdefault(measure(b).lacks, []).append(_name(measure))
    if completeness(b).lacks and not births(b).lacks:
        wanting.setdefault(completeness(b).lacks, []).append("adjusted figures")
    return [
        f"{capital(listed(names, 9))}: add {', and '.join(lacks)}."
        for lacks, names in wanting.items()
    ]


def _name(measure: Measure) -> str:
    first, _, _ = measure.label.partition(" ")
    if len(measure.short) > 2:
        return measure.short
    plain = first.replace("-", "").isalpha() and not first.isupper()
    return measure.label[0].lower() + measure.label[1:] if plain else measure.label
