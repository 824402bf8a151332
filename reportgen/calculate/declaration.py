"""How a measure is declared. The declarations themselves are in `measures/`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.calculate.basis import Basis, declared
from reportgen.formula.expression import Expr, Note, Operand, Quantity


class Rate(NamedTuple):
    """Chance in `per` × observed / exposure, summed over the ages if the measure has none."""

    observed: Quantity
    exposure: Quantity
    per: Operand


class WeightedSum(NamedTuple):
    """Chance in a sum of terms, each in proportion to the births observed at its age."""

    observed: Quantity
    terms: Expr
    exposure: Quantity


class Ratio(NamedTuple):
    boys: Quantity
    girls: Quantity


Chance = Rate | WeightedSum | Ratio


class Defined(NamedTuple):
    """A measure's expression, with how chance affects it and the conventions that it follows."""

    expr: Expr
    chance: Chance | None = None
    notes: tuple[Note, ...] = ()


Definition = Callable[[Basis], Expr | Defined]


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    short: str
    unit: str
    decimals: int
    definition: str
    define: Definition
    adjusting: bool = False

    def __call__(self, b: Basis) -> Quantity:
        return _made(
            b.adjusted if self.adjusting else b,
            replace(self, adjusting=False, name=self.name.removesuffix("_adjusted")),
        )

    def chance(self, b: Basis) -> Chance | None:
        found = self(b).cache.get("chance")
        return found if isinstance(found, Rate | WeightedSum | Ratio) else None


@declared
def _made(b: Basis, measure: Measure) -> Quantity:
    made = measure.define(b)
    expr, chance, notes = made if isinstance(made, Defined) else Defined(made)
    if isinstance(expr, Quantity) and expr.label == measure.label:
        quantity = expr  # a count, or a step that is itself the measure
        quantity.unit, quantity.decimals = measure.unit, measure.decimals
    else:
        quantity = Quantity(
            measure.label, expr, measure.decimals, measure.unit, measure.short, notes
        )
    quantity.cache["chance"] = chance
    return quantity


MEASURES: dict[str, Measure] = {}


def measure(
    name: str,
    label: str,
    unit: str,
    decimals: int,
    definition: str,
    short: str = "",
    adjustable: bool = False,
) -> Callable[[Definition], Measure]:
    """Declares a measure. An adjustable one also has a twin, `name`_adjusted, for completeness."""

    def register(define: Definition) -> Measure:
        MEASURES[name] = Measure(name, label, short, unit, decimals, definition, define)
        if adjustable:
            MEASURES[f"{name}_adjusted"] = replace(
                MEASURES[name], name=f"{name}_adjusted", adjusting=True
            )
        return MEASURES[name]

    return register
