"""Accounts for every line of a register."""

from collections.abc import Iterator

from reportgen.base.arrays import times_of
from reportgen.base.findings import Finding, LabelRow, choice, error, note, warning
from reportgen.read.glossary import STATED_TOTAL, UNDATED, this_table
from reportgen.read.registers.extract import FIRST_ROWS, Extract
from reportgen.read.registers.sifting import line_of
from reportgen.read.words import register_words as words
from reportgen.read.words import vocabulary as vocab

_CODES = {"undated": "unreadable-date", "not-only": "excluded", "other_event": "other-event"}
_WARNED = ("undated", "struck-out")


def account_for(extract: Extract) -> Iterator[Finding]:
    records, place = extract.records, extract.place
    for i, reason in enumerate(extract.reasons[1:], 1):
        if (rows := extract.ledger == i).any():
            told = reason.heading and extract.glossary.label(UNDATED, reason.heading)
            level = warning if reason.kind in _WARNED and not told else note
            code = f"rows-{_CODES.get(reason.kind, reason.kind)}"
            yield level(code, place, heading=reason.heading, **extract.some(rows))
    if damaged := records.damaged:
        yield warning("rows-damaged", place, count=len(damaged), rows=damaged[:FIRST_ROWS])
    if lines := [line.row for line in records.lines]:
        yield note("rows-no-record", place, count=len(lines), rows=lines[:FIRST_ROWS])
    yield from _against_its_totals(extract)


def _totals_it_may_give(extract: Extract) -> set[int]:
    """All its records, or those without some of the kinds that are set aside."""
    size = extract.records.size + len(extract.records.damaged)
    counts = times_of(extract.ledger, len(extract.reasons)).tolist()
    found = {size, counts[0], *(size - count for count in counts[1:])}
    return found | {int(extract.births[1][extract.births[0]].sum())} if extract.births else found


def _against_its_totals(extract: Extract) -> Iterator[Finding]:
    """Several lines may each give a part."""
    titles = [text for text in extract.sheet.titles if vocab.mentions(text, words.WORDS["rows"])]
    above = [line for text in titles if len((line := line_of(0, [text])).counts) == 1]
    stated = [line for line in extract.records.lines if line.counts] or above
    if not stated or extract.told(STATED_TOTAL):
        return
    figures, last = [max(line.counts) for line in stated], stated[-1]
    given = {*(count for line in stated for count in line.counts), sum(figures), sum(last.counts)}
    if given & _totals_it_may_give(extract):
        yield note("total-agrees", extract.place)
        return
    level = error if len(stated) == len(last.counts) == 1 and last.row else warning
    place, size = extract.place.at(last.row, 1) if last.row else extract.place, extract.records.size
    wrong = choice("rows-stand", LabelRow("", STATED_TOTAL, "wrong", this_table(extract.place)))
    yield level("total-differs", place, stated=figures[-1], rows=size).offering(wrong)
