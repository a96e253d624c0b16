"""A stock with an author's text in one language, for the tests of the merge."""

import pytest

from tests.tasks.merge_desk import Desk

ECOLOGY = {
    "ja": """\
# 分布

本種は*砂底*に生息する。産卵期は春である。

餌は多毛類である。

親魚は{% if verdicts.trend == "increasing" %}回復してい{% else %}低迷してい{% endif %}る。産卵場は湾内にある。

体重は $W = 0.015 L^{3}$ に従う。

成長は速い。

寿命は長い。
""",
    "en": """\
# Range

The fish lives on *sandy* ground. It spawns in spring.

It eats worms.

Adults are {% if verdicts.trend == "increasing" %}recover{% else %}dwindl{% endif %}ing. They gather in the bay.

Weight follows $W = 0.015 L^{3}$ closely.

Growth is fast.

Life is long.
""",
}
FISHERY = {
    "ja": """\
主な漁法は刺網である。

{{ year(when.last) }}の水揚げは{{ value("catch") }}であった。盛漁期は秋である。

{% if verdicts.trend == "increasing" %}
浜には活気が戻った。
{% else %}
廃業が相次いでいる。
{% endif %}

網目は 60 mm である。

{% for y in [2021, 2022, 2023] %}
{{ year(y) }}には{{ value("catch", y) }}を出荷した。

{% endfor %}

沖合でも動向は{{ verdict("trend") }}である。

遊漁もある。
""",
    "en": """\
The main gear is the gillnet.

Landings in {{ year(when.last) }} came to {{ value("catch") }}. The season peaks in autumn.

{% if verdicts.trend == "increasing" %}
The ports are busy again.
{% else %}
Many boats have left.
{% endif %}

The mesh is 60 mm wide.

{% for y in [2021, 2022, 2023] %}
In {{ year(y) }} the market sold {{ value("catch", y) }}.

{% endfor %}

Offshore the trend is {{ verdict("trend") }} too.

Anglers take some.
""",
}


@pytest.fixture(params=["ja", "en"])
def desk(request, tmp_path):
    language = request.param
    return Desk(tmp_path, language).start(ecology=ECOLOGY[language], fishery=FISHERY[language])


@pytest.fixture
def either(desk):
    """Choose between the Japanese and the English, by the language of the desk."""
    return lambda japanese, english: japanese if desk.language == "ja" else english
