"""Looks a register's headings and labels up in `registers.toml`."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from reportgen.base.labels import REGION, fold
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.vocabulary import split_phrases

_DATA = tomllib.loads(Path(__file__).with_name("registers.toml").read_text(encoding="utf-8"))
COUNTS, LIVE, STILLBIRTH, DOUBTFUL = "counts", "live", "stillbirth", "doubtful"
CANCELLED, OTHER_EVENT = "cancelled", "other_event"
NO_BIRTHS = (STILLBIRTH, CANCELLED, OTHER_EVENT)

WORDS = {kind: split_phrases(text) for kind, text in _DATA["words"].items()}
INITIALS: dict[str, dict[str, list[str]]] = _DATA["initials"]
_ROWS = {
    kind: (*split_phrases(text), *vocab.WORDS.get(kind, ())) for kind, text in _DATA["rows"].items()
}
_KIND_OF = {phrase: kind for kind, own in _ROWS.items() for phrase in own}
# These say as much in the midst of other words, or in place of a name.
_TELLING = {kind: [w for w in _ROWS[kind] if len(w) > 3 and w != "still"] for kind in NO_BIRTHS}
_BRIEF = ("sb", "fsb", "msb")
MARKS = (*_TELLING[STILLBIRTH], *_TELLING[CANCELLED])
ROW_WORDS = frozenset(_KIND_OF)
_IDEAS = {word: frozenset(["area"]) for word in vocab.HEADINGS[REGION]} | {
    word: frozenset(ideas.split()) - {"filler"}
    for ideas, text in _DATA["ideas"].items()
    for word in split_phrases(text)
}
_PATTERNS = [
    (role, rank, frozenset(pattern.partition(";")[0].split()), frozenset(pattern.split()))
    for role, patterns in _DATA["roles"].items()
    for rank, pattern in enumerate(patterns)
]
_WHOLE = {
    heading: (role, rank)
    for role, text in _DATA["headings"].items()
    for rank, heading in enumerate(split_phrases(text), -len(split_phrases(text)))
}
ROLES = tuple(_DATA["roles"])
_BREAKS = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[a-zA-Z]{2})(?=\d)")
_FORM_OF_A_DATE = re.compile(r"[(\[]?\b(?:(?:[dmyaj]){2,4}[-/. ]){2}[dmyaj]{2,4}\b[)\]]?", re.I)
# A form's group, version or initials, or the type of a dBase field.
_OF_THE_FORM = re.compile(
    r"(?:^|(?<=/))(?:grp|group|section|sec)_|[_ ]v\d\d?$| ?\([a-z]/[a-z]\)$|,[cdn](,\d+)*$", re.I
)
# In Portuguese, "no" is no number.
_AT_THE = re.compile(r"(?<=\w)[ _]no[ _](?=parto|nascimento|momento|regist|ato|dia)", re.I)
_WITHIN_WORDS = {
    "previous": re.compile("anterior|anterieur|previous"),
    "weight": re.compile("(weight|wgt)$"),
}
# Beside a role's own ideas, these leave it likely.
_SLIGHT = frozenset({"group", "status", "flag", "time", "live"})
_TICKS = ("✓", "✔", "√", "☑", "ü", "/", "+", "*")  # "ü" is a tick in Wingdings
_OF_A_FLAG = frozenset(
    {"flag", "record", "status", "registration", "date", "remarks", "child", "birth"}
)
_ICD_STILLBIRTH = re.compile(r"\b(?:Z37\.?[13467]|P95|O36\.?4)(?=[\dX]*\b)", re.I)
_TRIALS = (*WORDS["dummies"], *WORDS["trials"])
_BORN_ALIVE = ("liveborn", "livebirth", "nado vivo")
_LONGEST = 4  # words in a phrase


class Heading(NamedTuple):
    ideas: frozenset[str]
    unknown: tuple[str, ...]  # words
    plain: bool  # no words were run together

    def has(self, *ideas: str) -> bool:
        return not self.ideas.isdisjoint(ideas)

    @property
    def is_personal(self) -> bool:
        """By its words alone: an address, a name that is not a place's, or just "Mother"."""
        is_a_place = self.has("area", "place", "facility", "office")
        is_someone = (
            bool(self.ideas) and self.ideas <= {"mother", "father", "child"} and not self.unknown
        )
        return is_someone or self.has("contact") or (self.has("name") and not is_a_place)


class Match(NamedTuple):
    role: str
    rank: int  # the lower, the better
    whole: bool  # every word is accounted for


