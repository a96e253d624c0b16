"""The facts of a length-based analysis."""

import pytest

from reportgen.language.facts.by_length import ByLength
from tests.language.facts.made_by_hand import edition


@pytest.mark.parametrize(("used", "expected"), [("logistic", True), ("linear", False)])
def test_the_model_in_use_need_not_be_the_best(used, expected):
    made = edition("kegani-simulated")
    made.results.add_table("moult_models", "parameter", ["logistic", "linear"], ["aic"], [[10], [12]])
    made.results.verdicts["moult_model"] = used
    assert ByLength(made).best_moult_model == "logistic" and ByLength(made).uses_best_moult_model is expected


@pytest.mark.parametrize(("probability", "expected"), [(None, True), (0, False)])
def test_a_class_without_a_soft_moult_is_noticed(probability, expected):
    made = edition("kegani-simulated")
    made.results.add_table("length_classes", "parameter", [80, 85], ["amn"], [[0.4], [probability]])
    assert ByLength(made).soft_moult_is_left_out is expected


@pytest.mark.parametrize(("verdict", "expected"), [("fail", True), ("pass", False)])
def test_catchability_is_undetermined_where_its_check_fails(verdict, expected):
    made = edition("kegani-simulated")
    made.results.verdicts["q_identified"] = verdict
    assert ByLength(made).catchability_is_undetermined is expected
