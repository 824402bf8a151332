"""Births by marital status, month, and every other breakdown that has no rates."""

from dataclasses import replace

from reportgen.base.bands import FULL_TERM, LOW_WEIGHT
from reportgen.base.keys import Key
from reportgen.base.labels import (
    BIRTH_ORDER,
    FATHER_AGE,
    GESTATION,
    MONTH,
    ORDER_GROUP,
    PLACE_OF_BIRTH,
    REGION,
    REGISTRATION_YEAR,
    STATUS,
    TIMELINESS,
    UNKNOWN,
    WEIGHT,
    WITHIN_YEAR,
    Label,
    is_a_code,
)
from reportgen.calculate.basis import Basis
from reportgen.calculate.inputs.maturity import births_under
from reportgen.calculate.measures.maturity import low_birth_weight, preterm
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.reliability import UNRELIABLE_BELOW
from reportgen.calculate.significance import HIGHER
from reportgen.calculate.variation import outside_marriage
from reportgen.read.registers.roles import PLURALITY
from reportgen.read.words import vocabulary as vocab
from reportgen.report import categories, indicators
from reportgen.report.categories import cells_of, says_nothing
from reportgen.report.model import Advice, Destination, Subheading, Table
from reportgen.report.parts import Parts, cite, main_point, paragraph
from reportgen.report.sentences import caveats, quoted, said, stating, when
from reportgen.report.topics import marital_status, months
from reportgen.story.cells import Cell, added
from reportgen.story.facts import Facts
from reportgen.story.figures import Dated, leaders
from reportgen.story.months import season
from reportgen.story.news import Subject

LISTED = (low_birth_weight, preterm)
MANY_UNRECORDED = 10  # per cent
_UNDER_A_LIMIT = {WEIGHT: low_birth_weight, GESTATION: preterm}
_LIMITS = {WEIGHT: LOW_WEIGHT, GESTATION: FULL_TERM}
_TOLD_BY_THEIR_ONES = {BIRTH_ORDER: "first", ORDER_GROUP: "first", PLURALITY: "single"}
_WITH_WORDS_OF_THEIR_OWN = (FATHER_AGE, REGION, PLACE_OF_BIRTH)
_IN_FIGURES = (*_TOLD_BY_THEIR_ONES, *_UNDER_A_LIMIT, FATHER_AGE, *WITHIN_YEAR, REGISTRATION_YEAR)
_LONGEST_CODE = 4  # capitals


def write(facts: Facts) -> Parts:
    for name in _breakdowns_without_rates(facts):
        yield from by_category(facts, name)
    yield from indicators.calculations(facts, LISTED)


def _breakdowns_without_rates(facts: Facts) -> list[str]:
    """Those that no other section takes."""
    results = facts.results
    taken = {*results.counts.breakdowns("population"), TIMELINESS}
    if TIMELINESS in results.breakdowns or results.counts.registrations:
        taken.add(REGISTRATION_YEAR)
    names = [*(name for name in results.splits if name == STATUS), *results.breakdowns]
    return [categories.as_tabled(facts, name) for name in names if name not in taken]


def by_category(facts: Facts, name: str) -> Parts:
    if (b := categories.counted_basis(facts, name)) is None:
        return
    table = categories.births_table(facts, b, categories.body_or_annex(len(b.scope)))
    table = indicators.on_its_basis(facts, table)
    by_age = None if name == MONTH else categories.births_by_age_table(b)
    is_whole = facts.period not in facts.results.counts.only_in_part
    if name == MONTH and is_whole and (found := season(cells_of(births(b)))):
        yield from (*months.write(facts, b, found), replace(table, destination=Destination.ANNEX))
    elif name == STATUS and (fact := facts.of(outside_marriage)) and fact.period == facts.period:
        yield from marital_status.write(facts, b, fact, (table, by_age))
    else:
        yield from _shares(facts, b, table, by_age)


