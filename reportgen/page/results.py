"""The parts of the report that the step Results shows."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from reportgen.base.keys import Key
from reportgen.calculate.measures.rates import births
from reportgen.report.model import WORKSHEET, Block, Figure, Report, Table
from reportgen.report.worksheet import SIX
from reportgen.write import theme
from reportgen.write.pages import pictures
from reportgen.write.plots import plot_of

_CHARTED = ("births", "fertility", "reproduction")


class Shown(NamedTuple):
    report: Report
    headlines: Sequence[Key]
    summary: Sequence[Block]
    measures: Sequence[Table | Key]  # a key says what one of them lacks
    charts: dict[Figure, Markup]


def shown(report: Report) -> Shown:
    six = next(sheet.blocks for sheet in report.sheets if sheet.name == WORKSHEET)
    blocks = [own for part in report.sections if part.name in _CHARTED for own in part.blocks]
    figures = [own for own in blocks if isinstance(own, Figure)]
    figures = figures or [own for own in six if isinstance(own, Figure)]
    accent = theme.legible(report.settings.colour)
    drawn = pictures([plot_of(own, accent) for own in figures])
    names = [own.key for own in (births, *SIX)]
    return Shown(
        report,
        [own for own in report.headlines if _measure(own) in names],
        report.sections[0].blocks,
        [own for own in six if not isinstance(own, Figure)],
        dict(zip(figures, map(Markup, drawn), strict=True)),
    )


def _measure(headline: Key) -> Key | None:
    measure = headline.arguments["measure"]
    return measure.root if isinstance(measure, Key) else None
