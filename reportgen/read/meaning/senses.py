"""What each label of a line says about the figures beside or under it."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from reportgen.base.labels import (
    AGE,
    CORE,
    MONTH,
    PLACES,
    REGION,
    STATUS,
    TOTAL,
    UNION,
    UNKNOWN,
    WITHIN_YEAR,
    YEAR,
    Label,
)
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.glossary import Glossary
from reportgen.read.meaning.captions import Context
from reportgen.read.meaning.core_labels import Labels, read_ages, read_categories, read_periods
from reportgen.read.meaning.dimensions import VAGUE, main_dimension, without_shared_words
from reportgen.read.meaning.doubts import doubt_the_heading, unknown_labels
from reportgen.read.meaning.lines import REMARKS, Line, free_name
from reportgen.read.tabulation import Adds
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, VALUE, Phrase, meaning, phrase
from reportgen.read.words.unread import Unread, unread

GROUP = "group"  # a breakdown that nothing names
_NUMBERED = ("birth_order", "father_age", "gestation")  # their labels look like the mother's ages


@dataclass(frozen=True)
class Sense:
    labels: Mapping[str, Label] = field(default_factory=dict)
    used: bool = True
    women: bool = False
    scale: int = 1
    version: str = ""  # what tells it from another figure for the same thing
    unread: Sequence[Unread] = ()


@dataclass(frozen=True, eq=False)
class ReadLine:
    line: Line
    senses: Sequence[Sense]  # one for each of its labels
    dimension: str | None = None  # the one that it is mainly of
    adds: Adds = Adds.SURELY


@dataclass(frozen=True)
class Setting:
    """What a line is read in the light of."""

    table: Place
    context: Context
    glossary: Glossary
    taken: Sequence[str]  # the dimensions that other lines give or name


def read_line(line: Line, setting: Setting) -> Step[ReadLine]:
    if line.holds == REMARKS:
        return ReadLine(line, [_remark(text) for text in line.texts])
    if line.holds == "multiplier":
        return ReadLine(line, [Sense(scale=multiplier(text)) for text in line.texts])
    texts, _ = without_shared_words(_as_told(line, line.holds, setting.glossary), line.holds)
    main = _dimension(line, [text for text in texts if text], setting)
    if main != line.holds:
        texts, _ = without_shared_words(_as_told(line, main, setting.glossary), line.holds)
    if main in (*CORE, *WITHIN_YEAR):
        read = yield from _known_labels(line, texts, str(main), setting)
    elif (
        main == VALUE
        or (line.across and main is None and not line.heading)
        or _are_versions(line, texts, setting)
    ):
        read = yield from _phrases(line, texts, setting)
    else:
        read = _names(line, texts, main, setting)
    if read.dimension in (*CORE, *WITHIN_YEAR) or (read.dimension and read.adds == Adds.SURELY):
        ground = Ground.TOLD if line.told else Ground.KNOWN
        if read.dimension in CORE and not line.told:
            ground = yield from doubt_the_heading(line, str(read.dimension), setting.table)
        yield Decision(line.place, Role.LABELS, str(read.dimension), ground, (line.heading,))
    return read


def multiplier(text: str) -> int:
    return 10 ** int(text) if text in ("0", "1", "2", "3", "6") else vocab.scale(text)


def _as_told(line: Line, dimension: str | None, glossary: Glossary) -> list[str]:
    columns = (line.heading, dimension or "", REGION if dimension in (*PLACES, None) else "")
    return [glossary.label(text, *columns) or text for text in line.texts]


def _remark(text: str) -> Sense:
    """A note beside a figure may say that it is for only some months, or only some births."""
    month = phrase(text).labels.get(MONTH) if 5 < len(text) < 80 else None
    narrowing = (
        unread(text, is_title=False) if vocab.says(text, "restricting") and len(text) < 80 else []
    )
    return Sense(
        {MONTH: month} if month and month != text or month and "-" in text else {},
        version=text,
        unread=narrowing,
    )


def _dimension(line: Line, texts: list[str], setting: Setting) -> str | None:
    holds, context = line.holds, setting.context
    if line.told or holds in (VALUE, "urban_rural"):
        return holds
    if holds in ("birth_year", "date_of_birth", "registration_year", "date_of_registration"):
        return YEAR if YEAR not in setting.taken else holds
    if holds == "personal":
        holds = vocab.heading(line.heading.lower().replace("name", ""))
    main = main_dimension(without_shared_words(texts, holds)[0], holds, line.heading)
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
    if found.rest and (words or not found.labels):
        return None
    own = {main if name == ANY else name: label for name, label in found.labels.items()}
    return Sense(own, women=found.women, scale=vocab.scale(text), version=found.wording)


def _is_told(line: Line, glossary: Glossary) -> bool:
    """Whether the labels table lists one of the labels under a breakdown."""
    return line.told or any(
        (column := glossary.column_of(text))
        and column not in CORE
        and meaning(glossary.label(text, column) or "").dimension == FREE
        for text in line.texts[:2000]
        if text and glossary.rows
    )


def _are_versions(line: Line, texts: Sequence[str], setting: Setting) -> bool:
    """Whether the labels name alternatives, such as "Provisional" and "Final", or units."""
    if _is_told(line, setting.glossary):
        return False
    if line.holds in ("version", "unit", "dataset"):
        return True
    own = [phrase(text) for text in texts[:50] if text and meaning(text).dimension != ANY]
    if line.holds not in (*VAGUE, "outcome") or not own:
        return False
    de_facto = {STATUS: UNION}
    return all(found.labels == de_facto or not (found.rest or found.labels) for found in own)


def _names(line: Line, texts: Sequence[str], main: str | None, setting: Setting) -> ReadLine:
    """The categories of a breakdown."""
    name, adds = _breakdown(line, texts, main, setting)
    senses = []
    for text in texts:
        found, words = meaning(text, name), phrase(text) if line.across else None
        if not text or found.dimension == ANY:
            senses.append(Sense({name: found.label if text else TOTAL}))
        elif (
            words
            and found.dimension not in (AGE, "urban_rural")
            and words.labels
            and not words.rest
        ):
            senses.append(_plain(text, name))
        elif words and words.value == NOT_OURS:
            senses.append(Sense({VALUE: NOT_OURS}))
        else:
            senses.append(Sense({name: _subtotalled(text, texts)}))
    return ReadLine(line, senses, name, adds)


def _subtotalled(text: str, texts: Sequence[str]) -> str:
    """ "North Total" is North, where North stands in the same line."""
    if len(texts) > 500 and not vocab.says(text, "sum"):
        return text
    rest = vocab.without(text, vocab.WORDS["sum"])
    if rest == vocab.words(text):
        return text
    return next((other for other in texts if vocab.words(other) == rest), text)


def _breakdown(
    line: Line, texts: Sequence[str], main: str | None, setting: Setting
) -> tuple[str, Adds]:
    """A breakdown's name, and how surely its categories add up."""
    told = _is_told(line, setting.glossary)
    own = free_name(line.heading)
    if main and main not in VAGUE and (main not in setting.taken or not own):
        return _unused(main, setting.taken), Adds.SURELY
    if own:
        sure = (
            told
            or main
            or vocab.names_a_breakdown(line.heading)
            or vocab.says(line.heading, "others")
            or vocab.says(line.heading, "code")
        )
        doubtful = line.holds == "indicator" and not told
        return _unused(
            own, setting.taken
        ), Adds.SURELY if sure else Adds.PERHAPS if doubtful else Adds.PROBABLY
    listed = next(filter(None, map(setting.glossary.column_of, filter(None, texts[:50]))), None)
    titled = [name for name in setting.context.breakdowns() if name not in setting.taken]
    names = [text for text in texts if text and meaning(text).dimension != ANY]
    places = sum(vocab.says(text, "compass") for text in names[:50]) > len(names[:50]) / 2
    usual = REGION if REGION not in setting.taken else GROUP
    name = (
        listed
        if told and listed
        else REGION
        if places and usual == REGION
        else next(iter(titled), usual)
    )
    if told or places or titled:
        return _unused(name, setting.taken), Adds.SURELY
    return _unused(name, setting.taken), Adds.PERHAPS if line.across else Adds.PROBABLY


