"""The page for the writers, which comes off before the draft is published."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from reportgen.base.findings import Finding
from reportgen.base.keys import Key
from reportgen.calculate.measures.rates import births
from reportgen.report.model import Advice, Paragraph, Text
from reportgen.story.facts import Facts

ROOM_FOR_FINDINGS = 3200  # characters; the workbook has all
# The notes that bear on what may be written; the others only say how a file was read.
NOTES_FOR_WRITERS = (
    *("small-crossings", "ages-read", "thousands-mark", "scaled", "taken-for-women", "filled"),
    *("dashes-confirmed", "one-category", "mid-year-spans", "mid-year-taken", "yearly-average"),
    *("sums", "counted-again", "short-of-total"),
)
_MOST_INPUTS = 6


def write(
    facts: Facts,
    findings: Sequence[Finding],
    from_topics: Sequence[Advice],
    to_add: Sequence[Key],
    left_out: Sequence[str],
    record: Sequence[Paragraph],
) -> Iterator[Advice]:
    """`left_out` are the sections that have something to show, and are not in the draft."""
    if items := [
        f.summary for f in findings if f.level == "warning" or f.code in NOTES_FOR_WRITERS
    ]:
        yield _to_check(items)
    if explain := _to_explain(facts):
        yield Advice(explain)
    yield from from_topics
    if to_add:
        yield Advice(Key("advice.to_add"), tuple(to_add))
    if left_out:
        names = tuple(dict.fromkeys(left_out))
        yield Advice(Key("advice.left_out", count=len(names), names=names))
    made_with, _, *inputs = record
    lines: list[Text] = [Key("label.led", lead=own.lead, text=own.sentences[0]) for own in inputs]
    yield Advice(Key("advice.made_with", of=made_with.sentences[0]), tuple(lines[:_MOST_INPUTS]))


def _to_check(items: list[str]) -> Advice:
    lengths = accumulate(len(item) + 60 for item in items)  # each leaves a part of a line empty
    fitting = items[: max(1, sum(length <= ROOM_FOR_FINDINGS for length in lengths))]
    if len(fitting) < len(items):
        return Advice(Key("advice.check_first", most=len(fitting), all=len(items)), tuple(fitting))
    return Advice(Key("advice.check", count=len(items)), tuple(items))


def _to_explain(facts: Facts) -> Key | None:
    """Asks for the reasons of the main change, if it is beyond chance."""
    if not facts.lead:
        return None
    if not (change := facts.course(facts.lead).main) or not change.differs:
        return None
    is_of_births = facts.lead.measure.registered == births
    return Key(
        "advice.explain_births" if is_of_births else "advice.explain",
        case=change.verdict,
        then=change.then.period,
        now=change.now.period,
    )
