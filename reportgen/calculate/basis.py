"""What a measure is calculated on: the counts of some periods and categories, and the settings."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import TypeVar, TypeVarTuple, cast

from reportgen.base.ages import Axis
from reportgen.base.arrays import Mask
from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.base.settings import Settings
from reportgen.calculate.sources import Sources
from reportgen.formula.evaluate import is_ever_above_zero
from reportgen.formula.expression import Constant, Quantity, Role, Scope

Arguments = TypeVarTuple("Arguments")
T = TypeVar("T")
H = TypeVar("H", bound=Hashable)


class PeriodsDiffer(Exception):  # noqa: N818 - a request to split, not an error
    """The periods need different calculations, so each group must have a basis of its own."""

    def __init__(self, groups: list[tuple[Period, ...]]) -> None:
        self.groups = groups


@dataclass(frozen=True, eq=False)
class Basis:
    sources: Sources
    scope: Scope
    periods: tuple[Period, ...]  # where counts are looked up: the scope's, or others standing in
    adjusting: bool = False  # births are adjusted for completeness
    whole: bool = False  # every category takes the whole population's counts
    _made: dict[Hashable, object] = field(default_factory=dict)  # shared with its variants
    left_out: dict[Quantity, None] = field(default_factory=dict)  # counts that are all zero

    @property
    def settings(self) -> Settings:
        return self.sources.settings

    @property
    def breakdown(self) -> str:
        return "" if self.whole else self.scope.breakdown

    @property
    def adjusted(self) -> Basis:
        return replace(self, adjusting=True)

    @property
    def registered(self) -> Basis:
        return replace(self, adjusting=False) if self.adjusting else self

    @property
    def nationwide(self) -> Basis:
        return replace(self, whole=bool(self.scope.breakdown))

    def during(self, periods: Iterable[Period]) -> Basis:
        return replace(self, periods=tuple(periods))

    def as_of(self, period: Period) -> Basis:
        """With one period, such as the last census, standing in for them all."""
        return self.during([period] * len(self.periods))

    def same(self, facts: Iterable[H]) -> H:
        """A fact of each period that shapes the calculation, and so must be the same for all."""
        groups: dict[H, list[Period]] = {}
        for period, fact in zip(self.scope.periods, facts, strict=True):
            groups.setdefault(fact, []).append(period)
        if len(groups) > 1:
            raise PeriodsDiffer([tuple(group) for group in groups.values()])
        return next(iter(groups))

    def ever(self, holds: Mask) -> bool:
        """Whether something holds for any figure. It must do so in every period, or in none."""
        return self.same(bool(own.any()) for own in holds.reshape(len(self.periods), -1))

    def needs_a_step_for(self, count: Quantity) -> bool:
        """Whether it is ever above zero. If not it is noted, for the workbook to watch."""
        if not (is_needed := is_ever_above_zero(count)) and not count.lacks:
            self.left_out[count] = None
        return is_needed

    def once(self, identity: Hashable, make: Callable[[], T]) -> T:
        """What `make` gave when it was first called for this identity."""
        if identity not in self._made:
            self._made[identity] = make()
        return cast(T, self._made[identity])

    def constant(
        self,
        key: Key,
        values: Sequence[float],
        source: Key | str,
        decimals: int,
        ages: Axis | None = None,
    ) -> Quantity:
        """Numbers that the workbook lists once, with their source."""
        typed = Constant(self.scope, ages, key, tuple(values), source)
        return self.once(
            (key, typed.values, ages), lambda: Quantity(key, typed, decimals, Role.CONSTANT)
        )


def shared(step: Callable[[Basis, *Arguments], T]) -> Callable[[Basis, *Arguments], T]:
    """Makes a step once for each basis, so that every measure that uses it shares its cells.

    A step that completeness does not touch, such as the women, is shared by adjusted and
    registered measures too.
    """

    @wraps(step)
    def made_once(b: Basis, /, *arguments: *Arguments) -> T:
        def make() -> T:
            made = step(b, *arguments)
            if b.adjusting and isinstance(made, Quantity) and not (made.adjusted or made.lacks):
                return made_once(b.registered, *arguments)
            return made

        return b.once((step, b.periods, b.adjusting, b.whole, arguments), make)

    return made_once
