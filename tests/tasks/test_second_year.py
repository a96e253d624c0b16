"""What an imported stock must say, and must not say, when it is taken on to another year."""

from types import SimpleNamespace

import numpy as np
import pytest

from reportgen.errors import Problem, UserError
from reportgen.language.facts.landings import Landings
from reportgen.results import Results
from reportgen.tasks.importing import trial
from reportgen.tasks.importing.text.mentions import Targets
from reportgen.tasks.next_year import _to_review
from tests.document.test_dated_words import warnings_of


def test_the_oldest_age_of_the_last_catch_is_a_plus_group():
    results = Results("made-up", 2025, years={"last": 2024})
    results.add_table("catch_composition", "%", ["3", "4", "5+"], ["numbers"], np.array([[80], [20], [0]]))
    results.add_series("plus_group_age", "age", [2023, 2024], [5, 4])
    settings = SimpleNamespace(model=SimpleNamespace(plus_group=True))
    landings = Landings(SimpleNamespace(results=results, settings=settings))
    assert landings.ages_of_last_catch == {"3": "3", "4": "4+", "5+": "5+"}


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("最近年である2015年の値を用いた。", 1),
        ("直近年（2021年）の値を用いた。", 1),
        ('F{{ "0,2023" | sub }}とする。', 1),
        ("$F_{0,2023}$ とする。", 1),
        (r"$$ \sum_{y=2004}^{2023} a_y + \sum_{y=2004}^{2023} b_y $$", 1),
        (r"$$ \sum_{y=2004}^{2023} a_y $$ <!-- checked 2025 -->", 0),
        (r'$$ \sum_{y=2004}^{ {{ "2023" }} } 0.2023 a_y $$', 0),
        ("<!-- $F_{2023}$ -->", 0),
    ],
)
def test_a_year_that_stands_for_the_latest_is_listed(tmp_path, text, count):
    assert len(warnings_of(tmp_path, text)) == count


def test_the_faults_of_one_data_file_take_one_line(monkeypatch):
    def refuse(draft):
        raise UserError(*[Problem("A value is missing.", "", "data/catch.csv", f"cell B{row}") for row in range(2, 9)])

    monkeypatch.setattr(trial, "run_draft", refuse)
    draft = SimpleNamespace(failed=[])
    trial.trial_results(draft)
    (line,) = draft.failed
    assert "data/catch.csv, cell B2" in line
    assert "(6)" in line


def test_only_a_copied_figure_keeps_its_panels():
    targets = Targets(2016)
    targets.add("図1", "figure", "catch")
    targets.add("図2", "figure", "own", is_copied=True)
    text, _ = targets.linked("増えた（図1右）。減った（図2左）。図1上の点。")
    assert text == '増えた（{{ figure("catch") }}）。減った（{{ figure("own") }}左）。{{ figure("catch") }}上の点。'


@pytest.mark.parametrize(("kind", "indices", "is_told"), [("index", ["cpue"], True), ("index", [], False)])
def test_a_stock_judged_by_an_index_is_reminded_of_its_whole_column(tmp_path, kind, indices, is_told):
    definition = SimpleNamespace(model=SimpleNamespace(kind=kind), data=SimpleNamespace(index=indices))
    stock = SimpleNamespace(definition=definition, inputs={}, folder=tmp_path, allow_outside=False)
    assert any("whole column" in line for line in _to_review(stock, {})) == is_told
