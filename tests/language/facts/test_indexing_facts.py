"""What is said of the abundance indices."""

from reportgen.language.facts.indexing import Faults, Indexing
from tests.language.facts.advice_editions import edition, production_engine


def of_two(**parts):
    """The facts about the indices "cpue" and "survey"."""
    return Indexing(edition(engine=production_engine(), **parts))


def of_the_rule(values=None, **model):
    data = {"catch": "data.csv", "index": [{"id": "cpue", "file": "data.csv"}]}
    return Indexing(edition(values, engine={"data": data, "model": {"kind": "index", **model}}))


def test_indices_are_counted():
    counted = [(each.has_one, each.has_several) for each in (Indexing(edition()), of_the_rule(), of_two())]
    assert counted == [(False, False), (True, False), (False, True)]
    assert of_two().several_are_fitted and not of_the_rule().several_are_fitted
    assert of_two(series={"made.survey.index": {2023: 1}}).made_from_records == ["survey"]


def test_a_fault_is_found_absent_or_untested():
    verdicts = {"x.normality": "pass", "x.independence": "fail", "x.no_trend": "untested"}
    tests = of_two(verdicts=verdicts).residual_tests("x")
    assert (tests.found, tests.absent) == (Faults(False, True, False), Faults(True, False, False))
    assert tests.some_fail and tests.some_pass and not tests.several_fail
    untested = of_two().residual_tests("x")
    assert not untested.some_fail and not untested.some_pass


def test_either_test_of_normality_can_fail_it():
    tests = of_two(verdicts={"x.normality": "pass", "x.distribution": "fail", "x.no_trend": "fail"}).residual_tests("x")
    assert tests.found == Faults(True, False, True) and tests.several_fail and not tests.some_pass


def test_residuals_that_differ_are_told_apart():
    alike = of_two(verdicts={"index.cpue.no_trend": "pass", "index.survey.no_trend": "pass", "goal": "fail"})
    assert not alike.residuals_differ and not alike.some_test_fails
    apart = of_two(verdicts={"index.cpue.no_trend": "pass", "index.survey.no_trend": "fail"})
    assert apart.residuals_differ and apart.some_test_fails


def test_how_the_rule_reads_its_index():
    plain = of_the_rule(smooth_years=1, level_years=1)
    assert not (plain.is_smoothed or plain.level_is_averaged or plain.has_recent_zeros or plain.abc_is_capped)
    assert of_the_rule(smooth_years=2).is_smoothed
    assert of_the_rule(level_years=2).level_is_averaged
    assert of_the_rule({"index.cpue.recent_zeros": 1}).has_recent_zeros
    assert of_the_rule({"uncapped.catch": 1}).abc_is_capped


def test_a_name_that_ends_in_a_number_is_numbered():
    indices = [{"id": "a", "file": "a.csv", "name": "recruitment index 1"}, {"id": "b", "file": "b.csv"}]
    facts = Indexing(edition(engine={"data": {"catch": "data.csv", "index": indices}, "model": {"kind": "production"}}))
    assert (facts.is_numbered("a"), facts.is_numbered("b")) == (True, False)
