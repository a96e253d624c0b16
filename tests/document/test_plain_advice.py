"""The advice defines its terms, says each thing once, and hides no weakness, in both languages."""

import copy
import re

import pytest

import reportgen
from tests.document.test_decided_advice import ADOPTED, BOTH, OUT_OF_REACH, assessed, words
from tests.support import ADVICE, INDEX, write_small_stock

POINTS = "reference-points"


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return assessed(tmp_path_factory.mktemp("stock"))


@pytest.fixture
def stock(plain):
    """The same stock, with results that a test may alter."""
    return plain[0], copy.deepcopy(plain[1])


@pytest.fixture(scope="module")
def with_regimes(tmp_path_factory, plain):
    years = plain[1].series["sr.parents"].index
    regimes = f"\n[recruitment.regimes]\nchanges = [{years[len(years) // 2]}]\n"
    folder = tmp_path_factory.mktemp("regimes")
    write_small_stock(folder, extra=INDEX + ADVICE + regimes)
    return folder, reportgen.assess(folder, quick=True)


@pytest.mark.parametrize(
    ("best", "difference", "english", "japanese"),
    [
        ("sigma", 0.5, "differ in σ, has an AICc lower by only 0.50, too little", "その差は 0.50 と小さく"),
        ("sigma", 4.07, "differ in σ, has an AICc lower by 4.07, so the data", "それより 4.07 大きく"),
        ("none", 4.07, "the single curve, has an AICc lower by 4.07", "最小となるのはレジームを分けない場合"),
    ],
)
def test_a_better_choice_of_regimes_is_named_with_its_lead(with_regimes, best, difference, english, japanese):
    stock = with_regimes[0], copy.deepcopy(with_regimes[1])
    table = stock[1].tables["sr.regime_candidates"]
    table["delta_aicc"] = difference
    table.loc[best, "delta_aicc"] = 0.0
    assert english in words(stock) and japanese in words(stock, "ja")


def test_no_better_choice_of_regimes_is_named_if_that_in_use_is_best(with_regimes):
    stock = with_regimes[0], copy.deepcopy(with_regimes[1])
    table = stock[1].tables["sr.regime_candidates"]
    table["delta_aicc"] = 3.0
    table.loc["a+b+sigma", "delta_aicc"] = 0.0
    assert "The best candidate" not in words(stock) and "最小となるのは" not in words(stock, "ja")


@pytest.mark.parametrize(("verdict", "is_doubted"), [("pass", False), ("fail", True)])
def test_regimes_that_do_not_beat_a_single_curve_are_said_not_to(with_regimes, verdict, is_doubted):
    stock = with_regimes[0], copy.deepcopy(with_regimes[1])
    stock[1].verdicts["sr.regimes_supported"] = verdict
    assert ("do not support the division" in words(stock)) is is_doubted
    assert ("レジームの区分はデータからは支持されない" in words(stock, "ja")) is is_doubted


def test_an_interval_without_width_is_left_out(stock):
    results = stock[1]
    assert re.search(r"\(90% prediction interval [^)]*\), and this is", words(stock))
    results.bounds["abc"] = (results.values["abc"], results.values["abc"])
    assert re.search(r"\d\s(t|thousand tonnes), and this is", words(stock))
    assert re.search(r"トンであり、これを ABC", words(stock, "ja"))


def test_each_curve_that_failed_is_told_with_its_own_method(stock):
    table = stock[1].tables["sr.candidates"]
    table[:] = 1.0
    failed = [row for row in table.index if row.startswith("beverton_holt") or row == "ricker.least_squares"]
    table.loc[failed] = float("nan")
    english, japanese = words(stock), words(stock, "ja")
    assert "The Beverton-Holt curve could not be estimated by either method." in english
    assert "The Ricker curve could not be estimated by least squares." in english
    assert "ベバートン・ホルト型は、どちらの方法でも" in japanese and "リッカー型は、最小二乗法では" in japanese


@pytest.mark.parametrize("name", BOTH)
@pytest.mark.parametrize(
    ("language", "aicc", "msy"),
    [("en", "Akaike information criterion", "sustainable yield"), ("ja", "赤池情報量規準", "最大持続生産量")],
)
def test_aicc_and_msy_are_defined_where_they_first_appear(plain, name, language, aicc, msy):
    text = words(plain, language, name)
    assert text.index(aicc) < text.index("AICc")
    assert text.index(msy) < text.index("MSY")


def test_the_levels_of_f_per_recruit_are_defined(plain):
    assert "F30%SPR is the fishing pressure at which" in words(plain) and "At F0.1, the slope" in words(plain)
    assert "30%となる漁獲圧" in words(plain, "ja") and "YPR 曲線の傾き" in words(plain, "ja")


@pytest.mark.parametrize("name", BOTH)
def test_a_target_beyond_the_data_of_the_curve_is_called_an_extrapolation_once(stock, name):
    results = stock[1]
    target = results.values["target"]
    results.series["ssb"].iloc[0] = 2 * target
    results.series["sr.parents"][:] = 2 * target
    assert "to which the stock-recruitment curve was fitted" not in words(stock, "en", name)
    results.series["sr.parents"][:] = target / 2
    assert words(stock, "en", name).count("to which the stock-recruitment curve was fitted") == 1
    assert words(stock, "ja", name).count("この水準での加入量は外挿による") == 1


def test_the_proposals_give_each_ratio_once(plain):
    # The appendix that compares the candidate curves gives the ratios under each, which are other numbers.
    before_the_comparison, heading, _ = words(plain, "en", POINTS).partition("The reference points were worked out")
    assert heading and "times SBmsy" not in before_the_comparison
    assert words(plain, "ja", POINTS).count("の漁獲圧は、Fmsy の") == 0


@pytest.mark.parametrize("extra", ["", ADOPTED], ids=["same settings", "own settings"])
def test_the_proposals_tell_of_a_retrospective_bias(tmp_path, extra):
    stock = assessed(tmp_path, extra)
    stock[1].add_value("mohn_rho.ssb", stock[1].units["mohn_rho.ssb"], 1.32)
    stock[1].verdicts["mohn_rho.ssb.acceptable"] = "fail"
    assert "overestimated (Mohn's ρ = 1.32)" in words(stock, "en", POINTS).replace("’", "'")
    assert "ρ = 1.32" in words(stock, "ja", POINTS)


def test_the_proposals_name_the_test_that_the_residuals_fail(stock):
    stock[1].verdicts.update({"sr.normality": "pass", "sr.distribution": "pass", "sr.no_trend": "pass"})
    stock[1].verdicts["sr.independence"] = "fail"
    assert "The tests found autocorrelation in the residuals" in words(stock, "en", POINTS)
    assert "残差には自己相関が検出されており" in words(stock, "ja", POINTS)


def test_a_stock_under_the_ban_level_is_said_to_be_below_it(tmp_path):
    stock = assessed(tmp_path, OUT_OF_REACH)
    assert re.search(r", below the (proposed )?fishing ban level, where", words(stock))
    assert f"{stock[1].years['abc']} 年は禁漁となるため" in words(stock, "ja")
