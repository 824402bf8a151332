"""Finds the numbers that the writers typed, and that equal a figure which is out of date."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn

from reportgen.write.refresh.comments import Comments
from reportgen.write.refresh.draft import Draft, related
from reportgen.write.refresh.text import FIELD, NUMBER, Text
from reportgen.write.word.building import enclosing, within
from reportgen.write.word.styles import ADVICE

_NOTES = {"footnote": RELATIONSHIP_TYPE.FOOTNOTES, "endnote": RELATIONSHIP_TYPE.ENDNOTES}
_OF_A_NAME = re.compile(r"(Table|Figure|Annex)s? [A-Z]?$|[A-Z]$")  # as in "Table 3" and "Q3"
_MOST_NAMED = 3  # figures that one number may stand for


def _plain(number: str) -> str:
    """As it is compared: 6 156 and 6156 are 6,156, and a fall of 315 is −315."""
    return re.sub(r"[,\u00a0\u202f](?=\d{3}\b)|−", "", number)


def _numbers(text: str) -> Iterator[re.Match[str]]:
    """A span of years counts as itself, and as each of its years."""
    for own in NUMBER.finditer(text):
        if not _OF_A_NAME.search(text, max(0, own.start() - 10), own.start()):
            yield own
            if re.fullmatch(r"\d{4}-\d{4}", own[0]):
                yield from re.compile(r"\d{4}").finditer(text, *own.span())


class Typed:
    def __init__(self, draft: Draft, earlier: Mapping[str, Sequence[str]]) -> None:
        """What an `earlier` refresh queried is no figure of the draft any more, and is still wrong."""
        self._draft, self._earlier = draft, earlier
        self.queried: dict[str, list[str]] = {}
        self._stale: dict[str, dict[str, None]] = {}
        self._expected: dict[Text, Counter[str] | None] = {}
        self.links: list[str] = []  # the bookmarks of figures that have been seen to

    def out_of_date(self, old: str, new: str) -> None:
        if old != new and NUMBER.fullmatch(_plain(old)):
            self._stale.setdefault(_plain(old), {})[new] = None

    def pass_over(self, text: Text) -> None:
        self._expected[text] = None

    def expect(self, text: Text, own: str) -> None:
        """The numbers that were written into it with no link, such as those of "per 1,000"."""
        numbers = Counter(_plain(each[0]) for each in _numbers(own))
        self._expected[text] = (self._expected.get(text) or Counter()) + numbers

    def comment(self, comments: Comments) -> None:
        draft = self._draft
        linked = [*filter(None, map(draft.marked, self.links))]
        for text in draft.paragraphs():
            expected, style = self._expected.get(text, Counter()), draft.style(text.paragraph)
            if expected is None or style.startswith("toc") or style == ADVICE.lower():
                continue
            taken = [(start, end) for own, start, end in linked if own is text]
            taken += [own.span() for own in FIELD.finditer(str(text))]
            for number in _numbers(str(text)):
                if not any(start < number.end() and number.start() < end for start, end in taken):
                    expected[_plain(number[0])] -= 1
                    if expected[_plain(number[0])] < 0:
                        self._check(comments, text, number[0], number.span())
        for text, note in self._notes():
            for number in _numbers(note):
                self._check(comments, text, number[0], None)

    def _check(
        self, comments: Comments, text: Text, number: str, at: tuple[int, int] | None
    ) -> None:
        if now := self._now(_plain(number)):
            self.queried[_plain(number)] = now
            said = {"typed": number, "now": [*filter(None, now)][:_MOST_NAMED], "in_a_note": not at}
            comments.add("typed-number", text, at, **said)

    def _now(self, number: str) -> list[str]:
        """The figures that have taken its place. It may have come right again."""
        if number in self._stale:
            return [*self._stale[number]]
        earlier = self._earlier.get(number, ())
        now = [own for then in earlier for own in self._stale.get(_plain(then), [then])]
        return [] if number in map(_plain, now) else now

    def _notes(self) -> Iterator[tuple[Text, str]]:
        """Each footnote's and endnote's words, with the paragraph that has its mark."""
        for kind, relation in _NOTES.items():
            notes = (own for root in related(self._draft.document, relation) for own in root)
            words = {
                own.get(qn("w:id")): " ".join(str(Text(each)) for each in within(own, "w:p"))
                for own in notes
            }
            for mark in within(self._draft.body, f"w:{kind}Reference"):
                yield self._draft.text(enclosing(mark, "w:p")), words.get(mark.get(qn("w:id")), "")
