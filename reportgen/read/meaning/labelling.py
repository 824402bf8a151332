"""Reads a line of labels as the dimension that it gives."""

import re
from dataclasses import replace

from reportgen.base.labels import (
    AGE,
    CORE,
    MONTH,
    PLACES,
    REGION,
    TOTAL,
    WITHIN_YEAR,
    YEAR,
)
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.glossary import Glossary
from reportgen.read.meaning.breakdowns import are_versions, read_names, read_phrases
from reportgen.read.meaning.core_labels import (
    Labels,
    read_ages,
    read_categories,
    read_periods,
    with_sexes_spelt_out,
)
from reportgen.read.meaning.dimensions import DATED, main_dimension, without_shared_words
from reportgen.read.meaning.doubts import doubt_the_heading, unknown_labels
from reportgen.read.meaning.lines import REMARKS, Line, free_name
from reportgen.read.meaning.senses import ReadLine, Sense, Setting
from reportgen.read.tabulation import Adds
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, NOT_OURS, VALUE, phrase
from reportgen.read.words.unread import Unread, unread

_DIGIT = re.compile(r"\d")
_NUMBERED = ("birth_order", "father_age", "gestation")  # their labels look like the mother's ages


def read_line(line: Line, setting: Setting) -> Step[ReadLine]:
    if line.holds == REMARKS:
        return ReadLine(line, [_remark(text) for text in line.texts])
    if line.holds == "multiplier":
        return ReadLine(line, [Sense(scale=multiplier(text)) for text in line.texts])
    texts, shared = _labels(line, line.holds, setting.glossary)
    main = _dimension(line, [text for text in texts if text], setting)
    if main != line.holds:
        texts, shared = _labels(line, main, setting.glossary)
    if main in (*CORE, *WITHIN_YEAR):
        read = yield from _known_labels(line, texts, str(main), setting)
    elif (
        main == VALUE
        or (line.across and main is None and not line.heading)
        or are_versions(line, texts, setting)
    ):
        read = yield from read_phrases(line, texts, setting)
    else:
        read = read_names(line, texts, main, setting)
    read = replace(read, senses=list(map(_saying, read.senses, shared)))
    if read.dimension in (*CORE, *WITHIN_YEAR) or (read.dimension and read.adds == Adds.SURELY):
        ground = Ground.TOLD if line.told else Ground.KNOWN
        if read.dimension in CORE and not line.told:
            ground = yield from doubt_the_heading(line, str(read.dimension), setting.table)
        yield Decision(line.place, Role.LABELS, str(read.dimension), ground, (line.heading,))
    return read


def _saying(sense: Sense, shared: str) -> Sense:
    """What all the labels open with, as "Female births" may, holds for each of them."""
    if not shared:
        return sense
    found = phrase(shared)
    labels = {name: label for name, label in found.labels.items() if name != ANY}
    if vocab.says(shared, "father"):
        labels[VALUE] = NOT_OURS
    words = unread(shared, is_title=True) if found.rest else []
    if found.rest and not (words or labels or vocab.heading(shared)):
        words = [Unread(shared, False)]
    return replace(
        sense,
        labels={**labels, **sense.labels},
        women=sense.women or found.women,
        scale=max(sense.scale, vocab.scale(shared)),
        unread=[*sense.unread, *words],
    )


def multiplier(text: str) -> int:
    return 10 ** int(text) if text in ("0", "1", "2", "3", "6") else vocab.scale(text)


def _labels(line: Line, dimension: str | None, glossary: Glossary) -> tuple[list[str], list[str]]:
    """Each label as the labels table has it, less the words that all share; and those words."""
    columns = (line.heading, dimension or "", REGION if dimension in (*PLACES, None) else "")
    told = with_sexes_spelt_out([glossary.label(text, *columns) or text for text in line.texts])
    texts, shared = without_shared_words(told, line.holds)
    taken = [shared if text != own else "" for text, own in zip(texts, told, strict=True)]
    return with_sexes_spelt_out(texts), taken


def _remark(text: str) -> Sense:
    """A note beside a figure may say that it is for only some months, or only some births."""
    month = phrase(text).labels.get(MONTH) if 5 < len(text) < 80 else None
    narrowing = (
        unread(text, is_title=False) if vocab.says(text, "restricting") and len(text) < 80 else []
    )
    confined = {MONTH: month} if month and (month != text or "-" in text) else {}
    return Sense(confined, version=text, unread=narrowing)


