"""How a measure is declared. The declarations themselves are in `measures/`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from reportgen.base.ages import Axis
from reportgen.base.keys import Key, catalogue
from reportgen.calculate.basis import Basis, shared
from reportgen.formula.expression import Expr, Note, Quantity, Role

Formula = Callable[..., Expr]  # of a basis, and of the age groups if the measure is by age


@dataclass(frozen=True)
class Measure:
    """Called with a basis, it gives its quantity."""

    key: Key
    formula: Formula
    decimals: int
    reference: str = ""
    by_age: Callable[[Basis], Axis] | None = None  # its usual age groups
    notes: Callable[[Basis], tuple[Note, ...]] | None = None
    adjustable: bool = False
    adjusting: bool = False

    def __call__(self, b: Basis, ages: Axis | None = None) -> Quantity:
        b = self.basis(b)
        return _quantity(b, self.registered, ages or (self.by_age(b) if self.by_age else None))

    @property
    def name(self) -> str:
        """As in the column `measure` of the CSV."""
        return f"{self.formula.__name__}_adjusted" if self.adjusting else self.formula.__name__

    @property
    def adjusted(self) -> Measure | None:
        """The same measure from births adjusted for completeness, if it can be adjusted."""
        return replace(self, adjusting=True) if self.adjustable else None

    @property
    def registered(self) -> Measure:
        return replace(self, adjusting=False) if self.adjusting else self

    def basis(self, b: Basis) -> Basis:
        return b.adjusted if self.adjusting else b


@shared
def _quantity(b: Basis, measure: Measure, ages: Axis | None) -> Quantity:
    expr = measure.formula(b, ages) if ages else measure.formula(b)
    if isinstance(expr, Quantity) and expr.key == measure.key:
        return expr  # a count that is itself the measure
    notes = measure.notes(b) if measure.notes else ()
    is_usual = not measure.by_age or ages == measure.by_age(b)
    role = Role.MEASURE if is_usual else Role.STEP  # in other groups, it only leads to something
    return Quantity(measure.key, expr, measure.decimals, role, notes)


def measure(
    label: str,
    *,
    definition: str,
    reference: str,
    decimals: int,
    unit: str = "",
    abbreviation: str = "",
    plural: str = "",
    symbol: str = "",
    by_age: Callable[[Basis], Axis] | None = None,
    notes: Callable[[Basis], tuple[Note, ...]] | None = None,
    adjustable: bool = False,
) -> Callable[[Formula], Measure]:
    """Makes a formula a measure. Its words become the entry of the key `measure.<its name>`."""
    parts = {
        "text": label,
        "definition": definition,
        "unit": unit,
        "abbreviation": abbreviation,
        "plural": plural,
        "symbol": symbol,
    }

    def declare(formula: Formula) -> Measure:
        name = formula.__name__
        catalogue()["measure"][name] = {part: words for part, words in parts.items() if words}
        return Measure(
            Key(f"measure.{name}"), formula, decimals, reference, by_age, notes, adjustable
        )

    return declare
