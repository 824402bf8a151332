"""Makes the names in different tables agree, and tells like tables apart by their own names."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.base.findings import (
    Choice,
    InputError,
    LabelRow,
    choice,
    error,
    note,
    setting,
    warning,
)
from reportgen.base.labels import (
    ADDITIVE,
    CORE,
    COUNTED,
    MONTH,
    REGION,
    SEX,
    STATUS,
    TABLE_OF,
    TOTAL,
    UNKNOWN,
    WITHIN_YEAR,
    Label,
    fold,
    name_key,
)
from reportgen.read.decisions import Decision, Ground, Role, Step, left_out
from reportgen.read.evidence.grouping import (
    Group,
    by_category,
    cells_of,
    gather,
    near_copies,
    numbers_of,
)
from reportgen.read.evidence.rivals import preferring
from reportgen.read.glossary import ONLY, PREFER, Glossary, every_year, label_key
from reportgen.read.tabulation import Tabulation, constant
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_coded, country_named, is_country
from reportgen.read.words.labels import ANY, meaning, phrase
from reportgen.read.words.periods import take_years


def name_like_tables(tables: Sequence[Tabulation], glossary: Glossary) -> Step[list[Tabulation]]:
    """Tables with the same labels, in blocks, sheets or files with different names, are regions."""
    named: dict[Tabulation, Tabulation] = {}
    plain = [table for table in tables if not any(own.narrows for own in table.unread)]
    for group in gather(plain):
        names = own_names(group)
        if not names or any(
            fold(row.means) == PREFER for t in group for row in glossary.about(t.place)
        ):
            continue
        meanings = [meaning(name) for name in names]
        kinds = {own.dimension for own in meanings} - {ANY}
        dimension = (
            kinds.pop()
            if len(kinds) == 1 and kinds <= {SEX, STATUS, MONTH, "urban_rural"}
            else REGION
        )
        labels = [
            own.label if own.dimension in (ANY, dimension) else name
            for name, own in zip(names, meanings, strict=True)
        ]
        if (
            dimension == REGION
            and REGION in group[0].dimensions
            or dimension in group[0].dimensions
        ):
            continue
        own = [
            table.having(dimension, constant(label, len(table.numbers)))
            for table, label in zip(group, labels, strict=True)
        ]
        told = any(
            glossary.within(t.place).label(name, REGION)
            for t, name in zip(group, names, strict=True)
        )
        if dimension == REGION and not told:
            listed = [label for label in dict.fromkeys(labels) if label != TOTAL]
            places = all(
                vocab.says(name, "compass") or country_named(name) for name in map(str, listed)
            )
            if not places and near_copies(by_category(own, REGION, listed)):
                continue
            others = [preferring(table, tables) for table in group]
            yield warning("taken-for-regions", [t.place for t in group], names=listed).offering(
                as_regions(names), *others
            )
        ground = Ground.KNOWN if dimension != REGION else Ground.TOLD if told else Ground.ASSUMED
        for before, table, name in zip(group, own, names, strict=True):
            yield Decision(table.place, Role.TITLE, dimension, ground, (name,))
            if dimension == REGION and (given := glossary.within(table.place).label(name, REGION)):
                table = table.having(REGION, constant(given, len(table.numbers)))
            named[before] = replace(
                table, unread=[u for u in table.unread if fold(u.words) not in fold(name)]
            )
    return [named.get(table, table) for table in tables]


def as_regions(names: Sequence[str]) -> Choice:
    return choice("regions", *(LabelRow(REGION, name, name) for name in dict.fromkeys(names)))


def own_names(group: Group) -> list[str]:
    """A name for each table, if they give the same cells with different figures and can be told apart."""
    if len(group) < 2 or group[0].register or any(table.hidden for table in group):
        return []
    for level in range(len(group[0].names)):
        names = _distinctive([table.names[level] for table in group])
        if len(set(names)) > 1 and all(names) and _clash(group, names):
            return names
    return []


def _distinctive(names: list[str]) -> list[str]:
    """What is left of each name without the words that all share, years and table names."""
    split = [re.findall(r"[^\s_,:]+", name) for name in names]
    shared = set.intersection(*map(set, split))
    found = []
    for words in split:
        own = " ".join(w for w in words if w not in shared and take_years(w)[1].strip(" .-()"))
        if meaning(own or "?").dimension in (ANY, SEX, STATUS, MONTH) and own.lower() not in (
            "t",
            "u",
        ):
            found.append(own)
            continue
        text = " ".join(
            w
            for w in own.split()
            if phrase(w).rest or (w.isalpha() and len(w) < 4 and not phrase(w).labels)
        )
        spare = (
            *vocab.WORDS["drafts"],
            *vocab.WORDS["versions"],
            *vocab.WORDS["harmless"],
            *vocab.WORDS["narrowing"],
            *vocab.WORDS["filler"],
        )
        letters = re.sub(r"\d", " ", text)
        found.append(
            text if vocab.without(letters, spare) or vocab.says(letters, "compass") else ""
        )
    return found


def _clash(group: Group, names: list[str]) -> bool:
    """Whether differently named tables give the same cells, mostly with different figures."""
    cells, numbers = cells_of(group), numbers_of(group)
    whose = np.repeat([names.index(name) for name in names], [len(t.numbers) for t in group])
    first = np.unique(cells, return_index=True)[1][cells]
    again = (whose != whose[first]) & (numbers > 0)
    return bool((numbers != numbers[first])[again].sum() > again.sum() / 2)


def align_names(
    tables: Sequence[Tabulation], country: str, glossary: Glossary
) -> Step[list[Tabulation]]:
    tables = yield from _of_one_country([_with_usual_names(table) for table in tables], country)
    spellings: dict[tuple[str, str], Label] = {}
    respelt = {}
    for table in sorted(tables, key=lambda table: table.value != "births"):
        own = table
        for name, coded in table.dimensions.items():
            if name not in CORE:
                names = {
                    label: spellings.setdefault((name, name_key(str(label))), label)
                    for label in coded.labels
                    if label not in (TOTAL, UNKNOWN)
                }
                own = own.having(name, coded.renamed(names))
        respelt[table] = own
    return [respelt[table] for table in tables]


def _with_usual_names(table: Tabulation) -> Tabulation:
    if TABLE_OF[table.value] == "comparisons":
        usual = {"country": "name", "place": "name"}
    else:
        several = "place" in table.dimensions and len(set(table.dimensions["place"].labels)) > 1
        usual = {"name": REGION, "place": REGION if several else "country"}
    for name, coded in list(table.dimensions.items()):
        if name in usual and usual[name] not in table.dimensions:
            table = table.lacking(name).having(usual[name], coded)
    return table


def _of_one_country(tables: Sequence[Tabulation], country: str) -> Step[list[Tabulation]]:
    """Where a whole table is of one country or place, that is no breakdown, unless others differ."""
    own: dict[Tabulation, tuple[str, str]] = {}
    for table in (table for table in tables if TABLE_OF[table.value] != "comparisons"):
        for name in ("country", REGION):
            labels = (
                {str(label) for label in table.dimensions[name].labels}
                if name in table.dimensions
                else set()
            )
            if len(labels) == 1 and not table.register:
                label = labels.pop()
                elsewhere = any(
                    name == REGION
                    and label in t.dimensions[REGION].labels
                    and len(set(t.dimensions[REGION].labels)) > 1
                    for t in tables
                    if REGION in t.dimensions
                )
                if name == "country" or (
                    not elsewhere
                    and (country_named(label) or (country and is_country(label, country)))
                ):
                    own.setdefault(table, (name, label))
    codes = {label: country_named(label) or country_coded(label) for _, label in own.values()}
    countries = [label for label, code in codes.items() if code]
    ours = [label for label in codes if country and is_country(label, country)]
    if len({codes[label] for label in countries}) > 1 and not ours:
        choices = [setting("only", "country", c, label=c) for c in countries if not country]
        raise InputError(
            [
                error(
                    "countries", [t.place for t in own], names=countries, country=country
                ).offering(*choices)
            ]
        )
    places = {name_key(label) for label, code in codes.items() if not code and label not in ours}
    found = []
    for table in tables:
        name, label = own.get(table, ("", ""))
        if ours and codes.get(label) and label not in ours:
            yield left_out(table.place, "countries", label, ground=Ground.TOLD)
            yield note("other-country", table.place, name=label, country=country)
        elif (
            name
            and name_key(label) in places
            and len(places) + bool(countries or ours) > 1
            and REGION not in table.dimensions
        ):
            found.append(table.lacking(name).having(REGION, table.dimensions[name]))
        else:
            found.append(table.lacking(name) if name else table)
    return found


def without_single_categories(
    tables: Sequence[Tabulation], glossary: Glossary
) -> Step[list[Tabulation]]:
    """A breakdown with one category, the same in all births and population, is no breakdown."""
    found = list(tables)
    for name in sorted({name for table in tables for name in table.dimensions} - {*CORE, "name"}):
        having = [
            i for i, table in enumerate(found) if name in table.dimensions and not table.register
        ]
        labels = {label for i in having for label in found[i].dimensions[name].labels}
        everywhere = all(name in table.dimensions for table in tables if table.value in COUNTED)
        for i in having:
            table, coded = found[i], found[i].dimensions[name]
            if set(coded.labels) == {TOTAL}:
                found[i] = table.lacking(name)
            elif len(labels) == 1 and everywhere and name not in WITHIN_YEAR:
                found[i] = table.lacking(name)
                yield from _taken_for_the_whole(table, name, tables, glossary.within(table.place))
    return found


def _taken_for_the_whole(
    table: Tabulation, name: str, tables: Sequence[Tabulation], glossary: Glossary
) -> Step[None]:
    coded = table.dimensions[name]
    label = str(coded.labels[0])
    told = glossary.label(label, coded.column, name) or any(
        label_key(r.label) == label_key(label)
        for r in glossary.selecting((ONLY,), coded.column, name)
    )
    both = set(COUNTED) <= {other.value for other in tables}
    live = vocab.words(label) in vocab.WORDS["live"]
    if name == REGION or told or both or live or table.value not in ADDITIVE:
        yield note("one-category", table.place, label=label)
    else:
        confirm = choice(
            "all", LabelRow(name, label, label, every_year(table.place)), value=table.value
        )
        yield warning("one-category", table.place, label=label).offering(confirm)
