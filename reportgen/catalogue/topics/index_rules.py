"""What only the `index` engine gives."""

from reportgen.catalogue import pages
from reportgen.catalogue.declaring import SERIES, SIDES, TABLE, VALUE, VERDICT, ComparedWith, Prints, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="index_level",
        kind=SERIES,
        unit="level",
        label=Words("Stock level", "資源量水準"),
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

TOPIC = Topic(title="Rules without a model", results=RESULTS)
