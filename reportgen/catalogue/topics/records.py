"""What is made from logbooks, hauls, paired nets and temperatures."""

from reportgen.catalogue import pages
from reportgen.catalogue.declaring import SERIES, TABLE, VALUE, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="made.{source}.index",
        kind=SERIES,
        unit="",
        other_unit="thousand",
        label=Words("made from records, {source}, index", "元データからの算出・{source}・指標値"),
        meaning=Words(
            "The index that was made: standardised CPUE, or numbers from the swept area.",
            "元データから算出した指標値（標準化 CPUE または面積密度法による尾数）。",
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.cv",
        kind=SERIES,
        unit="%",
        label=Words("made from records, {source}, coefficient of variation", "元データからの算出・{source}・変動係数"),
        meaning=Words("The coefficient of variation of the swept-area estimate.", "面積密度法による推定値の変動係数。"),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.hauls",
        kind=SERIES,
        unit="count",
        label=Words("made from records, {source}, hauls", "元データからの算出・{source}・曳網数"),
        meaning=Words("The number of survey hauls in each year.", "各年の調査の曳網数。"),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.single_hauls",
        kind=VALUE,
        unit="count",
        label=Words(
            "made from records, {source}, strata with one haul", "元データからの算出・{source}・曳網が 1 回の層"
        ),
        meaning=Words("How many strata, over all years, have only one haul.", "曳網が 1 回だけの層の延べ数。"),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.stations",
        kind=TABLE,
        label=Words("made from records, {source}, density by station", "元データからの算出・{source}・調査点別の密度"),
        meaning=Words(
            "The position and density of each haul in the years that are mapped.",
            "分布図に示す年の各調査点の位置と密度。",
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.table",
        kind=TABLE,
        unit="thousand",
        label=Words("made from records, {source}, numbers by group", "元データからの算出・{source}・区分別の尾数"),
        meaning=Words("The swept-area numbers by year and group.", "面積密度法による年別・区分別の尾数。"),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.table_cv",
        kind=TABLE,
        unit="%",
        label=Words(
            "made from records, {source}, coefficients of variation by group",
            "元データからの算出・{source}・区分別の変動係数",
        ),
        meaning=Words(
            "The coefficients of variation of the numbers by year and group.", "年別・区分別の尾数の変動係数。"
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.mixture",
        kind=TABLE,
        label=Words("made from records, {source}, mixture of instars", "元データからの算出・{source}・齢期の混合分布"),
        meaning=Words(
            "The parameters of the normal mixture that splits widths into instars.",
            "甲幅を齢期に分解する混合正規分布のパラメータ。",
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.composition.{number}",
        kind=TABLE,
        unit="thousand",
        label=Words(
            "made from records, {source}, width composition, {number}",
            "元データからの算出・{source}・甲幅組成・{number}",
        ),
        meaning=Words(
            "The numbers by width and year, for one set of measured animals.",
            "測定個体の区分ごとの甲幅別・年別の尾数。",
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.widths.{number}",
        kind=TABLE,
        unit="count",
        label=Words("made from records, {source}, widths, {number}", "元データからの算出・{source}・甲幅・{number}"),
        meaning=Words(
            "The measured widths beside the instars fitted to them.", "甲幅の測定値の度数と、あてはめた各齢期の度数。"
        ),
        page=pages.INDICES,
        depends_on=("data.index", "data.survey"),
    ),
    Result(
        name="made.{source}.nominal",
        kind=SERIES,
        unit="index",
        label=Words("made from records, {source}, nominal", "元データからの算出・{source}・ノミナル"),
        meaning=Words("The logbook's CPUE before it was standardised.", "操業記録の標準化前の CPUE。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.nominal_relative",
        kind=SERIES,
        label=Words(
            "made from records, {source}, nominal, relative to its mean",
            "元データからの算出・{source}・ノミナルの相対値",
        ),
        meaning=Words("That nominal CPUE divided by its mean.", "平均値で割ったノミナル CPUE。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.records",
        kind=SERIES,
        unit="count",
        label=Words("made from records, {source}, records", "元データからの算出・{source}・レコード数"),
        meaning=Words("The number of logbook rows in each year.", "各年の操業記録のレコード数。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.positive_percent",
        kind=SERIES,
        unit="%",
        label=Words(
            "made from records, {source}, positive catches as a percentage", "元データからの算出・{source}・有漁の比率"
        ),
        meaning=Words("The percentage of each year's rows that have a catch.", "各年のレコードのうち有漁の割合。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.all_records",
        kind=VALUE,
        unit="count",
        label=Words("made from records, {source}, all records", "元データからの算出・{source}・全レコード数"),
        meaning=Words("The number of logbook rows over all years.", "全期間の操業記録のレコード数。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.empty_cells",
        kind=VALUE,
        unit="count",
        label=Words("made from records, {source}, empty cells", "元データからの算出・{source}・データのない組合せ"),
        meaning=Words(
            "How many combinations of interacting factors have no row.",
            "交互作用の組合せのうち、レコードがないものの数。",
        ),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.residuals",
        kind=TABLE,
        label=Words("made from records, {source}, residuals", "元データからの算出・{source}・残差"),
        meaning=Words("A summary of the GLM's residuals by year.", "GLM の残差の年別の要約。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.quantiles",
        kind=TABLE,
        label=Words("made from records, {source}, quantiles", "元データからの算出・{source}・分位点"),
        meaning=Words(
            "The quantiles of the GLM's residuals against the normal ones.", "GLM の残差の分位点と正規分位点。"
        ),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.models.presence",
        kind=TABLE,
        label=Words(
            "made from records, {source}, candidate models, presence",
            "元データからの算出・{source}・候補モデル・有漁確率",
        ),
        meaning=Words(
            "The best models for catching anything, ranked by BIC.", "BIC で順位づけした有漁確率の上位モデル。"
        ),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.models.positive",
        kind=TABLE,
        label=Words(
            "made from records, {source}, candidate models, positive catches",
            "元データからの算出・{source}・候補モデル・有漁",
        ),
        meaning=Words(
            "The best models for the CPUE of rows with a catch, ranked by BIC.",
            "BIC で順位づけした有漁時 CPUE の上位モデル。",
        ),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.candidates",
        kind=VALUE,
        unit="count",
        label=Words("made from records, {source}, candidate curves", "元データからの算出・{source}・候補の比較"),
        meaning=Words("The number of models that were compared.", "比較した候補モデルの数。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.roc",
        kind=TABLE,
        label=Words("made from records, {source}, ROC curve", "元データからの算出・{source}・ROC 曲線"),
        meaning=Words("The ROC curve of the model for catching anything.", "有漁確率モデルの ROC 曲線。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.auc",
        kind=VALUE,
        label=Words("made from records, {source}, AUC", "元データからの算出・{source}・AUC"),
        meaning=Words("The area under that ROC curve.", "ROC 曲線の下の面積。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.profile",
        kind=TABLE,
        label=Words(
            "made from records, {source}, profile likelihood", "元データからの算出・{source}・プロファイル尤度"
        ),
        meaning=Words("The log likelihood of each Tweedie power that was tried.", "Tweedie のべき指数ごとの対数尤度。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.power",
        kind=VALUE,
        unit="beta",
        label=Words("made from records, {source}, Tweedie power", "元データからの算出・{source}・Tweedie のべき指数"),
        meaning=Words("The Tweedie power that was chosen.", "選択した Tweedie のべき指数。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.deviance_explained",
        kind=VALUE,
        unit="%",
        label=Words("made from records, {source}, deviance explained", "元データからの算出・{source}・逸脱度の説明率"),
        meaning=Words("The percentage of the deviance that the GLM explains.", "GLM が説明する逸脱度の割合。"),
        page=pages.INDICES,
        depends_on=("data.index",),
    ),
    Result(
        name="made.{source}.area",
        kind=SERIES,
        unit="count",
        label=Words("made from records, {source}, area", "元データからの算出・{source}・面積"),
        meaning=Words(
            "The area of warm eddies inside the polygon, in the chosen month of each year.",
            "各年の対象月における海域内の暖水渦の面積。",
        ),
        page=pages.INDICES,
        depends_on=("data.environment",),
    ),
    Result(
        name="made.{source}.monthly",
        kind=TABLE,
        unit="count",
        label=Words("made from records, {source}, by month", "元データからの算出・{source}・月別値"),
        meaning=Words("The area of warm eddies month by month, beside its mean.", "暖水渦の面積の月別値とその平均。"),
        page=pages.INDICES,
        depends_on=("data.environment",),
    ),
    Result(
        name="made.{source}.temperature",
        kind=TABLE,
        label=Words("made from records, {source}, temperature", "元データからの算出・{source}・水温"),
        meaning=Words("The latest field of temperatures, by latitude and longitude.", "最新年の緯度・経度別の水温。"),
        page=pages.INDICES,
        depends_on=("data.environment",),
    ),
    Result(
        name="made.{source}.cells",
        kind=TABLE,
        label=Words("made from records, {source}, cells found", "元データからの算出・{source}・検出された格子"),
        meaning=Words(
            "The cells of that field that are warm eddies inside the polygon.", "最新年に海域内で暖水渦と判定した格子。"
        ),
        page=pages.INDICES,
        depends_on=("data.environment",),
    ),
    Result(
        name="made.net_efficiency.curve",
        kind=TABLE,
        label=Words("made from records, net efficiency, curve", "元データからの算出・網の採集効率・曲線"),
        meaning=Words(
            "The fitted efficiency of the new net over the old one by width, with its interval.",
            "旧網に対する新網の採集効率の比の甲幅別の推定値と区間。",
        ),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
    Result(
        name="made.net_efficiency.ratios",
        kind=TABLE,
        label=Words("made from records, net efficiency, ratios", "元データからの算出・網の採集効率・比"),
        meaning=Words(
            "That ratio for each class of widths, and the one that is used.",
            "甲幅の区分ごとの採集効率の比と、計算に用いる値。",
        ),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
    Result(
        name="made.net_efficiency.observed",
        kind=TABLE,
        label=Words("made from records, net efficiency, observed", "元データからの算出・網の採集効率・観測値"),
        meaning=Words(
            "The ratio of the two nets' catches that was observed at each width.",
            "甲幅ごとに観測された両網の採集量の比。",
        ),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
    Result(
        name="made.net_efficiency.cross_check",
        kind=TABLE,
        label=Words(
            "made from records, net efficiency, check from the survey",
            "元データからの算出・網の採集効率・調査結果による値",
        ),
        meaning=Words(
            "The ratio of the nets as the survey's own cohorts imply it.", "調査での年級群の推移から求めた両網の比。"
        ),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
    Result(
        name="made.net_efficiency.hauls",
        kind=VALUE,
        unit="count",
        label=Words("made from records, net efficiency, hauls", "元データからの算出・網の採集効率・曳網数"),
        meaning=Words("The number of pairs of hauls.", "比較曳網の組数。"),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
    Result(
        name="made.net_efficiency.sigma",
        kind=VALUE,
        label=Words("made from records, net efficiency, σ", "元データからの算出・網の採集効率・σ"),
        meaning=Words("The standard deviation in the model of the paired hauls.", "比較曳網のモデルの標準偏差。"),
        page=pages.INDICES,
        depends_on=("data.net_efficiency",),
    ),
)

TOPIC = Topic(title=Words("Indices from raw records", "生データから求めた指標値"), results=RESULTS)
