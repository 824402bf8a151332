"""Random tables with distractions give the right counts, a warning that names the cause, or a
question of which one choice gives them."""

import csv
import io
from dataclasses import dataclass, field

from answering import AGES, answer, found, total
from hypothesis import given, settings
from hypothesis import strategies as st
from support import write

SYLLABLES = ["ka", "lo", "mi", "nu", "pe", "ra", "si", "to", "vu", "fe"]
VERSIONS = [
    ("Status", "Final", "Provisional"),
    ("Basis", "Occurrence", "Registration"),
    ("Scenario", "Medium", "High"),
    ("Run", "Beta", "Alpha"),
]
PARTS = [
    "Births to foreign mothers, 2022",
    "Births outside marriage, 2022",
    "Births in hospital, 2022",
    "Births with complications, 2022",
    "Births under 2500 g, 2022",
    "Births, January to June 2022",
    "Births, 3rd quarter 2022",
]
# The warnings that tell a user why a total is not the one that they expect.
CAUSES = {"sum-by-chance", "assumed-to-add", "alternative-assumed", "unread-words", "sums"}


@dataclass
class Table:
    title: str
    heading: list[str]
    rows: list[list[object]] = field(default_factory=list)

    def text(self):
        csv.writer(lines := io.StringIO()).writerows([[self.title], self.heading, *self.rows, []])
        return lines.getvalue()


def places(rng, depth, width, names):
    """A list of (level, name, figures, is a sum), each sum before its parts."""
    if depth == 0:
        return [(0, next(names), [rng.randint(60, 3000) for _ in range(width)], False)]
    parts = [
        places(rng, rng.randint(depth > 1 and 0, depth - 1), width, names)
        for _ in range(rng.randint(2, 5))
    ]
    sums = [sum(part[0][2][i] for part in parts) for i in range(width)]
    return [
        (0, next(names), sums, True),
        *((row[0] + 1, *row[1:]) for part in parts for row in part),
    ]


def with_subtotals(rng):
    """A table of places within places, and the births that it holds."""
    names = iter(
        rng.sample(
            [(a + b + c).title() for a in SYLLABLES for b in SYLLABLES for c in SYLLABLES], 400
        )
    )
    columns = rng.choice([["Births"], ["Girls", "Boys"], AGES])
    whole, *rows = places(rng, rng.randint(1, 3), len(columns), names)
    style = rng.choice(["plain", "capitals", "indents", "totals"])
    spell = {
        "plain": lambda level, name, is_sum: name,
        "capitals": lambda level, name, is_sum: name.upper() if is_sum else name,
        "indents": lambda level, name, is_sum: "  " * level + name,
        "totals": lambda level, name, is_sum: f"{name} total" if is_sum else name,
    }[style]
    lines = [[spell(level, name, is_sum), *figures] for level, name, figures, is_sum in rows]
    top = rng.choice([None, "Total", "Tonga", whole[1]])
    lines = [[top, *whole[2]], *lines] if top else lines
    if style != "indents" and rng.random() < 0.4:
        lines.reverse()
    return Table("Births by district, 2022", ["District", *columns], lines), sum(whole[2])


def with_alternatives(rng, table):
    heading, ours, other = rng.choice(VERSIONS)
    share = rng.uniform(0.9, 0.99)
    ours = [[ours, *row] for row in table.rows]
    others = [[other, row[0], *(round(n * share) for n in row[1:])] for row in table.rows]
    return Table(table.title, [heading, *table.heading], [*others, *ours])


def some_of(rng, title):
    rows = [[f"Isle {name}", rng.randint(5, 19), rng.randint(5, 19)] for name in "ABC"]
    return Table(title, [rng.choice(["Island", "District"]), "Girls", "Boys"], rows)


def leads_to(truth, inputs, depth=0):
    findings = found(*inputs)
    errors = [finding for finding in findings if finding["level"] == "error"]
    if not errors:
        warned = CAUSES & {finding["code"] for finding in findings}
        return total(*inputs, year=2022) == truth or (
            depth == 0 and bool(warned) and truth is not None
        )
    choices = errors[0]["choices"]
    return depth < 3 and any(leads_to(truth, [*inputs, answer(own)], depth + 1) for own in choices)


@settings(max_examples=200)
@given(st.randoms(use_true_random=True))
def test_distractions_never_give_a_wrong_count_in_silence(tmp_path_factory, rng):
    table, truth = with_subtotals(rng)
    tables = [with_alternatives(rng, table) if rng.random() < 0.3 else table]
    if rng.random() < 0.3:
        tables.append(some_of(rng, rng.choice(PARTS)))
    if rng.random() < 0.3:
        tables.append(some_of(rng, "Births, 2021"))
    rng.shuffle(tables)
    text = "".join(own.text() for own in tables)
    assert leads_to(truth, [write(tmp_path_factory.mktemp("distractions"), "t.csv", text)]), text


@given(st.randoms(use_true_random=True))
def test_a_part_alone_is_never_the_whole(tmp_path_factory, rng):
    table, _ = with_subtotals(rng)
    table.title = rng.choice(PARTS)
    folder = tmp_path_factory.mktemp("parts")
    people = write(folder, "people.csv", "year,population\n2022,100000\n")
    inputs = [write(folder, "t.csv", table.text()), people]
    asked = [finding["code"] for finding in found(*inputs, level="error")]
    assert asked or total(*inputs) is None, table.text()
