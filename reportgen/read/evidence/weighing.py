"""Takes all the tables through the checks that need their figures, or each other."""

from collections.abc import Sequence

from reportgen.base.findings import InputError, reasons
from reportgen.base.labels import REGION
from reportgen.base.settings import Settings
from reportgen.read.decisions import Step, run
from reportgen.read.evidence import months, names, rivals, years
from reportgen.read.evidence.adding import check_adding
from reportgen.read.evidence.blanks import with_blanks_settled
from reportgen.read.evidence.grouping import gather
from reportgen.read.evidence.narrowing import name_unread_notes, of_the_whole
from reportgen.read.evidence.running import without_running_totals
from reportgen.read.evidence.wholes import find_wholes, with_unlabelled_totals
from reportgen.read.glossary import Glossary
from reportgen.read.tabulation import Tabulation


def weigh_alone(table: Tabulation, glossary: Glossary) -> Step[Tabulation]:
    table = yield from rivals.within_table(table, glossary)
    table = yield from with_unlabelled_totals(table)
    table = yield from months.without_days(table, glossary.within(table.place))
    table = yield from months.with_quarters_named(table)
    return (yield from without_running_totals(table, glossary.within(table.place)))


def weigh_together(
    tables: Sequence[Tabulation], settings: Settings, glossary: Glossary
) -> Step[list[Tabulation]]:
    tables = [with_blanks_settled(t, settings.ages, glossary.within(t.place)) for t in tables]
    tables = yield from years.align_years(tables, settings, glossary)
    tables = yield from years.date_the_rest(tables, settings)
    tables = yield from names.name_like_tables(tables, glossary)
    tables = yield from names.align_names(tables, settings.country, glossary)
    tables = yield from of_the_whole(tables, glossary)
    tables = yield from months.in_whole_periods(tables, glossary)
    tables = yield from names.without_single_categories(tables, glossary)
    tables = yield from _without_rivals(tables, glossary)
    wholes = run(find_wholes(tables, settings.country, glossary))
    yield from wholes.decisions
    yield from wholes.findings
    if wholes.errors:  # whether the rest add up depends on the answer
        return wholes.result or []
    tables = yield from check_adding(wholes.result or [], glossary)
    yield from name_unread_notes(tables, glossary)
    return tables


def _without_rivals(tables: Sequence[Tabulation], glossary: Glossary) -> Step[list[Tabulation]]:
    found = []
    for group in gather(tables):
        try:
            # Spellings that were made one may have brought two rows together.
            own = []
            for table in group:
                own.append(
                    table if table.register else (yield from rivals.within_table(table, glossary))
                )
            named = names.own_names(own) if REGION not in own[0].dimensions else []
            other = [names.as_regions(named)] if named else []
            found += yield from rivals.between_tables(own, glossary, tables, other)
        except InputError as refused:
            yield from reasons(refused)
    return found
