"""Chooses the sentences that several topics share. Their words are in `templates/sentences.toml`."""

from collections.abc import Iterable, Iterator
from functools import reduce

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.variation import outside_marriage
from reportgen.report.model import Text
from reportgen.story.cells import Cell
from reportgen.story.claims import Change, Verdict
from reportgen.story.course import Course, Record, Run
from reportgen.story.figures import Dated

_CLAIMS = (Verdict.HIGHER, Verdict.LOWER, Verdict.LITTLE)


def when(period: Period) -> Key | None:
    """Nothing, for counts that name no year."""
    return Key("label.when", period=period) if period.label else None


def quoted(text: Text) -> Key:
    return Key("label.quoted", text=text)


def stating(code: str, figure: Dated | None, **more: object) -> Key | None:
    return said(code, figure).given(**more) if figure else None


def said(code: str, figure: Dated) -> Key:
    """A sentence that may use a figure's `measure`, `value` and `when`.

    For brackets it has `caveats`, or else `interval`, which gives the same and the limits.
    """
    return Key(
        code,
        measure=figure.measure.key,
        value=figure.cell,
        when=when(figure.period),
        caveats=caveats(figure),
        interval=asides([caveats(figure), _interval(figure)]),
    )


def over_the_years(code: str, pooled: Dated | None) -> Key | None:
    if not pooled:
        return None
    return said(code, pooled).given(period=pooled.period, years=pooled.period.years)


def caveats(*figures: Dated | Cell) -> Key | None:
    """Whether any of these figures is provisional, estimated or unreliable."""
    cells = [own.cell if isinstance(own, Dated) else own for own in figures]
    holds = {
        Key("label.provisional"): any(cell.provisional for cell in cells),
        Key("label.estimated"): any(cell.estimated for cell in cells),
        Key("label.unreliable"): any(own.unreliable for own in figures if isinstance(own, Dated)),
    }
    return asides(word for word, is_so in holds.items() if is_so)


def asides(words: Iterable[Key | None]) -> Key | None:
    """What stands together in one pair of brackets."""
    own = [*filter(None, words)]
    return reduce(lambda a, b: Key("label.asides", first=a, second=b), own) if own else None


def has_an_interval(figure: Dated) -> bool:
    """With millions of births, both its ends are printed alike."""
    return len({end.displayed for end in figure.interval or ()}) == 2


def _interval(figure: Dated) -> Key | None:
    if not figure.interval or not has_an_interval(figure):
        return None
    lower, upper = figure.interval
    is_estimated = figure.cell.estimated or figure.measure.adjusting
    return Key("label.interval", case="of_estimate" if is_estimated else "plain").given(
        lower=lower, upper=upper
    )


def figure_in(figure: Dated, course: Course | None = None) -> Key:
    """As in "down from 3.27 in 2013". With its course, it says if it is a peak or a trough."""
    turn = course and course.turn_at(figure)
    case = "plain" if not turn else "peak" if turn.is_peak else "trough"
    is_a_share = figure.measure == outside_marriage
    value = Key("label.percent", value=figure.cell) if is_a_share else figure.cell
    return said("label.figure_in", figure).given(case=case, value=value)


def changes(course: Course) -> Iterator[Key]:
    """Follows the sentence that gives its level: the longer view, and then the last change."""
    told = [own for own in (course.overall, course.last) if own]
    told = [own for own in told if own.differs or not course.now.unreliable]
    to_now = [own for own in told if own.now == course.now]
    claims = [own for own in to_now if own.verdict in _CLAIMS]
    for alike in (claims, [own for own in to_now if own not in claims]):
        yield from _against(course, alike)
    yield from (_between(course, own) for own in told if own not in to_now)
    if course.turned_back:
        yield _turned(course, course.turned_back)
    doubts = dict.fromkeys(own.rests_on for own in told if own.rests_on)
    for why in doubts:
        resting = tuple(own.then.period for own in told if own.rests_on == why)
        yield Key("sentence.rests_on", case=why, count=len(resting), periods=resting)


def _against(course: Course, changes: list[Change]) -> Iterator[Key]:
    """Two claims share a sentence, and so do two changes that are withheld for one reason."""
    figures = [figure_in(own.then, course if own.differs else None) for own in changes]
    verdicts = [own.verdict for own in changes]
    if len(changes) == 2 and (verdicts[0] in _CLAIMS or verdicts[0] == verdicts[1]):
        case = "_".join(dict.fromkeys(verdicts))
        yield Key("sentence.since_both", case=case, then=figures[0], before=figures[1])
    else:
        for verdict, then in zip(verdicts, figures, strict=True):
            yield Key("sentence.since", case=verdict, then=then)


def _between(course: Course, change: Change) -> Key:
    ends = {"then": figure_in(change.then, course), "now": figure_in(change.now)}
    return Key("sentence.until_final", case=change.verdict, **ends)


def _turned(course: Course, change: Change) -> Key:
    if change.now != course.now:
        return _between(course, change)
    return Key("sentence.turned", case=change.verdict, then=figure_in(change.then, course))


def record(course: Course) -> Key | None:
    return about("sentence.record", course.record) if course.record else None


def background(course: Course) -> Iterator[Key | None]:
    """What the changes leave untold: a leap, a turn, a stall, a record, a run, or a break in the series."""
    if earlier := course.lead_up:
        yield Key("sentence.lead_up", case=earlier.verdict, then=figure_in(earlier.then, course))
    elif course.since_turn and course.since_turn not in (course.overall, course.turned_back):
        yield _turned(course, course.since_turn)
    if (leap := course.leap) and (overall := course.overall):
        ends = {"then": overall.then.period, "now": overall.now.period}
        yield Key("sentence.leap", case=leap.verdict, year=leap.now.period, **ends)
    if first := course.since_first:
        yield Key("sentence.since_first", case=first.verdict, then=figure_in(first.then))
    if stall := course.stall:
        yield Key("sentence.stall", **figure_in(stall).arguments, period=stall.period)
    yield record(course)
    yield about("sentence.run", course.run) if course.run else None
    yield about("sentence.reversal", course.ended_run) if course.ended_run else None
    if 1 < len(course.comparable) <= len(course.earlier):
        yield Key("sentence.break", period=course.comparable[0].period)


def about(code: str, news: Record | Run) -> Key:
    if isinstance(news, Run):
        case = "rising" if news.is_rising else "falling"
        return Key(code, case=case, years=news.years, period=news.now.period)
    end = "highest" if news.is_highest else "lowest"
    case = f"{end}_of_series" if news.is_of_the_series else end
    return Key(code, case=case, since=news.since, period=news.now.period)
