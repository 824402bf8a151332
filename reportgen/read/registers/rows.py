"""What each row of a register says: when, to whom and of what kind the birth was."""

import re
from collections.abc import Callable
from datetime import date

import numpy as np

from reportgen.base import limits
from reportgen.base.ages import OPEN, Age
from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import Finding, LabelRow, refusal
from reportgen.base.labels import AGE, FEMALE, SEX, STATUS, UNKNOWN, YEAR, Label, fold, name_key
from reportgen.base.periods import Period, calendar_year
from reportgen.read.glossary import BLANK, EXCLUDE, IGNORE, ONLY, Glossary, label_key
from reportgen.read.meaning.doubts import unknown_label
from reportgen.read.registers.files import (
    MOTHER_BORN,
    OUTCOME,
    REGISTERED,
    Chunk,
    RegisterFile,
    is_stillbirth,
)
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import DAY_FIRST, readings
from reportgen.read.words.labels import ANY, meaning

POSSIBLE_AGES = Age(10, 65)
TIMELINESS = ("Current", "Late", "Delayed")
Report = Callable[[str, Mask], None]


class Codebook:
    """One code for each label of a dimension, through all the files. 0 is unknown."""

    def __init__(self, first: tuple[Label, ...] = ()) -> None:
        self.labels: list[Label] = []
        self._codes: dict[Label, int] = {}
        for label in (UNKNOWN, *first):
            self.code(label)

    def code(self, label: Label) -> int:
        key = name_key(label) if isinstance(label, str) else label
        if key not in self._codes:
            self._codes[key] = len(self.labels)
            self.labels.append(label)
        return self._codes[key]


