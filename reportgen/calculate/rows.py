"""Results as the long table of `reportgen measures`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reportgen.base.labels import capital, listed
from reportgen.base.periods import Period
from reportgen.calculate.declaration import MEASURES, Measure
from reportgen.calculate.intervals import UNRELIABLE_BELOW, interval
from reportgen.calculate.measures.births import births, births_by_age
from reportgen.calculate.results import OF_BIRTHS_ALONE, Batch, Results, Step
from reportgen.formula.evaluate import ESTIMATED, GAP, NOT_APPLICABLE, evaluate
from reportgen.formula.expression import Quantity

COLUMNS = (
    "period",
    "breakdown",
    "category",
    "measure",
    "age",
    "value",
    "lower",
    "upper",
    "flag",
    "note",
)
NUMBERS = ("value", "lower", "upper")
_FLAGS = ("", "u", "e", "ue", "x", "z")
_GAP_NOTES = ("A count that it needs is missing.", "Not applicable: it would divide by zero.")


class _Table:
    """Columns built in pieces, with text held as codes."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}
        self.pieces: dict[str, list[NDArray[np.generic]]] = {
            name: [] for name in (*COLUMNS, "order")
        }

    def codes(self, texts: list[str]) -> NDArray[np.int32]:
        return np.array([self.texts.setdefault(text, len(self.texts)) for text in texts], np.int32)

    def add(self, shape: tuple[int, int], **columns: NDArray[np.generic]) -> None:
        for name, column in columns.items():
            self.pieces[name].append(np.broadcast_to(column, shape).ravel())


def measure_rows(results: Results) -> pd.DataFrame:
    """Text columns are categorical, which keeps a table of millions of rows small."""
    table = _Table()
    position = {period: i for i, period in enumerate(results.periods)}
    for rank, breakdown in enumerate(["", *results.splits, *results.breakdowns]):
        order = {
            c: i
            for i, c in enumerate(
                dict.fromkeys(
                    [*results.categories(breakdown), *results.categories(breakdown, True)]
                )
            )
        }
        for name, step in _steps(results, breakdown):
            given = results.given(step, breakdown)
            for batch in results.batches(step, breakdown) if given else []:
                scope = batch.basis.scope
                if batch.quantity.lacks and (step is births_by_age or breakdown in results.splits):
                    continue
                axis = batch.quantity.axis if not batch.quantity.lacks else given[0].quantity.axis
                ages, size = [str(age) for age in axis or [""]], len(scope.categories)
                when = np.repeat([position[period] for period in scope.periods], size)
                table.add(
                    (len(scope), len(ages)),
                    order=(
                        (when * 1000 + rank) * 100_000
                        + np.tile([order[c] for c in scope.categories], len(scope.periods))
                    )[:, None],
                    period=np.repeat(table.codes([period.label for period in scope.periods]), size)[
                        :, None
                    ],
                    breakdown=table.codes([breakdown]),
                    category=np.tile(
                        table.codes([str(c) for c in scope.categories]), len(scope.periods)
                    )[:, None],
                    measure=table.codes([name]),
                    age=table.codes(ages),
                    **_figures(table, batch, step),
                )
    joined = {
        name: np.concatenate(pieces or [np.zeros(0, np.int32)])
        for name, pieces in table.pieces.items()
    }
    at = np.argsort(joined.pop("order"), kind="stable")
    if spanned := [table.texts.get(period.label, -1) for period in _spanned(results)]:
        at = at[~(np.isin(joined["period"], spanned) & np.isnan(joined["value"]))[at]]
    texts = pd.Index(list(table.texts), dtype=object)
    return pd.DataFrame(
        {
            name: column[at]
            if name in NUMBERS
            else pd.Categorical.from_codes(column[at].astype(np.int32), texts)
            for name, column in joined.items()
        }
    )


def _spanned(results: Results) -> list[Period]:
    """Years whose births are given within a span or a financial year, and so are not missing."""
    return [
        period
        for period in results.periods
        if period not in results.birth_periods
        and any(own.start < period.end and period.start < own.end for own in results.birth_periods)
    ]


def _steps(results: Results, breakdown: str) -> Iterator[tuple[str, Step]]:
    yield "births", births
    yield "births", births_by_age
    if breakdown not in results.splits:
        rated = breakdown in ("", *results.counts.breakdowns("population"))
        for name in MEASURES if rated else OF_BIRTHS_ALONE:
            if MEASURES[name] is not births:
                yield name, MEASURES[name]


def _figures(table: _Table, batch: Batch, step: Step) -> dict[str, NDArray[np.generic]]:
    quantity, nothing = batch.quantity, np.full(1, np.nan)
    if quantity.lacks:
        note = table.codes([f"{capital(needs(quantity))} for this period."])
        return {
            "value": nothing,
            "lower": nothing,
            "upper": nothing,
            "flag": table.codes(["x"]),
            "note": note,
        }
    numbers, flags = evaluate(quantity)
    limits = interval(batch.basis, step) if isinstance(step, Measure) else None
    few = evaluate(limits.observed).numbers < UNRELIABLE_BELOW if limits else False
    inapplicable = (flags & NOT_APPLICABLE > 0) * 1
    lower, upper = (
        (np.where(flags & GAP, np.nan, evaluate(q).numbers) for q in limits[:2])
        if limits
        else (nothing, nothing)
    )
    return {
        "value": numbers,
        "lower": lower,
        "upper": upper,
        "flag": table.codes([*_FLAGS])[
            np.where(flags & GAP, 4 + inapplicable, few + 2 * (flags & ESTIMATED > 0))
        ],
        "note": np.where(
            flags & GAP,
            table.codes([*_GAP_NOTES])[inapplicable],
            _caveats(table, quantity, len(numbers))[:, None],
        ),
    }


def needs(quantity: Quantity) -> str:
    return f"it needs {listed(quantity.lacks)}"


def _caveats(table: _Table, quantity: Quantity, units: int) -> NDArray[np.int32]:
    applies: dict[str, NDArray[np.bool_]] = {}
    for note in (note for step in quantity.steps for note in step.notes if note.caveat):
        applies[note.text] = applies.get(note.text, np.zeros(units, bool)) | (
            True if note.units is None else note.units
        )
    codes, texts = np.zeros(units, np.int64), [""]
    for text, mask in applies.items():
        pairs, codes = np.unique(codes * 2 + mask, return_inverse=True)
        texts = [f"{texts[pair // 2]} {text * (pair % 2)}".strip() for pair in pairs.tolist()]
    return table.codes(texts)[codes]
