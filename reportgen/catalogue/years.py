"""The years that matter to an assessment. `Results.years` holds them, and a template knows them as `when.last`."""

from reportgen.catalogue.words import Words

YEARS = {
    "first": Words("The first year of the model.", "解析の初年。"),
    "last": Words("The last year of the model.", "解析の最終年。"),
    "provisional": Words("The first year whose catch is provisional.", "漁獲量が暫定値である最初の年。"),
    "last_fished": Words("The last year with fishing, where a closure follows it.", "休漁に入る前の最後の漁獲年。"),
    "after": Words("The year after the last catch, where the model reaches it.", "解析に含めた漁獲最終年の翌年。"),
    "trend": Words("The first of the years that give the trend.", "動向の判断に用いる期間の初年。"),
    "current_f": Words("The first of the years that give current F.", "現状の漁獲圧を求める期間の初年。"),
    "window_first": Words("The first year whose F sets that of the last year.", "最終年の F を決める期間の初年。"),
    "window_last": Words("The last year whose F sets that of the last year.", "最終年の F を決める期間の最終年。"),
    "sr_first": Words("The first year of the stock-recruitment fit.", "再生産関係の推定に用いた初年。"),
    "sr_last": Words("The last year of the stock-recruitment fit.", "再生産関係の推定に用いた最終年。"),
    "last_recruits": Words("The last year whose recruits the model estimates.", "モデルで加入量を推定した最終年。"),
    "hatchery": Words(
        "The first year that sets future hatchery recruits.", "将来の放流由来の加入量を決める期間の初年。"
    ),
    "next": Words("The year after the last, in which the projection starts.", "将来予測を始める最終年の翌年。"),
    "abc": Words("The year that the ABC is for.", "ABC の算定年。"),
    "midway": Words("The year between the ABC's and the goal at which β is judged.", "管理の成績を評価する中間の年。"),
    "goal": Words("The year by which the target is to be reached.", "目標管理基準値の達成を判断する目標年。"),
    "horizon": Words("The last year of the projection.", "将来予測の最終年。"),
    "previous": Words("The year of the previous assessment.", "前回の評価の年度。"),
    "previous_abc": Words("The year that the previous assessment's ABC was for.", "前回の評価の ABC の算定年。"),
    "recent_catch": Words("The first of the years that give the recent catch.", "近年の平均漁獲量を求める期間の初年。"),
    "highest_catch": Words("The year of the highest catch.", "漁獲量が過去最高であった年。"),
    "reference_first": Words("The first year that sets the scale of levels.", "資源水準の基準とする期間の初年。"),
    "reference_last": Words("The last year that sets the scale of levels.", "資源水準の基準とする期間の最終年。"),
    "past_first": Words("The first year of the type 2 rule's past course.", "2 系の規則を過去に当てはめた期間の初年。"),
    "first_fitted": Words(
        "The first year of the model that gives the index.", "資源量指標値を与えるモデルの解析期間の初年。"
    ),
}
