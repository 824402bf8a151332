"""A report as its reader has it: text, tables and figures, without the time that drawing takes."""

from dataclasses import replace

from reportgen.job import Job
from reportgen.report.model import (
    Advice,
    Bullets,
    Destination,
    Figure,
    Paragraph,
    Subheading,
    Table,
)


def prose(block):
    """A block's paragraphs."""
    if isinstance(block, Paragraph):
        return [f"{block.lead}. {block.text}" if block.lead else block.text]
    if isinstance(block, Bullets):
        return [f"- {item.text}" for item in block.items]
    if isinstance(block, Advice):
        return [f"> {block.opening}", *(f"> - {item}" for item in block.items)]
    return [f"## {block.text}"] if isinstance(block, Subheading) else []


def grid(table):
    """Its headings, its rows and the lines under them."""
    return [
        [f"{heading.text} {heading.meaning}".strip() for heading in table.heads],
        *([str(entry) for entry in row] for row in table.rows),
        *([str(line.text), str(line.cell)] for line in table.lines),
    ]


def plotted(figure):
    """Each trace's points, as a figure and perhaps its limits."""

    def shown(point):
        limits = " ({} to {})".format(*point.limits) if point.limits else ""
        return f"{point.cell or 'gap'}{limits}"

    return {
        str(trace.label): {str(point.label): shown(point) for point in trace.points}
        for trace in figure.traces
    }


def in_words(block):
    if isinstance(block, Table):
        body = [" | ".join(row).strip() for row in grid(block)]
    elif isinstance(block, Figure):
        body = [
            f"{label}: " + "; ".join(f"{name} {shown}" for name, shown in points.items())
            for label, points in plotted(block).items()
        ]
        body = [str(block.message), *body, str(block.description)]
    else:
        return prose(block)
    return [f"{block.name}. {block.caption}", *body, " ".join(map(str, block.notes))]


class Draft:
    def __init__(self, *inputs, **settings):
        self.report = Job(inputs, settings).report
        self.blocks = [*self.report.blocks, *self.report.for_writers]
        self.exhibits = [own for sheet in self.report.sheets for own in sheet.exhibits]
        self.text = "\n".join(line for block in self.blocks for line in prose(block))

    def section(self, title):
        (found,) = [own for own in self.report.sections if f". {title}" in str(own.heading)]
        return "\n".join(line for block in found.blocks for line in prose(block))

    def exhibit(self, kind, title):
        """The first with a title that starts so, in the draft or else in the workbook."""
        every = (*self.blocks, *self.exhibits)
        return next(e for e in every if isinstance(e, kind) and str(e.caption).startswith(title))

    def table(self, title):
        return grid(self.exhibit(Table, title))

    def series(self, title):
        """A table that only the sheet Trends has, turned back to a row for each period."""
        period, _, *rows = map(list, zip(*self.table(title), strict=True))
        return [["Period", *period[1:]], *rows]

    def notes(self, title):
        return " ".join(map(str, self.exhibit(Table, title).notes))

    def figure(self, title):
        return plotted(self.exhibit(Figure, title))

    def description(self, title):
        return str(self.exhibit(Figure, title).description)

    def titles(self):
        exhibits = (block for block in self.blocks if isinstance(block, Table | Figure))
        return [f"{exhibit.name}. {exhibit.caption}" for exhibit in exhibits]

    def in_full(self):
        parts = []
        for section in self.report.sections:
            parts.append(f"# {section.heading}")
            parts += ["\n".join(in_words(block)) for block in section.blocks]
        parts += ["\n".join(prose(advice)) for advice in self.report.for_writers]
        return "\n\n".join(parts) + "\n"

    def workings(self):
        """The tables that only the workbook has, each cut to its first age or unit."""
        return "".join(
            "\n".join([f"{sheet.name.key}:", *in_words(_cut(sheet, table)), "\n"])
            for sheet in self.report.sheets
            for table in sheet.exhibits
            if isinstance(table, Table) and table.destination is Destination.WORKBOOK
        )


def _cut(sheet, table):
    if not sheet.name.role.has_one_heading:
        return replace(table, rows=table.rows[:1])
    return replace(table, heads=table.heads[:3], rows=[row[:3] for row in table.rows if row[1]])
