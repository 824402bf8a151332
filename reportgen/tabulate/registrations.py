"""Births by year of occurrence and year of registration, from a register or a table."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.base.findings import warning
from reportgen.base.labels import REGISTRATION_YEAR, TOTAL
from reportgen.base.periods import Period
from reportgen.read.decisions import Step
from reportgen.read.glossary import Glossary
from reportgen.read.registers.coverage import DOZENS, Coverage, in_part, is_told_whole
from reportgen.tabulate.slices import Slice
from reportgen.tabulate.view import View

BARELY_BEGUN = 0.5  # of the registrations of the year before, at the same delays


@dataclass(frozen=True, eq=False)
class Registrations:
    view: View
    coverage: Coverage

    @cached_property
    def last(self) -> int:
        """The last whole year of registration."""
        return self.coverage.last or max(self.slices)

    @cached_property
    def slices(self) -> dict[int, Slice]:
        """The births that were registered in each year."""
        labels = map(str, self.view.categories(REGISTRATION_YEAR))
        return {
            int(year): Slice(self.view, TOTAL, TOTAL, REGISTRATION_YEAR, year)
            for year in sorted(filter(str.isdecimal, labels))
        }

    @cached_property
    def counts(self) -> dict[Period, dict[int, float]]:
        """For each calendar year of occurrence, its births by year of registration."""
        view = self.view
        numbers = Slice(view, TOTAL, TOTAL, REGISTRATION_YEAR).numbers[..., -1]
        rows = {year: own.row("") for year, own in self.slices.items()}
        return {
            born: {
                year: float(numbers[i, row])
                for year, row in rows.items()
                if year >= born.start or numbers[i, row] > 0
            }
            for i, born in enumerate(view.years)
            if born.label.isdigit()
        }

    @cached_property
    def years(self) -> list[Period]:
        """Those that are whole, and whose births have a year of registration."""
        return [
            born
            for born, own in self.counts.items()
            if born not in self.coverage.parts
            and not np.isnan(total := sum(own.values()))
            and total
        ]


def of_table(
    view: View, glossary: Glossary, parts: frozenset[Period]
) -> Step[Registrations | None]:
    """A table has no months, so its figures must show whether its last year is over.

    `parts` are the years that are already known not to be whole.
    """
    given = Registrations(view, Coverage(parts))
    counts = {born: given.counts[born] for born in given.years}
    listed = sorted({year for own in counts.values() for year, births in own.items() if births})
    if not listed:
        return None
    early = sum(n for born, own in counts.items() for year, n in own.items() if year < born.start)
    if 10 * early > sum(sum(own.values()) for own in counts.values()):
        yield warning("registered-before-birth", view.places, births=early)
        return None
    last, by_start = listed[-1], {born.start: own for born, own in counts.items()}
    pairs = [(own, by_start[start - 1]) for start, own in by_start.items() if start - 1 in by_start]
    now = sum(own.get(last, 0) for own, _ in pairs)
    before = sum(own.get(last - 1, 0) for _, own in pairs)
    if before >= DOZENS and now < BARELY_BEGUN * before and not is_told_whole(str(last), glossary):
        last -= 1
    reasons = {
        "early": [born for born in counts if born.end <= listed[0]],
        "not-over": [born for born in given.counts if born.start > last and born not in parts],
    }
    parts |= yield from in_part(reasons, view.places, glossary, {})
    return Registrations(view, Coverage(parts, last))
