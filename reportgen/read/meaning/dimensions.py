"""Which dimension a line of labels is, going by its labels and its heading together."""

import os
import re
from collections import Counter
from collections.abc import Sequence

from reportgen.base.labels import AGE, CORE, COUNTED, MONTH, PLACES, QUARTER, STATUS, YEAR, fold
from reportgen.read.files.cells import numeral
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.dates import readings
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, VALUE, meaning, phrase
from reportgen.read.words.months import parse_part
from reportgen.read.words.periods import OF_A_BASE, years_in_full

VAGUE = (None, "indicator", "version", "unit", "dataset")  # headings that leave it to the labels
# Any of these may give the year. Of two, the earlier does.
DATED = ("birth_year", "date_of_birth", "registration_year", "date_of_registration")
_SAMPLE = 300  # labels that are enough to tell
_AFFIX = re.compile(r"(?<=[\s,:)])")


def main_dimension(texts: Sequence[str], named: str | None, heading: str = "") -> str | None:
    """The dimension that most of the labels belong to. None for names under no known heading."""
    if named not in (*VAGUE, *PLACES, *CORE):
        return named
    expected, texts = named if named in CORE else None, texts[:: 1 + len(texts) // _SAMPLE]
    labels = [text for text in years_in_full(texts) if meaning(text, expected).dimension != ANY]
    kinds = Counter(meaning(text, expected).dimension for text in labels)
    if named is None and (vocab.names_a_breakdown(heading) or vocab.says(heading, "others")):
        if set(kinds) != {"urban_rural"}:
            return None  # "20-24" may be a duration of marriage
    if named != STATUS and _are_ways_of_counting(labels):
        return None
    free = kinds.pop(FREE, 0)
    if named in CORE and (kinds[named] or max(kinds.values(), default=0) <= free):
        return named
    if named == YEAR and kinds[MONTH]:
        return YEAR
    if sum(kinds.values()) > free:
        return kinds.most_common(1)[0][0]
    written = [text for text in labels if not text.isdecimal()]
    if len(written) > 2 and all(parse_part(text, QUARTER) for text in written):
        return QUARTER
    if written and all(any(readings(text)) and not numeral(text) for text in written):
        return YEAR
    values = sum(map(names_a_value, labels))
    if values and named not in PLACES:
        if values > free / 2 or named == "indicator" or _says_what_is_counted(labels):
            return VALUE
    return named if named not in VAGUE else None


def _are_ways_of_counting(labels: Sequence[str]) -> bool:
    """Alone, or beside "de jure", "de facto" is no kind of union."""
    return bool(labels) and all(vocab.words(text) in ("de facto", "de jure") for text in labels)


def names_a_value(text: str) -> bool:
    found = phrase(text)
    if found.value == NOT_OURS:
        return (
            "%" in text
            or not found.rest
            or bool(vocab.values_named(text))
            or vocab.says(text, "not_counts")
        )
    return bool(found.value or (found.women and not found.rest))


def _says_what_is_counted(texts: Sequence[str]) -> bool:
    return any(
        phrase(text).value not in (None, NOT_OURS) and not phrase(text).rest for text in texts
    )


def _what_all_count(texts: Sequence[str]) -> str:
    """The "Live births" of "Live births North" and "Live births South", or of "North live births"."""
    split = [text.split() for text in texts[:_SAMPLE]]
    opening = os.path.commonprefix(split)  # noqa: PTH001 - of lists, not of paths
    closing = os.path.commonprefix([own[::-1] for own in split])[::-1]  # noqa: PTH001
    for words in (opening, closing, opening[:-1]):  # each may go on "Region 1", "Region 2"
        found = phrase(shared := " ".join(words).strip(" ,:-"))
        if found.value in COUNTED and not found.rest and len(words) < min(map(len, split)):
            return shared
    return ""


def without_shared_words(texts: Sequence[str], named: str | None) -> tuple[list[str], str]:
    """Labels such as "Month of birth, May" or "Population 15-19" without what all of them say."""
    if any(OF_A_BASE.search(fold(text)) for text in texts[:3]):
        return list(texts), ""
    own = [text for text in texts if text and meaning(text).dimension != ANY]
    expected = named if named in (*CORE, MONTH, QUARTER) else None
    if len(own) < 2 or all(meaning(text, expected).dimension != FREE for text in own):
        return list(texts), ""
    pieces = [_AFFIX.split(text) for text in own]
    prefix = "".join(os.path.commonprefix(pieces))  # noqa: PTH001 - of lists, not of paths
    rest = [text.removeprefix(prefix) for text in own]
    if prefix and all(meaning(text, expected).dimension not in (FREE, ANY) for text in rest):
        if (
            expected
            or not vocab.says(prefix, "others")
            and meaning(rest[0]).dimension != AGE
            or not vocab.names_a_breakdown(prefix)
        ):
            return [text.removeprefix(prefix) for text in texts], prefix.strip(" ,:")
    if named is None and (counted := _what_all_count(own)):
        pattern = re.compile(rf"^{re.escape(counted)}[ ,:-]+|[ ,:-]+{re.escape(counted)}$")
        rest = [pattern.sub("", text) for text in texts]
        if any(phrase(text).rest or len(text) == 1 for text in rest):  # and not "Final births"
            return rest, counted
    endings = {text.rpartition(", ")[2] for text in own if ", " in text}
    if (
        len(endings) == 1
        and all(", " in text for text in own)
        and vocab.heading(ending := endings.pop())
    ):
        if len(ending.split()) > 2:  # "Alberta, place of residence of mother"
            return [text.removesuffix(f", {ending}") for text in texts], ""
    return list(texts), ""
