"""What the report calls an index or a variant that the settings do not name."""

from pathlib import Path

import pytest

from reportgen.language.edition import Edition
from reportgen.language.naming import unnamed_variant
from tests.stored.test_release import stored

RELEASE = Path(__file__).parents[1] / "stored/d92691a"


def editions(index_ids):
    results = stored(RELEASE, "production")
    data = results.provenance["settings"]["data"]
    data["index"] = [{**data["index"][0], "id": index_id, "name": None} for index_id in index_ids]
    results.provenance["settings"]["model"]["variant"] = [{"id": "model1"}]
    return [Edition.of(results, language) for language in ("ja", "en")]


def test_the_only_index_needs_no_id():
    assert [edition.label("index.cpue") for edition in editions(["cpue"])] == ["資源量指標値", "abundance index"]


def test_several_indices_are_told_apart_by_their_ids():
    labels = [edition.label("index.eggs") for edition in editions(["cpue", "eggs"])]
    assert labels == ["資源量指標値「eggs」", 'abundance index "eggs"']


@pytest.mark.parametrize(
    ("variant_id", "names"), [("model1", ["モデル 1", "Model 1"]), ("wide", ["モデル wide", "Model wide"])]
)
def test_a_variant_is_called_a_model(variant_id, names):
    assert [unnamed_variant(edition, variant_id) for edition in editions(["cpue"])] == names
