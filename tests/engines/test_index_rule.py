import math
from statistics import NormalDist, mean, stdev

import pytest

import reportgen
from tests.support import SMALL, append, document, prose


def assess(folder, last, settings=""):
    index = [10, 14, 8, 12, 16, 9, last]
    rows = "".join(f"{2018 + n},{100 + 10 * n},{value}\n" for n, value in enumerate(index))
    append(folder / "series.csv", "year,catch,cpue\n" + rows)
    data = (
        '[data]\ncatch = { file = "series.csv", column = "catch" }\n[[data.index]]\nid = "cpue"\nfile = "series.csv"\n'
    )
    append(
        folder / "stock.toml",
        SMALL.partition("[data]")[0] + data + 'column = "cpue"\n[model]\nkind = "index"\n' + settings,
    )
    aav = mean(2 * abs(b - a) / (a + b) for a, b in zip(index, index[1:], strict=False))  # noqa: RUF007
    return reportgen.assess(folder), NormalDist(mean(index), stdev(index)).cdf(last), aav


@pytest.mark.parametrize(("last", "verdict"), [(20, "above"), (13, "below")])
def test_at_or_above_the_limit(tmp_path, last, verdict):
    results, level, _ = assess(tmp_path, last)
    assert level > 0.56 and results.verdicts["biomass_vs_target"] == verdict and results.years["abc"] == 2026
    assert results.values["abc"] == pytest.approx(140 * math.exp(0.5 * (level - 0.8)))


def test_between_the_ban_and_the_limit(tmp_path):
    results, level, aav = assess(tmp_path, 8, "beta = 0.9\nban_share = 0.1\n")
    k = 0.5 + 0.4 * math.exp(0.4 * math.log(aav**2 + 1)) * (0.56 - level) / (level - 0.08)
    assert results.values["abc"] == pytest.approx(0.9 * 140 * math.exp(k * (level - 0.8)))
    assert "is above the fishing ban level but below the target level and" in prose(document(tmp_path, "en", results))


def test_below_the_ban_level_even_with_a_cap(tmp_path):
    results, level, _ = assess(tmp_path, 0, "ban_share = 0.2\ncap_percent = 20\n")
    assert level < 0.16 and results.values["abc"] == 0 and "ABC は 0 トン" in prose(document(tmp_path, "ja", results))


def test_the_cap_holds_the_change_from_the_last_catch(tmp_path):
    results, _, _ = assess(tmp_path, 8, "cap_percent = 20\n")
    assert results.values["abc"] == pytest.approx(0.8 * 160) and "capped at 20%" in prose(
        document(tmp_path, "en", results)
    )
