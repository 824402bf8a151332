"""Years, financial years and spans, placed on one line of time."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Period:
    """A stretch of time in years: 2019 runs from 2019.0 to 2020.0."""

    start: float
    end: float
    label: str
    counted: float | None = None  # the moment of a population count, where the table gives it

    def __str__(self) -> str:
        return self.label

    @property
    def years(self) -> float:
        return self.end - self.start

    @property
    def midpoint(self) -> float:
        return (self.start + self.end) / 2

    @property
    def moment(self) -> float:
        return self.midpoint if self.counted is None else self.counted

    def names(self, other: "Period") -> bool:
        """Whether someone who says this period means the other: it ends within this, or holds it."""
        return (
            self.start < other.end <= self.end or other.start <= self.start < self.end <= other.end
        )


NO_YEAR = Period(0, 1, "")


def calendar_year(year: int, counted: float | None = None) -> Period:
    return Period(year, year + 1, str(year), counted)


def year_ending(year: int, month: int) -> Period:
    """The twelve months to the end of this one."""
    if month == 12:
        return calendar_year(year)
    return Period(year - 1 + month / 12, year + month / 12, f"{year - 1}/{year % 100:02}")


def pooled(run: Sequence[Period]) -> Period:
    """Consecutive periods as one."""
    first, last = run[0], run[-1]
    if len(run) == 1:
        return first
    if "/" in first.label:
        return Period(first.start, last.end, f"{first}-{last}")
    return Period(first.start, last.end, f"{first.label[:4]}-{last.label[-4:]}")
