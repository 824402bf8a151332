"""Which sections the draft has. The workbook has the tables of them all."""

from reportgen.base.settings import SECTIONS
from reportgen.story.facts import Facts

_ON_REQUEST = {"other-measures", "further-tables"}
NOT_FOR_FEW_BIRTHS = ("characteristics", "regions", "marriage")


def in_the_draft(facts: Facts) -> set[str]:
    shown = {*SECTIONS} - _ON_REQUEST
    if facts.has_few_births:
        shown -= {*NOT_FOR_FEW_BIRTHS}
    if not facts.lead:
        shown.add("other-measures")  # they are all that there is
    for choice in facts.settings.sections:
        if choice == "all":
            shown |= {*SECTIONS}
        elif choice.startswith("+"):
            shown.add(choice[1:])
        else:
            shown.discard(choice[1:])
    return shown
