"""Each kind of test, against p-values worked out with SciPy."""

import numpy as np
import pandas as pd
import pytest
import tala
from scipy.stats import binom, norm
from support import births, stack, women
from tala import BORN, THOUSANDS

from reportgen.calculate.measures.workshop import asfr, cbr, sex_ratio, tfr
from reportgen.calculate.significance import against_the_rest, change
from reportgen.calculate.variation import births_a_year
from reportgen.job import Job
from reportgen.story.cells import Cell

OTHERS, THEIR_WOMEN = np.array([70, 260, 330, 190, 90, 21, 3]), np.arange(2600, 1900, -100)


def normal_p(difference, *variances):
    return 2 * norm.sf(abs(difference) / np.sqrt(sum(variances)))


def tfr_and_variance(born, people):
    return 5 * (born / people).sum(), 25 * (born / people**2).sum()


def share_and_variance(boys, girls):
    return boys / (boys + girls), boys * girls / (boys + girls) ** 3


def expected(one, other):
    return pytest.approx([one[0] - other[0], normal_p(one[0] - other[0], one[1], other[1])])


def of_first_region(measure, *inputs):
    results = Job(inputs, {}).results
    test = against_the_rest(results.basis([results.reported], "region", ("East", "West")), measure)
    return [Cell(quantity).number for quantity in test]


def since_2019(measure, *inputs, ages=(0, 0)):
    results = Job(inputs, {}).results
    then, now = map(results.in_full, results.birth_periods)
    return [Cell(quantity).number for quantity in change(measure, now, then, 0, ages)]


def two(label, first, second):
    born = stack(births(BORN, **{label: first}), births(OTHERS, **{label: second}))
    return born, stack(women(THOUSANDS, **{label: first}), women(THEIR_WOMEN, **{label: second}))


def test_the_tfr():
    wanted = expected(tfr_and_variance(BORN, THOUSANDS), tfr_and_variance(OTHERS, THEIR_WOMEN))
    assert of_first_region(tfr, *two("region", "East", "West")) == wanted
    assert since_2019(tfr, *two("year", 2020, 2019)) == wanted


def test_the_rate_at_one_age():
    wanted = expected((150, 150), (260 / 2.5, 260 / 2.5**2))
    assert since_2019(asfr, *two("year", 2020, 2019), ages=(1, 1)) == wanted


def test_the_sex_ratio_is_tested_as_the_boys_share():
    counts = {"sex": ["M", "F"] * 2, "births": [330, 270, 480, 520]}
    wanted = expected(share_and_variance(330, 270), share_and_variance(480, 520))
    regions = pd.DataFrame({"year": 2020, "region": ["East", "East", "West", "West"], **counts})
    assert of_first_region(sex_ratio, regions) == wanted
    assert (
        since_2019(sex_ratio, pd.DataFrame({"year": [2020, 2020, 2019, 2019], **counts})) == wanted
    )


def test_adjusted_births_vary_as_the_registered_ones_do():
    born = pd.DataFrame({"year": [2019, 2020], "births": [400, 420]})
    wanted = expected((420 / 0.75, 420 / 0.75**2), (400 / 0.8, 400 / 0.8**2))
    assert since_2019(births_a_year.adjusted, born, tala.complete([80, 75], [2019, 2020])) == wanted


@pytest.mark.parametrize(
    ("count", "p"),
    [
        (9, 2 * binom.cdf(9, 49, 1 / 3)),
        (10, normal_p(10 - 20, 10, 40 / 4)),
    ],
)
def test_under_10_births_the_test_is_exact(count, p):
    given = pd.DataFrame({"year": [2019, 2020], "births": [40, count], "population": [2000, 1000]})
    assert since_2019(cbr, given) == pytest.approx([count - 20, p])
