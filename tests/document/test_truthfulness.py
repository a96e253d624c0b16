"""In every state of a stock, the words agree with the tables as printed, and are no kinder than they are."""

import copy
import re
from itertools import product

import numpy as np
import pytest

import reportgen
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_status
from reportgen.language.edition import Edition
from reportgen.language.headline import overview
from reportgen.runtime.shipped import EXAMPLES
from tests.support import ADVICE, INDEX, append, cells, document, edit, prose, write_small_stock

STAND_IN = ADVICE.replace("[reference_points]", '[reference_points]\ninterim = true\ntarget = "spr"')
JA = {"above": "を上回", "below": "を下回", "increasing": "「増加」", "stable": "「横ばい」", "decreasing": "「減少」"}


@pytest.fixture(scope="module", params=[ADVICE, STAND_IN], ids=["msy", "interim"])
def assessed(request, tmp_path_factory):
    stock = reportgen.load(write_small_stock(tmp_path_factory.mktemp("stock"), extra=INDEX + request.param))
    return stock, reportgen.assess(stock, documents=["assessment", "digest"], quick=True)


def in_state(stock, results, level, pressure, slope):
    """With spawning biomass ending at that share of its target, and F at that multiple of Fmsy."""
    results = copy.deepcopy(results)
    ssb = results.series["ssb"]
    ssb.iloc[-5:] = level * results.values["target"] * np.exp(slope * np.arange(-4, 1))
    for name in [name for name in results.series if name.startswith("biomass_over_")]:
        del results.series[name], results.units[name]
    for name in {"f_over_fmsy", "f_over_ftarget"} & set(results.series):
        results.series[name] = results.series[name] * pressure / results.latest(name)
    record_status(Run(stock, results, (), None), "ssb")
    return results


def section(composed, name):
    start = next(n for n, block in enumerate(composed.blocks) if block.kind == "heading" and block.name == name)
    end = next(n for n, block in enumerate(composed.blocks) if n > start and block.kind == "heading")
    return prose(type("Part", (), {"blocks": composed.blocks[start:end]}))


@pytest.mark.parametrize("state", [*product((0.15, 0.9, 3), (0.5, 1.6), (-0.1, 0, 0.1))], ids=str)
def test_summary_conclusion_and_digest_each_agree_with_the_tables(assessed, state):
    results = in_state(*assessed, *state)
    folder, verdicts, interim = assessed[0].folder, results.verdicts, "f_over_ftarget" in results
    english, japanese = (document(folder, language, results) for language in ("en", "ja"))
    ratios = dict(re.findall(r"(?:[Aa]bove|[Bb]elow) (\S+) \(ratio ([\d.]+)\)", cells(english)))
    side = {symbol: "above" if float(ratio) > 1 else "below" for symbol, ratio in ratios.items()}
    target = side["SBtarget" if interim else "SBmsy"]
    assert side["Fmsy"] == ("above" if state[1] > 1 else "below") and target == ("above" if state[0] > 1 else "below")
    assert verdicts["trend"] == {-1: "decreasing", 0: "stable", 1: "increasing"}[np.sign(state[2])]
    moved = {-1: "decreased over", 0: "was stable over", 1: "increased over"}[np.sign(state[2])]
    for name in ("summary", "conclusion"):
        en, ja = section(english, name), section(japanese, name)
        assert re.search(rf"{target} the proposed (interim )?target", en)
        assert re.search(rf"{side['Fmsy']} (Ftarget and )?Fmsy, at (\S+ and )?{ratios['Fmsy']} times", en)
        assert re.search(f"Fmsy {JA[side['Fmsy']]}る（(それぞれ [^、]+、)?{ratios['Fmsy']} 倍）", ja)
        assert (moved if name == "summary" else f"{verdicts['trend']} trend") in en and JA[verdicts["trend"]] in ja
        assert "indicative" in en and "試算値" in ja and "案案" not in ja
    digest = prose(document(folder, "en", results, "digest"))
    assert moved in digest and "indicative" in digest and ratios["Fmsy"] in digest
    for text in (section(english, "summary"), section(english, "conclusion"), digest) if interim else ():
        (sentence,) = (each for each in text.split(". ") if re.search(r"(above|below)[^.]* interim target", each))
        assert re.findall("above|below", sentence.partition("SBmsy")[0])[-1] == side["SBmsy"]
        assert ratios["SBmsy"] in sentence and "Fmsy" not in sentence
    assert ("interim" in overview(Edition.of(results, "en"))[2]) == interim
    printed = {row[0].text: row[3].text for row in table_rows(english, "estimates")}
    told = re.search(r"\nSpawning biomass (?:was|rose|fell) .*?It made", prose(english))[0]
    for amount, year, record in re.findall(r"([\d,.]+) (?:t|thousand tonnes) in (\d{4})(?: \(the (\w+))?", told):
        assert printed[year] == amount or year == "2024"
        extreme = {"highest": max, "lowest": min}.get(record)
        assert not extreme or extreme(map(as_number, printed.values())) == as_number(printed[year])


