"""The report as it is being put together: numbers its exhibits and collects its blocks."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

from reportgen.base.labels import listed
from reportgen.base.periods import Period
from reportgen.calculate.results import Results
from reportgen.formula.expression import Lookup, Quantity
from reportgen.formula.spreadsheet import MISSING, NOT_APPLICABLE
from reportgen.formula.words import is_given
from reportgen.report.facts import Facts
from reportgen.report.model import Advice, Block, Cell, Figure, Paragraph, Table, Trace
from reportgen.report.sentences import paragraphs, sentence
from reportgen.report.workings import Sketch, Workings

Place = Literal["", "A", "S", "W"]  # the body, the annex, the long series, or the workbook alone
BODY: Place = ""
ANNEX: Place = "A"
WORKBOOK: Place = "W"
LONGEST_IN_DRAFT = 45  # rows of a calculation table


class Draft:
    def __init__(self, results: Results) -> None:
        self.results, self.settings = results, results.settings
        self.period = results.reported
        self.now = results.in_full(self.period)
        self.facts, self.workings = Facts(results), Workings()
        self.sheet = ""
        self.blocks: list[Block] = []
        self.annex: list[Table] = []
        self.exhibits: list[Table | Figure] = []
        self._numbers: Counter[str] = Counter()

    def _next(self, series: str) -> int:
        self._numbers[series] += 1
        return self._numbers[series]

    def table(self, sketch: Sketch, place: Place = BODY, period: Period | None = None) -> Table:
        """Numbers a table. One for the body is then added with `add`, after the text that cites it."""
        cells = [entry for row in sketch.rows for entry in row if isinstance(entry, Cell)]
        cells += [line.cell for line in sketch.lines]
        notes = [*sketch.notes]
        if place != WORKBOOK or not sketch.calculates:
            shown = {
                str(entry)
                for row in sketch.rows
                for entry in row
                if isinstance(entry, str) or not entry.known or entry.content == "u"
            }
            shown |= {str(line.cell) for line in sketch.lines}
            marks = [mark for mark in ("u", MISSING, NOT_APPLICABLE) if mark in shown]
            marks += ["(e)"] * any(text.endswith(" (e)") for text in shown)
            notes.append(sentence("table_marks", marks, any(cell.estimated for cell in cells)))
            notes.append(self._source(cells))
        table = Table(
            f"{place}{self._next(place)}",
            self.sheet,
            dated(sketch.title, period),
            tuple(sketch.headings),
            tuple(map(tuple, sketch.rows)),
            tuple(sketch.lines),
            tuple(filter(None, notes)),
            sketch.totalled,
            frozenset(sketch.calculates),
        )
        self.exhibits.append(table)
        if place == ANNEX:
            self.annex.append(table)
        return table

    def calculation(self, *targets: Quantity, place: Place = BODY) -> list[Table]:
        """The workshop's tables for whichever steps to the targets have not been shown."""
        targets = tuple(target for target in targets if not target.lacks)
        period = next((target.scope.periods[0] for target in targets if target.scope), None)
        sketches = self.workings.in_full(*targets)
        tables = [self.table(s, _place(s, targets, place), period) for s in sketches]
        return [
            t for t, s in zip(tables, sketches, strict=True) if _place(s, targets, place) == place
        ]

    def figure(
        self,
        title: str,
        kind: Literal["lines", "columns", "stacks", "dots"],
        traces: Sequence[Trace],
        unit: str,
        across: str,
        note: str = "",
        from_zero: bool = True,
    ) -> Figure | None:
        """None where there is too little to draw."""
        traces = [t for t in traces if any(point.cell and point.cell.known for point in t.points)]
        known = [
            p for t in traces if t.role != "reference" for p in t.points if p.cell and p.cell.known
        ]
        if len({point.x for point in known}) < 2:
            return None
        own = [p for p in traces[0].points if p.cell and p.cell.known]
        low, high = (pick(own, key=lambda p: p.cell.number if p.cell else 0) for pick in (min, max))
        description = sentence("figure_description", title, kind, traces[0].label, unit, low, high)
        notes = tuple(filter(None, [note, self._source([p.cell for p in known if p.cell])]))
        figure = Figure(
            str(self._next("figure")),
            self.sheet,
            title,
            kind,
            tuple(traces),
            unit,
            across,
            description,
            notes,
            from_zero,
        )
        self.exhibits.append(figure)
        return figure

    def _source(self, cells: list[Cell]) -> str:
        steps = {step for quantity in {cell.quantity for cell in cells} for step in quantity.steps}
        values = {
            term.series.view.value
            for step in steps
            if isinstance(step.expr, Lookup)
            for terms in step.expr.terms
            for term in terms
        }
        return sentence("source", values, self.settings) if values else ""

    def add(self, *blocks: Block | None) -> None:
        self.blocks += [block for block in blocks if block]

    def say(self, name: str, /, *facts: object, **named: object) -> None:
        self.add(*map(Paragraph, paragraphs(name, *facts, **named)))

    def advise(self, name: str, /, *facts: object, items: Sequence[str] = ()) -> None:
        if text := sentence(name, *facts):
            self.add(Advice(text, tuple(items)))

    def take_blocks(self) -> tuple[Block, ...]:
        taken, self.blocks = tuple(self.blocks), []
        return taken


def dated(title: str, period: object) -> str:
    return f"{title}, {period}" if period and str(period) else title


def _place(sketch: Sketch, targets: tuple[Quantity, ...], wanted: Place) -> Place:
    """The steps towards a table go in the annex, unless they only repeat what was given."""
    if wanted == BODY and set(targets) & set(sketch.calculates):
        return BODY
    derived = any(q in targets or (q.axis and not is_given(q)) for q in sketch.calculates)
    fits = derived and len(sketch.rows) <= LONGEST_IN_DRAFT
    return ANNEX if fits and wanted != WORKBOOK else WORKBOOK


def cite(*exhibits: Table | Figure | None) -> str:
    return listed(exhibit.name for exhibit in exhibits if exhibit)
