"""The outline of one column of labels: what kind each row is, and which row it stands under."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.base.labels import CORE, MONTH, PLACES, SEX, STATUS, TOTAL, UNKNOWN, YEAR
from reportgen.read.tabulation import Written
from reportgen.read.words import vocabulary as vocab
from reportgen.read.words.labels import ANY, FREE, NOT_OURS, VALUE, is_footnote, meaning, phrase
from reportgen.read.words.periods import parse_year

# What a row may be, besides a label of a known dimension, a total or the unknown.
NAME, SECTION, HEADING, NOTE, EMPTY = "name", "section", "heading", "note", ""
STEP = 2  # spaces that make an indent: one may be a slip


@dataclass(frozen=True)
class Row:
    written: Written
    plain: str  # as the labels table rewords it
    kind: str
    indent: int
    valued: bool
    bare: bool  # it has nothing but this label
    after_gap: bool

    @property
    def text(self) -> str:
        return self.written.text


def kind_of(text: str, main: str | None) -> str:
    """`main` is the dimension of most of the column."""
    if not text:
        return EMPTY
    text = part_named(text) or text
    found = meaning(text, main if main != VALUE else None)
    if found.dimension == ANY:
        return str(found.label)
    if found.dimension == MONTH and main == YEAR and any(map(str.isdigit, text)):
        return YEAR
    if found.dimension != FREE:
        return found.dimension
    words, among_names = phrase(text), main not in (*CORE, VALUE)
    if words.value and not (among_names and words.rest and words.value == NOT_OURS):
        return VALUE
    if words.rest or among_names:
        return NAME
    only = next(iter(words.labels)) if len(words.labels) == 1 else VALUE
    return UNKNOWN if only == ANY else only


def part_named(text: str) -> str:
    """The label in "of which: under 18", or any other text as it is."""
    rest = vocab.after(text, "of_which")
    if rest is None:
        return text
    starts = (i for i, letter in enumerate(text) if letter.isalnum() or letter == "<")
    return text[next((i for i in starts if vocab.words(text[i:]) == rest), len(text)) :]


def outlined(rows: Sequence[Row], main: str | None, only_column: bool) -> list[Row]:
    """The rows, with the kinds that their places in the list give them."""
    found = _with_parts(_under_headings(_with_memo_items(rows)))
    if main not in (*CORE, VALUE, MONTH) and not any(row.kind == HEADING for row in found):
        found = _among_names(found, only_column and main in (None, *PLACES))
    return _with_sections(found, main, only_column)


def _under_headings(rows: Sequence[Row]) -> list[Row]:
    """After a row such as "Birth order", labels are of that dimension."""
    found, heading = [], None
    for row, following in zip(rows, [*rows[1:], rows[-1]], strict=True):
        opens = row.bare or following.indent >= row.indent + STEP
        name = vocab.after(row.plain, "by") or row.plain.rstrip(":")
        if opens and row.kind in (NAME, VALUE) and names_a_list(name):
            heading = vocab.heading(name) or NAME
            row = replace(row, kind=HEADING, plain=name)
        elif row.bare and (_heads_spans(row, following) or _is_a_note(row)):
            row = replace(row, kind=NOTE)
        elif heading in CORE and row.kind != NOTE:
            row = replace(row, kind=kind_of(row.plain, heading))
        elif heading and row.kind not in (
            EMPTY,
            TOTAL,
            UNKNOWN,
            VALUE,
            SEX,
            STATUS,
            YEAR,
            "urban_rural",
        ):
            row = replace(row, kind=NAME)
        found.append(row)
    return found


def _is_a_note(row: Row) -> bool:
    return row.kind == NAME and is_footnote(row.plain)


def _heads_spans(row: Row, following: Row) -> bool:
    """Whether a span's figure is its yearly average is for the figures to show."""
    span = parse_year(following.plain)
    return bool(span and span.years > 1) and vocab.says(row.plain, "yearly_average")


def _with_memo_items(rows: Sequence[Row]) -> list[Row]:
    """The rows under "For comparison:" are no parts of the whole."""
    found, aside = [], False
    for row in rows:
        if row.bare:
            aside = vocab.after(row.plain, "memo") in ("", "item", "items")
            found.append(replace(row, kind=NOTE) if aside else row)
        else:
            found.append(replace(row, written=row.written._replace(inside=True)) if aside else row)
    return found


def names_a_list(text: str) -> bool:
    if vocab.is_only_a_heading(text):
        return True
    known = (*vocab.WORDS["breakdowns"], *vocab.WORDS["additive"], *vocab.WORDS["filler"])
    is_a_label = vocab.says(text, "narrowing")
    return (
        vocab.names_a_breakdown(text)
        and not is_a_label
        and not vocab.without(text, (*known, "birth", "type"))
    )


def _with_parts(rows: Sequence[Row]) -> list[Row]:
    """A row that says "of which", or follows those words, is indented under the row before."""
    found: list[Row] = []
    indent, listing = 0, False  # of the last row that is no part; after a bare "of which"
    for row in rows:
        text = part_named(row.text)
        first = listing and found[-1].kind == NOTE
        if row.text and not text:
            row, listing = replace(row, kind=NOTE), True
        elif text != row.text or first or (listing and row.indent > indent):
            written = row.written._replace(text=text, of_which=True)
            deeper = max(row.indent, indent + STEP)
            row, listing = (
                replace(row, written=written, plain=part_named(row.plain), indent=deeper),
                True,
            )
        else:
            indent, listing = row.indent, False
        found.append(row)
    return found


