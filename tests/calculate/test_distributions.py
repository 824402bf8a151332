"""The distributions behind the intervals and tests, against SciPy's."""

import numpy as np
import pytest
from scipy import stats

from reportgen.calculate.intervals import EXACT_BELOW
from reportgen.formula import distributions

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def test_the_normal():
    z = np.linspace(-30, 8, 500)
    assert distributions.normal(z) == pytest.approx(stats.norm.cdf(z), rel=1e-12, abs=0)


@pytest.mark.parametrize("share", [0.025, 0.975])
def test_the_gamma_quantile_at_whole_and_fractional_counts(share):
    shape = np.concatenate([np.arange(1, 12), np.geomspace(0.01, EXACT_BELOW + 1, 2000)])[:, None]
    found = distributions.gamma_quantile(np.array([[share]]), shape)
    assert found == pytest.approx(stats.gamma.ppf(share, shape), rel=1e-11, abs=0)


def test_both_tails_of_the_binomial_where_one_side_has_few():
    few, many, chance = np.meshgrid(
        np.arange(EXACT_BELOW), [0, 1, 5, 9, 40, 3000, 10**7], [0, 1e-7, 0.003, 0.4, 0.5, 0.99, 1]
    )
    for k, p in ((few, chance), (many, 1 - chance)):
        found = distributions.binomial(k * 1.0, (few + many) * 1.0, p)
        assert found == pytest.approx(stats.binom.cdf(k, few + many, p), rel=1e-7, abs=1e-9)


def test_outside_their_range_they_give_no_figure():
    outside = np.array([[0], [11.5], [np.nan]])
    assert np.isnan(distributions.gamma_quantile(np.array([[0.025]]), outside)).all()
    assert np.isnan(distributions.binomial(*np.array([[20.0, np.nan], [40, 5], [0.5, 0.5]]))).all()
