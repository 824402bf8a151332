"""Decides whether the day or the month comes first, for each column of dates as a whole."""

from collections.abc import Sequence

from reportgen.base.findings import InputError
from reportgen.base.labels import (
    fold,
)
from reportgen.read.glossary import ORDER, Glossary
from reportgen.read.meaning.doubts import which_order
from reportgen.read.registers.files import (
    DATES,
    RegisterFile,
)
from reportgen.read.words.dates import DAY_FIRST, MONTH_FIRST, order_matters, orders_possible


def date_orders(files: Sequence[RegisterFile], glossary: Glossary) -> dict[str, str]:
    texts = {role: {t for f in files if role in f.roles for t in f.sampled(role)} for role in DATES}
    holder = {role: f for f in files for role in DATES if role in f.roles}
    said = {
        role: fold(glossary.within(f.place).label(ORDER, f.heading(role), role) or "")
        for role, f in holder.items()
    }
    settled = {role: order for role, order in said.items() if order in (DAY_FIRST, MONTH_FIRST)}
    for role in holder:
        slashed = any(text[:4].strip("0123456789") for text in texts[role]) or order_matters(
            texts[role]
        )
        if role not in settled and slashed and len(orders_possible(texts[role])) == 2:
            for file in (f for f in files if role in f.roles and f.file):
                for chunk in file.chunks([role]):
                    texts[role].update(chunk.columns[role][1])
        if role not in settled and len(possible := orders_possible(texts[role])) == 1:
            settled[role] = possible.pop()
    for role, file in holder.items():
        agreed = set(settled.values())
        if role not in settled and order_matters(texts[role]):
            if len(agreed) != 1 or not orders_possible(texts[role]):
                raise InputError([which_order(file.heading(role), file.column(file.roles[role]))])
        settled.setdefault(role, min(agreed, default=DAY_FIRST))
    return settled
