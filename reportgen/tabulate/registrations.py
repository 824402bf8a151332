"""Births by year of occurrence and year of registration, from a register or a table.

A year is known here by the number with which it starts, so 2022/23 is 2022.
"""

from dataclasses import dataclass
from functools import cached_property

from reportgen.base.findings import warning
from reportgen.base.labels import REGISTRATION_YEAR, TOTAL
from reportgen.base.periods import Period
from reportgen.read.decisions import Step
from reportgen.read.glossary import Glossary
from reportgen.read.registers.coverage import DOZENS, Coverage, in_part, is_told_whole
from reportgen.read.words.periods import opening_year, parse_year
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
    def slices(self) -> dict[int, list[Slice]]:
        """The births that were registered in each year. A year may be given in parts."""
        found: dict[int, list[Slice]] = {}
        for label in map(str, self.view.categories(REGISTRATION_YEAR)):
            if year := opening_year(label):
                own = Slice(self.view, TOTAL, TOTAL, REGISTRATION_YEAR, label)
                found.setdefault(int(year.start), []).append(own)
        return found

    def name(self, year: int) -> str:
        return (
            str(opening_year(self.slices[year][0].category)) if year in self.slices else str(year)
        )

    @cached_property
    def counts(self) -> dict[Period, dict[int, float]]:
        """For each year of occurrence, its births by year of registration, if the two run alike."""
        numbers = Slice(self.view, TOTAL, TOTAL, REGISTRATION_YEAR).numbers[..., -1]
        by_year = {
            year: numbers[:, [own.row("") for own in parts]].sum(axis=1).tolist()
            for year, parts in sorted(self.slices.items())
        }
        financial = {"/" in self.name(year) for year in by_year}
        return {
            born: {y: own[i] for y, own in by_year.items() if y >= int(born.start) or own[i] > 0}
            for i, born in enumerate(self.view.years)
            if born.label and born.years == 1 and financial == {"/" in born.label}
        }

    @cached_property
    def years(self) -> list[Period]:
        """Those that are whole, and whose births have a year of registration."""
        totals = {born: sum(own.values()) for born, own in self.counts.items()}
        return [born for born, n in totals.items() if n > 0 and born not in self.coverage.parts]


def of_table(
    view: View, glossary: Glossary, parts: frozenset[Period]
) -> Step[Registrations | None]:
    """A table has no months, so its labels and figures must show whether its last year is over.

    `parts` are the years that are already known not to be whole.
    """
    given = Registrations(view, Coverage(parts))
    counts = {int(born.start): given.counts[born] for born in given.years}
    listed = sorted({year for own in counts.values() for year, births in own.items() if births})
    if not listed:
        return None
    early = sum(n for born, own in counts.items() for year, n in own.items() if year < born)
    if 10 * early > sum(sum(own.values()) for own in counts.values()):
        yield warning("registered-before-birth", view.places, births=early)
        return None
    last = listed[-1]
    pairs = [(own, counts[born - 1]) for born, own in counts.items() if born - 1 in counts]
    now = sum(own.get(last, 0) for own, _ in pairs)
    before = sum(own.get(last - 1, 0) for _, own in pairs)
    is_open = not all(parse_year(own.category) for own in given.slices[last])  # "2025 (Jan-Sep)"
    is_open |= before >= DOZENS and now < BARELY_BEGUN * before
    if is_open and not is_told_whole(given.name(last), glossary):
        last -= 1
    others = [born for born in given.counts if born not in parts]
    reasons = {
        "early": [born for born in others if int(born.start) < listed[0]],
        "not-over": [born for born in others if int(born.start) > last],
    }
    parts |= yield from in_part(reasons, view.places, glossary, {})
    return Registrations(view, Coverage(parts, last))
