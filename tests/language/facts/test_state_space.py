"""The facts of a state-space model."""

import pytest

from reportgen.language.facts.state_space import StateSpace
from tests.language.facts.made_by_hand import edition, follows_result

EXAMPLE = "masaba-state-space"


@pytest.mark.parametrize(("recruitment", "expected"), [("random_walk", False), ("constant", False), ("ricker", True)])
def test_a_curve_is_what_depends_on_the_spawners(recruitment, expected):
    assert StateSpace(edition(EXAMPLE, model={"recruitment": recruitment})).recruits_follow_a_curve is expected


def test_a_parameter_at_its_bound_and_the_year_after_are_told():
    made = edition(EXAMPLE)
    made.results.verdicts["parameters_inside"] = "pass"
    assert not StateSpace(made).has_parameter_at_bound and not StateSpace(made).fits_year_after
    made.results.verdicts["parameters_inside"] = "fail"
    made.results.years["after"] = 2024
    assert StateSpace(made).has_parameter_at_bound and StateSpace(made).fits_year_after


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("curve_has_smooth_bend", "parameter.gamma"),
        ("has_priors_on_first_numbers", "anchored_numbers"),
        ("has_retrospective", "mohn_rho.biomass"),
    ],
)
def test_a_fact_follows_its_result(fact, result):
    assert follows_result(StateSpace, EXAMPLE, fact, result)
