"""The numbers that put the status and the ABC in proportion."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import SIDES, VALUE, VERDICT, ComparedWith, Prints, Result, Topic
from reportgen.catalogue.words import Words

ADJUSTED_STATUS = (*depends.POINTS, "status.mohn_rho_within")

RESULTS = (
    Result(
        name="percent_of_peak",
        kind=VALUE,
        unit="%",
        label=Words("stock as a share of its peak", "最大値に対する資源の量の割合"),
        meaning=Words(
            "The stock of the last year as a share of the highest estimate.",
            "推定された最大値に対する最新年の資源の量の割合。",
        ),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="rho_adjusted_stock",
        kind=VALUE,
        unit="t",
        compared_with=ComparedWith.REFERENCE_POINTS,
        label=Words("stock adjusted for Mohn's ρ", "Mohn の ρ で補正した資源の量"),
        meaning=Words(
            "The stock of the last year divided by 1 + ρ, where Mohn's ρ is outside the guideline.",
            "Mohn の ρ が目安の範囲外のとき、最新年の資源の量を 1 + ρ で割った値。",
        ),
        page=pages.OWN_MODEL,
        depends_on=(*depends.FIT, "status.mohn_rho_within"),
    ),
    Result(
        name="rho_adjusted_over_target",
        kind=VALUE,
        unit="ratio",
        label=Words("adjusted stock over the target", "目標管理基準値に対する補正後の資源の量の比"),
        meaning=Words(
            "The last year's stock, adjusted for Mohn's ρ, divided by the target.",
            "目標管理基準値に対する、Mohn の ρ で補正した最新年の資源の量の比。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="rho_adjusted_vs_target",
        kind=VERDICT,
        values=SIDES,
        label=Words("adjusted stock against the target", "目標管理基準値と補正後の資源の量の比較"),
        meaning=Words(
            "Where the last year's stock, adjusted for Mohn's ρ, stands against the target.",
            "目標管理基準値と、Mohn の ρ で補正した最新年の資源の量の比較。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="rho_adjusted_over_limit",
        kind=VALUE,
        unit="ratio",
        label=Words("adjusted stock over the limit", "限界管理基準値に対する補正後の資源の量の比"),
        meaning=Words(
            "The last year's stock, adjusted for Mohn's ρ, divided by the limit.",
            "限界管理基準値に対する、Mohn の ρ で補正した最新年の資源の量の比。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="rho_adjusted_vs_limit",
        kind=VERDICT,
        values=SIDES,
        label=Words("adjusted stock against the limit", "限界管理基準値と補正後の資源の量の比較"),
        meaning=Words(
            "Where the last year's stock, adjusted for Mohn's ρ, stands against the limit.",
            "限界管理基準値と、Mohn の ρ で補正した最新年の資源の量の比較。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="rho_adjusted_over_fmsy",
        kind=VALUE,
        unit="ratio",
        label=Words("adjusted fishing pressure over Fmsy", "Fmsy に対する補正後の漁獲圧の比"),
        meaning=Words(
            "The last year's fishing pressure, adjusted for Mohn's ρ, divided by Fmsy.",
            "Fmsy に対する、Mohn の ρ で補正した最新年の漁獲圧の比。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="rho_adjusted_vs_fmsy",
        kind=VERDICT,
        values=SIDES,
        label=Words("adjusted fishing pressure against Fmsy", "Fmsy と補正後の漁獲圧の比較"),
        meaning=Words(
            "Where the last year's fishing pressure, adjusted for Mohn's ρ, stands against Fmsy.",
            "Fmsy と、Mohn の ρ で補正した最新年の漁獲圧の比較。",
        ),
        page=pages.OWN_MODEL,
        depends_on=ADJUSTED_STATUS,
    ),
    Result(
        name="abc_over_catch",
        kind=VALUE,
        unit="ratio",
        prints=Prints.THREE_FIGURES,
        label=Words("ABC over the last catch", "最新年の漁獲量に対する ABC の比"),
        meaning=Words("The ABC divided by the catch of the last year.", "ABC を最新年の漁獲量で割った値。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_over_msy",
        kind=VALUE,
        unit="ratio",
        prints=Prints.THREE_FIGURES,
        label=Words("ABC over MSY", "MSY に対する ABC の比"),
        meaning=Words("The ABC divided by MSY.", "ABC を MSY で割った値。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FUTURE,
    ),
)

TOPIC = Topic(title=Words("The status and the ABC in proportion", "資源状態と ABC の比率"), results=RESULTS)
