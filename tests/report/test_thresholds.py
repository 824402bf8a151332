"""Each check of plausibility, just inside and just outside its limit."""

import numpy as np
import pandas as pd
import pytest
from support import AGES, births, stack, table, women

from reportgen.base.findings import InputError, reasons
from reportgen.job import Job

CURVE = np.array([40, 150, 160, 100, 40, 8, 2])
MANY = np.full(7, 10**6)
SINGLE = [str(age) for age in range(15, 50)]


def finding(code, *inputs, **settings):
    job = Job(inputs, settings)
    job.examine()
    assert not job.findings.of("error")
    return next((own for own in job.findings.of() if own.code == code), None)


def rates(per_1000):
    """So many births that chance plays no part."""
    return births(np.round(np.multiply(per_1000, 1000))), women(MANY)


def with_rate(position, rate):
    return rates([rate if i == position else usual for i, usual in enumerate(CURVE)])


def sexes(boys, girls):
    return [pd.DataFrame({"year": 2020, "sex": ["M", "F"], "births": [boys, girls]})]


def two_years(before, after, gap=1):
    return [pd.DataFrame({"year": [2020 - gap, 2020], "births": [before, after]})]


def two_regions(after):
    labels = {"year": [2019, 2019, 2020, 2020], "region": ["North", "South"] * 2}
    born = [50_000, 900_000, after, 900_000]
    return pd.DataFrame({**labels, "births": born}), pd.DataFrame(
        {**labels, "population": [2e6, 4e7] * 2}
    )


def crude(count):
    return [pd.DataFrame({"year": [2020], "births": [count], "population": [10**8]})]


def complete(percent):
    return births(), pd.DataFrame({"year": [2020], "completeness": [percent]})


def unknown(name, labels, count):
    return [
        pd.DataFrame(
            {"year": 2020, name: [*labels, "unknown"], "births": [700 - count, 300, count]}
        )
    ]


def heaped(round_ages, others):
    return [births([round_ages if int(age) % 5 == 0 else others for age in SINGLE], SINGLE)]


def life_table(lived, year=2020):
    return *rates(CURVE), table("nLx", lived, year=year)


def regions(count):
    return [pd.DataFrame({"year": 2020, "region": ["North", "Reef"], "births": [900, count]})]


