"""What a table is about, by its words, and what follows from that for a new stock."""

import re
from dataclasses import dataclass
from enum import IntEnum

from reportgen.runtime.messages import Message
from reportgen.tasks.importing.draft import Draft


class Weight(IntEnum):
    """How much a table asks of the user, the most first."""

    MATTERS = 0
    CANNOT_TELL = 1
    AUTHORS_OWN = 2
    DOES_NOT_MATTER = 3
    READ = 4


@dataclass(frozen=True)
class Bearing:
    """Whether something that was not read matters, and a sentence that says why and what to do."""

    weight: Weight
    advice: str


FORECAST = Bearing(
    Weight.DOES_NOT_MATTER,
    Message("It is the source's forecast, advice or trial run, which each assessment works out anew."),
)
AUTHORS_OWN = Bearing(
    Weight.AUTHORS_OWN,
    Message("No calculation needs it. To print it, save it as a CSV file in tables/ and call add_table in your text."),
)
PARAMETERS = Bearing(
    Weight.DOES_NOT_MATTER,
    Message("These are the parameters of the source's fit. A model that is fitted here has its own."),
)
NAMES_PARAMETERS = re.compile("推定.*パラメータ|パラメータ.*推定")
# The words of an input, its place in stock.toml, and a name for its file. The first that matches decides.
_INPUTS = (
    ("漁獲尾数|catchatage|解析(?:結果)?の詳細", "data.catch_at_age", "catch_at_age"),
    ("成熟|maturity", "data.maturity_at_age", "maturity_at_age"),
    ("体重|weightatage", "data.weight_at_age", "weight_at_age"),
    ("自然死亡|naturalmortality", "data.natural_mortality", "natural_mortality"),
    ("放流尾?数", "data.releases", "releases"),
    ("混入率", "data.hatchery_share", "hatchery_share"),
    ("(?<![a-z])tac", "data.tac", "tac"),
    ("指標値|指数|cpue|現存量|産卵量|卵密度|index", "data.index", "indices"),
    ("努力量|網数|隻数|effort", "data.effort", "effort"),
)
# The words of a result, and the name of our table that has it.
_RESULTS = (
    (r"選択率|fcurrent|^f\d{4}", "biology"),
    ("^平均$", "estimates"),  # of F over the ages
    ("残差", "index_residuals"),
    ("レトロ", "retrospective"),
    ("年齢別.*(?:資源量|親魚量)", "biomass_at_age"),
    ("資源量|親魚量|加入量|加入尾数|漁獲割合|漁獲圧|漁獲係数|再生産成功率|spr|f/f|f値|biomass", "estimates"),
)
_OF_THE_RULE = (
    ("管理基準値|目標水準", "rule_levels"),
    ("算定漁獲量|abc", "rule_catch"),
    ("要約表|現状の値", "index_status"),
)
_PAST_ADVICE = re.compile("再評価|評価対象年|評価年度|昨年度評価")
_FORECAST = re.compile("将来|予測|シナリオ|確率|算定漁獲量|abc|感度|年以降の資源|projection|forecast|scenario")


def bearing_of(words: str, draft: Draft) -> Bearing | None:
    """Return what follows from a table's normalised `words`, or None if they name nothing that is known."""
    for judge in (_of_the_rule, _as_setting, _as_outdated, _as_input, _as_result, _as_description):
        if bearing := judge(words, draft):
            return bearing
    return None


def bearing_of_forecast(words: str, draft: Draft) -> Bearing:
    """Judge a table that was left out for a word such as 予測 in its title. It may hold the forecast's settings."""
    return _of_the_rule(words, draft) or _as_setting(words, draft) or _as_outdated(words, draft) or FORECAST


def computed(table: str) -> Bearing:
    return Bearing(Weight.DOES_NOT_MATTER, Message('It is computed here, as the table "{table}".', table=table))


def _has(draft: Draft, key: str) -> bool:
    section, _, name = key.rpartition(".")
    return bool(draft.within(key) or draft.get(section, name))


