"""Chooses the sentences that several topics share. Their words are in `templates/sentences.toml`."""

from collections.abc import Iterator
from functools import reduce

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.reliability import UNRELIABLE_BELOW
from reportgen.report.cells import Cell
from reportgen.report.claims import Change, Earlier
from reportgen.report.facts import Fact
from reportgen.report.model import Advice, Paragraph, Text


def named(period: Period) -> Text:
    """A period as it reads after "in"."""
    return period.label or Key("label.period_covered")


def quoted(text: Text) -> Key:
    return Key("label.quoted", text=text)


def case_of(measure: Measure) -> str:
    return "adjusted" if measure.adjusting else "registered"


def stating(code: str, fact: Fact | None, **more: object) -> Key | None:
    return said(code, fact).given(**more) if fact else None


def said(code: str, fact: Fact) -> Key:
    """A sentence that may use a fact's `measure`, `value`, `period` and `registered`.

    For brackets it has `caveats`, or else `interval`, which says if it is provisional or estimated.
    """
    return Key(
        code,
        case=case_of(fact.measure),
        measure=fact.measure.key,
        value=fact.cell,
        period=named(fact.period),
        caveats=marks(fact.cell, Key("label.unreliable") if fact.unreliable else None),
        interval=marks(fact.cell, _interval(fact)),
        registered=fact.registered,
    )


def marks(cell: Cell, *more: Key | None) -> Key | None:
    """For the brackets after a figure: whether it is provisional or estimated, and any more."""
    provisional = Key("label.provisional") if cell.provisional else None
    words = [
        *filter(None, (provisional, Key("label.estimated") if cell.estimated else None, *more))
    ]
    return reduce(lambda a, b: Key("label.asides", first=a, second=b), words) if words else None


def only_chance(fact: Fact) -> Key | None:
    """For a sentence that gave the interval of a rate which rests on estimates."""
    is_estimated = fact.cell.estimated or fact.measure.adjusting
    return Key("sentence.only_chance") if is_estimated and _interval(fact) else None


def _interval(fact: Fact) -> Key | None:
    if not fact.interval:
        return None
    lower, upper = fact.interval
    if lower.displayed == upper.displayed:
        return None
    return Key("label.interval", lower=lower, upper=upper)


def as_registered(fact: Fact) -> Key | None:
    return stating("sentence.as_registered", fact) if fact.registered else None


def few_births(fact: Fact, code: str = "sentence.few_births") -> Key | None:
    return Key(code, births=UNRELIABLE_BELOW) if fact.unreliable else None


def since(earlier: Earlier | None, code: str = "sentence.since") -> Key | None:
    if earlier is None:
        return None
    words = Key(code, case=earlier.change, period=earlier.period, value=earlier.cell)
    return _on_estimates(words, earlier)


def _on_estimates(words: Key, earlier: Earlier) -> Key:
    return Key("sentence.rests_on", case=why, said=words) if (why := earlier.rests_on) else words


def changes(fact: Fact) -> Iterator[Key | None]:
    """Since the period before and since the first: in one sentence, where they agree."""
    before, first = fact.before, fact.first
    if before and first and _agree(before, first):
        words = Key(
            "sentence.since_both",
            case=first.change,
            before=before.period,
            value_before=before.cell,
            first=first.period,
            first_value=first.cell,
        )
        yield _on_estimates(words, first)
    else:
        yield since(before)
        yield since(first, "sentence.latest_since")


def _agree(one: Earlier, other: Earlier) -> bool:
    is_same = (one.change, one.rests_on) == (other.change, other.rests_on)
    return is_same and one.change not in (Change.EQUAL, Change.UNTESTED)


def ask_why(fact: Fact) -> Advice | None:
    """Asks the writers to explain a change that is beyond chance."""
    for earlier in (fact.before, fact.first):
        if earlier and earlier.differs:
            return Advice(Paragraph((Key("advice.explain", period=earlier.period),)))
    return None
