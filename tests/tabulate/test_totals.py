"""What a table's totals and absent rows show, and which categories make a whole."""

import math

import pandas as pd
import pytest
from support import (
    AGES,
    BIRTHS,
    WOMEN,
    births,
    measures,
    stack,
    value,
    warned,
    women,
)

import reportgen

TFR = 5 * sum(b / w for b, w in zip(BIRTHS, WOMEN, strict=True))
FLAT = [1000] * 7


def test_an_absent_row_is_zero_where_its_labels_appear_elsewhere():
    given = stack(births([10] * 7, year=2019), births([10] * 6, AGES[:6]))
    assert value(measures(given, women(FLAT)), "tfr", period=2020) == pytest.approx(0.3)
    assert "taken as zero" in warned(given)


def test_an_age_that_is_never_listed_is_missing_unless_a_total_confirms_it():
    short = births([10] * 6, AGES[:6])
    assert math.isnan(value(measures(short, women(FLAT)), "tfr"))
    confirmed = stack(short, births([60], ["Total"]))
    assert value(measures(confirmed, women(FLAT)), "tfr") == pytest.approx(0.3)


def test_girls_alone_are_not_all_births():
    found = measures(births(sex="female"), women())
    assert value(found, "grr") == pytest.approx(TFR)
    assert not {"tfr", "births", "gfr"} & set(found.measure[found.breakdown == ""])


def test_margins_in_one_table_are_not_crossed_with_zeros():
    given = stack(
        births([100] * 7, sex="total"), births([400, 300], ["total"] * 2, sex=["male", "female"])
    )
    assert value(measures(given, women(FLAT)), "grr") == pytest.approx(3.5 * 3 / 7)


def test_regions_match_whatever_their_case_accents_or_spacing():
    given = stack(
        births([100] * 7, region="Vavaʻu  Sur"),
        births([50] * 7, region="Éua"),
        births([5] * 7, region="Not stated"),
    )
    found = measures(given, stack(women(FLAT, region="VAVA'U sur"), women(FLAT, region="eua")))
    assert value(found, "tfr", category="Éua") == pytest.approx(1.75)
    assert value(found, "tfr") == pytest.approx(35 * 155 / 2000)


def test_a_province_beside_its_districts_is_not_added_to_them():
    first, second = BIRTHS, BIRTHS[::-1]
    both = [a + b for a, b in zip(first, second, strict=True)]
    given = stack(
        *(
            births(n, region=r)
            for r, n in (("North", both), ("Hill", first), ("Bay", second), ("South", [9] * 7))
        )
    )
    assert value(measures(given), "births") == sum(both) + 63
    assert "North equals the sum of Hill and Bay" in " ".join(reportgen.check(given).what)


def test_a_region_with_the_countrys_name_is_the_whole_only_if_the_others_add_up_to_it():
    def total(own):
        given = pd.DataFrame(
            {"region": ["Guatemala", "Petén", "Izabal"], "births": [own, 200, 100]}
        )
        return value(measures(given, country="Guatemala"), "births")

    assert (total(300), total(250)) == (300, 550)
    with pytest.raises(reportgen.InputError, match="Guatemala may be the total"):
        total(500)


def test_some_regions_are_not_the_country():
    given = stack(births(region="North"), births(BIRTHS[::-1], region="South"))
    found = measures(given, stack(*(women(region=name) for name in ("North", "South", "East"))))
    assert found[(found.measure == "tfr") & (found.category == "")].value.isna().all()
