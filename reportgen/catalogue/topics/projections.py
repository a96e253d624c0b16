"""The simulated futures and the catch that follows from them."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import (
    CHECKS,
    SERIES,
    SIDES,
    TABLE,
    VALUE,
    VERDICT,
    ComparedWith,
    Family,
    Form,
    Prints,
    Result,
    Topic,
)
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="abc",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("ABC", "ABC"),
        meaning=Words(
            "The catch that the harvest control rule gives for the ABC's year.",
            "漁獲管理規則から算定される ABC 算定年の漁獲量。",
        ),
        page=pages.OWN_MODEL,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="recommended_beta",
        kind=VALUE,
        unit="beta",
        label=Words("recommended β", "推奨する β"),
        meaning=Words(
            "The largest β examined that meets the stock's criteria.", "検討した β のうち、基準を満たす最大の値。"
        ),
        page=pages.OWN_MODEL,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="some_beta_meets_criteria",
        kind=VERDICT,
        values=CHECKS,
        label=Words("a β meets the criteria", "基準を満たす β の有無"),
        meaning=Words("It passes if any β examined meets the stock's criteria.", "基準を満たす β があれば適合とする。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_beta",
        kind=VALUE,
        unit="beta",
        label=Words("β of the ABC", "ABC の β"),
        meaning=Words("The β that applies in the ABC's year.", "ABC 算定年に適用する β。"),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_biomass",
        kind=VALUE,
        unit="t",
        compared_with=ComparedWith.REFERENCE_POINTS,
        label=Words("stock in the ABC's year", "ABC 算定年の資源の量"),
        meaning=Words(
            "The mean spawning biomass that is projected for the ABC's year.", "ABC 算定年の親魚量の予測平均値。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_f_over_current",
        kind=VALUE,
        unit="ratio",
        label=Words("F of the ABC over current F", "ABC の F の現状比"),
        meaning=Words(
            "The F that takes the ABC, divided by current F.", "ABC に対応する F の、現状の漁獲圧に対する比。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_spr_percent",
        kind=VALUE,
        unit="%",
        prints=Prints.TENTHS_OF_PERCENT,
        label=Words("%SPR of the ABC", "ABC の %SPR"),
        meaning=Words("The %SPR of the F that takes the ABC.", "ABC に対応する F での %SPR。"),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_biomass_vs_limit",
        kind=VERDICT,
        values=SIDES,
        label=Words("Projected stock against the limit", "予測される資源の限界管理基準値に対する水準"),
        meaning=Words(
            "Where the stock projected for the ABC's year stands against the limit.",
            "ABC 算定年の予測親魚量と限界管理基準値の比較。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_biomass_vs_ban",
        kind=VERDICT,
        values=SIDES,
        label=Words("stock in the ABC's year against fishing ban level", "ABC 算定年の資源の量と禁漁水準の比較"),
        meaning=Words(
            "Where the stock projected for the ABC's year stands against the fishing ban level.",
            "ABC 算定年の予測親魚量と禁漁水準の比較。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="goal",
        kind=VERDICT,
        values=CHECKS,
        label=Words("Reaching the target by the goal year", "目標年までの目標達成"),
        meaning=Words(
            "It passes if the rule reaches the target in the goal year with the required probability.",
            "目標年に所定の確率で目標管理基準値を上回れば適合とする。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="simulations",
        kind=VALUE,
        unit="count",
        label=Words("simulations", "試行回数"),
        meaning=Words("The number of simulated futures.", "将来予測の試行回数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="future_hatchery_recruitment",
        kind=VALUE,
        unit="thousand",
        label=Words("future hatchery recruits", "将来の人工種苗由来の加入量"),
        meaning=Words(
            "The hatchery recruits that are added in each future year.", "将来の各年に加える人工種苗由来の加入尾数。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="density_weight",
        kind=TABLE,
        unit="parameter",
        label=Words("density-dependent weight", "密度依存の体重"),
        meaning=Words(
            "The regression of log weight on log numbers at each age.",
            "年齢ごとの、対数資源尾数に対する対数体重の回帰。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="projection.weights",
        kind=TABLE,
        unit="kg",
        label=Words("projection, weights at age", "将来予測・年齢別体重"),
        meaning=Words("The weights at age in the projection.", "将来予測での年齢別体重。"),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="projection.given_recruits",
        kind=SERIES,
        unit="thousand",
        label=Words("projection, given recruits", "将来予測・与えた加入量"),
        meaning=Words("The future recruits that the settings give.", "設定で与えた将来の加入尾数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="projection.taken.catch",
        kind=SERIES,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("projection, really taken, catch", "将来予測・実際に得られる量・漁獲量"),
        meaning=Words(
            "The mean catch that is really taken in a year whose fixed catch the stock cannot yield.",
            "固定した漁獲量を獲りきれない年に、実際に得られる平均漁獲量。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="projection.capped_percent",
        kind=VALUE,
        label=Words("projection, catch not attainable as a percentage", "将来予測・漁獲できない割合の比率"),
        meaning=Words(
            "The percentage of simulations with a year whose set catch cannot be taken.",
            "設定した漁獲量を獲りきれない年がある試行の割合。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="scenarios",
        kind=TABLE,
        label=Words("scenarios", "漁獲シナリオの比較"),
        meaning=Words(
            "The catch, the stock and the risks of each scenario, side by side.",
            "漁獲シナリオごとの漁獲量、親魚量、リスクの比較。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.FUTURE,
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="projection.{result}",
                label=Words("projection, {result}", "将来予測・{result}"),
                meaning=Words("It is of the projection that gives the ABC.", "ABC を算定する将来予測の値である。"),
            ),
            Form(
                name="projection_wild.{result}",
                label=Words("projection without releases, {result}", "放流なしの将来予測・{result}"),
                meaning=Words(
                    "It is of that projection without hatchery releases.", "放流を行わない場合の将来予測の値である。"
                ),
            ),
            Form(
                name="projection_msy.{result}",
                label=Words("projection at MSY, {result}", "MSY を目標とする将来予測・{result}"),
                meaning=Words(
                    "It is of the projection at Fmsy, where the target is another.",
                    "目標が MSY 水準でない場合の、Fmsy による将来予測の値である。",
                ),
            ),
            Form(
                name="projection_msy_wild.{result}",
                label=Words(
                    "projection at MSY without releases, {result}", "MSY を目標とする放流なしの将来予測・{result}"
                ),
                meaning=Words(
                    "It is of the projection at Fmsy without hatchery releases.",
                    "Fmsy による、放流を行わない場合の将来予測の値である。",
                ),
            ),
        ),
        results=(
            Result(
                name="beta",
                kind=VALUE,
                unit="beta",
                label=Words("β", "β"),
                meaning=Words(
                    "The β that multiplies the reference F in the rule.", "漁獲管理規則で基準の F に乗じる調整係数 β。"
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="control_rule",
                kind=TABLE,
                label=Words("harvest control rule", "漁獲管理規則"),
                meaning=Words(
                    "The fishing pressure and the catch that the rule gives at each size of the stock.",
                    "資源の量ごとに漁獲管理規則が与える漁獲圧と漁獲量。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="ssb",
                kind=TABLE,
                unit="t",
                label=Words("Spawning biomass", "親魚量"),
                meaning=Words("The mean spawning biomass by β and year.", "β 別・年別の平均親魚量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="ssb.lower",
                kind=TABLE,
                unit="t",
                label=Words("Spawning biomass, lower bound", "親魚量・下限"),
                meaning=Words(
                    "The 5th percentile of the spawning biomass by β and year.",
                    "β 別・年別の親魚量の 5 パーセンタイル。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="ssb.upper",
                kind=TABLE,
                unit="t",
                label=Words("Spawning biomass, upper bound", "親魚量・上限"),
                meaning=Words(
                    "The 95th percentile of the spawning biomass by β and year.",
                    "β 別・年別の親魚量の 95 パーセンタイル。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="biomass",
                kind=TABLE,
                unit="t",
                label=Words("Biomass", "資源量"),
                meaning=Words(
                    "A production model's projected biomass by β and year.",
                    "余剰生産モデルによる β 別・年別の予測資源量。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="biomass.lower",
                kind=TABLE,
                unit="t",
                label=Words("Biomass, lower bound", "資源量・下限"),
                meaning=Words(
                    "The 5th percentile of the biomass by β and year.", "β 別・年別の資源量の 5 パーセンタイル。"
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="biomass.upper",
                kind=TABLE,
                unit="t",
                label=Words("Biomass, upper bound", "資源量・上限"),
                meaning=Words(
                    "The 95th percentile of the biomass by β and year.", "β 別・年別の資源量の 95 パーセンタイル。"
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="catch",
                kind=TABLE,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch", "漁獲量"),
                meaning=Words("The projected catch by β and year.", "β 別・年別の予測漁獲量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="catch.lower",
                kind=TABLE,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch, lower bound", "漁獲量・下限"),
                meaning=Words(
                    "The 5th percentile of the catch by β and year.", "β 別・年別の漁獲量の 5 パーセンタイル。"
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="catch.upper",
                kind=TABLE,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch, upper bound", "漁獲量・上限"),
                meaning=Words(
                    "The 95th percentile of the catch by β and year.", "β 別・年別の漁獲量の 95 パーセンタイル。"
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_target",
                kind=TABLE,
                unit="probability",
                label=Words("chance above the target", "目標管理基準値を上回る確率"),
                meaning=Words(
                    "The chance that the stock is above the target, by β and year.",
                    "β 別・年別の、目標管理基準値を上回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_limit",
                kind=TABLE,
                unit="probability",
                label=Words("chance above the limit", "限界管理基準値を上回る確率"),
                meaning=Words(
                    "The chance that the stock is above the limit, by β and year.",
                    "β 別・年別の、限界管理基準値を上回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_ban",
                kind=TABLE,
                unit="probability",
                label=Words("chance above the ban level", "禁漁水準を上回る確率"),
                meaning=Words(
                    "The chance that the stock is above the fishing ban level, by β and year.",
                    "β 別・年別の、禁漁水準を上回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_msy",
                kind=TABLE,
                unit="probability",
                label=Words("chance above the MSY level", "MSY 水準を上回る確率"),
                meaning=Words(
                    "The chance that the stock is above the level that gives MSY, by β and year.",
                    "β 別・年別の、MSY を実現する水準を上回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_level.{fraction}",
                kind=TABLE,
                unit="probability",
                label=Words("chance above a share of MSY, {fraction}", "MSY の一定割合の水準を上回る確率・{fraction}"),
                meaning=Words(
                    "The chance that the stock is above the level that gives this share of MSY, by β and year.",
                    "β 別・年別の、MSY の一定割合を与える水準を上回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="f_over_current",
                kind=TABLE,
                unit="ratio",
                label=Words("{f} over current F", "現状の漁獲圧に対する{f}の比"),
                meaning=Words(
                    "The F of the ABC's year divided by current F, by β.",
                    "β 別の、ABC 算定年の F の現状の漁獲圧に対する比。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="exploitation_rate",
                kind=TABLE,
                unit="%",
                label=Words("Exploitation rate", "漁獲割合"),
                meaning=Words("The exploitation rate of the ABC's year, by β.", "β 別の ABC 算定年の漁獲割合。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="performance",
                kind=TABLE,
                label=Words("performance", "管理の成績"),
                meaning=Words(
                    "The measures of catch, stock and fishing pressure up to the goal year, by β.",
                    "β 別の、目標年までの漁獲量、資源の量、漁獲圧の評価指標。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="risk",
                kind=TABLE,
                unit="probability",
                label=Words("risk", "リスク"),
                meaning=Words(
                    "The chance of falling under each level at least once up to the goal year, by β.",
                    "β 別の、目標年までに一度でも各水準を下回る確率。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
        ),
    ),
    Family(
        forms=(
            Form(
                name="projection.rule.{result}",
                label=Words("projection, under the rule, {result}", "将来予測・漁獲管理規則の下・{result}"),
                meaning=Words("It is projected under the rule.", "漁獲管理規則の下での予測である。"),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection.current_f.{result}",
                label=Words("projection, current F, {result}", "将来予測・現状の漁獲圧・{result}"),
                meaning=Words("It is projected at current F.", "現状の漁獲圧での予測である。"),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_wild.rule.{result}",
                label=Words(
                    "projection without releases, under the rule, {result}",
                    "放流なしの将来予測・漁獲管理規則の下・{result}",
                ),
                meaning=Words(
                    "It is projected under the rule, without releases.",
                    "放流を行わない場合の、漁獲管理規則の下での予測である。",
                ),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_wild.current_f.{result}",
                label=Words(
                    "projection without releases, current F, {result}", "放流なしの将来予測・現状の漁獲圧・{result}"
                ),
                meaning=Words(
                    "It is projected at current F, without releases.",
                    "放流を行わない場合の、現状の漁獲圧での予測である。",
                ),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_msy.rule.{result}",
                label=Words(
                    "projection at MSY, under the rule, {result}",
                    "MSY を目標とする将来予測・漁獲管理規則の下・{result}",
                ),
                meaning=Words("It is projected under the rule at Fmsy.", "Fmsy による漁獲管理規則の下での予測である。"),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_msy.current_f.{result}",
                label=Words(
                    "projection at MSY, current F, {result}", "MSY を目標とする将来予測・現状の漁獲圧・{result}"
                ),
                meaning=Words(
                    "It is projected at current F, beside the rule at Fmsy.",
                    "Fmsy による規則と比べる、現状の漁獲圧での予測である。",
                ),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_msy_wild.rule.{result}",
                label=Words(
                    "projection at MSY without releases, under the rule, {result}",
                    "MSY を目標とする放流なしの将来予測・漁獲管理規則の下・{result}",
                ),
                meaning=Words(
                    "It is projected under the rule at Fmsy, without releases.",
                    "放流を行わない場合の、Fmsy による漁獲管理規則の下での予測である。",
                ),
                depends_on=depends.FUTURE,
            ),
            Form(
                name="projection_msy_wild.current_f.{result}",
                label=Words(
                    "projection at MSY without releases, current F, {result}",
                    "MSY を目標とする放流なしの将来予測・現状の漁獲圧・{result}",
                ),
                meaning=Words(
                    "It is projected at current F without releases, beside the rule at Fmsy.",
                    "Fmsy による規則と比べる、放流を行わない場合の現状の漁獲圧での予測である。",
                ),
                depends_on=depends.FUTURE,
            ),
        ),
        repeats=("biomass", "ssb", "recruitment", "f", "exploitation_rate", "f_over_fmsy", "f_over_ftarget"),
        results=(
            Result(
                name="catch",
                kind=SERIES,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch", "漁獲量"),
                meaning=Words("The catch in weight of each future year.", "将来の各年の漁獲量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="biomass.samples",
                kind=TABLE,
                unit="t",
                label=Words("Biomass, sample paths", "資源量・試行の例"),
                meaning=Words("The biomass in a few of the simulations.", "いくつかの試行での資源量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="ssb.samples",
                kind=TABLE,
                unit="t",
                label=Words("Spawning biomass, sample paths", "親魚量・試行の例"),
                meaning=Words("The spawning biomass in a few of the simulations.", "いくつかの試行での親魚量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="catch.samples",
                kind=TABLE,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch, sample paths", "漁獲量・試行の例"),
                meaning=Words("The catch in a few of the simulations.", "いくつかの試行での漁獲量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="recruitment.samples",
                kind=TABLE,
                unit="thousand",
                label=Words("Recruitment, sample paths", "加入量・試行の例"),
                meaning=Words("The recruits in a few of the simulations.", "いくつかの試行での加入尾数。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="f.samples",
                kind=TABLE,
                unit="per year",
                label=Words("{f}, sample paths", "{f}・試行の例"),
                meaning=Words("The fishing mortality in a few of the simulations.", "いくつかの試行での漁獲係数。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="exploitation_rate.samples",
                kind=TABLE,
                unit="%",
                label=Words("Exploitation rate, sample paths", "漁獲割合・試行の例"),
                meaning=Words("The exploitation rate in a few of the simulations.", "いくつかの試行での漁獲割合。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="f_over_fmsy.samples",
                kind=TABLE,
                unit="ratio",
                label=Words("F/Fmsy, sample paths", "F/Fmsy・試行の例"),
                meaning=Words("F/Fmsy in a few of the simulations.", "いくつかの試行での F/Fmsy。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="f_over_ftarget.samples",
                kind=TABLE,
                unit="ratio",
                label=Words("{f} over target F, sample paths", "目標の F に対する{f}の比・試行の例"),
                meaning=Words(
                    "F over the target F in a few of the simulations.",
                    "いくつかの試行での、目標の F に対する漁獲圧の比。",
                ),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="at_age.f",
                kind=TABLE,
                unit="per year",
                label=Words("by age, {f}", "年齢別・{f}"),
                meaning=Words("The mean fishing mortality by year and age.", "年別・年齢別の平均漁獲係数。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="at_age.numbers",
                kind=TABLE,
                unit="thousand",
                label=Words("by age, numbers", "年齢別・尾数"),
                meaning=Words("The mean numbers in the stock by year and age.", "年別・年齢別の平均資源尾数。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="at_age.biomass",
                kind=TABLE,
                unit="t",
                label=Words("by age, biomass", "年齢別・資源量"),
                meaning=Words("The mean biomass by year and age.", "年別・年齢別の平均資源量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="at_age.catch",
                kind=TABLE,
                unit="thousand",
                label=Words("by age, catch", "年齢別・漁獲量"),
                meaning=Words("The mean numbers caught by year and age.", "年別・年齢別の平均漁獲尾数。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="at_age.catch_weight",
                kind=TABLE,
                unit="t",
                label=Words("by age, catch in weight", "年齢別・漁獲重量"),
                meaning=Words("The mean weight caught by year and age.", "年別・年齢別の平均漁獲量。"),
                page=pages.OWN_MODEL,
                depends_on=depends.FUTURE,
            ),
        ),
    ),
    Family(
        forms=(
            Form(
                name="scenario.rule.{result}",
                label=Words("scenario, under the rule, {result}", "漁獲シナリオ・漁獲管理規則の下・{result}"),
                meaning=Words("The scenario is the rule itself.", "シナリオは漁獲管理規則そのものである。"),
                page=pages.MANAGEMENT,
            ),
            Form(
                name="scenario.current_f.{result}",
                label=Words("scenario, current F, {result}", "漁獲シナリオ・現状の漁獲圧・{result}"),
                meaning=Words("The scenario is current F.", "シナリオは現状の漁獲圧である。"),
                page=pages.MANAGEMENT,
            ),
            Form(
                name="scenario.{scenario}.{result}",
                label=Words("{the_scenario}, {result}", "{the_scenario}・{result}"),
                meaning=Words("The scenario is one that the settings name.", "シナリオは設定で定めたものである。"),
                page=pages.MANAGEMENT,
            ),
        ),
        results=(
            Result(
                name="ssb",
                kind=SERIES,
                unit="t",
                label=Words("Spawning biomass", "親魚量"),
                meaning=Words(
                    "The mean spawning biomass of each future year under a scenario.",
                    "漁獲シナリオの下での各年の平均親魚量。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="catch",
                kind=SERIES,
                unit="t",
                prints=Prints.AS_YIELD,
                label=Words("Catch", "漁獲量"),
                meaning=Words(
                    "The mean catch of each future year under a scenario.", "漁獲シナリオの下での各年の平均漁獲量。"
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.FUTURE,
            ),
            Result(
                name="above_target",
                kind=SERIES,
                unit="probability",
                label=Words("chance above the target", "目標管理基準値を上回る確率"),
                meaning=Words(
                    "The chance in each future year that the stock is above the target under a scenario.",
                    "漁獲シナリオの下で各年に目標管理基準値を上回る確率。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.FUTURE,
            ),
        ),
    ),
)

TOPIC = Topic(title=Words("Projections and the ABC", "将来予測と ABC"), results=RESULTS, families=FAMILIES)
