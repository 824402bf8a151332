"""Definitions with worked examples, conventions, and the record of how the report was made."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

from reportgen.base.keys import Key
from reportgen.base.resources import VERSION
from reportgen.base.settings import Settings
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.completeness import completeness
from reportgen.calculate.intervals import EXACT_BELOW
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.growth import replacement_tfr
from reportgen.calculate.measures.rates import births, mean_age
from reportgen.calculate.measures.workshop import asfr
from reportgen.calculate.reliability import UNRELIABLE_BELOW, rests_on_births
from reportgen.formula.expression import ByAge, Expr, OverAges, Quantity, When
from reportgen.formula.words import describe
from reportgen.read.files.opening import InputFile
from reportgen.report.model import Block, Bullets, Figure, Paragraph, Subheading, Table
from reportgen.report.protecting import RULES
from reportgen.story.cells import Cell
from reportgen.story.facts import Facts

_MOST_TERMS = 8  # of a sum that an example writes out
_PROTECTION = Paragraph((RULES,), Key("label.confidentiality"))


def _defined(key: Key, *more: Key) -> Paragraph:
    lead = Key("label.with_sign", of=key, sign=key)
    return Paragraph((Key("sentence.definition", of=key), *more), lead)


def terms(facts: Facts) -> Iterator[Paragraph]:
    """Those that the report has a use for."""
    counts = facts.results.counts
    yield from (_defined(Key("term.live_birth")), _defined(Key("term.age")))
    if counts.of("population"):
        yield _defined(Key("term.mid_year_population"))
    if facts.results.known(completeness):
        yield _defined(Key("term.completeness"))
    yield _defined(Key("term.interval"))


def write(facts: Facts, draft: Sequence[Block]) -> Iterator[Paragraph]:
    """The measures of which the draft gives a figure, and the conventions that it has not stated."""
    said = [key for block in draft for key in _keys_in(block)]
    cells = [own for key in said for own in key.values() if isinstance(own, Cell)]
    cells += [
        cell for block in draft if isinstance(block, Table | Figure) for cell in block.cells()
    ]
    stated = {cell.quantity.key for cell in cells} - {births.key}
    measures = [measure for measure in _reported(facts) if measure.key in stated]
    for measure in measures:
        yield _defined(measure.key, *_worked_example(facts, _on_its_basis(facts, measure)))
    rest = [own for own in conventions(facts, measures) if own not in said]
    yield Paragraph((*_rules(facts), *rest), Key("label.conventions"))
    if facts.is_public and facts.protection and any(map(_is_protected, said)):
        yield _PROTECTION


def _is_protected(note: Key) -> bool:
    return note.code in ("footnote.confidential", "footnote.rounded", "footnote.not_drawn")


def _on_its_basis(facts: Facts, measure: Measure) -> Quantity:
    """One that adjustment leaves as it is, such as the mean age, is worked from adjusted steps."""
    b = facts.basis_of(measure)
    if (
        facts.is_adjusted
        and measure in (mean_age, replacement_tfr)
        and not measure(b.adjusted).lacks
    ):
        return measure(b.adjusted)
    return facts.form(measure)(b)


def _keys_in(block: Block) -> Sequence[Key]:
    if isinstance(block, Bullets):
        return [key for item in block.items for key in item.sentences]
    if isinstance(block, Subheading):
        return []
    return block.sentences if isinstance(block, Paragraph) else block.notes


def for_readers(facts: Facts) -> Iterator[Paragraph]:
    """The notes of the public workbook."""
    yield from [_PROTECTION] if facts.protection else []
    yield from for_the_workbook(facts, ())


def for_the_workbook(facts: Facts, to_add: Sequence[Key]) -> Iterator[Paragraph]:
    yield from (_defined(measure.key) for measure in _reported(facts))
    yield from terms(facts)
    rules = [*_rules(facts), Key("sentence.intervals_in_full", births=EXACT_BELOW)]
    rules += [Key("sentence.tests_in_full", births=EXACT_BELOW), Key("sentence.claims")]
    rules += conventions(facts, MEASURES.values())
    yield from (Paragraph((rule,), Key("label.convention")) for rule in rules)
    yield from (Paragraph((lack,), Key("label.not_calculated")) for lack in to_add)


def made_with(made: datetime) -> Key:
    return Key("sentence.made_with", version=VERSION, day=made.date())


def record(settings: Settings, files: Sequence[InputFile], made: datetime) -> list[Paragraph]:
    given = tuple(Key("label.setting", name=n, value=value) for n, value in settings.described())
    lines = [
        (Key("label.made_with"), made_with(made)),
        (Key("label.settings"), Key("sentence.settings", settings=given)),
        *(
            (Key("label.input", name=file.name), Key("sentence.checksum", digest=file.checksum))
            for file in files
        ),
    ]
    return [Paragraph((sentence,), lead) for lead, sentence in lines]


def conventions(facts: Facts, measures: Iterable[Measure]) -> list[Key]:
    """Each convention that touched these measures in the period shown."""
    keys = (
        note.key
        for measure in measures
        if (period := facts.period_of(measure))
        for note in measure(facts.results.in_full(period)).notes_for()
    )
    return list(dict.fromkeys(keys))


def _reported(facts: Facts) -> list[Measure]:
    return [own for own in MEASURES.values() if not own.adjusting and facts.period_of(own)]


def _rules(facts: Facts) -> Iterator[Key]:
    settings = facts.settings
    if facts.period_of(asfr):
        yield Key("sentence.ages", ages=settings.ages)
    yield Key("sentence.rounding")
    yield Key("sentence.chance", births=UNRELIABLE_BELOW)


def _worked_example(facts: Facts, quantity: Quantity) -> Iterator[Key]:
    """The last step of a calculation, in words and then in this report's numbers."""
    known = [i for i in range(len(quantity.axis or (0,))) if Cell(quantity, 0, i).known]
    if not known or quantity.is_given:
        return
    age = known[min(2, len(known) - 1)]
    expr = _branch_taken(quantity.expr, age)

    cells: list[Cell] = []

    def held(cell: Cell) -> str:
        cells.append(cell)
        return f"\0{len(cells) - 1}\0"

    def in_numbers(of: Quantity | OverAges) -> str:
        if isinstance(of, Quantity):
            return held(Cell(of, 0, age if of.axis else 0))
        if not isinstance(of.of, Quantity):
            return ""
        terms = [held(Cell(of.of, 0, i)) for i in range(of.start, of.stop)]
        text = " + ".join(terms if len(terms) <= _MOST_TERMS else [*terms[:2], "…", terms[-1]])
        return f"({text})" if len(terms) > 1 and of is not expr else text

    def filled(text: str) -> Key:
        pieces = (cells[int(own)] if i % 2 else own for i, own in enumerate(text.split("\0")))
        return Key("label.run_on", pieces=tuple(pieces))

    texts = describe(expr), describe(expr, in_numbers), held(Cell(quantity, 0, age))
    steps = {str(own): own for own in map(filled, texts)}
    period = quantity.scope.periods[0].label if quantity.scope else ""
    code = "label.period_and_age" if period else "label.age"
    where = Key(code, period=period, age=quantity.axis[age]) if quantity.axis else period
    if facts.is_adjusted and not quantity.adjusted and rests_on_births(quantity):
        where = Key("label.asides", first=where, second=Key("label.as_registered"))
    yield Key("sentence.example", where=where, steps=tuple(steps.values()))


def _branch_taken(expr: Expr, age: int) -> Expr:
    if isinstance(expr, ByAge):
        return _branch_taken(expr.rows[age], age)
    if isinstance(expr, When):
        condition, then, otherwise = expr.parts
        test = Quantity(Key("step.result"), condition)
        holds = Cell(test, 0, age if test.axis else 0).number == 1
        return _branch_taken(then if holds else otherwise, age)
    return expr
