"""When each birth took place and was registered, and so the year in which it counts."""

from collections.abc import Callable, Collection, Iterable

import numpy as np

from reportgen.base.arrays import Codes, Ints, slices
from reportgen.base.findings import Choice, Finding, LabelRow, choice, error, setting, warning
from reportgen.base.labels import MONTH, REGISTRATION_YEAR, TIMELINESS, UNKNOWN, YEAR, Label
from reportgen.base.periods import NO_YEAR, Period, calendar_year
from reportgen.base.settings import Settings
from reportgen.read.decisions import Decision, Ground, Role, Step
from reportgen.read.glossary import BLANK, UNDATED, this_table
from reportgen.read.registers import dates
from reportgen.read.registers.date_forms import Readings, read
from reportgen.read.registers.dates import Dates
from reportgen.read.registers.extract import DITTO, LEAVE_OUT, Extract, Field, Reason
from reportgen.read.registers.records import Cells
from reportgen.read.registers.roles import BORN, PARTS, REGISTERED
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import meaning
from reportgen.read.words.periods import parse_year, take_years

BY_REGISTRATION = "registration"
REGISTRATION_MONTH = "months_to_registration"  # since the year 0; only the checks use it
ON_TIME = ("Current", "Late", "Delayed")
_MANY_UNDATED = 0.1  # of the rows, from which they are a question


def read_dates(extracts: Collection[Extract]) -> Step[None]:
    """Each column is judged alone, and then by the others if its own dates do not decide."""
    columns = [
        (extract, role, read(use, extract.said(use)))
        for extract in extracts
        for role in PARTS
        if (use := extract.use(role))
    ]
    for extract, role, own in columns:
        near = _orders(other for of, _, other in columns if of is extract)
        others = near or _orders(other for *_, other in columns)
        named = [int(year.start) for year in _years_named(extract)]
        extract.dates[role] = yield from dates.judged(own, others, named, extract.glossary)
    for extract in extracts:
        for role, parts in PARTS.items():
            uses = [extract.use(part) for part in parts]
            if role not in extract.dates and uses and uses[0]:
                cells = [extract.said(use) if use else None for use in uses]
                extract.dates[role] = dates.from_parts(uses[0], *cells)


def _orders(columns: Iterable[Readings]) -> set[str]:
    return {order for own in columns if own.is_numbered and (order := own.order())}


def _years_named(extract: Extract) -> list[Period]:
    """By the nearest of the sheet's name, its titles and the file's name to give any."""
    titles = [text for text in extract.sheet.titles if not vocab.opens_a_note(text)]
    for text in (extract.place.sheet, *titles, extract.place.file):
        if years := take_years(vocab.spaced(text))[0]:
            return list(dict.fromkeys(years))
    return []


