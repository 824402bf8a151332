"""The settings: each is a row of the settings table and a flag of the same name."""

import difflib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, NamedTuple

from reportgen.base.ages import CHILDBEARING, Age
from reportgen.base.findings import Finding, error
from reportgen.base.labels import as_a_name, fold, tidy
from reportgen.base.places import Place

COLOURS = {
    "blue": "#1f5c8b",
    "navy": "#1b2f5e",
    "teal": "#0b6e75",
    "green": "#276738",
    "red": "#a32a2a",
    "maroon": "#7a1f35",
    "orange": "#b4530a",
    "purple": "#5b3a8c",
    "grey": "#4a5560",
    "black": "#000000",
}

SECTIONS = (
    *("births", "characteristics", "fertility", "reproduction", "regions", "marriage"),
    *("other-measures", "quality", "methods", "definitions", "long-series", "further-tables"),
    "notes",
)
PATHS = ("logo", "previous")  # the settings that name a file


class _UnfitError(ValueError):
    """Says what kind of value the setting takes, as the arguments of a finding."""

    def __init__(self, takes: str, *limits: object) -> None:
        self.takes, self.limits = takes, limits


def _text(text: str) -> str:
    if len(text) > 200:
        raise _UnfitError("text", 200)
    return text


def _choice(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        for choice in choices:
            if fold(choice) == fold(text).replace(" ", "-"):
                return choice
        raise _UnfitError("choice", *choices)

    return parse


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        match = re.fullmatch(r"([0-9]{1,6})([.,]0+)?", text)
        if not match or not least <= int(match[1]) <= most:
            raise _UnfitError("whole", least, most)
        return int(match[1])

    return parse


def _switch(text: str) -> bool:
    if fold(text) in ("yes", "true", "on", "1", "y", "oui", "si", "sim"):
        return True
    if fold(text) in ("no", "false", "off", "0", "n", "non", "nao"):
        return False
    raise _UnfitError("choice", "yes", "no")


def _ages(text: str) -> Age:
    match = re.fullmatch(r"(\d\d) ?(?:-|to) ?(\d\d)", fold(text))
    if not match or not 10 <= int(match[1]) < int(match[2]) <= 64:
        raise _UnfitError("ages", 10, 64)
    return Age(int(match[1]), int(match[2]) + 1)


def _age_width(text: str) -> int:
    return int(_choice("5", "1")(text))


def _sex_ratio(text: str) -> float:
    number = text.replace(",", ".")
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", number) or not 50 <= float(number) <= 200:
        raise _UnfitError("sex-ratio", 50, 200)
    return float(number)


def _year(text: str) -> str:
    year = fold(text).replace(" ", "")
    if not re.fullmatch(r"[12]\d{3}([-/]\d{2,4}){0,3}", year):
        raise _UnfitError("year")
    return year


def _years(text: str) -> tuple[str, ...]:
    """From Python it may be a list, which comes here with its brackets."""
    listed = re.sub(r" ?([-/]) ?", r"\1", fold(text).replace(" to ", "-"))
    return tuple(map(_year, re.findall(r"[^,; ()\[\]']+", listed.replace(" and ", ","))))


def _colour(text: str) -> str:
    match = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", COLOURS.get(fold(text), fold(text)))
    if not match:
        raise _UnfitError("colour", *COLOURS)
    return "#" + (match[1] if len(match[1]) == 6 else "".join(digit * 2 for digit in match[1]))


def _pairs(text: str) -> tuple[tuple[str, str], ...]:
    pairs = [
        [as_a_name(name) for name in own.split(":")]
        for own in re.split("[,;]", text)
        if own.strip()
    ]
    if len(pairs) > 50 or not all(len({*own} - {""}) == len(own) == 2 for own in pairs):
        raise _UnfitError("pairs")
    return tuple(dict.fromkeys((rows, columns) for rows, columns in pairs))


def _sections(text: str) -> tuple[str, ...]:
    """Excel takes a cell that starts with + or - for a formula, so "no marriage" serves too."""
    found = []
    for own in filter(None, (part.strip(" ()[]'") for part in re.split("[,;]", fold(text)))):
        sign, name = re.findall(r"(\+|-|no |without |) ?(.*)", own)[0]
        if (name := name.replace(" ", "-")) not in SECTIONS and own != "all":
            raise _UnfitError("sections", *SECTIONS)
        found.append(own if own == "all" else f"{'+' if sign in ('', '+') else '-'}{name}")
    return tuple(found)


def _setting(default: object, parse: Callable[[str], object], meaning: str) -> Any:  # noqa: ANN401
    return field(default=default, metadata={"parse": parse, "meaning": meaning})


@dataclass(frozen=True)
class Settings:
    country: str = _setting("", _text, "The country's name, for the cover.")
    office: str = _setting("", _text, "The office that publishes the report.")
    title: str = _setting("", _text, "The report's title.")
    logo: Path | None = _setting(None, Path, "A PNG or JPEG file for the cover.")
    colour: str = _setting(COLOURS["blue"], _colour, "The accent colour, such as teal or #1f5c8b.")
    paper: str = _setting("A4", _choice("A4", "Letter"), "A4 (the default) or Letter.")
    year: str = _setting("", _year, "The year to report on. Default: the latest with rates.")
    ages: Age = _setting(CHILDBEARING, _ages, "Ages of the ASFR, TFR, GRR and NRR. Default: 15-49.")
    age_width: int = _setting(5, _age_width, "The narrowest age group: 5 (the default) or 1.")
    gfr_ages: Age = _setting(CHILDBEARING, _ages, "Ages of the women in the GFR. Default: 15-49.")
    sex_ratio: float | None = _setting(
        None, _sex_ratio, "Boys per 100 girls to assume for the GRR and NRR, such as 105."
    )
    pool: int = _setting(1, _whole(1, 50), "Years pooled in each period. Default: 1.")
    population_date: str = _setting(
        "",
        _choice("mid-year", "start", "end"),
        "When in the year the population was counted: mid-year, start or end. "
        "Default: as the table says, or else mid-year.",
    )
    all_births_marital: bool = _setting(
        False, _switch, "Take births with no marital status as births to married women."
    )
    unions_as_married: bool = _setting(False, _switch, "Count consensual unions as marriages.")
    births_from: str = _setting(
        "registration",
        _choice("registration", "census"),
        "The source of the births: registration (the default) or census.",
    )
    late_after: int = _setting(
        30, _whole(0, 365), "Days after which a registration is late. Default: 30."
    )
    count_by: str = _setting(
        "occurrence",
        _choice("occurrence", "registration"),
        "The year in which a register's births count: that of occurrence (the default) or of registration.",
    )
    cross: tuple[tuple[str, str], ...] = _setting(
        (), _pairs, "Pairs of breakdowns to tabulate, such as region:place_of_birth,site:attendant."
    )
    project: bool = _setting(
        False, _switch, "Project the population past its last count, for up to ten years."
    )
    adjust_late: bool = _setting(
        False, _switch, "Adjust for the births that are still to be registered."
    )
    provisional: tuple[str, ...] = _setting(
        (), _years, "Years to mark as provisional, such as 2023,2024."
    )
    carry_completeness: bool = _setting(
        False, _switch, "Use the last estimate of completeness for the years after it."
    )
    sections: tuple[str, ...] = _setting(
        (), _sections, "Sections to add or leave out, such as: other-measures, no marriage. Or all."
    )
    source: str = _setting("", _text, "Your own words for the source of the births.")
    previous: Path | None = _setting(
        None, Path, "The last edition's workbook or CSV file, for the table of revisions."
    )
    small_counts: str = _setting(
        "protect",
        _choice("protect", "exact"),
        "What publish does with small counts: protect (the default) or exact.",
    )

    @property
    def files(self) -> list[Path]:
        return [path for name in PATHS if (path := getattr(self, name))]

    def described(self) -> list[tuple[str, str]]:
        """Each setting in force, as it would be typed."""
        shown = []
        for name in MEANINGS:
            value = getattr(self, name)
            if isinstance(value, bool):
                value = "yes" if value else "no"
            elif isinstance(value, Path):
                value = value.name
            elif name == "cross":
                value = ",".join(map(":".join, value))
            elif isinstance(value, tuple) and not isinstance(value, Age):
                value = ",".join(value)
            if value not in (None, ""):
                text = f"{value:g}" if isinstance(value, float) else str(value)
                shown.append((name.replace("_", "-"), text))
        return shown


MEANINGS: dict[str, str] = {f.name: f.metadata["meaning"] for f in fields(Settings)}
_PARSERS = {f.name: f.metadata["parse"] for f in fields(Settings)}


class GivenSetting(NamedTuple):
    """A setting as someone gave it."""

    name: str
    value: str
    place: Place
    folder: Path = Path()  # the path of a file starts here


def setting_named(text: str) -> str:
    return re.sub(r"[- ]+", "_", fold(text)).strip("_").replace("color", "colour")


def settle(
    rows: Iterable[GivenSetting], flags: Iterable[GivenSetting]
) -> tuple[Settings, list[Finding]]:
    """The settings table's rows, overruled by the flags, and what is wrong with them."""
    overruling, faults = _parse(flags, {})
    given, more = _parse(rows, overruling)
    return Settings(**given, **overruling), faults + more


def _parse(
    entries: Iterable[GivenSetting], skip: dict[str, Any]
) -> tuple[dict[str, Any], list[Finding]]:
    values: dict[str, Any] = {}
    faults = []
    for entry in entries:
        name = setting_named(entry.name)
        text = entry.value.strip() if name in PATHS else tidy(entry.value)
        shown = name.replace("_", "-")
        if name not in _PARSERS:
            known = [setting.replace("_", "-") for setting in MEANINGS]
            near = difflib.get_close_matches(shown, known, 1)
            faults.append(
                error("unknown-setting", entry.place, name=entry.name, near=near, known=known)
            )
        elif text and name not in skip:
            try:
                value = _PARSERS[name](text)
            except _UnfitError as unfit:
                wanted = {"takes": unfit.takes, "limits": unfit.limits}
                faults.append(error("bad-setting", entry.place, name=shown, text=text, **wanted))
                continue
            value = entry.folder / value if isinstance(value, Path) else value
            if values.setdefault(name, value) != value:
                faults.append(error("setting-twice", entry.place, name=shown))
    return values, faults
