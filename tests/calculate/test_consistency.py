"""Any mixture of tables gives a report, whose figures are those of `measures`."""

import random

import numpy as np
import pandas as pd
import pytest
from support import AGES, LIVED, stack, table

import reportgen
from reportgen.calculate.measures import MEASURES
from reportgen.formula.evaluate import evaluate
from reportgen.job import Job
from reportgen.write.workbook.book import workbook

EVERYONE = ["0-4", "5-9", "10-14", *AGES, "50-54", "55+"]
GROUPINGS = [AGES, ["<15", *AGES, "50+", "unknown"], ["<20", "20-29", "30-39", "40+"], ["total"]]
SPLITS = {
    "sex": [["F", "M"], ["F", "M", "unknown"], ["F"]],
    "region": [["North", "South"], ["North", "South", "East", "unknown"]],
    "marital_status": [["married", "unmarried"], ["married", "single", "union", "unknown"]],
}


def mixture(rng):
    def counts(value, years, groupings, most, always=()):
        names = {*always, *rng.sample(sorted(SPLITS), rng.randint(0, 2))}
        splits = {name: rng.choice(SPLITS[name]) for name in sorted(names)}
        frames = []
        for year in years:
            labels = {"year": [year], "age": rng.choice(groupings), **splits}
            rows = pd.MultiIndex.from_product(labels.values(), names=list(labels)).to_frame(
                index=False
            )
            frames.append(
                rows.assign(
                    **{
                        value: [
                            rng.randint(0, most) if rng.random() > 0.004 else np.nan
                            for _ in rows.index
                        ]
                    }
                )
            )
        return stack(*frames)

    years = rng.choice(
        [[2020], [2018, 2019, 2020], ["2012-2016", 2019, 2020], ["2018/19", "2019/20"]]
    )
    censuses = rng.choice([[2020], [2010, 2021], [2018, 2019, 2020]])
    tables = [
        counts(
            "population",
            censuses,
            [AGES, EVERYONE, [*EVERYONE, "unknown"]],
            rng.choice([9, 900]),
            ["sex"],
        )
    ]
    optional = [
        counts("births", years, rng.sample(GROUPINGS, 2), rng.choice([1, 60])),
        table("nLx", LIVED, year=2015),
        counts("deaths", [2019], [EVERYONE], 5, ["sex"]),
        pd.DataFrame({"year": rng.sample(years, rng.randint(1, len(years))), "completeness": 85}),
        table("children_ever_born", range(100, 800, 100), year=censuses[0]),
        pd.DataFrame({"year": [2019], "infecundability_months": [6]}),
        pd.DataFrame({"name": "2019 survey", "year": 2019, "age": AGES, "asfr": 90}),
    ]
    tables += [frame for i, frame in enumerate(optional) if rng.random() < (0.5 if i else 0.9)]
    choices = {
        "pool": 2,
        "sex_ratio": 105,
        "unions_as_married": True,
        "all_births_marital": True,
        "population_date": "end",
        "ages": "15-44",
    }
    return tables, {name: choice for name, choice in choices.items() if rng.random() < 0.15}


@pytest.mark.parametrize("seed", [*range(40), 87])
def test_the_period_in_full_agrees_with_the_series(seed):
    try:
        job = Job(*mixture(random.Random(seed)))
        rows, results = job.measures(), job.results
    except reportgen.InputError as error:
        assert "years in a row" in str(error)
        return
    assert not rows.duplicated(["period", "breakdown", "category", "measure", "age"]).any()
    assert workbook(job.report)
    for measure in MEASURES.values():
        for period, (batch, unit) in results.known(measure).items():
            alone = evaluate(measure(results.in_full(period))).numbers[0]
            assert evaluate(batch.quantity).numbers[unit] == pytest.approx(alone, nan_ok=True), (
                measure.name
            )
