"""Which rows and columns are ours. This comes first, so that no fault in the others stops the run."""

from collections.abc import Sequence

import numpy as np

from reportgen.base.arrays import Mask, occurring
from reportgen.base.findings import Finding, InputError, LabelRow, choice, error, setting
from reportgen.base.labels import CORE, MONTH, PLACES, TOTAL
from reportgen.base.places import Place
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out, left_out_as_told
from reportgen.read.glossary import (
    BLANK,
    EXCLUDE,
    IGNORE,
    ONLY,
    Glossary,
    every_year,
    label_key,
    range_of,
)
from reportgen.read.meaning.dimensions import VAGUE, main_dimension
from reportgen.read.meaning.lines import REMARKS, Line
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_coded, country_named, is_country
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, VALUE, meaning, phrase

# Where a line has both, the labels of the first kind are ours.
_OURS_AND_OTHERS = (("mother", "father"), ("live", "stillbirth"), ("live", "dead"))


def as_told(line: Line, glossary: Glossary) -> Step[Mask]:
    """What `only` and `exclude` leave. A printed total goes with any part of it that does."""
    main = main_dimension(list(filter(None, line.texts)), line.holds, line.heading)
    columns = (
        line.heading,
        line.holds or "",
        main or "",
        "region" if main in (*PLACES, None) else "",
    )
    kept = np.ones(len(line.codes), bool)
    for means in ((ONLY,), (EXCLUDE, IGNORE)):
        rows = glossary.selecting(means, *columns)
        matches = {row: _matches(line, row, glossary, main) for row in rows}
        matches = {row: found for row, found in matches.items() if found.any()}
        if not matches:
            continue
        named = np.logical_or.reduce(list(matches.values()))
        if ONLY in means:
            reach = np.logical_or.reduce([_reach(line, row) for row in matches])
            dropped = reach & ~named & _alternatives_to(line, named)
        else:
            dropped = named | _totals_of(line, named, main)
        kept &= ~dropped
        chosen = _texts(line, dropped if dropped.any() else named)
        if dropped.any():
            yield left_out_as_told(line.reach(dropped), tuple(matches), *chosen)
        else:
            yield Decision(
                line.place, Role.LABELS, main or "", Ground.TOLD, chosen, told_by=tuple(matches)
            )
    return kept


def _texts(line: Line, which: Mask) -> tuple[str, ...]:
    return tuple(filter(None, (line.written[i].text for i in occurring(line.codes[which]))))


def _reach(line: Line, row: LabelRow) -> Mask:
    cells = range_of(row.table)
    if not cells:
        return np.ones(len(line.codes), bool)
    if line.across:
        return np.logical_and(cells.left <= line.columns, line.columns <= cells.right)
    return np.logical_and(cells.top <= line.rows, line.rows <= cells.bottom)


def _matches(line: Line, row: LabelRow, glossary: Glossary, main: str | None) -> Mask:
    """A label is known by its text, its code, the name that it was given, or what it means."""
    key, meant = label_key(row.label), meaning(row.label, main)

    def is_it(written: Written) -> bool:
        given = glossary.label(written.text, line.heading, main or "") or written.text
        if key in (label_key(own) for own in (written.text, written.code, given)):
            return True
        alike = row.column and row.label != BLANK
        return bool(alike) and meant.dimension != FREE and meaning(given, main) == meant

    named: Mask = np.array([is_it(written) for written in line.written], bool)[line.codes]
    return named & _reach(line, row)


def _alternatives_to(line: Line, chosen: Mask) -> Mask:
    """Choosing one of two populations leaves the births beside them alone."""
    values = {phrase(text).value for text in _texts(line, chosen)}
    others = [
        t for t in line.texts if None not in values and phrase(t).value not in (*values, None)
    ]
    return ~line.where([*others, *([""] if line.across else [])])


def _totals_of(line: Line, excluded: Mask, main: str | None) -> Mask:
    texts = _texts(line, excluded)
    if main in CORE:
        parts = any(meaning(text, main).dimension in (main, ANY) for text in texts)
    else:
        parts = not any(phrase(text).value for text in texts)
    totals = [text for text in line.texts if text and meaning(text) == (ANY, TOTAL)]
    return line.where(totals if parts else [])


def one_country(line: Line, used: Mask, country: str, table: Place) -> Step[Mask | None]:
    """Our country's rows, where the line is one of countries. None where it is not."""
    own = [line.written[i] for i in occurring(line.codes[used])]
    names = [w for w in own if w.text and meaning(w.text, "region").dimension != ANY]
    if not names or not _may_be_countries(line, names):
        return None
    ours = [
        w.text
        for w in names
        if country and (is_country(w.text, country) or is_country(w.code, country))
    ]
    several = _are_countries(line, names)
    if not several and not (ours and line.holds != "region" and _stands_alone(line, names)):
        return None
    if len(names) == 1 and (
        ours or not country or not country_named(names[0].text) or not country_named(country)
    ):
        return line.where([names[0].text]) if len(own) > 1 else None
    if not ours:
        raise InputError([_which_country(line, [w.text for w in names], country, table)])
    kept = line.where(ours)
    yield left_out(line.place, "countries", *_texts(line, used & ~kept), ground=Ground.TOLD)
    return kept