@lru_cache(maxsize=1 << 12)
def heading(text: str) -> Heading:
    text = _FORM_OF_A_DATE.sub(" ", text[:200]).replace("#", " no ").replace("(g)", " g")
    text = _AT_THE.sub(" ", _OF_THE_FORM.sub("", text))
    written = re.findall(r"[^\W_]+", fold(text))
    parted = re.findall(r"[^\W_]+", fold(text if fold(text) in _IDEAS else _BREAKS.sub(" ", text)))
    words = [piece for word in parted for piece in _pieces(word) or [word]]
    ideas: set[str] = set()
    unknown, at = [], 0
    while at < len(words):
        runs = ((size, " ".join(words[at : at + size])) for size in range(_LONGEST, 0, -1))
        size, known = next(((size, run) for size, run in runs if run in _IDEAS), (1, ""))
        ideas |= _IDEAS.get(known, set())
        unknown += [] if known else [words[at]]
        at += size
    ideas |= {idea for idea, part in _WITHIN_WORDS.items() if any(map(part.search, unknown))}
    if text.startswith(("NU_", "NO_")) and ideas & {"weight", "age", "area"}:
        ideas.discard("number")  # Brazil's databases open each heading with its type
    if words and words[-1] in ("by", "par", "por") and "attendant" not in ideas:
        ideas.add("bystander")
    return Heading(
        frozenset(ideas), tuple(w for w in unknown if not w.isdecimal()), words == written
    )


@lru_cache(maxsize=1 << 12)
def _pieces(word: str) -> tuple[str, ...] | None:
    """The fewest known words that were run together to make this one, as in DTNASC."""
    if word in _IDEAS:
        return (word,)
    found = [
        (word[:cut], *rest)
        for cut in range(2, min(len(word) - 1, 16))
        if (_IDEAS.get(word[:cut]) or word[:cut] in ("of", "de"))
        and (rest := _pieces(word[cut:]))
        and _IDEAS[rest[-1]]
    ]
    return min(found, key=len, default=None)


@lru_cache(maxsize=1 << 12)
def matches(text: str) -> tuple[Match, ...]:
    """The roles that a heading could name. The column's values choose among them."""
    text = _OF_THE_FORM.sub("", text)
    if whole := _WHOLE.get(vocab.words(text)) or _WHOLE.get(vocab.words(_BREAKS.sub(" ", text))):
        return (Match(*whole, True),)
    own = heading(text)
    ideas = own.ideas - {"code"}
    if own.has("child") and not own.has("age"):
        ideas -= {"mother"}  # under "Maternity", the sex of the baby is not the mother's
    if own.has("area", "place"):
        ideas -= {"name", "id"}
    found: dict[str, Match] = {}
    for role, rank, needed, allowed in _PATTERNS:
        if needed <= ideas <= allowed:
            found.setdefault(role, Match(role, rank, not own.unknown))
    for role, rank, needed, allowed in _PATTERNS if not found else ():
        if needed <= ideas <= allowed | _SLIGHT and len(needed) > 1:
            found.setdefault(role, Match(role, rank, False))
    return tuple(found.values())


def is_a_word(text: str) -> bool:
    return fold(text) in _IDEAS or vocab.is_a_word(text)


def kind_of_row(label: str) -> str | None:
    """What a label says of its row: that it counts, or is a stillbirth, and so on."""
    key = vocab.words(label)
    if key in _KIND_OF or not (word := mentioned(key, (STILLBIRTH, CANCELLED))):
        return _KIND_OF.get(key) or _kind_of_phrase(key)
    hedged = (
        vocab.says(key, "negation") or heading(key).has("previous", "live") or "no" in key.split()
    )
    return DOUBTFUL if hedged or key.count(" ") > 3 else _KIND_OF[word]


def _kind_of_phrase(key: str) -> str | None:
    """Such as "Live birth, died later" and "Inscripción tardía"."""
    if vocab.after(key, "live") and key[1] != " ":
        return LIVE
    kinds = {_KIND_OF.get(word) for word in key.split() if word not in _IDEAS or word in _KIND_OF}
    return COUNTS if kinds == {COUNTS} and "no" not in key.split() else None


@lru_cache(maxsize=1 << 12)
def kind_of_name(name: str) -> str | None:
    """Why a row does not count, if a mark opens or closes a name, or stands in its place."""
    if vocab.words(name).startswith(WORDS["dummies"]) and vocab.mentions(name, WORDS["dummies"]):
        return CANCELLED
    brief = re.search(rf"\(({'|'.join(_BRIEF)})\)$", fold(name))
    word = brief[1] if brief else mentioned(name, (STILLBIRTH, CANCELLED))
    if word in WORDS["also_names"] and not re.search(rf"[(\[*]|\s-\s|^{word}$", fold(name)):
        return None
    return _KIND_OF[word] if word and not heading(name).has("previous") else None


