"""Recognises a birth register, decides what each column is, and reads it in chunks."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base.arrays import Ints
from reportgen.base.findings import refusal
from reportgen.base.labels import AGE, REGION, SEX, STATUS, YEAR, fold, tidy
from reportgen.base.places import Place
from reportgen.read.files.cells import Kind, as_text
from reportgen.read.files.delimited import TextFile
from reportgen.read.files.grid import Grid
from reportgen.read.glossary import EXCLUDE, IGNORE, ONLY, Glossary
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import dimension_name, phrase

BORN, REGISTERED, MOTHER_BORN = "date_of_birth", "date_of_registration", "mother_date_of_birth"
ID, OUTCOME = "id", "outcome"
SELECTOR = "selector "  # opens the role of a column that is read only to choose rows by
DATES = (BORN, REGISTERED, MOTHER_BORN)
FIELDS = (*DATES, YEAR, AGE, SEX, STATUS, ID, OUTCOME)
SAMPLE_ROWS = 1000
FEW_CATEGORIES = 30  # a column with an unknown heading and more than this is free text
_CHUNK = 150_000
_ID_BYTES = "S64"  # as bytes, a million ids are not a million objects
_KNOWN = (REGION, "urban_rural", "birth_order", "place_of_birth", "education", "country_of_birth")
_RENAMED = {"birth_year": YEAR, "place": REGION}


@dataclass
class Chunk:
    rows: Ints
    columns: dict[str, tuple[Ints, list[str]]]  # each row's code, and the texts
    ids: NDArray[np.uint64] | None = None  # only their hashes, which identify nobody


@dataclass(frozen=True, eq=False)
class RegisterFile:
    sample: Grid
    header: int
    roles: dict[str, int]  # the grid's column for each field and breakdown
    guessed: set[str]  # breakdowns that only their few categories mark as such
    left_out: list[int]  # the grid's other columns
    file: TextFile | None = None  # if the sample is only the start

    @property
    def place(self) -> Place:
        return self.sample.place

    def heading(self, role: str) -> str:
        return self.sample.text(self.header, self.roles[role])

    def column(self, index: int) -> Place:
        return self.sample.at(self.header, index)

    def sampled(self, role: str) -> list[str]:
        codes = np.unique(self.sample.codes[self.header + 1 :, self.roles[role]])
        return [as_text(self.sample.values[code]) for code in codes.tolist()]

    def chunks(self, roles: list[str]) -> Iterator[Chunk]:
        if self.file:
            yield from self._stream(self.file, roles)
            return
        chunk = Chunk(self.sample.rows[self.header + 1 :], {})
        for role in roles:
            codes, distinct = pd.factorize(self.sample.codes[self.header + 1 :, self.roles[role]])
            texts = [as_text(self.sample.values[code]) for code in distinct.tolist()]
            if role == ID:
                chunk.ids = _hashed([text.encode() for text in texts])[codes]
            else:
                chunk.columns[role] = codes, texts
        yield chunk

    def _stream(self, file: TextFile, roles: list[str]) -> Iterator[Chunk]:
        at = {role: int(self.sample.columns[self.roles[role]]) - 1 for role in roles}
        row = int(self.sample.rows[self.header])
        try:
            options = {
                "skiprows": row,
                "usecols": sorted(at.values()),
                "chunksize": _CHUNK,
                "low_memory": False,
                "dtype": {
                    column: _ID_BYTES if role == ID else object for role, column in at.items()
                },
            }
            with (
                file.read_csv(int(self.sample.columns[-1]), **options) as reader,
                ThreadPoolExecutor(1) as ahead,
            ):
                coming = ahead.submit(next, reader, None)
                while (frame := coming.result()) is not None:
                    coming = ahead.submit(next, reader, None)  # parsed while this chunk is counted
                    chunk = Chunk(np.arange(row + 1, row + 1 + len(frame)), {})
                    row += len(frame)
                    for role, column in at.items():
                        if role == ID:
                            chunk.ids = _hashed(frame[column].to_numpy())
                        else:
                            codes, distinct = pd.factorize(frame[column].to_numpy())
                            chunk.columns[role] = codes, [tidy(text) for text in distinct]
                    yield chunk
        except (ValueError, UnicodeError):
            raise refusal("register-cut-short", self.place, row=row) from None


def _hashed(ids: object) -> NDArray[np.uint64]:
    """A blank id gives 0."""
    words = np.ascontiguousarray(ids, _ID_BYTES).view(np.uint64).reshape(-1, 8)
    hashes = np.zeros(len(words), np.uint64)
    for word in words.T[::-1]:
        hashes = (hashes ^ hashes >> np.uint64(31) ^ word) * np.uint64(0x9E3779B97F4A7C15)
        hashes = (hashes ^ hashes >> np.uint64(29)) * np.uint64(0xBF58476D1CE4E5B9)
    return hashes


def recognise(grid: Grid, glossary: Glossary) -> RegisterFile | None:
    """The grid as a register, if it has one row for each birth."""
    if not len(grid.rows):
        return None
    widths = np.count_nonzero(grid.codes[:30], axis=1)
    header = int(np.argmax(widths >= 0.8 * widths.max()))
    headings = {c: text for c, text in enumerate(grid.texts(header)) if text}
    named = {c: _named(text, glossary) for c, text in headings.items()}
    roles = set(named.values())
    if header + 1 == len(grid.rows) or not {BORN, YEAR} & roles:
        return None
    unknown = [c for c, role in named.items() if role is None]
    counted = (
        any(not phrase(headings[c]).rest and not is_stillbirth(headings[c]) for c in unknown)
        or "figures" in roles
    )
    if counted and not {ID, BORN} <= roles:
        return None
    if not (BORN in roles and len(roles) > 1 and not unknown) and not _row_a_birth(
        grid, header, named
    ):
        return None
    found = RegisterFile(grid, header, {}, set(), [])
    for column, role in sorted(named.items(), key=lambda p: dimension_name(headings[p[0]]) != p[1]):
        _assign(found, column, role, headings[column])
    if BORN in found.roles and YEAR in found.roles:
        found.left_out.append(found.roles.pop(YEAR))
    for column in found.left_out:  # a column that is no breakdown may still choose the rows
        if any(row.column for row in glossary.selecting((ONLY, EXCLUDE, IGNORE), headings[column])):
            found.roles[f"{SELECTOR}{column}"] = column
    return found


def _named(heading: str, glossary: Glossary) -> str | None:
    means = glossary.column(heading)
    text = means or heading
    if fold(text) == IGNORE:
        return IGNORE
    name = vocab.heading(text)
    if vocab.values_named(text) and not phrase(text).rest and not is_stillbirth(text):
        return "figures"
    if means and not vocab.is_only_a_heading(means):
        return dimension_name(means)
    if name == YEAR and vocab.words(text) == "date":
        return None if not means else BORN
    if name in (AGE, SEX, BORN) and vocab.says(text, "father"):
        return IGNORE
    if name == BORN and vocab.says(text, "mother"):
        return MOTHER_BORN
    if name == ID and vocab.says(text, "people") and "child" not in vocab.words(text):
        return IGNORE  # twins share their mother's
    return _RENAMED.get(name or "", name)


def _row_a_birth(grid: Grid, header: int, named: dict[int, str | None]) -> bool:
    """Without a column of counts it is a register; with other numbers, only if labels repeat."""
    roles = set(named.values())
    body, kinds = grid.codes[header + 1 :][:SAMPLE_ROWS], grid.kinds[header + 1 :][:SAMPLE_ROWS]
    numeric = [
        c
        for c in range(len(grid.columns))
        if named.get(c) not in (*FIELDS, IGNORE) and (kinds[:, c] == Kind.NUMBER).mean() > 0.5
    ]
    if (
        not {AGE, SEX, MOTHER_BORN, BORN} & roles
        or not (kinds == Kind.NUMBER).any()
        and BORN not in roles
    ):
        return False
    if ID in roles or BORN in roles and len({AGE, SEX, MOTHER_BORN} & roles) > 0:
        return BORN in roles or not numeric or "personal" in roles
    labels = np.delete(body, [c for c in numeric if named.get(c) is None], axis=1)
    return (
        len(np.unique(labels, axis=0)) < 0.9 * len(labels)
        and len(numeric) < 4
        and all(named.get(c) or c < max(named) or len(named) > 4 for c in numeric)
        and vocab.values_named(grid.place.file + " " + grid.place.sheet) in ((), ("births",))
    )


def _assign(found: RegisterFile, column: int, role: str | None, heading: str) -> None:
    own = dimension_name(heading)
    given = role not in (None, "figures", *vocab.HEADINGS, *FIELDS)
    texts = [
        as_text(found.sample.values[c])
        for c in np.unique(found.sample.codes[found.header :, column])
    ]
    if role in (None, "figures") and len(texts) < FEW_CATEGORIES and any(map(is_stillbirth, texts)):
        found.roles.setdefault(OUTCOME, column)
        return
    if role in FIELDS or role in _KNOWN or given:
        name = role if role not in found.roles else own if role in _KNOWN else None
    elif role in (None, "country") and _is_categorical(found, column, heading):
        name = own
        if not vocab.says(heading, "breakdowns"):
            found.guessed.add(name)
    else:
        name = None
    if name and name not in found.roles:
        found.roles[name] = column
    else:
        found.left_out.append(column)


def is_stillbirth(text: str) -> bool:
    return (
        vocab.mentions(text, tuple(p for p in vocab.WORDS["stillbirth"] if len(p) > 5)) is not None
    )


def _is_categorical(found: RegisterFile, column: int, heading: str) -> bool:
    codes = found.sample.codes[found.header + 1 :, column]
    distinct = np.unique(codes[codes > 0])
    if "name" in fold(heading) or not len(distinct):
        return False
    if max(len(as_text(found.sample.values[code])) for code in distinct) > 60:
        return False
    if vocab.says(heading, "breakdowns"):
        return len(distinct) <= max(FEW_CATEGORIES, np.count_nonzero(codes) / 5)
    few = 1 < len(distinct) <= min(FEW_CATEGORIES, np.count_nonzero(codes) / 5)
    return few and not vocab.says(heading, "people")