def _shares(facts: Facts, b: Basis, table: Table, by_age: Table | None) -> Parts:
    name, main = b.breakdown, _main_share(facts, b, table.is_in_body)
    unrecorded, skewed = _unrecorded(b), _skewed(facts, b)
    few = _few_under_the_limit(facts, name) if main else None
    if main and name == WEIGHT and not few:
        yield main_point(Subject.MATURITY.weight(), None, main, unrecorded)
    yield main_point(Subject.SEX_RATIO.weight(1), None, skewed)
    if name not in _IN_FIGURES and (codes := [*filter(_is_a_code, map(str, b.scope.categories))]):
        yield Advice(Key("advice.codes", name=categories.words_for(b), code=codes[0]))
    yield Subheading(categories.title_of(b))
    yield paragraph(
        main,
        few,
        unrecorded,
        skewed,
        Key("sentence.overlapping") if _subtotals(b) else None,
        Key(
            "sentence.see" if main else "sentence.by_category",
            name=categories.words_for(b),
            tables=cite(table, by_age),
        ),
    )
    yield from (table, by_age)


def _few_under_the_limit(facts: Facts, name: str) -> Key | None:
    if name not in _LIMITS:
        return None
    under, _ = births_under(facts.now, name, _LIMITS[name])
    is_few = Cell(under).number < UNRELIABLE_BELOW
    return Key("sentence.few_under", least=UNRELIABLE_BELOW) if is_few else None


def _is_a_code(label: str) -> bool:
    return is_a_code(label) or (label.isupper() and len(label) <= _LONGEST_CODE)


def _subtotals(b: Basis) -> set[Label]:
    return b.sources.counts.subtotals.get(b.breakdown, set()) & {*b.scope.categories}


def _main_share(facts: Facts, b: Basis, has_a_table: bool) -> Key | None:
    name, shares = b.breakdown, cells_of(categories.share_of_births(b))
    if measure := _UNDER_A_LIMIT.get(name):
        return stating("sentence.share_under", facts.of(measure), case=name)
    if name in _TOLD_BY_THEIR_ONES and "1" in shares:
        case, top = _TOLD_BY_THEIR_ONES[name], "1"
        return _share(b, shares[top]).given(case=case) if shares[top].known else None
    counts = cells_of(births(b))
    stated = {c: own for c, own in counts.items() if not says_nothing(c) and c not in _subtotals(b)}
    unrecorded = sum(own.number for c, own in counts.items() if says_nothing(c))
    for first in leaders(stated, most=1) if shares else ():
        is_a_name = vocab.after(str(first), "other") is None and (
            has_a_table or not _is_a_code(str(first))
        )
        if counts[first].number > unrecorded and is_a_name:
            return _largest(b, first, shares[first])
    return None


def _share(b: Basis, share: Cell) -> Key:
    return Key("sentence.share", value=share, when=when(b.periods[0]), caveats=caveats(share))


def _largest(b: Basis, category: Label, share: Cell) -> Key:
    words, label = _share(b, share), str(category)
    if _is_a_code(label):
        return words.given(case="code", label=label, name=categories.words_for(b))
    if b.breakdown in _WITH_WORDS_OF_THEIR_OWN:
        return words.given(case=b.breakdown, label=label)
    return words.given(
        case="other",
        label=quoted(categories.name_of(category, b.breakdown)),
        name=categories.words_for(b),
    )


def _unrecorded(b: Basis) -> Key | None:
    shares = cells_of(categories.share_of_births(b))
    if not (own := [cell for c, cell in shares.items() if says_nothing(c) and cell.known]):
        return None
    share = added(own)
    labels = tuple(quoted(str(c)) for c in shares if says_nothing(c) and c != UNKNOWN)
    words = Key("sentence.unrecorded", case="labelled" if labels else "plain", labels=labels)
    return (
        words.given(name=categories.whose(b), value=share)
        if share.number >= MANY_UNRECORDED
        else None
    )


def _skewed(facts: Facts, b: Basis) -> Key | None:
    """More boys at a later birth order than at the others, and than is natural."""
    tested = categories.sex_ratio_against_the_rest(facts, b)
    for unit, order in reversed([*enumerate(b.scope.categories)]) if tested else ():
        assert tested
        ratio = Dated(sex_ratio, b, unit)
        is_high = ratio.interval and ratio.interval[0].number > categories.USUAL_SEX_RATIO[1]
        if is_high and Cell(tested, unit).word is HIGHER:
            return said("sentence.skewed", ratio).given(order=order)
    return None
