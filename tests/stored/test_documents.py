"""Every engine's documents, composed from stored results. Nothing is fitted, so these tests are quick."""

import re
from pathlib import Path

import pytest

from reportgen.language.edition import Edition
from tests.stored.test_release import stored
from tests.support import JAPANESE, cells, document, prose

RELEASE = Path(__file__).with_name("d92691a")
KINDS = ("index", "length", "production", "stage", "state_space", "vpa")
TRENDS = {
    "increasing": {"ja": "「増加」", "en": "increased over"},
    "stable": {"ja": "「横ばい」", "en": "stable"},
    "decreasing": {"ja": "「減少」", "en": "decreased over"},
}
each_kind = pytest.mark.parametrize("kind", KINDS)
each_language = pytest.mark.parametrize("language", ["ja", "en"])


@each_kind
@each_language
def test_each_document_reads_cleanly_and_quotes_the_last_catch(kind, language):
    results = stored(RELEASE, kind)
    last_catch = Edition.of(results, language).show("catch")
    for name in results.provenance["documents"]:
        composed = document(RELEASE / kind, language, results, name)
        text = prose(composed, references=False) + cells(composed)
        assert not re.search(r"\b(nan|None|inf)\b|\{\{|\{%|、。|。。", text), name
        assert bool(JAPANESE.search(text)) == (language == "ja"), name
        assert not [warning for warning in composed.warnings if "never refers" in warning.message], name
        if name == "assessment":
            assert last_catch in text


@each_kind
@each_language
@pytest.mark.parametrize("trend", TRENDS)
def test_the_digest_states_the_trend_that_the_results_hold_and_no_other(kind, language, trend):
    results = stored(RELEASE, kind)
    results.provenance["documents"].append("digest")
    results.verdicts["trend"] = trend
    text = prose(document(RELEASE / kind, language, results, "digest"))
    assert [verdict for verdict, words in TRENDS.items() if words[language] in text] == [trend]
