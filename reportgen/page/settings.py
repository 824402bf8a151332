"""The form of settings, and the life expectancy, which is typed as one is but kept as a table."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from reportgen.base.findings import InputError, error, refusal
from reportgen.base.labels import TABLE_OF, tidy
from reportgen.base.messages import sentence
from reportgen.base.places import Place, printable
from reportgen.base.settings import (
    MEANINGS,
    SECTIONS,
    GivenSetting,
    Settings,
    setting_named,
    settle,
)
from reportgen.calculate.inputs.model_life_table import FITTED
from reportgen.job import Job
from reportgen.page.folder import Folder
from reportgen.page.words import page_words
from reportgen.write.answers import Answers

LIFE_EXPECTANCY = "life-expectancy.csv"
_WAS, _SECTION = "was-", "section-"
_OF_LIFE = ("life-years", "life-year")
_LEAST, _MOST = FITTED


class Control(NamedTuple):
    name: str
    label: str
    value: str
    hint: str = ""
    options: Mapping[str, str] = {}


def controls(job: Job, folder: Folder) -> Iterator[tuple[str, list[Control]]]:
    """In groups, each under its heading."""
    values = dict(job.settings.described())
    files = {
        "logo": {own: own for own in map(folder.name_of, folder.pictures())},
        "previous": {folder.name_of(own): _edition(own, folder) for own in folder.editions()},
    }
    for group in page_words()["settings"]:
        found: list[Control] = []
        for name, words in group["controls"].items():
            value, options = values.get(name, ""), dict(words.get("options", {}))
            if name == "sections":
                found += _sections(job.settings, words["names"], options)
                continue
            if name in files:
                options |= files[name]
                path = getattr(job.settings, name)
                value = folder.name_of(path.resolve()) if path and folder.holds(path) else value
            if options and value not in options:
                options[value] = value
            found.append(Control(name, words["label"], value, words.get("hint", ""), options))
        yield group["heading"], found


def _edition(path: Path, folder: Folder) -> str:
    is_public, is_built = path.parent == folder.public, path.parent == folder.outputs
    name = printable(path.name).removeprefix("fertility-report-")
    return sentence("page-edition", name=name, is_public=is_public, is_built=is_built)


def _sections(
    settings: Settings, names: Mapping[str, str], options: Mapping[str, str]
) -> Iterator[Control]:
    signs: dict[str, str] = {}
    for own in settings.sections:
        signs |= dict.fromkeys(SECTIONS, "+") if own == "all" else {own[1:]: own[0]}
    for name in SECTIONS:
        yield Control(_SECTION + name, names[name], signs.get(name, ""), options=options)


def changes(form: Mapping[str, str], kept: Answers) -> tuple[Answers, Answers]:
    """The settings that were changed, and the kept ones that were emptied."""
    now, before = (_values(form, prefix) for prefix in ("", _WAS))
    changed = {name: value for name, value in now.items() if value != before.get(name)}
    given = {name: value for name, value in changed.items() if value}
    _, faults = settle([], [GivenSetting(*own, Place()) for own in given.items()])
    withdrawn = []
    for name in changed.keys() - given.keys():
        rows = [own for own in kept.settings if setting_named(own[0]) == setting_named(name)]
        withdrawn += rows
        faults += [] if rows else [error("set-in-a-file", name=name)]
    if faults:
        raise InputError(faults)
    return Answers(settings=tuple(given.items())), Answers(settings=tuple(withdrawn))


def _values(form: Mapping[str, str], prefix: str) -> dict[str, str]:
    names = (name.replace("_", "-") for name in MEANINGS)
    found = {name: tidy(form[prefix + name]) for name in names if prefix + name in form}
    signs = ((form.get(prefix + _SECTION + name), name) for name in SECTIONS)
    return {**found, "sections": ",".join(f"{sign}{name}" for sign, name in signs if sign)}


def life_expectancy(job: Job, folder: Folder) -> tuple[str, str] | None:
    """The figure and its year, as typed before. None if another file gives survival."""
    if any(file.name == LIFE_EXPECTANCY for file in job.inputs.files):
        text = (folder.path / LIFE_EXPECTANCY).read_text("utf-8", errors="replace")
        if typed := re.fullmatch(r".*\n(\d{4}),female,([\d.]+)\s*", text):
            return typed[2], typed[1]
    given = {TABLE_OF[table.value] for table in job.inputs.tabulations}
    return None if given & {"life_table", "life_expectancy"} else ("", "")


def has_a_new_life_expectancy(form: Mapping[str, str]) -> bool:
    return any(form.get(own, "").strip() != form.get(_WAS + own, "") for own in _OF_LIFE)


def life_expectancy_table(form: Mapping[str, str]) -> bytes | None:
    """None if the figure was emptied."""
    years, year = (form[own].strip().replace(",", ".") for own in _OF_LIFE)
    if not years:
        return None
    if not re.fullmatch(r"[0-9]{2}(\.[0-9]+)?", years) or not _LEAST <= float(years) <= _MOST:
        raise refusal("typed-expectancy", least=_LEAST, most=_MOST)
    if not re.fullmatch("[12][0-9]{3}", year):
        raise refusal("typed-expectancy-year")
    return f"year,sex,life_expectancy\r\n{year},female,{years}\r\n".encode()
