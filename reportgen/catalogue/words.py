"""Text in both languages, and the capital letter that a label gains or loses with its place in a sentence."""

from dataclasses import dataclass

KEEP_THEIR_CAPITAL = ("Beverton", "Ricker", "Fmsy", "Fmax", "Bmsy", "Mohn", "Kolmogorov", "Tweedie")


@dataclass(frozen=True)
class Words:
    """The same thing said in English and in Japanese. `words["ja"]` gives the Japanese."""

    en: str
    ja: str

    def __getitem__(self, language: str) -> str:
        return self.ja if language == "ja" else self.en


def capitalised(text: str) -> str:
    """Return the text as it starts a sentence. A Greek letter stays as it is."""
    if not text[:1].isascii():
        return text
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    """Return the text as it stands in the middle of a sentence. Abbreviations and names keep their capitals."""
    is_ordinary_word = text[1:2].islower() and not text.startswith(KEEP_THEIR_CAPITAL)
    if not is_ordinary_word:
        return text
    return text[0].lower() + text[1:]