def _unused(name: str, taken: Sequence[str]) -> str:
    while name in (*taken, *CORE, VALUE):
        name += "_2"
    return name


def _plain(text: str, dimension: str | None) -> Sense:
    """A phrase whose words are all known. `dimension` is that of a "Not stated" in it."""
    found = phrase(text)
    labels = {name: label for name, label in found.labels.items() if name != ANY}
    if ANY in found.labels and dimension:
        labels.setdefault(dimension, found.labels[ANY])
    elif found.labels.get(ANY) == UNKNOWN:
        labels[VALUE] = NOT_OURS
    version = text if set(labels) <= {VALUE} else found.wording
    return Sense(labels, women=found.women, scale=vocab.scale(text), version=version)


def _phrases(line: Line, texts: Sequence[str], setting: Setting) -> Step[ReadLine]:
    """Labels that each say what is counted, as "Female births" and "Mid-year population" do."""
    if not line.across and line.holds != VALUE and _are_versions(line, texts, setting):
        words = [[own for own in unread(text, is_title=False) if own.narrows] for text in texts]
        return ReadLine(
            line,
            [
                Sense(scale=vocab.scale(t), version=t, unread=w)
                for t, w in zip(texts, words, strict=True)
            ],
        )
    found = [phrase(text) for text in texts]
    words = [
        unread(text, is_title=True, seen=()) if own.rest else []
        for text, own in zip(texts, found, strict=True)
    ]
    strange = [
        i
        for i, own in enumerate(found)
        if own.rest and own.value != NOT_OURS and (words[i] or not own.value)
    ]
    counted = any(
        own.value not in (None, NOT_OURS)
        or own.women
        or vocab.words(text) in (*vocab.WORDS["number"], "value", "obs value", "valor", "valeur")
        for text, own in zip(texts, found, strict=True)
    )
    categories, others = _sort_strangers(texts, strange, counted, line, setting)
    name, adds = None, Adds.SURELY
    if categories:
        name, adds = _breakdown(line, list(categories.values()), None, setting)
        if (
            any(found[i].value for i in categories)
            and not _is_told(line, setting.glossary)
            and not all(vocab.says(t, "compass") for t in categories.values())
        ):
            name, adds = _unused(GROUP, setting.taken), Adds.PERHAPS
    senses = []
    for i, text in enumerate(texts):
        sense = _plain(text, _dimension_beside(i, found) or name) if text else Sense()
        if i in others:
            if not line.across:
                yield left_out(line.cells(line.codes == i), "other-figures", text)
            sense = Sense(used=False)
        elif i in categories and name:
            sense = replace(sense, labels={**sense.labels, name: categories[i]}, version="")
        elif i in strange:
            sense = replace(
                sense,
                unread=words[i]
                if found[i].value
                else [Unread(text, any(w.narrows for w in words[i]))],
            )
        senses.append(sense)
    return ReadLine(line, senses, name, adds)


