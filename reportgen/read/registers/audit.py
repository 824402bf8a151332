"""Accounts for every row of a register, and warns where a year is not all there."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import Finding, note, warning
from reportgen.base.places import Place

LATE_SHARE = 0.02  # of a year's births, still to be registered, that is worth a warning
PART_OF_YEAR = 100  # births in a year, from which an empty first or last month is not chance
_HARMLESS = ("stillbirth", "excluded")  # the other remarks on rows are warnings


@dataclass
class _Remark:
    count: int = 0
    rows: list[int] = field(default_factory=list)


class Audit:
    def __init__(self, place: Place) -> None:
        self.place = place
        self.months = np.zeros((2100, 100), np.int64)  # births by year and month
        self.remarks: dict[tuple[Place, str], _Remark] = {}
        self.lags: Counter[tuple[int, int]] = (
            Counter()
        )  # by year of birth and month of registration
        self.ids: list[tuple[Place, int, NDArray[np.uint64]]] = []
        self.read = self.used = 0

    def remark(self, place: Place, kind: str, rows: Ints) -> None:
        if len(rows):
            remark = self.remarks.setdefault((place, kind), _Remark())
            remark.count += len(rows)
            remark.rows = [*remark.rows, *rows[:5].tolist()][:5]

    def count_ids(self, place: Place, rows: Ints, ids: NDArray[np.uint64], used: Mask) -> None:
        spread = np.zeros(int(rows[-1] - rows[0]) + 1, np.uint64)
        spread[rows - rows[0]] = ids * used
        self.ids.append((place, int(rows[0]), spread))

    def count_months(self, born: Ints) -> None:
        self.months += np.bincount(born // 100, minlength=self.months.size).reshape(
            self.months.shape
        )

    def count_lags(self, born: Ints, registered: Ints) -> None:
        months = registered // 10000 * 12 + registered // 100 % 100
        keys = pd.Series((born // 10000 * 100_000 + months)[registered > 0]).value_counts(
            sort=False
        )
        self.lags.update(
            {
                divmod(key, 100_000): n
                for key, n in zip(keys.index.tolist(), keys.tolist(), strict=True)
            }
        )

    def findings(self) -> Iterator[Finding]:
        for (place, kind), remark in self.remarks.items():
            level = note if kind in _HARMLESS else warning
            yield level(f"rows-{kind}", place, count=remark.count, rows=remark.rows)
        yield note("register", self.place, read=self.read, used=self.used)
        yield from self._repeats()
        yield from self._late()
        yield from self._part_years()

    def _repeats(self) -> Iterator[Finding]:
        if not self.ids:
            return
        ordered = np.concatenate([hashes for *_, hashes in self.ids])
        ordered.sort()
        repeats = ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] > 0)]
        del ordered
        found: dict[Place, list[int]] = {}
        for place, first, hashes in self.ids if len(repeats) else []:
            rows = np.flatnonzero(pd.Series(hashes).isin(repeats))[:6] + first
            found.setdefault(place, []).extend(rows.tolist())
        for place, numbers in [(place, numbers) for place, numbers in found.items() if numbers][:5]:
            yield warning("repeated-id", place, count=len(repeats), rows=numbers[:6])

    def _late(self) -> Iterator[Finding]:
        if not self.lags:
            return
        latest = max(year for year, _ in self.lags)
        allowed = max(month for _, month in self.lags) - latest * 12
        earlier = {key: n for key, n in self.lags.items() if key[0] < latest}
        later = sum(n for (year, month), n in earlier.items() if month - year * 12 > allowed)
        if earlier and (share := later / sum(earlier.values())) >= LATE_SHARE:
            yield warning("late-registration", self.place, year=latest, share=share)

    def _part_years(self) -> Iterator[Finding]:
        totals = self.months.sum(axis=1)
        short = (
            (totals > 0)
            & (totals.max() >= PART_OF_YEAR)
            & ((self.months[:, 1] == 0) | (self.months[:, 12] == 0))
        )
        if years := np.flatnonzero(short).tolist():
            yield warning("register-part-of-year", self.place, years=years)