def date_the_rows(extract: Extract, settings: Settings) -> Step[None]:
    """Gives the year, the month and the timeliness."""
    fields, by_registration = extract.fields, settings.count_by == BY_REGISTRATION
    if not by_registration and not extract.use(BORN, YEAR):
        by_lines = any(line.month for line in extract.records.lines)
        yield from _of_its_lines(extract) if by_lines else _of_one_year(extract)
    born, registered = extract.dates.get(BORN), extract.dates.get(REGISTERED)
    if (counted := registered if by_registration else born) is None:
        yield error("no-registration-date", extract.place) if by_registration else _undated(extract)
        fields[YEAR] = Field(np.zeros(extract.records.size, np.uint8), [NO_YEAR])
        return
    fields.setdefault(YEAR, _years(extract, counted, counted is born))
    if (months := counted.days // 100 % 100).any():
        fields[MONTH] = _field(counted, months, lambda month: vocab.MONTH_NAMES[month - 1])
    if not born or not registered:
        return
    if (born.days % 100).any() and (registered.days % 100).any():
        codes = _timeliness(born, registered, settings.late_after)
        fields[TIMELINESS] = Field(codes, (UNKNOWN, *ON_TIME))
    if not by_registration:
        years, months = registered.days // 10000, registered.days // 100 % 100
        fields[REGISTRATION_YEAR] = _field(registered, years, str)
        fields[REGISTRATION_MONTH] = _field(registered, (years * 12 + months) * (months > 0), str)


def _field(own: Dates, numbers: Ints, label: Callable[[int], Label]) -> Field:
    labels = {number: label(number) if number else UNKNOWN for number in set(numbers.tolist())}
    return Field(own.codes, [labels[number] for number in numbers.tolist()])


def _years(extract: Extract, counted: Dates, born: bool) -> Field:
    """A column of years may hold periods such as 2021/22."""
    if born and (use := extract.use(YEAR)) and not use.column.is_numeric:
        said = extract.said(use)
        labels = [meaning(text, YEAR).label for text in said.texts]
        return Field(said.codes, [own if isinstance(own, Period) else UNKNOWN for own in labels])
    return _field(counted, counted.days // 10000, calendar_year)


def _of_its_lines(extract: Extract) -> Step[None]:
    years, months = extract.under(lambda own: own.year), extract.under(lambda own: own.month)
    day = extract.said(use) if (use := extract.use(PARTS[BORN][2])) else None
    extract.dates[BORN] = dates.from_parts(extract.uses[0], years, months, day)
    yield warning("months-from-lines", extract.place)


def _of_one_year(extract: Extract) -> Step[None]:
    """A register is often named for the year of its registrations, if it has their dates."""
    rows = {
        row: year
        for row in extract.glossary.about(extract.place)
        if (year := parse_year(row.means))
    }
    years = [*rows.values()] or _years_named(extract)
    if len(years) != 1 or (REGISTERED in extract.dates and not rows):
        return
    year, ground = years[0], Ground.TOLD if rows else Ground.ASSUMED
    yield Decision(extract.place, Role.TITLE, YEAR, ground, (year.label,), told_by=tuple(rows))
    if not rows:
        yield warning("year-from-name", extract.place, year=year).offering(_born_in(extract, year))
    codes = np.zeros(extract.records.size, np.uint8)
    extract.fields[YEAR] = Field(codes, [year])
    parts = [extract.said(use) if (use := extract.use(part)) else None for part in PARTS[BORN][1:]]
    extract.dates[BORN] = dates.from_parts(
        extract.uses[0], Cells(codes, [f"{year.start:.0f}"]), *parts
    )


def _born_in(extract: Extract, year: Period) -> Choice:
    return choice("born-in", LabelRow("", "", year.label, this_table(extract.place)), period=year)


def _undated(extract: Extract) -> Finding:
    by_registration = setting("count-by-registration", "count-by", BY_REGISTRATION)
    choices = [by_registration] if REGISTERED in extract.dates else []
    choices += [_born_in(extract, year) for year in _years_named(extract)]
    asked = error("register-undated", extract.place, table=this_table(extract.place))
    return asked.offering(*choices)


def _timeliness(born: Dates, registered: Dates, late_after: int) -> Codes:
    found = np.zeros(len(born.codes), np.uint8)
    anniversaries = born.days + 10000 - (born.days % 10000 == 229)
    birth, anniversary, entry = map(dates.day_numbers, (born.days, anniversaries, registered.days))
    for part in slices(len(found)):
        at = born.codes[part].astype(np.intp)
        start, day = birth[at], entry.take(registered.codes[part])
        lateness = 1 + (day > start + late_after).view(np.uint8) + (day > anniversary[at])
        found[part] = lateness * ((start > 0) & (day >= start))
    return found


def without_the_undated(extract: Extract, settings: Settings) -> Step[None]:
    role = REGISTERED if settings.count_by == BY_REGISTRATION else BORN
    years, use = extract.fields[YEAR], extract.use(role, PARTS[role][0])
    undated = years.where([year == UNKNOWN for year in years.labels]) & extract.counted
    if not use or not (count := int(undated.sum())):
        return
    heading, size = use.column.heading, len(undated)
    extract.set_aside(undated, Reason("undated", heading))
    if count < max(10, _MANY_UNDATED * size) or extract.told(UNDATED, use):
        return
    choices = [choice("leave-rows", use.told(LEAVE_OUT, UNDATED))] if count < size else []
    if 2 * extract.written[use].counts(undated)[0] > count and not undated[0] and size - count > 1:
        in_order = np.diff(extract.dates[role].days[extract.dates[role].codes[~undated]]) > 0
        choices.insert(int(in_order.mean() < 0.9), choice("as-above", use.told(DITTO, BLANK)))
    asked = error("many-undated", extract.cell(use, undated), heading=heading, count=count, of=size)
    yield asked.offering(*choices)
