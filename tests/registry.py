"""An invented registry, whose births the tests count for themselves."""

import numpy as np
import pandas as pd
from answering import checked, listing

REGIONS = ["Central", "North", "South"]


def born(size=600, seed=1, years=(2021, 2022)):
    """In the order of their dates."""
    rng = np.random.default_rng(seed)
    days = pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    return pd.DataFrame(
        {
            "id": [f"B{seed}-{n:05}" for n in range(size)],
            "date_of_birth": np.sort(rng.choice(days, size)),
            "age": rng.triangular(15, 26, 46, size).astype(int),
            "sex": rng.choice(["Female", "Male"], size),
            "region": rng.choice(REGIONS, size),
        }
    )


def names(size, seed=0):
    """All begin with Zq, so that a test can look for any."""
    letters = np.random.default_rng(seed).choice(list("aeioulmnt"), (size, 7))
    return ["Zq" + "".join(own) for own in letters]


def earlier(rows, years):
    """The dates of birth of people who were so many whole years old."""
    return rows.date_of_birth - pd.to_timedelta(np.asarray(years) * 365.25 + 100, "D").round("D")


def truth(rows, *by):
    rows = rows.assign(year=rows.date_of_birth.dt.year, month=rows.date_of_birth.dt.month_name())
    rows = rows.assign(sex=rows.sex.str.lower()).astype(dict.fromkeys(by, str))
    return rows.groupby(list(by) if len(by) > 1 else by[0]).size().to_dict()


def tallied(*inputs, by="year,age,sex", **settings):
    return {key: n for key, n in listing(*inputs, by=by, **settings).items() if n}


def is_right(rows, *inputs, by="year,age,sex", **settings):
    assert tallied(*inputs, by=by, **settings) == truth(rows, *by.split(","))
    return True


def columns(*inputs):
    """Each heading, with its role or why it is left out."""
    decisions = [d for table in checked(*inputs)["tables"] for d in table["decisions"]]
    return {d["texts"][0]: d["meaning"] for d in decisions if d["texts"] and d["cells"]}


def labels(*rows):
    return pd.DataFrame(
        [[*row, ""][:4] for row in rows], columns=["column", "label", "means", "table"]
    )


def export(rows, path, **options):
    if path.suffix == ".xlsx":
        rows.to_excel(path, index=False, **options)
    else:
        rows.to_csv(path, index=False, **options)
    return path
