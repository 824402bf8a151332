"""Which kind of value each column of figures holds, where its headings do not say it outright."""

from collections.abc import Sequence

from reportgen.base.findings import note
from reportgen.base.labels import FEMALE, MALE, SEX, Label
from reportgen.base.places import Place
from reportgen.read.decisions import Step
from reportgen.read.meaning.senses import ReadLine, Sense
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import NOT_OURS, VALUE


def of_columns(
    headings: Sequence[str], across: Sequence[ReadLine], titled: str | None, table: Place
) -> Step[list[Label | None]]:
    """None where the rows or the title must say. `titled` is what the title says."""
    senses = [[read.senses[read.line.codes[i]] for read in across] for i in range(len(headings))]
    values = [_value(own) for own in senses]
    sexes = [next((s.labels[SEX] for s in own if SEX in s.labels), None) for own in senses]
    named = set(values) - {None, NOT_OURS}
    unnamed = [i for i, value in enumerate(values) if value is None]
    for i in unnamed:
        # "Women" is a population, except beside "Men" in a table of births or deaths.
        if sexes[i] == FEMALE and any(sense.women for sense in senses[i]):
            paired = MALE in [sexes[other] for other in unnamed]
            english = "women" in vocab.words(headings[i]) and titled == "births"
            if not paired and (named or titled is None or english):
                values[i] = "population"
            elif paired and titled is None and not named:
                return [value or "population" for value in values]
    unnamed = [i for i, value in enumerate(values) if value is None]
    if titled is None and len(named) == 1:
        (beside,) = named
        paired = {FEMALE, MALE} <= {sexes[i] for i in unnamed}
        for i in unnamed:
            if (
                sexes[i] == FEMALE
                and beside == "births"
                and not paired
                and not vocab.says(headings[i], "children")
            ):
                values[i] = "population"
                yield note("taken-for-women", table, heading=headings[i])
            elif (
                vocab.says(headings[i], "children")
                or (sexes[i] and beside != "births")
                or _is_total(headings[i])
            ):
                values[i] = beside
    return values


def _is_total(heading: str) -> bool:
    return vocab.words(heading) in vocab.WORDS["sum"]


def _value(senses: Sequence[Sense]) -> Label | None:
    """The lowest heading says, unless any says that the figures are rates."""
    values = [sense.labels[VALUE] for sense in senses if VALUE in sense.labels]
    if NOT_OURS in values or not all(sense.used for sense in senses):
        return NOT_OURS
    return values[-1] if values else None


def of_rows(read: ReadLine) -> list[Label | None]:
    """For each label of a line down the side. Beside "Births", "Women" is a population."""
    values = [_value([sense]) for sense in read.senses]
    men = any(sense.labels.get(SEX) == MALE and VALUE not in sense.labels for sense in read.senses)
    if "births" in values and not men:
        return [
            value or ("population" if sense.women else None)
            for value, sense in zip(values, read.senses, strict=True)
        ]
    return values
