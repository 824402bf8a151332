"""Step 5: the labels that each column's heading gives its figures."""

from dataclasses import dataclass, field

from reportgen.base.findings import Findings
from reportgen.base.labels import AGE, CORE, FEMALE, REGION, SEX, TOTAL, YEAR, Label, listed
from reportgen.read import vocabulary as vocab
from reportgen.read.blocks import Block
from reportgen.read.captions import Context, dated
from reportgen.read.columns import Column, Layout
from reportgen.read.glossary import IGNORE, Glossary, labels_row
from reportgen.read.labelling import LEFT_OUT, main_dimension, read_labels, unknown_label
from reportgen.read.meanings import (
    ANY,
    FREE,
    NOT_OURS,
    VALUE,
    dimension_name,
    is_split_label,
    phrase,
)
from reportgen.read.year_labels import moment_in

_NUMBERED = ("birth_order", "father_age")  # their labels look like the mother's ages


@dataclass
class Heading:
    column: Column
    labels: dict[str, Label] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    women: bool = False


def shared_headings(layout: Layout) -> list[str]:
    """Takes out the headings that stand over all the columns of figures, or name their dimension."""
    shared, figures = [], layout.figures
    depth = len(figures[0].headings) if figures else 0
    for column in figures:
        if depth > 1 and is_split_label(*column.headings[-2:]):
            column.headings[-2:] = ["", " ".join(column.headings[-2:])]
    for level in range(depth):
        for text in dict.fromkeys(column.headings[level] for column in figures):
            under = [column for column in figures if column.headings[level] == text]
            upper = all(any(column.headings[level + 1 :]) for column in under)
            found = phrase(text)
            names_dimension = vocab.heading(text) and not set(found.labels) - {VALUE}
            alone = all(
                c.headings[level] in (text, "") or not any(c.headings[level + 1 :]) for c in figures
            )
            if (
                text
                and upper
                and alone
                and (found.rest or names_dimension)
                and found.labels.get(VALUE) != NOT_OURS
            ):
                shared.append(text)
                for column in under:
                    column.headings[level] = ""
    return shared


