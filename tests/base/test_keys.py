"""How a key becomes words, and that the catalogue and the source agree."""

import ast
import importlib
import re
from datetime import date

import pytest
from support import ROOT

from reportgen.base.ages import Age
from reportgen.base.keys import Key, catalogue
from reportgen.base.language import as_displayed, rounded
from reportgen.calculate.declaration import Measure
from reportgen.calculate.measures import MEASURES
from reportgen.story.cells import Extremes

ENTRIES = {
    "plain": "In {when} ({aside}).",
    "rows": {"one": "{count} row", "other": "{count} rows"},
    "moved": {"up": {"one": "up one", "other": "up {count}"}, "down": "down"},
    "rate": {"text": "Crude rate", "abbreviation": "CR", "unit": "per 1,000"},
    "forms": "{of}; {of:lower}; {of:name}; {of:unit,capital}; {of:symbol}.",
    "lists": "{of} / {of:or} / {of:commas} / {of:semicolons} / {of:2,capital}",
}


@pytest.mark.parametrize(
    ("key", "words"),
    [
        (Key("own.plain", when=Age(15, 20), aside=12345.5), "In 15-19 (12,345.5)."),
        (Key("own.plain", when=date(2024, 3, 1), aside=None), "In 1 March 2024."),
        (Key("own.plain", when="{aside}", aside=()), "In {aside}."),
        (Key("own.rows", count=1), "1 row"),
        (Key("own.rows", count=0), "0 rows"),
        (Key("own.rows", count=1000, case="any"), "1,000 rows"),
        (Key("own.moved", case="up", count=1), "up one"),
        (Key("own.moved", case="down", count=2), "down"),
        (Key("own.forms", of=Key("own.rate")), "Crude rate; crude rate; CR; Per 1,000;."),
        (
            Key("own.lists", of=("a", "b", "c")),
            "a, b and c / a, b or c / a, b, and c / a; b; c / A and 2 others",
        ),
    ],
)
def test_words(monkeypatch, key, words):
    monkeypatch.setitem(catalogue(), "own", ENTRIES)
    assert str(key) == words


def test_keys_with_the_same_words_are_still_two():
    one, other = Key("label.births"), Key("section.topic", case="births")
    assert str(one) == str(other)
    assert len({one, other, Key("label.births")}) == 2


def test_a_displayed_number_is_the_one_that_is_printed():
    assert (as_displayed(2.675, 2), rounded(2.675, 2)) == (2.68, "2.68")


def nodes_of_the_source():
    for path in (ROOT / "reportgen").rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def texts_in_the_source():
    yield from (node.value for node in nodes_of_the_source() if isinstance(node, ast.Constant))
    yield from (ROOT / "templates/report.html.jinja").read_text(encoding="utf-8").split('"')


def test_every_key_has_words_and_all_words_have_a_key():
    tables = catalogue()
    used = {
        text
        for text in texts_in_the_source()
        if isinstance(text, str)
        for table, _, name in [text.partition(".")]
        if table in tables and name.isidentifier()
    }
    declared = {measure.key.code for measure in MEASURES.values()}
    assert used | declared == {f"{table}.{name}" for table in tables for name in tables[table]}


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [("{value:.1f}", ".1f"), ("{value:units}", "units"), ("{valeu}", "valeu.*value")],
)
def test_a_slip_in_an_entry_is_named(monkeypatch, entry, complaint):
    monkeypatch.setitem(catalogue(), "own", {"slip": entry})
    with pytest.raises(ValueError, match=f"own.slip.*{complaint}"):
        str(Key("own.slip", value=1))


def templates_in(entry):
    if isinstance(entry, str):
        return [entry]
    return [template for own in entry.values() for template in templates_in(own)]


def test_every_field_of_every_case_is_well_formed_and_is_an_argument_somewhere():
    given = {node.arg for node in nodes_of_the_source() if isinstance(node, ast.keyword)}
    given |= {*texts_in_the_source(), *Extremes._fields}
    for template in templates_in(catalogue()):
        for field in re.findall(r"\{([^}:]*)", template):
            assert field in given, template


def test_every_module_of_measures_is_listed():
    for path in (ROOT / "reportgen/calculate/measures").glob("[a-z]*.py"):
        module = importlib.import_module(f"reportgen.calculate.measures.{path.stem}")
        declared = [own for own in vars(module).values() if isinstance(own, Measure)]
        assert all(own.name in MEASURES and own.reference for own in declared), path.name
