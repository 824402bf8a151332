"""Step 3: what a block's captions, its sheet's name and its file's name say about it."""

import re
from dataclasses import dataclass, field, replace

from reportgen.base.labels import AGE, REGION, SEX, STATUS, TOTAL, YEAR, Label
from reportgen.base.periods import Period
from reportgen.read import vocabulary as vocab
from reportgen.read.blocks import Block
from reportgen.read.glossary import Glossary
from reportgen.read.meanings import NOT_OURS, VALUE, phrase
from reportgen.read.year_labels import moment_in, take_years

_OF_PEOPLE = re.compile(
    r"\b(persons|people|males|females) by (single year of )?(age|sex)|mid year estimates"
)
_NAMED_TABLES = {"standard": "standard_rate", "comparisons": "asfr"}


@dataclass
class Context:
    texts: list[str]  # the nearest to the figures first
    value: str | None = None
    labels: dict[str, Label] = field(default_factory=dict)
    scale: int = 1
    moment: float | None = None
    fathers: bool = False

    def breakdown(self) -> str | None:
        """The breakdown that a title such as "Births by district" names."""
        for text in self.texts:
            for name in ("birth_order", "place_of_birth", "education", REGION):
                if vocab.mentions(text, vocab.HEADINGS[name]):
                    return name
            for part in re.findall(r"\bby ([a-z ]+)", vocab.words(text)):
                for words in re.split(" and | in | of ", part):
                    if words.strip() and vocab.heading(words) not in (AGE, SEX, STATUS, YEAR):
                        if phrase(words).rest:
                            return "_".join(words.split())
        return None


def file_stem(block: Block) -> str:
    return re.sub(r"\.\w{3,4}$", "", block.grid.place.file)


def read_context(block: Block, shared_headings: list[str], glossary: Glossary) -> Context:
    """`shared_headings` are those over all the figures, and so are captions in effect."""
    names = [glossary.column(name) or name for name in (block.grid.place.sheet, file_stem(block))]
    names[1] = glossary.column(block.grid.place.file) or names[1]
    own = [*shared_headings, *reversed(block.captions)]
    title = [] if block.title is block.captions else block.title
    context = Context([text for text in (*own, *title, *names) if text])
    context.value = next(filter(None, map(_value, context.texts)), None)
    if context.value is None and any(_OF_PEOPLE.search(vocab.words(t)) for t in context.texts):
        context.value = "population"
    context.scale = max(map(vocab.scale, [*own, *title, names[0], ""]))
    context.moment = next((m for m in map(moment_in, context.texts) if m is not None), None)
    told = [
        text for text in context.texts if vocab.says(text, "father") or vocab.says(text, "mother")
    ]
    context.fathers = bool(told) and not vocab.says(told[0], "mother")
    # The first block's own caption, such as "Males", does not reach the blocks below it.
    for text in (*own, *(t for t in title if vocab.values_named(t)), *names):
        for dimension, label in _labels(text, context.value).items():
            context.labels.setdefault(dimension, label)
    if year := _year(context.texts):
        context.labels[YEAR] = year
    return context


def _value(text: str) -> str | None:
    if vocab.opens_a_note(text):
        return None
    named = vocab.values_named(text)
    counts = [name for name in named if name != NOT_OURS]
    if not named:
        return _NAMED_TABLES.get(vocab.words(text))
    rates_only = not re.search(
        r"\b(numbers?|nombre|numero|and|et|y|e)\b.*\b(rate|taux|tasa|taxa|perc)", vocab.words(text)
    )
    if (
        phrase(text).labels.get(VALUE) == NOT_OURS
        and rates_only
        and not re.search(r"\bexclu", text, re.I)
    ):
        return NOT_OURS
    return counts[0] if len(counts) == 1 else None


def _labels(text: str, value: str | None) -> dict[str, Label]:
    if len(text) > 150 or vocab.opens_a_note(text):
        return {}
    found = phrase(text)
    labels = {d: found.labels[d] for d in (SEX, STATUS, "urban_rural") if d in found.labels}
    if found.rest:  # in a sentence, "single", "union" and "both" usually mean something else
        if not re.search(r"married (women|mothers|females|population)", vocab.words(text)):
            labels.pop(STATUS, None)
        if value == "births" and found.women:
            labels.pop(SEX, None)
    if (
        value == "population"
        and AGE in found.labels
        and re.search(r"\b(aged?|women|females)\b", vocab.words(text))
    ):
        labels[AGE] = found.labels[AGE]
    return {dimension: label for dimension, label in labels.items() if label != TOTAL}


def _year(texts: list[str]) -> Period | None:
    dated = [take_years(text)[0] for text in texts if not _is_about_the_file(text)]
    single = [years[0] for years in dated if len(years) == 1]
    return next((year for year in single if year.years == 1), single[0] if single else None)


def _is_about_the_file(text: str) -> bool:
    issued = r"\b(released?|published|updated?|extracted|generated|exported|downloaded|printed|stand)\b|©"
    return vocab.opens_a_note(text) or bool(re.search(issued, text, re.I))


def dated(year: Label, moment: float | None) -> Label:
    """A year with the moment at which its population was counted, unless it has its own."""
    if isinstance(year, Period) and moment is not None and year.counted is None:
        return replace(year, counted=year.start + moment) if year.label.isdigit() else year
    return year
