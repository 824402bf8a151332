"""The words of findings, choices and readings, from `templates/findings.toml`."""

import csv
import io
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from reportgen.base.keys import listed
from reportgen.base.labels import capital, in_words
from reportgen.base.language import plural_form, rounded
from reportgen.base.resources import TEMPLATES

if TYPE_CHECKING:
    from jinja2 import Environment, Template

    from reportgen.base.findings import Choice

MOST_CHOICES = MOST_ROWS = 8  # in a message; the JSON has them all


@cache
def catalogue() -> dict[str, Any]:
    return tomllib.loads((TEMPLATES / "findings.toml").read_text(encoding="utf-8"))


def _quoted(text: object) -> str:
    shown = str(text)
    return f'"{shown[:77]}..."' if len(shown) > 80 else f'"{shown}"'


def _plural(count: float, one: str, other: str) -> str:
    return one if plural_form(round(count)) == "one" else other


def _counted(count: float, noun: str) -> str:
    return f"{rounded(count, 0)} {_plural(count, noun, f'{noun}s')}"


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, StrictUndefined  # slow to load, and often not needed

    environment = Environment(undefined=StrictUndefined)
    environment.filters |= {
        "capital": capital,
        "counted": _counted,
        "plural": _plural,
        "listed": listed,
        "words": in_words,
        "quoted": _quoted,
        "figure": lambda number: f"{number:,.12g}",
        "whole": lambda number: f"{number:,.0f}",
        "percent": lambda share: f"{share:.0%}",
        "which": lambda which: sentence("which", **which._asdict()),
        "rows": lambda rows: sentence("rows", rows=rows),
        "role": lambda name: catalogue()["roles"].get(name) or sentence("breakdown", name=name),
        "term": lambda key: catalogue()["terms"].get(key, in_words(key)),
    }
    return environment


@cache
def _template(text: str) -> "Template":
    return _environment().from_string(" ".join(text.split()))


def _filled(text: str, arguments: Mapping[str, object]) -> str:
    return " ".join((_template(text).render(arguments) if "{" in text else text).split())


def finding(code: str, part: str, arguments: Mapping[str, object]) -> str:
    return _filled(catalogue()["findings"][code].get(part, ""), arguments)


def choice(code: str, arguments: Mapping[str, object]) -> str:
    text = _filled(catalogue()["choices"][code], arguments)
    effect = {name: arguments.get(name) for name in ("total", "value", "year")}
    return sentence("effect", text=text, **effect)


def sentence(code: str, **arguments: object) -> str:
    return _filled(catalogue()["sentences"][code], arguments)


def rows(labels: Sequence[Sequence[str]], settings: Iterable[tuple[str, str]]) -> str:
    """Rows of the labels table as lines of CSV, and settings as flags."""
    csv.writer(lines := io.StringIO()).writerows(labels[:MOST_ROWS])
    flags = [f'--{name} "{value}"' for name, value in settings]
    flags += [sentence("more-rows", more=len(labels) - MOST_ROWS)] if labels[MOST_ROWS:] else []
    return " | ".join([*(line.removesuffix(",") for line in lines.getvalue().splitlines()), *flags])


def choices(offered: Sequence["Choice"]) -> str:
    shown = offered[:MOST_CHOICES]
    return sentence("choices", choices=shown, more=len(offered) - len(shown)) if shown else ""
