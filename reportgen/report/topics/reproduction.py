"""The gross and net reproduction rates."""

from reportgen.base.keys import Key
from reportgen.calculate.measures.growth import replacement_tfr
from reportgen.calculate.measures.workshop import grr, nrr, sex_ratio
from reportgen.report import indicators, worksheet
from reportgen.report.categories import USUAL_SEX_RATIO
from reportgen.report.model import WORKINGS_SHEET, WORKSHEET, Subheading, topic_sheet
from reportgen.report.parts import Parts, cite, main_point, on_sheet, paragraph
from reportgen.report.sentences import caveats, said, stating
from reportgen.story.facts import Fact, Facts, Standing
from reportgen.story.news import Subject

LISTED = ((grr, nrr), replacement_tfr)
_SHOWS = 3  # boys per 100 girls


def write(facts: Facts) -> Parts:
    if gross := facts.stated(grr):
        net = facts.stated(nrr)
        shown = (grr, nrr) if net else (grr,)
        tables = [worksheet.table(facts, own) for own in shown]
        steps = [step for own in shown for step in worksheet.steps(facts, own)]
        by_chance = Key("sentence.girls_by_chance") if _rests_on_chance_girls(facts) else None
        message = _generations(net) if net else None
        if net and message and net.period == facts.period and net.against(1) is not Standing.NEAR:
            level = said("sentence.nrr", net).given(interval=caveats(net))
            yield main_point(
                Subject.REPRODUCTION.weight(), message, level, by_chance or Key("sentence.at_one")
            )
        yield Subheading(message) if message else None
        yield paragraph(
            said("sentence.grr", gross),
            stating("sentence.nrr", net),
            by_chance,
            Key("sentence.nrr_is") if net else None,
            Key("sentence.calculated_in", tables=cite(*tables)),
            Key("sentence.steps_before", tables=cite(*steps)),
        )
        yield from (on_sheet(WORKINGS_SHEET, steps), on_sheet(WORKSHEET, tables))
    yield on_sheet(topic_sheet("other_measures"), indicators.calculations(facts, LISTED))


def _rests_on_chance_girls(facts: Facts) -> bool:
    """Whether the sex ratio is far enough from the usual, by chance, to show in the rates."""
    ratio, (low, high) = facts.stated(sex_ratio), USUAL_SEX_RATIO
    if facts.settings.sex_ratio or not ratio or ratio.against(low, high) is not Standing.NEAR:
        return False
    return max(low - ratio.number, ratio.number - high) > _SHOWS


def _generations(net: Fact) -> Key | None:
    found = net.against(1)
    words = said("message.generations", net).given(case=found)
    return None if found is Standing.UNTESTED else words
