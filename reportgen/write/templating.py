"""The Jinja templates, in which users' text is always escaped."""

from base64 import b64encode
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from reportgen.base.keys import Key
from reportgen.base.resources import TEMPLATES, VERSION
from reportgen.report.model import MARKS_HEAD
from reportgen.write import theme
from reportgen.write.columns import share_of_the_page, widths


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
    environment.globals |= {
        "Key": Key,
        "MARKS_HEAD": MARKS_HEAD,
        "share_of_the_page": share_of_the_page,
        "theme": theme,
        "version": VERSION,
        "widths": widths,
    }
    return environment.get_template(name)
