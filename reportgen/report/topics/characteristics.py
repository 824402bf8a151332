"""Births by marital status, month, and every other breakdown that has no rates."""

from collections.abc import Iterator
from dataclasses import replace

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
from reportgen.calculate.measures.maturity import low_birth_weight, preterm
from reportgen.calculate.measures.rates import births
from reportgen.calculate.measures.workshop import sex_ratio
from reportgen.calculate.significance import HIGHER
from reportgen.formula.expression import Quantity
from reportgen.read.registers.roles import PLURALITY
from reportgen.read.words import vocabulary as vocab
from reportgen.report import categories, indicators
from reportgen.report.model import Advice, Destination, Figure, Point, Subheading, Trace
from reportgen.report.parts import Parts, cite, main_point, paragraph
from reportgen.report.sentences import caveats, quoted, said, stating, when
from reportgen.story.cells import Cell, added
from reportgen.story.facts import Facts
from reportgen.story.figures import Dated, leaders
from reportgen.story.months import season
from reportgen.story.news import Subject

LISTED = (low_birth_weight, preterm)
MANY_UNRECORDED = 10  # per cent
_UNDER_A_LIMIT = {WEIGHT: low_birth_weight, GESTATION: preterm}
_TOLD_BY_THEIR_ONES = {BIRTH_ORDER: "first", ORDER_GROUP: "first", PLURALITY: "single"}
_WITH_WORDS_OF_THEIR_OWN = (STATUS, FATHER_AGE, REGION, PLACE_OF_BIRTH)
_IN_FIGURES = (*_TOLD_BY_THEIR_ONES, *_UNDER_A_LIMIT, FATHER_AGE, *WITHIN_YEAR, REGISTRATION_YEAR)
_LONGEST_CODE = 4  # capitals
_BIRTHS = Key("label.births")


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
    if name == MONTH and (by_month := [*_months(facts, b)]):
        yield from (*by_month, replace(table, destination=Destination.ANNEX))
        return
    by_age = None if name == MONTH else categories.births_by_age_table(b)
    main = _main_share(facts, b)
    unrecorded, skewed = _unrecorded(b), _skewed(facts, b)
    if main and name in (STATUS, WEIGHT):
        subject = Subject.MATURITY if name == WEIGHT else Subject.MOTHERS
        yield main_point(subject.weight(), None, main, unrecorded)
    yield main_point(Subject.SEX_RATIO.weight(1), None, skewed)
    if name not in _IN_FIGURES and (codes := [*filter(_is_a_code, map(str, b.scope.categories))]):
        yield Advice(Key("advice.codes", name=categories.words_for(b), code=codes[0]))
    yield Subheading(categories.title_of(b))
    yield paragraph(
        main,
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


def _is_a_code(label: str) -> bool:
    return is_a_code(label) or (label.isupper() and len(label) <= _LONGEST_CODE)


def _subtotals(b: Basis) -> set[Label]:
    return b.sources.counts.subtotals.get(b.breakdown, set()) & {*b.scope.categories}


def _cells(of: Quantity) -> dict[Label, Cell]:
    listed = of.scope.categories if of.scope and not of.lacks else ()
    return {category: Cell(of, unit) for unit, category in enumerate(listed)}


def _says_nothing(category: Label) -> bool:
    return category == UNKNOWN or vocab.after(str(category), "no_data") is not None


def _main_share(facts: Facts, b: Basis) -> Key | None:
    name, shares = b.breakdown, _cells(categories.share_of_births(b))
    if measure := _UNDER_A_LIMIT.get(name):
        return stating("sentence.share_under", facts.of(measure), case=name)
    if name in _TOLD_BY_THEIR_ONES and "1" in shares:
        case, top = _TOLD_BY_THEIR_ONES[name], "1"
        return _share(b, shares[top]).given(case=case) if shares[top].known else None
    counts = _cells(births(b))
    stated = {
        c: own for c, own in counts.items() if not _says_nothing(c) and c not in _subtotals(b)
    }
    unrecorded = sum(own.number for c, own in counts.items() if _says_nothing(c))
    for first in leaders(stated, most=1) if shares else ():
        if counts[first].number > unrecorded and vocab.after(str(first), "other") is None:
            return _largest(b, first, shares[first])
    return None


def _share(b: Basis, share: Cell) -> Key:
    return Key("sentence.share", value=share, when=when(b.periods[0]), caveats=caveats(share))


def _largest(b: Basis, category: Label, share: Cell) -> Key:
    words, label = _share(b, share), str(category)
    if b.breakdown == STATUS:
        return words.given(case=STATUS, label=Key("label.mothers", case=label.replace(" ", "_")))
    if _is_a_code(label):
        return words.given(case="code", label=label, name=categories.words_for(b))
    if b.breakdown in _WITH_WORDS_OF_THEIR_OWN:
        return words.given(case=b.breakdown, label=label)
    return words.given(case="other", label=quoted(label), name=categories.words_for(b))


def _unrecorded(b: Basis) -> Key | None:
    shares = _cells(categories.share_of_births(b))
    if not (own := [cell for c, cell in shares.items() if _says_nothing(c) and cell.known]):
        return None
    share = added(own)
    words = Key("sentence.unrecorded", name=categories.whose(b), value=share)
    return words if share.number >= MANY_UNRECORDED else None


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


def _months(facts: Facts, b: Basis) -> Parts:
    found = season(_cells(births(b)))
    if not found or facts.period in facts.results.counts.only_in_part:
        return
    counts = found.births
    case = "_".join(name for name in ("most", "fewest") if getattr(found, name))
    message = Key("message.months", case=case or ("even" if found.is_even else "uneven"))
    message = message.given(most=found.most, fewest=found.fewest)
    points = [Point(str(month)[:3], i, cell) for i, (month, cell) in enumerate(counts.items())]
    title, across = Key("table.births_by", name=categories.words_for(b)), categories.title_of(b)
    columns = [Trace(_BIRTHS, points)]
    figure = Figure(message, title, "columns", columns, _BIRTHS, across, facts.period.label)
    figure = indicators.on_its_basis(facts, replace(figure, notes=[Key("footnote.months")]))
    ends = [*_ends(counts, found.most, "most"), *_ends(counts, found.fewest, "fewest")]
    yield main_point(Subject.MONTHS.weight(1), message, *ends) if ends else None
    yield Advice(Key("advice.tailing_off")) if found.tails_off else None
    yield Subheading(across)
    yield paragraph(*ends, Key("sentence.by_month", tables=cite(figure)))
    yield figure


def _ends(counts: dict[Label, Cell], months: tuple[Label, ...], case: str) -> Iterator[Key]:
    if months:
        count = counts[months[0]]
        words = Key("sentence.month", case=case, count=len(months), months=months, value=count)
        yield words.given(caveats=caveats(count))
