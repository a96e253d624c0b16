"""Series whose turns alone would mislead or read badly, and the sentences that they get."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from reportgen.language.narration.digits import Digits
from reportgen.language.narration.telling import Narrator
from reportgen.language.narrative import course, tell
from tests.language import test_narration
from tests.language.facts.advice_editions import edition
from tests.language.test_narration import LAST, by_year, simulated, stock

say = test_narration.say
BRIEFLY = 'narrate_briefly("ssb")'
LEVEL = [500, 520, 490, 510, 495, 525, 485, 515, 505, 480, 520, 500]


def test_a_long_level_period_after_a_fall_is_told(say):
    made = stock([1500, 1100, 800, *LEVEL, 470])
    assert say(made, "en", BRIEFLY) == (
        "Spawning biomass fell from 1,500 t in 2008 to 500 t in 2011, stayed between 480 t and 525 t until 2021 "
        "and then fell to 470 t in 2023 (the lowest on record)."
    )
    assert "2012～2021 年には480～525 トンで推移" in say(made, "ja")


def test_a_long_level_period_before_a_fall_is_told(say):
    made = stock([*LEVEL, 300, 200, 100])
    assert "ranged from 480 t to 525 t over 2009–2019, and fell to 100 t in 2023" in say(made, "en")
    assert say(made, "ja", BRIEFLY).startswith("親魚量は2019 年まで480～525 トンで推移し、その後は減少して")


def test_a_summary_starts_from_a_level_and_calls_only_the_highest_value_a_peak(say):
    made = stock([500, 700, 400, 650, 900, 600, 100, 300])
    assert say(made, "ja", BRIEFLY).startswith("親魚量は2020 年の900 トンをピークに2022 年には100 トンまで減少し")
    assert "fell from a peak of 900 t in 2020 to 100 t in 2022" in say(made, "en", BRIEFLY)
    assert "peak" not in say(stock([900, 600, 100, 300]), "en", BRIEFLY)


def test_an_uneven_recovery_that_has_just_fallen_does_not_end_in_a_rise(say):
    made = stock([60, 150, 300, 490, 400, 300, 220, 276, 254])
    assert say(made, "en", BRIEFLY).endswith("fluctuated before reaching 254 t in 2023, down on the year before.")
    assert say(made, "ja").endswith("2023 年は前年より減少して254 トンとなった。")


def test_a_small_change_by_way_of_a_large_one_is_no_rise(say):
    text = say(stock([2500, 1500, 800, 54, 100, 200, 59]), "en", BRIEFLY)
    assert text.endswith("rose to 200 t in 2022 and then fell to 59 t in 2023.")
    text = say(stock([50, 1000, 2500, 1000, 54, 100, 200, 59]), "en", BRIEFLY)
    assert text.endswith("and then fluctuated before reaching 59 t in 2023, down on the year before.")


def test_a_run_that_stays_inside_a_range_does_not_seem_to_leave_it(say):
    text = say(stock([*LEVEL, 485, 490, 495]), "en")
    assert text.endswith("over 2009–2021, and was 495 t in 2023, having risen since 2021.")


def test_huge_year_classes_do_not_turn_a_collapse_into_scatter(say):
    good, poor = [900, 1200, 800, 1100, 1000, 1300], [40, 20, 30, 25, 45, 35, 50, 28]
    text = say(stock([*good, *poor, 700, 60, 80, 4000, 300, 400, 4200, 500, 600]), "en")
    assert "to 20 t in 2008 (the lowest on record)" in text


def test_a_recent_shift_is_not_lost_in_scatter(say):
    earlier = [500, 1000, 600, 1100, 550, 900] * 6
    assert "fluctuated over" in say(stock([*earlier, 600, 1000]), "en")
    assert "fluctuated over" not in say(stock([*earlier, 1970, 1260, 1910, 1560, 1960]), "en")


def test_a_value_has_the_unit_that_it_has_elsewhere(say):
    text = say(stock([430_000, 2_916_000, 25_000, 400_000]), "en")
    assert "25 thousand tonnes in 2022" in text
    assert text.endswith("400 thousand tonnes in 2023.")


def test_a_provisional_record_has_one_bracket(say):
    made = edition(series={"catch": by_year([500, 400, 300, 200, 100])}, years={"provisional": LAST})
    assert "100 t in 2023 (provisional; the lowest on record)" in say(made, "en", 'narrate("catch")')


@pytest.mark.parametrize("seed", range(2))
def test_clauses_follow_one_another_in_time_and_a_summary_is_short(seed):
    rng = np.random.default_rng(seed)
    digits = Digits(stock([100, 900]).mass)
    for _ in range(60):
        narrator = Narrator(pd.Series(by_year(simulated(rng))), digits)
        for clauses in (narrator.in_full(), narrator.in_brief()):
            assert clauses[-1].last == LAST
            assert all(earlier.last <= later.first for earlier, later in pairwise(clauses))
        brief = narrator.in_brief()
        # The highest and the lowest value, a range and the latest year may take one clause more than three.
        assert len(brief) <= 3 or (len(brief) == 4 and any(clause.kind == "range" for clause in brief))
        assert brief[0].start or brief[0].kind == "constant"


def test_the_story_and_the_course_of_released_templates_are_true():
    rng = np.random.default_rng(0)
    for _ in range(60):
        series = pd.Series(by_year(simulated(rng))).dropna()
        story = tell(series)
        steps = course(series)
        told = [(point.year, point.move) for point in (story.start, *story.turns)]
        for moves in (told, [(step.last, step.move) for step in steps]):
            for (before, _), (year, move) in pairwise(moves):
                assert before < year
                assert move == ("rose" if series[year] > series[before] else "fell")
        changes = series.diff().loc[story.run_since :]
        assert len(changes) == story.run
        assert ((changes > 0) == (story.latest.move == "rose")).all()