def _of_the_rule(words: str, draft: Draft) -> Bearing | None:
    """The tables in which a type 2 report applies its rule."""
    if draft.get("model", "target") is None:
        return None
    if re.search("管理基準値|目標水準", words) and {"model.target", "model.limit_share"} & {*draft.unconfirmed}:
        return _setting("model.target, model.limit_share")
    for pattern, table in _OF_THE_RULE:
        if re.search(pattern, words):
            return computed(table)
    return None


def _setting(key: str) -> Bearing:
    return Bearing(Weight.MATTERS, Message("It holds settings. Enter them in stock.toml, at {key}.", key=key))


def _as_setting(words: str, draft: Draft) -> Bearing | None:
    if "事前分布" in words:
        if draft.get("model", "kind") != "index":
            return _setting("model.variant.priors")
        advice = Message(
            "The rule takes the printed index, and fits no model. To fit it here, enter these at model.variant.priors."
        )
        return Bearing(Weight.DOES_NOT_MATTER, advice)
    if re.search("将来予測.{0,8}(?:パラメータ|設定)", words):
        return Bearing(Weight.MATTERS, Message("It holds the forecast's settings. Compare them with [projection]."))
    if re.search("再生産関係.*パラメータ", words):
        return computed("stock_recruit") if _has(draft, "recruitment.adopted") else _setting("[recruitment.adopted]")
    if re.search("管理基準値|b(?:limit|ban|target)", words) and not _FORECAST.search(words):
        if _has(draft, "reference_points.adopted"):
            return computed("reference_points")
        is_production = draft.get("model", "kind") == "production"
        return _setting("[reference_points]" if is_production else "[reference_points.adopted]")
    return None


def _as_outdated(words: str, draft: Draft) -> Bearing | None:
    if _PAST_ADVICE.search(words):
        advice = Message('It compares past assessments. The table "history_advice" does that from history/.')
        return Bearing(Weight.DOES_NOT_MATTER, advice)
    return FORECAST if _FORECAST.search(words) else None


def _as_input(words: str, draft: Draft) -> Bearing | None:
    for pattern, key, file in _INPUTS:
        if re.search(pattern, words):
            return _input(draft, key, file)
    if re.search("漁獲量|水揚|landings|catch", words) and not re.search("資源量|親魚量|漁獲割合|biomass", words):
        if not _has(draft, "data.catch") and not _has(draft, "data.catch_at_age"):
            return _input(draft, "data.catch", "catch")
        advice = Message(
            "It holds catches. Years that the stock lacks go in data/catch.csv, and a breakdown in a CSV file "
            "that stock.toml names at data.catch_by_fishery."
        )
        return Bearing(Weight.MATTERS, advice)
    return None


def _input(draft: Draft, key: str, file_name: str) -> Bearing:
    file = f"data/{file_name}.csv"
    if file in draft.files:
        advice = Message("It is an input. Add what {file} lacks of it; stock.toml has it at {key}.", file=file, key=key)
    else:
        advice = Message("It is an input. Save it as {file}, and name that in stock.toml at {key}.", file=file, key=key)
    return Bearing(Weight.MATTERS, advice)


def _as_result(words: str, draft: Draft) -> Bearing | None:
    if NAMES_PARAMETERS.search(words):
        return PARAMETERS
    if draft.get("model", "kind") == "index":  # which estimates nothing
        return None
    for pattern, table in (("資源尾数", "numbers_at_age"), ("年齢別(?:漁獲係数|f)", "f_at_age")):
        if re.search(pattern, words):
            return computed(table) if _has(draft, "model.given") else _input(draft, f"model.given.{table}", table)
    for pattern, table in _RESULTS:
        if re.search(pattern, words):
            return computed(table)
    return None


def _as_description(words: str, draft: Draft) -> Bearing | None:
    if re.search("体長|尾叉長|全長", words) and not re.search("組成|規制", words):
        advice = Message("No calculation needs it. To draw growth, enter it in stock.toml at [[report.biology]].")
        return Bearing(Weight.AUTHORS_OWN, advice)
    return AUTHORS_OWN if re.search("規制|経緯|課題", words) else None
