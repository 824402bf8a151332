"""Undoes what was done to a cell's text to make it look well on the page."""

import re

from reportgen.base.labels import tidy
from reportgen.read.words.vocabulary import WORDS, is_a_word, words

_INDENT = re.compile(r"[\s.]*(?:[-\u2013\u2022] )?(?=\w)")
_SECOND_FIGURE = re.compile(r"(?<=\d)\s*\n\s*(?=\d{3}\s*$)")
_LETTER_SPACED = re.compile(r"(?<!\S)(?:[^\W\d] ){3,}[^\W\d](?!\w)")
_PAGE_MARKS = {mark[:4] for mark in WORDS["page_marks"]} | {"à su"}
_LEADERS = re.compile(r"(?<=[\w)+]) ?(?:\. ?){4,}$")
_HYPHENATED = re.compile(r"([^\W\d]+)-( *\r?\n *| ?)([a-z\xdf-\xff]+)")


def indent_of(text: str) -> int:
    """A leading dot, dash or tab counts as two spaces."""
    lead = match[0] if (match := _INDENT.match(text)) else ""
    return min(len(lead) + lead.count(".") + lead.count("\t"), 100)


def is_plain(text: str) -> bool:
    """A quick test, which most cells of a long file pass."""
    return text.isalnum() and text.isascii() and text[:4].lower() not in _PAGE_MARKS


def plain_text(text: str) -> str:
    if "\n" in text and text[0].isdigit():  # two figures on two lines are not one
        text = _SECOND_FIGURE.sub(" / ", text)
    if "-" in text:
        text = _HYPHENATED.sub(_unbroken, text)
    if text.count(" ") > 2:
        text = _LETTER_SPACED.sub(lambda word: word[0].replace(" ", ""), text)
    text = tidy(text)
    if text.lstrip("(")[:4].lower() in _PAGE_MARKS and words(text) in WORDS["page_marks"]:
        return ""
    text = _LEADERS.sub("", text) if text.endswith(("..", ". .")) else text
    # Some exports protect text from Excel as ="15-19".
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _unbroken(word: re.Match[str]) -> str:
    """ "Fe-male" is one word, and "never-married" two, wherever the line breaks."""
    start, gap, end = word.groups()
    if not gap:
        return start + end if is_a_word(start + end) and not is_a_word(start) else word[0]
    whole = is_a_word(start + end) or ("\n" in gap and not (is_a_word(start) or is_a_word(end)))
    return start + end if whole else word[0]