def _among_names(rows: list[Row], may_be_lists: bool) -> list[Row]:
    """ "Male" or "Union" is a name too, unless it heads a section or stands in a list of its like."""
    for kind in {row.kind for row in rows} - {NAME, TOTAL, NOTE, UNKNOWN, VALUE, EMPTY}:
        labels = {row.text for row in rows if row.kind == kind}
        listed = may_be_lists and kind in (*CORE, "urban_rural") and len(labels) > 1
        part = any(row.written.of_which for row in rows if row.kind == kind)
        if not (listed or part or _opens_sections(rows, kind)):
            rows = [replace(row, kind=NAME) if row.kind == kind else row for row in rows]
    return rows


def _with_sections(rows: list[Row], main: str | None, only_column: bool) -> list[Row]:
    def marked(chosen: Sequence[int]) -> list[Row]:
        at = set(chosen)
        return [replace(row, kind=SECTION) if i in at else row for i, row in enumerate(rows)]

    times = Counter(row.text for row in rows)
    names = [i for i, row in enumerate(rows) if row.kind == NAME]
    bare = [i for i in names if rows[i].bare and i + 1 < len(rows)]
    once = [i for i in names if times[rows[i].text] == 1]
    for chosen in (bare, names, once) if only_column else (bare,):
        lone = main == VALUE and len(chosen) == 1 and rows[chosen[0]].valued
        if not lone and _repeats_under(trial := marked(chosen), SECTION):
            return trial
    gaps_are_rare = sum(row.after_gap for row in rows) < len(rows) / 2
    return marked([i for i in bare if main in CORE or _heads_a_list(rows, i, bare, gaps_are_rare)])


def _heads_a_list(rows: list[Row], i: int, bare: list[int], gaps_are_rare: bool) -> bool:
    """Among names, one with no figure may also be a place whose figure is missing."""
    row, following = rows[i], rows[i + 1]
    set_off = row.text.endswith(":") or (row.text.isupper() and not following.text.isupper())
    one_of_several = len(bare) > 1 and bare[0] <= 1 and following.valued
    indented = following.indent >= row.indent + STEP
    return set_off or one_of_several or indented or (i > 0 and row.after_gap and gaps_are_rare)


def _opens_sections(rows: Sequence[Row], kind: str) -> bool:
    own = [row for row in rows if row.kind == kind]
    if len(own) > 1 == len({row.text for row in own}) and own[0].valued:
        return False
    if kind == VALUE:  # a rate at the foot of each section heads nothing
        leads = VALUE in [row.kind for row in rows[:3]]
        return any(row.bare for row in own) or (leads and _repeats_under(rows, kind))
    return (bool(own) and all(row.bare for row in own)) or _repeats_under(rows, kind)


def _repeats_under(rows: Sequence[Row], kind: str) -> bool:
    """Whether rows of this kind come singly, each followed by much the same other labels."""
    own = [i for i, row in enumerate(rows) if row.kind == kind]
    if not own or own[-1] == len(rows) - 1 or any(rows[i + 1].kind == kind for i in own):
        return False
    under = [
        {row.text for row in rows[a + 1 : b] if row.valued and row.kind not in (TOTAL, UNKNOWN)}
        for a, b in pairwise([-1, *own, len(rows)])
    ]
    under = [labels for labels in under if labels]
    return len(under) > 1 and all(own & (under[0] | before) for before, own in pairwise(under))


def parents(rows: Sequence[Row]) -> list[int | None]:
    """For each row, the row that it stands under."""
    kinds = dict.fromkeys(
        row.kind for row in rows if row.kind not in (EMPTY, TOTAL, NOTE, UNKNOWN, NAME)
    )
    sections = [k for k in kinds if k in (SECTION, HEADING) or _opens_sections(rows, k)]
    ranks = _ranks(rows, sections)
    found: list[int | None] = []
    above: list[int] = []

    def holds(upper: int, lower: int) -> bool:
        deeper = rows[lower].indent - rows[upper].indent
        if ranks[upper] < min(ranks[lower], len(sections)):
            return ranks[upper] >= 0 and (rows[upper].bare or deeper > -STEP)
        # A heading or a total that is set towards the middle is under nothing.
        centred = rows[lower].bare and ranks[lower] < ranks[upper]
        return deeper >= STEP and not centred and (rows[lower].kind != TOTAL or upper in found)

    for i, row in enumerate(rows):
        while row.kind != NOTE and above and not holds(above[-1], i):
            above.pop()
        found.append(above[-1] if above else None)
        if row.kind not in (NOTE, EMPTY):
            above.append(i)
    return found


def _ranks(rows: Sequence[Row], sections: list[str]) -> list[int]:
    """How far in each row lies: 0 for the outermost sections, and -1 for the grand total."""
    inner = len(sections)
    ranks = [sections.index(row.kind) if row.kind in sections else inner for row in rows]
    headed = any(row.kind == VALUE and row.bare for row in rows)
    several = ranks.count(0) > 1 and inner > 0
    totals = sum(row.kind == TOTAL for row in rows)
    seen: set[str] = set()  # the labels of the section so far
    opened = 0  # the row that opened it
    for i, row in enumerate(rows):
        following = rows[i + 1].text if i + 1 < len(rows) else None
        if row.kind == VALUE and row.valued and headed:
            ranks[i] = inner
        elif row.kind in (TOTAL, UNKNOWN) and sections:
            if following is None and row.kind == TOTAL and several:
                if totals == 1 or TOTAL in seen or rows[opened].valued:
                    ranks[i] = -1
            elif following in seen or (row.kind == TOTAL and (row.bare or i == 0)):
                ranks[i] = next((rank for rank in ranks[i + 1 :] if rank < inner), inner - 1)
        if ranks[i] < inner:
            seen, opened = set(), i
        else:
            seen.add(TOTAL if row.kind == TOTAL else row.text)
    return ranks
