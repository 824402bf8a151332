"""What each row says of the mother and the child."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.base import limits
from reportgen.base.ages import Age
from reportgen.base.arrays import Codes, slices
from reportgen.base.bands import BANDS
from reportgen.base.findings import Finding, refusal, warning
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    FATHER_AGE,
    FEMALE,
    MALE,
    ORDER_GROUP,
    SEX,
    STATUS,
    TOTAL,
    UNKNOWN,
    WEIGHT,
    Label,
    fold,
)
from reportgen.read.decisions import Ground, Step
from reportgen.read.registers import amounts, roles
from reportgen.read.registers.amounts import POSSIBLE_AGES, number_in
from reportgen.read.registers.dates import Dates
from reportgen.read.registers.extract import Extract, Field
from reportgen.read.registers.privacy import LONGEST_LABEL, RARE
from reportgen.read.registers.records import Cells
from reportgen.read.registers.roles import BORN, FEW_CATEGORIES, Use
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, meaning

_AGES_DIFFER = 0.2  # of the rows, by two years or more
_OLDEST = 100
_TWO_SEXES = re.compile(
    r"[23] ?x? ?[MFGH]|[MFGH] ?x ?[23]|[MFGH]( ?([+&,/\s]|and|et|y|e) ?[MFGH]){1,2}", re.I
)


def label_the_rows(extract: Extract) -> Step[None]:
    fields = extract.fields
    for use in extract.written:
        said = extract.said(use)
        if use.role in (SEX, STATUS):
            fields[use.role] = _field(use, said, _sexes_or_statuses(said.texts, use.role))
            if use.role == SEX:
                _refuse_two_in_a_cell(extract, use, said)
        elif use.role == AGE:
            texts = [use.column.written[-1] if _is_a_tick(t, use) else t for t in said.texts]
            ages = _field(use, said, [*map(amounts.mothers_age, texts)])
            fields[AGE] = _with_gaps_filled(fields[AGE], ages) if AGE in fields else ages
        elif use.role == WEIGHT and (ounces := extract.use(roles.OUNCES)):
            fields[WEIGHT] = _in_pounds_and_ounces(use, said, extract.said(ounces))
        elif use.role in BANDS and (bands := _bands(extract, use, said.texts)):
            fields[use.role] = Field(said.codes, bands, use)
            yield from _words_for_figures(extract, use, said, bands)
        elif use is extract.use(BIRTH_ORDER, roles.PREVIOUS):
            orders = [amounts.birth_order(text, use.role != BIRTH_ORDER) for text in said.texts]
            groups = [amounts.band(text, ORDER_GROUP) or text for text in orders]
            fields[BIRTH_ORDER] = Field(said.codes, _categories(orders), use)
            fields[ORDER_GROUP] = Field(said.codes, _categories(groups))
        elif use.role in BANDS and len(said.texts) > FEW_CATEGORIES:
            said_of = {"heading": use.column.heading, "role": use.role}
            yield warning("figures-not-read", use.column.place, **said_of).offering(use.leaving())
        elif _is_a_breakdown(use, said) and words.COUNTS not in said.texts:
            fields.setdefault(use.name, Field(said.codes, _categories(said.texts), use))
    if SEX not in fields and (ticked := [use for use in extract.written if use.role == roles.TICK]):
        fields[SEX] = _ticked_sexes(extract, ticked)
    born, mother, father = map(extract.dates.get, (BORN, roles.MOTHER_BORN, roles.FATHER_BORN))
    if born and father and FATHER_AGE not in fields:
        bands = [BANDS[FATHER_AGE].of(age) for age in range(_OLDEST)]
        fields[FATHER_AGE] = Field(_completed_years(born, father), bands)
    if born and mother:
        fields[AGE] = yield from _with_ages_from_dates(extract, born, mother)


def with_the_same_breakdowns(extracts: Sequence[Extract]) -> None:
    """A short sheet has too few rows to show that a column is a breakdown, and a long one may show that it is not."""
    guessed = {
        name for e in extracts for name, own in e.fields.items() if own.use and _is_guessed(own.use)
    }
    for name in guessed:
        lacking = [
            (e, u) for e in extracts for u in e.uses if u.name == name and name not in e.fields
        ]
        if all(
            use in e.written and len(e.written[use].texts) <= FEW_CATEGORIES for e, use in lacking
        ):
            for extract, use in lacking:
                said = extract.said(use)
                extract.fields[name] = Field(said.codes, _categories(said.texts), use)
        else:
            for extract in extracts:
                extract.fields.pop(name, None)


def _is_guessed(use: Use) -> bool:
    return use.role in (roles.OTHER, roles.RECORD_STATUS) and not use.wanted


def _field(use: Use | None, said: Cells, labels: Sequence[Label | None]) -> Field:
    unread = {i: said.texts[i] for i, label in enumerate(labels) if label is None}
    return Field(said.codes, [label or UNKNOWN for label in labels], use, unread)


def _refuse_two_in_a_cell(extract: Extract, use: Use, said: Cells) -> None:
    twins = said.where([bool(_TWO_SEXES.fullmatch(text)) for text in said.texts])
    if 0 < twins.mean() < 0.1:
        raise refusal("row-of-twins", extract.cell(use, twins))


def _is_a_tick(text: str, use: Use) -> bool:
    """Under the heading of an age group."""
    return not text.isdecimal() and bool(words.answer(text)) and not use.column.is_numeric


def _is_unknown(text: str, role: str = "category") -> bool:
    return not text or meaning(text, role) == (ANY, UNKNOWN)


def _sexes_or_statuses(texts: Sequence[str], role: str) -> list[Label | None]:
    initials = {fold(text) for text in texts}

    def label(text: str) -> Label | None:
        if _is_unknown(text, role) or (role == SEX and fold(text) == "i"):
            return UNKNOWN
        if role == SEX and fold(text) == "m" and "h" in initials:
            return None if "f" in initials else FEMALE  # mujer
        own = meaning(text, role)
        return own.label if own.dimension == role and own.label != TOTAL else None

    return [*map(label, texts)]


def _bands(extract: Extract, use: Use, texts: Sequence[str]) -> list[str] | None:
    """None where the column holds codes or words, which are then categories like any others."""
    named = (unit for unit in amounts.GRAMS_IN if use.column.ideas.has(unit))
    unit = fold(extract.told(amounts.UNIT, use)) or next(named, "")
    if not unit and all(len(text) < 2 or text == "99" for text in texts):
        return None
    bands = [amounts.band(text, use.role, unit) or UNKNOWN for text in texts]
    return bands if len(bands) - bands.count(UNKNOWN) >= 0.3 * len({*texts} - {""}) else None


def _words_for_figures(
    extract: Extract, use: Use, said: Cells, bands: Sequence[str]
) -> Iterator[Finding]:
    """Such as "Normal". Being no chance gaps, they bias the shares."""
    pairs = zip(said.texts, bands, strict=True)
    rows = said.where(
        [own == UNKNOWN and t[:1].isalpha() and not _is_unknown(t) for t, own in pairs]
    )
    if rows.sum() > max(RARE, 0.02 * len(rows)):
        yield warning(
            "words-for-figures",
            extract.cell(use, rows),
            heading=use.column.heading,
            **extract.some(rows),
        )


def _in_pounds_and_ounces(use: Use, pounds: Cells, ounces: Cells) -> Field:
    """Ounces that are not stated are taken to be eight."""
    rest = [
        own if (own := number_in(text)) is not None and own <= 16 else 8 for text in ounces.texts
    ]
    bands = [
        amounts.band(f"{lb} lb {oz:g} oz", WEIGHT) or UNKNOWN for lb in pounds.texts for oz in rest
    ]
    kind = np.min_scalar_type(len(bands))
    return Field(pounds.codes.astype(kind) * len(rest) + ounces.codes, bands, use)


def _ticked_sexes(extract: Extract, uses: Sequence[Use]) -> Field:
    codes, times = np.zeros((2, extract.records.size), np.uint8)
    for use in uses:
        said = extract.said(use)
        rows = said.where([bool(words.answer(text)) for text in said.texts])
        codes[rows] = 1 + (roles.sex_ticked(use.column) == MALE)
        times += rows + 2 * said.where([text in ("2", "3") for text in said.texts]).view(np.uint8)
    if (times > 1).any():
        raise refusal("row-of-twins", extract.cell(uses[0], times > 1))
    return Field(codes, (UNKNOWN, FEMALE, MALE))


def _categories(texts: Sequence[str]) -> list[Label]:
    return [UNKNOWN if not text[:1].isdigit() and _is_unknown(text) else text for text in texts]


def _is_a_breakdown(use: Use, said: Cells) -> bool:
    distinct, heading = {*said.texts} - {""}, use.column.heading
    if use.role in roles.BREAKDOWNS or (use.role == roles.OTHER and use.wanted):
        if len(distinct) > limits.CATEGORIES:
            most = limits.CATEGORIES
            raise refusal("many-categories", use.column.place, column=heading, most=most)
        return True
    if use.role not in (roles.OTHER, roles.PREVIOUS, roles.RECORD_STATUS, *BANDS) or not distinct:
        return False
    if max(map(len, distinct)) > LONGEST_LABEL or "name" in fold(heading):
        return False
    if use.role == roles.RECORD_STATUS:  # only of the rows that count
        distinct = {text for text in distinct if words.kind_of_row(text) not in words.NO_BIRTHS}
        if words.flag(heading):
            return False
    room = np.count_nonzero(said.codes) / RARE
    if vocab.says(heading, "breakdowns"):
        return len(distinct) <= max(FEW_CATEGORIES, room)
    personal = use.role == roles.OTHER and vocab.says(vocab.spaced(heading), "people")
    return (
        1 < len(distinct) <= min(FEW_CATEGORIES, room)
        and bool(use.column.described)
        and not personal
    )


def _completed_years(born: Dates, parent: Dates) -> Codes:
    """0 where they are not known."""
    found = np.zeros(len(born.codes), np.uint8)
    # A day that is not known is taken to be in the middle of its month or year.
    child, own = (
        ((days + 15 * (days % 100 == 0) + 686 * (days % 10000 == 0)) * (days > 0)).astype(np.int32)
        for days in (born.days, parent.days)
    )
    for part in slices(len(found)):
        birthday = own.take(parent.codes[part])
        years = (child.take(born.codes[part]) - birthday) // 10000
        years[years < 0] += 100  # a two-digit year, read in the wrong century
        found[part] = years * ((birthday > 0) & (years > 0) & (years < _OLDEST))
    return found


def _with_ages_from_dates(extract: Extract, born: Dates, mother: Dates) -> Step[Field]:
    """A stated age stands, and the dates fill its gaps, unless it is her age at registration."""
    years = _completed_years(born, mother)
    years[(years == 0) & np.array(mother.written)[mother.codes]] = 1  # which is not possible
    ages = [
        Age(n, n + 1) if POSSIBLE_AGES.holds(Age(n, n + 1)) else None for n in range(1, _OLDEST)
    ]
    worked_out = _field(None, Cells(years, [""] * _OLDEST), [UNKNOWN, *ages])
    if not (stated := extract.fields.get(AGE)) or not stated.use:
        return worked_out
    later = stated.use.column.ideas.has("registration") or words.is_of_today(
        stated.use.column.heading
    )
    if later and stated.use.ground != Ground.TOLD:
        return _with_gaps_filled(worked_out._replace(use=stated.use), stated)
    single = [own.start if isinstance(own, Age) and own.width == 1 else 0 for own in stated.labels]
    given = np.array(single, np.int8)[stated.codes]
    both = (given > 0) & (years >= POSSIBLE_AGES.start)
    differ = both & (np.abs(given - years.view(np.int8)) > 1)
    if differ.sum() > max(RARE, _AGES_DIFFER * both.sum()):
        yield warning("ages-differ", stated.use.column.place, **extract.some(differ))
    return _with_gaps_filled(stated, worked_out)


def _with_gaps_filled(first: Field, second: Field) -> Field:
    size = len(first.labels)
    kept = first.where([own != UNKNOWN for own in first.labels]) | (second.codes == 0)
    kind = np.min_scalar_type(size + len(second.labels))
    codes = np.where(kept, first.codes, second.codes.astype(kind) + size)
    unread = {**first.unread, **{size + i: text for i, text in second.unread.items()}}
    return Field(codes, [*first.labels, *second.labels], first.use, unread)
