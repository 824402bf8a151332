"""The page's lists of options, and its settings in plain words."""

import tomllib
from functools import cache
from typing import Any

from reportgen.base.resources import TEMPLATES

PAGE = TEMPLATES / "page"


@cache
def page_words() -> dict[str, Any]:
    return tomllib.loads((PAGE / "words.toml").read_text(encoding="utf-8"))


def meanings_of(role: str) -> dict[str, str]:
    """Empty where a code may have any name."""
    found: dict[str, str] = page_words()["meanings"].get(role, {})
    return found
