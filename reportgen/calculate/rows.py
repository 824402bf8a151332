"""Results as the long table of `reportgen measures`."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base.ages import Axis
from reportgen.base.arrays import Floats
from reportgen.base.keys import Key
from reportgen.base.language import as_displayed
from reportgen.base.periods import Period
from reportgen.calculate.declaration import Measure
from reportgen.calculate.inputs.births import births_as_tabled
from reportgen.calculate.intervals import interval
from reportgen.calculate.measures import MEASURES
from reportgen.calculate.measures.rates import births
from reportgen.calculate.protection import ROUNDED_TO, Protection, protection_of
from reportgen.calculate.reliability import UNRELIABLE_BELOW, observed
from reportgen.calculate.results import OF_BIRTHS_ALONE, Batch, QuantityOf, Results
from reportgen.formula.evaluate import (
    CONFIDENTIAL,
    ESTIMATED,
    GAP,
    NOT_APPLICABLE,
    PROVISIONAL,
    evaluate,
)
from reportgen.formula.expression import Quantity

NUMBERS = ("value", "lower", "upper")
COLUMNS = ("period", "breakdown", "category", "measure", "age", *NUMBERS, "flag", "note")
_MARKS = ("", "u", "e", "ue", "p", "up", "ep", "uep")
_NOTHING = np.full(1, np.nan)

Column = NDArray[np.generic]


class _Table:
    """Columns built in pieces, with text held as codes."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}
        self.pieces: dict[str, list[Column]] = {name: [] for name in (*COLUMNS, "order")}

    def codes(self, *texts: object) -> NDArray[np.int32]:
        return np.array([self.texts.setdefault(str(t), len(self.texts)) for t in texts], np.int32)

    def numbers(self, numbers: Floats, decimals: int) -> Column:
        return numbers

    def add(self, shape: tuple[int, int], **columns: Column) -> None:
        for name, column in columns.items():
            self.pieces[name].append(np.broadcast_to(column, shape).ravel())

    def frame(self, without_gaps_in: Sequence[Period]) -> pd.DataFrame:
        joined = {
            name: np.concatenate(pieces or [np.zeros(0, np.int32)])
            for name, pieces in self.pieces.items()
        }
        at = np.argsort(joined.pop("order"), kind="stable")
        if periods := [self.texts.get(period.label, -1) for period in without_gaps_in]:
            is_a_gap = np.isin(joined["flag"], [self.texts.get(own, -1) for own in "xz"])
            at = at[~(np.isin(joined["period"], periods) & is_a_gap)[at]]
        texts = pd.Index(list(self.texts), dtype=object)

        def column(name: str) -> object:
            if name in NUMBERS and (joined[name].dtype.kind == "f" or not len(at)):
                return joined[name][at]
            return pd.Categorical.from_codes(joined[name][at].astype(np.int32), texts)

        return pd.DataFrame({name: column(name) for name in COLUMNS})


class _PrintedTable(_Table):
    """For the public: its figures are rounded, and are text so as to keep their zeros."""

    def numbers(self, numbers: Floats, decimals: int) -> Column:
        distinct, at = np.unique(numbers, return_inverse=True)
        texts = (
            "" if np.isnan(n) else f"{as_displayed(n, decimals):.{decimals}f}" for n in distinct
        )
        return self.codes(*texts)[at].reshape(numbers.shape)


def measure_rows(results: Results) -> pd.DataFrame:
    """Text columns are categorical, which keeps a table of millions of rows small."""
    return _rows(results, _Table(), None)


def public_rows(results: Results) -> pd.DataFrame:
    """The report leaves out a part of a year, unless it is on that one, and so do these."""
    rows = _rows(results, _PrintedTable(), protection_of(results))
    parts = [own.label for own in results.counts.only_in_part - {results.reported}]
    return rows[~rows.period.isin(parts)].assign(country=results.settings.country)


def _rows(results: Results, table: _Table, protection: Protection | None) -> pd.DataFrame:
    when = {period: i for i, period in enumerate(results.periods)}
    for rank, breakdown in enumerate(["", *results.splits, *results.breakdowns]):
        categories = dict.fromkeys(
            results.categories(breakdown) + results.categories(breakdown, True)
        )
        where = {category: i for i, category in enumerate(categories)}
        for name, step, batch, ages in _batches(results, breakdown):
            scope = batch.basis.scope
            # The rows are sorted by period, then by breakdown, then by category.
            order = np.add.outer(
                [(when[period] * 1000 + rank) * 100_000 for period in scope.periods],
                [where[category] for category in scope.categories],
            )
            table.add(
                (len(scope), len(ages or [""])),
                order=order.reshape(-1, 1),
                period=np.repeat(table.codes(*scope.periods), len(scope.categories))[:, None],
                breakdown=table.codes(breakdown),
                category=np.tile(table.codes(*scope.categories), len(scope.periods))[:, None],
                measure=table.codes(name),
                age=table.codes(*ages or [""]),
                **(
                    _lacking(table, batch)
                    if batch.quantity.lacks
                    else _figures(table, batch, step, protection)
                ),
            )
    return table.frame(without_gaps_in=_spanned(results))


