"""Takes a block through the steps, and joins each figure to its labels."""

import numpy as np

from reportgen.base.arrays import Ints
from reportgen.base.findings import Findings
from reportgen.base.labels import AGE, SEX, STATUS, TABLE_OF, TOTAL, UNKNOWN, YEAR, Label, in_words
from reportgen.read import vocabulary as vocab
from reportgen.read.across import Across, Heading, shared_headings
from reportgen.read.blocks import Block
from reportgen.read.captions import Context, dated, file_stem, read_context
from reportgen.read.columns import Layout, lay_out
from reportgen.read.down import Down, RowLabels, merged
from reportgen.read.glossary import Glossary, labels_row
from reportgen.read.grid import Kind
from reportgen.read.meanings import NOT_OURS, VALUE, phrase
from reportgen.read.numbers import read_numbers
from reportgen.read.tabulation import Coded, State, Tabulation, constant


def read_block(block: Block, glossary: Glossary, findings: Findings) -> list[Tabulation]:
    layout = lay_out(block, glossary)
    if not block.grid.codes[block.body][:, [c.index for c in layout.figures]].any():
        return []  # a part of the template that was left empty
    shared = shared_headings(layout)
    context = read_context(block, shared, glossary)
    if why := _not_ours(block, layout, context, shared):
        name = block.grid.place.sheet or block.grid.place.file
        remedy = (
            f"If it holds births or population, {labels_row(name, '', 'births')} (or population)."
        )
        if context.value is None:
            findings.warn("left out", f"This table was left out: {why}.", block.place, remedy)
        else:
            findings.note("left out", f"This table was left out: {why}.", block.place)
        return []
    _promote_codes(block, layout)
    _drop_results(block, layout)
    rows = Down(block, layout, context, glossary, findings).read()
    headings = Across(block, layout, context, glossary, findings).read(
        shared, list(rows.dimensions)
    )
    for remark in rows.remarks:
        context.value = context.value or next(iter(vocab.values_named(remark)), None)
        context.scale = max(context.scale, vocab.scale(remark))
        if vocab.is_not_a_count(remark):
            context.value = NOT_OURS
    tabulations = _Joiner(block, rows, headings, context, glossary, findings).tabulations()
    unused = [h.column for h in headings if h.labels.get(VALUE) == NOT_OURS]
    if context.value is None and VALUE not in rows.dimensions:
        for column in (h.column for h in headings if VALUE not in h.labels):
            what = f'The column "{column.heading}" was left out: nothing says what it counts.'
            findings.warn(
                "left out", what, block.place, 'Add "births" or "population" to its heading.'
            )
    for tabulation in tabulations:
        names = [
            c.heading
            for c in layout.left_out + unused
            if block.grid.codes[block.body, c.index].any()
        ]
        tabulation.left_out += rows.left_out + [
            f'column "{name}"' for name in dict.fromkeys(names) if name
        ]
    return tabulations


def _not_ours(block: Block, layout: Layout, context: Context, shared: list[str]) -> str | None:
    held = [column.holds for column in layout.labels] + [vocab.heading(text) for text in shared]
    mothers = any(vocab.says(column.heading, "mother") for column in layout.labels)
    if ("father_age" in held and AGE not in held) or (context.fathers and not mothers):
        context.value = NOT_OURS
        return "it is by the father's age"
    texts = [text for column in layout.figures for text in column.headings if text]
    for column in layout.labels:
        texts += [block.grid.text(row, column.index) for row in block.body[:60] if not column.holds]
    phrases = [phrase(text) for text in dict.fromkeys(texts)]
    named = {p.labels.get(VALUE) for p in phrases if not p.rest or len(layout.figures) == 1}
    if named - {None, NOT_OURS} or context.value not in (None, NOT_OURS):
        return None
    if (
        context.value == NOT_OURS
        or NOT_OURS in {p.labels.get(VALUE) for p in phrases}
        and len(layout.figures) == 1
    ):
        context.value = NOT_OURS
        return "it holds rates, percentages or other events"
    return (
        None
        if any(p.women and not p.rest for p in phrases)
        else "nothing says what its figures count"
    )


def _drop_results(block: Block, layout: Layout) -> None:
    """Lines such as "Sum of ASFRs" under a table are the office's results, not counts."""
    grid = block.grid
    while len(block.body) > 1:
        texts = [
            grid.text(block.body[-1], c)
            for c in block.columns
            if grid.kinds[block.body[-1], c] == Kind.TEXT
        ]
        if not texts or not vocab.says(texts[0], "results"):
            return
        if texts[0] in (
            grid.text(row, c.index) for c in layout.labels for row in block.body[-201:-1]
        ):
            return
        block.body.pop()


def _promote_codes(block: Block, layout: Layout) -> None:
    """In a long table, numbers under an unknown heading are labels if the rows need them."""
    unknown = [
        c
        for c in layout.figures
        if phrase(c.heading).rest and VALUE not in phrase(c.heading).labels
    ]
    named = [c for c in layout.figures if c not in unknown]
    if (
        len(named) != 1
        or not unknown
        or set(phrase(named[0].heading).labels) - {VALUE}
        or vocab.words(named[0].heading) in vocab.LABELS["any"]
    ):
        return
    for column in unknown:
        labels = block.grid.codes[block.body][:, [c.index for c in layout.labels]]
        if column.index < named[0].index and len(np.unique(labels, axis=0)) < len(labels):
            layout.figures.remove(column)
            layout.labels.append(column)


