"""Which results need a word of warning."""

from dataclasses import replace

import pytest

from reportgen.language.facts.caveats import Caveats, FailedCurve, Retrospective
from tests.language.facts.advice_editions import SOURCE, edition, production_engine

SSB = {"ssb": {2022: 500, 2023: 400}}


def caveats(**parts):
    return Caveats(edition(**parts))


@pytest.mark.parametrize(
    ("msy_level", "target", "beyond"),
    [(900, 700, ["biomass_msy", "target"]), (900, 300, ["biomass_msy"]), (300, 700, ["target"]), (500.01, 300, [])],
)
def test_a_level_is_extrapolated_if_it_prints_higher_than_the_stock_has_been(msy_level, target, beyond):
    values = {"msy": 50, "biomass_msy": msy_level, "target": target}
    facts = caveats(values=values, series=SSB | {"f_over_ftarget": {2023: 1}})
    assert facts.extrapolated_levels == beyond
    assert facts.both_levels_are_extrapolated == (len(beyond) == 2)
    assert facts.msy_level_is_extrapolated == ("biomass_msy" in beyond)


def test_a_target_that_is_the_msy_level_is_not_told_twice():
    assert caveats(values={"biomass_msy": 900, "target": 900}, series=SSB).extrapolated_levels == ["biomass_msy"]
    assert not caveats(series=SSB).msy_level_is_extrapolated


@pytest.mark.parametrize(
    ("fact", "test"), [("yield_is_flat", "yield_peak.sharp"), ("catchability_is_poor", "q_identified")]
)
def test_only_a_failed_diagnostic_is_told(fact, test):
    assert getattr(caveats(verdicts={test: "fail"}), fact)
    assert not getattr(caveats(verdicts={test: "pass"}), fact)
    assert not getattr(caveats(), fact)


def test_the_verdicts_that_other_reference_points_would_reverse():
    verdicts = {"biomass_vs_target": "above", "f_vs_fmsy": "below"}
    facts = caveats(verdicts=verdicts | {"recomputed.biomass_vs_target": "below", "proposal.f_vs_fmsy": "above"})
    assert facts.reversed_by_recomputing == ["biomass_vs_target"] and facts.recomputing_reverses_target
    assert facts.reversed_by_proposal == ["f_vs_fmsy"]
    assert not caveats(verdicts=verdicts | {"recomputed.f_vs_fmsy": "above"}).recomputing_reverses_target
    assert facts.is_on_biomass("biomass_vs_limit") and not facts.is_on_biomass("f_vs_fmsy")


def test_two_documents_from_other_settings_name_each_other():
    verdicts = {"f_vs_fmsy": "below", "recomputed.f_vs_fmsy": "above"}
    assessed = edition(values={"proposal.target": 5, "recomputed.msy": 5}, verdicts=verdicts)
    proposal = Caveats(replace(edition(), prefix="proposal_"), assessed)
    assert (Caveats(assessed).other_document, proposal.other_document) == ("proposal", "assessment")
    assert proposal.assessment_keeps_points and proposal.reversed_by_recomputing == []
    assert caveats().other_document == "" and not caveats().assessment_keeps_points


@pytest.mark.parametrize(
    ("kind", "limit", "told"), [("lowest", 350, True), ("lowest", 400, False), ("msy_fraction", 350, False)]
)
def test_a_combined_bmin_may_not_be_the_lowest_biomass(kind, limit, told):
    parts = {"values": {"limit": limit}, "series": {"biomass": {2022: 400, 2023: 500}}}
    facts = caveats(engine=production_engine(), reference_points={"limit": kind}, **parts)
    assert facts.limit_is_not_the_lowest == told
    assert not caveats(reference_points={"limit": kind}, **parts).limit_is_not_the_lowest


@pytest.mark.parametrize(("pooled", "outside"), [(150, False), (200.01, False), (250, True), (50, True)])
def test_a_pooled_bmsy_may_lie_outside_the_variants(pooled, outside):
    values = {"a.biomass_msy": 100, "b.biomass_msy": 200, "biomass_msy": pooled}
    parts = {"engine": production_engine(), "series": {"biomass": {2023: 500}}}
    assert caveats(values=values | {"pooled_draws": 9}, **parts).msy_level_is_outside_variants == outside
    assert not caveats(values=values, **parts).msy_level_is_outside_variants


def test_an_assessment_tells_of_a_lower_beta_only_with_a_reason():
    lower = {"projection.beta": 0.7, "recommended_beta": 0.8}
    assert caveats(values=lower).tells_lower_beta("reference-points")
    assert not caveats(values=lower).tells_lower_beta("assessment")
    assert caveats(values=lower, projection={"beta_reason": SOURCE}).tells_lower_beta("assessment")
    assert not caveats(values=lower | {"projection.beta": 0.8}).tells_lower_beta("reference-points")
    assert not caveats().tells_lower_beta("reference-points")


def test_the_quantities_whose_rho_is_out_of_range():
    facts = caveats(
        values={"a.mohn_rho.ssb": 0.5, "a.mohn_rho.f": 0.0},
        verdicts={"a.mohn_rho.ssb.acceptable": "fail", "a.mohn_rho.f.acceptable": "pass"},
    )
    assert facts.retrospective(["biomass", "ssb", "f"], "a.") == Retrospective(["ssb", "f"], ["ssb"], is_pair=True)
    assert facts.retrospective(["f"], "a.") == Retrospective(["f"], [], is_pair=False)


def test_the_source_of_the_range_of_rho_is_cited_only_for_its_own_range():
    assert caveats(status={"mohn_rho_within": [-0.15, 0.2]}).rho_range_is_published
    assert not caveats(status={"mohn_rho_within": [-0.2, 0.2]}).rho_range_is_published


def test_a_curve_that_failed_by_one_method_names_it():
    aicc = {"hs.l1": 3.0, "hs.l2": float("nan"), "bh.l1": float("nan"), "bh.l2": float("nan"), "ri.l1": 4.0}
    facts = caveats(tables={"sr.candidates": {name: {"aicc": value} for name, value in aicc.items()}})
    assert facts.failed_curves == [FailedCurve("hs", only_by="l2"), FailedCurve("bh", only_by="")]
