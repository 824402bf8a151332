"""Countries by their names in five languages, and by their ISO codes."""

import re
from functools import cache, lru_cache

from reportgen.base.labels import name_key
from reportgen.read.words import vocabulary as vocab

_LANGUAGES = ("en", "fr", "es", "pt", "de")
_FORMAL = "the of republic rep kingdom federated fed states sts islamic united plurinational state"


def _key(name: str) -> str:
    return re.sub(r"\bst\b", "saint", vocab.without(name, ("and", "the")))


@cache
def _by_name() -> dict[str, str]:
    from babel import Locale

    found = {
        _key(name): code
        for language in _LANGUAGES
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code not in ("ZZ", "EU", "EZ", "UN", "QO")
    }
    return found | {_key(name): code for code, own in vocab.COUNTRIES.items() for name in own}


@cache
def _by_code() -> dict[str, str]:
    from babel.core import get_global

    codes = {code: code for code in _by_name().values()}
    aliases = get_global("territory_aliases").items()
    return codes | {code: own[0] for code, own in aliases if code.isalpha() and len(own) == 1}


@lru_cache(maxsize=1 << 14)
def country_named(text: str) -> str | None:
    """The ISO code of the country that is the whole of this text."""
    names = _by_name()
    plain = re.sub(r"\(.*\)|^\w{2,3}: ", "", text)
    return names.get(_key(plain)) or names.get(_key(vocab.without(plain, _FORMAL.split())))


def country_coded(text: str) -> str | None:
    code = text.partition(":")[0]
    return _by_code().get(code) if code.isupper() and len(code) in (2, 3) else None


def is_country(label: str, country: str) -> bool:
    """Whether a label is this country, by any of its names or codes."""
    if name_key(country) in (name_key(part) for part in (label, *label.split(": "))):
        return True
    ours = country_named(country) or country_coded(country.upper())
    return ours is not None and ours == (country_named(label) or country_coded(label))
