"""The speech that `speech` learns from: what was said, what each recogniser wrote, and its names."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from indexer.formats.decoding import read_text
from indexer.text.language import DEFAULT_LANGUAGE, zipf
from indexer.text.passages import Passage
from indexer.text.words import phrase_of, words_of
from namenorm.files.lists import read_queries
from namenorm.training.word_alignment import Stretch, align_words

_PARALLEL = {"sentences": ("common-voice", "fleurs"), "lectures": ("lectures",), "talks": ("bitcoin-talks",)}
_LONGEST_NAME = 3
_SHORTEST_WORD = 3
_COMMONEST_NAME_ZIPF, _RARE_ZIPF = 5.0, 2.0
_UNCOMMON_ZIPF = 3.5
CASELESS = ("ar", "ja", "zh")
_LONGEST_UNSPACED = 6
_SLIP_RATIO = 5
_PUNCTUATION = re.compile(r"(?:[^\w'’]|_)+")
_BETWEEN_PARTS = re.compile(r"[ '’-]")


@dataclass(frozen=True, eq=False)
class Utterance:
    said: Passage
    heard: dict[str, Passage]
    """By recogniser."""
    language: str = DEFAULT_LANGUAGE

    @cached_property
    def alignments(self) -> dict[str, list[Stretch]]:
        """By recogniser."""
        said = self.said.folded
        return {name: list(align_words(said, heard.folded)) for name, heard in self.heard.items()}

    @cached_property
    def uncased(self) -> "Utterance":
        """As if by recognisers that write no capitals and no punctuation."""
        heard = {
            name: replace(one, text=_PUNCTUATION.sub(" ", one.text.lower()))
            for name, one in self.heard.items()
        }
        return replace(self, heard=heard)

    @cached_property
    def entities(self) -> list[range]:
        """Where names stand, as far as the writing shows."""
        return self._rare() if self.language in CASELESS else self._capitalised()

    def _capitalised(self) -> list[range]:
        """The runs of capitalised words, but for one that only opens a sentence."""
        text, (words, starts, stops) = self.said.text, self.said.words
        gaps = [".", *(text[stop:start] for stop, start in zip(stops, starts[1:], strict=False))]
        runs: list[range] = []
        for number, (word, start, gap) in enumerate(zip(words, starts, gaps, strict=False)):
            opens = any(mark in gap for mark in '.?!:"“')
            if (
                text[start].isupper()
                and word != "i"
                and not (opens and zipf(word, self.language) > _UNCOMMON_ZIPF)
            ):
                goes_on = runs and runs[-1].stop == number and _BETWEEN_PARTS.fullmatch(gap)
                runs.append(range(runs.pop().start if goes_on else number, number + 1))
        return runs

    def _rare(self) -> list[range]:
        """Without capitals, uncommon words stand in for names. Where no spaces are written, they are runs."""
        words, runs = self.said.folded, [range(0)]
        for start in range(len(words)):
            for stop in range(min(start + _LONGEST_UNSPACED, len(words)), start, -1):
                if start >= runs[-1].stop and zipf(word := "".join(words[start:stop]), self.language):
                    is_one_word = len(words_of(word)) == stop - start
                    if is_one_word and len(word) > 1:
                        runs.append(range(start, stop))
        return [
            run
            for run in runs[1:]
            if zipf("".join(words[run.start : run.stop]), self.language) < _UNCOMMON_ZIPF
        ]


Corpora = dict[str, list[Utterance]]


def read_corpora(data: Path) -> dict[str, Corpora]:
    """By language. Whatever is in the haystack of a dev task, or is spoken in one, is left out."""
    in_haystacks = {row["text"] for file in data.glob("*/dev/haystack.jsonl") for row in _rows(file)}
    spoken = {phrase_of(row["text"]) for file in data.glob("*/dev/reference.jsonl") for row in _rows(file)}
    english = {
        "earnings": utterances_of("earnings", DEFAULT_LANGUAGE, _earnings(data / "earnings21" / "train"))
    }
    corpora: dict[str, Corpora] = defaultdict(dict, {DEFAULT_LANGUAGE: english})
    for corpus, files in _PARALLEL.items():
        by_language = defaultdict(list)
        for row in (row for file in files for row in _rows(data / "parallel" / f"{file}.jsonl.gz")):
            texts = [row["said"], *row["heard"].values()]
            if in_haystacks.isdisjoint(texts) and phrase_of(row["said"]) not in spoken:
                by_language[row["language"]].append((row["recording"], row["said"], row["heard"]))
        for language, rows in by_language.items():
            corpora[language][corpus] = utterances_of(corpus, language, rows)
    return dict(corpora)


def held_out_names(data: Path) -> set[str]:
    """Every name that a dev task asks for. None may be a training query."""
    lists = [*data.glob("*/dev/queries.tsv"), *data.glob("podcast/names.txt")]
    return {phrase_of(name) for path in lists for _, name in read_queries(path)}


def names_in(utterances: Iterable[Utterance], language: str) -> set[str]:
    """What a user might ask for: short entities, and those of their words that are mostly capitalised."""
    names, everywhere, in_entities = set(), Counter[str](), Counter[str]()
    for utterance in utterances:
        words = utterance.said.folded
        everywhere.update(words)
        for run in utterance.entities:
            in_entities.update(parts := words[run.start : run.stop])
            is_distinctive = len(parts) <= _LONGEST_NAME and min(zipf(one, language) for one in parts) < 4.5
            if len(parts) > 1 and (is_distinctive or language in CASELESS):
                names.add(" ".join(parts))
    jargon = {word for word, count in everywhere.items() if count >= 5 and zipf(word, language) < _RARE_ZIPF}
    names |= {
        word
        for word, count in everywhere.items()
        if (in_entities[word] > count / 2 or word in jargon)
        and len(word) >= _SHORTEST_WORD
        and word.isalpha()
        and zipf(word, language) < _COMMONEST_NAME_ZIPF
    }
    slips = _slips({word for name in names for word in name.split()}, everywhere, language)
    return {name for name in names if slips.isdisjoint(name.split())}


def _slips(words: set[str], counts: Counter[str], language: str) -> set[str]:
    """The transcribers' own misspellings: unknown words that are one edit from a far commoner one."""
    frequent = [word for word, count in counts.items() if count >= _SLIP_RATIO]
    return {
        word
        for word in words
        if len(word) > 4 and zipf(word, language) < _RARE_ZIPF
        for other, _, _ in process.extract(word, frequent, scorer=Levenshtein.distance, score_cutoff=1)
        if counts[other] >= _SLIP_RATIO * counts[word]
    }


def by_recording(utterances: Iterable[Utterance]) -> list[list[Utterance]]:
    recordings = defaultdict(list)
    for utterance in utterances:
        recordings[utterance.said.recording].append(utterance)
    return list(recordings.values())


def _rows(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in read_text(path).split("\n") if line]


def _earnings(folder: Path) -> Iterator[tuple[str, str, dict[str, str]]]:
    files = {path.stem: _rows(path) for path in sorted(folder.glob("*.jsonl")) if path.stem != "haystack"}
    for number, row in enumerate(files.pop("reference")):
        yield row["recording"], row["text"], {name: rows[number]["text"] for name, rows in files.items()}


def utterances_of(
    corpus: str, language: str, rows: Iterable[tuple[str, str, dict[str, str]]]
) -> list[Utterance]:
    def passage(number: int, recording: str, text: str) -> Passage:
        return Passage(f"{corpus}-{number}", corpus, recording, number << 16, " ".join(text.split()))

    return [
        Utterance(
            passage(number, recording, said),
            {name: passage(number, recording, text) for name, text in heard.items()},
            language,
        )
        for number, (recording, said, heard) in enumerate(rows)
    ]
