"""What must hold of the draft for any counts."""

import re

import numpy as np
import pandas as pd
import pytest
from countries import Country
from drafts import Draft
from support import (
    EXAMPLE,
    LIVED,
    table,
)

from reportgen.calculate.measures import MEASURES
from reportgen.report.indicators import measures_in
from reportgen.report.topics import births as births_topic
from reportgen.report.topics import (
    characteristics,
    fertility,
    marriage,
    other_measures,
    reproduction,
)


def test_every_measure_is_in_the_outline_the_example_and_the_docs(example_report):
    names = {name for name in MEASURES if not name.endswith("_adjusted")}
    topics = births_topic, characteristics, fertility, reproduction, marriage, other_measures
    assert {measure.name for topic in topics for measure in measures_in(topic.LISTED)} == names
    of_registers = {"low_birth_weight", "preterm"}  # the template has no form for them
    by_sex = {"sex_ratio_adjusted"}  # nor for completeness by sex
    assert set(pd.read_csv(example_report["csv"]).measure) == set(MEASURES) - of_registers - by_sex
    manual = (EXAMPLE.parent.parent / "docs/measures.md").read_text(encoding="utf-8")
    assert [name for name in names if f"`{name}`" not in manual] == []
    examples = Draft(EXAMPLE, sections="all").text.count(" Example (")
    assert examples == len(names - of_registers) - 1


@pytest.mark.parametrize("seed", range(12))
def test_a_missing_count_leaves_the_sentences_whole(seed):
    country = Country(seed)
    born, *others = country.inputs
    born = born.reset_index(drop=True).astype({"births": float})
    born.loc[np.random.default_rng(seed).integers(len(born), size=2), "births"] = np.nan
    draft = Draft(born, *others, table("nLx", LIVED), **country.settings, sections="all")
    said = " ".join([draft.text, *(str(own.description) for own in draft.report.figures)])
    assert not re.search(r"\b(nan|None(?! differs)|inf)\b|\[[xz]\]|\(\)| [.,](?!\d)|\bin \.", said)
