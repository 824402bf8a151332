"""What one column of a register would be, by its heading and its values, if it stood alone."""

from collections.abc import Callable

import numpy as np

from reportgen.base.ages import Age
from reportgen.base.labels import (
    AGE,
    ATTENDANT,
    BIRTH_ORDER,
    GESTATION,
    MARRIED,
    REGION,
    SEX,
    STATUS,
    URBAN_RURAL,
    WEIGHT,
    YEAR,
    fold,
)
from reportgen.read.decisions import Ground
from reportgen.read.glossary import Glossary, column_key
from reportgen.read.registers import roles
from reportgen.read.registers.layout import Column
from reportgen.read.registers.roles import FEW_CATEGORIES, OTHER, PERSONAL, UNSURE, Use
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import readings
from reportgen.read.words.labels import meaning, phrase

_TOLD, _EXACT, _BY_LABELS = -200, -100, 50  # ranks
_PEOPLE = frozenset({"mother", "father", "child", "bystander"})


def first_sight(column: Column, glossary: Glossary) -> Use:
    if means := next(filter(None, map(glossary.column, column.written)), None):
        told = _role_named(means)
        private = told in (OTHER, *roles.BREAKDOWNS) and _tells_people_apart(column)
        return Use(column, told, _TOLD, Ground.TOLD, means, wanted=True, private=private)
    if _is_personal(column):
        return Use(column, PERSONAL)
    if _are_ticks(column):
        return Use(column, roles.TICK)
    if role := _by_labels(column):
        return Use(column, role, _BY_LABELS)
    for named, rank, whole in words.matches(column.described):
        if role := _TESTS.get(named, _any)(column, named, whole):
            exact = column_key(column.described) == role
            doubt = 0 if whole else UNSURE
            return Use(column, role, _EXACT if exact else rank + doubt)
    return Use(column, _by_values(column), 2 * UNSURE)


def _role_named(means: str) -> str:
    if (key := column_key(means)) in roles.EVERY_ROLE:
        return key
    if vocab.values_named(means) == ("births",) and not phrase(means).rest:
        return roles.FREQUENCY
    return next((match.role for match in words.matches(means) if match.whole), OTHER)


def _tells_people_apart(column: Column) -> bool:
    return _is_personal(column) or (
        len(column.sample) > roles.FEW_CATEGORIES and column.variety > 0.9
    )


def _is_personal(column: Column) -> bool:
    heading = column.ideas
    if heading.has("contact"):  # an age may have been checked against a passport
        return not (heading.has("age") and column.median < 70)
    if heading.has("name"):
        return not column.is_numeric and heading.is_personal
    if heading.has(*_PEOPLE) and heading.ideas <= _PEOPLE | {"id", "number"}:
        if heading.has("id", "number"):  # twins share their mother's
            return column.variety > 0.5 and not heading.has("child")
        if not heading.unknown:
            few = len(column.sample) < 12 < column.sample.total() / 10 and heading.has("child")
            return not (column.is_numeric or column.has_sexes or few)
    staff = heading.has("bystander") and heading.ideas <= {"bystander", "clerical", "delivery"}
    done_by = vocab.words(vocab.spaced(column.described)).endswith((" by", " par", " por"))
    if staff and (done_by or not heading.unknown) and not (column.is_numeric or column.has_dates):
        return True
    vague = not heading.ideas or heading.has("attendant", "bystander")
    in_full = vague and len(column.sample) > 2 and all(map(_is_two_names, column.sample))
    return in_full or column.share(_has_a_title) > 0.8


def _is_two_names(text: str) -> bool:
    own = text.replace(",", " ").split()[:2]
    return len(own) > 1 and all(w.istitle() and w.isalpha() and not words.is_a_word(w) for w in own)


def _has_a_title(text: str) -> bool:
    first, *rest = vocab.words(text).split() or [""]
    return bool(rest) and first in words.WORDS["titles"]


