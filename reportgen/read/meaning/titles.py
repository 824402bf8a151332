"""What a table's titles add to its labels, and which of their words were not read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from reportgen.base.findings import Choice, LabelRow, choice, note, warning
from reportgen.base.labels import (
    CORE,
    MONTH,
    PLACES,
    REGION,
    TOTAL,
    WITHIN_YEAR,
    YEAR,
    Label,
    fold,
)
from reportgen.base.periods import Period, calendar_year
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.glossary import ONLY, Glossary, this_table
from reportgen.read.layout.blocks import Block
from reportgen.read.meaning.captions import (
    Context,
    Kind,
    Said,
    census_year,
    is_about_issue,
)
from reportgen.read.meaning.lines import Line, free_name
from reportgen.read.meaning.senses import ReadLine
from reportgen.read.tabulation import Coded, Written, constant
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.countries import country_named
from reportgen.read.words.labels import ANY, VALUE, meaning, phrase
from reportgen.read.words.months import ANY_MONTH, take_run
from reportgen.read.words.periods import take_ending, take_years
from reportgen.read.words.unread import Unread, unread

_UP_TO = re.compile(
    rf"\b(?:as at|as of|up to|to|until|through|jusqu'?(?:au|a|en)|au|al|hasta(?: el)?|ate|bis(?: zum)?)"
    rf" (?:the )?(?:end of |\d\d?(?:st|nd|rd|th|er|\.)? (?:de )?)?({ANY_MONTH})\b"
)
_UP_TO_A_DATE = re.compile(
    r"\b(?:up to|until|through|jusqu'?au|hasta(?: el)?|ate|bis(?: zum)?) (\d\d?)[./](\d\d?)[./]\d{4}"
)
_FEW = "[2-5]|two|three|four|five|deux|trois|cinq|dos|dois|tres|cinco|zwei|drei|funf"
_SEVERAL_YEARS = re.compile(
    r"\b(?:24|36|48|60) (?:derniers |ultimos )?(?:months|mois|meses|monaten?)\b"
    rf"|\b(?:{_FEW})[- ](?:years? (?:end|to|before|preced|prior|period|total)\w*|dernieres annees)"
    rf"|\b(?:last|past|ultimos|letzten) (?:{_FEW}) (?:years|anos|jahren?)\b"
)
_LONGEST_NOTE = 120  # a longer one explains; it does not say what the table is of


def labels_from_titles(
    block: Block,
    value: str,
    given: Mapping[str, Coded],
    size: int,
    context: Context,
    glossary: Glossary,
) -> Step[dict[str, Coded]]:
    """The dimensions that hold for every figure, and that no row or column gives."""
    about_these = context.value == value or (context.value is None and value != "births")
    found = {}
    for name, label in context.labels.items():
        if name not in given and (name == YEAR or about_these or _is_a_caption(name, context)):
            found[name] = constant(label, size)
            if isinstance(label, Period) and _is_of_an_edition(label, context):
                years = [calendar_year(int(label.start) - back) for back in (1, 0, 2)]
                choices = [_of_year(year, block) for year in years]
                yield warning("year-of-edition", block.place, year=label).offering(*choices)
            else:
                yield note("from-title", block.place, dimension=name, label=label)
    for caption in (*block.title, *block.captions):
        cells = caption.cells if caption.cells[1:] else re.split(r" ?[:=] ?", caption.text)
        pair = len(cells) == 2 and not is_about_issue(caption.text)
        if pair and (picked := _picked(cells[0], cells[1], glossary)):
            name, label = picked
            if name not in given and not (name == REGION and set(PLACES) & set(given)):
                found[name] = replace(
                    constant(label, size),
                    written=[Written(cells[1])],
                    column=cells[0],
                    place=caption.place,
                )
    if (
        value == "population"
        and YEAR not in {*given, *found}
        and (census := census_year(context.said))
    ):
        year, said = census
        found[YEAR] = constant(year, size)
        yield warning("year-from-note", said.place, year=year).offering(_of_year(year, block))
    for said in context.said:
        if said.kind in (Kind.CAPTION, Kind.LABEL, Kind.TOLD):
            yield Decision(
                said.place,
                Role.TITLE,
                "",
                Ground.TOLD if said.kind == Kind.TOLD else Ground.KNOWN,
                (said.text,),
            )
    return found


def _of_year(year: Period, block: Block) -> Choice:
    return choice("of-year", LabelRow("", "", year.label, this_table(block.place)), year=year)


def _is_of_an_edition(year: Period, context: Context) -> bool:
    """Whether the year stands only in a name such as "Statistical Yearbook 2023"."""
    dated = [text for text in context.texts if year in take_years(text)[0]]
    return bool(dated) and all(
        vocab.says(text, "edition") and not vocab.values_named(text) for text in dated
    )


def _up_to_a_day(text: str) -> list[Unread]:
    """Births "as at 30 June" may be those of half a year, or all those registered by then."""
    plain = take_run(take_ending(fold(text))[1])[1]
    if (dated := _UP_TO_A_DATE.search(plain)) and "12" not in dated.groups():
        return [Unread(dated[0], False)]
    match = _UP_TO.search(plain)
    alone = match and not re.search(rf"\b(?:{ANY_MONTH})\b", plain[: match.start()])
    return [Unread(match[0], False)] if match and alone and vocab.MONTHS[match[1]] < 12 else []


def _qualifies(text: str) -> list[Unread]:
    """Known words may say that births are planned, hold stillbirths or are not of a whole year."""
    if several := _SEVERAL_YEARS.search(fold(text)):
        return [Unread(several[0], False)]
    if calendar := vocab.mentions(text, vocab.WORDS["other_calendar"]):
        return [Unread(calendar, False)]
    for clause in re.split(r"[,;.()](?!\d)", text):
        says = partial(vocab.says, clause)
        if (
            any(map(says, ("not_observed", "incomplete", "other_period")))
            or (says("of_which") and _holds_stillbirths(clause))
            or (says("first") and says("part_of_year") and not take_run(fold(clause))[0])
        ):
            return [Unread(clause.strip(), False)]
    return []


def _holds_stillbirths(text: str) -> bool:
    still = vocab.mentions(text, [own for own in vocab.WORDS["stillbirth"] if len(own) > 5])
    return bool(still) and (vocab.says(text, "including") or vocab.says(text, "of_which"))


def _is_a_caption(name: str, context: Context) -> bool:
    """Whether a caption or a sheet's name is just this label, as "Girls" is."""
    found = [phrase(text) for text in context.texts]
    return any(name in own.labels and not own.rest and not own.women for own in found)


