"""Births by month."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.base.keys import Key
from reportgen.base.labels import Label
from reportgen.calculate.basis import Basis
from reportgen.report import categories, indicators
from reportgen.report.model import Figure, Point, Subheading, Trace
from reportgen.report.parts import Parts, cite, main_point, paragraph
from reportgen.report.sentences import caveats
from reportgen.story.cells import extremes
from reportgen.story.facts import Facts
from reportgen.story.months import Season
from reportgen.story.news import Subject

_BIRTHS = Key("label.births")


def write(facts: Facts, b: Basis, found: Season) -> Parts:
    case = "_".join(name for name, own in (("most", found.most), ("fewest", found.fewest)) if own)
    message = Key("message.months", case=case or ("even" if found.is_even else "uneven"))
    message = message.given(most=found.most, fewest=found.fewest)
    points = [Point(str(month)[:3], i, own) for i, (month, own) in enumerate(found.births.items())]
    title, across = Key("table.births_by", name=categories.words_for(b)), categories.title_of(b)
    figure = Figure(message, title, "columns", [Trace(_BIRTHS, points)], _BIRTHS, across)
    figure = replace(figure, period=facts.period.label, notes=[Key("footnote.months")])
    figure = indicators.on_its_basis(facts, figure)
    ends = [*_births_in(found, found.most), *_births_in(found, found.fewest)]
    short = None
    if found.tails_off:
        last, count = [*found.births.items()][-1]
        short = Key("sentence.tails_off", month=last, value=count)
    yield main_point(Subject.MONTHS.weight(bool(short)), message if ends else None, *ends, short)
    yield Subheading(across)
    yield paragraph(*ends, short, Key("sentence.by_month", tables=cite(figure)))
    yield figure


def _births_in(found: Season, months: tuple[Label, ...]) -> Iterator[Key]:
    if ends := extremes({month: found.births[month] for month in months}):
        case = "range" if ends.differ else "each" if months[1:] else "one_month"
        words = Key("sentence.month", case=case, months=months, low=ends.low, high=ends.high)
        yield words.given(caveats=caveats(ends.low))
