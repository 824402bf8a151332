"""The story's facts as headings, chart titles and the first words of main points.

They quote no figure but the size of a change, so the sentences under them carry the caveats.
"""

from typing import NamedTuple

from reportgen.base.keys import Key
from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import tfr
from reportgen.calculate.variation import outside_marriage
from reportgen.report.model import Figure
from reportgen.report.sentences import about
from reportgen.story.claims import Change, Verdict
from reportgen.story.course import Course, News, Record, Run
from reportgen.story.facts import Fact, Facts

FRACTIONS = {
    **{"tenth": 1 / 10, "eighth": 1 / 8, "sixth": 1 / 6, "fifth": 1 / 5, "quarter": 1 / 4},
    **{"third": 1 / 3, "half": 1 / 2, "two_thirds": 2 / 3, "three_quarters": 3 / 4},
}
NEAR = 0.04  # of a fraction, within which a change is called by it
_SILENT = (Verdict.UNTESTED, Verdict.NOT_COMPARABLE)


class Titles(NamedTuple):
    headline: Key | None
    over_a_chart: Key | None  # as a heading, it leaves the chart something else to say
    chart: Key | None

    def heading(self, chart: Figure | None) -> Key | None:
        return self.over_a_chart if chart and chart.is_in_body else self.headline


def subject(facts: Facts, measure: Measure) -> Key:
    if measure.registered == births:
        is_estimate = measure.adjusting or facts.births_from == "estimates"
        return Key("label.subject", case="estimated_births" if is_estimate else "births")
    case = "fertility" if measure.registered == tfr else "rate"
    return Key("label.subject", case=case, measure=measure.key)


def titles(facts: Facts, fact: Fact, of_level: Key | None = None) -> Titles:
    """`of_level` is a message about the level, which leads where no change does."""
    course, name = facts.course(fact), subject(facts, fact.measure)

    def words(news: News | None) -> Key | None:
        if isinstance(news, Record | Run):
            code = "message.record" if isinstance(news, Record) else "message.run"
            return about(code, news).given(subject=name)
        if not news or news.verdict in _SILENT:
            return None
        return _of_change(course, news).given(subject=name)

    main, further = words(course.main), [*map(words, course.further)]
    longer = [words(own) for own in course.further if own in course.longer_views]
    second = next(filter(None, (*longer, of_level, *further)), None)
    headline = main if course.newsworthiness else of_level or main
    # With one thing to say, the chart says it. Nor does "no change" stand over a chart of a change.
    if not course.newsworthiness and longer:
        return Titles(headline, None, second)
    return (
        Titles(headline, main, second)
        if main and second
        else Titles(headline, None, main or second)
    )


def _of_change(course: Course, change: Change) -> Key:
    words = {"case": change.verdict, "then": change.then.period, "now": change.now.period}
    if not change.differs:
        return Key("message.no_change", **words)
    if not change.then.number:
        return Key("message.from_nothing", **words)
    if change.now != course.now:
        code = "message.change_until"
    elif change.is_of_one_year:
        code = "message.change_in_a_year"
    elif change == course.overall and (back := course.turned_back) and back.now == course.now:
        code, words["turn"] = "message.change_and_turn", back.then.period
    elif change == course.overall and course.stall:
        code, words["stall"] = "message.change_and_stall", course.stall.period
    else:
        code = "message.change_since_turn" if course.turn_at(change.then) else "message.change"
    return Key(code, size=_size(change), **words)


def _size(change: Change) -> Key | None:
    if change.now.measure == outside_marriage:
        return None  # a percentage of a percentage would be taken for points
    for name, fraction in FRACTIONS.items():
        if abs(change.size - fraction) <= NEAR * fraction:
            return Key("label.size", case=name)
    if change.verdict is Verdict.LOWER and 1 / 2 < change.size < 2 / 3:
        return Key("label.size", case="over_half")
    case = "percent" if change.percent.displayed else "slight"
    return Key("label.size", case=case, value=change.percent)
