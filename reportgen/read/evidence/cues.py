"""What names, capitals, indentation and codes say of which categories hold others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from reportgen.base.labels import name_key
from reportgen.read.evidence.sums import Sum
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_named, is_country


@dataclass(frozen=True)
class Cues:
    written: Sequence[Written]  # one for each row
    places: bool  # so that one of them may be the country
    country: str

    def says_total(self, row: int) -> bool:
        """As "North Total" does."""
        return row in self._totals

    @cached_property
    def _totals(self) -> set[int]:
        return {row for row, own in enumerate(self.written) if vocab.says(own.text, "sum")}

    def is_called_a_total(self, row: int) -> bool:
        """As "All clinics" is too, though "All Saints" is a place."""
        return row in self._totals or row in self._alls

    @cached_property
    def _alls(self) -> set[int]:
        kinds = ((row, vocab.after(own.text, "every")) for row, own in enumerate(self.written))
        return {row for row, kind in kinds if kind is not None and not vocab.says(kind, "other")}

    def is_the_country(self, row: int) -> bool:
        return row in self._countries

    @cached_property
    def _countries(self) -> list[int]:
        """Among several countries, none is the whole."""
        texts = [own.text for own in self.written] if self.places else []
        ours = [
            row for row, text in enumerate(texts) if self.country and is_country(text, self.country)
        ]
        named = [row for row, text in enumerate(texts) if country_named(text)]
        return ours or (named if len(named) <= max(1, len(texts) / 4) else [])

    def marks(self, row: int) -> bool:
        """Whether a name alone suggests the whole."""
        return self.is_called_a_total(row) or self.is_the_country(row)

    def indented(self, rows: Sequence[int]) -> dict[int, list[int]]:
        """The rows that have others under them."""
        row_of = {self.written[row].text: row for row in rows}
        found: dict[int, list[int]] = {}
        for row in rows:
            if (top := row_of.get(self.written[row].under, row)) != row:
                found.setdefault(top, []).append(row)
        return found

    def head(self, sets: Sequence[Sequence[int]]) -> bool:
        """Whether each of these lists has a heading of its own."""
        headings = [{self.written[row].under for row in own} for own in sets]
        return all(len(own) == 1 for own in headings) and len(set().union(*headings)) == len(sets)

    def bear_out(self, own: Sum) -> bool:
        """Whether the labels mark a row as the total of these others."""
        top, parts = self.written[own.top], [self.written[part] for part in own.parts]
        if self.is_called_a_total(own.top) or all(part.of_which for part in parts):
            return True
        if all(part.under == top.text for part in parts):
            return own.exact
        if top.text.isupper() and len(top.text) > 3 and not any(p.text.isupper() for p in parts):
            return True
        if _code(top) and all(_is_under(_code(top), _code(part)) for part in parts):
            return bool(_code(top).rstrip("0")) or len(parts) > 1
        everything = own.exact or len(parts) >= len(self.written) - 1
        return len(parts) > 1 and (
            _share_a_name(top, parts) or (everything and self.is_the_country(own.top))
        )


def _share_a_name(top: Written, parts: Sequence[Written]) -> bool:
    """As "England and Wales" does with its two parts, or "South" with "South A" and "South B"."""
    name, names = name_key(top.text), [name_key(part.text) for part in parts]
    if len(name) < 3 or name[-1].isdigit():
        return False
    return all(own in name for own in names) or all(name in own for own in names)


def _code(written: Written) -> str:
    match = re.match(r"\d+(?:\.\d+)*(?=\W|$)", written.text)
    return written.code or (match[0] if match else "")


def _is_under(code: str, other: str) -> bool:
    """ "0101" is under "01", and "1101" under "1100"."""
    stem = code.rstrip("0")
    if len(other) == len(code):
        return other.startswith(stem) and other.rstrip("0") != stem
    return other.startswith(code) or not stem