def _by_labels(column: Column) -> str | None:
    """Some labels say more than a heading such as "Area", "Status" or "Stillborn" does."""
    heading = column.ideas
    if flag := words.flag(column.described):
        answers = column.share(lambda text: words.answer(text) is not None or text in ("2", "9"))
        if answers > 0.9 or (flag[True] in words.NO_BIRTHS and column.is_sparse):
            return roles.RECORD_STATUS if words.CANCELLED in flag.values() else roles.OUTCOME
    if _may_tick_a_loss(column):
        return roles.OUTCOME
    if _holds_ages_of_its_group(column):
        return AGE
    if not 0 < len(column.sample) <= 12 or column.is_numeric or heading.has("father", "bystander"):
        return None
    if heading.has("area", "residence") and not heading.has("birth", "event", "registration"):
        if column.share(lambda text: meaning(text).dimension == URBAN_RURAL) > 0.8:
            return URBAN_RURAL
    if heading.has("status") and any(meaning(text).label == MARRIED for text in column.sample):
        return None if heading.has("marital") else STATUS
    if {"d", "i"} <= {*map(fold, column.sample)} <= {"d", "i", "u"} and not heading.has("marital"):
        return roles.RECORD_STATUS  # a log of what was inserted, updated and deleted
    if heading.has("mother", "previous", "marital", "remarks", "plurality", "clerical"):
        return None
    initials = {*map(fold, column.sample)} == {"l", "s"} and column.share(lambda t: t in "Ll") > 0.8
    kinds = {text: words.kind_of_row(text) for text in column.sample if len(text) > 1 or initials}
    if column.share(lambda text: kinds.get(text) == words.LIVE) > 0.5:
        return roles.OUTCOME
    telling = heading.has("status") or not {*kinds.values()}.isdisjoint(
        (*words.NO_BIRTHS, words.DOUBTFUL)
    )
    usual = column.share(lambda text: kinds.get(text) == words.COUNTS) > 0.5
    return roles.RECORD_STATUS if telling and usual and not heading.has("outcome") else None


def _may_tick_a_loss(column: Column) -> bool:
    """Under a heading such as "Died", or "Stillbirth" with more words, what a tick means is asked."""
    if column.ideas.has("mother", "father", "previous", "marriage", "number", "children"):
        return False
    own = vocab.words(column.written[-1]) if column.written else ""
    named = own in words.ROW_WORDS and words.kind_of_row(own) in (*words.NO_BIRTHS, words.DOUBTFUL)
    ticked, still = _holds_answers(column), words.is_stillbirth(column.described)
    return (ticked and named) or (still and (ticked or (column.is_sparse and column.median > 9)))


def _holds_ages_of_its_group(column: Column) -> bool:
    """A book may have a column for each group, and her age or a tick in one of them."""
    group = meaning(column.written[-1]).label if column.written else None
    if not isinstance(group, Age) or not 0 < column.sample.total() < 0.9 * len(column.codes):
        return False
    ages = map(str, range(max(int(group.start), 10), int(min(group.end, 60))))
    ticks = (text for text in column.sample if words.answer(text) and not text.isdecimal())
    return column.share({*ages, *ticks}.__contains__) > 0.95


def _by_values(column: Column) -> str:
    if column.has_dates and not column.is_numeric:
        return roles.SOME_DATE
    if column.is_sparse and column.share(lambda text: text.count(" ") > 2) > 0.5:
        return roles.REMARKS
    if len(column.sample) > FEW_CATEGORIES and any(map(words.word_in, column.sample)):
        return roles.REMARKS  # such as diagnoses, which would otherwise not be read
    if column.ideas.has("father", "bystander") or _is_free_text(column):
        return OTHER
    role = vocab.heading(column.described)
    if role in ("education", "country_of_birth", BIRTH_ORDER, "place"):
        return REGION if role == "place" else role
    return SEX if column.has_sexes and not column.ideas.has("mother", "attendant") else OTHER


def _are_ticks(column: Column) -> bool:
    if not roles.sex_ticked(column) or column.ideas.has("previous"):
        return False
    return _holds_answers(column) and not words.is_stillbirth(column.described)


def _holds_answers(column: Column) -> bool:
    return column.share(lambda text: words.answer(text) is not None) > 0.9


def _is_free_text(column: Column) -> bool:
    return len(column.sample) > FEW_CATEGORIES and column.variety > 0.7 and not column.is_numeric


# Each test is given the role that a heading names, and whether all its words are known. It gives
# that role, another that the values show, or none.
Test = Callable[[Column, str, bool], str | None]


def _any(column: Column, role: str, whole: bool) -> str | None:
    return role if whole or role != roles.PREVIOUS else None


def _date(column: Column, role: str, whole: bool) -> str | None:
    whose, is_date = len(column.ideas.ideas) > 1, column.ideas.has("date")
    if not whole:
        foreign = vocab.says(column.described, "other_calendar")
        return role if column.has_dates and whose and not foreign else None
    if is_date and whose:
        return role if column.sample else None
    packed = column.share(lambda text: len(text) == 8 and any(readings(text))) > 0.9
    return role if column.has_dates and (is_date or packed or not column.is_numeric) else None