def _may_be_countries(line: Line, names: Sequence[Written]) -> bool:
    """A mother's country of birth or nationality is a breakdown, whatever its labels."""
    if line.holds not in (*PLACES, *VAGUE, "personal") or (line.told and line.holds != "country"):
        return False
    if vocab.names_a_breakdown(line.heading) or vocab.says(line.heading, "origin"):
        return False
    return (
        sum(meaning(w.text, "region").dimension == FREE for w in names[:50]) > len(names[:50]) / 2
    )


def _are_countries(line: Line, names: Sequence[Written]) -> bool:
    if line.holds == "country":
        return True
    named = sum(bool(country_named(w.text)) for w in names)
    # The codes of many offices' provinces are those of countries too.
    coded = sum(bool(country_coded(w.text)) for w in names) if line.holds != "region" else 0
    return max(named, coded) > 1 and (named > len(names) / 2 or coded > 0.7 * len(names))


def _stands_alone(line: Line, names: Sequence[Written]) -> bool:
    """Whether another country is listed too, so that ours is hardly the total of the rest."""
    return sum(bool(country_named(w.text) or country_coded(w.text)) for w in names) > max(
        1, len(names) / 4
    )


def _which_country(line: Line, names: list[str], country: str, table: Place) -> Finding:
    if country:  # the setting stays, so the answer is a row of labels
        rows = [LabelRow(line.heading, name, ONLY, every_year(table)) for name in names]
        choices = [choice("only", row, label=row.label) for row in rows]
    else:
        choices = [setting("only", "country", n, label=n) for n in names]
    if line.heading and len(names) > 1:
        regions = LabelRow(line.heading, "", "region", every_year(table))
        choices.append(choice("regions", regions))
    return error("countries", line.place, names=names, country=country).offering(*choices)


def our_kind(line: Line, used: Mask, headings: Sequence[str]) -> Step[Mask]:
    """Without the fathers, the stillbirths and the rates that stand among our counts.

    `headings` are those of the columns of figures, in full.
    """
    texts = _texts(line, used)
    if line.told or line.holds in (*CORE, MONTH, REMARKS) or len(texts) > 500:
        return np.ones(len(line.codes), bool)
    for ours, other in _OURS_AND_OTHERS:
        kept = {text for text in texts if _is(text, ours)}
        others = {text for text in texts if _is(text, other)} - kept
        within = any(vocab.says(text, "of_which") for text in others)  # the rest then hold them
        if others and (kept or (other == "stillbirth" and not within)):
            # Beside live births and stillbirths, a total holds both.
            totals = {t for t in texts if kept and t not in kept and _is_just_births(t)}
            dropped = line.where(others | totals)
            if line.across and kept and ours == "live":
                all_born = [_is_all_births(text) for text in headings]
                dropped |= line.where([""]) & np.array(all_born)
            why = "stillbirth" if ours == "live" else other
            yield left_out(line.reach(dropped), why, *sorted(others | totals))
            return ~dropped
    recent = {text for text in texts if vocab.says(text, "recent")}
    if recent and (ever := {text for text in texts if vocab.says(text, "lifetime")}):
        ever |= {text for text in texts if _is_just_births(text)}
        yield left_out(line.reach(line.where(ever)), "ever-born", *sorted(ever))
        return ~line.where(ever)
    rates = [text for text in texts if _is_a_rate(text, line.holds == "unit")]
    dropped = line.where(rates)
    if rates:
        yield left_out(line.reach(dropped), "not-counts", *rates)
    return ~dropped


def _is(text: str, kind: str) -> bool:
    """Whether the label is of this kind, and says nothing more that could be a name."""
    own = [phrase for phrase in vocab.WORDS[kind] if len(phrase) > 1]
    rest = vocab.without(text, own)
    spare = (*vocab.VALUES["births"], *vocab.WORDS["of_which"])
    return rest != vocab.words(text) and not phrase(vocab.without(rest, spare)).rest


def _is_just_births(text: str) -> bool:
    found = phrase(vocab.without(text, vocab.WORDS["all_born"]) or "births")
    return not found.rest and found.value in (None, "births") and not found.women


def _is_all_births(heading: str) -> bool:
    found = phrase(heading)
    return found.labels == {VALUE: "births"} and not vocab.says(heading, "live")


def _is_a_rate(text: str, of_units: bool) -> bool:
    if phrase(text).value != NOT_OURS or vocab.values_named(text):
        return False
    return (
        of_units
        or "%" in text[:1]
        or not vocab.without(phrase(text).rest, vocab.WORDS["not_counts"])
    )
