"""`Counts`: every table that was given, as views that are never added together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from reportgen.base.arrays import Floats
from reportgen.base.findings import Findings, InputError, refusal
from reportgen.base.labels import (
    ADDITIVE,
    TOTAL,
    UNKNOWN,
    Label,
    in_words,
    listed,
)
from reportgen.read import vocabulary as vocab
from reportgen.read.glossary import labels_row
from reportgen.read.inputs import Inputs
from reportgen.tabulate import align
from reportgen.tabulate.gather import expected_ages, gather, lay_out, name_regions
from reportgen.tabulate.overlaps import find_subtotals
from reportgen.tabulate.totals import Coverage, Settler, rounding_unit
from reportgen.tabulate.view import View

PLACE_OF_BIRTH = "place_of_birth"  # mothers need not live there, so it gets no rates


@dataclass
class Counts:
    views: list[View]
    subtotals: dict[str, set[Label]] = field(default_factory=dict)

    def of(self, value: str) -> list[View]:
        return [view for view in self.views if view.value == value]

    def breakdowns(self, *values: str) -> list[str]:
        names = (
            n
            for value in values
            for view in self.of(value)
            for n in view.breakdowns
            if view.has(n) and (value == "births" or n != PLACE_OF_BIRTH)
        )
        return list(dict.fromkeys(names))

    def categories(self, dimension: str, *values: str) -> list[Label]:
        """In the order given, with the unknown last."""
        views = [view for value in values for view in self.of(value) if view.has(dimension)]
        found = dict.fromkeys(label for view in views for label in view.labels[dimension][:-1])
        return sorted(found, key=lambda label: label == UNKNOWN)


def tabulate(inputs: Inputs, findings: Findings) -> Counts:
    tables, settings = inputs.tabulations, inputs.settings
    align.align_years(tables, settings, findings)
    name_regions(tables, findings)
    align.align_names(tables, settings, findings)
    counts = Counts([])
    for group in gather(tables):
        try:
            counts.views.append(lay_out(group, settings.ages, findings))
        except InputError as error:
            findings.absorb(error)
    # Totals would only repeat what is already known to be wrong.
    findings.stop_on_errors()
    if not counts.of("births") and not counts.of("population"):
        why = [f for f in findings.of() if f.check in ("left out", "passed over")][:10]
        remedy = 'Name the table in a heading or title ("Births", "Population"), or fill in the workbook that "reportgen template" writes.'
        where = listed(file.name for file in inputs.files)
        raise InputError(
            [*refusal("No table of births or population was found.", where, remedy)._findings, *why]
        )
    additive = [view for view in counts.views if view.value in ADDITIVE]
    for name in counts.breakdowns(*ADDITIVE):
        having = [view for view in additive if view.has(name)]
        counts.subtotals[name] = find_subtotals(
            having, name, settings.country, inputs.glossary, findings
        )
        _check_partners(counts, name, findings)
    for view in counts.views:
        coverage = {name: _coverage(counts, view, name, findings) for name in view.breakdowns}
        Settler(view, expected_ages(settings.ages), coverage, findings).settle()
    findings.stop_on_errors()
    for first, second in combinations(additive, 2):
        if first.value == second.value and not (first.register and second.register):
            _reconcile(first, second, findings)
    return counts


def _check_partners(counts: Counts, name: str, findings: Findings) -> None:
    listing: dict[str, dict[Label, str]] = {}
    for view in (view for view in counts.views if view.has(name)):
        for category in view.categories(name):
            listing.setdefault(view.value, {}).setdefault(category, view.place)
    align.check_partners(listing, name, findings)


def _coverage(counts: Counts, view: View, name: str, findings: Findings) -> Coverage:
    """A table's categories are not the whole if another table lists them all and more."""
    subtotals = counts.subtotals.get(name, set())

    def leaves(other: View) -> set[Label]:
        return {
            c
            for c in other.categories(name)
            if c not in subtotals and not vocab.says(str(c), "elsewhere")
        }

    own = leaves(view)
    others = [
        leaves(v) for v in counts.views if v.value in ADDITIVE and v is not view and v.has(name)
    ]
    lacking = next((sorted(map(str, other - own)) for other in others if other > own), [])
    if name == "month" and len(own) < 12:
        lacking = ["some months"]
    whole = not lacking and len(view.labels[name]) > 2
    totalled = np.take(view.states, -1, view.axis(name)).any()
    if not whole and not totalled and view.value in ADDITIVE and not view.register:
        why = (
            f"it lacks {listed(lacking)}"
            if lacking
            else f"it has only {listed(view.labels[name][:-1])}"
        )
        remedy = (
            "Add the rest, or a total."
            if lacking
            else f"If that is the whole, {labels_row(name, str(view.labels[name][0]), TOTAL)}"
        )
        findings.warn(
            "not the whole",
            f"This table of {in_words(view.value)} was not added up over {in_words(name)}: {why}.",
            view.place,
            remedy,
        )
    return Coverage(subtotals, whole)


def _reconcile(first: View, second: View, findings: Findings) -> None:
    """Two tables of the same thing must agree wherever they have the same labels."""
    shared = {
        d: [label for label in first.labels[d] if label in second.index[d]]
        for d in first.labels
        if d in second.labels
    }
    if not all(shared.values()):
        return
    a, b = (_take(view, shared) for view in (first, second))
    slack = max(rounding_unit(view) * np.sqrt(view.numbers[0].size) for view in (first, second))
    differs = np.abs(a - b) > slack + 1e-9 * a
    if differs.any():
        at = tuple(np.argwhere(differs)[-1].tolist())
        which = (
            ", ".join(
                filter(
                    None,
                    (
                        str(ls[i])
                        for ls, i in zip(shared.values(), at, strict=True)
                        if ls[i] != TOTAL
                    ),
                )
            )
            or "the whole"
        )
        what = f"Two tables disagree on the {in_words(first.value)} for {which}: {a[at]:,.10g} here, and {b[at]:,.10g} in {second.place}. They were not added: each figure comes from one of them."
        findings.warn(
            "tables disagree", what, first.place, "Check that both cover the same events."
        )


def _take(view: View, labels: dict[str, Sequence[Label]] | dict[str, list[Label]]) -> Floats:
    picked = [[view.index[d][label] for label in labels.get(d, [TOTAL])] for d in view.labels]
    return view.numbers[np.ix_(*picked)].reshape([len(found) for found in labels.values()])
