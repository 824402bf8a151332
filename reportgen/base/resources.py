"""Files that ship with the package."""

from pathlib import Path

VERSION = "1.1.0"

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_HOME = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

TEMPLATES = _HOME / "templates"
FONTS = TEMPLATES / "fonts"
EXAMPLE = _HOME / "inputs" / "example.xlsx"
