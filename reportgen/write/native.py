"""How a native chart looks, in the workbook and in Word. XlsxWriter writes both."""

from typing import Any

from reportgen.write import theme

Options = dict[str, Any]
_DASHES = {"registered": "dash", "reference": "round_dot"}


def look(kind: str, role: str, colour: str, has_gaps: bool) -> Options:
    """Of one series."""
    ink = {"color": colour}
    if kind != "lines":
        return {"fill": ink, "gap": 50}
    if role == "marks":
        return {"line": {"none": True}, "marker": marker(colour, "diamond", 7)}
    line = ink | {
        "width": 2.25 if role == "main" else 1.25,
        "dash_type": _DASHES.get(role, "solid"),
    }
    # A point between two gaps makes no line.
    return {"line": line} | ({"marker": marker(colour)} if has_gaps and role != "reference" else {})


def marker(colour: str, shape: str = "circle", size: int = 4) -> Options:
    return {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}


def value_axis(unit: str, highest: float) -> Options:
    return {
        "name": unit,
        "name_font": {"bold": False},
        "num_format": "#,##0" if highest >= 1000 else "General",
        "line": {"none": True},
        "min": 0,
        "major_gridlines": {"visible": True, "line": {"color": theme.RULE}},
    }