def _dimension(line: Line, texts: list[str], setting: Setting) -> str | None:
    holds, context = line.holds, setting.context
    if line.told or holds in (VALUE, "urban_rural", "parents_birth_year"):
        return holds
    if holds in DATED:
        years = YEAR not in setting.taken and any(map(_DIGIT.search, texts))
        return YEAR if years else holds
    if holds == "personal":
        holds = vocab.heading(line.heading.lower().replace("name", ""))
        holds = None if holds == "personal" else holds
    main = main_dimension(without_shared_words(texts, holds)[0], holds, line.heading)
    if holds == "version" and main == YEAR and YEAR in setting.taken:
        return None  # the dates of two extracts
    if holds or (line.heading and free_name(line.heading)):
        return main
    # With no heading, it is the title that says what numbers such as "1" or "20-24" are.
    titled = [name for name in context.breakdowns() if name not in setting.taken]
    by_age = any(vocab.heading(text) == AGE for text in context.texts) and AGE not in setting.taken
    numbers = [text for text in texts if text.isdecimal() and len(text) < 4]
    if (main == AGE or len(numbers) > 1) and titled and not by_age:
        if (
            titled[0] in _NUMBERED
            or vocab.says(titled[0], "others")
            or vocab.names_a_breakdown(titled[0])
        ):
            return titled[0]
    if (
        main is None
        and len(numbers) > 1
        and "birth_order" in titled
        and "1" in numbers
        and len(numbers) < 20
    ):
        return "birth_order"
    months = any(vocab.mentions(text, vocab.HEADINGS[MONTH]) for text in context.texts)
    if main is None and months and numbers == [str(n + 1) for n in range(len(numbers))] != []:
        return MONTH if len(numbers) <= 12 else None
    if (
        main is None
        and len(numbers) > 1
        and (by_age or (line.across and AGE not in setting.taken and len(numbers) > 4))
    ):
        return AGE
    return main


def _known_labels(line: Line, texts: list[str], main: str, setting: Setting) -> Step[ReadLine]:
    """Ages, periods, sexes and statuses: each label must be known."""
    if main == AGE:
        found = yield from read_ages(line, texts, setting.table)
    elif main in (YEAR, *WITHIN_YEAR):
        found = read_periods(line, texts, main, setting.table, setting.glossary)
    else:
        found = read_categories(texts, main)
    senses, unknown = [], []
    for i, (text, labels) in enumerate(zip(texts, found, strict=True)):
        sense = _sense(text, labels, main)
        if sense is None:
            unknown.append(i)
        elif not sense.used and not line.across:
            yield left_out(
                line.cells(line.codes == i), "subtotal" if labels == {} else "not-counts", text
            )
        senses.append(sense or Sense(used=False))
    if line.across and any(phrase(texts[i]).rest for i in unknown) and main != line.holds:
        # Beside years or ages, a column such as "Change" or "Rank" holds other figures.
        others = [
            i
            for i in unknown
            if not re.search(r"\d", texts[i])
            and main in (YEAR, AGE)
            and unread(texts[i], is_title=True) == []
        ]
        unknown = [i for i in unknown if i not in others]
        senses = [replace(own, unrecognised=i in others) for i, own in enumerate(senses)]
    if line.across:
        unknown = [i for i in unknown if vocab.after(texts[i], "of_which") is None]
    yield from unknown_labels(line, unknown, main, setting.table)
    return ReadLine(line, senses, main)


def _sense(text: str, labels: Labels | None, main: str) -> Sense | None:
    """None if the label is not known."""
    found = phrase(text)
    if not text:
        return Sense()
    if labels is not None:
        return Sense(labels, used=bool(labels), women=found.women, version=found.wording)
    if found.value == NOT_OURS or vocab.says(text, "results"):
        return Sense(used=False)
    words = unread(text, is_title=True)
    if (
        found.rest
        and vocab.after(text, "sum") is not None
        and not any(own.narrows for own in words)
    ):
        return Sense({main: TOTAL}) if not re.search(r"\d", text) else None
    if (found.rest and (words or not found.labels)) or (
        not found.labels and re.search(r"\d", text)
    ):
        return None
    own = {main if name == ANY else name: label for name, label in found.labels.items()}
    return Sense(own, women=found.women, scale=vocab.scale(text), version=found.wording)
