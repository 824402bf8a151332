"""Lists a register's columns: each with its role and its codes, or with why it is left out."""

from collections.abc import Iterator

from reportgen.base.bands import BANDS
from reportgen.base.labels import SEX, STATUS, UNKNOWN, fold
from reportgen.read.decisions import Decision, Role
from reportgen.read.glossary import IGNORE
from reportgen.read.registers import roles
from reportgen.read.registers.extract import Extract
from reportgen.read.registers.privacy import may_be_shown
from reportgen.read.registers.roles import Use
from reportgen.read.registers.statuses import kinds_of

_MOST_LABELS = 1000
_CATEGORIES = (roles.OTHER, *roles.BREAKDOWNS)
_NEVER_USED = (IGNORE, roles.PERSONAL, roles.SOME_WEIGHT, roles.SAMPLE_WEIGHT)


def columns(extract: Extract) -> Iterator[Decision]:
    yield Decision(extract.place, Role.FIGURES, "births")
    names = {field.use: name for name, field in extract.fields.items()}
    for use in extract.uses:
        place, heading = use.column.place, (use.column.heading,)
        unused = use not in names and use.role in (*_CATEGORIES, *BANDS, roles.PREVIOUS)
        if use.role in _NEVER_USED or (unused and extract.fields):
            yield Decision(place, Role.LEFT_OUT, _why(use), use.ground, heading, scope=use.scope)
        else:
            name = use.name if use.role == roles.OTHER else use.role
            labels = tuple(sorted(_labels(extract, use, names.get(use, "")), key=_order))
            yield Decision(
                place, Role.COLUMN, name, use.ground, heading, labels=labels, scope=use.scope
            )


def _why(use: Use) -> str:
    if use.role in (IGNORE, roles.PERSONAL):
        return use.why or ("told" if use.role == IGNORE else roles.PERSONAL)
    if (
        use.column.ideas.has("mother", "father", "child", "bystander")
        and len(use.column.sample) > 1
    ):
        return "of-a-person"
    return "free-text" if len(use.column.sample) > 1 else "one-label"


def _labels(extract: Extract, use: Use, name: str) -> Iterator[tuple[str, str]]:
    """Each as it is written, and what it is taken for, which is nothing if it is not known."""
    if use.private or not (cells := extract.written.get(use)) or len(cells.texts) > _MOST_LABELS:
        return
    if use.role in roles.STATUSES:
        meanings = [kind or "" for kind in kinds_of(extract, use)]
    elif name and use.role in (SEX, STATUS, *_CATEGORIES):
        field = extract.fields[name]
        meanings = ["" if i in field.unread else str(own) for i, own in enumerate(field.labels)]
    else:
        return
    counts = cells.counts(extract.counted).tolist()
    for text, means, count in zip(cells.texts, meanings, counts, strict=True):
        reported = count and means not in ("", UNKNOWN) and use.role not in roles.STATUSES
        if text and (reported or may_be_shown(text, count, extract, use.role)):
            yield text, means


def _order(label: tuple[str, str]) -> str:
    return label[0].zfill(9) if label[0].isdecimal() else fold(label[0])
