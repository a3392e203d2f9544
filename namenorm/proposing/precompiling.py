"""On a first run, another process compiles the kernels that are needed last, into the cache on disk."""

import atexit
from subprocess import DEVNULL

from indexer.arrays import Strings
from indexer.update.workers import cores, start_module
from namenorm.models.model import load_model
from namenorm.models.pronouncer import shipped_pronouncer


def compile_in_background() -> None:
    if cores() > 1:
        helper = start_module(__name__, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
        atexit.register(helper.wait)
        atexit.register(helper.kill)  # this runs first


def _compile() -> None:
    from namenorm.classes.proposals import Names

    speech = load_model("speech")
    speech.channel.log_likelihoods(["a"], ["b"])
    speech.letters.log_probabilities(Strings.pack(["a"]))
    shipped_pronouncer().readings(["a"])
    Names(["a", "b"]).within_edits(1)


if __name__ == "__main__":
    _compile()