def _picked(key: str, text: str, glossary: Glossary) -> tuple[str, Label] | None:
    """A dimension and its label above the table, as a pivot table's or a database's filter is."""
    name = vocab.heading(key)
    if len(key) > 40 or name in (
        "ignore",
        "version",
        "unit",
        "dataset",
        "indicator",
        "multiplier",
        "id",
        "personal",
    ):
        return None
    if not text or vocab.values_named(key) or vocab.says(key, "by"):
        return None
    name = name or (free_name(key) if vocab.names_a_breakdown(key) else None)
    if name is None or vocab.values_named(text) or vocab.words(text).startswith("multiple "):
        return None
    found = meaning(glossary.label(text, key, name) or text, name)
    if found == (ANY, TOTAL):
        return None
    if name in (*CORE, *WITHIN_YEAR):
        return (name, found.label) if found.dimension in (name, MONTH) and name != YEAR else None
    return name, found.label if found.dimension == ANY else text


def own_words(read: Sequence[ReadLine], glossary: Glossary, country: str) -> set[str]:
    """The words of a table's labels and of the country's name, which narrow nothing in a title."""
    chosen = [row.label for row in glossary.rows if fold(row.means) == ONLY]
    labels = (t for own in read if own.dimension for t in (own.line.heading, *own.line.texts[:100]))
    return {word for text in (country, *chosen, *labels) for word in vocab.words(text).split()}


def unread_words(
    value: str,
    read: Sequence[ReadLine],
    constant_lines: Sequence[Line],
    context: Context,
    seen: set[str],
) -> list[Unread]:
    """The words over a table that may confine it to some of the births or people."""
    if value not in ("births", "population", "deaths"):
        return []
    labelled = any(own.dimension not in (None, *CORE, *WITHIN_YEAR) for own in read)
    headed = any(VALUE in sense.labels for own in read for sense in own.senses)
    # With only a file's name to go by, the caption may be about something else altogether.
    by_name = not headed and context.title is not None and context.title.kind == Kind.NAME
    found = []
    for said in context.said:
        words = _in_text(said, value, by_name, labelled, seen)
        found += words
        if value == "births" and said.kind not in (Kind.TOLD, Kind.NOTE):
            found += [] if words else _qualifies(said.text)
            dated = said.kind == Kind.NAME or is_about_issue(said.text)
            found += [] if dated else _up_to_a_day(said.text)
    for own in read if value == "births" else ():
        found += _qualifies(own.line.heading) if own.dimension == YEAR else []
        found += [Unread(t, False) for t in own.line.texts[:100] if _holds_stillbirths(t)]
    for line in constant_lines:
        text = line.texts[0]
        vague = line.holds in (None, "indicator") and phrase(text).rest and not phrase(text).value
        if (
            vague
            and line.heading
            and not (
                country_named(vocab.without(text, vocab.WORDS["sum"]))
                or vocab.is_only_a_heading(text)
            )
            and not set(vocab.words(text).split()) <= seen
        ):
            found += [] if unread(text, is_title=False) else [Unread(text, False)]
    for own in read if by_name else ():
        if own.line.across and own.dimension not in CORE and {"0", "1"} <= set(own.line.texts):
            found.append(Unread(own.line.heading or "0", True))  # women by their number of births
    return found


def _in_text(said: Said, value: str, by_name: bool, labelled: bool, seen: set[str]) -> list[Unread]:
    text, named = said.text, vocab.values_named(said.text)
    if said.kind == Kind.TOLD or (named and value not in named and said.kind != Kind.CAPTION):
        return []
    if said.kind == Kind.NOTE:
        restricts = vocab.says(text, "restricting") and len(text) <= _LONGEST_NOTE
        return unread(text, is_title=False, seen=seen) if restricts else []
    if said.kind == Kind.NAME:  # names are given carelessly
        return [
            Unread(own.words, False)
            for own in unread(text, is_title=False, labelled=labelled, seen=seen)
        ]
    titles = by_name and said.kind == Kind.CAPTION and vocab.says(text, "by")
    found = unread(text, is_title=bool(named) or titles, labelled=labelled, seen=seen)
    if titles and not found:
        subject = re.split(rf"\b(?:{'|'.join(vocab.WORDS['by'])})\b", text, flags=re.I)[0]
        found = [
            Unread(own.words, True) for own in unread(f"{subject} births", is_title=True, seen=seen)
        ]
    return found
