"""What must hold of the draft for any counts."""

import math
import re

import numpy as np
import pandas as pd
from drafts import prose
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    BIRTHS,
    EXAMPLE,
    LIVED,
    WOMEN,
    births,
    stack,
    table,
    value,
    women,
)

from reportgen.calculate.measures import MEASURES
from reportgen.job import Job
from reportgen.report.indicators import measures_in
from reportgen.report.model import Bullets, Figure, Table
from reportgen.report.topics import births as births_topic
from reportgen.report.topics import crude, fertility, marriage, other_measures, reproduction


def blocks(report, *kinds):
    return [
        block for section in report.sections for block in section.blocks if isinstance(block, kinds)
    ]


def test_every_measure_is_in_the_outline_the_example_and_the_docs(example_report):
    names = {name for name in MEASURES if not name.endswith("_adjusted")}
    topics = births_topic, crude, fertility, reproduction, marriage, other_measures
    assert {measure.name for topic in topics for measure in measures_in(topic.LISTED)} == names
    of_registers = {"low_birth_weight", "preterm"}  # the template has no form for them
    by_sex = {"sex_ratio_adjusted"}  # nor for completeness by sex
    assert set(pd.read_csv(example_report["csv"]).measure) == set(MEASURES) - of_registers - by_sex
    manual = (EXAMPLE.parent.parent / "docs/measures.md").read_text(encoding="utf-8")
    assert [name for name in names if f"`{name}`" not in manual] == []
    examples = example_report["html"].read_text(encoding="utf-8").count(" Example (")
    assert examples == len(names - of_registers) - 1


@st.composite
def countries(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    size, trend = (
        draw(st.sampled_from([0.3, 1, 30, 3000, 3e7])),
        draw(st.sampled_from([1, 1, 1.08, 0.9])),
    )
    years = draw(st.sampled_from([[2020], [2019, 2020], [2010, 2015, 2020], range(2012, 2021)]))
    noise, regions = draw(st.booleans()), ["North", "South", "East"][: draw(st.integers(1, 3))]
    born, people = [], []
    for year in years:
        for region in regions:
            mean = np.multiply(BIRTHS, size / sum(BIRTHS) * trend ** (year - 2020)) / 2
            born += [
                births(
                    rng.poisson(mean) * 1.0 if noise else mean.round(),
                    year=year,
                    region=region,
                    sex=sex,
                )
                for sex in "FM"
            ]
            people.append(
                women(np.ceil(np.multiply(WOMEN, size / sum(BIRTHS))), year=year, region=region)
            )
    born = stack(*born)
    if draw(st.booleans()) and draw(st.booleans()):
        born.loc[rng.integers(len(born)), "births"] = np.nan
    complete = pd.DataFrame({"year": years, "completeness": 80})
    return [born, stack(*people), table("nLx", LIVED), *[complete] * draw(st.booleans())], len(
        years
    ) > 3 and draw(st.booleans())


@settings(max_examples=60)
@given(countries())
def test_sentences_stay_true_and_grammatical(country):
    inputs, pooled = country
    job = Job(inputs, {"pool": 3 if pooled else 1})
    report, found = (
        job.report,
        job.measures().astype({"period": str, "measure": str, "age": str, "category": str}),
    )
    texts = [line.lstrip("->").strip() for block in blocks(report, object) for line in prose(block)]
    exhibits = blocks(report, Table, Figure)
    everything = " ".join(
        [
            *texts,
            *(str(f.description) for f in report.figures),
            *(str(e) for t in blocks(report, Table) for r in t.rows for e in r),
        ]
    )
    assert not re.search(
        r"\b(nan|None(?! differs)|inf)\b|(?<![\d.,])1 births|1 birth were|\(\)| [.,](?!\d)|\bin \.",
        everything,
    )
    assert set(re.findall(r"(?:Table|Figure) [A-Z]?\d+", everything)) <= {
        str(exhibit.name) for exhibit in exhibits
    }
    for text in texts:
        if stated := re.search(
            r"total fertility rate(, adjusted)?.*? was ([\d.]+) children.* is (higher|lower) than in (\S+) \(",
            text,
        ):
            name = "tfr_adjusted" if stated[1] else "tfr"
            now, then = (value(found, name, period=period) for period in (report.period, stated[4]))
            assert (now > then) == (stated[3] == "higher")
        if stated := re.match(
            r"In (\S+), [\d,]+ births? w.*? is (higher|lower) than in (\S+) \(", text
        ):
            now, then = (value(found, "births", period=period) for period in (stated[1], stated[3]))
            assert (now > then) == (stated[2] == "higher")
            assert abs(now - then) > 1.9 * math.sqrt(now + then)
            assert stated[3][-4:] < stated[1][:4]


def test_a_real_change_is_named_and_chance_is_not():
    def highlights(before):
        given = stack(
            births(np.multiply(BIRTHS, before / 1000).round(), year=2019),
            births(np.divide(BIRTHS, 1000).round()),
        )
        people = stack(*(women(np.divide(WOMEN, 1000).round(), year=year) for year in (2019, 2020)))
        return " ".join(prose(blocks(Job([given, people], {}).report, Bullets)[0]))

    assert "is lower than in 2019" in highlights(1.6)
    assert "than in 2019" not in highlights(1.05)