class _Joiner:
    def __init__(
        self,
        block: Block,
        rows: RowLabels,
        headings: list[Heading],
        context: Context,
        glossary: Glossary,
        findings: Findings,
    ) -> None:
        self.block, self.rows, self.headings, self.context = block, rows, headings, context
        self.glossary, self.findings = glossary, findings

    def tabulations(self) -> list[Tabulation]:
        by_row = self.rows.dimensions.get(VALUE) or constant(TOTAL, len(self.block.body))
        found = []
        for of_rows in dict.fromkeys(by_row.labels):
            groups: dict[Label | None, list[Heading]] = {}
            for heading in self.headings:
                own = heading.labels.get(VALUE)
                value = own or (self.context.value if of_rows == TOTAL else of_rows)
                groups.setdefault(NOT_OURS if of_rows == NOT_OURS else value, []).append(heading)
            rows = np.flatnonzero(self.rows.used & by_row.where(of_rows))
            for value, headings in groups.items():
                if value in TABLE_OF and len(rows) and self._wanted(str(value)):
                    found.append(self._tabulation(str(value), rows, headings))
        return [tabulation for tabulation in found if len(tabulation.numbers)]

    def _wanted(self, value: str) -> bool:
        """Rates beside counts are the office's own results, not figures to compare with."""
        if TABLE_OF[value] != "comparisons":
            return True
        titled = any("comparison" in vocab.words(text) for text in self.context.texts)
        return titled or "name" in self.rows.dimensions

    def _tabulation(self, value: str, rows: Ints, headings: list[Heading]) -> Tabulation:
        block, grid = self.block, self.block.grid
        down = np.repeat(rows, len(headings))
        across = np.tile(np.arange(len(headings)), len(rows))
        at = np.array(block.body)[down], np.array([h.column.index for h in headings])[across]
        dimensions = {n: c.take(down) for n, c in self.rows.dimensions.items() if n != VALUE}
        for name in dict.fromkeys(n for heading in headings for n in heading.labels if n != VALUE):
            coded = Coded(across, [heading.labels.get(name, TOTAL) for heading in headings])
            if name in dimensions and set(dimensions[name].labels) == {TOTAL}:
                del dimensions[name]
            if name in dimensions and len(set(coded.labels)) > 1:
                what = f"Both the rows and the columns give the {in_words(name)}."
                self.findings.error("layout", what, block.place, "Keep one of them.")
            dimensions.setdefault(
                name, merged(name, coded, [h.texts.get(name, "") for h in headings])
            )
        self._add_context(value, dimensions, len(down))
        scales = np.array(
            [max(vocab.scale(h.column.heading), self._scale(value)) for h in headings]
        )
        numbers, states = read_numbers(
            grid,
            grid.codes[at].astype(np.int64),
            value,
            bool(scales.max() > 1),
            lambda index: grid.at(at[0][index], at[1][index]),
            self.glossary,
            self.findings,
        )
        if scales.max() > 1:
            numbers = np.round(numbers * scales[across], 6)
            what = f"The {in_words(value)} figures were multiplied by {scales.max():,}, as the table says."
            self.findings.note("guess", what, block.place, "If that is wrong, reword the title.")
        names = (" ".join(block.captions[-1:]), grid.place.sheet, file_stem(block))
        cells = grid.rows[at[0]], grid.columns[at[1]]
        found = Tabulation(value, block.place, dimensions, numbers, states, *cells, names=names)
        found.long = len(self.headings) == 1 and len(self.rows.dimensions) > 0
        _drop_unused(found, wide=len(headings) > 1, across={n for h in headings for n in h.labels})
        return found

    def _scale(self, value: str) -> int:
        """A title's "thousands" is not about rates, nor about a second kind of count beside them."""
        mixed = len({h.labels.get(VALUE) for h in self.headings} - {NOT_OURS}) > 1
        if value not in ("births", "population", "deaths") or self.context.scale == 1:
            return 1
        if mixed:
            what = "The title says thousands, but not of which columns."
            remedy = 'Move "(thousands)" from the title to the headings that it applies to.'
            self.findings.error("layout", what, self.block.place, remedy)
        return self.context.scale

    def _add_context(self, value: str, dimensions: dict[str, Coded], size: int) -> None:
        about_these = self.context.value == value or (
            self.context.value is None and value != "births"
        )
        for name, label in self.context.labels.items():
            if name not in dimensions and (name == YEAR or about_these or self._is_caption(name)):
                dimensions[name] = constant(label, size)
                what = f'The {in_words(name)} "{label}" was taken from the title or the name.'
                self.findings.note(
                    "title", what, self.block.place, "If that is wrong, add a column for it."
                )
        if YEAR in dimensions:
            codes, years = dimensions[YEAR]
            dimensions[YEAR] = Coded(codes, [dated(year, self.context.moment) for year in years])

    def _is_caption(self, name: str) -> bool:
        """Whether a caption or a sheet's name is just this label, as "Girls" is."""
        found = [phrase(text) for text in self.context.texts]
        return any(name in p.labels and not p.rest and not p.women for p in found)


def _drop_unused(found: Tabulation, wide: bool, across: set[str]) -> None:
    """Drops the parts of a form that were left wholly empty, and totals over the years."""
    blank = found.states == State.BLANK
    unused = np.full(len(blank), blank.all())
    for name, coded in found.dimensions.items():
        empty = np.bincount(coded.codes, ~blank, len(coded.labels)) == 0
        optional = [
            label == TOTAL
            or name in (YEAR, "name")
            or (wide and (label == UNKNOWN or name in (SEX, STATUS, *{AGE} & across)))
            for label in coded.labels
        ]
        unused |= (empty & optional)[coded.codes]
        if name == YEAR and (undated := coded.where(TOTAL, UNKNOWN)).any():
            found.left_out += ["figures for all years or for no stated year"] * bool(
                (undated & ~blank).any()
            )
            unused |= undated
    if unused.any():
        found.keep(~unused)
