"""Tabulates birth registers, a chunk at a time, by year of occurrence."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import Findings, Place, refusal
from reportgen.base.labels import (
    AGE,
    CORE,
    FEMALE,
    MALE,
    SEX,
    STATUS,
    UNKNOWN,
    YEAR,
    counted,
    fold,
    listed,
)
from reportgen.read import vocabulary as vocab
from reportgen.read.dates import DAY_FIRST, MONTH_FIRST, order_matters, orders_possible
from reportgen.read.glossary import Glossary, labels_row
from reportgen.read.register_files import (
    BORN,
    DATES,
    FEW_CATEGORIES,
    FIELDS,
    ID,
    MOTHER_BORN,
    REGISTERED,
    Chunk,
    RegisterFile,
)
from reportgen.read.register_rows import Codebook, RowReader
from reportgen.read.tabulation import Coded, State, Tabulation

LATE_SHARE = 0.02  # of a year's births, still to be registered, that is worth a warning
PART_OF_YEAR = 100  # births in a year, from which an empty first or last month is not chance
Progress = Callable[[int], None]
_BITS = 14  # for each label's code in a key
_PIECES = 12  # chunks' tallies that are held before they are added up
_REMARKS = {
    "stillbirth": ("note", "set aside as stillbirths", ""),
    "unreadable date": (
        "warning",
        "set aside: the date of birth cannot be read",
        "Correct the dates.",
    ),
    "impossible age": (
        "warning",
        "counted under unknown age: the mother's age is not possible",
        "Correct the ages.",
    ),
    "impossible registration": (
        "warning",
        "counted under unknown timeliness: the date of registration is unreadable or before the birth",
        "Correct the dates.",
    ),
}


@dataclass
class _Remark:
    count: int = 0
    rows: list[int] = field(default_factory=list)


class Register:
    """All the register's files, which are added together."""

    def __init__(
        self, files: Sequence[RegisterFile], late_after: int, glossary: Glossary, findings: Findings
    ) -> None:
        self.files, self.late_after, self.glossary, self.findings = (
            files,
            late_after,
            glossary,
            findings,
        )
        roles = dict.fromkeys(role for file in files for role in file.roles)
        self.breakdowns = [role for role in roles if role not in FIELDS]
        self.books = {SEX: Codebook((FEMALE, MALE))} if SEX in roles else {}
        self.pieces: dict[str, list[pd.Series[int]]] = {}
        self.remarks: dict[tuple[Place, str], _Remark] = {}
        self.lags: Counter[tuple[int, int]] = (
            Counter()
        )  # by year of birth and month of registration
        self.ids: list[tuple[Place, int, NDArray[np.uint64]]] = []
        self.read = self.used = 0
        names = listed([file.place.file for file in files], 3)
        self.place = files[0].place if len(files) == 1 else Place(names)

    def tabulate(self, progress: Progress) -> list[Tabulation]:
        orders = self._date_orders()
        for file in self.files:
            reader = RowReader(file, self.books, orders, self.glossary, self.findings)
            for chunk in file.chunks(list(file.roles)):
                self._count(chunk, reader)
                progress(self.read)
        self._report()
        if not self.used:
            raise refusal(
                "The register has no live birth with a readable date.",
                self.place,
                "Check its dates.",
            )
        guessed = {name for file in self.files for name in file.guessed}
        free = [n for n in guessed if len(self.books[n].labels) > FEW_CATEGORIES + 1]
        found = [self._tabulation(name) for name in self.pieces if name not in free]
        left_out = [text for file in self.files for text in file.left_out]
        found[0].left_out = [*dict.fromkeys(left_out), *(f'column "{name}"' for name in free)]
        return found

    def _date_orders(self) -> dict[str, str]:
        texts = {
            role: {t for f in self.files if role in f.roles for t in f.sampled(role)}
            for role in DATES
        }
        holder = {role: f for f in self.files for role in DATES if role in f.roles}
        said = {
            role: fold(self.glossary.label("order", f.heading(role), role) or "")
            for role, f in holder.items()
        }
        settled = {role: order for role, order in said.items() if order in (DAY_FIRST, MONTH_FIRST)}
        for role in holder:
            slashed = any(text[:4].strip("0123456789") for text in texts[role]) or order_matters(
                texts[role]
            )
            if role not in settled and slashed and len(orders_possible(texts[role])) == 2:
                for file in (f for f in self.files if role in f.roles and f.file):
                    for chunk in file.chunks([role]):
                        texts[role].update(chunk.columns[role][1])
            if role not in settled and len(possible := orders_possible(texts[role])) == 1:
                settled[role] = possible.pop()
        for role, file in holder.items():
            agreed = set(settled.values())
            if role not in settled and order_matters(texts[role]):
                if len(agreed) != 1 or not orders_possible(texts[role]):
                    what = f'In "{file.heading(role)}" it is not clear whether the day or the month comes first.'
                    remedy = f"Write dates as 2021-03-31, or {labels_row(file.heading(role), 'order', DAY_FIRST)} (or {MONTH_FIRST})."
                    raise refusal(what, file.place, remedy)
            settled.setdefault(role, min(agreed, default=DAY_FIRST))
        return settled

    def _count(self, chunk: Chunk, reader: RowReader) -> None:
        used = np.zeros(len(chunk.rows), bool)
        for codes, texts in chunk.columns.values():
            used |= np.array([bool(text) for text in texts])[codes]
        self.read += int(used.sum())

        def report(kind: str, rows: Mask) -> None:
            if len(found := chunk.rows[rows & used]):
                remark = self.remarks.setdefault((reader.file.place, kind), _Remark())
                remark.count += len(found)
                remark.rows = [*remark.rows, *found[:5].tolist()][:5]

        born, born_day = reader.dates(chunk, BORN) if BORN in chunk.columns else (None, None)
        found = {YEAR: reader.years(chunk, born)}
        report("unreadable date", found[YEAR] == 0)
        used &= found[YEAR] > 0
        still = reader.stillborn(chunk, used)
        report("stillbirth", still)
        used &= ~still
        self.used += int(used.sum())
        if AGE in chunk.columns or MOTHER_BORN in chunk.columns:
            found[AGE] = reader.ages(chunk, born, report)
        for role in (SEX, STATUS, *self.breakdowns):
            if role in chunk.columns:
                found[role] = reader.categories(chunk, role, used)
        if born is not None and born_day is not None:
            self.books.setdefault("month", Codebook(vocab.MONTH_NAMES))
            found["month"] = born // 100 % 100
            if REGISTERED in chunk.columns:
                found["timeliness"], registered = reader.registration(
                    chunk, born_day, self.late_after, report
                )
                found["registration_year"] = reader.numbered(
                    "registration_year", registered // 10000, str
                )
                self._count_lags(born[used], registered[used])
        if chunk.ids is not None:
            hashes = pd.util.hash_array(chunk.ids, categorize=False)
            hashes[~used | (chunk.ids == "")] = 0
            spread = np.zeros(int(chunk.rows[-1] - chunk.rows[0]) + 1, np.uint64)
            spread[chunk.rows - chunk.rows[0]] = hashes
            self.ids.append((reader.file.place, int(chunk.rows[0]), spread))
        self._add(found, used)

    def _add(self, found: dict[str, Ints], used: Mask) -> None:
        """Year, age and sex with each other dimension in turn: not the product of them all."""
        none = np.zeros(len(used), np.int64)
        base = (found[YEAR] << _BITS | found.get(AGE, none)) << _BITS | found.get(SEX, none)
        dated = [
            n
            for n, role in [
                ("month", BORN),
                ("timeliness", REGISTERED),
                ("registration_year", REGISTERED),
            ]
            if any(role in f.roles and BORN in f.roles for f in self.files)
        ]
        for name in dict.fromkeys((STATUS, *self.breakdowns, *dated)):
            pieces = self.pieces.setdefault(name, [])
            pieces.append(
                pd.Series((base << _BITS | found.get(name, none))[used]).value_counts(sort=False)
            )
            if len(pieces) > _PIECES:
                self._tally(name)

    def _tally(self, name: str) -> "pd.Series[int]":
        self.pieces[name] = [pd.concat(self.pieces[name]).groupby(level=0).sum()]
        return self.pieces[name][0]

    def _count_lags(self, born: Ints, registered: Ints) -> None:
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

    def _tabulation(self, name: str) -> Tabulation:
        tally = self._tally(name)
        keys, dimensions = tally.index.to_numpy(), {}
        for shift, dimension in enumerate((name, SEX, AGE, YEAR)):
            if book := self.books.get(dimension):
                coded = Coded(keys >> shift * _BITS & (1 << _BITS) - 1, book.labels)
                if dimension not in (*CORE, "month", "timeliness"):
                    coded = _in_order(coded)
                dimensions[dimension] = coded.take(np.arange(len(keys)))
        zeros = np.zeros(len(keys), np.int64)
        states = np.full(len(keys), State.GIVEN, np.int8)
        return Tabulation(
            "births",
            self.place,
            dimensions,
            np.asarray(tally, float),
            states,
            zeros,
            zeros,
            register=True,
        )

    def _report(self) -> None:
        for (place, kind), remark in self.remarks.items():
            level, fate, remedy = _REMARKS[kind]
            what = f"{counted(remark.count, 'row')} {'was' if remark.count == 1 else 'were'} {fate} (first at {_rows(remark.rows)})."
            (self.findings.note if level == "note" else self.findings.warn)(
                kind, what, place, remedy
            )
        what = (
            f"Rows read: {self.read:,}; used: {self.used:,}; set aside: {self.read - self.used:,}."
        )
        self.findings.note("register", what, self.place)
        self._report_repeats()
        self._report_late()
        self._report_part_years()

    def _report_repeats(self) -> None:
        if not self.ids:
            return
        ordered = np.concatenate([hashes for *_, hashes in self.ids])
        ordered.sort()
        repeats = ordered[1:][(ordered[1:] == ordered[:-1]) & (ordered[1:] > 0)]
        del ordered
        for place, first, hashes in self.ids if len(repeats) else []:
            if rows := (np.flatnonzero(pd.Series(hashes).isin(repeats))[:6] + first).tolist():
                what = f"An {ID} is repeated in {counted(len(repeats), 'row')} (first at {_rows(rows)}). Every row was counted."
                self.findings.warn(
                    "repeated id", what, place, "Remove any birth that was entered twice."
                )
                return

    def _report_late(self) -> None:
        if not self.lags:
            return
        latest = max(year for year, _ in self.lags)
        allowed = max(month for _, month in self.lags) - latest * 12
        earlier = {key: n for key, n in self.lags.items() if key[0] < latest}
        later = sum(n for (year, month), n in earlier.items() if month - year * 12 > allowed)
        if earlier and (share := later / sum(earlier.values())) >= LATE_SHARE:
            what = (
                f"The births of {latest} are probably short: in earlier years {share:.0%} were "
                "registered later than the register now reaches."
            )
            self.findings.warn(
                "late registration",
                what,
                self.place,
                f"Mark {latest} as provisional, or report on the year before.",
            )

    def _report_part_years(self) -> None:
        if "month" not in self.pieces or not self.used:
            return
        tally = self._tally("month")
        keys = tally.index.to_numpy()
        months = np.zeros((len(self.books[YEAR].labels), 13))
        np.add.at(months, (keys >> 3 * _BITS, keys & (1 << _BITS) - 1), tally.to_numpy())
        totals = months.sum(axis=1)
        short = (
            (totals > 0)
            & (totals.max() >= PART_OF_YEAR)
            & ((months[:, 1] == 0) | (months[:, 12] == 0))
        )
        if years := sorted(str(self.books[YEAR].labels[i]) for i in np.flatnonzero(short)):
            what = f"The register seems to cover only part of {listed(years)}, so rates there are too low."
            self.findings.warn(
                "part of a year",
                what,
                self.place,
                "Add the other months, or report on a whole year.",
            )


def _in_order(coded: Coded) -> Coded:
    """Categories sorted, so that the order of the rows does not show."""
    texts = [str(label) for label in coded.labels]
    order = sorted(
        range(len(texts)),
        key=lambda i: (
            texts[i] == UNKNOWN,
            fold(texts[i]).zfill(12) if texts[i].isdigit() else fold(texts[i]),
        ),
    )
    return Coded(np.argsort(order)[coded.codes], [coded.labels[i] for i in order])


def _rows(rows: list[int]) -> str:
    return f"row{'s' * (len(rows) > 1)} {listed(rows, 6)}"
