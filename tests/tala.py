"""Tala: an invented country so small and round that its figures can be worked out by hand.

It has 25,000 people, and 1,000 women in each of the seven age groups. So in 2020, with 500 births,
each ASFR is the group's births, the TFR is 5 × 500 / 1,000 = 2.5 and the CBR is 20. With 240 girls
the GRR is 1.2, and as nine in ten live through those ages the NRR is 1.08.
"""

import numpy as np
import pandas as pd
from support import AGES, births, stack, table, women

GIRLS = np.array([20, 72, 76, 48, 19, 4, 1])
BOYS = np.array([20, 78, 84, 52, 21, 4, 1])
BORN = GIRLS + BOYS
EVERYONE = ["0-4", "5-9", "10-14", *AGES, "50+"]
EACH_SEX = np.array([1500, 1400, 1250, *[1000] * 7, 1350])
THOUSANDS = np.full(7, 1000)


def born(times=1, girls=GIRLS, boys=BOYS, **labels):
    return stack(
        births(girls * times, sex="female", **labels), births(boys * times, sex="male", **labels)
    )


def people(times=1, **labels):
    return stack(
        *(women(EACH_SEX * times, EVERYONE, sex=sex, **labels) for sex in ("female", "male"))
    )


def life_table(lived=450_000):
    return table("nLx", [lived] * 7, sex="female")


def one_year(times=1, size=1, **changes):
    """`times` multiplies fertility, and `size` the whole country."""
    return [born(times * size, **changes), people(size), life_table()]


def years(**times):
    """Fertility in each year, named as y2019=2, as a multiple of the usual."""
    return [
        stack(*(born(n, year=int(name[1:])) for name, n in times.items())),
        stack(*(people(year=int(name[1:])) for name in times)),
        life_table(),
    ]


def regions(**times):
    """Each region is the size of Tala, with a multiple of its fertility."""
    return [
        stack(*(born(n, region=name) for name, n in times.items())),
        stack(*(people(region=name) for name in times)),
    ]


def complete(percent, year=2020, **labels):
    return pd.DataFrame({"year": np.atleast_1d(year), **labels, "completeness": percent})
