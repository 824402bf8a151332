"""Places a table's years in time, by what its title and headings say of them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from reportgen.base.findings import LabelRow, choice, warning
from reportgen.base.labels import (
    FLOWS,
    MONTH,
    REGISTRATION_YEAR,
    TOTAL,
    WITHIN_YEAR,
    YEAR,
    Label,
    fold,
)
from reportgen.base.periods import Period, year_ending
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.glossary import ENDS, Glossary, as_a_breakdown, every_year
from reportgen.read.meaning.captions import Context, Kind
from reportgen.read.meaning.core_labels import DAY
from reportgen.read.meaning.dimensions import main_dimension
from reportgen.read.meaning.lines import REMARKS, Line
from reportgen.read.tabulation import Coded, constant
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import phrase
from reportgen.read.words.months import parse_part
from reportgen.read.words.periods import moment_in, take_ending, take_years

_FAR = 8  # years
_USUAL_ENDS = (6, 3, 9, 12)


def counted_at(year: Label, moment: float | None) -> Label:
    """A year with the moment at which its population was counted, unless it has its own."""
    if isinstance(year, Period) and moment is not None and year.counted is None:
        return replace(year, counted=year.start + moment) if year.label.isdigit() else year
    return year


def with_years_named(line: Line, context: Context) -> Line:
    """Beside "Previous year", the other labels are of the title's year."""
    year = str(context.labels.get(YEAR))
    texts = line.texts if line.holds != REMARKS and len(line.texts) < 50 else []
    counts = [text for text in texts if not vocab.is_not_a_count(text)]
    if not year.isdecimal() or not any(vocab.says(text, "last_year") for text in counts):
        return line

    def dated(text: str) -> str:
        if text not in counts or not text or take_years(text)[0]:
            return text
        rest = vocab.without(text, (*vocab.WORDS["last_year"], *vocab.WORDS["this_year"]))
        return f"{rest} {int(year) - vocab.says(text, 'last_year')}".strip()

    written = [own._replace(text=dated(own.text)) for own in line.written]
    names = not line.across and any(phrase(own.text).rest for own in written)
    return line if names else replace(line, written=written)


def with_registration_years(lines: Sequence[Line], context: Context) -> list[Line]:
    """Of two lines of years, one may be that of registration, as its heading or the title says."""
    dated = [
        line
        for line in lines
        if line.holds in (None, YEAR, "birth_year", REGISTRATION_YEAR)
        and main_dimension(line.texts, None) == YEAR
    ]
    texts = (*(line.heading for line in dated), *context.texts)
    if len(dated) != 2 or not any(vocab.says(text, "registration") for text in texts):
        return list(lines)
    entered, born = sorted(dated, key=_sign_of_occurrence)
    if _sign_of_occurrence(entered) == _sign_of_occurrence(born):
        return list(lines)
    holds = {entered: REGISTRATION_YEAR, born: YEAR}
    return [replace(line, holds=holds[line]) if line in holds else line for line in lines]


def _sign_of_occurrence(line: Line) -> int:
    """1 for years of occurrence and -1 for those of registration. A corner names its rows first."""
    heading = re.split(r"[\\/]", line.heading)[0]
    is_born = vocab.says(heading, "occurrence") or vocab.heading(heading) == "birth_year"
    return is_born - vocab.says(heading, "registration")


def in_time(
    dimensions: Mapping[str, Coded], value: str, context: Context, table: Place, glossary: Glossary
) -> Step[dict[str, Coded]]:
    found = dict(dimensions)
    size = len(next(iter(found.values())).codes) if found else 0
    if years := found.get(YEAR):
        if value == "population":
            moment = moment_in(years.column)
            labels = [
                counted_at(y, context.moment if moment is None else moment) for y in years.labels
            ]
            years = replace(years, labels=labels)
        yield from _against_the_title(years, context, table, glossary)
        found[YEAR] = yield from _financial(years, value, found, context, table, glossary)
    part = context.part
    if part and size and value in (*FLOWS, "population") and not {*WITHIN_YEAR, DAY} & set(found):
        years = found.get(YEAR) or constant(TOTAL, size)
        own = len(years.labels) == 1 and not years.written[0].text
        months = [
            part.name if own or part.year is None or str(y) == str(part.year) else TOTAL
            for y in years.labels
        ]
        found[MONTH] = Coded(years.codes, months)
    return found


def _against_the_title(
    years: Coded, context: Context, table: Place, glossary: Glossary
) -> Step[None]:
    """Years that are all far from the title's own are likely those of something else."""
    title = context.title
    titled = take_years(title.text)[0] if title and title.kind == Kind.CAPTION else []
    own = [year for year in years.labels if isinstance(year, Period)]
    if len(titled) == 1 and own and years.column and not glossary.column(years.column):
        if max(year.start + year.years for year in own) < titled[0].start - _FAR:
            row = LabelRow(years.column, "", YEAR, every_year(table))
            confirm = choice("column-is", row, heading=years.column, dimension=YEAR)
            doubt = warning("years-far-from-title", years.place, year=titled[0], years=own)
            yield doubt.offering(as_a_breakdown(years.column, table), confirm)


def _last_month(months: Coded | None) -> int | None:
    """That with which a table's twelve months end, if they stand in order and have no years."""
    written = [own.text for own in months.written] if months else []
    parts = [part for text in written if (part := parse_part(text)) and part.months == 1]
    in_order = all(b.first == a.first % 12 + 1 for a, b in pairwise(parts))
    undated = len(parts) == 12 and not any(part.year for part in parts)
    return parts[-1].first if in_order and undated else None


def _financial(
    years: Coded,
    value: str,
    dimensions: Mapping[str, Coded],
    context: Context,
    table: Place,
    glossary: Glossary,
) -> Step[Coded]:
    """A financial year, or a year to March, is no calendar year."""
    texts = [years.column, *(written.text for written in years.written)]
    others, last_month = set(dimensions), _last_month(dimensions.get(MONTH))
    financial = (
        context.financial
        or last_month not in (None, 12)
        or any(
            vocab.says(vocab.spaced(t), "financial") or re.match(r"fy ?\d", fold(t)) for t in texts
        )
    )
    told = vocab.MONTHS.get(fold(glossary.label(ENDS, years.column, YEAR) or ""))
    ends = told or take_ending(fold(years.column))[0] or context.ends
    if not financial and not ends:
        return years
    # A month with a year of its own, and a count of people, are on the calendar already.
    dated = DAY in others or any(
        len(re.findall(r"\d+|[a-z]{3,}", fold(t))) > 1 and others & {*WITHIN_YEAR}
        for t in texts[1:]
    )
    bare = [y for y in years.labels if isinstance(y, Period) and y.label.isdigit()]
    if value == "population" or (dated and others & {*WITHIN_YEAR}):
        bare = []
    if bare and not ends:
        choices = [
            choice(
                "year-ends",
                LabelRow(YEAR, ENDS, name := vocab.MONTH_NAMES[month - 1], every_year(table)),
                month=name,
                year=bare[-1],
            )
            for month in dict.fromkeys((last_month or 6, *_USUAL_ENDS))
        ]
        yield warning("financial-year", years.place or table, year=bare[-1]).offering(*choices)

    def ending(year: Label) -> Label:
        if isinstance(year, Period) and (year in bare or "/" in year.label or year.years == 2):
            last = int(year.label[:4]) + (year not in bare)
            return (
                year
                if ends == 12 and year not in bare
                else year_ending(last, ends or last_month or 6)
            )
        return year

    return replace(years, labels=[ending(year) for year in years.labels])