def table_rows(composed, name):
    (exhibit,) = (each for each in composed.exhibits if each.kind == "table" and each.name == name)
    return exhibit.parts[name][1].rows


def as_number(text):
    return float(text.replace(",", ""))


def test_a_proposal_is_called_one_until_it_is_adopted(small):
    append(small / "stock.toml", ADVICE)
    assert "限界管理基準値案" in prose(document(small, "ja"))
    edit(small / "stock.toml", "[reference_points]", '[reference_points]\nstatus = "adopted"')
    for language, word in (("ja", "案|試算"), ("en", "[Pp]roposed|[Ii]ndicative")):
        composed = document(small, language)
        assert not re.search(word, prose(composed) + cells(composed))


def test_red_seabreams_two_documents_name_each_other_and_their_weak_points(madai):
    assessment, proposal = (prose(document(EXAMPLES / "madai", "en", madai, n)) for n in madai.provenance["documents"])
    assert "proposes a target of 16.9 thousand tonnes" in assessment and "with a target of 13.1 thousand" in proposal
    assert all("ages 1–6 is flat, within 1.5%" in text and "extrapolation" in text for text in (assessment, proposal))
    assert "the verdict is reversed: spawning biomass is below the recomputed target" in assessment
    assert madai.values["yield_peak.lower"] == pytest.approx(13_400, rel=0.01)


def test_a_record_has_its_period_where_the_report_shows_a_longer_series(small):
    append(small / "data/long.csv", "year,old\n1950,99999\n1951,1\n")
    append(small / "data/catch.csv", "year,catch\n" + "".join(f"{2000 + n},{100 + 5 * n}\n" for n in range(25)))
    edit(small / "stock.toml", "[data]", '[data]\ncatch = "data/catch.csv"')
    assert "過去最高の 220 トン" in prose(document(small, "ja"))
    append(small / "stock.toml", '[data.catch_history]\nfile = "data/long.csv"\nlabels.old = "Old"\n')
    assert "2000 年以降で最高の 220 トン" in prose(document(small, "ja"))


def test_a_fixed_catch_that_cannot_be_caught_is_not_the_abc(small):
    append(small / "stock.toml", ADVICE + "catch_by_year = { 2026 = 900000 }\n")
    results = reportgen.assess(small, quick=True)
    assert results.values["abc"] == results.series["projection.rule.catch"][2026] < 1000
    assert any("fixed for 2026 is 900,000 t" in warning for warning in results.warnings)
    composed = document(small, "en", results)
    assert "cannot yield the 900,000 t fixed for 2026" in prose(composed)
    assert [row[0].text for row in table_rows(composed, "next_catch")] == ["Any β", "F2022-2024"]


def test_the_reason_for_a_lower_beta_and_an_index_unit_are_printed(small):
    append(small / "stock.toml", INDEX + 'unit = "kg/haul"' + ADVICE + 'beta = 0.1\nbeta_reason = "To be safe."\n')
    composed = document(small, "en")
    assert "but the assessment uses β = 0.1. To be safe." in prose(composed) and "(kg/haul)" in cells(composed)
    assert "M = 0.4" in cells(composed)
    (*ages, total) = (cell.value for cell in table_rows(composed, "catch_at_age")[0][1:])
    assert total == pytest.approx(sum(ages))
