"""What a cell's format makes of its value, in any kind of workbook."""

import re
from functools import lru_cache
from typing import NamedTuple

from reportgen.read.files.cells import STRUCK, Value

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Format(NamedTuple):
    percent: bool = False
    shortened: bool = False  # a comma at the end shows 5,000 as 5
    indent: int = 0
    raised: bool = False  # a footnote's mark in a cell of its own
    unsigned: bool = False  # as the men of a population pyramid are
    struck: bool = False

    def shown(self, value: Value) -> Value:
        if self.raised:
            return ""
        if isinstance(value, float) and self.struck:
            return STRUCK
        if isinstance(value, float) and self.unsigned:
            value = abs(value)
        if isinstance(value, float) and self.percent:
            return f"{value * 100:.12g}%"
        return "  " * self.indent + value if isinstance(value, str) else value


@lru_cache(maxsize=1024)
def excel_format(number_format: str, indent: int, raised: bool, struck: bool) -> Format:
    """A per cent sign in quotation marks is only text, and multiplies nothing."""
    code = _LITERAL.sub("", number_format).partition(";")[0]
    unsigned = bool(re.match(r"[^;]*;[#0,. ]*0[#0,. ]*(;|$)", number_format))
    return Format(
        "%" in code, bool(re.search(r"[0#],+\s*$", code)), indent, raised, unsigned, struck
    )