class RowReader:
    def __init__(
        self,
        file: RegisterFile,
        books: dict[str, Codebook],
        orders: dict[str, str],
        glossary: Glossary,
    ) -> None:
        self.file, self.books, self.orders = file, books, orders
        self.glossary = glossary.within(file.place)
        self.findings: list[Finding] = []
        self.told_by: set[LabelRow] = set()
        initials = {fold(text) for text in file.sampled(SEX)} if SEX in file.roles else set()
        self._m_is_female = "h" in initials and "f" not in initials
        self._complained: set[tuple[str, str]] = set()

    def _texts(self, chunk: Chunk, role: str) -> tuple[Ints, list[str]]:
        codes, texts = chunk.columns[role]
        heading = self.file.heading(role)
        said = [self.glossary.label(text, heading, role) or text for text in texts]
        return codes, [
            "" if fold(t) in vocab.MARKS and not (len(t) == 1 and t.isalpha()) else t for t in said
        ]

    def selected(self, chunk: Chunk) -> Mask:
        """The rows that `only` and `exclude` leave."""
        kept = np.ones(len(chunk.rows), bool)
        for role, (codes, texts) in chunk.columns.items() if self.glossary.rows else ():
            for means in ((ONLY,), (EXCLUDE, IGNORE)):
                rows = self.glossary.selecting(means, self.file.heading(role), role)
                rows = [row for row in rows if row.column or ONLY not in means]
                keys = {label_key(row.label) for row in rows}
                if keys:
                    given = self._texts(chunk, role)[1]
                    names = [
                        {label_key(a or BLANK), label_key(b)}
                        for a, b in zip(texts, given, strict=True)
                    ]
                    self.told_by |= {
                        r for r in rows if any(label_key(r.label) in own for own in names)
                    }
                    kept &= np.array([bool(own & keys) == (ONLY in means) for own in names])[codes]
        return kept

    def dates(self, chunk: Chunk, role: str) -> tuple[Ints, Ints]:
        """Each row's date as yyyymmdd and as a day number; 0 where it cannot be read."""
        codes, texts = chunk.columns[role]
        days = [readings(text)[self.orders[role] != DAY_FIRST] for text in texts]
        packed = np.array([d.year * 10000 + d.month * 100 + d.day if d else 0 for d in days])
        return packed[codes], np.array([date.toordinal(d) if d else 0 for d in days])[codes]

    def numbered(self, name: str, numbers: Ints, label: Callable[[int], Label]) -> Ints:
        """Codes for small whole numbers, of which 0 is unknown."""
        book = self.books.setdefault(name, Codebook())
        table = np.zeros(numbers.max(initial=0) + 1, np.int64)
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            table[number] = book.code(label(number)) if number else 0
        return table[numbers]

    def years(self, chunk: Chunk, born: Ints | None) -> Ints:
        if born is not None:
            return self.numbered(YEAR, born // 10000, calendar_year)
        codes, texts = self._texts(chunk, YEAR)
        book = self.books.setdefault(YEAR, Codebook())
        labels = [meaning(text, YEAR).label for text in texts]
        return np.array([book.code(y) if isinstance(y, Period) else 0 for y in labels], np.int64)[
            codes
        ]

    def ages(self, chunk: Chunk, born: Ints | None, report: Report) -> Ints:
        found = np.zeros(len(chunk.rows), np.int64)
        impossible = np.zeros(len(chunk.rows), bool)
        if AGE in chunk.columns:
            codes, texts = self._texts(chunk, AGE)
            ages = [_possible_age(text) for text in texts]
            book = self.books.setdefault(AGE, Codebook())
            found = np.array([book.code(age or UNKNOWN) for age in ages], np.int64)[codes]
            impossible = np.array([age is None for age in ages])[codes]
        if MOTHER_BORN in chunk.columns and born is not None:
            mother, _ = self.dates(chunk, MOTHER_BORN)
            years = (born - mother) // 10000
            years[years < 0] += 100  # a two-digit year, read in the wrong century
            possible = (mother > 0) & (years >= POSSIBLE_AGES.start) & (years < POSSIBLE_AGES.end)
            worked_out = self.numbered(AGE, years * possible, lambda age: Age(age, age + 1))
            codes, texts = self._texts(chunk, MOTHER_BORN)
            impossible |= ~possible & np.array([bool(text) for text in texts])[codes]
            found = np.where(found > 0, found, worked_out)
        report("impossible-age", impossible & (found == 0))
        return found

    def categories(self, chunk: Chunk, role: str, used: Mask) -> Ints:
        codes, texts = self._texts(chunk, role)
        book = self.books.setdefault(role, Codebook())
        table = np.zeros(len(texts), np.int64)
        for i in np.flatnonzero(np.bincount(codes[used])).tolist():
            found = meaning(texts[i], role)
            if not texts[i] or found == (ANY, UNKNOWN) or (role == SEX and fold(texts[i]) == "i"):
                continue
            if role == SEX and self._m_is_female and fold(texts[i]) == "m":
                table[i] = book.code(FEMALE)
            elif role not in (SEX, STATUS):
                table[i] = book.code(texts[i])
            elif found.dimension == role:
                table[i] = book.code(found.label)
            else:
                self._complain(chunk, role, i, used)
        if len(book.labels) > limits.CATEGORIES:
            column = self.file.heading(role)
            raise refusal("many-categories", self.file.place, column=column, most=limits.CATEGORIES)
        return table[codes]

    def stillborn(self, chunk: Chunk, used: Mask) -> Mask:
        if OUTCOME not in chunk.columns:
            return np.zeros(len(chunk.rows), bool)
        codes, texts = self._texts(chunk, OUTCOME)
        heading, keys = self.file.heading(OUTCOME), [vocab.words(text) for text in texts]
        still = [
            is_stillbirth(key)
            or key in vocab.WORDS["stillbirth"]
            or (is_stillbirth(heading) and key in vocab.WORDS["yes"])
            for key in keys
        ]
        # A column such as "Type of birth" names stillbirths among other things.
        strict = vocab.heading(self.glossary.column(heading) or heading) == OUTCOME
        for i in np.flatnonzero(np.bincount(codes[used])).tolist() if strict else ():
            known = still[i] or keys[i] in ("", *vocab.WORDS["live"])
            if not known and meaning(texts[i]) != (ANY, UNKNOWN):
                self._complain(chunk, OUTCOME, i, used)
        return np.array(still)[codes]

    def _complain(self, chunk: Chunk, role: str, code: int, used: Mask) -> None:
        codes, texts = chunk.columns[role]
        if (role, texts[code]) not in self._complained and len(
            self._complained
        ) < limits.ERRORS_SHOWN:
            self._complained.add((role, texts[code]))
            row = int(chunk.rows[np.argmax((codes == code) & used)])
            place = self.file.place.at(row, int(self.file.sample.columns[self.file.roles[role]]))
            heading = self.file.heading(role)
            self.findings.append(unknown_label(texts[code], role, heading, place, [UNKNOWN]))

    def registration(
        self, chunk: Chunk, born: Ints, born_day: Ints, late_after: int, report: Report
    ) -> tuple[Ints, Ints]:
        """Each row's timeliness, and its date of registration as yyyymmdd."""
        registered, day = self.dates(chunk, REGISTERED)
        delay = day - born_day
        known = (day > 0) & (delay >= 0)
        codes, texts = self._texts(chunk, REGISTERED)
        report("impossible-registration", ~known & np.array([bool(text) for text in texts])[codes])
        self.books.setdefault("timeliness", Codebook(TIMELINESS))
        timeliness = np.where(registered > born + 10000, 3, np.where(delay > late_after, 2, 1))
        return timeliness * known, registered * known


def _possible_age(text: str) -> Label | None:
    number = re.fullmatch(r"[0-9]{1,3}([.,][0-9]+)?([eE]\+?0?[0-2])?", text)
    whole = str(int(float(text.replace(",", ".")))) if number else text
    found = meaning(whole, AGE)
    if not text or found == (ANY, UNKNOWN):
        return UNKNOWN
    age = found.label
    possible = (
        isinstance(age, Age) and age.overlap(POSSIBLE_AGES) and (age.end < 70 or age.end == OPEN)
    )
    return age if possible else None