def kind_of_sheet(title: str) -> str | None:
    """What a sheet's name or title says of its rows: "" if they are births, and None if it does not say."""
    text = vocab.words(_BREAKS.sub(" ", title))
    legend = vocab.mentions(text, WORDS["colours"])
    if legend or vocab.opens_a_note(text) or vocab.says(text, "prose") or text.count(" ") > 9:
        return None
    if not (word := mentioned(text)):
        return "" if heading(text).has("birth", "live") else None
    rest = text.replace(word, " ")
    if any(vocab.says(rest, kind) for kind in ("excluding", "including", "negation")):
        return ""
    joined = _KIND_OF[word] == OTHER_EVENT or vocab.mentions(rest, WORDS["and"])
    both = heading(rest).has("live") or (heading(rest).has("birth") and joined)
    return "" if both or vocab.mentions(rest, WORDS["without"]) else _KIND_OF[word]


def word_in(label: str) -> str | None:
    """A word or a code by which a row may not count."""
    if label.isdecimal():
        return None
    coded = _ICD_STILLBIRTH.search(label)
    word = mentioned(label, (STILLBIRTH, CANCELLED)) or vocab.mentions(label, WORDS["signs"])
    return word or (coded[0].upper() if coded else None)


def word_in_remark(remark: str) -> str | None:
    """A word such as "Death" must be most of the remark."""
    own = fold(remark).replace(".", "").split()
    brief = (w for w in own if w in _BRIEF or (len(own) < 3 and _KIND_OF.get(w) == OTHER_EVENT))
    return word_in(remark) or next(brief, None)


def is_a_hint(label: str, of_losses: bool) -> bool:
    """Whether it may mean a trial, or a loss or a copy, though it often does not."""
    loss = of_losses and label.count(" ") < 3 and vocab.mentions(label, WORDS["hints"])
    return bool(loss or vocab.mentions(vocab.spaced(label).replace("(", " "), _TRIALS))


def is_of_today(text: str) -> bool:
    return bool(vocab.mentions(vocab.spaced(text), WORDS["today"]))


def is_stillbirth(text: str) -> bool:
    return bool(mentioned(text, (STILLBIRTH,)))


def mentioned(text: str, kinds: Iterable[str] = NO_BIRTHS) -> str | None:
    """A word in the text by which a row would not count. Initials need a cell of their own."""
    found = _any_of(tuple(kinds)).search(fold(text).replace("-", " "))
    return found[0] if found else None


@lru_cache(maxsize=8)
def _any_of(kinds: tuple[str, ...]) -> re.Pattern[str]:
    words = [word for kind in kinds for word in _TELLING[kind]]
    return re.compile(rf"\b(?:{'|'.join(sorted(words, key=len, reverse=True))})\b")


def flag(text: str) -> dict[bool, str] | None:
    """What a yes and a no say of a row, under a heading such as "Stillborn" or "IsActive"."""
    own, plain = heading(text), vocab.words(_BREAKS.sub(" ", text))
    hers = own.has("mother") and not own.has("child")
    if hers or own.has("previous", "father", "number", "children", "marriage"):
        return None
    word = mentioned(plain, (STILLBIRTH, CANCELLED)) or vocab.mentions(plain, WORDS["valid"])
    # "History of stillbirth" and "Current smoker" say nothing of the record.
    rest = heading(plain.replace(word, " ") if word else "")
    if word and (rest.unknown or not rest.ideas <= _OF_A_FLAG):
        return None
    if word in WORDS["valid"]:
        return {True: COUNTS, False: CANCELLED}
    if word:
        return {True: _KIND_OF[word], False: COUNTS}
    born_alive = (own.has("live") and own.has("birth")) or plain in _BORN_ALIVE
    return {True: LIVE, False: STILLBIRTH} if born_alive else None


def answer(label: str) -> bool | None:
    """Yes or no."""
    key = "tick" if label in _TICKS else vocab.words(label)
    return (
        True
        if key in (*vocab.WORDS["yes"], *WORDS["yes"])
        else False
        if key in WORDS["no"]
        else None
    )


def system_of(headings: Iterable[str]) -> tuple[str, Mapping[str, Mapping[str, str]]]:
    """The system that writes these headings, with its codes for each column."""
    own = set(map(vocab.words, headings))
    for name, columns in _DATA["systems"].items():
        if len(own.intersection(split_phrases(columns["known_by"]))) > 1:
            return name, {
                column: dict(entry.split(" ", 1) for entry in split_phrases(text))
                for column, text in columns.items()
                if column != "known_by"
            }
    return "", {}
