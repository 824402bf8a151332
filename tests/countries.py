"""Countries made from a seed, with their true figures worked out here from the counts alone."""

import numpy as np
import pandas as pd
from support import AGES

MIDDLES = np.arange(17.5, 50, 5)
SCHEDULE = np.array([0.03, 0.11, 0.14, 0.11, 0.06, 0.02, 0.002])
YEARS = (
    [2020],
    [2019, 2020],
    [2005, 2010, 2020],
    [*range(1970, 2021, 5)],
    *[[*range(2009, 2021)]] * 3,
    [*range(2001, 2021)],
)
# Fertility at the start, a third and two thirds of the way, and at the end.
COURSES = (
    (1, 1, 1, 1),
    (1.3, 1.2, 1.1, 1),
    (2.3, 1.6, 1, 1),
    (3, 1, 1, 1),
    (0.7, 0.8, 0.9, 1),
    (0.8, 1.1, 1.25, 0.85),
    (1.4, 1, 0.7, 1),
    (0.9, 1.3, 1.1, 1),
    (1.02, 1.01, 1, 0.99),
)


class Country:
    def __init__(self, seed):
        rng = np.random.default_rng(seed)

        def one_of(*choices):
            return choices[rng.integers(len(choices))]

        self.years, course = one_of(*YEARS), one_of(*COURSES)
        self.regions = ["North", "South", "East", "West"][: one_of(1, 1, 2, 4)]
        size = one_of(2, 30, 400, 5000, 5000, 80_000, 80_000, 5e7)
        time = np.linspace(0, 1, len(self.years))
        level = np.interp(time, np.linspace(0, 1, 4), course) * one_of(0.6, 0.89, 1, 1.5)
        level[-1] *= one_of(1, 1, 1, 1, 0.88, 1.1)
        level[: len(level) // 2] *= 1.4 if seed % 10 == 7 else 1  # a sudden fall
        later = np.exp(np.outer(time, (MIDDLES - 28) * one_of(0, 0, 0.02, 0.05, -0.03)))
        places = 1 + one_of(0, 0.3) * rng.uniform(-1, 1, len(self.regions))
        growth = 1 + one_of(0, 0.3, -0.2) * time
        shape = np.linspace(1.2, 0.8, 7) * np.ones((len(self.regions), 1))
        self.women = np.ceil(size * growth[:, None, None] * shape)  # by year, region and age
        rates = level[:, None, None] * later[:, None] * places[:, None] * SCHEDULE

        recent = self.years[-one_of(2, 4, 99, 99) :]
        covered = one_of([], [], [], recent, recent[:-1])
        shares = np.linspace(one_of(70, 90), 91, len(covered)).round(1)
        self.complete = dict(zip(covered, shares, strict=True))
        registered = np.array([self.complete.get(year, 100) / 100 for year in self.years])
        mean = self.women * rates * registered[:, None, None]
        self.girls, self.boys = rng.poisson(mean * 0.488), rng.poisson(mean * 0.512)

        is_yearly = len(self.years) > 11 and not self.complete
        self.pool = one_of(1, 1, 3) if is_yearly else 1
        self.provisional = one_of([], [], [], self.years[-1:], self.years[-3:])
        self.is_adjusted = self.years[-1] in self.complete
        self.period = "2020" if self.pool == 1 else "2018-2020"

    @property
    def inputs(self):
        cells = pd.MultiIndex.from_product(
            [self.years, self.regions, AGES], names=["year", "region", "age"]
        ).to_frame(index=False)
        cells = cells if self.regions[1:] else cells.drop(columns="region")
        sexes = {"female": self.girls, "male": self.boys}
        tables = [
            pd.concat([cells.assign(sex=sex, births=own.ravel()) for sex, own in sexes.items()]),
            cells.assign(sex="female", population=self.women.ravel()),
        ]
        given = {"year": [*self.complete], "completeness": [*self.complete.values()]}
        return [*tables, pd.DataFrame(given)] if self.complete else tables

    @property
    def settings(self):
        return {"pool": self.pool, "provisional": ",".join(map(str, self.provisional))}

    def periods(self, adjusted):
        """Those that have a figure and do not overlap, up to the last."""
        if self.pool > 1:
            return [f"{year - 2}-{year}" for year in self.years[:1:-3]][::-1]
        return [str(year) for year in (self.complete if adjusted else self.years)]

    def is_provisional(self, period):
        return any(int(period[:4]) <= year <= int(period[-4:]) for year in self.provisional)

    def counts(self, period, adjusted, regions=slice(None)):
        """By age: the births recorded, the women, and what turns the one into a year's births."""
        first, last = (self.years.index(int(year)) for year in (period[:4], period[-4:]))
        yearly = (self.girls + self.boys)[first : last + 1, regions].sum(axis=1)
        lifts = [
            100 / self.complete[own] if adjusted else 1 for own in self.years[first : last + 1]
        ]
        born = yearly.sum(axis=0)
        factor = np.where(born, lifts @ yearly / np.maximum(born, 1), np.mean(lifts)) / len(lifts)
        return born, self.women[(first + last) // 2, regions].sum(axis=0), factor

    def rates(self, period, adjusted, regions=slice(None)):
        """The ASFRs, and their variances."""
        born, women, factor = self.counts(period, adjusted, regions)
        return born * factor / women * 1000, born * (factor / women * 1000) ** 2

    def figure(self, measure, period, adjusted, regions=slice(None)):
        """Its value, its variance, and the births that it rests on."""
        born, women, factor = self.counts(period, adjusted, regions)
        rates, variances = self.rates(period, adjusted, regions)
        if measure == "tfr":
            return rates.sum() / 200, variances.sum() / 200**2, born.sum()
        if measure == "adolescent":
            return rates[0], variances[0], born[0]
        if measure == "mean_age":
            mean = rates @ MIDDLES / rates.sum()
            return mean, variances @ (MIDDLES - mean) ** 2 / rates.sum() ** 2, born.sum()
        each = factor * (self.pool if measure == "births" else 1000 / women.sum())
        return born @ each, born @ each**2, born.sum()


def tiny_island():
    """About 25 births a year for twelve years, by village, sex and marital status."""
    rng = np.random.default_rng(3)
    labels = {
        "year": range(2013, 2025),
        "region": ["Main village", "Lagoon side"],
        "sex": ["F", "M"],
    }

    def cells(**more):
        every = labels | more
        return pd.MultiIndex.from_product(every.values(), names=[*every]).to_frame(index=False)

    born = cells(marital_status=["married", "never married"], age=AGES)
    people = cells(age=["0-4", "5-9", "10-14", *AGES, "50+"])
    return [
        born.assign(births=rng.poisson(np.resize(SCHEDULE * 6.6, len(born)))),
        people.assign(population=rng.integers(21, 28, len(people))),
        pd.DataFrame({"year": [2021], "sex": "female", "life_expectancy": 76}),
    ]
