"""What only the type 2 and type 3 rules give."""

from reportgen.catalogue import pages
from reportgen.catalogue.declaring import (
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
        name="index_level",
        kind=SERIES,
        unit="level",
        label=Words("Stock level", "資源水準"),
        meaning=Words(
            "The stock level D, which places each year's index within its own past.",
            "各年の指標値を過去の値の中に位置づけた資源水準 D。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="averaged_index",
        kind=SERIES,
        unit="index",
        label=Words("averaged index", "指標値の移動平均"),
        meaning=Words(
            "The moving average of the index that the level is judged by.", "資源水準の判断に用いる指標値の移動平均。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="aav",
        kind=VALUE,
        unit="parameter",
        label=Words("yearly variation of the index", "指標値の年変動（AAV）"),
        meaning=Words(
            "The mean relative change of the index from one year to the next.",
            "指標値の年ごとの相対変化の平均（AAV）。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="index_rule",
        kind=TABLE,
        label=Words("harvest control rule", "漁獲管理規則"),
        meaning=Words(
            "The type 2 rule's multiplier at each stock level.", "2 系の漁獲管理規則での資源水準ごとの係数。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="recent.catch",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("recent mean, catch", "近年の平均・漁獲量"),
        meaning=Words(
            "The mean catch of the recent years, which the rule multiplies.", "係数を乗じる近年の平均漁獲量。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="multiplier",
        kind=VALUE,
        unit="parameter",
        prints=Prints.THREE_DECIMALS,
        label=Words("multiplier on the catch", "漁獲量に乗じる係数"),
        meaning=Words("The factor that the rule puts on the recent catch.", "漁獲管理規則が近年の漁獲量に乗じる係数。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="steepness",
        kind=VALUE,
        unit="parameter",
        label=Words("steepness", "スティープネス"),
        meaning=Words(
            "The rule's k, which sets how fast the catch changes with the level.",
            "水準に応じた漁獲量の増減の強さを決める係数 k。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="uncapped.catch",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("before the limit on change, catch", "変動幅の制限前・漁獲量"),
        meaning=Words("The catch that the rule gives before the limit on change.", "変動幅を制限する前の算定漁獲量。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="target.multiplier",
        kind=VALUE,
        unit="parameter",
        prints=Prints.THREE_DECIMALS,
        label=Words("multiplier at the target level", "目標水準での係数"),
        meaning=Words("The rule's multiplier at the target level.", "目標水準で漁獲量に乗じる係数。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="limit.multiplier",
        kind=VALUE,
        unit="parameter",
        prints=Prints.THREE_DECIMALS,
        label=Words("multiplier at the limit level", "限界水準での係数"),
        meaning=Words("The rule's multiplier at the limit level.", "限界水準で漁獲量に乗じる係数。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="level_marks",
        kind=TABLE,
        label=Words("index at each stock level", "資源水準ごとの資源量指標値"),
        meaning=Words(
            "The values of the index that have the levels from 5% to 95%.",
            "5〜95% の各資源水準に相当する資源量指標値。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="second_rule.lowest.catch",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("second rule, lowest catch allowed", "第 2 の規則・漁獲量の下限"),
        meaning=Words(
            "The lowest catch that the second rule's limit on change allows.",
            "第 2 の規則の変動幅の制限が許す漁獲量の下限。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="second_rule.highest.catch",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("second rule, highest catch allowed", "第 2 の規則・漁獲量の上限"),
        meaning=Words(
            "The highest catch that the second rule's limit on change allows.",
            "第 2 の規則の変動幅の制限が許す漁獲量の上限。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.index_level",
        kind=SERIES,
        unit="level",
        label=Words("stock level by the data of each year", "各年までのデータによる資源水準"),
        meaning=Words(
            "The level of each year's index among the values up to that year.",
            "各年の指標値を、その年までの値の中に位置づけた資源水準。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.multiplier",
        kind=SERIES,
        unit="parameter",
        prints=Prints.THREE_DECIMALS,
        label=Words("multiplier by the data of each year", "各年までのデータによる係数"),
        meaning=Words(
            "The multiplier that the data up to each year would have given.",
            "各年までのデータから求まる、漁獲量に乗じる係数。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.abc",
        kind=SERIES,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words("catch by the data of each year", "各年までのデータによる算定漁獲量"),
        meaning=Words(
            "The catch for two years later that the data up to each year would have given.",
            "各年までのデータから求まる 2 年後の算定漁獲量。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.uncapped.catch",
        kind=SERIES,
        unit="t",
        prints=Prints.AS_YIELD,
        label=Words(
            "catch by the data of each year, before the limit on change",
            "各年までのデータによる算定漁獲量・変動幅の制限前",
        ),
        meaning=Words(
            "That catch before the limit on change.", "変動幅を制限する前の、各年までのデータによる算定漁獲量。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.years",
        kind=VALUE,
        unit="count",
        label=Words("past years compared", "比較した過去の年数"),
        meaning=Words("The number of years in the rule's past course.", "過去にさかのぼって規則を当てはめた年数。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.lowered_years",
        kind=VALUE,
        unit="count",
        label=Words("years held down by the limit on change", "変動幅の上限で置き換えた年数"),
        meaning=Words(
            "The number of past years in which the limit on change lowered the catch.",
            "変動幅の制限により算定漁獲量が引き下げられた過去の年数。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="past.raised_years",
        kind=VALUE,
        unit="count",
        label=Words("years held up by the limit on change", "変動幅の下限で置き換えた年数"),
        meaning=Words(
            "The number of past years in which the limit on change raised the catch.",
            "変動幅の制限により算定漁獲量が引き上げられた過去の年数。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="second_rule.past.higher_years",
        kind=VALUE,
        unit="count",
        label=Words("second rule, years with the higher multiplier", "第 2 の規則・係数が上回った年数"),
        meaning=Words(
            "The number of past years in which the second rule's multiplier is above the first's.",
            "第 2 の規則の係数が第 1 の規則の係数を上回った過去の年数。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "data.index", "model"),
    ),
    Result(
        name="catch_level",
        kind=SERIES,
        unit="level",
        compared_with=ComparedWith.CATCH_RULE_LEVELS,
        label=Words("Catch level", "漁獲量水準"),
        meaning=Words(
            "The mean of the recent catches as a percentage of the highest catch.",
            "過去最高の漁獲量に対する近年の平均漁獲量の割合。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="highest.catch",
        kind=VALUE,
        unit="t",
        prints=Prints.AS_RECORDED_CATCH,
        label=Words("highest on record, catch", "過去最高・漁獲量"),
        meaning=Words("The highest catch on record.", "過去最高の漁獲量。"),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="neutral_level",
        kind=VALUE,
        unit="level",
        label=Words("neutral level", "漁獲量を維持する水準"),
        meaning=Words(
            "The catch level at which the type 3 rule keeps the catch as it is.",
            "3 系の漁獲管理規則で漁獲量を維持する水準。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="steeper_level",
        kind=VALUE,
        unit="level",
        label=Words("steeper level", "削減を強める水準"),
        meaning=Words(
            "The catch level above which the type 3 rule cuts more steeply.", "3 系の漁獲管理規則で削減を強める水準。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="catch_level_vs_neutral",
        kind=VERDICT,
        values=SIDES,
        label=Words("Catch level against neutral level", "漁獲量水準と漁獲量を維持する水準の比較"),
        meaning=Words(
            "Where the last catch level stands against the neutral level.",
            "最新年の漁獲量の水準と、漁獲量を維持する水準の比較。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="catch_level_vs_steeper",
        kind=VERDICT,
        values=SIDES,
        label=Words("Catch level against steeper level", "漁獲量水準と削減を強める水準の比較"),
        meaning=Words(
            "Where the last catch level stands against the steeper level.",
            "最新年の漁獲量の水準と、削減を強める水準の比較。",
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
    Result(
        name="catch_rule",
        kind=TABLE,
        label=Words("catch-based rule", "3 系の漁獲管理規則"),
        meaning=Words(
            "The type 3 rule's multiplier at each catch level.", "3 系の漁獲管理規則での漁獲量の水準ごとの係数。"
        ),
        page=pages.INDEX_RULE,
        depends_on=("data.catch", "model"),
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="second_rule.{result}",
                label=Words("second rule, {result}", "第 2 の規則・{result}"),
                meaning=Words(
                    "It is of the second rule, which is shown beside the first.", "併記する第 2 の規則の値である。"
                ),
                page=pages.INDEX_RULE,
            ),
        ),
        repeats=(
            "abc",
            "multiplier",
            "steepness",
            "uncapped.catch",
            "index_rule",
            "target.multiplier",
            "limit.multiplier",
            "past.multiplier",
            "past.abc",
            "past.uncapped.catch",
            "past.lowered_years",
            "past.raised_years",
        ),
    ),
)

TOPIC = Topic(title=Words("Rules without a model", "モデルを用いない規則"), results=RESULTS, families=FAMILIES)
