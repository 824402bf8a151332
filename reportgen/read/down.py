"""Step 4: the labels that each row gives its figures, section rows included."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from reportgen.base import limits
from reportgen.base.arrays import Ints, Mask
from reportgen.base.findings import Findings
from reportgen.base.labels import AGE, CORE, REGION, STATUS, TOTAL, UNKNOWN, YEAR, Label
from reportgen.read import vocabulary as vocab
from reportgen.read.blocks import Block
from reportgen.read.captions import Context
from reportgen.read.columns import Column, Layout
from reportgen.read.glossary import IGNORE, Glossary, labels_row
from reportgen.read.grid import as_text
from reportgen.read.labelling import LEFT_OUT, main_dimension, read_labels, unknown_label
from reportgen.read.meanings import (
    ANY,
    FREE,
    NOT_OURS,
    VALUE,
    Meaning,
    dimension_name,
    is_footnote,
    phrase,
)
from reportgen.read.sections import Row, unfold
from reportgen.read.tabulation import Coded
from reportgen.read.variants import unwanted


@dataclass
class RowLabels:
    dimensions: dict[str, Coded]
    used: Mask
    remarks: list[str] = field(default_factory=list)  # columns that say one thing throughout
    left_out: list[str] = field(default_factory=list)


class Down:
    def __init__(
        self, block: Block, layout: Layout, context: Context, glossary: Glossary, findings: Findings
    ) -> None:
        self.block, self.layout, self.context = block, layout, context
        self.glossary, self.findings = glossary, findings
        self.cells = block.grid.codes[block.body]
        lone = np.count_nonzero(self.cells[:, block.columns], axis=1) == 1
        if layout.labels:  # a section's name may stand in any column
            first = layout.labels[0].index
            text = lone & (block.grid.kinds[block.body][:, block.columns].max(axis=1) == 1)
            names = self.cells[text][:, block.columns].max(axis=1, initial=0)
            self.cells[text] = 0
            self.cells[text, first] = names
        self.valued: Mask = (
            np.count_nonzero(self.cells[:, [c.index for c in layout.figures]], axis=1) > 0
        )
        self.found = RowLabels({}, np.ones(len(block.body), bool))

    def read(self) -> RowLabels:
        # A heading that is the dimension's own name has first claim on it.
        for column in sorted(
            self.layout.labels, key=lambda c: dimension_name(c.heading) != c.holds
        ):
            self._read_column(column)
        for column in self.layout.left_out:
            if YEAR in self.found.dimensions and vocab.words(column.heading) == "record type":
                self._prefer_estimates(column)
        return self.found

    def _prefer_estimates(self, column: Column) -> None:
        """A year with both a census and an estimate takes the estimate, which is for mid-year."""
        codes, distinct = pd.factorize(self.cells[:, column.index])
        texts = [vocab.words(as_text(self.block.grid.values[code])) for code in distinct]
        census, estimate = (
            np.array([t.startswith(word) for t in texts])[codes] for word in ("census", "estimate")
        )
        years = self.found.dimensions[YEAR].codes
        if (both := census & np.isin(years, years[estimate])).any():
            self.found.used &= ~both
            self.found.left_out.append("census rows of years that have an estimate")

    def _read_multiplier(self, column: Column, texts: list[str]) -> None:
        scales = {10 ** int(t) if t in ("0", "1", "2", "3", "6") else vocab.scale(t) for t in texts}
        if len(scales) > 1:
            what = f'The column "{column.heading}" gives the figures different units.'
            self.findings.error("layout", what, self.block.place, "Give them all in one unit.")
        self.context.scale = max(self.context.scale, *scales, 1)

    def _read_column(self, column: Column) -> None:
        codes, distinct = pd.factorize(self._filled_down(column))
        texts = [as_text(self.block.grid.values[code]) for code in distinct]
        if len(texts) > 2 * limits.CATEGORIES:
            what = f'The column "{column.heading}" has more than {limits.CATEGORIES:,} categories.'
            remedy = f"Group them, or {labels_row(column.heading, '', IGNORE)}"
            self.findings.error("limit", what, self.block.place, remedy)
            return
        beside_figures = [texts[code] for code in np.unique(codes[self.valued]) if texts[code]]
        named = self._named(column, beside_figures)
        if named == IGNORE:
            self.layout.left_out.append(column)
            return
        if named == "multiplier":
            self._read_multiplier(column, beside_figures)
            return
        others = (
            set() if named in CORE or column.given else unwanted(beside_figures, named == "unit")
        )
        if others:
            self.found.used &= ~np.array([text in others for text in texts])[codes]
            self.found.left_out += [f'rows of "{text}"' for text in sorted(others)]
            beside_figures = [text for text in beside_figures if text not in others]
        if others and len(beside_figures) < 2:
            self.found.remarks += beside_figures
            return
        main = named if column.given else main_dimension(beside_figures, named)
        if main is None and all(_names_a_value(text) for text in beside_figures):
            main = VALUE
        if (
            main in (None, "unit", "outcome")
            and len(beside_figures) == 1
            and len(self.layout.labels) > 1
        ):
            if main is None and phrase(beside_figures[0]).rest:
                what = (
                    f'Every row is for "{beside_figures[0][:60]}", which was taken for the whole.'
                )
                self.findings.note(
                    "guess", what, self.block.place, "If it is only a part, add the rest."
                )
            self.found.remarks += beside_figures
            self.layout.left_out.append(column)
            return
        meanings = read_labels(
            texts, main, column.heading, self.glossary, self.findings, self.block.place
        )
        name = main or self._free_name(column)
        meanings = [_refine(t, m, name) for t, m in zip(texts, meanings, strict=True)]
        self._blanks(column, codes, texts)
        self.found.used &= ~np.array([m == LEFT_OUT for m in meanings], bool)[codes]
        own = (name, ANY, IGNORE) if name in CORE else (name, ANY, IGNORE, FREE)
        if all(m.dimension in own for m in meanings) and (name in CORE or self.valued.all()):
            self._add(name, column, Coded(codes, [m.label for m in meanings]), texts)
        else:
            self._read_sections(column, name, codes, texts, meanings)

    def _named(self, column: Column, texts: list[str]) -> str | None:
        """The dimension that the heading names, given the other columns and the kind of table."""
        others = [other.holds for other in self.layout.labels if other is not column]
        headed = " ".join(c.heading for c in self.layout.figures)
        births = self.context.value == "births" or "births" in vocab.values_named(headed)
        if column.holds in ("birth_year", "date_of_birth"):
            return YEAR if births and YEAR not in others else IGNORE
        if column.holds == "registration_year" and not {YEAR, "birth_year"} & set(others):
            return YEAR
        if column.holds == "personal":
            return (
                vocab.heading(column.heading.lower().replace("name", ""))
                if len(texts) > 1
                else None
            )
        if column.holds is None and texts and all(text.isdecimal() for text in texts):
            if not column.heading and any(vocab.heading(t) == AGE for t in self.context.texts):
                return AGE if max(map(len, texts)) < 4 else None
        return column.holds

    def _free_name(self, column: Column) -> str:
        if column.heading and not vocab.values_named(column.heading):
            return dimension_name(column.heading)
        return self.context.breakdown() or REGION

    def _filled_down(self, column: Column) -> Ints:
        """A label written once reaches the rows below it."""
        codes = self.cells[:, column.index].astype(np.int64)
        written = np.flatnonzero(codes)
        inner = [other.index for other in self.layout.labels if other.index > column.index]
        if not inner or (codes[written][1:] == codes[written][:-1]).any():
            return codes
        filled: Ints = codes[np.maximum.accumulate(np.where(codes > 0, np.arange(len(codes)), 0))]
        return filled

    def _blanks(self, column: Column, codes: Ints, texts: list[str]) -> None:
        """A row with figures needs every label, unless it is the total of the label to its left."""
        if "" not in texts:
            return
        blank = codes == texts.index("")
        self.found.used &= ~blank | self.valued
        outer = [other.index for other in self.layout.labels if other.index < column.index]
        for row in np.flatnonzero(blank & self.valued)[: limits.ERRORS_SHOWN].tolist():
            left = [self.cells[row, index] for index in outer]
            opens = any(left) and (row == 0 or (self.cells[row - 1, outer] != left).any())
            total = any(
                phrase(as_text(self.block.grid.values[code])).labels.get(ANY) for code in left
            )
            if not (opens or total):
                place = self.block.grid.at(self.block.body[row], column.index)
                remedy = 'Write its label, or "Not stated" or "Total".'
                self.findings.error(
                    "no label", "A row of figures has no label here.", place, remedy
                )

    def _read_sections(
        self, column: Column, name: str, codes: Ints, texts: list[str], meanings: list[Meaning]
    ) -> None:
        labelled = np.count_nonzero(self.cells[:, [c.index for c in self.layout.labels]], axis=1)
        first = column is self.layout.labels[0]
        rows = [
            Row(texts[code], meanings[code], valued, first and alone)
            for code, valued, alone in zip(
                codes.tolist(), self.valued.tolist(), (labelled == 1).tolist(), strict=True
            )
        ]
        outer_name = self.context.breakdown() or REGION
        unfolded = unfold(rows, name, outer_name if outer_name != name else "group")
        self.found.used &= np.array(unfolded.used)
        strangers = {rows[i].text: i for i in reversed(unfolded.strangers) if self.found.used[i]}
        for text, i in sorted(strangers.items(), key=lambda pair: pair[1])[: limits.ERRORS_SHOWN]:
            place = self.block.grid.at(self.block.body[i], column.index)
            unknown_label(text, name, column.heading, place, self.findings)
        self.found.used[unfolded.strangers] = False
        for dimension, pairs in unfolded.labels.items():
            index: dict[tuple[Label, str], int] = {}
            inner = np.array([index.setdefault(pair, len(index)) for pair in pairs], np.int64)
            coded = Coded(inner, [label for label, _ in index])
            self._add(dimension, column, coded, [text for _, text in index])

    def _add(self, name: str, column: Column, coded: Coded, texts: list[str]) -> None:
        if name in self.found.dimensions and name in (*CORE, VALUE):
            earlier = self.found.dimensions[name]
            pairs = np.unique(np.stack([earlier.codes, coded.codes])[:, self.found.used], axis=1)
            if pairs.shape[1] == len(set(pairs[0].tolist())):  # it only repeats or groups the first
                self.layout.left_out.append(column)
            else:
                what = f"Two columns give the {name.replace('_', ' ')}."
                remedy = f"Remove one, or {labels_row(column.heading, '', IGNORE)}"
                self.findings.error("layout", what, self.block.place, remedy)
            return
        if name in self.found.dimensions:
            name = dimension_name(column.heading)
            name += "_2" * (name in (*self.found.dimensions, *CORE))
        self.found.dimensions[name] = merged(name, coded, texts)


def merged(dimension: str, coded: Coded, texts: list[str]) -> Coded:
    """Gives spellings of one label one code. Different words for it stay apart, to be added."""
    index: dict[tuple[Label, str], int] = {}
    again = [
        index.setdefault(
            (label, vocab.words(text) if dimension == STATUS or label == UNKNOWN else ""),
            len(index),
        )
        for label, text in zip(coded.labels, texts, strict=True)
    ]
    return Coded(np.array(again, np.int64)[coded.codes], [label for label, _ in index])


def _names_a_value(text: str) -> bool:
    found = phrase(text)
    return found.labels.get(VALUE) == NOT_OURS or (
        not found.rest and (VALUE in found.labels or found.women)
    )


def _refine(text: str, found: Meaning, dimension: str) -> Meaning:
    """Reads what is not a plain label: a blank, a kind of value, or a subtotal's name."""
    if not text:
        return Meaning(ANY, TOTAL)
    if dimension == VALUE or (found.dimension == FREE and dimension in CORE):
        words = phrase(text)
        if words.labels.get(VALUE) == NOT_OURS:
            return Meaning(VALUE, NOT_OURS)
        if not words.rest and len(words.labels) == 1:
            return Meaning(*next(iter(words.labels.items())))
        if not words.rest and not words.labels:
            return Meaning(ANY, TOTAL)
    if found.dimension == FREE and vocab.words(text).startswith(("total ", "all ")):
        return Meaning(ANY, TOTAL) if dimension in CORE and not is_footnote(text) else found
    return found