def _part_of_a_date(column: Column, role: str, whole: bool) -> str | None:
    date, parts = next((date, parts) for date, parts in roles.PARTS.items() if role in parts)
    if column.has_dates and not column.is_numeric:
        return _date(column, date, whole)
    if role == parts[0]:
        fits = column.share(lambda t: meaning(t, YEAR).dimension == YEAR or t.isdecimal()) > 0.5
    elif role == parts[1]:
        fits = column.is_numeric or column.share(lambda t: fold(t).strip(".") in vocab.MONTHS) > 0.5
    else:
        fits = column.is_numeric and not (column.sample.total() > 50 and len(column.sample) == 7)
    return role if whole and fits else None


def _status(column: Column, role: str, whole: bool) -> str | None:
    heading, kinds = column.ideas, {*map(words.kind_of_row, column.sample)} - {None}
    if len(column.sample) > (6 if column.is_numeric else FEW_CATEGORIES):
        return None
    if heading.has("live") and not heading.has("status"):  # "Live births" may be her earlier ones
        answered = not column.is_numeric and column.share(words.answer) > 0.8
        coded = not column.is_numeric or {*column.sample} <= {"0", "1", "2", "9"}
        fits = answered or (whole and coded)
    elif not whole or heading.has("area"):
        fits = bool(kinds - {words.DOUBTFUL})
    else:
        telling = column.share(lambda text: len(text) < 4 or words.kind_of_row(text)) > 0.8
        fits = heading.ideas != {"type"} or telling
    return role if fits else None


def _age(column: Column, role: str, whole: bool) -> str | None:
    infants = column.median < 1
    aged = column.share(lambda text: meaning(text, AGE).dimension == AGE) > 0.5
    return role if (whole or aged) and not infants and not column.median > 100 else None


def _sex_or_status(column: Column, role: str, whole: bool) -> str | None:
    if column.is_numeric and len(column.sample) > 12:
        return None
    halves = sum(3 * count > column.sample.total() for count in column.sample.values()) == 2
    fits = column.has_sexes or halves or not column.sample
    return role if whole or role == STATUS or fits else None


def _weight(column: Column, role: str, whole: bool) -> str | None:
    heading, usual = column.ideas, column.median
    if not whole and not column.share(lambda text: text[0].isdigit()):
        return None
    whole_numbers, numbers = all(map(str.isdecimal, column.sample)), column.numbers
    grams = np.where((numbers < 10) & (not whole_numbers), numbers * 1000, numbers)
    plausible = not np.isnan(usual) and (1000 if usual > 10 else 2200) < np.nanmedian(grams) < 4200
    if plausible or not column.is_numeric or heading.has("pounds", "ounces"):
        return role
    coded = whole_numbers and len(column.sample) < 12
    if heading.has("birth", "child") or not heading.ideas:
        return role if coded else roles.SOME_WEIGHT
    if usual > 40 and (heading.unknown or heading.has("grams")):
        return None  # the mother's
    anybodys = 5 < usual < 9.5 or 45 < usual < 160  # a child's in pounds or ounces, or its mother's
    return roles.SOME_WEIGHT if whole_numbers or anybodys else roles.SAMPLE_WEIGHT


def _gestation(column: Column, role: str, whole: bool) -> str | None:
    usual = 36 <= column.median <= 41 or 255 <= column.median <= 290
    return role if usual or (whole and column.ideas.ideas != {"weeks"}) else None


def _frequency(column: Column, role: str, whole: bool) -> str | None:
    named = column.ideas.has("frequency")
    fits = named or (column.variety <= 0.3 and "0" not in column.sample and not column.is_serial)
    return role if whole and column.is_numeric and fits else None


def _id(column: Column, role: str, whole: bool) -> str | None:
    return role if column.variety > 0.3 or (whole and column.ideas.ideas == {roles.ID}) else None


def _breakdown(column: Column, role: str, whole: bool) -> str | None:
    if _is_free_text(column) or (role == ATTENDANT and len(column.sample) > FEW_CATEGORIES):
        return PERSONAL  # addresses, or midwives
    if column.share(lambda text: len(text) > 3 and words.kind_of_row(text)) > 0.5:
        return None  # "Estado" may be the mother's condition
    return role if whole or role in roles.AREAS else None


_TESTS: dict[str, Test] = {
    **dict.fromkeys((*roles.PARTS, roles.DIED), _date),
    **{part: _part_of_a_date for parts in roles.PARTS.values() for part in parts},
    **dict.fromkeys(roles.STATUSES, _status),
    **dict.fromkeys(roles.BREAKDOWNS, _breakdown),
    **dict.fromkeys((SEX, STATUS), _sex_or_status),
    AGE: _age,
    WEIGHT: _weight,
    GESTATION: _gestation,
    roles.FREQUENCY: _frequency,
    roles.ID: _id,
}
