"""Labels that are no ages, periods, sexes or statuses: categories, versions, or what is counted."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from reportgen.base.labels import (
    AGE,
    CORE,
    COUNTED,
    REGION,
    STATUS,
    TOTAL,
    UNION,
    UNKNOWN,
    YEAR,
    fold,
)
from reportgen.read.decisions import Step, left_out
from reportgen.read.glossary import Glossary
from reportgen.read.meaning.dimensions import DATED, VAGUE
from reportgen.read.meaning.lines import Line, free_name
from reportgen.read.meaning.senses import ReadLine, Sense, Setting
from reportgen.read.tabulation import Adds
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_named
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, VALUE, Phrase, meaning, phrase
from reportgen.read.words.periods import OF_A_BASE
from reportgen.read.words.unread import Unread, unread

GROUP = "group"  # a breakdown that nothing names
_SMALL_WORD = re.compile(r" [a-z]\w{2}")
_FEW_NAMES = 30  # a longer list is no hand-made one, and its sums show in its figures


def _is_told(line: Line, glossary: Glossary) -> bool:
    """Whether the labels table lists one of the labels under a breakdown."""
    return line.told or any(
        (column := glossary.column_of(text))
        and column not in CORE
        and meaning(glossary.label(text, column) or "").dimension == FREE
        for text in line.texts[:2000]
        if text and glossary.rows
    )


def are_versions(line: Line, texts: Sequence[str], setting: Setting) -> bool:
    """Whether the labels name alternatives, such as "Provisional" and "Final", or units."""
    if _is_told(line, setting.glossary):
        return False
    if line.holds in ("version", "unit", "dataset"):
        return True
    own = [phrase(text) for text in texts[:50] if text and meaning(text).dimension != ANY]
    if line.holds not in (*VAGUE, "outcome") or not own:
        return False
    if len(own) > 1 and all(OF_A_BASE.search(fold(t)) or _is_scoped(t) for t in texts[:50] if t):
        return True
    de_facto = {STATUS: UNION}
    return all(found.labels == de_facto or not (found.rest or found.labels) for found in own)


def read_names(line: Line, texts: Sequence[str], main: str | None, setting: Setting) -> ReadLine:
    """The categories of a breakdown."""
    name, adds = _breakdown(line, texts, main, setting)
    senses = []
    for text in texts:
        found = meaning(text, name)
        words = phrase(text) if line.across and main not in DATED else None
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
    name, adds = _by_its_name(line, texts, main, setting)
    said = (line.heading, *setting.context.texts, *texts[:50])
    if any(vocab.says(text, "overlapping") for text in said):
        return name, Adds.PERHAPS
    doubtful = adds == Adds.SURELY and not _is_told(line, setting.glossary) and _may_nest(texts)
    return name, Adds.PROBABLY if doubtful else adds


def _is_scoped(text: str) -> bool:
    return any(vocab.says(text, kind) for kind in ("including", "excluding", "lacking"))


def _may_nest(texts: Sequence[str]) -> bool:
    """As "Coast" and "Coast with the islands" may, or two names that each hold the country's."""
    names = [vocab.words(text) for text in texts if text and meaning(text).dimension != ANY]
    if len(names) > _FEW_NAMES:
        return False
    scoped = list(filter(_is_scoped, names))
    whole = [name for name in names if not vocab.says(name, "compass")]
    countries = [code for name in whole for code in set(map(country_named, name.split())) if code]
    wider = [name for name in names if name in scoped or vocab.says(name, "wider")]
    within = any(f" {own} " in f" {other} " for own in names for other in wider if own != other)
    return len(scoped) > 1 or within or len(countries) > len(set(countries))


