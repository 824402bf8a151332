"""The share of births outside marriage, and its course."""

from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.labels import UNION
from reportgen.calculate.basis import Basis
from reportgen.calculate.inputs.marriage import births_outside_marriage
from reportgen.calculate.variation import outside_marriage
from reportgen.report import categories, indicators, messages, trends
from reportgen.report.model import Destination, Subheading, Table
from reportgen.report.parts import Parts, cite, main_point, paragraph
from reportgen.report.sentences import background, caveats, changes, said
from reportgen.story.claims import Change
from reportgen.story.counts import opposite_ways
from reportgen.story.facts import Fact, Facts
from reportgen.story.news import Subject

_LATEST = 12  # periods in the table
_MOVES_SLOWLY = 4  # times as much news as the same change in a rate


def write(facts: Facts, b: Basis, fact: Fact, tables: tuple[Table, Table | None]) -> Parts:
    """`tables` are those of the births by status in the period reported on."""
    course, level, unions = facts.course(fact), said("sentence.outside_marriage", fact), _unions(b)
    headline = messages.titles(facts, fact).headline if course.has_moved else None
    figures = facts.series(outside_marriage)
    born = trends.beside(facts, Key("step.births_outside"), births_outside_marriage, figures)
    columns = [born, *trends.with_marks(Key("column.share_of_stated"), figures)]
    series = trends.table(Key("table.outside_marriage"), columns, latest=_LATEST)
    if series and not (course.has_moved and len(figures) >= trends.LEAST_POINTS):
        series = replace(series, destination=Destination.ANNEX)
    series = series and indicators.on_its_basis(facts, series)
    weight = Subject.MOTHERS.weight(course.newsworthiness * _MOVES_SLOWLY)
    numbers = _in_numbers(course.overall or course.last)
    yield main_point(weight, headline, level, *changes(course), numbers, unions)
    yield Subheading(headline or categories.title_of(b))
    see = Key("sentence.see", tables=cite(*tables, series))
    yield paragraph(level, *changes(course), *background(course), numbers, unions, see)
    yield from (*tables, series)


def _in_numbers(change: Change | None) -> Key | None:
    if not change or not (moved := opposite_ways(change)):
        return None
    periods = {"then": change.then.period, "now": change.now.period}
    return Key("sentence.by_status", case=change.verdict, **periods, **moved._asdict())


def _unions(b: Basis) -> Key | None:
    """Or else "not married" would be read as "alone"."""
    if not (share := categories.cells_of(categories.share_of_births(b)).get(UNION)):
        return None
    case = "married" if b.settings.unions_as_married else "not_married"
    words = Key("sentence.in_unions", case=case, value=share, caveats=caveats(share))
    return words if share.number > 0 else None
