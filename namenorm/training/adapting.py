"""Adapt `speech` to the user's recogniser, from recordings that also have captions."""

from pathlib import Path

from indexer.errors import InputError
from indexer.lexicon.tally import lexicon_of
from indexer.progress import Progress, log, silently
from namenorm.files.paths import Where
from namenorm.models.model import Model
from namenorm.proposing.known_errors import known_errors_in
from namenorm.proposing.models import models_with
from namenorm.training.channels import adapted_channel, sound_pairs
from namenorm.training.parallel_text import agreement, errors_in, parallel_texts, warn_if_swapped


def adapt(reference: Where, recognised: Where, *, progress: Progress = silently) -> Model:
    """Adapt search to a recogniser, and return the model to search with.

    This helps only with names that were misheard in the captioned recordings, and recur in others.

    Args:
        reference: What was said, such as captions: a file, or a folder of files.
        recognised: The recogniser's output for the same speech: a file, or a folder with matching
            names.
        progress: A function of `(items, task, total)` that yields the items, to show progress.
    """
    texts, shipped = list(parallel_texts(Path(reference), Path(recognised))), models_with("speech")
    if not (errors := errors_in(texts, progress)):
        raise InputError(
            f"{recognised}: no word was misheard; give the captions, then the recogniser's output"
        )
    warn_if_swapped(texts, errors, reference, recognised)
    log.info(
        "%.0f%% of the words agree. Learning from %d kinds of error.", 100 * agreement(texts), len(errors)
    )
    letters = dict.fromkeys(errors, 1.0)
    return Model(
        {
            "channel": adapted_channel(shipped.speech.channel, letters),
            "letters": shipped.speech.letters,
            "sound_channel": adapted_channel(shipped.sound_channel, sound_pairs(letters, shipped.pronouncer)),
        },
        {
            "known_errors": known_errors_in(
                errors, lexicon_of(passage for text in texts for passage in text.heard)
            )
        },
    )
