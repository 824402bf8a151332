"""The groups in which weights, weeks of gestation and the like are counted."""

import math
import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from reportgen.base.labels import FATHER_AGE, GESTATION, ORDER_GROUP, UNKNOWN, WEIGHT, fold

LOW_WEIGHT, FULL_TERM = 2500, 37  # grams, and weeks
_THOUSANDS = re.compile(r"(?<=\d)[ ,.](?=\d{3}(?!\d))")
_BELOW = re.compile(r"<|\b(under|below|less|moins|menos|menor|unter)\b")
_ABOVE = re.compile(r"[>+]|\b(over|more|above|plus|mas|mais|mehr)\b")


class Bands(NamedTuple):
    least: int  # any less is not possible, and so unknown
    most: int
    starts: Sequence[int]  # of all but the first band

    def of(self, number: float) -> str:
        if not self.least <= number < self.most + 1:
            return UNKNOWN
        band = bisect_right(self.starts, number)
        if band == len(self.starts):
            return f"{self.starts[-1]}+"
        start, end = self.starts[band - 1] if band else self.least, self.starts[band]
        return str(start) if end - start == 1 else f"{start}-{end - 1}" if band else f"Under {end}"


BANDS = {
    WEIGHT: Bands(200, 7000, range(500, 7000, 500)),
    GESTATION: Bands(20, 45, (28, 32, FULL_TERM, 42)),
    FATHER_AGE: Bands(10, 97, range(15, 100, 5)),
    ORDER_GROUP: Bands(1, 30, range(2, 7)),
}


def span_of(label: str) -> tuple[float, float] | None:
    """From where up to where a band runs: "2,500-2,999 g" gives 2500 and 3000."""
    text = _THOUSANDS.sub("", fold(label))
    numbers = [int(number) for number in re.findall(r"\d{1,5}", text)]
    if not 0 < len(numbers) < 3 or re.search(r"\d[.,]\d", text):
        return None
    if len(numbers) == 2:
        return numbers[0], numbers[1] + (not _BELOW.search(text))
    if _BELOW.search(text):
        return 0, numbers[0] + ("=" in text or text[0].isdigit())  # "2499 or less" holds 2499
    return numbers[0], math.inf if _ABOVE.search(text) else numbers[0] + 1
