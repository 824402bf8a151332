"""Fills the sentences of `templates/sentences.jinja`."""

from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from reportgen.base.labels import capital, in_words, listed
from reportgen.base.resources import TEMPLATES

_BREAK = "\0"  # no input can hold it


@cache
def _macros() -> Any:  # noqa: ANN401
    # Sentences are plain text: each writer escapes them for its own format.
    environment = Environment(loader=FileSystemLoader(TEMPLATES), undefined=StrictUndefined)
    environment.filters.update(listed=listed, capital=capital, in_words=in_words)
    environment.globals["new_paragraph"] = _BREAK
    return environment.get_template("sentences.jinja").module


def sentence(name: str, /, *facts: object, **named: object) -> str:
    return " ".join(str(getattr(_macros(), name)(*facts, **named)).split())


def paragraphs(name: str, /, *facts: object, **named: object) -> list[str]:
    """A template's text, split at each `new_paragraph`."""
    return [part.strip() for part in sentence(name, *facts, **named).split(_BREAK) if part.strip()]
