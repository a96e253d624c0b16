"""Random sections of an author's, with loops, conditions, placeholders, emphasis and repeated paragraphs.

Each noun is a made-up word that is used once, so that a test can follow it wherever an edit takes it.
"""

import re

SYLLABLES = {
    "en": ["ba", "do", "fu", "gi", "ko", "lu", "mo", "nu", "pi", "ru", "vo", "zu"],
    "ja": list("カキクケサシセソタチナニ"),
}
MADE_UP = re.compile("|".join(f"(?:{'|'.join(syllables)}){{4}}" for syllables in SYLLABLES.values()))
SENTENCES = {
    "en": ["The {} feeds near the {}.", "Some {} were seen with {}.", "Boats take {} off the {} bank."],
    "ja": ["{}は{}の近くで餌をとる。", "{}と{}がともに見られた。", "漁船は{}を{}の沖でとる。"],
}
WITH_NUMBERS = {
    "en": "In {year} the {noun} fleet landed {catch} there.",
    "ja": "{year}に{noun}では{catch}を水揚げした。",
}
WITH_VERDICT = {"en": "Near {noun} the trend is {verdict} too.", "ja": "{noun}でも動向は{verdict}である。"}
GAP = {"en": " ", "ja": ""}
IF_RISING = '{% if verdicts.trend == "increasing" %}'


class RandomText:
    """Writes the sections, and remembers which words stand under a condition."""

    def __init__(self, rng, language):
        self.rng, self.language = rng, language
        self.used = set()
        self.only_rising = set()  # words that a falling stock must not print
        self.word_pairs = {}  # within a sentence: the word for a rising stock, and that for any other
        self.other_sentences = {}  # a word of a sentence for a rising stock, and the whole sentence for any other

    def word(self):
        while True:
            word = "".join(self.rng.choices(SYLLABLES[self.language], k=4))
            if word not in self.used:
                self.used.add(word)
                return word

    def sentence(self, first=None):
        return self.rng.choice(SENTENCES[self.language]).format(first or self.word(), self.word())

    def section(self, length):
        """Give the Markdown of a section that has each special kind of paragraph, among `length` others."""
        repeated = self._plain()
        paragraphs = [self._loop(), self._conditional_paragraph(), repeated, repeated]
        paragraphs += [self._plain() for _ in range(length // 2)]
        paragraphs += [self._mixed() for _ in range(length - length // 2)]
        self.rng.shuffle(paragraphs)
        return "\n\n".join(paragraphs) + "\n"

    def _joined(self, sentences):
        return self.rng.choice([GAP[self.language], "\n"]).join(sentences)

    def _plain(self):
        return self._joined([self.sentence() for _ in range(self.rng.randint(1, 3))])

    def _mixed(self):
        kinds = [self._emphasis, self._numbers, self._verdict, self._conditional_word, self._conditional_sentence]
        sentences = [self.sentence(), *(kind() for kind in self.rng.sample(kinds, 2))]
        self.rng.shuffle(sentences)
        return GAP[self.language].join(sentences)

    def _emphasis(self):
        stars = self.rng.choice(["*", "**"])
        return self.sentence(stars + self.word() + stars)

    def _numbers(self, year="when.last", catch='value("catch")'):
        placeholders = {"year": "{{ year(" + year + ") }}", "catch": "{{ " + catch + " }}"}
        return WITH_NUMBERS[self.language].format(noun=self.word(), **placeholders)

    def _verdict(self):
        return WITH_VERDICT[self.language].format(noun=self.word(), verdict='{{ verdict("trend") }}')

    def _conditional_word(self):
        rising, other = self.word(), self.word()
        self.only_rising.add(rising)
        self.word_pairs[rising] = other
        return self.sentence(IF_RISING + rising + "{% else %}" + other + "{% endif %}")

    def _branches(self):
        rising, other = self.sentence(), self.sentence()
        for word in MADE_UP.findall(rising):
            self.only_rising.add(word)
            self.other_sentences[word] = other
        return rising, other

    def _conditional_sentence(self):
        rising, other = self._branches()
        return IF_RISING + rising + "{% else %}" + other + "{% endif %}"

    def _conditional_paragraph(self):
        if self.rng.random() < 0.5:
            return self._conditional_sentence()
        rising, other = self._branches()
        return "\n".join([IF_RISING, rising, "{% else %}", other, "{% endif %}"])

    def _loop(self):
        body = self._numbers("y", 'value("catch", y)')
        end = self.rng.choice(["\n\n", GAP[self.language]])  # a paragraph for each year, or one for all
        return "{% for y in [2021, 2022, 2023] %}\n" + body + end + "{% endfor %}"
