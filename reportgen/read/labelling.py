"""Turns the texts of one row or column of labels into meanings."""

from collections import Counter
from collections.abc import Sequence

from reportgen.base.ages import OPEN, Age
from reportgen.base.findings import Findings, Place
from reportgen.base.labels import AGE, CORE, FEMALE, SEX, STATUS, YEAR, fold, listed
from reportgen.read import vocabulary as vocab
from reportgen.read.age_labels import in_context, parse_age, spoiled_age
from reportgen.read.glossary import IGNORE, Glossary, labels_row
from reportgen.read.meanings import ANY, FREE, OPEN_ENDED, Meaning, meaning

LEFT_OUT = Meaning(IGNORE, "")
_EXAMPLES = {
    YEAR: ("a year", "a year"),
    AGE: ("an age or age group", "an age group, such as 15-19"),
    SEX: ("a sex", "female, male or unknown"),
    STATUS: ("a marital status", "a status, such as married or never married"),
    "outcome": ("an outcome", "live or stillbirth"),
}


def main_dimension(texts: Sequence[str], named: str | None) -> str | None:
    """The dimension that most of the labels belong to. None for free text under no known heading."""
    kinds = Counter(meaning(text, named if named in CORE else None).dimension for text in texts)
    kinds.pop(ANY, None)
    free = kinds.pop(FREE, 0)
    if named in CORE and (kinds[named] or max(kinds.values(), default=0) <= free):
        return named
    if named not in (None, "region", "place", "country", *CORE):
        return named
    if kinds and sum(kinds.values()) > free:
        return kinds.most_common(1)[0][0]
    return named


def read_labels(
    texts: Sequence[str],
    dimension: str | None,
    heading: str,
    glossary: Glossary,
    findings: Findings,
    place: Place,
) -> list[Meaning]:
    """The meaning of each distinct text. Guesses are noted."""
    said = [glossary.label(text, heading, dimension or "") for text in texts]
    plain = [given or text for given, text in zip(said, texts, strict=True)]
    found = [
        LEFT_OUT if fold(given or "") == IGNORE else meaning(text, dimension)
        for given, text in zip(said, plain, strict=True)
    ]
    if "h" in map(fold, plain) and "f" not in map(fold, plain):  # hombres and mujeres
        found = [
            Meaning(SEX, FEMALE) if fold(t) == "m" and m[0] == SEX else m
            for t, m in zip(plain, found, strict=True)
        ]
    at = [i for i, m in enumerate(found) if m.dimension == AGE and isinstance(m.label, Age)]
    ages = [label for i in at if isinstance(label := found[i].label, Age)]
    guesses = []
    if dimension == AGE:
        for i, age in zip(at, in_context(ages, [plain[i] for i in at]), strict=True):
            if age != parse_age(plain[i]) and age != found[i].label or spoiled_age(plain[i]):
                guesses.append(f'"{texts[i]}" as {age}')
            found[i] = Meaning(AGE, age)
    if guesses:
        remedy = "If that is wrong, write the age groups out, as text."
        findings.note("guess", f"Ages were read thus: {listed(guesses)}.", place, remedy)
    last = max((age.end for age in ages if age.end < OPEN), default=0)
    return [Meaning(AGE, Age(last, OPEN)) if m == (AGE, OPEN_ENDED) else m for m in found]


def unknown_label(
    text: str, dimension: str, heading: str, place: Place, findings: Findings
) -> None:
    kind, example = _EXAMPLES.get(dimension, (f"a category of {dimension}", IGNORE))
    column = heading if vocab.words(heading) else dimension
    remedy = (
        f"Correct it, or {labels_row(column, text[:80], '?')} with {example} for the question mark."
    )
    findings.error("unknown label", f'"{text[:80]}" is not {kind} that is known.', place, remedy)