def _sort_strangers(
    texts: Sequence[str], strange: list[int], counted: bool, line: Line, setting: Setting
) -> tuple[dict[int, str], set[int]]:
    """Labels with unknown words: the categories of a breakdown, and the figures that are not ours."""
    told = _is_told(line, setting.glossary)
    plain = {tuple(phrase(t).labels.items()) for i, t in enumerate(texts) if t and i not in strange}
    alike: dict[object, list[int]] = defaultdict(list)
    for i in strange:
        alike[tuple(phrase(texts[i]).labels.items())].append(i)
    categories: dict[int, str] = {}
    others: set[int] = set()
    for labels, own in alike.items():
        names_a_value = phrase(texts[own[0]]).value is not None
        if counted and not names_a_value and not told:
            others |= set(own)
        elif (
            len(own) > 1
            or told
            or (
                not names_a_value
                and len(list(filter(None, texts))) > 1
                and len(alike) == 1
                and labels not in plain
            )
        ):
            categories |= {i: _own_words(texts[i]) for i in own}
        elif labels in plain:
            others |= set(own)
    return categories, others


def _own_words(text: str) -> str:
    """ "North" of "Births North 2020", as it is written."""
    found = phrase(text)
    if not found.labels:
        return text
    kept = [
        word
        for word in re.findall(r"[^\W_]+(?:['\u2019\u02bb][^\W_]+)*", text)
        if set(vocab.words(word).split()) & set(found.rest.split())
    ]
    return " ".join(kept) or text


def _dimension_beside(at: int, found: Sequence[Phrase]) -> str | None:
    """ "Not stated" belongs to the dimension of the labels beside it."""
    for other in (*reversed(found[:at]), *found[at + 1 :]):
        if other.rest and not other.value:
            return None
        if beside := [name for name in other.labels if name not in (VALUE, ANY, YEAR)]:
            return beside[0]
    return None
