"""The facts about a surplus production model."""

import pytest

from reportgen.language.facts.production import IndexFit, PriorSweep, Production
from tests.language.facts.advice_editions import edition, production_engine


def production(engine=None, **parts):
    return Production(edition(engine=engine or production_engine(), **parts))


@pytest.mark.parametrize(
    ("fact", "result"),
    [
        ("is_pooled", "pooled_draws"),
        ("has_priors", "b.priors"),
        ("has_coverage_check", "coverage.stocks"),
        ("some_diagnostic_refits_failed", "failed_refits"),
        ("has_mse_by_variant", "mse.by_variant"),
    ],
)
def test_a_fact_holds_only_with_its_result(fact, result):
    assert getattr(production(values={result: 1}), fact)
    assert not getattr(production(), fact)


def test_variants_and_their_fits():
    assert production().has_several_variants and len(production().index_fits) == 4
    engine = production_engine(variant=[{"id": "a"}])
    single = production(engine)
    assert not single.has_several_variants and single.has_several_fits
    assert single.index_fits == [
        IndexFit("a.index.cpue", "residuals_a_cpue"),
        IndexFit("a.index.survey", "residuals_a_survey"),
    ]
    del engine["data"]["index"][1]
    assert not production(engine).has_several_fits


def test_a_catch_of_zero_is_not_an_unknown_one():
    closed = production(series={"catch": {2022: 5, 2023: 0}, "exploitation_rate": {2022: 5, 2023: 0}})
    assert closed.has_unfished_years and not closed.has_unknown_catches
    unknown = production(series={"catch": {2022: 5, 2023: None}, "exploitation_rate": {2022: 5, 2023: None}})
    assert unknown.has_unknown_catches and not unknown.has_unfished_years


def test_the_variants_that_fail_each_check():
    verdicts = {"a.process_error": "fail", "b.process_error": "pass", "a.precise": "pass", "b.precise": "fail"}
    facts = production(verdicts=verdicts, values={"b.mohn_rho.biomass": 0.1})
    assert facts.variants_without_process_error == ["a"]
    assert facts.imprecise_variants == ["b"]
    assert facts.variants_with_retrospective == ["b"]


@pytest.mark.parametrize(
    ("a", "b", "kind", "stochastic", "deterministic"),
    [
        (1, 1, "stochastic", ["a", "b"], []),
        (0, 0, "deterministic", [], ["a", "b"]),
        (1, 0, "stochastic_first", ["a"], ["b"]),
        (0, 1, "deterministic_first", ["b"], ["a"]),
    ],
)
def test_the_kind_of_reference_points(a, b, kind, stochastic, deterministic):
    facts = production(values={"a.stochastic": a, "b.stochastic": b})
    assert facts.kind_of_points == kind
    assert (facts.stochastic_variants, facts.deterministic_variants) == (stochastic, deterministic)


def test_a_ratio_is_uncertain_where_its_check_fails():
    verdicts = {"biomass_over_msy.certain": "pass", "f_over_fmsy.certain": "fail"}
    assert production(verdicts=verdicts).uncertain_ratios == ["f_over_fmsy"]


@pytest.mark.parametrize(
    ("verdict", "all_pass", "some_fail"), [("pass", True, False), ("untested", False, False), ("fail", False, True)]
)
def test_untested_residuals_neither_pass_nor_fail(verdict, all_pass, some_fail):
    verdicts = {"a.index.cpue.normality": "pass", "b.index.survey.no_trend": verdict, "a.precise": "fail"}
    facts = production(verdicts=verdicts)
    assert (facts.residuals_pass, facts.some_residuals_fail) == (all_pass, some_fail)


def test_a_sweep_without_results_is_left_out_and_the_rest_keep_their_numbers():
    sweeps = [{"prior": "n", "values": [1, 2]}, {"prior": "r", "vary": "sd", "values": [0.5, 2, 0.1]}]
    facts = production(production_engine(sweep=sweeps), values={"sweep.2": 1})
    assert facts.sweeps == [PriorSweep(2, "r", "sd", 0.1, 2, "sweep.2", "sweep_2")]


@pytest.mark.parametrize(("percent", "expected"), [(0, False), (0.004, True), (0.01, False)])
def test_a_few_failed_refits_are_not_printed_as_none(percent, expected):
    assert production(values={"mse.failed_percent": percent}).mse_failures_are_too_few_to_print is expected


def test_what_the_mse_observes_and_whether_it_converged():
    facts = production(values={"mse.observes.cpue": 1, "mse.observes.survey": 0}, verdicts={"mse.converged": "fail"})
    assert facts.mse_observes("cpue") and not facts.mse_observes("survey")
    assert facts.mse_failures_are_many
    assert not production(verdicts={"mse.converged": "pass"}).mse_failures_are_many
