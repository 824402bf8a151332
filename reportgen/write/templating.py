"""The Jinja templates, in which users' text is always escaped."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from reportgen.base.resources import TEMPLATES


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "base64": lambda data: Markup(b64encode(data).decode()),
        "css_string": lambda text: Markup("".join(f"\\{ord(c):06x}" for c in text)),
        "kind": lambda block: type(block).__name__,
    }
    return environment.get_template(name)
