"""The names of dimensions and categories, and how two spellings are matched."""

import re
import unicodedata
from functools import lru_cache

from reportgen.base.ages import Age
from reportgen.base.periods import Period

Label = str | Age | Period

YEAR, AGE, SEX, STATUS, REGION = "year", "age", "sex", "marital_status", "region"
CORE = (YEAR, AGE, SEX, STATUS)  # every other dimension is a breakdown
MONTH, QUARTER, WEEK = WITHIN_YEAR = "month", "quarter", "week"
PLACE_OF_BIRTH = "place_of_birth"  # mothers need not live there, so it gets no rates
WEIGHT, GESTATION, FATHER_AGE, BIRTH_ORDER = (
    "birth_weight",
    "gestation",
    "father_age",
    "birth_order",
)
ORDER_GROUP = "birth_order_group"  # a register's birth orders as the draft shows them
TIMELINESS, REGISTRATION_YEAR, URBAN_RURAL = "timeliness", "registration_year", "urban_rural"
SITE, ATTENDANT = "site", "attendant"
PLACES = (REGION, "place", "country")  # "place" is a heading that may be either of the others

TOTAL, UNKNOWN = "total", "unknown"
FEMALE, MALE = "female", "male"
NEVER_MARRIED, MARRIED, UNION = "never married", "married", "union"
UNMARRIED, EVER_MARRIED = "unmarried", "ever married"
STATUSES = (
    *(NEVER_MARRIED, MARRIED, UNION, "widowed", "divorced", "separated"),
    *(UNMARRIED, EVER_MARRIED),
)

# The table to which each kind of value belongs.
TABLE_OF = {
    "births": "births",
    "population": "population",
    "deaths": "deaths",
    "children_ever_born": "children_ever_born",
    "nLx": "life_table",
    "lx": "life_table",
    "nqx": "life_table",
    "nmx": "life_table",
    "life_expectancy": "life_expectancy",
    "completeness": "completeness",
    "expected_births": "completeness",
    "contraceptive_prevalence": "determinants",
    "contraceptive_effectiveness": "determinants",
    "infecundability_months": "determinants",
    "total_abortion_rate": "determinants",
    "standard_rate": "standard",
    "asfr": "comparisons",
    "tfr": "comparisons",
}
ADDITIVE = ("births", "population", "deaths", "children_ever_born", "expected_births")
COUNTED = ("births", "population")  # there is no report without one of these
FLOWS = ("births", "deaths", "expected_births")  # a year has the sum of its months
PERCENTAGES = ("completeness", "contraceptive_prevalence", "contraceptive_effectiveness")
IN_WORDS = {
    URBAN_RURAL: "urban or rural area",
    ORDER_GROUP: "birth order",
    FATHER_AGE: "age of father",
}

_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "-")
    | dict.fromkeys("\u2018\u2019\u02bb\u02bc`", "'")
    | {"_": " ", "≥": ">=", "≤": "<="}
)
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u2060\ud800-\udfff\ufeff\ufffe\uffff]"
)


@lru_cache(maxsize=1 << 16)
def tidy(text: str) -> str:
    """Text without stray spaces or invisible characters."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """Text in lower case, without accents, and with plain dashes and spaces."""
    letters = unicodedata.normalize("NFKD", text.translate(_PLAIN).casefold())
    # Only Latin accents go: in other scripts a combining mark changes the word.
    return " ".join(re.sub("[\u0300-\u036f]", "", letters).split())


@lru_cache(maxsize=1 << 16)
def name_key(text: str) -> str:
    """What two spellings of one name have in common."""
    return re.sub(r"(?<!\d)[-.,]|[-.,](?!\d)|[\s']", "", fold(text)) or text


def as_a_name(text: str) -> str:
    """A table's or a dimension's name, from the way that it was typed."""
    return re.sub("[- ]", "_", text.strip().lower())


def is_a_code(text: str) -> bool:
    """As "07" and "R2" are. Nothing can be told from its spelling."""
    return bool(re.fullmatch(r"[A-Z]{0,3}[-_]?\d+|[A-Z]{1,2}", text))


def in_words(name: str) -> str:
    """A dimension's or a value's name as it reads in a sentence."""
    return IN_WORDS.get(name) or name.replace("_", " ")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def lowered(text: str) -> str:
    """A label as it reads inside a sentence. An abbreviation or a person's name keeps its capital."""
    first = text.partition(" ")[0]
    return text[:1].lower() + text[1:] if first[1:].islower() and "'s" not in first else text
