"""The type 2 rule's parts, against values worked out by hand."""

import math

import numpy as np
import pytest

from reportgen.advice.index.index_rule import IndexRule, Yardstick, average_annual_variation, capped


@pytest.mark.parametrize(("abc", "expected"), [(10, 160), (160, 160), (170, 170), (240, 240), (241, 240), (9000, 240)])
def test_a_cap_of_20_percent_holds_the_abc_on_both_sides_of_the_last_catch(abc, expected):
    assert capped(abc, last_catch=200, percent=20) == pytest.approx(expected)


def test_the_cap_does_not_lift_a_ban():
    assert capped(0, last_catch=200, percent=20) == 0


def test_the_multiplier_is_beta_at_the_target_and_nothing_from_the_ban_level_down():
    rule = IndexRule(target=0.8, limit=0.56, ban=0.1, beta=0.9)
    assert rule.multiplier(0.8, aav=0.3) == pytest.approx(0.9)
    assert rule.multiplier(1.0, aav=0.3) == pytest.approx(0.9 * math.exp(0.5 * 0.2))
    assert rule.multiplier(0.1, aav=0.3) == rule.multiplier(0.05, aav=0.3) == 0


def test_below_the_limit_a_noisier_index_makes_the_rule_steeper():
    rule = IndexRule(target=0.8, limit=0.6, ban=0.1, deltas=(0.5, 0.4, 0.3))
    assert rule.steepness(0.6, aav=2) == pytest.approx(0.5)
    assert rule.steepness(0.2, aav=2) == pytest.approx(0.5 + 0.4 * 5**0.3 * 0.4 / 0.1)


@pytest.mark.parametrize(("by", "level"), [("normal", 0.841345), ("range", 1.0), ("empirical", 1.0)])
def test_a_level_and_its_index_value_lead_to_each_other(by, level):
    yardstick = Yardstick(np.array([10.0, 14, 18]), by)  # a mean of 14, and a standard deviation of 4
    assert yardstick.level(np.array([18.0])) == pytest.approx([level], rel=1e-6)
    assert yardstick.index_at(level) == pytest.approx(18, rel=1e-6)
    assert yardstick.index_at(0.5) == pytest.approx(14)


def test_average_annual_variation_passes_over_gaps_and_sees_no_change_between_zeros():
    assert average_annual_variation(np.array([1, 3, np.nan, 0, 0])) == pytest.approx((1 + 0) / 2)