class Across:
    def __init__(
        self, block: Block, layout: Layout, context: Context, glossary: Glossary, findings: Findings
    ) -> None:
        self.block, self.layout, self.context = block, layout, context
        self.glossary, self.findings = glossary, findings
        self.headings = [Heading(column) for column in layout.figures]

    def read(self, shared: list[str], down: list[str]) -> list[Heading]:
        """`down` are the dimensions that the rows give."""
        corners = [text for column in self.layout.labels for text in column.headings if text]
        named = [name for text in shared if (name := vocab.heading(text) or dimension_name(text))]
        named += [
            name
            for text in corners
            for name in map(vocab.heading, text.replace("\\", "/").split("/")[1:])
            if name
        ]
        expected = next((name for name in named if name not in down), None)
        for level in reversed(range(len(self.block.header))):
            self._read_level(level, expected, down)
        for heading in self.headings:
            if YEAR in heading.labels:
                moment = moment_in(heading.column.heading)
                heading.labels[YEAR] = dated(heading.labels[YEAR], moment)
        self._women()
        self._beside_births()
        self._live_births_only()
        return self.headings

    def _read_level(self, level: int, expected: str | None, down: list[str]) -> None:
        present = [
            h for h in self.headings if h.column.headings[level] and h.labels.get(VALUE) != NOT_OURS
        ]
        texts = list(dict.fromkeys(h.column.headings[level] for h in present))
        if expected is None and sum(text.isdecimal() and len(text) < 3 for text in texts) > 1:
            by_order = self.context.breakdown() == "birth_order" and "1" in texts
            expected = "birth_order" if by_order else AGE
        main = main_dimension(texts, None)
        if expected and (main is None or expected in _NUMBERED and main == AGE):
            main = (
                expected
                if expected not in CORE or main_dimension(texts, expected) == expected
                else None
            )
        meanings = read_labels(texts, main, "", self.glossary, self.findings, self.block.place)
        known = dict(zip(texts, meanings, strict=True))
        strangers, general = [], []
        for heading in present:
            text = heading.column.headings[level]
            found, words = known[text], phrase(self.glossary.label(text) or text)
            heading.women |= words.women
            if found == LEFT_OUT or words.labels.get(VALUE) == NOT_OURS:
                heading.labels[VALUE] = NOT_OURS
                continue
            if main in _NUMBERED and found.dimension == AGE:
                labels: dict[str, Label] = {str(main): text}
            elif found.dimension != FREE:
                labels = {found.dimension: found.label}
            elif words.rest and not (VALUE in words.labels and len(texts) == 1):
                strangers.append(heading)
                continue
            else:
                labels = dict(words.labels)
            if ANY in labels:
                general.append((heading, labels.pop(ANY)))
            heading.labels |= labels
            heading.texts |= dict.fromkeys(labels, text)
        self._strangers(strangers, level, main, bool(general), down)
        for heading, label in general:
            self._general(heading, label, level)

    def _general(self, heading: Heading, label: Label, level: int) -> None:
        """ "Total" and "Not stated" belong to the dimension of the headings beside them."""
        at = self.headings.index(heading)
        for other in (*reversed(self.headings[:at]), *self.headings[at + 1 :]):
            beside = [
                d
                for d, text in other.texts.items()
                if d != VALUE and text == other.column.headings[level]
            ]
            if free := [d for d in beside if d not in heading.labels]:
                name = next((d for d in free if d != YEAR), YEAR)
                heading.labels[name], heading.texts[name] = label, heading.column.headings[level]
                return
        if label != TOTAL:
            heading.labels[VALUE] = NOT_OURS

    def _strangers(
        self, strangers: list[Heading], level: int, main: str | None, total: bool, down: list[str]
    ) -> None:
        """Headings that are not known: categories of a breakdown, other figures, or mistakes."""
        texts = [heading.column.headings[level] for heading in strangers]
        if not strangers:
            return
        valued = [h for h in self.headings if h.texts.get(VALUE) == h.column.headings[level] != ""]
        valued += [
            h
            for h in self.headings
            if h.column.headings[level]
            and vocab.words(h.column.headings[level])
            in ("value", "obs value", "count", "number", "valor", "valeur")
        ]
        name = self.glossary.column_of(texts[0]) or main or self.context.breakdown()
        place = self.block.grid.at(self.block.header[level], strangers[0].column.index)
        if len(self.headings) == 1:
            what = f'The column "{texts[0]}" was taken for {self.context.value}, going by the title or the name.'
            self.findings.warn(
                "guess", what, place, f"If it is not, {labels_row(texts[0], '', IGNORE)}"
            )
            return
        if valued and main is None:
            for heading in strangers:
                heading.labels[VALUE] = NOT_OURS
        elif name in CORE:
            for heading, text in zip(strangers, texts, strict=True):
                place = self.block.grid.at(self.block.header[level], heading.column.index)
                unknown_label(text, name, "", place, self.findings)
        elif name in down or (name is None and not total):
            remedy = (
                f"If they are regions, {labels_row(REGION, texts[0], texts[0])} "
                f"To leave a column out, add: {texts[0]},,{IGNORE}"
            )
            what = f"It is not clear what these headings are: {listed(dict.fromkeys(texts))}."
            self.findings.error("unknown label", what, place, remedy)
        else:
            if name is None:
                what = f"{listed(dict.fromkeys(texts))} were taken for regions."
                self.findings.note(
                    "guess", what, place, "If they are not, write their kind above them."
                )
            for heading, text in zip(strangers, texts, strict=True):
                name = name or REGION
                heading.labels[name], heading.texts[name] = (
                    self.glossary.label(text, name) or text,
                    text,
                )

    def _beside_births(self) -> None:
        """In an untitled table with births, girls and boys are its parts; "Females" are the women."""
        named = {heading.labels.get(VALUE) for heading in self.headings}
        unnamed = [h for h in self.headings if VALUE not in h.labels and SEX in h.labels]
        if self.context.value is None and "births" in named:
            for heading in unnamed:
                if vocab.says(heading.column.heading, "children"):
                    heading.labels[VALUE] = "births"
                elif (
                    len(unnamed) == 1
                    and heading.labels[SEX] == FEMALE
                    and "population" not in named
                ):
                    heading.labels[VALUE] = "population"
                    what = f'The column "{heading.column.heading}" was taken for the female population.'
                    self.findings.note(
                        "guess", what, self.block.place, 'If it is of births, head it "Girls".'
                    )

    def _live_births_only(self) -> None:
        """Beside live births and stillbirths, a total holds both."""
        texts = [heading.column.heading for heading in self.headings]
        live = [vocab.says(text, "live") or "vivos" in vocab.words(text) for text in texts]
        if any(live) and any(vocab.says(text.replace("'s", ""), "stillbirth") for text in texts):
            for heading, ours in zip(self.headings, live, strict=True):
                if not ours and heading.labels.get(VALUE, "births") == "births":
                    heading.labels[VALUE] = NOT_OURS

    def _women(self) -> None:
        """ "Women" is a population, except beside "Men" in a table of births or deaths."""
        sexes = {
            heading.labels.get(SEX) for heading in self.headings if VALUE not in heading.labels
        }
        beside = any(
            h.labels.get(VALUE) not in (None, NOT_OURS) and not h.women for h in self.headings
        )
        for heading in self.headings:
            if heading.women and VALUE not in heading.labels and heading.labels.get(SEX) == FEMALE:
                english = "women" in vocab.words(heading.column.heading) and "male" not in sexes
                if (
                    beside
                    or self.context.value is None
                    or (english and self.context.value == "births")
                ):
                    for other in self.headings:
                        if other is heading or (
                            VALUE not in other.labels and not beside and SEX in other.labels
                        ):
                            other.labels[VALUE] = "population"
