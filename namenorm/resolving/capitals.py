"""What capitals show: the runs of capitalised words in some text, which may be names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache

import regex

from indexer.lexicon import Lexicon
from indexer.text.language import zipf
from indexer.text.passages import Passage
from indexer.text.words import phrase_of, words_of
from namenorm.forms.rules import rules_of, with_english

LONGEST_NAME = 4
"""In words."""
_FUNCTION_WORD_ZIPF = 6.3
_MOSTLY_A_WORD_ZIPF, _SELDOM_A_NAME_ZIPF = 3.5, 5.2
_LONGEST_ABBREVIATION = 4
_WORD = r"{upper}\w*+(?:['’]{upper}\w++)?"
_JOINT = r" (?:(?:{particle})[ '’-])?|[-&]|\.(?:(?<=\b{upper}\.)(?={upper}\b)|(?:{abbreviation}) )"
_RUN = rf"({{upper}}(?<=(...).)\w*+(?:['’]{{upper}}\w++)?(?:(?:{_JOINT}){_WORD})*+)(['’]t\b)?"
"""A run, the three characters before it, and the end of a word such as "Don't"."""
_FRAGMENT = re.compile(r"(?<=\w['’])\w{3,}")
_PREFIX = re.compile(r"(?:^.|\W)(\w\w?|[ae]l-)$|^([ae]l-)$")
"""As in iPhone and al-Sadr."""

Runs = Counter[tuple[str, bool]]
"""The runs of capitalised words, each with whether it follows a word and a space."""


class Capitals:
    """A capital proves nothing where a sentence may start, and recognisers often leave out the full stop."""

    def __init__(self, runs: Runs, lexicon: Lexicon, language: str) -> None:
        self._lexicon = lexicon
        self._language, rules = language, list(map(rules_of, with_english(language)))
        self._titles = {title for own in rules for title in own.titles}
        self.not_names = {phrase for own in rules for phrase in own.not_names}
        self.fragments: Counter[str] = Counter()
        """How often each word is only the end of one, as in O'Brien."""
        self.inside: Counter[str] = Counter()
        """By phrase, the runs that follow a title, or a word with no punctuation between."""
        self.anywhere: Counter[str] = Counter()
        """Those, and the other runs less any word that only opens the sentence."""
        self._written: dict[str, Counter[str]] = defaultdict(Counter)
        self._is_trimmed = cache(self._is_an_outlier)
        for (text, follows_a_word), count in sorted(
            runs.items(), key=lambda item: (not item[0][1], item[0][0])
        ):
            words, opening = self._trimmed(text.split(" ")), text.partition(" ")[0]
            is_whole = words[:1] == [opening]
            if is_whole and not follows_a_word and len(words) > 1 and self._only_opens(words):
                words, follows_a_word = self._trimmed(words[1:]), True
            self.fragments.update(dict.fromkeys(map(phrase_of, _FRAGMENT.findall(text)), count))
            if (phrase := phrase_of(" ".join(words))) and phrase.count(" ") < LONGEST_NAME:
                self.anywhere[phrase] += count
                self.inside[phrase] += count * (
                    follows_a_word if is_whole else phrase_of(opening) in self._titles
                )
                self._written[phrase][" ".join(words)] += count

    def written(self, phrase: str) -> str | None:
        """Its commonest spelling as a run."""
        return self._written[phrase].most_common(1)[0][0] if phrase in self._written else None

    def _only_opens(self, words: list[str]) -> bool:
        """As Thanks does in "Thanks Jeff", and Nelson does not in "Nelson Mandela"."""
        first = phrase_of(words[0])
        level, number = zipf(first, self._language), self._lexicon.number(first)
        is_also_lower = number is not None and self._lexicon.case_counts[number, 0] > self.inside[first]
        is_a_word = (
            first in self.not_names
            or level >= _SELDOM_A_NAME_ZIPF
            or (level >= _MOSTLY_A_WORD_ZIPF and is_also_lower)
        )
        return bool(is_a_word and not self.inside[phrase_of(" ".join(words))])

    def _trimmed(self, words: list[str]) -> list[str]:
        """Without a title or a word such as "I" at either end."""
        for end in (0, -1):
            while words and self._is_trimmed(words[end]):
                del words[end]
        return words

    def _is_an_outlier(self, written: str) -> bool:
        word, *others = words_of(written) or [""]
        is_everywhere = is_a_function_word(word, self._language)
        return not others and (written.islower() or word in self._titles or is_everywhere)


def is_a_function_word(word: str, language: str) -> bool:
    return zipf(word, language) > _FUNCTION_WORD_ZIPF


def runs_in(passages: Iterable[Passage], language: str) -> Runs:
    rules = list(map(rules_of, with_english(language)))
    titles = {title.title() for own in rules for title in own.titles if len(title) <= _LONGEST_ABBREVIATION}
    abbreviations = (" [A-HJ-Z]", r"\bSt", *(rf"\b{one}" for one in sorted(titles)))
    parts = {
        "particle": "|".join(particle for own in rules for particle in own.name_particles),
        "abbreviation": "|".join(rf"(?<={one}\.)" for one in abbreviations),
    }
    in_ascii = re.compile(_RUN.format(upper="[A-Z]", **parts), re.DOTALL)
    in_any = cache(lambda: regex.compile(_RUN.format(upper=r"\p{Lu}", **parts), regex.DOTALL))
    found: Counter[tuple[str, str, str]] = Counter()
    for text in (_by_cue(passage) for passage in passages if passage.is_cased):
        found.update((in_ascii if text.isascii() else in_any()).findall(text))
    runs = Runs()
    for (text, before, negation), count in found.items():
        if negation:
            text = text.rpartition(" ")[0]
        if prefix := _PREFIX.search(before):
            runs[prefix[prefix.lastindex or 0] + text, True] += count
        elif text and not before[-1].isalnum():
            runs[text, before[-1] == " " and before[-2].isalpha()] += count
    return runs


def _by_cue(passage: Passage) -> str:
    """With a full stop before each cue, unless each word is one. Recognisers start a cue with a capital."""
    text, cuts = passage.text, [offset for offset, _, _ in passage.marks if offset]
    if len(cuts) > text.count(" ") / 2:
        return f" . {text}"
    return "".join([f" . {text[start:stop]}" for start, stop in zip([0, *cuts], [*cuts, None], strict=True)])
