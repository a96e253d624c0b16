"""The names in an entry of a reference list, and the short label that a text cites them by."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

JAPANESE = "\u3005\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u9fff\uf900-\ufaff\U00020000-\U0002ffff"
_INSTITUTION = re.compile(
    r"(?:センター|機構|研究所|試験場|研究室|事務所|[学協議員部合究]会|会議|組合|[庁省課局県]|(?:研究|情報|統計|水産|資源)部|大学|"
    r"集団|本部|水試|水研|グループ|チーム|会社|北海道|東京都|京都府|大阪府)$"
)
_AND_OTHERS = re.compile(r",?\s*(?:et\.? al\.?|ほか|他)\s*(?:\d+名)?$")
_EDITORS = re.compile(r"\s*(?:\((?:eds?\.?|編著?|監修)\)|編著?|監修)$", re.IGNORECASE)
_INITIALS = re.compile(r"(?<![^\s.-])-?[A-ZÀ-Þ](?:\.|(?=-[A-Z]\b))|\bJr\b\.?|(?<!\S)[A-Z]{1,3}(?!\S)")
# Most surnames have two characters. These are the commonest of those that have not.
_OTHER_SURNAME = re.compile(
    r".々.|長谷[川部]|[市宇小長][野田谷]川|[大小]久保|久保田|五十嵐|小笠原|宇都宮|佐久間|小野寺|大和田|波多野|宇佐美|阿久津|[林堀辻](?=..$)"
)


@dataclass(frozen=True)
class Authors:
    """`names` has a surname for each author in Latin letters, and the whole name for each one in Japanese."""

    names: tuple[str, ...]
    has_others: bool = False  # the entry itself ends in "et al."

    @property
    def count(self) -> int:
        """One, two, or three for any more, which is all that a label shows."""
        return 3 if self.has_others else min(len(self.names), 3)

    @property
    def in_label(self) -> tuple[str, ...]:
        """The names that the label shows."""
        return self.names if self.count == 2 else self.names[:1]

    def label(self, cited_as: Mapping[str, str]) -> str:
        """Return 堀田・真子, 依田ほか, "Wada and Jacobson" or "Sassa et al.". See `surname` for `cited_as`."""
        surnames = [surname(name, cited_as) for name in self.in_label]
        if is_japanese(surnames[0]):
            return surnames[0] + "ほか" if self.count == 3 else "・".join(surnames)
        return surnames[0] + " et al." if self.count == 3 else " and ".join(surnames)

    def is_guessed(self, cited_as: Mapping[str, str]) -> bool:
        """Say whether nothing in the report shows where a surname of the label ends."""
        return any(_known_surname(name, cited_as) is None for name in self.in_label)


def is_japanese(words: str) -> bool:
    return bool(re.search(f"[{JAPANESE}]", words))


def read_authors(typed: str) -> Authors:
    """Return the authors that the words before an entry's year name."""
    words = _EDITORS.sub("", unicodedata.normalize("NFKC", typed).strip())
    words, others = _AND_OTHERS.subn("", words)
    names = _japanese_names(words) if is_japanese(words) else _latin_surnames(words)
    return Authors(tuple(names), has_others=bool(others))


def surname(name: str, cited_as: Mapping[str, str]) -> str:
    """Return a name's surname. `cited_as` has what the text calls each name that it cites, by the unspaced name."""
    known = _known_surname(name, cited_as)
    if known:
        return known
    unusual = _OTHER_SURNAME.match(name)
    if unusual:
        return unusual[0]
    return name[:1] if len(name) == 2 else name[:2]


def _known_surname(name: str, cited_as: Mapping[str, str]) -> str | None:
    if not is_japanese(name):
        return name
    unspaced = name.replace(" ", "")
    if unspaced in cited_as:
        return cited_as[unspaced]
    is_too_long_for_a_person = len(unspaced) > 7
    if _INSTITUTION.search(name) or is_too_long_for_a_person or re.fullmatch("[ァ-ー]+", name):
        return name
    if " " in name:
        return name.split()[0]
    return None


def _japanese_names(words: str) -> list[str]:
    # The dot in 水産研究・教育機構 or 漁業・養殖業 is part of one name.
    parts = re.split(r"(?<!研究)(?<!漁業)(?<!資源)・|[,、]", words)
    return [" ".join(part.split()).rstrip(".") for part in parts if part.strip(" .")]


def _latin_surnames(words: str) -> list[str]:
    has_initials = re.search(r"\b[A-Z]\.|[a-z],? [A-Z]{1,3}(?:,|$)", words)
    if not has_initials:  # an institution, such as the Food and Agriculture Organization
        return [words.rstrip(" .,")]
    parts = re.split(r"[,;&]|\band\b", words)
    surnames = [" ".join(_INITIALS.sub(" ", part.strip()).split()).strip(" .-") for part in parts]
    surnames = [re.sub(r" [A-Z]{1,3}$", "", name) for name in surnames]
    return [name for name in surnames if name]
