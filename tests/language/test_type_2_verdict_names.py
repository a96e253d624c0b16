"""A type 2 report has levels and no reference points, and names its verdicts so when they change."""

import reportgen
from reportgen.language.edition import Edition
from tests.engines.test_second_rule import BOTH_RULES, write_stock


def test_the_verdicts_are_named_after_the_levels(tmp_path):
    edition = Edition.of(reportgen.assess(write_stock(tmp_path, BOTH_RULES)), "ja")
    assert edition.label("biomass_vs_target") == "目標水準との比較"
    assert edition.label("biomass_vs_limit") == "限界水準との比較"
