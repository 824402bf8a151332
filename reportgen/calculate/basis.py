"""What a measure is calculated on: the counts of some periods and categories, and the settings."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from reportgen.base.ages import Axis
from reportgen.base.periods import Period
from reportgen.base.settings import Settings
from reportgen.calculate.sources import Sources
from reportgen.formula.expression import Constant, Quantity, Scope

P = ParamSpec("P")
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
    cache: dict[Hashable, object] = field(default_factory=dict)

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
        return replace(self, adjusting=False)

    @property
    def nationwide(self) -> Basis:
        return replace(self, whole=bool(self.scope.breakdown))

    def during(self, periods: Iterable[Period]) -> Basis:
        return replace(self, periods=tuple(periods))

    def same(self, facts: Iterable[H]) -> H:
        """A fact of each period that shapes the calculation, and so must be the same for all."""
        groups: dict[H, list[Period]] = {}
        for period, fact in zip(self.scope.periods, facts, strict=True):
            groups.setdefault(fact, []).append(period)
        if len(groups) > 1:
            raise PeriodsDiffer([tuple(group) for group in groups.values()])
        return next(iter(groups))

    def constant(
        self,
        label: str,
        values: Sequence[float],
        source: str,
        decimals: int,
        axis: Axis | None = None,
        short: str = "",
    ) -> Quantity:
        key = (label, tuple(values), axis)
        if not isinstance(found := self.cache.get(key), Quantity):
            typed = Constant(label, values, source, axis, self.scope)
            found = self.cache[key] = Quantity(label, typed, decimals, short=short)
        return found


def declared(function: Callable[Concatenate[Basis, P], T]) -> Callable[Concatenate[Basis, P], T]:
    """Makes a step once for each basis, so that every measure that uses it shares its cells."""

    defaults = function.__defaults__ or ()
    arity = function.__code__.co_argcount - 1

    @wraps(function)
    def once(b: Basis, /, *args: P.args, **kwargs: P.kwargs) -> T:
        spelt_out = (*args, *defaults[len(defaults) - (arity - len(args)) :])
        key = (function, b.periods, b.adjusting, b.whole, spelt_out, tuple(kwargs.items()))
        if key not in b.cache:
            made = function(b, *args, **kwargs)
            untouched = (
                b.adjusting and isinstance(made, Quantity) and not made.adjusted and not made.lacks
            )
            b.cache[key] = once(b.registered, *args, **kwargs) if untouched else made
        return b.cache[key]  # type: ignore[return-value]

    return once
