"""Seeded inputs for the benchmark: make_inputs.py KIND SIZE FOLDER."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

AGES = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
RATES = np.array([0.03, 0.11, 0.14, 0.11, 0.06, 0.02, 0.002])
rng = np.random.default_rng(1)


def regions(size: int, folder: Path) -> None:
    labels = {
        "region": [f"Region {i}" for i in range(size)],
        "year": range(1995, 2025),
        "sex": ["Female", "Male"],
        "age": AGES,
    }
    rows = pd.MultiIndex.from_product(list(labels.values()), names=list(labels)).to_frame(
        index=False
    )
    people = rng.poisson(np.repeat(rng.integers(2000, 40_000, size), len(rows) // size))
    rows.assign(population=people).to_csv(folder / "population.csv", index=False)
    born = rng.poisson(people.reshape(-1, 2, 7) * RATES * np.array([[0.488], [0.512]])).ravel()
    rows.assign(births=born).to_csv(folder / "births.csv", index=False)


def _register(size: int, folder: Path, named: bool) -> None:
    days = np.datetime_as_string(np.datetime64("2020-01-01") + np.arange(3000)).astype(object)
    step = min(size, 500_000)

    def pick(*choices: object) -> np.ndarray:
        return np.array([*map(str, choices)], object)[rng.integers(len(choices), size=step)]

    with (folder / "register.csv").open("w", encoding="utf-8") as file:
        for start in range(0, size, step):
            born = rng.integers(1827, size=step)
            columns = {
                "date_of_birth": days[born],
                "date_of_registration": days[born + rng.exponential(25, step).astype(int)],
                "age": pick(*rng.triangular(14, 26, 47, 1000).astype(int)),
                "sex": pick("Female", "Male") if named else pick("F", "M"),
                "marital_status": pick("Married", "Married", "Single", "De facto"),
                "region": pick(*(f"Region {i}" if named else f"R{i}" for i in range(30))),
                "urban_rural": pick("Urban", "Rural"),
                "place_of_birth": pick("Hospital", "Health centre" if named else "Clinic", "Home"),
                "attendant": pick("Doctor", "Midwife", "Other"),
                "birth_order": pick(1, 2, 3, "4+"),
                "outcome": pick(*["live"] * 99, "stillbirth"),
            }
            if named:
                columns["id"] = np.array([f"B{i:09}" for i in range(start, start + step)], object)
                columns["mother_name"] = pick(*(f"Name{i}" for i in range(20_000)))
            else:
                columns["birth_weight"] = pick(*rng.normal(3200, 500, 10_000).astype(int))
                columns["gestation"] = pick(*range(30, 43))
            if not start:
                file.write(",".join(columns) + "\n")
            file.write("\n".join(map(",".join, zip(*columns.values(), strict=True))) + "\n")


def register(size: int, folder: Path) -> None:
    _register(size, folder, named=True)


def anonymous(size: int, folder: Path) -> None:
    """With no ids or names, which are what slows pandas."""
    _register(size, folder, named=False)


def unique(size: int, folder: Path) -> None:
    """Two columns of labels that never repeat."""
    labels = {name: [f"{name} {i}" for i in range(size)] for name in ("region", "facility")}
    rows = pd.DataFrame({"year": 2024, **labels, "births": rng.poisson(200, size)})
    rows.to_csv(folder / "births.csv", index=False)


def districts(size: int, folder: Path) -> None:
    """Districts within 50 provinces, for five years."""
    labels = {"district": range(size), "year": range(2020, 2025), "sex": ["F", "M"], "age": AGES}
    rows = pd.MultiIndex.from_product(list(labels.values()), names=list(labels)).to_frame(
        index=False
    )
    rows.insert(0, "province", [f"Province {i * 50 // size}" for i in rows.district])
    rows["district"] = [f"District {i}" for i in rows.district]
    people = rng.poisson(np.repeat(rng.integers(2000, 40_000, size), len(rows) // size))
    rows.assign(population=people).to_csv(folder / "population.csv", index=False)
    born = rng.poisson(people.reshape(-1, 7) * RATES / 2).ravel()
    rows.assign(births=born).to_csv(folder / "births.csv", index=False)


KINDS = {kind.__name__: kind for kind in (regions, register, anonymous, unique, districts)}

if __name__ == "__main__":
    kind, size, folder = sys.argv[1:]
    Path(folder).mkdir()
    KINDS[kind](int(size), Path(folder))
