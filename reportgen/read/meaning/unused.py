"""The parts of a table that its clerk had no use for."""

import numpy as np

from reportgen.base.ages import CHILDBEARING, Age, is_rare
from reportgen.base.arrays import Mask
from reportgen.base.findings import warning
from reportgen.base.labels import AGE, SEX, STATUS, TOTAL, UNKNOWN, YEAR, Label
from reportgen.read.decisions import Step, left_out
from reportgen.read.tabulation import Coded, State, Tabulation, joint_codes


def without_unused(table: Tabulation, across: set[str], wide: bool) -> Step[Tabulation]:
    """Without the parts of a form that were left wholly empty, and totals over the years."""
    blank = table.states == State.BLANK
    unused = np.full(len(blank), blank.all())
    for name, coded in table.dimensions.items():
        filled = {
            coded.labels[i] for i in np.flatnonzero(np.bincount(coded.codes, ~blank)).tolist()
        }
        whole_line = name in (YEAR, "name") or (wide and name in (SEX, STATUS, *{AGE} & across))
        optional = (TOTAL, UNKNOWN) if wide else (TOTAL,)
        empty = set(coded.labels) - filled
        if table.value == "births" and name == AGE:  # the clerk may mean that there were none
            empty -= {age for age in empty if is_rare(age) and _are_childbearing(age)}
        unused |= coded.where(*(label for label in empty if whole_line or label in optional))
        if table.value == "population" and name == AGE and wide:
            unused |= _beside_a_lone_total(table, coded)
        if name == YEAR and (undated := coded.where(TOTAL, UNKNOWN)).any():
            if (undated & ~blank).any():
                yield left_out(table.cells(undated), "undated")
            if (undated & ~blank).sum() > (~undated & ~blank).sum():
                yield warning("mostly-undated", table.cells(undated))
            unused |= undated
    return table.kept(~unused)


def _are_childbearing(age: Label) -> bool:
    return isinstance(age, Age) and CHILDBEARING.holds(age)


def _beside_a_lone_total(table: Tabulation, ages: Coded) -> Mask:
    """In a form, a year may have only its total, and the others only their ages."""
    others = [coded.codes for coded in table.dimensions.values() if coded is not ages]
    lines, totals = joint_codes(others, len(table.numbers)), ages.where(TOTAL)
    blank = table.states == State.BLANK
    has_ages = np.bincount(lines, ~blank & ~totals) > 0
    has_total = np.bincount(lines, ~blank & totals) > 0
    return np.asarray(blank & np.where(totals, has_ages[lines], (has_total & ~has_ages)[lines]))
