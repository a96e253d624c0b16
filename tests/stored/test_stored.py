"""Results that a release wrote still open. These files are never made again."""

import json
from pathlib import Path

import reportgen


def test_format_1_opens_whole_and_can_be_explained():
    path = Path(__file__).with_name("format-1.json")
    stored, again = json.loads(path.read_bytes()), json.loads(reportgen.read_results(path).to_json())
    assert all(again[part] == stored[part] for part in stored if part != "format")
    assert reportgen.diff(path, "souhachi-index", explain=True).explanation is not None
