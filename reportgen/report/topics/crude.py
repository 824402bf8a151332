"""The crude birth rate and the general fertility rate."""

from reportgen.calculate.measures.crude import cbr, gfr
from reportgen.report import series
from reportgen.report.draft import Draft, cite


def write(d: Draft) -> None:
    for measure in (cbr, gfr):
        if (fact := d.facts.best(measure)) and (plain := d.facts.of(measure)):
            tables = d.calculation(plain.cell.quantity)
            figure = series.trend(
                d,
                measure.label,
                series.traces_of(d, measure, measure.short),
                f"Births {measure.unit}",
            )
            d.say(measure.name, fact, d.settings, cite(*tables, figure))
            d.add(*tables, figure)
