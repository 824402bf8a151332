"""What `check` says was read from each table."""

import numpy as np
import pandas as pd
from support import AGES, births, stack, women

from reportgen.job import Job


def counted(*inputs):
    return [
        (
            own.value,
            own.year,
            own.total,
            own.whole,
            {n: list(map(str, v)) for n, v in own.labels.items()},
        )
        for reading in Job(inputs, {}).readings()
        for own in reading.counted
    ]


def test_each_table_has_its_own_labels_and_its_latest_total():
    born = stack(births([5] * 7, year=2019), births([10] * 7))
    of_births, of_women = counted(born, women([100] * 7))
    assert of_births == ("births", "2020", 70, True, {"year": ["2019", "2020"], "age": AGES})
    assert of_women[:4] == ("population", "2020", 700, False)
    assert [own.status for own in Job([born], {}).readings()] == ["used"]
    assert of_women[4]["sex"] == ["female"]


def test_a_register_is_counted_once():
    rows = pd.DataFrame(
        {
            "id": [f"B{i:04}" for i in range(120)],
            "date_of_birth": pd.date_range("2020-01-01", "2020-12-31", 120).date,
            "age": 20 + np.arange(120) % 17,
            "region": ["North", "South", "East"] * 40,
        }
    )
    ((*about, labels),) = counted(rows)
    assert about == ["births", "2020", 120, True]
    assert sorted(labels["region"]) == ["East", "North", "South"]
