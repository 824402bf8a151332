"""A footnote holds for the labels that bear its mark, and may say that one is inside another."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from reportgen.base.labels import MONTH, fold
from reportgen.read.layout.blocks import Block
from reportgen.read.meaning.captions import scale_in_note
from reportgen.read.meaning.lines import REMARKS, Line
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import phrase
from reportgen.read.words.months import take_run

_MARK = r"[*†‡]+|[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉ]+⁾?|\(\w\)|\[(?:note )?\w{1,2}\]|(?<![^\s])\w[)/]"
_OPENS = re.compile(rf"(?:notes?:? )?⁽?({_MARK}|\w\.?(?= )) ?(.+)", re.I)
_CLOSES = re.compile(rf"({_MARK})$", re.I)
_MEMO = re.compile(
    r"(memo|for (compar|inform|refer)|pour (memoire|inform)|nachrichtlich|zum vergleich)\w*( item)?\b ?[:-]"
    r"|(dagegen|zum vergleich) \d{4}"
)
MOST_LABELS = 2000  # a longer line is a database's, and has no footnotes


def with_footnotes(block: Block, lines: Sequence[Line]) -> tuple[Block, list[Line]]:
    """The block without the notes that are about only some labels, and the lines with them."""
    marked = {
        _key(match[1]): (note, match[2])
        for note in block.notes[:50]
        if (match := _OPENS.fullmatch(note.text))
    }
    for caption in (*block.title, *block.captions):
        marked.pop(_mark_of(caption.text), None)
    found, added, spent = [], [], set()
    for line in lines:
        if line.holds == REMARKS or len(line.texts) > MOST_LABELS:
            found.append(line)
            continue
        notes = [marked.get(_mark_of(text), (None, "")) for text in line.texts]
        for holds, applies in ((REMARKS, _names_months), ("multiplier", _names_a_unit)):
            said = [Written(text if applies(text) else "") for _, text in notes]
            if any(own.text for own in said):
                spent |= {note for note, text in notes if applies(text)}
                beside = line.saying([said[code] for code in line.codes])
                added.append(replace(beside, heading="", holds=holds, told=False))
        found.append(_with_inclusions(line, [text for _, text in notes], block))
    return replace(block, notes=[n for n in block.notes if n not in spent]), [*found, *added]


def marked_notes(texts: Sequence[str], notes: Sequence[str]) -> list[str]:
    """For each label, the footnote whose mark it bears, or nothing."""
    marked = {_key(match[1]): match[2] for match in map(_OPENS.fullmatch, notes) if match}
    return [marked.get(_mark_of(text), "") for text in texts]


def _key(mark: str) -> str:
    return re.sub(r"note|[()\[\]/. ]", "", unicodedata.normalize("NFKC", mark).lower())


def _mark_of(text: str) -> str:
    match = _CLOSES.search(text)
    return _key(match[1]) if match else ""


def _names_months(note: str) -> bool:
    part = take_run(fold(note))[0]
    return bool(part and part.months < 12 and MONTH in phrase(note).labels)


def _names_a_unit(note: str) -> bool:
    return scale_in_note(note) > 1


def _with_inclusions(line: Line, own_notes: Sequence[str], block: Block) -> Line:
    """As in "Included in Central" on the capital, or "Includes the capital" on Central."""
    names = [vocab.words(text.partition("(")[0]) for text in line.texts]
    asides = [text.partition("(")[2] for text in line.texts]
    said = [*enumerate(own_notes), *enumerate(asides), *((-1, n.text) for n in block.notes[:50])]
    inside = {
        i
        for i, aside in enumerate(asides)
        if vocab.says(aside, "memo") and names.count(names[i]) > 1
    }
    inside |= {i for i, text in enumerate(line.texts) if _MEMO.match(fold(text))}
    for about, text in said:
        if about >= 0 and text == own_notes[about] and vocab.after(text, "memo") is not None:
            inside.add(about)
        if not text or vocab.says(text, "negation") or vocab.says(text, "excluding"):
            continue
        kind = next((k for k in ("included_in", "including") if vocab.says(text, k)), None)
        if kind is None:
            continue
        before, _, after = f" {vocab.words(text)} ".partition(
            f" {vocab.mentions(text, vocab.WORDS[kind])} "
        )
        subjects = _named(before, names) or {about} - {-1}
        objects = _named(after, names) - subjects
        if subjects and objects:
            inside |= subjects if kind == "included_in" else objects
    written = [own._replace(inside=own.inside or i in inside) for i, own in enumerate(line.written)]
    return replace(line, written=written) if inside else line


def _named(text: str, names: Sequence[str]) -> set[int]:
    return {
        i
        for i, name in enumerate(names)
        if name and f" {name} " in f" {text} " and name not in vocab.WORDS["sum"]
    }
