"""Those of unknown age are spread over the known ages in proportion."""

from reportgen.base.keys import Key
from reportgen.formula.evaluate import guard
from reportgen.formula.expression import Expr, Note, Quantity


def spreading_factor(key: Key, unknown: Quantity, known: Expr, *notes: Note) -> Quantity:
    """What those of known age are multiplied by, to take in the unknown."""
    return Quantity(key, guard(unknown.equals(0), 1, 1 + unknown / known), 4, notes=notes)


def spread(count: Quantity, factor: Quantity | None) -> Quantity:
    """The count itself, where there is no factor because every age is known."""
    if factor is None:
        return count
    return Quantity(Key("step.ages_spread", of=count.key.root), count * factor, 1)
