"""Chooses the sentences that several topics share. Their words are in `templates/sentences.toml`."""

from collections.abc import Iterator

from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.intervals import UNRELIABLE_BELOW
from reportgen.report.facts import Change, Earlier, Fact
from reportgen.report.model import Advice, Paragraph, Text


def named(period: Period) -> Text:
    """A period as it reads after "in"."""
    return period.label or Key("label.period_covered")


def quoted(text: Text) -> Key:
    return Key("label.quoted", text=text)


def case_of(measure: Measure) -> str:
    return "adjusted" if measure.adjusting else "registered"


def stating(code: str, fact: Fact | None, **more: object) -> Key | None:
    """A sentence that may use a fact's `measure`, `value`, `period`, `interval` and `registered`."""
    if fact is None:
        return None
    return Key(
        code,
        case=case_of(fact.measure),
        measure=fact.measure.key,
        value=fact.cell,
        period=named(fact.period),
        interval=_interval(fact),
        registered=fact.registered,
    ).given(**more)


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
    return Key(code, case=earlier.change, period=earlier.period, value=earlier.cell)


def changes(fact: Fact) -> Iterator[Key | None]:
    """Since the period before and since the first: in one sentence, where they agree."""
    before, first = fact.before, fact.first
    agree = before and first and first.change is before.change
    if before and first and agree and first.change not in (Change.EQUAL, Change.UNTESTED):
        yield Key(
            "sentence.since_both",
            case=first.change,
            before=before.period,
            value_before=before.cell,
            first=first.period,
            first_value=first.cell,
        )
    else:
        yield since(before)
        yield since(first, "sentence.latest_since")


def ask_why(fact: Fact) -> Advice | None:
    """Asks the writers to explain a change that is beyond chance."""
    for earlier in (fact.before, fact.first):
        if earlier and earlier.differs:
            return Advice(Paragraph((Key("advice.explain", period=earlier.period),)))
    return None
