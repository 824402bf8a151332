"""Asks about the codes of all a register's columns in one go. Usual meanings are offered, never assumed."""

import difflib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from reportgen.base import limits
from reportgen.base.ages import Age, five_year
from reportgen.base.findings import Choice, Finding, choice, error, note, warning
from reportgen.base.labels import (
    AGE,
    BIRTH_ORDER,
    CORE,
    FEMALE,
    MALE,
    SEX,
    STATUS,
    STATUSES,
    UNKNOWN,
    fold,
    is_a_code,
)
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.glossary import EXCLUDE, OTHERS, this_table
from reportgen.read.meaning.doubts import code_choices
from reportgen.read.registers.extract import Extract, plain_code
from reportgen.read.registers.privacy import may_be_shown
from reportgen.read.registers.roles import Use
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

_MEANINGS = {SEX: (FEMALE, MALE), STATUS: STATUSES, AGE: ()}
_BOYS = ("b", "v", "h", "m")  # of two initials, the first that is among these
_MOST_CHOICES, _MOST_CODES = 6, 15
Codes = Mapping[str, Mapping[str, str]]  # by heading


@dataclass
class _Unread:
    """A column's labels that are not known, through all the sheets that have it."""

    use: Use
    rows: Counter[str] = field(default_factory=Counter)
    places: dict[str, Place] = field(default_factory=dict)
    initials: set[str] = field(default_factory=set)  # known or not


def ask_about_codes(extracts: Sequence[Extract]) -> Step[None]:
    """Sheets with the same columns are asked about together."""
    for scope, group in _groups(extracts):
        unread: dict[str, _Unread] = {}
        for extract, role in product(group, (SEX, AGE, STATUS)):
            if role == AGE and not _has_coded_ages(extract):
                yield from _impossible_ages(extract)
            elif (own := extract.fields.get(role)) and own.use and own.unread:
                _gather(
                    extract, role, unread.setdefault(role, _Unread(replace(own.use, scope=scope)))
                )
        system, codes = words.system_of(use.column.heading for use in group[0].uses)
        theirs = [role for role, own in unread.items() if own.rows and _are_among(own, codes)]
        if theirs:
            yield _of_a_system(group[0], system, codes)
        for role in (role for role in unread if role not in theirs):
            yield from _questions(unread[role])
        yield from _bare_codes(group[0], codes if theirs else {})


def _groups(extracts: Sequence[Extract]) -> Iterator[tuple[str, list[Extract]]]:
    """Where one office writes V and M, and another M and F, no answer holds for both."""
    for scope in dict.fromkeys(extract.scope for extract in extracts):
        group = [extract for extract in extracts if extract.scope == scope]
        samples = [use.column.sample for extract in group if (use := extract.use(SEX))]
        usual = {
            plain_code(fold(t)) for own in samples for t in own if 4 * own[t] > own.total() > 20
        }
        if len(usual) > 2 and len(group) > 1:
            yield from ((this_table(extract.place), [extract]) for extract in group)
        else:
            yield scope, group


def _has_coded_ages(extract: Extract) -> bool:
    use = extract.use(AGE)
    unread = extract.fields[AGE].unread.values() if use else ()
    return bool(use and use.column.median < 10 and sum(map(str.isdecimal, unread)) > 1)


def _impossible_ages(extract: Extract) -> Iterator[Finding]:
    if (ages := extract.fields.get(AGE)) and ages.unread:
        rows = ages.where([i in ages.unread for i in range(len(ages.labels))]) & extract.counted
        if rows.any():
            yield warning("rows-impossible-age", extract.place, **extract.some(rows))


def _gather(extract: Extract, role: str, found: _Unread) -> None:
    own = extract.fields[role]
    counts, accepted = own.counts(extract.counted), extract.told(OTHERS, own.use)
    found.initials |= {
        t for t in extract.said(own.use or found.use).texts if len(t) == 1 and t.isalpha()
    }
    for code, text in own.unread.items():
        shown = text if may_be_shown(text, counts[code], extract, role) else OTHERS
        if text and counts[code] and not (shown == OTHERS and accepted):
            found.rows[shown] += int(counts[code])
            if shown not in found.places and len(found.places) < limits.ERRORS_SHOWN:
                found.places[shown] = extract.cell(found.use, (own.codes == code) & extract.counted)


def _are_among(unread: _Unread, codes: Codes) -> bool:
    return {*map(plain_code, unread.rows)} <= {
        *codes.get(vocab.words(unread.use.column.heading), ())
    }


def _of_a_system(extract: Extract, system: str, codes: Codes) -> Finding:
    rows = [
        use.told(means, code)
        for use in extract.written
        for code, means in codes.get(vocab.words(use.column.heading), {}).items()
        if len(use.column.sample) < _MOST_CODES and not extract.told(code, use)
    ]
    headings = dict.fromkeys(row.column for row in rows)
    asked = error("system-codes", extract.place, system=system, headings=headings)
    return asked.offering(choice("system-codes", *rows, system=system))


