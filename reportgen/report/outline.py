"""The report's contents, in order. A measure is in the report because it is listed here."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from reportgen.base.findings import Findings
from reportgen.base.labels import in_words
from reportgen.base.resources import VERSION
from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.results import Results
from reportgen.formula.expression import Quantity
from reportgen.read.files.opening import InputFile
from reportgen.report import annexes
from reportgen.report.draft import ANNEX, WORKBOOK, Draft, Place, cite
from reportgen.report.facts import twin
from reportgen.report.lacks import not_calculated
from reportgen.report.model import Block, Bullets, Paragraph, Report, Section, Subheading
from reportgen.report.sentences import paragraphs, sentence
from reportgen.report.topics import (
    births,
    breakdowns,
    crude,
    fertility,
    marriage,
    other_measures,
    quality,
    reproduction,
    summary,
)
from reportgen.report.workings import is_in_full

TRENDS, CHECKS, WORKINGS = "Trends", "Checks", "Intervals and tests"


class Topic(NamedTuple):
    """A section. Its measures that the text does not work through get their tables in the annex."""

    title: str
    sheet: str
    measures: str  # those joined by + share a table
    write: Callable[[Draft], None] | None = None
    after_results: Callable[[Draft, str], None] | None = None  # if it opens with a table of results


TOPICS = (
    Topic("Births", "Births", "births sex_ratio low_birth_weight preterm", births.write),
    Topic("Crude birth rate and general fertility rate", "Crude rates", "cbr gfr", crude.write),
    Topic(
        "Age-specific and total fertility",
        "Fertility",
        "asfr+tfr mean_age adolescent_rate",
        fertility.write,
    ),
    Topic(
        "Reproduction",
        "Reproduction",
        "grr+nrr generation_length replacement_tfr intrinsic_rate momentum",
        after_results=reproduction.write,
    ),
    Topic(
        "Marriage and fertility",
        "Marriage",
        "proportion_married asmfr+tmfr gmfr nonmarital_asfr smam princeton_ig princeton_ih princeton_im",
        after_results=marriage.write,
    ),
    Topic(
        "Other measures of fertility",
        "Other measures",
        "cwr saabr princeton_if mean_parity+completed_fertility pf_ratio+tfr_pf bongaarts_cm bongaarts_cc bongaarts_ca bongaarts_ci",
        after_results=other_measures.write,
    ),
    Topic("Regions and other breakdowns", "Breakdowns", "", breakdowns.write),
)


def compose(
    results: Results, files: Sequence[InputFile], findings: Findings, made: datetime
) -> Report:
    d, to_add = Draft(results), not_calculated(results)
    body: list[tuple[str, tuple[Block, ...]]] = []
    d.sheet = "Main indicators"
    summary.write(d)
    body.append(("Main indicators", d.take_blocks()))
    d.sheet = "Quality"
    quality.write(d, findings.of(), to_add)
    body.append(("Data and their quality", d.take_blocks()))
    body += [(topic.title, _topic(d, topic)) for topic in TOPICS]
    d.sheet = TRENDS
    long_series = annexes.long_series(d)
    d.sheet = CHECKS
    annexes.live_checks(d)
    _remaining_workings(d)

    definitions = dict(annexes.definitions(d))
    rules = [*paragraphs("general_methods", d.settings), *quality.conventions(d, tuple(MEASURES))]
    terms = [
        Paragraph(text, term)
        for term, text in (entry.split(": ", 1) for entry in paragraphs("terms"))
    ]
    record = [
        ("Made with", f"reportgen {VERSION}, on {made.day} {made:%B %Y}."),
        ("Settings", "; ".join(f"{name}: {value}" for name, value in d.settings.described()) + "."),
        *((f"Input {file.name}", f"SHA-256 {file.checksum()}") for file in files),
    ]
    back: list[tuple[str, tuple[Block, ...]]] = [
        ("Further tables and calculations", tuple(d.annex)),
        ("Methods", (*definitions.values(), Subheading("Conventions"), Bullets(tuple(rules)))),
        ("Definitions", tuple(terms)),
        ("Long series", tuple(long_series)),
        ("How this report was made", tuple(Paragraph(text, term) for term, text in record)),
    ]
    sections = [Section(str(i), *part) for i, part in enumerate((p for p in body if p[1]), 1)]
    sections += [
        Section(f"Annex {chr(65 + i)}", *part) for i, part in enumerate(p for p in back if p[1])
    ]
    notes = [
        *((p.lead, measure.definition) for measure, p in definitions.items()),
        *((p.lead, p.text) for p in terms),
        *(("Convention", rule) for rule in rules),
        *(("Not calculated", line) for line in to_add),
        *record,
    ]
    title = d.settings.title or sentence("title")
    return Report(
        title,
        d.period.label,
        d.settings,
        made,
        tuple(sections),
        _sheets(d),
        tuple(d.exhibits),
        summary.headlines(d),
        tuple(findings.of()),
        tuple(to_add),
        tuple(notes),
    )


def _topic(d: Draft, topic: Topic) -> tuple[Block, ...]:
    d.sheet = topic.sheet
    groups = [[MEASURES[name] for name in names.split("+")] for names in topic.measures.split()]
    measures = [measure for group in groups for measure in group]
    if topic.write:
        topic.write(d)
    elif topic.after_results:
        facts = [
            fact
            for measure in measures
            if not measure(d.now).axis and (fact := d.facts.best(measure))
        ]
        facts = [fact for fact in facts if not fact.cell.quantity.axis]
        table = d.table(summary.indicators(d, facts, topic.title, changes=False)) if facts else None
        topic.after_results(d, cite(table))
        if table:
            d.blocks.insert(min(1, len(d.blocks)), table)
    for group in groups:
        _work_through(d, group, ANNEX)
        _work_through(
            d, list(filter(None, map(twin, group))), ANNEX if len(group) > 1 else WORKBOOK
        )
    return d.take_blocks()


def _work_through(d: Draft, measures: list[Measure], place: Place) -> None:
    if period := next(filter(None, map(d.facts.period_of, measures)), None):
        quantities = [measure(d.results.in_full(period)) for measure in measures]
        d.calculation(*(q for q in quantities if q.operands), place=place)


def _remaining_workings(d: Draft) -> None:
    """Every figure that is shown anywhere gets its calculation in the workbook."""
    used: list[Quantity] = list(
        dict.fromkeys(cell.quantity for exhibit in d.exhibits for cell in exhibit.cells())
    )
    d.sheet = WORKINGS
    waiting = [quantity for quantity in used if is_in_full(quantity)]
    waiting += [step for quantity in waiting for step in quantity.operands if is_in_full(step)]
    for i, quantity in enumerate(waiting):
        pair = [
            q
            for q in waiting[i + 1 :]
            if "lower 95%" in quantity.label
            and q.label == quantity.label.replace("lower", "upper")
            and q.adjusted == quantity.adjusted
            and q.scope is quantity.scope
        ]
        d.calculation(quantity, *pair[:1], place=WORKBOOK)
    for scope, sketch in d.workings.across_units(used):
        d.sheet = f"Workings by {in_words(scope.breakdown) or 'period'}"
        d.table(sketch, WORKBOOK)


def _sheets(d: Draft) -> tuple[str, ...]:
    def rank(name: str) -> int:
        later = (TRENDS, "By ", CHECKS, WORKINGS, "Workings by")
        return next((i for i, start in enumerate(later, 1) if name.startswith(start)), 0)

    return tuple(
        sorted(dict.fromkeys([*(exhibit.sheet for exhibit in d.exhibits), CHECKS]), key=rank)
    )