def _by_its_name(
    line: Line, texts: Sequence[str], main: str | None, setting: Setting
) -> tuple[str, Adds]:
    told = _is_told(line, setting.glossary)
    own = free_name(line.heading)
    if main and main not in VAGUE and (main not in setting.taken or not own):
        return _unused(main, setting.taken), Adds.SURELY
    sample = [text for text in texts if text and meaning(text).dimension != ANY][:50]
    places = sum(map(_is_a_place, sample)) > len(sample) / 2
    if own:
        sure = (
            told
            or main
            or (places and line.holds is None)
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
    worded = sum(map(_describes, sample)) >= len(sample) / 2
    usual = REGION if REGION not in setting.taken and (places or not worded) else GROUP
    name = (
        listed
        if told and listed
        else REGION
        if places and usual == REGION
        else next(iter(titled), usual)
    )
    if told or places or (titled and name in vocab.HEADINGS) or vocab.names_a_breakdown(name):
        return _unused(name, setting.taken), Adds.SURELY
    adds = Adds.PERHAPS if line.across and not titled else Adds.PROBABLY
    return _unused(name, setting.taken), adds


def _describes(text: str) -> bool:
    """As "Singleton" and "Registered in the same year" do, and a place's name does not."""
    return len(_SMALL_WORD.findall(text)) > 1 or vocab.says(text, "narrowing")


def _is_a_place(text: str) -> bool:
    """ "Northern Province" is one, and "Resident in the province" is none."""
    describes = any(vocab.says(text, kind) for kind in ("occurrence", "registration", "residence"))
    return vocab.says(text, "compass") and not describes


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


def read_phrases(line: Line, texts: Sequence[str], setting: Setting) -> Step[ReadLine]:
    """Labels that each say what is counted, as "Female births" and "Mid-year population" do."""
    if not line.across and line.holds != VALUE and are_versions(line, texts, setting):
        words = [_in_a_version(text, line.holds == "unit") for text in texts]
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
    unrecognised = [
        i
        for i, own in enumerate(found)
        if own.rest
        and own.value != NOT_OURS
        and (words[i] or not own.value or _is_a_place(own.rest))
    ]
    titled = setting.context.value  # beside rates or expected births, the others may be its counts
    counted = any(
        (
            own.value not in (None, NOT_OURS)
            and (own.value in (titled, "deaths", *COUNTED) or not titled)
        )
        or own.women
        or vocab.words(text) in (*vocab.WORDS["number"], "value", "obs value", "valor", "valeur")
        for text, own in zip(texts, found, strict=True)
    )
    categories, others = _categories_and_others(texts, unrecognised, counted, line, setting)
    name, adds = None, Adds.SURELY
    if categories:
        name, adds = _breakdown(line, list(categories.values()), None, setting)
        if (
            any(found[i].value for i in categories)
            and not _is_told(line, setting.glossary)
            and not all(map(_is_a_place, categories.values()))
        ):
            name, adds = _unused(GROUP, setting.taken), Adds.PERHAPS
    senses = []
    for i, text in enumerate(texts):
        sense = _plain(text, _dimension_beside(i, found) or name) if text else Sense()
        if i in others:
            if not line.across:
                yield left_out(line.cells(line.codes == i), "other-figures", text)
            sense = Sense(used=False, unrecognised=not says_a_part(text))
        elif i in categories and name:
            sense = replace(sense, labels={**sense.labels, name: categories[i]}, version="")
        elif i in unrecognised:
            sense = replace(
                sense,
                unread=words[i]
                if found[i].value
                else [Unread(text, any(w.narrows for w in words[i]))],
            )
        senses.append(sense)
    return ReadLine(line, senses, name, adds)


def says_a_part(text: str) -> bool:
    return vocab.says(text, "of_which") or bool(unread(text, is_title=False))


def _in_a_version(text: str, is_unit: bool) -> list[Unread]:
    """A unit that is not known may be any multiple."""
    if is_unit and len(text) > 3 and phrase(text).rest and vocab.scale(text) == 1:
        return [Unread(text, False)] if unread(text.lower(), is_title=True) else []
    return [own for own in unread(text, is_title=False) if own.narrows]


def _categories_and_others(
    texts: Sequence[str], unrecognised: list[int], counted: bool, line: Line, setting: Setting
) -> tuple[dict[int, str], set[int]]:
    """Labels with unknown words: the categories of a breakdown, and the figures that are not ours."""
    told = _is_told(line, setting.glossary)
    plain = {
        tuple(phrase(t).labels.items()) for i, t in enumerate(texts) if t and i not in unrecognised
    }
    alike: dict[object, list[int]] = defaultdict(list)
    for i in unrecognised:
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
