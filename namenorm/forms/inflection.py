"""A name with a case ending, a particle or a prefix. The name itself is taken to have none."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache

from indexer.lexicon import Lexicon
from indexer.text.language import zipf
from namenorm.forms.form import Form, Way, forms_in
from namenorm.forms.kinship import differ_in_sex
from namenorm.forms.rules import languages_with_rules, rules_of

_ENDING, _PARTICLE, _PREFIX = (
    "the name with a case ending",
    "the name with a particle",
    "the name with a prefix",
)
_SHORTEST_INFLECTED = 3
_KNOWN_ZIPF = 2.0
_DROPPED = "aeiouy"
"""What a name may lose before such an ending. Harman is not derived from Harmon."""
_SHORTEST_STEM, _MOST_DROPPED = 4, 2


def inflected_in(words: Sequence[str], lexicon: Lexicon) -> Iterator[Form]:
    """By the rules of every language, the forms that a lexicon has.

    A form in Latin letters is bound to its language, or Dan would be found in Dana, as if in Polish.
    """
    for language in languages_with_rules():
        for form in [*_with_endings(words, language, lexicon), *_with_clitics(words, language)]:
            if form.words != tuple(words) and lexicon.count(form.words):
                is_latin = "".join(form.words).isascii()
                yield form._replace(
                    language=language if is_latin else None, is_inflected=not any(form.clitics)
                )


def forms_of(word: str, language: str) -> list[str]:
    """A word with each ending, plural, particle and prefix that it may take."""
    with_clitics = [form.words[0] for form in _with_clitics([word], language)]
    return [*_inflections(word, language), *plurals_of(word, language), *with_clitics]


def plurals_of(word: str, language: str) -> list[str]:
    rules = rules_of(language)
    special = (endings for last, endings in rules.plurals_after.items() if word.endswith(last))
    return [word + ending for ending in next(special, rules.plurals)]


def are_kin(written: str, word: str, language: str) -> bool:
    """One is derived from the other, as Libyan or Danielle is. An unknown word must hold all of the name."""
    rules, is_known = rules_of(language), zipf(written, language) >= _KNOWN_ZIPF
    endings = [ending + plural for ending in rules.derivations for plural in ("", *rules.plurals)]

    def is_derived(longer: str, base: str, most_dropped: int) -> bool:
        shortest = max(len(base) - most_dropped, len(base.rstrip(_DROPPED)), _SHORTEST_STEM)
        stems = (base[:length] for length in range(shortest, len(base) + 1))
        return any(stem + ending == longer for stem in stems for ending in endings)

    return written != word and (
        is_derived(written, word, _MOST_DROPPED * is_known)
        or (is_known and (is_derived(word, written, _MOST_DROPPED) or differ_in_sex(written, word)))
    )


def without_clitics(word: str) -> list[str]:
    """What may be left of a word when a particle or a prefix is taken off."""
    particles, prefixes = _clitics()
    cuts = range(1, len(word)) if word.endswith(particles) or word.startswith(prefixes) else ()
    stems = [word[:cut] for cut in cuts if word[cut:] in particles]
    stems += [word[cut:] for cut in cuts if word[:cut] in prefixes]
    return [stem for stem in stems if len(stem) > 1]


@cache
def _clitics() -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The particles and the prefixes of all languages."""
    every = list(map(rules_of, languages_with_rules()))
    particles = tuple(particle for rules in every for particle in rules.particles)
    return particles, tuple(prefix for rules in every for prefix in rules.prefixes.get("", ()))


@lru_cache(maxsize=1024)
def paradigm_of(word: str, language: str) -> frozenset[str]:
    """The word, and all forms of whatever it may be a form of."""
    endings = rules_of(language).endings
    bases = {
        word.removesuffix(other) + base
        for base, others in endings.items()
        for other in others
        if word.endswith(other)
    }
    paradigms = ([base, *_inflections(base, language)] for base in {word, *bases})
    return frozenset(form for forms in paradigms if word in forms for form in forms)


def _inflections(word: str, language: str) -> list[str]:
    """By the rule for the longest ending that the word has."""
    endings = rules_of(language).endings
    base = next((word[cut:] for cut in range(1, len(word) + 1) if word[cut:] in endings), None)
    if base is None or len(word) < _SHORTEST_INFLECTED:
        return []
    return [word.removesuffix(base) + other for other in endings[base]]


def _with_endings(words: Sequence[str], language: str, lexicon: Lexicon) -> Iterable[Form]:
    lattice = [
        [Way(f"{word} "), *(Way(f"{other} ", (_ENDING,)) for other in _inflections(word, language))]
        for word in words
    ]
    return forms_in(lattice, lexicon) if max(map(len, lattice)) > 1 else ()


def _with_clitics(words: Sequence[str], language: str) -> Iterator[Form]:
    rules, first = rules_of(language), words[0]
    for particle in rules.particles:
        yield Form((*words[:-1], words[-1] + particle), (_PARTICLE,), clitics=(0, len(particle)))
    for base, openings in rules.prefixes.items():
        if first.startswith(base) and len(first) >= _SHORTEST_INFLECTED:
            for word in (opening + first.removeprefix(base) for opening in openings):
                added = len(word) - len(first) if word.endswith(first) else 0
                yield Form((word, *words[1:]), (_PREFIX,), clitics=(added, 0))
