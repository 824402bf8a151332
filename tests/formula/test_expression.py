"""Slips in a formula that would otherwise give a wrong figure without a word."""

import pytest

from reportgen.base.ages import CHILDBEARING, Age, five_year
from reportgen.base.keys import Key
from reportgen.base.periods import Period
from reportgen.formula.evaluate import evaluate
from reportgen.formula.expression import Constant, Quantity, Scope, total, total_at

SCOPE = Scope((Period(2020, 2021, "2020"),))
RATES = Constant(SCOPE, five_year(CHILDBEARING), Key("step.width"), (1, 2, 4, 8, 16, 32, 64), "")


def test_a_comparison_cannot_steer_python():
    with pytest.raises(TypeError, match="When"):
        bool(total(RATES) < 0)


def test_a_sum_at_some_ages():
    assert evaluate(Quantity(RATES.key, total_at(RATES, Age(20, 35)))).numbers[0, 0] == 2 + 4 + 8


def test_ages_that_the_groups_do_not_make_up_are_lacking():
    assert total_at(RATES, Age(22, 35)).lacks == (Key("need.groups", ages=Age(22, 35)),)


def test_an_age_given_for_a_position_is_refused():
    with pytest.raises(ValueError, match="total_at"):
        total(RATES, 35)