@pytest.mark.parametrize(
    ("code", "inside", "outside"),
    [
        # With 207,000 births, 3.29 standard errors of the boys' share are 748 boys.
        ("sex-ratio", sexes(107_740, 99_260), sexes(107_760, 99_240)),
        ("sex-ratio", sexes(102_270, 100_730), sexes(102_250, 100_750)),
        ("implausible-rate", crude(6_990_000), crude(7_010_000)),
        ("implausible-rate", crude(201_000), crude(198_000)),
        ("implausible-rate", rates(CURVE * 3.95), rates(CURVE * 4.05)),
        ("implausible-rate", rates(CURVE * 0.163), rates(CURVE * 0.155)),
        ("age-curve", with_rate(2, 81), with_rate(2, 77)),  # 0.8 of the 100 after it
        (
            "age-curve",
            rates([40, 150, 160, 100, 40, 35, 31]),
            rates([40, 150, 160, 100, 40, 35, 34]),
        ),
        ("age-curve", rates([40, 60, 80, 90, 100, 99, 2]), rates([40, 60, 80, 90, 100, 104, 2])),
        ("jump", two_years(100_000, 114_900), two_years(100_000, 115_100)),
        ("jump", two_years(114_900, 100_000), two_years(115_100, 100_000)),
        ("jump", two_years(100_000, 132_000, 2), two_years(100_000, 133_000, 2)),
        ("jump", two_years(100, 164), two_years(100, 166)),  # 4 standard errors
        ("jump", two_regions(64_900), two_regions(65_100)),
        ("incomplete", complete(90), complete(89.9)),
        ("overcomplete", complete(105), complete(105.1)),
        ("few-births", sexes(50, 50), sexes(50, 49)),
        ("many-unknowns", unknown("sex", "FM", 50), unknown("sex", "FM", 51)),
        ("many-unknowns", *(unknown("region", ["North", "South"], n) for n in (100, 101))),
        ("age-heaping", heaped(11_490, 10_000), heaped(11_510, 10_000)),
        ("age-heaping", heaped(123, 100), heaped(124, 100)),  # 4 standard errors
        ("old-life-table", life_table([450_000] * 7, 2010), life_table([450_000] * 7, 2009)),
        (
            "implausible-life-table",
            life_table([151_000] * 7),
            life_table([149_000, *[140_000] * 6]),
        ),
        (
            "implausible-life-table",
            life_table([400_000, *[140_000] * 6]),
            life_table([400_000, *[410_000] * 6]),
        ),
        ("small-counts", regions(5), regions(4)),
        ("small-counts", regions(0), regions(1)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limit(code, inside, outside):
    assert finding(code, *inside) is None
    assert finding(code, *outside)


@pytest.mark.parametrize(
    ("code", "inputs", "said"),
    [
        ("sex-ratio", sexes(60_000, 50_000), ["60,000 boys and 50,000 girls", "103 to 107"]),
        ("jump", two_years(100_000, 120_000), ["100,000 in 2019", "120,000 in 2020"]),
        ("jump", two_regions(80_000), ["North"]),
        ("implausible-rate", crude(8_000_000), ["CBR", "80", "per 1,000 population"]),
        ("age-curve", with_rate(2, 20), ["25-29"]),
        ("incomplete", complete(72.5), ["72.5%"]),
        ("old-life-table", life_table([450_000] * 7, 1995), ["1995", "25"]),
        ("small-counts", regions(3), ["Reef"]),
        ("no-population", [stack(births(year=2015), births()), women()], ["2015"]),
    ],
)
def test_a_finding_names_its_figures(code, inputs, said):
    what = finding(code, *inputs).what
    assert [part for part in said if part not in what] == [], what


def test_an_age_that_is_not_listed_is_not_taken_for_zero():
    kept = [0, 1, 2, 4, 5, 6]
    born = births(CURVE[kept], [AGES[i] for i in kept])
    assert "30-34" in finding("not-listed", born, women(MANY)).what


@pytest.mark.parametrize("pair", ["year:region", "region:sex"])
def test_only_two_breakdowns_of_one_table_can_be_crossed(pair):
    with pytest.raises(InputError) as refusal:
        Job(regions(500), {"cross": pair}).measures()
    assert [own.code for own in reasons(refusal.value)] == ["cannot-cross"]


def test_a_finding_names_the_latest_figure_counts_the_others_and_gives_its_cells():
    years = [2017, 2017, 2018, 2018, 2019, 2019, 2020, 2020]
    counts = [60_000, 50_000] * 3 + [56_400, 53_600]
    found = finding(
        "sex-ratio", pd.DataFrame({"year": years, "sex": ["M", "F"] * 4, "births": counts})
    )
    assert dict(found.arguments)["which"] == (("2019",), 2)
    assert "C4" not in finding("age-curve", *with_rate(3, 20)).where
    assert "C4" in finding("age-curve", *with_rate(2, 20)).where


def test_an_implausible_rate_is_found_in_one_region():
    born = stack(births(CURVE * 100, region="North"), births(CURVE * 5, region="Reef"))
    people = stack(women(MANY / 10, region="North"), women(MANY / 1000, region="Reef"))
    assert "Reef" in finding("implausible-rate", born, people).what


@pytest.mark.parametrize("counts", [[40, 150, 160, 50, 70, 8, 2], [40, 60, 80, 90, 100, 125, 2]])
def test_an_odd_curve_that_chance_could_explain_is_let_pass(counts):
    assert finding("age-curve", births(counts), women(MANY / 1000)) is None
    assert finding("age-curve", *rates(counts))