def _questions(unread: _Unread) -> Iterator[Finding]:
    use, rows = unread.use, unread.rows
    if use.role == SEX and (m := next((text for text in rows if fold(text) == "m"), None)):
        yield error("m-of-either-sex", use.column.place, heading=use.column.heading).offering(
            *(choice("means", use.told(own, m), label=m, meaning=own) for own in (MALE, FEMALE))
        )
        del rows[m]
        unread.places.pop(m, None)
    numbers = sorted(filter(str.isdecimal, rows), key=int)
    letters = [text for text, _ in rows.most_common() if _is_an_initial(text, use.role)]
    # Where V is a boy, H may be a girl; and where D is not known, neither is U.
    if letters and (use.role == STATUS or rows[letters[0]] > 0.2 * use.column.sample.total()):
        letters += sorted(unread.initials - {*letters}, key=lambda t: (-use.column.sample[t], t))
    alone = dict(unread.places)
    for codes, choices in ((numbers, _numbered), (letters, _lettered)):
        if len(codes) > 1:
            said = {"heading": use.column.heading, "codes": codes, "dimension": use.role}
            yield error("codes", use.column.place, **said).offering(
                *choices(use, codes), use.leaving()
            )
            alone = {text: place for text, place in alone.items() if text not in codes}
    yield from (_about_one(use, text, place, rows[text]) for text, place in alone.items())


def _about_one(use: Use, text: str, place: Place, rows: int) -> Finding:
    heading, role = use.column.heading, use.role
    if text == OTHERS:
        asked = error("unshown-labels", place, heading=heading, dimension=role, count=rows)
        return asked.offering(choice("not-stated", use.told(UNKNOWN, OTHERS)))
    near = difflib.get_close_matches(vocab.words(text), vocab.LABELS[role], 1, 0.7)
    likely = [vocab.LABELS[role][own] for own in near if len(text) > 3]
    meanings = dict.fromkeys(
        [*(m for m in likely if m in _MEANINGS[role]), UNKNOWN, *_MEANINGS[role]]
    )
    return error("unknown-label", place, text=text, dimension=role, column=heading).offering(
        *(choice("means", use.told(own, text), label=text, meaning=own) for own in meanings),
        choice("leave-label", use.told(EXCLUDE, text), label=text),
    )


def _is_an_initial(text: str, role: str) -> bool:
    return text.isalpha() and (len(text) == 1 or fold(text) in words.INITIALS.get(role, ()))


def _choice(use: Use, meanings: Mapping[str, str]) -> Choice:
    rows = [use.told(means, code) for code, means in meanings.items()]
    return choice("codes", *rows, meanings=list(meanings.items()))


def _numbered(use: Use, codes: Sequence[str]) -> list[Choice]:
    if use.role != AGE:
        return code_choices(use.column.heading, codes, use.role, use.scope)
    ways = [dict(enumerate(map(str, five_year(Age(first, 55))), 1)) for first in (10, 15)]
    return [_choice(use, {code: own.get(int(code), UNKNOWN) for code in codes}) for own in ways]


def _lettered(use: Use, codes: Sequence[str]) -> list[Choice]:
    if use.role == SEX:
        pair = sorted(codes[:2], key=lambda code: (*_BOYS, fold(code)).index(fold(code)))
        rest = dict.fromkeys(codes[2:], UNKNOWN)
        sexes = ((MALE, FEMALE), (FEMALE, MALE))
        return [_choice(use, dict(zip(pair, own, strict=True)) | rest) for own in sexes]
    options = [words.INITIALS.get(use.role, {}).get(fold(code), [UNKNOWN]) for code in codes]
    ways = [
        own for own in product(*options) if len({*own} - {UNKNOWN}) == len(own) - own.count(UNKNOWN)
    ]
    ways.sort(
        key=lambda own: [
            sum(map(list.index, options, own)),
            *map(list.index, options[::-1], own[::-1]),
        ]
    )
    return [_choice(use, dict(zip(codes, own, strict=True))) for own in ways[:_MOST_CHOICES]]


def _bare_codes(extract: Extract, asked: Codes) -> Iterator[Finding]:
    """They give right counts, but would stand in the report as they are."""
    headings = [
        own.use.column.heading
        for name, own in extract.fields.items()
        if own.use and name not in (*CORE, BIRTH_ORDER)
        if vocab.words(own.use.column.heading) not in asked
        if any(is_a_code(str(label)) for label in own.labels)
    ]
    if headings:
        yield note("bare-codes", extract.place, headings=headings)