def _spanned(results: Results) -> list[Period]:
    """Years whose births are given within a span or a financial year, and so are not missing."""
    return [
        period
        for period in results.periods
        if period not in results.birth_periods
        and any(own.start < period.end and period.start < own.end for own in results.birth_periods)
    ]


def _steps(results: Results, breakdown: str) -> Iterator[tuple[str, QuantityOf]]:
    yield "births", births
    yield "births", births_as_tabled
    if breakdown not in results.splits:
        rated = breakdown in ("", *results.counts.breakdowns("population"))
        names = MEASURES if rated else OF_BIRTHS_ALONE
        yield from ((name, MEASURES[name]) for name in names if name != "births")


def _batches(
    results: Results, breakdown: str
) -> Iterator[tuple[str, QuantityOf, Batch, Axis | None]]:
    """What gets rows, with their ages. A period that lacks a measure has some if another has it."""
    for name, step in _steps(results, breakdown):
        given = results.given(step, breakdown)
        shows_gaps = given and step is not births_as_tabled and breakdown not in results.splits
        for batch in results.batches(step, breakdown) if shows_gaps else given:
            yield name, step, batch, (given[0] if batch.quantity.lacks else batch).quantity.axis


def _lacking(table: _Table, batch: Batch) -> dict[str, Column]:
    note = Key("note.needs", lacks=batch.quantity.lacks)
    return dict.fromkeys(NUMBERS, table.numbers(_NOTHING, 0)) | {
        "flag": table.codes("x"),
        "note": table.codes(note),
    }


def _figures(
    table: _Table, batch: Batch, step: QuantityOf, protection: Protection | None
) -> dict[str, Column]:
    def shown(quantity: Quantity) -> Quantity:
        return protection.public(quantity) if protection else quantity

    numbers, flags = evaluate(shown(batch.quantity))
    gaps = [flags & kind > 0 for kind in (CONFIDENTIAL, NOT_APPLICABLE, GAP)]
    figures, few = [numbers, _NOTHING, _NOTHING], np.zeros((1, 1), bool)
    if limits := interval(batch.basis, step) if isinstance(step, Measure) else None:
        ends = (evaluate(shown(end)).numbers for end in (limits.lower, limits.upper))
        figures[1:] = (np.where(gaps[-1], np.nan, end) for end in ends)
    if counted := observed(batch.basis, step) if isinstance(step, Measure) else None:
        few = evaluate(shown(counted) if counted.axis else counted).numbers < UNRELIABLE_BELOW
    marks = table.codes(*_MARKS)[few + 2 * (flags & ESTIMATED > 0) + 4 * (flags & PROVISIONAL > 0)]
    reasons = table.codes(*map(Key, ("note.confidential", "note.inapplicable", "note.missing")))
    is_rounded = protection and protection.is_from_rounded(batch.quantity)
    always = [str(Key("note.rounded", base=ROUNDED_TO))] if is_rounded else []
    decimals = batch.quantity.decimals
    return {
        **{name: table.numbers(own, decimals) for name, own in zip(NUMBERS, figures, strict=True)},
        "flag": np.select(gaps, list(table.codes("c", "z", "x")), marks),
        "note": np.select(gaps, list(reasons), _caveats(table, batch, always)[:, None]),
    }


def _caveats(table: _Table, batch: Batch, always: list[str]) -> NDArray[np.int32]:
    """For each unit, the code of all the caveats that hold for it."""
    quantity, scope = batch.quantity, batch.basis.scope
    units, parts = len(scope), batch.basis.sources.counts.only_in_part
    is_a_part = np.repeat([own in parts for own in scope.periods], len(scope.categories))
    holds: dict[Key, NDArray[np.bool_]] = {Key("note.part"): is_a_part} if parts else {}
    for note in (note for step in quantity.steps for note in step.notes if note.caveat):
        before = holds.get(note.key, np.zeros(units, bool))
        holds[note.key] = before | (True if note.units is None else note.units)
    kinds, kept = np.zeros(units, np.int64), [always]
    for key, mask in holds.items():  # each caveat splits the kinds of unit so far in two
        pairs, kinds = np.unique(kinds * 2 + mask, return_inverse=True)
        kept = [[*kept[pair // 2], str(key)] if pair % 2 else kept[pair // 2] for pair in pairs]
    return table.codes(*map(" ".join, kept))[kinds]
